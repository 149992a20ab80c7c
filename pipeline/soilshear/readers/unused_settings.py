"""What series.yaml, a profile or a sheet says that cannot take effect. One cause is one finding."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from soilshear.methods.catalogue import METHODS
from soilshear.model import codes
from soilshear.model.findings import Finding, first_few
from soilshear.model.material import Material
from soilshear.model.specimen import Specimen
from soilshear.readers import results_table
from soilshear.readers.description import defaults_of, same_name
from soilshear.readers.series import Described, Profile, ReadOptions
from soilshear.readers.series_folder import SeriesFolder, fits
from soilshear.tables.sheets import ITEM_NAMES
from soilshear.tables.specimen_rows import specimen_row

_MACHINE_FORMATS = ("ags4", "ele_ds7")


@dataclass(frozen=True)
class Use:
    """A specimen, and the file that it came from, relative to its series."""

    file: str
    specimen: Specimen
    is_workbook: bool

    @property
    def layout(self) -> str | None:
        return self.specimen.source.layout

    @property
    def is_unread(self) -> bool:
        """Then it is not known what applies to it."""
        return self.specimen.source.kind == "unread" or self.specimen.test is None

    @property
    def is_table(self) -> bool:
        return self.layout not in _MACHINE_FORMATS

    @property
    def is_table_log(self) -> bool:
        return self.is_table and self.specimen.source.kind == "log"

    @property
    def is_box(self) -> bool:
        return METHODS[self.specimen.test or ""].apparatus.name == "shear_box"


class _Reach(NamedTuple):
    what: str
    includes: Callable[[Use], bool]


_TABLES = _Reach("tables", lambda use: use.is_table)
_TABLE_LOGS = _Reach("logs that are tables", lambda use: use.is_table_log)
_READ = {
    "encoding": _Reach("text files", lambda use: not use.is_workbook),
    "delimiter": _Reach("tables in text files", lambda use: use.is_table and not use.is_workbook),
    "sheets": _Reach("workbooks", lambda use: use.is_workbook),
    "decimal": _TABLES,
    "last_line": _TABLES,
    "columns": _TABLES,
    "only_mapped": _TABLES,
    "result_columns": _Reach("tables of results", lambda use: use.layout == results_table.LAYOUT),
    "area_corrected": _Reach("shear box logs that are tables", lambda use: use.is_table_log and use.is_box),
    "consolidated_size": _Reach(
        "GDSLAB files", lambda use: use.is_table_log and not use.is_box and use.layout != "table"
    ),
    "ags": _Reach("AGS4 files", lambda use: use.layout == "ags4"),
}
"""Any other key under `read` is for logs that are tables."""
BEFORE_THE_HEADER = ("encoding", "delimiter", "sheets")
_BOX = _Reach("shear box tests", lambda use: use.is_box)
_TRIAXIAL = _Reach("triaxial tests", lambda use: not use.is_box)
_DETAILS = {
    "normal_stress_kpa": _BOX,
    "normal_load_n": _BOX,
    "width_mm": _BOX,
    "length_mm": _Reach(
        "shear boxes that are not round", lambda use: use.is_box and not use.specimen.geometry.diameter_mm
    ),
    "cell_pressure_kpa": _TRIAXIAL,
    "back_pressure_kpa": _TRIAXIAL,
    "b_value": _TRIAXIAL,
    "start_deviator_kpa": _TRIAXIAL,
    "consolidation_type": _TRIAXIAL,
    "shear_direction": _TRIAXIAL,
    "drained_volume_mm3": _TRIAXIAL,
    "wet_mass_g": _Reach(
        "specimens that have a water_content_pct or a dry_mass_g",
        lambda use: use.specimen.state.water_content_pct is not None or use.specimen.state.dry_mass_g is not None,
    ),
    "failure_reason": _Reach(
        "specimens that have a `failure_at`",
        lambda use: (
            use.specimen.decisions.failure_at is not None
            or any(each.decisions.failure_at for each in use.specimen.stages)
        ),
    ),
}


def unused_in_series_yaml(folder: SeriesFolder, uses: Sequence[Use]) -> Iterator[Finding]:
    """`uses` are all the series' specimens."""
    yield from _unused(folder.config, uses, "")
    for pattern, described in folder.config.files.items():
        yield from _unused(described, [use for use in uses if fits(use.file, pattern)], f" under `{pattern}`")


