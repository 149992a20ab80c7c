"""Wu (1985): grain size, gradation and shape, and the strength of cohesionless soils."""

from soilshear.papers.paper import Paper
from soilshear.papers.published.wu1985 import definitions, densification, lines, materials, strength
from soilshear.papers.published.wu1985.samples import NAME
from soilshear.papers.relation import Relation


def _place(relation: Relation) -> tuple[bool, list[int], str]:
    section, _, number = relation.equation.rpartition("-")
    return bool(section), [int(part) for part in number.split(".")], relation.variant


_DECLARED = (each for part in (definitions, materials, densification, strength, lines) for each in part.RELATIONS)
PAPER = Paper(
    NAME,
    "T. T. H. Wu, The effects of grain characteristics on the shear strength of cohesionless soils, "
    "PhD dissertation, Michigan State University, 1985",
    tuple(sorted(_DECLARED, key=_place)),
    definitions.derived,
)
