"""Taylor's root-time and Casagrande's log-time constructions on the readings of one load step."""

from dataclasses import dataclass

import numpy as np

from soilshear.model.channels import Floats
from soilshear.model.consolidation import TAYLOR_RATIO, Construction, Shape

_STRAIGHT_FROM, _STRAIGHT_TO = 0.1, 0.6
"""Degrees of consolidation between which the curve is straight on √t. Bedding disturbs it below."""
_LEAST_STRAIGHT_READINGS = 3
_LEAST_READINGS = 6
_LEAST_PRIMARY_SHARE = 0.2
"""Of the step's whole change. A sand settles at once, and then creeps by less."""
_MOST_MISFIT = 0.04
"""Root mean square distance from Terzaghi's curve, as a share of the primary consolidation."""
_LATE_FROM_T90 = 2.0
"""At twice t90 primary consolidation is 99 % over, so the late tangent starts there."""
_MOST_LATE_SLOPE = 0.5
"""Of the steep tangent's. Creep alone is one straight line on log t."""
_LEVELLED_FROM_T90 = 1.33
"""By Terzaghi's theory, 95 % of the excess pore pressure has then gone."""
_MOST_LATE_SHARE = 0.135
"""Of the primary consolidation. The second half of the time adds this much to a step that ends at 96 %."""
_TIME_RATIO = 1.08
"""Readings closer in time than this ratio are averaged."""
_PASSES = 4


@dataclass(frozen=True)
class Interpretation:
    shape: Shape
    construction: Construction | None = None
    misfit: float = np.inf


def thinned(time_min: Floats, change: Floats) -> tuple[Floats, Floats]:
    """The readings after time zero, evenly spread on log t, so that a long tail does not outweigh the start."""
    time_min, change = time_min[time_min > 0], change[time_min > 0]
    bins = np.floor(np.log(time_min) / np.log(_TIME_RATIO))
    _, starts, counts = np.unique(bins, return_index=True, return_counts=True)
    return np.add.reduceat(time_min, starts) / counts, np.add.reduceat(change, starts) / counts


def interpret(time_min: Floats, change: Floats, least_change: float) -> Interpretation:
    """`change` grows from 0 at time zero. Less than `least_change` is within a gauge's drift."""
    if len(time_min) < _LEAST_READINGS:
        return Interpretation("too_quick")
    final = float(np.median(change[time_min >= 0.8 * time_min[-1]]))
    if final - change[0] < max(_LEAST_PRIMARY_SHARE * final, least_change):
        return Interpretation("too_quick")
    zero, primary_end = float(change[0]), final
    for _ in range(_PASSES):
        found = _construct(time_min, change, zero, primary_end, final)
        if found is None:
            return Interpretation("too_quick" if change[0] > final / 3 else "irregular")
        zero, primary_end = found.zero, found.primary_end
    assert found is not None
    if primary_end - zero < max(_LEAST_PRIMARY_SHARE * final, least_change):
        return Interpretation("too_quick")
    misfit = _misfit(time_min, change, found)
    is_creep = (
        found.t90_min is not None and found.late_slope is None and time_min[-2] > 2 * _LATE_FROM_T90 * found.t90_min
    )
    if misfit > _MOST_MISFIT or is_creep:
        return Interpretation("too_quick" if change[0] > final / 2 else "irregular")
    return Interpretation("complete" if _is_levelled(time_min, change, found) else "unfinished", found, misfit)


def _is_levelled(time_min: Floats, change: Floats, found: Construction) -> bool:
    if found.t90_min is None or time_min[-1] < _LEVELLED_FROM_T90 * found.t90_min:
        return False
    half_time = float(np.interp(np.log(time_min[-1] / 2), np.log(time_min), change))
    return bool(change[-1] - half_time < _MOST_LATE_SHARE * (found.primary_end - found.zero))


