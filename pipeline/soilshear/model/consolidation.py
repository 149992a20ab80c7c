"""The last load step of a consolidation, and the constructions on it."""

from dataclasses import dataclass
from typing import Literal

from soilshear.model.channels import Floats

Drainage = Literal["both_ends", "one_end", "side_and_both_ends", "side_and_one_end"]
Shape = Literal["complete", "unfinished", "too_quick", "irregular"]
"""It levelled off; it had not; it was over before its early part was read, as in sand; it follows no theory."""
TAYLOR_RATIO = 1.15
"""At 90 % consolidation, √t is this many times that of the early straight line."""


@dataclass(frozen=True, kw_only=True)
class Construction:
    """In the readings' unit and minutes. The early line is `zero` + `root_slope`·√t.

    The tangents on log t meet at `primary_end_min` and `primary_end`, and their slopes are per tenfold time. Without
    them, `primary_end` follows from t90. Without t90 it is the last reading, and t50 and t100 are lower bounds.
    """

    zero: float
    root_slope: float
    final: float
    primary_end: float
    t50_min: float
    t90_min: float | None
    t100_min: float
    primary_end_min: float | None = None
    steep_slope: float | None = None
    late_slope: float | None = None


@dataclass(frozen=True, kw_only=True)
class Consolidation:
    """`change` is the settlement or drained volume since the load was applied, in `unit`."""

    time_min: Floats
    change: Floats
    unit: str
    shape: Shape
    line: int
    construction: Construction | None = None
