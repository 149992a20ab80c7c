"""A `smooth` or `extract` setting that was changed, and that no log can feel."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from soilshear.methods.catalogue import method_of
from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.settings import ExtractSettings, SmoothSettings
from soilshear.model.specimen import Specimen

Section = SmoothSettings | ExtractSettings
_BOX_ONLY = ("window_mm", "area_correction", "limit_displacement_mm")
_TRIAXIAL_ONLY = (
    "window_strain_pct",
    "membrane_thickness_mm",
    "membrane_modulus_kpa",
    "filter_coverage_pct",
    "filter_load_kn_per_m",
    "limit_strain_pct",
)
_SWITCHES = {"membrane_modulus_kpa": "membrane_thickness_mm", "filter_load_kn_per_m": "filter_coverage_pct"}


def idle_settings(
    changed: Mapping[str, Any], logs: Sequence[tuple[Specimen, Section]], source_file: str, severity: codes.Severity
) -> Iterator[Finding]:
    """`logs` are those that the changes are meant for, each with the settings that it is reduced under."""
    keys_by_reason: dict[str, list[str]] = {}
    for key, value in changed.items():
        if reason := _why_idle(key, value, logs):
            keys_by_reason.setdefault(reason, []).append(f"`{key}`")
    for reason, keys in keys_by_reason.items():
        message = f"No effect: {', '.join(keys)}, since {reason}. Correct the settings, or remove this one."
        yield Finding(severity, codes.SETTING_UNUSED, message, None, source_file)


def _why_idle(key: str, value: Any, logs: Sequence[tuple[Specimen, Section]]) -> str | None:
    if not logs:
        return "there is no log to reduce, and given results are never changed"
    for apparatus, keys, label in (("shear_box", _BOX_ONLY, "shear box"), ("triaxial", _TRIAXIAL_ONLY, "triaxial")):
        if key in keys:
            logs = [log for log in logs if method_of(log[0]).apparatus.name == apparatus]
            if not logs:
                return f"there is no {label} log"
    sections = [section for _, section in logs if getattr(section, key) == value]
    if not sections:
        return "each series that it concerns sets its own value"
    if key in _SWITCHES and not any(getattr(section, _SWITCHES[key]) for section in sections):
        return f"`{_SWITCHES[key]}` is 0"
    if key.startswith("limit_") and not any("limit" in getattr(each, "failure_criterion", "") for each in sections):
        return "`failure_criterion` is neither `limit` nor `max_stress_to_limit`"
    return None
