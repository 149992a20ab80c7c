"""A reviewer's exclusions and moved failure points, as cells of specimens.csv."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from soilshear.model.findings import InputError
from soilshear.model.results import SpecimenResult
from soilshear.project.editing.sheet_file import SheetFile, SheetRow
from soilshear.project.editing.stored import EditError
from soilshear.project.in_memory.pooled import Pooled
from soilshear.project.in_memory.remembered import Member
from soilshear.readers.description import same_name
from soilshear.readers.series_folder import SeriesFolder

Kind = Literal["move", "exclude"]
_CELLS = {"move": ("failure_at", "failure_reason"), "exclude": ("exclude",)}


@dataclass(frozen=True)
class Ruling:
    """A decision on a specimen. `stage` is None for all of it, and for the failure point of one with a single stage."""

    kind: Kind
    specimen: str
    stage: int | None
    reason: str | None = None
    reviewer: str | None = None
    failure_at: float | None = None


def rulings_on(result: SpecimenResult) -> list[Ruling]:
    """Those that are stated, also where an exclusion hides them or they end in an error."""
    specimen, found = result.specimen, []
    is_staged = count_stages(result) > 1
    for stage, stated in [(None, specimen.decisions), *((each.number, each.decisions) for each in specimen.stages)]:
        if stated.exclude:
            found.append(
                Ruling("exclude", specimen.name, stage if is_staged else None, stated.exclude, stated.reviewer)
            )
        if stated.failure_at is not None:
            moved = (stage or 1) if is_staged else None
            found.append(
                Ruling("move", specimen.name, moved, stated.failure_reason, stated.reviewer, stated.failure_at)
            )
    return found


def standing(result: SpecimenResult, ruling: Ruling) -> list[Ruling]:
    """What is stated of this kind for this stage. Files that are stages are excluded as a whole one by one."""
    rulings = [each for each in rulings_on(result) if each.kind == ruling.kind]
    if ruling.kind == "exclude" and ruling.stage is None and result.specimen.stage_of:
        return rulings
    return [each for each in rulings if each.stage == ruling.stage]


def count_stages(result: SpecimenResult) -> int:
    return max([1, *(shear.stage for shear in result.shears), *(each.number for each in result.specimen.stages)])


def file_of(row: SheetRow, folder: SeriesFolder) -> str | None:
    with suppress(InputError):
        return folder.find(row.cells["file"], row.line)
    return None


class SpecimenRows:
    """The rows of specimens.csv that speak of one specimen and no other."""

    def __init__(self, sheet: SheetFile, pooled: Pooled, specimen: str) -> None:
        self._sheet, self._folder = sheet, pooled.series.folder
        self._members: Sequence[Member] = pooled.reducibles[specimen].members
        self._stages = count_stages(pooled.specimens[specimen])

    def record(self, ruling: Ruling) -> None:
        """In place of any of its kind. A stage's file that is already excluded keeps its own reason."""
        places = self._places(ruling)
        if len(places) > 1:
            places = [(member, None) for member, _ in places if not member.record.specimen.decisions.exclude]
        else:
            self.withdraw(ruling)
        cells = {"exclude": ruling.reason or ""}
        if ruling.kind == "move":
            cells = {"failure_at": f"{ruling.failure_at:.10g}", "failure_reason": ruling.reason or ""}
        for member, stage in places:
            row = self._row_for(member, stage)
            if ruling.reviewer and _has_decision(row) and row.cells["reviewer"].strip() != ruling.reviewer:
                raise EditError(
                    f"Line {row.line} of {self._sheet.stored.name} has room for one name, and holds a decision by "
                    f"{row.cells['reviewer'].strip() or 'someone unnamed'}. Withdraw that one first."
                )
            for name, text in (cells | {"reviewer": ruling.reviewer or row.cells["reviewer"]}).items():
                self._sheet.set(row, name, text)

    def withdraw(self, ruling: Ruling) -> None:
        for member, stage in self._places(ruling):
            # A row without a stage moves the first stage's failure point, and a single stage is the whole specimen.
            is_either = self._stages == 1 or (ruling.kind == "move" and stage == 1)
            for row in self._rows(member):
                if _stage_of(row) in ((None, 1) if is_either else (stage,)):
                    for name in _CELLS[ruling.kind]:
                        self._sheet.set(row, name, "")
                    if not _has_decision(row):
                        self._sheet.set(row, "reviewer", "")

    def remove_bare_rows(self) -> None:
        """Those that say nothing. Rows for stages go all together, since their number is a statement."""
        for member in self._members:
            rows = self._rows(member)
            staged = [row for row in rows if _stage_of(row)]
            for group in (staged, *([row] for row in rows if row not in staged)):
                if all(map(self._is_bare, group)):
                    for row in group:
                        self._sheet.remove(row)

    def _is_bare(self, row: SheetRow) -> bool:
        filled = {name for name, text in row.cells.items() if text.strip()}
        return filled <= {"file", "part", "stage"} and not self._sheet.has_other_cells(row)

    def _places(self, ruling: Ruling) -> list[tuple[Member, int | None]]:
        if len(self._members) == 1:
            return [(self._members[0], ruling.stage)]
        return [(member, None) for number, member in enumerate(self._members, 1) if ruling.stage in (None, number)]

    def _rows(self, member: Member) -> list[SheetRow]:
        part = member.record.specimen.source.part
        return [
            row
            for row in self._sheet.rows
            if file_of(row, self._folder) == member.file.description.file
            and (part is None or same_name(row.values.get("part", "")) == same_name(part))
        ]

    def _row_for(self, member: Member, stage: int | None) -> SheetRow:
        """Every stage gets a row if one does, or the log would be split into as many stages as have rows."""
        rows = {_stage_of(row): row for row in self._rows(member)}
        own = {"file": member.file.description.file, "part": member.record.specimen.source.part or ""}
        for number in [None] if stage is None else range(1, self._stages + 1):
            if number not in rows:
                rows[number] = self._sheet.add(own | {"stage": str(number or "")})
        return rows[stage]


def _stage_of(row: SheetRow) -> int | None:
    """Beside `stage_of`, `stage` only gives the order of the files."""
    return None if "stage_of" in row.values or "stage" not in row.values else int(row.values["stage"])


def _has_decision(row: SheetRow) -> bool:
    return "exclude" in row.values or "failure_at" in row.values
