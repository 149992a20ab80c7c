"""The certificate's specimens side by side, with a column for each stage of a multi-stage test."""

from collections.abc import Sequence

from soilshear.methods.ags_rows import AgsStage, ags_stages
from soilshear.methods.catalogue import method_of
from soilshear.methods.method import first_given
from soilshear.model.results import SpecimenResult
from soilshear.outputs.certificate.document import Grid, Line
from soilshear.outputs.report.text import NONE, fixed, quantity, short_name, significant
from soilshear.outputs.state_items import state_items

_Values = dict[str, str | None]
_BEFORE = "Consolidation and start of shear"
_MOST_SIDE_BY_SIDE = 8
"""More than this are listed one to a line, with these values alone."""
_IN_A_LIST = (
    ("As prepared", "Water content (%)", "w (%)"),
    ("As prepared", "Dry density (Mg/m³)", "ρ_d (Mg/m³)"),
    (_BEFORE, "Void ratio", "e"),
    (_BEFORE, "Normal stress (kPa)", "σ (kPa)"),
    (_BEFORE, "Effective confining stress (kPa)", "σ′_c (kPa)"),
    ("Confinement", "Cell pressure (kPa)", "Cell (kPa)"),
    ("Shear", "Rate of displacement (mm/min)", "Rate (mm/min)"),
    ("Shear", "Rate of displacement, as set (mm/min)", "Set rate (mm/min)"),
    ("Shear", "Rate of strain (%/h)", "Rate (%/h)"),
    ("At failure", "Shear displacement (mm)", "u_f (mm)"),
    ("At failure", "Axial strain (%)", "ε_af (%)"),
    ("At failure", "Shear stress τ (kPa)", "τ_f (kPa)"),
    ("At failure", "Deviator stress q (kPa)", "q_f (kPa)"),
    ("At failure", "Effective radial stress (kPa)", "σ′_rf (kPa)"),
    ("At failure", "Undrained strength s_u (kPa)", "s_u (kPa)"),
    ("Residual", "Shear stress τ_r (kPa)", "τ_r (kPa)"),
)


def specimens_grid(members: Sequence[SpecimenResult]) -> Grid:
    """With no headings if the specimens are side by side, since their names are then its first line."""
    names, columns = [], []
    for member in members:
        stages = ags_stages(member)
        for number, stage in enumerate(stages, 1):
            label = f", stage {stage.shear.stage if member.is_multi_stage else number}" if len(stages) > 1 else ""
            names.append(short_name(member.specimen) + label)
            columns.append(_sections(member, stage, is_first=stage is stages[0], is_last=stage is stages[-1]))
    if len(columns) > _MOST_SIDE_BY_SIDE:
        listed = [each for each in _IN_A_LIST if any(column.get(each[0], {}).get(each[1]) for column in columns)]
        rows = [[column[section].get(label) or NONE for section, label, _ in listed] for column in columns]
        headings = "Specimen", *(heading for *_, heading in listed)
        return Grid(headings, [Line("", (name, *row)) for name, row in zip(names, rows, strict=True)])
    lines = [Line("Specimen", tuple(names))]
    for section in columns[0] if columns else ():
        labels = dict.fromkeys(label for column in columns for label in column[section])
        filled = [label for label in labels if any(column[section].get(label) for column in columns)]
        if filled:
            lines.append(Line(section))
        lines += [Line(label, tuple(_cell(column[section], label) for column in columns)) for label in filled]
    return Grid((), lines)


def _cell(values: _Values, label: str) -> str:
    """Blank where the whole section belongs to another stage."""
    return values.get(label) or (NONE if values else "")


def _sections(member: SpecimenResult, stage: AgsStage, *, is_first: bool, is_last: bool) -> dict[str, _Values]:
    return {
        "As prepared": _as_prepared(member) if is_first else {},
        _BEFORE if method_of(member.specimen).is_consolidated else "Confinement": _before_shear(
            member, stage, is_first=is_first
        ),
        "Shear": _shear(member, stage),
        "At failure": _at_failure(member, stage) if stage.peak else {},
        "Residual": _residual(stage),
        "After the test": _after(member) if is_last else {},
    }


