"""A log's channels as stresses, by the methods for its apparatus."""

from dataclasses import dataclass, field

import numpy as np

from soilshear.analysis.consistency import against_force, against_stated, effective_stress_routes
from soilshear.analysis.size import Size, box_length_mm, known
from soilshear.mechanics import phases, shear_box, triaxial
from soilshear.model.channels import PORE, Floats, Log, first_of
from soilshear.model.findings import Finding, InputError
from soilshear.model.settings import SmoothSettings
from soilshear.tables.columns import Row


@dataclass
class Stresses:
    """`held_kpa` is the stress that the machine should have kept constant, where one was measured."""

    shear_kpa: Floats
    normal_kpa: Floats
    held_kpa: Floats | None
    correction_kpa: Floats | None = None
    excess_pore_kpa: Floats | None = None
    corrections: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def _stress_or_force(log: Log, name: str, area_mm2: float | None, findings: list[Finding]) -> Floats | None:
    stress, force = log.channels.get(f"{name}_stress"), log.channels.get(f"{name}_force")
    if stress is None:
        return None if force is None else 1000 * force / known(area_mm2, "width_mm")
    if force is not None and area_mm2:
        findings += against_force(stress, 1000 * force / area_mm2, f"{name}_stress", f"{name}_force")
    return stress


def _is_area_corrected(log: Log) -> bool:
    """As stated, or as shown by a stress that gains on its force."""
    stress, force = log.channels.get("shear_stress"), log.channels.get("shear_force")
    if stress is None or force is None or log.area_corrected:
        return stress is not None and log.area_corrected
    loaded = np.abs(force) > 0.3 * np.percentile(np.abs(force), 90)
    thirds = np.array_split(np.abs(stress[loaded] / force[loaded]), 3)
    return len(thirds[-1]) > 0 and bool(np.median(thirds[-1]) > 1.02 * np.median(thirds[0]))


def shear_box_stresses(log: Log, facts: Row, size: Size, travel_mm: Floats, settings: SmoothSettings) -> Stresses:
    findings: list[Finding] = []
    shear_kpa = _stress_or_force(log, "shear", size.area_mm2, findings)
    held_kpa = _stress_or_force(log, "normal", size.area_mm2, findings)
    assert shear_kpa is not None
    normal_kpa = np.full(len(shear_kpa), facts["normal_stress_kpa"]) if held_kpa is None else np.abs(held_kpa)
    stresses = Stresses(shear_kpa, normal_kpa, None if held_kpa is None else normal_kpa, findings=findings)
    if held_kpa is not None:
        stresses.findings += against_stated(facts, "normal_stress_kpa", normal_kpa)
    if _is_area_corrected(log):
        stresses.corrections.append("area, by the machine")
        if "normal_stress" not in log.channels:
            message = (
                "The shear stress is corrected for area but the normal stress is the nominal one, which overstates "
                "φ unless the machine held that stress. Map the shear force instead to have both on one area."
            )
            stresses.findings.append(Finding("warning", "mixed_areas", message))
    elif settings.area_correction:
        length_mm = known(box_length_mm(facts), "width_mm")
        share = shear_box.contact_share(travel_mm, length_mm, is_round="diameter_mm" in facts).clip(0.05)
        stresses.shear_kpa, stresses.normal_kpa = shear_kpa / share, normal_kpa / share
        stresses.correction_kpa = stresses.shear_kpa - shear_kpa
        stresses.corrections.append("area")
        if "shear_stress" in log.channels:
            message = "The file's stresses were taken as on the initial area, and corrected. If the machine did that"
            remedy = "already, set `read.area_corrected: true` in series.yaml."
            stresses.findings.append(Finding("note", "assumed_initial_area", f"{message} {remedy}"))
    return stresses


