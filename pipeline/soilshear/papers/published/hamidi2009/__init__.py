"""Hamidi, Alizadeh and Soleimani (2009): sand–gravel mixtures in a large shear box."""

from collections.abc import Iterator
from dataclasses import replace

from soilshear.model.grouping import grouped
from soilshear.papers.data_set import DataSet
from soilshear.papers.paper import Derived, Paper
from soilshear.papers.points import Missing, Point, Value, cell, derive, label, missing, specimen_point
from soilshear.papers.published import bolton1986
from soilshear.papers.published.hamidi2009 import equations, two_densities
from soilshear.papers.published.hamidi2009.plausibility import implausible_drop
from soilshear.papers.quantities import GRAVEL, NORMAL_STRESS, PHI_CV, PHI_PEAK, PSI_MAX, RELATIVE_DENSITY
from soilshear.papers.relation import Claim, Coefficient, First, Quantity, Range, Relation, Scope, coefficients
from soilshear.tables.columns import Row

NAME = "hamidi2009"
_DROP = Quantity("e_min_drop", "e_min of the sand less e_min of the mixture", "", -1, 1)
_PHI_CV_SAND = Quantity("phi_cv_sand_deg", "φ_cv of the host sand at the same stress", "°", 0, 60)
_NEEDS = "shear box tests on a sand–gravel mixture (gravel_pct and host_material in materials.csv)"
_HOLDS_FOR = "dry sand with floating gravel, in a shear box"
_GRAVEL_RANGE, _STRESS_RANGE = Range(GRAVEL, 0, 60, strict=True), Range(NORMAL_STRESS, 150, 450)
_RANGES = (_GRAVEL_RANGE, _STRESS_RANGE, Range(_DROP, 0, 1))
_DENSITY_RANGE = Range(RELATIVE_DENSITY, 35, 85)
_NO_TABLE = "The paper's results are only in figures, so it has no table to refit."
_AS_IN_THE_PAPER = f"{bolton1986.ON_INTERCEPT} The paper found its b in the same way."
_HOST = "the host sand"


def _hosts(data: DataSet) -> dict[str, str]:
    """Each mixture's host sand, empty if not named. A host is its own."""
    hosts = {name: row.get("host_material", "") for name, row in data.materials.items() if row.get("gravel_pct")}
    return hosts | {host: host for host in hosts.values() if host}


def _no_host(material: str) -> Missing:
    return missing(f"host_material of {material} in materials.csv")


def _drop(data: DataSet, material: str) -> Value:
    """Δe of eq. 7, which is zero for the host sand itself."""
    host = data.once(_hosts)[material]
    if not host:
        return _no_host(material)
    if host == material:
        return 0.0
    return derive(DROP, data.void_ratio_limit(host, "e_min", _HOST), data.void_ratio_limit(material, "e_min"))


def _specimens(data: DataSet) -> list[Row]:
    """The mixtures' tests and those of their hosts, if any mixture was tested."""
    hosts = data.once(_hosts)
    rows = [row for row in data.tested("direct_shear") if row["material"] in hosts]
    mixed = {hosts[row["material"]] for row in rows if hosts[row["material"]] != row["material"]}
    return [row for row in rows if hosts[row["material"]] in mixed]


def _specimen_points(data: DataSet) -> list[Point]:
    """One point per specimen, grouped by host sand."""
    points = []
    for row in data.once(_specimens):
        material = row["material"]
        phi_cv, error = cell(row, "phi_cv_deg"), None
        if isinstance(phi_cv, Missing):
            phi_cv, error = two_densities.phi_cv(data, material, row.get("normal_stress_kpa"))
        values = {name: cell(row, name) for name in ("normal_stress_kpa", "psi_max_deg", "phi_peak_deg")} | {
            "relative_density_pct": cell(row, "relative_density_pct", bolton1986.DENSITY_NEED),
            "gravel_pct": data.stated(material, "gravel_pct"),
            "e_min_drop": _drop(data, material),
            "phi_cv_deg": phi_cv,
        }
        points.append(specimen_point(row, data.once(_hosts)[material], values, shared_error=error))
    return points


def _on_host(data: DataSet, point: Point) -> Point:
    """The point with its host's φ_cv, whose error it then shares."""
    host = data.once(_hosts)[point.material]
    if not host:
        return replace(point, values={**point.values, _PHI_CV_SAND.name: _no_host(point.material)})
    phi_cv, error = two_densities.phi_cv(data, host, point.known.get("normal_stress_kpa"), _HOST)
    if error:
        # The host's φ_cv uses up a degree of freedom only where the host's own tests are among the points.
        error = replace(error, from_these_points=host == point.material)
    return replace(point, values={**point.values, _PHI_CV_SAND.name: phi_cv}, shared_error=error)


