"""The values of one specimen, read off its curves."""

from dataclasses import dataclass

import numpy as np

from soilshear.analysis.size import box_length_mm
from soilshear.mechanics import shear_box, triaxial
from soilshear.model.channels import Floats
from soilshear.model.curve import Curve
from soilshear.model.findings import Finding, InputError
from soilshear.model.settings import ExtractSettings
from soilshear.signal.positions import highest, late_change, position_at, secant_modulus_kpa, value_at
from soilshear.tables.columns import Row

FACTS_USED = ("test", "direction", "failure_at", "width_mm", "length_mm", "diameter_mm", "volume_sign")
_LEAST_STEADY_TRAVEL = {"mm": 4, "%": 10}
_OFF_PEAK_DEG = 1.0


@dataclass
class _Test:
    curve: Curve
    facts: Row
    settings: ExtractSettings

    def __post_init__(self) -> None:
        curve = self.curve
        self.is_box = self.facts["test"] == "direct_shear"
        self.unit = "mm" if self.is_box else "%"
        self.sign = -1 if self.facts.get("direction") == "extension" else 1
        self.has_angles = self.facts["test"] != "triaxial_uu"
        # Near zero effective stress a stress ratio is the noise of two transducers.
        least_kpa = curve.normal_kpa - (curve.shear_kpa if self.sign < 0 else 0)
        self.confined = least_kpa > 0.02 * max(curve.normal_kpa[0], 0)
        self.angles_deg = np.where(self.confined, self._angle(curve.shear_kpa, curve.normal_kpa), 0)
        self.highest_angle_at = highest(self.angles_deg)
        self.gaps: list[str] = []

    def _angle(self, shear_kpa: Floats | float, normal_kpa: Floats | float) -> Floats:
        if self.is_box:
            return shear_box.friction_angle_deg(np.asarray(shear_kpa), normal_kpa)
        return triaxial.friction_angle_deg(self.sign * np.maximum(shear_kpa, 0), normal_kpa)

    def stresses_at(self, position: float) -> tuple[float, float]:
        return value_at(self.curve.shear_kpa, position), value_at(self.curve.normal_kpa, position)

    def angle_at(self, position: float) -> float | None:
        if not self.has_angles or not self.confined[round(position)]:
            return None
        return float(self._angle(*self.stresses_at(position)))

    def dilation_angle_deg(self, rate: float) -> float:
        if self.is_box:
            return shear_box.dilation_angle_deg(rate)
        return triaxial.dilation_angle_deg(rate, extension=self.sign < 0)

    def travel_column(self, prefix: str, travel: float) -> Row:
        return {f"{prefix}_displacement_mm" if self.is_box else f"{prefix}_strain_pct": self.sign * travel}


def extract_values(curve: Curve, facts: Row, settings: ExtractSettings) -> tuple[Row, list[Finding]]:
    """Raises InputError if the failure point that was asked for is not on the curve."""
    test = _Test(curve, facts, settings)
    values, failure = _failure(test)
    values |= _mobilised(test) | _dilation(test) | _end(test)
    findings = []
    line = values["failure_line"]
    at_maximum = values["failure_criterion"] in ("max_stress", "max_stress_ratio")
    if at_maximum and (failure >= len(curve.travel) - 1 or value_at(curve.travel, failure) > 0.99 * curve.travel[-1]):
        message = (
            f"The maximum is at the end of the test ({curve.travel[-1]:.3g} {test.unit}), so no peak was passed and "
            "the strength may be higher. Consider a `limit` failure criterion."
        )
        findings.append(Finding("warning", "peak_at_end", message, line))
    row = round(failure)
    if (
        at_maximum
        and 0 < row < len(curve.travel) - 1
        and curve.shear_kpa[row] > 1.12 * curve.shear_kpa[[row - 1, row + 1]].max()
    ):
        message = "The peak rests on one reading, far above both its neighbours. Check it against the original record."
        findings.append(Finding("warning", "lone_peak", message, line))
    if values["phi_peak_is_highest"] == "no":
        message = (
            "φ_peak is taken at the set failure point, below the curve's own peak, so it is in no φ–ψ fit or refit."
        )
        findings.append(Finding("note", "off_peak", message, line))
    if test.gaps:
        findings.append(Finding("note", "left_empty", f"Left empty: {'; '.join(test.gaps)}."))
    return {name: value for name, value in values.items() if value is not None}, findings


