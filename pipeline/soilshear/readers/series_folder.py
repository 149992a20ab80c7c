"""What the sheets and series.yaml of one series say."""

import posixpath
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from pydantic import ValidationError

from soilshear.methods.catalogue import METHODS
from soilshear.model import codes
from soilshear.model.channels import ApparatusName
from soilshear.model.findings import Finding, InputError, suggestion
from soilshear.model.settings import IngestSettings, Settings
from soilshear.model.strict import explain
from soilshear.readers.configuration import load_model
from soilshear.readers.description import FileDescription, defaults_of, same_name
from soilshear.readers.dispatch import grids_of, matches
from soilshear.readers.series import Described, Profile, ReadOptions, Series
from soilshear.readers.sheets import Record, Records, find_table, read_records
from soilshear.readers.table.grid import Grid
from soilshear.readers.table.layout import Request
from soilshear.tables.columns import Column, Row, by_name
from soilshear.tables.sheets import BY_STAGE, DETAILS


def read_series_yaml(content: bytes, profiles: dict[str, Profile]) -> Series:
    series = load_model(content, Series)
    try:
        Settings().overridden(series.settings.model_dump())
        for changes in series.files.values():
            series.read.overridden_by(changes.read)
    except ValidationError as error:
        raise InputError(codes.BAD_CONFIG, explain(error)) from None
    for described in [series, *series.files.values()]:
        defaults_of(described)
        if described.read.profile:
            _profile_key(described.read.profile, profiles)
    return series


def _profile_key(name: str, profiles: dict[str, Profile]) -> str:
    keys = {posixpath.splitext(posixpath.basename(key))[0]: key for key in profiles}
    if name not in keys:
        raise InputError(codes.BAD_CONFIG, f"read.profile: there is no profile `{name}`. {suggestion(name, keys)}")
    return keys[name]


def read_sheet(content: bytes, columns: tuple[Column, ...], limits: IngestSettings) -> Records:
    """A typed sheet, keyed by its first column."""
    key = columns[0].name
    grids = grids_of(content, ReadOptions(), limits)
    records = read_records([grid for grid in grids if not grid.is_hidden], columns, key)
    if records is None:
        names = ", ".join(column.name for column in columns[:6])
        raise InputError(codes.BAD_HEADER, f"There is no header with a `{key}` column. Add one, such as: {names}.", 1)
    records.notes += _other_sheets(grids, records.sheet, columns)
    for record in records.rows:
        for column in columns:
            if column.required and column.name not in record.values and (record.values or record.errors):
                message = f"`{column.name}` is empty. Fill it in, or remove the row."
                record.errors.append(Finding("error", codes.BAD_VALUE, message, record.line))
    # A row that names something and says nothing of it is a footer or a remark.
    records.rows = [record for record in records.rows if record.errors or len(record.values) > 1]
    return records


