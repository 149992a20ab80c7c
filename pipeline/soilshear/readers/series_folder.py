"""What the sheets and series.yaml of one series say, and how that joins what each file says."""

import posixpath
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import isclose

from pydantic import ValidationError

from soilshear.model.channels import apparatus_of
from soilshear.model.findings import Finding, InputError, suggestion
from soilshear.model.settings import IngestSettings, Settings
from soilshear.model.strict import explain
from soilshear.readers.configuration import load_model
from soilshear.readers.dispatch import grids_of, matches
from soilshear.readers.series import Described, Profile, ReadOptions, Series
from soilshear.readers.sheets import Record, Records, read_records
from soilshear.readers.table.layout import Request
from soilshear.readers.typed_values import typed_value
from soilshear.tables.columns import Column, Row, by_name
from soilshear.tables.sheets import FACTS

_FACTS = by_name(FACTS)


def read_series_yaml(content: bytes, profiles: dict[str, Profile]) -> Series:
    series = load_model(content, Series)
    try:
        Settings().overridden(series.settings.model_dump())
        for changes in series.files.values():
            series.read.overridden(changes.read.model_dump(by_alias=True, exclude_unset=True))
    except ValidationError as error:
        raise InputError("bad_config", explain(error)) from None
    for described in [series, *series.files.values()]:
        defaults_of(described)
        if described.read.profile:
            _profile_key(described.read.profile, profiles)
    return series


def _profile_key(name: str, profiles: dict[str, Profile]) -> str:
    keys = {posixpath.splitext(posixpath.basename(key))[0]: key for key in profiles}
    if name not in keys:
        raise InputError("bad_config", f"read.profile: there is no profile `{name}`. {suggestion(name, keys)}")
    return keys[name]


def defaults_of(described: Described) -> Row:
    defaults: Row = {"test": described.test, "material": described.material}
    for name, text in described.specimen.items():
        try:
            defaults[name] = typed_value(_FACTS[name], text or "", None, "." if "," not in (text or "") else None)
        except ValueError as error:
            raise InputError("bad_config", f"specimen: {error} Correct the value.") from None
    return {name: value for name, value in defaults.items() if value is not None}


def read_sheet(content: bytes, columns: tuple[Column, ...], limits: IngestSettings) -> Records:
    """A typed sheet, keyed by its first column."""
    key = columns[0].name
    records = read_records(grids_of(content, ReadOptions(), limits), columns, [key])
    if records is None:
        names = ", ".join(column.name for column in columns[:6])
        raise InputError("bad_header", f"There is no header with a `{key}` column. Add one, such as: {names}.", 1)
    for record in records.rows:
        for column in columns:
            if column.required and column.name not in record.values and (record.values or record.errors):
                message = f"`{column.name}` is empty. Fill it in, or remove the row."
                record.errors.append(Finding("error", "bad_value", message, record.line))
    # A row that names something and says nothing of it is a footer or a remark.
    records.rows = [record for record in records.rows if record.errors or len(record.values) > 1]
    return records


def same_name(name: str) -> str:
    """File and part names as Windows and macOS compare them."""
    return unicodedata.normalize("NFC", name).replace("\\", "/").casefold()


