"""Refits as the rows of the tables in processed/fits, which `tables/fit_tables.py` declares."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from soilshear.papers.curve_panels import CurvePanel, curve_panels
from soilshear.papers.group_refit import GroupRefit, PointResult
from soilshear.papers.paper import Paper
from soilshear.papers.points import Missing
from soilshear.papers.refitting import PaperRefit
from soilshear.papers.relation import Relation
from soilshear.papers.verdicts import Judgement
from soilshear.tables import fit_tables
from soilshear.tables.columns import Row, Table
from soilshear.tables.flat_rows import yes_or_no

_SIMULATED = "Simulated data: this shows what the pipeline recovers, and is no evidence about the paper."
# Further digits depend on the solver's path, and need not agree between machines.
_TABLE_DIGITS, _METRIC_DIGITS, _CURVE_DIGITS = 6, 5, 5


def fit_rows(results: Sequence[PaperRefit]) -> dict[Table, list[Row]]:
    refits = [refit for result in results for refit in result.refits]
    tables = {
        fit_tables.EQUATIONS: [
            _equation(each.paper, relation) for each in results for relation in each.paper.relations
        ],
        fit_tables.COEFFICIENTS: [_coefficient(refit, each) for refit in refits for each in refit.judgements],
        fit_tables.RELATIONS: [_summary(refit) for refit in refits],
        fit_tables.PREDICTIONS: [_prediction(refit, each) for refit in refits for each in refit.points],
        fit_tables.OUT_OF_SCOPE: [row for result in results for row in _out_of_scope(result)],
        fit_tables.DERIVED: [row for result in results for row in _derived(result)],
        fit_tables.SOLUTIONS: [_key(refit) | {"solution": refit.fitted.to_json()} for refit in refits if refit.fitted],
        fit_tables.CURVES: [_key(refit) | _curves(panel) for refit in refits for panel in curve_panels(refit)],
    }
    return {table: [_rounded_row(row) for row in rows] for table, rows in tables.items()}


def coefficient_metrics(results: Sequence[PaperRefit]) -> dict[str, Any]:
    """The refitted values for `dvc metrics`, nested by relation, data set, group and coefficient."""
    metrics: dict[str, Any] = {}
    for refit in (refit for result in results for refit in result.refits):
        # A value that the data hardly fix would move with every change and bury the rest.
        values = {
            each.coefficient.name: _metric(each.estimate.value)
            for each in refit.judgements
            if each.estimate and each.verdict not in ("not_identifiable", "poor_fit")
        }
        if values:
            source = refit.source
            by_data_set = metrics.setdefault(refit.relation.name, {})
            by_data_set.setdefault(f"{source.dataset} ({source.origin})", {})[source.group or "all"] = values
    return metrics


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def _metric(value: float) -> float:
    """Rounded from the table's value, so that the two always agree."""
    return _rounded(_rounded(value, _TABLE_DIGITS), _METRIC_DIGITS)


def _rounded_row(row: Row) -> Row:
    return {name: _rounded(value, _TABLE_DIGITS) if isinstance(value, float) else value for name, value in row.items()}


def _claims_text(relation: Relation) -> str:
    return "; ".join(claim.text for claim in relation.claims)


def _key(refit: GroupRefit) -> Row:
    return {
        "paper": refit.relation.paper,
        "equation": refit.relation.equation,
        "relation": refit.relation.name,
        "dataset": refit.source.dataset,
        "origin": refit.source.origin,
        "group": refit.source.group,
    }


def _equation(paper: Paper, relation: Relation) -> Row:
    published = [each for each in relation.coefficients if each.published is not None]
    return {
        "paper": paper.name,
        "equation": relation.equation,
        "relation": relation.name,
        "citation": paper.citation,
        "authors": paper.authors or paper.name,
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
        "claim": _claims_text(relation),
        "reading": relation.reading,
        "note": relation.note,
    }


def _coefficient(refit: GroupRefit, judgement: Judgement) -> Row:
    coefficient = judgement.coefficient
    row = _key(refit) | {
        "coefficient": coefficient.name,
        "published": coefficient.published,
        "n": refit.n_used,
        "verdict": judgement.verdict,
        "reason": judgement.reason,
        "loose": yes_or_no(judgement.loose),
        "caveat": judgement.caveat,
        "evidence": refit.evidence,
    }
    if coefficient.span:
        row["published_low"], row["published_high"] = coefficient.span
    if estimate := judgement.estimate:
        row |= {"refit": estimate.value, "standard_error": estimate.standard_error}
        row |= {"low": estimate.low, "high": estimate.high}
    return row


