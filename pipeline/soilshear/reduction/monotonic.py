"""The readings of one stage that shear the specimen further, without its loops and its final unloading."""

from dataclasses import dataclass, replace

import numpy as np

from soilshear.methods.catalogue import method_of
from soilshear.methods.method import Shearing
from soilshear.model import codes
from soilshear.model.channels import Floats, Integers
from soilshear.model.findings import Finding, InputError
from soilshear.model.log import Log, Stage
from soilshear.reduction.confinement import logs_confinement, step_kpa
from soilshear.reduction.programme import BY_STAGE, loading_channel
from soilshear.reduction.stated_loading import turned, with_consolidation_load
from soilshear.reduction.unloading import without_rows
from soilshear.signal import loading
from soilshear.signal.despiking import despike
from soilshear.signal.loops import Loop, find_loops, in_loops, is_cyclic, overshoots
from soilshear.signal.stages import LEAST_READINGS

_JAMMED_LOAD_SHARE = 0.1
"""Creep and noise move the load of a machine at rest by less than this share of its range."""
_UNLOADING_SHARE = 0.01
"""A reading this share of the test behind the furthest one belongs to unloading, not to noise."""


@dataclass(frozen=True)
class Monotonic:
    """`whole` has all the stage's rows, to which `loops` refer. `signs` are those of its travel and its load."""

    shearing: Shearing
    whole: Shearing
    loops: list[Loop]
    signs: tuple[int, int]
    findings: list[Finding]


def monotonic_shear(given: Shearing, sigmas: float, first_signs: tuple[int, int] | None) -> Monotonic:
    """A later stage keeps the first one's signs. Raises InputError for a stage that is not one usable shear."""
    log, stage, apparatus = given.log, given.stage, method_of(given.specimen).apparatus
    _require_readings(stage)
    travel = _despiked_travel(apparatus.travel(stage, given.size), sigmas)
    load = despike(loading_channel(log, stage), sigmas).values
    if not np.ptp(travel) or not (np.ptp(load) or first_signs):
        raise _aborted("The load never changes" if np.ptp(travel) else "The displacement never changes", stage)
    travel_sign, load_sign = first_signs or (loading.first_direction(travel), loading.first_direction(load))
    stated = given.specimen.applied.shear_direction if log.apparatus == "triaxial" else None
    written_sign = int(np.sign(np.median(load))) if first_signs else load_sign
    if stated and (written_sign < 0) != (stated == "extension"):
        stage, load, load_sign = turned(stage, stated), -load, -written_sign
    findings = [] if first_signs else _check_directions(log, int(stage.lines[0]), load, travel_sign, load_sign, stated)
    travel, load = travel * travel_sign, load * load_sign
    whole, on_start = with_consolidation_load(replace(given, stage=stage, travel=travel, load_sign=load_sign))
    loops = [] if given.kind == "traverse" else find_loops(travel, load)
    findings += on_start + _check_loops(whole, load, loops)
    last = loading.last_moving_row(travel)
    if given.kind != "traverse":
        _refuse_jam(stage.lines, load, last)
    reached = np.maximum.accumulate(travel)
    is_looping = in_loops(loops, len(travel))
    is_idle = (np.arange(len(travel)) > last) | (reached - travel > _UNLOADING_SHARE * reached[-1])
    idle_lines = stage.lines[is_idle & ~is_looping]
    if len(idle_lines) > 1 and given.kind == "single":
        message = f"{len(idle_lines)} readings of standstill or unloading were left out of the curve."
        findings.append(Finding("note", codes.NOT_SHEARING, message, int(idle_lines[0])))
    shearing = without_rows(whole, ~is_idle & ~is_looping, loops)
    _require_readings(shearing.stage)
    return Monotonic(shearing, whole, loops, (travel_sign, load_sign), findings)


def _require_readings(stage: Stage) -> None:
    if len(stage.lines) < LEAST_READINGS:
        raise _aborted(f"There are only {len(stage.lines)} readings in shear", stage)


def _aborted(cause: str, stage: Stage) -> InputError:
    return InputError(
        codes.ABORTED,
        f"{cause}: the test was aborted, or is a machine check. Repeat it, or give a reason under `exclude` in "
        "specimens.csv.",
        int(stage.lines[-1]),
    )


def _despiked_travel(travel: Floats, sigmas: float) -> Floats:
    # A spike in the last reading cannot be told from a long last step.
    travel = np.r_[despike(travel, sigmas).values[:-1], travel[-1]]
    return np.asarray(travel - travel[0])


