"""Which materials are plotted together, and what is plotted."""

import pytest
from pytest import approx

from soilshear.outputs.report import family_pages
from soilshear.outputs.report.families import families
from soilshear.outputs.report.figures.family import Mark, family_chart


def _material(name, origin="measured", **columns):
    return {"material": name, "origin": origin, "series": "lab"} | columns


def test_silt_and_clay_are_separate_runs_from_one_host():
    mixtures = [
        _material(f"{kind} {share}", host_material="sand", fines_type=kind, fines_pct=share)
        for kind in ("silt", "clay")
        for share in (10, 20)
    ]
    simulated = _material("silt 30", "simulated", host_material="sand", fines_type="silt", fines_pct=30)
    family, apart = families([_material("sand"), *mixtures, simulated])
    assert (apart.origin, [run.values for run in apart.runs]) == ("simulated", [{"sand": 0, "silt 30": 30}])
    assert {run.alike: run.values for run in family.runs} == {
        (kind,): {"sand": 0, f"{kind} 10": 10, f"{kind} 20": 20} for kind in ("silt", "clay")
    }


def test_two_soils_that_share_only_a_series_make_no_trend():
    soils = [_material(f"soil {size_mm}", dmax_mm=size_mm) for size_mm in (20, 40, 60)]
    assert families(soils[:2]) == []
    (family,) = families(soils)
    assert (family.is_series, [run.column for run in family.runs]) == (True, ["dmax_mm"])


def test_an_interval_too_wide_to_draw_leaves_a_hollow_marker():
    marks = [Mark("c_kpa", 0, 5, low=3, high=7), Mark("c_kpa", 10, 8, low=-90, high=106)]
    (panel,) = family_chart("fines_pct", "measured", marks).panels
    assert max(trace.y.max() for trace in panel.traces) == 8
    assert [list(trace.y) for trace in panel.traces if trace.style.get("markerfacecolor") == "none"] == [[8]]


@pytest.mark.slow
def test_the_figure_holds_the_tables_values_and_no_excluded_specimen(lab, monkeypatch):
    drawn = []
    monkeypatch.setattr(family_pages, "has_trend", lambda marks: drawn.extend(marks) or bool(marks))
    tests = [(stress_kpa, psi_deg - stress_kpa / 100) for psi_deg in (14, 9) for stress_kpa in (50, 100, 200, 400)]
    names = ["Sand"] * 4 + ["Silty"] * 4
    lab.add_boxes("mixes", tests, material=names, set=names, exclude=[""] * 7 + ["The cap tilted"])
    lab.write("mixes/materials.csv", "material,host_material,fines_pct\nSand,,\nSilty,Sand,15\n")
    lab.run("report")
    kept = lab.specimens().query("status != 'excluded'")
    assert len(kept) == 7
    for name in ("phi_peak_deg", "psi_max_deg"):
        marks = [mark for mark in drawn if mark.quantity == name]
        assert [mark.x for mark in marks] == [0] * 4 + [15] * 3
        assert [mark.y for mark in marks] == approx(list(kept[name]))
    assert [mark.y for mark in drawn if mark.quantity == "c_kpa"] == approx(
        [lab.envelope(set=name).c_kpa for name in ("Sand", "Silty")]
    )
    assert 'href="families/sand-measured-' in (lab.root / "processed/report/index.html").read_text("utf-8")
