"""Damaged bytes end as a finding or as a result, never as a traceback."""

import io

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import machine_files
from logs import BOX_YAML, box, drained, text
from soilshear.project.single_file import read_path
from soilshear.reduction.steps import reduce_specimen


def workbook():
    content = io.BytesIO()
    pd.DataFrame(box(rows=30)).to_excel(content, engine="openpyxl", index=False)
    return content.getvalue()


FILES = {
    "shear box": ("log.csv", text(box(rows=30)).encode()),
    "triaxial": (
        "log.csv",
        ("Diameter: 50 mm\nHeight: 100 mm\nCell pressure: 100 kPa\n" + text(drained(), ";")).encode(),
    ),
    "utf-16": ("log.csv", text(box(rows=30), "\t").encode("utf-16")),
    "ele": ("log.csv", machine_files.ele_ds7().encode()),
    "brasilia": ("log.csv", machine_files.brasilia().encode()),
    "gdslab": ("log.csv", machine_files.gdslab()),
    "ags4": ("log.csv", machine_files.ags4().encode()),
    "workbook": ("log.csv", workbook()),
    "results": ("log.csv", b"test,confining_stress_psi,phi_peak_deg,void_ratio\ntriaxial_cd,5,35.5,0.5\n"),
    "specimens": (
        "specimens.csv",
        b"file;normal_stress_kpa;height_mm;dry_mass_g;gs;failure_at\nlog.csv;100,5;25;150;2,65;3\n",
    ),
    "materials": ("materials.csv", b"material,gs,e_min,e_max\nsand,2.65,0.6,0.9\n"),
    "series": ("series.yaml", (BOX_YAML + "read:\n  columns:\n    shear_force: {from: 2, unit: N}\n").encode()),
}
JUNK = st.binary(max_size=4) | st.sampled_from(
    [b"\n", b'"', b",", b";", b"\t", b" ", b"-", b"e99", b"e999", b"nan", b"inf", b"0", b".", b"#", b"[", b": ", b"*a"]
)
# Squared, so that headers are hit as often as readings.
EDITS = st.tuples(st.floats(0, 1).map(lambda place: place**2), st.sampled_from([0, 1, 2, 9, 200, 10**6]), JUNK)


@pytest.mark.parametrize("kind", FILES)
@settings(derandomize=True, deadline=None, max_examples=80, suppress_health_check=list(HealthCheck))
@given(edits=st.lists(EDITS, min_size=1, max_size=4))
@pytest.mark.slow
def test_damage_never_ends_in_a_traceback(tmp_path, kind, edits):
    name, content = FILES[kind]
    for place, removed, inserted in edits:
        start = int(place * len(content))
        content = content[:start] + inserted + content[start + removed :]
    (tmp_path / "log.csv").write_bytes(FILES["shear box"][1])
    (tmp_path / "series.yaml").write_text(BOX_YAML if kind not in ("triaxial", "gdslab") else "")
    (tmp_path / name).write_bytes(content)
    file = read_path(tmp_path / "log.csv")
    assert file.records
    for record in file.records.values():
        result = reduce_specimen(record, file.materials.of(record.specimen), file.settings).result
        assert "internal_error" not in {finding.code for finding in result.findings}
        assert not result.is_usable or result.shear.failure.tau_peak_kpa is not None or record.given
