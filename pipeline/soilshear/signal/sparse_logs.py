"""Spikes and offsets in a log of few readings, where no neighbour can vouch for another.

The readings are taken to be a smooth curve, plus noise, plus a few faults. The curve is a Gaussian process (Rasmussen
and Williams 2006), so nothing is assumed of its shape but how quickly it may bend. A model is one choice of that
smoothness and of the noise. The model and the faults are chosen together, as those with the lowest

    cost = n ln(misfit) + ln det K + penalty × number of faults

where n is the number of readings, K the model's covariance matrix, and the misfit rᵀK⁻¹r of the readings r without the
faults. The first two terms are −2 ln(likelihood), apart from a constant.

Among n readings, fault i is a spike at row i, and fault n + i an offset from row i on.
"""

from dataclasses import dataclass
from itertools import combinations_with_replacement, product

import numpy as np

from soilshear.model.channels import Flags, Floats

_LENGTH_SCALES = (0.08, 0.12, 0.18, 0.27, 0.4, 0.7)
"""Over what share of the test the curve may bend: from a sharp peak to nearly none, in steps of about a half."""
_NOISE_RATIOS = (1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2)
"""The variance of the noise over that of the curve: from a fine transducer to a coarse dial gauge."""
_START_SHIFT = 0.01
"""Added to the share of the travel before its root is taken, so that the curve cannot bend without limit at 0."""
_READINGS_PER_FAULT = 5
"""With fewer readings for each fault, faults could explain any curve."""
_LEAST_READINGS = 10
"""Fewer do not show what the curve would be without a fault, and are left as they are."""
_MOST_FAULTS = 6
"""More would begin to stand in for the curve's own shape."""
_MODELS_SEARCHED_AGAIN = 4
"""The second search is the slow one, so only the most promising models get it."""
_LEAST_COST_GAIN = 1e-6
"""A smaller gain is rounding error."""


@dataclass(frozen=True)
class _Model:
    """One choice of smoothness and noise, with what the search needs of it."""

    noise_ratio: float
    precision: Floats
    """K⁻¹."""
    log_determinant: float
    products: Floats
    """aᵀK⁻¹b for every pair a, b among the faults of unit size and, last, the readings."""


@dataclass(frozen=True)
class _Rules:
    """Which faults may be chosen, how many, how small, and at what cost each."""

    readings: int
    allowed: Flags
    most_faults: int
    least_size: float
    penalty: float


@dataclass(frozen=True)
class _Explanation:
    model: _Model
    faults: list[int]
    cost: float


def fit_sparse(travel: Floats, values: Floats, sigmas: float, least: float) -> tuple[Floats, Flags, Flags]:
    """The curve without its faults and noise, the rows of the spikes, and those of the offsets."""
    count = len(values)
    is_found = np.zeros(2 * count, dtype=bool)
    if count < _LEAST_READINGS or np.ptp(values) <= least:
        return values, is_found[:count], is_found[count:]
    unit_faults = np.hstack([np.eye(count), np.tri(count)])
    best = _best_explanation(_models(travel, values, unit_faults), _rules(count, sigmas, least))
    is_found[best.faults] = True

    corrected = values - unit_faults[:, best.faults] @ _fault_sizes(best)
    noise = best.model.noise_ratio * best.model.precision @ (corrected - values.mean())
    return corrected - noise, is_found[:count], is_found[count:]


