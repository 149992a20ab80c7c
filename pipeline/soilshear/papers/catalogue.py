"""Every paper, and its relations by name."""

from collections.abc import Mapping, Sequence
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


class Catalogue:
    """`faults` says, by name, why a relation of the researcher's own cannot be used."""

    def __init__(self, papers: Sequence[Paper], faults: Mapping[str, str] | None = None) -> None:
        self.papers, self.faults = papers, faults or {}
        self.relations = {relation.name: relation for paper in papers for relation in paper.relations}
        self.citations = {paper.name: paper.citation for paper in papers}

    def under(self, prefix: str) -> list[Relation]:
        """The relations of a paper, or the variants of an equation."""
        return [relation for name, relation in self.relations.items() if name.startswith(prefix + ":")]

    def named(self, name: str) -> Relation:
        if name in self.relations:
            return self.relations[name]
        if several := self.under(name):
            raise ValueError(f"`{name}` is not one relation. Use one of: {', '.join(r.name for r in several)}.")
        if name in self.faults:
            raise ValueError(self.faults[name])
        nearest = get_close_matches(name.lower(), self.relations, n=3, cutoff=0.5)
        hint = f"The nearest are {', '.join(nearest)}. " if nearest else ""
        raise ValueError(
            f"There is no relation `{name}`. {hint}`soilshear predict` lists them all. "
            "For one of your own, work in its workspace or name that workspace."
        )


PUBLISHED = Catalogue(PAPERS)
RELATIONS = PUBLISHED.relations
