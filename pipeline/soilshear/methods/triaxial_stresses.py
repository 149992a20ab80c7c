"""From a triaxial log's channels to q and σ3: the steps that the triaxial methods share."""

from collections.abc import Set
from dataclasses import dataclass

import numpy as np

from soilshear.mechanics import phases, triaxial
from soilshear.methods.back_pressure import is_back_pressure_open, weigh_back_pressure
from soilshear.methods.consistency import against_force, against_stated, effective_stress_routes
from soilshear.methods.method import Shearing, Stresses, known
from soilshear.model import codes
from soilshear.model.channels import EFFECTIVE, Channel, Floats
from soilshear.model.findings import Finding, InputError
from soilshear.model.settings import SmoothSettings
from soilshear.model.specimen import Specimen

_LEAST_AXIAL_SHARE = 0.2
"""A total axial stress starts near the cell pressure, even in extension; a deviator stress starts near zero."""
_LEAST_TELLING_BACK_KPA = 20
"""Under a lower back pressure, a total and an excess pore pressure start too close to be told apart."""


def missing_inputs(specimen: Specimen, channels: Set[Channel], *, drained: bool, effective: bool) -> list[str]:
    geometry = specimen.geometry
    from_volume = drained and "volume_change" in channels and "volumetric_strain" not in channels
    from_force = "axial_force" in channels and "deviator_stress" not in channels
    from_axial_stress = channels.isdisjoint(("deviator_stress", "axial_force"))
    needs_cell = from_axial_stress or not effective or channels.isdisjoint(EFFECTIVE)
    missing = []
    if needs_cell and "cell_pressure" not in channels and specimen.applied.cell_pressure_kpa is None:
        missing.append("cell_pressure_kpa")
    if (from_volume or from_force) and not (geometry.diameter_mm or geometry.consolidated_diameter_mm):
        missing.append("diameter_mm")
    if (from_volume or "axial_strain" not in channels) and not (geometry.height_mm or geometry.consolidated_height_mm):
        missing.append("height_mm")
    return missing


@dataclass
class Loading:
    """q keeps its sign, and whatever anisotropic consolidation left.

    `area_kpa` is what the area correction added to it, where q came from a force.
    """

    deviator_kpa: Floats
    cell_kpa: Floats | None
    area_kpa: Floats | None
    findings: list[Finding]


def loading(shearing: Shearing, dilation_pct: Floats | None) -> Loading:
    """The deviator stress and the total cell pressure."""
    channels, start_area_mm2 = shearing.stage.channels, shearing.size.area_mm2
    stated_kpa, cell_kpa = shearing.specimen.applied.cell_pressure_kpa, channels.get("cell_pressure")
    findings = [] if cell_kpa is None else against_stated("cell_pressure_kpa", stated_kpa, cell_kpa)
    if cell_kpa is None and stated_kpa is not None:
        cell_kpa = np.full(len(shearing.travel), stated_kpa)
    from_force_kpa = None
    if "axial_force" in channels and (start_area_mm2 or "deviator_stress" not in channels):
        strain_pct, volumetric_pct = shearing.load_sign * shearing.travel, 0 if dilation_pct is None else -dilation_pct
        area_mm2 = triaxial.current_area_mm2(known(start_area_mm2, "diameter_mm"), strain_pct, volumetric_pct)
        from_force_kpa = 1000 * channels["axial_force"] / area_mm2
    if "deviator_stress" in channels:
        findings += against_force(channels["deviator_stress"], from_force_kpa, "deviator_stress", "axial_force")
        return Loading(channels["deviator_stress"], cell_kpa, None, findings)
    if from_force_kpa is not None:
        nominal_kpa = 1000 * channels["axial_force"] / known(start_area_mm2, "diameter_mm")
        return Loading(from_force_kpa, cell_kpa, from_force_kpa - nominal_kpa, findings)
    assert cell_kpa is not None
    if abs(channels["axial_stress"][0]) < _LEAST_AXIAL_SHARE * cell_kpa[0]:
        raise InputError(
            codes.IMPLAUSIBLE,
            "The axial stress starts far below the cell pressure, so it is not the total stress. If it is the "
            "deviator stress, map it as deviator_stress under `read.columns` in series.yaml.",
            int(shearing.stage.lines[0]),
        )
    return Loading(channels["axial_stress"] - cell_kpa, cell_kpa, None, findings)


