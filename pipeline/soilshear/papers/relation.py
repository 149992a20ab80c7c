"""How a published relation is declared. Fitting, prediction and the catalogue all follow from it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from soilshear.papers.coefficient import Coefficient, coefficients, published_values
from soilshear.papers.data_set import DataSet
from soilshear.papers.points import Point
from soilshear.papers.quantities import Quantity

# A paper's module takes all that a declaration needs from here.
__all__ = ["Array", "Claim", "Coefficient", "First", "Quantity", "Range", "Relation", "Scope", "coefficients"]

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Range:
    """Where the paper found a relation to hold.

    A point outside a `strict` range is left out of a refit; outside any other it is only marked.
    `compute` gives a quantity that is not an input from those that are.
    """

    quantity: Quantity
    low: float
    high: float
    strict: bool = False
    compute: Callable[[Mapping[str, float]], float] | None = None

    def __str__(self) -> str:
        span = f"{self.low:g}" if self.low == self.high else f"{self.low:g} to {self.high:g}"
        return f"{self.quantity.meaning} {span} {self.quantity.unit}".strip()

    def breach(self, values: Mapping[str, float], slack: float = 0) -> str:
        """A sentence if `values` lie outside by more than `slack`, a share of the limit."""
        value = self.compute(values) if self.compute else values.get(self.quantity.name)
        if value is None or self.low - slack * abs(self.low) <= value <= self.high + slack * abs(self.high):
            return ""
        return f"{self.quantity.name} = {value:.4g} is outside the paper's range ({self})"


@dataclass(frozen=True)
class Claim:
    """A paper's statement of accuracy: a largest error or an R².

    `exceptions` are points that the paper excuses over several relations together, so one relation
    that stays within their number neither bears the claim out nor refutes it.
    """

    text: str
    limit: float
    measure: Literal["error", "percent", "r_squared"] = "error"
    exceptions: int = 0


@dataclass(frozen=True)
class Scope:
    """The data that a refit takes: in words, and as the function that finds them in a data set."""

    needs: str
    points: Callable[[DataSet], Iterable[Point]]


@dataclass(frozen=True)
class First:
    """A relation that the paper fits first. Its coefficients lead those of a later one, which holds them.

    The two must name their groups alike. `leaves_linear`: the later form is linear in its other coefficients.
    """

    relation: "Relation"
    leaves_linear: bool = False


@dataclass(frozen=True, eq=False)
class Relation:
    """One equation of one paper.

    `function` takes the inputs, then the coefficients, in their declared order, and broadcasts.
    The first input is the one to plot against. Without a `scope` it is only evaluated.
    """

    paper: str
    equation: str
    title: str
    formula: str
    function: Callable[..., Array]
    output: Quantity
    inputs: tuple[Quantity, ...]
    coefficients: tuple[Coefficient, ...] = ()
    variant: str = ""
    """Tells apart relations that share an equation number."""
    linear: bool = False
    """Linear in the coefficients, whatever it does with the inputs."""
    guess: Callable[..., tuple[float, ...]] | None = None
    """Starting coefficients for a non-linear fit, from the inputs and then the measured values."""
    has_pole: Callable[..., bool] | None = None
    """From the inputs and then the coefficients: whether the curve runs to infinity where it is meant for use."""
    scope: Scope | None = None
    holds_for: str = ""
    ranges: tuple[Range, ...] = ()
    claims: tuple[Claim, ...] = ()
    steps: tuple["Relation", ...] = ()
    """Relations by which `predict` may work out an input that was not given."""
    per: tuple[Quantity, Quantity] | None = None
    """For a normalised output: the input that it was divided by, and the product that `predict` gives."""
    reading: str = ""
    note: str = ""
    constant_volume: Callable[..., Array] | None = None
    """For a peak angle whose φ_cv is not an input: that φ_cv, from the same arguments as `function`."""
    doubts: tuple[Callable[[Mapping[str, float]], str], ...] = ()
    """Checks of a prediction's inputs. Each returns a warning, or an empty string."""
    first: First | None = None
    against: Quantity | None = None
    """The input that the paper's figure has across the page, if it is not the first."""

    @property
    def name(self) -> str:
        return ":".join(filter(None, (self.paper, self.equation, self.variant)))

    @property
    def published(self) -> tuple[float, ...] | None:
        """The published coefficients, if the paper prints them all."""
        return published_values(self.coefficients)

    @property
    def why_unpublished(self) -> str:
        return f"The paper prints no coefficients for {self.name}. Use a refit."

    @property
    def validity(self) -> str:
        return "; ".join(filter(None, (self.holds_for, *map(str, self.ranges))))

    @property
    def constants(self) -> tuple[str, ...]:
        """The inputs that have a default, its steps' included. A refit keeps the values that its points had."""
        own = (each.name for each in (*self.inputs, *(self.per or ())) if each.default is not None)
        return tuple(dict.fromkeys((*own, *(name for step in self.steps for name in step.constants))))

    def __call__(self, *inputs: float) -> float:
        """The published relation at one point: NaN or infinite where it is not defined."""
        if self.published is None:
            raise ValueError(self.why_unpublished)
        with np.errstate(all="ignore"):
            return float(self.function(*map(np.float64, (*inputs, *self.published))))
