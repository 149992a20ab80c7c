"""Which materials and specimens the dissertation's relations take, and their values."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import inf, sqrt

import numpy as np

from soilshear.model.grouping import grouped
from soilshear.papers.conversions import DENSITY_FROM_VOID_RATIO
from soilshear.papers.data_set import DataSet, reliable
from soilshear.papers.points import Missing, Point, Value, cell, derive, first_known, label, missing, specimen_point
from soilshear.papers.published.wu1985 import equations
from soilshear.papers.published.wu1985.equations import KPA_PER_PSI, WATER_PCF
from soilshear.papers.quantities import CONFINING_STRESS
from soilshear.papers.relation import Array, Quantity, Range
from soilshear.strength import regression
from soilshear.strength.critical_fits import LEAST_POINTS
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
# 1° is 0.03 of a φ_u of about 33°.
NSD = Quantity("strength_difference", "normalised strength difference NSD", per_degree=0.03)
DENSE = Range(DILATATION, 0, 100)

# Drier than this, a soil has no capillary water to speak of.
_MOIST_FROM_WATER_PCT = 1
# Above this degree of saturation the water is continuous, and gives little suction.
_MOIST_TO_SATURATION = 0.8
# One end alone carries all of its test's scatter, so the mean over all stresses is then the better φ_u.
_LEAST_STEADY_ENDS = 2
# A peak closer than this to φ_u is within the error of reading it, so the specimen may be looser than critical.
_LEAST_PEAK_DEG = 0.25


def pressure_range(low_psi: float, high_psi: float) -> Range:
    """With 10 % to either side, the default tolerance of a stress level."""
    return Range(CONFINING_STRESS, round(0.9 * low_psi * KPA_PER_PSI), round(1.1 * high_psi * KPA_PER_PSI))


AT_5_PSI = pressure_range(5, 5)


@dataclass(frozen=True)
class Specimens:
    """The points of drained triaxial tests. `dry` includes saturated specimens, since neither has suction."""

    dry: list[Point]
    moist: list[Point]


def series_of(material: Row) -> str:
    """The letters of the series that a material belongs to: both for pure fines, none without fines_pct and cu."""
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
    """Whether a specimen was partly saturated. A back pressure or a B value shows that it was saturated."""
    water_pct = row.get("water_content_pct", 0)
    if water_pct < _MOIST_FROM_WATER_PCT or row.get("back_pressure_kpa") or "b_value" in row:
        return False
    gs = row.get("gs") or data.material(row["material"]).get("gs")
    if not gs:
        return False
    # S_r = w G_s/e. Without a void ratio, a specimen that holds water is taken to be moist.
    saturation: float = water_pct / 100 * gs / row.get("void_ratio", inf)
    return saturation < _MOIST_TO_SATURATION


def stated_at(data: DataSet, material: str, pattern: str, stress_kpa: float) -> float | None:
    """The value that materials.csv states for this cell pressure, in a column such as e_critical_at_5psi."""
    for psi in WU_PRESSURES_PSI:
        if data.same_stress(psi * KPA_PER_PSI, stress_kpa):
            value = data.stated(material, pattern.format(psi))
            return None if isinstance(value, Missing) else value
    return None


def _tests_at(data: DataSet, material: str, stress_kpa: float) -> list[Row]:
    """A material's dry specimens at one cell pressure, without those that were excluded."""
    tests = data.once(_dry_tests).get(material, [])
    return [row for row in tests if data.same_stress(stress_kpa, row["confining_stress_kpa"])]


def _dry_tests(data: DataSet) -> dict[str, list[Row]]:
    rows = (row for row in data.tested("triaxial_cd") if "confining_stress_kpa" in row and not is_moist(data, row))
    return grouped((row for row in rows if row.get("status") != "excluded"), lambda row: str(row["material"]))


def stated_ultimate_angle(data: DataSet, material: str, stress_kpa: float) -> float | None:
    """φ_u as given for this cell pressure, or for the specimens at it, or for a material that was tested at it."""
    if (stated := stated_at(data, material, "phi_ultimate_at_{}psi_deg", stress_kpa)) is not None:
        return stated
    tests = _tests_at(data, material, stress_kpa)
    if own := [row["phi_cv_deg"] for row in tests if "phi_cv_deg" in row]:
        return float(np.mean(own))
    general = data.stated(material, "phi_cv_deg")
    return None if isinstance(general, Missing) or not tests else general


