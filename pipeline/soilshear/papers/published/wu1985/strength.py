"""Friction angles along a series, from fines content and percent dilatation: eq. 4.31 to 4.44."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from soilshear.model.grouping import grouped
from soilshear.papers.conversions import VOID_RATIO_FROM_DENSITY
from soilshear.papers.data_set import DataSet
from soilshear.papers.points import Missing, Point, Value, missing, needs_of
from soilshear.papers.published.wu1985 import equations, materials, samples
from soilshear.papers.published.wu1985.definitions import PERCENT_DILATATION
from soilshear.papers.published.wu1985.materials import ULTIMATE_FORM, lettered
from soilshear.papers.published.wu1985.samples import AT_5_PSI, CU, DENSE, DILATATION, NAME, NSD, SERIES_CU
from soilshear.papers.quantities import FINES, PHI_PEAK
from soilshear.papers.relation import Array, Claim, Coefficient, First, Quantity, Range, Relation, Scope

_NEEDS = f"drained triaxial tests at one cell pressure on {materials.SERIES_NEEDS}"
_SLOPE = Quantity("peak_slope", "slope SP of eq. 4.30")
RATIO_6 = Quantity("ratio_6pct", "φ at 6 % strain over φ_u", per_degree=NSD.per_degree)
_SLOPE_FORM = r"\frac{f + g\,|PF - h|}{1 + i\,|PF - h|}\,\exp(j\,PF^{\,k})"
_SIX_PERCENT_FORM = r"1 + \frac{f + g\,PF}{1 + h\,PF}\,PD"


def peak_slope_of(points: list[Point]) -> tuple[Value, tuple[str, ...]]:
    """SP, the least-squares slope of NSD on PD through the origin (eq. 4.30), and the specimens that gave it."""
    names = (DILATATION.name, NSD.name)
    kept = [point for point in points if not point.left_out]
    usable = [point for point in kept if all(name in point.known for name in names)]
    dilatation, difference = (np.array([point.known[name] for point in usable]) for name in names)
    if not dilatation.any():
        needs = needs_of(point.values[name] for point in kept for name in names)
        return Missing(needs) if needs else missing("specimens denser than critical"), ()
    slope = float(100 * dilatation @ difference / (dilatation @ dilatation))
    return slope, tuple(point.name for point in usable)


def _slope_points(data: DataSet, series: str) -> Iterator[Point]:
    """One point per material of the series and cell pressure: its fines content and its SP."""
    found = grouped(samples.series_points(data, series), lambda point: (point.group, point.material))
    for (group, material), points in found.items():
        slope, specimens = peak_slope_of(points)
        values = {each.name: points[0].values[each.name] for each in (FINES, AT_5_PSI.quantity)}
        yield Point(material, material, group, values | {_SLOPE.name: slope}, specimens)


def _dilatation_along(series: str) -> Relation:
    """Eq. 4.28, with the series' own curves against the fines content for any limit that is not given."""
    index = list(SERIES_CU).index(series)
    densest, loosest = materials.MIN_VOID_RATIO[index], materials.MAX_VOID_RATIO[index]
    void_ratio = replace(VOID_RATIO_FROM_DENSITY, steps=(densest, loosest))
    return replace(PERCENT_DILATATION, steps=(void_ratio, materials.CRITICAL_VOID_RATIO[index], densest))


def _at_critical_void_ratio(peak_angle: Callable[..., Array], dilatation_pct: Array, *others: Array) -> Array:
    """φ_u, which is the peak angle at PD = 0."""
    return peak_angle(np.zeros_like(dilatation_pct), *others)


def _pair(
    title: str,
    formula: str,
    function: Callable[..., Array],
    output: Quantity,
    by_equation: dict[str, tuple[Coefficient, ...]],
    *claims: Claim,
    inputs: tuple[Quantity, ...] = (DILATATION, FINES),
    points: Callable[..., Iterator[Point]] = samples.series_points,
    reading: str = "",
) -> dict[str, Relation]:
    """One form, with the coefficients of series A and then of series B."""
    takes_dilatation, is_angle = DILATATION in inputs, output.unit == "°"
    dense_only = (DENSE,) if takes_dilatation else ()
    return {
        series: Relation(
            NAME,
            equation,
            f"{title}, series {series}",
            formula,
            function,
            output,
            inputs,
            published,
            scope=Scope(_NEEDS, partial(points, series=series)),
            holds_for=materials.holds_for(series) + ", drained triaxial at 5 psi",
            ranges=(*dense_only, AT_5_PSI, Range(CU, SERIES_CU[series], SERIES_CU[series])),
            claims=claims,
            steps=(_dilatation_along(series),) if takes_dilatation else (),
            constant_volume=partial(_at_critical_void_ratio, function) if output is PHI_PEAK else None,
            against=FINES if is_angle else None,
            reading=reading,
            note=materials.series_note(series)
            + (f" Its a to d are those of the refitted eq. {ultimate.equation}." if is_angle else ""),
            # Each angle is φ_u times a ratio. Fitted together, the two factors could trade off against each other.
            first=First(ultimate) if is_angle else None,
        )
        for series, ultimate, (equation, published) in zip(
            SERIES_CU, materials.ULTIMATE, by_equation.items(), strict=True
        )
    }


