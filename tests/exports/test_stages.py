"""Stages, reversals and loops in the report, the workbook, results.ags and the refits."""

import html
import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from ags_files import exported
from programme_files import BOX, write, write_multi_stage, write_reversal
from soilshear.model.curve import cumulative_travel
from soilshear.model.refit_settings import RefitSettings
from soilshear.outputs.report.site import specimen_address
from soilshear.papers.data_set import data_sets
from soilshear.papers.points import specimen_point
from soilshear.simulation import programmes
from soilshear.tables.csv_files import read_table
from soilshear.tables.results import SPECIMENS, STAGES
from workspaces import Lab

pytestmark = pytest.mark.slow
_IDENTIFIERS = "origin: simulated\nspecimen: {location_id: BH1, sample_top_m: 2}"


def _add_multi_stage(lab, test, form="stage column"):
    generator = np.random.default_rng(1)
    if test == "direct_shear":
        programme = programmes.multi_stage_box(generator, 28, 10)
    else:
        programme = programmes.multi_stage_triaxial(generator, test, *((0, 60) if test == "triaxial_uu" else (28, 10)))
    write_multi_stage(lab.raw_data / "clay", programme, generator, test, form)
    lab.write("clay/series.yaml", _IDENTIFIERS)
    return programme


def _add_reversals(lab, traverses=5):
    generator = np.random.default_rng(2)
    for kpa in (50, 100, 200):
        programme = programmes.reversed_box(generator, kpa, 8 + 0.5 * kpa, 2 + 0.25 * kpa, traverses=traverses)
        write_reversal(lab.raw_data / "clay", programme, generator, "continuous", f"t{kpa}")
    lab.write("clay/series.yaml", _IDENTIFIERS)


def _exclude(lab, file, stage):
    path = lab.raw_data / "clay/specimens.csv"
    row = pd.DataFrame([{"file": file, "stage": stage, "exclude": "The ram stuck"}])
    pd.concat([pd.read_csv(path), row]).to_csv(path, index=False)


def _read_back(lab, folder):
    client = Lab(folder)
    client.write("received/results.ags", (lab.root / "processed/report/results.ags").read_bytes())
    assert client.run("report").findings(severity="error").empty
    for _, own in lab.table("envelopes").query("state != 'end'").iterrows():
        found = client.envelope(own.state)
        assert (found.n, found.phi_deg, found.c_kpa) == (
            own.n,
            approx(own.phi_deg, abs=0.1, nan_ok=True),
            approx(own.c_kpa, abs=0.25, nan_ok=True),
        )
    return client


def _text(lab, pattern):
    (path,) = (lab.root / "processed/report").glob(pattern)
    return " ".join(html.unescape(re.sub("<[^>]+>", "", path.read_text(encoding="utf-8"))).split())


def test_a_stage_s_strain_is_on_the_height_that_was_left():
    # 100 mm becomes 90 and then 81 mm, or 110 and then 121 mm.
    assert cumulative_travel(10.0, 10, 1, is_strain=True) == approx(19)
    assert cumulative_travel(10.0, 10, -1, is_strain=True) == approx(-21)
    assert cumulative_travel(10.0, 10, 1, is_strain=False) == 20


