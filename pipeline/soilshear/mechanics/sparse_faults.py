"""Spikes and skips in a log of few readings, where no neighbour can vouch for another.

The readings are modelled as a smooth Gaussian process plus noise plus a few faults. Smoothness,
noise and faults are chosen together by likelihood, and each fault has to pay a penalty.
"""

import numpy as np

from soilshear.vocabulary.channels import Flags, Floats

_LENGTH_SCALES = (0.08, 0.12, 0.18, 0.27, 0.4, 0.7)
_NOISE_RATIOS = (1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2)
_READINGS_A_FAULT = 5
_MOST_FAULTS = 6


def find_sparse_faults(travel: Floats, values: Floats, sigmas: float, least: float) -> tuple[Floats, Floats]:
    """The size of the spike at each row, and of the skip that ends at each row."""
    count = len(values)
    sizes = np.zeros(2 * count)
    if count < 2 * _READINGS_A_FAULT or np.ptp(values) <= least:
        return sizes[:count], sizes[count:]
    shapes = np.hstack([np.eye(count), np.tri(count)])
    # The first two readings carry the seating, and a last skip is the same as a last spike.
    allowed = np.ones(2 * count, dtype=bool)
    allowed[[0, count, count + 1, -1]] = False
    covariances = _covariances(travel)
    precisions = np.linalg.inv(covariances)
    volumes = np.linalg.slogdet(covariances)[1]
    joined = np.column_stack([shapes, values - values.mean()])
    products = joined.T @ precisions @ joined
    penalty = sigmas**2 / 2
    searches = [_search(matrix, allowed, count, penalty, least) for matrix in products]
    best = int(np.argmin([cost + volume for (cost, _), volume in zip(searches, volumes, strict=True)]))
    if chosen := searches[best][1]:
        sizes[chosen] = np.linalg.solve(products[best][np.ix_(chosen, chosen)], products[best][chosen, -1])
    return sizes[:count], sizes[count:]


def _covariances(travel: Floats) -> Floats:
    # Curves bend most near the start, so distance is measured in the root of the travel.
    position = np.sqrt(travel / travel[-1] + 0.01)
    distance = np.abs(position[:, None] - position[None, :])
    matrices = []
    for length in _LENGTH_SCALES:
        smooth = np.exp(-0.5 * (distance / length) ** 2) + 1 + np.outer(position, position) ** 2
        matrices += [smooth + ratio * np.eye(len(travel)) for ratio in _NOISE_RATIOS]
    return np.array(matrices)


def _search(products: Floats, allowed: Flags, count: int, penalty: float, least: float) -> tuple[float, list[int]]:
    """Add the faults that explain most, one by one; keep the set with the lowest penalised deviance."""
    weights, overlaps, residual = products.diagonal()[:-1].copy(), products[:-1, -1].copy(), products[-1, -1]
    floor = 1e-9 * weights
    removed: list[Floats] = []
    chosen: list[int] = []
    best = count * float(np.log(residual)), list(chosen)
    for _ in range(min(_MOST_FAULTS, count // _READINGS_A_FAULT)):
        usable = allowed & (weights > floor) & (np.abs(overlaps) > least * weights)
        if not usable.any():
            break
        pick = int(np.argmax(np.where(usable, overlaps**2 / np.maximum(weights, floor), 0)))
        column = products[:-1, pick] - sum(earlier * earlier[pick] for earlier in removed)
        column /= weights[pick] ** 0.5
        explained = overlaps[pick] / weights[pick] ** 0.5
        weights, overlaps = weights - column**2, overlaps - column * explained
        residual = max(residual - explained**2, 1e-12 * residual)
        removed.append(column)
        chosen.append(pick)
        cost = count * float(np.log(residual)) + penalty * len(chosen)
        if cost < best[0]:
            best = cost, list(chosen)
    return best
