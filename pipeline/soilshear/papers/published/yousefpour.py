"""Yousefpour, Hamidi and Ghanbari: Bolton's relation for silty and clayey sands in a shear box."""

from collections.abc import Iterator

from soilshear.model.grouping import grouped
from soilshear.papers.data_set import DataSet
from soilshear.papers.paper import Derived, Paper
from soilshear.papers.points import Missing, Point, Value, cell, derive, first_known, specimen_point
from soilshear.papers.published import bolton1986
from soilshear.papers.quantities import DILATANCY_GAIN, FINES, NORMAL_STRESS, PSI_MAX, RELATIVE_DENSITY
from soilshear.papers.relation import Array, Claim, Coefficient, Quantity, Range, Relation, Scope, coefficients
from soilshear.papers.uncertainty import SharedError
from soilshear.tables.columns import Row

NAME = "yousefpour"
_UNIT_WEIGHT = Quantity("dry_unit_weight_kn_m3", "dry unit weight", "kN/m³", 0.5, 50)
_LOOSEST = Quantity("min_unit_weight_kn_m3", "minimum dry unit weight", "kN/m³", 0.5, 50)
_DENSEST = Quantity("max_unit_weight_kn_m3", "maximum dry unit weight", "kN/m³", 0.5, 50)
_RANGES = (Range(FINES, 0, 30), Range(NORMAL_STRESS, 90, 150), Range(RELATIVE_DENSITY, 70, 100))
# The only two silt contents for which the text gives b, each as a range.
_B_BY_SILT_PCT = {0: (0.8, 0.9), 30: (0.4, 0.6)}
_NOT_THE_PAPERS_B = (
    "No test is known to end in a steady state, so φ_cv is the φ–ψ intercept and b is only the slope of that line. "
    "It is not compared with the paper's b. For that, give phi_cv_deg, in a table of results or in materials.csv."
)


def silty_gain(psi_max_deg: Array, b: Array) -> Array:
    """Eq. 1: φ_max − φ_cv = b·ψ_max, with a b for each silt content."""
    return b * psi_max_deg


def clayey_gain(psi_max_deg: Array, slope: Array, intercept: Array) -> Array:
    """Eq. 10: φ_max − φ_cv = slope·ψ_max + intercept, for up to 30 % clay."""
    return slope * psi_max_deg + intercept


def index_from_rate(dilation_rate: Array) -> Array:
    """Eq. 4: I_R = (10/3)·(−dε_v/dε_1) at its highest."""
    return 10 / 3 * dilation_rate


def cemented_gain(psi_max_deg: Array, e_min_uncemented: Array, e_min_cemented: Array, a: Array) -> Array:
    """Eq. 6: φ_max − φ_cv = a·(e_min uncemented − e_min cemented)·ψ_max."""
    return a * (e_min_uncemented - e_min_cemented) * psi_max_deg


def relative_density_pct(dry: Array, loosest: Array, densest: Array) -> Array:
    """Eq. 7, from three densities or unit weights in any one unit."""
    return 100 * (1 / loosest - 1 / dry) / (1 / loosest - 1 / densest)


def density_at(relative_density_pct: Array, loosest: Array, densest: Array) -> Array:
    """Eq. 7 solved for the density."""
    return 1 / (1 / loosest - relative_density_pct / 100 * (1 / loosest - 1 / densest))


def relative_compaction_pct(dry: Array, densest: Array) -> Array:
    """Eq. 8, which the paper uses above 10 % clay."""
    return 100 * dry / densest


def _unit_weight_at(relative_compaction_pct: Array, densest: Array) -> Array:
    return relative_compaction_pct / 100 * densest


def _values(data: DataSet, row: Row, phi_cv: Value) -> dict[str, Value]:
    return {name: cell(row, name) for name in ("psi_max_deg", "normal_stress_kpa", "relative_density_pct")} | {
        "fines_pct": data.stated(row["material"], "fines_pct"),
        DILATANCY_GAIN.name: derive(lambda peak, cv: peak - cv, cell(row, "phi_peak_deg"), phi_cv),
    }


def _measured_phi_cv(data: DataSet, row: Row) -> tuple[Value, SharedError | None]:
    """φ_cv as stated, or else the test's own steady angle, as in Table 6, or else that of the material's others."""
    own = first_known(
        cell(row, "phi_cv_deg"),
        data.stated(row["material"], "phi_cv_deg"),
        cell(row if row.get("steady_state") == "yes" else {}, "phi_end_deg"),
    )
    return data.steady_angle(row["material"], "direct_shear") if isinstance(own, Missing) else (own, None)


def _silt_points(data: DataSet) -> Iterator[Point]:
    silty = {name: row for name, row in data.materials.items() if row.get("fines_type") == "silt"}
    hosts = {row.get("host_material") for row in silty.values()}
    rows = [row for row in data.tested("direct_shear") if row["material"] in silty or row["material"] in hosts]
    for material, tests in grouped(rows, lambda row: str(row["material"])).items():
        span = _B_BY_SILT_PCT.get(data.material(material).get("fines_pct", -1))
        published = (Coefficient("b", sum(span) / 2, span),) if span else ()
        angles, remark = [_measured_phi_cv(data, row) for row in tests], ""
        intercept = data.phi_cv(material, "direct_shear")
        if all(isinstance(angle, Missing) for angle, _ in angles) and not isinstance(intercept[0], Missing):
            angles, published, remark = [intercept] * len(tests), (), _NOT_THE_PAPERS_B
        for row, (phi_cv, error) in zip(tests, angles, strict=True):
            values = _values(data, row, phi_cv)
            yield specimen_point(row, material, values, shared_error=error, published=published, remark=remark)


