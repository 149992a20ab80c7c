"""The groups of an AGS4 file, as rows of text."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass, field

from soilshear.model import codes
from soilshear.model.findings import InputError


@dataclass
class Group:
    units: dict[str, str] = field(default_factory=dict)
    rows: list[tuple[int, dict[str, str]]] = field(default_factory=list)


def is_ags(lines: Sequence[str]) -> bool:
    starts = [line.strip().replace('"', "").upper() for line in lines[:20]]
    return any(start.startswith("**PROJ") for start in starts) or (
        any(start.startswith("GROUP,") for start in starts) and any(start.startswith("HEADING,") for start in starts)
    )


def read_groups(lines: Sequence[str], wanted: Sequence[str]) -> dict[str, Group]:
    if any(line.lstrip().startswith('"**') for line in lines[:20]):
        raise InputError(
            codes.AGS3, "This is an AGS3 file, and only AGS4 is read. Ask for it as AGS4, or convert it to AGS4."
        )
    groups = {name: Group() for name in wanted}
    group = None
    headings: list[str] = []
    for number, line in enumerate(lines, 1):
        if not line.strip() or (group is None and "GROUP" not in line[:12].upper()):
            continue
        try:
            kind, *cells = (cell.strip() for cell in next(csv.reader([line.strip()], skipinitialspace=True)))
        except csv.Error:
            raise _damaged(number) from None
        kind = kind.upper()
        if kind == "GROUP":
            group, headings = groups.get(cells[0].upper()) if cells else None, []
        elif kind == "HEADING":
            headings = [cell.upper() for cell in cells]
        elif group is not None and (kind or any(cells)):
            ragged = len(cells) < len(headings) or any(cells[len(headings) :])
            if ragged or line.count('"') % 2 or kind not in ("UNIT", "TYPE", "DATA"):
                raise _damaged(number)
            row = dict(zip(headings, cells, strict=False))
            if kind == "UNIT":
                group.units = row
            elif kind == "DATA":
                group.rows.append((number, row))
    return groups


def _damaged(line: int) -> InputError:
    return InputError(
        codes.UNREADABLE_FILE,
        "The row does not match its group's HEADING row, so the file is damaged or cut short. Ask for it again.",
        line,
    )
