"""What a series' files already say of each specimen and stage, and what they lack."""

from dataclasses import dataclass
from functools import partial

from soilshear.apps.page.remedies import on_the_page
from soilshear.methods.catalogue import METHODS
from soilshear.model import codes
from soilshear.model.channels import NORMAL
from soilshear.model.record import TestRecord
from soilshear.project.in_memory.remembered import Memory
from soilshear.project.in_memory.series_reader import SeriesReader
from soilshear.readers.series_folder import SeriesFolder
from soilshear.reduction.steps import Reduced
from soilshear.tables.columns import by_name
from soilshear.tables.sheets import BY_STAGE, DETAILS, STRESSES
from soilshear.tables.specimen_rows import specimen_row

_DETAILS = by_name(DETAILS)
_MISSING = "missing", "The specimen cannot be reduced without this."
_ON_CELLS = (codes.MISSING_VALUE, codes.BAD_VALUE)


@dataclass(frozen=True)
class Described:
    """`stages` has what is known of each, for a test of several. `marks` are as in a GridRow."""

    part: str
    apparatus: str | None
    known: dict[str, str]
    marks: dict[str, tuple[str, str]]
    has_other_error: bool
    stages: list[dict[str, str]]


_DESCRIBED = Memory[list[Described]](20_000)


def described_files(reader: SeriesReader) -> dict[str, list[Described]]:
    return {file: _DESCRIBED.get(reader.key_of(file), partial(_of_file, reader, file)) for file in reader.data_files}


def _of_file(reader: SeriesReader, file: str) -> list[Described]:
    reduced = reader.reduce(file)
    pairs = zip(reduced.file.records.values(), reduced.specimens, strict=True)
    return [_described(reader.series.folder, file, *pair) for pair in pairs]


def _described(folder: SeriesFolder, file: str, record: TestRecord, reduced: Reduced) -> Described:
    specimen = record.specimen
    stage_files = list(folder.files_of(specimen.stage_of)) if specimen.stage_of else []
    own_stage = stage_files.index(file) + 1 if file in stage_files else None
    marks, has_other_error = {}, False
    for finding in reduced.result.findings:
        if finding.severity != "note" and (own_stage is None or finding.stage in (None, own_stage)):
            has_other_error |= finding.severity == "error" and finding.code not in _ON_CELLS
            for question in finding.questions:
                if (name := question.setting.removeprefix("specimen.")) in _DETAILS:
                    marks[name] = _MISSING if finding.severity == "error" else ("asked", on_the_page(finding.message))
    if "width_mm" in marks:
        marks["width_mm"] = marks["width_mm"][0], f"{marks['width_mm'][1]} For a round box, give the diameter instead."
    shears = [] if specimen.stage_of else reduced.result.shears
    numbers = [shear.stage for shear in shears] if any(shear.start.stage_kind == "interim" for shear in shears) else []
    return Described(
        part=specimen.source.part or "",
        apparatus=METHODS[specimen.test].apparatus.name if specimen.test else None,
        known=_known(record, own_stage or 1),
        marks=marks,
        has_other_error=has_other_error,
        stages=[_known(record, number) for number in numbers],
    )


def _known(record: TestRecord, stage: int) -> dict[str, str]:
    row = specimen_row(record.specimen.at_stage(stage))
    of_others = set(BY_STAGE) - by_name(STRESSES).keys() if stage > 1 else set()
    known = {name: f"{value:g}" if isinstance(value, float) else str(value) for name, value in row.items()}
    channels = record.log.shears[0].channels.keys() if record.log else set()
    for name, logged in (("normal_stress_kpa", NORMAL), ("cell_pressure_kpa", ["cell_pressure"])):
        if any(channel in channels for channel in logged):
            known[name] = "logged"
    return {name: text for name, text in known.items() if name in _DETAILS and name not in of_others}
