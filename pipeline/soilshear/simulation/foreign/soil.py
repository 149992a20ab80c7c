"""One simulated test: its known strength, and every quantity that a laboratory might log, in mm, N, kPa and %."""

from dataclasses import dataclass
from random import Random

import numpy as np
from numpy.typing import NDArray

Readings = NDArray[np.float64]

_KINDS = {"direct_shear": 38, "triaxial_cd": 27, "triaxial_cu": 27, "triaxial_uu": 8}
# Small enough that the highest noisy reading lies within 0.25° of the true peak.
_LOAD_NOISE = 0.0012
_GAUGE_NOISE_MM = 0.0007


@dataclass(frozen=True)
class SimulatedTest:
    """`strength` is the highest secant friction angle in degrees, or s_u in kPa for a UU test."""

    kind: str
    is_dense: bool
    strength: float
    readings: dict[str, Readings]
    facts: dict[str, float]


def simulated_test(random: Random) -> SimulatedTest:
    kind = random.choices(list(_KINDS), list(_KINDS.values()))[0]
    is_dense = random.random() < 0.55
    progress = np.linspace(0, 1, round(30 * 10 ** random.random()))
    noise = np.random.default_rng(random.getrandbits(32)).normal(size=(3, len(progress)))
    noise[:, 0] = 0
    mobilised = _mobilised(random, progress, is_dense)
    if kind == "direct_shear":
        strength, readings, facts = _shear_box(random, progress, mobilised, noise)
    else:
        strength, readings, facts = _triaxial(random, kind, is_dense, progress, mobilised, noise)
    readings["time"] = np.arange(len(progress), dtype=np.float64) * random.choice((10.0, 30.0, 60.0, 120.0))
    readings["row"] = np.arange(1, len(progress) + 1, dtype=np.float64)
    readings["temperature"] = random.uniform(18, 23) + 0.4 * progress + 0.05 * noise[2]
    readings["supply"] = 10 + 0.01 * noise[1]
    return SimulatedTest(kind, is_dense, strength, readings, facts)


def _mobilised(random: Random, progress: Readings, is_dense: bool) -> Readings:
    """The stress ratio over its critical value. Even a loose soil softens a little, so that it has clearly failed."""
    peak_at = random.uniform(0.22, 0.33) if is_dense else random.uniform(0.4, 0.46)
    excess = random.uniform(0.12, 0.28) if is_dense else random.uniform(0.035, 0.05)
    hump = (progress / peak_at * np.exp(1 - progress / peak_at)) ** 2
    return np.asarray(1 - np.exp(-progress / random.uniform(0.06, 0.08)) + excess * hump)


def _dilation(mobilised: Readings, travel: Readings, slope: float) -> Readings:
    """The soil contracts below the critical ratio and dilates above it."""
    rate = slope * np.tanh(2 * (mobilised - 1.04)) / 2
    return np.concatenate([[0], np.cumsum((rate[1:] + rate[:-1]) / 2 * np.diff(travel))])


def _shear_box(
    random: Random, progress: Readings, mobilised: Readings, noise: Readings
) -> tuple[float, dict[str, Readings], dict[str, float]]:
    size_mm, height_mm = random.choice((60.0, 60.0, 63.5, 100.0)), random.choice((20.0, 25.0, 30.0))
    normal_kpa = float(random.choice((40, 50, 75, 100, 150, 200, 300, 400)))
    displacement_mm = progress * size_mm * random.uniform(0.11, 0.16)
    is_round = size_mm == 63.5
    if is_round:
        area_mm2, angle = np.pi * size_mm**2 / 4, np.arccos(displacement_mm / size_mm)
        contact_mm2 = size_mm**2 / 2 * (angle - np.sin(angle) * np.cos(angle))
    else:
        area_mm2, contact_mm2 = size_mm**2, size_mm * (size_mm - displacement_mm)
    ratio = np.tan(np.radians(random.uniform(27, 36))) * mobilised
    shear_kpa = normal_kpa * (ratio + _LOAD_NOISE * ratio.max() * noise[0])
    measured_normal_kpa = normal_kpa * (1 + _LOAD_NOISE / 3 * noise[1])
    rise_mm = _dilation(mobilised, displacement_mm, 0.8) + _GAUGE_NOISE_MM * noise[2]
    readings = {
        "shear_displacement": displacement_mm,
        "shear_strain": 100 * displacement_mm / size_mm,
        "shear_stress": shear_kpa,
        "shear_force": shear_kpa * area_mm2 / 1000,
        "normal_stress": measured_normal_kpa,
        "normal_force": measured_normal_kpa * area_mm2 / 1000,
        "corrected_shear_stress": shear_kpa * area_mm2 / contact_mm2,
        "corrected_normal_stress": measured_normal_kpa * area_mm2 / contact_mm2,
        "area": contact_mm2,
        "shear_ratio": shear_kpa / measured_normal_kpa,
        "vertical_displacement": rise_mm,
        "vertical_strain": 100 * rise_mm / height_mm,
    }
    facts = {
        "diameter" if is_round else "width": size_mm,
        "height": height_mm,
        "normal_stress": normal_kpa,
        "normal_force": normal_kpa * area_mm2 / 1000,
    }
    return float(np.degrees(np.arctan(ratio.max()))), readings, facts


