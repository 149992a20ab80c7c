"""All that a series says of one of its files, and how that joins what the file says itself."""

import json
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from math import isclose

from soilshear.model import codes
from soilshear.model.certificate_items import joined_items
from soilshear.model.findings import Finding, InputError
from soilshear.model.log import Log
from soilshear.model.specimen import Origin
from soilshear.readers.consolidation_stresses import is_answered_by, with_bare_confinement, with_start_deviator
from soilshear.readers.file_names import stress_from_name
from soilshear.readers.open_details import is_supplied, unless_logged, with_effective_confinement
from soilshear.readers.other_tests import other_test_doubt
from soilshear.readers.part import Part
from soilshear.readers.series import Described
from soilshear.readers.sheets import Record
from soilshear.readers.table.labels import BARE_CONFINEMENT
from soilshear.readers.table.layout import Request
from soilshear.readers.table.stated_loading import doubt_from_name
from soilshear.readers.typed_values import typed_value
from soilshear.tables.columns import Row, by_name
from soilshear.tables.sheets import BY_STAGE, DETAILS, ITEM_NAMES, REVIEW

_DETAILS = by_name(DETAILS)
_ROUNDING = 0.01
"""Two statements of one number that differ by less than this share agree."""


def same_name(name: str) -> str:
    """File and part names as Windows and macOS compare them."""
    return unicodedata.normalize("NFC", name).replace("\\", "/").casefold()


def defaults_of(described: Described) -> Row:
    defaults: Row = {"test": described.test, "material": described.material}
    for name, text in described.specimen.items():
        try:
            defaults[name] = typed_value(_DETAILS[name], text or "", None, "." if "," not in (text or "") else None)
        except ValueError as error:
            raise InputError(codes.BAD_CONFIG, f"specimen: {error} Correct the value.") from None
    return {name: value for name, value in defaults.items() if value is not None}


@dataclass(frozen=True, kw_only=True)
class FileDescription:
    """`file` is relative to the series' folder, and `source_file` to raw_data. `name` starts its specimens' names.

    `defaults` are from series.yaml, the most general first. `rows` are the file's in specimens.csv.
    """

    series: str
    origin: Origin
    file: str
    source_file: str
    name: str
    sha256: str | None
    request: Request
    defaults: Sequence[Row]
    rows: Sequence[Record]
    sheet_file: str
    sheet_header: Sequence[str]

    def rows_of(self, part_name: str) -> list[Record]:
        return [row for row in self.rows if same_name(row.values.get("part", "")) == same_name(part_name)]

    def typed_row(self, part_name: str | None) -> dict[str, str]:
        """The specimen's row of specimens.csv as it stands, or a new one, in the sheet's own order of columns."""
        cells = dict.fromkeys(self.sheet_header, "")
        for row in reversed(self.rows_of(part_name or "")):
            cells |= row.texts
        return cells | {"file": cells.get("file") or self.file} | ({"part": part_name} if part_name else {})

    def details_of(self, part: Part, *, is_alone: bool = True) -> tuple[Row, list[Finding]]:
        """specimens.csv wins over the file's own header, and that over series.yaml, the profile and a cover sheet."""
        typed, findings = self._typed(part.name)
        profile, log = self.request.profiles.get(part.layout), part.log or part.draft
        details = cover = unless_logged(part.cover_details, log) if log else {}
        for source in [*([defaults_of(profile)] if profile else []), *self.defaults, part.details, typed]:
            details = _overlaid(details, source)
        if log and part.stated_test:
            details.setdefault("test", part.stated_test)
        if BARE_CONFINEMENT in details:
            details, on_confinement = self._with_confinement(details, part, typed, log)
            findings += on_confinement
        if log:
            is_confirmed = self.request.options.stress_from_name
            if is_confirmed is None and profile:
                is_confirmed = profile.read.stress_from_name
            details = with_effective_confinement(with_start_deviator(details, log), log)
            own = with_effective_confinement(cover | part.details | typed, log)
            file = self.file if is_alone else ""
            named, warnings = stress_from_name(file, part.name, log, details, own, is_confirmed)
            details |= named
            # A weighing comes before a void ratio as prepared that the file only states.
            if {"dry_mass_g", "gs"} <= details.keys() or "dry_mass_g" in typed:
                details.pop("initial_void_ratio", None)
            findings += warnings + self._doubts(part, log, details, typed)
        weighing: Row = {name: typed[name] for name in ("wet_mass_g", "water_content_pct") if name in typed}
        if "dry_mass_g" not in details and not _disagreements(weighing, part.details):
            findings += part.on_dry_mass
        if "set" not in details:
            findings += part.on_set
        return details, findings + _disagreements(typed, part.details)

    def _with_confinement(self, details: Row, part: Part, typed: Row, log: Log | None) -> tuple[Row, list[Finding]]:
        """The file's own confining pressure displaces a series' cell pressure, unless that says which it is."""
        bare_kpa, profile = details[BARE_CONFINEMENT], self.request.profiles.get(part.layout)
        fits = is_answered_by(bare_kpa, details, log)
        if BARE_CONFINEMENT in part.details and not fits:
            if "cell_pressure_kpa" in typed:
                on_sheet = _disagreements(typed, {"cell_pressure_kpa": bare_kpa})
                return with_bare_confinement(details, log, None)[0], on_sheet
            if "cell_pressure_kpa" not in part.details:
                details = {name: value for name, value in details.items() if name != "cell_pressure_kpa"}
        meaning = self.request.options.confining_pressure or (profile.read.confining_pressure if profile else None)
        return with_bare_confinement(details, log, meaning)

    def staging(self, part_name: str) -> tuple[Row, list[Finding]]:
        """The rows for single stages, or the file's place among those of one specimen."""
        rows = [row for wanted in dict.fromkeys(["", part_name]) for row in self.rows_of(wanted)]
        if own := [row for row in rows if "stage_of" in row.values]:
            return {"stage_order": int(own[-1].values.get("stage", own[-1].line))}, []
        stages: dict[int, Row] = {}
        findings = []
        for row in (row for row in rows if "stage" in row.values):
            if row.values["stage"] % 1:
                message = f"`stage` is {row.values['stage']:g}. Count the shear stages in whole numbers from 1."
                findings.append(Finding("error", codes.BAD_VALUE, message, row.line, self.sheet_file))
            stated = {name: value for name, value in row.values.items() if name in BY_STAGE}
            stated["stage"] = int(row.values["stage"])
            known = stages.setdefault(stated["stage"], {})
            if any(known.setdefault(name, value) != value for name, value in stated.items()):
                message = f"Two rows for stage {stated['stage']} of `{self.file}` differ. Keep one."
                findings.append(Finding("error", codes.DUPLICATE_ROW, message, row.line, self.sheet_file))
        return {"stage_details": json.dumps(list(stages.values()))} if stages else {}, findings

    def _doubts(self, part: Part, log: Log, details: Row, typed: Row) -> list[Finding]:
        """Only the specimen's own row vouches for its kind of test, since a stray file takes its series' kind."""
        doubts = [
            doubt for name, doubt in part.doubts.items() if name != "test" and not is_supplied(name, details, log)
        ]
        if "shear_direction" not in part.doubts and not is_supplied("shear_direction", details, log):
            doubts += filter(None, [doubt_from_name(f"{self.file} {part.name}".strip())])
        if "test" in typed:
            return doubts
        other_test = part.doubts.get("test") or other_test_doubt(self.file, "warning")
        if other_test and log.apparatus == "shear_box":
            doubts.append(other_test)
        # A UU test without cell pressure gives the same values as an unconfined one.
        is_alike = {part.stated_test, details.get("test")} == {"unconfined", "triaxial_uu"}
        if part.stated_test not in (None, details.get("test")) and not (
            is_alike and not details.get("cell_pressure_kpa")
        ):
            message = (
                f"series.yaml gives `test` as {details['test']}, which was used, but the file says {part.stated_test}. "
                "Give the right one under `test` in the specimen's row of specimens.csv."
            )
            doubts.append(Finding("warning", codes.SOURCES_DISAGREE, message))
        return doubts

    def _typed(self, part_name: str) -> tuple[Row, list[Finding]]:
        typed: Row = {}
        findings = []
        # Rows for the whole file first, so that a row for the part overrides them.
        for wanted in dict.fromkeys(["", part_name]):
            level: Row = {}
            for row in self.rows_of(wanted):
                findings += [error.about_file(self.sheet_file) for error in row.errors]
                given = {name: value for name, value in row.values.items() if _is_of_specimen(name, row)}
                if clash := sorted(name for name, value in given.items() if level.get(name, value) != value):
                    message = f"Two rows give different {', '.join(clash)} for `{self.file}`. Keep one."
                    findings.append(Finding("error", codes.DUPLICATE_ROW, message, row.line, self.sheet_file))
                level |= given
            typed = _overlaid(typed, level | joined_items([row.values for row in self.rows_of(wanted)]))
        return typed, findings


