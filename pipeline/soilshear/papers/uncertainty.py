"""The error that several points can have in common."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SharedError:
    """The uncertainty of an estimate, such as φ_cv, that shifts every point built on it alike.

    Points with the same `key` share one estimate. If it was fitted to these same tests
    (`from_these_points`), it has used one of their degrees of freedom.
    """

    key: str
    standard_error: float
    freedom: int
    from_these_points: bool = True
