"""Extract: the values of each specimen, from its curves or its row of reduced results."""

from pathlib import Path

from soilshear.model.material import Material, Materials
from soilshear.model.results import Processing, ShearCurve, Start
from soilshear.model.settings import ExtractSettings, Settings
from soilshear.model.wording import counted
from soilshear.project.common import read_materials, settings_by_series
from soilshear.project.graph import code_version
from soilshear.project.idle_settings import on_idle_settings
from soilshear.reduction.steps import extract_specimen
from soilshear.storage.arrays import curve_from_bytes
from soilshear.storage.files import digest
from soilshear.storage.packs import Outcome, Pack, Task, update_pack
from soilshear.tables import results as tables
from soilshear.tables.columns import Row, indexed
from soilshear.tables.csv_files import read_table, write_table
from soilshear.tables.finding_rows import finding_row
from soilshear.tables.flat_rows import filled, flat
from soilshear.tables.specimen_rows import record_from, specimen_from, stage_row

_SECONDS_A_SPECIMEN = 0.001


def run(root: Path, settings: Settings) -> str:
    ingested, smoothed = read_table(root, tables.INGESTED), indexed(read_table(root, tables.SMOOTHED), "specimen")
    materials, by_series = read_materials(root), settings_by_series(root, settings)
    with Pack(root / tables.CURVES_PACK) as curves:
        tasks = [
            _task(row, smoothed[row["specimen"],], curves, materials, by_series[row["series"]].extract)
            for row in ingested
        ]
        outcomes = update_pack(root / tables.VALUES_PACK, _extract, tasks, "extract")
    extracted = [outcomes[task.key] for task in tasks]
    write_table(root, tables.EXTRACTED_STATES, [each["state"] for each in extracted])
    write_table(root, tables.EXTRACTED_STAGES, [row for each in extracted for row in each["stages"]])
    idle = map(finding_row, on_idle_settings(root, "extract", settings, by_series, ingested))
    write_table(root, tables.EXTRACT_FINDINGS, [*idle, *(row for each in extracted for row in each["findings"])])
    return counted(len(ingested), "specimen")


def _task(ingested: Row, smoothed: list[Row], curves: Pack, materials: Materials, settings: ExtractSettings) -> Task:
    """A row from smooth names its curve by a digest of all that the curve was made from."""
    material = materials.of(specimen_from(ingested)) if materials.all else None
    key = digest(code_version("extract", "numpy"), ingested, smoothed, repr(material), settings.model_dump())
    return Task(
        key,
        lambda: (ingested, smoothed, [curves.read(row["curve"]) for row in smoothed], material, settings),
        _SECONDS_A_SPECIMEN,
    )


def _extract(
    ingested: Row, smoothed: list[Row], curves: list[bytes], material: Material | None, settings: ExtractSettings
) -> Outcome:
    shears = [_shear_curve(row, curve) for row, curve in zip(smoothed, curves, strict=True)]
    result = extract_specimen(record_from(ingested), shears, material, settings)
    name = {"specimen": ingested["specimen"]}
    summary = {
        "state": name | flat(result.state),
        "stages": [name | stage_row(shear) for shear in result.shears],
        "findings": [finding_row(finding) for finding in result.findings],
    }
    return summary, []


def _shear_curve(row: Row, content: bytes) -> ShearCurve:
    curve = curve_from_bytes(content)
    return ShearCurve(stage=row["stage"], curve=curve, start=filled(Start, row), processing=filled(Processing, row))
