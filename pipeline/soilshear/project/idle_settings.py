"""The findings of the smooth and extract stages on their own sections of params.yaml and of each series.yaml."""

import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Literal

from soilshear.checks.idle_settings import idle_settings
from soilshear.model.findings import Finding
from soilshear.model.grouping import grouped
from soilshear.model.settings import Settings
from soilshear.project.graph import PARAMS, RAW_DATA
from soilshear.tables import results as tables
from soilshear.tables.columns import Row
from soilshear.tables.csv_files import read_table
from soilshear.tables.specimen_rows import specimen_from


def on_idle_settings(
    root: Path,
    stage: Literal["smooth", "extract"],
    settings: Settings,
    by_series: Mapping[str, Settings],
    ingested: Sequence[Row],
) -> Iterator[Finding]:
    """params.yaml also serves series that are yet to come, so it gets only notes."""
    # One log for each series and test stands for them all.
    kinds = {(row["series"], row["test"]): row for row in ingested if "log" in row}
    logs = [(specimen_from(row), getattr(by_series[row["series"]], stage)) for row in kinds.values()]
    unread = {row["series"] for row in ingested if "log" not in row and row["kind"] != "result"}
    own_logs, defaults = grouped(logs, lambda log: log[0].series), getattr(Settings(), stage)
    changed = {key: value for key, value in getattr(settings, stage) if value != getattr(defaults, key)}
    if ingested and not unread:
        yield from idle_settings(changed, logs, PARAMS, "note")
    for row in read_table(root, tables.SERIES):
        name, section = row["series"], getattr(by_series[row["series"]], stage)
        stated = {key: getattr(section, key) for key in json.loads(row.get("settings", "{}")).get(stage, {})}
        changed = {key: value for key, value in stated.items() if value != getattr(defaults, key)}
        if name not in unread:
            source_file = "series.yaml" if name == RAW_DATA else f"{name}/series.yaml"
            yield from idle_settings(changed, own_logs.get(name, []), source_file, "warning")
