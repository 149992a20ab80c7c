"""The kind of test that a file states in words, such as `Test type: CIU` or `Unconsolidated undrained test`."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

from soilshear.model.channels import ApparatusName
from soilshear.readers import names
from soilshear.readers.table.grid import Grid, NumberedRow
from soilshear.readers.table.statements import pairs
from soilshear.readers.vocabulary import rules

_BOX = "direct_shear"


@cache
def _pattern(kind: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(rules()['stated_test'][kind])})\b")


def _tests_in(text: str, *, is_labelled: bool) -> set[str]:
    """Without a label, `Cu` could be a strength or a grading, so letters count only beside the word triaxial."""
    said = " ".join(names.words(names.humps_apart(text[:200])))

    def says(kind: str) -> bool:
        return _pattern(kind).search(said) is not None

    if says(_BOX):
        return {_BOX}
    if says("unconfined") or (is_labelled and says("unconfined_code")):
        return {"unconfined"}
    is_plain = is_labelled or says("triaxial")
    found = {test for test in ("triaxial_cd", "triaxial_cu", "triaxial_uu") if is_plain and says(test)}
    if says("undrained"):
        found |= {"triaxial_uu"} if says("unconsolidated") else {"triaxial_cu"} if says("consolidated") else set()
    elif says("drained") and (is_plain or says("consolidated")):
        found.add("triaxial_cd")
    return found


def is_named_unconfined(file_name: str) -> bool:
    return "unconfined" in _tests_in(re.sub(r"[\d_]", " ", file_name), is_labelled=True)


def _stated(grid: Grid, row: NumberedRow, span: slice) -> Iterator[str]:
    labels = names.lookup("test_label")
    for label, cells in pairs(grid, row, span):
        if names.key(names.apart(names.words(label.text))) in labels:
            yield from _tests_in(str(cells[0]), is_labelled=True)
    for text in filter(None, grid.text_cells(row)[span]):
        yield from _tests_in(text, is_labelled=False)


def stated_tests(grid: Grid, rows: Iterable[NumberedRow], span: slice = slice(None)) -> set[str]:
    return {test for row in rows for test in _stated(grid, row, span)}


def stated_apparatus(grid: Grid, rows: Iterable[NumberedRow]) -> ApparatusName | None:
    """`Consolidated drained` alone is said of a shear box too."""
    text = " ".join(word for row in rows for cell in grid.text_cells(row) for word in names.words(cell[:200]))
    is_box, is_triaxial = (_pattern(kind).search(text) is not None for kind in (_BOX, "triaxial"))
    is_triaxial |= _pattern("unconfined").search(text) is not None
    return None if is_box == is_triaxial else "shear_box" if is_box else "triaxial"
