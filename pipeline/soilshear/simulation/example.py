"""Writes the simulated example series: `python -m soilshear.simulation.example FOLDER`."""

import argparse
from itertools import product
from math import exp, log, pi, radians, tan
from pathlib import Path

import numpy as np

from soilshear.simulation import hamidi, programmes
from soilshear.simulation.logs import (
    drained_triaxial_log,
    shear_box_log,
    undrained_triaxial_log,
    write_log,
    write_sheet,
)
from soilshear.tables.columns import Row

_GS, _E_MIN, _E_MAX = 2.65, 0.58, 0.92
_SAND = {
    "material": "Simulated quartz sand",
    "gs": _GS,
    "e_min": _E_MIN,
    "e_max": _E_MAX,
    "dmax_mm": 2,
    "d50_mm": 0.4,
}
_SILTY_SAND = {"material": "Simulated silty sand", "gs": 2.67, "dmax_mm": 1}
_CLAY = {"material": "Simulated stiff clay", "gs": 2.72}
_SILT = {"material": "Simulated clayey silt", "gs": 2.7}
_LOOPED_SAND = {"material": "Simulated medium sand", "gs": 2.65, "dmax_mm": 2}
_ITEMS = {"saturation_method": "Back pressure (simulated)", "failure_mode": "Barrelling (simulated)"}
_DENSITIES_PCT = (45, 65, 85)
_STRESSES_KPA = (50, 100, 200)


def _start(folder: Path, test: str, material: Row, size: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "series.yaml").write_bytes(
        (
            "# Simulated, by `python -m soilshear.simulation.example raw_data`. No soil was tested.\n"
            f"origin: simulated\ntest: {test}\nmaterial: {material['material']}\nspecimen: {{{size},\n"
            f"  description: {material['material']}, preparation: Simulated by a program, machine: None (simulated)}}\n"
        ).encode()
    )
    write_sheet(folder / "materials.csv", [material])


def _identifiers(location: str, sample: int, specimen: int) -> Row:
    return {
        "location_id": location,
        "sample_top_m": f"{1.5 * sample:.2f}",
        "sample_ref": sample,
        "sample_type": "B",
        "sample_id": f"{location}-{sample}",
        "specimen_ref": specimen,
        "specimen_depth_m": f"{1.5 * sample:.2f}",
    }


def _sand_series(folder: Path, *, triaxial: bool) -> None:
    """Dilatancy after Bolton (1986), with some scatter between specimens."""
    generator = np.random.default_rng(2 if triaxial else 1)
    size = (
        "diameter_mm: 50, height_mm: 100, settlement_mm: 0, back_pressure_kpa: 300"
        if triaxial
        else "width_mm: 60, height_mm: 25"
    )
    _start(folder, "triaxial_cd" if triaxial else "direct_shear", _SAND, size)
    volume_cm3 = pi * 2.5**2 * 10 if triaxial else 90
    rows = []
    for (sample, density_pct), (number, stress_kpa) in product(
        enumerate(_DENSITIES_PCT, 1), enumerate(_STRESSES_KPA, 1)
    ):
        density = (density_pct + generator.normal(0, 1)) / 100
        dilatancy_index = density * (10 - log(2 * stress_kpa if triaxial else stress_kpa)) - 1
        phi_cv_deg = 32 + generator.normal(0, 0.25)
        name = f"dr{density_pct}_{stress_kpa:03}kpa.csv"
        if triaxial:
            columns = drained_triaxial_log(generator, stress_kpa, 3 * dilatancy_index / 0.55, phi_cv_deg=phi_cv_deg)
            stress = {"cell_pressure_kpa": stress_kpa + 300, "b_value": 0.98}
        else:
            columns = shear_box_log(
                generator, stress_kpa, 4.5 * dilatancy_index, phi_cv_deg=phi_cv_deg, shape="long_tail"
            )
            stress = {"normal_stress_kpa": stress_kpa}
        write_log(folder / name, columns)
        void_ratio = _E_MAX - density * (_E_MAX - _E_MIN)
        dry_mass_g = round(_GS * volume_cm3 / (1 + void_ratio), 2)
        state = {"relative_density_pct": density_pct, "dry_mass_g": dry_mass_g, "gs_assumed": "yes"}
        rows.append(
            {"file": name} | stress | state | _identifiers("SIM-BH2" if triaxial else "SIM-BH1", sample, number)
        )
    write_sheet(folder / "specimens.csv", rows)


