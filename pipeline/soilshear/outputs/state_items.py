"""What a certificate and results.ags work out from a result: its density, saturation and strains, and whose it is."""

from dataclasses import dataclass
from math import isclose

from soilshear.mechanics import phases
from soilshear.methods.catalogue import method_of
from soilshear.methods.method import first_given
from soilshear.model.results import ShearResult, SpecimenResult
from soilshear.model.specimen import Specimen

_SAME_SIZE = 1e-5
"""Two sizes that differ by less than this share are one, rounded in a table."""


@dataclass(frozen=True, kw_only=True)
class StateItems:
    """The water content, density and saturation are as prepared. Strains are positive in compression.

    The consolidation strains are those before the first shear. The last four are the result's own columns.
    """

    water_content_pct: float | None
    bulk_density_g_cm3: float | None
    saturation_pct: float | None
    consolidation_axial_strain_pct: float | None
    consolidation_volumetric_strain_pct: float | None
    dilation_failure_mm: float | None
    volumetric_strain_failure_pct: float | None
    membrane_at_failure_kpa: float | None
    filter_at_failure_kpa: float | None

    @property
    def is_isotropy_assumed(self) -> bool:
        """Where only one consolidation strain was measured, the reduction takes ε_v as 3 ε_a."""
        axial_pct, volumetric_pct = self.consolidation_axial_strain_pct, self.consolidation_volumetric_strain_pct
        return bool(axial_pct and volumetric_pct and isclose(volumetric_pct, 3 * axial_pct, abs_tol=300 * _SAME_SIZE))


def state_items(result: SpecimenResult, shear: ShearResult | None = None) -> StateItems:
    """Of one shear stage, by default the first."""
    shear, state = shear or result.shear, result.state
    water_pct, saturation_pct = state.water_content_pct, None
    if water_pct is None and state.wet_mass_g and state.dry_mass_g and state.wet_mass_g >= state.dry_mass_g:
        water_pct = phases.water_content_pct(state.wet_mass_g, state.dry_mass_g)
    if water_pct is not None and state.gs and state.initial_void_ratio:
        saturation_pct = phases.saturation_pct(water_pct, state.gs, state.initial_void_ratio)
    axial_pct, volumetric_pct = _consolidation_pct(result.specimen, shear) if shear.stage == 1 else (None, None)
    return StateItems(
        water_content_pct=water_pct,
        bulk_density_g_cm3=first_given(result.specimen.items.bulk_density_g_cm3, _bulk_g_cm3(result, water_pct)),
        saturation_pct=saturation_pct,
        consolidation_axial_strain_pct=axial_pct,
        consolidation_volumetric_strain_pct=volumetric_pct,
        dilation_failure_mm=shear.failure.dilation_failure_mm,
        volumetric_strain_failure_pct=shear.failure.volumetric_strain_failure_pct,
        membrane_at_failure_kpa=shear.failure.membrane_at_failure_kpa,
        filter_at_failure_kpa=shear.failure.filter_at_failure_kpa,
    )


def is_own_test(specimen: Specimen) -> bool:
    """Whether the laboratory's name and accreditation belong on it. Results reduced elsewhere may be anyone's."""
    items = specimen.items
    is_provided = items.source_laboratory or items.source_accreditation or items.source_method
    return specimen.origin == "measured" and specimen.source.kind == "log" and not is_provided


def _bulk_g_cm3(result: SpecimenResult, water_pct: float | None) -> float | None:
    state, geometry = result.state, result.specimen.geometry
    if state.wet_mass_g and geometry.plan_area_mm2 and geometry.height_mm:
        return 1000 * state.wet_mass_g / (geometry.plan_area_mm2 * geometry.height_mm)
    if state.dry_density_g_cm3 and water_pct is not None:
        return phases.bulk_density_g_cm3(state.dry_density_g_cm3, water_pct)
    return None


def _consolidation_pct(specimen: Specimen, shear: ShearResult) -> tuple[float | None, float | None]:
    """Axial and volumetric. A size that is unchanged gives 0 only if it was stated to be so."""
    geometry, start, method = specimen.geometry, shear.start, method_of(specimen) if specimen.test else None
    if not (method and method.is_consolidated and geometry.height_mm and start.shear_height_mm):
        return None, None
    has_change = geometry.settlement_mm is not None or geometry.drained_volume_mm3 is not None
    is_same_height = isclose(start.shear_height_mm, geometry.height_mm, rel_tol=_SAME_SIZE)
    if is_same_height and not (has_change or geometry.consolidated_height_mm):
        return None, None
    axial_pct = phases.compression_pct(geometry.height_mm, start.shear_height_mm)
    if method.apparatus.name == "shear_box":
        return axial_pct, axial_pct
    if not (geometry.plan_area_mm2 and start.shear_area_mm2):
        return axial_pct, None
    is_same_area = isclose(start.shear_area_mm2, geometry.plan_area_mm2, rel_tol=_SAME_SIZE)
    if is_same_area and not (has_change or geometry.consolidated_diameter_mm):
        return axial_pct, None
    volumes_mm3 = geometry.plan_area_mm2 * geometry.height_mm, start.shear_area_mm2 * start.shear_height_mm
    return axial_pct, phases.compression_pct(*volumes_mm3)
