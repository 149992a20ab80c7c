"""Bolton (1986): strength and dilatancy of sands. Equations are numbered as Hamidi et al. quote them."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from soilshear.papers.conversions import DENSITY_FROM_VOID_RATIO, shear_box_mean_stress, triaxial_mean_stress
from soilshear.papers.data_set import DataSet
from soilshear.papers.paper import Derived, Paper
from soilshear.papers.points import Missing, Point, Value, cell, derive, label, specimen_point
from soilshear.papers.quantities import PHI_CV, PHI_PEAK, PSI_MAX, RELATIVE_DENSITY
from soilshear.papers.relation import Array, Quantity, Range, Relation, Scope, coefficients
from soilshear.tables.columns import Row

NAME = "bolton1986"
MEAN_STRESS = Quantity("p_failure_kpa", "mean effective stress at failure", "kPa", 0.5, 100_000)
INDEX = Quantity("dilatancy_index", "relative dilatancy index I_R")
PLANE_STRAIN_FACTOR, TRIAXIAL_FACTOR = 5, 3
# The relations are for sands. Beyond these a soil is no longer classed as a sand without a qualifier.
_MOST_FINES_PCT, _MOST_GRAVEL_PCT = 12, 15
_SAND = f"a sand (at most {_MOST_FINES_PCT} % fines and {_MOST_GRAVEL_PCT} % gravel, where stated)"
DENSITY_NEED = "relative density: a void ratio with e_min and e_max in materials.csv, or relative_density_pct"

ON_INTERCEPT = (
    "φ_cv is the φ–ψ intercept of these same tests, so b is the slope of that line. "
    "The fit does not test whether the line passes through the true φ_cv."
)


def peak_from_dilation(psi_max_deg: Array, phi_cv_deg: Array, b: Array) -> Array:
    """Eq. 1: φ_max = φ_cv + b·ψ_max."""
    return phi_cv_deg + b * psi_max_deg


def dilatancy_index(relative_density_pct: Array, p_failure_kpa: Array, q: Array, r: Array) -> Array:
    """Eq. 2: I_R = D_r(Q − ln p′) − R, with D_r a fraction and p′ in kPa."""
    return relative_density_pct / 100 * (q - np.log(p_failure_kpa)) - r


def peak_from_state(
    relative_density_pct: Array, p_failure_kpa: Array, phi_cv_deg: Array, q: Array, r: Array, *, factor: float
) -> Array:
    """Eq. 2 and 3: φ_max = φ_cv + factor·I_R."""
    return phi_cv_deg + factor * dilatancy_index(relative_density_pct, p_failure_kpa, q, r)


def _sand_specimens(data: DataSet, *tests: str) -> Iterator[Row]:
    for row in data.tested(*tests):
        material = data.material(row["material"])
        fines, gravel = material.get("fines_pct", 0), material.get("gravel_pct", 0)
        of_unknown_clay = material.get("fines_type") == "clay" and "fines_pct" not in material
        if fines <= _MOST_FINES_PCT and gravel <= _MOST_GRAVEL_PCT and not of_unknown_clay:
            yield row


def _state(row: Row) -> dict[str, Value]:
    """The inputs of I_R. A shear box does not measure p′, so the normal stress stands in for it."""
    stress = cell(row, "normal_stress_kpa" if row["test"] == "direct_shear" else "p_failure_kpa")
    return {
        "relative_density_pct": cell(row, "relative_density_pct", DENSITY_NEED),
        "p_failure_kpa": derive(lambda kpa: kpa if kpa > 0 else np.nan, stress),
    }


def _points(*tests: str, data: DataSet, against_dilation: bool = False) -> Iterator[Point]:
    for row in _sand_specimens(data, *tests):
        phi_cv, error = data.specimen_phi_cv(row)
        remark = ""
        if against_dilation and (isinstance(phi_cv, Missing) or (error and error.from_these_points)):
            # On the φ–ψ intercept, b could only come out as the slope of that same line.
            steady = data.steady_angle(row["material"], row["test"])
            if not isinstance(steady[0], Missing):
                phi_cv, error = steady
            elif error:
                remark = ON_INTERCEPT
        values = _state(row) | {name: cell(row, name) for name in ("psi_max_deg", "phi_peak_deg")}
        group = label(row["material"], row["test"])
        yield specimen_point(row, group, values | {"phi_cv_deg": phi_cv}, shared_error=error, remark=remark)


DILATION = Relation(
    NAME,
    "1",
    "Peak friction angle from the dilation angle",
    r"\varphi_{max} = \varphi_{cv} + b\,\psi_{max}",
    peak_from_dilation,
    PHI_PEAK,
    (PSI_MAX, PHI_CV),
    coefficients(b=0.8),
    linear=True,
    scope=Scope(
        f"drained tests on {_SAND}",
        lambda data: _points("direct_shear", "triaxial_cd", data=data, against_dilation=True),
    ),
    holds_for="sands in plane strain",
    note="The published b is for plane strain. Triaxial tests give less, so expect `differs` there.",
)
RELATIVE_DILATANCY = Relation(
    NAME,
    "2",
    "Relative dilatancy index",
    r"I_R = D_r\,(Q - \ln p') - R",
    dilatancy_index,
    INDEX,
    (RELATIVE_DENSITY, MEAN_STRESS),
    coefficients(Q=10, R=1),
    holds_for="quartz sands",
    steps=(DENSITY_FROM_VOID_RATIO,),
    reading="In the formula D_r is a fraction, although Hamidi et al. say per cent. The input is in per cent.",
)


def _published_index(values: Mapping[str, float]) -> float:
    return RELATIVE_DILATANCY(values["relative_density_pct"], values["p_failure_kpa"])


def _strength(variant: str, test: str, apparatus: str, factor: int, note: str) -> Relation:
    mean_stress = shear_box_mean_stress if test == "direct_shear" else triaxial_mean_stress
    return Relation(
        NAME,
        "2-3",
        f"Peak friction angle from density and stress, {variant.replace('_', ' ')}",
        rf"\varphi_{{max}} = \varphi_{{cv}} + {factor}\,[D_r\,(Q - \ln p') - R]",
        partial(peak_from_state, factor=factor),
        PHI_PEAK,
        (RELATIVE_DENSITY, MEAN_STRESS, PHI_CV),
        RELATIVE_DILATANCY.coefficients,
        variant=variant,
        linear=True,
        scope=Scope(f"{apparatus} tests on {_SAND}", lambda data: _points(test, data=data)),
        holds_for=RELATIVE_DILATANCY.holds_for,
        ranges=(Range(INDEX, 0, 4, compute=_published_index),),
        steps=(DENSITY_FROM_VOID_RATIO, mean_stress(MEAN_STRESS)),
        reading=RELATIVE_DILATANCY.reading,
        note=f"I_R is not clipped to its range, in a refit or a prediction.{note}",
    )


TRIAXIAL = _strength("triaxial", "triaxial_cd", "drained triaxial", TRIAXIAL_FACTOR, "")
PLANE_STRAIN = _strength(
    "plane_strain",
    "direct_shear",
    "shear box",
    PLANE_STRAIN_FACTOR,
    " In a shear box the normal stress stands in for p′.",
)


def _derived(data: DataSet) -> Iterator[Derived]:
    for row in _sand_specimens(data, "direct_shear", "triaxial_cd"):
        index = derive(RELATIVE_DILATANCY, *_state(row).values())
        yield Derived("2", INDEX.name, index, row["material"], row["specimen"])


PAPER = Paper(
    NAME,
    "Bolton, The strength and dilatancy of sands, Géotechnique 36(1), 1986, "
    "as quoted by Hamidi et al. (2009) and Yousefpour et al.",
    (DILATION, RELATIVE_DILATANCY, TRIAXIAL, PLANE_STRAIN),
    _derived,
    authors="Bolton (1986)",
)
