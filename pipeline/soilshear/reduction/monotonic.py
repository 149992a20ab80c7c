"""The readings of one monotonic shear. Any other loading programme is detected and rejected."""

import numpy as np

from soilshear.methods.catalogue import method_of
from soilshear.methods.method import Shearing
from soilshear.model import codes
from soilshear.model.channels import LOAD, Floats, Integers, first_of
from soilshear.model.findings import Finding, InputError
from soilshear.model.log import Log, Stage
from soilshear.model.specimen import Specimen
from soilshear.reduction.size import size_at_shear
from soilshear.reduction.stated_loading import turned, with_consolidation_load
from soilshear.signal import loading
from soilshear.signal.despiking import despike

LEAST_READINGS = 5
_MOST_UNLOADING_LOOPS = 2
"""More than this is taken as cyclic loading."""
_JAMMED_LOAD_SHARE = 0.1
"""Creep and noise move the load of a machine at rest by less than this share of its range."""
_UNLOADING_SHARE = 0.01
"""A reading this share of the test behind the furthest one belongs to unloading, not to noise."""
_STEP_SHARE, _STEP_KPA = 0.2, 5
"""A new stage changes the confinement by more than both of these; drift does not."""
_BY_STAGE = "Give each stage its own file or `read.split_by` value, or enter the results in a table of reduced results."


def monotonic_shear(specimen: Specimen, log: Log, stage: Stage, sigmas: float) -> tuple[Shearing, list[Finding]]:
    """Raises InputError for a stage that is not one usable shear."""
    _require_readings(stage)
    apparatus = method_of(specimen).apparatus
    size = size_at_shear(apparatus, specimen.geometry, log.consolidation_before(stage))
    travel, load = _despiked_travel(apparatus.travel(stage, size), sigmas), _despiked_load(log, stage, sigmas)
    if not np.ptp(travel) or not np.ptp(load):
        raise _aborted("The load never changes" if np.ptp(travel) else "The displacement never changes", stage)
    travel_sign, load_sign = loading.first_direction(travel), loading.first_direction(load)
    stated = specimen.applied.shear_direction if log.apparatus == "triaxial" else None
    if stated and (load_sign < 0) != (stated == "extension"):
        stage, load, load_sign = turned(stage, stated), -load, -load_sign
    findings = _check_directions(log, int(stage.lines[0]), load, travel_sign, load_sign, stated)
    travel, load = travel * travel_sign, load * load_sign
    findings += _check_programme(log, stage.lines, travel, load)
    last = loading.last_moving_row(travel)
    _refuse_jam(stage.lines, load, last)
    reached = np.maximum.accumulate(travel)
    keep = (np.arange(len(travel)) <= last) & (reached - travel <= _UNLOADING_SHARE * reached[-1])
    if (~keep).sum() > 1:
        message = f"{(~keep).sum()} readings of standstill or unloading were left out of the curve."
        findings.append(Finding("note", codes.NOT_SHEARING, message, int(stage.lines[np.argmin(keep)])))
    if not keep.all():
        stage = stage.rows(keep)
        _require_readings(stage)
    shearing = Shearing(specimen=specimen, log=log, stage=stage, size=size, travel=reached[keep], load_sign=load_sign)
    shearing, on_start = with_consolidation_load(shearing)
    return shearing, findings + on_start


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


def _despiked_load(log: Log, stage: Stage, sigmas: float) -> Floats:
    load = first_of(stage.channels, LOAD[log.apparatus])
    assert load is not None
    if load is stage.channels.get("axial_stress"):
        load = load - stage.channels.get("cell_pressure", load[0])
    return despike(load, sigmas).values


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


def _check_programme(log: Log, lines: Integers, travel: Floats, load: Floats) -> list[Finding]:
    reloads = loading.reloading_rows(load)
    row = loading.reversal_row(travel, load)
    if log.apparatus == "shear_box" and (row is not None or reloads):
        raise InputError(
            codes.MULTI_REVERSAL,
            "Shear reverses or starts again here, so this is a multi-reversal or multi-stage test, or several "
            f"tests in one table. It is not reduced as one curve. {_BY_STAGE}",
            int(lines[reloads[0] if row is None else row]),
        )
    if row is not None or len(reloads) > _MOST_UNLOADING_LOOPS:
        raise InputError(
            codes.MULTI_STAGE,
            "Loading reverses or starts again here, so this is a cyclic or multi-stage test, or several tests in "
            f"one table. It is not reduced as one curve. {_BY_STAGE}",
            int(lines[reloads[0] if row is None else row]),
        )
    message = (
        "The specimen was unloaded and reloaded here. If the cell pressure was changed too, this is a multi-stage "
        "test and must be excluded."
    )
    return [Finding("warning", codes.RELOADED, message, int(lines[row])) for row in reloads]


def refuse_stress_step(shearing: Shearing, constant_kpa: Floats, start_kpa: float) -> None:
    row = loading.stress_step_row(shearing.travel, constant_kpa, max(_STEP_SHARE * start_kpa, _STEP_KPA))
    if row is not None:
        raise InputError(
            codes.MULTI_STAGE,
            f"The confinement steps from {constant_kpa[max(row - 1, 0)]:.0f} kPa to another level here, so this is a "
            f"multi-stage test. It is not reduced as one curve. {_BY_STAGE}",
            int(shearing.stage.lines[row]),
        )