_ULTIMATE_A, _ULTIMATE_B = (relation.coefficients for relation in materials.ULTIMATE)

PEAK_SLOPE = _pair(
    "Slope of eq. 4.30 from the fines content",
    "SP = " + _SLOPE_FORM,
    equations.peak_slope,
    _SLOPE,
    {
        "4.31": lettered("fghijk", 0.41, 3.16, 0.205, 1.45, -1.26, 1.35),
        "4.32": lettered("fghijk", 0.33, 3.16, 0.040, 1.45, -1.30, 1.13),
    },
    inputs=(FINES,),
    points=_slope_points,
)
PEAK = _pair(
    "Peak friction angle from fines content and percent dilatation",
    rf"\varphi_p = {ULTIMATE_FORM}\,\left[1 + PD\,{_SLOPE_FORM}\right]",
    equations.peak_from_fines,
    PHI_PEAK,
    {"4.33": _ULTIMATE_A + PEAK_SLOPE["A"].coefficients, "4.34": _ULTIMATE_B + PEAK_SLOPE["B"].coefficients},
    Claim("within 2°, the band drawn in Figures 4.54 and 4.55", 2),
    reading="The `+ 1.0` is printed outside the second brace. It belongs inside, as in eq. 4.36.",
)


def _by_uniformity(series: str) -> tuple[Coefficient, ...]:
    """The coefficients of SP in eq. 4.36 and 4.37. Those that go with C_u are the same for both series."""
    _, g, _, i, j, k = PEAK_SLOPE[series].coefficients
    return (Coefficient("f", 0.25), Coefficient("m", 0.13), g, Coefficient("h", 0.00456), i, j, k)


PEAK_BY_UNIFORMITY = _pair(
    "Peak friction angle from fines content, uniformity and percent dilatation",
    rf"\varphi_p = {ULTIMATE_FORM}\,\left[1 + PD\,"
    r"\frac{f\,C_u^{\,m} + g\,|PF - h\,C_u|}{1 + i\,|PF - h\,C_u|}\,\exp(j\,PF^{\,k})\right]",
    equations.peak_from_gradation,
    PHI_PEAK,
    {"4.36": _ULTIMATE_A + _by_uniformity("A"), "4.37": _ULTIMATE_B + _by_uniformity("B")},
    Claim("within 2°", 2),
    inputs=(DILATATION, FINES, CU),
)
SIX_PERCENT_RATIO = _pair(
    "Strength ratio at 6 % strain from fines content and percent dilatation",
    r"\varphi_{6\%}/\varphi_u = " + _SIX_PERCENT_FORM,
    equations.six_percent_ratio,
    RATIO_6,
    {"4.39": lettered("fgh", 0.40, 1.19, 6.21), "4.40": lettered("fgh", 0.35, 0.40, 2.43)},
)
SIX_PERCENT = _pair(
    "Friction angle at 6 % strain",
    rf"\varphi_{{6\%}} = {ULTIMATE_FORM}\,\left[{_SIX_PERCENT_FORM}\right]",
    equations.six_percent_angle,
    Quantity("phi_6pct_deg", "friction angle at 6 % strain", "°", 0, 90),
    {
        "4.41": _ULTIMATE_A + SIX_PERCENT_RATIO["A"].coefficients,
        "4.42": _ULTIMATE_B + SIX_PERCENT_RATIO["B"].coefficients,
    },
    Claim("within 2° but for four points in the two series together", 2, exceptions=4),
)
ONE_PERCENT = _pair(
    "Friction angle at 1 % strain",
    rf"\varphi_{{1\%}} = {ULTIMATE_FORM}\,\left[PD\,{_SLOPE_FORM}"
    r" + \frac{m + n\,PF}{1 + p\,PF}\,\exp(q\,PF^{\,r})\right]",
    equations.one_percent_angle,
    Quantity("phi_1pct_deg", "friction angle at 1 % strain", "°", 0, 90),
    {
        "4.43": _ULTIMATE_A
        + lettered("fghijk", 0.57, 8.45, 0.205, 9.00, -0.30, 3.00)
        + lettered("mnpqr", 0.85, 24.11, 38.94, -0.055, 3.00),
        "4.44": _ULTIMATE_B
        + lettered("fghijk", 0.35, 6.48, 0.040, 3.67, -0.80, 1.40)
        + lettered("mnpqr", 0.85, 11.74, 25.57, 0.22, 0.15),
    },
    Claim("within 2° but for six loose specimens in the two series together", 2, exceptions=6),
)

RELATIONS = tuple(
    relation
    for pair in (PEAK_SLOPE, PEAK, PEAK_BY_UNIFORMITY, SIX_PERCENT_RATIO, SIX_PERCENT, ONE_PERCENT)
    for relation in pair.values()
)
