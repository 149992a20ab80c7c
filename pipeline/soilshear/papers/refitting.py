"""Every relation on every data set, as the rows of the fit tables."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from soilshear.papers.audit import Audit, audit
from soilshear.papers.catalogue import PAPERS
from soilshear.papers.data_set import DataSet
from soilshear.papers.paper import Paper
from soilshear.papers.points import Missing
from soilshear.papers.relation import Relation
from soilshear.tables import fit_tables
from soilshear.tables.columns import Row, Table


def refit_all(data_sets: Sequence[DataSet]) -> dict[Table, list[Row]]:
    """A paper's own table is refitted by that paper alone; any other data set by all."""
    names = {paper.name for paper in PAPERS}
    found = Audit()
    out_of_scope: list[Row] = []
    derived: list[Row] = []
    for paper in PAPERS:
        chosen = [data for data in data_sets if data.paper == paper.name or data.paper not in names]
        unmatched: dict[DataSet, list[Relation]] = defaultdict(list)
        for relation in paper.relations:
            for data in chosen if relation.scope else ():
                if relation.scope and (points := list(relation.scope.points(data))):
                    audit(relation, data, points, found)
                else:
                    unmatched[data].append(relation)
        for data in chosen:
            key = {"paper": paper.name, "dataset": data.name, "origin": data.origin}
            if relations := unmatched[data]:
                equations = dict.fromkeys(relation.name.partition(":")[2] for relation in relations)
                needs = dict.fromkeys(relation.scope.needs for relation in relations if relation.scope)
                out_of_scope.append(key | {"equations": "; ".join(equations), "needs": "; ".join(needs)})
            derived += [key | row for row in _derived_rows(paper, data)]
    tables = {
        fit_tables.EQUATIONS: [_catalogue_row(paper, each) for paper in PAPERS for each in paper.relations],
        fit_tables.COEFFICIENTS: found.coefficients,
        fit_tables.RELATIONS: found.relations,
        fit_tables.PREDICTIONS: found.predictions,
        fit_tables.OUT_OF_SCOPE: out_of_scope,
        fit_tables.DERIVED: derived,
        fit_tables.SOLUTIONS: found.solutions,
    }
    return {table: [_rounded(row, 6) for row in rows] for table, rows in tables.items()}


def coefficient_metrics(coefficients: Sequence[Row]) -> dict[str, Any]:
    """Refitted values under relation, data set, group and coefficient."""
    metrics: dict[str, Any] = {}
    for row in coefficients:
        # A value that the data hardly fix would move with every change and bury the rest.
        if row.get("refit") is not None and row["verdict"] != "not_identifiable":
            branch = metrics
            for key in (row["relation"], f"{row['dataset']} ({row['origin']})", row.get("group") or "all"):
                branch = branch.setdefault(key, {})
            branch[row["coefficient"]] = _rounded(row, 5)["refit"]
    return metrics


def _rounded(row: Row, digits: int) -> Row:
    """Further digits are the solver's, and need not agree between machines."""
    return {name: float(f"{v:.{digits}g}") if isinstance(v, float) else v for name, v in row.items()}


def _derived_rows(paper: Paper, data: DataSet) -> Iterator[Row]:
    for derived in paper.derived(data) if paper.derived else ():
        if not isinstance(derived.value, Missing):
            yield vars(derived)


def _catalogue_row(paper: Paper, relation: Relation) -> Row:
    published = [each for each in relation.coefficients if each.published is not None]
    return {
        "paper": paper.name,
        "equation": relation.equation,
        "relation": relation.name,
        "citation": paper.citation,
        "title": relation.title,
        "formula": f"${relation.formula}$",
        "use": "refit" if relation.scope else "evaluate",
        "output": relation.output.name,
        "output_label": relation.output.label,
        "x_label": relation.inputs[0].label,
        "inputs": "; ".join(f"{quantity.name}: {quantity.label}" for quantity in relation.inputs),
        "published": "; ".join(f"{each.name} = {each.published:g}" for each in published),
        "range": relation.validity,
        "scope": relation.scope.needs if relation.scope else "",
        "claim": "; ".join(claim.text for claim in relation.claims),
        "reading": relation.reading,
        "note": relation.note,
    }
