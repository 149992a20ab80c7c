"""The displacement, strain, volume and force columns that no header names."""

from soilshear.mechanics import phases
from soilshear.model.channels import PORE, TRAVEL, VOLUME, Channel
from soilshear.readers.identities import shapes
from soilshear.readers.identities.columns import Column, Table
from soilshear.readers.table.mapping import LOAD_COLUMNS

_MOST_VOLUMETRIC_SHARE = 0.6
"""Of the axial strain, over a whole test. A shear strain is about as large as the axial one."""
_SOIL_VOID_RATIOS = (0.15, 6.0)
_VOID_RATIO_SHARE = 0.1
"""Δe is (1 + e) times the strain to within this share, whichever void ratio the laboratory refers it to."""
_LEAST_RADIAL_SHARE = 0.1
"""Of the axial strain. A specimen that bulges less leaves the sign of its radial strain open."""
_HELD_SHARE = 0.05
"""In a drained test, σ3′ stays within this share of its value."""
_BY_DIMENSION: dict[str, dict[str | None, Channel]] = {
    "shear_box": {"length": "shear_displacement"},
    "triaxial": {"strain": "axial_strain", "length": "axial_displacement"},
}


def find_travel(table: Table) -> None:
    """The column that advances steadily, and furthest."""
    if table.column_of(*TRAVEL[table.apparatus]):
        return
    height = table.measured("current_height")
    if table.apparatus == "triaxial" and height:
        height.rescale(-1, "the height falls as the ram advances")
        height.channel = "axial_displacement"
        return
    channels = _BY_DIMENSION[table.apparatus]
    driven = [column for column in table.unnamed(*channels) if shapes.is_driven(column.sample)]
    for dimension, channel in channels.items():
        if candidates := [column for column in driven if column.dimension == dimension]:
            column = max(candidates, key=lambda column: (column.suggests(channel), shapes.span(column.sample)))
            is_proven = channel == "axial_strain" and any(_is_over_height(table, column, other) for other in driven)
            table.adopt(column, channel, "it advances steadily through the test", is_proven=is_proven)
            return


def _is_over_height(table: Table, strain: Column, length: Column) -> bool:
    height_mm = table.detail("consolidated_height_mm", "height_mm")
    mm_per_pct = shapes.proportion(length.sample, strain.sample) if length.dimension == "length" else None
    return bool(height_mm and mm_per_pct and abs(100 * abs(mm_per_pct) / height_mm - 1) < 0.1)


def find_ram_force(table: Table) -> None:
    """Only where no header names the load."""
    travel = table.column_of(*TRAVEL["triaxial"])
    if travel is None or table.column_of("axial_force", "deviator_stress", "half_deviator_stress", "axial_stress"):
        return
    loads = [column for column in table.unnamed("force") if shapes.is_load(column.sample, travel.sample)]
    if loads:
        column = max(loads, key=lambda column: column.suggests("axial_force"))
        table.adopt(column, "axial_force", "it is a force that rises from rest as the specimen is strained")


def find_volume(table: Table) -> None:
    """A box's vertical displacement or a cell's change of volume, and its sign where an identity shows it."""
    travel, height = table.column_of(*TRAVEL[table.apparatus]), table.measured("current_height")
    if travel is None:
        return
    if table.apparatus == "shear_box" and height and not table.column_of(*VOLUME):
        height.channel = "vertical_displacement"
        height.state_sign(1, "the height grows with dilation")
    elif not table.column_of(*VOLUME, "void_ratio"):
        _adopt_volume(table, travel)
    volume = table.measured(*VOLUME)
    if volume is None:
        return
    voids = table.column_of("void_ratio") or _unnamed_void_ratio(table, volume)
    witness = voids or (height if table.apparatus == "shear_box" else None)
    if witness and volume.source.positive is None and (slope := shapes.proportion(witness.sample, volume.sample)):
        volume.state_sign(1 if slope > 0 else -1, f"sign from {witness.title}")


