"""From labels and their values to one specimen's details, with a doubt for each that cannot be taken."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import isclose, isnan

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.questions import Question
from soilshear.model.units import conversion
from soilshear.readers import names
from soilshear.readers.table.headers import parse_header
from soilshear.readers.table.labels import (
    AXIAL_CONSOLIDATION,
    BARE_CONFINEMENT,
    EFFECTIVE_AXIAL_CONSOLIDATION,
    EFFECTIVE_CONFINEMENT,
    K0,
    RADIAL_CONSOLIDATION,
    STRESSES,
    could_be,
    detail_named,
)
from soilshear.readers.table.numbers import Cell, as_text
from soilshear.readers.table.statements import Statement
from soilshear.readers.typed_values import typed_value, unit_of
from soilshear.tables.columns import Row, by_name, number
from soilshear.tables.sheets import DETAILS

_HANGER, _LEVER = "hanger_load_n", "lever_ratio"
_COLUMNS = by_name([*DETAILS, number(_HANGER, 0.1, 1e6), number(_LEVER, 1, 100), number(K0, 0.1, 5)])
_STATED_AS = {
    "initial_void_ratio": "void_ratio",
    EFFECTIVE_CONFINEMENT: "cell_pressure_kpa",
    BARE_CONFINEMENT: "cell_pressure_kpa",
    **dict.fromkeys((AXIAL_CONSOLIDATION, EFFECTIVE_AXIAL_CONSOLIDATION, RADIAL_CONSOLIDATION), "start_deviator_kpa"),
}
"""Details that specimens.csv has no column for, and the column that serves for them."""
_NEVER_SHARED = STRESSES - {"back_pressure_kpa"} | {_HANGER, "void_ratio", "initial_void_ratio", "dry_mass_g"}
"""One such value among several specimens belongs to one of them."""
_NEVER_LOST = ("back_pressure_kpa", "void_ratio", "initial_void_ratio", "relative_density_pct")
"""A log is reduced without these, so nothing else would ask for them."""


@dataclass(frozen=True)
class Place:
    """A specimen among those that share some statements. `position` counts from 0."""

    name: str = ""
    position: int = 0
    count: int = 1


def details_from(
    statements: Iterable[Statement], place: Place, decimal: str, where: str = "the file's header"
) -> tuple[Row, dict[str, Finding]]:
    details: Row = {}
    doubts: dict[str, Finding] = {}
    lines: dict[str, int] = {}
    for statement in statements:
        label = statement.label
        name = detail_named(label, statement.section)
        if name is None and statement.unit and not label.unit:
            name = detail_named(parse_header(label.text, statement.unit), statement.section)
        if name is None or statement.is_unclear:
            loose = _STATED_AS.get(name, name) if name in _NEVER_LOST else could_be(label, statement.section)
            if loose:
                cause = f"`{label.text}` with `{as_text(statement.values[0])[:40]}` is not clear enough to use."
                doubt = _doubt(loose, cause, statement.line, where)
                # A dry density is only another way to the void ratio, which the findings ask for anyway.
                doubts.setdefault(loose, replace(doubt, severity="note") if loose == "dry_mass_g" else doubt)
            continue
        # `Normal load: 100 kPa` is a stress.
        if name in ("normal_load_n", "normal_stress_kpa") and statement.unit:
            name = "normal_load_n" if conversion(statement.unit, "N") else "normal_stress_kpa"
        column = _COLUMNS[_STATED_AS.get(name, name)]
        # A size or stress without a unit is asked for if it is needed; a back pressure would be taken as none.
        if unit_of(column.name) and not statement.unit and name not in ("back_pressure_kpa", "relative_density_pct"):
            continue
        try:
            if unit_of(column.name) and not statement.unit:
                raise ValueError(f"`{label.text}` has no unit.")
            cell = _own_value(statement, name, place)
            value = typed_value(column, _lever(cell) if name == _LEVER else cell, statement.unit, decimal)
            if isinstance(value, float) and not isclose(details.setdefault(name, value), value, rel_tol=1e-6):
                raise ValueError(f"`{label.text}` is given twice, with different values.")
            lines[name] = statement.line
        except ValueError as error:
            details[name] = float("nan")
            doubts.setdefault(column.name, _doubt(column.name, str(error), statement.line, where))
    details = {name: value for name, value in details.items() if name in lines and not isnan(value)}
    _hang(details, doubts, lines, where)
    return details, doubts


def _own_value(statement: Statement, name: str, place: Place) -> Cell:
    values, label = statement.values, statement.label.text
    if len(values) == 1 and place.count > 1 and name in _NEVER_SHARED:
        raise ValueError(f"`{label}` is given once, for {place.count} specimens.")
    if len(set(map(as_text, values))) == 1:
        return values[0]
    for identity in (names.words, _number_in):
        own = [
            cell
            for cell, owner in zip(values, statement.owners, strict=False)
            if identity(owner) == identity(place.name)
        ]
        if len(own) == 1 and identity(place.name):
            return own[0]
    # Sheets that are numbered in another order than they stand leave it open which order the values have.
    is_in_order = (
        _number_in(place.name) in (None, place.position + 1) or not 0 < (_number_in(place.name) or 0) <= place.count
    )
    if len(values) != place.count or not is_in_order:
        raise ValueError(f"`{label}` is followed by several numbers, and it is not clear which is this specimen's.")
    return values[place.position]


def _number_in(name: str) -> int | None:
    found = re.search(r"\d{1,9}$", name)
    return int(found[0]) if found else None


def _lever(cell: Cell) -> Cell:
    """`10:1` and `1:10` both multiply the load by ten."""
    arms = sorted(int(arm) for arm in re.findall(r"\d+", as_text(cell))) if ":" in as_text(cell) else []
    return arms[-1] / arms[0] if arms and arms[0] else cell


def _hang(details: Row, doubts: dict[str, Finding], lines: dict[str, int], where: str) -> None:
    """Weights on a hanger give the normal load only together with the lever's ratio."""
    hanger_n, ratio = details.pop(_HANGER, None), details.pop(_LEVER, None)
    has_lever = ratio not in (None, 1) or doubts.pop(_LEVER, None) is not None
    if _HANGER in doubts:
        doubts["normal_load_n"] = doubts.pop(_HANGER)
    if "normal_load_n" in doubts:
        details.pop("normal_load_n", None)
    elif (
        hanger_n
        and "normal_load_n" in details
        and not (ratio and isclose(hanger_n * ratio, details["normal_load_n"], rel_tol=0.01))
    ):
        del details["normal_load_n"]
        cause = "A hanger is stated too, so the normal load may or may not include it."
        doubts["normal_load_n"] = _doubt("normal_load_n", cause, lines["normal_load_n"], where)
    elif hanger_n and ratio:
        details.setdefault("normal_load_n", hanger_n * ratio)
    elif hanger_n:
        cause = (
            f"The weights on the hanger are {hanger_n:.4g} N, but no lever ratio is stated (1 if there is no lever)."
        )
        doubts["normal_load_n"] = _doubt("normal_load_n", cause, lines[_HANGER], where)
    elif has_lever and details.pop("normal_load_n", None):
        cause = "A lever is stated, so the normal load could be that on the hanger or that on the specimen."
        doubts["normal_load_n"] = _doubt("normal_load_n", cause, lines["normal_load_n"], where)


def _doubt(name: str, cause: str, line: int, where: str) -> Finding:
    name = {_HANGER: "normal_load_n", K0: "start_deviator_kpa"}.get(name, name)
    meaning = {"normal_load_n": ", the load on the specimen,", "void_ratio": ", at the start of shear,"}.get(name, "")
    message = f"Not taken from {where}: {cause} Give {name}{meaning} in specimens.csv instead."
    question = Question(f"specimen.{name}", f"What is {name}{meaning.rstrip(',')}?")
    return Finding("warning", codes.HEADER_VALUE, message, line).asking(question)
