"""Weighing a back pressure that is nowhere stated."""

import numpy as np

from soilshear.mechanics import triaxial
from soilshear.model import codes
from soilshear.model.channels import EFFECTIVE, Channels, Floats
from soilshear.model.findings import Finding
from soilshear.model.questions import Answer, Question
from soilshear.model.specimen import Specimen

_LEAST_BACK_KPA = 50
"""Laboratories that apply a back pressure use at least this much."""
_LEAST_HIDDEN_BACK_KPA = 100
"""A column that is called the pore pressure and starts at zero is taken at its word, unless this much would fit."""
_ZERO_KPA = 5
_STEEPEST_ANGLE_DEG = 55
"""A back pressure that would make the secant angle steeper than this is not plausible."""


def is_back_pressure_open(specimen: Specimen, channels: Channels) -> bool:
    """Whether nothing shows the pore pressure at the start of shear. One that starts at zero may be the change only."""
    if specimen.applied.back_pressure_kpa is not None or not channels.keys().isdisjoint((*EFFECTIVE, "back_pressure")):
        return False
    return "pore_pressure" not in channels or bool(abs(channels["pore_pressure"][0]) < _ZERO_KPA)


def weigh_back_pressure(channels: Channels, deviator_kpa: Floats, radial_kpa: Floats) -> Finding:
    """A question if a back pressure is plausible, since any would move φ by degrees; otherwise a note."""
    back_kpa = _LEAST_HIDDEN_BACK_KPA if "pore_pressure" in channels else _LEAST_BACK_KPA
    cause = "No back pressure is given, so the cell pressure was taken as effective at the start of shear."
    row = int(np.argsort(np.abs(deviator_kpa))[int(0.9 * (len(deviator_kpa) - 1))])
    none_deg, some_deg = (
        float(triaxial.friction_angle_deg(deviator_kpa[row], radial_kpa[row] - u)) for u in (0, back_kpa)
    )
    if radial_kpa[0] <= back_kpa or not none_deg < some_deg <= _STEEPEST_ANGLE_DEG:
        return Finding("note", codes.ASSUMED_NO_BACK_PRESSURE, f"{cause} It leaves no room for one.")
    remedy = "Give back_pressure_kpa in specimens.csv, or under `specimen` in series.yaml: 0 if there was none."
    effect = f"Even {back_kpa} kPa would raise φ from about {none_deg:.0f}° to {some_deg:.0f}°."
    answer = Answer("0", "there was none, or the pressures are already net of it")
    question = Question("specimen.back_pressure_kpa", "What was the back pressure, in kPa?", (answer,))
    return Finding("warning", codes.ASSUMED_NO_BACK_PRESSURE, f"{cause} {effect} {remedy}").asking(question)
