"""Smooth: each log to stresses and strains, mended and smoothed."""

from pathlib import Path

import numpy as np

from soilshear.analysis.curves import FACTS_USED, extremes, make_curve
from soilshear.model.settings import Settings, SmoothSettings
from soilshear.project.common import finding_for, restored, settings_by_series, stored
from soilshear.project.graph import code_version
from soilshear.storage.arrays import curve_to_bytes, log_from_bytes
from soilshear.storage.files import digest
from soilshear.storage.packs import Outcome, Pack, Task, update_pack
from soilshear.tables import results as tables
from soilshear.tables.columns import Row, selected
from soilshear.tables.csv_files import read_table, write_findings, write_table

_SECONDS_A_LOG = 0.003


def run(root: Path, settings: Settings) -> None:
    rows = [row for row in read_table(root, tables.INGESTED) if "log" in row]
    by_series = settings_by_series(root, settings)
    with Pack(root / tables.LOGS_PACK) as logs:
        tasks = [_task(row, logs, by_series[row["series"]].smooth) for row in rows]
        outcomes = update_pack(root / tables.CURVES_PACK, _smooth, tasks, "smooth")
    summaries, extreme_rows, findings = [], [], []
    for row, task in zip(rows, tasks, strict=True):
        outcome, name = outcomes[task.key], {"specimen": row["specimen"]}
        findings += restored(outcome["findings"], row)
        if "summary" in outcome:
            summaries.append(name | outcome["summary"] | {"curve": f"{task.key}.0"})
            extreme_rows += [name | point for point in outcome["extremes"]]
    write_table(root, tables.SMOOTHED, summaries)
    write_table(root, tables.CURVE_EXTREMES, extreme_rows)
    write_findings(root, tables.SMOOTH_FINDINGS, findings)


def _task(row: Row, logs: Pack, settings: SmoothSettings) -> Task:
    facts = selected(row, FACTS_USED)
    key = digest(code_version("smooth", "numpy"), row["log"], facts, settings.model_dump())
    return Task(key, lambda: (logs.read(row["log"]), facts, settings), _SECONDS_A_LOG)


def _smooth(log: bytes, facts: Row, settings: SmoothSettings) -> Outcome:
    try:
        with np.errstate(all="ignore"):
            smoothed = make_curve(log_from_bytes(log), facts, settings)
    except Exception as error:
        return {"findings": stored([finding_for(error)])}, []
    outcome = {
        "summary": smoothed.summary,
        "extremes": extremes(smoothed.curve),
        "findings": stored(smoothed.findings),
    }
    return outcome, [curve_to_bytes(smoothed.curve)]
