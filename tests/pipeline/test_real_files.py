"""Real laboratory files against the values that their owners, or an independent calculation, gave."""

import json

import pandas as pd
import pytest
from pytest import approx

from real_series import BRAZIL_CU, GERMAN, ITALIAN, KARLSRUHE_SPECIMENS
from workspaces import real


@pytest.mark.slow
def test_karlsruhe_drained_alone_through_dvc(lab):
    lab.add_real("karlsruhe_drained").dvc("repro")
    expected = pd.read_csv(real("karlsruhe_drained_expected.csv"), index_col="specimen")
    found = lab.specimens().loc[expected.index]
    assert len(found) == 25
    assert "excluded" not in set(found.status)
    assert list(found.q_peak_kpa) == approx(list(expected.q_peak_kpa), rel=0.005)
    for name, tolerance in (("phi_peak_deg", 0.2), ("psi_max_deg", 0.5), ("void_ratio", 0.001)):
        assert list(found[name]) == approx(list(expected[name]), abs=tolerance), name
    assert list(found.confining_stress_kpa) == approx(list(expected.confining_stress_kpa), abs=2)
    phi_cv = lab.critical("phi_cv_deg", "phi_psi")
    assert (phi_cv.n, phi_cv.status) == (25, "ok")
    assert [phi_cv.value, phi_cv.low, phi_cv.high] == approx([33.0, 32.6, 33.5], abs=0.1)
    assert phi_cv.slope == approx(0.53, abs=0.02)
    void_ratios = [lab.critical("e_critical", "zero_dilation", level).value for level in (50, 100, 200, 300, 400)]
    assert void_ratios == approx([1.000, 0.990, 0.979, 0.977, 0.966], abs=0.015)
    assert len(lab.findings("mixed_densities")) == 1


def test_karlsruhe_envelopes_by_density(lab):
    lab.add_real("karlsruhe_drained", specimens_csv=KARLSRUHE_SPECIMENS).run()
    found = [lab.envelope(set=f"density {number}") for number in range(1, 6)]
    assert [row.phi_deg for row in found] == approx([33.1, 35.4, 37.0, 39.0, 40.4], abs=0.15)
    # The reference takes σ3′ from the start of shear. At failure it is up to 3 kPa higher in the dense tests.
    assert [row.c_kpa for row in found] == approx([2.6, 6.8, 5.0, 8.8, 12.8], abs=1.5)


def test_karlsruhe_undrained(lab):
    found = lab.add_real("karlsruhe_undrained").run().specimens()
    expected = {"TMU-MT1": 56.5, "TMU-MT4": 141.6, "TMU-MT2": 613.0, "TMU-AP1": 663.6, "TMU7": -228.8}
    assert dict(found.q_peak_kpa[list(expected)]) == approx(expected, rel=0.002)
    assert found.failure_strain_pct["TMU-MT1"] == approx(0.51, abs=0.01)
    assert found.end_strain_pct["TMU1"] == approx(7, abs=0.1)
    assert found.psi_max_deg.isna().all()
    still_rising = set(lab.findings("peak_at_end").specimen.str.split("/").str[1])
    assert still_rising == {"TMU-MT2", "TMU-AP1", "TMU1", "TMU7"}
    assert (lab.envelope(direction="compression").n, lab.envelope(direction="extension").n) == (5, 1)


def test_ele_ds7(lab):
    found = lab.add_real("ele_ds7").run().specimens()
    names = dict(zip(found.index.str.split("_").str[0], found.index, strict=True))
    expected = {"1": 50.9, "2": 98.7, "3": 155.5, "4": 218.6, "5": 267.0, "6": 162.7, "7": 200.0, "8": 176.3}
    expected |= {"9D": 64.6, "10D": 200.4, "11D": 303.1}
    assert {test: found.tau_peak_kpa[name] for test, name in names.items()} == approx(expected, abs=0.1)
    assert list(found.psi_max_deg[[names["10D"], names["11D"]]]) == approx([26, 26], abs=1.5)
    assert f"ele_ds7/{names['7']}" in set(lab.findings("influential_point").specimen)
    sets = {test: "dense" if "D" in test else "apart" if test in ("3", "7") else "loose" for test in names}
    lab.write("ele_ds7/specimens.csv", "file,set\n" + "".join(f"{names[t]}.ini,{s}\n" for t, s in sets.items()))
    lab.run()
    for name, parameters in (("loose", [12.2, 36.9]), ("dense", [30.4, 39.0])):
        assert list(lab.envelope(set=name)[["c_kpa", "phi_deg"]]) == approx(parameters, abs=0.1)


