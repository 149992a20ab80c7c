"""The direct shear test."""

from collections.abc import Set
from dataclasses import replace
from math import radians, tan

import numpy as np

from soilshear.mechanics import shear_box
from soilshear.methods.consistency import against_force, against_stated
from soilshear.methods.contact_area import put_on_one_area
from soilshear.methods.method import Apparatus, Shearing, Stresses, first_given, known
from soilshear.methods.shear_box import ShearBox
from soilshear.model import codes
from soilshear.model.channels import NORMAL, Channel, Floats
from soilshear.model.findings import Finding, InputError
from soilshear.model.results import End, Failure, ShearResult, StrengthPoint, StrengthState
from soilshear.model.settings import SmoothSettings
from soilshear.model.specimen import Specimen

_LOAD_TOLERANCE = 0.03
"""A normal stress that is wrong by more moves φ by about 1°."""
_STEEPEST_ANGLE_DEG = 89


class DirectShear:
    name = "direct_shear"
    label = "shear box"
    title = "direct shear test in a shear box"
    standard = "Calculated after ASTM D3080 and ISO 17892-10"
    ags_group = "SHBG"
    ags_type: str | None = None
    apparatus: Apparatus = ShearBox()
    is_consolidated = True
    is_drained = True
    is_effective = True
    is_confined = True

    def missing(self, specimen: Specimen, channels: Set[Channel]) -> list[str]:
        geometry = specimen.geometry
        if geometry.width_mm and geometry.diameter_mm:
            message = "The box has both a width and a diameter. Give only the right one in specimens.csv."
            raise InputError(codes.SOURCES_DISAGREE, message)
        missing = []
        is_unknown = channels.isdisjoint(NORMAL) and specimen.applied.normal_stress_kpa is None
        if is_unknown and specimen.applied.normal_load_n is None:
            missing.append("normal_stress_kpa")
        from_force = "shear_stress" not in channels or ("normal_force" in channels and "normal_stress" not in channels)
        from_force |= is_unknown and specimen.applied.normal_load_n is not None
        if from_force and geometry.plan_area_mm2 is None:
            missing.append("width_mm")
        return missing

    def stresses(self, shearing: Shearing, dilation: Floats | None, settings: SmoothSettings) -> Stresses:
        findings: list[Finding] = []
        shear_kpa = _stress_kpa(shearing, "shear_stress", "shear_force", findings)
        measured_kpa = _stress_kpa(shearing, "normal_stress", "normal_force", findings)
        stated_kpa = _stated_normal_kpa(shearing.specimen, findings)
        assert shear_kpa is not None
        if measured_kpa is None:
            stresses = Stresses(shear_kpa, np.full(len(shear_kpa), known(stated_kpa, "normal_stress_kpa")))
        else:
            stresses = Stresses(shear_kpa, np.abs(measured_kpa), constant_kpa=np.abs(measured_kpa))
            findings += against_stated("normal_stress_kpa", stated_kpa, stresses.normal_kpa)
        stresses.findings = findings
        put_on_one_area(stresses, shearing, correct=settings.area_correction)
        return stresses

    def failure(self, shear_kpa: float, normal_kpa: float) -> Failure:
        return Failure(tau_peak_kpa=shear_kpa, normal_stress_kpa=normal_kpa)

    def end(self, shear_kpa: float, normal_kpa: float, steady_phi_deg: float | None) -> End:
        return End(tau_end_kpa=shear_kpa, normal_stress_end_kpa=normal_kpa)

    def complete(self, specimen: Specimen, given: ShearResult) -> ShearResult:
        normal_kpa = given.failure.normal_stress_kpa
        if normal_kpa is None:
            return given
        peak_kpa, peak_deg = _stress_and_angle(normal_kpa, given.failure.tau_peak_kpa, given.friction.phi_peak_deg)
        end_kpa, end_deg = _stress_and_angle(normal_kpa, given.end.tau_end_kpa, given.end.phi_end_deg)
        return replace(
            given,
            start=replace(given.start, start_stress_kpa=first_given(given.start.start_stress_kpa, normal_kpa)),
            failure=replace(given.failure, tau_peak_kpa=peak_kpa),
            friction=replace(given.friction, phi_peak_deg=peak_deg),
            end=replace(given.end, tau_end_kpa=end_kpa, phi_end_deg=end_deg),
        )

    def strength_points(self, shear: ShearResult) -> list[StrengthPoint]:
        normal_kpa, end = shear.failure.normal_stress_kpa, shear.end
        pairs: dict[StrengthState, tuple[float | None, float | None]] = {
            "peak": (normal_kpa, shear.failure.tau_peak_kpa),
            "end": (first_given(end.normal_stress_end_kpa, normal_kpa), end.tau_end_kpa),
            "residual": (first_given(end.normal_stress_residual_kpa, normal_kpa), end.tau_residual_kpa),
        }
        return [
            StrengthPoint("shear_box", state, sigma_kpa, tau_kpa)
            for state, (sigma_kpa, tau_kpa) in pairs.items()
            if sigma_kpa is not None and tau_kpa is not None
        ]


def _stated_normal_kpa(specimen: Specimen, findings: list[Finding]) -> float | None:
    """The stated stress, checked against a stated load; else that load over the initial area."""
    stress_kpa, load_n = specimen.applied.normal_stress_kpa, specimen.applied.normal_load_n
    if load_n is None or specimen.geometry.plan_area_mm2 is None:
        return stress_kpa
    from_load_kpa = 1000 * load_n / specimen.geometry.plan_area_mm2
    if stress_kpa is not None and abs(from_load_kpa / stress_kpa - 1) > _LOAD_TOLERANCE:
        message = (
            f"normal_stress_kpa is {stress_kpa:g}, which was used, but normal_load_n over the box's area gives "
            f"{from_load_kpa:.4g}. Correct or remove one of them; the load must include the hanger and any lever."
        )
        findings.append(Finding("warning", codes.SOURCES_DISAGREE, message))
    return first_given(stress_kpa, from_load_kpa)


def _stress_kpa(shearing: Shearing, stress: Channel, force: Channel, findings: list[Finding]) -> Floats | None:
    """The stress channel, checked against its force; else the force over the initial area."""
    channels, area_mm2 = shearing.stage.channels, shearing.size.area_mm2
    if stress not in channels:
        return 1000 * channels[force] / known(area_mm2, "width_mm") if force in channels else None
    if force in channels and area_mm2:
        findings += against_force(channels[stress], 1000 * channels[force] / area_mm2, stress, force)
    return channels[stress]


def _stress_and_angle(
    normal_kpa: float, shear_kpa: float | None, phi_deg: float | None
) -> tuple[float | None, float | None]:
    """Either one from the other."""
    if shear_kpa is not None:
        return shear_kpa, first_given(phi_deg, float(shear_box.friction_angle_deg(shear_kpa, normal_kpa)))
    if phi_deg is not None and phi_deg < _STEEPEST_ANGLE_DEG:
        return normal_kpa * tan(radians(phi_deg)), phi_deg
    return None, phi_deg