def _other_sheets(grids: Sequence[Grid], used: str, columns: tuple[Column, ...]) -> Iterator[Finding]:
    for grid in grids:
        if grid.name != used and find_table([grid], by_name(columns), [columns[0].name]):
            if grid.is_hidden:
                yield Finding("note", codes.SHEET_UNUSED, f"The hidden sheet `{grid.name}` was passed over.")
            else:
                message = (
                    f"Only sheet `{used}` was read, though `{grid.name}` has such rows too. Move them to `{used}`, "
                    "or hide the sheet if they do not apply."
                )
                yield Finding("warning", codes.SHEET_UNUSED, message)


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
            raise InputError(codes.OUTSIDE_RAW_DATA, message, line)
        found = self._by_name.get(same_name(name)) or self._by_name.get(
            same_name(name).removeprefix(same_name(self.name) + "/"), []
        )
        if name in found or len(found) == 1:
            return name if name in found else found[0]
        cause = "fits several files" if found else "is not a file in this folder"
        raise InputError(codes.MISSING_FILE, f"`{entry}` {cause}. Correct the name, or remove the row.", line)

    def is_ignored(self, file: str) -> bool:
        return any(_ignores(pattern, file) for pattern in self.config.ignore)

    def _described(self, file: str) -> list[Described]:
        return [
            self.config,
            *(entry for pattern, entry in self.config.files.items() if fits(file, pattern)),
        ]

    def unused_patterns(self, data_files: Sequence[str]) -> list[Finding]:
        idle = [f"`{each}`" for each in self.config.ignore if not any(_ignores(each, file) for file in self.files)]
        on_ignore = Finding("note", codes.MISSING_FILE, f"No file matches {', '.join(idle)} under `ignore`.")
        remedy = "so what it says is applied to none. Correct the pattern, or remove it."
        return ([on_ignore] if idle else []) + [
            Finding("warning", codes.MISSING_FILE, f"`{pattern}` under `files` matches no file that is read, {remedy}")
            for pattern in self.config.files
            if not any(fits(file, pattern) for file in data_files)
        ]

    def describe(
        self, file: str, source_file: str, name: str, sha256: str | None, stated: Row | None = None
    ) -> FileDescription:
        """`stated` details outrank the file's rows in specimens.csv."""
        rows = self.rows.get(file, [])
        if stated:
            kept = [{column: value for column, value in row.values.items() if column not in stated} for row in rows]
            rows = [*(replace(row, values=values) for row, values in zip(rows, kept, strict=True)), Record(0, stated)]
        defaults = [defaults_of(described) for described in self._described(file)]
        defaults += self._of_first_stage(rows)
        hint = _apparatus_hint([*defaults, *(row.values for row in rows)])
        return FileDescription(
            series=self.name,
            origin=self.config.origin,
            file=file,
            source_file=source_file,
            name=name,
            sha256=sha256,
            request=Request(self._options(file), self.profiles, hint),
            defaults=defaults,
            rows=rows,
            sheet_file=self.sheet_file,
            sheet_header=self.sheet_header,
        )

    def files_of(self, stage_of: str) -> dict[str, Record]:
        """The files with this `stage_of` in order, each with its row."""
        found = [
            (file, row)
            for file, rows in self.rows.items()
            for row in rows
            if row.values.get("stage_of", "").casefold() == stage_of.casefold()
        ]
        return dict(sorted(found, key=lambda pair: pair[1].values.get("stage", pair[1].line)))

    def _of_first_stage(self, rows: Sequence[Record]) -> list[Row]:
        """A later stage's file need not repeat what the first one's row says of the specimen."""
        own = next((row for row in rows if "stage_of" in row.values), None)
        first = next(iter(self.files_of(own.values["stage_of"]).values()), own) if own else None
        if own is None or first is None or first.line == own.line:
            return []
        kept = by_name(DETAILS).keys() - BY_STAGE | {"back_pressure_kpa", "normal_stress_kpa", "normal_load_n"}
        if not own.values.keys().isdisjoint(("normal_stress_kpa", "normal_load_n")):
            kept -= {"normal_stress_kpa", "normal_load_n"}
        return [{name: value for name, value in first.values.items() if name in kept}]

    def has_shared_reading(self, file: str, own_patterns: Sequence[str]) -> bool:
        """Whether `read` settings from outside these patterns apply to the file."""
        entries = {pattern: entry for pattern, entry in self.config.files.items() if fits(file, pattern)}
        shared = [self.config, *(entry for pattern, entry in entries.items() if pattern not in own_patterns)]
        is_apart = any(entry.own_layout for entry in entries.values())
        return not is_apart and any(each.read.model_fields_set for each in shared)

    def _options(self, file: str) -> ReadOptions:
        options = self.config.read
        for described in (entry for pattern, entry in self.config.files.items() if fits(file, pattern)):
            options = ReadOptions() if described.own_layout else options
            options = options.overridden_by(described.read)
        if options.profile:
            options = options.overridden({"profile": _profile_key(options.profile, self.profiles)})
        return options


def _apparatus_hint(statements: Sequence[Row]) -> ApparatusName | None:
    stated = {name: value for statement in statements for name, value in statement.items()}
    if "test" in stated:
        return METHODS[stated["test"]].apparatus.name
    return "shear_box" if "normal_stress_kpa" in stated else "triaxial" if "cell_pressure_kpa" in stated else None


def _ignores(pattern: str, file: str) -> bool:
    return any(matches(name, pattern) for name in (file, posixpath.basename(file), file.split("/")[0]))


def fits(file: str, pattern: str) -> bool:
    return matches(file, pattern) or matches(posixpath.splitext(file)[0], pattern)
