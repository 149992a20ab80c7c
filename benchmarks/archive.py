"""A simulated laboratory archive: shear box logs in series of 20, with known ψ_max and φ_cv."""

from pathlib import Path

import numpy as np

from soilshear.simulation.logs import SHAPES, shear_box_log, write_log
from soilshear.storage.parallel import parallel_map

SERIES_SIZE = 20
STRESSES_KPA = (50, 100, 200, 400)
_SECONDS_A_ROW = 2e-6


def write_archive(
    raw_data: Path, logs: int, rows: int = 2000, scatter_deg: float = 0
) -> dict[str, tuple[float, float]]:
    """Gives each specimen's true ψ_max, and its series' φ_cv. Specimens scatter about that by `scatter_deg`."""
    count = logs // SERIES_SIZE
    tasks = ((raw_data / f"series{series:03}", series, rows, scatter_deg) for series in range(count))
    written = parallel_map(_write_series, tasks, count, "writing", logs * rows * _SECONDS_A_ROW)
    return {name: truth for truths in written for name, truth in truths.items()}


def _write_series(folder: Path, series: int, rows: int, scatter_deg: float) -> dict[str, tuple[float, float]]:
    folder.mkdir(parents=True)
    (folder / "series.yaml").write_text("origin: simulated\nspecimen: {width_mm: 60, height_mm: 25}\n")
    (folder / "specimens.csv").write_text("file,normal_stress_kpa\n")
    return {
        f"{folder.name}/log{number:02}": add_log(folder, series, number, rows, scatter_deg)
        for number in range(SERIES_SIZE)
    }


def add_log(folder: Path, series: int, number: int, rows: int = 2000, scatter_deg: float = 0) -> tuple[float, float]:
    generator = np.random.default_rng([series, number])
    phi_cv_deg, psi_max_deg = 29 + series % 8, generator.uniform(2, 21)
    normal_kpa, shape = STRESSES_KPA[number % len(STRESSES_KPA)], list(SHAPES)[number % len(SHAPES)]
    own_deg = generator.normal(phi_cv_deg, scatter_deg) if scatter_deg else phi_cv_deg
    log = shear_box_log(generator, normal_kpa, psi_max_deg, phi_cv_deg=own_deg, rows=rows, shape=shape)
    write_log(folder / f"log{number:02}.csv", log)
    with (folder / "specimens.csv").open("a") as sheet:
        sheet.write(f"log{number:02}.csv,{normal_kpa}\n")
    return psi_max_deg, phi_cv_deg
