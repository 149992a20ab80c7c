"""One relation on one data set: choose the points, fit them, and give the rows of the fit tables."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import isfinite

import numpy as np

from soilshear.papers.coefficient import Coefficient, published_values
from soilshear.papers.data_set import DataSet
from soilshear.papers.fitting import Fit, NoFitError, curve, fit
from soilshear.papers.points import Point, by_group, needs_of
from soilshear.papers.prediction import stored_solution
from soilshear.papers.relation import Array, Relation
from soilshear.papers.verdicts import judge, measure_claim, r_squared
from soilshear.tables.columns import Row

SIMULATED = "Simulated data: this shows what the pipeline recovers, and is no evidence about the paper."
# Measured stresses and densities scatter about the programme's nominal limits.
_RANGE_SLACK = 0.02
_MOST_REASONS = 6


@dataclass
class Audit:
    """Rows for the fit tables of the same names."""

    coefficients: list[Row] = field(default_factory=list)
    relations: list[Row] = field(default_factory=list)
    predictions: list[Row] = field(default_factory=list)
    solutions: list[Row] = field(default_factory=list)


def why_left_out(relation: Relation, point: Point) -> list[str]:
    """Nothing for a point that the fit can use."""
    if point.left_out:
        return [point.left_out]
    known = point.known
    if outside := [f"outside {limit}" for limit in relation.ranges if limit.strict and limit.breach(known)]:
        return outside
    needs = needs_of(point.values[quantity.name] for quantity in (*relation.inputs, relation.output))
    return [f"needs {need}" for need in needs]


def arrays(relation: Relation, points: Sequence[Point]) -> tuple[Array, Array]:
    """The inputs, a row each, and the measured outputs. What is missing is NaN."""
    names = [quantity.name for quantity in (*relation.inputs, relation.output)]
    table = np.array([[known.get(name, np.nan) for name in names] for known in (p.known for p in points)])
    return np.ascontiguousarray(table.T[:-1]), np.ascontiguousarray(table.T[-1])


def audit(relation: Relation, data: DataSet, points: Sequence[Point], into: Audit) -> None:
    """Add the rows for each group of `points`."""
    groups = {
        group: (members, [why_left_out(relation, point) for point in members])
        for group, members in sorted(by_group(points).items())
    }
    # Groups without one usable point say what they lack in one row between them.
    barren = [group for group, (_, reasons) in groups.items() if all(reasons)]
    if len(barren) > 1:
        lacking = [groups.pop(group) for group in barren]
        groups["(other groups)" if groups else ""] = (
            [point for members, _ in lacking for point in members],
            [reason for _, reasons in lacking for reason in reasons],
        )
    for group, (members, reasons) in groups.items():
        _audit_group(relation, data, group, members, reasons, into)


def _audit_group(
    relation: Relation, data: DataSet, group: str, points: list[Point], reasons: list[list[str]], into: Audit
) -> None:
    key = {"paper": relation.paper, "equation": relation.equation, "relation": relation.name}
    key |= {"dataset": data.name, "origin": data.origin, "group": group}
    used = np.array([not reason for reason in reasons])
    usable = [point for point, reason in zip(points, reasons, strict=True) if not reason]
    own = {coefficient.name: coefficient for coefficient in usable[0].published} if usable else {}
    declared = [own.get(coefficient.name, coefficient) for coefficient in relation.coefficients]
    inputs, measured = arrays(relation, points)

    lacking, result = _summary(reasons), None
    if usable:
        try:
            result = fit(
                relation,
                inputs[:, used],
                measured[used],
                shared_errors=[point.shared_error for point in usable],
                exact_leave_one_out_points=data.settings.exact_leave_one_out_points,
            )
        except NoFitError as error:
            lacking = "; ".join(filter(None, (str(error), lacking)))
    verdicts = [
        judge(coefficient, index, result, data.settings.max_relative_half_width)
        if result
        else {"verdict": "insufficient_data", "reason": lacking}
        for index, coefficient in enumerate(declared)
    ]
    into.coefficients += [
        key | _published_cells(coefficient) | verdict | {"n": len(usable)}
        for coefficient, verdict in zip(declared, verdicts, strict=True)
    ]

    status = "not_identifiable" if any(row["verdict"] == "not_identifiable" for row in verdicts) else "fitted"
    summary: Row = key | {
        "status": status if result else "insufficient_data",
        "n": len(usable),
        "n_left_out": len(points) - len(usable),
        "unit": relation.output.unit,
        "claim": "; ".join(claim.text for claim in relation.claims),
        "missing": lacking,
        "note": SIMULATED if data.origin == "simulated" else "",
        "series": "; ".join(data.series),
    }
    into.relations.append(summary)
    if not usable:
        return

    columns = {"x": inputs[0], "measured": measured}
    if (published := published_values(declared)) is not None:
        columns["published"] = curve(relation, inputs, published)
        columns["residual_published"] = measured - columns["published"]
        summary |= _published_errors(relation, measured[used], columns["published"][used])
    if result:
        columns["refit"] = curve(relation, inputs, result.solution.values)
        columns["residual"] = measured - columns["refit"]
        for name, values in (
            ("residual_leave_one_out", result.leave_one_out),
            ("cooks_distance", result.cooks_distance),
        ):
            columns[name] = np.full(len(points), np.nan)
            columns[name][used] = values
        summary |= _refit_errors(result, measured[used], columns["refit"][used])
        if published is None:
            summary |= _claims(relation, measured[used], columns["refit"][used], "refit: ")
        into.solutions.append(key | {"solution": stored_solution(result.solution, inputs[:, used])})

    rows: list[Row] = [
        key
        | _point_cells(relation, point, reason)
        | {name: float(values[index]) for name, values in columns.items() if isfinite(values[index])}
        for index, (point, reason) in enumerate(zip(points, reasons, strict=True))
    ]
    for row in rows:
        if result and row["used"] == "yes":
            # No distance: the point alone fixes a coefficient, which is the greatest influence there is.
            above = row.get("cooks_distance", np.inf) > data.settings.max_cooks_distance
            row["influential"] = "yes" if above else "no"
    summary["influential"] = "; ".join(row["point"] for row in rows if row.get("influential") == "yes")
    into.predictions += rows


def _summary(reasons: list[list[str]]) -> str:
    counts = Counter(reason for of_point in reasons for reason in of_point)
    parts = [f"{reason} ({n} point{'s' * (n > 1)})" for reason, n in counts.most_common(_MOST_REASONS)]
    if len(counts) > _MOST_REASONS:
        parts.append(f"and {len(counts) - _MOST_REASONS} more")
    return "; ".join(parts)


def _published_cells(coefficient: Coefficient) -> Row:
    low, high = coefficient.span or (None, None)
    return {
        "coefficient": coefficient.name,
        "published": coefficient.published,
        "published_low": low,
        "published_high": high,
    }


def _point_cells(relation: Relation, point: Point, reasons: list[str]) -> Row:
    known = point.known
    names = [quantity.name for quantity in relation.inputs if quantity.name in known]
    row = {
        "point": point.name,
        "material": point.material,
        "specimens": "; ".join(point.specimens),
        "used": "no" if reasons else "yes",
        "reason": "; ".join(reasons),
        "inputs": "; ".join(f"{name}={known[name]:.6g}" for name in names),
    }
    if len(names) == len(relation.inputs):
        outside = any(limit.breach(known, 0 if limit.strict else _RANGE_SLACK) for limit in relation.ranges)
        row["in_range"] = "no" if outside else "yes"
    return row


def _root_mean_square(errors: Array) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def _published_errors(relation: Relation, measured: Array, predicted: Array) -> Row:
    if not (np.abs(predicted) < 1e100).all():
        return {}
    return _claims(relation, measured, predicted) | {
        "rmse_published": _root_mean_square(measured - predicted),
        "max_error_published": float(np.abs(measured - predicted).max()),
        "r_squared_published": r_squared(measured, predicted),
    }


def _claims(relation: Relation, measured: Array, predicted: Array, lead: str = "") -> Row:
    found = [measure_claim(claim, measured, predicted, relation.output.unit) for claim in relation.claims]
    decided = [holds for _, holds in found if holds is not None]
    return {
        "claim_measured": "; ".join(lead + text for text, _ in found),
        "claim_holds": ("yes" if all(decided) else "no") if decided else "",
    }


def _refit_errors(result: Fit, measured: Array, predicted: Array) -> Row:
    row: Row = {
        "rmse_refit": _root_mean_square(measured - predicted),
        "max_error_refit": float(np.abs(measured - predicted).max()),
        "r_squared": r_squared(measured, predicted),
    }
    if (np.abs(result.leave_one_out) < 1e100).all():
        row["rmse_leave_one_out"] = _root_mean_square(result.leave_one_out)
        row["leave_one_out"] = "exact" if result.leave_one_out_exact else "linearised"
    return row
