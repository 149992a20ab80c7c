"""The last load step of the consolidation before a shear stage."""

from itertools import pairwise

import numpy as np

from soilshear.methods.method import Shearing
from soilshear.model.channels import NORMAL, VOLUME, Floats, first_of
from soilshear.model.consolidation import Consolidation
from soilshear.model.log import Stage
from soilshear.signal.consolidation import interpret, thinned
from soilshear.signal.noise import noise_of, rolling_median

_GAUGES = {
    "vertical_displacement": ("mm", 1, 0.02),
    "volumetric_strain": ("%", 1, 0.05),
    "volume_change": ("cm³", 0.001, 0.05),
}
"""Each channel's unit in the figure, the factor to it, and the change that drift or temperature could explain."""
_LOAD_STEP_SHARE = 0.05
"""Of the last stress. A regulator holds it more closely."""
_LEAST_STEP_SHARE = 0.1
"""Of the largest step's change. A later stage with less is a pause, or the docking of the ram."""
_AT_REST_SHARE = 0.02
"""Of a step's change. Until the reading has moved further, the drainage may still be closed."""
_LEAST_READINGS = 4


def consolidation_of(shearing: Shearing) -> Consolidation | None:
    """None unless a consolidation was logged with its time and its settlement or volume."""
    stage = shearing.consolidation
    if stage is None or stage.time_s is None or shearing.kind == "traverse":
        return None
    channel = next((channel for channel in VOLUME if channel in stage.channels), None)
    if channel is None:
        return None
    stage = stage.rows(np.isfinite(stage.time_s + stage.channels[channel]))
    if stage.time_s is None or len(stage.lines) < _LEAST_READINGS:
        return None
    unit, factor, least_change = _GAUGES[channel]
    time_min, readings = stage.time_s / 60, factor * _despiked(stage.channels[channel])
    step = _last_step(stage, time_min, readings)
    if step is None:
        return None
    # A gauge that was zeroed for the step does not go on from the reading before it.
    before, sign = readings[max(step.start - 1, 0)], np.sign(readings[step][-1] - readings[step][0]) or 1
    change = sign * readings[step] - min(sign * before, sign * readings[step.start])
    curves = [thinned(time_min[step] - origin, change) for origin in _origins_min(time_min, step, change)]
    found, curve = min(((interpret(*each, least_change), each) for each in curves), key=lambda pair: pair[0].misfit)
    line = int(stage.lines[step.start])
    return Consolidation(
        time_min=curve[0], change=curve[1], unit=unit, shape=found.shape, line=line, construction=found.construction
    )


def _despiked(readings: Floats) -> Floats:
    """A median of three leaves a rising curve as it is. The last row may be the shear's, with the gauge zeroed."""
    steady = rolling_median(readings, 3)
    is_zeroed = abs(readings[-1] - readings[-2]) > np.ptp(steady) / 2
    return np.concatenate([readings[:1], steady[1:-1], [readings[-2 if is_zeroed else -1]]])


def _last_step(stage: Stage, time_min: Floats, readings: Floats) -> slice | None:
    """A step starts where the stage's label changes, its clock is restarted or the stress reaches its last level."""
    is_start = np.diff(time_min) < 0
    if stage.labels is not None:
        is_start |= np.diff(stage.labels) != 0
    loaded = _loaded_row(stage)
    rows = sorted({loaded, *(int(row) for row in np.flatnonzero(is_start) + 1 if row > loaded), len(time_min)})
    steps = [slice(start, stop) for start, stop in pairwise(rows) if stop - start >= _LEAST_READINGS]
    steps = [step for step in steps if np.ptp(time_min[step]) > 0]
    largest = max((np.ptp(readings[step]) for step in steps), default=0)
    return next((step for step in steps[::-1] if np.ptp(readings[step]) >= _LEAST_STEP_SHARE * largest), None)


def _loaded_row(stage: Stage) -> int:
    """The first row from which the stress stays at its last level."""
    stress = first_of(stage.channels, NORMAL)
    if stress is None and "cell_pressure" in stage.channels:
        stress = stage.channels["cell_pressure"] - stage.channels.get("back_pressure", 0)
    if stress is None or not np.isfinite(stress).all():
        return 0
    stress = rolling_median(stress, 3)
    level = np.median(stress[-_LEAST_READINGS:])
    allowed = max(_LOAD_STEP_SHARE * abs(level), 5 * noise_of(stress))
    other = np.flatnonzero(np.abs(stress[:-2] - level) > allowed)
    return int(other[-1]) + 1 if len(other) else 0


def _origins_min(time_min: Floats, step: slice, change: Floats) -> list[float]:
    """When the step may have begun. A log seldom says, so the one that best fits the theory is taken."""
    own = time_min[step]
    at_rest = max(int(np.argmax(change > _AT_REST_SHARE * change[-1])) - 1, 0)
    origins = [own[0], own[at_rest]]
    if step.start and time_min[step.start - 1] < own[0]:
        origins.append(time_min[step.start - 1])
    elif 0 < own[0] <= own[_LEAST_READINGS - 1] - own[0]:
        # The step has its own clock, and no reading at zero.
        origins.insert(0, 0.0)
    return list(dict.fromkeys(map(float, origins)))
