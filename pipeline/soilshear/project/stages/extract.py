"""Extract: the values of each specimen, from its curves or its row of reduced results."""

from dataclasses import dataclass, field
from pathlib import Path

from soilshear.model.findings import Finding
from soilshear.model.material import Materials
from soilshear.model.results import Processing, ShearCurve, Start
from soilshear.model.settings import Settings
from soilshear.model.wording import counted
from soilshear.project.common import read_materials, settings_by_series
from soilshear.project.idle_settings import on_idle_settings
from soilshear.reduction.steps import extract_specimen
from soilshear.storage.arrays import curve_from_bytes
from soilshear.storage.files import write_text
from soilshear.storage.packs import Pack
from soilshear.storage.parallel import parallel_map
from soilshear.tables import results as tables
from soilshear.tables.columns import Row, indexed
from soilshear.tables.csv_files import read_table, write_table
from soilshear.tables.finding_rows import write_findings
from soilshear.tables.flat_rows import filled, flat
from soilshear.tables.specimen_rows import record_from, stage_row

_RETIRED_OUTPUT = "processed/cache/values.zip"
"""The dvc.yaml of a workspace made by 0.1.0 names this file, so DVC insists on it there."""
_SECONDS_A_CURVE = 0.0012
_MOST_BATCHES = 8
"""Each batch opens the pack for itself, which takes longer than sending a worker its rows."""


@dataclass
class _Extracted:
    states: list[Row] = field(default_factory=list)
    stages: list[Row] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def run(root: Path, settings: Settings) -> str:
    smoothed = indexed(read_table(root, tables.SMOOTHED), "specimen")
    specimens = [(row, smoothed.get((row["specimen"],), [])) for row in read_table(root, tables.INGESTED)]
    materials, by_series = read_materials(root), settings_by_series(root, settings)
    size = len(specimens) // _MOST_BATCHES + 1
    tasks = [(root, specimens[start : start + size], materials, by_series) for start in range(0, len(specimens), size)]
    batches = list(parallel_map(_extract, tasks, len(tasks), "extract", (len(smoothed) + 1) * _SECONDS_A_CURVE))
    write_table(root, tables.EXTRACTED_STATES, [row for batch in batches for row in batch.states])
    write_table(root, tables.EXTRACTED_STAGES, [row for batch in batches for row in batch.stages])
    idle = on_idle_settings(root, "extract", settings, by_series, [row for row, _ in specimens])
    write_findings(
        root, tables.EXTRACT_FINDINGS, [*idle, *(finding for batch in batches for finding in batch.findings)]
    )
    pipeline = root / "dvc.yaml"
    if pipeline.exists() and _RETIRED_OUTPUT.encode() in pipeline.read_bytes():
        write_text(root / _RETIRED_OUTPUT, "")
    return counted(len(specimens), "specimen")


def _extract(
    root: Path, specimens: list[tuple[Row, list[Row]]], materials: Materials, by_series: dict[str, Settings]
) -> _Extracted:
    """Each of `specimens` is its row from ingest, with its rows from smooth."""
    batch = _Extracted()
    with Pack(root / tables.CURVES_PACK) as pack:
        for ingested, smoothed in specimens:
            record, curves = record_from(ingested), [_shear_curve(row, pack) for row in smoothed]
            specimen = record.specimen
            result = extract_specimen(record, curves, materials.of(specimen), by_series[specimen.series].extract)
            batch.states.append({"specimen": specimen.name} | flat(result.state))
            batch.stages += [{"specimen": specimen.name} | stage_row(shear) for shear in result.shears]
            batch.findings += result.findings
    return batch


def _shear_curve(row: Row, pack: Pack) -> ShearCurve:
    curve = curve_from_bytes(pack.read(row["curve"]))
    return ShearCurve(stage=row["stage"], curve=curve, start=filled(Start, row), processing=filled(Processing, row))
