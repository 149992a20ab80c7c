"""The fields of a specimen, or of one of its stages, in results.ags."""

from soilshear.methods.ags_listing import listing_of
from soilshear.methods.ags_rows import AgsStage
from soilshear.methods.catalogue import method_of
from soilshear.methods.method import first_given
from soilshear.model.curve import cumulative_travel
from soilshear.model.results import Failure, ShearResult, SpecimenResult
from soilshear.model.wording import CRITERIA
from soilshear.tables.columns import Row


def stage_fields(result: SpecimenResult, stage: AgsStage) -> Row:
    specimen, state, shear = result.specimen, result.state, stage.shear
    failure = Failure() if shear.start.stage_kind == "traverse" else shear.failure
    method, listing = method_of(specimen), listing_of(result)
    rate_pct_min, set_mm_min = shear.timing.strain_rate_pct_min, specimen.items.set_rate_mm_min
    if rate_pct_min is None and set_mm_min and shear.start.shear_height_mm:
        rate_pct_min = 100 * set_mm_min / shear.start.shear_height_mm
    fields: Row = {
        "group": listing.group,
        "type": listing.type,
        "method": method.standard if specimen.source.kind == "log" else None,
        "criterion": CRITERIA.get(failure.failure_criterion or ""),
        "remark": _remark(result, stage),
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
        "failure_displacement_mm": _cumulative(shear, failure.at.displacement_mm),
        "failure_strain_pct": _cumulative(shear, failure.at.strain_pct),
        "e50_mpa": None if failure.e50_kpa is None else failure.e50_kpa / 1000,
        "strain_rate_pct_min": rate_pct_min,
        "strain_rate_pct_hour": None if rate_pct_min is None else 60 * rate_pct_min,
        "psi_max_deg": shear.dilation.psi_max_deg,
    }
    if listing.group == "SHBG":
        return fields | _box_fields(stage, set_mm_min)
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
    return fields | consolidation | _pressure_fields(result, shear, fields["remark"])


def _remark(result: SpecimenResult, stage: AgsStage) -> str:
    remarks = [f"From {result.specimen.name} ({result.specimen.origin})."]
    if result.is_multi_stage:
        remarks.append(f"Stage {stage.shear.stage} of one specimen; strain or displacement is cumulative.")
    if stage.residual and stage.residual.end.residual_reached is False:
        remarks.append("No residual was reached: SHBT_RES is the last value.")
    return " ".join(remarks)


def _cumulative(shear: ShearResult, travel: float | None) -> float | None:
    start = shear.start
    if travel is None or not start.travel_before:
        return travel
    return cumulative_travel(abs(travel), start.travel_before, start.sign, is_strain=start.direction is not None)


def _box_fields(stage: AgsStage, set_mm_min: float | None) -> Row:
    """An area correction or a drift makes the stress at failure differ from the one applied."""
    normal_kpa, residual = stage.shear.failure.normal_stress_kpa, stage.residual
    fields: Row = {
        "applied_normal_kpa": first_given(stage.shear.start.start_stress_kpa, normal_kpa),
        "peak_normal_kpa": normal_kpa if stage.peak else None,
        "peak_rate_mm_min": first_given(stage.peak.timing.shear_rate_mm_min, set_mm_min) if stage.peak else None,
        "residual_rate_mm_min": residual.timing.shear_rate_mm_min if residual else None,
        "traverses": stage.traverses,
    }
    if residual is None:
        return fields | dict.fromkeys(("tau_residual_kpa", "residual_normal_kpa", "residual_displacement_mm"))
    return fields | {
        "tau_residual_kpa": residual.end.tau_residual_kpa,
        "residual_normal_kpa": first_given(residual.end.normal_stress_residual_kpa, normal_kpa),
        "residual_displacement_mm": _cumulative(residual, residual.end.at.displacement_mm) if stage.traverses else None,
    }


def _unconsolidated_fields(shear: ShearResult) -> Row:
    """Of an unconsolidated test with pore pressures, which the standard lists under TREG."""
    return dict.fromkeys(("consolidation_kpa", "axial_start_kpa", "radial_start_kpa")) | {
        "cell_kpa": shear.start.confining_stress_kpa,
        "pore_start_kpa": shear.start.pore_start_kpa,
        "pore_failure_kpa": shear.failure.pore_failure_kpa,
    }


def _pressure_fields(result: SpecimenResult, shear: ShearResult, remark: str) -> Row:
    """Pore pressures are the cell pressure less the effective stresses that the envelope used."""
    start, radial_kpa = shear.start, shear.failure.radial_stress_failure_kpa
    assert radial_kpa is not None, "a specimen without it is left out of the file"
    confining_kpa = start.confining_stress_kpa
    specimen = result.specimen.at_stage(shear.stage)
    is_stated = shear.stage == 1 or specimen.states_stress_of(shear.stage)
    cell_kpa = first_given(start.start_cell_pressure_kpa, specimen.applied.cell_pressure_kpa if is_stated else None)
    back_kpa = specimen.applied.back_pressure_kpa if is_stated and cell_kpa is not None else None
    if cell_kpa is None:
        cell_kpa = radial_kpa if confining_kpa is None else confining_kpa
        remark += " Cell and pore pressures are given above the back pressure."
    implied_start_kpa = None if confining_kpa is None else cell_kpa - confining_kpa
    return {
        "cell_kpa": cell_kpa,
        "back_kpa": back_kpa,
        "pore_start_kpa": first_given(start.pore_start_kpa, implied_start_kpa),
        "pore_failure_kpa": cell_kpa - radial_kpa,
        "remark": remark,
    }
