"""A finding's remedy in the page's terms: a message names files and keys, and the page has a field for most of them."""

import re
from typing import Literal

from soilshear.apps.page.sheet_columns import label_of
from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.questions import Question
from soilshear.tables.columns import by_name
from soilshear.tables.sheets import DETAILS

READING_FIELDS = {
    "read.split_by": "Column that names the specimen",
    "read.shear_stage.column": "Column that names the stage",
    "read.shear_stage.value": "Its value in shear",
    "read.last_line": "Last line of readings",
    "read.encoding": "Encoding",
    "read.delimiter": "Separator",
    "read.decimal": "Decimal mark",
    "read.only_mapped": "Use only the columns chosen here",
    "read.one_specimen": "The stages are of one specimen",
    "read.area_corrected": "Already corrected for area",
    "read.consolidated_size": "GDSLAB's size after consolidation",
    "read.profile": "Profile",
    "read.sheets": "Sheets that hold the shear",
    "test": "Kind of test",
}
"""The label of each setting's field on the questions screen."""
_LABELS = READING_FIELDS | {"read.shear_stage": READING_FIELDS["read.shear_stage.column"]}
_VALUES = {"true": "yes", "false": "no", '","': "comma"}
_PHRASES = (
    (r"Run `soilshear inspect` .*", "Say under Columns what each one holds, or set the file aside."),
    (r"Give its calibration in series\.yaml: .*", "Under Columns, give its unit, and one division as its factor."),
    (r"In specimens\.csv beside the file, under the header .*", "Fill in the red cells of the specimen sheet."),
    (r"give the file one row for each `stage` \(1, 2, …\)", "press Add a stage until each stage has a row,"),
    (r"Consider a `limit` failure criterion", "Consider failure at a limit, on the specimen sheet's Method tab"),
    (
        r"set `failure_criterion: max_stress_ratio`",
        "choose the highest stress ratio on the specimen sheet's Method tab",
    ),
    (r"([Ll])ist (it|the file|this file|this one) under `ignore`", lambda found: _set_aside(found[1], found[2])),
    (r",? or under `specimen` in series\.yaml", ""),
    (r"^In series\.yaml, set `specimen: \{(\w+): [A-Z]+\}`", r"Give \1"),
    (r"under `read\.unused_columns`", "as not used under Columns"),
    (r"`read\.columns\.[a-z_]+\.(unit|positive)`", lambda found: _of_a_column(found[1])),
    (r"under `read\.columns(\.[a-z_]+)?`", "under Columns"),
    (r"`(zero|unit|factor)`", r"\1"),
    (r"(?<='s )`factor: -1`", "factor as −1"),
    (r"`factor: -1`", "a factor of −1"),
    (r"(?<=to )`(true|false)`", lambda found: _VALUES[found[1]]),
    (r"^(Correct|Check) series\.yaml", r"\1 the ticks"),
    (r"series\.yaml or (?=specimens\.csv)", ""),
    (r"(?<![/\w])specimens\.csv", "the specimen sheet"),
)
_SETTING = re.compile(r"`(read\.[a-z_]+|test)(?:: ([^`]+))?`")
_NO_FIELD = re.compile(r"`(read[.:]|specimen:|ignore`|files`)")
"""What is left of a setting that only series.yaml can hold, such as a table of calibration."""
_DETAILS = by_name(DETAILS)
ON_COLUMNS = (
    codes.UNKNOWN_LAYOUT,
    codes.MISSING_COLUMN,
    codes.MISSING_CALIBRATION,
    codes.AMBIGUOUS_COLUMN,
    codes.UNKNOWN_TEST,
)


def on_the_page(message: str) -> str:
    """A sentence whose remedy has no field is left as it is, since it is then the only way."""
    return " ".join(map(_sentence, re.split(r"(?<=\.) (?=[A-Z])", message)))


def asked(question: Question) -> str:
    return _with_labels(question.text)


def screen_for(finding: Finding) -> Literal["sheet", "answers"] | None:
    """Where the finding is put right, if the page can do that."""
    settings = [question.setting for question in finding.questions]
    if finding.code in ON_COLUMNS or any(not each.startswith("specimen.") for each in settings):
        return "answers"
    if settings or "specimens.csv" in finding.message:
        return "sheet"
    return "answers" if "series.yaml" in finding.message or "`read." in finding.message else None


def _sentence(original: str) -> str:
    said = original
    for pattern, words in _PHRASES:
        said = re.sub(pattern, words, said)
    said = _SETTING.sub(_field, said)
    if said == original or ("series.yaml" in said and _NO_FIELD.search(said)):
        return original if "series.yaml" in original else _with_labels(original)
    said = _with_labels(re.sub(r"^In series\.yaml, |,? in series\.yaml", "", said))
    return said[0].upper() + said[1:] if re.match(r"[a-z]+ ", said) else said


def _field(found: re.Match[str]) -> str:
    label, value = _LABELS.get(found[1]), found[2]
    if label is None:
        return found[0]
    if value is None or value.startswith(("{", "[")):
        return f"“{label}”"
    return f"“{label}” to {_VALUES.get(value, value.replace('_', ' '))}"


def _set_aside(first_letter: str, file: str) -> str:
    return f"{'Set' if first_letter.isupper() else 'set'} {file} aside"


def _of_a_column(key: str) -> str:
    return f"its {'unit' if key == 'unit' else 'sign'} under Columns"


def _with_labels(text: str) -> str:
    """The sheet's columns as the sheet heads them. A name in backquotes may be the file's own, and is kept."""
    return re.sub(
        r"`[^`]*`|(?<![\w./])[a-z]+(?:_[a-z0-9]+)+\b(?![./]\w)",
        lambda found: f"“{label_of(found[0])}”" if found[0] in _DETAILS else found[0],
        text,
    )