def _unused(described: Described, uses: Sequence[Use], where: str) -> Iterator[Finding]:
    if not uses or any(use.is_unread for use in uses):
        return
    idle, partly, outranked = defaultdict(list), [], []
    machine_files = dict.fromkeys(use.file for use in uses if not use.is_table)
    for key in _stated(described.read):
        reach = _READ.get(key, _TABLE_LOGS)
        name = f"read.columns.{next(iter(described.read.result_columns))}" if key == "result_columns" else f"read.{key}"
        if not any(map(reach.includes, uses)):
            idle[reach.what].append(name)
        elif machine_files and reach in (_TABLES, _TABLE_LOGS):
            partly.append(name)
    for name, value in defaults_of(described).items():
        key = f"specimen.{name}" if name in described.specimen else name
        if name in _DETAILS and value != 0 and not any(map(_DETAILS[name].includes, uses)):
            idle[_DETAILS[name].what].append(key)
        elif name not in ITEM_NAMES and all(specimen_row(use.specimen).get(name) != value for use in uses):
            outranked.append(key)
    files = first_few(dict.fromkeys(use.file for use in uses), 3)
    for what, keys in idle.items():
        message = f"No effect{where}: {_listed(keys)}, which only {what} use. None of the files is one ({files})."
        yield Finding("warning", codes.SETTING_UNUSED, f"{message} Correct the setting, or remove it.")
    if partly:
        message = f"No effect on {first_few(machine_files, 3)}, whose format is fixed: {_listed(partly)}{where}."
        yield Finding("note", codes.SETTING_UNUSED, message)
    if outranked:
        message = (
            f"No effect{where}: {_listed(outranked)}, since each specimen has its own value, from its file, from "
            "specimens.csv or from `files`. To overrule a file, use specimens.csv."
        )
        yield Finding("note", codes.SETTING_UNUSED, message)


def _stated(options: ReadOptions) -> list[str]:
    """The keys that differ from their defaults."""
    plain = ReadOptions()
    return [key for key in sorted(options.model_fields_set) if getattr(options, key) != getattr(plain, key)]


def _listed(keys: Sequence[str]) -> str:
    return ", ".join(f"`{key}`" for key in keys)


def unused_in_specimens_sheet(folder: SeriesFolder, uses: Sequence[Use]) -> Iterator[Finding]:
    by_file, lines = defaultdict(list), defaultdict(list)
    for use in uses:
        by_file[use.file].append(use)
    for file, rows in folder.rows.items():
        for row in rows:
            part = same_name(row.values.get("part", ""))
            meant = [use for use in by_file[file] if not part or same_name(use.specimen.source.part or part) == part]
            if meant and not any(use.is_unread for use in meant):
                for name in row.values.keys() & _DETAILS.keys():
                    if row.values[name] != 0 and not any(map(_DETAILS[name].includes, meant)):
                        lines[name].append(row.line)
    for name, found in sorted(lines.items()):
        message = (
            f"`{name}` has no effect on line(s) {first_few(sorted(found), 8)}: only {_DETAILS[name].what} use it. "
            "Move the value to the right column, complete the row, or empty the cell."
        )
        yield Finding("warning", codes.SETTING_UNUSED, message, min(found))


def unused_in_profiles(
    profiles: Mapping[str, Profile], folders: Sequence[SeriesFolder], uses: Sequence[Use]
) -> Iterator[Finding]:
    """`profiles` are the laboratory's own, by their paths."""
    named = {each.read.profile for folder in folders for each in [folder.config, *folder.config.files.values()]}
    for path, profile in profiles.items():
        own, name = [use for use in uses if use.layout == path], path.rsplit("/", 1)[-1].rsplit(".", 1)[0]
        findings = list(_unused(profile, own, ""))
        early = [f"read.{key}" for key in _stated(profile.read) if key in BEFORE_THE_HEADER]
        if not own:
            message = (
                "No log was read with this profile. It applies where a header has all the columns that it names by "
                f"text, two at least, or where series.yaml sets `read.profile: {name}`."
            )
            findings.append(Finding("note", codes.SETTING_UNUSED, message))
        elif early and name not in named:
            message = (
                f"No effect: {_listed(early)}, since the profile was only recognised once the file had been opened. "
                f"Set `read.profile: {name}` in series.yaml."
            )
            findings.append(Finding("warning", codes.SETTING_UNUSED, message))
        yield from (finding.about_file(path) for finding in findings)


def unused_materials(materials: Sequence[Material], specimens: Sequence[Specimen]) -> Iterator[Finding]:
    """A material that no specimen is of may be misspelt. A mixture's host needs no specimens."""
    wanted = {(specimen.material.casefold(), specimen.origin) for specimen in specimens}
    wanted |= {(str(each.properties.get("host_material", "")).casefold(), each.origin) for each in materials}
    by_sheet = defaultdict(list)
    for material in materials:
        if (material.name.casefold(), material.origin) not in wanted:
            by_sheet[material.source_file].append(material)
    for sheet, idle in by_sheet.items():
        message = (
            f"No specimen is of {first_few((f'`{each.name}`' for each in idle), 8)}. If one should be, set its "
            "`material` in series.yaml or specimens.csv."
        )
        yield Finding("note", codes.SETTING_UNUSED, message, idle[0].source_line, sheet)
