"""Fits through many specimens."""

from dataclasses import dataclass
from typing import Literal

from soilshear.model.estimate import Estimate
from soilshear.model.results import StrengthState
from soilshear.model.specimen import MaterialKey, SetKey

EnvelopeStatus = Literal["ok", "no_interval", "one_stress_level", "negative_cohesion", "wide_interval", "unreliable"]
CriticalStatus = Literal["ok", "unreliable", "insufficient_data"]
STATE_DILATANCY = "state_dilatancy"
"""The method that fits the critical state line through every triaxial test."""
POOLED_TEST = "triaxial"
"""The `test` of an estimate that rests on drained and undrained tests together."""


@dataclass(frozen=True, kw_only=True)
class FittedLine:
    """τ on σ, or t on s. Its 95 % band at x is hypot(band_at_mean_kpa, slope_half_width × (x − stress_mean_kpa))."""

    intercept_kpa: float
    slope: float
    stress_mean_kpa: float
    band_at_mean_kpa: float | None = None
    slope_half_width: float | None = None
    r_squared: float | None = None


@dataclass(frozen=True, kw_only=True)
class MohrCoulomb:
    """The free fit, where the points allow one, and the fit through the origin or else the mean s_u."""

    n: int
    status: EnvelopeStatus
    stress_min_kpa: float
    stress_max_kpa: float
    line: FittedLine | None = None
    c_kpa: Estimate | None = None
    phi_deg: Estimate | None = None
    phi_origin_deg: Estimate | None = None
    su_mean_kpa: Estimate | None = None


@dataclass(frozen=True, kw_only=True)
class EnvelopeFit:
    key: SetKey
    state: StrengthState
    model: MohrCoulomb
    failure_criterion: str | None = None
    reported_c_kpa: float | None = None
    reported_phi_deg: float | None = None


@dataclass(frozen=True, kw_only=True)
class EnvelopePoint:
    """(σ, τ) or (s, t). The point of an excluded specimen is listed, but not `used`."""

    key: SetKey
    state: StrengthState
    specimen: str
    stage: int
    normal_kpa: float
    shear_kpa: float
    used: bool


@dataclass(frozen=True)
class CriticalPoint:
    """`x` is None where the estimate is a mean."""

    specimen: str
    x: float | None
    y: float


@dataclass(frozen=True, kw_only=True)
class CriticalEstimate:
    """One critical-state quantity of a material by one method: at one stress level, or over all."""

    key: MaterialKey
    quantity: str
    method: str
    n: int
    stress_level_kpa: float | None = None
    status: CriticalStatus = "insufficient_data"
    reason: str | None = None
    estimate: Estimate | None = None
    slope: Estimate | None = None
    points: tuple[CriticalPoint, ...] = ()
    adopted: bool = False
