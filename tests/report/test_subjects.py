"""Findings reach the pages and AGS4 rows of their own subject, whatever it is called and however it was tested."""

import csv
import html
import re
import subprocess
import sys
from pathlib import Path

import pytest

from logs import box, text
from soilshear import outputs
from soilshear.methods.catalogue import METHODS
from soilshear.methods.triaxial_cu import UndrainedTriaxial
from soilshear.outputs.exports.ags_headings import GENERAL, TESTS

_RESULTS_HEADER = "specimen,material,test,normal_stress_kpa,tau_peak_kpa,location_id,sample_top_m"


def _report(lab):
    return lab.run("report").root / "processed/report"


def _words(page):
    return " ".join(html.unescape(re.sub("<[^>]+>", "", page.read_text(encoding="utf-8"))).split())


def _page(report, folder, heading):
    """The words of the one page whose heading starts so."""
    pages = (report / folder).iterdir()
    (page,) = [page for page in pages if re.search(f"<h1>{re.escape(heading)}[ :]", page.read_text(encoding="utf-8"))]
    return _words(page)


def _ags_rows(report, group):
    lines = (report / "results.ags").read_text(encoding="utf-8").split(f'"GROUP","{group}"\n')[1].split("\n\n")[0]
    return [row for row in csv.DictReader(lines.splitlines()) if row["HEADING"] == "DATA"]


@pytest.mark.parametrize(("warned", "sound"), [("Sand 10", "Sand 1"), ("Sand 1", "Sand 10")])
@pytest.mark.slow
def test_a_set_does_not_get_the_warning_of_one_with_a_like_name(lab, warned, sound):
    strengths_kpa = {warned: (20, 61, 140), sound: (40, 76, 145)}
    rows = [
        f"{material} at {normal_kpa},{material},direct_shear,{normal_kpa},{shear_kpa},{material},1"
        for material, own in strengths_kpa.items()
        for normal_kpa, shear_kpa in zip((50, 100, 200), own, strict=True)
    ]
    lab.write("site/results.csv", "\n".join([_RESULTS_HEADER, *rows, ""]))
    report = _report(lab)
    assert lab.findings(severity="warning")[["code", "material"]].to_numpy().tolist() == [["negative_cohesion", warned]]
    assert "has a negative cohesion" in _page(report, "sets", warned)
    for folder in ("sets", "materials"):
        assert not re.search("negative|warning", _page(report, folder, sound))
    remarks = {row["SHBG_MATL"]: row["SHBG_REM"] for row in _ags_rows(report, "SHBG")}
    assert "Open warnings in the report: negative cohesion." in remarks[warned]
    assert remarks[sound] == ""


@pytest.mark.slow
def test_a_warning_on_a_material_is_on_its_page_alone(lab):
    tests = [(50, 10), (100, 10), (200, 10), (50, 16), (100, 10), (200, 4)]
    report = _report(lab.add_boxes(tests=tests, material=["Sand 10"] * 3 + ["Sand 1"] * 3))
    assert list(lab.findings("unreliable_phi_cv").material) == ["Sand 10"]
    assert "unreliable_phi_cv" in _page(report, "materials", "Sand 10")
    assert "unreliable_phi_cv" not in _page(report, "materials", "Sand 1")


@pytest.mark.slow
def test_a_hash_in_a_folders_name_is_not_taken_for_a_part(lab):
    lab.add_boxes("job #7", b_value=[0.5, 1, 1], exclude=["", "", "Gravel"], location_id="A", sample_top_m=1)
    lab.write("job #7/pit #2/t4.csv", text(box(seed=4)))
    lab.write("job #7/given.csv", f"{_RESULTS_HEADER}\nNo #5,Clay,direct_shear,100,-3,B,1\n")
    report = _report(lab)
    assert ">job #7/t1.csv</a>" in (report / "findings/warning-low_b_value.html").read_text(encoding="utf-8")
    assert "job #7/t3.csv Gravel" in _words(report / "decisions.html")
    overview = _words(report / "index.html")
    assert "job #7/pit #2/t4.csv" in overview
    assert "job #7/given.csv (No #5), line 2" in overview
    assert not re.search(r"\((7|2)/", overview)
    assert "in series job #7" in _page(report, "specimens", "pit #2/t4")
    (sheet,) = report.glob("specimens/job-7-t1-*")
    assert 'href="../../../raw_data/job%20%237/t1.csv"' in sheet.read_text(encoding="utf-8")
    assert _ags_rows(report, "SHBT")[0]["SHBT_REM"].startswith("From job #7/t1 (measured).")


class _Anisotropic(UndrainedTriaxial):
    name, label, ags_type = "triaxial_cau", "triaxial CAU", "CAU"


@pytest.mark.slow
def test_a_newly_registered_method_gets_pages_figures_and_ags_rows(lab, monkeypatch):
    monkeypatch.setenv("SOILSHEAR_JOBS", "1")
    monkeypatch.setitem(METHODS, _Anisotropic.name, _Anisotropic())
    for path in (lab.add_example("simulated_triaxial_cu").raw_data / "simulated_triaxial_cu").iterdir():
        path.write_text(path.read_text(encoding="utf-8").replace("triaxial_cu", _Anisotropic.name), encoding="utf-8")
    report = _report(lab)
    assert set(lab.specimens().test) == {_Anisotropic.name}
    for folder in ("specimens", "sets", "materials"):
        assert {"triaxial CAU" in _words(page) for page in (report / folder).iterdir()} == {True}
    assert len(list(report.glob("figures/specimen-*"))) == len(_ags_rows(report, "TRET")) == len(lab.specimens())
    assert {row["TREG_TYPE"] for row in _ags_rows(report, "TREG")} == {"CAU"}
    assert ("CAU", "triaxial CAU") in {(row["ABBR_CODE"], row["ABBR_DESC"]) for row in _ags_rows(report, "ABBR")}


def test_every_method_has_ags_headings_and_none_is_named_in_the_outputs():
    assert {method.ags_group for method in METHODS.values()} <= GENERAL.keys() & TESTS.keys()
    sources = [path for path in Path(outputs.__file__).parent.rglob("*") if path.suffix in (".py", ".html")]
    named = [(path.name, name) for path in sources for name in METHODS if f'"{name}"' in path.read_text("utf-8")]
    assert sources
    assert named == []


@pytest.mark.slow
def test_a_run_with_nothing_to_draw_imports_neither_matplotlib_nor_statsmodels(lab):
    _report(lab.add_boxes())
    script = (
        "import sys, pathlib; from soilshear.project.runner import run_stage; "
        "run_stage(pathlib.Path(sys.argv[1]), 'report'); "
        "sys.exit(bool({'matplotlib', 'statsmodels'} & {*sys.modules}))"
    )
    subprocess.run([sys.executable, "-c", script, lab.root], check=True)
