"""A specimen, as its file, the sheets and series.yaml describe it.

Here and in the results, a field that is also a column has that column's name, and None means not given.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import pi
from typing import Literal, NamedTuple

from soilshear.model.certificate_items import CertificateItems

Origin = Literal["measured", "published", "simulated"]
Kind = Literal["log", "result", "unread"]
"""A log of readings, a row of results reduced elsewhere, or a file that could not be read."""


@dataclass(frozen=True, kw_only=True)
class Source:
    """`source_file` is under raw_data. `part` names the specimen where the file holds several."""

    source_file: str
    source_sha256: str | None = None
    part: str | None = None
    source_line: int | None = None
    layout: str | None = None
    kind: Kind = "unread"
    readings_sha256: str | None = None


@dataclass(frozen=True, kw_only=True)
class Geometry:
    """A box or a cylinder, as prepared and, where it was measured, after consolidation or what that took from it."""

    width_mm: float | None = None
    length_mm: float | None = None
    diameter_mm: float | None = None
    height_mm: float | None = None
    consolidated_height_mm: float | None = None
    consolidated_diameter_mm: float | None = None
    settlement_mm: float | None = None
    drained_volume_mm3: float | None = None

    @property
    def box_length_mm(self) -> float | None:
        """Along the direction of shear."""
        return self.diameter_mm or self.length_mm or self.width_mm

    @property
    def plan_area_mm2(self) -> float | None:
        if self.diameter_mm:
            return pi / 4 * self.diameter_mm**2
        return self.width_mm * (self.length_mm or self.width_mm) if self.width_mm else None


@dataclass(frozen=True, kw_only=True)
class AppliedStresses:
    """The cell pressure is total. `start_deviator_kpa` is the q that consolidation left."""

    normal_stress_kpa: float | None = None
    normal_load_n: float | None = None
    cell_pressure_kpa: float | None = None
    back_pressure_kpa: float | None = None
    start_deviator_kpa: float | None = None
    consolidation_type: str | None = None
    shear_direction: str | None = None
    drainage_boundaries: str | None = None


@dataclass(frozen=True, kw_only=True)
class State:
    """`void_ratio` is at the start of shear; `initial_void_ratio`, dry density and compaction are as prepared."""

    dry_mass_g: float | None = None
    wet_mass_g: float | None = None
    water_content_pct: float | None = None
    gs: float | None = None
    void_ratio: float | None = None
    initial_void_ratio: float | None = None
    dry_density_g_cm3: float | None = None
    relative_density_pct: float | None = None
    nominal_relative_density_pct: float | None = None
    relative_compaction_pct: float | None = None
    b_value: float | None = None


@dataclass(frozen=True, kw_only=True)
class ClientIdentifiers:
    """Depths stay text, so that they are exported as they were given."""

    location_id: str | None = None
    sample_top_m: str | None = None
    sample_ref: str | None = None
    sample_type: str | None = None
    sample_id: str | None = None
    specimen_ref: str | None = None
    specimen_depth_m: str | None = None
    test_ref: str | None = None


@dataclass(frozen=True, kw_only=True)
class AgsLabels:
    """The general group, type and condition under which an AGS4 file listed the test.

    `ags_abbreviations` is JSON: the heading, code and description of each of its codes that is the file's own.
    So is `ags_fields`: by heading, the text and unit of each field that has no column.
    """

    ags_group: str | None = None
    ags_type: str | None = None
    ags_condition: str | None = None
    ags_abbreviations: str | None = None
    ags_fields: str | None = None


@dataclass(frozen=True, kw_only=True)
class Decisions:
    """A reviewer's. `exclude` is the reason; `failure_at` is in mm or per cent of axial strain."""

    exclude: str | None = None
    failure_at: float | None = None
    failure_reason: str | None = None
    reviewer: str | None = None


@dataclass(frozen=True, kw_only=True)
class Reported:
    """The envelope that the file's owner gave for the specimen's set."""

    reported_c_kpa: float | None = None
    reported_phi_deg: float | None = None
    reported_residual_c_kpa: float | None = None
    reported_residual_phi_deg: float | None = None


@dataclass(frozen=True, kw_only=True)
class StageDetails:
    """What is stated of one shear stage, counted from 1. `source_file` is given if it has a file of its own."""

    number: int
    source_file: str | None = None
    applied: AppliedStresses = AppliedStresses()
    geometry: Geometry = Geometry()
    decisions: Decisions = Decisions()


@dataclass(frozen=True, kw_only=True)
class Specimen:
    """`test` names its method. `printed` holds the columns that only the papers' relations use.

    Files with one `stage_of` are stages of one specimen, in their `stage_order`.
    """

    name: str
    series: str
    material: str
    origin: Origin
    source: Source
    set: str | None = None
    test: str | None = None
    geometry: Geometry = Geometry()
    applied: AppliedStresses = AppliedStresses()
    state: State = State()
    client: ClientIdentifiers = ClientIdentifiers()
    items: CertificateItems = field(default_factory=CertificateItems)
    ags: AgsLabels = AgsLabels()
    decisions: Decisions = Decisions()
    reported: Reported = Reported()
    printed: Mapping[str, float] = field(default_factory=dict)
    stage_of: str | None = None
    stage_order: int | None = None
    stages: tuple[StageDetails, ...] = ()

    def stage_details(self, number: int) -> StageDetails:
        return next((each for each in self.stages if each.number == number), None) or StageDetails(number=number)

    def states_stress_of(self, number: int) -> bool:
        applied = self.stage_details(number).applied
        return any(
            each is not None for each in (applied.normal_stress_kpa, applied.normal_load_n, applied.cell_pressure_kpa)
        )

    def at_stage(self, number: int) -> "Specimen":
        """With that stage's stresses and decisions. The specimen's own `failure_at` is its first stage's."""
        if number == 1 and not self.stages:
            return self
        applied = (
            self.applied if number == 1 else replace(self.applied, start_deviator_kpa=None, consolidation_type=None)
        )
        # A stress holds until a later stage states another.
        for each in sorted(self.stages, key=lambda each: each.number):
            if each.number <= number:
                stated = {name: value for name, value in vars(each.applied).items() if value is not None}
                if self.states_stress_of(each.number):
                    stated = {"normal_stress_kpa": None, "normal_load_n": None} | stated
                applied = replace(applied, **stated)
        decisions = self.stage_details(number).decisions
        if number == 1 and decisions.failure_at is None:
            reviewer = (decisions if decisions.exclude else self.decisions).reviewer
            decisions = replace(self.decisions, exclude=decisions.exclude, reviewer=reviewer)
        return replace(
            self, applied=applied, decisions=replace(decisions, exclude=self.decisions.exclude or decisions.exclude)
        )


class SetKey(NamedTuple):
    """Specimens that agree in these share an envelope. What is not known is empty text."""

    series: str
    material: str
    set: str
    test: str
    origin: str
    direction: str


class MaterialKey(NamedTuple):
    """Specimens that agree in these share a critical state."""

    material: str
    test: str
    origin: str
    direction: str
