"""What GDSLAB files need beyond their layout: the load cell's zero, and the size at the start of shear."""

import numpy as np

from soilshear.mechanics import phases
from soilshear.model import codes
from soilshear.model.channels import Channel, Channels, Floats
from soilshear.model.findings import Finding
from soilshear.model.log import Stage
from soilshear.readers.part import Part
from soilshear.readers.series import ReadOptions
from soilshear.readers.table.mapping import Block

_AGREEMENT = 0.02
"""Rounding in the file explains less than this share."""
_CHANNELS: tuple[Channel, ...] = (
    "axial_displacement",
    "axial_force",
    "axial_strain",
    "current_area",
    "deviator_stress",
)


def is_gdslab(block: Block) -> bool:
    """By what is mapped, so that a laboratory's copy of the profile is read as the built-in one is."""
    sources = block.sources
    is_mapped = all(channel in sources and sources[channel].mapped for channel in _CHANNELS)
    return is_mapped and sources["axial_force"].header.is_called("Load Cell")


def finish(part: Part, shear: Stage, consolidation: Stage | None, before: Channels, options: ReadOptions) -> None:
    """Leave only measured channels in the log; GDSLAB's calculated ones serve as checks."""
    strain_pct = shear.channels.pop("axial_strain")
    area_mm2 = shear.channels.pop("current_area")
    their_deviator_kpa = shear.channels.pop("deviator_stress")
    part.findings += _zero_load(shear, before["axial_force"])
    travel_mm, strain = np.ptp(shear.channels["axial_displacement"]), np.ptp(strain_pct) / 100
    if options.consolidated_size == "stages" or min(travel_mm, strain, area_mm2.min()) <= 0:
        return
    _use_machine_size(part, shear, consolidation, float(travel_mm / strain), float(area_mm2[0]))
    ours_kpa = np.abs(shear.channels["axial_force"] / area_mm2).max() * 1000
    theirs_kpa = np.abs(their_deviator_kpa).max()
    if abs(ours_kpa - theirs_kpa) > _AGREEMENT * ours_kpa:
        message = (
            f"GDSLAB's largest deviator stress is {theirs_kpa:.1f} kPa, but load over area gives {ours_kpa:.1f} "
            "kPa. Check the load cell's zero, and any ram or membrane correction set in GDSLAB."
        )
        part.findings.append(Finding("warning", codes.MACHINE_DISAGREES, message, int(shear.lines[0])))


def _zero_load(shear: Stage, before_n: Floats) -> list[Finding]:
    """Remove the load cell's offset, and keep a load that anisotropic consolidation left."""
    load_n, before_n = shear.channels["axial_force"], before_n[np.isfinite(before_n)]
    if not len(before_n):
        return []
    negligible_n = _AGREEMENT * np.ptp(load_n)
    # The first reading of the test is taken with the ram free, so it is the cell's zero.
    carried_n = before_n[-1] - before_n[0]
    rezeroed = abs(load_n[0]) < abs(load_n[0] - before_n[-1])
    shift_n = (carried_n if abs(carried_n) > negligible_n else 0) if rezeroed else -before_n[0]
    if not shift_n:
        return []
    shear.channels["axial_force"] = load_n + shift_n
    cause = "was re-zeroed after anisotropic consolidation" if rezeroed else "was not re-zeroed for shear"
    message = f"The load cell {cause}, so {shift_n:+.1f} N was added to refer it to the test's first reading."
    return [Finding("note", codes.LOAD_ZERO, message, int(shear.lines[0]))]


def _use_machine_size(part: Part, shear: Stage, consolidation: Stage | None, height_mm: float, area_mm2: float) -> None:
    part.details["consolidated_height_mm"] = height_mm
    part.details["consolidated_diameter_mm"] = phases.circle_diameter_mm(area_mm2)
    has_size = {"height_mm", "diameter_mm"} <= part.details.keys()
    if consolidation is None or consolidation.drained_mm3 is None or not has_size:
        return
    prepared_mm3 = phases.circle_area_mm2(part.details["diameter_mm"]) * part.details["height_mm"]
    volume_mm3 = prepared_mm3 - consolidation.drained_mm3
    staged_mm2 = volume_mm3 / max(part.details["height_mm"] - (consolidation.settlement_mm or 0), 1)
    if staged_mm2 > 0 and abs(area_mm2 / staged_mm2 - 1) > _AGREEMENT:
        message = (
            f"GDSLAB records an area of {area_mm2:.0f} mm² at the start of shear, which was used. The "
            f"consolidation stage gives {staged_mm2:.0f} mm², which would change deviator stresses by "
            f"{100 * (area_mm2 / staged_mm2 - 1):+.1f} %. Re-zeroing the back volume can cause this. To use the "
            "stage's size, set `read.consolidated_size: stages` in series.yaml."
        )
        part.findings.append(Finding("warning", codes.CONSOLIDATED_SIZE, message, int(shear.lines[0])))
