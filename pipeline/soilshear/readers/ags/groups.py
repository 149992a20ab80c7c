"""The groups of an AGS4 file, as rows of text."""

import csv
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from soilshear.model import codes
from soilshear.model.findings import InputError


@dataclass(frozen=True)
class DataRow:
    """`fields` are as written, spaces included. Each row has its units, since a group may come twice."""

    line: int
    fields: Mapping[str, str]
    units: Mapping[str, str]

    def text(self, heading: str) -> str:
        return self.fields.get(heading, "").strip()


def is_ags(lines: Sequence[str]) -> bool:
    starts = [line.strip().replace('"', "").upper() for line in lines[:20]]
    return any(start.startswith("**PROJ") for start in starts) or (
        any(start.startswith("GROUP,") for start in starts) and any(start.startswith("HEADING,") for start in starts)
    )


def read_groups(lines: Sequence[str], wanted: Sequence[str]) -> dict[str, list[DataRow]]:
    if any(line.lstrip().startswith('"**') for line in lines[:20]):
        raise InputError(
            codes.AGS3, "This is an AGS3 file, and only AGS4 is read. Ask for it as AGS4, or convert it to AGS4."
        )
    groups: dict[str, list[DataRow]] = {name: [] for name in wanted}
    name = ""
    headings: list[str] = []
    units: dict[str, str] = {}
    for number, line in enumerate(lines, 1):
        if not line.strip() or (name not in groups and "GROUP" not in line[:12].upper()):
            continue
        try:
            kind, *cells = next(csv.reader([line.strip()], skipinitialspace=True))
        except csv.Error:
            raise _damaged(number) from None
        kind, trimmed = kind.strip().upper(), [cell.strip() for cell in cells]
        if kind == "GROUP":
            name, headings, units = "".join(trimmed[:1]).upper(), [], {}
        elif kind == "HEADING":
            headings = _headings(trimmed, number)
        elif name in groups and (kind or any(trimmed)):
            ragged = len(cells) < len(headings) or any(trimmed[len(headings) :])
            if ragged or line.count('"') % 2 or kind not in ("UNIT", "TYPE", "DATA"):
                # Without an abbreviation's description, a question is asked where it matters.
                if name != "ABBR":
                    raise _damaged(number)
            elif kind == "UNIT":
                units = dict(zip(headings, trimmed, strict=False))
            elif kind == "DATA":
                groups[name].append(DataRow(number, dict(zip(headings, cells, strict=False)), units))
    return groups


def _headings(cells: Sequence[str], line: int) -> list[str]:
    headings = [cell.upper() for cell in cells]
    while headings and not headings[-1]:
        headings.pop()
    named = [heading for heading in headings if heading]
    if len(set(named)) < len(named):
        repeated = next(heading for heading in named if named.count(heading) > 1)
        message = f"The HEADING row names {repeated} twice. Ask the laboratory to correct it."
        raise InputError(codes.BAD_HEADER, message, line)
    return headings


def _damaged(line: int) -> InputError:
    return InputError(
        codes.UNREADABLE_FILE,
        "The row does not match its group's HEADING row, so the file is damaged or cut short. Ask for it again.",
        line,
    )
