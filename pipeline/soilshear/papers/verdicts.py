"""What a refit says about a published coefficient."""

from dataclasses import dataclass

import numpy as np

from soilshear.papers.coefficient import Coefficient
from soilshear.papers.fitting import Fit
from soilshear.tables.fit_tables import Caveat, Verdict

# A solver that stopped early has still settled a coefficient if running it on moves the
# coefficient by less than this share of its half-interval, which could not change a verdict.
_SETTLED_SHARE = 0.01
# At ± 50 %, the interval holds values three times apart: agreement with it is weak evidence.
_LOOSE_SHARE = 0.5
# The interval of an exact fit has no width, so rounding alone must not put the published value outside it.
_ROUNDING_SHARE = 1e-7


@dataclass(frozen=True)
class Estimate:
    """A refitted coefficient. `low` and `high` are its 95 % interval."""

    value: float
    standard_error: float
    half_width: float

    @property
    def low(self) -> float:
        return self.value - self.half_width

    @property
    def high(self) -> float:
        return self.value + self.half_width


@dataclass(frozen=True)
class Judgement:
    """The verdict on one coefficient. `estimate` is None where the refitted number would mean nothing.

    `loose` is for a `consistent` verdict only: whether the interval is so wide that it says little.
    """

    coefficient: Coefficient
    verdict: Verdict
    reason: str
    estimate: Estimate | None = None
    loose: bool | None = None
    caveat: Caveat | None = None


def judge(coefficient: Coefficient, index: int, fit: Fit, max_relative_half_width: float) -> Judgement:
    """Compare a published coefficient with the one at `index` of a refit. docs/relations.md gives the rules."""
    estimate = _estimate(fit, index)
    if estimate is None:
        return Judgement(coefficient, "not_identifiable", "Other values of it fit these points equally well.")

    size = abs(coefficient.published or estimate.value)
    too_wide = estimate.half_width > (coefficient.precision or max_relative_half_width * size)
    if fit.drift is not None and (too_wide or fit.drift[index] > _SETTLED_SHARE * estimate.half_width):
        # The value is wherever the solver stopped, which differs between machines, so it is not given.
        reason = "It drifts with other coefficients while the fit hardly improves."
        return Judgement(coefficient, "not_identifiable", reason)

    published = nearest_published(coefficient, estimate.value)
    reach = estimate.half_width + _ROUNDING_SHARE * (size or 1)
    if published is not None and abs(published - estimate.value) > reach:
        if fit.tolerates and fit.tolerates(index, published):
            reason = "The interval misleads: with the others refitted, the published value fits too."
            return Judgement(coefficient, "not_identifiable", reason, estimate)
        return Judgement(coefficient, "differs", "The published value lies outside the 95 % interval.", estimate)
    if too_wide:
        reason = f"The interval, ± {estimate.half_width:.3g}, is too wide to tell."
        return Judgement(coefficient, "not_identifiable", reason, estimate)
    if published is None:
        reason = "Refitted, but there is no published value to compare with."
        return Judgement(coefficient, "no_published_value", reason, estimate)

    reason = "The published value lies inside the 95 % interval."
    if coefficient.span and published != estimate.value:
        reason = "The refit lies outside the published range, but its 95 % interval reaches it."
    loose = size > 0 and estimate.half_width > _LOOSE_SHARE * size
    if loose:
        reason += f" That is loose, at ± {estimate.half_width / size:.0%} of it."
    return Judgement(coefficient, "consistent", reason, estimate, loose)


def _estimate(fit: Fit, index: int) -> Estimate | None:
    """None if the points leave this coefficient open."""
    solution = fit.solution
    this_one = np.eye(len(solution.values))[index]
    error = solution.standard_error(this_one)
    return None if error is None else Estimate(float(solution.values[index]), error, solution.half_width(this_one))


def nearest_published(coefficient: Coefficient, refitted: float) -> float | None:
    """The published value or, where the paper gives a range, the value in it that is nearest to the refit."""
    if coefficient.published is None or coefficient.span is None:
        return coefficient.published
    low, high = coefficient.span
    return min(max(refitted, low), high)
