"""The curves of one specimen, and of a set's specimens together."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from soilshear.methods.catalogue import METHODS
from soilshear.model.channels import Floats
from soilshear.model.curve import Curve, cumulative_travel
from soilshear.model.results import ShearResult, SpecimenResult
from soilshear.outputs.report.figures.chart import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    Chart,
    Panel,
    Style,
    line,
    nth_line,
    points,
)
from soilshear.outputs.report.text import CURVE_LABELS, CurveLabels, short_name

_RAW, _SMOOTHED = line(GREY, width=2.2), line(BLUE, width=1)
_FAILURE = points(ORANGE, "o", 7), "failure"
_LARGEST_DILATION = points(INK, "^", 7), "largest ψ"
_SPIKE = points(INK, "x"), "spike removed"
_OFFSET = points(INK, "s", 6, hollow=True), "offset corrected"
_SOFTENING = (
    (points(INK, "^", 6, hollow=True), "first peak"),
    (points(INK, "v", 6), "minimum"),
    (points(INK, "D", 7, hollow=True), "phase transformation"),
)
_FEW_READINGS = 60
_MOST_NAMED = 12


@dataclass(frozen=True)
class CurveDetails:
    """All that a chart shows of a specimen beside its curve, so that no other change redraws it.

    A curve holds extension with its signs turned, and `sign` turns them back.
    `failure_at` and `psi_max_at` are places on the curve's `travel`, and `before` is that of the earlier stages.
    """

    test: str
    origin: str
    sign: int
    before: float
    failure_at: float | None
    psi_max_at: float | None
    is_volume_sign_unclear: bool
    softening_at: tuple[float | None, ...] = (None, None, None)
    """The first peak, the minimum and phase transformation."""

    @classmethod
    def of(cls, result: SpecimenResult, shear: ShearResult) -> Self:
        return cls(
            test=result.set_key.test,
            origin=result.specimen.origin,
            sign=shear.start.sign,
            before=shear.start.travel_before or 0,
            failure_at=None if shear.start.stage_kind == "traverse" else shear.failure.at.size,
            psi_max_at=shear.dilation.at.size,
            is_volume_sign_unclear=shear.processing.volume_sign == "unclear",
            softening_at=shear.softening.places_pct,
        )

    @property
    def labels(self) -> CurveLabels:
        return CURVE_LABELS[METHODS[self.test].apparatus.name]

    def cumulative(self, travel: Floats) -> Floats:
        is_strain = METHODS[self.test].apparatus.name == "triaxial"
        return cumulative_travel(travel, self.before, self.sign, is_strain=is_strain)


@dataclass(frozen=True)
class OverlaidCurve:
    """One of a specimen's stages, among the other specimens of its set. `stress_kpa` is that of its first."""

    details: CurveDetails
    name: str
    stress_kpa: float
    is_usable: bool
    is_multi_stage: bool

    @classmethod
    def of(cls, result: SpecimenResult, shear: ShearResult) -> Self:
        stress_kpa, is_usable = result.shear.start.start_stress_kpa or 0, result.stage_status(shear) != "excluded"
        details = CurveDetails.of(result, shear)
        return cls(details, short_name(result.specimen), stress_kpa, is_usable, result.is_multi_stage)


def specimen_chart(details: CurveDetails, curve: Curve) -> Chart:
    panels = (
        _stress_panel(details, curve),
        _volume_panel(details, curve) or _if_changing(_pore_pressure_panel(details, curve)),
        _rate_panel(details, curve),
        _if_changing(_normal_stress_panel(details, curve)) or _stress_path_panel(details, curve),
    )
    return Chart([panel for panel in panels if panel], details.origin, panel_height_inches=1.6)


def _if_changing(panel: Panel | None) -> Panel | None:
    """A stress that never changes was typed in, and says nothing about the test."""
    return panel if panel and any(np.ptp(trace.y) != 0 for trace in panel.traces) else None


def _stress_axes(details: CurveDetails) -> Panel:
    return Panel(details.labels.travel, details.labels.stress, zero="xy")


def _volume_axes(details: CurveDetails) -> Panel:
    labels = details.labels
    return Panel(labels.travel, labels.unsigned_volume if details.is_volume_sign_unclear else labels.volume, zero="x")