def _triaxial(
    random: Random, kind: str, is_dense: bool, progress: Readings, mobilised: Readings, noise: Readings
) -> tuple[float, dict[str, Readings], dict[str, float]]:
    prepared_mm = random.choice((38.0, 50.0, 70.0, 100.0))
    prepared_height_mm = round(prepared_mm * random.uniform(2.05, 2.2))
    # So little consolidation that the size as prepared still gives φ to 0.25°.
    shrinkage = 1 if kind == "triaxial_uu" else 1 - random.uniform(0.001, 0.004)
    diameter_mm, height_mm = prepared_mm * shrinkage, prepared_height_mm * shrinkage
    start_kpa = float(random.choice((50, 80, 100, 150, 200, 300, 400)))
    back_kpa = 0.0 if kind == "triaxial_uu" else float(random.choice((0, 100, 200, 200, 300, 400, 500)))
    strain_pct = progress * random.uniform(15, 22)
    sine = np.sin(np.radians(random.uniform(27, 35)))
    ratio = 6 * sine / (3 - sine) * mobilised
    dilation_pct, excess_kpa = np.zeros_like(progress), np.zeros_like(progress)
    if kind == "triaxial_cd":
        q_kpa = start_kpa * ratio / (1 - ratio / 3)
        dilation_pct = _dilation(mobilised, strain_pct, 1.6) + 0.002 * noise[2]
    elif kind == "triaxial_cu":
        # Without a back pressure, strong dilation would make the pore water cavitate.
        gain = random.uniform(1.2, 2.4 if back_kpa >= start_kpa else 1.6) if is_dense else random.uniform(0.55, 0.8)
        p_kpa = start_kpa * (1 + (gain - 1) * (1 - np.exp(-((progress / 0.2) ** 2)))) * (1 - 0.06 * progress)
        q_kpa = ratio * p_kpa
        excess_kpa = start_kpa - (p_kpa - q_kpa / 3)
    else:
        q_kpa = 2 * random.uniform(25, 150) * mobilised
    angle_deg = np.degrees(np.arcsin(q_kpa / (q_kpa + 2 * (start_kpa - excess_kpa))))
    strength = q_kpa.max() / 2 if kind == "triaxial_uu" else angle_deg.max()

    q_kpa = q_kpa * (1 + _LOAD_NOISE * noise[0])
    cell_kpa = start_kpa + back_kpa + start_kpa * _LOAD_NOISE / 6 * noise[1]
    radial_kpa = cell_kpa - back_kpa - excess_kpa
    start_area_mm2 = np.pi * diameter_mm**2 / 4
    area_mm2 = start_area_mm2 * (100 + dilation_pct) / (100 - strain_pct)
    readings = {
        "axial_strain": strain_pct,
        "axial_displacement": strain_pct / 100 * height_mm,
        "q": q_kpa,
        "t": q_kpa / 2,
        "nominal_q": q_kpa * area_mm2 / start_area_mm2,
        "axial_force": q_kpa * area_mm2 / 1000,
        "area": area_mm2,
        "cell_pressure": cell_kpa,
        "back_pressure": np.full_like(progress, back_kpa),
        "pore_pressure": back_kpa + excess_kpa,
        "excess_pore_pressure": excess_kpa,
        "axial_stress": cell_kpa + q_kpa,
        "radial_effective": radial_kpa,
        "axial_effective": radial_kpa + q_kpa,
        "p": radial_kpa + q_kpa / 3,
        "s": radial_kpa + q_kpa / 2,
        "principal_ratio": 1 + q_kpa / radial_kpa,
        "volumetric_strain": dilation_pct,
        "volume_change": dilation_pct / 100 * start_area_mm2 * height_mm,
    }
    facts = {
        "diameter": prepared_mm,
        "height": prepared_height_mm,
        "consolidated_diameter": diameter_mm,
        "consolidated_height": height_mm,
        "cell_pressure": start_kpa + back_kpa,
        "back_pressure": back_kpa,
        "consolidation_stress": start_kpa,
    }
    return float(strength), readings, facts
