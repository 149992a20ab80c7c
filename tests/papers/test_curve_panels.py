"""What a fit's figure holds, against closed forms."""

import numpy as np
from pytest import approx
from scipy import stats

from papers.verdict_trials import refit_of
from soilshear.papers.coefficient import Coefficient
from soilshear.papers.curve_panels import curve_panels
from soilshear.papers.quantities import CONFINING_STRESS, PHI_CV, PHI_PEAK, PSI_MAX, VOID_RATIO
from soilshear.papers.relation import Quantity, Relation, coefficients


def _relation(function, inputs, declared, output=PHI_PEAK):
    return Relation("own", "1", "", "", function, output, inputs, declared, linear=True)


def _plane(void_ratio, stress_kpa, a, b, c):
    return a - b * void_ratio - c * np.log10(stress_kpa / 100)


PLANE = _relation(_plane, (VOID_RATIO, CONFINING_STRESS), coefficients(a=60, b=30, c=None))


def test_a_line_has_the_textbook_band():
    psi = np.linspace(2, 18, 9)
    gain = 1.5 + 0.4 * psi + np.random.default_rng(0).normal(0, 0.3, 9)
    (panel,) = curve_panels(refit_of("yousefpour:10", [psi], gain))
    line = np.polyfit(psi, gain, 1)
    scatter = np.sqrt(np.sum((gain - np.polyval(line, psi)) ** 2) / 7)
    half = stats.t.ppf(0.975, 7) * scatter * np.sqrt(1 / 9 + (panel.x - 10) ** 2 / np.sum((psi - 10) ** 2))
    assert panel.published == approx(0.3 * panel.x + 2)
    assert panel.low == approx(np.polyval(line, panel.x) - half)
    assert panel.high == approx(np.polyval(line, panel.x) + half)
    assert (panel.measured, panel.moved) == (approx(gain), None)


def test_soils_share_a_plot_as_the_angle_above_their_own_phi_cv():
    psi, phi_cv = np.linspace(2, 18, 6), np.array([30, 36, 31, 35, 32, 34])
    (panel,) = curve_panels(refit_of("bolton1986:1", [psi, phi_cv], phi_cv + 0.5 * psi))
    assert panel.y_label == "φ_max − φ_cv (°)"
    assert panel.measured == approx(0.5 * psi)
    assert (panel.published, panel.refit) == (approx(0.8 * panel.x), approx(0.5 * panel.x))


def test_a_phi_cv_with_a_coefficient_is_not_taken_off():
    relation = _relation(lambda psi, phi_cv, a, b: a * phi_cv + b * psi, (PSI_MAX, PHI_CV), coefficients(a=1, b=0.8))
    psi, phi_cv = np.linspace(2, 18, 6), np.array([26, 38, 29, 35, 32, 41])
    assert {panel.y_label for panel in curve_panels(refit_of(relation, [psi, phi_cv], phi_cv + psi))} == {"φ_max (°)"}


def test_a_few_stresses_have_a_panel_each():
    void_ratio, stress_kpa = np.tile([0.6, 0.7, 0.8], 3), np.repeat([50, 100, 200], 3) * np.tile([0.99, 1, 1.01], 3)
    panels = curve_panels(refit_of(PLANE, [void_ratio, stress_kpa], _plane(void_ratio, stress_kpa, 58, 25, 4)))
    assert [panel.held for panel in panels] == ["σ′_3 50 kPa", "σ′_3 100 kPa", "σ′_3 200 kPa"]
    for panel, level_kpa in zip(panels, (50, 100, 200), strict=True):
        assert panel.refit == approx(_plane(panel.x, level_kpa, 58, 25, 4))
        assert (len(panel.measured), panel.moved, panel.published) == (3, None, None)


def test_scattered_inputs_have_a_panel_each_and_a_moved_point_keeps_its_residual():
    random = np.random.default_rng(0)
    void_ratio, stress_kpa = random.uniform(0.6, 0.9, 15), np.geomspace(10, 2000, 15)
    measured = _plane(void_ratio, stress_kpa, 58, 25, 4) + random.normal(0, 0.5, 15)
    refit = refit_of(PLANE, [void_ratio, stress_kpa], measured)
    values = refit.fitted.solution.values
    residuals = measured - _plane(void_ratio, stress_kpa, *values)
    first, second = curve_panels(refit)
    assert (first.x_label, second.x_label) == ("void ratio e", "confining stress σ′_3 (kPa)")
    assert (first.logarithmic, second.logarithmic) == (False, True)
    assert first.moved - _plane(void_ratio, np.median(stress_kpa), *values) == approx(residuals)
    assert second.moved - _plane(np.median(void_ratio), stress_kpa, *values) == approx(residuals)


def test_a_published_range_is_drawn_between_its_ends():
    relation = _relation(lambda psi, b: 30 + b * psi, (PSI_MAX,), (Coefficient("b", 0.5, (0.4, 0.6)),))
    (panel,) = curve_panels(refit_of(relation, [[4, 8, 12]], [32, 35, 36]))
    assert (panel.published_low, panel.published_high) == (approx(30 + 0.4 * panel.x), approx(30 + 0.6 * panel.x))


def test_a_column_that_no_paper_describes_is_labelled_by_its_symbol_or_in_words():
    water, stiffness = (
        Quantity("water_content_pct", "water_content", "%", 0, 100),
        Quantity("e50_kpa", "e50", "kPa", 0, 1e7),
    )
    relation = _relation(lambda water_pct, a: a * water_pct, (water,), coefficients(a=None), stiffness)
    (panel,) = curve_panels(refit_of(relation, [[4, 8, 12]], [4000, 8100, 11900]))
    assert (panel.x_label, panel.y_label) == ("water content (%)", "E_50 (kPa)")
