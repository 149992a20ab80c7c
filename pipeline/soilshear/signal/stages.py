"""Where a record falls into shear stages or forward traverses."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from soilshear.model.channels import Floats, Integers
from soilshear.signal import loading, restarts
from soilshear.signal.loops import find_loops
from soilshear.signal.noise import noise_of, rolling_median

LEAST_READINGS = 5
_RETURN_SHARE = 0.4
"""Of a traverse. A box that goes back further is being reversed; unloading moves it back by less."""
_LEAST_RETURN_MM = 1.0
_RESET_SHARE = 0.8
"""Of the travel since the last zero. A gauge that falls by this much between two readings was zeroed again."""
_LEAST_STAGE_SHARE = 0.03
"""Of the record's travel. Less is consolidation or creep."""
_REVERSED_LOAD_SHARE = 0.1
"""Of the highest load. A residual strength is above it, and a drifting zero below."""
_TOTAL_STEP_SHARE = 0.04
"""Of a total pressure, most of which may be back pressure."""
_MOST_SURVEYED_ROWS = 500
_RELOADING_SHARE = 0.1
"""Of a stage's highest load. A stage that gains less was not unloaded before it."""


@dataclass(frozen=True, kw_only=True)
class Record:
    """Travel and load grow from the start. A change of confinement by `step_kpa` begins a stage.

    `confinement_kpa` is one that the machine holds. Without it, `mean_kpa` may give an undrained test's p′.
    """

    is_box: bool
    travel: Floats
    load: Floats
    confinement_kpa: Floats | None = None
    mean_kpa: Floats | None = None
    step_kpa: float = np.inf


def stage_rows(record: Record) -> list[slice]:
    """The shear stages that the readings themselves show."""
    if len(record.travel) < 2 * LEAST_READINGS or _is_plainly_one_stage(record):
        return [slice(0, len(record.travel))]
    steady = _without_spikes(record)
    runs = _forward_runs(steady, record.travel) if record.is_box else runs_between_resets(steady.travel)
    runs = [piece for run in runs for piece in _cut(run, _step_rows(steady, run))]
    runs = [piece for run in runs for piece in _cut(run, _restart_rows(record, run))]
    return _only_shear(record, runs)


def _is_plainly_one_stage(record: Record) -> bool:
    """Most logs are, and this takes a tenth of the time of a search."""
    travel, load = record.travel, _median_of_three(record.load)
    never_returns = (np.maximum.accumulate(travel) - travel).max() < _LEAST_STAGE_SHARE / 3 * np.ptp(travel)
    never_unloads = (np.maximum.accumulate(record.load) - record.load).max() < 0.5 * load.max()
    is_held = record.confinement_kpa is None or np.ptp(record.confinement_kpa) < record.step_kpa / 3
    return bool(never_returns and never_unloads and is_held and record.mean_kpa is None)


def labelled_rows(record: Record, labels: Integers) -> list[slice]:
    """The shear stages by a stage column."""
    return _only_shear(record, _cut(slice(0, len(labels)), (np.flatnonzero(np.diff(labels)) + 1).tolist()))


def reloaded_rows(record: Record, runs: list[slice]) -> list[slice]:
    """The shear stages, if each unloading ends one."""
    tops = [[run.start + loop.top + 1 for loop in find_loops(record.travel[run], record.load[run])] for run in runs]
    return _only_shear(record, [piece for run, rows in zip(runs, tops, strict=True) for piece in _cut(run, rows)])


