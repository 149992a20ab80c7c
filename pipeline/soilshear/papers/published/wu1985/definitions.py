"""The dissertation's definitions, and the quantities that follow from them."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from soilshear.papers.data_set import DataSet
from soilshear.papers.paper import Derived
from soilshear.papers.points import derive
from soilshear.papers.published.wu1985 import equations, samples
from soilshear.papers.published.wu1985.samples import DILATATION, E_CRITICAL, NAME, NSD, PHI_ULTIMATE
from soilshear.papers.published.yousefpour import density_at
from soilshear.papers.quantities import E_MAX, E_MIN, PHI_PEAK, RELATIVE_DENSITY, VOID_RATIO
from soilshear.papers.relation import Quantity, Relation
from soilshear.papers.sieves import usable_sieves
from soilshear.tables.columns import Row

MAX_DENSITY = Quantity("max_density_pcf", "maximum dry density", "pcf", 3, 300)
MIN_DENSITY = Quantity("min_density_pcf", "minimum dry density", "pcf", 3, 300)
# Fines are what passes the No. 200 sieve. The tolerance also admits the 0.063 and 0.08 mm sieves of other standards.
_FINES_SIEVE_MM, _FINES_SIEVE_TOLERANCE = 0.075, 0.2
_GS = Quantity("gs", "specific gravity", "", 1, 6)

SPHERICITY = Relation(
    NAME,
    "3.3",
    "Sphericity of a particle",
    r"PS = X^2/(Y\,Z)",
    equations.particle_sphericity,
    Quantity("sphericity", "sphericity", "", 1),
    tuple(Quantity(f"{side}_mm", f"particle {side}", "mm", 1e-5, 5000) for side in ("length", "width", "thickness")),
)
DENSITY = Relation(
    NAME,
    "3.11",
    "Dry density at a relative density",
    r"\gamma = \frac{\gamma_{max}\,\gamma_{min}}{(1 - D_r)\,\gamma_{max} + D_r\,\gamma_{min}}",
    density_at,
    Quantity("density_pcf", "dry density", "pcf", 3, 300),
    (RELATIVE_DENSITY, MIN_DENSITY, MAX_DENSITY),
    reading="The printed denominator is garbled. This is the usual definition of relative density.",
)
LIMITS = tuple(
    Relation(
        NAME,
        equation,
        f"{limit.meaning.capitalize()} from the {density.meaning}",
        rf"e_{{{limit.name[2:]}}} = G_s\,\gamma_w/\gamma_{{{density.name[:3]}}} - 1",
        equations.void_ratio_limit,
        limit,
        (density, _GS),
    )
    for equation, limit, density in (("4.7", E_MIN, MAX_DENSITY), ("4.8", E_MAX, MIN_DENSITY))
)
STRENGTH_DIFFERENCE = Relation(
    NAME,
    "4.21",
    "Normalised strength difference",
    r"NSD = (\varphi_p - \varphi_u)/\varphi_u",
    equations.strength_difference,
    NSD,
    (PHI_PEAK, PHI_ULTIMATE),
)
PERCENT_DILATATION = Relation(
    NAME,
    "4.28",
    "Percent dilatation",
    r"PD = (e_{cr} - e)/(e_{cr} - e_{min})",
    equations.percent_dilatation,
    DILATATION,
    (VOID_RATIO, E_CRITICAL, E_MIN),
    reading="Table 4.6 divides by e_min alone for sample A5. Every refit recomputes PD from the void ratios.",
)
PEAK_ANGLE = Relation(
    NAME,
    "4.29",
    "Peak friction angle in a triaxial test",
    r"\sin\varphi_p = (\sigma_1 - \sigma_3)/(\sigma_1 + \sigma_3)",
    equations.peak_angle,
    PHI_PEAK,
    (
        Quantity("sigma1_kpa", "major effective stress at the peak", "kPa", 0.01, 1e6),
        Quantity("sigma3_kpa", "minor effective stress at the peak", "kPa", 0.01, 1e6),
    ),
)
INTERLOCKING = Relation(
    NAME,
    "4.35",
    "Interlocking angle",
    r"\varphi_i = \varphi_p - \varphi_u",
    equations.interlocking_angle,
    Quantity("phi_interlocking_deg", "interlocking angle", "°"),
    (PHI_PEAK, PHI_ULTIMATE),
)
RELATIONS = (SPHERICITY, DENSITY, *LIMITS, STRENGTH_DIFFERENCE, PERCENT_DILATATION, PEAK_ANGLE, INTERLOCKING)


def _from_sieves(material: str, row: Row) -> Iterator[Derived]:
    """Eq. 3.1, 3.6 and 3.7, from a material's sieve analysis."""
    passing = usable_sieves("sieve_passing", row.get("sieve_passing", ""))
    # The percentage that each sieve retains, and last that in the pan.
    fractions = [coarser - finer for coarser, finer in pairwise([100, *passing.values(), 0])]
    if len(passing) < 2 or fractions[-1] == 100:
        return
    retained = {size: share for size, share in zip(passing, fractions, strict=False) if share}
    if np.isclose(min(passing), _FINES_SIEVE_MM, rtol=_FINES_SIEVE_TOLERANCE):
        yield Derived("3.1", "fines_pct_of_next_parallel", equations.parallel_gradation(fractions)[-1], material)
    for equation, name in (("3.6", "sphericity"), ("3.7", "angularity")):
        per_sieve = usable_sieves(f"sieve_{name}", row.get(f"sieve_{name}", ""))
        if retained.keys() <= per_sieve.keys():
            average = equations.sample_average(
                list(retained.values()), [per_sieve[size] for size in retained], fractions[-1]
            )
            yield Derived(equation, name, average, material, printed=row.get(name))


def derived(data: DataSet) -> Iterator[Derived]:
    for material, row in data.materials.items():
        if row.get("status") == "excluded":
            continue
        values = samples.material_values(data, material)
        yield from _from_sieves(material, row)
        for limit in LIMITS:
            value = derive(limit, *(values[quantity.name] for quantity in limit.inputs))
            yield Derived(limit.equation, limit.output.name, value, material, printed=row.get(limit.output.name))
    printed = {row["specimen"]: row.get(DILATATION.name) for row in data.specimens}
    specimens = data.once(samples.specimen_points)
    for point in sorted(specimens.dry + specimens.moist, key=lambda point: point.name):
        if point.left_out:
            continue
        where = (point.material, point.name)
        interlocking = derive(INTERLOCKING, point.values[PHI_PEAK.name], point.values[PHI_ULTIMATE.name])
        yield Derived("4.21", NSD.name, point.values[NSD.name], *where)
        yield Derived("4.28", DILATATION.name, point.values[DILATATION.name], *where, printed[point.name])
        yield Derived("4.35", INTERLOCKING.output.name, interlocking, *where)
