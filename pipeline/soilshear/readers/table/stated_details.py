"""Where a file states a specimen's details: above its table, beside it, below it, in it, or on a cover sheet."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.questions import Answer, Question
from soilshear.model.units import conversion
from soilshear.readers.other_tests import other_test_doubt
from soilshear.readers.part import Part
from soilshear.readers.table.detail_values import Place, details_from
from soilshear.readers.table.grid import Grid, NumberedRow
from soilshear.readers.table.labels import (
    STRESSES,
    detail_named,
)
from soilshear.readers.table.layout import Layout
from soilshear.readers.table.numbers import as_text, looks_numeric, to_number
from soilshear.readers.table.stated_loading import add_stated_loading, lines_on_loading
from soilshear.readers.table.stated_sizes import as_cylinder, is_area, size_from_area
from soilshear.readers.table.stated_test import stated_apparatus, stated_tests
from soilshear.readers.table.statements import Statement, in_columns, in_rows, stated_size
from soilshear.readers.typed_values import split_unit
from soilshear.readers.vocabulary import meanings_of
from soilshear.tables.columns import Row, by_name
from soilshear.tables.sheets import DETAILS

_DETAILS = by_name(DETAILS)
_SHEAR_STRAIN = frozenset(("shear", "strain"))
_NEARBY_ROWS = 100
"""Details are looked for in this many rows beside or below a table, or on a cover sheet."""
_LEAST_READINGS = 10
"""A sheet with a run of so many unlabelled rows of numbers is no cover sheet."""


def details_above(grid: Grid, layout: Layout, span: slice, decimal: str) -> tuple[Row, dict[str, Finding]]:
    """What the lines above a specimen's columns give, and by its detail, each value that could not be taken."""
    return details_from(in_rows(grid, layout.table.above, span), Place(), decimal)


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
        place = Place(part.name, position, len(parts))
        for statements, among in ((_in_table(grid, layout, *spans[position]), Place()), (shared, place)):
            details, doubts = details_from(statements, among, decimal)
            part.details, part.doubts = details | part.details, doubts | part.doubts
        if on_covers and (len(parts) == 1 or len(alike) == 1):
            place = place if len(parts) > 1 else Place(grid.name, alike.index(grid.name), len(alike))
            part.cover_details, doubts = details_from(on_covers, place, decimal, "its cover sheet")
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
            if _DETAILS[name].low <= size_mm <= _DETAILS[name].high:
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
