"""Errors of ψ_max and φ_cv against the simulated truth, and how often the 95 % intervals hold it."""

from pathlib import Path

import numpy as np
import pandas as pd

from archive import write_archive
from plain_script import reduce_all
from soilshear.project.runner import run_stage
from soilshear.project.workspace import create
from soilshear.tables.results import CRITICAL_STATE, SPECIMENS

# Rows a log, logs, and the scatter of φ between specimens in degrees.
_CASES = ((30, 2000, 0), (400, 2000, 0), (400, 2000, 0.5), (2000, 2000, 0), (20_000, 200, 0))


def report_accuracy(folder: Path) -> None:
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
        phi = critical[(critical.method == "phi_psi") & critical.stress_level_kpa.isna()].reindex(true_phi.index)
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