def _by_level(data: DataSet) -> dict[tuple[str, float], list[Point]]:
    """The specimens' points by material and nominal normal stress."""
    level = data.stress_levels(data.once(_specimens), "normal_stress_kpa")
    stressed = (point for point in data.once(_specimen_points) if point.name in level)
    return grouped(stressed, lambda point: (point.material, level[point.name]))


def _against_dilation(point: Point) -> Point:
    """Only a φ–ψ intercept has a shared error here."""
    return replace(point, remark=_AS_IN_THE_PAPER) if point.shared_error else point


def _share_points(data: DataSet) -> Iterator[Point]:
    """One group per material and stress, with the b that the published eq. 9 gives it."""
    for (material, stress_kpa), points in data.once(_by_level).items():
        share = derive(equations.dilatancy_share, _drop(data, material), stress_kpa, *(DILATION.published or ()))
        published = () if isinstance(share, Missing) else (Coefficient("b", share),)
        for point in points:
            yield replace(_against_dilation(point), group=label(material, f"{stress_kpa:.4g} kPa"), published=published)


def _phi_cv_points(data: DataSet) -> Iterator[Point]:
    """One point for each mixture and stress level, with the mean φ_cv of its specimens."""
    for (material, stress_kpa), points in data.once(_by_level).items():
        if data.once(_hosts)[material] == material:
            continue
        # If all were excluded, the level is still listed, with the first one's reason.
        kept = [point for point in points if not point.left_out] or points
        angles = [point.values["phi_cv_deg"] for point in kept]
        phi_cv = derive(lambda *each: sum(each) / len(each), *angles)
        level = replace(
            kept[0],
            name=label(material, f"{stress_kpa:.4g} kPa"),
            specimens=tuple(point.name for point in kept),
            values={**kept[0].values, "normal_stress_kpa": stress_kpa, "phi_cv_deg": phi_cv},
        )
        yield _on_host(data, level)


