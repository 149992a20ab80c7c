"""Wu (1985): grain size, gradation and shape, and the strength of cohesionless soils.

Wu tested two series of parallel gradations of crushed rock, A (C_u 45) and B (C_u 8.89), each
running from a coarse soil to pure fines. Most equations therefore come in pairs, one per series.

PF    fines content
φ_u   ultimate friction angle, at large strain
e_cr  critical void ratio, at which the peak angle φ_p equals φ_u
PD    percent dilatation, (e_cr − e)/(e_cr − e_min)
NSD   normalised strength difference, (φ_p − φ_u)/φ_u
SP    the slope of NSD against PD
"""

from soilshear.papers.paper import Paper
from soilshear.papers.published.wu1985 import definitions, densification, lines, materials, strength
from soilshear.papers.published.wu1985.samples import NAME
from soilshear.papers.relation import Relation


def _printed_order(relation: Relation) -> tuple[bool, list[int], str]:
    """Numbered equations in order (4.9 before 4.10), and then relations from the text, such as section-4.12."""
    section, _, number = relation.equation.rpartition("-")
    return bool(section), [int(part) for part in number.split(".")], relation.variant


_DECLARED = (each for part in (definitions, materials, densification, strength, lines) for each in part.RELATIONS)
PAPER = Paper(
    NAME,
    "T. T. H. Wu, The effects of grain characteristics on the shear strength of cohesionless soils, "
    "PhD dissertation, Michigan State University, 1985",
    tuple(sorted(_DECLARED, key=_printed_order)),
    definitions.derived,
    authors="Wu (1985)",
)