def _undrained_series(folder: Path) -> None:
    """M = 1.25, and the critical state line e = 0.95 − 0.04 ln p′."""
    generator = np.random.default_rng(3)
    _start(folder, "triaxial_cu", _SILTY_SAND, "diameter_mm: 50, height_mm: 100, back_pressure_kpa: 300")
    rows = []
    for number, (stress_kpa, void_ratio) in enumerate(((50, 0.815), (100, 0.79), (200, 0.763), (400, 0.738)), 1):
        steady_kpa = exp((0.95 - void_ratio + generator.normal(0, 0.001)) / 0.04)
        name = f"cu_{stress_kpa:03}kpa.csv"
        write_log(folder / name, undrained_triaxial_log(generator, stress_kpa, steady_kpa))
        state = {"cell_pressure_kpa": stress_kpa + 300, "void_ratio": void_ratio, "b_value": 0.97} | _ITEMS
        rows.append({"file": name} | state | _identifiers("SIM-BH3", 1, number))
    write_sheet(folder / "specimens.csv", rows)


def _multi_stage_series(folder: Path) -> None:
    """One specimen in three stages, with c′ = 8 kPa and φ′ = 26°."""
    generator = np.random.default_rng(4)
    _start(folder, "triaxial_cu", _CLAY, "diameter_mm: 50, height_mm: 100, settlement_mm: 0, back_pressure_kpa: 300")
    columns = programmes.multi_stage_triaxial(generator, "triaxial_cu", 26, 8).logged(generator)
    write_log(folder / "three_stages.csv", columns)
    write_sheet(
        folder / "specimens.csv",
        [{"file": "three_stages.csv", "void_ratio": 0.65, "b_value": 0.97} | _ITEMS | _identifiers("SIM-BH4", 1, 1)],
    )


def _reversal_series(folder: Path) -> None:
    """c′ = 8 kPa and φ′ = 26° at the peak, and c′ = 1 kPa and φ′ = 14° at the residual."""
    generator = np.random.default_rng(5)
    _start(folder, "direct_shear", _CLAY, "width_mm: 60, height_mm: 20")
    rows = []
    for number, stress_kpa in enumerate(_STRESSES_KPA, 1):
        peak_kpa, residual_kpa = 8 + stress_kpa * tan(radians(26)), 1 + stress_kpa * tan(radians(14))
        columns = programmes.reversed_box(generator, stress_kpa, peak_kpa, residual_kpa, traverses=4).logged(generator)
        name = f"reversed_{stress_kpa:03}kpa.csv"
        write_log(folder / name, {key: columns[key] for key in (programmes.SLIDE, programmes.SHEAR)})
        rows.append(
            {"file": name, "normal_stress_kpa": stress_kpa, "void_ratio": 0.65} | _identifiers("SIM-BH4", 2, number)
        )
    write_sheet(folder / "specimens.csv", rows)


