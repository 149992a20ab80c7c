"""One specimen's fields in results.ags."""

from soilshear.methods.ags_listing import listing_of
from soilshear.methods.catalogue import method_of
from soilshear.methods.method import first_given
from soilshear.model.results import ShearResult, SpecimenResult
from soilshear.model.wording import CRITERIA
from soilshear.tables.columns import Row


def specimen_fields(result: SpecimenResult) -> Row:
    specimen, state, shear, failure = result.specimen, result.state, result.shear, result.shear.failure
    method, listing = method_of(specimen), listing_of(result)
    fields: Row = {
        "group": listing.group,
        "type": listing.type,
        "condition": specimen.ags.ags_condition,
        "method": method.standard if specimen.source.kind == "log" else None,
        "criterion": CRITERIA.get(failure.failure_criterion or ""),
        "remark": f"From {specimen.name} ({specimen.origin}).",
        "diameter_mm": specimen.geometry.diameter_mm,
        "height_mm": specimen.geometry.height_mm,
        "water_content_pct": state.water_content_pct,
        "dry_density_g_cm3": state.dry_density_g_cm3,
        "initial_void_ratio": state.initial_void_ratio,
        "b_value": state.b_value,
        "confining_stress_kpa": shear.start.confining_stress_kpa,
        "tau_peak_kpa": failure.tau_peak_kpa,
        "q_peak_kpa": failure.q_peak_kpa,
        "su_kpa": failure.su_kpa,
        "failure_displacement_mm": failure.at.displacement_mm,
        "failure_strain_pct": failure.at.strain_pct,
        "e50_mpa": None if failure.e50_kpa is None else failure.e50_kpa / 1000,
        "psi_max_deg": shear.dilation.psi_max_deg,
        "tau_residual_kpa": shear.end.tau_residual_kpa,
    }
    if listing.group == "SHBG":
        return fields | _normal_stress_fields(shear)
    if listing.group == "TRIG":
        return fields
    if not method.is_consolidated:
        return fields | _unconsolidated_fields(shear)
    confining_kpa, axial_kpa = shear.start.confining_stress_kpa, shear.start.axial_start_kpa
    is_anisotropic = axial_kpa is not None or (listing.kind is not None and listing.kind.is_anisotropic)
    consolidation = {
        "consolidation_kpa": confining_kpa,
        "axial_start_kpa": axial_kpa,
        "radial_start_kpa": confining_kpa if is_anisotropic else None,
    }
    return fields | consolidation | _pressure_fields(result, fields["remark"])


def _normal_stress_fields(shear: ShearResult) -> Row:
    """An area correction or a drift makes the stress at failure differ from the one applied."""
    normal_kpa, end = shear.failure.normal_stress_kpa, shear.end
    residual_kpa = first_given(end.normal_stress_residual_kpa, normal_kpa)
    return {
        "applied_normal_kpa": first_given(shear.start.start_stress_kpa, normal_kpa),
        "peak_normal_kpa": None if shear.failure.tau_peak_kpa is None else normal_kpa,
        "residual_normal_kpa": None if end.tau_residual_kpa is None else residual_kpa,
    }


def _unconsolidated_fields(shear: ShearResult) -> Row:
    """Of an unconsolidated test with pore pressures, which the standard lists under TREG."""
    return dict.fromkeys(("consolidation_kpa", "axial_start_kpa", "radial_start_kpa")) | {
        "cell_kpa": shear.start.confining_stress_kpa,
        "pore_start_kpa": shear.start.pore_start_kpa,
        "pore_failure_kpa": shear.failure.pore_failure_kpa,
    }


def _pressure_fields(result: SpecimenResult, remark: str) -> Row:
    """Pore pressures are the cell pressure less the effective stresses that the envelope used."""
    start, radial_kpa = result.shear.start, result.shear.failure.radial_stress_failure_kpa
    assert radial_kpa is not None, "a specimen without it is left out of the file"
    confining_kpa = start.confining_stress_kpa
    cell_kpa = first_given(start.start_cell_pressure_kpa, result.specimen.applied.cell_pressure_kpa)
    if cell_kpa is None:
        cell_kpa = radial_kpa if confining_kpa is None else confining_kpa
        remark += " Cell and pore pressures are given above the back pressure."
    implied_start_kpa = None if confining_kpa is None else cell_kpa - confining_kpa
    return {
        "cell_kpa": cell_kpa,
        "pore_start_kpa": first_given(start.pore_start_kpa, implied_start_kpa),
        "pore_failure_kpa": cell_kpa - radial_kpa,
        "remark": remark,
    }
