"""A record whose fields are named as columns, to a row and back."""

from dataclasses import fields
from functools import cache
from typing import Any, TypeVar

from soilshear.model.specimen import MaterialKey, SetKey
from soilshear.tables.columns import Row, key_of

Record = TypeVar("Record")


def flat(record: Any, *, without: tuple[str, ...] = ()) -> Row:
    return {name: value for name, value in vars(record).items() if value is not None and name not in without}


def filled(kind: type[Record], row: Row, **stated: Any) -> Record:
    """Each field from its column, unless it is `stated`."""
    return kind(**{name: row[name] for name in _field_names(kind) if name in row} | stated)  # type: ignore[arg-type]


@cache
def _field_names(kind: Any) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind))


def set_key_from(row: Row) -> SetKey:
    return SetKey(*key_of(row, SetKey._fields))


def material_key_from(row: Row) -> MaterialKey:
    return MaterialKey(*key_of(row, MaterialKey._fields))


def yes_or_no(value: bool | None) -> str | None:
    return None if value is None else "yes" if value else "no"


def is_yes(cell: str | None) -> bool | None:
    return None if cell is None else cell == "yes"