def _pore_pressure_axes(details: CurveDetails) -> Panel:
    return Panel(details.labels.travel, "Excess pore pressure Δu (kPa)", zero="x")


def _raw_style(curve: Curve) -> Style:
    return points(GREY, size=3.5) if len(curve.travel) <= _FEW_READINGS else _RAW


def _mark(panel: Panel, marker: tuple[Style, str], at: float | None, travel: Floats, x: Floats, y: Floats) -> None:
    """Mark the point of the line (x, y) at which `travel` reaches `at`."""
    if at is not None:
        panel.add(np.interp(at, travel, x), np.interp(at, travel, y), *marker)


def _mark_softening(panel: Panel, details: CurveDetails, travel: Floats, x: Floats, y: Floats) -> None:
    for marker, at in zip(_SOFTENING, details.softening_at, strict=True):
        _mark(panel, marker, at, travel, x, y)


def _stress_panel(details: CurveDetails, curve: Curve) -> Panel:
    panel, sign = _stress_axes(details), details.sign
    travel, raw_kpa, shear_kpa = sign * curve.travel, sign * curve.shear_raw_kpa, sign * curve.shear_kpa
    panel.add_curve(travel, raw_kpa, _raw_style(curve), "raw")
    panel.add_curve(travel, shear_kpa, _SMOOTHED, "smoothed")
    add_loops(panel, details, curve)
    panel.add(travel[curve.shear_spikes], raw_kpa[curve.shear_spikes], *_SPIKE)
    _mark(panel, _FAILURE, details.failure_at, curve.travel, travel, shear_kpa)
    _mark_softening(panel, details, curve.travel, travel, shear_kpa)
    return panel


def add_loops(panel: Panel, details: CurveDetails, curve: Curve) -> None:
    if curve.loop_travel is None or curve.loop_shear_kpa is None:
        return
    readings = np.c_[details.cumulative(curve.loop_travel), details.sign * curve.loop_shear_kpa]
    for loop in np.split(readings, np.flatnonzero(np.isnan(curve.loop_travel))):
        travel, shear_kpa = loop[np.isfinite(loop).all(axis=1)].T
        panel.add_curve(travel, shear_kpa, line(GREEN, width=0.8), "unload–reload loop")


def _volume_panel(details: CurveDetails, curve: Curve) -> Panel | None:
    if curve.dilation is None or curve.dilation_raw is None:
        return None
    panel, travel = _volume_axes(details), details.sign * curve.travel
    panel.add_curve(travel, curve.dilation_raw, _raw_style(curve))
    panel.add_curve(travel, curve.dilation, _SMOOTHED)
    for flags, marker in ((curve.dilation_spikes, _SPIKE), (curve.dilation_offsets, _OFFSET)):
        if flags is not None:
            panel.add(travel[flags], curve.dilation_raw[flags], *marker)
    _mark(panel, _LARGEST_DILATION, details.psi_max_at, curve.travel, travel, curve.dilation)
    return panel


def _pore_pressure_panel(details: CurveDetails, curve: Curve) -> Panel | None:
    if curve.excess_pore_kpa is None:
        return None
    panel, travel = _pore_pressure_axes(details), details.sign * curve.travel
    panel.add_curve(travel, curve.excess_pore_kpa, _SMOOTHED)
    _mark(panel, _FAILURE, details.failure_at, curve.travel, travel, curve.excess_pore_kpa)
    return panel


def _rate_panel(details: CurveDetails, curve: Curve) -> Panel | None:
    if curve.dilation_rate is None or curve.rate_travel is None:
        return None
    panel, travel = Panel(details.labels.travel, details.labels.rate, zero="xy"), details.sign * curve.rate_travel
    panel.add_curve(travel, curve.dilation_rate, _SMOOTHED)
    panel.add(details.sign * curve.travel[[0, -1]], [0, 0], line(GREY, width=0.8))
    _mark(panel, _FAILURE, details.failure_at, curve.rate_travel, travel, curve.dilation_rate)
    _mark(panel, _LARGEST_DILATION, details.psi_max_at, curve.rate_travel, travel, curve.dilation_rate)
    return panel


