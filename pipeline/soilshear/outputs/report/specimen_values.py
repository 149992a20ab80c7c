"""The labelled values at the top of a specimen's sheet."""

from soilshear.model.certificate_items import CertificateItems
from soilshear.model.results import ShearResult, SpecimenResult
from soilshear.model.specimen import ClientIdentifiers
from soilshear.outputs.report.text import quantity, significant
from soilshear.outputs.state_items import state_items

_Lines = dict[str, str | None]
"""Values as shown, by label. None where the specimen has no such value."""


def value_sections(result: SpecimenResult) -> dict[str, dict[str, str]]:
    """By heading, without the lines and sections that are empty."""
    sections = {
        "Dimensions and state": _dimensions_and_state(result),
        **_strengths(result),
        "Undrained softening" + (", last stage" if result.is_multi_stage else ""): _softening(result),
        "Client's identifiers": _client(result.specimen.client),
        "Sample and test": _items(result.specimen.items),
    }
    return {
        heading: {label: value for label, value in lines.items() if value}
        for heading, lines in sections.items()
        if any(lines.values())
    }


def _strengths(result: SpecimenResult) -> dict[str, _Lines]:
    """A multi-stage test's are in its table of stages."""
    shear, is_reversed = result.shear, result.shear.start.stage_kind == "first_traverse"
    sections = (
        {}
        if result.is_multi_stage or (is_reversed and result.lacks_stage(shear.stage))
        else {
            "Failure": _failure(shear),
            "Angles": _angles(shear),
            "End of first traverse" if is_reversed else "End of test": _end(shear),
            "Unload–reload loops": _loops(shear),
        }
    )
    residuals = [each for each in result.shears[1:] if each.end.tau_residual_kpa is not None]
    return sections | {f"Residual, traverse {each.stage}": _residual(each) for each in residuals}


def _loops(shear: ShearResult) -> _Lines:
    loops, modulus_kpa = shear.processing.loops, shear.processing.e_ur_kpa
    return {
        "Loops": str(loops) if loops else None,
        "Modulus E_ur": None if modulus_kpa is None else f"{significant(modulus_kpa / 1000, 3)}\u00a0MPa",
    }


def _residual(shear: ShearResult) -> _Lines:
    return {
        "Residual reached": quantity(shear.end.residual_reached),
        "Normal stress σ": quantity(shear.end.normal_stress_residual_kpa, "kPa"),
        "Shear stress τ_res": quantity(shear.end.tau_residual_kpa, "kPa"),
        "Secant angle φ_res": quantity(shear.end.phi_end_deg, "°"),
    }


def _dimensions_and_state(result: SpecimenResult) -> _Lines:
    geometry, applied = result.specimen.geometry, result.specimen.applied
    state, start, derived = result.state, result.shear.start, state_items(result)
    items, is_cylinder = result.specimen.items, start.direction is not None
    return {
        "Width": quantity(geometry.width_mm, "mm", 2),
        "Length": quantity(geometry.length_mm, "mm", 2),
        "Diameter": quantity(geometry.diameter_mm, "mm", 2),
        "Height": quantity(geometry.height_mm, "mm", 2),
        "Height at start of shear": quantity(start.shear_height_mm, "mm", 2),
        "Area at start of shear": quantity(start.shear_area_mm2, "mm²", 0),
        "Consolidation ε_a": quantity(derived.consolidation_axial_strain_pct, "%", 2),
        "Consolidation ε_v" + (" = 3 ε_a" if derived.is_isotropy_assumed else ""): (
            quantity(derived.consolidation_volumetric_strain_pct, "%", 2) if is_cylinder else None
        ),
        "Dry mass": quantity(state.dry_mass_g, "g"),
        "Water content": quantity(derived.water_content_pct, "%"),
        "Rate of shear, as set": quantity(items.set_rate_mm_min, "mm/min", 4),
        "Final water content": quantity(items.final_water_content_pct, "%"),
        "Bulk density": quantity(derived.bulk_density_g_cm3, "g/cm³", 3),
        "Dry density": quantity(state.dry_density_g_cm3, "g/cm³", 3),
        "Assumed G_s" if items.gs_assumed == "yes" else "Specific gravity G_s": quantity(state.gs, places=2),
        "Saturation as prepared": quantity(derived.saturation_pct, "%", 0),
        "Void ratio as prepared": quantity(state.initial_void_ratio, places=3),
        "Void ratio before shear": quantity(state.void_ratio, places=3),
        "Relative density D_r": quantity(state.relative_density_pct, "%"),
        "Relative compaction": quantity(state.relative_compaction_pct, "%"),
        "State parameter e − e_c": quantity(result.shear.state_point.state_parameter, places=3),
        "B-value": quantity(state.b_value, places=2),
        "Cell pressure": quantity(applied.cell_pressure_kpa, "kPa"),
        "Cell pressure, as logged": quantity(start.start_cell_pressure_kpa, "kPa"),
        "Back pressure": quantity(applied.back_pressure_kpa, "kPa"),
        "Confining stress": quantity(start.confining_stress_kpa, "kPa"),
    }


