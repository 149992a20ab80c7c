"""Measured values gathered into the nominal levels they were meant to be."""

from collections.abc import Iterable, Iterator
from statistics import median

from soilshear.model.settings import ValidateSettings


def levels(values: Iterable[float], *, share: float = 0, distance: float = 0) -> dict[float, float]:
    """Each value's level: the median of the values near it, within a share of their mean or a distance."""
    level_of: dict[float, float] = {}
    for group in _groups(sorted(values), share, distance):
        level_of |= dict.fromkeys(group, median(group))
    return level_of


def stress_levels(stresses_kpa: Iterable[float], limits: ValidateSettings) -> dict[float, float]:
    return levels(stresses_kpa, share=limits.stress_level_tolerance_pct / 100)


def stress_level_count(stresses_kpa: Iterable[float], limits: ValidateSettings) -> int:
    return len(set(stress_levels(stresses_kpa, limits).values()))


def _groups(ascending: list[float], share: float, distance: float) -> Iterator[list[float]]:
    """A value is compared with its group's mean, not with the value before, so that a slow drift is not one level."""
    group: list[float] = []
    total = 0.0
    for value in ascending:
        mean = total / len(group) if group else value
        if value - mean > max(share * abs(mean), distance):
            yield group
            group, total = [], 0.0
        group.append(value)
        total += value
    if group:
        yield group
