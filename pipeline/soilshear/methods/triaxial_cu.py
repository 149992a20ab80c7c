"""The consolidated undrained (CU) triaxial test, with pore pressure measured."""

from collections.abc import Set
from dataclasses import replace

import numpy as np

from soilshear.mechanics import triaxial
from soilshear.methods import triaxial_stresses, triaxial_values
from soilshear.methods.method import Apparatus, Shearing, Stresses
from soilshear.methods.triaxial_cell import TriaxialCell
from soilshear.model import codes
from soilshear.model.channels import EFFECTIVE, PORE, Channel, Floats, first_of
from soilshear.model.findings import Finding, InputError
from soilshear.model.results import End, Failure, ShearResult, StrengthPoint
from soilshear.model.settings import SmoothSettings
from soilshear.model.specimen import Specimen

_LEAST_PORE_RESPONSE = 0.01
"""As a share of q. In a saturated specimen the pore pressure moves by far more."""


class UndrainedTriaxial:
    name = "triaxial_cu"
    label = "triaxial CU"
    title = "consolidated undrained triaxial test"
    standard = "Calculated after ASTM D4767 and ISO 17892-9"
    ags_group = "TREG"
    ags_type: str | None = "CU"
    apparatus: Apparatus = TriaxialCell()
    is_consolidated = True
    is_drained = False
    is_effective = True
    is_confined = True

    def missing(self, specimen: Specimen, channels: Set[Channel]) -> list[str]:
        if channels.isdisjoint((*PORE, *EFFECTIVE)):
            message = "A CU test needs pore pressure. Map it under `read.columns`, or set `test: triaxial_uu`."
            raise InputError(codes.MISSING_COLUMN, message)
        return triaxial_stresses.missing_inputs(specimen, channels, drained=False, effective=True)

    def stresses(self, shearing: Shearing, dilation: Floats | None, settings: SmoothSettings) -> Stresses:
        channels = shearing.stage.channels
        load = triaxial_stresses.loading(shearing, None)
        radial_kpa = triaxial_stresses.effective_radial_kpa(shearing, load, drained=False)
        pore_kpa = first_of(channels, PORE)
        if pore_kpa is None:
            pore_kpa = -radial_kpa
        if np.ptp(pore_kpa) < _LEAST_PORE_RESPONSE * np.ptp(load.deviator_kpa):
            message = "The pore pressure does not respond to shear, so φ is doubtful. Check its transducer and valve."
            load.findings.append(Finding("warning", codes.NO_PORE_RESPONSE, message))
        stresses = triaxial_stresses.corrected(shearing, load, radial_kpa, settings)
        return replace(stresses, constant_kpa=channels.get("cell_pressure"), excess_pore_kpa=pore_kpa - pore_kpa[0])

    def failure(self, shear_kpa: float, normal_kpa: float) -> Failure:
        return triaxial_values.with_undrained_strength(triaxial_values.effective_failure(shear_kpa, normal_kpa))

    def end(self, shear_kpa: float, normal_kpa: float, steady_phi_deg: float | None) -> End:
        end = triaxial_values.effective_end(shear_kpa, normal_kpa, steady_phi_deg)
        if steady_phi_deg is None:
            return end
        return replace(end, s_ucr_kpa=triaxial.steady_strength_kpa(shear_kpa, steady_phi_deg), s_ucr_at="steady_state")

    def complete(self, specimen: Specimen, given: ShearResult) -> ShearResult:
        back_kpa, excess_kpa = specimen.applied.back_pressure_kpa or 0, given.failure.excess_pore_pressure_failure_kpa
        shear = triaxial_values.complete(specimen, given, back_kpa=back_kpa, excess_kpa=excess_kpa)
        return replace(shear, failure=triaxial_values.with_undrained_strength(shear.failure))

    def strength_points(self, shear: ShearResult) -> list[StrengthPoint]:
        # In extension the axial stress less the back pressure can be negative, which no envelope describes.
        total = [] if shear.start.direction == "extension" else triaxial_values.total_points(shear)
        return triaxial_values.effective_points(shear) + total
