"""The coefficients of a relation, as its paper prints them."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Coefficient:
    """`published` is None where the paper prints no value, and the middle of `span` where it gives a range.

    A refit's interval is normally judged against the size of the published value. For a value
    published as zero, `precision` gives the widest half-interval that still says something.
    """

    name: str
    published: float | None = None
    span: tuple[float, float] | None = None
    precision: float | None = None


def coefficients(**published: float | None) -> tuple[Coefficient, ...]:
    """Coefficients in the order given, such as `coefficients(a=28, b=0.15)`."""
    return tuple(Coefficient(name, value) for name, value in published.items())


def published_values(declared: Iterable[Coefficient]) -> tuple[float, ...] | None:
    """The published values, or None unless the paper prints them all."""
    values = [coefficient.published for coefficient in declared]
    return None if None in values else tuple(value for value in values if value is not None)
