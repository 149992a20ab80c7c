"""Smooth: each log to stresses and strains, despiked and smoothed."""

from pathlib import Path

from soilshear.model.log import joined_log
from soilshear.model.settings import Settings, SmoothSettings
from soilshear.model.specimen import Specimen
from soilshear.model.wording import counted
from soilshear.project.common import settings_by_series
from soilshear.project.graph import code_version
from soilshear.project.idle_settings import on_idle_settings
from soilshear.reduction.steps import smooth_specimen
from soilshear.storage.arrays import curve_to_bytes, log_from_bytes
from soilshear.storage.files import digest
from soilshear.storage.packs import Outcome, Pack, Task, update_pack
from soilshear.tables import results as tables
from soilshear.tables.columns import Row
from soilshear.tables.csv_files import read_table, write_table
from soilshear.tables.finding_rows import finding_from, finding_row, write_findings
from soilshear.tables.flat_rows import flat
from soilshear.tables.specimen_rows import specimen_from

_SECONDS_A_LOG = 0.003


def run(root: Path, settings: Settings) -> str:
    ingested = read_table(root, tables.INGESTED)
    logged = [(specimen_from(row), row) for row in ingested if "log" in row]
    by_series = settings_by_series(root, settings)
    with Pack(root / tables.LOGS_PACK) as logs:
        tasks = [_task(specimen, row, logs, by_series[specimen.series].smooth) for specimen, row in logged]
        outcomes = update_pack(root / tables.CURVES_PACK, _smooth, tasks, "smooth")
    stages, findings = [], list(on_idle_settings(root, "smooth", settings, by_series, ingested))
    for (specimen, _), task in zip(logged, tasks, strict=True):
        findings += [finding_from(row).about_specimen(specimen) for row in outcomes[task.key]["findings"]]
        for blob, stage in enumerate(outcomes[task.key]["stages"]):
            stages.append(stage | {"specimen": specimen.name, "curve": f"{task.key}.{blob}"})
    write_table(root, tables.SMOOTHED, stages)
    write_findings(root, tables.SMOOTH_FINDINGS, findings)
    return counted(len(stages), "curve")


def _task(specimen: Specimen, row: Row, logs: Pack, settings: SmoothSettings) -> Task:
    details = specimen.test, vars(specimen.geometry), vars(specimen.applied)
    stages = [
        (each.number, bool(each.source_file), vars(each.applied), vars(each.geometry)) for each in specimen.stages
    ]
    key = digest(code_version("smooth", "numpy"), row["log_sha256"], details, stages, settings.model_dump())
    return Task(key, lambda: (specimen, [logs.read(name) for name in row["log"].split()], settings), _SECONDS_A_LOG)


def _smooth(specimen: Specimen, logs: list[bytes], settings: SmoothSettings) -> Outcome:
    shears, findings = smooth_specimen(specimen, joined_log([log_from_bytes(log) for log in logs]), settings)
    summary = {
        "stages": [{"stage": shear.stage} | flat(shear.start) | flat(shear.processing) for shear in shears],
        "findings": [finding_row(finding) for finding in findings],
    }
    return summary, [curve_to_bytes(shear.curve) for shear in shears]
