"""The gain in relative density when the confining pressure is applied: eq. 4.16 to 4.20."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from soilshear.papers.data_set import DataSet
from soilshear.papers.points import Point, label
from soilshear.papers.published.wu1985 import equations, samples
from soilshear.papers.published.wu1985.materials import lettered
from soilshear.papers.published.wu1985.samples import CU, NAME, SERIES_CU
from soilshear.papers.quantities import FINES
from soilshear.papers.relation import Array, Claim, Coefficient, Quantity, Range, Relation, Scope, coefficients
from soilshear.tables.paper_columns import WU_PRESSURES_PSI

_INITIAL = Quantity("initial_relative_density_pct", "relative density before confinement", "%", -50, 150)
# Five points of relative density move φ by about 1°.
_GAIN = Quantity("density_gain", "gain in relative density, as a fraction", "", 0, 1, per_degree=0.05)
_NEEDS = "drained triaxial tests on soils with fines (fines_pct and cu in materials.csv)"
_LEAD = r"\Delta D_r = \frac{a}{C_u^{\,b}}\,(1 - D_{ri})\,"


def _nearest_psi(stress_kpa: float, pressures_psi: tuple[int, ...]) -> int:
    """On a log scale, on which soil compresses about evenly."""
    return min(pressures_psi, key=lambda psi: abs(np.log(stress_kpa / (psi * equations.KPA_PER_PSI))))


def _points(data: DataSet, psi: int, shape: str) -> Iterator[Point]:
    """Dry specimens with fines, of one particle shape, whose cell pressure is nearest to this one of Wu's.

    They are grouped by family, and by their own pressure where it is another.
    """
    pressures_psi = WU_PRESSURES_PSI if shape == "crushed" else (psi,)
    stresses_kpa = (point.known["confining_stress_kpa"] for point in samples.dry_points(data))
    level = data.nominal_stresses(stresses_kpa)
    for point in samples.dry_points(data):
        material = data.material(point.material)
        if not (material.get("fines_pct") and samples.series_of(material) and samples.shape_of(material) == shape):
            continue
        stress_kpa, group = level[point.known["confining_stress_kpa"]], material.get("family", "")
        if stress_kpa <= 0 or psi != _nearest_psi(stress_kpa, pressures_psi):
            continue
        if not samples.at_stress(data, point, psi * equations.KPA_PER_PSI):
            group = label(group, f"{stress_kpa:.3g} kPa")
        left_out = point.left_out
        # The forms raise the initial relative density to negative powers.
        if not left_out and _INITIAL.name in point.known and point.known[_INITIAL.name] <= 0:
            left_out = "the initial relative density is not above 0"
        yield replace(point, group=group, left_out=left_out)


def _relation(
    equation: str,
    psi: int,
    shape: str,
    formula: str,
    function: Callable[..., Array],
    published: tuple[Coefficient, ...],
    reading: str = "",
    note: str = "",
) -> Relation:
    return Relation(
        NAME,
        equation,
        f"Densification of {shape} soil under {psi} psi",
        formula,
        function,
        _GAIN,
        (_INITIAL, FINES, CU),
        published,
        linear=len(published) == 1,
        scope=Scope(_NEEDS, partial(_points, psi=psi, shape=shape)),
        holds_for=f"dry {shape} soil at {psi} psi",
        ranges=(
            Range(_INITIAL, 38, 100),
            Range(FINES, 3.6, 48),
            Range(CU, SERIES_CU["B"], SERIES_CU["A"]),
            samples.pressure_range(psi, psi),
        ),
        claims=(Claim("within 0.0132", 0.0132),),
        against=FINES,
        reading=reading,
        note=note,
    )


AT_5_PSI = _relation(
    "4.16",
    5,
    "crushed",
    _LEAD + r"PF\,\exp(c\,D_{ri}^{\,d} + f\,PF + g\,PF\,D_{ri}^{\,h})",
    equations.densification_5psi,
    lettered("abcdfgh", 4.53, 0.28, -3.9, 2.73, -2.225, 1.3, -0.11),
    reading="The exponential is printed over its first term only. The tables need it over all three.",
)
AT_25_PSI = _relation(
    "4.17",
    25,
    "crushed",
    _LEAD + r"[c\,\exp(d\,D_{ri}^{\,f}) + PF\,\exp(g\,D_{ri}^{\,h} + i\,PF + j\,PF\,D_{ri}^{\,k})]",
    equations.densification_25psi,
    lettered("abcdfghijk", 7.75, 0.28, 0.01, 0.386, -1.341, -1.66, 0.79, -1.197, 0.021, -2.55),
)
AT_50_PSI = _relation(
    "4.18",
    50,
    "crushed",
    _LEAD + r"[c\,\exp(d\,D_{ri}^{\,f}) + g\,PF\,\exp(h\,D_{ri}^{\,i} + j\,PF + k\,PF\,D_{ri})]",
    equations.densification_50psi,
    lettered("abcdfghijk", 7.08, 0.28, 0.0001, 6.029, -0.123, 0.04, 1.63, -0.373, -0.227, -1.213),
    reading="h is printed as −1.63. The tables need +1.63.",
    note="Only the products of a with c and g can be fitted.",
)


def _reduced(initial_relative_density_pct: Array, fines_pct: Array, cu: Array, factor: Array) -> Array:
    """Eq. 4.19 and 4.20: a share of the published eq. 4.16."""
    return factor * AT_5_PSI.function(initial_relative_density_pct, fines_pct, cu, *np.array(AT_5_PSI.published))


_REDUCED_FORMULA = r"\Delta D_r = \mathrm{factor}\cdot\Delta D_{r,\,\mathrm{eq.\ 4.16}}"
RELATIONS = (
    AT_5_PSI,
    AT_25_PSI,
    AT_50_PSI,
    _relation("4.19", 5, "natural", _REDUCED_FORMULA, _reduced, coefficients(factor=0.66)),
    _relation("4.20", 5, "mixed", _REDUCED_FORMULA, _reduced, coefficients(factor=0.89)),
)
