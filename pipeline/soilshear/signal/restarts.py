"""Rows at which a new shear begins, though neither the displacement nor a held pressure shows it plainly."""

import numpy as np

from soilshear.model.channels import Floats
from soilshear.signal.loops import find_loops
from soilshear.signal.noise import noise_of, rolling_median

_UNLOADED_SHARE = 0.35
"""Of a box's usual load. Neither softening nor a night's relaxation brings it so low."""
_LEAST_TRAVERSE_MM = 2.0
_LEAST_REBOUND_MM = 0.03
"""A box that is unloaded in a loop moves back by more."""
_RECONSOLIDATION_TRAVEL_SHARE = 0.06
"""Of the record's travel. Reconsolidation shortens a specimen by less."""
_RATIO_FALL = 0.12
"""Over so short a strain, a soil's q/p′ does not fall by this share while its p′ rises."""


def traverse_rows(travel_mm: Floats, load: Floats) -> list[int]:
    """On a cumulative displacement, the load falls to nothing between traverses and the box never moves back."""
    usual = np.median(load)
    is_low = (load < _UNLOADED_SHARE * usual) & (np.maximum.accumulate(load) >= usual)
    edges = np.diff(is_low.astype(int), prepend=0)
    reached_mm, step_mm = np.maximum.accumulate(travel_mm), np.median(np.diff(travel_mm))
    rows = [0]
    for low, loaded in zip(np.flatnonzero(edges > 0).tolist(), np.flatnonzero(edges < 0).tolist(), strict=False):
        has_rebound = (reached_mm - travel_mm)[low:loaded].max() > max(_LEAST_REBOUND_MM, 4 * noise_of(travel_mm))
        # A reading that drops out is back at once, and the box moves on meanwhile.
        is_back = loaded == low + 1 and load[loaded] > 0.8 * load[low - 1]
        is_dropout = is_back and travel_mm[low] - travel_mm[low - 1] > step_mm / 2
        if not (has_rebound or is_dropout) and travel_mm[low] - travel_mm[rows[-1]] > _LEAST_TRAVERSE_MM:
            rows.append(low)
    return rows[1:]


def reconsolidation_rows(travel: Floats, load: Floats, mean_kpa: Floats, step_kpa: float, span: float) -> list[int]:
    """Undrained shear and unloading cannot raise p′ while they lower q/p′. Drainage under a higher stress does."""
    load, mean_kpa, reached = rolling_median(load, 3), rolling_median(mean_kpa, 3), np.maximum.accumulate(travel)
    ratio, reach = load / mean_kpa.clip(1), _RECONSOLIDATION_TRAVEL_SHARE * span
    anchors = np.minimum(np.searchsorted(reached, reached - reach), np.arange(len(load)) - 1).clip(0)
    is_drained = (ratio < (1 - _RATIO_FALL) * ratio[anchors]) & (mean_kpa > mean_kpa[anchors] + step_kpa)
    is_drained &= (load < 1.25 * load[anchors]) & (load[anchors] > 0)
    rows: list[int] = []
    for row in np.flatnonzero(is_drained).tolist():
        if not rows or anchors[row] > rows[-1]:
            near = ratio[anchors[row] : row]
            rows.append(int(anchors[row] + np.flatnonzero(near >= 0.98 * near.max())[-1]) + 1)
    return rows


def raised_in_loop_rows(travel: Floats, load: Floats, confinement_kpa: Floats, step_kpa: float) -> list[int]:
    """An unloading after which the confinement is another is no loop, however small the step."""
    return [
        loop.top + 1
        for loop in find_loops(travel - travel[0], rolling_median(load, 3))
        if abs(np.median(confinement_kpa[loop.rejoined :][:5]) - np.median(confinement_kpa[: loop.top + 1][-5:]))
        > step_kpa
    ]
