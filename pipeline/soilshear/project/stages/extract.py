"""Extract: the values of each specimen, from its curves or its row of reduced results."""

from pathlib import Path

from soilshear.model.findings import Finding
from soilshear.model.results import Processing, ShearCurve, Start
from soilshear.model.settings import Settings
from soilshear.project.common import read_materials, settings_by_series
from soilshear.reduction.steps import extract_specimen
from soilshear.storage.arrays import curve_from_bytes
from soilshear.storage.files import write_text
from soilshear.storage.packs import Pack
from soilshear.tables import results as tables
from soilshear.tables.columns import Row, indexed
from soilshear.tables.csv_files import read_table, write_table
from soilshear.tables.finding_rows import write_findings
from soilshear.tables.flat_rows import filled, flat
from soilshear.tables.specimen_rows import record_from, stage_row

_RETIRED_OUTPUT = "processed/cache/values.zip"
"""The dvc.yaml of a workspace made by 0.1.0 names this file, so DVC insists on it there."""


def run(root: Path, settings: Settings) -> None:
    smoothed = indexed(read_table(root, tables.SMOOTHED), "specimen")
    materials, by_series = read_materials(root), settings_by_series(root, settings)
    states, stages, findings = [], [], list[Finding]()
    with Pack(root / tables.CURVES_PACK) as pack:
        for record in map(record_from, read_table(root, tables.INGESTED)):
            specimen = record.specimen
            curves = [_shear_curve(row, pack) for row in smoothed[specimen.name,]]
            result = extract_specimen(record, curves, materials.of(specimen), by_series[specimen.series].extract)
            states.append({"specimen": specimen.name} | flat(result.state))
            stages += [{"specimen": specimen.name} | stage_row(shear) for shear in result.shears]
            findings += result.findings
    write_table(root, tables.EXTRACTED_STATES, states)
    write_table(root, tables.EXTRACTED_STAGES, stages)
    write_findings(root, tables.EXTRACT_FINDINGS, findings)
    pipeline = root / "dvc.yaml"
    if pipeline.exists() and _RETIRED_OUTPUT.encode() in pipeline.read_bytes():
        write_text(root / _RETIRED_OUTPUT, "")


def _shear_curve(row: Row, pack: Pack) -> ShearCurve:
    curve = curve_from_bytes(pack.read(row["curve"]))
    return ShearCurve(stage=row["stage"], curve=curve, start=filled(Start, row), processing=filled(Processing, row))
