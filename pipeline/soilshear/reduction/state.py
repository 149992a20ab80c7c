"""A specimen's void ratio and relative density."""

from dataclasses import replace

from soilshear.mechanics import phases
from soilshear.methods.catalogue import method_of
from soilshear.methods.method import first_given
from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.material import Material
from soilshear.model.results import ShearResult, Start
from soilshear.model.specimen import Geometry, Specimen, State
from soilshear.reduction.assumed_size import weigh_assumed_size

_VOID_RATIO_TOLERANCE = 0.01
"""Void ratios are typed to two decimals."""


def complete_state(specimen: Specimen, shear: ShearResult, material: Material | None) -> tuple[State, list[Finding]]:
    """`void_ratio` is at the start of shear: as stated, else from the log, else from mass or a nominal density."""
    stated, start, is_log = specimen.state, shear.start, specimen.source.kind == "log"
    state = _as_prepared(stated, specimen.geometry, material)
    weighed = _weighed_void_ratio(state, specimen.geometry, start, is_log=is_log)
    void_ratio = first_given(stated.void_ratio, start.start_void_ratio, weighed)
    findings = _against_log(stated.void_ratio, start.start_void_ratio)
    findings += weigh_assumed_size(specimen, shear, weighed if void_ratio is weighed else None)
    limits, density_pct = material.void_ratio_limits if material else None, stated.relative_density_pct
    if void_ratio is None and limits and density_pct is not None:
        void_ratio = phases.void_ratio_at(density_pct, *limits)
    if void_ratio is None and stated.relative_compaction_pct is not None:
        void_ratio = state.initial_void_ratio
        if void_ratio is None:
            message = (
                "No void ratio: to get it from relative_compaction_pct, give gs, and max_density_g_cm3 or "
                "max_unit_weight_kn_m3, in materials.csv."
            )
            findings.append(Finding("note", codes.LEFT_EMPTY, message))
    elif void_ratio is None and is_log:
        message = "No void ratio: give void_ratio, or dry_mass_g with the dimensions and gs, in specimens.csv."
        findings.append(Finding("note", codes.LEFT_EMPTY, message))
    if void_ratio is not None and limits and (is_log or density_pct is None):
        density_pct = phases.relative_density_pct(void_ratio, *limits)
    return replace(state, void_ratio=void_ratio, relative_density_pct=density_pct), findings


def _as_prepared(stated: State, geometry: Geometry, material: Material | None) -> State:
    gs, dry_mass_g = first_given(stated.gs, material.gs if material else None), stated.dry_mass_g
    if dry_mass_g is None and stated.wet_mass_g is not None and stated.water_content_pct is not None:
        dry_mass_g = stated.wet_mass_g / (1 + stated.water_content_pct / 100)
    state = replace(stated, gs=gs, dry_mass_g=dry_mass_g, nominal_relative_density_pct=stated.relative_density_pct)
    if dry_mass_g and geometry.plan_area_mm2 and geometry.height_mm:
        found_g_cm3 = 1000 * dry_mass_g / (geometry.plan_area_mm2 * geometry.height_mm)
    elif stated.relative_compaction_pct and material and material.max_density_g_cm3:
        found_g_cm3 = stated.relative_compaction_pct / 100 * material.max_density_g_cm3
    else:
        return state
    density_g_cm3 = stated.dry_density_g_cm3 or found_g_cm3
    void_ratio = first_given(stated.initial_void_ratio, phases.void_ratio(density_g_cm3, gs) if gs else None)
    return replace(state, dry_density_g_cm3=density_g_cm3, initial_void_ratio=void_ratio)


def _weighed_void_ratio(state: State, geometry: Geometry, start: Start, *, is_log: bool) -> float | None:
    """The solids keep their volume, so 1 + e changes as the specimen's volume does."""
    area_mm2, height_mm = geometry.plan_area_mm2, geometry.height_mm
    if state.initial_void_ratio is None or not (area_mm2 and height_mm and (is_log or (state.dry_mass_g and state.gs))):
        return state.initial_void_ratio if is_log else None
    sheared_mm3 = (start.shear_area_mm2 or area_mm2) * (start.shear_height_mm or height_mm)
    return (1 + state.initial_void_ratio) * sheared_mm3 / (area_mm2 * height_mm) - 1


def _against_log(stated: float | None, logged: float | None) -> list[Finding]:
    if stated is None or logged is None or abs(logged - stated) <= _VOID_RATIO_TOLERANCE:
        return []
    message = f"void_ratio is stated as {stated:g}, which was used, but the log starts at {logged:.3f}."
    return [Finding("warning", codes.SOURCES_DISAGREE, f"{message} Check which is right.")]


def with_end_void_ratio(specimen: Specimen, shear: ShearResult, void_ratio: float | None) -> ShearResult:
    method, dilation = method_of(specimen), shear.extremes.end_dilation
    if void_ratio is None or specimen.source.kind != "log" or not method.is_effective:
        return shear
    if shear.start.stage_kind != "single":
        if shear.start.volume_share is None or shear.start.stage_kind == "traverse":
            return shear
        void_ratio = (1 + void_ratio) * shear.start.volume_share - 1
    if (point := shear.state_point).state_dilation_pct is not None:
        there = (1 + void_ratio) * (1 + point.state_dilation_pct / 100) - 1
        shear = replace(shear, state_point=replace(point, state_void_ratio=there))
    if not method.is_drained:
        return replace(shear, end=replace(shear.end, void_ratio_end=void_ratio))
    strain = None if dilation is None else method.apparatus.volumetric_strain(dilation, shear.start.shear_height_mm)
    if strain is None:
        return shear
    return replace(shear, end=replace(shear.end, void_ratio_end=(1 + void_ratio) * (1 + strain) - 1))
