"""The channels that a log can hold."""

from collections.abc import Iterable, Mapping
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
ApparatusName = Literal["shear_box", "triaxial"]
Channel = Literal[
    "time",
    "shear_displacement",
    "vertical_displacement",
    "shear_force",
    "shear_stress",
    "normal_force",
    "normal_stress",
    "axial_displacement",
    "axial_strain",
    "axial_force",
    "deviator_stress",
    "axial_stress",
    "cell_pressure",
    "back_pressure",
    "radial_effective_stress",
    "mean_effective_stress",
    "pore_pressure",
    "excess_pore_pressure",
    "volume_change",
    "volumetric_strain",
    "void_ratio",
    "current_area",
    "half_deviator_stress",
    "axial_effective_stress",
    "mean_stress",
    "centre_stress",
    "centre_effective_stress",
    "current_height",
    "radial_strain",
]
Channels = dict[Channel, Floats]

DIMENSIONS: dict[Channel, str] = {
    "time": "time",
    "shear_displacement": "length",
    "vertical_displacement": "length",
    "shear_force": "force",
    "shear_stress": "stress",
    "normal_force": "force",
    "normal_stress": "stress",
    "axial_displacement": "length",
    "axial_strain": "strain",
    "axial_force": "force",
    "deviator_stress": "stress",
    "axial_stress": "stress",
    "cell_pressure": "stress",
    "back_pressure": "stress",
    "radial_effective_stress": "stress",
    "mean_effective_stress": "stress",
    "pore_pressure": "stress",
    "excess_pore_pressure": "stress",
    "volume_change": "volume",
    "volumetric_strain": "strain",
    "void_ratio": "ratio",
    "current_area": "area",
    "half_deviator_stress": "stress",
    "axial_effective_stress": "stress",
    "mean_stress": "stress",
    "centre_stress": "stress",
    "centre_effective_stress": "stress",
    "current_height": "length",
    "radial_strain": "strain",
}

Role = tuple[Channel, ...]
# Channels that can stand in for each other, the preferred one first.
TRAVEL: dict[ApparatusName, Role] = {
    "shear_box": ("shear_displacement",),
    "triaxial": ("axial_strain", "axial_displacement"),
}
LOAD: dict[ApparatusName, Role] = {
    "shear_box": ("shear_stress", "shear_force"),
    "triaxial": ("deviator_stress", "axial_force", "axial_stress"),
}
NORMAL: Role = ("normal_stress", "normal_force")
VOLUME: Role = ("vertical_displacement", "volumetric_strain", "volume_change")
PORE: Role = ("pore_pressure", "excess_pore_pressure")
EFFECTIVE: Role = ("radial_effective_stress", "mean_effective_stress")
DERIVED: Role = (
    "half_deviator_stress",
    "axial_effective_stress",
    "mean_stress",
    "centre_stress",
    "centre_effective_stress",
    "current_height",
    "current_area",
    "radial_strain",
)
"""Channels that a machine works out from the others. A log can do without them."""
ROLES = (*TRAVEL.values(), *LOAD.values(), NORMAL, VOLUME, PORE, EFFECTIVE)
_OF_A_BOX: Role = (*TRAVEL["shear_box"], *LOAD["shear_box"], *NORMAL, "vertical_displacement")
APPARATUS_CHANNELS: dict[ApparatusName, Role] = {
    "shear_box": (*_OF_A_BOX, "time"),
    "triaxial": tuple(channel for channel in DIMENSIONS if channel not in _OF_A_BOX),
}


def first_of(channels: Mapping[Channel, Floats], names: Iterable[Channel]) -> Floats | None:
    return next((channels[name] for name in names if name in channels), None)
