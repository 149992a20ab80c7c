"""A triaxial log's load, given the sign and the starting value that were stated for it."""

from dataclasses import replace

import numpy as np

from soilshear.methods.method import Shearing, Size
from soilshear.model import codes
from soilshear.model.channels import Channel, Floats
from soilshear.model.findings import Finding, InputError
from soilshear.model.log import Stage
from soilshear.model.questions import Answer, Question

_LOADS: tuple[Channel, ...] = ("deviator_stress", "axial_force")
_START_SHARE, _START_KPA = 0.2, 3
"""A first reading may miss the stated deviator stress by this share of it, or by a seating load in kPa."""
_ZEROED_SHARE = 0.05
"""Of the highest load. Anisotropic consolidation leaves more."""


def turned(stage: Stage, direction: str) -> Stage:
    """With the load's sign reversed. A stress that includes the cell pressure has no sign to choose."""
    loads = {name: -stage.channels[name] for name in _LOADS if name in stage.channels}
    if not loads:
        raise InputError(
            codes.UNCLEAR_SIGN,
            f"The test is stated to be {direction}, but the axial stress moves the other way. Correct "
            "shear_direction in specimens.csv, or map the axial stress and the cell pressure under `read.columns`.",
            int(stage.lines[0]),
        )
    return replace(stage, channels=stage.channels | loads)


def _deviator_kpa(shearing: Shearing) -> Floats | None:
    """On the area at the start of shear."""
    channels, area_mm2 = shearing.stage.channels, shearing.size.area_mm2
    if "deviator_stress" in channels:
        return channels["deviator_stress"]
    if "axial_force" in channels:
        return 1000 * channels["axial_force"] / area_mm2 if area_mm2 else None
    cell_kpa = channels.get("cell_pressure", shearing.specimen.applied.cell_pressure_kpa)
    return None if cell_kpa is None else channels["axial_stress"] - cell_kpa


def _raised(stage: Stage, size: Size, deviator_kpa: float) -> Stage:
    """The machine worked out σ1 and p′ from the zeroed load, so they lack it too."""
    added: dict[Channel, float] = {
        "deviator_stress": deviator_kpa,
        "axial_force": deviator_kpa * (size.area_mm2 or 0) / 1000,
        "axial_stress": deviator_kpa,
        "mean_effective_stress": deviator_kpa / 3,
    }
    return replace(stage, channels={name: values + added.get(name, 0) for name, values in stage.channels.items()})


def with_consolidation_load(shearing: Shearing) -> tuple[Shearing, list[Finding]]:
    """Restore the deviator stress of anisotropic consolidation where the load was zeroed before shear."""
    applied, line = shearing.specimen.applied, int(shearing.stage.lines[0])
    stated_kpa = applied.start_deviator_kpa
    is_open = stated_kpa is None and applied.consolidation_type == "anisotropic"
    logged_kpa = _deviator_kpa(shearing) if shearing.log.apparatus == "triaxial" and (stated_kpa or is_open) else None
    if logged_kpa is None:
        return shearing, []
    first_kpa = float(logged_kpa[0])
    if stated_kpa is None:
        is_zeroed = abs(first_kpa) <= _ZEROED_SHARE * np.percentile(np.abs(logged_kpa), 98)
        return shearing, [_start_question(first_kpa, line)] if is_zeroed else []
    if min(abs(first_kpa), abs(first_kpa - stated_kpa)) > max(_START_SHARE * abs(stated_kpa), _START_KPA):
        message = (
            f"q after consolidation is stated as {stated_kpa:.4g} kPa, but the log starts at {first_kpa:.4g} kPa, "
            "which was used. Correct start_deviator_kpa in specimens.csv, or give the load's `zero` under "
            "`read.columns` in series.yaml."
        )
        return shearing, [Finding("warning", codes.SOURCES_DISAGREE, message, line)]
    if abs(first_kpa - stated_kpa) <= abs(first_kpa):
        return shearing, []
    message = (
        f"The load was zeroed before shear, so the stated q of {stated_kpa:.4g} kPa after consolidation was added."
    )
    restored = replace(shearing, stage=_raised(shearing.stage, shearing.size, stated_kpa))
    return restored, [Finding("note", codes.ZEROED_LOAD, message, line)]


def _start_question(first_kpa: float, line: int) -> Finding:
    message = (
        f"Consolidation seems to have been anisotropic, but q starts at {first_kpa:.1f} kPa. If the load was zeroed "
        "before shear, q and φ are wrong. Give start_deviator_kpa, the axial less the radial stress after "
        "consolidation, in specimens.csv or under `specimen` in series.yaml: 0 if they were equal."
    )
    answer = Answer("0", "the axial and radial stresses were equal")
    question = Question("specimen.start_deviator_kpa", "What was q at the start of shear, in kPa?", (answer,))
    return Finding("warning", codes.ZEROED_LOAD, message, line).asking(question)
