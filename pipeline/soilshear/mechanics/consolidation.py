"""The coefficient of consolidation."""

from math import pi

__all__ = ["cv_m2_year", "cv_side_drains_m2_year"]

_M2_YEAR_PER_MM2_MIN = 365.25 * 24 * 60 / 1e6


def cv_m2_year(t50_min: float, drainage_path_mm: float) -> float:
    """The coefficient of consolidation of a specimen that drains at its ends.

        c_v = 0.197 h²/t50

    c_v   coefficient of consolidation, converted from mm²/min to m²/year
    h     drainage path, mm: the height, or half of it where both ends drain
    t50   time to half of the primary consolidation, min

    Source: Terzaghi's one-dimensional theory, in which the time factor at 50 % is 0.197.

    >>> round(cv_m2_year(9.85, 10.0), 2)
    1.05
    """
    return 0.197 * drainage_path_mm**2 / t50_min * _M2_YEAR_PER_MM2_MIN


def cv_side_drains_m2_year(t100_min: float, height_mm: float, diameter_mm: float, *, both_ends: bool) -> float:
    """The coefficient of consolidation of a cylinder with side drains, which are taken to drain freely.

        c_v = π D²/(λ t100)
        λ = 4 (1 + 2H/D)² where both ends drain too, and 3.2 (1 + 2H/D)² where one does

    c_v    coefficient of consolidation, converted from mm²/min to m²/year
    D, H   diameter and height, mm
    t100   time at which the early straight line on √t reaches the final level, min
    λ      drainage factor: 100 or 80 at H/D = 2

    Source: calculated after BS 1377-8; λ was not checked against the standard's text.

    >>> round(cv_side_drains_m2_year(40.0, 100.0, 50.0, both_ends=True), 2)
    1.03
    """
    drainage_factor = (4 if both_ends else 3.2) * (1 + 2 * height_mm / diameter_mm) ** 2
    return pi * diameter_mm**2 / (drainage_factor * t100_min) * _M2_YEAR_PER_MM2_MIN
