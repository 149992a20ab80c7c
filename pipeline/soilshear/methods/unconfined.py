"""The unconfined compression test: a cylinder with no cell pressure and no membrane, in total stress."""

from collections.abc import Set
from dataclasses import replace

import numpy as np

from soilshear.methods import triaxial_stresses, triaxial_values
from soilshear.methods.method import Apparatus, Shearing, Stresses
from soilshear.methods.triaxial_cell import TriaxialCell
from soilshear.model import codes
from soilshear.model.channels import Channel, Floats
from soilshear.model.findings import Finding, InputError
from soilshear.model.results import End, Failure, ShearResult, StrengthPoint
from soilshear.model.settings import SmoothSettings
from soilshear.model.specimen import Specimen


class UnconfinedCompression:
    name = "unconfined"
    label = "unconfined compression"
    title = "unconfined compression test"
    standard = "Calculated in total stress, with s_u = q_u/2"
    ags_group = "TRIG"
    ags_type: str | None = "UNC"
    apparatus: Apparatus = TriaxialCell()
    is_consolidated = False
    is_drained = False
    is_effective = False
    is_confined = False

    def missing(self, specimen: Specimen, channels: Set[Channel]) -> list[str]:
        if refusals := under_pressure(specimen.applied.cell_pressure_kpa):
            raise InputError.of(refusals[0])
        return triaxial_stresses.missing_inputs(_in_air(specimen), channels, drained=False, effective=False)

    def stresses(self, shearing: Shearing, dilation: Floats | None, settings: SmoothSettings) -> Stresses:
        channels = dict(shearing.stage.channels)
        logged_kpa = channels.pop("cell_pressure", None)
        if logged_kpa is not None and (refusals := under_pressure(float(np.median(logged_kpa)))):
            raise InputError.of(replace(refusals[0], line=int(shearing.stage.lines[0])))
        if shearing.load_sign < 0:
            message = (
                "The load grows negative, as in extension, which an unconfined test cannot be. Give the load's "
                "column and the displacement's `factor: -1` under `read.columns` in series.yaml."
            )
            raise InputError(codes.UNCLEAR_SIGN, message, int(shearing.stage.lines[0]))
        in_air = replace(
            shearing, specimen=_in_air(shearing.specimen), stage=replace(shearing.stage, channels=channels)
        )
        bare = settings.model_copy(update={"membrane_thickness_mm": 0, "filter_coverage_pct": 0})
        load = triaxial_stresses.loading(in_air, None)
        return triaxial_stresses.corrected(in_air, load, np.zeros(len(shearing.travel)), bare)

    def failure(self, shear_kpa: float, normal_kpa: float) -> Failure:
        return triaxial_values.total_failure(shear_kpa, 0)

    def end(self, shear_kpa: float, normal_kpa: float, steady_phi_deg: float | None) -> End:
        return End(q_end_kpa=shear_kpa)

    def complete(self, specimen: Specimen, given: ShearResult) -> ShearResult:
        return triaxial_values.complete_in_total_stress(_in_air(specimen), given)

    def strength_points(self, shear: ShearResult) -> list[StrengthPoint]:
        return triaxial_values.total_points(shear)


def under_pressure(cell_kpa: float | None) -> list[Finding]:
    """The error for a test that is called unconfined but had a cell pressure."""
    if cell_kpa is None or triaxial_values.is_unconfined(cell_kpa):
        return []
    message = (
        f"The test is given as unconfined, but its cell pressure is {cell_kpa:.4g} kPa. Set `test: triaxial_uu` in "
        "series.yaml, or correct the cell pressure."
    )
    return [Finding("error", codes.WRONG_TEST, message)]


def _in_air(specimen: Specimen) -> Specimen:
    return replace(specimen, applied=replace(specimen.applied, cell_pressure_kpa=0.0))
