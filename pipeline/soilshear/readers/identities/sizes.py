"""The specimen's size, from a column of its area or height, or from a force beside its stress."""

from math import sqrt

from soilshear.mechanics import phases
from soilshear.model import codes
from soilshear.model.channels import TRAVEL
from soilshear.model.findings import Finding
from soilshear.model.specimen import Geometry
from soilshear.readers.identities import shapes
from soilshear.readers.identities.columns import Column, Table

_ROUNDING = 0.005
"""Two sizes this close are the same."""
_MOST_CONSOLIDATION = 0.25
"""Consolidation changes a cylinder's area by less than this share."""
_BOX_AGREEMENT = 0.03
"""A box's area that is wrong by more moves φ by about 1°."""


def area_column(table: Table) -> Column | None:
    """Named, or the only one in a unit of area."""
    unnamed = table.unnamed("area")
    return table.measured("current_area") or (unnamed[0] if len(unnamed) == 1 else None)


def cylinder_size(table: Table) -> None:
    """At the start of shear. The machine's own figure counts as the consolidated size."""
    area, height = area_column(table), table.measured("current_height")
    if area and area.sample[0] > 0 and table.detail("consolidated_diameter_mm") is None:
        diameter_mm, prepared_mm = phases.circle_diameter_mm(area.sample[0]), table.detail("diameter_mm")
        change = abs((diameter_mm / prepared_mm) ** 2 - 1) if prepared_mm else _ROUNDING
        if change > _MOST_CONSOLIDATION:
            table.findings.append(_size_differs(table, area, f"a diameter of {diameter_mm:.1f} mm", "diameter_mm"))
        elif change >= _ROUNDING:
            table.found["consolidated_diameter_mm"] = diameter_mm
    if table.detail("consolidated_height_mm") is not None:
        return
    height_mm = float(height.sample[0]) if height else _height_from_strain(table)
    if not height_mm:
        return
    prepared_mm = table.detail("height_mm")
    if not prepared_mm or (height and _ROUNDING < abs(height_mm / prepared_mm - 1) < _MOST_CONSOLIDATION):
        table.found["consolidated_height_mm"] = height_mm


def _height_from_strain(table: Table) -> float | None:
    displacement, strain = table.measured("axial_displacement"), table.measured("axial_strain")
    mm_per_pct = shapes.proportion(displacement.sample, strain.sample) if displacement and strain else None
    return 100 * abs(mm_per_pct) if mm_per_pct else None


def box_size(table: Table) -> None:
    """From the first contact area. The rate at which the area shrinks is the box's width, or its diameter."""
    area, travel = area_column(table), table.measured(*TRAVEL["shear_box"])
    area_mm2 = float(area.sample[0]) if area else _area_from_stress(table)
    if not area_mm2 or area_mm2 < 0:
        return
    stated_mm2 = box_area_mm2(table)
    if stated_mm2:
        if area and abs(area_mm2 / stated_mm2 - 1) > _BOX_AGREEMENT:
            table.findings.append(_size_differs(table, area, f"an area of {area_mm2:.0f} mm²", "the box's size"))
        return
    side_mm, diameter_mm = sqrt(area_mm2), phases.circle_diameter_mm(area_mm2)
    rate_mm = shapes.proportion(area.sample, travel.sample) if area and travel else None
    if rate_mm is None:
        # The area is all that the stresses need, so the shape is left as a square unless only a circle is round.
        is_round = abs(diameter_mm - round(diameter_mm)) < 0.05 < abs(side_mm - round(side_mm))
    else:
        is_round = abs(abs(rate_mm) / diameter_mm - 1) < 0.03
    table.found |= {"diameter_mm": diameter_mm} if is_round else {"width_mm": side_mm}


def _area_from_stress(table: Table) -> float | None:
    """Only where a normal load has no stress beside it, since nothing else needs the area then."""
    stress, force = table.measured("shear_stress"), table.measured("shear_force")
    has_load = table.measured("normal_force") or table.detail("normal_load_n")
    if not (stress and force and has_load) or table.measured("normal_stress"):
        return None
    kpa_per_n = shapes.proportion(stress.sample, force.sample, share=0.003)
    return 1000 / abs(kpa_per_n) if kpa_per_n else None


def box_area_mm2(table: Table) -> float | None:
    return Geometry(**{name: table.detail(name) for name in ("width_mm", "length_mm", "diameter_mm")}).plan_area_mm2


def _size_differs(table: Table, area: Column, size: str, stated: str) -> Finding:
    message = (
        f"Column {area.title} starts at {size}, which does not fit {stated} as it is given, and used. Correct "
        "that in specimens.csv, or list the column under `read.unused_columns` in series.yaml."
    )
    return Finding("warning", codes.SOURCES_DISAGREE, message, table.line)
