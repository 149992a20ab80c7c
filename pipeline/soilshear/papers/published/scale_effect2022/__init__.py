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
from soilshear.papers.relation import Claim, Coefficient, Quantity, Range, Relation, Scope, coefficients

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


def _tested_by(test: str) -> Scope:
    """For eq. 11: a refit is compared with whichever of the paper's two soils was tested in the same apparatus."""
    return Scope(f"{test} {strengths.NEEDS}", lambda data: data.once(strengths.points_by_test)[test])


_NOT_PRINTED = "The paper plots these fits and prints no coefficients."
_ONE_GRADATION = Scope(strengths.NEEDS, lambda data: strengths.points_at_one(data, AREA.name, "S"))
_ONE_SIZE = Scope(strengths.NEEDS, lambda data: strengths.points_at_one(data, DMAX.name, "d_max"))
COHESION_FROM_SIZE = Relation(
    NAME,
    "9",
    "Cohesion from the largest size, for one gradation",
    r"c = a_1\ln d_{max} + b_1",
    equations.from_size,
    _C,
    (DMAX,),
    coefficients(a1=None, b1=None),
    variant="c",
    linear=True,
    scope=_ONE_GRADATION,
    holds_for=_ONE_DENSITY,
    ranges=(Range(DMAX, 10, 60),),
    claims=_claims(6.87, 0.937),
    note=_NOT_PRINTED,
)
FRICTION_FROM_SIZE = replace(
    COHESION_FROM_SIZE,
    variant="phi",
    title="Friction angle from the largest size, for one gradation",
    formula=r"\varphi = a_2\ln d_{max} + b_2",
    output=_PHI,
    coefficients=coefficients(a2=None, b2=None),
    claims=_claims(1.29, 0.937),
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


COHESION_OF_GRAVEL = Relation(
    NAME,
    "11",
    "Cohesion of gravel from the largest size and the gradation",
    r"c = a_1\ln d_{max} + \frac{1 + b_1 S}{c_1 + d_1 S}",
    equations.cohesion,
    _C,
    (DMAX, AREA),
    coefficients(a1=14.506, b1=-6.11, c1=0.572, d1=-0.518),
    variant="c:gravel",
    guess=equations.guess_with_size(equations.guess_cohesion),
    has_pole=equations.pole_with_size(equations.cohesion_has_pole),
    scope=_tested_by("direct_shear"),
    holds_for="sandy gravel at 80 % relative density, shear box, 50 to 200 kPa (Table 3)",
    ranges=(Range(DMAX, 10, 40), Range(AREA, 0.273, 0.749)),
    claims=_claims(10.85, 0.865),
    steps=(GRADATION_AREA,),
    reading="The c and φ behind Table 3 are only in figures, so the paper's own data cannot be refitted.",
    note="Any field-scale size lies beyond the tested ones, so it always carries a warning.",
)
FRICTION_OF_GRAVEL = replace(
    COHESION_OF_GRAVEL,
    variant="phi:gravel",
    title="Friction angle of gravel from the largest size and the gradation",
    formula=r"\varphi = a_2\ln d_{max} + \frac{b_2}{1 + c_2 S + d_2 S^2}",
    function=equations.friction,
    output=_PHI,
    coefficients=coefficients(a2=4.937, b2=26.991, c2=-1.830, d2=2.352),
    guess=equations.guess_with_size(equations.guess_friction),
    has_pole=equations.pole_with_size(equations.friction_has_pole),
    claims=_claims(5.81, 0.893),
)


def _for_rockfill(gravel: Relation, published: tuple[Coefficient, ...], claims: tuple[Claim, ...]) -> Relation:
    """The same form of eq. 11, as the paper fits it to its rockfill."""
    return replace(
        gravel,
        variant=gravel.variant.replace("gravel", "rockfill"),
        title=gravel.title.replace("gravel", "rockfill"),
        coefficients=published,
        scope=_tested_by("triaxial_cd"),
        holds_for=f"gneiss rockfill, large triaxial tests, S over a size ratio of {ROCKFILL_SIZE_RATIO} (Table 5)",
        ranges=(Range(DMAX, 20, 60), Range(AREA, 0.512, 0.779)),
        claims=claims,
        steps=(area_over(ROCKFILL_SIZE_RATIO),),
        reading="The text says that six rows of Table 4 were fitted. Table 5 follows from all nine.",
    )


COHESION_OF_ROCKFILL = _for_rockfill(
    COHESION_OF_GRAVEL, coefficients(a1=14.778, b1=1412.21, c1=3.656, d1=4.583), _claims(4.81, 0.867)
)
FRICTION_OF_ROCKFILL = _for_rockfill(
    FRICTION_OF_GRAVEL, coefficients(a2=2.148, b2=15.357, c2=-1.520, d2=1.075), _claims(3.79, 0.893)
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
        COHESION_FROM_SIZE,
        FRICTION_FROM_SIZE,
        COHESION_FROM_AREA,
        FRICTION_FROM_AREA,
        COHESION_OF_GRAVEL,
        FRICTION_OF_GRAVEL,
        COHESION_OF_ROCKFILL,
        FRICTION_OF_ROCKFILL,
    ),
    _derived,
    authors="Scale effect study, Applied Sciences (2022)",
)
