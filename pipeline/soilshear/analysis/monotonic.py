"""The one monotonic shear in a log. Any other loading programme is refused by name."""

from dataclasses import dataclass, replace

import numpy as np

from soilshear.model.channels import LOAD, Floats, Log, first_of
from soilshear.model.findings import Finding, InputError
from soilshear.signal import loading
from soilshear.signal.despiking import despike

LEAST_READINGS = 5
_MOST_UNLOADING_LOOPS = 2
_BY_STAGE = "Give each stage its own file or `read.split_by` value, or enter the results in a table of reduced results."


@dataclass
class Shear:
    """The rows of a log that make the shear. `travel` starts at 0 and never falls."""

    log: Log
    travel: Floats
    load_sign: int
    findings: list[Finding]


def require_readings(log: Log) -> None:
    if len(log.lines) < LEAST_READINGS:
        raise _aborted(f"There are only {len(log.lines)} readings in shear", int(log.lines[-1]))


def _aborted(cause: str, line: int) -> InputError:
    return InputError(
        "aborted",
        f"{cause}: the test was aborted, or is a machine check. Repeat it, or give a reason under `exclude` in "
        "specimens.csv.",
        line,
    )


def monotonic_shear(log: Log, travel: Floats, sigmas: float) -> Shear:
    load = first_of(log.channels, LOAD[log.apparatus])
    assert load is not None
    if load is log.channels.get("axial_stress"):
        load = load - log.channels.get("cell_pressure", load[0])
    load = despike(load, sigmas).values
    # The last reading cannot be told from a long last step.
    travel = np.r_[despike(travel, sigmas).values[:-1], travel[-1]]
    travel -= travel[0]
    if not np.ptp(travel) or not np.ptp(load):
        raise _aborted(
            "The load never changes" if np.ptp(travel) else "The displacement never changes",
            int(log.lines[-1]),
        )
    travel_sign, load_sign = loading.first_direction(travel), loading.first_direction(load)
    findings = _check_directions(log, load, travel_sign, load_sign)
    travel, load = travel * travel_sign, load * load_sign
    findings += _check_programme(log, travel, load)
    last = loading.last_moving_row(travel)
    if len(travel) - last > LEAST_READINGS and load[last:].max() > load[: last + 1].max() + 0.1 * np.ptp(load):
        raise InputError(
            "jammed",
            "From here the load keeps rising while the displacement stands still: the box jammed or the "
            "transducer ran out of travel. Repeat the test.",
            int(log.lines[last]),
        )
    reached = np.maximum.accumulate(travel)
    keep = (np.arange(len(travel)) <= last) & (reached - travel <= 0.01 * reached[-1])
    if (~keep).sum() > 1:
        message = f"{(~keep).sum()} readings of standstill or unloading were left out of the curve."
        findings.append(Finding("note", "not_shearing", message, int(log.lines[np.argmin(keep)])))
    if not keep.all():
        log = replace(log, lines=log.lines[keep], channels={name: v[keep] for name, v in log.channels.items()})
        require_readings(log)
    return Shear(log, reached[keep], load_sign, findings)


def _check_directions(log: Log, load: Floats, travel_sign: int, load_sign: int) -> list[Finding]:
    line = int(log.lines[0])
    if abs(load[0]) > 0.2 * np.abs(load).max() and abs(load[-1]) < 0.5 * abs(load[0]) and travel_sign < 0:
        crosses_zero = load[0] * load[np.argmax(np.abs(load - load[0]))] < -0.1 * load[0] ** 2
        if log.apparatus == "shear_box" or not crosses_zero:
            message = "Displacement and load both run back to zero, so the rows seem to be in reverse order."
            raise InputError("reverse_order", f"{message} Sort them with the first reading on top.", line)
    if log.apparatus == "shear_box" or travel_sign == load_sign == 1:
        return []
    if travel_sign == 1:
        raise InputError(
            "unclear_sign",
            "The deviator stress falls while the axial strain grows. Compression is positive in both: turn the "
            "channel that is not with `factor: -1` under `read.columns` in series.yaml.",
            line,
        )
    if load_sign == 1:
        message = "The axial reading falls as the load grows, so it was taken as negative in compression."
        return [Finding("note", "axial_sign", message, line)]
    message = (
        "Strain and deviator stress both go negative, so this was reduced as an extension test, apart from "
        "compression. If the machine counts compression negative, set `factor: -1` on both channels."
    )
    return [Finding("note", "extension", message, line)]


def _check_programme(log: Log, travel: Floats, load: Floats) -> list[Finding]:
    reloads = loading.reloading_rows(load)
    row = loading.reversal_row(travel, load)
    if log.apparatus == "shear_box" and (row is not None or reloads):
        raise InputError(
            "multi_reversal",
            "Shear reverses or starts again here, so this is a multi-reversal or multi-stage test, or several "
            f"tests in one table. It is not reduced as one curve. {_BY_STAGE}",
            int(log.lines[reloads[0] if row is None else row]),
        )
    if row is not None or len(reloads) > _MOST_UNLOADING_LOOPS:
        raise InputError(
            "multi_stage",
            "Loading reverses or starts again here, so this is a cyclic or multi-stage test, or several tests in "
            f"one table. It is not reduced as one curve. {_BY_STAGE}",
            int(log.lines[reloads[0] if row is None else row]),
        )
    message = (
        "The specimen was unloaded and reloaded here. If the cell pressure was changed too, this is a multi-stage "
        "test and must be excluded."
    )
    return [Finding("warning", "reloaded", message, int(log.lines[row])) for row in reloads]


def refuse_stress_step(shear: Shear, held_kpa: Floats, start_kpa: float) -> None:
    row = loading.stress_step_row(shear.travel, held_kpa, max(0.2 * start_kpa, 5))
    if row is not None:
        raise InputError(
            "multi_stage",
            f"The confinement steps from {held_kpa[max(row - 1, 0)]:.0f} kPa to another level here, so this is a "
            f"multi-stage test. It is not reduced as one curve. {_BY_STAGE}",
            int(shear.log.lines[row]),
        )
