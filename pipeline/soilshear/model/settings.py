"""configs/params.yaml: one section per stage. A field's description is its comment in that file."""

from typing import Annotated, Literal

from pydantic import Field

from soilshear.model.refit_settings import RefitSettings
from soilshear.model.report_settings import ReportSettings
from soilshear.model.strict import Strict


class IngestSettings(Strict):
    max_file_mb: float = Field(250, gt=0, description="Larger files are refused unread")
    max_unpacked_mb: float = Field(600, gt=0, description="Largest size of a workbook once unzipped")
    max_rows: int = Field(3_000_000, gt=0, description="Maximum number of rows in a file or sheet")
    max_columns: int = Field(1000, gt=0, description="Maximum number of columns in a file or sheet")
    max_cells: int = Field(20_000_000, gt=0, description="Maximum number of cells in a workbook's sheet")
    max_unreadable_rows_pct: float = Field(
        5, ge=0, le=50, description="Up to this share of damaged rows is left out with a warning"
    )


class SmoothSettings(Strict):
    window_mm: float = Field(
        1.5,
        gt=0,
        description="Shear box: displacement over which the dilation rate is fitted; grows with a box over 100 mm",
    )
    window_strain_pct: float = Field(
        3.0, gt=0, description="Triaxial: axial strain over which the dilation rate is fitted"
    )
    outlier_sigmas: float = Field(
        6, ge=3, description="A spike or offset lies this many standard deviations of the noise off the curve"
    )
    area_correction: bool = Field(False, description="Shear box: calculate both stresses on the contact area")
    membrane_thickness_mm: float = Field(0, ge=0, le=10, description="Triaxial membrane correction; 0 turns it off")
    membrane_modulus_kpa: float = Field(1400, gt=0, description="Young's modulus of the membrane")
    filter_coverage_pct: float = Field(
        0, ge=0, le=100, description="Triaxial: perimeter covered by filter strips; 0 turns their correction off"
    )
    filter_load_kn_per_m: float = Field(
        0.19, gt=0, description="Load that the strips carry per unit of covered perimeter"
    )


class ExtractSettings(Strict):
    failure_criterion: Literal["max_stress", "max_stress_ratio", "limit", "max_stress_to_limit"] = Field(
        "max_stress",
        description="max_stress, max_stress_ratio, limit or max_stress_to_limit; the last two use the limits below",
    )
    limit_displacement_mm: float = Field(10, gt=0, description="Shear box: limiting shear displacement")
    limit_strain_pct: float = Field(15, gt=0, description="Triaxial: limiting axial strain")
    mobilised_strains_pct: tuple[Annotated[float, Field(ge=0.01, le=50)], ...] = Field(
        (1, 6), description="Strains at which the mobilised friction angle is reported"
    )
    steady_stress_change_pct: float = Field(
        3, gt=0, description="Steady state: largest change of stress over the last fifth of the test"
    )
    steady_dilation_deg: float = Field(1, gt=0, description="Steady state: largest dilation angle over the last fifth")


class ValidateSettings(Strict):
    min_b_value: float = Field(0.95, ge=0, le=1, description="A lower Skempton B-value is a warning")
    min_box_to_particle: float = Field(10, gt=0, description="Least ratio of box width to largest particle size")
    min_diameter_to_particle: float = Field(
        6, gt=0, description="Least ratio of triaxial diameter to largest particle size"
    )
    min_height_to_diameter: float = Field(2.0, gt=0, description="Triaxial: least ratio of height to diameter")
    max_height_to_diameter: float = Field(2.5, gt=0, description="Triaxial: greatest ratio of height to diameter")
    max_stress_drift_pct: float = Field(
        5, gt=0, description="Allowed drift of normal stress or cell pressure during shear"
    )
    max_psi_offset_pct: float = Field(
        35, gt=0, description="Allowed distance from the peak to ψ_max, as a share of the final displacement or strain"
    )
    failure_time_factor_box: float = Field(
        50, ge=0, description="Shear box: least time to failure, in multiples of t50"
    )
    failure_time_factor_drained: float = Field(34, ge=0, description="The same for a drained triaxial test")
    failure_time_factor_side_drains: float = Field(
        64, ge=0, description="The same for a drained triaxial test with side drains"
    )
    failure_time_factor_undrained: float = Field(10, ge=0, description="The same for a CU triaxial test")
    min_travel_mm: float = Field(0.5, gt=0, description="A shear box test with less displacement counts as aborted")
    min_strain_pct: float = Field(0.5, gt=0, description="A triaxial test with less axial strain counts as aborted")
    min_phi_deg: float = Field(3, ge=0, description="A lower friction angle is an error")
    low_phi_deg: float = Field(10, ge=0, description="A lower friction angle is a warning")
    high_phi_deg: float = Field(60, gt=0, description="A higher friction angle is a warning")
    max_phi_deg: float = Field(75, gt=0, description="A higher friction angle is an error")
    stress_level_tolerance_pct: float = Field(10, gt=0, description="Stresses this close count as one stress level")
    density_tolerance_pct: float = Field(
        7.5, ge=0, description="Stated relative densities this close count as one nominal density"
    )
    max_density_spread_pct: float = Field(20, gt=0, description="Allowed range of relative density within one set")
    max_void_ratio_spread: float = Field(
        0.1, gt=0, description="Allowed range of void ratio, where relative density is unknown"
    )
    min_psi_range_deg: float = Field(
        4, gt=0, description="A narrower range of ψ_max makes an extrapolation to ψ = 0 unreliable"
    )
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
