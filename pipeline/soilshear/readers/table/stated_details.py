"""The specimen details that a file states: above its table, beside it, below it, in it, or on a cover sheet."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import isclose, isnan

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.questions import Answer, Question
from soilshear.model.units import conversion
from soilshear.readers import names
from soilshear.readers.file_names import other_test_doubt
from soilshear.readers.part import Part
from soilshear.readers.table.grid import Grid, NumberedRow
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
from soilshear.readers.table.layout import Layout
from soilshear.readers.table.numbers import Cell, as_text, looks_numeric, to_number
from soilshear.readers.table.stated_loading import add_stated_loading, lines_on_loading
from soilshear.readers.table.stated_sizes import as_cylinder, is_area, size_from_area
from soilshear.readers.table.stated_test import stated_apparatus, stated_tests
from soilshear.readers.table.statements import Statement, in_columns, in_rows, stated_size
from soilshear.readers.typed_values import split_unit, typed_value, unit_of
from soilshear.readers.vocabulary import meanings_of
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
_SHEAR_STRAIN = frozenset(("shear", "strain"))
_NEARBY_ROWS = 100
"""Details are looked for in this many rows beside or below a table, or on a cover sheet."""
_LEAST_READINGS = 10
"""A sheet with a run of so many unlabelled rows of numbers is no cover sheet."""


@dataclass(frozen=True)
class _Place:
    """A specimen among those that share some statements. `position` counts from 0."""

    name: str = ""
    position: int = 0
    count: int = 1


def details_above(grid: Grid, layout: Layout, span: slice, decimal: str) -> tuple[Row, dict[str, Finding]]:
    """What the lines above a specimen's columns give, and by its detail, each value that could not be taken."""
    return _details(in_rows(grid, layout.table.above, span), _Place(), decimal)


def add_other_details(
    parts: Sequence[Part],
    spans: Sequence[tuple[int, int]],
    grid: Grid,
    layout: Layout,
    workbook: Sequence[Grid],
    decimal: str,
) -> None:
    """Fill in what the lines above each specimen's columns left open. `spans` are their first and last lines."""
    above = layout.table.above
    shared = [*(in_rows(grid, above) if len(parts) > 1 else ()), *in_columns(grid, above)]
    shared += [*_beside(grid, layout), *_below(grid, layout, max(last for _, last in spans))]
    others = [sheet for sheet in workbook if sheet is not grid and sheet.name != grid.name]
    covers = [sheet for sheet in others if _is_cover(sheet, layout)]
    on_covers = [each for sheet in covers for each in _on_cover(sheet)]
    alike = (
        [sheet.name for sheet in workbook if sheet.name == grid.name or _has_header(sheet, layout)] if covers else []
    )
    tests = stated_tests(grid, above) | stated_tests(grid, *_side(grid, layout))
    tests = tests or {test for sheet in covers for test in stated_tests(sheet, sheet.filled_rows(_NEARBY_ROWS))}
    loading = lines_on_loading(grid, above) or [
        text for sheet in covers for text in lines_on_loading(sheet, list(sheet.filled_rows(_NEARBY_ROWS)))
    ]
    for position, part in enumerate(parts):
        if layout.blocks[0].apparatus == "triaxial":
            add_stated_loading(part, loading, layout.table.headers)
        if len(tests) == 1 and layout.blocks[0].apparatus == "triaxial" and "direct_shear" not in tests:
            (part.stated_test,) = tests
            part.how.append(f"the file names its test: {part.stated_test}")
        place = _Place(part.name, position, len(parts))
        for statements, among in ((_in_table(grid, layout, *spans[position]), _Place()), (shared, place)):
            details, doubts = _details(statements, among, decimal)
            part.details, part.doubts = details | part.details, doubts | part.doubts
        if on_covers and (len(parts) == 1 or len(alike) == 1):
            place = place if len(parts) > 1 else _Place(grid.name, alike.index(grid.name), len(alike))
            part.cover_details, doubts = _details(on_covers, place, decimal, "its cover sheet")
            part.doubts = doubts | part.doubts
            if part.cover_details:
                listed = ", ".join(f"{name} {value:g}" for name, value in part.cover_details.items())
                part.how.append(f"on the cover sheet, for specimen {place.position + 1} of {place.count}: {listed}")
        _complete_size(part, grid, layout, decimal)


def _complete_size(part: Part, grid: Grid, layout: Layout, decimal: str) -> None:
    """A size from an area ranks with a cover sheet's, below any that is stated outright."""
    apparatus, above = layout.blocks[0].apparatus, layout.table.above
    if apparatus == "triaxial":
        part.details, part.cover_details = as_cylinder(part.details), as_cylinder(part.cover_details)
    if (part.details | part.cover_details).keys() & {"width_mm", "length_mm", "diameter_mm"}:
        return
    areas_mm2 = {
        to_number(split_unit(cell)[0], decimal) * (conversion(each.unit or "", "mm2") or 0)
        for each in in_rows(grid, above)
        if is_area(each.label, each.unit) and each.section in (None, "prepared")
        for cell in each.values
    }
    if len(areas_mm2) == 1 and (area_mm2 := areas_mm2.pop()) > 0:
        for name, size_mm in size_from_area(area_mm2, apparatus, stated_size(grid, above)).items():
            if _COLUMNS[name].low <= size_mm <= _COLUMNS[name].high:
                part.cover_details[name] = size_mm
                part.how.append(f"the stated area gives {name} {size_mm:.4g}")


