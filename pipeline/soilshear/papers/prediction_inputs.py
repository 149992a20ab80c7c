"""What `predict` takes for a relation, and how the relation's own inputs follow from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import isfinite

from soilshear.model.findings import suggestion
from soilshear.papers.conversions import PEAK_FROM_GAIN
from soilshear.papers.fitted_curve import FittedCurve
from soilshear.papers.quantities import DILATANCY_GAIN, PHI_CV
from soilshear.papers.relation import Quantity, Relation

# Measured values this close, as a share, are one nominal value: cell pressures of 99 and 101 kPa, say.
_SAME_SHARE = 0.03
_ORDERED = (
    ("e_min", "e_critical"),
    ("e_min", "e_max"),
    ("e_min_sand", "e_max_sand"),
    ("min_unit_weight_kn_m3", "max_unit_weight_kn_m3"),
    ("min_density_pcf", "max_density_pcf"),
    ("sigma3_kpa", "sigma1_kpa"),
)
"""Pairs of inputs, of which the first must be the smaller."""


def direct_inputs(relation: Relation) -> tuple[Quantity, ...]:
    return relation.inputs + (relation.per[:1] if relation.per else ())


def result_quantity(relation: Relation) -> Quantity:
    return relation.per[1] if relation.per else relation.output


def gives_gain(relation: Relation) -> bool:
    """Whether the result is φ_max − φ_cv, which a given φ_cv turns into φ_max."""
    return relation.output.name == DILATANCY_GAIN.name


def accepted_inputs(relation: Relation) -> dict[str, Quantity]:
    """Its own inputs, those of its steps, and what its ranges look at."""
    found = {quantity.name: quantity for quantity in direct_inputs(relation)}
    for step in relation.steps:
        found = {name: each for name, each in accepted_inputs(step).items() if name != relation.output.name} | found
    found = {limit.quantity.name: limit.quantity for limit in relation.ranges if not limit.compute} | found
    return {PHI_CV.name: PHI_CV} | found if gives_gain(relation) else found


def input_lines(relation: Relation, solved_for: str = "") -> list[str]:
    """A line for each input, and for each way to have one worked out."""
    lines = []
    for quantity in direct_inputs(relation):
        if quantity.name == solved_for:
            continue
        default = "" if quantity.default is None else f", {quantity.default:g} unless given or refitted with another"
        lines.append(f"{quantity.name}: {quantity.label}{default}")
        if step := _step_to(relation, quantity.name):
            lines.append(f"  or by {f'eq. {step.equation}' if step.equation else f'{step.title},'} from")
            lines += [f"    {line}" for line in input_lines(step, relation.output.name)]
    if gives_gain(relation):
        lines.append(f"{PHI_CV.name}: {PHI_CV.label}, optional; with it the result is {PEAK_FROM_GAIN.output.name}")
    return lines


def checked_inputs(relation: Relation, given: Mapping[str, float]) -> dict[str, float]:
    """The given values as numbers. Raises ValueError for one that is unknown or impossible."""
    accepted = accepted_inputs(relation)
    for name in given:
        if name not in accepted:
            raise ValueError(f"{relation.name} has no input `{name}`. {suggestion(name, accepted)}")
    return {name: _checked(accepted[name], value) for name, value in given.items()}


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


def _step_to(relation: Relation, name: str) -> Relation | None:
    return next((step for step in relation.steps if step.output.name == name), None)


@dataclass
class Inputs:
    """The `values` that go into a relation, each given, worked out by one of `steps`, or a constant.

    `evaluate` gives a relation's result from the values so far. `assumed` names the constants for
    which a refit has no value of its own, so that the paper's was taken.
    """

    relation: Relation
    given: Mapping[str, float]
    evaluate: Callable[[Relation, Mapping[str, float]], float]
    refit: FittedCurve | None
    values: dict[str, float] = field(default_factory=dict)
    steps: list[Relation] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        if absent := self._absent(self.relation):
            raise ValueError(f"{self.relation.name} needs {'; '.join(absent)}.")
        self._fill(self.relation)
        also_used = {limit.quantity.name for limit in self.relation.ranges}
        if gives_gain(self.relation):
            also_used.add(PHI_CV.name)
        if idle := [name for name in self.given if name not in self.values and name not in also_used]:
            raise ValueError(
                f"{', '.join(idle)} would have no effect, because what it gives was also given. Leave one out."
            )
        self.values |= self.given

    def _absent(self, relation: Relation) -> list[str]:
        """The inputs that are neither given nor can be worked out."""
        absent = []
        for quantity in direct_inputs(relation):
            name = quantity.name
            if name in self.given or (relation is not self.relation and name == self.relation.output.name):
                continue
            if step := _step_to(relation, name):
                if for_step := self._absent(step):
                    absent.append(f"{name}, or to work it out {' and '.join(for_step)}")
            elif quantity.default is None:
                absent.append(f"{name} [{quantity.label}]")
        return absent

    def _fill(self, relation: Relation) -> None:
        circular = []
        for quantity in direct_inputs(relation):
            name, step = quantity.name, _step_to(relation, quantity.name)
            if name in self.given:
                self.values[name] = self.given[name]
            elif name in self.values:
                continue
            elif step and relation.output in step.inputs:
                circular.append(step)
            elif step:
                self._fill(step)
                self.values[name] = _checked(quantity, self.evaluate(step, self.values))
                self.steps.append(step)
            elif quantity.default is not None:
                self.values[name] = self._constant(quantity, quantity.default)
        for step in circular:
            self._fill(step)
            self.values[step.output.name] = _checked(step.output, self._solved(relation, step))
            self.steps.append(step)
        for low, high in _ORDERED:
            if low in self.values and high in self.values and self.values[low] >= self.values[high]:
                raise ValueError(
                    f"{low} = {self.values[low]:g} must be below {high} = {self.values[high]:g}. "
                    + ("Check both." if {low, high} <= self.given.keys() else "Give both, as measured on your soil.")
                )

    def _solved(self, relation: Relation, step: Relation) -> float:
        """An input that depends on the result, as p′ at failure does on φ_max, by repeated substitution."""
        # Imported here because scipy is slow to load, and few predictions need it.
        from scipy.optimize import fixed_point

        def input_at(result: float) -> float:
            return self.evaluate(step, self.values | {relation.output.name: float(result)})

        def next_result(result: float) -> float:
            return self.evaluate(relation, self.values | {step.output.name: input_at(result)})

        start = (relation.output.low + relation.output.high) / 2
        try:
            return input_at(fixed_point(next_result, start, method="iteration"))
        except RuntimeError:
            raise ValueError(f"No {step.output.name} agrees with these inputs. Check them, or give it.") from None

    def _constant(self, quantity: Quantity, published: float) -> float:
        """Refitted coefficients hold only with the constants that their points were worked out with."""
        if self.refit is None:
            return published
        is_multiplier = self.relation.per is not None and quantity == self.relation.per[0]
        span = self.refit.constants.get(quantity.name)
        if quantity in self.relation.inputs:
            span = tuple(self.refit.spans[self.relation.inputs.index(quantity)])
        if span and span[1] - span[0] <= _SAME_SHARE * abs(span[1]):
            return float(span[0] + span[1]) / 2
        if is_multiplier:
            return published
        if span is None:
            self.assumed.append(quantity.name)
            return published
        cause = f"have values from {span[0]:g} to {span[1]:g}" if span else "do not all state it"
        raise ValueError(
            f"The refit on {self.refit.source.dataset} has no one {quantity.name} [{quantity.label}]: "
            f"its materials {cause}. Give {quantity.name} for your soil."
        )
