"""The AGS4 file format: groups of quoted fields, and the groups that declare what the others use."""

import csv
import io
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from soilshear.checks.ags_selection import UNWRITABLE
from soilshear.model.ags_codes import STANDARD_CODES
from soilshear.tables.columns import Row

_UNITS = {
    "%": "percent",
    "%/hr": "percent per hour",
    "%/min": "percent per minute",
    "deg": "degree",
    "kPa": "kilopascal",
    "m": "metre",
    "Mg/m3": "megagrams per cubic metre",
    "mm": "millimetre",
    "mm/min": "millimetres per minute",
    "MPa": "megapascal",
    "yyyy-mm-dd": "year month day",
}
_TYPES = {
    "DT": "Date",
    "ID": "Unique identifier",
    "PA": "Text listed in ABBR",
    "PT": "Text listed in TYPE",
    "PU": "Text listed in UNIT",
    "U": "Value with a variable format",
    "X": "Text",
    "XN": "Text or numeric",
} | {f"{places}DP": f"Value with {places} decimal places" for places in range(6)}
_Descriptions = Mapping[tuple[str, str], str]
"""By heading and code."""


@dataclass(frozen=True)
class Heading:
    """`source` is its key in a row. A heading with a `definition` is not standard, and goes into DICT.

    One that `is_optional` is written only if a row has a value for it.
    """

    name: str
    source: str
    type: str = "X"
    unit: str = ""
    definition: str = ""
    is_optional: bool = False

    def field(self, row: Row) -> str:
        value = row.get(self.source) if self.is_optional else row[self.source]
        if value is None:
            return ""
        if self.type.endswith("DP"):
            return f"{value:z.{self.type[0]}f}"
        return _writable(value if isinstance(value, str) else f"{value:.4g}")


@dataclass(frozen=True)
class Group:
    name: str
    headings: Sequence[Heading]
    rows: Sequence[Row]


def _writable(text: str) -> str:
    """One line of Latin-1. Identifiers never need this: a specimen whose identifiers would is left out."""

    def substitute(character: str) -> str:
        if character.isspace():
            return " "
        return UNWRITABLE.sub("", unicodedata.normalize("NFKD", character)) or f"[U+{ord(character):04X}]"

    return UNWRITABLE.sub(lambda found: substitute(found[0]), text)


def _declaration(name: str, types: dict[str, str], rows: Sequence[Sequence[str]]) -> Group:
    headings = [Heading(f"{name}_{suffix}", suffix, kind) for suffix, kind in types.items()]
    return Group(name, headings, [dict(zip(types, row, strict=True)) for row in rows])


def _description(heading: str, code: str, own_codes: _Descriptions) -> str:
    """A mode of failure is typed in words, and so describes itself."""
    unknown = code if heading.endswith("_MODE") else "As given by the client"
    return STANDARD_CODES[heading].get(code) or own_codes.get((heading, code), unknown)


def _without_empty_headings(group: Group) -> Group:
    used = [each for each in group.headings if not each.is_optional or any(map(each.field, group.rows))]
    return Group(group.name, used, group.rows)


def _declarations(groups: Sequence[Group], own_codes: _Descriptions) -> list[Group]:
    dictionary = _declaration(
        "DICT",
        {"TYPE": "PA", "GRP": "X", "HDNG": "X", "STAT": "PA", "DTYP": "PT", "DESC": "X", "UNIT": "PU"},
        [
            ("HEADING", group.name, heading.name, "OTHER", heading.type, heading.definition, heading.unit)
            for group in groups
            for heading in group.headings
            if heading.definition
        ],
    )
    used = [(group, heading) for group in (*groups, dictionary) if group.rows for heading in group.headings]
    codes = {
        (heading.name, code)
        for group, heading in used
        if heading.type == "PA"
        for row in group.rows
        for code in heading.field(row).split("+")
        if code
    }
    abbreviations = [(name, code, _description(name, code, own_codes)) for name, code in sorted(codes)]
    types = sorted({heading.type for _, heading in used})
    units = sorted({heading.unit for _, heading in used} - {""})
    return [
        _declaration("ABBR", {"HDNG": "X", "CODE": "X", "DESC": "X"}, abbreviations),
        dictionary,
        _declaration("TYPE", {"TYPE": "X", "DESC": "X"}, [(name, _TYPES[name]) for name in types]),
        _declaration("UNIT", {"UNIT": "X", "DESC": "X"}, [(name, _UNITS[name]) for name in units]),
    ]


def ags_text(project: Sequence[Group], results: Sequence[Group], own_codes: _Descriptions) -> str:
    """`own_codes` describes codes that are not listed here. Groups without rows are not written, as AGS4 demands."""
    results = [_without_empty_headings(group) for group in results if group.rows]
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\r\n")
    for group in (*project, *_declarations([*project, *results], own_codes), *results):
        if group.rows:
            writer.writerow(["GROUP", group.name])
            for descriptor, part in (("HEADING", "name"), ("UNIT", "unit"), ("TYPE", "type")):
                writer.writerow([descriptor, *(getattr(heading, part) for heading in group.headings)])
            writer.writerows(["DATA", *(heading.field(row) for heading in group.headings)] for row in group.rows)
            text.write("\r\n")
    return text.getvalue()
