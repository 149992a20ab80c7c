"""A reviewer's acceptances of findings, as rows of accepted.csv."""

from typing import NamedTuple

from soilshear.model.grouping import grouped
from soilshear.model.review import ReviewedFinding
from soilshear.project.editing.decisions import file_of
from soilshear.project.editing.sheet_file import SheetFile, SheetRow
from soilshear.project.editing.stored import EditError
from soilshear.project.in_memory.pooled import Pooled

_LEAST_DIGEST_CHARACTERS = 8


class Cover(NamedTuple):
    """What one row accepts: the findings of a code on a file of the series, or on one part of it."""

    file: str
    part: str
    code: str
    sha256: str


def open_findings(pooled: Pooled) -> dict[Cover, list[ReviewedFinding]]:
    """Errors and warnings. Those whose `sha256` is empty cannot be accepted."""

    def cover(each: ReviewedFinding) -> Cover:
        file = each.finding.source_file.removeprefix(pooled.series.prefix)
        return Cover(file, each.finding.part, str(each.finding.code), each.sha256 or "")

    return grouped((each for each in pooled.findings if each.finding.severity != "note" and not each.accepted), cover)


def stated_acceptances(pooled: Pooled) -> dict[Cover, tuple[str, str | None]]:
    """Each with its reason and its reviewer."""
    return {
        Cover(each.file.removeprefix(pooled.series.prefix), each.part or "", each.code.lower(), each.sha256): (
            each.reason,
            each.reviewer,
        )
        for each in pooled.series.acceptances
    }


def covered(pooled: Pooled, cover: Cover) -> list[ReviewedFinding]:
    """Empty, if the acceptance has lapsed or its finding is gone."""
    return [
        each
        for each in pooled.findings
        if (each.finding.source_file, each.finding.code) == (pooled.series.prefix + cover.file, cover.code)
        and cover.part in ("", each.finding.part)
        and len(cover.sha256) >= _LEAST_DIGEST_CHARACTERS
        and (each.sha256 or "").startswith(cover.sha256.lower())
    ]


def accept(sheet: SheetFile, pooled: Pooled, cover: Cover, reason: str, reviewer: str) -> None:
    """It takes the place of a lapsed acceptance of the same finding."""
    if not cover.sha256 or cover not in open_findings(pooled):
        raise EditError(
            "That finding is no longer open, or its file or fit has changed since this page was opened. "
            "Open Review again."
        )
    alike = [row for row in sheet.rows if _cover_of(row, pooled)[:3] == cover[:3]]
    row = next((row for row in alike if not covered(pooled, _cover_of(row, pooled))), None)
    cells = {"sha256": cover.sha256, "reason": reason, "reviewer": reviewer}
    if row is None:
        sheet.add(cover._asdict() | cells)
    else:
        for name, text in cells.items():
            sheet.set(row, name, text)


def withdraw_acceptance(sheet: SheetFile, pooled: Pooled, cover: Cover) -> None:
    for row in [row for row in sheet.rows if _cover_of(row, pooled) == cover]:
        sheet.remove(row)


def _cover_of(row: SheetRow, pooled: Pooled) -> Cover:
    part, code, sha256 = (row.values.get(name, "") for name in ("part", "code", "sha256"))
    return Cover(file_of(row, pooled.series.folder) or "", part, code.lower(), sha256)
