"""The groups of an AGS4 file, as rows of text."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from soilshear.model import codes
from soilshear.model.findings import InputError

_DESCRIPTOR = re.compile(r'\s*"?(?P<kind>GROUP|HEADING|UNIT|TYPE|DATA)"? *(?P<delimiter>[,;\t])', re.IGNORECASE)


@dataclass(frozen=True)
class DataRow:
    """`fields` are as written, spaces included. Each row has its units, since a group may come twice."""

    line: int
    fields: Mapping[str, str]
    units: Mapping[str, str]

    def text(self, heading: str) -> str:
        return self.fields.get(heading, "").strip()


def _delimiter(lines: Sequence[str]) -> str | None:
    """A comma, unless the file was saved through a spreadsheet. None if the file is not AGS4."""
    found = [match for line in lines[:20] if (match := _DESCRIPTOR.match(line))]
    kinds = {match["kind"].upper(): match["delimiter"] for match in found}
    return kinds["HEADING"] if {"GROUP", "HEADING"} <= kinds.keys() else None


def _is_ags3(lines: Sequence[str]) -> bool:
    return any(line.strip().replace('"', "").upper().startswith("**PROJ") for line in lines[:20])


def is_ags(lines: Sequence[str]) -> bool:
    return _is_ags3(lines) or _delimiter(lines) is not None


def read_groups(lines: Sequence[str], wanted: Sequence[str]) -> dict[str, list[DataRow]]:
    delimiter = _delimiter(lines)
    if delimiter is None:
        raise InputError(
            codes.AGS3, "This is an AGS3 file, and only AGS4 is read. Ask for it as AGS4, or convert it to AGS4."
        )
    groups: dict[str, list[DataRow]] = {name: [] for name in wanted}
    name = ""
    headings: list[str] = []
    units: dict[str, str] = {}
    for number, line in _whole_rows(lines):
        if name not in groups and "GROUP" not in line[:12].upper():
            continue
        kind, *cells = _cells(line, delimiter) or ["?"]
        kind, trimmed = kind.strip().upper(), [cell.strip() for cell in cells]
        if kind == "GROUP":
            name, headings, units = "".join(trimmed[:1]).upper(), [], {}
        elif kind == "HEADING":
            headings = _headings(trimmed, number)
        elif name in groups and (kind or any(trimmed)):
            if len(cells) < len(headings) or any(trimmed[len(headings) :]) or kind not in ("UNIT", "TYPE", "DATA"):
                # Without an abbreviation's description, a question is asked where it matters.
                if name != "ABBR":
                    raise _damaged(number)
            elif kind == "UNIT":
                units = dict(zip(headings, trimmed, strict=False))
            elif kind == "DATA":
                groups[name].append(DataRow(number, dict(zip(headings, cells, strict=False)), units))
    return groups


def _whole_rows(lines: Sequence[str]) -> Iterator[tuple[int, str]]:
    """Each row with its first line. The standard forbids a line break in a field, but remarks do hold them."""
    first, pieces, is_open = 0, list[str](), False
    for number, line in enumerate(lines, 1):
        if not is_open or _DESCRIPTOR.match(line):
            if pieces:
                yield first, " ".join(pieces)
            first, pieces, is_open = number, [], False
        if line.strip():
            # A tab at the end of a line stands before an empty field.
            pieces.append(line.strip(" \r\n"))
            is_open ^= line.count('"') % 2 == 1
    if pieces:
        yield first, " ".join(pieces)


def _cells(row: str, delimiter: str) -> list[str] | None:
    """None if the row ends inside a field."""
    if row.count('"') % 2:
        # An inch mark in a remark should have been doubled, and often is not.
        is_closed = row.startswith('"') and row.endswith('"') and not row.endswith(f'{delimiter}"')
        return row[1:-1].split(f'"{delimiter}"') if is_closed else None
    try:
        cells = next(csv.reader([row], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return None
    # Where every field is quoted, nothing after the last delimiter is not an empty field but a missing one.
    is_all_quoted = row.count('"') >= 2 * (len(cells) - 1)
    return cells[:-1] if is_all_quoted and row.endswith(f'"{delimiter}') else cells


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
