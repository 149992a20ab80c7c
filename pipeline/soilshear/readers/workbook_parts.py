"""Of the sheets of a workbook, once read: which are specimens, and what to say of the others."""

import json
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property

from soilshear.model import codes
from soilshear.model.findings import Finding, InputError
from soilshear.model.questions import Answer, Question
from soilshear.readers.part import Part
from soilshear.readers.table.grid import Grid
from soilshear.readers.workbook_sheets import has_readings, is_named_as_derived, is_named_for_earlier_stage, shows_shear

_WHICH = "Which sheets hold the shear readings?"


@dataclass(eq=False)
class SheetParts:
    sheet: Grid
    parts: list[Part]

    @property
    def has_data(self) -> bool:
        return any(part.kind != "unread" for part in self.parts)

    @property
    def is_results(self) -> bool:
        return self.parts[0].kind == "result"

    @cached_property
    def row_counts(self) -> set[int]:
        return {len(part.log.shears[0].lines) for part in self.parts if part.log}

    def fails_with(self, code: codes.Code) -> bool:
        return not self.has_data and any(finding.code == code for finding in self.parts[0].findings)

    def may_be_specimen(self, named: Set[str]) -> bool:
        """By itself. `named` is what `read.sheets` lists, in lower case."""
        if self.sheet.name.casefold() in named:
            return True
        if is_named_for_earlier_stage(self.sheet) and not self.is_results:
            return any(part.log and shows_shear(part.log) for part in self.parts)
        return self.has_data or bool(named) or has_readings(self.sheet) or self.fails_with(codes.ERROR_CELL)


def specimen_sheets(read: Sequence[SheetParts], named: Set[str]) -> list[SheetParts]:
    """Without the sheets that only repeat the others, whose specimens would be counted twice."""
    possible = [each for each in read if each.may_be_specimen(named)]
    logs = [each for each in possible if each.row_counts]
    own = [each for each in logs if not is_named_as_derived(each.sheet)]

    def is_extra(each: SheetParts) -> bool:
        if named or not logs:
            return False
        if each.is_results:
            return len(each.parts) <= sum(len(other.parts) for other in logs)
        if each.has_data:
            return each not in own and any(each.row_counts <= other.row_counts for other in own)
        return each.fails_with(codes.OTHER_TEST) or (
            each.fails_with(codes.UNKNOWN_LAYOUT) and is_named_as_derived(each.sheet)
        )

    return [each for each in possible if not is_extra(each)]


def ask_which_sheets(kept: Sequence[SheetParts]) -> None:
    """A table of unknown columns beside sheets that were read may be a specimen, or only a calculation."""
    understood = json.dumps([each.sheet.name for each in kept if each.has_data], ensure_ascii=False)
    question = Question("read.sheets", _WHICH, (Answer(understood, "The columns of these were recognised."),))
    for each in kept:
        if understood != "[]" and each.fails_with(codes.UNKNOWN_LAYOUT):
            (finding,) = each.parts[0].findings
            message = f"{finding.message} If this sheet is no specimen, set `read.sheets: {understood}`."
            each.parts[0].findings = [replace(finding, message=message).asking(*finding.questions, question)]


def only_hidden_error(hidden: Sequence[Grid]) -> InputError:
    sheets = json.dumps([sheet.name for sheet in hidden], ensure_ascii=False)
    message = (
        f"No visible sheet holds a log, and hidden sheets are not read unless named: {_listed(hidden)}. If they "
        f"are the specimens, set `read.sheets: {sheets}` in series.yaml."
    )
    question = Question("read.sheets", _WHICH, (Answer(sheets, "These sheets are hidden."),))
    return InputError(codes.MISSING_SHEET, message).asking(question)


def passed_over_notes(others: Sequence[Grid], hidden: Sequence[Grid]) -> list[Finding]:
    reasons = (("Sheets with no shear readings of their own", others), ("Hidden sheets", hidden))
    return [
        Finding(
            "note",
            codes.SHEET_UNUSED,
            f"{reason} were passed over: {_listed(sheets)}. To have one read, name it under `read.sheets`.",
        )
        for reason, sheets in reasons
        if sheets
    ]


def _listed(sheets: Sequence[Grid]) -> str:
    return ", ".join(f"`{sheet.name}`" for sheet in sheets)