@dataclass
class SeriesFolder:
    """`files` are relative to the folder. `blocked` is why none of them can be trusted, if so."""

    name: str
    files: list[str]
    profiles: dict[str, Profile]
    config: Series = field(default_factory=lambda: Series())
    sheet_file: str = ""
    sheet_header: Sequence[str] = ()
    rows: dict[str, list[Record]] = field(default_factory=lambda: defaultdict(list))
    blocked: Finding | None = None

    def __post_init__(self) -> None:
        self._by_name: dict[str, list[str]] = defaultdict(list)
        for file in self.files:
            for name in {same_name(file), same_name(posixpath.splitext(file)[0])}:
                self._by_name[name].append(file)

    def find(self, entry: str, line: int) -> str:
        """The file that a sheet's `file` entry means. Only files found in the folder can match."""
        name = posixpath.normpath(entry.replace("\\", "/"))
        if name.startswith(("/", "../")) or name[1:2] == ":":
            message = f"`{entry}` lies outside this series' folder. Copy the file in, and give its name alone."
            raise InputError("outside_raw_data", message, line)
        found = self._by_name.get(same_name(name)) or self._by_name.get(
            same_name(name).removeprefix(same_name(self.name) + "/"), []
        )
        if name in found or len(found) == 1:
            return name if name in found else found[0]
        cause = "fits several files" if found else "is not a file in this folder"
        raise InputError("missing_file", f"`{entry}` {cause}. Correct the name, or remove the row.", line)

    def typed_row(self, file: str, part: str | None) -> dict[str, str]:
        """The specimen's row of specimens.csv as it stands, or a new one, in the sheet's own order of columns."""
        row = dict.fromkeys(self.sheet_header, "")
        for record in self.rows.get(file, []):
            if same_name(record.values.get("part", "")) == same_name(part or ""):
                row |= record.texts
        return row | {"file": row.get("file") or file} | ({"part": part} if part else {})

    def state(self, file: str, facts: Row) -> None:
        """Give facts for a file that outrank its rows in specimens.csv."""
        for record in self.rows[file]:
            record.values = {name: value for name, value in record.values.items() if name not in facts}
        self.rows[file].append(Record(0, facts))

    def is_ignored(self, file: str) -> bool:
        names = (file, posixpath.basename(file), file.split("/")[0])
        return any(matches(name, pattern) for pattern in self.config.ignore for name in names)

    def _described(self, file: str) -> list[Described]:
        return [
            self.config,
            *(entry for pattern, entry in self.config.files.items() if _fits(file, pattern)),
        ]

    def unused_patterns(self) -> list[Finding]:
        remedy = "so what it says is applied to none. Correct the pattern, or remove it."
        return [
            Finding("warning", "missing_file", f"`{pattern}` under `files` matches no file, {remedy}")
            for pattern in self.config.files
            if not any(_fits(file, pattern) for file in self.files)
        ]

    def request(self, file: str) -> Request:
        options = self.config.read
        stated: Row = {}
        for described in self._described(file):
            stated |= defaults_of(described)
            if described is not self.config:
                options = options.overridden(described.read.model_dump(by_alias=True, exclude_unset=True))
        if options.profile:
            options = options.overridden({"profile": _profile_key(options.profile, self.profiles)})
        for record in self.rows.get(file, []):
            stated |= record.values
        if "test" in stated:
            return Request(options, self.profiles, apparatus_of(stated["test"]))
        hints = {"normal_stress_kpa": "direct_shear", "cell_pressure_kpa": "triaxial_cd"}
        hint = next((apparatus_of(test) for name, test in hints.items() if name in stated), None)
        return Request(options, self.profiles, hint)

    def facts(self, file: str, part: str, layout: str, own: Row) -> tuple[Row, list[Finding]]:
        """specimens.csv wins over the file's own header, and that over series.yaml and the profile."""
        typed, findings = self._typed(file, part)
        for name in sorted(typed.keys() & own.keys() - {"material", "set"}):
            numbers = isinstance(own[name], float)
            if not (isclose(typed[name], own[name], rel_tol=0.01) if numbers else typed[name] == own[name]):
                shown = [f"{value:g}" if numbers else value for value in (typed[name], own[name])]
                message = (
                    f"specimens.csv gives {name} as {shown[0]}, which was used, but the file says {shown[1]}. "
                    "Check which is right."
                )
                findings.append(Finding("warning", "sources_disagree", message))
        facts: Row = {}
        profile = [self.profiles[layout]] if layout in self.profiles else []
        for source in [*map(defaults_of, [*profile, *self._described(file)]), own, typed]:
            facts = _overlaid(facts, source)
        return facts, findings

    def _typed(self, file: str, part: str) -> tuple[Row, list[Finding]]:
        typed: Row = {}
        findings = []
        # Rows for the whole file first, so that a row for the part overrides them.
        for wanted in dict.fromkeys(["", same_name(part)]):
            level: Row = {}
            for record in self.rows.get(file, []):
                if same_name(record.values.get("part", "")) != wanted:
                    continue
                findings += [error.about(self.sheet_file) for error in record.errors]
                if clash := sorted(n for n, v in record.values.items() if n in _FACTS and level.get(n, v) != v):
                    message = f"Two rows give different {', '.join(clash)} for `{file}`. Keep one."
                    findings.append(Finding("error", "duplicate_row", message, record.line, self.sheet_file))
                level |= {name: value for name, value in record.values.items() if name in _FACTS}
            typed = _overlaid(typed, level)
        return typed, findings


def _fits(file: str, pattern: str) -> bool:
    return matches(file, pattern) or matches(posixpath.splitext(file)[0], pattern)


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
        if name in specific and name in base and not isclose(specific[name], base[name], rel_tol=0.01):
            dropped |= {"consolidated_height_mm", "consolidated_diameter_mm"}
    return {name: value for name, value in base.items() if name not in dropped} | specific
