"""`predict` takes what an engineer has, and warns of what is likely to be a mistake."""

import numpy as np
import pytest
from pytest import approx

from soilshear import predict

SAND = {"relative_density_pct": 70, "phi_cv_deg": 33}
MIXTURE = {"relative_density_pct": 70, "normal_stress_kpa": 200, "phi_cv_sand_deg": 33, "e_min_sand": 0.58}


@pytest.mark.parametrize("stress_kpa", [20, 100, 2000])
def test_bolton_from_the_cell_pressure(stress_kpa):
    phi_deg = predict("bolton1986:2-3:triaxial", SAND | {"confining_stress_kpa": stress_kpa}).value
    sine = np.sin(np.radians(phi_deg))
    mean_kpa = stress_kpa + 2 * stress_kpa * sine / (1 - sine) / 3
    assert phi_deg == approx(33 + 3 * (0.7 * (10 - np.log(mean_kpa)) - 1))


def test_bolton_from_the_void_ratio_and_the_normal_stress():
    inputs = {"void_ratio": 0.62, "e_min": 0.5, "e_max": 0.9, "normal_stress_kpa": 100, "phi_cv_deg": 33}
    assert predict("bolton1986:2-3:plane_strain", inputs).value == approx(33 + 5 * (0.7 * (10 - np.log(100)) - 1))


def test_yousefpour_gives_the_peak_angle_from_phi_cv():
    found = predict("yousefpour:10", {"psi_max_deg": 10, "phi_cv_deg": 30})
    assert (found.quantity, found.value) == ("phi_peak_deg", approx(35))


def test_wus_limits_follow_from_the_fines_content():
    limits = {
        name: predict(f"wu1985:{equation}", {"fines_pct": 12}).value
        for name, equation in (("e_critical", "4.22"), ("e_min", "4.9"))
    }
    inputs = {"fines_pct": 12, "void_ratio": 0.375}
    assert predict("wu1985:4.33", inputs).value == approx(predict("wu1985:4.33", inputs | limits).value)


@pytest.mark.parametrize(
    ("relation", "inputs", "name", "sound", "doubtful", "warning"),
    [
        ("bolton1986:2-3:triaxial", SAND | {"p_failure_kpa": 500}, "relative_density_pct", 70, 15, "below φ_cv"),
        ("hamidi2009:7-11", MIXTURE | {"e_min_mixture": 0.5}, "relative_density_pct", 70, 20, "below φ_cv"),
        ("wu1985:4.33", {"fines_pct": 12}, "void_ratio", 0.4, 0.55, "below φ_cv"),
        ("yousefpour:10", {}, "psi_max_deg", 9, -9, "below φ_cv"),
        ("hamidi2009:7-11", MIXTURE, "e_min_mixture", 0.5, 0.2, "is implausible"),
        ("hamidi2009:7-11", MIXTURE, "e_min_mixture", 0.5, 0.66, "may be swapped"),
        ("hamidi2009:7-11", MIXTURE | {"e_min_mixture": 0.45}, "gravel_pct", 40, 10, "is implausible"),
        ("wu1985:4.24", {}, "fines_pct", 12, 0.12, "give fines_pct=12"),
        ("bolton1986:2", {"p_failure_kpa": 200}, "relative_density_pct", 70, 0.7, "give relative_density_pct=70"),
        (
            "bensoula2015:4.2",
            {"void_ratio": 0.55, "fines_pct": 25},
            "threshold_fines_pct",
            30,
            20,
            "above the threshold",
        ),
    ],
)
def test_only_the_doubtful_value_gets_a_warning(relation, inputs, name, sound, doubtful, warning):
    assert predict(relation, inputs | {name: sound}).warnings == ()
    assert warning in " ".join(predict(relation, inputs | {name: doubtful}).warnings)
