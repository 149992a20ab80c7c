"""Unload–reload loops. Travel and load have the signs that make them grow from the start."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from soilshear.model.channels import Flags, Floats
from soilshear.signal.noise import noise_of

_UNLOADING_SHARE = 0.1
"""Of the highest load. A smaller fall is noise or relaxation, even if the gauge moves back."""
_SUDDEN_SHARE = 0.6
"""Of the load before it. Where the gauge does not move back, a smaller fall is stick-slip or softening."""
_LOADED_SHARE = 0.12
"""Of the highest load. Below this, a fall belongs to seating."""
_REGAINED_SHARE = 0.5
"""Of the fall. A load that regains less was not reloaded."""
_REJOINED_SHARE = 0.98
_MOST_REJOINING_SHARE = 0.1
"""Of the whole travel. By then a reloading curve has rejoined the first one, or never will."""
_LEAST_CYCLES, _MANY_CYCLES = 3, 10
_ONE_LOAD_SHARE = 0.05
_MOST_FIRST_TURN = 4
"""Times the rebound. Loops on a plateau turn at one load too, but the first comes far later."""
_JUMP_SHARE = 0.1
"""A reloaded specimen that overshoots its earlier curve by more than this is under a higher confinement."""


@dataclass(frozen=True)
class Loop:
    """Rows: the last before unloading, the least load, and the first that is back on the curve."""

    top: int
    bottom: int
    rejoined: int


def find_loops(travel: Floats, load: Floats) -> list[Loop]:
    """A final unloading is no loop."""
    reached, steps = np.maximum.accumulate(travel), np.diff(travel)
    if not (steps > 0).any():
        return []
    # Each row is compared with the load a step and a half before the travel got this far.
    anchors = np.searchsorted(reached, reached - 1.5 * np.median(steps[steps > 0]))
    fronts = np.searchsorted(reached, reached)
    before = np.maximum(load[anchors], load[fronts])
    fall, highest = before - load, load.max()
    has_fallen = (fall > _UNLOADING_SHARE * highest) & (before > _LOADED_SHARE * highest)
    if not has_fallen.any():
        return []
    is_unloaded = has_fallen & ((reached - travel > 3 * noise_of(travel)) | (fall > _SUDDEN_SHARE * before))
    loops: list[Loop] = []
    for row in np.flatnonzero(is_unloaded).tolist():
        first = loops[-1].rejoined if loops else 0
        if row > first:
            start = max(int(anchors[row]), first)
            near_top = load[start:row] >= _REJOINED_SHARE * load[start:row].max(initial=0)
            loop = _loop_from(start + int(np.flatnonzero(near_top)[-1]) if near_top.any() else row - 1, travel, load)
            if loop is None:
                break
            loops.append(loop)
    return loops


def _loop_from(top: int, travel: Floats, load: Floats) -> Loop | None:
    least = np.minimum.accumulate(load[top:])
    fall = load[top] - least
    is_regained = (load[top:] - least > _REGAINED_SHARE * fall) & (fall > _UNLOADING_SHARE * load.max())
    regained = top + int(np.argmax(is_regained))
    beyond = regained + np.flatnonzero(travel[regained:] > travel[top])
    if not is_regained.any() or not len(beyond):
        return None
    near = beyond[travel[beyond] <= travel[beyond[0]] + _MOST_REJOINING_SHARE * travel.max()]
    is_rejoined = load[near] >= _REJOINED_SHARE * min(load[top], load[near].max())
    return Loop(top, top + int(np.argmin(load[top : regained + 1])), int(near[np.argmax(is_rejoined)]))


def in_loops(loops: Sequence[Loop], count: int) -> Flags:
    flags = np.zeros(count, dtype=bool)
    for loop in loops:
        flags[loop.top + 1 : loop.rejoined] = True
    return flags


def is_cyclic(loops: Sequence[Loop], travel: Floats, load: Floats) -> bool:
    """Whether the loops are the test: they hardly advance, or they turn at a set load that the soil could exceed."""
    if len(loops) < _LEAST_CYCLES:
        return False
    tops = np.array([loop.top for loop in loops])
    if travel.max() - travel[tops[-1]] > travel.max() / 3 and load.max() > (1 + _JUMP_SHARE) * load[tops].max():
        return False
    retreats = np.array([travel[loop.top] - travel[loop.bottom] for loop in loops])
    if np.median(np.diff(travel[tops])) < np.median(retreats):
        return True
    is_one_load = np.ptp(load[tops]) < _ONE_LOAD_SHARE * load[tops].max()
    turns_at_once = travel[tops[0]] < _MOST_FIRST_TURN * np.median(retreats)
    return bool(is_one_load and (turns_at_once or len(loops) >= _MANY_CYCLES))


def overshoots(loop: Loop, travel: Floats, load: Floats) -> bool:
    """Whether the load goes on to more than the curve before the loop was heading for."""
    earlier = int(np.argmax(travel >= 0.8 * travel[loop.top]))
    advance = travel[loop.top] - travel[earlier]
    slope = max((load[loop.top] - load[earlier]) / advance, 0) if advance > 0 else np.inf
    after = np.arange(loop.rejoined, len(travel))
    after = after[travel[after] <= travel[loop.rejoined] + 2 * _MOST_REJOINING_SHARE * travel.max()]
    heading = load[loop.top] + slope * (travel[after] - travel[loop.top]).clip(1e-9)
    return bool((load[after] > (1 + _JUMP_SHARE) * heading).any())
