"""configs/params.yaml: one section a stage. A field's description is its comment in that file."""

from typing import Annotated, Literal

from pydantic import Field

from soilshear.model.refit_settings import RefitSettings
from soilshear.model.report_settings import ReportSettings
from soilshear.model.strict import Strict


class IngestSettings(Strict):
    max_file_mb: float = Field(250, gt=0, description="Larger files are refused unread")
    max_unpacked_mb: float = Field(600, gt=0, description="Largest workbook once unzipped")
    max_rows: int = Field(3_000_000, gt=0, description="Most rows in a file or sheet")
    max_columns: int = Field(1000, gt=0, description="Most columns in a file or sheet")
    max_cells: int = Field(20_000_000, gt=0, description="Most rows times columns in a workbook's sheet")
    max_unreadable_rows_pct: float = Field(
        5, ge=0, le=50, description="Up to this share of damaged rows is left out with a warning"
    )


class SmoothSettings(Strict):
    window_mm: float = Field(
        1.5, gt=0, description="Shear box: span of the dilation rate's fit; grows with a box over 100 mm"
    )
    window_strain_pct: float = Field(3.0, gt=0, description="Triaxial: the same, in axial strain")
    outlier_sigmas: float = Field(
        6, ge=3, description="A spike or skip stands this many noise deviations off the curve"
    )
    area_correction: bool = Field(False, description="Shear box: put both stresses on the contact area")
    membrane_thickness_mm: float = Field(0, ge=0, le=10, description="Triaxial: 0 makes no correction")
    membrane_modulus_kpa: float = Field(1400, gt=0, description="Young's modulus of the membrane")
    filter_coverage_pct: float = Field(
        0, ge=0, le=100, description="Triaxial: perimeter under filter strips; 0 makes no correction"
    )
    filter_load_kn_per_m: float = Field(0.19, gt=0, description="Load that the strips carry per length")


class ExtractSettings(Strict):
    failure_criterion: Literal["max_stress", "max_stress_ratio", "limit", "max_stress_to_limit"] = Field(
        "max_stress", description="max_stress, max_stress_ratio, limit (at it) or max_stress_to_limit"
    )
    limit_displacement_mm: float = Field(10, gt=0, description="Shear box: the limit of those criteria")
    limit_strain_pct: float = Field(15, gt=0, description="Triaxial: the limit of those criteria")
    mobilised_strains_pct: tuple[Annotated[float, Field(ge=0.01, le=50)], ...] = Field(
        (1, 6), description="Strains at which the mobilised angle is given"
    )
    steady_stress_change_pct: float = Field(
        3, gt=0, description="Steady state: most change of stress over the last fifth of the test"
    )
    steady_dilation_deg: float = Field(1, gt=0, description="Steady state: largest dilation angle there")


class ValidateSettings(Strict):
    min_b_value: float = Field(0.95, ge=0, le=1, description="Saturation check")
    min_box_to_particle: float = Field(10, gt=0, description="Box width over largest particle")
    min_diameter_to_particle: float = Field(6, gt=0, description="Triaxial diameter over largest particle")
    min_height_to_diameter: float = Field(2.0, gt=0, description="Triaxial slenderness")
    max_height_to_diameter: float = Field(2.5, gt=0, description="Triaxial slenderness")
    max_stress_drift_pct: float = Field(5, gt=0, description="Normal stress or cell pressure during shear")
    max_psi_offset_pct: float = Field(
        35, gt=0, description="Distance from peak to largest dilation, as a share of the test's travel"
    )
    min_travel_mm: float = Field(0.5, gt=0, description="A shorter shear box test was aborted")
    min_strain_pct: float = Field(0.5, gt=0, description="A shorter triaxial test was aborted")
    min_phi_deg: float = Field(3, ge=0, description="A lower friction angle is an error")
    low_phi_deg: float = Field(10, ge=0, description="A lower friction angle is a warning")
    high_phi_deg: float = Field(60, gt=0, description="A higher friction angle is a warning")
    max_phi_deg: float = Field(75, gt=0, description="A higher friction angle is an error")
    stress_level_tolerance_pct: float = Field(10, gt=0, description="Stresses this close are one level")
    density_tolerance_pct: float = Field(
        7.5, ge=0, description="Stated relative densities this close are one nominal density"
    )
    max_density_spread_pct: float = Field(20, gt=0, description="Relative density range within one set")
    max_void_ratio_spread: float = Field(0.1, gt=0, description="The same, where only void ratio is known")
    min_psi_range_deg: float = Field(4, gt=0, description="A narrower range makes an intercept unreliable")
    min_dilatancy_slope: float = Field(0.2, description="A lower slope of φ on ψ is unreliable")
    max_dilatancy_slope: float = Field(1.3, description="A higher slope of φ on ψ is unreliable")
    max_influence_deg: float = Field(
        2, gt=0, description="A point is influential if it lies this far off the fit of the others"
    )


class Settings(Strict):
    version: Literal[1] = 1
    ingest: IngestSettings = Field(default_factory=lambda: IngestSettings())
    smooth: SmoothSettings = Field(default_factory=lambda: SmoothSettings())
    extract: ExtractSettings = Field(default_factory=lambda: ExtractSettings())
    # BaseModel already has a `validate`.
    validation: ValidateSettings = Field(default_factory=lambda: ValidateSettings(), alias="validate")
    refit: RefitSettings = Field(default_factory=lambda: RefitSettings())
    report: ReportSettings = Field(default_factory=lambda: ReportSettings())
