"""The verdicts on one fit: on its curve, and on its coefficients in the light of that curve."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from soilshear.model.refit_settings import RefitSettings
from soilshear.papers.accuracy import root_mean_square
from soilshear.papers.coefficient import Coefficient, published_values
from soilshear.papers.curve_verdicts import Comparison, CurveJudgement, judge_curve, judge_without_published
from soilshear.papers.data_set import DataSet
from soilshear.papers.fitting import RUNAWAY, Fit, curve, jacobian, natural_size
from soilshear.papers.quantities import Quantity
from soilshear.papers.relation import Array, Relation
from soilshear.papers.verdicts import Judgement, judge, nearest_published
from soilshear.tables.fit_tables import Evidence

_DENSITY_UNITS = ("pcf", "g/cm³", "Mg/m³", "kN/m³")
# A dry density changes by e/(1 + e) of the share by which the void ratio does: a third at e = 0.5.
_DENSITY_SHARE = 1 / 3
# A difference rests on one point if less than this share of it is left without that point.
_REMAINING_SHARE = 0.5
# A point's weight in a coefficient below this share of the largest is rounding noise.
_NO_WEIGHT_SHARE = 1e-6


def evidence_of(relation: Relation, data: DataSet) -> Evidence:
    if data.origin == "simulated":
        return "simulation"
    return "reproduction" if data.paper == relation.paper else "new_data"


def tolerance_of(output: Quantity, measured: Array, settings: RefitSettings) -> float:
    """The largest systematic error that does not matter, in the output's unit."""
    if output.unit == "°":
        return settings.curve_tolerance_deg
    if output.per_degree:
        return settings.curve_tolerance_deg * output.per_degree
    share = settings.curve_tolerance_pct / 100 * (_DENSITY_SHARE if output.unit in _DENSITY_UNITS else 1)
    return share * root_mean_square(measured) if measured.size else 0.0


def curve_verdict(
    relation: Relation, declared: Sequence[Coefficient], points: Comparison, result: Fit | None, outside: int = 0
) -> CurveJudgement:
    """`outside` counts the points beyond the paper's range."""
    if not points.names:
        return CurveJudgement("insufficient_data", "There are no usable points.")
    values = _nearest_values(declared, result)
    if values is None:
        return judge_without_published(points)
    published = curve(relation, points.inputs, values)
    if (undefined := ~(np.abs(published) < RUNAWAY)).any():
        where = points.names[int(undefined.argmax())]
        found = CurveJudgement("differs", f"The published curve has no value at {where}.")
    else:
        found = judge_curve(points, published, jacobian(relation, points.inputs, values, natural_size(values, values)))
    if found.verdict == "insufficient_data":
        return found
    reason = found.reason
    if result and any(each.span for each in declared):
        reason += " The curve is the one in the published range that is nearest to the refit."
    if outside:
        reason += f" Outside the paper's range: {outside} of the {len(points.names)} points."
    return replace(found, reason=reason)


def coefficient_verdicts(
    relation: Relation,
    declared: Sequence[Coefficient],
    points: Comparison,
    result: Fit | None,
    missing: str,
    settings: RefitSettings,
) -> tuple[Judgement, ...]:
    if result is None:
        return tuple(Judgement(coefficient, "insufficient_data", missing) for coefficient in declared)
    judgements = []
    for index, coefficient in enumerate(declared):
        found = judge(coefficient, index, result, settings.max_relative_half_width)
        if points.form_fails and found.verdict in ("consistent", "no_published_value"):
            reason = "Even refitted, the form is further from the points than their mean is."
            found = Judgement(coefficient, "poor_fit", reason, found.estimate)
        elif found.verdict == "differs":
            found = _weigh_difference(found, index, relation, declared, points, result)
        judgements.append(found)
    return tuple(judgements)


def _nearest_values(declared: Sequence[Coefficient], result: Fit | None) -> Array | None:
    """The published coefficients, each as near to the refit as its published range allows. None unless all are."""
    published = published_values(declared)
    if published is None:
        return None
    refitted = result.solution.values if result else published
    return np.array([nearest_published(*pair) for pair in zip(declared, refitted, strict=True)], dtype=float)


def _weigh_difference(
    found: Judgement, index: int, relation: Relation, declared: Sequence[Coefficient], points: Comparison, result: Fit
) -> Judgement:
    """A coefficient that differs, with a caveat if that hardly moves the curve or is the doing of one point."""
    refitted = result.solution.values
    nearest = [nearest_published(*pair) for pair in zip(declared, refitted, strict=True)]
    values = np.array([own if each is None else each for each, own in zip(nearest, refitted, strict=True)])
    by_paper, by_refit = curve(relation, points.inputs, np.vstack([values, refitted]))
    apart = root_mean_square(np.clip(by_paper - by_refit, -RUNAWAY, RUNAWAY))
    if apart <= points.tolerance:
        reason = f"{found.reason} That is too small to matter here: the curves are {points.amount(apart)} apart (RMS)."
        return replace(found, reason=reason, caveat="negligible")
    half_width = found.estimate.half_width if found.estimate else 0
    point = _deciding_point(relation, points, result, index, refitted[index] - values[index], half_width)
    if point is None:
        return found
    return replace(found, reason=f"{found.reason} That rests on one point, {point}.", caveat="single_point")


def _deciding_point(
    relation: Relation, points: Comparison, result: Fit, index: int, gap: float, half_width: float
) -> str | None:
    """The point without which a coefficient's `gap` from its published value would close, or be unknown."""
    solution = result.solution
    slopes = jacobian(relation, points.inputs, solution.values, solution.scale)
    # Leaving a point out moves the coefficient by its weight in it times its leave-one-out error.
    weights = np.linalg.pinv(slopes * solution.scale, rcond=_NO_WEIGHT_SHARE)[index] * solution.scale[index]
    counts = np.abs(weights) > _NO_WEIGHT_SHARE * np.abs(weights).max()
    # A point that the others cannot predict has no such error, and fixes the coefficient alone.
    remaining = np.where(counts, np.nan_to_num(np.abs(gap - weights * result.leave_one_out)), abs(gap))
    deciding = int(remaining.argmin())
    return points.names[deciding] if remaining[deciding] <= min(half_width, _REMAINING_SHARE * abs(gap)) else None
