"""Bensoula, Missoum and Bendani (2015): undrained critical strength of sand–silt mixtures."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from soilshear.papers.data_set import DataSet
from soilshear.papers.paper import Derived, Paper
from soilshear.papers.points import Point, Value, cell, derive, first_known, missing, specimen_point
from soilshear.papers.quantities import CONFINING_STRESS, FINES, RELATIVE_DENSITY, VOID_RATIO
from soilshear.papers.relation import Array, Quantity, Range, Relation, Scope, coefficients
from soilshear.tables.columns import Row

NAME = "bensoula2015"
# The paper's threshold fines content, above which the silt rather than the sand carries the load.
_THRESHOLD_PCT = 30
_ALPHA = Quantity("alpha", "share of the fines that counts as void", "", 0, 1)
_E_STAR = Quantity("equivalent_void_ratio", "equivalent void ratio e*", "", 0.05, 25)
_DENSITY_STAR = Quantity("equivalent_relative_density_pct", "equivalent relative density", "%", -1000, 1000)
_Q = Quantity("q_steady_kpa", "deviator stress at the steady state", "kPa", 0, 100_000)
_M = Quantity("m_steady", "stress ratio M at the steady state", "", 0, 3)
_PHI = Quantity("phi_steady_deg", "friction angle at the steady state", "°", 0, 90)
_STRENGTH = Quantity("s_ucr_kpa", "critical undrained strength", "kPa", 0, 100_000)
_RATIO = Quantity("s_ucr_ratio", "critical undrained strength over consolidation stress")
_PER = (Quantity("confining_stress_kpa", "consolidation stress", "kPa", 0.5, 100_000, 100), _STRENGTH)


def intergranular_void_ratio(void_ratio: Array, fines_pct: Array) -> Array:
    """Eq. 1.1: all the fines count as void."""
    return (void_ratio + fines_pct / 100) / (1 - fines_pct / 100)


def equivalent_void_ratio(void_ratio: Array, fines_pct: Array, alpha: Array) -> Array:
    """Eq. 1.2: the share α of the fines counts as void."""
    return intergranular_void_ratio(void_ratio, alpha * fines_pct)


def inactive_fines_share(fines_pct: Array, fines_size_ratio: Array, threshold_fines_pct: Array) -> Array:
    """Eq. 4.1: α, which tends to 1 as the fines vanish."""
    # The floor keeps a clean sand from dividing by zero.
    relative = np.maximum(fines_pct / threshold_fines_pct, 1e-300)
    k = 1 - fines_size_ratio**0.25
    active: Array = (1 - np.exp(-0.3 / k * relative)) * (fines_size_ratio / relative) ** fines_size_ratio
    return 1 - active


def equivalent_relative_density(equivalent_void_ratio: Array, e_min_sand: Array, e_max_sand: Array) -> Array:
    """Eq. 4.3: e* between the limits of the clean sand, in per cent."""
    return 100 * (e_max_sand - equivalent_void_ratio) / (e_max_sand - e_min_sand)


def stress_ratio(q_steady_kpa: Array, p_steady_kpa: Array) -> Array:
    """Eq. 3.2: M = q/p′."""
    return q_steady_kpa / p_steady_kpa


def steady_friction_angle(m_steady: Array) -> Array:
    """Eq. 3.3: sin φ_s = 3M/(6 + M), in compression."""
    return np.degrees(np.arcsin(3 * m_steady / (6 + m_steady)))


def critical_strength(q_steady_kpa: Array, phi_steady_deg: Array) -> Array:
    """Eq. 3.4: S_ucr = (q/2)·cos φ_s."""
    return q_steady_kpa / 2 * np.cos(np.radians(phi_steady_deg))


def ratio_from_void_ratio(equivalent_void_ratio: Array, slope: Array, intercept: Array) -> Array:
    """Eq. 4.2: S_ucr/σ_c on e*, for up to 30 % fines."""
    return slope * equivalent_void_ratio + intercept


def ratio_from_density(equivalent_relative_density_pct: Array, slope: Array, intercept: Array) -> Array:
    """Eq. 4.4: S_ucr/σ_c on D_r* as a fraction, for up to 30 % fines."""
    return slope * equivalent_relative_density_pct / 100 + intercept


def _hosts(data: DataSet) -> dict[str, str]:
    """Each sand–silt mixture's clean sand, empty if not named. A clean sand is its own."""
    hosts = {
        name: row.get("host_material", "")
        for name, row in data.materials.items()
        if row.get("fines_pct") and row.get("fines_type") != "clay"
    }
    return hosts | {host: host for host in hosts.values() if host}


