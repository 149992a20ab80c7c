"""A specimen's size: as it was placed, and at the start of shear."""

from dataclasses import dataclass

from soilshear.mechanics import phases
from soilshear.model.channels import Log
from soilshear.model.findings import InputError
from soilshear.tables.columns import Row


@dataclass
class Size:
    """At the start of shear."""

    height_mm: float | None
    area_mm2: float | None


def box_length_mm(facts: Row) -> float | None:
    """Along the direction of shear."""
    return facts.get("diameter_mm") or facts.get("length_mm") or facts.get("width_mm")


def plan_area_mm2(facts: Row) -> float | None:
    if "diameter_mm" in facts:
        return phases.circle_area_mm2(facts["diameter_mm"])
    return facts["width_mm"] * facts.get("length_mm", facts["width_mm"]) if "width_mm" in facts else None


def size_at_shear(log: Log, facts: Row) -> Size:
    height_mm, area_mm2 = facts.get("height_mm"), plan_area_mm2(facts)
    if height_mm and log.apparatus == "triaxial" and area_mm2:
        height_mm, area_mm2 = phases.consolidated_cylinder(height_mm, area_mm2, log.settlement_mm, log.drained_mm3)
    elif height_mm:
        height_mm -= log.settlement_mm or 0
    for now, before in ((height_mm, facts.get("height_mm")), (area_mm2, plan_area_mm2(facts))):
        if now is not None and before and not 0.4 < now / before < 1.5:
            message = "Consolidation changes the specimen's size by more than any soil does."
            raise InputError("implausible", f"{message} Check its dimensions and the channels' units.")
    if "consolidated_diameter_mm" in facts:
        area_mm2 = phases.circle_area_mm2(facts["consolidated_diameter_mm"])
    return Size(facts.get("consolidated_height_mm", height_mm), area_mm2)


def known(value: float | None, name: str) -> float:
    if value is None:
        raise InputError("missing_value", f"{name} is needed for this log or correction. Give it in specimens.csv.")
    return value
