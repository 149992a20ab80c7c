"""Every paper's relations on every data set."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from soilshear.papers.data_set import DataSet
from soilshear.papers.group_refit import GroupRefit, refit_groups
from soilshear.papers.paper import Derived, Paper
from soilshear.papers.relation import Relation


@dataclass(frozen=True)
class PaperRefit:
    """One paper on all the data sets that it applies to.

    `out_of_scope` holds the relations for which a data set has no tests of the right kind.
    """

    paper: Paper
    refits: list[GroupRefit]
    out_of_scope: dict[DataSet, list[Relation]]
    derived: dict[DataSet, list[Derived]]


def refit_papers(papers: Sequence[Paper], data_sets: Sequence[DataSet]) -> list[PaperRefit]:
    """A paper's own table is refitted by that paper alone, and any other data set by them all."""
    names = {paper.name for paper in papers}
    return [
        _refit_paper(paper, [data for data in data_sets if data.paper == paper.name or data.paper not in names])
        for paper in papers
    ]


def _refit_paper(paper: Paper, data_sets: list[DataSet]) -> PaperRefit:
    refits: list[GroupRefit] = []
    unmatched: dict[DataSet, list[Relation]] = defaultdict(list)
    for relation in paper.relations:
        if relation.scope is None:
            continue
        for data in data_sets:
            if points := list(relation.scope.points(data)):
                refits += refit_groups(relation, data, points)
            else:
                unmatched[data].append(relation)
    out_of_scope = {data: unmatched[data] for data in data_sets if data in unmatched}
    derived = {data: list(paper.derived(data)) for data in data_sets} if paper.derived else {}
    return PaperRefit(paper, refits, out_of_scope, derived)
