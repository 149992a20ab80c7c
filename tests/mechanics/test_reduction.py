"""One log to its values, against answers known from how the log was made or worked by hand."""

import numpy as np
import pytest

from logs import BOX, CYLINDER, DISPLACEMENT, FORCE, RISE, box, codes, drained, reduced, renamed, text, undrained
from soilshear import InputError

UNSIGNED = (DISPLACEMENT, FORCE, "Vertical displacement (mm)")
TRAVEL = np.linspace(0, 12, 121)
STRAIN = np.linspace(0, 20, 201)


def refused(*arguments, **settings):
    with pytest.raises(InputError) as caught:
        reduced(*arguments, **settings)
    return caught.value.finding


def test_shear_box(tmp_path):
    values = reduced(tmp_path, box(), BOX | {"height_mm": 25, "dry_mass_g": 150, "gs": 2.65}).values
    assert values["tau_peak_kpa"] == pytest.approx(100 * np.tan(np.radians(40)), abs=0.4)
    assert [values[f"{name}_deg"] for name in ("phi_peak", "psi_max", "phi_end")] == pytest.approx(
        [40, 10, 32], abs=0.3
    )
    assert values["psi_max_displacement_mm"] == pytest.approx(values["failure_displacement_mm"], abs=0.4)
    assert values["phi_6pct_deg"] == pytest.approx(
        np.degrees(np.arctan(np.interp(3.6, *list(box().values())[:2]) / 360))
    )
    assert values["void_ratio"] == pytest.approx(0.59)
    assert values["void_ratio_end"] == pytest.approx(1.59 * (1 + box()[RISE][-1] / 25) - 1, abs=5e-4)
    assert values["phi_stress_dilatancy_deg"] == pytest.approx(33.5, abs=0.4)
    assert values["steady_state"] == "yes"


@pytest.mark.parametrize(
    ("size", "share"),
    [({"width_mm": 60}, 0.8), ({"width_mm": 50, "length_mm": 100}, 0.88), ({"diameter_mm": 60}, 0.7470)],
)
def test_area_correction_changes_both_stresses(tmp_path, size, share):
    log = {DISPLACEMENT: TRAVEL, "Shear stress (kPa)": 70 * np.tanh(TRAVEL)}
    values = reduced(tmp_path, log, size | {"normal_stress_kpa": 100}, area_correction=True).values
    assert (values["tau_peak_kpa"], values["normal_stress_kpa"]) == pytest.approx((70 / share, 100 / share), rel=2e-4)
    assert values["phi_peak_deg"] == pytest.approx(np.degrees(np.arctan(0.7)))


def test_drained_triaxial(tmp_path):
    values = reduced(tmp_path, drained(), CYLINDER).values
    assert (values["test"], values["confining_stress_kpa"]) == ("triaxial_cd", 100)
    assert values["q_peak_kpa"] == pytest.approx(200 / (1 / np.sin(np.radians(37.5)) - 1), rel=0.003)
    assert values["tau_peak_kpa"] == values["q_peak_kpa"] / 2
    assert (values["phi_peak_deg"], values["psi_max_deg"]) == pytest.approx((37.5, 10), abs=0.2)
    assert "su_kpa" not in values


def test_undrained_triaxial_at_a_steady_state(tmp_path):
    values = reduced(tmp_path, undrained(), CYLINDER).values
    phi_deg = np.degrees(np.arcsin(3 * 1.25 / 7.25))
    assert (values["test"], values["su_kpa"]) == ("triaxial_cu", values["q_peak_kpa"] / 2)
    assert values["m_steady"] == pytest.approx(1.25, abs=0.01)
    assert values["phi_steady_deg"] == pytest.approx(phi_deg, abs=0.2)
    assert values["s_ucr_kpa"] == pytest.approx(37.5 * np.cos(np.radians(phi_deg)), abs=0.3)
    assert "psi_max_deg" not in values


def test_the_end_of_a_test_that_still_changes_is_no_steady_state(tmp_path):
    values = reduced(tmp_path, undrained() | {"Deviator stress (kPa)": np.linspace(0, 90, 250)}, CYLINDER).values
    assert values["steady_state"] == "no"
    assert "m_steady" not in values


def test_unconsolidated_test_gives_no_effective_angle_and_the_secant_modulus(tmp_path):
    log = {"Axial strain (%)": STRAIN, "Deviator stress (kPa)": np.minimum(40 * STRAIN, 120)}
    reduction = reduced(tmp_path, log, {"cell_pressure_kpa": 200})
    assert (reduction.values["test"], reduction.values["su_kpa"]) == ("triaxial_uu", 60)
    assert reduction.values["e50_kpa"] == pytest.approx(4000)
    assert "phi_peak_deg" not in reduction.values
    assert "assumed_test" in codes(reduction)