def _as_prepared(member: SpecimenResult) -> _Values:
    geometry, state, derived = member.specimen.geometry, member.state, state_items(member)
    assumed = " (assumed)" if member.specimen.items.gs_assumed == "yes" else ""
    return {
        "Reference": member.specimen.client.specimen_ref,
        "Depth (m)": member.specimen.client.specimen_depth_m,
        "Diameter (mm)": _shown(geometry.diameter_mm, 2),
        "Width (mm)": _shown(geometry.width_mm, 2),
        "Length (mm)": _shown(geometry.length_mm, 2),
        "Height (mm)": _shown(geometry.height_mm, 2),
        "Water content (%)": _shown(derived.water_content_pct),
        "Bulk density (Mg/m³)": _shown(derived.bulk_density_g_cm3, 2),
        "Dry density (Mg/m³)": _shown(state.dry_density_g_cm3, 2),
        "Particle density (Mg/m³)": f"{state.gs:.2f}{assumed}" if state.gs else None,
        "Void ratio": _shown(state.initial_void_ratio, 3),
        "Degree of saturation (%)": _shown(derived.saturation_pct, 0),
    }


def _before_shear(member: SpecimenResult, stage: AgsStage, *, is_first: bool) -> _Values:
    shear, method = stage.shear, method_of(member.specimen)
    start, timing, derived = shear.start, shear.timing, state_items(member, shear)
    own = member.specimen.at_stage(shear.stage)
    # An earlier stage's stated pressure does not hold for a stage that was found in the log.
    stated_cell_kpa = own.applied.cell_pressure_kpa if shear.stage == 1 or own.states_stress_of(shear.stage) else None
    if method.apparatus.name == "shear_box":
        stresses = {"Normal stress (kPa)": _shown(first_given(start.start_stress_kpa, shear.failure.normal_stress_kpa))}
    elif not method.is_consolidated:
        stresses = {"Cell pressure (kPa)": _shown(start.confining_stress_kpa if method.is_confined else None)}
    else:
        cell_kpa, effective_kpa = (
            first_given(start.start_cell_pressure_kpa, stated_cell_kpa),
            start.confining_stress_kpa,
        )
        pore_kpa = None if cell_kpa is None or effective_kpa is None else cell_kpa - effective_kpa
        stresses = {
            "Skempton's B": _shown(member.state.b_value if is_first else None, 2),
            "Cell pressure (kPa)": _shown(cell_kpa),
            "Back pressure (kPa)": _shown(own.applied.back_pressure_kpa),
            "Pore pressure (kPa)": _shown(first_given(start.pore_start_kpa, pore_kpa)),
            "Effective confining stress (kPa)": _shown(start.confining_stress_kpa),
            "Effective axial stress (kPa)": _shown(start.axial_start_kpa),
        }
    if not method.is_consolidated:
        return stresses
    is_box = method.apparatus.name == "shear_box"
    strains_pct = (
        derived.consolidation_axial_strain_pct,
        None if is_box else derived.consolidation_volumetric_strain_pct,
    )
    suffix = ", taken as isotropic (%)" if derived.is_isotropy_assumed and not is_box else " (%)"
    return stresses | {
        f"Vertical strain{suffix}": _shown(strains_pct[0], 2),
        "Volumetric strain (%)": _shown(strains_pct[1], 2),
        "t_50 (min)": _digits(timing.t50_min, 2),
        "t_100 (min)": _digits(timing.t100_min, 2),
        "c_v (m²/year)": _digits(timing.cv_m2_year, 2),
        "Void ratio": _shown(member.state.void_ratio if is_first else start.start_void_ratio, 3),
        "Relative density (%)": _shown(member.state.relative_density_pct if is_first else None, 0),
    }


