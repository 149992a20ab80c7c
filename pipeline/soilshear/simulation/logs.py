"""Simulated tests whose φ_peak, ψ_max and φ_cv are known exactly.

Friction is mobilised up to the peak, where the dilation rate is also highest, so that
φ_peak = φ_cv + b ψ_max.
"""

import csv
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np

from soilshear.model.channels import Floats
from soilshear.tables.columns import Row

# Each is 1 where its argument, travel over travel at the peak, is 1.
SHAPES: dict[str, Callable[[Floats], Floats]] = {
    "bell": lambda t: np.exp(-0.5 * ((t - 1) / 0.4) ** 2),
    "skewed": lambda t: (t * np.exp(1 - t)) ** 2,
    "sharp": lambda t: 1 / np.cosh((t - 1) / 0.45) ** 2,
    "long_tail": lambda t: np.exp(-2 * np.log(t + 1e-9) ** 2),
    "plateau": lambda t: np.where(t < 1, np.sin(np.pi / 2 * t) ** 2, np.exp(-(((t - 1) / 2.2) ** 4))),
}
_FINE_STEPS = 4000


def _drained(
    travel: Floats,
    peak_at: float,
    shape: str,
    phi_cv_deg: float,
    excess_deg: float,
    peak_rate: float,
    contraction: float,
) -> tuple[Floats, Floats]:
    """The mobilised angle and the dilation at each travel."""
    fine = np.linspace(0, travel[-1], _FINE_STEPS + 1)
    bump, slack = SHAPES[shape](fine / peak_at), np.maximum(1 - fine / peak_at, 0) ** 4
    rate = peak_rate * bump - contraction * slack
    dilation = np.r_[0, np.cumsum((rate[1:] + rate[:-1]) / 2 * np.diff(fine))]
    angle_deg = (phi_cv_deg + excess_deg * bump) * (1 - slack)
    return np.interp(travel, fine, angle_deg), np.interp(travel, fine, dilation)


def with_faults(values: Floats, generator: np.random.Generator, skips: int, spikes: int, scale: float = 1) -> Floats:
    """Add lasting skips of 0.04 to 0.15 and single spikes of 0.03 to 0.2, times `scale`."""
    faulty = values.copy()
    for _ in range(skips):
        faulty[generator.integers(2, len(values) - 1) :] += (
            scale * generator.uniform(0.04, 0.15) * generator.choice([-1, 1])
        )
    for _ in range(spikes):
        faulty[generator.integers(1, len(values) - 1)] += (
            scale * generator.uniform(0.03, 0.2) * generator.choice([-1, 1])
        )
    return faulty


def shear_box_log(
    generator: np.random.Generator,
    normal_kpa: float,
    psi_max_deg: float,
    *,
    phi_cv_deg: float = 32,
    slope: float = 0.8,
    rows: int = 400,
    shape: str = "bell",
    faults: int = 2,
) -> dict[str, Floats]:
    """12 mm in a 60 mm square box, with 2 µm of noise on the vertical reading and 0.5 N on the force."""
    travel_mm = np.linspace(0, 12, rows)
    peak_rate = np.tan(np.radians(psi_max_deg))
    angle_deg, rise_mm = _drained(
        travel_mm, generator.uniform(2, 4), shape, phi_cv_deg, slope * psi_max_deg, peak_rate, 0.15
    )
    return {
        "Horizontal displacement (mm)": travel_mm,
        "Shear force (N)": 3.6 * normal_kpa * np.tan(np.radians(angle_deg)) + generator.normal(0, 0.5, rows),
        "Vertical displacement (mm; dilation positive)": with_faults(
            rise_mm + generator.normal(0, 0.002, rows), generator, faults, faults
        ),
    }


def drained_triaxial_log(
    generator: np.random.Generator,
    radial_kpa: float,
    psi_max_deg: float,
    *,
    phi_cv_deg: float = 32,
    slope: float = 0.55,
) -> dict[str, Floats]:
    """25 % strain on a 50 × 100 mm specimen, as load, displacement and volume."""
    rows, strain_pct = 300, np.linspace(0, 25, 300)
    sine = np.sin(np.radians(psi_max_deg))
    angle_deg, dilation_pct = _drained(
        strain_pct,
        8 - psi_max_deg / 5,
        "long_tail",
        phi_cv_deg,
        slope * psi_max_deg,
        2 * sine / (1 - sine),
        0.55,
    )
    deviator_kpa = 2 * radial_kpa / (1 / np.maximum(np.sin(np.radians(angle_deg)), 1e-12) - 1)
    area_mm2 = np.pi * 25**2 * (100 + dilation_pct) / (100 - strain_pct)
    measured_pct = with_faults(dilation_pct + generator.normal(0, 0.003, rows), generator, 1, 1, scale=2)
    return {
        "Axial displacement (mm)": strain_pct,
        "Axial force (N)": deviator_kpa * area_mm2 / 1000 + generator.normal(0, 0.5, rows),
        "Volume change (cm3; dilation positive)": measured_pct * np.pi * 25**2 / 1000,
    }


def undrained_triaxial_log(
    generator: np.random.Generator,
    start_kpa: float,
    steady_kpa: float,
    *,
    m: float = 1.25,
    back_kpa: float = 300,
) -> dict[str, Floats]:
    """A loose specimen whose p′ falls from `start_kpa` to `steady_kpa` while q/p′ rises to M."""
    rows, strain_pct = 250, 25 * np.linspace(0, 1, 250) ** 1.5
    mean_kpa = steady_kpa + (start_kpa - steady_kpa) * np.exp(-strain_pct / 2.5)
    deviator_kpa = m * mean_kpa * (1 - np.exp(-strain_pct / 0.7))
    pore_kpa = back_kpa + start_kpa + deviator_kpa / 3 - mean_kpa
    return {
        "Axial strain (%)": strain_pct,
        "Deviator stress (kPa)": deviator_kpa + generator.normal(0, 0.15, rows),
        "Pore pressure (kPa)": pore_kpa + generator.normal(0, 0.1, rows),
    }


def write_log(path: Path, columns: Mapping[str, Floats]) -> None:
    table = np.column_stack(list(columns.values())).round(4) + 0.0
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write("Simulated log: not a measurement\n" + ",".join(columns) + "\n")
        np.savetxt(file, table, fmt="%.4f", delimiter=",")


def write_sheet(path: Path, rows: Sequence[Row]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