@pytest.mark.parametrize(
    ("test", "form", "group", "code", "heading"),
    [
        ("triaxial_cu", "stage column", "TREG", "CUM", "TRET_DEVF"),
        ("triaxial_cd", "by sheet", "TREG", "CDM", "TRET_DEVF"),
        ("triaxial_uu", "files", "TRIG", "UUM", "TRIT_DEVF"),
        ("direct_shear", "record", "SHBG", "SMALL SBOX+MULTI", "SHBT_PEAK"),
    ],
)
def test_each_stage_is_a_row_and_is_said_to_be_a_stage(lab, tmp_path, test, form, group, code, heading):
    programme = _add_multi_stage(lab, test, form)
    groups, results = exported(lab), heading[:4]
    assert [row[f"{group}_TYPE"] for row in groups[group]] == [code]
    assert [row[f"{results}_TESN"] for row in groups[results]] == ["1", "2", "3"]
    assert [float(row[heading]) for row in groups[results]] == approx(programme.strengths_kpa, rel=0.01)
    if group != "SHBG":
        assert [float(row[f"{results}_CELL"]) for row in groups[results]] == approx(programme.stresses_kpa, abs=0.5)
    stages, sheet = lab.table("stages"), _text(lab, "specimens/*")
    for stage in stages.itertuples():
        assert stage.source_file in sheet
        assert f"; failure, line {stage.failure_line} " in sheet
    workbook = pd.read_excel(lab.root / "processed/report/results.xlsx", "Stages", engine="calamine")
    assert list(workbook.tau_peak_kpa) == approx(list(stages.tau_peak_kpa))
    for each in (lab, _read_back(lab, tmp_path / "client")):
        assert "All 3 points are stages" in _text(each, "sets/*")
        assert "not independent" in _text(each, "index.html")


def test_an_excluded_stage_is_shown_but_not_exported(lab, tmp_path):
    _add_multi_stage(lab, "triaxial_cu")
    _exclude(lab, "t.csv", 1)
    assert [row["TRET_TESN"] for row in exported(lab)["TRET"]] == ["2", "3"]
    assert "Excluded: The ram stuck" in _text(lab, "specimens/*")
    assert re.search(r"peakt(\.csv)?1 [\d. ]+excluded", _text(lab, "sets/*"))
    _read_back(lab, tmp_path / "client")


def test_a_reversed_box_is_one_row_with_its_peak_and_residual(lab, tmp_path):
    _add_reversals(lab)
    groups = exported(lab)
    rows = sorted(groups["SHBT"], key=lambda row: float(row["SHBT_NORM"]))
    assert [float(row["SHBT_PEAK"]) for row in rows] == approx([33, 58, 108], rel=0.01)
    assert [float(row["SHBT_RES"]) for row in rows] == approx([14.5, 27, 52], rel=0.01)
    assert all(row["SHBT_REVS"] == "5" and 35 <= float(row["SHBT_RDIS"]) <= 55 for row in rows)
    assert [float(groups["SHBG"][0][name]) for name in ("SHBG_RCOH", "SHBG_RPHI")] == approx([2, 14.04], abs=0.3)
    assert "Residual reachedyes" in _text(lab, specimen_address(lab.table("specimens").specimen[0]))
    assert ", residual" in _text(lab, "index.html")
    assert "not independent" not in _text(lab, "index.html")
    _read_back(lab, tmp_path / "client")


def test_one_box_reversed_under_three_stresses_has_one_peak_and_three_residuals(lab, tmp_path):
    generator = np.random.default_rng(4)
    programme = programmes.reversed_box(generator, 50, 33, 14, traverses=3)
    for kpa in (100, 200):
        later, done = (
            programmes.reversed_box(generator, kpa, 0.27 * kpa, 0.27 * kpa, traverses=2),
            programme.pieces[-1][0],
        )
        programme.pieces += [(done + stage, kind, columns) for stage, kind, columns in later.pieces]
    write(lab.raw_data / "clay", {"t.csv": programme.logged(generator, ("shear",))}, [{"file": "t.csv"} | BOX])
    lab.write("clay/series.yaml", _IDENTIFIERS)
    rows = exported(lab)["SHBT"]
    assert [(bool(row["SHBT_PEAK"]), row["SHBT_REVS"]) for row in rows] == [(True, "3"), (False, "5"), (False, "7")]
    for each in (lab, _read_back(lab, tmp_path / "client")):
        assert "Residual envelope. All 3 points are stages" in _text(each, "sets/*")


