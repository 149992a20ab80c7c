"""Simulated consolidation by Terzaghi's theory, and shear box logs that start with it."""

import numpy as np

ROOT_TIMES_MIN = np.array([0, 0.1, 0.25, 0.5, 1, 2.25, 4, 6.25, 9, 12.25, 16, 25, 36, 49, 64, 90, 120, 240, 480, 1440])
DOUBLING_MIN = np.array([0, 0.1, 0.25, 0.5, 1, 2, 4, 8, 15, 30, 60, 120, 240, 480, 1440])


def degree(time_min, t50_min):
    time_factor = 0.19673 * np.asarray(time_min, dtype=float) / t50_min
    roots = np.pi * (np.arange(12) + 0.5)
    series = 1 - (2 / roots**2 * np.exp(-np.outer(time_factor, roots**2))).sum(axis=1)
    return np.where(time_factor < 0.03, np.sqrt(4 * time_factor / np.pi), series)


def settlement(time_min, t50_min=9.84, primary_mm=0.8, bedding_mm=0.05, creep=0.0):
    """`creep` is the secondary compression per tenfold time, as a share of the primary. It sets in around t90."""
    secondary = creep * np.log10(1 + (time_min / (4.3 * t50_min)) ** 2) / 2
    return bedding_mm * (time_min > 0) + primary_mm * (degree(time_min, t50_min) + secondary)


def random_step(random):
    """The true t50, and noisy readings at one of the intervals that laboratories use."""
    t50_min, primary_mm = 10 ** random.uniform(0.3, 1.8), random.uniform(0.2, 1.5)
    schedules = [ROOT_TIMES_MIN, DOUBLING_MIN, np.arange(0, 1440, 1 / 6), np.arange(0, 1440, 0.5)]
    time_min = [*schedules, np.arange(0, random.uniform(8, 30) * t50_min, t50_min / 8)][random.integers(5)]
    exact = settlement(time_min, t50_min, primary_mm, random.uniform(0, 0.5) * primary_mm, random.uniform(0, 0.1))
    return t50_min, time_min, (exact + random.normal(0, random.uniform(0, 0.003), len(time_min))).round(3)


def box_log(time_min=ROOT_TIMES_MIN, settlement_mm=None, rate_mm_min=0.004, normal_kpa=100):
    """The peak is at 3 mm."""
    settlement_mm = settlement(time_min) if settlement_mm is None else settlement_mm
    travel_mm, still = np.linspace(0, 8, 41), np.zeros(len(time_min))
    shear_kpa = 0.6 * normal_kpa * (travel_mm / 3 * np.exp(1 - travel_mm / 3)) ** 0.7
    return {
        "Stage": ["Consolidation"] * len(still) + ["Shear"] * len(travel_mm),
        "Time (min)": np.r_[time_min, time_min[-1] + travel_mm / rate_mm_min],
        "Horizontal displacement (mm)": np.r_[still, travel_mm],
        "Settlement (mm)": np.r_[settlement_mm, settlement_mm[-1] + 0.01 * travel_mm],
        "Shear stress (kPa)": np.r_[still, shear_kpa],
        "Normal stress (kPa)": np.broadcast_to(normal_kpa, len(still) + len(travel_mm)),
    }
