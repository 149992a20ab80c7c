"""The points that a relation is fitted to. A value that is not available carries the reason instead of a number."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from math import isfinite
from typing import Any

import numpy as np

from soilshear.model.grouping import grouped
from soilshear.papers.coefficient import Coefficient
from soilshear.papers.uncertainty import SharedError
from soilshear.tables.columns import Row


@dataclass(frozen=True)
class Missing:
    """What would have to be supplied, each worded to follow "needs"."""

    needs: tuple[str, ...]


Value = float | Missing


def missing(need: str) -> Missing:
    return Missing((need,))


def needs_of(values: Iterable[Value]) -> tuple[str, ...]:
    """What the missing ones among `values` need, each need once."""
    return tuple(dict.fromkeys(need for value in values if isinstance(value, Missing) for need in value.needs))


def cell(row: Row, column: str, need: str = "") -> Value:
    """A number from a table's row. If the cell is empty, what is missing is `need`, or else the column's name."""
    value = row.get(column)
    return missing(need or column) if value is None else float(value)


def first_known(*values: Value) -> Value:
    """The first number, or else the first reason."""
    return next((value for value in values if not isinstance(value, Missing)), values[0])


def derive(function: Callable[..., Any], *values: Value) -> Value:
    """`function` of the values if all are known, or else all that they need."""
    if needs := needs_of(values):
        return Missing(needs)
    with np.errstate(all="ignore"):
        result = float(function(*np.array(values, dtype=float)))
    return result if isfinite(result) else missing("inputs for which the equation is defined")


@dataclass(frozen=True)
class Point:
    """One measurement for a relation: a specimen, or a material that stands for several `specimens`.

    The points of one `group` are fitted together. `values` holds the inputs and the measured output
    by name, and any other quantity that the relation's ranges limit. `left_out` is a reason not to
    fit the point. Where the paper's coefficients depend on the group, `published` replaces those of
    the relation that have the same names.
    """

    name: str
    material: str
    group: str
    values: Mapping[str, Value]
    specimens: tuple[str, ...] = ()
    left_out: str = ""
    shared_error: SharedError | None = None
    published: tuple[Coefficient, ...] = ()
    remark: str = ""
    """What a reader of the fit must know about how the point's values were found."""

    @cached_property
    def known(self) -> dict[str, float]:
        return {name: value for name, value in self.values.items() if not isinstance(value, Missing)}


def specimen_point(
    row: Row,
    group: str,
    values: Mapping[str, Value],
    *,
    left_out: str = "",
    shared_error: SharedError | None = None,
    published: tuple[Coefficient, ...] = (),
    remark: str = "",
) -> Point:
    """The point of one specimen's row. An excluded specimen is listed, but left out of the fit."""
    if row.get("status") == "excluded":
        left_out = f"excluded: {row.get('exclude') or 'it has an error in findings.csv'}"
    name = row["specimen"]
    return Point(name, row.get("material", ""), group, values, (name,), left_out, shared_error, published, remark)


def by_group(points: Iterable[Point]) -> dict[str, list[Point]]:
    return dict(grouped(points, lambda point: point.group))


def label(*parts: str) -> str:
    """A name such as "Dune sand, 100 kPa", from the parts that are not empty."""
    return ", ".join(filter(None, parts))
