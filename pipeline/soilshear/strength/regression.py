"""Least squares with 95 % intervals, by statsmodels.

The libraries are imported on first use, since the report imports this package but fits nothing.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from soilshear.model.channels import Floats
from soilshear.model.estimate import Estimate

_UPPER_QUANTILE = 0.975
"""Of a two-sided 95 % interval."""
_KNOWN_ERROR_FACTOR = 2
"""Standard errors in half a 95 % interval, where the error is known and not estimated."""
_LEAST_POINTS_FOR_OUTLIERS = 4
"""The other points must fix a line and still have a degree of freedom for their scatter."""
_INFLUENTIAL_COOKS_DISTANCE = 1
"""The usual limit: leaving the point out moves the line to about the edge of its 50 % confidence region."""
_INFLUENTIAL_RESIDUAL = 2
"""Studentised. A point at the end of the range has a large Cook's distance even when it agrees with the others."""
_MOST_LEVERAGE = 1 - 1e-6
"""A point with a leverage of 1 fixes the slope alone, so the others say nothing about it."""


@dataclass(frozen=True)
class Fit:
    """Coefficients, with their covariance scaled so that its roots are 95 % half-widths."""

    coefficients: Floats
    spread: Floats | None
    residuals: Floats

    def half_width(self, *weights: float) -> float | None:
        """Half the 95 % interval of a weighted sum of the coefficients."""
        if self.spread is None:
            return None
        vector = np.array(weights)
        return float(np.sqrt(max(vector @ self.spread @ vector, 0)))

    def estimate(self, index: int) -> Estimate:
        weights = np.eye(len(self.coefficients))[index]
        return Estimate.around(float(self.coefficients[index]), self.half_width(*weights))


@lru_cache
def student_t(degrees_of_freedom: float) -> float:
    """The number of standard errors in half a 95 % interval."""
    from scipy.special import stdtrit

    return float(stdtrit(degrees_of_freedom, _UPPER_QUANTILE))


def plane(design: Floats, y: Floats) -> Fit:
    """A coefficient for each column."""
    from statsmodels.regression.linear_model import OLS

    result = OLS(y, design, hasconst=False).fit()
    freedom = len(y) - design.shape[1]
    spread = result.cov_params() * student_t(freedom) ** 2 if freedom > 0 else None
    return Fit(result.params, spread, result.resid)


def with_known_scatter(design: Floats, y: Floats, relative_scatter: Floats) -> Fit:
    """The ordinary least-squares coefficients, with intervals for points whose scatter differs in a known proportion.

    The coefficients are A y, with A the pseudo-inverse of the design, so their covariance is A V Aᵀ. The variances V
    take their scale from the weighted fit.
    """
    ordinary, freedom = plane(design, y), len(y) - design.shape[1]
    if freedom <= 0:
        return ordinary
    residuals = weighted(design, y, scatter=relative_scatter).residuals
    influence = np.linalg.pinv(design) * relative_scatter
    covariance = influence @ influence.T * (residuals @ residuals) / freedom
    return replace(ordinary, spread=covariance * student_t(freedom) ** 2)


def line_design(x: Floats) -> Floats:
    """The columns of an intercept and a slope."""
    return np.column_stack([np.ones(len(x)), x])


def line(x: Floats, y: Floats) -> Fit:
    """Intercept and slope."""
    return plane(line_design(x), y)


def weighted(design: Floats, y: Floats, *, scatter: Floats) -> Fit:
    """A coefficient for each column, where each point's error is in proportion to its `scatter`."""
    return plane(design / scatter[:, None], y / scatter)


def plane_with_error(design: Floats, y: Floats, least_error: float | Floats) -> Fit:
    """As `plane`, with intervals no narrower than a known standard error of each y would give."""
    fit, influence = plane(design, y), np.linalg.pinv(design) * least_error
    known = influence @ influence.T * _KNOWN_ERROR_FACTOR**2
    return replace(fit, spread=known) if fit.spread is not None and known[0, 0] > fit.spread[0, 0] else fit


def through_origin(x: Floats, y: Floats) -> Estimate:
    return plane(x[:, None], y).estimate(0)


def mean(values: Floats) -> Estimate:
    return through_origin(np.ones(len(values)), values)


def outlying(x: Floats, fit: Fit) -> Floats:
    """For each point that the other points cannot explain, its distance from their line; 0 for the rest.

    Such a point has a studentised deleted residual beyond the 95 % limit, or a Cook's distance
    above 1 and a residual beyond 2.
    """
    from statsmodels.regression.linear_model import OLS
    from statsmodels.stats.outliers_influence import OLSInfluence

    count = len(x)
    if count < _LEAST_POINTS_FOR_OUTLIERS:
        return np.zeros(count)
    # A line through the residuals has the same residuals and leverages as the line through the points.
    influence = OLSInfluence(OLS(fit.residuals, line_design(x), hasconst=False).fit())
    # An exact fit, or a leverage of 1, gives 0/0; such a point fails every comparison below.
    with np.errstate(divide="ignore", invalid="ignore"):
        studentised = _deleted_residuals(influence.resid_studentized_internal)
        cooks_distance, _ = influence.cooks_distance
        distance_from_others = influence.resid_press
    is_outlier = studentised > student_t(count - 3)
    is_influential = (cooks_distance > _INFLUENTIAL_COOKS_DISTANCE) & (studentised > _INFLUENTIAL_RESIDUAL)
    can_be_judged = influence.hat_matrix_diag < _MOST_LEVERAGE
    return np.where((is_outlier | is_influential) & can_be_judged, distance_from_others, 0)


def _deleted_residuals(studentised: Floats) -> Floats:
    """The size of each residual against the scatter of the other points: |t| = |r| √((n − 3)/(n − 2 − r²)).

    statsmodels' `resid_studentized_external` gives the same by refitting once for each point, which takes some forty
    times as long for twenty points.
    """
    count = len(studentised)
    # The others may lie exactly on a line.
    left_to_others = np.maximum(count - 2 - studentised**2, 1e-12)
    return np.asarray(np.abs(studentised) * np.sqrt((count - 3) / left_to_others))