def test_membrane_and_filter_corrections(tmp_path):
    log = {"Axial strain (%)": STRAIN, "Deviator stress (kPa)": np.minimum(40 * STRAIN, 120)}
    facts = {"cell_pressure_kpa": 200, "diameter_mm": 50, "failure_at": 10}
    values = reduced(tmp_path, log, facts, membrane_thickness_mm=0.3, filter_coverage_pct=50).values
    carried_kpa = 4 * 1400 * 0.3 * 0.1 / 50 + 0.19 * 0.5 * 4 / 0.05
    assert (values["q_peak_kpa"], values["correction_at_failure_kpa"]) == pytest.approx(
        (120 - carried_kpa, -carried_kpa)
    )


def test_extension_is_reduced_as_extension(tmp_path):
    log = {
        "Axial strain (%)": -STRAIN,
        "Deviator stress (kPa)": -np.minimum(40 * STRAIN, 60),
        "Pore pressure (kPa)": 300 + STRAIN / 2,
    }
    values = reduced(tmp_path, log, CYLINDER).values
    assert (values["direction"], values["q_peak_kpa"], values["failure_strain_pct"]) == ("extension", -60, -1.5)
    assert values["phi_peak_deg"] == pytest.approx(30)


@pytest.mark.parametrize("labels", [None, ("Consolidation", "Shear"), (1, 2)])
def test_consolidation_before_the_shear_sets_the_size(tmp_path, labels):
    shear, ramp = drained(), 1 - np.exp(-np.arange(40) / 5)
    before = [2 * ramp, 0 * ramp, -9 * ramp]
    log = {name: np.r_[early, early[-1] + late] for early, (name, late) in zip(before, shear.items(), strict=True)}
    if labels:
        log["Stage"] = [labels[0]] * 40 + [labels[1]] * 300
    start = {"height_mm": 102, "diameter_mm": np.sqrt((196_350 + 9000) / 102 * 4 / np.pi)}
    values = reduced(tmp_path, log, CYLINDER | start).values
    assert (values["shear_height_mm"], values["shear_area_mm2"]) == pytest.approx((100, 1963.5), rel=0.002)
    assert (values["phi_peak_deg"], values["psi_max_deg"]) == pytest.approx((37.5, 10), abs=0.2)


def test_settlement_before_an_unlabelled_shear_is_not_dilation(tmp_path):
    before = [np.zeros(30), np.zeros(30), -np.linspace(0, 0.8, 30)]
    log = {name: np.r_[early, early[-1] + late] for early, (name, late) in zip(before, box().items(), strict=True)}
    values = reduced(tmp_path, log, BOX | {"height_mm": 25}).values
    assert (values["shear_height_mm"], values["psi_max_deg"]) == pytest.approx((24.2, 10), abs=0.3)
    assert values["skips_mended"] == 0


def test_a_deviator_stress_from_anisotropic_consolidation_is_kept(tmp_path):
    log = {"Axial strain (%)": 2 + 0.98 * STRAIN, "Deviator stress (kPa)": 80 + np.minimum(40 * STRAIN, 120)}
    values = reduced(tmp_path, log, CYLINDER | {"test": "triaxial_cd"}).values
    assert (values["q_peak_kpa"], values["failure_strain_pct"], values["phi_peak_deg"]) == pytest.approx((200, 3, 30))


@pytest.mark.parametrize(
    ("settings", "travel_mm"),
    [
        ({}, 6),
        ({"failure_criterion": "max_stress_ratio"}, 12),
        ({"failure_criterion": "limit", "limit_displacement_mm": 8.05}, 8.05),
        ({"failure_criterion": "max_stress_to_limit", "limit_displacement_mm": 8.05}, 6),
        ({"failure_criterion": "max_stress_to_limit", "limit_displacement_mm": 4.05}, 4.05),
    ],
)
def test_failure_criteria(tmp_path, settings, travel_mm):
    shear_kpa = np.interp(TRAVEL, [0, 6, 12], [0, 60, 57])
    log = {DISPLACEMENT: TRAVEL, "Shear stress (kPa)": shear_kpa, "Normal stress (kPa)": 100 - TRAVEL}
    reduction = reduced(tmp_path, log, {}, **settings)
    assert reduction.values["failure_displacement_mm"] == pytest.approx(travel_mm)
    assert reduction.values["tau_peak_kpa"] == pytest.approx(np.interp(travel_mm, TRAVEL, shear_kpa))
    assert ("peak_at_end" in codes(reduction)) == (travel_mm == 12)
    assert "stress_drift" in codes(reduction)