def triaxial_stresses(
    log: Log,
    facts: Row,
    size: Size,
    strain_pct: Floats,
    dilation_pct: Floats | float,
    settings: SmoothSettings,
) -> Stresses:
    """q keeps its sign, and whatever anisotropic consolidation left."""
    channels = log.channels
    cell_kpa = channels.get("cell_pressure")
    findings = [] if cell_kpa is None else against_stated(facts, "cell_pressure_kpa", cell_kpa)
    if cell_kpa is None and "cell_pressure_kpa" in facts:
        cell_kpa = np.full(len(strain_pct), facts["cell_pressure_kpa"])
    from_force_kpa = None
    if "axial_force" in channels and (size.area_mm2 or "deviator_stress" not in channels):
        area_mm2 = triaxial.current_area_mm2(known(size.area_mm2, "diameter_mm"), strain_pct, -dilation_pct)
        from_force_kpa = 1000 * channels["axial_force"] / area_mm2
    if "deviator_stress" in channels:
        deviator_kpa = channels["deviator_stress"]
        findings += against_force(deviator_kpa, from_force_kpa, "deviator_stress", "axial_force")
    elif from_force_kpa is not None:
        deviator_kpa = from_force_kpa
    else:
        assert cell_kpa is not None
        deviator_kpa = channels["axial_stress"] - cell_kpa
        if abs(channels["axial_stress"][0]) < 0.2 * cell_kpa[0]:
            raise InputError(
                "implausible",
                "The axial stress starts far below the cell pressure, so it is not the total stress. If it is the "
                "deviator stress, map it as deviator_stress under `read.columns` in series.yaml.",
                int(log.lines[0]),
            )
    radial_kpa = _radial_stress_kpa(log, facts, cell_kpa, deviator_kpa, findings)
    drained = facts["test"] == "triaxial_cd"
    stresses = Stresses(deviator_kpa, radial_kpa, radial_kpa if drained else channels.get("cell_pressure"))
    stresses.findings = findings
    if deviator_kpa is from_force_kpa:
        stresses.corrections.append("area")
        stresses.correction_kpa = deviator_kpa - 1000 * channels["axial_force"] / known(size.area_mm2, "diameter_mm")
    if facts["test"] != "triaxial_uu":
        findings += effective_stress_routes(log, cell_kpa, deviator_kpa)
    if facts["test"] == "triaxial_cu":
        pore_kpa = first_of(channels, PORE)
        pore_kpa = -radial_kpa if pore_kpa is None else pore_kpa
        stresses.excess_pore_kpa = pore_kpa - pore_kpa[0]
        if np.ptp(pore_kpa) < 0.01 * np.ptp(deviator_kpa):
            message = "The pore pressure does not respond to shear, so φ is doubtful. Check its transducer and valve."
            findings.append(Finding("warning", "no_pore_response", message))
    _correct_deviator(stresses, size, strain_pct, settings)
    return stresses


def _radial_stress_kpa(
    log: Log, facts: Row, cell_kpa: Floats | None, deviator_kpa: Floats, findings: list[Finding]
) -> Floats:
    channels = log.channels
    if facts["test"] != "triaxial_uu":
        if "radial_effective_stress" in channels:
            return channels["radial_effective_stress"]
        if "mean_effective_stress" in channels:
            return channels["mean_effective_stress"] - deviator_kpa / 3
    assert cell_kpa is not None
    if facts["test"] == "triaxial_uu":
        return cell_kpa
    back_kpa = facts.get("back_pressure_kpa")
    if "pore_pressure" in channels:
        pore_kpa = channels["pore_pressure"]
        if back_kpa and back_kpa > 20 and pore_kpa[0] < back_kpa / 2:
            raise InputError(
                "implausible",
                f"Pore pressure starts at {pore_kpa[0]:.4g} kPa under a back pressure of {back_kpa:g} kPa. If the "
                "column is the change only, map it as excess_pore_pressure under `read.columns` in series.yaml.",
                int(log.lines[0]),
            )
        return cell_kpa - pore_kpa
    if "back_pressure" in channels:
        # With the drainage closed, the back pressure line no longer governs.
        back_kpa = channels["back_pressure"] if facts["test"] == "triaxial_cd" else channels["back_pressure"][0]
    if back_kpa is None:
        message = "No back pressure is given, so the cell pressure was taken as effective at the start of shear."
        findings.append(Finding("note", "assumed_no_back_pressure", f"{message} Else give back_pressure_kpa."))
    return np.asarray(cell_kpa - (0 if back_kpa is None else back_kpa) - channels.get("excess_pore_pressure", 0))


def _correct_deviator(stresses: Stresses, size: Size, strain_pct: Floats, settings: SmoothSettings) -> None:
    if not (settings.membrane_thickness_mm or settings.filter_coverage_pct):
        return
    diameter_mm = phases.circle_diameter_mm(known(size.area_mm2, "diameter_mm"))
    carried_kpa = {
        "membrane": triaxial.membrane_kpa(
            strain_pct, settings.membrane_modulus_kpa, settings.membrane_thickness_mm, diameter_mm
        ),
        "filter strips": triaxial.filter_strips_kpa(
            strain_pct, settings.filter_load_kn_per_m, settings.filter_coverage_pct, diameter_mm
        ),
    }
    stresses.corrections += [name for name, values in carried_kpa.items() if values.any()]
    total_kpa = np.sum(list(carried_kpa.values()), axis=0)
    stresses.correction_kpa = (0 if stresses.correction_kpa is None else stresses.correction_kpa) - total_kpa
    stresses.shear_kpa = stresses.shear_kpa - total_kpa
