"""The gradation curve and its area, for each material."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from soilshear.papers.data_set import DataSet
from soilshear.papers.fitting import NoFitError, fit
from soilshear.papers.points import Missing, Point, Value, derive, label, missing
from soilshear.papers.published.scale_effect2022 import equations
from soilshear.papers.quantities import DMAX
from soilshear.papers.relation import Quantity, Range, Relation, Scope, coefficients
from soilshear.papers.sieves import usable_sieves

NAME = "scale_effect2022"
# d_max over the smallest size that S covers, as the areas printed in Tables 1 and 4 require.
SIZE_RATIO, ROCKFILL_SIZE_RATIO = 8, 12
# An S that is stated to two decimals is this near the computed one.
_AREA_ROUNDING = 0.006
AREA = Quantity("gradation_area", "gradation area S", "", 0.001, 5)
_E = Quantity("gradation_e", "gradation parameter e", "", -20, 0.999)
_N = Quantity("gradation_n", "gradation parameter n", "", 0.01, 10)
_SIZE = Quantity("size_mm", "sieve size", "mm", 0.00001, 5000)
_PASSING = Quantity("passing_pct", "passing", "%", 0, 100)


def _sieve_points(data: DataSet, material: str) -> list[Point]:
    row, dmax = data.material(material), data.stated(material, "dmax_mm")
    stated = coefficients(e=row.get(_E.name), n=row.get(_N.name))
    return [
        Point(
            label(material, f"{size:g} mm"),
            material,
            material,
            {_SIZE.name: size, DMAX.name: dmax, _PASSING.name: passing},
            # The curve is 100 % at d_max whatever e and n are.
            left_out="the sieve is not below d_max" if size >= row.get("dmax_mm", np.inf) else "",
            published=stated,
        )
        for size, passing in usable_sieves("sieve_passing", row.get("sieve_passing", "")).items()
    ]


def _all_sieve_points(data: DataSet) -> Iterator[Point]:
    for material in data.materials:
        yield from _sieve_points(data, material)


_READING = "The `b` of eq. 1 is a misprint for `e`."
_FORMULA = r"P = \frac{100}{(1 - e)\,(d_{max}/d)^n + e}"
CURVE = Relation(
    NAME,
    "1",
    "Gradation curve fitted to a sieve analysis",
    _FORMULA,
    equations.passing_pct,
    _PASSING,
    (_SIZE, DMAX),
    coefficients(e=None, n=None),
    # The search starts from Fuller's curve.
    guess=lambda *_: (0.0, 0.5),
    scope=Scope("a sieve analysis (sieve_passing and dmax_mm in materials.csv)", _all_sieve_points),
    reading=_READING,
    note="The refit is compared with gradation_e and gradation_n where materials.csv states them.",
)
PASSING = Relation(
    NAME,
    "1",
    "Gradation curve from its parameters",
    _FORMULA,
    equations.passing_pct,
    _PASSING,
    (_SIZE, DMAX, _E, _N),
    variant="passing",
    reading=_READING,
)
GRADATION_AREA = Relation(
    NAME,
    "6-7",
    "Area under the gradation curve",
    r"S = \frac{\ln(1 - we) - \ln(1 - e)}{n\,e\,\ln 10},\quad w = \frac{1}{(1 - e)\,(d_{max}/d_{max0})^n + e}",
    equations.gradation_area,
    AREA,
    (_E, _N, Quantity("gradation_size_ratio", "d_max over d_max0", "", 1.01, 10_000, SIZE_RATIO)),
    ranges=(Range(_E, -2, 1), Range(_N, 0, 2)),
    reading=f"d_max/d_max0 is {SIZE_RATIO} for every sample of Table 1, whatever its d_max. "
    f"Table 4 needs {ROCKFILL_SIZE_RATIO}.",
)


def area_over(size_ratio: float) -> Relation:
    """Eq. 6 and 7 with another default ratio: coefficients hold only for the S they were fitted on."""
    *shape, ratio = GRADATION_AREA.inputs
    return replace(GRADATION_AREA, inputs=(*shape, replace(ratio, default=size_ratio)))


def computed_area(data: DataSet, material: str) -> Value:
    """S from the stated e and n, or else from those fitted to the sieve analysis."""
    shape = [data.stated(material, quantity.name) for quantity in (_E, _N)]
    if any(isinstance(value, Missing) for value in shape):
        sieves = [point.known for point in _sieve_points(data, material) if not point.left_out]
        sieves = [sieve for sieve in sieves if DMAX.name in sieve]
        inputs = np.array([[sieve[quantity.name] for sieve in sieves] for quantity in CURVE.inputs])
        passing_pct = np.array([sieve[_PASSING.name] for sieve in sieves])
        try:
            shape = list(fit(CURVE, inputs, passing_pct).solution.values)
        except NoFitError:
            return missing(
                f"a gradation of {material} in materials.csv: gradation_e and gradation_n, "
                "or sieve_passing with three sieves below dmax_mm"
            )
    return derive(GRADATION_AREA, *shape, data.material(material).get("gradation_size_ratio", SIZE_RATIO))


def size_ratio(data: DataSet, material: str) -> Value:
    """The d_max/d_max0 that the material's S covers. A stated S shows it only by agreeing with the gradation."""
    row = data.material(material)
    if "gradation_size_ratio" in row:
        return data.stated(material, "gradation_size_ratio")
    if AREA.name not in row:
        return SIZE_RATIO
    computed = computed_area(data, material)
    if not isinstance(computed, Missing) and abs(computed - row[AREA.name]) <= _AREA_ROUNDING:
        return SIZE_RATIO
    return missing(f"gradation_size_ratio of {material} in materials.csv")


def areas(data: DataSet) -> dict[str, Value]:
    """S for each material, as stated if it is."""
    return {
        material: data.stated(material, AREA.name) if AREA.name in row else computed_area(data, material)
        for material, row in data.materials.items()
    }
