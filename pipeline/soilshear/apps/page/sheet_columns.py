"""How the sheets' columns are named and grouped on the page. A column that is not listed here gets a plain label."""

from collections.abc import Iterable
from dataclasses import dataclass

from soilshear.readers.typed_values import unit_of
from soilshear.tables.columns import Column, by_name
from soilshear.tables.paper_columns import MATERIAL_EXTRAS
from soilshear.tables.sheets import CERTIFICATE_ITEMS, CLIENT_IDENTIFIERS, REVIEW, SIZE, STATE, STRESSES

FIRST_BY_APPARATUS = {
    "shear_box": ("normal_stress_kpa", "width_mm", "diameter_mm", "height_mm"),
    "triaxial": ("cell_pressure_kpa", "back_pressure_kpa", "diameter_mm", "height_mm"),
}
FIRST_OF_SPECIMENS = ("material", "set", "dry_mass_g")
FIRST_OF_MATERIALS = ("gs", "e_min", "e_max", "dmax_mm", "d10_mm", "d50_mm")

_LOADING = ("test", "start_deviator_kpa", "consolidation_type", "shear_direction", "drainage_boundaries", "stage_of")
SPECIMEN_GROUPS = {
    "Test and loading": (*by_name(STRESSES), *_LOADING),
    "Size and consolidation": tuple(by_name(SIZE)),
    "Mass and density": tuple(by_name(STATE)),
    "Sample": (*by_name(CLIENT_IDENTIFIERS), "test_ref"),
    "Certificate's items": tuple(by_name(CERTIFICATE_ITEMS)),
    "Review": tuple(by_name(REVIEW)),
}
MATERIAL_GROUPS = {
    "Limiting densities": ("min_density_g_cm3", "max_density_g_cm3", "min_unit_weight_kn_m3", "max_unit_weight_kn_m3"),
    "Grading and mixtures": ("host_material", "fines_pct", "fines_type", "gravel_pct", "cu", "angularity"),
    "For the papers' relations": tuple(by_name(MATERIAL_EXTRAS)),
}
_UNITS = {
    "_kn_m3": "kN/m³",
    "_g_cm3": "g/cm³",
    "_mm3": "mm³",
    "_mm": "mm",
    "_m": "m",
    "_kpa": "kPa",
    "_n": "N",
    "_g": "g",
    "_pct": "%",
    "_deg": "°",
}
_WORDS = {
    "gs": "Specific gravity",
    "gs_assumed": "Specific gravity assumed",
    "b_value": "Skempton's B",
    "cell_pressure_kpa": "Total cell pressure",
    "settlement_mm": "Settlement in consolidation",
    "drained_volume_mm3": "Volume drained in consolidation",
    "start_deviator_kpa": "Deviator stress at start",
    "void_ratio": "Void ratio at start of shear",
    "stage_of": "Stage of specimen",
    "exclude": "Reason to exclude",
    "failure_at": "Failure at (mm or % strain)",
    "sample_top_m": "Depth to top of sample",
    "e_min": "Minimum void ratio",
    "e_max": "Maximum void ratio",
    "dmax_mm": "Largest particle",
    "d10_mm": "D10",
    "d50_mm": "D50",
    "cu": "Coefficient of uniformity",
    "phi_cv_deg": "Known critical state angle",
    "repose_deg": "Angle of repose",
    "gradation_n": "Gradation n",
}
_IN_FULL = {"id": "ID", "ref": "reference", "min": "minimum", "max": "maximum", "phi": "φ"}


@dataclass(frozen=True)
class ShownColumn:
    """One that `is_first` is shown before any group is opened."""

    name: str
    label: str
    group: str
    is_first: bool
    is_number: bool
    choices: list[str]


def words_of(name: str) -> str:
    words = " ".join(_IN_FULL.get(word, word) for word in name.removesuffix(_unit_suffix(name)).split("_"))
    return _WORDS.get(name) or (words[0].upper() if words[0].isascii() else words[0]) + words[1:]


def label_of(name: str) -> str:
    unit = _UNITS.get(_unit_suffix(name))
    return f"{words_of(name)} ({unit})" if unit else words_of(name)


def _unit_suffix(name: str) -> str:
    has_unit = name != "gradation_n" and unit_of(name)
    return next((suffix for suffix in _UNITS if has_unit and name.endswith(suffix)), "")


def shown_columns(columns: Iterable[Column], groups: dict[str, tuple[str, ...]], first: set[str]) -> list[ShownColumn]:
    return [
        ShownColumn(
            name=column.name,
            label=label_of(column.name),
            group=next((group for group, names in groups.items() if column.name in names), "Other details"),
            is_first=column.name in first,
            is_number=column.kind != "text",
            choices=list(column.choices),
        )
        for column in columns
    ]
