"""Unload–reload loops: their stiffness, and keeping them out of the dilation rate."""

from dataclasses import dataclass, replace

import numpy as np

from soilshear.methods.catalogue import method_of
from soilshear.methods.method import Shearing
from soilshear.model.channels import Flags, Floats
from soilshear.model.settings import SmoothSettings
from soilshear.signal.loops import Loop
from soilshear.signal.noise import noise_of

_ELASTIC_SHARE = 0.85
"""Of a loop's range of stress. Reloading above it begins to yield."""
_LEAST_REBOUND_NOISES = 5
"""A loop that moves the gauge by less gives no modulus."""
_TREND_WINDOWS = 0.25
"""The dilation rate on each side of a loop is taken over this share of the smoothing window."""


@dataclass(frozen=True)
class LoopReadings:
    """Travel and stress through each loop, with NaN between loops."""

    travel: Floats
    shear_kpa: Floats
    e_ur_kpa: float | None


def loop_readings(whole: Shearing, loops: list[Loop], settings: SmoothSettings) -> LoopReadings:
    """`whole` still has the loops' rows. E_ur is the median of the loops before the peak, or else of all."""
    travel, method = whole.travel, method_of(whole.specimen)
    shear_kpa = whole.load_sign * method.stresses(whole, None, settings).shear_kpa
    peak = int(np.argmax(shear_kpa))
    early = [loop for loop in loops if loop.top <= peak] or loops
    moduli_kpa = [found for loop in early if (found := _modulus_kpa(loop, travel, shear_kpa))]
    rows = [slice(loop.top, loop.rejoined + 1) for loop in loops]
    return LoopReadings(
        np.concatenate([np.r_[travel[each], np.nan] for each in rows]),
        np.concatenate([np.r_[shear_kpa[each], np.nan] for each in rows]),
        float(np.median(moduli_kpa)) if moduli_kpa and method.apparatus.name == "triaxial" else None,
    )


def _modulus_kpa(loop: Loop, strain_pct: Floats, deviator_kpa: Floats) -> float | None:
    """The slope of one line through the unloading and the reloading branch."""
    rows = np.arange(loop.top, loop.rejoined)
    top_kpa, bottom_kpa = deviator_kpa[[loop.top, loop.bottom]]
    is_elastic = deviator_kpa[rows] <= bottom_kpa + _ELASTIC_SHARE * (top_kpa - bottom_kpa)
    rows = rows[(rows <= loop.bottom) | (is_elastic & (strain_pct[rows] <= strain_pct[loop.top]))]
    if np.ptp(strain_pct[rows]) <= _LEAST_REBOUND_NOISES * noise_of(strain_pct) or np.ptp(deviator_kpa[rows]) == 0:
        return None
    # The strain is the less certain of the two, so it is regressed on the stress.
    pct_per_kpa = np.polyfit(deviator_kpa[rows], strain_pct[rows], 1)[0]
    return float(100 / pct_per_kpa) if pct_per_kpa > 0 else None


def loop_offsets(travel: Floats, volume: Floats, resumes: Flags | None, window: float) -> Floats:
    """How much of each volume reading the loops before it caused, beyond the trend of the shear."""
    steps = np.zeros(len(travel))
    rows = [] if resumes is None else np.flatnonzero(resumes).tolist()
    for before, row, after in zip([0, *rows], rows, [*rows[1:], len(travel)], strict=False):
        sides = [np.arange(row - 1, before - 1, -1), np.arange(row, after)]
        sides = [
            side[: max(3, (np.abs(travel[side] - travel[side[0]]) <= _TREND_WINDOWS * window).sum())]
            for side in sides
            if len(side)
        ]
        lines = [np.polyfit(travel[side], volume[side], 1) for side in sides if np.ptp(travel[side]) > 0]
        if len(lines) == 2:
            middle = travel[row - 1 : row + 1].mean()
            steps[row] = np.polyval(lines[1], middle) - np.polyval(lines[0], middle)
    return np.cumsum(steps)


def without_rows(whole: Shearing, keep: Flags, loops: list[Loop]) -> Shearing:
    """With the rows marked at which shear resumes."""
    stage = whole.stage
    if loops:
        resumes = np.zeros(len(keep), dtype=bool)
        resumes[[loop.rejoined + int(np.argmax(keep[loop.rejoined :])) for loop in loops]] = True
        stage = replace(stage, resumes=resumes)
    return replace(
        whole, stage=stage if keep.all() else stage.rows(keep), travel=np.maximum.accumulate(whole.travel)[keep]
    )