DROP = Relation(
    NAME,
    "7",
    "Fall of the minimum void ratio with gravel",
    r"\Delta e = e_{min,sand} - e_{min,mixture}",
    equations.e_min_drop,
    _DROP,
    (
        Quantity("e_min_sand", "minimum void ratio of the host sand", "", 0.05, 10),
        Quantity("e_min_mixture", "minimum void ratio of the mixture", "", 0.05, 10),
    ),
    variant="e_min_drop",
    doubts=(implausible_drop,),
)
SIMONI_HOULSBY = Relation(
    NAME,
    "4",
    "Dilatancy index of a mixture, quoted from Simoni and Houlsby (2006)",
    r"I_R = a\,D_r - (b - c\,\Delta e)",
    equations.simoni_houlsby_index,
    bolton1986.INDEX,
    (RELATIVE_DENSITY, _DROP),
    coefficients(a=5, b=1, c=4.3),
    holds_for="a shear box at about 90 kPa",
    ranges=(_GRAVEL_RANGE,),
    steps=(DROP,),
    doubts=DROP.doubts,
    reading="Δe has opposite signs in eq. 4 and eq. 11. Both are kept as printed.",
)
DILATION_ANGLE = Relation(
    NAME,
    "5",
    "Dilation angle in a shear box",
    r"\tan\psi = dv/du",
    equations.dilation_angle,
    Quantity("psi_deg", "dilation angle", "°", -90, 90),
    (Quantity("dilation_rate", "rise per unit of shear displacement", "", -10, 10),),
)
SHARE = Relation(
    NAME,
    "6",
    "Share b of the dilation angle, for one mixture at one stress",
    bolton1986.DILATION.formula,
    bolton1986.peak_from_dilation,
    PHI_PEAK,
    (PSI_MAX, PHI_CV),
    coefficients(b=None),
    linear=True,
    scope=Scope(_NEEDS, _share_points),
    holds_for=_HOLDS_FOR,
    ranges=(_GRAVEL_RANGE, _STRESS_RANGE),
    note="The paper only plots b, so each group is compared with the b of eq. 9.",
)
CONSTANT_VOLUME = Relation(
    NAME,
    "7-8",
    "φ_cv of a mixture from that of its sand",
    r"\varphi_{cv} = \varphi_{cv,sand} + \sigma_v^{\,\mathrm{exponent}}\,\Delta e",
    equations.mixture_phi_cv,
    PHI_CV,
    (_DROP, NORMAL_STRESS, _PHI_CV_SAND),
    coefficients(exponent=0.65),
    scope=Scope(_NEEDS, _phi_cv_points),
    holds_for=_HOLDS_FOR,
    ranges=_RANGES,
    steps=(DROP,),
    doubts=DROP.doubts,
    note=_NO_TABLE,
)
DILATION = Relation(
    NAME,
    "9",
    "Peak friction angle of a mixture from its dilation angle",
    r"\varphi_{max} = \varphi_{cv} + [b_0 - (b_1 - b_2\,\sigma_v)\,\Delta e]\,\psi_{max}",
    equations.peak_from_dilation,
    PHI_PEAK,
    (PSI_MAX, _DROP, NORMAL_STRESS, PHI_CV),
    coefficients(b0=0.8, b1=3, b2=0.003),
    linear=True,
    scope=Scope(_NEEDS, lambda data: map(_against_dilation, data.once(_specimen_points))),
    holds_for=_HOLDS_FOR,
    ranges=_RANGES,
    steps=(DROP,),
    doubts=DROP.doubts,
    note=_NO_TABLE,
)
_INDEX_FORMULA = r"5\,\{k_{density}\,D_r - [k_0 + (k_1 - k_2\,\sigma_v)\,\Delta e]\}"
DENSITY = Relation(
    NAME,
    "10-11",
    "Peak friction angle of a mixture from its density",
    r"\varphi_{max} = \varphi_{cv} + " + _INDEX_FORMULA,
    equations.peak_from_density,
    PHI_PEAK,
    (RELATIVE_DENSITY, _DROP, NORMAL_STRESS, PHI_CV),
    coefficients(k_density=5, k0=1, k1=4.5, k2=0.006),
    linear=True,
    scope=Scope(_NEEDS, lambda data: data.once(_specimen_points)),
    holds_for=_HOLDS_FOR,
    ranges=(*_RANGES, _DENSITY_RANGE),
    steps=(DROP,),
    doubts=DROP.doubts,
    reading=f"In the formula D_r is a fraction; the input is in per cent. {SIMONI_HOULSBY.reading}",
    note=f"The factor 5 of eq. 10 is held: only its products with the others can be fitted. {_NO_TABLE}",
)
FROM_SAND = Relation(
    NAME,
    "7-11",
    "Peak friction angle of a mixture from tests on its sand",
    r"\varphi_{max} = \varphi_{cv,sand} + \sigma_v^{\,\mathrm{exponent}}\,\Delta e + " + _INDEX_FORMULA,
    equations.peak_from_sand,
    PHI_PEAK,
    (RELATIVE_DENSITY, _DROP, NORMAL_STRESS, _PHI_CV_SAND),
    CONSTANT_VOLUME.coefficients + DENSITY.coefficients,
    first=First(CONSTANT_VOLUME, leaves_linear=True),
    scope=Scope(_NEEDS, lambda data: (_on_host(data, point) for point in data.once(_specimen_points))),
    holds_for=_HOLDS_FOR,
    ranges=DENSITY.ranges,
    claims=(Claim("φ_max within about 3°", 3),),
    constant_volume=lambda _density, drop, stress, sand, exponent, *_: equations.mixture_phi_cv(
        drop, stress, sand, exponent
    ),
    steps=(DROP,),
    doubts=DROP.doubts,
    reading=DENSITY.reading,
    note=f"The exponent is that of the refitted eq. 7-8: φ_max alone can hardly tell it from k1 and k2. {_NO_TABLE}",
)


def _derived(data: DataSet) -> Iterator[Derived]:
    for material, host in data.once(_hosts).items():
        if host != material:
            yield Derived("7", _DROP.name, _drop(data, material), material)


PAPER = Paper(
    NAME,
    "Hamidi, Alizadeh and Soleimani, Effect of particle crushing on shear strength and dilation "
    "characteristics of sand-gravel mixtures, International Journal of Civil Engineering 7(1), 2009",
    (SIMONI_HOULSBY, DILATION_ANGLE, SHARE, DROP, CONSTANT_VOLUME, DILATION, DENSITY, FROM_SAND),
    _derived,
    authors="Hamidi, Alizadeh and Soleimani (2009)",
)
