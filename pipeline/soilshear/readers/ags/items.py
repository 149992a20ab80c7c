"""What an AGS4 file says of a test beyond its failure point: the certificate's items, and all its other fields."""

import json

from soilshear.readers.ags import values
from soilshear.readers.ags.groups import DataRow
from soilshear.readers.ags.sets import SPECIMEN, Tested
from soilshear.tables.columns import Row

_TEXT_ITEMS = {
    "DESC": "description",
    "PREP": "preparation",
    "COND": "condition",
    "LAB": "source_laboratory",
    "CRED": "source_accreditation",
    "METH": "source_method",
    "DEV": "departures",
    "SAT": "saturation_method",
    "MODE": "failure_mode",
}
"""By what follows the group's name in a heading."""
_COLUMN_OF = values.OF_SPECIMEN | values.OF_FAILURE
_NOT_KEPT = {*SPECIMEN, *values.STRESSES, *values.REPORTED, "FILE_FSET"}
"""The stresses and the envelope are worked out again, and the files that a row refers to do not come with it."""
_LABELS = ("TYPE", "TESN", "MATL", "SET", "ORIG")


def own_fields(specimen: Tested, row: DataRow, read: Row) -> Row:
    """The items, and as `ags_fields` each other field with its unit. `read` has the numbers that became columns."""
    fields = _general_fields(specimen) | _fields(specimen.header) | _fields(row)
    details: Row = {"gs_assumed": "yes"} if fields.get("SHBT_PDEN", ("", ""))[0].startswith("#") else {}
    kept = {}
    for heading, (text, unit) in fields.items():
        ending = heading.partition("_")[2]
        if ending in _TEXT_ITEMS and heading.startswith((specimen.group[:3], "SPEC")):
            details[_TEXT_ITEMS[ending]] = text
        elif heading not in _NOT_KEPT and ending not in _LABELS and _COLUMN_OF.get(heading) not in read:
            kept[heading] = text, unit
    return details | ({"ags_fields": json.dumps(kept, ensure_ascii=False)} if kept else {})


def _fields(row: DataRow | None) -> dict[str, tuple[str, str]]:
    return {name: (row.text(name), row.units.get(name, "")) for name in row.fields if row.text(name)} if row else {}


def _general_fields(specimen: Tested) -> dict[str, tuple[str, str]]:
    """A specimen with no general row of its own takes what all those of its sample agree in."""
    first, *others = [_fields(row) for row in ([specimen.general] if specimen.general else specimen.of_sample)] or [{}]
    return {name: field for name, field in first.items() if all(other.get(name) == field for other in others)}
