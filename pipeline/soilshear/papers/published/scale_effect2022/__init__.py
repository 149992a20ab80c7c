"""Applied Sciences 12(1), 447 (2022): c and φ of a coarse soil from its largest size and gradation."""

from collections.abc import Iterator
from dataclasses import replace

from soilshear.papers.data_set import DataSet
from soilshear.papers.paper import Derived, Paper
from soilshear.papers.published.scale_effect2022 import equations, strengths
from soilshear.papers.published.scale_effect2022.gradation import (
    AREA,
    CURVE,
    GRADATION_AREA,
    NAME,
    PASSING,
    ROCKFILL_SIZE_RATIO,
    area_over,
    computed_area,
)
from soilshear.papers.quantities import DMAX, NORMAL_STRESS
from soilshear.papers.relation import Array, Claim, Coefficient, Quantity, Range, Relation, Scope, coefficients

_C = Quantity("c_kpa", "cohesion", "kPa", 0, 100_000)
_PHI = Quantity("phi_deg", "friction angle", "°", 0, 89)
_BOX_AREA = Quantity("area_mm2", "area of the shear box", "mm²", 100, 4e6)
_TAU = Quantity("shear_stress_kpa", "shear stress", "kPa", 0, 100_000)
_ONE_DENSITY = "coarse soil at one relative density"

STRESSES = (
    Relation(
        NAME,
        "2-5",
        "Normal stress in a large shear box",
        r"\sigma = (F + M + M_1 + M_2 - F_1)/A",
        equations.normal_stress,
        NORMAL_STRESS,
        (
            Quantity("normal_force_n", "applied vertical load", "N", 0),
            _BOX_AREA,
            Quantity("weight_above_n", "weight of soil, box and cover above the shear plane", "N", 0),
            Quantity("frame_force_n", "vertical load that the lower frame carries", "N", 0, default=0),
        ),
        variant="sigma",
    ),
    Relation(
        NAME,
        "2-5",
        "Shear stress in a large shear box",
        r"\tau = (T - T_1)/A",
        equations.shear_stress,
        _TAU,
        (
            Quantity("shear_force_n", "horizontal load", "N", 0),
            _BOX_AREA,
            Quantity("frame_friction_n", "friction between the frames", "N", 0, default=0),
        ),
        variant="tau",
    ),
)
MOHR_COULOMB = Relation(
    NAME,
    "8",
    "Mohr–Coulomb strength",
    r"\tau = c + \sigma\tan\varphi",
    equations.shear_strength,
    _TAU,
    (NORMAL_STRESS, _C, _PHI),
)


def _claims(error_pct: float, r_squared: float) -> tuple[Claim, ...]:
    return Claim(f"largest error {error_pct} %", error_pct, "percent"), Claim(f"R² {r_squared}", r_squared, "r_squared")


_NOT_PRINTED = "The paper plots these fits and prints no coefficients."
_ONE_GRADATION = Scope(strengths.NEEDS, lambda data: strengths.points_at_one(data, AREA.name, "S"))
_ONE_SIZE = Scope(strengths.NEEDS, lambda data: strengths.points_at_one(data, DMAX.name, "d_max"))
FROM_SIZE = tuple(
    Relation(
        NAME,
        "9",
        f"{output.meaning.capitalize()} from the largest size, for one gradation",
        rf"{symbol} = a_{index}\ln d_{{max}} + b_{index}",
        equations.from_size,
        output,
        (DMAX,),
        (Coefficient(f"a{index}"), Coefficient(f"b{index}")),
        variant=variant,
        linear=True,
        scope=_ONE_GRADATION,
        holds_for=_ONE_DENSITY,
        ranges=(Range(DMAX, 10, 60),),
        claims=_claims(error_pct, 0.937),
        note=_NOT_PRINTED,
    )
    for variant, symbol, output, index, error_pct in (("c", "c", _C, 1, 6.87), ("phi", r"\varphi", _PHI, 2, 1.29))
)
COHESION_FROM_AREA = Relation(
    NAME,
    "10",
    "Cohesion from the gradation, for one largest size",
    r"c = \frac{1 + c_1 S}{d_1 + e_1 S}",
    equations.cohesion_from_area,
    _C,
    (AREA,),
    coefficients(c1=None, d1=None, e1=None),
    variant="c",
    steps=(GRADATION_AREA,),
    guess=equations.guess_cohesion,
    has_pole=equations.cohesion_has_pole,
    scope=_ONE_SIZE,
    holds_for=_ONE_DENSITY,
    ranges=(Range(AREA, *equations.AREA_SPAN),),
    claims=_claims(10.52, 0.93),
    note=_NOT_PRINTED,
)
FRICTION_FROM_AREA = replace(
    COHESION_FROM_AREA,
    variant="phi",
    title="Friction angle from the gradation, for one largest size",
    formula=r"\varphi = \frac{c_2}{1 + d_2 S + e_2 S^2}",
    function=equations.friction_from_area,
    output=_PHI,
    coefficients=coefficients(c2=None, d2=None, e2=None),
    guess=equations.guess_friction,
    has_pole=equations.friction_has_pole,
    claims=_claims(4.59, 0.93),
)