@pytest.mark.parametrize("rows", [[0], [3], [20], [33], [70, 71], [119]])
@pytest.mark.parametrize("channel", [FORCE, DISPLACEMENT])
def test_a_spike_is_not_a_peak(tmp_path, rows, channel):
    log = box()
    log[channel][rows] += 400 if channel == FORCE else 5
    values = reduced(tmp_path, log).values
    assert (values["phi_peak_deg"], values["psi_max_deg"]) == pytest.approx((40, 10), abs=0.5)


def test_a_sharp_true_peak_in_a_sparse_log_is_kept(tmp_path):
    log = {DISPLACEMENT: np.arange(12) / 2, "Shear stress (kPa)": [0, 45, 80, 100, 70, 62, 60, 60, 59, 60, 60, 59]}
    assert reduced(tmp_path, log).values["tau_peak_kpa"] == 100


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("psi_max_deg", [0, 3, 20])
def test_an_unstated_sign_is_inferred_and_said(tmp_path, sign, psi_max_deg):
    log = renamed(box(psi_max_deg=psi_max_deg), *UNSIGNED)
    log[UNSIGNED[2]] *= sign
    reduction = reduced(tmp_path, log)
    assert reduction.values["psi_max_deg"] == pytest.approx(psi_max_deg, abs=0.6)
    assert "sign_inferred" in codes(reduction)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("drift", [0, 0.03])
def test_weak_evidence_of_the_sign_gives_no_psi(tmp_path, seed, drift):
    log = renamed(box(), *UNSIGNED)
    log[UNSIGNED[2]] = drift * log[DISPLACEMENT] + np.random.default_rng(seed).normal(0, 0.002, 120)
    reduction = reduced(tmp_path, log)
    assert "psi_max_deg" not in reduction.values
    assert "sign_unclear" in codes(reduction)


def test_a_stated_sign_that_contradicts_the_curve_is_used_and_flagged(tmp_path):
    reduction = reduced(tmp_path, box() | {RISE: -box()[RISE]})
    assert "sign_contradicted" in codes(reduction)
    assert reduction.curve.rise_mm.iloc[-1] < 0


LOG = box()
REFUSALS = {
    "newest row first": ({name: values[::-1] for name, values in LOG.items()}, "reverse_order"),
    "three readings": ({name: values[:3] for name, values in LOG.items()}, "aborted"),
    "inches called millimetres": (LOG | {DISPLACEMENT: LOG[DISPLACEMENT] / 25.4, RISE: LOG[RISE] / 25.4}, "aborted"),
    "jammed": ({DISPLACEMENT: np.minimum(TRAVEL, 2), FORCE: 40 * TRAVEL}, "jammed"),
    "kN called N": (LOG | {FORCE: LOG[FORCE] / 1000}, "implausible"),
    "N called kN": (renamed(LOG, DISPLACEMENT, "Shear force (kN)", RISE), "implausible"),
    "force against stress": (LOG | {"Shear stress (kPa)": LOG[FORCE] / 3600}, "unit_slip"),
    "divisions called millimetres": (LOG | {DISPLACEMENT: 100 * LOG[DISPLACEMENT]}, "unit_slip"),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_shear_box_refusals(tmp_path, case):
    log, code = REFUSALS[case]
    assert refused(tmp_path, log).code == code


def test_triaxial_refusals(tmp_path):
    log = undrained()
    strain, deviator, pore = log
    assert "a fraction" in refused(tmp_path, log | {strain: log[strain] / 100}, CYLINDER).message
    assert refused(tmp_path, renamed(log, "Axial strain (-)", deviator, pore), CYLINDER).code == "unit_slip"
    as_written = "read: {columns: {deviator_stress: {factor: 1}}}"
    assert refused(tmp_path, log | {deviator: -log[deviator]}, CYLINDER, as_written).code == "unclear_sign"
    as_total = "read: {columns: {pore_pressure: {from: 3}}}"
    assert "excess_pore_pressure" in refused(tmp_path, log | {pore: log[pore] - 300}, CYLINDER, as_total).message
    assert refused(tmp_path, log | {pore: log[pore] + 70}, CYLINDER).code == "negative_effective_stress"
    staged = log | {"Cell pressure (kPa)": np.repeat([400, 450], 125)}
    assert reduced(tmp_path, staged, CYLINDER).values["stages"] == 2
    assert refused(tmp_path, text(log), CYLINDER | {"test": "direct_shear"}).code == "wrong_test"


def test_unloading_at_the_end_is_left_out(tmp_path):
    log = {
        name: np.r_[values, np.linspace(values[-1], end, 15)]
        for (name, values), end in zip(LOG.items(), (11.7, 0, 0.2), strict=True)
    }
    assert reduced(tmp_path, log).values["phi_end_deg"] == pytest.approx(32, abs=0.3)