def _construct(time_min: Floats, change: Floats, zero: float, primary_end: float, final: float) -> Construction | None:
    """Both constructions, given the last estimate of where primary consolidation starts and ends."""
    root, degree = np.sqrt(time_min), (change - zero) / (primary_end - zero)
    early = np.arange(np.argmax(degree > _STRAIGHT_TO))
    if len(early) < _LEAST_STRAIGHT_READINGS:
        return None
    straight = early[min(int((degree[early] < _STRAIGHT_FROM).sum()), len(early) - _LEAST_STRAIGHT_READINGS) :]
    root_slope, zero = _line(root[straight], change[straight])
    if root_slope <= 0 or final <= zero:
        return None
    t90_min = _taylor_t90_min(root[early[-1] :], change[early[-1] :], zero, root_slope)
    tangents = None if t90_min is None else _tangents(time_min, change, t90_min)
    if tangents:
        primary_end = tangents.level
    else:
        primary_end = final if t90_min is None else zero + root_slope / TAYLOR_RATIO * t90_min**0.5 / 0.9
    if primary_end <= zero:
        return None
    return Construction(
        zero=zero,
        root_slope=root_slope,
        final=final,
        primary_end=primary_end,
        # Half way, the curve is still on the early line, which averages the readings' noise.
        t50_min=((primary_end - zero) / 2 / root_slope) ** 2,
        t90_min=t90_min,
        t100_min=((final - zero) / root_slope) ** 2,
        primary_end_min=tangents.time_min if tangents else None,
        steep_slope=tangents.steep_slope if tangents else None,
        late_slope=tangents.late_slope if tangents else None,
    )


def _line(x: Floats, y: Floats) -> tuple[float, float]:
    """Slope and intercept by least squares."""
    slope = float((x - x.mean()) @ y / ((x - x.mean()) @ (x - x.mean())))
    return slope, float(y.mean() - slope * x.mean())


def _taylor_t90_min(root: Floats, change: Floats, zero: float, root_slope: float) -> float | None:
    """Where the curve falls behind the flatter line for good."""
    lead = change - zero - root_slope / TAYLOR_RATIO * root
    ahead = np.flatnonzero(lead > 0)
    if not len(ahead) or ahead[-1] == len(root) - 1:
        return None
    row = ahead[-1]
    return float(np.interp(0, [lead[row + 1], lead[row]], [root[row + 1], root[row]]) ** 2)


@dataclass(frozen=True)
class _Tangents:
    time_min: float
    level: float
    steep_slope: float
    late_slope: float


def _tangents(time_min: Floats, change: Floats, t90_min: float) -> _Tangents | None:
    """None where the readings end too soon for a late tangent, or do not bend towards it."""
    log_time, late = np.log10(time_min), time_min >= _LATE_FROM_T90 * t90_min
    # Overnight there may be only the evening's reading and the morning's.
    late[-2:] |= time_min[-2] >= _LEVELLED_FROM_T90 * t90_min
    if late.sum() < 2 or time_min[-1] < 1.5 * _LATE_FROM_T90 * t90_min or np.ptp(log_time[late]) < np.log10(1.5):
        return None
    # Terzaghi's curve is steepest on log t at half of t90.
    steep = np.log10(t90_min * np.geomspace(0.3, 0.8, 9))
    steep_slope, steep_level = _line(steep, np.interp(steep, log_time, change))
    late_slope, late_level = _line(log_time[late], change[late])
    if steep_slope <= 0 or late_slope > _MOST_LATE_SLOPE * steep_slope:
        return None
    meeting = (late_level - steep_level) / (steep_slope - late_slope)
    return _Tangents(10**meeting, late_level + late_slope * meeting, steep_slope, late_slope)


def _misfit(time_min: Floats, change: Floats, found: Construction) -> float:
    degree = (change - found.zero) / (found.primary_end - found.zero)
    time_factor = np.pi / 16 * time_min / found.t50_min
    theory = np.sqrt(4 * time_factor / np.pi)
    if found.t90_min is not None:
        theory = np.where(theory < 0.52, theory, 1 - 8 / np.pi**2 * np.exp(-(np.pi**2) / 4 * time_factor))
    compared = (theory > _STRAIGHT_FROM) & (theory < 0.9)
    if compared.sum() <= _LEAST_STRAIGHT_READINGS:
        return np.inf
    return float(np.sqrt(np.mean((degree - theory)[compared] ** 2)))