def _rules(count: int, sigmas: float, least: float) -> _Rules:
    may_be_spike, may_be_offset = np.ones(count, dtype=bool), np.ones(count, dtype=bool)
    # The first two readings carry the seating, and an offset at the last is the same as a spike there.
    may_be_spike[0] = False
    may_be_offset[[0, 1, -1]] = False
    return _Rules(
        readings=count,
        allowed=np.r_[may_be_spike, may_be_offset],
        most_faults=min(_MOST_FAULTS, count // _READINGS_PER_FAULT),
        least_size=least,
        # A fault of z standard errors lowers the cost by about z², so it is accepted from z = sigmas/√2 on.
        penalty=sigmas**2 / 2,
    )


def _models(travel: Floats, values: Floats, unit_faults: Floats) -> list[_Model]:
    choices = list(product(_LENGTH_SCALES, _NOISE_RATIOS))
    covariances = np.array([_covariance(travel, length_scale, noise_ratio) for length_scale, noise_ratio in choices])
    precisions = np.linalg.inv(covariances)
    log_determinants = np.linalg.slogdet(covariances).logabsdet
    columns = np.column_stack([unit_faults, values - values.mean()])
    products = columns.T @ precisions @ columns
    return [
        _Model(noise_ratio, precisions[index], float(log_determinants[index]), products[index])
        for index, (_, noise_ratio) in enumerate(choices)
    ]


def _covariance(travel: Floats, length_scale: float, noise_ratio: float) -> Floats:
    """Of a smooth curve, plus a constant, plus a straight line in the travel, plus noise."""
    # Curves bend most near the start, so distance is measured in the root of the travel.
    position = np.sqrt(travel / travel[-1] + _START_SHIFT)
    smooth = np.exp(-0.5 * (np.subtract.outer(position, position) / length_scale) ** 2)
    line = np.outer(position, position) ** 2
    return np.asarray(smooth + 1 + line + noise_ratio * np.eye(len(travel)))


def _fault_sizes(explanation: _Explanation) -> Floats:
    """By generalised least squares."""
    products, faults = explanation.model.products, explanation.faults
    return np.asarray(np.linalg.solve(products[np.ix_(faults, faults)], products[faults, -1]))


def _best_explanation(models: list[_Model], rules: _Rules) -> _Explanation:
    first_tries = [_add_faults(_Explanation(model, [], np.inf), [], rules) for model in models]
    promising = sorted(first_tries, key=lambda explanation: explanation.cost)[:_MODELS_SEARCHED_AGAIN]
    second_tries = [_exchange_faults(explanation, rules) for explanation in promising]
    return min(second_tries, key=lambda explanation: explanation.cost)


def _add_faults(best: _Explanation, start: list[int], rules: _Rules) -> _Explanation:
    """Take the faults in `start`, then again and again the one that explains most. Gives the best set on the way.

    That is `best` itself if none costs less.
    """
    model = best.model
    remainder = _Remainder(model.products)
    faults: list[int] = []
    while True:
        cost = rules.readings * remainder.log_misfit() + model.log_determinant + rules.penalty * len(faults)
        if cost < best.cost - _LEAST_COST_GAIN:
            best = _Explanation(model, list(faults), cost)
        candidates = rules.allowed & remainder.larger_than(rules.least_size)
        if len(faults) == rules.most_faults or not candidates.any():
            return best
        fault = start[len(faults)] if len(faults) < len(start) else remainder.most_explaining(candidates)
        remainder.take_out(fault)
        faults.append(fault)


def _exchange_faults(best: _Explanation, rules: _Rules) -> _Explanation:
    """Faults close together mislead the first choice, so search again without each one or two, while that helps."""
    while True:
        before = best
        for dropped in combinations_with_replacement(before.faults, 2):
            best = _add_faults(best, [fault for fault in before.faults if fault not in dropped], rules)
        if best is before:
            return best


class _Remainder:
    """What is left of the readings, and of every other fault, once some faults have been fitted.

    This is Gram–Schmidt orthogonalisation on a model's products, which spares a new fit for each candidate. A further
    fault would have the size overlap/square, and would lower the misfit by overlap²/square.
    """

    def __init__(self, products: Floats) -> None:
        self._products = products
        self._squares = products.diagonal()  # Of each with itself. The last is the misfit.
        self._overlaps = products[-1]  # Of each with the readings.
        self._negligible = 1e-9 * self._squares  # Rounding error: those fitted already add up to such a fault.
        self._fitted: list[Floats] = []

    def log_misfit(self) -> float:
        # Readings without noise can be fitted exactly, and 0 has no logarithm.
        return float(np.log(max(self._squares[-1], 1e-3 * self._negligible[-1])))

    def larger_than(self, size: float) -> Flags:
        is_distinct = self._squares > self._negligible
        return np.asarray(is_distinct & (np.abs(self._overlaps) > size * self._squares))[:-1]

    def most_explaining(self, candidates: Flags) -> int:
        gains = self._overlaps**2 / np.maximum(self._squares, self._negligible)
        return int(np.argmax(np.where(candidates, gains[:-1], 0)))

    def take_out(self, fault: int) -> None:
        explained_already = sum(earlier * earlier[fault] for earlier in self._fitted)
        shares = (self._products[fault] - explained_already) / self._squares[fault] ** 0.5
        self._squares = self._squares - shares**2
        self._overlaps = self._overlaps - shares * shares[-1]
        self._fitted.append(shares)
