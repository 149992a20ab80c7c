"""The columns that a formula may use, and their values for a specimen or a material."""

import re

from soilshear.papers import quantities
from soilshear.papers.data_set import DataSet
from soilshear.papers.points import Value, cell
from soilshear.papers.quantities import Quantity
from soilshear.tables.columns import Column, Row, by_name, number
from soilshear.tables.results import MOBILISED_ANGLE, PRINTED_VALUES, SPECIMENS
from soilshear.tables.sheets import MATERIALS_SHEET

_ALL = by_name((*SPECIMENS.columns, *PRINTED_VALUES.columns, *MATERIALS_SHEET))
NUMBERS = {name: column for name, column in _ALL.items() if column.kind != "text"}
TEXTS = _ALL.keys() - NUMBERS.keys()
OF_MATERIALS = by_name(MATERIALS_SHEET).keys()

_DESCRIBED = {each.name: each for each in vars(quantities).values() if isinstance(each, Quantity)}
# A longer ending comes before one that it ends with.
_UNITS = {
    "_mm_min": "mm/min",
    "_pct_min": "%/min",
    "_g_cm3": "g/cm³",
    "_kn_m3": "kN/m³",
    "_m2_year": "m²/year",
    "_deg": "°",
    "_kpa": "kPa",
    "_pct": "%",
    "_mm": "mm",
}


def number_column(name: str) -> Column | None:
    return number(name, -90, 90) if re.fullmatch(MOBILISED_ANGLE, name) else NUMBERS.get(name)


def quantity_of(column: Column) -> Quantity:
    """In the papers' words where they have some, and otherwise under the column's name."""
    name = column.name
    if described := _DESCRIBED.get(name):
        return Quantity(name, described.meaning, described.unit, column.low, column.high)
    ending = next((ending for ending in _UNITS if name.endswith(ending)), "")
    return Quantity(name, name.removesuffix(ending), _UNITS.get(ending, ""), column.low, column.high)


def specimen_value(data: DataSet, row: Row, name: str) -> Value:
    """The specimen's own value, or else its material's."""
    if name in OF_MATERIALS and row.get(name) is None:
        return material_value(data, row["material"], name)
    return cell(row, name)


def material_value(data: DataSet, material: str, name: str) -> Value:
    return data.void_ratio_limit(material, name) if name in ("e_min", "e_max") else data.stated(material, name)
