"""A formula with its names sorted into columns and coefficients, and the search for values to start a fit from."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from soilshear.papers.own.formula import Formula
from soilshear.papers.relation import Array

# The trial values are the same on every run. Half are of the size of an exponent, and half of any size from the
# inverse of a large stress to a large stress.
_TRIALS, _EXPONENT_SIZE, _DECADES = 240, 2, (-5, 4)
_TRIALS_REFINED, _MAX_EVALUATIONS = 6, 60
# A trial must lower the sum of squares by this share to replace an earlier one. Less is a tie, which rounding would
# decide differently on another machine.
_BETTER_SHARE = 1e-4
# Moves a given value off a whole number, at which alone a negative base has a power.
_NUDGE = 1 + 1e-9


@dataclass(frozen=True, eq=False)
class Equation:
    """As for any relation, the methods take the columns' values and then the coefficients', in order.

    `hints` are the coefficients' values where the file gives some.
    """

    formula: Formula
    columns: tuple[str, ...]
    coefficients: tuple[str, ...]
    hints: Mapping[str, float]

    def __call__(self, *values: Array) -> Array:
        return self.formula(self._named(values))

    @property
    def is_linear(self) -> bool:
        return bool(self._linear.all())

    def has_pole(self, *values: Array) -> bool:
        """Whether the coefficients make a divisor change its sign between the points."""
        divisors = self.formula.divisors(self._named(values), self.coefficients)
        return any((divisor < 0).any() and (divisor > 0).any() for divisor in divisors)

    def is_defined(self, *inputs: float) -> bool:
        """Whether some coefficients give a number at this point. None do for the logarithm of a negative ψ."""
        return bool(np.isfinite(self(*np.array(inputs), *self._trials.T)).any())

    def guess(self, *inputs_and_measured: Array) -> tuple[float, ...]:
        """Starting coefficients, by variable projection (Golub and Pereyra, 1973).

        Only the coefficients in which the formula is not linear are searched for. For each trial of them, the others
        follow by linear least squares.
        """
        from scipy.optimize import least_squares

        *inputs, measured = inputs_and_measured

        def misfit(searched: Array) -> Array:
            return self._completed(searched, inputs, measured)[1]

        def sum_of_squares(searched: Array) -> float:
            values, residuals = self._completed(searched, inputs, measured)
            is_usable = np.isfinite(residuals).all() and not self.has_pole(*inputs, *values)
            return float(residuals @ residuals) if is_usable else np.inf

        hinted, *others = self._trials[:, ~self._linear]
        best, lowest = hinted, np.inf
        for start in [hinted, *sorted(others, key=sum_of_squares)[:_TRIALS_REFINED]]:
            try:
                refined = least_squares(misfit, start, x_scale=np.abs(start), max_nfev=_MAX_EVALUATIONS).x
            except ValueError:
                # The formula is not defined at or beside this start.
                refined = start
            for found in (refined, start):
                if (squares := sum_of_squares(found)) < lowest * (1 - _BETTER_SHARE):
                    best, lowest = found, squares
        return tuple(self._completed(best, inputs, measured)[0])

    def _named(self, values: tuple[Array, ...]) -> dict[str, Array]:
        return dict(zip((*self.columns, *self.coefficients), values, strict=True))

    @cached_property
    def _linear(self) -> np.typing.NDArray[np.bool_]:
        """Marks coefficients in which, taken together, the formula is linear."""
        chosen: list[str] = []
        for name in self.coefficients:
            if self.formula.is_linear_in([*chosen, name]):
                chosen.append(name)
        return np.isin(self.coefficients, chosen)

    @cached_property
    def _trials(self) -> Array:
        """One set of coefficients in each row. The first holds the hints."""
        random, shape = np.random.default_rng(0), (_TRIALS, len(self.coefficients))
        sizes = np.where(
            random.random(shape) < 0.5, random.uniform(0, _EXPONENT_SIZE, shape), 10 ** random.uniform(*_DECADES, shape)
        )
        hinted = [(self.hints.get(name) or 1) * _NUDGE for name in self.coefficients]
        return np.vstack([hinted, sizes * random.choice((-1, 1), shape)])

    def _completed(self, searched: Array, inputs: list[Array], measured: Array) -> tuple[Array, Array]:
        """All the coefficients, with the linear ones at their best for those `searched`; and the residuals."""
        values = np.zeros(len(self.coefficients))
        values[~self._linear] = searched
        # The curve with every linear coefficient at 0, and then with each in turn at 1.
        rows = np.vstack([values, values + np.eye(len(values))[self._linear]])
        curves = self(*inputs, *rows.T[..., None])
        design, remainder = (curves[1:] - curves[0]).T, measured - curves[0]
        if not np.isfinite(curves).all():
            return values, np.full(len(measured), np.nan)
        values[self._linear] = np.linalg.lstsq(design, remainder)[0]
        return values, remainder - design @ values[self._linear]