def effective_radial_kpa(shearing: Shearing, load: Loading, *, drained: bool) -> Floats:
    """σ3′ by the most direct route that the channels offer. Adds its findings to the loading's."""
    channels = shearing.stage.channels
    load.findings += effective_stress_routes(channels, load.cell_kpa, load.deviator_kpa)
    if "radial_effective_stress" in channels:
        return channels["radial_effective_stress"]
    if "mean_effective_stress" in channels:
        return channels["mean_effective_stress"] - load.deviator_kpa / 3
    assert load.cell_kpa is not None
    stated_back_kpa = shearing.specimen.applied.back_pressure_kpa
    back_kpa: Floats | float = stated_back_kpa or 0
    if "back_pressure" in channels:
        # With the drainage closed, the back pressure line no longer governs.
        back_kpa = channels["back_pressure"] if drained else channels["back_pressure"][0]
    if "pore_pressure" in channels:
        _refuse_excess_as_total(shearing, stated_back_kpa or 0)
        radial_kpa = load.cell_kpa - channels["pore_pressure"]
    else:
        radial_kpa = load.cell_kpa - back_kpa - channels.get("excess_pore_pressure", 0)
    if is_back_pressure_open(shearing.specimen, channels):
        load.findings.append(weigh_back_pressure(channels, load.deviator_kpa, radial_kpa))
    return np.asarray(radial_kpa)


def _refuse_excess_as_total(shearing: Shearing, back_kpa: float) -> None:
    start_kpa = shearing.stage.channels["pore_pressure"][0]
    if back_kpa > _LEAST_TELLING_BACK_KPA and start_kpa < back_kpa / 2:
        raise InputError(
            codes.IMPLAUSIBLE,
            f"Pore pressure starts at {start_kpa:.4g} kPa under a back pressure of {back_kpa:g} kPa. If the "
            "column is the change only, map it as excess_pore_pressure under `read.columns` in series.yaml.",
            int(shearing.stage.lines[0]),
        )


def corrected(shearing: Shearing, load: Loading, radial_kpa: Floats, settings: SmoothSettings) -> Stresses:
    """The stresses, with q less what the membrane and the filter strips carry."""
    stresses = Stresses(load.deviator_kpa, radial_kpa, correction_kpa=load.area_kpa, findings=load.findings)
    if load.area_kpa is not None:
        stresses.corrections.append("area")
    if not (settings.membrane_thickness_mm or settings.filter_coverage_pct):
        return stresses
    strain_pct = shearing.load_sign * shearing.travel
    diameter_mm = phases.circle_diameter_mm(known(shearing.size.area_mm2, "diameter_mm"))
    membrane_kpa = triaxial.membrane_kpa(
        strain_pct, settings.membrane_modulus_kpa, settings.membrane_thickness_mm, diameter_mm
    )
    strips_kpa = triaxial.filter_strips_kpa(
        strain_pct, settings.filter_load_kn_per_m, settings.filter_coverage_pct, diameter_mm
    )
    for name, carried_kpa in (("membrane", membrane_kpa), ("filter strips", strips_kpa)):
        if carried_kpa.any():
            stresses.corrections.append(name)
    stresses.membrane_kpa = np.abs(membrane_kpa) if membrane_kpa.any() else None
    stresses.filter_kpa = strips_kpa if strips_kpa.any() else None
    stresses.shear_kpa = load.deviator_kpa - membrane_kpa - strips_kpa
    stresses.correction_kpa = (0 if load.area_kpa is None else load.area_kpa) - membrane_kpa - strips_kpa
    return stresses
