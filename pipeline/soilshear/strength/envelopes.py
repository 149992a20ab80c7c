"""The envelopes of one set: at peak, at the end, residual, and in total stress."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from soilshear.methods.catalogue import method_of
from soilshear.methods.method import first_given
from soilshear.model.channels import Floats
from soilshear.model.fits import EnvelopeFit, EnvelopePoint, MohrCoulomb
from soilshear.model.results import ShearResult, SpecimenResult, StageKind, StrengthPoint, StrengthState
from soilshear.model.settings import ValidateSettings
from soilshear.strength import regression
from soilshear.strength.levels import stress_level_count
from soilshear.strength.mohr_coulomb import fit_mohr_coulomb

_STATES: tuple[StrengthState, ...] = get_args(StrengthState)
_STATES_OF: dict[StageKind, tuple[StrengthState, ...]] = {
    "single": _STATES,
    "interim": ("peak", "total"),
    "last": ("peak", "total"),
    "first_traverse": ("peak", "end"),
    "traverse": ("residual",),
}
"""A multi-stage test has one end for all its stresses, so it gives no envelope at the end."""


@dataclass(frozen=True)
class SetPoint:
    """A strength point with the specimen and the stage that gave it."""

    result: SpecimenResult
    shear: ShearResult
    point: StrengthPoint

    @property
    def is_used(self) -> bool:
        return self.result.stage_status(self.shear) != "excluded"

    @property
    def start_kpa(self) -> float:
        """The stress to which it was consolidated or, where that is not known, the one at which it failed."""
        return first_given(self.shear.start.start_stress_kpa, self.point.s_kpa) or 0


def all_points(members: Iterable[SpecimenResult], state: StrengthState) -> list[SetPoint]:
    """Those of excluded specimens and stages too."""
    return [
        SetPoint(member, shear, point)
        for member in members
        for shear in member.shears
        if state in _STATES_OF[shear.start.stage_kind]
        for point in method_of(member.specimen).strength_points(shear)
        if point.state == state
    ]


def set_points(members: Iterable[SpecimenResult], state: StrengthState) -> list[SetPoint]:
    """Without the stages that were excluded from their specimens."""
    return [each for each in all_points(members, state) if not each.result.lacks_stage(each.shear.stage)]


def coordinates(points: Sequence[SetPoint]) -> tuple[Floats, Floats]:
    """σ and τ, or s and t."""
    return np.array([each.point.s_kpa for each in points]), np.array([each.point.t_kpa for each in points])


def envelope_points(members: Sequence[SpecimenResult]) -> list[EnvelopePoint]:
    """Those of excluded specimens too."""
    return [
        EnvelopePoint(
            key=each.result.set_key,
            state=state,
            specimen=each.result.specimen.name,
            stage=each.shear.stage,
            normal_kpa=each.point.s_kpa,
            shear_kpa=each.point.t_kpa,
            used=each.is_used,
        )
        for state in _STATES
        for each in all_points(members, state)
    ]


def fit_envelopes(usable: Sequence[SpecimenResult], limits: ValidateSettings) -> list[EnvelopeFit]:
    return [_envelope(points, state, limits) for state in _STATES if (points := set_points(usable, state))]


def fit_points(points: Sequence[SetPoint], limits: ValidateSettings) -> MohrCoulomb:
    """A cohesion is fitted only where the specimens were consolidated to different stresses."""
    normal_kpa, shear_kpa = coordinates(points)
    free = stress_level_count((each.start_kpa for each in points), limits) > 1 and bool(np.ptp(normal_kpa) > 1e-6)
    first = points[0].point
    triaxial, total_stress = first.apparatus == "triaxial", first.state == "total"
    return fit_mohr_coulomb(normal_kpa, shear_kpa, triaxial=triaxial, free=free, total_stress=total_stress)


def _envelope(points: Sequence[SetPoint], state: StrengthState, limits: ValidateSettings) -> EnvelopeFit:
    model, first = fit_points(points, limits), points[0].result
    if not method_of(first.specimen).is_effective:
        # Such an envelope lies flat, so the mean s_u stands in place of a line through the origin.
        model = replace(model, phi_origin_deg=None, su_mean_kpa=regression.mean(coordinates(points)[1]))
    if first.specimen.test == "unconfined":
        # One stress level is all that this test has.
        model = replace(model, status="ok" if len(points) > 1 else "no_interval")
    envelope = EnvelopeFit(key=first.set_key, state=state, model=model)
    if state in ("peak", "total"):
        criteria = {each.shear.failure.failure_criterion for each in points}
        envelope = replace(envelope, failure_criterion=" ".join(sorted(filter(None, criteria))) or None)
    reported = [each.result.specimen.reported for each in points]
    if state == "peak":
        pairs = [(each.reported_c_kpa, each.reported_phi_deg) for each in reported]
    elif state == "residual":
        pairs = [(each.reported_residual_c_kpa, each.reported_residual_phi_deg) for each in reported]
    else:
        return envelope
    cohesions_kpa, angles_deg = zip(*pairs, strict=True)
    return replace(envelope, reported_c_kpa=_agreed(cohesions_kpa), reported_phi_deg=_agreed(angles_deg))


def _agreed(values: Iterable[float | None]) -> float | None:
    """The owner's value, where the set's rows agree on one."""
    given = set(values) - {None}
    return given.pop() if len(given) == 1 else None
