"""The reasons to doubt a prediction, each as a sentence."""

from collections.abc import Iterator, Mapping

from soilshear.papers.fitted_curve import FittedCurve
from soilshear.papers.quantities import FINES, GRAVEL
from soilshear.papers.relation import Quantity, Relation

# The refitted data are often stated rounded, so an input within this share of their span's end is inside it.
_SPAN_SLACK = 1e-3


def fractions_for_per_cent(given: Mapping[str, float], quantities: Mapping[str, Quantity]) -> Iterator[str]:
    for name, value in given.items():
        # 1 % of fines or gravel is common. A relative density of 1 % is not.
        is_likely = abs(value) == 1 and name in (FINES.name, GRAVEL.name)
        if name.endswith("_pct") and 0 < abs(value) <= 1 and not is_likely:
            yield (
                f"{name} = {value:g} is read as a {quantities[name].meaning} of {value:g} per cent, not as a fraction. "
                f"If you mean {100 * value:g} %, give {name}={100 * value:g}."
            )


def about_inputs(relation: Relation, values: Mapping[str, float]) -> Iterator[str]:
    """Values outside the paper's ranges, and the relation's own doubts."""
    yield from (breach + "." for limit in relation.ranges if (breach := limit.breach(values)))
    yield from filter(None, (doubt(values) for doubt in relation.doubts))


def impossible(quantity: Quantity, value: float) -> Iterator[str]:
    if not quantity.low <= value <= quantity.high:
        yield f"No soil has a {quantity.meaning} of {value:.4g}. Do not use this result."


def peak_below_constant_volume(gain_deg: float | None) -> Iterator[str]:
    # Less than this would be printed as 0.00°.
    if gain_deg is not None and gain_deg <= -0.005:
        yield (
            f"The peak angle is {-gain_deg:.2f}° below φ_cv, which a peak cannot be. A soil this loose or this "
            "highly stressed has no peak, and reaches φ_cv at large strain. Check the inputs, or use φ_cv."
        )


def about_refit(relation: Relation, values: Mapping[str, float], refit: FittedCurve) -> Iterator[str]:
    spans = {quantity.name: tuple(span) for quantity, span in zip(relation.inputs, refit.spans, strict=True)}
    for name, span in (spans | dict(refit.constants)).items():
        if span and name in values:
            low, high = span
            if not low - _SPAN_SLACK * abs(low) <= values[name] <= high + _SPAN_SLACK * abs(high):
                yield f"{name} = {values[name]:.4g} is outside the refitted data ({low:.4g} to {high:.4g})."
    if refit.source.origin == "simulated":
        yield "These coefficients were refitted on simulated data and describe no real soil."


def assumed_constant(name: str, value: float) -> str:
    return (
        f"The refit does not record its {name}, so the paper's {value:g} was taken. With another value the "
        f"result is wrong. Give {name}, or renew the refit with `soilshear run`."
    )
