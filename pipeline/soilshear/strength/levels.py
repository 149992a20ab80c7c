"""Measured values gathered into the nominal levels they were meant to be."""

from collections.abc import Iterable
from statistics import median


def levels(values: Iterable[float], *, share: float = 0, distance: float = 0) -> dict[float, float]:
    """Each value's level: the median of the values near it, within a share of their mean or a distance."""
    groups: list[list[float]] = []
    total = 0.0
    for value in sorted(values):
        mean = total / len(groups[-1]) if groups else None
        if mean is None or value - mean > max(share * abs(mean), distance):
            groups.append([])
            total = 0.0
        groups[-1].append(value)
        total += value
    middles = [median(group) for group in groups]
    return {value: middle for group, middle in zip(groups, middles, strict=True) for value in group}