def _note(refit: GroupRefit) -> str:
    remarks = dict.fromkeys(each.point.remark for each in refit.points if not each.left_out)
    return " ".join(filter(None, (_SIMULATED if refit.source.origin == "simulated" else "", *remarks)))


def _summary(refit: GroupRefit) -> Row:
    lead = "refit: " if refit.claims_on_refit else ""
    row = _key(refit) | {
        "status": refit.status,
        "n": refit.n_used,
        "n_left_out": refit.n_left_out,
        "unit": refit.relation.output.unit,
        "influential": "; ".join(each.point.name for each in refit.points if each.influential),
        "claim": _claims_text(refit.relation),
        "claim_measured": "; ".join(lead + claim.measured for claim in refit.claims),
        "claim_holds": yes_or_no(refit.claims_hold),
        "missing": refit.missing,
        "note": _note(refit),
        "series": "; ".join(refit.series),
        "curve_verdict": refit.curve.verdict,
        "curve_reason": refit.curve.reason,
        "caveat": refit.curve.caveat,
        "evidence": refit.evidence,
        "systematic_error": refit.curve.systematic_error,
        "tolerance": refit.tolerance,
    }
    if errors := refit.published_errors:
        row |= {"rmse_published": errors.rmse, "max_error_published": errors.largest}
        row["r_squared_published"] = errors.r_squared
    if errors := refit.refit_errors:
        row |= {"rmse_refit": errors.rmse, "max_error_refit": errors.largest, "r_squared": errors.r_squared}
    if refit.leave_one_out:
        row["rmse_leave_one_out"] = refit.leave_one_out.rmse
        row["leave_one_out"] = "exact" if refit.leave_one_out.exact else "linearised"
    return row


def _residual(measured: float | None, predicted: float | None) -> float | None:
    return None if measured is None or predicted is None else measured - predicted


def _prediction(refit: GroupRefit, result: PointResult) -> Row:
    point = result.point
    names = [quantity.name for quantity in refit.relation.inputs]
    return _key(refit) | {
        "point": point.name,
        "material": point.material,
        "specimens": "; ".join(point.specimens),
        "used": yes_or_no(not result.left_out),
        "reason": "; ".join(result.left_out),
        "inputs": "; ".join(f"{name}={point.known[name]:.{_TABLE_DIGITS}g}" for name in names if name in point.known),
        "x": point.known.get(names[0]),
        "measured": result.measured,
        "published": result.published,
        "refit": result.refit,
        "residual_published": _residual(result.measured, result.published),
        "residual": _residual(result.measured, result.refit),
        "residual_leave_one_out": result.leave_one_out_residual,
        "cooks_distance": result.cooks_distance,
        "influential": yes_or_no(result.influential),
        "in_range": yes_or_no(result.in_range),
    }


def _curves(panel: CurvePanel) -> Row:
    lists = {name: values for name, values in vars(panel).items() if isinstance(values, np.ndarray)}
    return {
        "x_label": panel.x_label,
        "y_label": panel.y_label,
        "logarithmic": yes_or_no(panel.logarithmic),
        "held": panel.held,
    } | {name: "; ".join(f"{value:.{_CURVE_DIGITS}g}" for value in values) for name, values in lists.items()}


def _out_of_scope(result: PaperRefit) -> Iterator[Row]:
    for data, relations in result.out_of_scope.items():
        equations = dict.fromkeys(relation.name.removeprefix(f"{relation.paper}:") for relation in relations)
        needs = dict.fromkeys(relation.scope.needs for relation in relations if relation.scope)
        yield {
            "paper": result.paper.name,
            "dataset": data.name,
            "origin": data.origin,
            "equations": "; ".join(equations),
            "needs": "; ".join(needs),
        }


def _derived(result: PaperRefit) -> Iterator[Row]:
    for data, quantities in result.derived.items():
        key = {"paper": result.paper.name, "dataset": data.name, "origin": data.origin}
        yield from (key | vars(each) for each in quantities if not isinstance(each.value, Missing))
