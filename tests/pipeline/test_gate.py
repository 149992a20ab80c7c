"""pandera stops any table that does not fit its declaration."""

import os
import subprocess
import sys

import numpy as np
import pytest

from soilshear.tables import results as tables
from soilshear.tables.csv_files import write_table
from soilshear.tables.schemas import require_valid, write_valid

ROW = {"specimen": "a", "series": "s", "origin": "measured", "source_file": "s/a.csv", "status": "ok"}
BREACHES = {
    "undeclared column": ([ROW | {"phi_pek_deg": 30.0}], "phi_pek_deg"),
    "out of range": ([ROW | {"void_ratio": -0.84}], "void_ratio"),
    "infinite": ([ROW | {"e50_kpa": np.inf}], "e50_kpa"),
    "angle at a set strain": ([ROW | {"phi_2.5pct_deg": 91.0}], "phi_2.5pct_deg"),
    "unknown word": ([ROW | {"test": "vane"}], "test"),
    "gap": ([ROW, ROW | {"specimen": "b", "series": None}], "series"),
    "repeat": ([ROW, ROW], "specimen"),
}


def test_a_sound_table_is_written(tmp_path):
    write_valid(tmp_path, tables.SPECIMENS, [ROW | {"phi_2.5pct_deg": 31.0}])
    assert (tmp_path / tables.SPECIMENS.path).read_text().endswith(",31\n")


@pytest.mark.parametrize("breach", BREACHES)
def test_a_breach_stops_the_table(tmp_path, breach):
    rows, column = BREACHES[breach]
    with pytest.raises(RuntimeError, match=column):
        require_valid(tables.SPECIMENS, rows)
    with pytest.raises(RuntimeError):
        write_valid(tmp_path, tables.SPECIMENS, rows)
    assert not (tmp_path / tables.SPECIMENS.path).exists()


def test_a_working_table_drops_no_value_unseen(tmp_path):
    with pytest.raises(RuntimeError, match="no column colour"):
        write_table(tmp_path, tables.SERIES, [{"series": "s", "origin": "measured", "colour": "red"}])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("variable", "breach"),
    [
        ({"PANDERA_VALIDATION_ENABLED": "False"}, "out of range"),
        ({"PANDERA_VALIDATION_DEPTH": "SCHEMA_ONLY"}, "out of range"),
        ({"PANDERA_VALIDATION_DEPTH": "DATA_ONLY"}, "undeclared column"),
    ],
)
def test_no_environment_variable_opens_the_gate(variable, breach):
    script = (
        "from soilshear.tables import results, schemas\n"
        f"schemas.require_valid(results.SPECIMENS, {BREACHES[breach][0]!r})"
    )
    done = subprocess.run([sys.executable, "-c", script], env=os.environ | variable, capture_output=True, text=True)
    assert "breaks its schema" in done.stderr
