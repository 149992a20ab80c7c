"""The unconsolidated undrained (UU) triaxial test, in total stress."""

from collections.abc import Set
from dataclasses import replace

from soilshear.methods import triaxial_stresses, triaxial_values
from soilshear.methods.method import Apparatus, Shearing, Stresses
from soilshear.methods.triaxial_cell import TriaxialCell
from soilshear.model.channels import Channel, Floats
from soilshear.model.results import End, Failure, ShearResult, StrengthPoint
from soilshear.model.settings import SmoothSettings
from soilshear.model.specimen import Specimen


class UnconsolidatedTriaxial:
    name = "triaxial_uu"
    label = "triaxial UU"
    title = "unconsolidated undrained triaxial test"
    standard = "Calculated in total stress"
    ags_group = "TRIG"
    ags_type: str | None = "UU"
    apparatus: Apparatus = TriaxialCell()
    is_consolidated = False
    is_drained = False
    is_effective = False
    is_confined = True

    def missing(self, specimen: Specimen, channels: Set[Channel]) -> list[str]:
        return triaxial_stresses.missing_inputs(specimen, channels, drained=False, effective=False)

    def stresses(self, shearing: Shearing, dilation: Floats | None, settings: SmoothSettings) -> Stresses:
        load = triaxial_stresses.loading(shearing, None)
        assert load.cell_kpa is not None
        stresses = triaxial_stresses.corrected(shearing, load, load.cell_kpa, settings)
        return replace(stresses, constant_kpa=shearing.stage.channels.get("cell_pressure"))

    def failure(self, shear_kpa: float, normal_kpa: float) -> Failure:
        return triaxial_values.total_failure(shear_kpa, normal_kpa)

    def end(self, shear_kpa: float, normal_kpa: float, steady_phi_deg: float | None) -> End:
        return End(q_end_kpa=shear_kpa)

    def complete(self, specimen: Specimen, given: ShearResult) -> ShearResult:
        return triaxial_values.complete_in_total_stress(specimen, given)

    def strength_points(self, shear: ShearResult) -> list[StrengthPoint]:
        return triaxial_values.effective_points(shear) + triaxial_values.total_points(shear)
