"""Example (2030): the peak angle of sand from its density."""

from collections.abc import Iterator

from soilshear.papers.data_set import DataSet
from soilshear.papers.paper import Paper
from soilshear.papers.points import Point, cell, specimen_point
from soilshear.papers.quantities import PHI_PEAK, RELATIVE_DENSITY
from soilshear.papers.relation import Array, Claim, Range, Relation, Scope, coefficients

NAME = "example2030"


def peak_angle(relative_density_pct: Array, a: Array, b: Array) -> Array:
    """Eq. 3: φ_max = a + b·D_r, with D_r in per cent."""
    return a + b * relative_density_pct


def _points(data: DataSet) -> Iterator[Point]:
    for row in data.tested("direct_shear"):
        values = {name: cell(row, name) for name in (RELATIVE_DENSITY.name, PHI_PEAK.name)}
        yield specimen_point(row, row["material"], values)


PEAK = Relation(
    NAME,
    "3",
    "Peak friction angle from relative density",
    r"\varphi_{max} = a + b\,D_r",
    peak_angle,
    PHI_PEAK,
    (RELATIVE_DENSITY,),
    coefficients(a=28, b=0.15),
    linear=True,
    scope=Scope("shear box tests", _points),
    ranges=(Range(RELATIVE_DENSITY, 30, 90),),
    claims=(Claim("within 2°", 2),),
)
PAPER = Paper(NAME, "The full citation", (PEAK,))