def _alpha_constants(data: DataSet, material: str) -> dict[str, Value]:
    """A mixture's r and threshold fines content, for eq. 4.1."""
    host = data.once(_hosts).get(material)
    # r of eq. 4.1: as stated for the mixture or for its sand, or else d50 of the fines over d10 of the sand.
    size_ratio = first_known(
        cell(data.material(material), "fines_size_ratio", f"fines_size_ratio of {material} in materials.csv"),
        data.stated(host or "", "fines_size_ratio"),
        derive(np.divide, data.stated(material, "fines_d50_mm"), data.stated(host or "", "d10_mm")),
    )
    threshold = first_known(
        *(data.stated(name, "threshold_fines_pct") for name in (material, host or "")), _THRESHOLD_PCT
    )
    return {"fines_size_ratio": size_ratio, "threshold_fines_pct": threshold}


def equivalent_state(data: DataSet, row: Row) -> tuple[Value, Value]:
    """A specimen's e* and D_r*."""
    material = row["material"]
    host, void_ratio = data.once(_hosts).get(material), cell(row, "void_ratio")
    fines = data.stated(material, "fines_pct")
    alpha = derive(ALPHA, fines, *_alpha_constants(data, material).values())
    e_star = void_ratio if host == material else derive(EQUIVALENT, void_ratio, fines, alpha)
    if not host:
        return e_star, missing(f"host_material of {material} in materials.csv")
    limits = (data.void_ratio_limit(host, column, "the host sand") for column in ("e_min", "e_max"))
    return e_star, derive(EQUIVALENT_DENSITY, e_star, *limits)


def _strength_kpa(row: Row) -> Value:
    """S_ucr by eq. 3.4, with φ_s as given or else from M."""
    phi = first_known(cell(row, _PHI.name), derive(ANGLE, cell(row, _M.name)))
    return derive(STRENGTH, cell(row, _Q.name), phi)


def _beyond_threshold(values: Mapping[str, float]) -> Range | None:
    """The fines contents up to the soil's own threshold, if it has more: the silt then carries the load."""
    limit = Range(FINES, 0, values.get("threshold_fines_pct", _THRESHOLD_PCT))
    return limit if limit.breach(values) else None


def _threshold_doubt(values: Mapping[str, float]) -> str:
    if (limit := _beyond_threshold(values)) is None:
        return ""
    return (
        f"fines_pct = {values['fines_pct']:g} is above the threshold fines content of {limit.high:g} %. "
        "The silt then carries the load, and e* does not describe the soil."
    )


def _points(data: DataSet) -> Iterator[Point]:
    hosts = data.once(_hosts)
    for row in data.tested("triaxial_cu"):
        if (material := row["material"]) not in hosts:
            continue
        strength = first_known(
            cell(row, _STRENGTH.name, "a test that reached a steady state or a minimum of q"), _strength_kpa(row)
        )
        ratio = derive(np.divide, strength, cell(row, "confining_stress_kpa"))
        e_star, density_star = equivalent_state(data, row)
        values = {name: cell(row, name) for name in ("confining_stress_kpa", "relative_density_pct")} | {
            "fines_pct": data.stated(material, "fines_pct")
        }
        if hosts[material] != material:
            values |= _alpha_constants(data, material)
        # A table's own values come first; validation has compared them with the computed ones.
        for quantity, computed in ((_E_STAR, e_star), (_DENSITY_STAR, density_star), (_RATIO, ratio)):
            values[quantity.name] = row.get(quantity.name, computed)
        point = specimen_point(row, hosts[material] or data.material(material).get("family", ""), values)
        limit = None if point.left_out else _beyond_threshold(point.known)
        yield replace(point, left_out=f"outside {limit}") if limit else point