def test_an_excluded_first_traverse_gives_no_peak_and_a_last_value_is_called_so(lab, tmp_path):
    _add_reversals(lab, traverses=2)
    _exclude(lab, "t50.csv", 1)
    rows = {row["SHBT_NORM"]: row for row in exported(lab)["SHBT"]}
    assert (rows["50.0"]["SHBT_PEAK"], rows["50.0"]["SHBT_PDIS"], bool(rows["50.0"]["SHBT_RES"])) == ("", "", True)
    assert "No residual was reached" in rows["100.0"]["SHBT_REM"]
    assert "residual not reached" in _text(lab, "index.html")
    _read_back(lab, tmp_path / "client")


def test_no_refit_takes_a_first_stage_for_a_whole_test_or_uses_an_excluded_one(lab):
    _add_reversals(lab)
    _add_multi_stage(lab, "direct_shear")
    _exclude(lab, "t50.csv", 1)
    tables = {name: read_table(lab.run().root, table) for name, table in (("specimens", SPECIMENS), ("stages", STAGES))}
    (data,) = data_sets(**tables, materials=[], printed=[], settings=RefitSettings())
    assert {row["specimen"]: specimen_point(row, "", {}).left_out for row in data.specimens} == {
        "clay/t": "excluded: a stage of a multi-stage test is not a whole test",
        "clay/t50": "excluded: The ram stuck",
        "clay/t100": "",
        "clay/t200": "",
    }


def test_the_measured_rates_are_exported(lab):
    generator = np.random.default_rng(3)
    box = programmes.reversed_box(generator, 100, 58, 27, traverses=3)
    cylinder = programmes.multi_stage_triaxial(generator, "triaxial_cu", 28, 10)
    for programme, travel in ((box, programmes.SLIDE), (cylinder, programmes.AXIAL)):
        now_min = 0
        for stage, _, columns in programme.pieces:
            # 0.01 mm/min in the first stage, 0.02 in the second, and 0.03 in the third.
            columns[programmes.TIME] = now_min + 1 + np.abs(columns[travel] - columns[travel][0]) / (0.01 * stage)
            now_min = columns[programmes.TIME][-1]
    write_reversal(lab.raw_data / "box", box, generator, "numbered")
    write_multi_stage(lab.raw_data / "cell", cylinder, generator, "triaxial_cu", "shear rows")
    for series in ("box", "cell"):
        lab.write(f"{series}/series.yaml", _IDENTIFIERS)
    groups = exported(lab)
    assert [float(groups["SHBT"][0][name]) for name in ("SHBT_DISP", "SHBT_DISR")] == approx([0.01, 0.03], rel=0.01)
    heights_mm = lab.table("stages").query("specimen == 'cell/t'").shear_height_mm
    expected = [6000 * 0.01 * stage / height_mm for stage, height_mm in enumerate(heights_mm, 1)]
    assert [float(row["TRET_STRR"]) for row in groups["TRET"]] == approx(expected, rel=0.01)


def test_the_example_s_programmes_give_their_true_values_without_a_warning(lab):
    for name in ("multi_stage", "reversals", "loops", "consolidation", "unconfined"):
        lab.add_example(f"simulated_{name}")
    groups, specimens = exported(lab), lab.specimens()
    assert set(lab.findings().severity) == {"note"}
    assert [len(groups[name]) for name in ("SHBT", "TRET", "TRIT")] == [4, 4, 1]
    assert lab.envelope(series="simulated_multi_stage").phi_deg == approx(26, abs=0.3)
    assert lab.envelope("residual").phi_deg == approx(14, abs=0.3)
    assert specimens.e_ur_kpa["two_loops"] == approx(90_000, rel=0.02)
    assert specimens.t50_min["timed_100kpa"] == approx(2, rel=0.05)
    assert specimens.qu_kpa["unconfined"] == approx(150, rel=0.01)
    assert "Loops2 Modulus Eur89" in _text(lab, specimen_address("simulated_loops/two_loops"))
