"""The power law and Duncan's angles: worked examples, and how often scatter is taken for curvature."""

from collections import Counter

import numpy as np
import pytest
from pytest import approx

from soilshear.mechanics.curved_envelope import ATMOSPHERE_KPA, power_law_kpa, power_law_slope
from soilshear.strength.duncan_chang import fit_angles
from soilshear.strength.power_law import curvature, fit_power_law

KPA_PER_PSF = ATMOSPHERE_KPA / 2116
FIVE_KPA = np.array([25.0, 50, 100, 200, 400])


def _a_and_b(normal_kpa, shear_kpa, triaxial=False):
    log_a, b = fit_power_law(np.array(normal_kpa), np.array(shear_kpa), triaxial=triaxial).coefficients
    return np.exp(log_a), b


def _boxes(lab, normal_kpa, shear_kpa):
    rows = "".join(
        f"t{number},direct_shear,{normal},{shear}\n"
        for number, (normal, shear) in enumerate(zip(normal_kpa, shear_kpa, strict=True))
    )
    lab.write("soil/results.csv", "specimen,test,normal_stress_kpa,tau_peak_kpa\n" + rows)
    return lab.run().table("models").set_index("parameter")


def test_the_chord_of_ufc_3_220_20_figure_p_4():
    low_psf, high_psf = power_law_kpa(np.array([2000, 4000]) * KPA_PER_PSF, 0.5, 0.8) / KPA_PER_PSF
    slope = (high_psf - low_psf) / 2000
    assert (low_psf, high_psf, low_psf - 2000 * slope) == approx((1011, 1761, 261), abs=1)
    assert np.degrees(np.arctan(slope)) == approx(20.6, abs=0.1)


def test_a_curved_shear_box_envelope(lab):
    models = _boxes(lab, [50, 100, 200, 400], [28.79, 50.13, 87.28, 151.97])
    a, b = models.value[["a", "b"]]
    assert (a, b, a * ATMOSPHERE_KPA ** (1 - b)) == approx((0.5, 0.8, 1.259), abs=0.001)
    assert (lab.envelope().c_kpa, lab.envelope().phi_deg, power_law_kpa(10, a, b)) == approx((14.2, 19.2, 7.9), abs=0.1)
    assert (list(models.index), models.curvature["b"]) == (["a", "b"], "established")
    assert "c of 14.2 kPa is not a strength" in lab.findings("curved_envelope", "note").message.item()


def test_the_curve_touches_the_circles_and_does_not_pass_through_their_tops():
    radial_kpa, radius_kpa = np.array([31.56, 66.09, 138.02, 287.35]), np.array([63.40, 108.03, 184.90, 317.67]) / 2
    assert _a_and_b(radial_kpa + radius_kpa, radius_kpa, triaxial=True) == approx((0.5, 0.8), abs=0.0002)
    assert _a_and_b(radial_kpa + radius_kpa, radius_kpa) == approx((0.462, 0.825), abs=0.001)


@pytest.mark.parametrize(("a", "b"), [(1.3, 0.75), (0.3, 1), (0.9, 0.55)])
def test_circles_drawn_under_a_power_law_give_it_back(a, b):
    shear_kpa, slope = power_law_kpa(4 * FIVE_KPA, a, b), power_law_slope(4 * FIVE_KPA, a, b)
    centre_kpa, radius_kpa = 4 * FIVE_KPA + shear_kpa * slope, shear_kpa * np.hypot(1, slope)
    assert _a_and_b(centre_kpa, radius_kpa, triaxial=True) == approx((a, b), abs=1e-6)


def test_an_unconfined_circle_fits_no_power_law():
    assert fit_power_law(np.array([50.0, 200, 400]), np.array([50.0, 120, 210]), triaxial=True) is None


def test_duncans_angles_of_five_dense_tests():
    radial_kpa, deviator_kpa = [51.0, 100.9, 201.3, 301.4, 399.4], [211.8, 410.5, 843.2, 1222.5, 1464.7]
    phi0_deg, delta_deg = fit_angles(np.array(radial_kpa), np.array(deviator_kpa))
    assert (phi0_deg.value, delta_deg.value, delta_deg.high - delta_deg.value) == approx((42.24, 1.57, 3.60), abs=0.02)


def test_a_real_cohesion_is_not_called_curvature(lab):
    models = _boxes(lab, FIVE_KPA, 20 + 0.5 * FIVE_KPA)
    assert (models.high["b"] < 1, models.curvature["b"]) == (True, "or_cohesion")
    assert lab.findings("curved_envelope").empty
    assert "cannot tell a curved envelope from a real cohesion" in lab.findings("curved_or_cohesive").message.item()


def test_three_points_cannot_establish_curvature(lab):
    assert _boxes(lab, FIVE_KPA[:3], power_law_kpa(FIVE_KPA[:3], 0.9, 0.8)).curvature["b"] == "or_cohesion"


def test_one_stress_level_gives_no_curve(lab):
    models = _boxes(lab, [100, 100, 101], [70, 72, 71])
    assert models.value.isna().all() and set(models.status) == {"insufficient_data"}


def verdicts(normal_kpa, shear_kpa, scatter_kpa, triaxial, trials):
    """The share of each verdict. In a triaxial test the stresses are σ3′ and t, and an error in t moves s′ too."""
    generator, found = np.random.default_rng(0), Counter()
    for _ in range(trials):
        measured_kpa = shear_kpa + generator.normal(0, scatter_kpa, len(normal_kpa))
        points = normal_kpa + triaxial * measured_kpa, measured_kpa
        found[curvature(*points, fit_power_law(*points, triaxial=triaxial))] += 1
    return Counter({verdict: count / trials for verdict, count in found.items()})


@pytest.mark.parametrize("triaxial", [False, True])
@pytest.mark.parametrize("is_relative", [False, True])
@pytest.mark.parametrize("c_kpa", [0, 25])
def test_a_straight_envelope_is_seldom_called_curved(c_kpa, is_relative, triaxial):
    shear_kpa = c_kpa + 0.7 * FIVE_KPA
    shares = verdicts(FIVE_KPA, shear_kpa, 0.03 * shear_kpa if is_relative else 2, triaxial, 300)
    # The rate is at most about 3 %; the limit allows four standard errors.
    assert shares["established"] < 0.07


def test_a_curved_envelope_is_found_with_enough_tests():
    normal_kpa = np.repeat(FIVE_KPA, 2)
    shear_kpa = power_law_kpa(normal_kpa, 0.9, 0.8)
    assert verdicts(normal_kpa, shear_kpa, 0.02 * shear_kpa, False, 200)["established"] > 0.8


def test_circles_with_no_common_envelope_stop_nothing():
    generator, fitted = np.random.default_rng(0), 0
    with np.errstate(all="raise", under="ignore"):
        for _ in range(300):
            radial_kpa, radius_kpa = 10 ** generator.uniform(-1, 4, (2, 3))
            if fit := fit_power_law(radial_kpa + radius_kpa, radius_kpa, triaxial=True):
                fitted += 1
                assert np.isfinite(fit.coefficients).all()
    assert 0 < fitted < 300
