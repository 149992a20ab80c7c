"""A stage's stress curve, laid out for an SVG in which a click gives a place on the curve."""

from dataclasses import dataclass

import numpy as np

from soilshear.methods.catalogue import METHODS
from soilshear.model.results import ShearCurve, SpecimenResult
from soilshear.outputs.report.figures.chart import Panel, Trace
from soilshear.outputs.report.figures.scales import Scale, scales
from soilshear.outputs.report.text import CURVE_LABELS

_WIDTH, _HEIGHT = 560, 300
"""Of the axes, in the SVG's units."""


@dataclass(frozen=True)
class CurvePlot:
    """Travel counts from the start of the stage, and extension has its signs turned, as in `failure_at`."""

    curve: ShearCurve
    panel: Panel
    x: Scale
    y: Scale
    unit: str
    width: int = _WIDTH
    height: int = _HEIGHT

    def across(self, travel: float) -> float:
        return round(self.width * (travel - self.x.low) / (self.x.high - self.x.low), 1)

    def down(self, stress_kpa: float) -> float:
        return round(self.height * (self.y.high - stress_kpa) / (self.y.high - self.y.low), 1)

    def points(self, trace: Trace) -> str:
        readings = np.c_[trace.x, trace.y]
        return " ".join(f"{self.across(x)},{self.down(y)}" for x, y in readings[np.isfinite(readings).all(axis=1)])

    def failure(self, result: SpecimenResult) -> tuple[float, float] | None:
        """Its travel and stress."""
        curve = self.curve.curve
        at = next((shear.failure.at.size for shear in result.shears if shear.stage == self.curve.stage), None)
        return None if at is None else (at, float(np.interp(at, curve.travel, curve.shear_kpa)))


def curve_plot(result: SpecimenResult, shear: ShearCurve) -> CurvePlot:
    apparatus = METHODS[result.set_key.test].apparatus
    labels, curve = CURVE_LABELS[apparatus.name], shear.curve
    turned = ", with its sign turned" if shear.start.sign < 0 else ""
    origin = ", from the start of this stage" if shear.start.travel_before else ""
    panel = Panel(labels.travel + turned + origin, labels.stress + turned, zero="xy")
    panel.add_curve(curve.travel, curve.shear_raw_kpa, {}, "raw")
    panel.add_curve(curve.travel, curve.shear_kpa, {}, "smoothed")
    return CurvePlot(shear, panel, *scales(panel, _WIDTH / 100, _HEIGHT / 140), apparatus.travel_unit)
