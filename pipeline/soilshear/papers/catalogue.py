"""Every paper, and its relations by name."""

from difflib import get_close_matches
from importlib import import_module

from soilshear.papers.paper import Paper
from soilshear.papers.relation import Relation


def _published(module: str) -> Paper:
    paper: Paper = import_module(f"soilshear.papers.published.{module}").PAPER
    return paper


# One line registers a paper. Tables and pages follow this order.
PAPERS = (
    _published("bolton1986"),
    _published("hamidi2009"),
    _published("yousefpour"),
    _published("wu1985"),
    _published("scale_effect2022"),
    _published("bensoula2015"),
)
RELATIONS = {relation.name: relation for paper in PAPERS for relation in paper.relations}
CITATIONS = {paper.name: paper.citation for paper in PAPERS}


def under(prefix: str) -> list[Relation]:
    """The relations of a paper, or the variants of an equation."""
    return [relation for name, relation in RELATIONS.items() if name.startswith(prefix + ":")]


def relation_named(name: str) -> Relation:
    if name in RELATIONS:
        return RELATIONS[name]
    if several := under(name):
        raise ValueError(f"`{name}` is not one relation. Use one of: {', '.join(r.name for r in several)}.")
    nearest = get_close_matches(name.lower(), RELATIONS, n=3, cutoff=0.5)
    hint = f"The nearest are {', '.join(nearest)}. " if nearest else ""
    raise ValueError(f"There is no relation `{name}`. {hint}`soilshear predict` lists them all.")
