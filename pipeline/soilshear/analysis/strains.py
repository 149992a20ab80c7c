"""A log's channels as travel and dilation since the start of shear."""

import numpy as np

from soilshear.analysis.consistency import size_ratio
from soilshear.analysis.size import Size, known
from soilshear.model.channels import Floats, Log


def _strain_since_start(strain_pct: Floats, growth: int) -> Floats:
    """Refer a strain that was counted from before consolidation to the size at the start of shear."""
    return np.asarray((strain_pct - strain_pct[0]) / max(1 + growth * strain_pct[0] / 100, 0.01))


def raw_travel(log: Log, size: Size) -> Floats:
    channels = log.channels
    if log.apparatus == "shear_box":
        return np.asarray(channels["shear_displacement"] - channels["shear_displacement"][0])
    computed = None
    if "axial_displacement" in channels and (size.height_mm or "axial_strain" not in channels):
        moved_mm = channels["axial_displacement"] - channels["axial_displacement"][0]
        computed = 100 * moved_mm / known(size.height_mm, "height_mm")
        if "axial_strain" not in channels:
            return np.asarray(computed)
    strain_pct = _strain_since_start(channels["axial_strain"], -1)
    size_ratio(strain_pct, computed, "axial_strain", "axial_displacement over the height")
    return strain_pct


def raw_dilation(log: Log, size: Size, test: str) -> tuple[Floats, bool] | None:
    """Rise in mm or volumetric strain in %, and whether dilation is known to be positive."""
    channels = log.channels
    if test == "direct_shear":
        rise_mm = channels.get("vertical_displacement")
        return None if rise_mm is None else (rise_mm - rise_mm[0], log.sign_stated)
    if test != "triaxial_cd":
        return None
    voids = channels.get("void_ratio")
    from_voids = None if voids is None else 100 * (voids - voids[0]) / (1 + abs(voids[0]))
    if "volumetric_strain" in channels:
        strain_pct = _strain_since_start(channels["volumetric_strain"], 1 if log.sign_stated else 0)
        size_ratio(strain_pct, from_voids, "volumetric_strain", "the change of void_ratio")
        return strain_pct, log.sign_stated
    if "volume_change" in channels:
        volume_mm3 = known(size.height_mm, "height_mm") * known(size.area_mm2, "diameter_mm")
        return 100 * (channels["volume_change"] - channels["volume_change"][0]) / volume_mm3, log.sign_stated
    return None if from_voids is None else (from_voids, True)