def _clay_points(data: DataSet) -> Iterator[Point]:
    for row in data.tested("direct_shear"):
        material = data.material(row["material"])
        if material.get("fines_type") == "clay":
            # The φ–ψ intercept will not do: it would make this relation's intercept zero.
            phi_cv, error = _measured_phi_cv(data, row)
            group = material.get("host_material") or material.get("family", "")
            yield specimen_point(row, group, _values(data, row, phi_cv), shared_error=error)


SILTY = Relation(
    NAME,
    "1",
    "Share b of the dilation angle, for each silt content",
    r"\varphi_{max} - \varphi_{cv} = b\,\psi_{max}",
    silty_gain,
    DILATANCY_GAIN,
    (PSI_MAX,),
    coefficients(b=None),
    linear=True,
    scope=Scope("shear box tests on a silty sand (fines_type silt in materials.csv)", _silt_points),
    holds_for="saturated silty sand in a shear box",
    ranges=_RANGES,
    reading="The text gives b only as "
    + " and ".join(f"{low} to {high} at {pct} % silt" for pct, (low, high) in _B_BY_SILT_PCT.items())
    + ".",
    note="Table 6's φ_cv rises with density, so it is not a φ–ψ intercept. It is used as printed.",
)
INDEX_FROM_RATE = Relation(
    NAME,
    "4",
    "Dilatancy index from the dilation rate, quoted from Bolton (1986)",
    r"I_R = \frac{10}{3}\,(-d\varepsilon_v/d\varepsilon_1)_{max}",
    index_from_rate,
    bolton1986.INDEX,
    (Quantity("dilation_rate", "largest expansion per unit of major strain", "", -10, 10),),
)
CEMENTED = Relation(
    NAME,
    "6",
    "Cemented gravelly sand, quoted from Hamidi and Soleimani",
    r"\varphi_{max} - \varphi_{cv} = a\,(e_{min,uncemented} - e_{min,cemented})\,\psi_{max}",
    cemented_gain,
    DILATANCY_GAIN,
    (
        PSI_MAX,
        Quantity("e_min_uncemented", "minimum void ratio without cement", "", 0.05, 10),
        Quantity("e_min_cemented", "minimum void ratio with cement", "", 0.05, 10),
    ),
    coefficients(a=1.2),
    holds_for="cemented gravelly sand",
)
DENSITY = Relation(
    NAME,
    "7",
    "Relative density from unit weights",
    r"D_r = \frac{1/\gamma_{min} - 1/\gamma}{1/\gamma_{min} - 1/\gamma_{max}}",
    relative_density_pct,
    RELATIVE_DENSITY,
    (_UNIT_WEIGHT, _LOOSEST, _DENSEST),
    holds_for="sand with silt, or with up to 10 % clay",
)
COMPACTION = Relation(
    NAME,
    "8",
    "Relative compaction",
    r"R_d = \gamma/\gamma_{max}",
    relative_compaction_pct,
    Quantity("relative_compaction_pct", "relative compaction", "%", 0, 150),
    (_UNIT_WEIGHT, _DENSEST),
    reading="At 20 and 30 % clay, Table 6's relative density is this relative compaction.",
)
CLAYEY = Relation(
    NAME,
    "10",
    "Strength from dilation in clayey sand",
    r"\varphi_{max} - \varphi_{cv} = \mathrm{slope}\cdot\psi_{max} + \mathrm{intercept}",
    clayey_gain,
    DILATANCY_GAIN,
    (PSI_MAX,),
    coefficients(slope=0.3, intercept=2),
    linear=True,
    scope=Scope("shear box tests on a clayey sand (fines_type clay in materials.csv)", _clay_points),
    holds_for="saturated clayey sand in a shear box",
    ranges=(*_RANGES, Range(PSI_MAX, 3.9, 10.6)),
    claims=(Claim("within 0.7°", 0.7),),
)


def _derived(data: DataSet) -> Iterator[Derived]:
    for row in data.tested("direct_shear"):
        material, stated = row["material"], cell(row, "relative_density_pct")
        loosest, densest = (data.stated(material, limit.name) for limit in (_LOOSEST, _DENSEST))
        if "relative_compaction_pct" in row:
            equation, weight = "8", derive(_unit_weight_at, row["relative_compaction_pct"], densest)
        elif not isinstance(loosest, Missing):
            equation, weight = "7", derive(density_at, stated, loosest, densest)
        elif data.paper == NAME:
            # Only in this paper's table does the density column stand for relative compaction.
            equation, weight = "8", derive(_unit_weight_at, stated, densest)
        else:
            continue
        yield Derived(equation, _UNIT_WEIGHT.name, weight, material, row["specimen"])
        yield Derived("8", COMPACTION.output.name, derive(COMPACTION, weight, densest), material, row["specimen"])


PAPER = Paper(
    NAME,
    "Yousefpour, Hamidi and Ghanbari, Shear strength-dilation characteristics of silty and clayey sands, "
    "DOR 20.1001.1.22286837.1398.13.5.7.6",
    (SILTY, INDEX_FROM_RATE, CEMENTED, DENSITY, COMPACTION, CLAYEY),
    _derived,
    authors="Yousefpour, Hamidi and Ghanbari",
)