def _normal_stress_panel(details: CurveDetails, curve: Curve) -> Panel | None:
    if METHODS[details.test].apparatus.name != "shear_box":
        return None
    panel = Panel(details.labels.travel, "Normal stress σ (kPa)", zero="xy")
    panel.add_curve(curve.travel, curve.normal_kpa, _SMOOTHED)
    return panel


def _stress_path_panel(details: CurveDetails, curve: Curve) -> Panel | None:
    if not METHODS[details.test].is_effective or METHODS[details.test].apparatus.name == "shear_box":
        return None
    panel = Panel("Mean effective stress p′ (kPa)", details.labels.stress, zero="xy")
    deviator_kpa = details.sign * curve.shear_kpa
    mean_kpa = curve.normal_kpa + deviator_kpa / 3
    panel.add_curve(mean_kpa, deviator_kpa, _SMOOTHED)
    _mark(panel, _FAILURE, details.failure_at, curve.travel, mean_kpa, deviator_kpa)
    _mark_softening(panel, details, curve.travel, mean_kpa, deviator_kpa)
    return panel


def overlay_chart(specimens: list[OverlaidCurve], *curves: Curve) -> Chart:
    """Stress, and beside it the volume change or else the pore pressure."""
    first = specimens[0].details
    has_volume = any(curve.dilation is not None for curve in curves)
    stress, beside = _stress_axes(first), _volume_axes(first) if has_volume else _pore_pressure_axes(first)
    failure_travels, failure_stresses_kpa = [], []
    for specimen, curve, (style, label) in zip(specimens, curves, _overlay_styles(specimens), strict=True):
        details, sign = specimen.details, specimen.details.sign
        stress.add_curve(details.cumulative(curve.travel), sign * curve.shear_kpa, style, label)
        if details.failure_at is not None and specimen.is_usable:
            failure_travels.append(details.cumulative(np.array(details.failure_at)))
            failure_stresses_kpa.append(sign * np.interp(details.failure_at, curve.travel, curve.shear_kpa))
        values = curve.dilation if has_volume else curve.excess_pore_kpa
        # A reading of unknown sign would mislead beside those of known sign.
        if values is not None and details.is_volume_sign_unclear == first.is_volume_sign_unclear:
            beside.add_curve(details.cumulative(curve.travel), values, style)
    stress.add(failure_travels, failure_stresses_kpa, points(INK, size=4), "failure")
    panels = [stress, beside] if _if_changing(beside) else [stress]
    for panel in panels if any(specimen.details.before for specimen in specimens) else []:
        panel.x_label = f"Cumulative {panel.x_label[0].lower()}{panel.x_label[1:]}"
    return Chart(panels, first.origin, columns=len(panels))


def _levels_kpa(stresses_kpa: Sequence[float]) -> dict[float, float]:
    """Each stress's level, to two digits. Stresses within a tenth of a level's lowest share it."""
    levels: list[list[float]] = []
    for stress_kpa in sorted(stresses_kpa):
        if not levels or stress_kpa > 1.1 * levels[-1][0]:
            levels.append([])
        levels[-1].append(stress_kpa)
    return {stress_kpa: float(f"{np.median(level):.2g}") for level in levels for stress_kpa in level}


def _overlay_styles(specimens: Sequence[OverlaidCurve]) -> list[tuple[Style, str]]:
    """Each curve's style and label: its own, or those of its stress level if there are too many to name."""
    level_of = _levels_kpa([specimen.stress_kpa for specimen in specimens])
    levels_kpa = sorted(set(level_of.values()))
    names = list(dict.fromkeys(specimen.name for specimen in specimens))
    styles = []
    for specimen in specimens:
        if not specimen.is_usable:
            styles.append((line(GREY, width=0.8), "excluded"))
        elif len(names) <= _MOST_NAMED:
            stress = f"{'stages from ' if specimen.is_multi_stage else ''}{specimen.stress_kpa:.0f} kPa"
            styles.append((nth_line(names.index(specimen.name)), f"{specimen.name}, {stress}"))
        else:
            level_kpa = level_of[specimen.stress_kpa]
            label = f"about {level_kpa:g} kPa" if len(levels_kpa) <= _MOST_NAMED else ""
            styles.append((nth_line(levels_kpa.index(level_kpa)) | {"linewidth": 0.8}, label))
    return styles
