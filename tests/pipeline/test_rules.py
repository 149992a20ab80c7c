"""QA rules and the fits per group, through the stages."""

import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx

from logs import BOX, BOX_YAML, CYLINDER, DISPLACEMENT, FORCE, RISE, box, drained, text, undrained

RISING = [(stress, psi) for stress in (50, 100, 200) for psi in (4, 10, 16)]


def _late_dilation():
    log = box()
    return log | {RISE: 0.25 * (1 + np.tanh(log[DISPLACEMENT] - 9))}


CASES = {
    "low_b_value": (undrained(), CYLINDER | {"b_value": 0.9}, "warning"),
    "slenderness": (undrained(), CYLINDER | {"height_mm": 70}, "warning"),
    "specimen_too_small": (box(), BOX | {"material": "gravel"}, "warning"),
    "void_ratio_range": (box(), BOX | {"material": "sand", "void_ratio": 0.95}, "warning"),
    "stress_drift": (box() | {"Normal stress (kPa)": np.linspace(100, 114, 120)}, {"width_mm": 60}, "warning"),
    "psi_far_from_peak": (_late_dilation(), BOX, "warning"),
    "negative_effective_stress": (undrained(), CYLINDER | {"cell_pressure_kpa": 330}, "error"),
    "implausible": (box() | {FORCE: box()[FORCE] / 1000}, BOX, "error"),
    "aborted": (undrained() | {"Axial strain (%)": undrained()["Axial strain (%)"] / 100}, CYLINDER, "error"),
}


@pytest.mark.parametrize("code", CASES)
def test_each_rule_finds_its_fault_and_spares_sound_tests(lab, code):
    log, facts, severity = CASES[code]
    for series, (columns, stated) in {
        "bad": (log, facts),
        "box": (box(seed=1), BOX),
        "cd": (drained(), CYLINDER),
    }.items():
        lab.write(f"{series}/t.csv", text(columns))
        lab.write(f"{series}/series.yaml", f"specimen: {stated}")
    lab.write("about/materials.csv", "material,dmax_mm,e_min,e_max\ngravel,10,,\nsand,2,0.5,0.9\n")
    assert list(lab.run().findings(code, severity).specimen) == ["bad/t"]
    assert list(lab.specimens().status) == ["excluded" if severity == "error" else "warning", "ok", "ok"]


def test_a_specimen_with_an_error_enters_no_regression(lab):
    before = lab.add_boxes(tests=RISING).run().table("envelopes"), lab.table("critical_state")
    lab.write("sand/series.yaml", BOX_YAML)
    lab.write("sand/t1 copy.csv", (lab.raw_data / "sand/t1.csv").read_bytes())
    lab.write("sand/slip.csv", text(box(seed=77) | {FORCE: box()[FORCE] * 1000}))
    assert set(lab.run().findings(severity="error").specimen) == {"sand/t1 copy", "sand/slip"}
    assert lab.table("envelopes").equals(before[0])
    assert lab.table("critical_state").equals(before[1])


def test_envelope_and_intervals_are_those_of_least_squares(lab):
    found = lab.add_boxes(tests=[(50, 14), (100, 12), (200, 10), (400, 9)]).run().specimens()
    fit = sm.OLS(found.tau_peak_kpa, sm.add_constant(found.normal_stress_kpa)).fit()
    envelope, (intercepts, slopes) = lab.envelope(), np.c_[fit.params, fit.conf_int()]
    assert list(envelope[["c_kpa", "c_kpa_low", "c_kpa_high"]]) == approx(intercepts)
    assert list(envelope[["phi_deg", "phi_deg_low", "phi_deg_high"]]) == approx(np.degrees(np.arctan(slopes)))
    assert (envelope.n, envelope.stress_min_kpa, envelope.stress_max_kpa) == (4, 50, 400)