def ultimate_angle(data: DataSet, material: str, stress_kpa: float) -> Value:
    """φ_u as stated, or else the steady angle at this stress or over all stresses, or else the φ–ψ intercept."""
    if (stated := stated_ultimate_angle(data, material, stress_kpa)) is not None:
        return stated
    need = "the ultimate angle at its stress: tests that end in a steady state, or phi_cv_deg in materials.csv"
    if not (tests := _tests_at(data, material, stress_kpa)):
        return missing(need)
    ends = [row["phi_end_deg"] for row in tests if row.get("steady_state") == "yes" and "phi_end_deg" in row]
    if len(ends) >= _LEAST_STEADY_ENDS:
        return float(np.mean(ends))
    estimates = (data.critical(material, "triaxial_cd", "phi_cv_deg", method) for method in ("end_of_test", "phi_psi"))
    return first_known(*(reliable(row, need) for row in estimates))


def critical_void_ratio(data: DataSet, material: str, stress_kpa: float) -> Value:
    """e_cr as stated, or else where the peak vanishes (Wu's definition), or else where dilation does."""
    if (stated := stated_at(data, material, "e_critical_at_{}psi", stress_kpa)) is not None:
        return stated
    need = "the critical void ratio at its stress: tests at three or more densities"
    by_strength, by_dilation = (
        data.critical(material, "triaxial_cd", "e_critical", method, stress_kpa)
        for method in ("zero_strength_difference", "zero_dilation")
    )
    ultimate_deg = stated_ultimate_angle(data, material, stress_kpa)
    # critical_state.csv has no line for tests without end angles, since it does not use a stated φ_u.
    if not by_strength and ultimate_deg is not None:
        by_strength = _to_no_peak(_tests_at(data, material, stress_kpa), ultimate_deg)
    return first_known(reliable(by_strength, need), reliable(by_dilation, need))


def _to_no_peak(tests: list[Row], ultimate_deg: float) -> Row:
    """The void ratio at which the line through the dense tests reaches φ_u. Empty unless that line clearly falls."""
    dense = [
        row for row in tests if "void_ratio" in row and row.get("phi_peak_deg", 0) > ultimate_deg + _LEAST_PEAK_DEG
    ]
    void_ratios = np.array([row["void_ratio"] for row in dense])
    if len(dense) < LEAST_POINTS or not np.ptp(void_ratios):
        return {}
    line = regression.line(void_ratios, np.array([row["phi_peak_deg"] - ultimate_deg for row in dense]))
    intercept, slope = line.estimate(0), line.estimate(1)
    return {"status": "ok", "value": -intercept.value / slope.value} if slope.is_surely_negative else {}


def _pcf(density_g_cm3: Value) -> Value:
    return derive(lambda density: density * WATER_PCF, density_g_cm3)


def material_values(data: DataSet, material: str) -> dict[str, Value]:
    """A material's index properties."""
    stated = ("fines_pct", "cu", "dmax_mm", "angularity", "repose_deg", "gs")
    return (
        {name: data.stated(material, name) for name in stated}
        | {name: data.void_ratio_limit(material, name) for name in ("e_min", "e_max")}
        | {f"{end}_density_pcf": _pcf(data.stated(material, f"{end}_density_g_cm3")) for end in ("min", "max")}
    )


def material_points(data: DataSet, series: str) -> Iterator[Point]:
    for name in members(data, series):
        yield Point(name, name, data.material(name).get("family", ""), material_values(data, name))


def _pressures(data: DataSet, material: str) -> set[float]:
    """The cell pressures at which a material was tested, or has a stated φ_u or e_cr."""
    row = data.material(material)
    return {test["confining_stress_kpa"] for test in data.once(_dry_tests).get(material, [])} | {
        psi * KPA_PER_PSI
        for psi in WU_PRESSURES_PSI
        if f"e_critical_at_{psi}psi" in row or f"phi_ultimate_at_{psi}psi_deg" in row
    }


def _family_levels(data: DataSet) -> dict[str, dict[float, str]]:
    """For each family, the cell pressures that two or more of its materials share, and the name of each one's fit."""
    found = {}
    for family, names in grouped(data.materials, lambda name: str(data.material(name).get("family", ""))).items():
        tested = [(name, kpa) for name in names if series_of(data.material(name)) for kpa in _pressures(data, name)]
        level = data.nominal_stresses(kpa for _, kpa in tested)
        materials_at = Counter(kpa for _, kpa in {(name, level[kpa]) for name, kpa in tested})
        shared = sorted(kpa for kpa, count in materials_at.items() if count > 1)
        # The dissertation fits its series at 5 psi alone, though it has a few tests at 25 and 50.
        is_wus_table = data.paper == NAME and data.origin == "published"
        if is_wus_table or all(data.same_stress(LOW_STRESS_KPA, kpa) for kpa in shared):
            found[family] = {LOW_STRESS_KPA: family}
        else:
            found[family] = {kpa: label(family, f"{kpa:.3g} kPa") for kpa in shared}
    return found


def _levels_of(data: DataSet, material: str) -> dict[float, str]:
    return data.once(_family_levels)[data.material(material).get("family", "")]


