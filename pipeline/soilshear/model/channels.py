"""The channels of a log, and the canonical log itself."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from soilshear.model.findings import Finding
from soilshear.tables.columns import Row

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Apparatus = Literal["shear_box", "triaxial"]

DIMENSIONS = {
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
}

# Channels that can stand in for each other, the preferred one first.
TRAVEL = {"shear_box": ("shear_displacement",), "triaxial": ("axial_strain", "axial_displacement")}
LOAD = {
    "shear_box": ("shear_stress", "shear_force"),
    "triaxial": ("deviator_stress", "axial_force", "axial_stress"),
}
NORMAL = ("normal_stress", "normal_force")
VOLUME = ("vertical_displacement", "volumetric_strain", "volume_change")
PORE = ("pore_pressure", "excess_pore_pressure")
EFFECTIVE = ("radial_effective_stress", "mean_effective_stress")
ROLES = (*TRAVEL.values(), *LOAD.values(), NORMAL, VOLUME, PORE, EFFECTIVE)


def apparatus_of(test: str) -> Apparatus:
    return "shear_box" if test == "direct_shear" else "triaxial"


def first_of(channels: dict[str, Floats], names: tuple[str, ...]) -> Floats | None:
    return next((channels[name] for name in names if name in channels), None)


@dataclass
class Log:
    """One specimen's readings during shear, in mm, mm², mm³, N, kPa and per cent.

    Compression is positive, except in the volume channels: there dilation is positive if
    `sign_stated`, and otherwise the sign is the file's own. `lines` gives each reading's line
    in the source. `settlement_mm` and `drained_mm3` are what the consolidation before it took.
    """

    apparatus: Apparatus
    lines: Integers
    channels: dict[str, Floats]
    sign_stated: bool = False
    area_corrected: bool = False
    settlement_mm: float | None = None
    drained_mm3: float | None = None


@dataclass
class Part:
    """What a file holds of one specimen: a log, reduced results, or the reason it has neither.

    `facts` are what the file itself states, under the column names of the tables. `how` says
    how it was read, for `soilshear inspect`.
    """

    name: str = ""
    kind: Literal["log", "result", "unread"] = "unread"
    layout: str = ""
    line: int | None = None
    facts: Row = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    how: list[str] = field(default_factory=list)
    log: Log | None = None