@pytest.mark.parametrize(
    ("criterion", "own_kpa", "parameters"), [("max_stress", 31.0, [12.7, 39.1]), ("limit", 30.2, [10.6, 37.7])]
)
def test_brasilia(lab, criterion, own_kpa, parameters):
    sheet = "file,set\n" + "".join(f"NT{number}.csv,four\n" for number in range(80, 84))
    lab.add_real("brasilia_shear_box", specimens_csv=sheet).set("extract", failure_criterion=criterion).run()
    found = lab.specimens()
    if criterion == "max_stress":
        assert list(found.tau_peak_kpa[found.set == "four"]) == approx([47.6, 94.2, 184.2, 333.5], abs=0.1)
    assert found.tau_peak_kpa["NT614"] == approx(own_kpa, abs=0.1)
    assert list(found.index[found.status == "excluded"]) == ["NT23"]
    assert list(lab.envelope(set="four")[["c_kpa", "phi_deg"]]) == approx(parameters, abs=0.1)


def test_gdslab(lab):
    found = lab.add_real("gdslab").run().specimens()
    # GDSLAB counts the slack of the third test as strain, which also enlarges its area.
    slack_pct = found.slack.fillna(0)
    assert list(slack_pct) == approx([0, 0, 0.13], abs=0.02)
    assert list(found.q_peak_kpa * (1 - slack_pct / 100)) == approx([126.9, 95.7, 141.5], abs=0.1)
    assert list(found.failure_strain_pct + slack_pct) == approx([14.96, 7.49, 8.94], abs=0.01)
    assert found.b_value.between(0.5, 1).all()
    assert list(lab.findings("negative_effective_stress").specimen) == ["gdslab/2023-1-1"]


@pytest.mark.parametrize(
    ("criterion", "parameters"), [("max_stress", [9.4, 38.6]), ("max_stress_ratio", [28.9, 36.05])]
)
def test_brazil_cu(lab, criterion, parameters):
    lab.add_real("brazil_cu", BRAZIL_CU).set("extract", failure_criterion=criterion).run()
    assert len(lab.specimens()) == 4
    assert list(lab.envelope()[["c_kpa", "phi_deg"]]) == approx(parameters, abs=0.1)


@pytest.mark.parametrize(
    ("series", "settings"),
    [
        ("brazil_cu", {"read.columns.axial_strain.unit", "specimen.back_pressure_kpa"}),
        ("italian_xls", set()),
        ("german_workbooks", set()),
    ],
)
def test_only_what_the_files_leave_unsaid_is_asked(lab, series, settings):
    asked = lab.add_real(series).run().findings().questions.dropna()
    assert {question["setting"] for questions in asked for question in json.loads(questions)} == settings
    assert lab.specimens().query("kind == 'log'").phi_peak_deg.notna().all()


def test_german_workbooks(lab):
    found = lab.add_real("german_workbooks", GERMAN).run().specimens()
    assert list(found.test) == ["triaxial_cu"] * 3 + ["triaxial_cd"] * 3
    assert lab.findings(severity="error").empty
    # There is no reference. A slip between N and kN, or in the sign of the volume, would leave these ranges.
    assert found.phi_peak_deg.between(30, 46).all()
    assert found.psi_max_deg[3:].between(10, 20).all()


def test_italian_xls(lab):
    found = lab.add_real("italian_xls", ITALIAN).run().specimens().sort_values("confining_stress_kpa")
    assert list(found.q_peak_kpa) == approx([223, 290, 408], abs=0.6)
    assert list(found.confining_stress_kpa) == approx([175, 350, 700], abs=1.5)


def test_bgs_ags4(lab):
    lab.add_real("bgs_ags4").run()
    assert lab.findings(severity="error").empty
    peak = lab.table("envelopes").query("state == 'peak'").dropna(subset=["phi_deg", "reported_phi_deg"])
    for test, count, degrees, kilopascals in (("direct_shear", 8, 0.3, 0.2), ("triaxial_cu", 3, 0.8, 0.8)):
        rows = peak[peak.test == test]
        assert len(rows) == count
        assert list(rows.phi_deg) == approx(list(rows.reported_phi_deg), abs=degrees + 0.05)
        assert list(rows.c_kpa) == approx(list(rows.reported_c_kpa), abs=kilopascals + 0.05)