def _failure(test: _Test) -> tuple[Row, float]:
    curve, criterion = test.curve, test.settings.failure_criterion
    limit = test.settings.limit_displacement_mm if test.is_box else test.settings.limit_strain_pct
    at_limit = position_at(curve.travel, limit)
    moved = test.facts.get("failure_at")
    automatic: float | None = at_limit
    if criterion != "limit":
        by_ratio = criterion == "max_stress_ratio" and test.has_angles
        stop = at_limit if criterion == "max_stress_to_limit" else None
        automatic = highest(test.angles_deg if by_ratio else curve.shear_kpa, stop)
    failure = automatic if moved is None else position_at(curve.travel, moved)
    if failure is None:
        setting = "limit_displacement_mm" if test.is_box else "limit_strain_pct"
        lower = f"Lower `extract.{setting}` in the settings, or give" if moved is None else "Give"
        raise InputError(
            "failure_beyond_end",
            f"Failure is set at {limit if moved is None else moved:g} {test.unit}, but the test ends at "
            f"{curve.travel[-1]:.3g} {test.unit}. {lower} a smaller `failure_at` in specimens.csv.",
            int(curve.lines[-1]),
        )
    shear_kpa, normal_kpa = test.stresses_at(failure)
    # Where the failure point is prescribed, φ_peak goes with it.
    prescribed = moved is not None or criterion == "limit"
    strongest = failure if prescribed else highest(test.angles_deg, at_limit if "limit" in criterion else None)
    below_deg = value_at(test.angles_deg, test.highest_angle_at) - value_at(test.angles_deg, strongest)
    values = {
        "failure_criterion": criterion if moved is None else "reviewer",
        "failure_line": int(curve.lines[round(failure)]),
        "phi_peak_deg": test.angle_at(strongest) if test.confined[round(failure)] else None,
        "phi_failure_deg": test.angle_at(failure),
        "phi_peak_is_highest": None if not test.has_angles else "no" if below_deg > _OFF_PEAK_DEG else "yes",
        **(test.travel_column("phi_peak", value_at(curve.travel, strongest)) if test.has_angles else {}),
        "correction_at_failure_kpa": None if curve.correction_kpa is None else value_at(curve.correction_kpa, failure),
        **test.travel_column("failure", value_at(curve.travel, failure)),
    }
    if moved is not None and automatic is not None:
        values["automatic_shear_kpa"], values["automatic_normal_kpa"] = test.stresses_at(automatic)
    if test.is_box:
        return values | {"tau_peak_kpa": shear_kpa, "normal_stress_kpa": normal_kpa}, failure
    values |= {
        "q_peak_kpa": test.sign * shear_kpa,
        "tau_peak_kpa": shear_kpa / 2,
        "confining_stress_kpa": float(curve.normal_kpa[0]),
        "e50_kpa": secant_modulus_kpa(curve.travel, curve.shear_kpa, failure),
        "su_kpa": None if test.facts["test"] == "triaxial_cd" else shear_kpa / 2,
    }
    if values["e50_kpa"] is None:
        test.gaps.append("E50, since half the strength is reached before any strain is recorded")
    if test.has_angles:
        values |= {
            "radial_stress_failure_kpa": normal_kpa,
            "p_failure_kpa": normal_kpa + test.sign * shear_kpa / 3,
        }
    if curve.excess_pore_kpa is not None:
        values["excess_pore_pressure_failure_kpa"] = value_at(curve.excess_pore_kpa, failure)
    return values, failure


