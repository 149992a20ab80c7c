"""A specimen's size at the start of shear."""

from soilshear.mechanics import phases
from soilshear.methods.method import Apparatus, Size
from soilshear.model import codes
from soilshear.model.findings import InputError
from soilshear.model.log import Stage
from soilshear.model.specimen import Geometry

_LEAST_SHARE, _MOST_SHARE = 0.4, 1.5
"""Of the height or area as prepared. Peat shrinks, and bentonite swells, less than this in consolidation."""


def size_at_shear(apparatus: Apparatus, geometry: Geometry, consolidation: Stage | None) -> Size:
    """A consolidated size that is stated wins over a stated change, and that over the consolidation stage."""
    prepared = Size(geometry.height_mm, geometry.plan_area_mm2)
    changes = geometry.settlement_mm, geometry.drained_volume_mm3
    if changes == (None, None) and consolidation:
        changes = consolidation.settlement_mm, consolidation.drained_mm3
    size = apparatus.consolidated(prepared, *changes) if changes != (None, None) else prepared
    for now, before in ((size.height_mm, prepared.height_mm), (size.area_mm2, prepared.area_mm2)):
        if now is not None and before and not _LEAST_SHARE < now / before < _MOST_SHARE:
            message = "Consolidation changes the specimen's size by more than any soil does."
            raise InputError(codes.IMPLAUSIBLE, f"{message} Check its dimensions and the channels' units.")
    return unless_stated(size, geometry)


def unless_stated(size: Size, geometry: Geometry) -> Size:
    """The size that was worked out, but for any consolidated height or diameter that is stated."""
    diameter_mm = geometry.consolidated_diameter_mm
    return Size(
        geometry.consolidated_height_mm or size.height_mm,
        phases.circle_area_mm2(diameter_mm) if diameter_mm else size.area_mm2,
    )