@pytest.mark.parametrize(
    ("tests", "status", "empty"),
    [
        ([(50, 12), (200, 8)], "no_interval", {"c_kpa_low"}),
        ([(100, 10), (101, 10), (100, 10)], "one_stress_level", {"c_kpa", "c_kpa_low"}),
        ([(50, 4), (100, 10), (200, 16)], "negative_cohesion", set()),
    ],
)
def test_too_few_points_and_a_negative_cohesion_are_stated(lab, tests, status, empty):
    envelope = lab.add_boxes(tests=tests).run().envelope()
    assert envelope.status == status
    assert {name for name in ("c_kpa", "c_kpa_low", "phi_origin_deg") if np.isnan(envelope[name])} == empty
    assert (envelope.c_kpa < 0) == (status == "negative_cohesion")


def test_critical_state_of_a_sand(lab):
    lab.add_boxes(tests=RISING, void_ratio=[0.8 - psi / 100 for _, psi in RISING]).run()
    overall = lab.critical("phi_cv_deg", "phi_psi")
    assert (overall.value, overall.slope, overall.n) == (approx(32, abs=0.4), approx(0.8, abs=0.05), 9)
    assert lab.critical("phi_cv_deg", "end_of_test").value == approx(32, abs=0.3)
    for level_kpa in (50, 100, 200):
        for method in ("zero_dilation", "zero_strength_difference"):
            assert lab.critical("e_critical", method, level_kpa).value == approx(0.8, abs=0.01)
    assert len(lab.findings("mixed_densities")) == 1


def test_a_narrow_range_of_psi_is_unreliable(lab):
    lab.add_boxes(tests=[(50, 10), (100, 11), (200, 12)]).run()
    assert lab.critical("phi_cv_deg", "phi_psi").status == "unreliable"
    assert lab.critical("phi_cv_deg", "phi_psi", 50).status == "insufficient_data"


def test_an_influential_point_is_named(lab):
    lab.add_boxes(tests=[(50, 8), (100, 8), (150, 20), (200, 8), (250, 8), (300, 8)]).run()
    assert set(lab.findings("influential_point").specimen) == {"sand/t3"}


def test_origins_and_apparatus_are_never_pooled(lab):
    lab.add_boxes("real", RISING[:3], material="Sand").add_boxes("made", RISING[3:], material="Sand")
    lab.write("made/series.yaml", "origin: simulated")
    lab.write("triaxial/t.csv", text(drained()))
    lab.write("triaxial/series.yaml", f"material: Sand\nspecimen: {CYLINDER}")
    rows = lab.run().table("critical_state").query("method == 'phi_psi' and stress_level_kpa.isna()")
    assert sorted(zip(rows.origin, rows.test, rows.n, strict=True)) == [
        ("measured", "direct_shear", 3),
        ("measured", "triaxial_cd", 1),
        ("simulated", "direct_shear", 6),
    ]


def test_critical_state_line(lab):
    stresses = (50, 100, 200, 400)
    for stress in stresses:
        lab.write(f"silt/t{stress}.csv", text(undrained(stress, 0.6 * stress)))
    rows = "".join(f"t{stress}.csv,{300 + stress},{1 - 0.04 * np.log(0.6 * stress)}\n" for stress in stresses)
    lab.write("silt/specimens.csv", "file,cell_pressure_kpa,void_ratio\n" + rows)
    lab.run()
    found = [lab.critical(quantity, "steady_state").value for quantity in ("M", "gamma", "lambda")]
    assert found == approx([1.25, 1, 0.04], rel=0.01)


def test_uu_tests_give_a_mean_strength_and_no_effective_angle(lab):
    lab.write("clay/results.csv", "specimen,test,cell_pressure_kpa,su_kpa\na,triaxial_uu,50,40\nb,triaxial_uu,100,44\n")
    (envelope,) = lab.run().table("envelopes").itertuples()
    assert (envelope.state, envelope.su_mean_kpa) == ("total", approx(42))
    assert np.isnan(envelope.phi_origin_deg)
