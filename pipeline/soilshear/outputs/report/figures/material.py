"""The constructions behind a material's critical state. Each takes the estimates that it shows."""

import numpy as np

from soilshear.model.channels import Floats
from soilshear.model.fits import CriticalEstimate
from soilshear.outputs.report.figures.chart import (
    BLUE,
    INK,
    ORANGE,
    Chart,
    Panel,
    Style,
    line,
    nth_line,
    nth_points,
    points,
)
from soilshear.outputs.report.text import critical_name, level_name

_MOST_LEVELS = 10
_INTERCEPT = points(INK, "*", 10) | {"clip_on": False}


def _coordinates(fit: CriticalEstimate) -> tuple[Floats, Floats]:
    return np.array([point.x for point in fit.points], dtype=float), np.array([point.y for point in fit.points])


def _add_regression(panel: Panel, fit: CriticalEstimate, style: Style, label: str = "") -> None:
    """The line, carried to x = 0."""
    if fit.estimate and fit.slope and fit.points:
        x, _ = _coordinates(fit)
        ends = np.array([min(x.min(), 0), max(x.max(), 0)])
        panel.add(ends, fit.estimate.value + fit.slope.value * ends, style, label)


def friction_chart(fits: list[CriticalEstimate]) -> Chart:
    """φ_peak on ψ_max, and the methods for φ_cv side by side."""
    overall = [fit for fit in fits if fit.stress_level_kpa is None]
    levels = [fit for fit in fits if fit.stress_level_kpa is not None]
    if len(levels) > _MOST_LEVELS:
        levels = []
    panels = [_regression_panel(fit, levels) for fit in overall if fit.method == "phi_psi"]
    panels.append(_comparison_panel([*overall, *levels]))
    return Chart([panel for panel in panels if panel.traces], fits[0].key.origin, panel_height_inches=2.3)


def _regression_panel(fit: CriticalEstimate, levels: list[CriticalEstimate]) -> Panel:
    panel = Panel("Largest dilation angle ψ_max (°)", "Peak friction angle φ_peak (°)", zero="x")
    if not levels:
        panel.add(*_coordinates(fit), points(BLUE), "specimens")
    for number, level in enumerate(levels):
        panel.add(*_coordinates(level), nth_points(number), level_name(level))
    if fit.estimate and fit.slope:
        doubt = "" if fit.status == "ok" else " (unreliable)"
        _add_regression(panel, fit, line(INK), f"φ = {fit.estimate.value:z.1f}° + {fit.slope.value:z.2f} ψ{doubt}")
        panel.add(0, fit.estimate.value, _INTERCEPT)
    return panel


def _comparison_panel(fits: list[CriticalEstimate]) -> Panel:
    compared = [(fit, fit.estimate) for fit in fits if fit.estimate]
    panel = Panel("φ_cv (°) with its 95 % interval", rows=[critical_name(fit, short=True) for fit, _ in compared])
    for row, (fit, estimate) in enumerate(compared):
        if fit.status == "ok" and fit.adopted:
            panel.add_estimate(row, estimate, points(INK, "P"), "adopted")
        elif fit.status == "ok":
            panel.add_estimate(row, estimate, points(BLUE))
        else:
            panel.add_estimate(row, estimate, points(ORANGE, "s", hollow=True), "unreliable")
    return panel


def void_ratio_chart(fits: list[CriticalEstimate]) -> Chart:
    panels = {
        "zero_dilation": Panel("ψ_max (°)", "Void ratio before shear", "To zero dilation", "x"),
        "zero_strength_difference": Panel("φ_peak − φ_cv (°)", "Void ratio before shear", "To zero difference", "x"),
    }
    levels_kpa = sorted({fit.stress_level_kpa or 0 for fit in fits})
    for fit in fits:
        panel, number = panels[fit.method], levels_kpa.index(fit.stress_level_kpa or 0)
        panel.add(*_coordinates(fit), nth_points(number), level_name(fit) if len(levels_kpa) <= _MOST_LEVELS else "")
        _add_regression(panel, fit, nth_line(number) | {"linewidth": 0.9})
    for method, panel in panels.items():
        values = [fit.estimate.value for fit in fits if fit.method == method and fit.estimate]
        panel.add([0] * len(values), values, _INTERCEPT | {"markersize": 7}, "critical void ratio")
    return Chart([panel for panel in panels.values() if panel.traces], fits[0].key.origin)


def steady_state_chart(fits: list[CriticalEstimate]) -> Chart:
    panels = [_stress_ratio_panel(fit) for fit in fits if fit.quantity == "M"]
    panels += [_state_line_panel(fit) for fit in fits if fit.quantity == "gamma"]
    return Chart([panel for panel in panels if panel.traces], fits[0].key.origin)


def _stress_ratio_panel(fit: CriticalEstimate) -> Panel:
    """q = M p′."""
    panel = Panel("Mean effective stress p′ (kPa)", "Deviator stress |q| (kPa)", zero="xy")
    mean_kpa, deviator_kpa = _coordinates(fit)
    panel.add(mean_kpa, deviator_kpa, points(BLUE), "at a steady state")
    if fit.estimate:
        ends_kpa = np.array([0, mean_kpa.max()])
        panel.add(ends_kpa, fit.estimate.value * ends_kpa, line(INK), f"M = {fit.estimate.value:.2f}")
    return panel


def _state_line_panel(fit: CriticalEstimate) -> Panel:
    """e = Γ − λ ln p′."""
    panel = Panel("Mean effective stress p′ (kPa)", "Void ratio", log_x=True)
    log_stress, void_ratio = _coordinates(fit)
    panel.add(np.exp(log_stress), void_ratio, points(BLUE))
    if fit.estimate and fit.slope:
        ends = np.array([log_stress.min(), log_stress.max()])
        label = f"Γ = {fit.estimate.value:.3f}, λ = {-fit.slope.value:z.3f}"
        panel.add(np.exp(ends), fit.estimate.value + fit.slope.value * ends, line(ORANGE, "--"), label)
    return panel
