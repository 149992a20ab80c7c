"""The results of one specimen. docs/outputs.md explains the fields, under the same names."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from soilshear.model import codes
from soilshear.model.channels import ApparatusName
from soilshear.model.consolidation import Shape
from soilshear.model.curve import Curve
from soilshear.model.findings import Finding, has_error
from soilshear.model.specimen import MaterialKey, SetKey, Specimen, State

Direction = Literal["compression", "extension"]
StrengthState = Literal["peak", "end", "residual", "total"]
VolumeSign = Literal["stated", "inferred", "unclear", "no_channel"]
Status = Literal["ok", "warning", "excluded"]
StageKind = Literal["single", "interim", "last", "first_traverse", "traverse"]
"""A test's only shear; a multi-stage test's earlier and last stages; a reversed box's first and later traverses."""
_STAGE_ERRORS = (codes.NEVER_FAILED, codes.JAMMED, codes.ABORTED, codes.FAILURE_BEYOND_END)
"""These cost one stage its point. Any other error casts doubt on the whole specimen."""


@dataclass(frozen=True, kw_only=True)
class Travel:
    """How far shear has gone: a shear displacement, or an axial strain that is negative in extension."""

    displacement_mm: float | None = None
    strain_pct: float | None = None

    @property
    def size(self) -> float | None:
        value = self.strain_pct if self.displacement_mm is None else self.displacement_mm
        return None if value is None else abs(value)


@dataclass(frozen=True, kw_only=True)
class Start:
    """The specimen at the start of a shear stage.

    `travel_before` is the cumulative displacement or strain of the earlier stages, and `volume_share` is the volume
    as a share of that at the start of the first.
    """

    stage_kind: StageKind = "single"
    travel_before: float | None = None
    volume_share: float | None = None
    direction: Direction | None = None
    start_stress_kpa: float | None = None
    confining_stress_kpa: float | None = None
    start_cell_pressure_kpa: float | None = None
    pore_start_kpa: float | None = None
    axial_start_kpa: float | None = None
    start_void_ratio: float | None = None
    shear_height_mm: float | None = None
    shear_area_mm2: float | None = None

    @property
    def sign(self) -> int:
        """Of the axial strain and the deviator stress."""
        return -1 if self.direction == "extension" else 1


@dataclass(frozen=True, kw_only=True)
class Processing:
    """What was done to the readings, and how steadily the machine held its stress.

    `slack` is in mm or % strain. `transducer_limit_line` is where a channel first stood at its limit.
    """

    volume_sign: VolumeSign | None = None
    corrections: str | None = None
    window: float | None = None
    readings: int | None = None
    spikes_mended: int | None = None
    skips_mended: int | None = None
    stress_drift_pct: float | None = None
    loops: int | None = None
    e_ur_kpa: float | None = None
    slack: float | None = None
    transducer_limit_line: int | None = None


@dataclass(frozen=True, kw_only=True)
class Failure:
    """`automatic_…` is the point that the criterion gave before a reviewer moved it: σ and τ, or σ3′ and |q|."""

    at: Travel = Travel()
    failure_criterion: str | None = None
    failure_line: int | None = None
    normal_stress_kpa: float | None = None
    tau_peak_kpa: float | None = None
    q_peak_kpa: float | None = None
    su_kpa: float | None = None
    qu_kpa: float | None = None
    radial_stress_failure_kpa: float | None = None
    p_failure_kpa: float | None = None
    excess_pore_pressure_failure_kpa: float | None = None
    pore_failure_kpa: float | None = None
    phi_failure_deg: float | None = None
    e50_kpa: float | None = None
    strain_50_pct: float | None = None
    strain_70_pct: float | None = None
    strain_95_pct: float | None = None
    correction_at_failure_kpa: float | None = None
    membrane_at_failure_kpa: float | None = None
    filter_at_failure_kpa: float | None = None
    dilation_failure_mm: float | None = None
    volumetric_strain_failure_pct: float | None = None
    automatic_normal_kpa: float | None = None
    automatic_shear_kpa: float | None = None