def _shear(member: SpecimenResult, stage: AgsStage) -> _Values:
    """The rate must be on a certificate, so its absence shows."""
    timing = stage.shear.timing
    rate_pct_min = timing.strain_rate_pct_min
    rates = {
        "Rate of displacement (mm/min)": _digits(timing.shear_rate_mm_min, 2),
        "Rate of strain (%/h)": _digits(None if rate_pct_min is None else 60 * rate_pct_min, 2),
    }
    if not any(rates.values()):
        rates = {"Rate of displacement, as set (mm/min)": _digits(member.specimen.items.set_rate_mm_min, 2)}
    return rates | {
        "Rate of shear": None if any(rates.values()) else "not recorded",
        "Time to failure (min)": _digits(timing.time_to_failure_min if stage.peak else None, 2),
    }


def _at_failure(member: SpecimenResult, stage: AgsStage) -> _Values:
    shear, failure, method = stage.shear, stage.shear.failure, method_of(member.specimen)
    derived, radial_kpa, q_kpa = state_items(member, shear), failure.radial_stress_failure_kpa, failure.q_peak_kpa
    is_box, in_stage = method.apparatus.name == "shear_box", " in the stage" if member.is_multi_stage else ""
    is_effective = method.is_effective and radial_kpa is not None and q_kpa is not None
    return {
        f"Shear displacement{in_stage} (mm)": _shown(failure.at.displacement_mm, 2),
        f"Axial strain{in_stage} (%)": _shown(failure.at.strain_pct, 2),
        "Normal stress σ (kPa)": _shown(failure.normal_stress_kpa if is_box else None),
        "Shear stress τ (kPa)": _shown(failure.tau_peak_kpa if is_box else None),
        "Vertical displacement, dilation + (mm)": _shown(derived.dilation_failure_mm, 3),
        "Deviator stress q (kPa)": _shown(q_kpa),
        "Excess pore pressure (kPa)": _shown(None if method.is_drained else failure.excess_pore_pressure_failure_kpa),
        "Effective radial stress (kPa)": _shown(radial_kpa if is_effective else None),
        "Effective axial stress (kPa)": _shown((radial_kpa or 0) + (q_kpa or 0) if is_effective else None),
        "Volumetric strain, compression + (%)": _shown(derived.volumetric_strain_failure_pct, 2),
        "Membrane correction (kPa)": _shown(derived.membrane_at_failure_kpa),
        "Filter strip correction (kPa)": _shown(derived.filter_at_failure_kpa),
        "Undrained strength s_u (kPa)": _shown(failure.su_kpa),
        "Secant friction angle (°)": _shown(failure.phi_failure_deg),
        "Largest dilation angle ψ_max (°)": _shown(shear.dilation.psi_max_deg),
    }


def _residual(stage: AgsStage) -> _Values:
    if stage.residual is None:
        return {}
    end, before_mm = stage.residual.end, stage.residual.start.travel_before or 0
    travel_mm = None if end.at.displacement_mm is None else before_mm + end.at.displacement_mm
    return {
        "Forward traverses": str(stage.traverses) if stage.traverses else None,
        "Rate of displacement (mm/min)": _digits(stage.residual.timing.shear_rate_mm_min, 2),
        "Cumulative displacement (mm)": _shown(travel_mm if stage.traverses else None),
        "Normal stress σ (kPa)": _shown(end.normal_stress_residual_kpa),
        "Shear stress τ_r (kPa)": _shown(end.tau_residual_kpa),
        "Residual reached": quantity(end.residual_reached),
    }


def _after(member: SpecimenResult) -> _Values:
    items = member.specimen.items
    return {
        "Water content (%)": _shown(items.final_water_content_pct),
        "Void ratio": _shown(member.shear.end.void_ratio_end if len(member.shears) == 1 else None, 3),
        "Mode of failure": items.failure_mode,
    }


def _shown(value: float | None, places: int = 1) -> str | None:
    return None if value is None else fixed(value, places)


def _digits(value: float | None, digits: int) -> str | None:
    return None if value is None else significant(value, digits)
