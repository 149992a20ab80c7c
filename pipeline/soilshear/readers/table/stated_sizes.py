"""A specimen's size where no label names a side or a diameter: `100 x 60 x 25`, a size and a shape, an area."""

import re
from collections.abc import Iterable
from math import sqrt

from soilshear.mechanics import phases
from soilshear.model.channels import ApparatusName
from soilshear.model.units import factor
from soilshear.readers import names
from soilshear.readers.table.headers import Header
from soilshear.readers.table.numbers import Cell, as_text
from soilshear.tables.columns import Row

_SIDE = r"(\d[\d.,]*) ?([a-wyz]+)?"
SIDES = re.compile(rf"(?i){_SIDE} ?[x×*] ?{_SIDE}(?: ?[x×*] ?{_SIDE})?")
_MADE_IN_STEPS_MM = (5, 12.7)
"""Boxes are made in multiples of 5 mm or of half an inch."""
_AREA_ROUNDING = 0.001
"""An area given to three or four figures gives a side to within this share."""


def sides(text: str) -> list[tuple[str, str, str | None]]:
    """Each size's name, number and unit. An oblong is read only as length, width and height, in falling order."""
    found = SIDES.fullmatch(text)
    if not found:
        return []
    numbers, units = found.groups()[::2], found.groups()[1::2]
    last_unit = next(filter(None, reversed(units)), None)
    sizes = [(number, unit or last_unit) for number, unit in zip(numbers, units, strict=True) if number]
    if sizes[0] == sizes[1]:
        return [(name, *size) for name, size in zip(("width", "height"), sizes[1:], strict=False)]
    if len(sizes) < 3 or len({unit for _, unit in sizes}) > 1:
        return []
    length, width, height = (int(re.split("[.,]", number)[0]) for number, _ in sizes)
    named = zip(("length", "width", "height"), sizes, strict=True)
    return [(name, *size) for name, size in named] if length > width > height else []


def size_of_shape(labelled: Iterable[tuple[Header, list[Cell]]]) -> str | None:
    """`diameter` or `width`, if a line such as `Shape: circular` says which the box has."""
    shapes = {
        names.lookup("shapes").get(word)
        for label, cells in labelled
        if names.key(label.name) in names.lookup("shape_label")
        for word in names.words(as_text(cells[0]))
    } - {None}
    return shapes.pop() if len(shapes) == 1 else None


def is_area(label: Header, unit: str | None) -> bool:
    return names.key(label.name) in names.lookup("area_label") and factor(unit or "", "area") is not None


def size_from_area(area_mm2: float, apparatus: ApparatusName, size: str | None) -> Row:
    """With no stated shape, a box's is known only if just one of the two gives a size in which boxes are made."""
    sizes_mm = {"width": sqrt(area_mm2), "diameter": phases.circle_diameter_mm(area_mm2)}
    size = "diameter" if apparatus == "triaxial" else size
    fitting = [size] if size else [name for name, size_mm in sizes_mm.items() if _is_made(size_mm)]
    return {f"{fitting[0]}_mm": sizes_mm[fitting[0]]} if len(fitting) == 1 else {}


def _is_made(size_mm: float) -> bool:
    return any(abs(size_mm - step * round(size_mm / step)) < _AREA_ROUNDING * size_mm for step in _MADE_IN_STEPS_MM)


def as_cylinder(details: Row) -> Row:
    """A cylinder's length is its height."""
    if "length_mm" not in details or details.keys() & {"height_mm", "width_mm"}:
        return details
    return {"height_mm" if name == "length_mm" else name: value for name, value in details.items()}
