"""Straight lines for one material at one stress: e_cr, eq. 4.30, eq. 4.38 and section 4.12."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from soilshear.papers.data_set import DataSet
from soilshear.papers.points import Point, Value, by_group, derive, label, missing
from soilshear.papers.published.wu1985 import equations, samples, strength
from soilshear.papers.published.wu1985.definitions import PERCENT_DILATATION
from soilshear.papers.published.wu1985.samples import DENSE, DILATATION, NAME, NSD, PHI_ULTIMATE
from soilshear.papers.quantities import VOID_RATIO
from soilshear.papers.relation import Array, Coefficient, Quantity, Relation, Scope, coefficients

_NEEDS = "drained triaxial tests"
_HOLDS_FOR = "one dry cohesionless soil at one confining stress"
_PRESSURES = samples.pressure_range(5, 50)
_MOISTURE_GAIN = Quantity("moisture_gain_deg", "moist less dry peak angle", "°")
# Water contents are grouped to this step, since the dissertation's two are about 5 and 10 %.
_WATER_STEP_PCT = 5
# What the dissertation gives as the difference between duplicate specimens.
_REPEATABILITY_DEG = 2

# From a series and a fines content, the coefficients that the dissertation gives one material's line.
_PublishedLine = Callable[[str, Array], dict[str, Array]]


def _terms(relation: Relation) -> Array:
    return np.array(relation.published)


def _peak_line(series: str, fines_pct: Array) -> dict[str, Array]:
    return {"slope": equations.peak_slope(fines_pct, *_terms(strength.PEAK_SLOPE[series]))}


def _six_percent_line(series: str, fines_pct: Array) -> dict[str, Array]:
    return {"slope": equations.six_percent_slope(fines_pct, *_terms(strength.SIX_PERCENT_RATIO[series]))}


def _one_percent_line(series: str, fines_pct: Array) -> dict[str, Array]:
    terms = _terms(strength.ONE_PERCENT[series])
    return {
        "slope": equations.peak_slope(fines_pct, *terms[equations.SLOPE_TERMS]),
        "intercept": equations.one_percent_intercept(fines_pct, *terms[equations.INTERCEPT_TERMS]),
    }


def _line_points(data: DataSet, published: _PublishedLine) -> Iterator[Point]:
    """The dense specimens, each with the published coefficients of its material's line.

    The dissertation only plots these lines. It does print curves of their coefficients against the
    fines content, for crushed soil at 5 psi, so such a material is compared with those curves.
    """
    for points in by_group(data.once(samples.dense_points)).values():
        material = data.material(points[0].material)
        series = samples.series_of(material)
        line: dict[str, Array] = {}
        if series and samples.shape_of(material) == "crushed" and samples.at_stress(data, points[0]):
            # Pure fines belong to both series, and are compared with the first.
            line = published(series[0], np.array(material["fines_pct"]))
        declared = coefficients(**{name: float(value) for name, value in line.items()})
        yield from (replace(point, published=declared) for point in points)


def _critical_points(data: DataSet) -> Iterator[Point]:
    """Only materials with a stated φ_u: for the others, critical_state.csv has this line already."""
    for point in samples.dry_points(data):
        stress_kpa = point.known["confining_stress_kpa"]
        if samples.stated_ultimate_angle(data, point.material, stress_kpa) is None:
            continue
        left_out = point.left_out
        if not left_out and NSD.name in point.known and point.known[NSD.name] <= 0:
            left_out = "no peak above the ultimate angle"
        e_critical = samples.stated_at(data, point.material, "e_critical_at_{}psi", stress_kpa)
        yield replace(point, left_out=left_out, published=coefficients(e_critical=e_critical))


def _guess_critical(void_ratio: Array, difference: Array) -> tuple[float, ...]:
    """The least-squares line of NSD on e, as the void ratio at which it is zero and its downward slope."""
    spread = void_ratio - void_ratio.mean()
    slope = -(spread @ difference) / (spread @ spread)
    return (void_ratio.mean() + difference.mean() / slope, slope)


def _moisture_gain(phi_peak_deg: Array, phi_ultimate_deg: Array, dilatation_pct: Array, dry_slope: Array) -> Array:
    """A moist specimen's peak angle less that of dry soil at the same PD, which is φ_u·(1 + SP·PD)."""
    return phi_peak_deg - phi_ultimate_deg * equations.dilatation_line(dilatation_pct, dry_slope, 1)