def ask_about_shear_strain(parts: Sequence[Part], grid: Grid, layout: Layout) -> None:
    """Simple shear logs the same columns, with a strain that is a share of the height."""
    travel = layout.blocks[0].sources.get("shear_displacement")
    if not travel or travel.mapped or layout.request.hint or stated_apparatus(grid, layout.table.above):
        return
    if meanings_of(travel.header.name, "shear_box") == _SHEAR_STRAIN and conversion(travel.unit or "", "%"):
        message = (
            f"`{travel.header.text}` was taken as a share of a shear box's length. If so, set `test: direct_shear` "
            "in series.yaml. A simple shear test has the same columns, and cannot be reduced: list it under `ignore`."
        )
        question = Question("test", "Is this a direct shear test?", (Answer("direct_shear", "a shear box"),))
        for part in parts:
            part.findings.append(Finding("warning", codes.ASSUMED_COLUMN, message, layout.table.line).asking(question))


def note_other_test(parts: Sequence[Part], grid: Grid, layout: Layout) -> None:
    """A machine that does both kinds of test may name the kind only in a title."""
    texts = [(None, grid.name), *((row[0], " ".join(grid.text_cells(row))[:2000]) for row in layout.table.above)]
    for doubt in filter(None, (other_test_doubt(text, "error", line) for line, text in texts)):
        for part in parts:
            part.doubts.setdefault("test", doubt)


def _side(grid: Grid, layout: Layout) -> tuple[list[NumberedRow], slice]:
    """The rows that hold something to the right of the table, and where that starts."""
    table = layout.table
    numeric = [index for index, cell in enumerate(table.sample[-1]) if looks_numeric(cell)]
    used = [source.index for block in layout.blocks for source in block.sources.values() if source.index in numeric]
    start = max(used, default=0) + 1
    while start in numeric:
        start += 1
    rows = [row for row in grid.rows(table.line, table.first_line + _NEARBY_ROWS) if any(map(as_text, row[1][start:]))]
    return rows if grid.delimiter != " " else [], slice(start, None)


def _beside(grid: Grid, layout: Layout) -> Iterator[Statement]:
    rows, span = _side(grid, layout)
    yield from in_rows(grid, rows, span)
    # To the left, an empty column parts the notes from the table.
    first = min(source.index for block in layout.blocks for source in block.sources.values())
    gaps = [index for index, header in enumerate(layout.table.headers[:first]) if index and not header.text]
    if gaps and grid.delimiter != " ":
        yield from in_rows(
            grid, list(grid.rows(layout.table.line, layout.table.first_line + _NEARBY_ROWS)), slice(gaps[-1] + 1)
        )
    yield from in_columns(Grid(), [(line, cells[span]) for line, cells in rows if line > layout.table.line])


def _below(grid: Grid, layout: Layout, last: int) -> Iterator[Statement]:
    # What follows a stated last line may be another specimen's.
    if layout.options.last_line is None:
        rows = [row for row in grid.rows(last + 1, last + _NEARBY_ROWS) if any(map(as_text, row[1]))]
        yield from in_rows(grid, rows)


def _in_table(grid: Grid, layout: Layout, first: int, last: int) -> Iterator[Statement]:
    """A column such as `Diameter (mm)`, which repeats its value or gives it on the specimen's first row alone."""
    if len(layout.blocks) > 1:
        return
    for index, header in enumerate(layout.table.headers):
        if header.text and detail_named(header) not in (None, "void_ratio", "settlement_mm", *STRESSES):
            cells = [row[index] for _, row in grid.rows(first, last) if index < len(row) and as_text(row[index])]
            if len(set(map(as_text, cells))) == 1 and looks_numeric(cells[0]):
                yield Statement(first, header, (cells[0],), header.unit)


def _has_header(sheet: Grid, layout: Layout) -> bool:
    """Whether the sheet is another log like this one."""
    rows = layout.table.header_rows
    wanted = [as_text(cell) for cell in rows[-1][1] if as_text(cell)][:2] if rows else None
    found = (list(filter(None, map(as_text, cells)))[:2] for _, cells in sheet.rows(1, _NEARBY_ROWS))
    return wanted in found if wanted else _has_readings(sheet)


def _has_readings(sheet: Grid) -> bool:
    rows = [(as_text(cells[0]), sum(map(looks_numeric, cells))) for _, cells in sheet.filled_rows(5 * _NEARBY_ROWS)]
    pattern = "".join(
        "n" if numbers >= 2 and (not first[:1].isalpha() or first == before) else " "
        for (before, _), (first, numbers) in pairwise(rows)
    )
    return "n" * _LEAST_READINGS in pattern


def _is_cover(sheet: Grid, layout: Layout) -> bool:
    return not (sheet.is_hidden or _has_header(sheet, layout) or _has_readings(sheet))


def _on_cover(sheet: Grid) -> list[Statement]:
    rows: list[NumberedRow] = list(sheet.filled_rows(_NEARBY_ROWS))
    return [*in_rows(sheet, rows), *in_columns(sheet, rows)]


def _details(
    statements: Iterable[Statement], place: _Place, decimal: str, where: str = "the file's header"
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


def _own_value(statement: Statement, name: str, place: _Place) -> Cell:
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