def volume_from_radial_strain(table: Table) -> None:
    """εv = εa + 2εr in drained compression. The specimen bulges, whichever sign the file gives to that."""
    axial, radial = table.measured("axial_strain"), table.measured("radial_strain")
    if not (axial and radial) or table.column_of(*VOLUME, "void_ratio") or not _is_drained_compression(table):
        return
    if abs(radial.sample[-1] - radial.sample[0]) < _LEAST_RADIAL_SHARE * shapes.span(axial.sample):
        return
    radial.rescale(2 * shapes.orientation(radial.sample))
    sign = shapes.orientation(axial.sample)
    radial.values, radial.shear = radial.values - sign * axial.values, radial.sample - sign * axial.sample
    radial.channel = "volumetric_strain"
    radial.state_sign(1, f"as εa + 2εr, with {axial.title}")


def _is_drained_compression(table: Table) -> bool:
    """A radial gauge also moves in an undrained test, so it is no proof of drainage."""
    held, load = table.measured("radial_effective_stress"), table.measured(*LOAD_COLUMNS["triaxial"])
    if load is None or load.sample[-1] < load.sample[0]:
        return False
    if "test" in table.known:
        return bool(table.known["test"] == "triaxial_cd")
    is_held = held is not None and shapes.span(held.sample) < _HELD_SHARE * shapes.typical(held.sample)
    return is_held and not table.column_of(*PORE)


def _adopt_volume(table: Table, travel: Column) -> None:
    channels: dict[str | None, Channel] = {"strain": "volumetric_strain", "volume": "volume_change"}
    if table.apparatus == "shear_box":
        channels = {"length": "vertical_displacement"}
    candidates = [
        column
        for column in table.unnamed(*channels)
        if shapes.span(column.sample) > 5 * shapes.noise(column.sample)
        and shapes.proportion(column.sample, travel.sample, share=0.005) is None
        and (column.dimension != travel.dimension or _is_smaller(column, travel))
    ]
    if not candidates or table.known.get("test") in ("triaxial_cu", "triaxial_uu", "unconfined"):
        return
    column = min(
        candidates, key=lambda each: (not each.suggests(channels[each.dimension]), shapes.is_driven(each.sample))
    )
    is_proven = any(_follows_as_void_ratio(table, other, column) for other in table.unnamed(None, "strain"))
    evidence = "its unit fits and it moves, but not in step with the shear"
    table.adopt(column, channels[column.dimension], evidence, is_proven=is_proven)


def _is_smaller(column: Column, travel: Column) -> bool:
    return shapes.span(column.sample) < _MOST_VOLUMETRIC_SHARE * shapes.span(travel.sample)


def _unnamed_void_ratio(table: Table, volume: Column) -> Column | None:
    for column in table.unnamed(None, "strain"):
        if _follows_as_void_ratio(table, column, volume):
            column.as_ratio()
            table.adopt(column, "void_ratio", f"it changes by 1 + e times the strain in {volume.title}", is_proven=True)
            return column
    return None


def _follows_as_void_ratio(table: Table, column: Column, volume: Column) -> bool:
    """Δe = (1 + e) ε, with the strain from the volume reading and the specimen's size."""
    voids = column.sample / column.scale
    if column is volume or not _SOIL_VOID_RATIOS[0] < voids[0] < _SOIL_VOID_RATIOS[1]:
        return False
    height_mm = table.detail("consolidated_height_mm", "height_mm") or 0
    diameter_mm = table.detail("consolidated_diameter_mm", "diameter_mm") or 0
    volume_mm3 = phases.circle_area_mm2(diameter_mm) * height_mm
    whole = {"strain": 100, "length": height_mm, "volume": volume_mm3}[volume.dimension or ""]
    slope = shapes.proportion(voids, volume.sample)
    return bool(slope and abs(abs(slope) * whole / (1 + voids[0]) - 1) < _VOID_RATIO_SHARE)