def _with_size(
    base: Relation, soil: str, test: str, published: tuple[Coefficient, ...], error_pct: float, r_squared: float
) -> Relation:
    """Eq. 11: eq. 10, the `base`, plus a term in d_max. A refit is compared with the soil of the same apparatus."""

    def guess(dmax_mm: Array, area: Array, measured: Array) -> tuple[float, ...]:
        slope, rest = equations.size_effect(dmax_mm, area, measured)
        return (slope, *base.guess(area, rest)) if base.guess else ()

    function, formula = _WITH_SIZE[base.variant]
    return replace(
        base,
        equation="11",
        variant=f"{base.variant}:{soil}",
        title=f"{base.output.meaning.capitalize()} of {soil} from the largest size and the gradation",
        formula=formula,
        function=function,
        inputs=(DMAX, AREA),
        coefficients=published,
        guess=guess,
        has_pole=lambda _dmax, area, _slope, *rest: bool(base.has_pole and base.has_pole(area, *rest)),
        scope=Scope(f"{test} {strengths.NEEDS}", lambda data: data.once(strengths.points_by_test)[test]),
        claims=_claims(error_pct, r_squared),
        note="Any field-scale size lies beyond the tested ones, so it always carries a warning.",
    )


_WITH_SIZE = {
    "c": (equations.cohesion, r"c = a_1\ln d_{max} + \frac{1 + b_1 S}{c_1 + d_1 S}"),
    "phi": (equations.friction, r"\varphi = a_2\ln d_{max} + \frac{b_2}{1 + c_2 S + d_2 S^2}"),
}
GRAVEL = tuple(
    replace(
        _with_size(base, "gravel", "direct_shear", published, error_pct, r_squared),
        holds_for="sandy gravel at 80 % relative density, shear box, 50 to 200 kPa (Table 3)",
        ranges=(Range(DMAX, 10, 40), Range(AREA, 0.273, 0.749)),
        steps=(GRADATION_AREA,),
        reading="The c and φ behind Table 3 are only in figures, so the paper's own data cannot be refitted.",
    )
    for base, published, error_pct, r_squared in (
        (COHESION_FROM_AREA, coefficients(a1=14.506, b1=-6.11, c1=0.572, d1=-0.518), 10.85, 0.865),
        (FRICTION_FROM_AREA, coefficients(a2=4.937, b2=26.991, c2=-1.830, d2=2.352), 5.81, 0.893),
    )
)
ROCKFILL = tuple(
    replace(
        _with_size(base, "rockfill", "triaxial_cd", published, error_pct, r_squared),
        holds_for=f"gneiss rockfill, large triaxial tests, S over a size ratio of {ROCKFILL_SIZE_RATIO} (Table 5)",
        ranges=(Range(DMAX, 20, 60), Range(AREA, 0.512, 0.779)),
        steps=(area_over(ROCKFILL_SIZE_RATIO),),
        reading="The text says that six rows of Table 4 were fitted. Table 5 follows from all nine.",
    )
    for base, published, error_pct, r_squared in (
        (COHESION_FROM_AREA, coefficients(a1=14.778, b1=1412.21, c1=3.656, d1=4.583), 4.81, 0.867),
        (FRICTION_FROM_AREA, coefficients(a2=2.148, b2=15.357, c2=-1.520, d2=1.075), 3.79, 0.893),
    )
)


def _derived(data: DataSet) -> Iterator[Derived]:
    for material, row in data.materials.items():
        yield Derived("6-7", AREA.name, computed_area(data, material), material, printed=row.get(AREA.name))


PAPER = Paper(
    NAME,
    "Experimental studies of scale effect on the shear strength of coarse-grained soil, "
    "Applied Sciences 12(1), 447, 2022, doi:10.3390/app12010447",
    (
        CURVE,
        PASSING,
        *STRESSES,
        GRADATION_AREA,
        MOHR_COULOMB,
        *FROM_SIZE,
        COHESION_FROM_AREA,
        FRICTION_FROM_AREA,
        *GRAVEL,
        *ROCKFILL,
    ),
    _derived,
)