INTERGRANULAR = Relation(
    NAME,
    "1.1",
    "Intergranular void ratio",
    r"e_s = \frac{e + F_c}{1 - F_c}",
    intergranular_void_ratio,
    Quantity("intergranular_void_ratio", "intergranular void ratio", "", 0.05, 25),
    (VOID_RATIO, FINES),
)
ALPHA = Relation(
    NAME,
    "4.1",
    "Share of the fines that carries no load",
    r"\alpha = 1 - \left[1 - \exp\left(\frac{-0.3\,F_c}{(1 - r^{0.25})\,F_{thre}}\right)\right]"
    r"\left(\frac{r\,F_{thre}}{F_c}\right)^r",
    inactive_fines_share,
    _ALPHA,
    (
        FINES,
        Quantity("fines_size_ratio", "d50 of the fines over d10 of the sand", "", 0.0001, 0.99, 0.1),
        Quantity("threshold_fines_pct", "threshold fines content", "%", 1, 100, _THRESHOLD_PCT),
    ),
    note=f"A refit takes the paper's threshold of {_THRESHOLD_PCT} % unless materials.csv states one.",
    doubts=(_threshold_doubt,),
)
EQUIVALENT = Relation(
    NAME,
    "1.2",
    "Equivalent void ratio",
    r"e^* = \frac{e + \alpha F_c}{1 - \alpha F_c}",
    equivalent_void_ratio,
    _E_STAR,
    (VOID_RATIO, FINES, _ALPHA),
    steps=(ALPHA,),
)
EQUIVALENT_DENSITY = Relation(
    NAME,
    "4.3",
    "Equivalent relative density",
    r"D_r^* = \frac{e_{max,sand} - e^*}{e_{max,sand} - e_{min,sand}}",
    equivalent_relative_density,
    _DENSITY_STAR,
    (
        _E_STAR,
        Quantity("e_min_sand", "minimum void ratio of the clean sand", "", 0.05, 10),
        Quantity("e_max_sand", "maximum void ratio of the clean sand", "", 0.05, 10),
    ),
    steps=(EQUIVALENT,),
)
STRESS_RATIO = Relation(
    NAME,
    "3.2",
    "Stress ratio at the steady state",
    r"M = q_s/p'_s",
    stress_ratio,
    _M,
    (_Q, Quantity("p_steady_kpa", "mean effective stress at the steady state", "kPa", 0.01, 100_000)),
    note="The text's q and p′ for clean sand do not give the M that it prints beside them.",
)
ANGLE = Relation(
    NAME,
    "3.3",
    "Friction angle at the steady state",
    r"\sin\varphi_s = \frac{3M}{6 + M}",
    steady_friction_angle,
    _PHI,
    (_M,),
    steps=(STRESS_RATIO,),
)
STRENGTH = Relation(
    NAME,
    "3.4",
    "Critical undrained strength",
    r"S_{ucr} = \frac{q_s}{2}\cos\varphi_s",
    critical_strength,
    _STRENGTH,
    (_Q, _PHI),
    steps=(ANGLE,),
    note="On the text's q this falls up to 0.003 below Table 2's ratio. The refits use the table's ratio.",
)
_SCOPE = Scope("CU triaxial tests on sand–silt mixtures (fines_pct in materials.csv)", _points)
_RANGES = (
    Range(FINES, 0, _THRESHOLD_PCT),
    Range(CONFINING_STRESS, 100, 100),
    Range(RELATIVE_DENSITY, 15, 55),
)
_HOLDS_FOR = "loose to medium sand with non-plastic silt, undrained triaxial compression"
FROM_VOID_RATIO = Relation(
    NAME,
    "4.2",
    "Critical undrained strength from the equivalent void ratio",
    r"S_{ucr}/\sigma_c = \mathrm{slope}\cdot e^* + \mathrm{intercept}",
    ratio_from_void_ratio,
    _RATIO,
    (_E_STAR,),
    coefficients(slope=-0.165, intercept=0.290),
    linear=True,
    scope=_SCOPE,
    holds_for=_HOLDS_FOR,
    ranges=(*_RANGES, Range(_E_STAR, 0.66, 1.06)),
    steps=(EQUIVALENT,),
    per=_PER,
)
FROM_DENSITY = Relation(
    NAME,
    "4.4",
    "Critical undrained strength from the equivalent relative density",
    r"S_{ucr}/\sigma_c = \mathrm{slope}\cdot D_r^* + \mathrm{intercept}",
    ratio_from_density,
    _RATIO,
    (_DENSITY_STAR,),
    coefficients(slope=0.0537, intercept=0.1506),
    linear=True,
    scope=_SCOPE,
    holds_for=_HOLDS_FOR,
    ranges=(*_RANGES, Range(_DENSITY_STAR, -64, 56)),
    steps=(EQUIVALENT_DENSITY,),
    per=_PER,
)


def _derived(data: DataSet) -> Iterator[Derived]:
    for row in data.tested("triaxial_cu"):
        if (material := row["material"]) not in data.once(_hosts):
            continue
        e_star, density_star = equivalent_state(data, row)
        for relation, value in (
            (
                INTERGRANULAR,
                derive(INTERGRANULAR, cell(row, "void_ratio"), data.stated(material, "fines_pct")),
            ),
            (EQUIVALENT, e_star),
            (EQUIVALENT_DENSITY, density_star),
            (STRESS_RATIO, derive(STRESS_RATIO, cell(row, _Q.name), cell(row, "p_steady_kpa"))),
            (ANGLE, derive(ANGLE, cell(row, _M.name))),
            (STRENGTH, _strength_kpa(row)),
        ):
            name = relation.output.name
            printed = row.get(name) if row.get("kind") == "result" else None
            if relation is STRENGTH and _RATIO.name in row and "confining_stress_kpa" in row:
                printed = row[_RATIO.name] * row["confining_stress_kpa"]
            yield Derived(relation.equation, name, value, material, row["specimen"], printed)


PAPER = Paper(
    NAME,
    "Bensoula, Missoum and Bendani, Critical undrained shear strength of loose-medium sand-silt mixtures "
    "under monotonic loadings, 2015",
    (
        INTERGRANULAR,
        EQUIVALENT,
        STRESS_RATIO,
        ANGLE,
        STRENGTH,
        ALPHA,
        FROM_VOID_RATIO,
        EQUIVALENT_DENSITY,
        FROM_DENSITY,
    ),
    _derived,
    authors="Bensoula, Missoum and Bendani (2015)",
)