def _loop_series(folder: Path) -> None:
    """One drained test with two loops, whose E_ur is 90 MPa."""
    _start(
        folder, "triaxial_cd", _LOOPED_SAND, "diameter_mm: 50, height_mm: 100, settlement_mm: 0, back_pressure_kpa: 300"
    )
    strain_pct, force_n, dilation_cm3 = drained_triaxial_log(np.random.default_rng(6), 100, 12).values()
    volume_pct = -100 * dilation_cm3 / (pi * 2.5**2 * 10)
    columns = {
        "Axial strain (%)": strain_pct,
        "Deviator stress (kPa)": 1000 * force_n / (pi * 25**2) * (100 - strain_pct) / (100 - volume_pct),
        "Volumetric strain (%; compression positive)": volume_pct,
    }
    write_log(folder / "two_loops.csv", programmes.with_loops(columns, (1.5, 3.5), 90_000))
    details = {"file": "two_loops.csv", "cell_pressure_kpa": 400, "void_ratio": 0.68, "b_value": 0.98}
    write_sheet(folder / "specimens.csv", [details | _identifiers("SIM-BH5", 1, 1)])


def _consolidation_series(folder: Path) -> None:
    """One box test whose consolidation follows Terzaghi's theory, with t50 = 2 min, sheared at 0.015 mm/min."""
    generator = np.random.default_rng(7)
    _start(folder, "direct_shear", _SILT, "width_mm: 60, height_mm: 20")
    time_min = np.r_[0, np.geomspace(0.05, 240, 60)]
    roots = pi * (np.arange(200) + 0.5)
    degree = 1 - (2 / roots**2 * np.exp(-np.outer(0.197 * time_min / 2, roots**2))).sum(axis=1)
    settled_mm = 0.6 * degree + generator.normal(0, 0.001, len(degree))
    shear = shear_box_log(generator, 100, 4, phi_cv_deg=29, rows=150, faults=0)
    slide_mm, force_n, rise_mm = shear.values()
    still = np.zeros(len(time_min))
    columns = {
        programmes.STAGE: np.r_[still + 1, np.full(len(slide_mm), 2)],
        programmes.TIME: np.r_[time_min, time_min[-1] + 1 + slide_mm / 0.015],
        programmes.SLIDE: np.r_[still, slide_mm],
        programmes.SHEAR: np.r_[still, force_n],
        programmes.VERTICAL: np.r_[-settled_mm, rise_mm - 0.6],
    }
    write_log(folder / "timed_100kpa.csv", columns)
    details = {"file": "timed_100kpa.csv", "normal_stress_kpa": 100, "void_ratio": 0.72}
    write_sheet(folder / "specimens.csv", [details | _identifiers("SIM-BH5", 2, 1)])


def _unconfined_series(folder: Path) -> None:
    """One specimen with q_u = 150 kPa at 5 % strain."""
    _start(folder, "unconfined", _CLAY, "diameter_mm: 38, height_mm: 76")
    strain = np.linspace(0, 0.1, 81)
    force_n = 150 * strain / 0.05 * np.exp(1 - strain / 0.05) * pi * 19**2 / (1 - strain) / 1000
    noise_n = np.random.default_rng(8).normal(0, 0.2, len(strain))
    write_log(folder / "unconfined.csv", {programmes.AXIAL: 76 * strain, programmes.FORCE: force_n + noise_n})
    write_sheet(
        folder / "specimens.csv", [{"file": "unconfined.csv", "void_ratio": 0.65} | _identifiers("SIM-BH4", 3, 1)]
    )


def write(raw_data: Path) -> None:
    _sand_series(raw_data / "simulated_shear_box", triaxial=False)
    _sand_series(raw_data / "simulated_triaxial_cd", triaxial=True)
    _undrained_series(raw_data / "simulated_triaxial_cu")
    _multi_stage_series(raw_data / "simulated_multi_stage")
    _reversal_series(raw_data / "simulated_reversals")
    _loop_series(raw_data / "simulated_loops")
    _consolidation_series(raw_data / "simulated_consolidation")
    _unconfined_series(raw_data / "simulated_unconfined")
    hamidi.write(raw_data / "simulated_hamidi2009")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Write the simulated example series.")
    parser.add_argument("folder", type=Path)
    write(parser.parse_args().folder)
