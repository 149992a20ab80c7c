"""What one shear stage leaves to the next: the specimen's size, and how far it has been sheared."""

from dataclasses import dataclass, replace

import numpy as np

from soilshear.methods.method import Earlier, Size
from soilshear.model.channels import VOLUME, Channel, Floats
from soilshear.model.log import Stage
from soilshear.reduction.programme import PlannedStage
from soilshear.reduction.size import unless_stated

_ZEROED_SHARE = 0.1
"""A reading that falls to this share of itself in one step was zeroed."""
_ISOTROPIC_SHARE = 3
"""In isotropic consolidation the volumetric strain is three times the axial one."""


@dataclass(frozen=True)
class Signs:
    """Of the file's channels: `dilation` is 1 if the volume reading grows with dilation, or None if unknown."""

    travel: int
    load: int
    dilation: int | None


def carried(
    size: Size, earlier: Earlier, before: PlannedStage, after: PlannedStage, signs: Signs
) -> tuple[Size, Earlier]:
    """From the start of one stage to the start of the next, through any consolidation between them."""
    stages = [before.stage, *([after.lead_in] if after.lead_in else []), after.stage.rows(slice(1))]
    if "shear_displacement" in before.stage.channels:
        size, earlier = _box(size, earlier, stages, signs)
    else:
        size, earlier = _cylinder(size, earlier, stages, after, signs)
    return unless_stated(size, after.specimen.stage_details(after.number).geometry), earlier


def _readings(stages: list[Stage], channel: Channel) -> Floats:
    values = np.concatenate([stage.channels[channel] for stage in stages if channel in stage.channels])
    return np.asarray(values[np.isfinite(values)])


def _change(stages: list[Stage], channel: Channel) -> float:
    """Through all the stages, though the gauge may have been zeroed after the first one's shear."""
    values, sheared = _readings(stages, channel), len(stages[0].lines) // 2
    steps = np.diff(values)
    is_zeroed = np.abs(values[1:]) < _ZEROED_SHARE * np.abs(values[:-1])
    is_zeroed[:sheared] = False
    return float(steps[~is_zeroed].sum())


def _box(size: Size, earlier: Earlier, stages: list[Stage], signs: Signs) -> tuple[Size, Earlier]:
    displacement_mm = signs.travel * stages[0].channels["shear_displacement"]
    moved_mm = signs.travel * stages[-1].channels["shear_displacement"][0] - displacement_mm[0]
    # On a cumulative displacement the box has returned, although the reading has not.
    earlier = replace(
        earlier,
        travel=earlier.travel + float(displacement_mm.max() - displacement_mm[0]),
        offset_mm=earlier.offset_mm + float(moved_mm),
    )
    if size.height_mm is None or signs.dilation is None or "vertical_displacement" not in stages[0].channels:
        return size, replace(earlier, volume_share=None)
    height_mm = size.height_mm + signs.dilation * _change(stages, "vertical_displacement")
    share = earlier.volume_share and earlier.volume_share * height_mm / size.height_mm
    return replace(size, height_mm=height_mm), replace(earlier, volume_share=share)


def _cylinder(
    size: Size, earlier: Earlier, stages: list[Stage], after: PlannedStage, signs: Signs
) -> tuple[Size, Earlier]:
    stated = after.specimen.stage_details(after.number).geometry
    shortening = _shortening(size, stages, signs)
    growth = _volume_growth(size, stages, signs)
    if stated.settlement_mm is not None and size.height_mm:
        shortening = _shortening(size, stages[:1], signs) + stated.settlement_mm / size.height_mm
    if stated.drained_volume_mm3 is not None and size.height_mm and size.area_mm2:
        drained_share = stated.drained_volume_mm3 / (size.height_mm * size.area_mm2)
        growth = (_volume_growth(size, stages[:1], signs) or 0) - drained_share
    is_known = stated.drained_volume_mm3 is not None or (growth is not None and not _skips_consolidation(stages))
    if growth is None:
        growth = -_ISOTROPIC_SHARE * _settlement(size, stages, after, signs)
    height_mm = size.height_mm and size.height_mm * (1 - shortening)
    area_mm2 = size.area_mm2 and size.area_mm2 * (1 + growth) / (1 - shortening)
    travel_pct = 100 * abs(1 - (1 - signs.load * earlier.travel / 100) * (1 - shortening))
    share = earlier.volume_share * (1 + growth) if earlier.volume_share and is_known else None
    return Size(height_mm, area_mm2), replace(earlier, travel=travel_pct, volume_share=share)


def _skips_consolidation(stages: list[Stage]) -> bool:
    """Whether the volume gauge was zeroed for the next shear with no readings of the consolidation before it."""
    channel = next((channel for channel in VOLUME if channel in stages[0].channels), None)
    if channel is None or sum(len(stage.lines) for stage in stages[1:-1]) > 2:
        return False
    return bool(abs(stages[-1].channels[channel][0]) <= _ZEROED_SHARE * np.abs(stages[0].channels[channel]).max())


def _shortening(size: Size, stages: list[Stage], signs: Signs) -> float:
    """As a share of the height. It is negative in extension."""
    sign, channels = signs.travel * signs.load, stages[0].channels
    if "axial_displacement" in channels and size.height_mm:
        return sign * _change(stages, "axial_displacement") / size.height_mm
    return sign * _change(stages, "axial_strain") / (100 - sign * float(channels["axial_strain"][0]))


def _volume_growth(size: Size, stages: list[Stage], signs: Signs) -> float | None:
    """As a share of the volume; None where it is not logged."""
    channels = stages[0].channels
    if "void_ratio" in channels:
        return _change(stages, "void_ratio") / (1 + float(channels["void_ratio"][0]))
    channel = next((channel for channel in VOLUME if channel in channels), None)
    if channel is None:
        return None
    change = _change(stages, channel)
    # Undrained, the volume changes only in consolidation, which shrinks it.
    growth = -abs(change) if signs.dilation is None else signs.dilation * change
    if channel == "volumetric_strain":
        return growth / (100 + (signs.dilation or 0) * float(channels[channel][0]))
    return growth / (size.height_mm * size.area_mm2) if size.height_mm and size.area_mm2 else None


def _settlement(size: Size, stages: list[Stage], after: PlannedStage, signs: Signs) -> float:
    """The shortening in reconsolidation, as a share of the height."""
    stated_mm = after.specimen.stage_details(after.number).geometry.settlement_mm
    if stated_mm is not None and size.height_mm:
        return stated_mm / size.height_mm
    if after.lead_in is None or after.specimen.test in ("triaxial_uu", "unconfined"):
        return 0
    # Any rebound comes first, and does not change the volume.
    channel: Channel = "axial_displacement" if "axial_displacement" in after.lead_in.channels else "axial_strain"
    lowest = int(np.nanargmin(signs.travel * after.lead_in.channels[channel]))
    return max(_shortening(size, [after.lead_in.rows(slice(lowest, None))], signs), 0)