def _is_of_specimen(name: str, row: Record) -> bool:
    """The first stage's stresses and size are also the specimen's. A decision on one stage is not. Items are joined."""
    if name not in BY_STAGE or "stage" not in row.values or "stage_of" in row.values:
        return name in _DETAILS and name not in ITEM_NAMES
    return row.values["stage"] == 1 and name not in by_name(REVIEW)


def _disagreements(typed: Row, own: Row) -> list[Finding]:
    findings = []
    for name in sorted(typed.keys() & own.keys() - {"material", "set"} - ITEM_NAMES):
        is_number = isinstance(own[name], float)
        if not (isclose(typed[name], own[name], rel_tol=_ROUNDING) if is_number else typed[name] == own[name]):
            used, other = (f"{value:g}" if is_number else value for value in (typed[name], own[name]))
            message = (
                f"specimens.csv gives {name} as {used}, which was used, but the file says {other}. "
                "Check which is right."
            )
            findings.append(Finding("warning", codes.SOURCES_DISAGREE, message))
    return findings


def _overlaid(base: Row, specific: Row) -> Row:
    """A more specific statement also displaces the other ways to state the same thing."""
    displaces = {
        "diameter_mm": ("width_mm", "length_mm"),
        "width_mm": ("diameter_mm",),
        "dry_mass_g": ("void_ratio",),
    }
    dropped = {other for name, others in displaces.items() if name in specific for other in others}
    # A square box stays square.
    if "width_mm" in specific and base.get("length_mm") == base.get("width_mm"):
        dropped.add("length_mm")
    # A consolidated size that was worked out from other dimensions no longer holds.
    for name in ("height_mm", "diameter_mm"):
        if name in specific and name in base and not isclose(specific[name], base[name], rel_tol=_ROUNDING):
            dropped |= {"consolidated_height_mm", "consolidated_diameter_mm"}
    return {name: value for name, value in base.items() if name not in dropped} | specific
