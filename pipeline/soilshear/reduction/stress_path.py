"""A shear stage's stresses and mobilised angle at any position along it."""

import numpy as np

from soilshear.methods.catalogue import method_of
from soilshear.model.results import ShearCurve, Travel
from soilshear.model.specimen import Specimen
from soilshear.signal.positions import highest, value_at

_LEAST_CONFINED_SHARE = 0.02
"""Of the stress at the start. Below it, a stress ratio is the noise of two transducers."""


class StressPath:
    """A position is a row number, with a fraction where it lies between two readings."""

    def __init__(self, specimen: Specimen, shear: ShearCurve) -> None:
        self.specimen = specimen
        self.method = method_of(specimen)
        self.apparatus = self.method.apparatus
        self.curve = curve = shear.curve
        self.sign = shear.start.sign
        self.slack = shear.processing.slack or 0
        self.kind, self.travel_before = shear.start.stage_kind, shear.start.travel_before or 0
        self.last = len(curve.travel) - 1
        # In extension the axial stress is the lesser one.
        self.minor_stress_kpa = curve.normal_kpa - (curve.shear_kpa if self.sign < 0 else 0)
        self.is_confined = self.minor_stress_kpa > _LEAST_CONFINED_SHARE * max(curve.normal_kpa[0], 0)
        angles_deg = self.apparatus.friction_angle_deg(curve.shear_kpa, curve.normal_kpa, self.sign)
        self.angles_deg = np.where(self.is_confined, angles_deg, 0)
        self.highest_angle_at = highest(self.angles_deg)

    def stresses_at(self, position: float) -> tuple[float, float]:
        """τ and σ, or |q| and σ3."""
        return value_at(self.curve.shear_kpa, position), value_at(self.curve.normal_kpa, position)

    def angle_at(self, position: float) -> float | None:
        if not self.method.is_effective or not self.is_confined[round(position)]:
            return None
        shear_kpa, normal_kpa = np.array(self.stresses_at(position))
        return float(self.apparatus.friction_angle_deg(shear_kpa, normal_kpa, self.sign))

    def travel_at(self, position: float) -> Travel:
        return self.apparatus.travel_at(self.sign * value_at(self.curve.travel, position))
