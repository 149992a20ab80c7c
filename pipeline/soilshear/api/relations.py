"""The papers' relations and the researcher's own: list them, and evaluate one."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from pathlib import Path

from soilshear.papers import prediction
from soilshear.papers.catalogue import PUBLISHED, Catalogue
from soilshear.papers.fitted_curve import FitSource, FittedCurve
from soilshear.papers.prediction import Prediction
from soilshear.papers.prediction_inputs import accepted_inputs, result_quantity
from soilshear.papers.relation import Relation
from soilshear.project.freshness import changed_inputs
from soilshear.project.relation_files import read_relations
from soilshear.tables import fit_tables
from soilshear.tables.columns import Row
from soilshear.tables.csv_files import read_table

_MOST_CHOICES = 12


@dataclass(frozen=True, kw_only=True)
class RelationSummary:
    """`inputs` maps every name that `predict` accepts to its meaning and unit.

    `published` is None for a coefficient that the paper does not print.
    """

    name: str
    title: str
    citation: str
    output: str
    inputs: dict[str, str]
    published: dict[str, float | None]
    validity: str
    refittable: bool


def relations(workspace: str | PathLike[str] | None = None) -> list[RelationSummary]:
    """Every relation that `predict` takes: paper by paper, then those of `workspace` (by default, this folder)."""
    catalogue = catalogue_of(workspace)
    return [
        RelationSummary(
            name=name,
            title=relation.title,
            citation=catalogue.citations[relation.paper],
            output=result_quantity(relation).name,
            inputs={key: quantity.label for key, quantity in accepted_inputs(relation).items()},
            published={coefficient.name: coefficient.published for coefficient in relation.coefficients},
            validity=relation.validity,
            refittable=relation.scope is not None,
        )
        for name, relation in catalogue.relations.items()
    ]


def catalogue_of(workspace: str | PathLike[str] | None) -> Catalogue:
    if workspace is not None and not Path(workspace).is_dir():
        raise ValueError(f"{Path(workspace).resolve()} is not a folder. Name the workspace that holds your relations.")
    return read_relations(Path(workspace or "")).catalogue


def predict(
    relation: str,
    inputs: Mapping[str, float],
    *,
    refit: str | PathLike[str] | None = None,
    dataset: str | None = None,
    group: str | None = None,
    workspace: str | PathLike[str] | None = None,
) -> Prediction:
    """Evaluate a relation with its published coefficients or, given a workspace as `refit`, a refit.

    `dataset` and `group` choose among several refits, as processed/fits/relations.csv names them.
    A relation of your own is read from `workspace`, or else from `refit`, or else from the current folder.
    Raises ValueError for an unknown relation, a missing or impossible input, or no such refit.

    >>> round(predict("yousefpour:10", {"psi_max_deg": 10}).value, 1)
    5.0
    """
    catalogue = PUBLISHED if relation in PUBLISHED.relations else catalogue_of(workspace or refit)
    declared = catalogue.named(relation)
    if refit is None:
        if dataset is not None or group is not None:
            raise ValueError("A data set or group chooses a refit. Ask for a refit too, or leave them out.")
        return prediction.predict(declared, inputs)
    if declared.scope is None:
        raise ValueError(f"{relation} is a definition or a quotation, and is never refitted. Ask for no refit.")
    root = Path(refit)
    if not (root / fit_tables.SOLUTIONS.path).exists():
        raise ValueError(f"{root.resolve()} holds no refits. Name a workspace in which `soilshear run` has ended.")
    if catalogue is not PUBLISHED:
        _require_same_file(root, relation, catalogue.citations[relation])
    fitted = _chosen_refit(root, declared, dataset, group)
    return _with_freshness(prediction.predict(declared, inputs, fitted, partial(_refit_of_step, root, fitted)), root)


def _require_same_file(root: Path, relation: str, citation: str) -> None:
    """Coefficients that were fitted to one formula mean nothing in another. The citation holds the file's digest."""
    fitted = {row["relation"]: row["citation"] for row in read_table(root, fit_tables.EQUATIONS)}
    if fitted.get(relation) != citation:
        change = "has changed" if relation in fitted else "was added or corrected"
        raise ValueError(f"The file of {relation} {change} since the last refit. Run `soilshear run` first.")


def _with_freshness(result: Prediction, root: Path) -> Prediction:
    if not (changed := changed_inputs(root)):
        return result
    stale = f"raw_data has changed since the refit (such as {changed[0]}). Run `soilshear run` first."
    return replace(result, warnings=(*result.warnings, stale))


def _refit_of_step(root: Path, fitted: FittedCurve, step: Relation) -> FittedCurve:
    """The step's refit on the same soils. Its group may be wider: a family, for that family at one stress."""
    source = fitted.source
    groups = {source.group, source.group.rpartition(", ")[0] if source.group.endswith(" kPa") else source.group}
    for row in read_table(root, fit_tables.SOLUTIONS):
        group = row.get("group", "")
        same_data = (row["dataset"], row["origin"]) == (source.dataset, source.origin)
        if row["relation"] == step.name and same_data and group in groups:
            return FittedCurve.from_json(replace(source, group=group), row["solution"])
    raise ValueError(
        f"Give {step.output.name}. It would come from {step.name}, which has no refit on the same soils of "
        f"{source.dataset}, and the published curve describes another soil."
    )


def _chosen_refit(root: Path, declared: Relation, dataset: str | None, group: str | None) -> FittedCurve:
    relation, scope = declared.name, declared.scope

    def chosen(row: Row) -> bool:
        in_dataset = dataset in (None, row["dataset"], *row["dataset"].split(" + "))
        return row["relation"] == relation and in_dataset and group in (None, row.get("group", ""))

    solved = [row for row in read_table(root, fit_tables.SOLUTIONS) if row["relation"] == relation]
    matches = list(filter(chosen, solved))
    if len(matches) == 1:
        (row,) = matches
        return FittedCurve.from_json(FitSource(row["dataset"], row["origin"], row.get("group", "")), row["solution"])
    if matches:
        raise ValueError(f"{relation} has {len(matches)} refits. Choose one by data set and group:{_list(matches)}")
    if lacking := list(filter(chosen, read_table(root, fit_tables.RELATIONS))):
        raise ValueError(f"{relation} could not be refitted:{_list(lacking)}")
    if solved:
        raise ValueError(f"{relation} has no refit of that data set and group. It has:{_list(solved)}")
    raise ValueError(f"{relation} has no refit in this workspace. It needs {scope.needs if scope else ''}.")


def _list(fits: list[Row]) -> str:
    lines = [
        f'\n  dataset "{row["dataset"]}", group "{row.get("group", "")}" ({row["origin"]})'
        + (f": {row['missing']}" if "missing" in row else "")
        for row in fits[:_MOST_CHOICES]
    ]
    more = f"\n  and more, in {fit_tables.RELATIONS.path}" if len(fits) > _MOST_CHOICES else ""
    return "".join(lines) + more
