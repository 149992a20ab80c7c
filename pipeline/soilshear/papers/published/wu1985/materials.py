"""Properties of a material along a series of parallel gradations: eq. 4.1 to 4.14 and 4.22 to 4.27."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from soilshear.papers.published.wu1985 import equations
from soilshear.papers.published.wu1985.definitions import MAX_DENSITY, MIN_DENSITY
from soilshear.papers.published.wu1985.samples import (
    AT_5_PSI,
    CU_BOUNDARY,
    E_CRITICAL,
    NAME,
    PHI_ULTIMATE,
    SERIES_CU,
    material_points,
    stressed_material_points,
)
from soilshear.papers.quantities import DMAX, E_MAX, E_MIN, FINES
from soilshear.papers.relation import Array, Claim, Coefficient, Quantity, Range, Relation, Scope, coefficients

SERIES_NEEDS = "a series of gradations with different fines contents (fines_pct and cu in materials.csv)"
_ANGULARITY = Quantity("angularity", "sample angularity SA", "", 0, 10)


def holds_for(series: str) -> str:
    return f"dry crushed soil, parallel gradations with C_u {SERIES_CU[series]} (series {series})"


def series_note(series: str) -> str:
    side = f"of {CU_BOUNDARY} or more" if series == "A" else f"below {CU_BOUNDARY}"
    return f"A refit takes materials with C_u {side}."


def lettered(letters: str, *published: float) -> tuple[Coefficient, ...]:
    """The dissertation prints numbers without names. They are lettered from left to right."""
    return tuple(Coefficient(letter, value) for letter, value in zip(letters, published, strict=True))


def _pair(
    title: str,
    formula: str,
    function: Callable[..., Array],
    output: Quantity,
    by_equation: dict[str, tuple[float, ...]],
    *claims: Claim,
    source: Quantity = FINES,
    at_5_psi: bool = False,
) -> tuple[Relation, ...]:
    """One form, with the coefficients of series A and then of series B."""
    points = stressed_material_points if at_5_psi else material_points
    return tuple(
        Relation(
            NAME,
            equation,
            f"{title}, series {series}",
            formula,
            function,
            output,
            (source,),
            lettered("abcdf"[: len(published)], *published),
            scope=Scope(SERIES_NEEDS, partial(points, series=series)),
            holds_for=holds_for(series) + (", at 5 psi" if at_5_psi else ""),
            ranges=(Range(DMAX, 0.075, 40),) if source is DMAX else (AT_5_PSI,) if at_5_psi else (),
            claims=claims,
            note=series_note(series),
        )
        for series, (equation, published) in zip(SERIES_CU, by_equation.items(), strict=True)
    )


_DENSITY_CLAIM = Claim("within 0.88 pcf", 0.88)
_VOID_CLAIM = Claim("within 0.0386", 0.0386)
_VOID_FORM = r" = a\,\frac{1 + b\,PF}{1 + c\,PF}\,\exp(d\,PF^{\,f})"
ULTIMATE_FORM = r"a\,[1 - b\,PF\,\exp(c\,PF^{\,d})]"

FINES_FROM_SIZE = _pair(
    "Fines content from the largest size",
    r"PF = a\,[1 - b\,\exp(c\,\log_{10} d_{max})]",
    equations.fines_from_size,
    FINES,
    {"4.1": (-0.176, 3.187, -0.66), "4.2": (-0.040, 6.726, -1.19)},
    source=DMAX,
)
DENSEST = _pair(
    "Maximum dry density from the fines content",
    r"\gamma_{max} = \frac{a - b\,PF}{1 - c\,PF}\,\exp(d\,PF^{\,f})",
    equations.max_density,
    MAX_DENSITY,
    {"4.3": (134.4, 93.3, 0.50, 0.22, 6.0), "4.5": (119.2, 84.2, 0.60, 0.16, 4.0)},
    _DENSITY_CLAIM,
)
LOOSEST = _pair(
    "Minimum dry density from the fines content",
    r"\gamma_{min} = a - b\,PF\,[1 - c\,\exp(d\,PF^{\,f})]",
    equations.min_density,
    MIN_DENSITY,
    {"4.4": (111, 64.0, 0.68, -0.72, -2.7), "4.6": (98.0, 73.0, 0.98, -0.50, -1.04)},
    _DENSITY_CLAIM,
)
LOOSEST = (
    LOOSEST[0],
    replace(LOOSEST[1], reading="Sample B0 is taken at Table 4.1's 99.0 pcf. Table C.2 has 98.0, as this does."),
)
MIN_VOID_RATIO = _pair(
    "Minimum void ratio from the fines content",
    "e_{min}" + _VOID_FORM,
    equations.void_ratio_from_fines,
    E_MIN,
    {"4.9": (0.27, 0.22, -0.69, -0.48, 5.0), "4.11": (0.42, 0.58, 0, 0, 1.0)},
    _VOID_CLAIM,
)
MAX_VOID_RATIO = _pair(
    "Maximum void ratio from the fines content",
    "e_{max}" + _VOID_FORM,
    equations.void_ratio_from_fines,
    E_MAX,
    {"4.10": (0.54, 0.97, -0.696, -0.84, 3.2), "4.12": (0.72, 2.26, 0.02, -0.43, 1.6)},
    _VOID_CLAIM,
)
REPOSE = _pair(
    "Angle of repose from the fines content",
    r"\varphi_R = a - b\,PF\,\exp(c\,PF^{\,d})",
    equations.repose_angle,
    Quantity("repose_deg", "angle of repose", "°", 0, 60),
    {"4.13": (37.75, 42.45, -1.1, 0.96), "4.14": (37.75, 115.0, -2.1, 0.82)},
    Claim("within 1.0°", 1.0),
)
REPOSE = (
    REPOSE[0],
    replace(REPOSE[1], reading="d is kept at the printed 0.82, which misses the claim. It may be a misprint for 0.62."),
)
CRITICAL_VOID_RATIO = _pair(
    "Critical void ratio from the fines content",
    "e_{cr}" + _VOID_FORM,
    equations.void_ratio_from_fines,
    E_CRITICAL,
    {"4.22": (0.44, -0.32, -0.84, -0.77, 5.0), "4.23": (0.57, 6.34, 4.66, 0.15, 2.5)},
    Claim("within 2.38 %", 2.38, "percent"),
    at_5_psi=True,
)
ULTIMATE = _pair(
    "Ultimate friction angle from the fines content",
    r"\varphi_u = " + ULTIMATE_FORM,
    equations.ultimate_angle,
    PHI_ULTIMATE,
    {"4.24": (40.0, 45.25, -5.37, 0.14), "4.25": (40.0, 5.87, -3.33, 0.33)},
    Claim("within 0.44°", 0.44),
    at_5_psi=True,
)


def _with_angularity(equation: str, series: str, base: Relation) -> Relation:
    held = np.array(base.published)[1:]

    def ultimate_angle(angularity: Array, fines_pct: Array, intercept: Array, slope: Array) -> Array:
        """Eq. 4.26 and 4.27: the leading factor of φ_u becomes a line in the angularity."""
        return equations.ultimate_angle(fines_pct, intercept + slope * angularity, *held)

    return Relation(
        NAME,
        equation,
        f"Ultimate friction angle from angularity and fines content, series {series}",
        rf"\varphi_u = (\mathrm{{intercept}} + \mathrm{{slope}}\cdot SA)\,"
        rf"[1 - {held[0]:g}\,PF\,\exp({held[1]:g}\,PF^{{\,{held[2]:g}}})]",
        ultimate_angle,
        PHI_ULTIMATE,
        (_ANGULARITY, FINES),
        coefficients(intercept=35.81, slope=1.15),
        linear=True,
        scope=Scope(SERIES_NEEDS, partial(stressed_material_points, series=series, any_shape=True)),
        holds_for=base.holds_for.replace("crushed ", ""),
        ranges=(Range(_ANGULARITY, 1.77, 3.46), AT_5_PSI),
        note=f"The fines term is held at eq. {base.equation}, as in the dissertation. {base.note}",
    )


RELATIONS = (
    *FINES_FROM_SIZE,
    *DENSEST,
    *LOOSEST,
    *MIN_VOID_RATIO,
    *MAX_VOID_RATIO,
    *REPOSE,
    *CRITICAL_VOID_RATIO,
    *ULTIMATE,
    *map(_with_angularity, ("4.26", "4.27"), SERIES_CU, ULTIMATE),
)
