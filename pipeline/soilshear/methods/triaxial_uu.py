"""The unconsolidated undrained (UU) triaxial test, in total stress."""

from collections.abc import Set
from dataclasses import replace

from soilshear.mechanics import mohr_circle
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
    standard = "Calculated in total stress"
    ags_group = "TRIG"
    ags_type: str | None = "UU"
    apparatus: Apparatus = TriaxialCell()
    is_consolidated = False
    is_drained = False
    is_effective = False

    def missing(self, specimen: Specimen, channels: Set[Channel]) -> list[str]:
        return triaxial_stresses.missing_inputs(specimen, channels, drained=False, effective=False)

    def stresses(self, shearing: Shearing, dilation: Floats | None, settings: SmoothSettings) -> Stresses:
        load = triaxial_stresses.loading(shearing, None)
        assert load.cell_kpa is not None
        stresses = triaxial_stresses.corrected(shearing, load, load.cell_kpa, settings)
        return replace(stresses, constant_kpa=shearing.stage.channels.get("cell_pressure"))

    def failure(self, shear_kpa: float, normal_kpa: float) -> Failure:
        half_kpa = mohr_circle.radius_kpa(shear_kpa)
        return Failure(q_peak_kpa=shear_kpa, tau_peak_kpa=half_kpa, su_kpa=half_kpa)

    def end(self, shear_kpa: float, normal_kpa: float, steady_phi_deg: float | None) -> End:
        return End(q_end_kpa=shear_kpa)

    def complete(self, specimen: Specimen, given: ShearResult) -> ShearResult:
        shear = triaxial_values.complete(specimen, given, back_kpa=0, excess_kpa=None)
        return replace(shear, failure=triaxial_values.with_undrained_strength(shear.failure))

    def strength_points(self, shear: ShearResult) -> list[StrengthPoint]:
        return triaxial_values.effective_points(shear) + triaxial_values.total_points(shear)
