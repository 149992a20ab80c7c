"""Seeded logs of every apparatus, curve shape, logging interval and gauge, sound or with one fault."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from soilshear import read_log
from soilshear.model.settings import Settings
from soilshear.reduction.steps import reduce_specimen

TESTS = ("direct_shear", "triaxial_cd", "triaxial_cu", "triaxial_uu")
STRESS_KPA = 100


@dataclass(frozen=True)
class Simulated:
    """`noise` and `resolution` are shares of the strength. The curve yields at a share `knee` of the whole travel."""

    seed: int
    test: str
    shape: str
    rows: int
    noise: float
    resolution: float
    knee: float

    @property
    def end(self):
        return 12 if self.test == "direct_shear" else 20

    def mobilised(self, share):
        """The stress ratio over its highest, at a share of the whole travel."""
        t = np.maximum(share, 0) / self.knee
        if self.shape == "peak":
            return (1 - np.exp(-4 * t)) * (0.75 + 0.27 * np.exp(-2 * np.log(t + 1e-9) ** 2))
        return 1 - np.exp(-3 * t) if self.shape == "plateau" else t / (t + 0.3)

    def columns(self, share=None, slack=0, extra=0):
        """`share` is where the readings are taken; `extra` is added to the mobilised share of the strength."""
        generator = np.random.default_rng([self.seed, 1])
        share = np.linspace(0, 1, self.rows) if share is None else share
        moved = np.maximum(share - slack, 0)

        def read(values, scale):
            values = values + generator.normal(0, self.noise * scale, len(values))
            step = max(self.resolution, 1e-5) * scale
            return (values / step).round() * step

        ratio, travel = self.mobilised(moved), self.end * share
        volume = 0.5 * np.tanh(moved / self.knee) ** 3 - 0.1 * (1 - np.exp(-4 * moved / self.knee))
        if self.test == "direct_shear":
            return {
                "Horizontal displacement (mm)": travel,
                "Shear stress (kPa)": read(70 * (ratio + extra), 70),
                "Vertical displacement (mm; dilation positive)": read(volume, 0.5),
            }
        radial_kpa, more = STRESS_KPA, {}
        if self.test == "triaxial_cd":
            more = {"Volumetric strain (%; dilation positive)": read(4 * volume, 2)}
        elif self.test == "triaxial_cu":
            # Every other specimen dilates, so that its q rises ever faster to several times its first level.
            dilation = 3 * moved**2 if self.seed % 2 else 0
            radial_kpa = STRESS_KPA * (0.4 + 0.6 * np.exp(-3 * moved / self.knee) + dilation)
            more = {"Pore pressure (kPa)": read(600 - radial_kpa, 40)}
        deviator_kpa = read(2.5 * radial_kpa * (ratio + extra), 100 if self.test == "triaxial_cu" else 250)
        return {"Axial strain (%)": travel, "Deviator stress (kPa)": deviator_kpa} | more

    def reduced(self, columns, settings=None, **details):
        details |= {"test": self.test}
        if self.test == "direct_shear":
            details |= {"width_mm": 60, "normal_stress_kpa": STRESS_KPA}
        elif self.test == "triaxial_uu":
            details |= {"cell_pressure_kpa": STRESS_KPA}
        else:
            details |= {"cell_pressure_kpa": 600, "back_pressure_kpa": 500}
        record = read_log(pd.DataFrame(columns), **details)._record
        return reduce_specimen(record, None, Settings().overridden({"extract": settings or {}})).result


def simulated(seed, **fixed):
    generator = np.random.default_rng(seed)
    drawn = Simulated(
        seed=seed,
        test=str(generator.choice(TESTS)),
        shape=str(generator.choice(["peak", "plateau", "hardening"])),
        rows=int(generator.choice([30, 120, 1500])),
        noise=float(generator.choice([0, 0.002, 0.01])),
        resolution=float(generator.choice([0, 0.002, 0.01])),
        knee=generator.uniform(0.15, 0.35),
    )
    return replace(drawn, **fixed)


def _draw(log, low, high):
    return np.random.default_rng([log.seed, 2]).uniform(low, high)


def jammed(log):
    """The load runs away from between 55 and 85 % of the test, and gains 50 to 200 % of the strength."""
    onset, share = _draw(log, 0.55, 0.85), np.linspace(0, 1, log.rows)
    return log.columns(extra=_draw(log, 0.5, 2) * (np.maximum(share - onset, 0) / (1 - onset)) ** (1 + log.seed % 3))


def stopped(log):
    """At 40 to 70 % of the strength."""
    fine = np.linspace(0, 1, 2000)
    return log.columns(np.linspace(0, fine[np.argmax(log.mobilised(fine) > _draw(log, 0.4, 0.7))], log.rows))


def clipped(log):
    """The load cell ends at 70 to 90 % of the highest load."""
    columns = log.columns()
    load = list(columns)[1]
    return columns | {load: np.minimum(columns[load], _draw(log, 0.7, 0.9) * columns[load].max())}


def clipped_before_area_correction(log):
    """The same in a triaxial test whose machine logs only q, the force over the current area."""
    columns = log.columns()
    strain_pct, deviator_kpa = list(columns.values())[:2]
    area = (100 + columns.get("Volumetric strain (%; dilation positive)", 0)) / (100 - strain_pct)
    force = np.minimum(deviator_kpa * area, _draw(log, 0.7, 0.9) * (deviator_kpa * area).max())
    return columns | {"Deviator stress (kPa)": (force / area).round(1)}


def padded(log):
    """All but the travel is copied down, from 0.8 to 1.4 times the travel at the knee."""
    (name, travel), *others = log.columns().items()
    rows = np.minimum(np.arange(log.rows), int(_draw(log, 0.8, 1.4) * log.knee * log.rows))
    return {name: travel} | {name: values[rows] for name, values in others}


def slack_share(log):
    return _draw(log, 0.02, 0.08)


def with_slack(log):
    return log.columns(slack=slack_share(log))
