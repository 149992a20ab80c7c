"""Spikes and skips in a log of few readings, where no neighbour can vouch for another.

The readings are modelled as a smooth Gaussian process plus noise plus a few faults. Smoothness,
noise and faults are chosen together by likelihood, and each fault has to pay a penalty.
"""

from dataclasses import dataclass, field
from itertools import combinations_with_replacement, product

import numpy as np

from soilshear.model.channels import Flags, Floats

_LENGTH_SCALES = (0.08, 0.12, 0.18, 0.27, 0.4, 0.7)
_NOISE_RATIOS = (1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2)
_READINGS_A_FAULT = 5
_MOST_FAULTS = 6
_MODELS_IMPROVED = 4


def fit_sparse(travel: Floats, values: Floats, sigmas: float, least: float) -> tuple[Floats, Flags, Flags]:
    """The curve without its faults and noise, the rows of the spikes, and those of the skips."""
    count = len(values)
    found = np.zeros(2 * count, dtype=bool)
    if count < 2 * _READINGS_A_FAULT or np.ptp(values) <= least:
        return values, found[:count], found[count:]
    shapes = np.hstack([np.eye(count), np.tri(count)])
    # The first two readings carry the seating, and a last skip is the same as a last spike.
    allowed = np.ones(2 * count, dtype=bool)
    allowed[[0, count, count + 1, -1]] = False
    models = list(product(_LENGTH_SCALES, _NOISE_RATIOS))
    covariances = np.array([_covariance(travel, length, ratio) for length, ratio in models])
    precisions = np.linalg.inv(covariances)
    joined = np.column_stack([shapes, values - values.mean()])
    searches = [
        _Search(products, float(volume), allowed, sigmas**2 / 2, least)
        for products, volume in zip(joined.T @ precisions @ joined, np.linalg.slogdet(covariances)[1], strict=True)
    ]
    for search in searches:
        search.extend([])
    for search in sorted(searches, key=lambda search: search.cost)[:_MODELS_IMPROVED]:
        search.improve()
    best = int(np.argmin([search.cost for search in searches]))
    chosen, products = searches[best].chosen, searches[best].products
    found[chosen] = True
    mended = values - shapes[:, chosen] @ np.linalg.solve(products[np.ix_(chosen, chosen)], products[chosen, -1])
    noise = models[best][1] * precisions[best] @ (mended - values.mean())
    return mended - noise, found[:count], found[count:]


def _covariance(travel: Floats, length: float, noise_ratio: float) -> Floats:
    # Curves bend most near the start, so distance is measured in the root of the travel.
    position = np.sqrt(travel / travel[-1] + 0.01)
    smooth = np.exp(-0.5 * (np.subtract.outer(position, position) / length) ** 2)
    return np.asarray(smooth + 1 + np.outer(position, position) ** 2 + noise_ratio * np.eye(len(travel)))


@dataclass
class _Search:
    """The best set of faults so far under one model.

    `products` holds the weighted inner products of every possible fault and, last, the readings.
    `volume` is the log determinant of the model's covariance.
    """

    products: Floats
    volume: float
    allowed: Flags
    penalty: float
    least: float
    chosen: list[int] = field(default_factory=list)
    cost: float = np.inf

    def extend(self, start: list[int]) -> None:
        """From these faults on, add the one that explains most, again and again."""
        count = len(self.allowed) // 2
        weights, overlaps = self.products.diagonal().copy(), self.products[-1].copy()
        floor = 1e-9 * weights
        removed: list[Floats] = []
        chosen: list[int] = []
        while True:
            cost = count * float(np.log(max(weights[-1], floor[-1] * 1e-3))) + self.volume + self.penalty * len(chosen)
            if cost < self.cost - 1e-6:
                self.cost, self.chosen = cost, list(chosen)
            usable = self.allowed & ((weights > floor) & (np.abs(overlaps) > self.least * weights))[:-1]
            if len(chosen) == min(_MOST_FAULTS, count // _READINGS_A_FAULT) or not usable.any():
                return
            gains = np.where(usable, (overlaps**2 / np.maximum(weights, floor))[:-1], 0)
            pick = start[len(chosen)] if len(chosen) < len(start) else int(np.argmax(gains))
            column = self.products[pick] - sum(earlier * earlier[pick] for earlier in removed)
            column /= weights[pick] ** 0.5
            weights, overlaps = weights - column**2, overlaps - column * column[-1]
            removed.append(column)
            chosen.append(pick)

    def improve(self) -> None:
        """Faults close together mislead the first choice, so try each set without one or two of its members."""
        cost = np.inf
        while self.cost < cost:
            cost, chosen = self.cost, self.chosen
            for dropped in combinations_with_replacement(chosen, 2):
                self.extend([fault for fault in chosen if fault not in dropped])
