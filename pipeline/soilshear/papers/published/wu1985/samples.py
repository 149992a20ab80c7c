"""Which materials and specimens the dissertation's relations take, and their values."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from math import inf, sqrt

import numpy as np

from soilshear.papers.data_set import DataSet, reliable
from soilshear.papers.points import Missing, Point, Value, cell, derive, first_known, label, specimen_point
from soilshear.papers.published.wu1985 import equations
from soilshear.papers.published.wu1985.equations import KPA_PER_PSI, WATER_PCF
from soilshear.papers.relation import Array, Quantity, Range
from soilshear.tables.columns import Row
from soilshear.tables.paper_columns import WU_PRESSURES_PSI

NAME = "wu1985"
SERIES_CU = {"A": 45, "B": 8.89}
CU_BOUNDARY = round(sqrt(SERIES_CU["A"] * SERIES_CU["B"]))
"""A material is compared with the series whose C_u is nearer on a log scale."""
LOW_STRESS_KPA = 5 * KPA_PER_PSI

CU = Quantity("cu", "coefficient of uniformity", "", 1, 10_000)
DILATATION = Quantity("percent_dilatation_pct", "percent dilatation PD", "%", -1000, 1000)
PHI_ULTIMATE = Quantity("phi_ultimate_deg", "ultimate friction angle", "°", 1, 60)
E_CRITICAL = Quantity("e_critical", "critical void ratio", "", 0.05, 10)
NSD = Quantity("strength_difference", "normalised strength difference NSD")
DENSE = Range(DILATATION, 0, 100)

# Below this there is no capillary film to speak of; above this saturation, no suction.
_MOIST_FROM_PCT, _MOIST_TO_SATURATION = 1, 0.8


def series_of(material: Row) -> str:
    """A or B. Pure fines end both series; a material without fines_pct and cu is in neither."""
    if material.get("fines_pct") == 100:
        return "AB"
    if "fines_pct" not in material or "cu" not in material:
        return ""
    return "A" if material["cu"] >= CU_BOUNDARY else "B"


def shape_of(material: Row) -> str:
    return str(material.get("particle_shape", "crushed"))


def members(data: DataSet, series: str, any_shape: bool = False) -> list[str]:
    """The materials of a series, in the families whose fines content varies."""
    families: dict[str, list[str]] = defaultdict(list)
    for name, row in data.materials.items():
        if series in series_of(row) and (any_shape or shape_of(row) == "crushed"):
            families[row.get("family", "")].append(name)
    return [
        name
        for names in families.values()
        if len({data.materials[name]["fines_pct"] for name in names}) > 1
        for name in names
    ]


def is_moist(data: DataSet, row: Row) -> bool:
    water_pct = row.get("water_content_pct", 0)
    if water_pct < _MOIST_FROM_PCT or row.get("back_pressure_kpa") or "b_value" in row:
        return False
    gs = row.get("gs") or data.material(row["material"]).get("gs")
    return bool(gs) and water_pct / 100 * gs / row.get("void_ratio", inf) < _MOIST_TO_SATURATION


def stated_at(data: DataSet, material: str, pattern: str, stress_kpa: float) -> float | None:
    """From the column of materials.csv for the pressure, such as e_critical_at_5psi."""
    for psi in WU_PRESSURES_PSI:
        if data.same_stress(psi * KPA_PER_PSI, stress_kpa):
            value = data.stated(material, pattern.format(psi))
            return None if isinstance(value, Missing) else value
    return None


def ultimate_angle(data: DataSet, material: str, stress_kpa: float) -> Value:
    if (stated := stated_at(data, material, "phi_ultimate_at_{}psi_deg", stress_kpa)) is not None:
        return stated
    sources = (("end_of_test", stress_kpa), ("end_of_test", None), ("phi_psi", None))
    need = "the ultimate angle at its stress: tests that end in a steady state"
    return first_known(
        *(reliable(data.critical(material, "triaxial_cd", "phi_cv_deg", *source), need) for source in sources)
    )


def critical_void_ratio(data: DataSet, material: str, stress_kpa: float) -> Value:
    if (stated := stated_at(data, material, "e_critical_at_{}psi", stress_kpa)) is not None:
        return stated
    need = "the critical void ratio at its stress: tests at several densities"
    return first_known(
        *(
            reliable(data.critical(material, "triaxial_cd", "e_critical", method, stress_kpa), need)
            for method in ("zero_strength_difference", "zero_dilation")
        )
    )


def _pcf(density_g_cm3: Value) -> Value:
    return derive(lambda density: density * WATER_PCF, density_g_cm3)


def material_values(data: DataSet, material: str) -> dict[str, Value]:
    stated = ("fines_pct", "cu", "dmax_mm", "angularity", "repose_deg", "gs")
    return (
        {name: data.stated(material, name) for name in stated}
        | {name: data.void_ratio_limit(material, name) for name in ("e_min", "e_max")}
        | {f"{end}_density_pcf": _pcf(data.stated(material, f"{end}_density_g_cm3")) for end in ("min", "max")}
        | {
            E_CRITICAL.name: critical_void_ratio(data, material, LOW_STRESS_KPA),
            PHI_ULTIMATE.name: ultimate_angle(data, material, LOW_STRESS_KPA),
        }
    )


def material_points(data: DataSet, series: str, any_shape: bool = False) -> Iterator[Point]:
    for name in members(data, series, any_shape):
        yield Point(name, name, data.material(name).get("family", ""), material_values(data, name))


def _dilatation(void_ratio: Array, e_critical: Array, e_min: Array) -> Array:
    return np.where(e_critical > e_min, equations.percent_dilatation(void_ratio, e_critical, e_min), np.nan)


def _initial_density_pct(row: Row, e_min: Value, e_max: Value) -> Value:
    """As printed, or from the void ratio before consolidation."""
    stated = cell(row, "initial_relative_density_pct", "the relative density before consolidation")
    computed = derive(
        lambda e, low, high: 100 * (high - e) / (high - low), cell(row, "initial_void_ratio"), e_min, e_max
    )
    return first_known(stated, computed)


def specimen_points(data: DataSet) -> dict[bool, list[Point]]:
    """Drained triaxial specimens, the moist ones under True. A group is one material at one stress."""
    rows = data.tested("triaxial_cd")
    level = data.stress_levels(rows, "confining_stress_kpa")
    shared: dict[tuple[str, float], dict[str, Value]] = {}
    found: dict[bool, list[Point]] = {False: [], True: []}
    for row in rows:
        if (stress_kpa := level.get(row["specimen"])) is None:
            continue
        material = row["material"]
        if (material, stress_kpa) not in shared:
            shared[material, stress_kpa] = material_values(data, material) | {
                "confining_stress_kpa": stress_kpa,
                E_CRITICAL.name: critical_void_ratio(data, material, stress_kpa),
                PHI_ULTIMATE.name: ultimate_angle(data, material, stress_kpa),
            }
        own = ("void_ratio", "phi_peak_deg", "phi_1pct_deg", "phi_6pct_deg", "water_content_pct")
        values = shared[material, stress_kpa] | {name: cell(row, name) for name in own}
        ultimate, initial = (
            values[PHI_ULTIMATE.name],
            _initial_density_pct(row, values["e_min"], values["e_max"]),
        )
        values |= {
            DILATATION.name: derive(_dilatation, values["void_ratio"], values[E_CRITICAL.name], values["e_min"]),
            NSD.name: derive(equations.strength_difference, values["phi_peak_deg"], ultimate),
            "ratio_1pct": derive(np.divide, values["phi_1pct_deg"], ultimate),
            "ratio_6pct": derive(np.divide, values["phi_6pct_deg"], ultimate),
            "initial_relative_density_pct": initial,
            "density_gain": derive(lambda old, new: (new - old) / 100, initial, cell(row, "relative_density_pct")),
        }
        found[is_moist(data, row)].append(specimen_point(row, label(material, f"{stress_kpa:.3g} kPa"), values))
    return found


def dry_points(data: DataSet) -> list[Point]:
    """Dry or saturated: free of the suction that the moist ones owe part of their strength to."""
    return data.once(specimen_points)[False]


def dense_points(data: DataSet) -> list[Point]:
    """The same, with those looser than critical left out, as the dissertation does."""
    return [
        replace(point, left_out=point.left_out or "looser than critical (PD below 0)")
        if point.known.get(DILATATION.name, 0) < 0
        else point
        for point in dry_points(data)
    ]


def at_stress(data: DataSet, point: Point, stress_kpa: float = LOW_STRESS_KPA) -> bool:
    return data.same_stress(stress_kpa, point.known["confining_stress_kpa"])


def series_points(data: DataSet, series: str) -> Iterator[Point]:
    """The dense specimens of a series at 5 psi, grouped by family."""
    if names := set(members(data, series)):
        for point in data.once(dense_points):
            if point.material in names and at_stress(data, point):
                yield replace(point, group=data.material(point.material).get("family", ""))