def _failure(shear: ShearResult) -> _Lines:
    failure = shear.failure
    e50_mpa = None if failure.e50_kpa is None else f"{significant(failure.e50_kpa / 1000, 3)}\u00a0MPa"
    return {
        "Normal stress σ": quantity(failure.normal_stress_kpa, "kPa"),
        "Deviator stress q_peak": quantity(failure.q_peak_kpa, "kPa"),
        "Shear stress τ_peak": quantity(failure.tau_peak_kpa, "kPa"),
        "Mobilised angle": quantity(failure.phi_failure_deg, "°"),
        "Shear displacement": quantity(failure.at.displacement_mm, "mm", 2),
        "Axial strain": quantity(failure.at.strain_pct, "%", 2),
        "Rise of the lid": quantity(failure.dilation_failure_mm, "mm", 2),
        "Volumetric strain": quantity(failure.volumetric_strain_failure_pct, "%", 2),
        "Membrane correction": quantity(failure.membrane_at_failure_kpa, "kPa"),
        "Filter strip correction": quantity(failure.filter_at_failure_kpa, "kPa"),
        "Radial effective stress": quantity(failure.radial_stress_failure_kpa, "kPa"),
        "Mean effective stress p′": quantity(failure.p_failure_kpa, "kPa"),
        "Excess pore pressure": quantity(failure.excess_pore_pressure_failure_kpa, "kPa"),
        "Unconfined strength q_u": quantity(failure.qu_kpa, "kPa"),
        "Undrained strength s_u": quantity(failure.su_kpa, "kPa"),
        "Secant modulus E_50": e50_mpa,
    }


def _angles(shear: ShearResult) -> _Lines:
    friction, dilation = shear.friction, shear.dilation
    mobilised = sorted(friction.mobilised_deg.items())
    return {
        "Friction angle φ_peak": quantity(friction.phi_peak_deg, "°"),
        "Displacement at φ_peak": quantity(friction.at.displacement_mm, "mm", 2),
        "Axial strain at φ_peak": quantity(friction.at.strain_pct, "%", 2),
        "Dilation angle ψ_max": quantity(dilation.psi_max_deg, "°"),
        "Displacement at ψ_max": quantity(dilation.at.displacement_mm, "mm", 2),
        "Axial strain at ψ_max": quantity(dilation.at.strain_pct, "%", 2),
        "Stress–dilatancy angle": quantity(dilation.phi_stress_dilatancy_deg, "°"),
    } | {f"φ at {strain_pct:g} % strain": quantity(angle_deg, "°") for strain_pct, angle_deg in mobilised}


def _softening(result: SpecimenResult) -> _Lines:
    shear = result.shears[-1] if result.shears else result.shear
    values, end = shear.softening, shear.end
    return {
        "q at the first peak": quantity(values.q_first_peak_kpa, "kPa"),
        "Axial strain at the first peak": quantity(values.first_peak_strain_pct, "%", 2),
        "q/p′ at the first peak": quantity(values.first_peak_stress_ratio, places=2),
        "q at the minimum": quantity(values.q_minimum_kpa, "kPa"),
        "Axial strain at the minimum": quantity(values.minimum_strain_pct, "%", 2),
        "q/2 at the minimum": quantity(values.su_minimum_kpa, "kPa"),
        "S_ucr, at the minimum": quantity(end.s_ucr_kpa, "kPa") if end.s_ucr_at == "minimum" else None,
        "Brittleness": quantity(values.brittleness, places=2),
        "p′ at phase transformation": quantity(values.p_phase_transformation_kpa, "kPa"),
        "q at phase transformation": quantity(values.q_phase_transformation_kpa, "kPa"),
        "Axial strain at phase transformation": quantity(values.phase_transformation_strain_pct, "%", 2),
    }


def _end(shear: ShearResult) -> _Lines:
    end = shear.end
    return {
        "Shear displacement": quantity(end.at.displacement_mm, "mm", 2),
        "Axial strain": quantity(end.at.strain_pct, "%", 2),
        "Shear stress": quantity(end.tau_end_kpa, "kPa"),
        "Residual shear stress": quantity(end.tau_residual_kpa, "kPa"),
        "Deviator stress": quantity(end.q_end_kpa, "kPa"),
        "Mean effective stress p′": quantity(end.p_end_kpa, "kPa"),
        "Friction angle φ_end": quantity(end.phi_end_deg, "°"),
        "Void ratio": quantity(end.void_ratio_end, places=3),
        "At a steady state": quantity(end.steady_state),
        "Stress ratio M": quantity(end.m_steady, places=3),
        "Critical strength S_ucr": None if end.s_ucr_at == "minimum" else quantity(end.s_ucr_kpa, "kPa"),
    }


def _items(items: CertificateItems) -> _Lines:
    return {
        "Description": items.description,
        "Condition": items.condition,
        "Sampling method": items.sampling_method,
        "Sampled": items.sampled_on,
        "Received": items.received_on,
        "Tested": items.tested_on,
        "Preparation": items.preparation,
        "Method of saturation": items.saturation_method,
        "Machine": items.machine,
        "Mode of failure": items.failure_mode,
        "Departures": items.departures,
        "Source laboratory": items.source_laboratory,
        "Its accreditation": items.source_accreditation,
        "Its method": items.source_method,
        "Tested by": items.tested_by,
        "Checked by": items.checked_by,
        "Approved by": items.approved_by,
        "Report number": items.report_number,
    }


def _client(client: ClientIdentifiers) -> _Lines:
    return {
        "Location": client.location_id,
        "Top of sample (m)": client.sample_top_m,
        "Sample reference": client.sample_ref,
        "Sample type": client.sample_type,
        "Sample identifier": client.sample_id,
        "Specimen reference": client.specimen_ref,
        "Specimen depth (m)": client.specimen_depth_m,
    }
