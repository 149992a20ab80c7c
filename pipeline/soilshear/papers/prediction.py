"""A relation evaluated for given inputs, with published or refitted coefficients."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from math import hypot, isfinite

import numpy as np

from soilshear.papers import prediction_warnings as doubts
from soilshear.papers.conversions import PEAK_FROM_GAIN
from soilshear.papers.fitted_curve import FittedCurve
from soilshear.papers.fitting import curve, jacobian
from soilshear.papers.prediction_inputs import Inputs, accepted_inputs, checked_inputs, gives_gain, result_quantity
from soilshear.papers.quantities import PHI_CV, PHI_PEAK
from soilshear.papers.relation import Array, Relation

# A step's result is moved by this share of its interval, to find the final result's slope in it.
_NUDGE = 1e-4


@dataclass(frozen=True, kw_only=True)
class Prediction:
    """`low` and `high` are the 95 % interval for one new result; only a refit has them.

    `inputs` holds every value that went in, defaults and those worked out on the way included.
    `origin` is that of the refitted data, and None for published coefficients.
    """

    relation: str
    quantity: str
    unit: str
    value: float
    low: float | None
    high: float | None
    source: str
    origin: str | None
    inputs: dict[str, float]
    warnings: tuple[str, ...]


@dataclass
class _Curves:
    """The curves of one prediction: all published, or all refitted on the same data.

    `nudges` are added to the results of the steps that they name.
    """

    refits: dict[Relation, FittedCurve]
    refit_of_step: Callable[[Relation], FittedCurve] | None
    nudges: Mapping[Relation, float] = field(default_factory=dict)

    def coefficients(self, relation: Relation) -> tuple[float, ...]:
        if relation not in self.refits and relation.scope and self.refit_of_step:
            self.refits[relation] = self.refit_of_step(relation)
        if relation in self.refits:
            return tuple(self.refits[relation].solution.values)
        if relation.published is None:
            raise ValueError(relation.why_unpublished)
        return relation.published

    def value(self, relation: Relation, values: Mapping[str, float]) -> float:
        value = float(curve(relation, _point(relation, values), self.coefficients(relation))[0])
        if not isfinite(value):
            names = ", ".join(quantity.name for quantity in relation.inputs)
            raise ValueError(f"{relation.name or relation.title} is not defined for these inputs. Check {names}.")
        return value + self.nudges.get(relation, 0)


def predict(
    relation: Relation,
    given: Mapping[str, float],
    refit: FittedCurve | None = None,
    refit_of_step: Callable[[Relation], FittedCurve] | None = None,
) -> Prediction:
    """Evaluate `relation` with its published coefficients, or with those of `refit`.

    `refit_of_step` finds the refit, on the same data, of a step that has coefficients of its own.
    """
    given = checked_inputs(relation, given)
    curves = _Curves({relation: refit} if refit else {}, refit_of_step)
    inputs = Inputs(relation, given, curves.value, refit)
    values = inputs.values
    value = curves.value(relation, values)
    half_width = _whole_half_width(inputs, curves, value) if refit else None

    # A normalised output, such as S_ucr/σ_c, is multiplied back into the quantity itself.
    factor = values[relation.per[0].name] if relation.per else 1.0
    output, result = result_quantity(relation), value * factor
    if gives_gain(relation) and PHI_CV.name in given:
        output, result = PEAK_FROM_GAIN.output, PEAK_FROM_GAIN(value, given[PHI_CV.name])

    warnings = list(doubts.fractions_for_per_cent(given, accepted_inputs(relation)))
    for used in (relation, *inputs.steps):
        warnings += doubts.about_inputs(used, values)
    warnings += doubts.peak_below_constant_volume(_gain_deg(relation, values, value, curves))
    warnings += (doubts.assumed_constant(name, values[name]) for name in inputs.assumed)
    for used, fitted in curves.refits.items():
        warnings += doubts.about_refit(used, values, fitted)
    warnings += doubts.impossible(output, result)
    return Prediction(
        relation=relation.name,
        quantity=output.name,
        unit=output.unit,
        value=result,
        low=None if half_width is None else result - half_width * factor,
        high=None if half_width is None else result + half_width * factor,
        source=_source(refit, inputs.steps),
        origin=refit.source.origin if refit else None,
        inputs=values,
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _point(relation: Relation, values: Mapping[str, float]) -> Array:
    return np.array([[values[quantity.name]] for quantity in relation.inputs])


def _source(refit: FittedCurve | None, steps: list[Relation]) -> str:
    source = "published coefficients"
    if refit:
        source = f"refit on {refit.source.dataset}" + (f" ({refit.source.group})" if refit.source.group else "")
    estimated = ", ".join(f"{step.output.name} by eq. {step.equation}" for step in steps if step.scope)
    return f"{source}, with {estimated}" if estimated else source


def _gain_deg(relation: Relation, values: Mapping[str, float], value: float, curves: _Curves) -> float | None:
    """The predicted φ_max less φ_cv, for a relation that implies both."""
    if relation.constant_volume:
        without_peak = replace(relation, function=relation.constant_volume)
        return value - float(curve(without_peak, _point(relation, values), curves.coefficients(relation))[0])
    if relation.output.name == PHI_PEAK.name and PHI_CV.name in values:
        return value - values[PHI_CV.name]
    return value if gives_gain(relation) else None


def _whole_half_width(inputs: Inputs, curves: _Curves, value: float) -> float:
    """The relation's own half-width, combined with those of the refitted steps as independent errors."""
    relation = inputs.relation
    parts = []
    for used, refit in curves.refits.items():
        part = _half_width(used, inputs.values, refit)
        if used is not relation:
            nudged = replace(curves, nudges={used: _NUDGE * part})
            moved = Inputs(relation, inputs.given, nudged.value, inputs.refit)
            part = (curves.value(relation, moved.values) - value) / _NUDGE
        parts.append(part)
    return hypot(*parts)


def _half_width(relation: Relation, values: Mapping[str, float], refit: FittedCurve) -> float:
    """Half the prediction interval of one refit, by the delta method."""
    solution = refit.solution
    gradient = jacobian(relation, _point(relation, values), solution.values, solution.scale)[0]
    error = solution.standard_error(gradient)
    if error is None or not isfinite(error):
        tested = ", ".join(
            f"{quantity.name} {low:.4g} to {high:.4g}"
            for quantity, (low, high) in zip(relation.inputs, refit.spans, strict=True)
        )
        raise ValueError(
            f"The refit on {refit.source.dataset} does not determine {relation.name} at these inputs: its points "
            f"({tested}) leave some coefficients open. Use tested values or the published coefficients, "
            "or add tests."
        )
    return solution.half_width(gradient, of_new_result=True)
