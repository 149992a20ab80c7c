"""The confinement in a stage's raw channels, near enough to tell one stage from the next."""

import numpy as np

from soilshear.mechanics import phases
from soilshear.methods.catalogue import method_of
from soilshear.model.channels import EFFECTIVE, NORMAL, PORE, Floats, first_of
from soilshear.model.log import Stage
from soilshear.model.specimen import Specimen

_STEP_SHARE, _STEP_KPA = 0.2, 5
"""A new stage changes the confinement by more than both of these; drift does not."""
_USUAL_BOX_MM2 = 3600


def logs_confinement(stage: Stage, *, is_effective: bool) -> bool:
    return not stage.channels.keys().isdisjoint((*NORMAL, "cell_pressure", *(EFFECTIVE if is_effective else ())))


def step_kpa(start_kpa: float) -> float:
    return max(_STEP_SHARE * start_kpa, _STEP_KPA)


def stage_step_kpa(specimen: Specimen, stage: Stage) -> float:
    """Judged against the effective stress, since a back pressure can dwarf it."""
    start_kpa = _radial_effective_kpa(specimen, stage)
    start_kpa = held_kpa(specimen, stage) if start_kpa is None else start_kpa
    return np.inf if start_kpa is None else step_kpa(abs(float(np.median(start_kpa[:5]))))


def held_kpa(specimen: Specimen, stage: Stage) -> Floats | None:
    """The logged stress that the machine holds through a stage."""
    channels, method = stage.channels, method_of(specimen)
    if "normal_stress" in channels:
        return np.abs(channels["normal_stress"])
    if "normal_force" in channels:
        return np.asarray(1000 * np.abs(channels["normal_force"]) / (specimen.geometry.plan_area_mm2 or _USUAL_BOX_MM2))
    if method.is_drained and logs_confinement(stage, is_effective=True):
        return _radial_effective_kpa(specimen, stage)
    return channels.get("cell_pressure")


def mean_effective_kpa(specimen: Specimen, stage: Stage) -> Floats | None:
    """Of an undrained test. Unloading leaves it as it is, and reconsolidation raises it."""
    method = method_of(specimen)
    if specimen.stages and not logs_confinement(stage, is_effective=True):
        return None
    radial_kpa = _radial_effective_kpa(specimen, stage) if method.is_effective and not method.is_drained else None
    return None if radial_kpa is None else radial_kpa + _deviator_kpa(specimen, stage) / 3


def _radial_effective_kpa(specimen: Specimen, stage: Stage) -> Floats | None:
    channels, applied = stage.channels, specimen.applied
    if "radial_effective_stress" in channels:
        return channels["radial_effective_stress"]
    if "mean_effective_stress" in channels:
        return channels["mean_effective_stress"] - _deviator_kpa(specimen, stage) / 3
    cell_kpa = channels.get("cell_pressure", applied.cell_pressure_kpa)
    if cell_kpa is None or method_of(specimen).apparatus.name == "shear_box":
        return None
    back_kpa = 0 if "pore_pressure" in channels else channels.get("back_pressure", applied.back_pressure_kpa or 0)
    pore_kpa = first_of(channels, PORE)
    return np.asarray(cell_kpa - back_kpa - (np.zeros(len(stage.lines)) if pore_kpa is None else pore_kpa))


def _deviator_kpa(specimen: Specimen, stage: Stage) -> Floats:
    """With no correction of the area."""
    channels, geometry = stage.channels, specimen.geometry
    if "deviator_stress" in channels:
        return channels["deviator_stress"]
    if "axial_force" in channels:
        diameter_mm = geometry.consolidated_diameter_mm or geometry.diameter_mm or np.inf
        return 1000 * channels["axial_force"] / phases.circle_area_mm2(diameter_mm)
    return channels["axial_stress"] - channels.get("cell_pressure", specimen.applied.cell_pressure_kpa or 0)
