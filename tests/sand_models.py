"""Sands integrated step by step from two constitutive models, and logged as a laboratory would log them.

NorSand follows Jefferies (1993) and Jefferies & Shuttle (2002); the other model follows Li & Dafalias (2000).
Neither is built on the product's regression, so they can show where it goes wrong.
"""

from dataclasses import dataclass
from math import asin, degrees, exp, log, radians, sqrt, tan

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class ModelSand:
    model: str
    e_100: float
    slope: float  # λ at 100 kPa
    m: float
    chi: float
    n: float
    hardening: float = 150  # NorSand's H at ψ = 0
    power: float = 0  # of p′ in a curved line; 0 is straight in e–ln p′

    def critical_void_ratio(self, mean_kpa):
        ratio = mean_kpa / 100
        return self.e_100 - self.slope * ((ratio**self.power - 1) / self.power if self.power else log(ratio))

    @property
    def phi_cv_deg(self):
        return degrees(asin(3 * self.m / (6 + self.m)))

    def shear(self, start_kpa, void_ratio, drained, strain_pct):
        """Rows of axial strain, volumetric strain, q and p′, stepped in plastic shear strain."""
        mean, ratio, shear, volume = start_kpa, 0.0, 0.0, 0.0
        rows = [(0, 0, 0, mean)]
        while rows[-1][0] < strain_pct / 100:
            step = min(2e-6 + shear / 100, 1e-4)
            modulus = 3000 * sqrt(mean)
            state = void_ratio - (1 + void_ratio) * volume - self.critical_void_ratio(mean)
            dilatancy, rise, per_log_mean = self._rates(state, ratio, modulus / mean)
            if drained:
                ratio += rise * step / (1 + per_log_mean / (3 - ratio))
                after = start_kpa / (1 - ratio / 3)
                volume += dilatancy * step + (after - mean) / (1.3 * modulus)
            else:
                after = max(mean - 1.3 * modulus * dilatancy * step, 1)
                ratio += rise * step - per_log_mean * log(after / mean)
            shear += step + (ratio * after - rows[-1][2]) / (3 * modulus)
            mean = after
            rows.append((shear + volume / 3, volume, ratio * mean, mean))
        return np.array(rows)

    def _rates(self, state, ratio, rigidity):
        """Plastic dilatancy, the rise of q/p′ with plastic shear strain, and its fall with ln p′."""
        if self.model == "li_dafalias":
            peak = (1 - self.n) * self.chi / self.m
            rise = 0.7 * rigidity * (self.m / max(ratio, 0.01) - exp(peak * state))
            return exp((self.chi - peak) * state) - ratio / self.m, rise, 0
        chi = self.chi / (1 - self.chi * self.slope / self.m)
        image_state = state + self.slope * (ratio / self.m - 1)
        image_m = self.m - self.n * chi * abs(image_state)
        image = exp(ratio / image_m - 1)
        hardening = self.hardening * max(1 - 4 * state, 0.3) * image_m / self.m
        rise = image_m * hardening * (exp(-chi * image_state / image_m) - image) / image**2
        return image_m - ratio, rise, image_m


SANDS = {
    "coarse": ModelSand("norsand", 0.70, 0.012, 1.25, 4.0, 0.3, 200),
    "fine": ModelSand("li_dafalias", 0.90, 0.03, 1.33, 3.5, 0.35),
    "rounded": ModelSand("norsand", 0.66, 0.02, 1.15, 5.0, 0.2),
    "silty": ModelSand("norsand", 0.75, 0.06, 1.45, 3.0, 0.3, 70),
    "crushable": ModelSand("li_dafalias", 1.10, 0.12, 1.6, 2.5, 0.3),
    "curved": ModelSand("li_dafalias", 0.915, 0.0133, 1.25, 4.0, 0.4, power=0.7),
}


def add_triaxial(lab, name, sand, generator, test, strain_pct=20, scatter=0.005, band=False):
    """Log one (p′, ψ, drained). The void ratio is reported with an error of `scatter`.

    With `band`, a specimen that peaks forms a shear band: its volume soon stops changing and q/p′ falls to M.
    """
    start_kpa, state, drained = test
    void_ratio = sand.critical_void_ratio(start_kpa) + state
    rows = sand.shear(start_kpa, void_ratio, drained, strain_pct)
    strain = np.linspace(0, strain_pct / 100, 300)
    volume, deviator, mean = (np.interp(strain, rows[:, 0], rows[:, column]) for column in (1, 2, 3))
    ratio = deviator / mean
    if band and drained and ratio.max() > 1.03 * sand.m:
        left = np.exp(-((np.maximum(strain - strain[ratio.argmax()] - 0.01, 0) / 0.025) ** 2))
        ratio = sand.m + (ratio - sand.m) * left
        volume = np.cumsum(np.diff(volume, prepend=0) * left)
        mean = start_kpa / (1 - ratio / 3)
        deviator = ratio * mean
    radial = mean - deviator / 3
    columns = {
        "Axial strain (%)": 100 * strain,
        "Deviator stress (kPa)": deviator * generator.normal(1, 0.015) + generator.normal(0, 0.5, 300),
        "Effective confining stress (kPa)": radial + generator.normal(0, 0.2, 300),
    }
    if drained:
        columns["Volumetric strain (%)"] = 100 * volume + generator.normal(0, 0.005, 300)
    columns["Void ratio"] = void_ratio + generator.normal(0, scatter) - (1 + void_ratio) * volume
    lab.write(f"{name}.csv", pd.DataFrame(columns).round(5).to_csv(index=False))
    lab.write(f"{name.split('/')[0]}/series.yaml", "origin: simulated\n")


def add_box(lab, name, sand, generator, normal_kpa, state, travel_mm=8, scatter=0.005):
    """Log a 60 mm box with a shear zone of 6 mm, by Li & Dafalias' rules with τ/σ for q/p′. Returns its e."""
    critical, void_ratio = tan(radians(sand.phi_cv_deg)), sand.critical_void_ratio(normal_kpa) + state
    peak, step, ratio, rise_mm, rows = 0.4 * sand.chi, travel_mm / 6000, 0.0, 0.0, []
    for index in range(6000):
        rows.append((index * step, ratio * normal_kpa, rise_mm))
        now = state + (1 + void_ratio) * rise_mm / 6
        rise_mm -= 0.6 * (exp((sand.chi - peak) * now) - ratio / critical) * step
        ratio += (2.5 + 25 * exp(-index * step / 0.1)) * (critical * exp(-peak * now) - ratio) * step
    travel, shear, rise = np.array(rows)[::20].T
    columns = {
        "Horizontal displacement (mm)": travel,
        "Shear stress (kPa)": shear * generator.normal(1, 0.015) + generator.normal(0, 0.3, 300),
        "Vertical displacement (mm; dilation positive)": rise + generator.normal(0, 0.001, 300),
    }
    lab.write(f"{name}.csv", pd.DataFrame(columns).round(5).to_csv(index=False))
    lab.write(f"{name.split('/')[0]}/series.yaml", "origin: simulated\nspecimen: {width_mm: 60, height_mm: 25}\n")
    return void_ratio + generator.normal(0, scatter)