def _mobilised(test: _Test) -> Row:
    """In the shear box, strain is displacement over the box's length."""
    if not test.has_angles:
        return {}
    length = box_length_mm(test.facts) if test.is_box else 100
    if length is None:
        test.gaps.append("angles at set strains, since width_mm or diameter_mm is not given")
        return {}
    values = {}
    for strain_pct in test.settings.mobilised_strains_pct:
        position = position_at(test.curve.travel, strain_pct * length / 100)
        values[f"phi_{strain_pct:g}pct_deg"] = angle = None if position is None else test.angle_at(position)
        if angle is None:
            cause = "the test ends sooner" if position is None else "no effective stress is left there"
            test.gaps.append(f"φ at {strain_pct:g} % strain, since {cause}")
    return values


def _dilation(test: _Test) -> Row:
    curve = test.curve
    if curve.dilation_rate is None or curve.rate_travel is None or curve.dilation is None:
        if test.facts["test"] in ("direct_shear", "triaxial_cd") and test.facts.get("volume_sign") != "unclear":
            test.gaps.append("ψ, since no vertical or volume reading that moves was recognised")
        return {}
    fastest = int(highest(curve.dilation_rate))
    strongest = test.highest_angle_at
    rate = float(np.interp(value_at(curve.travel, strongest), curve.rate_travel, curve.dilation_rate))
    shear_kpa, normal_kpa = test.stresses_at(strongest)
    phi_deg, friction_deg = test.angle_at(strongest), None
    if phi_deg is not None and test.is_box:
        friction_deg = shear_box.taylor_angle_deg(shear_kpa / normal_kpa, rate)
    elif phi_deg is not None:
        friction_deg = triaxial.rowe_angle_deg(phi_deg, rate, extension=test.sign < 0)
    return {
        "psi_max_deg": test.dilation_angle_deg(float(curve.dilation_rate[fastest])),
        "phi_stress_dilatancy_deg": friction_deg,
        "end_dilation": float(curve.dilation[-1]),
        **test.travel_column("psi_max", float(curve.rate_travel[fastest])),
    }


def _end(test: _Test) -> Row:
    last = len(test.curve.travel) - 1
    shear_kpa, normal_kpa = test.stresses_at(last)
    phi_deg, steady = test.angle_at(last), _is_steady(test)
    values = {"phi_end_deg": phi_deg, "steady_state": "yes" if steady else "no"}
    values |= test.travel_column("end", float(test.curve.travel[-1]))
    if test.has_angles and phi_deg is None:
        test.gaps.append("φ at the end, since no effective stress is left there")
    if test.is_box:
        return values | {"tau_end_kpa": shear_kpa, "normal_stress_end_kpa": normal_kpa}
    deviator_kpa = test.sign * shear_kpa
    mean_kpa = normal_kpa + deviator_kpa / 3
    values |= {"q_end_kpa": deviator_kpa, "p_end_kpa": mean_kpa if test.has_angles else None}
    if steady and phi_deg is not None and shear_kpa > 0:
        values |= {"m_steady": shear_kpa / mean_kpa, "phi_steady_deg": phi_deg, "q_steady_kpa": deviator_kpa}
        if test.facts["test"] == "triaxial_cu":
            values["s_ucr_kpa"] = triaxial.steady_strength_kpa(deviator_kpa, phi_deg)
    elif test.facts["test"] == "triaxial_cu":
        test.gaps.append("M, φ_s and S_ucr, since the test ends before a steady state")
    return values


def _is_steady(test: _Test) -> bool:
    """Stress and volume have stopped changing over the last fifth of a test that went far enough."""
    curve, travel = test.curve, test.curve.travel
    if travel[-1] < _LEAST_STEADY_TRAVEL[test.unit]:
        return False
    # The ratio, in the shear box, so that an area correction does not count as change.
    stresses = [curve.shear_kpa / curve.normal_kpa.clip(1e-9)] if test.is_box else [curve.shear_kpa, curve.normal_kpa]
    for values in stresses:
        scale = max(abs(values[-1]), 0.25 * values.max())
        if abs(late_change(travel, values)) > test.settings.steady_stress_change_pct / 100 * scale:
            return False
    if test.facts["test"] in ("triaxial_cu", "triaxial_uu"):
        return True
    if curve.dilation is None:
        return False
    rate = late_change(travel, curve.dilation) / (0.2 * travel[-1])
    return abs(test.dilation_angle_deg(rate)) <= test.settings.steady_dilation_deg
