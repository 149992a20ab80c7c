"""Least squares with 95 % intervals, by statsmodels."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import stdtrit
from statsmodels.regression.linear_model import OLS

from soilshear.model.channels import Floats


@dataclass(frozen=True)
class Estimate:
    """A value and its 95 % interval, which is None where no degree of freedom is left."""

    value: float
    low: float | None = None
    high: float | None = None

    @classmethod
    def around(cls, value: float, half_width: float | None) -> "Estimate":
        return cls(value) if half_width is None else cls(value, value - half_width, value + half_width)


@dataclass(frozen=True)
class Fit:
    """Coefficients, with their covariance scaled so that its roots are 95 % half-widths."""

    coefficients: Floats
    spread: Floats | None
    residuals: Floats

    def half_width(self, *weights: float) -> float | None:
        """Of a weighted sum of the coefficients."""
        if self.spread is None:
            return None
        return float(np.sqrt(max(np.array(weights) @ self.spread @ np.array(weights), 0)))

    def estimate(self, index: int) -> Estimate:
        weights = np.eye(len(self.coefficients))[index]
        return Estimate.around(float(self.coefficients[index]), self.half_width(*weights))


@cache
def _student_t(degrees_of_freedom: int) -> float:
    return float(stdtrit(degrees_of_freedom, 0.975))


def _fit(design: Floats, y: Floats) -> Fit:
    result = OLS(y, design, hasconst=False).fit()
    freedom = len(y) - design.shape[1]
    spread = result.cov_params() * _student_t(freedom) ** 2 if freedom > 0 else None
    return Fit(result.params, spread, result.resid)


def line(x: Floats, y: Floats) -> Fit:
    """Intercept and slope."""
    return _fit(np.column_stack([np.ones(len(x)), x]), y)


def through_origin(x: Floats, y: Floats) -> Estimate:
    return _fit(x[:, None], y).estimate(0)


def mean(values: Floats) -> Estimate:
    return through_origin(np.ones(len(values)), values)


def outlying(x: Floats, fit: Fit) -> Floats:
    """For each point that the other points cannot explain, its distance from their line; 0 for the rest.

    Such a point has a studentised deleted residual beyond the 95 % limit, or a Cook's distance
    above 1 and a residual beyond 2.
    """
    count, residuals = len(x), fit.residuals
    if count < 4:
        return np.zeros(count)
    centred = x - x.mean()
    free = np.maximum(1 - 1 / count - centred**2 / (centred @ centred), 1e-9)
    squares = max(float(residuals @ residuals), 1e-300)
    others = np.maximum(squares - residuals**2 / free, 1e-12 * squares) / (count - 3)
    studentised = np.abs(residuals) / np.sqrt(others * free)
    cook = residuals**2 * (1 - free) / free**2 / (2 * squares / (count - 2))
    stands_out = (studentised > _student_t(count - 3)) | ((cook > 1) & (studentised > 2))
    return np.where(stands_out & (free > 1e-6), residuals / free, 0)
