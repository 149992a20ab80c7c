"""The confidence level of the refits, and the error that several points can have in common."""

from dataclasses import dataclass


def student_t(freedom: float) -> float:
    """Student's t for a two-sided 95 % interval."""
    # Imported here because scipy is slow to load, and `soilshear predict` seldom needs it.
    from scipy.special import stdtrit

    return float(stdtrit(freedom, 0.975))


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
