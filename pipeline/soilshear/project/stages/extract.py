"""Extract: the values of each specimen, from its curves or its row of reduced results."""

from pathlib import Path

import numpy as np

from soilshear.analysis.state import Materials, add_state, complete_result
from soilshear.analysis.strength import FACTS_USED, extract_values
from soilshear.model.settings import ExtractSettings, Settings
from soilshear.project.common import finding_for, restored, settings_by_series, stored
from soilshear.project.graph import code_version
from soilshear.storage.arrays import curve_from_bytes
from soilshear.storage.files import digest
from soilshear.storage.packs import Outcome, Pack, Task, update_pack
from soilshear.tables import results as tables
from soilshear.tables.columns import Row, selected
from soilshear.tables.csv_files import read_table, write_findings, write_table

_SECONDS_A_CURVE = 0.0003


def run(root: Path, settings: Settings) -> None:
    smoothed = {row["specimen"]: row for row in read_table(root, tables.SMOOTHED)}
    rows = [row | smoothed.get(row["specimen"], {}) for row in read_table(root, tables.INGESTED)]
    materials = Materials(read_table(root, tables.INGESTED_MATERIALS))
    by_series = settings_by_series(root, settings)
    with Pack(root / tables.CURVES_PACK) as curves:
        tasks = {
            row["specimen"]: _task(row, curves, by_series[row["series"]].extract) for row in rows if "curve" in row
        }
        outcomes = update_pack(root / tables.VALUES_PACK, _extract, list(tasks.values()), "extract")
    findings = []
    for row in rows:
        if task := tasks.get(row["specimen"]):
            row |= outcomes[task.key]["values"]
            findings += restored(outcomes[task.key]["findings"], row)
        elif row["kind"] == "result" and "test" in row:
            complete_result(row)
        else:
            continue
        findings += [found.about(row["source_file"], row["specimen"]) for found in add_state(row, materials.of(row))]
    write_table(root, tables.EXTRACTED, rows)
    write_findings(root, tables.EXTRACT_FINDINGS, findings)


def _task(row: Row, curves: Pack, settings: ExtractSettings) -> Task:
    facts = selected(row, FACTS_USED)
    key = digest(code_version("extract", "numpy"), row["curve"], facts, settings.model_dump())
    return Task(key, lambda: (curves.read(row["curve"]), facts, settings), _SECONDS_A_CURVE)


def _extract(curve: bytes, facts: Row, settings: ExtractSettings) -> Outcome:
    try:
        with np.errstate(all="ignore"):
            values, findings = extract_values(curve_from_bytes(curve), facts, settings)
    except Exception as error:
        values, findings = {}, [finding_for(error)]
    return {"values": values, "findings": stored(findings)}, []
