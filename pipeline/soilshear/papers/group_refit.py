"""One relation on one data set: choose the points of each group, fit them, and judge the result."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from math import isfinite
from typing import Literal

import numpy as np

from soilshear.model.refit_settings import RefitSettings
from soilshear.papers.accuracy import ClaimCheck, Errors, check_claim, errors_of, root_mean_square
from soilshear.papers.coefficient import Coefficient, published_values
from soilshear.papers.curve_verdicts import Comparison, CurveJudgement
from soilshear.papers.data_set import DataSet
from soilshear.papers.fit_verdicts import coefficient_verdicts, curve_verdict, evidence_of, tolerance_of
from soilshear.papers.fitted_curve import FitSource, FittedCurve, constants_of
from soilshear.papers.fitting import RUNAWAY, Fit, NoFitError, curve, fit
from soilshear.papers.points import Point, by_group, needs_of
from soilshear.papers.relation import Array, Relation
from soilshear.papers.staged_fit import fit_after
from soilshear.papers.verdicts import Judgement
from soilshear.tables.fit_tables import Evidence

# Measured stresses and densities scatter about a paper's nominal limits by about this share.
_RANGE_SLACK = 0.02
_MOST_REASONS_LISTED = 6


@dataclass(frozen=True, kw_only=True)
class PointResult:
    """One point beside the published and the refitted curve. A number that is not available is None.

    `left_out` holds the reasons why the fit did not use the point, and is empty if it did.
    """

    point: Point
    left_out: tuple[str, ...]
    in_range: bool | None
    measured: float | None
    published: float | None
    refit: float | None
    leave_one_out_residual: float | None
    cooks_distance: float | None
    influential: bool | None


@dataclass(frozen=True)
class LeaveOneOut:
    """The error of predicting each point from the others, found by refitting (`exact`) or by linearising."""

    rmse: float
    exact: bool


@dataclass(frozen=True, kw_only=True)
class GroupRefit:
    """One relation on one group of points.

    `missing` says why there is no fit, or why points were left out. Without a fit, `fitted` is
    None, but the published curve is still measured on any usable points. `claims` are checked on
    the published curve, or on the refit where the paper prints no coefficients.
    """

    relation: Relation
    source: FitSource
    series: tuple[str, ...]
    judgements: tuple[Judgement, ...]
    curve: CurveJudgement
    evidence: Evidence
    tolerance: float | None
    n_used: int
    n_left_out: int
    missing: str
    points: tuple[PointResult, ...] = ()
    fitted: FittedCurve | None = None
    published_errors: Errors | None = None
    refit_errors: Errors | None = None
    leave_one_out: LeaveOneOut | None = None
    claims: tuple[ClaimCheck, ...] = ()
    claims_on_refit: bool = False

    @property
    def status(self) -> Literal["fitted", "not_identifiable", "insufficient_data"]:
        if self.fitted is None:
            return "insufficient_data"
        return "not_identifiable" if any(each.verdict == "not_identifiable" for each in self.judgements) else "fitted"

    @property
    def claims_hold(self) -> bool | None:
        """None if the points decide none of them."""
        decided = [claim.holds for claim in self.claims if claim.holds is not None]
        return all(decided) if decided else None


def refit_groups(relation: Relation, data: DataSet, points: Sequence[Point]) -> list[GroupRefit]:
    """A refit for each group of `points`, by name."""
    groups = dict(sorted(by_group(points).items()))
    unusable = [name for name, members in groups.items() if all(_why_left_out(relation, each) for each in members)]
    if len(unusable) > 1:
        # These usually lack the same thing, which is said once for them all.
        together = [point for name in unusable for point in groups.pop(name)]
        groups["(other groups)" if groups else ""] = together
    return [_refit_group(relation, data, name, members) for name, members in groups.items()]


def _refit_group(relation: Relation, data: DataSet, group: str, points: list[Point]) -> GroupRefit:
    reasons = [_why_left_out(relation, point) for point in points]
    usable = [point for point, reason in zip(points, reasons, strict=True) if not reason]
    declared = _coefficients_for(relation, usable)
    published = published_values(declared)
    inputs, measured = _arrays(relation, usable)
    source = FitSource(data.name, data.origin, group)

    earlier, why_no_earlier = _earlier_fit(relation, data, group) if usable else (None, "")
    result, why_no_fit = _fit_points(relation, usable, earlier, data.settings) if usable else (None, "")
    missing = "; ".join(filter(None, (why_no_fit, _count_reasons(reasons), why_no_earlier)))

    by_paper = _followed_curve(relation, inputs, published)
    by_refit = curve(relation, inputs, result.solution.values) if result else None
    claimed = by_refit if published is None else by_paper
    claims = []
    if claimed is not None:
        claims = [check_claim(claim, measured, claimed, relation.output.unit) for claim in relation.claims]
    compared = Comparison(
        names=[point.name for point in usable],
        inputs=inputs,
        measured=measured,
        refit=by_refit,
        shared_errors=[point.shared_error for point in usable],
        tolerance=tolerance_of(relation.output, measured, data.settings),
        unit=relation.output.unit,
    )
    outside = sum(_in_range(relation, point) is False for point in usable)
    return GroupRefit(
        relation=relation,
        source=source,
        series=data.series,
        judgements=coefficient_verdicts(relation, declared, compared, result, missing, data.settings),
        curve=curve_verdict(relation, declared, compared, result, outside),
        evidence=evidence_of(relation, data),
        tolerance=compared.tolerance if usable else None,
        n_used=len(usable),
        n_left_out=len(points) - len(usable),
        missing=missing,
        points=_point_results(relation, points, reasons, published, result, data.settings) if usable else (),
        fitted=FittedCurve(source, result.solution, _spans(inputs), constants_of(relation, usable)) if result else None,
        published_errors=None if by_paper is None else errors_of(measured, by_paper),
        refit_errors=None if by_refit is None else errors_of(measured, by_refit),
        leave_one_out=_leave_one_out(result) if result else None,
        claims=tuple(claims),
        claims_on_refit=published is None,
    )


def _fit_points(
    relation: Relation, usable: list[Point], earlier: Fit | None, settings: RefitSettings
) -> tuple[Fit | None, str]:
    """The fit, or else why there is none."""
    solve = partial(fit_after, earlier) if earlier else fit
    shared_errors, exact_points = [point.shared_error for point in usable], settings.exact_leave_one_out_points
    inputs, measured = _arrays(relation, usable)
    try:
        result = solve(relation, inputs, measured, shared_errors=shared_errors, exact_leave_one_out_points=exact_points)
    except NoFitError as error:
        return None, str(error)
    return result, ""


def _earlier_fit(relation: Relation, data: DataSet, group: str) -> tuple[Fit | None, str]:
    """The fit that the paper makes first, on the same group, or else why the paper's order cannot be followed."""
    first = relation.first.relation if relation.first else None
    if first is None or first.scope is None:
        return None, ""
    points = [point for point in first.scope.points(data) if point.group == group and not _why_left_out(first, point)]
    try:
        return fit(first, *_arrays(first, points), shared_errors=[point.shared_error for point in points]), ""
    except NoFitError as error:
        return None, f"all coefficients are sought together, since eq. {first.equation}, which comes first, {error}"


