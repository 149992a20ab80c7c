"""What a researcher would write in soilshear's place, and the floor under any such script."""

from pathlib import Path

import matplotlib as mpl
import numpy as np
import pandas as pd
from scipy.signal import savgol_filter

mpl.use("Agg")
import matplotlib.pyplot as plt


def read_only(raw_data: Path) -> None:
    for path in raw_data.glob("*/log*.csv"):
        pd.read_csv(path, skiprows=1)


def reduce_all(raw_data: Path, figures: Path | None = None) -> tuple[dict[str, float], dict[str, float]]:
    """ψ_max by specimen, and φ_cv by series."""
    psi_max_deg, phi_cv_deg = {}, {}
    for folder in sorted(raw_data.iterdir()):
        angles = []
        for file, normal_kpa in pd.read_csv(folder / "specimens.csv").to_numpy():
            angles.append(reduce_one(folder / file, normal_kpa, figures and figures / f"{folder.name}-{file}.png"))
            psi_max_deg[f"{folder.name}/{Path(file).stem}"] = angles[-1][0]
        phi_cv_deg[folder.name] = np.polyfit(*np.transpose(angles), 1)[1]
    return psi_max_deg, phi_cv_deg


def reduce_one(log: Path, normal_kpa: float, picture: Path | None) -> np.ndarray:
    """ψ_max and φ_peak."""
    travel_mm, force_n, rise_mm = pd.read_csv(log, skiprows=1).to_numpy().T
    # The span that soilshear uses by default: 1.5 mm of 12.
    window = max(len(travel_mm) // 8 | 1, 5)
    rate = savgol_filter(rise_mm, window, 3, deriv=1, delta=travel_mm[-1] / (len(travel_mm) - 1))
    shear_kpa = force_n / 3.6
    if picture:
        figure, panels = plt.subplots(3, sharex=True)
        for panel, values in zip(panels, (shear_kpa, rise_mm, rate), strict=True):
            panel.plot(travel_mm, values)
        figure.savefig(picture)
        plt.close(figure)
    return np.degrees(np.arctan([rate.max(), shear_kpa.max() / normal_kpa]))