def _moist_points(data: DataSet) -> Iterator[Point]:
    """The moist specimens, grouped by material, cell pressure and nominal water content."""
    dry = by_group(data.once(samples.dense_points))
    for point in data.once(samples.specimen_points).moist:
        dry_slope: Value = missing("dry specimens of the same material at the same stress")
        if point.group in dry:
            dry_slope, _ = strength.peak_slope_of(dry[point.group])
        values = point.values
        gain = derive(
            _moisture_gain, values["phi_peak_deg"], values[PHI_ULTIMATE.name], values[DILATATION.name], dry_slope
        )
        water_pct = _WATER_STEP_PCT * max(1, round(point.known["water_content_pct"] / _WATER_STEP_PCT))
        group = label(point.group, f"water about {water_pct} %")
        yield replace(point, group=group, values={**values, _MOISTURE_GAIN.name: gain})


CRITICAL_VOID_RATIO = Relation(
    NAME,
    "4.21",
    "Critical void ratio, where the strength difference reaches zero",
    r"NSD = \mathrm{slope}\cdot(e_{critical} - e)",
    equations.strength_difference_line,
    NSD,
    (VOID_RATIO,),
    coefficients(e_critical=None, slope=None),
    variant="e_critical",
    guess=_guess_critical,
    scope=Scope(
        "a stated ultimate angle (phi_cv_deg, or such as phi_ultimate_at_5psi_deg, in materials.csv)", _critical_points
    ),
    holds_for=_HOLDS_FOR,
    ranges=(_PRESSURES,),
    reading="The dissertation draws curves by eye. This is a straight line, compared with Table 4.1.",
)
PEAK = Relation(
    NAME,
    "4.30",
    "Strength difference from percent dilatation, for one material",
    r"NSD = \mathrm{slope}\cdot PD",
    partial(equations.dilatation_line, intercept=0),
    NSD,
    (DILATATION,),
    coefficients(slope=None),
    linear=True,
    scope=Scope(_NEEDS, partial(_line_points, published=_peak_line)),
    holds_for=_HOLDS_FOR,
    ranges=(DENSE, _PRESSURES),
    steps=(PERCENT_DILATATION,),
    note="The slopes are only plotted. Crushed soils at 5 psi are compared with eq. 4.31 or 4.32.",
)
SIX_PERCENT = replace(
    PEAK,
    equation="4.38",
    title="Strength ratio at 6 % strain from percent dilatation, for one material",
    formula=r"\varphi_{6\%}/\varphi_u = 1 + \mathrm{slope}\cdot PD",
    function=partial(equations.dilatation_line, intercept=1),
    output=strength.RATIO_6,
    scope=Scope(_NEEDS, partial(_line_points, published=_six_percent_line)),
    note="The slopes are only plotted. Crushed soils at 5 psi are compared with eq. 4.39 or 4.40.",
)
ONE_PERCENT = replace(
    PEAK,
    equation="4.38",
    variant="1pct",
    title="Strength ratio at 1 % strain from percent dilatation, for one material",
    formula=r"\varphi_{1\%}/\varphi_u = \mathrm{intercept} + \mathrm{slope}\cdot PD",
    function=equations.dilatation_line,
    output=Quantity("ratio_1pct", "φ at 1 % strain over φ_u", per_degree=NSD.per_degree),
    coefficients=coefficients(slope=None, intercept=None),
    scope=Scope(_NEEDS, partial(_line_points, published=_one_percent_line)),
    note="The lines are only plotted. Crushed soils at 5 psi are compared with eq. 4.43 or 4.44.",
)
MOISTURE = Relation(
    NAME,
    "section-4.12",
    "Peak angle of moist less dry soil, for one material and water content",
    r"\varphi_{p,moist} - \varphi_{p,dry} = \mathrm{intercept} + \mathrm{slope}\cdot PD",
    equations.dilatation_line,
    _MOISTURE_GAIN,
    (DILATATION,),
    (Coefficient("slope", 0, precision=_REPEATABILITY_DEG), Coefficient("intercept")),
    linear=True,
    scope=Scope("drained triaxial tests on moist and on dry soil (water_content_pct)", _moist_points),
    holds_for="moist crushed soil of series A at 5 psi, in total stresses",
    ranges=(samples.AT_5_PSI,),
    steps=(PERCENT_DILATATION,),
    reading="The text calls the difference nearly constant, which is taken as a published slope of 0. "
    "The dry line is the material's refitted eq. 4.30, extended below PD = 0.",
)
RELATIONS = (CRITICAL_VOID_RATIO, PEAK, SIX_PERCENT, ONE_PERCENT, MOISTURE)
