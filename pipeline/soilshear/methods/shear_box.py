"""The shear box as an apparatus."""

from dataclasses import replace
from math import radians, tan

import numpy as np

from soilshear.mechanics import shear_box
from soilshear.methods.method import Shearing, Size, VolumeReading
from soilshear.model.channels import ApparatusName, Floats
from soilshear.model.log import Stage
from soilshear.model.results import Travel
from soilshear.model.settings import SmoothSettings
from soilshear.model.specimen import Geometry

LARGEST_SMALL_BOX_MM = 100
"""Standards and AGS4 call a wider box a large one."""
ONE_STRESS_SHARE = 0.08
"""Two traverses whose normal stresses differ by less than this share are at one stress."""
_LONGEST_TRAVEL_SHARE = 0.6
"""Beyond this share of the box's length, too little soil is left in contact for a test."""
_LONGEST_TRAVEL_MM = 300
"""The same where the length is unknown: more than the largest boxes move."""
_LARGEST_HEIGHT_CHANGE = 0.5
_TALL_SPECIMEN_MM = 100


class ShearBox:
    name: ApparatusName = "shear_box"
    unit = "mm"
    travel_name = "Shear displacement"
    travel_unit = "mm"
    volume_unit = "mm"
    least_volume_fault = 0.004
    least_volume_rate = 0.001
    least_steady_travel = 4.0

    def consolidated(self, size: Size, settlement_mm: float | None, drained_mm3: float | None) -> Size:
        if size.height_mm is None:
            return size
        return replace(size, height_mm=size.height_mm - (settlement_mm or 0))

    def travel(self, stage: Stage, size: Size) -> Floats:
        displacement_mm = stage.channels["shear_displacement"]
        return np.asarray(displacement_mm - displacement_mm[0])

    def travel_at(self, travel: float) -> Travel:
        return Travel(displacement_mm=travel)

    def longest_travel(self, geometry: Geometry) -> float:
        length_mm = geometry.box_length_mm
        return _LONGEST_TRAVEL_SHARE * length_mm if length_mm else _LONGEST_TRAVEL_MM

    def travel_at_strain(self, strain_pct: float, geometry: Geometry) -> float | None:
        """Strain is taken as displacement over the box's length."""
        return strain_pct * geometry.box_length_mm / 100 if geometry.box_length_mm else None

    def window(self, geometry: Geometry, settings: SmoothSettings) -> float:
        """A large box shears a thicker band of coarser soil, so its curves are longer in proportion."""
        return settings.window_mm * max((geometry.box_length_mm or 0) / LARGEST_SMALL_BOX_MM, 1)

    def volume_reading(self, shearing: Shearing) -> VolumeReading | None:
        vertical_mm = shearing.stage.channels.get("vertical_displacement")
        if vertical_mm is None:
            return None
        return VolumeReading("vertical_displacement", vertical_mm - vertical_mm[0], shearing.log.sign_stated)

    def largest_volume_change(self, size: Size) -> float:
        return _LARGEST_HEIGHT_CHANGE * (size.height_mm or _TALL_SPECIMEN_MM)

    def volumetric_strain(self, dilation: float, height_mm: float | None) -> float | None:
        return dilation / height_mm if height_mm else None

    def friction_angle_deg(self, shear_kpa: Floats, normal_kpa: Floats, sign: int) -> Floats:
        return shear_box.friction_angle_deg(shear_kpa, normal_kpa)

    def dilation_angle_deg(self, rate: float, sign: int) -> float:
        return shear_box.dilation_angle_deg(rate)

    def stress_dilatancy_angle_deg(self, phi_deg: float, rate: float, sign: int) -> float | None:
        return shear_box.taylor_angle_deg(tan(radians(phi_deg)), rate)

    def steady_measures(self, shear_kpa: Floats, normal_kpa: Floats) -> list[Floats]:
        """The ratio, so that an area correction does not count as change."""
        return [shear_kpa / normal_kpa.clip(1e-9)]
