"""A fitted value with its uncertainty."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Estimate:
    """A value and its 95 % interval, which is None where no degree of freedom is left."""

    value: float
    low: float | None = None
    high: float | None = None

    @classmethod
    def around(cls, value: float, half_width: float | None) -> "Estimate":
        return cls(value) if half_width is None else cls(value, value - half_width, value + half_width)

    @property
    def half_width(self) -> float:
        """Zero without an interval."""
        return 0 if self.low is None or self.high is None else (self.high - self.low) / 2

    @property
    def is_surely_positive(self) -> bool:
        """Whether it has an interval, and all of that is above zero."""
        return self.low is not None and self.low > 0

    @property
    def is_surely_negative(self) -> bool:
        return self.high is not None and self.high < 0

    @property
    def reaches_zero(self) -> bool:
        """Whether it has an interval, and that goes down to zero or below."""
        return self.low is not None and self.low <= 0

    def mapped(self, rising: Callable[[float], float]) -> "Estimate":
        """The same estimate on another scale, such as a slope as an angle."""
        return Estimate(*(rising(each) for each in (self.value, self.low, self.high) if each is not None))

    def negated(self) -> "Estimate":
        if self.low is None or self.high is None:
            return Estimate(-self.value)
        return Estimate(-self.value, -self.high, -self.low)
