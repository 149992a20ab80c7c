"""Whether a published curve describes a soil, judged by its errors. docs/relations.md gives the rules and rates."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from soilshear.model.wording import with_unit
from soilshear.papers.accuracy import r_squared, root_mean_square
from soilshear.papers.relation import Array
from soilshear.papers.uncertainty import SharedError
from soilshear.strength.regression import student_t
from soilshear.tables.fit_tables import Caveat, CurveVerdict

# Fewer points cannot tell an error of the curve from that of one test.
_FEWEST_POINTS = 3
# The chance of a false alarm, as for the 95 % intervals.
_RISK = 0.05
# The errors hold the tests' scatter as well as the curve's own error, so they may reach this many tolerances.
_SCATTER_ALLOWANCE = 2
# A refit that explains this share of the variation follows the points, even where its errors are above that limit.
_GOOD_R_SQUARED = 0.9
# An error this many times the RMS of all the others stands alone.
_LONE_ERROR_RATIO = 3
# A direction weaker than this share of the strongest is the noise of a central difference.
_RANK_TOLERANCE = 1e-7
# Errors below this share of the tolerance are rounding, which follows patterns of its own.
_ROUNDING_SHARE = 0.01


@dataclass(frozen=True)
class CurveJudgement:
    """`systematic_error` is the RMS of the part of the errors that is not scatter, if the points show one."""

    verdict: CurveVerdict
    reason: str
    caveat: Caveat | None = None
    systematic_error: float | None = None


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """The points of one fit. `tolerance` is the largest systematic error that does not matter, in `unit`.

    `inputs` has one column for each point. `refit` is the refitted curve at the points, if there is one.
    """

    names: Sequence[str]
    inputs: Array
    measured: Array
    refit: Array | None
    shared_errors: Sequence[SharedError | None]
    tolerance: float
    unit: str

    def amount(self, value: float) -> str:
        digits = np.format_float_positional(value, precision=2, fractional=False, trim="-")
        return with_unit(digits, self.unit)

    @property
    def form_fails(self) -> bool:
        """Whether even the refitted curve is further from the points than their mean is."""
        return self.refit is not None and (r_squared(self.measured, self.refit) or 0) < 0


def judge_without_published(points: Comparison) -> CurveJudgement:
    """For a relation with no published curve: does its form, refitted, follow the points?"""
    if points.refit is None:
        return CurveJudgement("insufficient_data", "There is no published curve, and these points give no refit.")
    error = root_mean_square(points.measured - points.refit)
    found = f"The refit misses by {points.amount(error)} (RMS)"
    if points.form_fails:
        return CurveJudgement("poor_fit", f"{found}, which is worse than the mean of the points.")
    explained = r_squared(points.measured, points.refit) or 0
    if error > (limit := _SCATTER_ALLOWANCE * points.tolerance) and explained < _GOOD_R_SQUARED:
        reason = f"{found}, above the limit of {points.amount(limit)}, and its R² is only {explained:.2f}."
        return CurveJudgement("poor_fit", reason)
    return CurveJudgement("no_published_value", f"{found}.")


def judge_curve(points: Comparison, published: Array, slopes: Array) -> CurveJudgement:
    """Judge the `published` curve at the points. `slopes` is its slope there (rows) in each coefficient (columns)."""
    count, errors = len(published), points.measured - published
    if count < _FEWEST_POINTS:
        return CurveJudgement("insufficient_data", f"A verdict needs {_FEWEST_POINTS} points, and there are {count}.")
    # An error of a shared φ_cv is not held against the curve.
    own_errors = _less_shared_errors(errors, points.shared_errors)
    systematic = _systematic_error(own_errors, points, slopes)
    limit = _SCATTER_ALLOWANCE * points.tolerance
    found = f"The published curve misses by {points.amount(root_mean_square(errors))} (RMS)"
    tolerance = f"the tolerance of {points.amount(points.tolerance)}"

    matters = systematic is not None and systematic > points.tolerance
    if matters or _true_error_bound(own_errors, 1 - _RISK) > limit:
        if (lone := _lone_error(errors, points.tolerance)) is not None:
            others = points.amount(root_mean_square(np.delete(errors, lone)))
            reason = f"{found}, but by only {others} without {points.names[lone]}. Check or repeat that test."
            return CurveJudgement("inconclusive", reason, "single_point")
        if matters and systematic is not None:
            reason = f"{found}, of which {points.amount(systematic)} is systematic: more than {tolerance}."
            return CurveJudgement("differs", reason, systematic_error=systematic)
        if points.refit is None or root_mean_square(points.measured - points.refit) <= limit:
            return CurveJudgement("differs", f"{found}, well above the limit of {points.amount(limit)}.")
        reason = f"{found}, and a refit does not mend that. The form does not suit this soil, or the tests scatter."
        return CurveJudgement("poor_fit", reason, systematic_error=systematic)

    if doubt := _why_not_confirmed(points, published, limit):
        return CurveJudgement("inconclusive", f"{found}, but {doubt}.", systematic_error=systematic)
    if systematic is None:
        return CurveJudgement("consistent", f"{found}, with no sign of a systematic error.")
    reason = f"{found}. The systematic part, {points.amount(systematic)}, is within {tolerance}: too small to matter."
    return CurveJudgement("consistent", reason, "negligible", systematic)


def _why_not_confirmed(points: Comparison, published: Array, limit: float) -> str:
    """What keeps points that do not refute the curve from bearing it out."""
    own_bound = _true_error_bound(points.measured - published, _RISK)
    shared = root_mean_square(np.array([each.standard_error if each else 0 for each in points.shared_errors] or [0]))
    if (bound := float(np.hypot(own_bound, shared))) > limit:
        cause = "φ_cv is too uncertain" if shared > own_bound else "the points are too few or too scattered"
        return f"{cause} to rule out an error of {points.amount(bound)}, where the limit is {points.amount(limit)}"
    if (r_squared(points.measured, published) or 0) <= 0:
        return "the mean of the points does as well: they vary too little to test it"
    return ""


def _true_error_bound(errors: Array, chance_above: float) -> float:
    """The RMS error that many more such tests would exceed with this chance, from the χ² distribution."""
    from scipy.special import chdtri

    return float(np.sqrt(errors @ errors / chdtri(len(errors), 1 - chance_above)))


def _less_shared_errors(errors: Array, shared: Sequence[SharedError | None]) -> Array:
    """The errors, less as much of each common offset as the 95 % interval of its shared estimate can explain."""
    remaining = errors.copy()
    for key, estimate in {each.key: each for each in shared if each}.items():
        members = np.array([each is not None and each.key == key for each in shared])
        reach = student_t(estimate.freedom) * estimate.standard_error
        remaining[members] -= np.clip(errors[members].mean(), -reach, reach)
    return remaining


def _systematic_error(errors: Array, points: Comparison, slopes: Array) -> float | None:
    """The RMS of the largest pattern in the errors that scatter cannot explain, by F tests. None if there is none.

    The patterns are an offset, a trend with the inputs, a bend along the first, and what other coefficients would
    mend. Taking the last as linear about the published values keeps the test exact, also where no refit is possible.
    """
    from scipy.special import fdtri

    count = len(errors)
    if root_mean_square(errors) <= _ROUNDING_SHARE * points.tolerance:
        return None
    offset = np.ones((count, 1))
    trend = np.column_stack([offset, points.inputs.T])
    bend = np.column_stack([offset, points.inputs[0], (points.inputs[0] - points.inputs[0].mean()) ** 2])
    patterns = (offset, trend, bend, np.where(np.isfinite(slopes), slopes, 0))
    found = []
    for pattern in patterns:
        lengths = np.linalg.norm(pattern, axis=0)
        design = pattern / np.where(lengths > 0, lengths, 1)
        weights, _, rank, _ = np.linalg.lstsq(design, errors, rcond=_RANK_TOLERANCE)
        if not 0 < rank < count:
            continue
        explained = float(((design @ weights) ** 2).sum())
        variance = float(((errors - design @ weights) ** 2).sum()) / (count - rank)
        # The patterns share the risk of a false alarm.
        if explained / rank > variance * fdtri(rank, count - rank, 1 - _RISK / len(patterns)):
            # Scatter alone explains one variance for each term of the pattern.
            found.append(float(np.sqrt((explained - rank * variance) / count)))
    return max(found, default=None)


def _lone_error(errors: Array, tolerance: float) -> int | None:
    """The point whose error stands alone, if the curve is within the tolerance at the others."""
    worst = int(np.abs(errors).argmax())
    others = root_mean_square(np.delete(errors, worst))
    return worst if others <= tolerance and abs(errors[worst]) > _LONE_ERROR_RATIO * others else None
