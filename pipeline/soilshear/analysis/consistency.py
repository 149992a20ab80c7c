"""Checks of a log's channels against each other, and against what was stated."""

import numpy as np

from soilshear.model.channels import PORE, Floats, Log, first_of
from soilshear.model.findings import Finding, InputError
from soilshear.signal.despiking import SPARSE_READINGS, noise_of
from soilshear.tables.columns import Row

_UNIT_SLIP = 2.5
"""Two channels for one quantity that differ by this factor cannot both be right."""
_DISAGREEMENT = 1.3
"""More than an area correction explains."""
_LARGEST_START_SHARE = 0.05
_MOST_NOISE = 0.015
_PLAIN_Q = "p′ must be (σ1′ + 2σ3′)/3 and q must be σ1 − σ3, not the halves that some machines give."
_CHOOSE = "In series.yaml, map the right columns under `read.columns` and set `read.only_mapped: true`."


def size_ratio(given: Floats, computed: Floats | None, name: str, other: str) -> float:
    """Of two channels for one quantity; 1 if one is lacking. Raises InputError for a slip of unit."""
    sizes = [0.0 if values is None else float(np.median(np.abs(values))) for values in (given, computed)]
    ratio = sizes[0] / sizes[1] if min(sizes) > 0 else 1.0
    if not 1 / _UNIT_SLIP < ratio < _UNIT_SLIP:
        raise InputError(
            "unit_slip",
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
    return [Finding("warning", "channels_disagree", f"{message}{hint} {_CHOOSE}")]


def against_stated(facts: Row, name: str, measured_kpa: Floats) -> list[Finding]:
    start_kpa = float(np.median(measured_kpa[:9]))
    if name not in facts or abs(start_kpa - facts[name]) <= 0.1 * facts[name]:
        return []
    message = (
        f"{name} is stated as {facts[name]:g}, but the log measures {start_kpa:.4g}, which was used. "
        "Check the statement and the channel's unit."
    )
    slip = not 1 / _UNIT_SLIP**3 < start_kpa / max(facts[name], 1e-9) < _UNIT_SLIP**3
    return [Finding("error" if slip else "warning", "sources_disagree", message)]


def effective_stress_routes(log: Log, cell_kpa: Floats | None, deviator_kpa: Floats) -> list[Finding]:
    """Each way to σ3′ that the channels offer must show the same change during shear."""
    channels = log.channels
    routes = {"radial_effective_stress": channels.get("radial_effective_stress")}
    if "mean_effective_stress" in channels:
        routes["p′ − q/3"] = channels["mean_effective_stress"] - deviator_kpa / 3
    if (pore_kpa := first_of(channels, PORE)) is not None:
        routes["the pore pressure"] = (0 if cell_kpa is None else cell_kpa) - pore_kpa
    changes = [(name, values - values[0]) for name, values in routes.items() if values is not None]
    for name, change_kpa in changes[1:]:
        gap_kpa = float(np.percentile(np.abs(change_kpa - changes[0][1]), 90))
        if gap_kpa > 0.1 * np.percentile(np.abs(deviator_kpa), 90) + 3:
            # A cell pressure that is neither logged nor stated may have been varied on purpose.
            is_sure = cell_kpa is not None or name != "the pore pressure" or not np.ptp(changes[0][1])
            message = f"σ3′ from {changes[0][0]} and from {name} differ by {gap_kpa:.0f} kPa. {_PLAIN_Q} {_CHOOSE}"
            return [Finding("error" if is_sure else "warning", "channels_disagree", message)]
    return []


def noisy_stresses(shear_kpa: Floats, normal_kpa: Floats) -> list[Finding]:
    """The highest of many noisy readings lies above the curve that they scatter about."""
    if len(shear_kpa) <= SPARSE_READINGS:
        return []
    share = max(noise_of(values) / max(np.median(np.abs(values)), 1e-9) for values in (shear_kpa, normal_kpa))
    if share <= _MOST_NOISE or not np.median(normal_kpa) > 0:
        return []
    message = (
        f"The stresses scatter by {share:.1%} from one reading to the next, which raises the peak by about twice "
        "that. Check the transducers' range, or set `failure_at` in specimens.csv."
    )
    return [Finding("warning", "noisy", message)]


def load_at_start(log: Log, shear_kpa: Floats) -> list[Finding]:
    """A load that is there before any travel is kept, but may be a gauge that was not zeroed."""
    start_kpa, share = shear_kpa[0], shear_kpa[0] / max(np.percentile(shear_kpa, 98), 1e-9)
    if abs(share) <= _LARGEST_START_SHARE:
        return []
    is_box = log.apparatus == "shear_box"
    calculated = "deviator_stress" in log.channels
    message = (
        f"Shear starts with {'τ' if is_box else '|q|'} at {start_kpa:.1f} kPa, {abs(share):.0%} of the highest. That "
        f"was kept, as is right {'if logging began late' if is_box else 'after anisotropic consolidation'}. If it is "
        "the gauge's offset, give the column's `zero` under `read.columns` in series.yaml."
    )
    return [Finding("note" if calculated else "warning", "load_at_start", message, int(log.lines[0]))]
