"""A cemented soil at low stress has a secant angle that no sand has. Only its set can tell that from a wrong unit."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from soilshear.checks.shearing import steep_angle_finding
from soilshear.model import codes
from soilshear.model.findings import Finding, has_error
from soilshear.model.fits import MohrCoulomb
from soilshear.model.grouping import grouped
from soilshear.model.results import SpecimenResult
from soilshear.model.settings import ValidateSettings
from soilshear.strength.envelopes import SetPoint, coordinates, fit_points, set_points

_LEAST_POINTS = 3
"""Any two points lie on a line."""
_MOST_SCATTER_SHARE = 0.15
"""Of a point's strength. Cemented specimens scatter by less, and the least slip of a unit (lbf for N) by far more."""


def with_cohesive_soils(results: Sequence[SpecimenResult], limits: ValidateSettings) -> list[SpecimenResult]:
    """Where a set's envelope explains a steep secant angle by its cohesion, a note replaces the doubt on that angle."""
    admitted: dict[str, SpecimenResult] = {}
    for key, members in grouped(results, lambda result: result.set_key).items():
        if not (key.set and key.test and any(_doubts(member, limits) for member in members)):
            continue
        otherwise_usable = [
            member
            for member in members
            if not member.specimen.decisions.exclude and not has_error(_other_findings(member, limits))
        ]
        points = sorted(set_points(otherwise_usable, "peak"), key=lambda each: each.point.t_kpa)
        # A load in the wrong unit is the highest, and must not keep the others out.
        while len(points) >= _LEAST_POINTS and not _is_sound(points, limits):
            points.pop()
        if len(points) >= _LEAST_POINTS:
            model = fit_points(points, limits)
            admitted |= {each.result.specimen.name: _admitted(each.result, model, limits) for each in points}
    return [admitted.get(result.specimen.name, result) for result in results]


def _doubts(result: SpecimenResult, limits: ValidateSettings) -> list[Finding]:
    raised = {finding.message for shear in result.shears if (finding := steep_angle_finding(shear, limits))}
    return [finding for finding in result.findings if finding.message in raised] if raised else []


def _other_findings(result: SpecimenResult, limits: ValidateSettings) -> list[Finding]:
    doubts = _doubts(result, limits)
    return [finding for finding in result.findings if finding not in doubts]


def _is_sound(points: Sequence[SetPoint], limits: ValidateSettings) -> bool:
    """A wrong unit that all specimens share steepens the line itself, and one specimen's takes it off the line."""
    model = fit_points(points, limits)
    if model.line is None or model.phi_deg is None or model.c_kpa is None or model.c_kpa.value <= 0:
        return False
    normal_kpa, shear_kpa = coordinates(points)
    offsets_kpa = np.abs(shear_kpa - model.line.intercept_kpa - model.line.slope * normal_kpa)
    is_straight = bool((offsets_kpa <= _MOST_SCATTER_SHARE * shear_kpa).all())
    return is_straight and limits.low_phi_deg <= model.phi_deg.value <= limits.high_phi_deg


def _admitted(result: SpecimenResult, model: MohrCoulomb, limits: ValidateSettings) -> SpecimenResult:
    assert model.c_kpa is not None and model.phi_deg is not None
    message = (
        f"The secant angle φ_peak is high because the soil is cohesive: its set lies on an envelope with c "
        f"{model.c_kpa.value:.0f} kPa and φ {model.phi_deg.value:.1f}°. Use that envelope, not the secant angle."
    )
    notes = [replace(doubt, severity="note", code=codes.COHESIVE, message=message) for doubt in _doubts(result, limits)]
    return replace(result, findings=(*_other_findings(result, limits), *notes))
