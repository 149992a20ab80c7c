"""A shear box log's loads: which is the shear and which the normal one, and on what area each stress is."""

import numpy as np

from soilshear.methods import contact_area
from soilshear.model import codes
from soilshear.model.channels import LOAD, NORMAL, Channel, Floats
from soilshear.model.findings import Finding
from soilshear.model.questions import Answer, Question
from soilshear.readers.identities import shapes
from soilshear.readers.identities.columns import Column, Table, flow_yaml
from soilshear.readers.identities.sizes import area_column, box_area_mm2

_SHEAR: dict[str | None, Channel] = {"force": "shear_force", "stress": "shear_stress"}
_NORMAL: dict[str | None, Channel] = {"force": "normal_force", "stress": "normal_stress"}
_MOST_NORMAL_GROWTH = 0.5
"""A normal stress on the contact area grows by less than this share."""


def find_box_loads(table: Table) -> None:
    travel = table.column_of("shear_displacement")
    if travel is None:
        return
    unnamed = table.unnamed("force", "stress")
    loads = [column for column in unnamed if shapes.is_load(column.sample, travel.sample)]
    if loads and not table.measured(*LOAD["shear_box"]):
        _adopt_one(table, loads, _SHEAR, "it rises from rest as the box moves")
    held = [column for column in unnamed if shapes.span(column.sample) < _MOST_NORMAL_GROWTH * abs(column.sample[0])]
    if held and not table.measured(*NORMAL) and table.detail("normal_stress_kpa", "normal_load_n") is None:
        _adopt_one(table, held, _NORMAL, "it is held while the box moves")


def _adopt_one(table: Table, columns: list[Column], channels: dict[str | None, Channel], evidence: str) -> None:
    """A force needs the box's area, but is sure to be free of any correction."""
    preferred = "force" if box_area_mm2(table) else "stress"
    column = max(columns, key=lambda each: (each.suggests(channels[each.dimension]), each.dimension == preferred))
    for other in table.columns:
        if other.channel == channels[column.dimension]:
            other.channel = None
    table.adopt(column, channels[column.dimension], evidence)


def put_on_one_area(table: Table) -> None:
    """φ is right on the initial area and on the contact area, but not with one stress on each."""
    shear, normal = table.measured("shear_stress"), table.measured("normal_stress")
    travel = table.column_of("shear_displacement")
    if travel is None or table.area_corrected:
        return
    grows = normal is not None and _grows_with_travel(normal.sample, travel.sample)
    force = table.measured("shear_force") or _unnamed_force(table, shear)
    is_gaining = shear is not None and force is not None and _gains_on(shear.sample, force.sample)
    if normal and grows and (is_gaining or (shear and not force)):
        table.area_corrected = _is_on_contact_area(table, normal, travel) or is_gaining
    elif normal and grows and _is_on_contact_area(table, normal, travel) and not normal.source.mapped:
        normal.values = np.full(len(normal.values), normal.sample[0])
        message = f"{normal.title} is on the contact area and the shear is not, so its first value was used throughout."
        table.findings.append(Finding("note", codes.MIXED_AREAS, message, table.line))
    elif shear and force and is_gaining and not grows and not shear.source.mapped:
        _prefer_force(table, travel, shear, force, normal)


def _unnamed_force(table: Table, shear: Column | None) -> Column | None:
    forces = table.unnamed("force") if shear else []
    return next((each for each in forces if shear and abs(shapes.correlation(each.sample, shear.sample)) > 0.9), None)


def _gains_on(stress_kpa: Floats, force_n: Floats) -> bool:
    loaded = np.abs(force_n) > 0.3 * shapes.typical(force_n)
    return contact_area.grows(np.abs(stress_kpa[loaded] / force_n[loaded]))


def _grows_with_travel(normal_kpa: Floats, travel_mm: Floats) -> bool:
    moved_mm, size_kpa = np.abs(travel_mm - travel_mm[0]), np.abs(normal_kpa)
    return (
        shapes.span(size_kpa) > (contact_area.CORRECTED_GAIN - 1) * size_kpa[0]
        and shapes.correlation(size_kpa, moved_mm) > 0.9
    )


def _is_on_contact_area(table: Table, normal: Column, travel: Column) -> bool:
    """Whether 1/σ falls in a straight line that would reach zero at about the box's length."""
    moved_mm = np.abs(travel.sample - travel.sample[0])
    slope = shapes.proportion(normal.sample[0] / normal.sample, moved_mm, share=0.05)
    length_mm, area = table.detail("diameter_mm", "length_mm", "width_mm"), area_column(table)
    if slope is None:
        return False
    return 0.9 < -slope * length_mm < 1.4 if length_mm else area is not None


def _prefer_force(table: Table, travel: Column, shear: Column, force: Column, normal: Column | None) -> None:
    """The shear stress is on the contact area, and the normal stress is constant."""
    load = table.measured("normal_force")
    if load and not shapes.is_still(load.sample):
        # The machine shed load to hold the stress on the contact area.
        table.area_corrected = "held" if normal else False
        return
    # The first loaded readings give the initial area, whatever size is stated.
    loaded = np.flatnonzero(np.abs(force.sample) > 0.2 * shapes.typical(force.sample))
    moved_mm = np.abs(travel.sample - travel.sample[0])[loaded]
    areas_mm2 = np.abs(1000 * force.sample[loaded] / shear.sample[loaded])
    initial_mm2 = float(np.polyfit(moved_mm, areas_mm2, 1)[1])
    table.derived["shear_stress"] = 1000 * force.values / initial_mm2
    shear.channel, table.area_corrected = None, False
    message = (
        f"{shear.title} is on the contact area but the normal stress is constant, so the shear stress was taken "
        f"from {force.title} on the initial area."
    )
    if normal is None or load:
        table.findings.append(Finding("note", codes.MIXED_AREAS, message, table.line))
        return
    as_force = flow_yaml({"columns": {"shear_force": force.mapping()}})
    answers = (
        Answer(as_force, "the normal load was constant"),
        Answer("{area_corrected: held}", "the stress was held"),
    )
    remedy = (
        f"If the normal load was constant, confirm with `read: {as_force}` in series.yaml. If the machine held the "
        "stress on the contact area, set `read.area_corrected: held`."
    )
    question = Question("read", f"Is {normal.title} on the initial area?", answers, is_supported=True)
    table.findings.append(Finding("warning", codes.MIXED_AREAS, f"{message} {remedy}", table.line).asking(question))