def _why_left_out(relation: Relation, point: Point) -> tuple[str, ...]:
    """The reasons, of which a point that the fit can use has none."""
    if point.left_out:
        return (point.left_out,)
    if outside := tuple(f"outside {limit}" for limit in relation.ranges if limit.strict and limit.breach(point.known)):
        return outside
    needs = needs_of(point.values[quantity.name] for quantity in (*relation.inputs, relation.output))
    return tuple(f"needs {need}" for need in needs)


def _count_reasons(reasons: list[tuple[str, ...]]) -> str:
    counts = Counter(reason for of_point in reasons for reason in of_point)
    parts = [
        f"{reason} ({count} {'point' if count == 1 else 'points'})"
        for reason, count in counts.most_common(_MOST_REASONS_LISTED)
    ]
    if len(counts) > _MOST_REASONS_LISTED:
        parts.append(f"and {len(counts) - _MOST_REASONS_LISTED} more")
    return "; ".join(parts)


def _coefficients_for(relation: Relation, usable: list[Point]) -> list[Coefficient]:
    """The relation's coefficients, with the published values of this group where the paper has its own."""
    of_group = {coefficient.name: coefficient for coefficient in usable[0].published} if usable else {}
    return [of_group.get(coefficient.name, coefficient) for coefficient in relation.coefficients]


def _arrays(relation: Relation, points: list[Point]) -> tuple[Array, Array]:
    """The inputs, with one row per input and one column per point, and the measured outputs. NaN is missing."""
    quantities = (*relation.inputs, relation.output)
    table = np.array([[point.known.get(quantity.name, np.nan) for point in points] for quantity in quantities])
    return table[:-1], table[-1]


def _spans(inputs: Array) -> Array:
    return np.column_stack([inputs.min(axis=1), inputs.max(axis=1)])


def _followed_curve(relation: Relation, inputs: Array, values: tuple[float, ...] | None) -> Array | None:
    """The curve at the points. None without coefficients or points, or if it is undefined at one of them."""
    if values is None or not inputs.size:
        return None
    predicted = curve(relation, inputs, values)
    return predicted if (np.abs(predicted) < RUNAWAY).all() else None


def _leave_one_out(result: Fit) -> LeaveOneOut | None:
    """None if some point cannot be predicted from the others."""
    if not (np.abs(result.leave_one_out) < RUNAWAY).all():
        return None
    return LeaveOneOut(root_mean_square(result.leave_one_out), result.leave_one_out_exact)


def _point_results(
    relation: Relation,
    points: list[Point],
    reasons: list[tuple[str, ...]],
    published: tuple[float, ...] | None,
    result: Fit | None,
    settings: RefitSettings,
) -> tuple[PointResult, ...]:
    """Both curves are also evaluated at the points that were left out, where their inputs are known."""
    inputs, measured = _arrays(relation, points)
    used = np.array([not reason for reason in reasons])
    by_paper, by_refit, leave_one_out, cooks = np.full((4, len(points)), np.nan)
    if published is not None:
        by_paper = curve(relation, inputs, published)
    if result:
        by_refit = curve(relation, inputs, result.solution.values)
        leave_one_out[used], cooks[used] = result.leave_one_out, result.cooks_distance
    # A point has no Cook's distance if it alone fixes a coefficient, which is the greatest influence there is.
    influential = np.isnan(cooks) | (cooks > settings.max_cooks_distance)
    return tuple(
        PointResult(
            point=point,
            left_out=reasons[index],
            in_range=_in_range(relation, point),
            measured=_finite(measured[index]),
            published=_finite(by_paper[index]),
            refit=_finite(by_refit[index]),
            leave_one_out_residual=_finite(leave_one_out[index]),
            cooks_distance=_finite(cooks[index]),
            influential=bool(influential[index]) if result and used[index] else None,
        )
        for index, point in enumerate(points)
    )


def _in_range(relation: Relation, point: Point) -> bool | None:
    """Whether the point lies where the paper found the relation to hold. None if an input is missing."""
    if any(quantity.name not in point.known for quantity in relation.inputs):
        return None
    return not any(limit.breach(point.known, 0 if limit.strict else _RANGE_SLACK) for limit in relation.ranges)


def _finite(value: float) -> float | None:
    return float(value) if isfinite(value) else None
