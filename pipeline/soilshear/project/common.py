"""What several stages read."""

import json
from pathlib import Path

from soilshear.model.material import Materials
from soilshear.model.settings import Settings
from soilshear.tables import results as tables
from soilshear.tables.csv_files import read_table
from soilshear.tables.specimen_rows import material_from


def settings_by_series(root: Path, settings: Settings) -> dict[str, Settings]:
    """params.yaml with the changes that each series.yaml makes."""
    return {
        row["series"]: settings.overridden(json.loads(row["settings"])) if "settings" in row else settings
        for row in read_table(root, tables.SERIES)
    }


def read_materials(root: Path) -> Materials:
    return Materials(map(material_from, read_table(root, tables.INGESTED_MATERIALS)))
