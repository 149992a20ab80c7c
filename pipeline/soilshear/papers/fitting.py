"""The one fitting routine: least squares, intervals and leave-one-out errors for any relation.

A form that is not linear in its coefficients is first solved by scipy. Near that solution it is
treated as linear, with the slope of the curve in each coefficient (the Jacobian) as its regressors,
so that statsmodels gives both kinds the same inference.

Many published forms have more coefficients than the tests can fix. A singular value decomposition
finds the combinations of coefficients that the points do determine, and only those are regressed on.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from soilshear.model.wording import counted
from soilshear.papers.relation import Array, Relation
from soilshear.papers.uncertainty import SharedError
from soilshear.strength.regression import student_t

# A combination of coefficients is determined if its effect is above this share of the strongest one's.
# That is above the noise of a central difference, and far below anything that data can fix.
_RANK_TOLERANCE = 1e-7
# An effect or a residual below this is rounding noise.
_NEGLIGIBLE = 1e-9
# The step of a central difference, as a share of the coefficient: near the cube root of the machine precision.
_STEP = 1e-5
# A quantity is determined if less than this share of it lies in the undetermined combinations.
_UNDETERMINED_SHARE = 1e-4
# A point with a leverage of 1, to rounding, fixes a coefficient alone, so the others cannot predict it.
_FULL_LEVERAGE = 1 - 1e-8
# A second start must lower the sum of squares by this share. Less is a tie, which the published start wins.
_BETTER_SHARE = 1e-4
# A starting value below this is as good as zero, and says nothing about the coefficient's size.
_ZERO_START = 1e-6
# A search that has not converged by then is sliding along a valley of equally good fits, and is reported as drift.
_MAX_EVALUATIONS = 100
# A curve that reaches this has run to infinity, and squaring its errors could overflow.
RUNAWAY = 1e100
_ALL = slice(None)


class NoFitError(ValueError):
    """The points cannot give a fit. The message says why."""


@dataclass(frozen=True)
class Solution:
    """A fitted curve. The coefficients' covariance is `root @ root.T`.

    `scale` is each coefficient's natural size; the columns of `free` are the directions, in
    those units, along which the coefficients can move without changing the fit. The last columns
    of `root` come from shared estimates, one for each of `shared_freedom`.
    """

    values: Array
    scale: Array
    root: Array
    free: Array
    shared_freedom: Array
    residual_deviation: float
    freedom: int

    def half_width(self, gradient: Array, *, of_new_result: bool = False) -> float:
        """Half the 95 % interval of a quantity with this gradient in the coefficients.

        The variance is that of the fit plus that of each shared estimate. A φ_cv from three tests has
        a poorly known error, so the degrees of freedom are combined by Satterthwaite's formula.
        `of_new_result` adds the scatter of one more test, which gives a prediction interval.
        """
        variances = (gradient @ self.root) ** 2
        own, shared = np.split(variances, [len(variances) - len(self.shared_freedom)])
        parts = np.r_[own.sum() + of_new_result * self.residual_deviation**2, shared]
        if not (total := parts.sum()):
            return 0.0
        freedom = 1 / ((parts / total) ** 2 / np.r_[self.freedom, self.shared_freedom]).sum()
        # A shared estimate may rest on these same points, and then adds no freedom.
        return student_t(min(freedom, self.freedom)) * float(np.sqrt(total))

    def standard_error(self, gradient: Array) -> float | None:
        """The standard error of a quantity with this gradient in the coefficients; None if the data leave it open."""
        scaled = gradient * self.scale
        if np.linalg.norm(scaled @ self.free) > _UNDETERMINED_SHARE * np.linalg.norm(scaled):
            return None
        return float(np.linalg.norm(gradient @ self.root))


@dataclass(frozen=True)
class Fit:
    """Per point, `leave_one_out` and `cooks_distance` are NaN where the others cannot predict it.

    `drift` is None if the solver found a minimum, and otherwise how far each coefficient moves if it goes on.

    `tolerates(index, value)`, for a non-linear form: whether the other coefficients can make up for
    one that is held at `value`. Its interval, which takes the form as straight, can miss that.
    """

    solution: Solution
    drift: Array | None
    leave_one_out: Array
    leave_one_out_exact: bool
    cooks_distance: Array
    tolerates: Callable[[int, float], bool] | None


@dataclass(frozen=True)
class _Search:
    """Where the solver started and where it ended."""

    start: Array
    values: Array
    sum_of_squares: float
    converged: bool


def curve(relation: Relation, inputs: Array, values: Sequence[float] | Array) -> Array:
    """The relation at each column of `inputs`. Given a matrix of values, once for each of its rows."""
    by_coefficient = np.asarray(values, dtype=float).T[..., None]
    with np.errstate(all="ignore"):
        return relation.function(*inputs, *by_coefficient) + np.zeros(inputs.shape[1])


def jacobian(relation: Relation, inputs: Array, values: Array, scale: Array) -> Array:
    """The slope of the curve at each point (rows) in each coefficient (columns), by central differences."""
    # Any step is exact for a linear form.
    steps = scale if relation.linear else scale * _STEP
    shifted = curve(relation, inputs, np.vstack([values + np.diag(steps), values - np.diag(steps)]))
    with np.errstate(all="ignore"):
        return np.asarray((shifted[: len(values)] - shifted[len(values) :]).T / (2 * steps))


def fit(
    relation: Relation,
    inputs: Array,
    measured: Array,
    *,
    shared_errors: Sequence[SharedError | None] = (),
    exact_leave_one_out_points: int = 0,
) -> Fit:
    """Fit `relation` to points: the columns of `inputs`, with their `measured` outputs."""
    from statsmodels.regression.linear_model import OLS

    count, size = len(measured), len(relation.coefficients)
    # Each φ_cv that was fitted to these same tests has used one degree of freedom.
    spent = len({error.key for error in shared_errors if error and error.from_these_points})
    if count <= size + spent:
        beside = f" and {spent} φ_cv" if spent else ""
        raise NoFitError(
            f"needs at least {size + spent + 1} points for {counted(size, 'coefficient')}{beside}, and has {count}"
        )
    if relation.linear:
        values, converged = np.zeros(size), True
        slopes = jacobian(relation, inputs, values, np.ones(size))
        lengths = np.linalg.norm(slopes, axis=0)
        scale = 1 / np.where(lengths > _NEGLIGIBLE, lengths, 1)
    else:
        search = _best_solution(relation, inputs, measured)
        values, converged = search.values, search.converged
        scale = natural_size(values, search.start)
        slopes = jacobian(relation, inputs, values, scale)
    if not np.isfinite(slopes).all():
        raise NoFitError("needs points around which the equation is defined")

    _, strengths, directions = np.linalg.svd(slopes * scale, full_matrices=False)
    rank = int((strengths > max(_RANK_TOLERANCE * strengths[0], _NEGLIGIBLE)).sum())
    if not rank:
        raise NoFitError("needs points at which the coefficients affect the result")
    # In these coordinates the design is orthonormal, however ill-conditioned the equation is.
    to_coefficients = scale[:, None] * directions[:rank].T / strengths[:rank]
    design = slopes @ to_coefficients
    residuals = measured - curve(relation, inputs, values)
    regression = OLS(residuals, design, hasconst=False).fit()
    if relation.linear:
        values, residuals = to_coefficients @ regression.params, regression.resid

    freedom = count - rank - spent
    deviation = float(np.sqrt(residuals @ residuals / freedom))
    own = deviation * np.linalg.cholesky(regression.normalized_cov_params)
    shifts = _shifts(design, shared_errors)
    root = to_coefficients @ np.column_stack([own, *shifts.values()])
    shared_freedom = np.array([shared for _, shared in shifts], dtype=float)
    solution = Solution(values, scale, root, directions[rank:].T, shared_freedom, deviation, freedom)

    # The error of predicting a point from the others is its residual over (1 − leverage).
    leverage = (design**2).sum(axis=1)
    remaining = np.where(leverage < _FULL_LEVERAGE, 1 - leverage, np.nan)
    left_out = residuals / remaining
    # In a perfect fit the residuals are rounding noise, and so would be their ratios.
    noise = max(deviation, _NEGLIGIBLE * float(np.abs(measured).max()), 1e-100)
    cooks = left_out**2 * leverage / (rank * noise**2)
    refitted = not relation.linear and count <= exact_leave_one_out_points
    if refitted:
        left_out = _refit_without_each(relation, inputs, measured, values, np.isfinite(remaining))
    tolerates = None if relation.linear else partial(_tolerates, relation, inputs, measured, solution)
    drift = None if converged else _drift(relation, inputs, measured, values)
    return Fit(solution, drift, left_out, relation.linear or refitted, cooks, tolerates)


def _drift(relation: Relation, inputs: Array, measured: Array, values: Array) -> Array:
    """How far each coefficient moves if the solver is run on from `values`."""
    further = _solve(relation, inputs, measured, values)
    return np.abs(further.values - values) if further else np.full(len(values), np.inf)


def _tolerates(relation: Relation, inputs: Array, measured: Array, best: Solution, index: int, value: float) -> bool:
    """The profile t test at 95 %: with one coefficient held at `value`, can the others fit nearly as well?"""
    others = np.arange(len(best.values)) != index
    if not others.any():
        # The interval also holds the errors that points share, which this test knows nothing of.
        return False
    limit = best.residual_deviation**2 * (best.freedom + student_t(best.freedom) ** 2)
    for start in (best.values, relation.published):
        if start is not None:
            found = _solve(relation, inputs, measured, np.where(others, start, value), others)
            if found and found.sum_of_squares <= limit:
                return True
    return False


def _shifts(design: Array, errors: Sequence[SharedError | None]) -> dict[tuple[str, int], Array]:
    """How far one standard error of each shared estimate would move the fit, by its key and freedom."""
    shifts: dict[tuple[str, int], Array] = {}
    for row, error in zip(design, errors, strict=False):
        if error:
            key = error.key, error.freedom
            shifts[key] = shifts.get(key, 0) + row * error.standard_error
    return shifts


def natural_size(values: Array, start: Array) -> Array:
    """Each coefficient's natural size, which is never zero."""
    return np.maximum(np.abs(values), np.where(np.abs(start) > _ZERO_START, np.abs(start), 1))