def _refuse_jam(lines: Integers, load: Floats, last_moving: int) -> None:
    gain = load[last_moving:].max() - load[: last_moving + 1].max()
    if len(load) - last_moving > LEAST_READINGS and gain > _JAMMED_LOAD_SHARE * np.ptp(load):
        raise InputError(
            codes.JAMMED,
            "From here the load keeps rising while the displacement stands still: the box jammed or the "
            "transducer ran out of travel. Repeat the test.",
            int(lines[last_moving]),
        )


def _check_directions(
    log: Log, line: int, load: Floats, travel_sign: int, load_sign: int, stated: str | None
) -> list[Finding]:
    starts_loaded = abs(load[0]) > 0.2 * np.abs(load).max()
    if starts_loaded and abs(load[-1]) < 0.5 * abs(load[0]) and travel_sign < 0:
        # Extension after anisotropic consolidation starts loaded too, but its load passes through zero.
        crosses_zero = load[0] * load[np.argmax(np.abs(load - load[0]))] < -0.1 * load[0] ** 2
        if log.apparatus == "shear_box" or not crosses_zero:
            message = "Displacement and load both run back to zero, so the rows seem to be in reverse order."
            raise InputError(codes.REVERSE_ORDER, f"{message} Sort them with the first reading on top.", line)
    if stated == "extension":
        message = "This was reduced as an extension test, as stated: q and the axial strain are negative."
        return [Finding("note", codes.EXTENSION, message, line)]
    if log.apparatus == "shear_box" or travel_sign == load_sign == 1:
        return []
    if travel_sign == 1:
        raise InputError(
            codes.UNCLEAR_SIGN,
            "The deviator stress falls while the axial strain grows. Compression is positive in both: turn the "
            "channel that is not with `factor: -1` under `read.columns` in series.yaml.",
            line,
        )
    if load_sign == 1:
        message = "The axial reading falls as the load grows, so it was taken as negative in compression."
        return [Finding("note", codes.AXIAL_SIGN, message, line)]
    message = (
        "Strain and deviator stress both go negative, so this was reduced as an extension test, apart from "
        "compression. If the machine counts compression negative, set `factor: -1` on both channels."
    )
    return [Finding("note", codes.EXTENSION, message, line)]


def _check_loops(whole: Shearing, load: Floats, loops: list[Loop]) -> list[Finding]:
    lines, travel, is_box = whole.stage.lines, whole.travel, whole.log.apparatus == "shear_box"
    row = None if whole.kind == "traverse" else loading.reversal_row(load)
    if row is not None or is_cyclic(loops, travel, load):
        raise InputError(
            codes.MULTI_REVERSAL if is_box else codes.MULTI_STAGE,
            "The load is reversed or cycled from here on, so this is a cyclic test, which is not reduced. List the "
            "file under `ignore` in series.yaml, or end the log before this line with `read.last_line`.",
            int(lines[loops[0].top if row is None else row]),
        )
    if not loops:
        return []
    is_known = whole.specimen.stages or logs_confinement(whole.stage, is_effective=method_of(whole.specimen).is_drained)
    for loop in loops:
        if not is_known and overshoots(loop, travel, load):
            name = "normal_stress_kpa" if is_box else "cell_pressure_kpa"
            raise InputError(
                codes.MULTI_STAGE,
                "After this unloading the specimen is much stronger, so the confinement seems to have been raised. "
                f"{BY_STAGE.format(name)} If it was constant, give one row, with `stage` 1.",
                int(lines[loop.bottom]),
            )
    message = f"{len(loops)} unload–reload loop(s) were left out of the curve, its peak and its dilation."
    return [Finding("note", codes.RELOADED, message, int(lines[loops[0].top]))]


def refuse_stress_step(shearing: Shearing, constant_kpa: Floats, start_kpa: float) -> None:
    row = loading.stress_step_row(shearing.travel, constant_kpa, step_kpa(start_kpa))
    if row is not None:
        raise InputError(
            codes.MULTI_STAGE,
            f"The confinement steps from {constant_kpa[max(row - 1, 0)]:.0f} kPa to another level here, but no new "
            "stage can be made out. Name the log's stage column as `read.shear_stage: {column: ...}` in series.yaml, "
            "or end the log before this line with `read.last_line`.",
            int(shearing.stage.lines[row]),
        )