def stressed_material_points(data: DataSet, series: str, any_shape: bool = False) -> Iterator[Point]:
    """Each material of a series with its e_cr and φ_u, grouped by family and cell pressure."""
    for name in members(data, series, any_shape):
        for stress_kpa, group in _levels_of(data, name).items():
            yield Point(name, name, group, _values_at_stress(data, name, stress_kpa))


def _dilatation(void_ratio: Array, e_critical: Array, e_min: Array) -> Array:
    """PD, which has no meaning unless e_cr is above e_min."""
    return np.where(e_critical > e_min, equations.percent_dilatation(void_ratio, e_critical, e_min), np.nan)


def _initial_density_pct(row: Row, e_min: Value, e_max: Value) -> Value:
    """As printed, or from the void ratio before consolidation."""
    stated = cell(row, "initial_relative_density_pct", "the relative density before consolidation")
    computed = derive(DENSITY_FROM_VOID_RATIO, cell(row, "initial_void_ratio"), e_min, e_max)
    return first_known(stated, computed)


def _values_at_stress(data: DataSet, material: str, stress_kpa: float) -> dict[str, Value]:
    """What all the specimens of one material at one cell pressure have in common."""
    return material_values(data, material) | {
        "confining_stress_kpa": stress_kpa,
        E_CRITICAL.name: critical_void_ratio(data, material, stress_kpa),
        PHI_ULTIMATE.name: ultimate_angle(data, material, stress_kpa),
    }


def _specimen_values(row: Row, common: dict[str, Value]) -> dict[str, Value]:
    """A specimen's measurements, and Wu's normalised quantities from them and the `common` values."""
    names = ("void_ratio", "phi_peak_deg", "phi_1pct_deg", "phi_6pct_deg", "water_content_pct")
    measured = {name: cell(row, name) for name in names}
    ultimate_deg = common[PHI_ULTIMATE.name]
    before_pct = _initial_density_pct(row, common["e_min"], common["e_max"])
    after_pct = cell(row, "relative_density_pct")
    if "void_ratio" in row and np.isclose(row["void_ratio"], row.get("initial_void_ratio", inf), rtol=1e-9):
        # The void ratio at shear was then only copied from the one as placed, and a gain of zero is no measurement.
        after_pct = missing("the change of volume under the cell pressure")
    return measured | {
        DILATATION.name: derive(_dilatation, measured["void_ratio"], common[E_CRITICAL.name], common["e_min"]),
        NSD.name: derive(equations.strength_difference, measured["phi_peak_deg"], ultimate_deg),
        "ratio_1pct": derive(np.divide, measured["phi_1pct_deg"], ultimate_deg),
        "ratio_6pct": derive(np.divide, measured["phi_6pct_deg"], ultimate_deg),
        "initial_relative_density_pct": before_pct,
        "density_gain": derive(lambda before, after: (after - before) / 100, before_pct, after_pct),
    }


def specimen_points(data: DataSet) -> Specimens:
    """A point for each drained triaxial specimen. A group is one material at one cell pressure."""
    rows = data.tested("triaxial_cd")
    level = data.stress_levels(rows, "confining_stress_kpa")
    rows = [row for row in rows if row["specimen"] in level]
    groups = {(row["material"], level[row["specimen"]]) for row in rows}
    common_to = {group: _values_at_stress(data, *group) for group in groups}
    found = Specimens(dry=[], moist=[])
    for row in rows:
        material, stress_kpa = row["material"], level[row["specimen"]]
        common = common_to[material, stress_kpa]
        point = specimen_point(row, label(material, f"{stress_kpa:.3g} kPa"), common | _specimen_values(row, common))
        (found.moist if is_moist(data, row) else found.dry).append(point)
    return found


def dry_points(data: DataSet) -> list[Point]:
    """Dry or saturated: free of the suction that the moist ones owe part of their strength to."""
    return data.once(specimen_points).dry


def dense_points(data: DataSet) -> list[Point]:
    """The dry points, with those looser than critical marked as left out, as the dissertation leaves them out."""
    return [
        replace(point, left_out=point.left_out or "looser than critical (PD below 0)")
        if point.known.get(DILATATION.name, 0) < 0
        else point
        for point in dry_points(data)
    ]


def at_stress(data: DataSet, point: Point, stress_kpa: float = LOW_STRESS_KPA) -> bool:
    return data.same_stress(stress_kpa, point.known["confining_stress_kpa"])


def series_points(data: DataSet, series: str) -> Iterator[Point]:
    """The dense specimens of a series, grouped by family and cell pressure."""
    if names := set(members(data, series)):
        for point in data.once(dense_points):
            if point.material in names:
                groups = _levels_of(data, point.material).items()
                if found := [group for stress_kpa, group in groups if at_stress(data, point, stress_kpa)]:
                    yield replace(point, group=found[0])