@dataclass(frozen=True, kw_only=True)
class Friction:
    """`mobilised_deg` gives the angle by strain in per cent."""

    at: Travel = Travel()
    phi_peak_deg: float | None = None
    phi_peak_is_highest: bool | None = None
    mobilised_deg: Mapping[float, float] = field(default_factory=dict)

    @property
    def highest_deg(self) -> float | None:
        """An angle at a prescribed failure point does not go with the curve's ψ_max, so it enters no fit of angles."""
        return None if self.phi_peak_is_highest is False else self.phi_peak_deg


@dataclass(frozen=True, kw_only=True)
class Dilation:
    at: Travel = Travel()
    psi_max_deg: float | None = None
    phi_stress_dilatancy_deg: float | None = None


@dataclass(frozen=True, kw_only=True)
class End:
    """The last reading, and the steady state if that is one."""

    at: Travel = Travel()
    phi_end_deg: float | None = None
    tau_end_kpa: float | None = None
    normal_stress_end_kpa: float | None = None
    tau_residual_kpa: float | None = None
    normal_stress_residual_kpa: float | None = None
    residual_reached: bool | None = None
    q_end_kpa: float | None = None
    p_end_kpa: float | None = None
    void_ratio_end: float | None = None
    steady_state: bool | None = None
    m_steady: float | None = None
    phi_steady_deg: float | None = None
    q_steady_kpa: float | None = None
    s_ucr_kpa: float | None = None
    s_ucr_at: Literal["steady_state", "minimum"] | None = None


@dataclass(frozen=True, kw_only=True)
class Softening:
    """An undrained test's first peak, the least q after it, and its least p′. q and strain have their signs."""

    q_first_peak_kpa: float | None = None
    p_first_peak_kpa: float | None = None
    first_peak_stress_ratio: float | None = None
    first_peak_strain_pct: float | None = None
    q_minimum_kpa: float | None = None
    p_minimum_kpa: float | None = None
    su_minimum_kpa: float | None = None
    minimum_strain_pct: float | None = None
    brittleness: float | None = None
    p_phase_transformation_kpa: float | None = None
    q_phase_transformation_kpa: float | None = None
    phase_transformation_strain_pct: float | None = None

    @property
    def places_pct(self) -> tuple[float | None, ...]:
        """The three points' strains, without their sign."""
        strains_pct = self.first_peak_strain_pct, self.minimum_strain_pct, self.phase_transformation_strain_pct
        return tuple(None if each is None else abs(each) for each in strains_pct)


@dataclass(frozen=True, kw_only=True)
class StatePoint:
    """What a triaxial test gives to the critical state line: its greatest dilation, or its steady end.

    `state_stress_ratio` is the highest |q|/p′, or the steady one. `state_parameter` is e − e_c at the start of shear.
    """

    p_start_kpa: float | None = None
    state_parameter: float | None = None
    state_point: Literal["greatest_dilation", "steady_state"] | None = None
    state_strain_pct: float | None = None
    state_p_kpa: float | None = None
    state_stress_ratio: float | None = None
    state_dilatancy: float | None = None
    state_dilation_pct: float | None = None
    state_void_ratio: float | None = None


@dataclass(frozen=True, kw_only=True)
class Timing:
    """How fast the stage was sheared, and the times of the consolidation before it."""

    shear_rate_mm_min: float | None = None
    strain_rate_pct_min: float | None = None
    time_to_failure_min: float | None = None
    required_time_min: float | None = None
    consolidation_curve: Shape | None = None
    consolidation_line: int | None = None
    t50_min: float | None = None
    t50_at_least_min: float | None = None
    t90_min: float | None = None
    t100_min: float | None = None
    cv_m2_year: float | None = None


@dataclass(frozen=True, kw_only=True)
class Extremes:
    """What later steps need of the curve, so that they can do without it. Not in the published tables."""

    end_line: int | None = None
    end_dilation: float | None = None
    least_effective_kpa: float | None = None
    least_effective_line: int | None = None
    largest_stress_kpa: float | None = None


@dataclass(frozen=True, kw_only=True)
class ShearCurve:
    """One shear stage, counted from 1, as far as its curves."""

    stage: int
    curve: Curve
    start: Start
    processing: Processing


