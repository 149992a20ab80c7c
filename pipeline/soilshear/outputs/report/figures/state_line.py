"""A material's triaxial tests against its critical state line."""

from dataclasses import dataclass

import numpy as np

from soilshear.mechanics import mohr_circle
from soilshear.methods.catalogue import method_of
from soilshear.model.channels import Floats
from soilshear.model.curve import Curve
from soilshear.model.fits import CriticalEstimate
from soilshear.model.results import SpecimenResult, StatePoint
from soilshear.outputs.report.figures.chart import BLUE, GREEN, INK, ORANGE, Chart, Panel, line, points

_LEAST_MEAN_KPA = 1
"""Where a liquefied test's path is cut off, on the logarithmic axis."""
_STRESS_LABEL = "Mean effective stress p′ (kPa)"


@dataclass(frozen=True)
class ShownTest:
    is_drained: bool
    sign: int
    void_ratio: float | None
    point: StatePoint

    @classmethod
    def of(cls, result: SpecimenResult) -> "ShownTest":
        shear = result.shear
        return cls(method_of(result.specimen).is_drained, shear.start.sign, result.state.void_ratio, shear.state_point)


def state_line_chart(fits: list[CriticalEstimate], tests: list[ShownTest], *curves: Curve) -> Chart:
    """Each test's path in e–ln p′, q–p′ and η–D, and each test's own estimate of the line."""
    voids = Panel(_STRESS_LABEL, "Void ratio e", "Paths in e–ln p′", log_x=True)
    stresses = Panel(_STRESS_LABEL, "Deviator stress |q| (kPa)", "Paths in q–p′", "xy")
    projected = Panel(_STRESS_LABEL, "e + D/χ", "Each test's estimate of the line", log_x=True)
    dilatancy = Panel("Dilatancy D = −dε_v/dε_q", "Stress ratio η = |q|/p′", "Stress ratio and dilatancy", "x")
    for test, curve in zip(tests, curves, strict=True):
        _add_paths(test, curve, voids, stresses, dilatancy)
    for test in tests:
        _add_point(test.point, voids, stresses)
    by_quantity = {fit.quantity: fit for fit in fits}
    _add_state_line(by_quantity["gamma"], by_quantity["M"], voids, projected)
    _add_stress_ratio(by_quantity["M"], stresses, dilatancy)
    panels = [panel for panel in (voids, stresses, projected, dilatancy) if any(not t.guide for t in panel.traces)]
    return Chart(panels, fits[0].key.origin, panel_height_inches=2.4)


def _add_paths(test: ShownTest, curve: Curve, voids: Panel, stresses: Panel, dilatancy: Panel) -> None:
    style, label = (line(BLUE, width=0.6), "drained") if test.is_drained else (line(GREEN, "--", 0.8), "undrained")
    mean_kpa = np.maximum(mohr_circle.mean_stress_kpa(test.sign * curve.shear_kpa, curve.normal_kpa), _LEAST_MEAN_KPA)
    stresses.add_curve(mean_kpa, curve.shear_kpa, style, label)
    if (void_ratio := _void_ratios(test, curve)) is not None:
        # Thinned by p′, which is all that changes in an undrained test.
        kept = np.unique(
            np.r_[np.linspace(0, len(mean_kpa) - 1, 160).astype(int), mean_kpa.argmin(), mean_kpa.argmax()]
        )
        voids.add(mean_kpa[kept], void_ratio[kept], style)
        voids.add(mean_kpa[0], void_ratio[0], points(style["color"], size=3, hollow=True), f"{label}, start")
    if curve.rate_travel is not None and curve.dilation_rate is not None:
        rate, ratio = curve.dilation_rate, np.interp(curve.rate_travel, curve.travel, curve.shear_kpa / mean_kpa)
        dilatancy.add_curve(rate / (1 + test.sign * rate / 3), ratio, style | {"alpha": 0.4})


def _void_ratios(test: ShownTest, curve: Curve) -> Floats | None:
    if test.void_ratio is None:
        return None
    if not test.is_drained:
        return np.full(len(curve.travel), test.void_ratio)
    if curve.dilation is None or curve.dilation_rate is None:
        return None
    return (1 + test.void_ratio) * (1 + curve.dilation / 100) - 1


def _mark(*, is_steady: bool) -> tuple[dict[str, object], str]:
    return (points(INK, "s", 4), "steady end") if is_steady else (points(INK, "^", 4.5), "greatest dilation")


def _add_point(point: StatePoint, voids: Panel, stresses: Panel) -> None:
    if point.state_p_kpa is None or point.state_stress_ratio is None:
        return
    mark = _mark(is_steady=point.state_point == "steady_state")
    if point.state_void_ratio is not None:
        voids.add(point.state_p_kpa, point.state_void_ratio, *mark)
    if point.state_point == "steady_state":
        stresses.add(point.state_p_kpa, point.state_stress_ratio * point.state_p_kpa, *mark)


def _doubt(fit: CriticalEstimate) -> str:
    return "" if fit.status == "ok" else " (unreliable)"


def _add_state_line(fit: CriticalEstimate, ratio: CriticalEstimate, voids: Panel, projected: Panel) -> None:
    if not (fit.estimate and fit.slope):
        return
    steady = {point.specimen for point in ratio.points if point.x == 0}
    for point in fit.points:
        projected.add(np.exp(point.x or 0), point.y, *_mark(is_steady=point.specimen in steady))
    log_stress = [point.x or 0 for point in fit.points]
    ends = np.array([min(log_stress), max(log_stress)])
    label = f"Γ = {fit.estimate.value:.3f}, λ = {-fit.slope.value:z.3f}{_doubt(fit)}"
    for panel in (voids, projected):
        panel.add(np.exp(ends), fit.estimate.value + fit.slope.value * ends, line(ORANGE, width=1.6), label)


def _add_stress_ratio(fit: CriticalEstimate, stresses: Panel, dilatancy: Panel) -> None:
    if dilatancy.traces:
        for point in fit.points:
            dilatancy.add(point.x, point.y, *_mark(is_steady=point.x == 0))
    if not fit.estimate:
        return
    style, label = line(ORANGE, "-.", 1.6), f"M = {fit.estimate.value:.2f}"
    label += (f", N = {1 - fit.slope.value:z.2f}" if fit.slope else "") + _doubt(fit)
    ends_kpa = np.array([0, max((float(trace.x.max()) for trace in stresses.traces), default=0)])
    stresses.add(ends_kpa, fit.estimate.value * ends_kpa, style, label, guide=True)
    if fit.slope:
        ends = np.array([0, max(point.x or 0 for point in fit.points)])
        dilatancy.add(ends, fit.estimate.value + fit.slope.value * ends, style, label)