def _best_solution(relation: Relation, inputs: Array, measured: Array) -> _Search:
    """The better of the searches from the published coefficients and from the relation's guess."""
    starts = [relation.published]
    if relation.guess:
        with np.errstate(all="ignore"):
            starts.append(relation.guess(*inputs, measured))
    best, lowest = None, np.inf
    for start in (np.array(start, dtype=float) for start in starts if start is not None):
        found = _solve(relation, inputs, measured, start)
        if found is None or found.sum_of_squares >= lowest * (1 - _BETTER_SHARE):
            continue
        if not (relation.has_pole and relation.has_pole(*inputs, *found.values)):
            best, lowest = found, found.sum_of_squares
    if best is None:
        raise NoFitError("needs points that the equation can follow without running to infinity")
    return best


def _solve(
    relation: Relation, inputs: Array, measured: Array, start: Array, moving: NDArray[np.bool_] | slice = _ALL
) -> _Search | None:
    """Least squares from `start`, or None if that fails. Coefficients that are not `moving` keep their start."""
    from scipy.optimize import least_squares

    def whole(part: Array) -> Array:
        values = start.copy()
        values[moving] = part
        return values

    def misfit(part: Array) -> Array:
        return curve(relation, inputs, whole(part)) - measured

    def slopes(part: Array) -> Array:
        values = whole(part)
        found = jacobian(relation, inputs, values, natural_size(values, start))[:, moving]
        return np.where(np.isfinite(found), found, 0)

    first = start[moving]
    if not (np.isfinite(start).all() and np.isfinite(misfit(first)).all()):
        return None
    # The trust-region method steps back from an overflow, and gives the same bytes on every run.
    try:
        with np.errstate(all="ignore"):
            result = least_squares(
                misfit, first, slopes, x_scale=natural_size(first, first), gtol=1e-12, max_nfev=_MAX_EVALUATIONS
            )
    except ValueError:
        # The solver's own steps overflowed: these data are far from anything the form can follow.
        return None
    return _Search(start, whole(result.x), 2 * result.cost, result.status > 0) if np.isfinite(result.cost) else None


def _refit_without_each(
    relation: Relation, inputs: Array, measured: Array, values: Array, predictable: NDArray[np.bool_]
) -> Array:
    """The error at each point of a curve that was fitted without it."""
    errors = np.full(len(measured), np.nan)
    for index in np.flatnonzero(predictable):
        others = np.arange(len(measured)) != index
        if found := _solve(relation, inputs[:, others], measured[others], values):
            errors[index] = measured[index] - curve(relation, inputs[:, [index]], found.values)[0]
    return errors
