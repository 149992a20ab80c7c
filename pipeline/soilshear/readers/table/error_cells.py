"""Cells in which a spreadsheet's formula failed. Such a cell is never taken for an empty one."""

from collections.abc import Sequence
from typing import NamedTuple

from soilshear.model import codes
from soilshear.model.findings import Finding


class ErrorCell(NamedTuple):
    """`place` is such as B7, and `quantity` is what the cell should have given."""

    line: int
    place: str
    text: str
    quantity: str


def error_finding(cells: Sequence[ErrorCell], other_remedy: str) -> Finding:
    first, last = cells[0], cells[-1]
    more = f", and {len(cells) - 1} more cell(s) down to line {last.line} hold errors" if len(cells) > 1 else ""
    if first.text == "#UNCALCULATED!":
        cause, remedy = "a formula that was never calculated", "Open the workbook in a spreadsheet and save it"
    else:
        cause, remedy = f"the spreadsheet error `{first.text}`", "Correct the formula in the spreadsheet"
    message = f"Cell {first.place} ({first.quantity}) holds {cause}{more}. {remedy}, or {other_remedy}."
    return Finding("error", codes.ERROR_CELL, message, first.line)
