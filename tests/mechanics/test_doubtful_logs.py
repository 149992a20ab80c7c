"""Logs that would give a believable but wrong angle."""

import numpy as np
import pytest
from pytest import approx

from logs import BOX, CYLINDER, DISPLACEMENT, FORCE, RISE, box, codes, reduced, text, undrained
from soilshear import InputError

LOG = box()
STRAIN, DEVIATOR, PORE = CU = undrained()
RADIAL_KPA = 400 - CU[PORE]
TRAVEL_MM = np.arange(11) / 2


@pytest.mark.parametrize(
    ("columns", "facts", "code"),
    [
        (LOG | {FORCE: LOG[FORCE] + 40}, BOX, "load_at_start"),
        (LOG | {FORCE: LOG[FORCE] + 10}, BOX, "load_at_start"),
        (LOG | {FORCE: LOG[FORCE] - 40}, BOX, "load_at_start"),
        (LOG | {"Shear stress (kPa)": LOG[FORCE] / 7.2}, BOX, "channels_disagree"),
        (LOG | {FORCE: LOG[FORCE] * np.random.default_rng(0).normal(1, 0.03, 120)}, BOX, "noisy"),
        (LOG | {FORCE: LOG[FORCE] / 6}, BOX, "low_friction_angle"),
        (CU | {PORE: np.full(250, 300)}, CYLINDER | {"test": "triaxial_cu"}, "no_pore_response"),
        ("Back pressure: 300\n" + text(CU | {PORE: CU[PORE] - 300}), {"cell_pressure_kpa": 400}, "header_value"),
    ],
)
def test_a_doubt_is_a_warning(tmp_path, columns, facts, code):
    assert code in {
        finding.code for finding in reduced(tmp_path, columns, facts).findings if finding.severity == "warning"
    }


@pytest.mark.parametrize(
    ("columns", "facts"),
    [
        (LOG | {"Shear stress (kPa)": LOG[FORCE] / 3.6}, BOX),
        (CU | {"p' (kPa)": RADIAL_KPA + CU[DEVIATOR] / 3, "Sigma 3' (kPa)": RADIAL_KPA}, CYLINDER),
    ],
)
def test_channels_that_agree_raise_no_doubt(tmp_path, columns, facts):
    assert {finding.severity for finding in reduced(tmp_path, columns, facts).findings} == {"note"}


@pytest.mark.parametrize(
    ("columns", "facts", "words"),
    [
        (CU | {"Sigma 3' (kPa)": 100 + CU[DEVIATOR]}, CYLINDER, "differ by"),
        (LOG, BOX | {"diameter_mm": 100}, "both a width and a diameter"),
        ("Normal stress (kPa),50,100,200\n" + text(LOG), {"width_mm": 60}, "normal_stress_kpa must be given"),
    ],
)
def test_a_contradiction_is_refused(tmp_path, columns, facts, words):
    with pytest.raises(InputError, match=words):
        reduced(tmp_path, columns, facts)


def test_a_brittle_peak_among_few_readings_is_kept_and_doubted(tmp_path):
    found = reduced(tmp_path, {DISPLACEMENT: TRAVEL_MM, "Shear stress (kPa)": [0, 84, 72, 65, 62, 61, *[60] * 5]})
    assert (found.values["tau_peak_kpa"], "lone_peak" in codes(found)) == (84, True)


def test_a_gauge_that_only_drifts_one_way_shows_no_sign(tmp_path):
    travel_mm = np.linspace(0, 10, 100)
    mobilised = 1 - np.exp(-travel_mm)
    columns = {DISPLACEMENT: travel_mm, FORCE: 220 * mobilised, "Vertical (mm)": np.cumsum(0.003 + 0.004 * mobilised)}
    assert "sign_unclear" in codes(reduced(tmp_path, columns))


def test_the_angle_at_failure_stands_beside_the_highest(tmp_path):
    values = reduced(tmp_path, undrained(100, 20), CYLINDER).values
    deviator_kpa, radial_kpa = values["q_peak_kpa"], values["radial_stress_failure_kpa"]
    assert np.sin(np.radians(values["phi_failure_deg"])) == approx(deviator_kpa / (deviator_kpa + 2 * radial_kpa))
    assert values["phi_peak_deg"] > values["phi_failure_deg"] + 3
    assert values["phi_peak_strain_pct"] > values["failure_strain_pct"]


def _blank(values, kept):
    return [value if keep else "" for value, keep in zip(values.tolist(), kept, strict=True)]


@pytest.mark.parametrize(
    ("columns", "series_yaml"),
    [
        (LOG | {RISE: _blank(LOG[RISE], np.arange(120) % 2 == 0)}, ""),
        (LOG | {"Normal stress (kPa)": [100] + [""] * 119}, ""),
        ({DISPLACEMENT: LOG[DISPLACEMENT], FORCE: LOG[FORCE], "Rise (0.01 mm)": 100 * LOG[RISE]}, ""),
        (text(LOG).replace("(", "（").replace(")", "）"), ""),
        ("Project: Cycle path\n" + text(LOG), ""),
        ("Horizontal,Shear,Vertical\nDisplacement,Force,Displacement\nmm,N,mm\n" + text(LOG).split("\n", 1)[1], ""),
        (
            LOG | {FORCE: LOG[FORCE] / 1.2, "Shear stress (kPa)": LOG[FORCE] / 3.6 / 1.2},
            "read: {columns: {shear_force: {factor: 1.2}}}",
        ),
        (
            LOG,
            "read: {columns: {shear_force: {factor: 2}}}\n"
            "files: {log: {read: {columns: {shear_force: {calibration: [[-9, -9], [999, 999]]}}}}}",
        ),
    ],
)
def test_as_people_write_it(tmp_path, columns, series_yaml):
    values = reduced(tmp_path, columns, BOX, series_yaml).values
    assert [values["phi_peak_deg"], values["psi_max_deg"]] == approx([40, 10], abs=0.4)


def test_two_channels_cannot_share_a_column(tmp_path):
    with pytest.raises(InputError, match="mapped as both"):
        reduced(tmp_path, LOG, BOX, "read: {columns: {shear_displacement: 1, vertical_displacement: 1}}")
