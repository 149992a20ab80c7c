"""The failure point of a shear box row, and the deviator stress of a triaxial one."""

from collections.abc import Mapping
from math import atan2, degrees

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.questions import Answer, Question
from soilshear.readers.ags.options import AgsOptions
from soilshear.tables.columns import Row

LEAST_WEIGHTY_ANGLE_DEG = 0.5
"""Two readings of a row whose friction angles are closer than this need no question."""
_CU_ROUNDING_KPA, _CU_ROUNDING_SHARE = 1, 0.05
"""Laboratories give c_u to the nearest kPa, or to two significant figures."""


def box_point(kpa: Mapping[str, float], options: AgsOptions, findings: list[Finding]) -> Row:
    """SHBT_NORM is the stress applied. SHBT_PVST and SHBT_RVST are what acted at the peak and at the residual."""
    applied_kpa = kpa.get("SHBT_NORM")
    peak_kpa, residual_kpa = kpa.get("SHBT_PVST", applied_kpa), kpa.get("SHBT_RVST")
    if "SHBT_RES" in kpa and residual_kpa is None and applied_kpa and peak_kpa and peak_kpa != applied_kpa:
        residual_kpa = peak_kpa if options.residual_stress == "peak" else applied_kpa
        if options.residual_stress is None:
            findings += _residual_doubt(kpa["SHBT_RES"], applied_kpa, peak_kpa)
    return {
        "normal_stress_kpa": peak_kpa,
        "start_stress_kpa": None if applied_kpa == peak_kpa else applied_kpa,
        "normal_stress_residual_kpa": None if residual_kpa == peak_kpa else residual_kpa,
        "tau_peak_kpa": kpa.get("SHBT_PEAK"),
        "tau_residual_kpa": kpa.get("SHBT_RES"),
    }


def _residual_doubt(shear_kpa: float, applied_kpa: float, peak_kpa: float) -> list[Finding]:
    applied_deg, peak_deg = (degrees(atan2(shear_kpa, normal_kpa)) for normal_kpa in (applied_kpa, peak_kpa))
    if abs(applied_deg - peak_deg) <= LEAST_WEIGHTY_ANGLE_DEG:
        return []
    answers = (
        Answer("applied", f"SHBT_NORM gives {applied_deg:.1f}°"),
        Answer("peak", f"SHBT_PVST gives {peak_deg:.1f}°"),
    )
    message = (
        f"The normal stress changed from SHBT_NORM {applied_kpa:g} to SHBT_PVST {peak_kpa:g} kPa, but SHBT_RVST is "
        f"empty. The residual was taken at SHBT_NORM ({applied_deg:.1f}°, against {peak_deg:.1f}°). Ask the "
        "laboratory for SHBT_RVST, or set `read.ags.residual_stress` in series.yaml to `applied` or `peak`."
    )
    question = Question("read.ags.residual_stress", "Which normal stress acted at the residual?", answers)
    return [Finding("warning", codes.CONFLICTING_HEADINGS, message).asking(question)]


def undrained_deviator_kpa(
    kpa: Mapping[str, float], group: str, options: AgsOptions, findings: list[Finding]
) -> float | None:
    """From _DEVF, or from _CU, which is half of it. `group` is TRET or TRIT."""
    deviator_kpa, cu_kpa = kpa.get(f"{group}_DEVF"), kpa.get(f"{group}_CU")
    if cu_kpa is None or (deviator_kpa is not None and options.undrained_strength == "deviator"):
        return deviator_kpa
    if deviator_kpa is None:
        return 2 * cu_kpa
    if options.undrained_strength == "cu":
        return 2 * abs(cu_kpa) * (-1 if deviator_kpa < 0 else 1)
    half_kpa = abs(deviator_kpa) / 2
    if abs(abs(cu_kpa) - half_kpa) > max(_CU_ROUNDING_KPA, _CU_ROUNDING_SHARE * half_kpa):
        answers = (
            Answer("deviator", f"{group}_DEVF gives s_u = {half_kpa:g} kPa"),
            Answer("cu", f"{group}_CU gives s_u = {abs(cu_kpa):g} kPa"),
        )
        message = (
            f"{group}_CU is {cu_kpa:g} kPa, but half of {group}_DEVF, which was used, is {half_kpa:g} kPa. Ask the "
            "laboratory, and set `read.ags.undrained_strength` in series.yaml to `deviator` or `cu`."
        )
        question = Question("read.ags.undrained_strength", f"Is {group}_DEVF or {group}_CU right?", answers)
        findings.append(Finding("warning", codes.CONFLICTING_HEADINGS, message).asking(question))
    return deviator_kpa
