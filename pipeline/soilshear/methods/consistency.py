"""Checks of a log's channels against each other, and against what was stated."""

import numpy as np

from soilshear.model import codes
from soilshear.model.channels import PORE, Channels, Floats, first_of
from soilshear.model.findings import Finding, InputError

_UNIT_SLIP = 2.5
"""Two channels for one quantity that differ by this factor cannot both be right."""
_DISAGREEMENT = 1.3
"""More than an area correction explains."""
_STATED_TOLERANCE = 0.1
"""A machine holds its stress closer than this share of the one that was asked for."""
_ROUTE_SHARE, _ROUTE_KPA = 0.1, 3
"""Two estimates of σ3′ may differ by this share of q, and by the transducers' drift in kPa."""
_PLAIN_Q = "p′ must be (σ1′ + 2σ3′)/3 and q must be σ1 − σ3, not the halves that some machines give."
_PORE_OR_RADIAL = "Check both columns' units and signs, and whether the cell pressure was held."
_NOMINAL = (
    "The first never changes, so it may be the stress after consolidation: leave its column out, and give "
    "cell_pressure_kpa and back_pressure_kpa in specimens.csv."
)
_CHOOSE = "In series.yaml, map the right columns under `read.columns` and set `read.only_mapped: true`."


def size_ratio(given: Floats, computed: Floats | None, name: str, other: str) -> float:
    """Of two channels for one quantity; 1 if one is lacking. Raises InputError for a slip of unit."""
    sizes = [0.0 if values is None else float(np.median(np.abs(values))) for values in (given, computed)]
    ratio = sizes[0] / sizes[1] if min(sizes) > 0 else 1.0
    if not 1 / _UNIT_SLIP < ratio < _UNIT_SLIP:
        raise InputError(
            codes.UNIT_SLIP,
            f"{name} is {ratio:.3g} times {other}, so a unit or a dimension is wrong. Check them, "
            "and set the column's `unit` under `read.columns` in series.yaml.",
        )
    return ratio


def against_force(stress_kpa: Floats, from_force_kpa: Floats | None, name: str, force: str) -> list[Finding]:
    ratio = size_ratio(stress_kpa, from_force_kpa, name, f"{force} over the area")
    if 1 / _DISAGREEMENT < ratio < _DISAGREEMENT:
        return []
    message = f"{name}, which was used, is {ratio:.2f} times {force} over the area. Check the specimen's size."
    hint = f" {_PLAIN_Q}" if name == "deviator_stress" else ""
    return [Finding("warning", codes.CHANNELS_DISAGREE, f"{message}{hint} {_CHOOSE}")]


def against_stated(name: str, stated_kpa: float | None, measured_kpa: Floats) -> list[Finding]:
    start_kpa = float(np.median(measured_kpa[:9]))
    if stated_kpa is None or abs(start_kpa - stated_kpa) <= _STATED_TOLERANCE * stated_kpa:
        return []
    message = (
        f"{name} is stated as {stated_kpa:g}, but the log measures {start_kpa:.4g}, which was used. "
        "Check the statement and the channel's unit."
    )
    slip = not 1 / _UNIT_SLIP**3 < start_kpa / max(stated_kpa, 1e-9) < _UNIT_SLIP**3
    return [Finding("error" if slip else "warning", codes.SOURCES_DISAGREE, message)]


def effective_stress_routes(channels: Channels, cell_kpa: Floats | None, deviator_kpa: Floats) -> list[Finding]:
    """Each estimate of σ3′ that the channels offer must show the same change during shear."""
    routes = {"radial_effective_stress": channels.get("radial_effective_stress")}
    if "mean_effective_stress" in channels:
        routes["p′ − q/3"] = channels["mean_effective_stress"] - deviator_kpa / 3
    if (pore_kpa := first_of(channels, PORE)) is not None:
        routes["the pore pressure"] = (0 if cell_kpa is None else cell_kpa) - pore_kpa
    changes = [(name, values - values[0]) for name, values in routes.items() if values is not None]
    for name, change_kpa in changes[1:]:
        gap_kpa = float(np.percentile(np.abs(change_kpa - changes[0][1]), 90))
        if gap_kpa > _ROUTE_SHARE * np.percentile(np.abs(deviator_kpa), 90) + _ROUTE_KPA:
            # A cell pressure that is neither logged nor stated may have been varied on purpose.
            is_sure = cell_kpa is not None or name != "the pore pressure" or not np.ptp(changes[0][1])
            cause = _PLAIN_Q if "p′ − q/3" in (changes[0][0], name) else _PORE_OR_RADIAL
            cause = cause if np.ptp(changes[0][1]) else _NOMINAL
            message = f"σ3′ from {changes[0][0]} and from {name} differ by {gap_kpa:.0f} kPa. {cause} {_CHOOSE}"
            return [Finding("error" if is_sure else "warning", codes.CHANNELS_DISAGREE, message)]
    return []
