"""The readings that show the soil: without slack before contact or copied rows, and within the transducers' range."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from soilshear.methods.catalogue import method_of
from soilshear.methods.contact_area import machine_contact_share
from soilshear.methods.method import Shearing, Stresses
from soilshear.model import codes
from soilshear.model.channels import PORE, Channel, Floats
from soilshear.model.findings import Finding
from soilshear.signal import flat_readings
from soilshear.signal.despiking import despike
from soilshear.signal.slack import slack_before_contact
from soilshear.signal.stages import LEAST_READINGS

_LOADS: tuple[Channel, ...] = ("shear_force", "axial_force", "shear_stress", "deviator_stress", "axial_stress")
"""Forces first: a stress that is corrected for area goes on changing while its force stands still."""
_VOLUMES: tuple[Channel, ...] = ("vertical_displacement", "volume_change", "volumetric_strain")
_LEAST_FLAT_RESPONSE = 0.15
"""Of the travel. Volume and pore pressure turn round in a sound test, and a gauge may rest there for a while."""
_SEATING_SHARE = 0.08
"""Of the rise to the highest load. The friction of a ram or a carriage is less."""
_SEATING_STRESS_RATIO = 0.15
"""Of the confining stress. A dilating sand carries more than this early on, however small a share of its last load."""
_MOST_IDLE_RESPONSE = 0.25
"""Of a channel's range. Creep and noise move it by less before contact."""


def without_copied_rows(shearing: Shearing) -> tuple[Shearing, list[Finding]]:
    travel, lines = shearing.travel, shearing.stage.lines
    load = shearing.load_sign * next(iter(_channels(shearing, _LOADS).values()))
    if flat_readings.flat_tail_row(travel, load) is None:
        return shearing, []
    row = _last_true_row(travel, load, list(_responses(shearing).values()))
    if row is None or row + 1 < LEAST_READINGS:
        return shearing, []
    message = (
        f"From {travel[row]:.3g} {method_of(shearing.specimen).apparatus.travel_unit} on, {len(travel) - row - 1} rows "
        "repeat one reading exactly: they were copied down, or the logger froze. They were left out, so the test ends "
        "there. Export the log again if it went further."
    )
    kept = replace(shearing, stage=shearing.stage.rows(slice(row + 1)), travel=travel[: row + 1])
    return kept, [Finding("warning", codes.COPIED_ROWS, message, int(lines[row + 1]))]


def _last_true_row(travel: Floats, load: Floats, responses: list[Floats]) -> int | None:
    load_row = flat_readings.last_change_row(load)
    rows = [flat_readings.last_change_row(values) for values in responses]
    row = max([load_row, *rows])
    # Alone at its highest reading, the load may as well be at the limit of its cell.
    is_highest = load[-1] == load.max()
    if responses and all(flat_readings.flat_tail_row(travel, values) is not None for values in responses):
        witnesses = responses if is_highest else [load, *responses]
        if any(flat_readings.stops_abruptly(travel, values, row) for values in witnesses):
            return row
    if is_highest:
        return None
    if responses:
        return load_row if flat_readings.falls_silent(load, load_row) else None
    return load_row if flat_readings.stops_abruptly(travel, load, load_row) else None


def without_slack(shearing: Shearing, stresses: Stresses, sigmas: float) -> tuple[Shearing, float, list[Finding]]:
    """The first reading stays, since it holds the state after consolidation. Also gives the slack."""
    travel, shear_kpa = shearing.travel, despike(stresses.shear_kpa, sigmas).values
    rise_kpa, method = shear_kpa - shear_kpa[0], method_of(shearing.specimen)
    seating_kpa = _SEATING_SHARE * rise_kpa.max()
    if method.is_effective and not method.is_drained:
        seating_kpa = min(seating_kpa, _SEATING_STRESS_RATIO * stresses.normal_kpa[0])
    slack = slack_before_contact(travel, rise_kpa, seating_kpa) if seating_kpa > 0 else 0
    # The margin keeps a reading at contact from becoming a second one at zero.
    kept = travel > slack * (1 + 1e-3)
    kept[0] = True
    if not slack or kept.sum() < LEAST_READINGS or _responds_by(shearing, slack):
        return shearing, 0, []
    message = (
        f"The load only starts to rise after {slack:.2g} {method.apparatus.travel_unit}. That was taken out as slack "
        f"before contact, so {method.apparatus.travel_name.lower()} counts from there, also in `failure_at`."
    )
    finding = Finding("note", codes.SLACK, message, int(shearing.stage.lines[kept][1]))
    return replace(shearing, stage=shearing.stage.rows(kept), travel=(travel[kept] - slack).clip(0)), slack, [finding]


def _responds_by(shearing: Shearing, travel: float) -> bool:
    """A specimen whose volume or pore pressure is already changing is being sheared, however small its load."""
    return any(
        abs(np.interp(travel, shearing.travel, values) - values[0]) > _MOST_IDLE_RESPONSE * np.ptp(values)
        for values in _responses(shearing).values()
    )


def transducer_limits(shearing: Shearing, dilation: Floats | None) -> Iterator[Finding]:
    area = _relative_area(shearing, dilation)
    for channel, values in _channels(shearing, _LOADS).items():
        rows = flat_readings.ceiling_rows(shearing.travel, shearing.load_sign * values)
        if not rows and area is not None and channel in ("shear_stress", "deviator_stress"):
            rows = flat_readings.hidden_ceiling_rows(shearing.travel, shearing.load_sign * values, area)
        if rows:
            yield _at_limit(shearing, channel, rows, "The strength is higher than it shows")
            break
    for channel, values in _responses(shearing).items():
        harm = "ψ and the volume at the end are" if channel in _VOLUMES else "The effective stresses are"
        for sign in (1, -1):
            if rows := flat_readings.ceiling_rows(shearing.travel, sign * values, _LEAST_FLAT_RESPONSE):
                yield _at_limit(shearing, channel, rows, f"{harm} wrong from there")


def _relative_area(shearing: Shearing, dilation: Floats | None) -> Floats | None:
    """Over the initial one: the area by which a machine divides its load."""
    if shearing.log.apparatus == "shear_box":
        return machine_contact_share(shearing)
    return (100 + (0 if dilation is None else dilation)) / (100 - shearing.load_sign * shearing.travel)


def _at_limit(shearing: Shearing, channel: Channel, rows: tuple[int, int], harm: str) -> Finding:
    (first, last), unit = shearing.travel[list(rows)], method_of(shearing.specimen).apparatus.travel_unit
    message = (
        f"The reading behind {channel} stops abruptly and is flat from {first:.3g} to {last:.3g} {unit}, as at the "
        f"limit of a transducer or in rows copied down. {harm}. Repeat the test with a wider range, and give a "
        "reason under `exclude` in specimens.csv."
    )
    return Finding("warning", codes.TRANSDUCER_LIMIT, message, int(shearing.stage.lines[rows[0]]))


def _responses(shearing: Shearing) -> dict[Channel, Floats]:
    """The channels beside the load with which the soil answers to shear."""
    method = method_of(shearing.specimen)
    if not method.is_effective:
        return {}
    found = _channels(shearing, _VOLUMES if method.is_drained else PORE)
    return {name: values for name, values in found.items() if np.ptp(values)}


def _channels(shearing: Shearing, names: tuple[Channel, ...]) -> dict[Channel, Floats]:
    channels = shearing.stage.channels
    return {name: channels[name] for name in names if name in channels}
