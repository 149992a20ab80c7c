"""A relation evaluated for given inputs, with published or refitted coefficients."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import isfinite

import numpy as np

from soilshear.model.findings import suggestion
from soilshear.papers.fitted_curve import FittedCurve
from soilshear.papers.fitting import curve, jacobian
from soilshear.papers.relation import Quantity, Range, Relation

# The refitted data are often stated rounded, so an input within this share of their span's end is inside it.
_SPAN_SLACK = 1e-3
_ORDERED = (
    ("e_min", "e_critical"),
    ("e_min_sand", "e_max_sand"),
    ("min_unit_weight_kn_m3", "max_unit_weight_kn_m3"),
    ("min_density_pcf", "max_density_pcf"),
    ("sigma3_kpa", "sigma1_kpa"),
)
"""Pairs of inputs, of which the first must be the smaller."""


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


def direct_inputs(relation: Relation) -> tuple[Quantity, ...]:
    return relation.inputs + (relation.per[:1] if relation.per else ())


def result_quantity(relation: Relation) -> Quantity:
    return relation.per[1] if relation.per else relation.output


def accepted_inputs(relation: Relation) -> dict[str, Quantity]:
    """Its own inputs, those of its steps, and what its ranges look at."""
    found = {quantity.name: quantity for quantity in direct_inputs(relation)}
    for step in relation.steps:
        found = accepted_inputs(step) | found
    return {limit.quantity.name: limit.quantity for limit in relation.ranges if not limit.compute} | found


def input_lines(relation: Relation) -> list[str]:
    """A line for each input, and for each way to have one worked out."""
    lines = []
    for quantity in direct_inputs(relation):
        default = "" if quantity.default is None else f", {quantity.default:g} unless given"
        lines.append(f"{quantity.name}: {quantity.label}{default}")
        for step in relation.steps:
            if step.output.name == quantity.name:
                lines.append(f"  or by eq. {step.equation} from")
                lines += [f"    {line}" for line in input_lines(step)]
    return lines


def predict(relation: Relation, given: Mapping[str, float], refit: FittedCurve | None = None) -> Prediction:
    """Evaluate `relation` with its published coefficients, or with those of `refit`."""
    values = _resolved(relation, given)
    inputs = [values[quantity.name] for quantity in relation.inputs]
    warnings = [breach + "." for limit in _ranges(relation) if (breach := limit.breach(values))]
    if refit is None:
        value, half_width, source = relation(*inputs), None, "published coefficients"
        _require_defined(relation, value)
    else:
        value, half_width = _refitted(relation, inputs, refit)
        warnings += _refit_warnings(relation, inputs, refit)
        source = f"refit on {refit.source.dataset}" + (f" ({refit.source.group})" if refit.source.group else "")

    # A normalised output, such as S_ucr/σ_c, is multiplied back into the quantity itself.
    factor = values[relation.per[0].name] if relation.per else 1.0
    output = result_quantity(relation)
    if not output.low <= value * factor <= output.high:
        warnings.append(f"No soil has a {output.meaning} of {value * factor:.4g}. Do not use this result.")
    return Prediction(
        relation=relation.name,
        quantity=output.name,
        unit=output.unit,
        value=value * factor,
        low=None if half_width is None else (value - half_width) * factor,
        high=None if half_width is None else (value + half_width) * factor,
        source=source,
        origin=refit.source.origin if refit else None,
        inputs=values,
        warnings=tuple(warnings),
    )


def _ranges(relation: Relation) -> list[Range]:
    """Its own, and those of its steps."""
    return [*relation.ranges, *(limit for step in relation.steps for limit in _ranges(step))]


def _require_defined(relation: Relation, value: float) -> None:
    if not isfinite(value):
        names = ", ".join(quantity.name for quantity in relation.inputs)
        raise ValueError(f"{relation.name} is not defined for these inputs. Check {names}.")


def _checked(quantity: Quantity, value: float) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError):
        raise ValueError(f"{quantity.name} must be a number, not {value!r}.") from None
    if not (isfinite(number) and quantity.low <= number <= quantity.high):
        raise ValueError(
            f"{quantity.name} = {number:g} is impossible: the {quantity.label} must be "
            f"from {quantity.low:g} to {quantity.high:g}. Check the values and their units."
        )
    return number


def _resolved(relation: Relation, given: Mapping[str, float]) -> dict[str, float]:
    accepted = accepted_inputs(relation)
    for name in given:
        if name not in accepted:
            raise ValueError(f"{relation.name} has no input `{name}`. {suggestion(name, accepted)}")
    checked = {name: _checked(accepted[name], value) for name, value in given.items()}
    values: dict[str, float] = {}
    if absent := _fill(relation, checked, values):
        raise ValueError(f"{relation.name} needs {'; '.join(absent)}.")
    in_ranges = {limit.quantity.name for limit in relation.ranges}
    if idle := [name for name in checked if name not in values and name not in in_ranges]:
        raise ValueError(
            f"{', '.join(idle)} would have no effect, because what it gives was also given. Leave one out."
        )
    return values | checked


def _fill(relation: Relation, given: Mapping[str, float], values: dict[str, float]) -> list[str]:
    """Put the relation's inputs into `values`, and name those that are neither given nor can be worked out."""
    absent = []
    steps = {step.output.name: step for step in relation.steps}
    for quantity in direct_inputs(relation):
        name = quantity.name
        if name in given:
            values[name] = given[name]
        elif step := steps.get(name):
            if for_step := _fill(step, given, values):
                absent.append(f"{name}, or to work it out {' and '.join(for_step)}")
            else:
                value = step(*(values[source.name] for source in step.inputs))
                _require_defined(step, value)
                values[name] = _checked(quantity, value)
        elif quantity.default is not None:
            values[name] = quantity.default
        else:
            absent.append(f"{name} [{quantity.label}]")
    for low, high in _ORDERED:
        if low in values and high in values and values[low] >= values[high]:
            raise ValueError(f"{low} = {values[low]:g} must be below {high} = {values[high]:g}. Check both.")
    return absent


def _refitted(relation: Relation, inputs: list[float], refit: FittedCurve) -> tuple[float, float]:
    """The value, and the half-width of its prediction interval by the delta method."""
    solution = refit.solution
    point = np.array(inputs)[:, None]
    value = float(curve(relation, point, solution.values)[0])
    _require_defined(relation, value)
    gradient = jacobian(relation, point, solution.values, solution.scale)[0]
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
    return value, solution.half_width(gradient, of_new_result=True)


def _refit_warnings(relation: Relation, inputs: list[float], refit: FittedCurve) -> list[str]:
    warnings = [
        f"{quantity.name} = {given:.4g} is outside the refitted data ({low:.4g} to {high:.4g})."
        for quantity, given, (low, high) in zip(relation.inputs, inputs, refit.spans, strict=True)
        if not low - _SPAN_SLACK * abs(low) <= given <= high + _SPAN_SLACK * abs(high)
    ]
    if refit.source.origin == "simulated":
        warnings.append("These coefficients were refitted on simulated data and describe no real soil.")
    return warnings
