"""The consolidated drained (CD) triaxial test."""

from collections.abc import Set
from dataclasses import replace

from soilshear.methods import triaxial_stresses, triaxial_values
from soilshear.methods.method import Apparatus, Shearing, Stresses
from soilshear.methods.triaxial_cell import TriaxialCell
from soilshear.model.channels import Channel, Floats
from soilshear.model.results import End, Failure, ShearResult, StrengthPoint
from soilshear.model.settings import SmoothSettings
from soilshear.model.specimen import Specimen


class DrainedTriaxial:
    name = "triaxial_cd"
    label = "triaxial CD"
    title = "consolidated drained triaxial test"
    standard = "Calculated after ASTM D7181 and ISO 17892-9"
    ags_group = "TREG"
    ags_type: str | None = "CD"
    apparatus: Apparatus = TriaxialCell()
    is_consolidated = True
    is_drained = True
    is_effective = True
    is_confined = True

    def missing(self, specimen: Specimen, channels: Set[Channel]) -> list[str]:
        return triaxial_stresses.missing_inputs(specimen, channels, drained=True, effective=True)

    def stresses(self, shearing: Shearing, dilation: Floats | None, settings: SmoothSettings) -> Stresses:
        load = triaxial_stresses.loading(shearing, dilation)
        radial_kpa = triaxial_stresses.effective_radial_kpa(shearing, load, drained=True)
        return replace(triaxial_stresses.corrected(shearing, load, radial_kpa, settings), constant_kpa=radial_kpa)

    def failure(self, shear_kpa: float, normal_kpa: float) -> Failure:
        return triaxial_values.effective_failure(shear_kpa, normal_kpa)

    def end(self, shear_kpa: float, normal_kpa: float, steady_phi_deg: float | None) -> End:
        return triaxial_values.effective_end(shear_kpa, normal_kpa, steady_phi_deg)

    def complete(self, specimen: Specimen, given: ShearResult) -> ShearResult:
        return triaxial_values.complete(specimen, given, back_kpa=specimen.applied.back_pressure_kpa or 0, excess_kpa=0)

    def strength_points(self, shear: ShearResult) -> list[StrengthPoint]:
        return triaxial_values.effective_points(shear)
