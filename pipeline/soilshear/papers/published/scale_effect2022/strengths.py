"""The points of eq. 9 to 11: one c and φ for each envelope of a coarse soil."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import median

from soilshear.papers.data_set import DataSet
from soilshear.papers.points import Point, Value, cell, label, missing, specimen_point
from soilshear.papers.published.scale_effect2022.gradation import AREA, areas, size_ratio
from soilshear.strength.densities import DENSITY_PER_COMPACTION
from soilshear.strength.levels import levels
from soilshear.tables.columns import Row, indexed

# The paper's boundary between sand and gravel.
_COARSE_MM = 5
# The relations hold at one relative density; sets closer than this count as one.
_DENSITY_TOLERANCES_PCT = {"D_r": 7.5, "RC": 7.5 / DENSITY_PER_COMPACTION}
_DENSITY_SYMBOLS = {
    "nominal_relative_density_pct": "D_r",
    "relative_compaction_pct": "RC",
    "relative_density_pct": "D_r",
}
# Sizes or gradation areas within this share of each other differ only by rounding, and count as one.
_SAME_SHARE = 0.01
_GRADATION_COLUMNS = ("gradation_area", "gradation_e", "gradation_n", "sieve_passing")
NEEDS = f"envelopes of a coarse soil at several sizes or gradations (dmax_mm of {_COARSE_MM} or more)"
TESTS = ("direct_shear", "triaxial_cd")


def _coarse_materials(data: DataSet) -> list[str]:
    """Those that state a coarse d_max or, if they state none, a gradation."""
    return [
        name
        for name, row in data.materials.items()
        if (row["dmax_mm"] >= _COARSE_MM if "dmax_mm" in row else any(map(row.get, _GRADATION_COLUMNS)))
    ]


def _values(data: DataSet, material: str, c_kpa: Value, phi_deg: Value) -> dict[str, Value]:
    dmax, area = data.stated(material, "dmax_mm"), data.once(areas)[material]
    ratio = size_ratio(data, material)
    return {"dmax_mm": dmax, AREA.name: area, "gradation_size_ratio": ratio, "c_kpa": c_kpa, "phi_deg": phi_deg}


def _density(rows: list[Row]) -> tuple[str, float] | None:
    """The symbol and the median of some specimens' density, by their nominal values if they have them."""
    for column, symbol in _DENSITY_SYMBOLS.items():
        if stated := [row[column] for row in rows if row.get(column) is not None]:
            return symbol, float(median(stated))
    return None


def _density_names(sets: list[list[Row]]) -> list[str]:
    """A name such as "D_r 70 %" for each set of specimens, which those of about the same density share."""
    densities = [_density(rows) for rows in sets]
    level = {
        symbol: levels((each[1] for each in densities if each and each[0] == symbol), distance=tolerance_pct)
        for symbol, tolerance_pct in _DENSITY_TOLERANCES_PCT.items()
    }
    return [f"{each[0]} {level[each[0]][each[1]]:.0f} %" if each else "" for each in densities]


def _is_only_reported(row: Row) -> bool:
    """Whether a row gives an envelope's c and φ, rather than the failure stresses of one specimen."""
    return "reported_phi_deg" in row and "tau_peak_kpa" not in row and "q_peak_kpa" not in row


def _reported_strengths(data: DataSet, rows: list[Row]) -> Iterator[tuple[Point, list[Row]]]:
    """A point for each reported c and φ, with its row."""
    for row in filter(_is_only_reported, rows):
        values = _values(data, row["material"], cell(row, "reported_c_kpa"), row["reported_phi_deg"])
        yield specimen_point(row, "", values), [row]


def _envelope_strengths(data: DataSet, test: str, rows: list[Row]) -> Iterator[tuple[Point, list[Row]]]:
    """A point for the peak envelope of each set among `rows`, with the set's rows."""
    sheared = (row for row in rows if not _is_only_reported(row) and row.get("status") != "excluded")
    sets = indexed(sheared, "series", "material", "set")
    for envelope in data.envelopes:
        if envelope["test"] != test or envelope["state"] != "peak" or envelope.get("direction") == "extension":
            continue
        material = envelope["material"]
        key = (envelope["series"], material, envelope["set"])
        if key not in sets:
            continue
        need = "tests at two or more stresses"
        point = Point(
            # A series, its material and its set often have the same name, which is then given once.
            name=label(*dict.fromkeys(key)),
            material=material,
            group="",
            values=_values(data, material, cell(envelope, "c_kpa", need), cell(envelope, "phi_deg", need)),
            specimens=tuple(row["specimen"] for row in sets[key]),
            left_out="the envelope is unreliable" if envelope.get("status") == "unreliable" else "",
        )
        yield point, sets[key]


def points_by_test(data: DataSet) -> dict[str, list[Point]]:
    """Each test method's points, grouped by family and density. One material alone shows no effect of scale."""
    coarse = _coarse_materials(data)
    found: dict[str, list[Point]] = {test: [] for test in TESTS}
    if len(coarse) < 2:
        return found
    for test in TESTS:
        rows = [row for row in data.tested(test) if row["material"] in coarse]
        strengths = [*_reported_strengths(data, rows), *_envelope_strengths(data, test, rows)]
        for (point, _), density in zip(strengths, _density_names([own for _, own in strengths]), strict=True):
            found[test].append(replace(point, group=label(data.material(point.material).get("family", ""), density)))
    if not any(found.values()):
        untested = missing("c and φ: the materials have no drained envelope")
        found["direct_shear"] = [Point(name, name, "", _values(data, name, untested, untested)) for name in coarse]
    return found


def points_at_one(data: DataSet, held: str, symbol: str) -> Iterator[Point]:
    """For eq. 9 or 10: each group split further by test and by the value of `held`."""
    for test, points in data.once(points_by_test).items():
        values = (point.known[held] for point in points if held in point.known)
        level = levels(values, share=_SAME_SHARE)
        for point in points:
            if held in point.known:
                yield replace(point, group=label(point.group, test, f"{symbol} {level[point.known[held]]:.4g}"))
            else:
                # Without `held` the point belongs to no group, so it is listed as needing that value.
                need = point.values[held]
                yield replace(point, values={**point.values, "c_kpa": need, "phi_deg": need})
