"""A decision or its withdrawal before it is saved: the sheet that it would leave, and the results of that."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from soilshear.project.editing.acceptances import Cover, accept, stated_acceptances, withdraw_acceptance
from soilshear.project.editing.decisions import Ruling, SpecimenRows, standing
from soilshear.project.editing.sheet_file import SheetFile
from soilshear.project.editing.stored import EditError, Stored, read_stored
from soilshear.project.in_memory.pooled import Pooled, analyse_series
from soilshear.project.in_memory.series_reader import in_workspace, sheet_name
from soilshear.tables.sheets import ACCEPTED_SHEET, SPECIMENS_SHEET

_SHEETS = {"specimens": SPECIMENS_SHEET, "accepted": ACCEPTED_SHEET}
_ELSEWHERE = "It is stated for several specimens at once, or outside specimens.csv. Change it where it stands."


@dataclass(frozen=True)
class Proposal:
    content: bytes
    after: Pooled


class Review:
    """`kind` is the sheet to be changed: `specimens` or `accepted`."""

    def __init__(self, root: Path, series: str, files: list[str], kind: str) -> None:
        self._root, self._series, self._kind, self._file = root, series, kind, sheet_name(files, kind)
        self.stored: Stored = read_stored(root, in_workspace(series, self._file))

    @cached_property
    def before(self) -> Pooled:
        return analyse_series(self._root, self._series)

    def sheet(self) -> SheetFile:
        return SheetFile.of(self.stored, _SHEETS[self._kind], self.before.settings.ingest)

    def decide(self, ruling: Ruling) -> Proposal:
        sheet, name = self._editable(), ruling.specimen
        SpecimenRows(sheet, self.before, name).record(ruling)
        proposal = self._proposal(sheet)
        before, after = self.before.specimens[name], proposal.after.specimens.get(name)
        if after is None or not standing(after, ruling):
            raise EditError("A run would not read that as this decision. Word the reason differently.")
        if ruling.stage and before.shears and len(after.shears) != len(before.shears):
            raise EditError("With rows for its stages, this log is split differently. State them in specimens.csv.")
        if ruling.kind == "move":
            _require_on_curve(proposal.after, ruling)
        return proposal

    def withdraw(self, ruling: Ruling) -> Proposal:
        sheet, name = self._editable(), ruling.specimen
        stated = standing(self.before.specimens[name], ruling)
        if not stated:
            raise EditError("There is no such decision any more. Open Review again.")
        rows = SpecimenRows(sheet, self.before, name)
        rows.withdraw(ruling)
        emptied = self._proposal(sheet)
        result = emptied.after.specimens.get(name)
        if result and standing(result, ruling) == stated:
            raise EditError(f"This decision cannot be withdrawn here. {_ELSEWHERE}")
        rows.remove_bare_rows()
        tidied = self._proposal(sheet)
        same = tidied.after.specimens.get(name)
        return tidied if same and result and same.shears == result.shears else emptied

    def accept(self, cover: Cover, reason: str, reviewer: str) -> Proposal:
        sheet = self._editable()
        accept(sheet, self.before, cover, reason, reviewer)
        return self._proposal(sheet)

    def withdraw_acceptance(self, cover: Cover) -> Proposal:
        sheet = self._editable()
        if cover not in stated_acceptances(self.before):
            raise EditError("There is no such acceptance any more. Open Review again.")
        withdraw_acceptance(sheet, self.before, cover)
        return self._proposal(sheet)

    def _editable(self) -> SheetFile:
        sheet = self.sheet()
        if not sheet.is_editable:
            raise EditError(sheet.reason)
        return sheet

    def _proposal(self, sheet: SheetFile) -> Proposal:
        content = sheet.content()
        return Proposal(content, analyse_series(self._root, self._series, {self._file: content}))


def _require_on_curve(after: Pooled, ruling: Ruling) -> None:
    stage = ruling.stage or 1
    shear = next((each for each in after.specimens[ruling.specimen].shears if each.stage == stage), None)
    curve = next((each.curve for each in after.curves(ruling.specimen) if each.stage == stage), None)
    if shear is None or curve is None or shear.start.stage_kind == "traverse":
        raise EditError("There is no curve here whose failure point could be moved.")
    if shear.failure.failure_criterion != "reviewer":
        raise EditError(f"The curve ends at {curve.travel[-1]:.4g}, and gives no point at {ruling.failure_at:g}.")
