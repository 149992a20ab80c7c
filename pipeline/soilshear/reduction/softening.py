"""An undrained test's first peak, the minimum after it, and its phase transformation."""

from dataclasses import replace

import numpy as np

from soilshear.mechanics import mohr_circle, triaxial
from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.results import ShearResult, Softening
from soilshear.reduction.stress_path import StressPath
from soilshear.signal.falls import Fall, Level, falls, level_of
from soilshear.signal.noise import noise_despite_repeats

_CLEAR_SHARE = 0.05
"""q must fall, or rise again, by this share. The area and membrane corrections are uncertain by a few per cent."""
_LEAST_FALL_SHARE = 0.01
"""Of the consolidation stress. A smaller fall is the cap bedding in."""
_LEAST_TURN_SHARE = 0.01
"""p′ must fall to its least value, and rise from it, by this share."""
_LEAST_FOLLOWING = 0.8
"""In flow p′ falls at least in proportion to q. In a pause, a slip or a shear band it falls half as fast, or less."""
_LOOP_REACH_PCT = 0.5
"""Within this strain a reloaded specimen has rejoined its curve."""
_LIQUEFIED = 0.8
"""At this brittleness so little strength is left that the last readings give it, steady or not."""
_BRITTLE = 0.5
"""From here on s_u is more than twice the strength that is left, which no usual factor of safety covers."""


def with_softening(path: StressPath, result: ShearResult) -> tuple[ShearResult, list[Finding]]:
    """Where the specimen flows, S_ucr moves to the minimum, unless that is the steady state itself."""
    method, curve = path.method, path.curve
    if method.is_drained or not method.is_effective or path.kind == "interim":
        return result, []
    mean_kpa = mohr_circle.mean_stress_kpa(path.sign * curve.shear_kpa, curve.normal_kpa)
    deviator = level_of(curve.shear_kpa, noise_despite_repeats(curve.travel, curve.shear_raw_kpa))
    mean = level_of(mean_kpa, noise_despite_repeats(curve.travel, mean_kpa))
    softening = _phase_transformation(path, deviator, mean)
    found = falls(deviator, _CLEAR_SHARE, _LEAST_FALL_SHARE * mean_kpa[0])
    clear = [fall for fall in found if not _is_at_loop(path, fall)]
    flow = next((fall for fall in clear if _is_flow(fall, deviator, mean)), None)
    # Without flow, only a fall from the highest q is the soil's.
    fall = flow or next((fall for fall in clear if deviator.values[fall.peak] == deviator.values.max()), None)
    if fall is None:
        return replace(result, softening=softening), []
    result = replace(result, softening=_with_fall(softening, path, fall, deviator, mean))
    if flow is None:
        return result, []
    rises_again = deviator.rises_after(flow.least, _CLEAR_SHARE)
    is_liquefied = (result.softening.brittleness or 0) >= _LIQUEFIED
    if rises_again or (is_liquefied and result.end.s_ucr_kpa is None):
        end = replace(result.end, s_ucr_kpa=_strength_kpa(path, flow.least, deviator), s_ucr_at="minimum")
        result = replace(result, end=end)
    return result, [_flow_finding(result, int(curve.lines[flow.least]), rises_again=rises_again)]


def _phase_transformation(path: StressPath, deviator: Level, mean: Level) -> Softening:
    """The least p′, if the specimen contracts before it and dilates after it."""
    row = int(np.argmin(mean.values))
    has_fallen = mean.values[:row].max(initial=0) > (1 + _LEAST_TURN_SHARE) * mean.high[row]
    if not (has_fallen and mean.rises_after(row, _LEAST_TURN_SHARE)):
        return Softening(brittleness=0.0)
    return Softening(
        brittleness=0.0,
        p_phase_transformation_kpa=float(mean.values[row]),
        q_phase_transformation_kpa=path.sign * float(deviator.values[row]),
        phase_transformation_strain_pct=path.travel_at(row).strain_pct,
    )


def _is_at_loop(path: StressPath, fall: Fall) -> bool:
    """Unloading builds up pore pressure, so q may resume a little lower."""
    loops_pct, travel = path.curve.loop_travel, path.curve.travel
    if loops_pct is None:
        return False
    is_near = [np.abs(loops_pct - travel[row]) <= _LOOP_REACH_PCT for row in (fall.peak, fall.least)]
    return bool((is_near[0] & is_near[1]).any())


def _is_flow(fall: Fall, deviator: Level, mean: Level) -> bool:
    """The specimen has contracted, and loses q because it loses effective stress, not friction.

    This is judged half-way down, since at the minimum both stresses may be as small as their transducers' errors.
    """
    if not mean.values[fall.peak] > 0 or mean.values[fall.least] >= mean.values[0]:
        return False
    lost_q, lost_p = (1 - level.values[fall.half_way] / level.values[fall.peak] for level in (deviator, mean))
    return bool(lost_p >= _LEAST_FOLLOWING * lost_q)


def _with_fall(softening: Softening, path: StressPath, fall: Fall, deviator: Level, mean: Level) -> Softening:
    peak_kpa, least_kpa = float(deviator.values[fall.peak]), max(float(deviator.values[fall.least]), 0)
    mean_kpa = float(mean.values[fall.peak])
    return replace(
        softening,
        q_first_peak_kpa=path.sign * peak_kpa,
        p_first_peak_kpa=mean_kpa,
        first_peak_stress_ratio=peak_kpa / mean_kpa if mean_kpa > 0 else None,
        first_peak_strain_pct=path.travel_at(fall.peak).strain_pct,
        q_minimum_kpa=path.sign * least_kpa,
        p_minimum_kpa=float(mean.values[fall.least]),
        su_minimum_kpa=mohr_circle.radius_kpa(least_kpa),
        minimum_strain_pct=path.travel_at(fall.least).strain_pct,
        brittleness=triaxial.brittleness(peak_kpa, least_kpa),
    )


def _strength_kpa(path: StressPath, row: int, deviator: Level) -> float:
    """A liquefied specimen has no angle that can be measured, so the last one before that is taken."""
    last_confined = np.flatnonzero(path.is_confined[: row + 1]).max(initial=0)
    return triaxial.steady_strength_kpa(max(float(deviator.values[row]), 0), float(path.angles_deg[last_confined]))


def _flow_finding(result: ShearResult, line: int, *, rises_again: bool) -> Finding:
    softening, end = result.softening, result.end
    cause = (
        f"q falls from a first peak of {softening.q_first_peak_kpa:.1f} kPa to {softening.q_minimum_kpa:.1f} kPa at "
        f"{softening.minimum_strain_pct:.3g} % strain{', and then rises again' if rises_again else ''} (brittleness "
        f"{softening.brittleness:.2f}). The highest q, and s_u with it, is not the strength against flow."
    )
    if end.s_ucr_kpa is None:
        remedy = "The test ends before a minimum or a steady state, so it gives no S_ucr. Shear further."
    elif end.s_ucr_at == "minimum" and not rises_again:
        remedy = f"The specimen liquefied: S_ucr is at most {end.s_ucr_kpa:.1f} kPa."
    else:
        remedy = f"For that, use S_ucr, {end.s_ucr_kpa:.1f} kPa at the {'minimum' if rises_again else 'steady state'}."
    is_grave = rises_again or (softening.brittleness or 0) >= _BRITTLE
    return Finding("warning" if is_grave else "note", codes.UNDRAINED_SOFTENING, f"{cause} {remedy}", line)