def first_stage_rows(is_box: bool, travel: Floats, load: Floats, held_kpa: Floats | None) -> slice:
    """For a reader, whose channels may have gaps and either sign."""
    read = np.flatnonzero(np.isfinite(travel + load))[:: len(travel) // _MOST_SURVEYED_ROWS + 1]
    if len(read) < 2 * LEAST_READINGS:
        return slice(None)
    held_kpa = np.abs(held_kpa[read]) if held_kpa is not None and np.isfinite(held_kpa[read]).all() else None
    record = Record(
        is_box=is_box,
        travel=direction_of(travel[read]) * (travel[read] - travel[read[0]]),
        load=direction_of(load[read]) * load[read],
        confinement_kpa=held_kpa,
        step_kpa=np.inf if held_kpa is None else _TOTAL_STEP_SHARE * float(np.median(held_kpa)) + 1,
    )
    first, *later = stage_rows(record)
    return slice(read[first.stop - 1] + 1 if later else None)


def direction_of(values: Floats) -> int:
    """Of the first large move that is no spike."""
    return loading.first_direction(_median_of_three(values))


def _without_spikes(record: Record) -> Record:
    held_kpa = None if record.confinement_kpa is None else rolling_median(record.confinement_kpa, 5)
    return replace(
        record, travel=rolling_median(record.travel, 5), load=rolling_median(record.load, 5), confinement_kpa=held_kpa
    )


def _cut(run: slice, rows: list[int]) -> list[slice]:
    return [slice(start, stop) for start, stop in pairwise([run.start, *rows, run.stop]) if stop > start]


def runs_between_resets(travel: Floats) -> list[slice]:
    falls, gone = -np.diff(travel), travel[:-1] - min(travel[0], travel.min())
    is_reset = (falls > _RESET_SHARE * gone - 4 * np.median(np.abs(falls))) & (falls > gone / 2)
    is_reset &= falls > _LEAST_STAGE_SHARE * np.ptp(travel)
    return _cut(slice(0, len(travel)), (np.flatnonzero(is_reset) + 1).tolist())


def _forward_runs(steady: Record, raw_mm: Floats) -> list[slice]:
    """Each from where the box turns forward to where it turns back."""
    position_mm = steady.travel
    is_reversed = steady.load < -_REVERSED_LOAD_SHARE * steady.load.max()
    if np.diff(position_mm)[is_reversed[1:]].sum() > _LEAST_RETURN_MM:
        # The displacement is cumulative, so only the load shows the direction.
        position_mm = raw_mm = np.cumsum(np.diff(raw_mm, prepend=raw_mm[0]) * np.sign(steady.load))
    runs: list[slice] = []
    start = 0
    while True:
        ahead_mm = position_mm[start:]
        reached_mm = np.maximum.accumulate(ahead_mm)
        is_back = reached_mm - ahead_mm > np.maximum(_RETURN_SHARE * (reached_mm - ahead_mm[0]), _LEAST_RETURN_MM)
        back = start + int(np.argmax(is_back))
        behind_mm = position_mm[back:]
        is_forward = behind_mm - np.minimum.accumulate(behind_mm) > _LEAST_RETURN_MM
        if not is_back.any():
            return [*runs, slice(start, len(position_mm))]
        runs.append(slice(start, _turning_row(position_mm, raw_mm, slice(start, back + 1)) + 1))
        if not is_forward.any():
            return runs
        turn = _turning_row(-position_mm, -raw_mm, slice(back, back + int(np.argmax(is_forward))))
        start = max(turn, runs[-1].stop)


def _turning_row(steady: Floats, raw: Floats, rows: slice) -> int:
    """The last highest reading. The median that removed the spikes has blunted the corner by up to two rows."""
    row = rows.stop - 1 - int(np.argmax(steady[rows][::-1]))
    near = np.arange(max(row - 3, 0), min(row + 3, len(raw)))
    return int(near[::-1][np.argmax(raw[near][::-1])])


def _step_rows(steady: Record, run: slice) -> list[int]:
    """Where a confinement that was held starts to move to another level, at which it is held again."""
    rows: list[int] = []
    start = run.start
    while steady.confinement_kpa is not None and run.stop - start >= 2 * LEAST_READINGS:
        level_kpa = steady.confinement_kpa[start : run.stop]
        reached = np.maximum.accumulate(steady.travel[start : run.stop])
        half_way = loading.stress_step_row(reached - reached[0], level_kpa, steady.step_kpa)
        if half_way is None:
            break
        held_kpa = np.interp((reached[0] + reached[max(half_way - 1, 0)]) / 2, reached, level_kpa)
        is_held = np.abs(level_kpa[:half_way] - held_kpa) <= max(steady.step_kpa / 10, 3 * noise_of(level_kpa))
        # A slow change, as of a stress on the contact area, is still part of the stage.
        changes_kpa = np.abs(np.diff(level_kpa[:half_way], prepend=level_kpa[0]))
        advances = np.diff(reached[:half_way], prepend=np.inf)
        is_held |= changes_kpa <= steady.step_kpa * advances / (0.1 * np.ptp(reached))
        if is_held.sum() >= LEAST_READINGS:
            rows.append(start + int(np.flatnonzero(is_held)[-1]) + 1)
        elif start == run.start == 0:
            break
        start += max(half_way, 1)
    return rows


def _restart_rows(record: Record, run: slice) -> list[int]:
    """Where an unloading, or a change of stress that no held pressure shows, begins a new shear."""
    travel, load, rows = record.travel[run], record.load[run], list[int]()
    if len(travel) < 2 * LEAST_READINGS:
        return rows
    if record.is_box:
        rows += restarts.traverse_rows(travel, load)
    if record.mean_kpa is not None:
        rows += restarts.reconsolidation_rows(
            travel, load, record.mean_kpa[run], record.step_kpa, np.ptp(record.travel)
        )
    if record.confinement_kpa is not None:
        rows += restarts.raised_in_loop_rows(travel, load, record.confinement_kpa[run], record.step_kpa / 3)
    return [run.start + row for row in sorted(set(rows))]


def _median_of_three(values: Floats) -> Floats:
    """The first reading stays."""
    return np.r_[values[0], rolling_median(values, 3)[1:]] if len(values) > 3 else values


def _only_shear(record: Record, runs: list[slice]) -> list[slice]:
    """Without the consolidation at the head of each later run, and the runs in which nothing is sheared."""
    if len(runs) == 1 and runs[0].stop == len(record.travel):
        return runs
    runs = [_before_the_turn(record, run) for run in runs] if record.is_box else runs
    trimmed = [runs[0], *(slice(loading_row(record, run), run.stop) for run in runs[1:])]
    advances = [record.travel[run].max() - record.travel[run.start] for run in trimmed]
    highest = np.percentile(record.load, 95)
    kept = [
        run
        for run, advance in zip(trimmed, advances, strict=True)
        if run.stop - run.start >= LEAST_READINGS
        and advance > _LEAST_STAGE_SHARE * max(advances)
        and np.percentile(record.load[run], 80) > _LEAST_STAGE_SHARE * highest
    ]
    return kept or [slice(0, len(record.travel))]


def _before_the_turn(record: Record, run: slice) -> slice:
    """On a cumulative displacement, the unloading and the backlash of a reversal look like more of the traverse."""
    load = record.load[run]
    late = np.median(load[len(load) // 2 :])
    if len(load) < LEAST_READINGS or late <= 0 or load[-1] > 0.8 * late:
        return run
    plateau = np.median(load[-len(load) // 4 :]).clip(0.7 * late)
    last_loaded = int(np.flatnonzero(load >= 0.9 * plateau)[-1])
    return slice(run.start, run.start + last_loaded + 1)


def loading_row(record: Record, run: slice) -> int:
    """The last row before the load is raised, once the confinement has reached its level."""
    start: int = run.start
    if record.confinement_kpa is not None:
        level_kpa, reached = record.confinement_kpa[run], np.maximum.accumulate(record.travel[run])
        early_kpa = np.interp(reached[0] + np.ptp(reached) / 4, reached, level_kpa)
        settled = int(np.argmax(np.abs(level_kpa - early_kpa) < max(record.step_kpa / 2, 0.05 * abs(early_kpa))))
        # On a stress path, the confinement moves because the load does.
        gained = record.load[start + settled] - record.load[start : start + settled + 1].min()
        start += settled if gained < 0.3 * record.load[run].max() else 0
    load = _median_of_three(record.load[start : run.stop])
    # A stage that was not unloaded may start at its highest load.
    peak = int(np.argmax(load[len(load) // 10 :])) + len(load) // 10
    lowest = int(np.argmin(load[: peak + 1]))
    rise = load[peak] - load[lowest]
    if rise <= _RELOADING_SHARE * abs(load[peak]):
        return start
    loaded = lowest + int(np.argmax(load[lowest:] > load[lowest] + 0.2 * rise))
    noise = noise_of(record.load[start : run.stop])
    margin = max(0.003 * rise, min(4 * noise, 0.05 * rise))
    return start + int(np.flatnonzero(load[:loaded] <= load[lowest] + margin)[-1])
