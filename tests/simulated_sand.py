"""Triaxial logs of a simulated sand with a known critical state line, by a NorSand-like integration."""

from dataclasses import dataclass
from math import log, sqrt

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Sand:
    """The stress ratio hardens towards M − (1 − N) χ ψ, and the plastic dilatancy is (η − M)/(1 − N)."""

    gamma: float = 0.95
    slope: float = 0.035
    m: float = 1.28
    n: float = 0.3
    chi: float = 4.0
    hardening: float = 120
    bend: float = 0

    def critical_void_ratio(self, mean_kpa):
        return self.gamma - self.slope * log(mean_kpa) - self.bend * log(mean_kpa / 100) ** 2

    def log(self, mean_kpa, state, *, drained=True, strain_pct=25, noise=0, seed=0, void_ratios=True):
        """CSV text. A `noise` of 1 is 0.5 kPa on stresses, 0.01 % on volume and 0.005 on the specimen's void ratio."""
        start = void_ratio = self.critical_void_ratio(mean_kpa) + state
        cell_kpa, ratio, axial, step, rows = mean_kpa, 0.0, 0.0, 2e-4, []
        while axial < strain_pct / 100:
            rows.append((100 * axial, ratio * mean_kpa, mean_kpa * (1 - ratio / 3), void_ratio))
            limit = self.m - (1 - self.n) * self.chi * (void_ratio - self.critical_void_ratio(mean_kpa))
            dilation = step * (ratio - self.m) / (1 - self.n)
            ratio += step * self.hardening * (limit - ratio)
            if drained:
                mean_kpa = cell_kpa / (1 - ratio / 3)
                void_ratio += (1 + void_ratio) * dilation
            else:
                mean_kpa = max(mean_kpa + 1500 * sqrt(mean_kpa) * dilation, 0.5)
            axial += step - (dilation / 3 if drained else 0)
        strain, deviator, radial, voids = np.array(rows[::5]).T
        random = np.random.default_rng(seed)
        volume = 100 * (start - voids) / (1 + start) + random.normal(0, 0.01 * noise, len(strain))
        table = {
            "Axial strain (%)": strain,
            "Deviator stress (kPa)": deviator + random.normal(0, 0.5 * noise, len(strain)),
            "Effective confining stress (kPa)": radial + random.normal(0, 0.5 * noise, len(strain)),
        }
        if drained:
            table["Volumetric strain (%) compression positive"] = volume
        if void_ratios:
            measured = start + random.normal(0, 0.005 * noise)
            table["Void ratio"] = measured - (1 + measured) * volume / 100 * drained
        return pd.DataFrame(table).round(5).to_csv(index=False)


def add_sand(lab, name, sand, drained=(), undrained=(), seed=0, **options):
    """A simulated series with a test for each (p′, state parameter)."""
    lab.write(f"{name}/series.yaml", "origin: simulated\n")
    tests = [("cd", *each) for each in drained] + [("cu", *each) for each in undrained]
    for number, (kind, mean_kpa, state) in enumerate(tests):
        text = sand.log(mean_kpa, state, drained=kind == "cd", seed=100 * seed + number, **options)
        lab.write(f"{name}/{kind}{number}.csv", text)
    return lab
