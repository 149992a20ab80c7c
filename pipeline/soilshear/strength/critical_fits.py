"""What the critical-state estimates share: a fit through a material's points, and a doubt on it."""

from collections.abc import Sequence
from dataclasses import replace
from math import hypot

import numpy as np

from soilshear.model.channels import Floats
from soilshear.model.estimate import Estimate
from soilshear.model.fits import CriticalEstimate, CriticalPoint
from soilshear.model.specimen import MaterialKey
from soilshear.strength import regression

LEAST_POINTS = 3
"""A line through fewer has no interval."""
VOID_RATIO_ERROR, RATIO_ERROR = 0.007, 0.015
"""The least standard errors of a measured e and q/p′. A few tests that agree better do so by chance."""
SCATTERED = "the points scatter so much that the interval reaches zero"


def unfitted(
    key: MaterialKey, quantity: str, method: str, points: Sequence[CriticalPoint], level_kpa: float | None = None
) -> CriticalEstimate:
    return CriticalEstimate(
        key=key,
        quantity=quantity,
        method=method,
        stress_level_kpa=level_kpa,
        n=len(points),
        points=tuple(points),
        reason=f"needs {LEAST_POINTS} specimens or more",
    )


def coordinates(fit: CriticalEstimate) -> tuple[Floats, Floats]:
    return np.array([point.x for point in fit.points], dtype=float), np.array([point.y for point in fit.points])


def x_range(fit: CriticalEstimate) -> float:
    return float(np.ptp(coordinates(fit)[0]))


def settled(fit: CriticalEstimate, estimate: Estimate) -> CriticalEstimate:
    return replace(fit, estimate=estimate, status="ok", reason=None)


def doubted(fit: CriticalEstimate, reason: str | None) -> CriticalEstimate:
    """Unchanged if there is no reason."""
    return fit if reason is None else replace(fit, status="unreliable", reason=reason)


def with_line(fit: CriticalEstimate, least_error: float = 0) -> CriticalEstimate:
    """The estimate is the line's intercept. `least_error` is the known standard error of a point."""
    if fit.n < LEAST_POINTS:
        return fit
    if x_range(fit) < 1e-6:
        return replace(fit, reason="needs specimens that differ")
    x, y = coordinates(fit)
    line = regression.plane_with_error(regression.line_design(x), y, least_error)
    return replace(settled(fit, line.estimate(0)), slope=line.estimate(1))


def with_mean(fit: CriticalEstimate) -> CriticalEstimate:
    return fit if fit.n < LEAST_POINTS else settled(fit, regression.mean(coordinates(fit)[1]))


def exclude_each_other(one: CriticalEstimate, other: CriticalEstimate, least_difference: float) -> bool:
    """Whether they differ by more than the 95 % interval of their difference, and by enough to matter."""
    if one.estimate is None or other.estimate is None:
        return False
    by_chance = hypot(one.estimate.half_width, other.estimate.half_width)
    return abs(one.estimate.value - other.estimate.value) > max(by_chance, least_difference)


def remarked(fit: CriticalEstimate, remark: str) -> CriticalEstimate:
    return replace(fit, reason="; ".join(filter(None, (fit.reason, remark))))