@dataclass(frozen=True, kw_only=True)
class ShearResult:
    """The values of one shear stage: read off its curves, or given in a table of results."""

    stage: int = 1
    start: Start = Start()
    processing: Processing = Processing()
    failure: Failure = Failure()
    friction: Friction = field(default_factory=Friction)
    dilation: Dilation = Dilation()
    end: End = End()
    timing: Timing = Timing()
    softening: Softening = Softening()
    state_point: StatePoint = StatePoint()
    extremes: Extremes = Extremes()


@dataclass(frozen=True)
class StrengthPoint:
    """σ and τ in a shear box; σ3 and q, which is negative in extension, in a triaxial cell."""

    apparatus: ApparatusName
    state: StrengthState
    normal_kpa: float
    shear_kpa: float

    @property
    def s_kpa(self) -> float:
        """The abscissa in an envelope's plane: σ, or the centre of Mohr's circle."""
        return self.normal_kpa if self.apparatus == "shear_box" else self.normal_kpa + self.shear_kpa / 2

    @property
    def t_kpa(self) -> float:
        """The ordinate: τ, or the circle's radius."""
        return self.shear_kpa if self.apparatus == "shear_box" else abs(self.shear_kpa) / 2


_NO_SHEAR = ShearResult()


@dataclass(frozen=True, kw_only=True)
class SpecimenResult:
    """`state` is the specimen's stated one, completed from its log, its weighing and its material."""

    specimen: Specimen
    state: State
    shears: tuple[ShearResult, ...] = ()
    findings: tuple[Finding, ...] = ()

    @property
    def shear(self) -> ShearResult:
        """The stage that stands for the specimen in specimens.csv; an empty one if there is none."""
        return self.shears[0] if self.shears else _NO_SHEAR

    @cached_property
    def status(self) -> Status:
        if self.specimen.decisions.exclude or self.rejections or self._lacks_every_stage:
            return "excluded"
        standing = (finding for finding in self.findings if not self._is_excluded_stage(finding.stage))
        return "warning" if any(finding.severity != "note" for finding in standing) else "ok"

    @property
    def rejections(self) -> list[Finding]:
        """The errors that keep the whole specimen out of the fits."""
        return [
            finding
            for finding in self.findings
            if finding.severity == "error"
            and not self._is_excluded_stage(finding.stage)
            and (finding.stage is None or finding.code not in _STAGE_ERRORS or self._lacks_every_stage)
        ]

    @property
    def _lacks_every_stage(self) -> bool:
        return bool(self.shears) and all(self.lacks_stage(shear.stage) for shear in self.shears)

    def _is_excluded_stage(self, stage: int | None) -> bool:
        return stage is not None and bool(self.specimen.stage_details(stage).decisions.exclude)

    def lacks_stage(self, stage: int) -> bool:
        """Whether a reviewer has excluded this stage, or it has an error that concerns it alone."""
        own = (finding for finding in self.findings if finding.stage == stage and finding.code in _STAGE_ERRORS)
        return self._is_excluded_stage(stage) or has_error(own)

    def stage_status(self, shear: ShearResult) -> Status:
        if not self.is_usable or self.lacks_stage(shear.stage):
            return "excluded"
        own = [finding for finding in self.findings if finding.stage in (None, shear.stage)]
        return "warning" if any(finding.severity == "warning" for finding in own) else "ok"

    @property
    def is_multi_stage(self) -> bool:
        """Its points are not those of independent specimens, and its first stage may stop short of the peak."""
        return self.shear.start.stage_kind == "interim"

    @property
    def is_usable(self) -> bool:
        return self.status != "excluded"

    @cached_property
    def set_key(self) -> SetKey:
        specimen, direction = self.specimen, self.shear.start.direction or ""
        return SetKey(
            specimen.series, specimen.material, specimen.set or "", specimen.test or "", specimen.origin, direction
        )

    @property
    def material_key(self) -> MaterialKey:
        key = self.set_key
        return MaterialKey(key.material, key.test, key.origin, key.direction)
