"""What a test method and its apparatus must provide."""

from collections.abc import Set
from dataclasses import dataclass, field
from typing import Protocol

from soilshear.model import codes
from soilshear.model.channels import ApparatusName, Channel, Floats
from soilshear.model.findings import Finding, InputError
from soilshear.model.log import Log, Stage
from soilshear.model.results import End, Failure, ShearResult, StageKind, StrengthPoint, Travel
from soilshear.model.settings import SmoothSettings
from soilshear.model.specimen import Geometry, Specimen


@dataclass(frozen=True)
class Size:
    height_mm: float | None
    area_mm2: float | None


def known(value: float | None, name: str) -> float:
    if value is None:
        message = f"{name} is needed for this log or correction. Give it in specimens.csv."
        raise InputError(codes.MISSING_VALUE, message)
    return value


@dataclass(frozen=True)
class Earlier:
    """What the stages before this one did. `offset_mm` is how far a box's halves are apart."""

    travel: float = 0
    offset_mm: float = 0
    volume_share: float | None = 1


@dataclass(frozen=True, kw_only=True)
class Shearing:
    """The readings of one stage in which the specimen is being sheared, and its size at their start.

    `travel` starts at 0 and never falls. `load_sign` is −1 where the load grows negative.
    """

    specimen: Specimen
    log: Log
    stage: Stage
    size: Size
    travel: Floats
    load_sign: int
    kind: StageKind = "single"
    earlier: Earlier = Earlier()
    consolidation: Stage | None = None

    @property
    def is_first(self) -> bool:
        return not self.earlier.travel


@dataclass
class Stresses:
    """τ and σ, or q and σ3. `constant_kpa` is the stress that the machine should have held, if measured."""

    shear_kpa: Floats
    normal_kpa: Floats
    constant_kpa: Floats | None = None
    correction_kpa: Floats | None = None
    membrane_kpa: Floats | None = None
    filter_kpa: Floats | None = None
    excess_pore_kpa: Floats | None = None
    corrections: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


@dataclass(frozen=True)
class VolumeReading:
    """Vertical displacement in mm or volumetric strain in per cent, since the start of shear.

    Dilation is positive if `sign_stated`.
    """

    channel: Channel
    values: Floats
    sign_stated: bool


class Apparatus(Protocol):
    """Travel is shear displacement or axial strain, in `unit`. `sign` is −1 in extension, else 1."""

    name: ApparatusName
    unit: str
    travel_name: str
    travel_unit: str
    """The unit as a sentence gives it."""
    volume_unit: str
    least_volume_fault: float
    """A smaller spike or offset in the volume reading is left alone, since gauges resolve little better."""
    least_volume_rate: float
    """A soil's volume reading moves by more than this for each unit of travel."""
    least_steady_travel: float
    """No soil reaches a steady state sooner."""

    def consolidated(self, size: Size, settlement_mm: float | None, drained_mm3: float | None) -> Size: ...

    def travel(self, stage: Stage, size: Size) -> Floats:
        """Since the first reading, with the file's own sign."""

    def travel_at(self, travel: float) -> Travel: ...

    def longest_travel(self, geometry: Geometry) -> float: ...

    def travel_at_strain(self, strain_pct: float, geometry: Geometry) -> float | None: ...

    def window(self, geometry: Geometry, settings: SmoothSettings) -> float:
        """The span of travel over which the dilation rate is fitted."""

    def volume_reading(self, shearing: Shearing) -> VolumeReading | None: ...

    def largest_volume_change(self, size: Size) -> float: ...

    def volumetric_strain(self, dilation: float, height_mm: float | None) -> float | None:
        """As a fraction, with dilation positive."""

    def friction_angle_deg(self, shear_kpa: Floats, normal_kpa: Floats, sign: int) -> Floats: ...

    def dilation_angle_deg(self, rate: float, sign: int) -> float: ...

    def stress_dilatancy_angle_deg(self, phi_deg: float, rate: float, sign: int) -> float | None: ...

    def steady_measures(self, shear_kpa: Floats, normal_kpa: Floats) -> list[Floats]:
        """What has stopped changing at a steady state."""


class Method(Protocol):
    name: str
    """As `test` gives it."""
    label: str
    title: str
    """In full, for a certificate."""
    standard: str
    ags_group: str
    ags_type: str | None
    """None where the specimen's size decides it."""
    apparatus: Apparatus
    is_consolidated: bool
    is_drained: bool
    """The volume changes in shear, so there is a ψ."""
    is_effective: bool
    """The stresses are effective, so there are friction angles."""
    is_confined: bool
    """A normal stress or a cell pressure acts, so an envelope can have a slope."""

    def missing(self, specimen: Specimen, channels: Set[Channel]) -> list[str]:
        """The columns of specimens.csv that a log with these channels still needs.

        Raises InputError where no further value would help.
        """

    def stresses(self, shearing: Shearing, dilation: Floats | None, settings: SmoothSettings) -> Stresses:
        """With the load's own sign."""

    def failure(self, shear_kpa: float, normal_kpa: float) -> Failure:
        """The stresses at failure, under their columns. Here and below, q has its sign."""

    def end(self, shear_kpa: float, normal_kpa: float, steady_phi_deg: float | None) -> End:
        """The same at the last reading. `steady_phi_deg` is given only at a steady state."""

    def complete(self, specimen: Specimen, given: ShearResult) -> ShearResult:
        """Fill in what a row of reduced results determines. Nothing that was given is changed."""

    def strength_points(self, shear: ShearResult) -> list[StrengthPoint]: ...


def first_given(*values: float | None) -> float | None:
    return next((value for value in values if value is not None), None)
