"""The triaxial cell as an apparatus."""

import numpy as np

from soilshear.mechanics import phases, triaxial
from soilshear.methods.consistency import size_ratio
from soilshear.methods.method import Shearing, Size, VolumeReading, known
from soilshear.model.channels import ApparatusName, Floats
from soilshear.model.log import Stage
from soilshear.model.results import Travel
from soilshear.model.settings import SmoothSettings
from soilshear.model.specimen import Geometry

_LARGEST_STRAIN_PCT = 60.0
"""No cell has room for more."""
_LARGEST_VOLUMETRIC_STRAIN_PCT = 40.0
"""More than even peat loses in shear."""


class TriaxialCell:
    name: ApparatusName = "triaxial"
    unit = "%"
    travel_name = "Axial strain"
    travel_unit = "% strain"
    volume_unit = "% of the volume"
    least_volume_fault = 0.01
    least_volume_rate = 0.01
    least_steady_travel = 10.0

    def consolidated(self, size: Size, settlement_mm: float | None, drained_mm3: float | None) -> Size:
        if size.height_mm is None:
            return size
        if size.area_mm2 is None:
            return Size(size.height_mm - (settlement_mm or 0), None)
        return Size(*phases.consolidated_cylinder(size.height_mm, size.area_mm2, settlement_mm, drained_mm3))

    def travel(self, stage: Stage, size: Size) -> Floats:
        channels, computed_pct = stage.channels, None
        if "axial_displacement" in channels and (size.height_mm or "axial_strain" not in channels):
            moved_mm = channels["axial_displacement"] - channels["axial_displacement"][0]
            computed_pct = 100 * moved_mm / known(size.height_mm, "height_mm")
            if "axial_strain" not in channels:
                return np.asarray(computed_pct)
        strain_pct = _strain_since_start(channels["axial_strain"], -1)
        size_ratio(strain_pct, computed_pct, "axial_strain", "axial_displacement over the height")
        return strain_pct

    def travel_at(self, travel: float) -> Travel:
        return Travel(strain_pct=travel)

    def longest_travel(self, geometry: Geometry) -> float:
        return _LARGEST_STRAIN_PCT

    def travel_at_strain(self, strain_pct: float, geometry: Geometry) -> float | None:
        return strain_pct

    def window(self, geometry: Geometry, settings: SmoothSettings) -> float:
        return settings.window_strain_pct

    def volume_reading(self, shearing: Shearing) -> VolumeReading | None:
        channels, size, stated = shearing.stage.channels, shearing.size, shearing.log.sign_stated
        voids = channels.get("void_ratio")
        from_voids_pct = None if voids is None else 100 * (voids - voids[0]) / (1 + abs(voids[0]))
        if "volumetric_strain" in channels:
            strain_pct = _strain_since_start(channels["volumetric_strain"], 1 if stated else 0)
            size_ratio(strain_pct, from_voids_pct, "volumetric_strain", "the change of void_ratio")
            return VolumeReading("volumetric_strain", strain_pct, stated)
        if "volume_change" in channels:
            volume_mm3 = known(size.height_mm, "height_mm") * known(size.area_mm2, "diameter_mm")
            change_mm3 = channels["volume_change"] - channels["volume_change"][0]
            return VolumeReading("volume_change", 100 * change_mm3 / volume_mm3, stated)
        return None if from_voids_pct is None else VolumeReading("void_ratio", from_voids_pct, sign_stated=True)

    def largest_volume_change(self, size: Size) -> float:
        return _LARGEST_VOLUMETRIC_STRAIN_PCT

    def volumetric_strain(self, dilation: float, height_mm: float | None) -> float | None:
        return dilation / 100

    def friction_angle_deg(self, shear_kpa: Floats, normal_kpa: Floats, sign: int) -> Floats:
        return triaxial.friction_angle_deg(sign * np.maximum(shear_kpa, 0), normal_kpa)

    def dilation_angle_deg(self, rate: float, sign: int) -> float:
        return triaxial.dilation_angle_deg(rate, extension=sign < 0)

    def stress_dilatancy_angle_deg(self, phi_deg: float, rate: float, sign: int) -> float | None:
        angle_deg = triaxial.rowe_angle_deg(phi_deg, rate, extension=sign < 0)
        return None if angle_deg is None or np.isnan(angle_deg) else angle_deg

    def steady_measures(self, shear_kpa: Floats, normal_kpa: Floats) -> list[Floats]:
        return [shear_kpa, normal_kpa]


def _strain_since_start(strain_pct: Floats, growth: int) -> Floats:
    """Refer a strain that was counted from before consolidation to the size at the start of shear.

    `growth` is 1 if a positive strain makes the specimen larger, −1 if smaller, and 0 if that is not known.
    """
    size_at_start = max(1 + growth * strain_pct[0] / 100, 0.01)
    return np.asarray((strain_pct - strain_pct[0]) / size_at_start)
