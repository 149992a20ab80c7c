"""Errors of ψ_max and φ_cv against the simulated truth, and how often the 95 % intervals hold it."""

from pathlib import Path

import numpy as np
import pandas as pd

from archive import write_archive
from plain_script import reduce_all
from soilshear.project.runner import run_stage
from soilshear.project.workspace import create
from soilshear.strength.mohr_coulomb import fit_mohr_coulomb
from soilshear.tables.results import CRITICAL_STATE, SPECIMENS

# Rows a log, logs, and the scatter of φ between specimens in degrees.
_CASES = ((30, 2000, 0), (400, 2000, 0), (400, 2000, 0.5), (2000, 2000, 0), (20_000, 200, 0))
_CELL_PRESSURES_KPA = ((50, 100, 200), (50, 100, 200, 400), (50, 100, 200, 300, 400), (50, 100, 200, 400) * 2)
# The scatter of φ between specimens in degrees, which grows with stress in kPa, and that of t in kPa, which does not.
_TRIAXIAL_SCATTER = ((1, 0), (0.5, 3), (0, 4))
_TRIAXIAL_PHI_DEG, _TRIAXIAL_SETS = 35, 1000


def report_accuracy(folder: Path) -> None:
    report_shear_box(folder)
    print()
    report_triaxial_intervals()


def report_triaxial_intervals() -> None:
    print("| Specimens | Scatter of φ (°) | Scatter of t (kPa) | φ holds | φ through the origin holds | c holds |")
    print("|--:|--:|--:|--:|--:|--:|")
    generator = np.random.default_rng(0)
    for scatter_deg, scatter_kpa in _TRIAXIAL_SCATTER:
        for cell_kpa in map(np.array, _CELL_PRESSURES_KPA):
            held = []
            for _ in range(_TRIAXIAL_SETS):
                sine = np.sin(np.radians(generator.normal(_TRIAXIAL_PHI_DEG, scatter_deg, len(cell_kpa))))
                t_kpa = generator.normal(cell_kpa * sine / (1 - sine), scatter_kpa)
                fit = fit_mohr_coulomb(cell_kpa + t_kpa, t_kpa, triaxial=True, free=True)
                pairs = (fit.phi_deg, _TRIAXIAL_PHI_DEG), (fit.phi_origin_deg, _TRIAXIAL_PHI_DEG), (fit.c_kpa, 0)
                held.append([estimate.low <= truth <= estimate.high for estimate, truth in pairs])
            shares = " | ".join(f"{share:.0%}" for share in np.mean(held, axis=0))
            print(f"| {len(cell_kpa)} | {scatter_deg:g} | {scatter_kpa:g} | {shares} |", flush=True)


def report_shear_box(folder: Path) -> None:
    print(
        "| Rows a log | Logs | Scatter (°) | By | ψ_max within 0.5° | ψ_max mean error (°) | φ_cv within 0.3° "
        "| φ_cv mean error (°) | φ_cv interval holds |\n|--:|--:|--:|---|--:|--:|--:|--:|--:|"
    )
    for rows, logs, scatter_deg in _CASES:
        root = folder / f"accuracy{rows}-{scatter_deg}"
        create(root)
        truths = pd.DataFrame(write_archive(root / "raw_data", logs, rows, scatter_deg), index=["psi", "phi"]).T
        true_phi = truths.phi.groupby(truths.index.str.split("/").str[0]).first()
        for stage in ("ingest", "smooth", "extract", "validate"):
            run_stage(root, stage)
        psi = pd.read_csv(root / SPECIMENS.path, index_col="specimen").psi_max_deg
        critical = pd.read_csv(root / CRITICAL_STATE.path, index_col="material")
        phi = critical[(critical.quantity == "phi_cv_deg") & (critical.adopted == "yes")].reindex(true_phi.index)
        held = f"{true_phi.between(phi.low, phi.high).mean():.0%}"
        for name, (psi_deg, phi_deg), interval in (
            ("soilshear", (psi, phi.value), held),
            ("script", map(pd.Series, reduce_all(root / "raw_data")), "none given"),
        ):
            psi_error, phi_error = psi_deg - truths.psi, phi_deg - true_phi
            print(
                f"| {rows:,} | {logs:,} | {scatter_deg:g} | {name} "
                f"| {np.mean(psi_error.abs() <= 0.5):.1%} | {psi_error.mean():+.2f} "
                f"| {np.mean(phi_error.abs() <= 0.3):.0%} | {phi_error.mean():+.2f} | {interval} |",
                flush=True,
            )
