"""Simulated multi-stage, reversal and unload–reload tests of known strength."""

from dataclasses import dataclass, field
from math import pi, radians, sin, tan

import numpy as np

from soilshear.model.channels import Floats

Columns = dict[str, Floats]
DIAMETER_MM, HEIGHT_MM, BACK_KPA, WIDTH_MM = 50.0, 100.0, 300.0, 60.0
STAGE, TIME = "Stage", "Time (min)"
AXIAL, FORCE, VOLUME = "Axial displacement (mm)", "Axial force (N)", "Volume change (cm3)"
CELL, PORE = "Cell pressure (kPa)", "Pore pressure (kPa)"
SLIDE, SHEAR, NORMAL = "Horizontal displacement (mm)", "Shear force (N)", "Normal stress (kPa)"
VERTICAL = "Vertical displacement (mm; dilation positive)"
_NOISE = {AXIAL: 0.002, VOLUME: 0.003, CELL: 0.15, PORE: 0.15, SLIDE: 0.002, NORMAL: 0.1, VERTICAL: 0.001}
_LOAD_NOISE = 0.002
"""As a share of the first stage's strength."""


@dataclass
class Programme:
    """`pieces` are runs of rows, each with its stage's number and its kind: shear, unloading or consolidation."""

    pieces: list[tuple[int, str, Columns]] = field(default_factory=list)
    stresses_kpa: list[float] = field(default_factory=list)
    strengths_kpa: list[float] = field(default_factory=list)

    def add(self, stage: int, kind: str, count: int, columns: dict[str, Floats | float]) -> None:
        self.pieces.append((stage, kind, {name: np.zeros(count) + values for name, values in columns.items()}))

    def logged(
        self, generator: np.random.Generator, kinds: tuple[str, ...] = ("shear", "unloading", "consolidation")
    ) -> Columns:
        """With noise, and a stage column."""
        pieces = [
            columns | {STAGE: np.full(len(next(iter(columns.values()))), stage)}
            for stage, kind, columns in self.pieces
            if kind in kinds
        ]
        columns = {name: np.concatenate([piece[name] for piece in pieces]) for name in (STAGE, *self.pieces[0][2])}
        load = FORCE if FORCE in columns else SHEAR
        noise = _NOISE | {load: _LOAD_NOISE * float(np.abs(pieces[0][load]).max())}
        return {
            name: (values + generator.normal(0, noise.get(name, 0), len(values))).round(4)
            for name, values in columns.items()
        }


def _mobilised(progress: Floats) -> Floats:
    """Rises to 1 at a progress of 1, where it is level, and then falls towards 0.9."""
    rising = 1 - (1 - progress.clip(max=1)) ** 3
    return np.asarray(rising - 0.1 * (1 - np.exp(-(((progress.clip(min=1) - 1) / 2) ** 2))))


def multi_stage_triaxial(
    generator: np.random.Generator, test: str, phi_deg: float, c_kpa: float, *, rows: int = 60, unloads: bool = True
) -> Programme:
    """Three stages, each to its peak. In a UU test `c_kpa` is s_u."""
    programme, first_kpa = Programme(), float(generator.choice((25, 50, 100)))
    height_mm, volume_mm3 = HEIGHT_MM, (start_mm3 := pi / 4 * DIAMETER_MM**2 * HEIGHT_MM)
    deviator_kpa, back_kpa, sine = 0.0, 0.0 if test == "triaxial_uu" else BACK_KPA, sin(radians(phi_deg))

    def add(
        stage: int,
        kind: str,
        height: Floats,
        volume: Floats | float,
        q_kpa: Floats | float,
        radial_kpa: float,
        excess: Floats | float,
    ) -> None:
        columns: dict[str, Floats | float] = {
            AXIAL: HEIGHT_MM - height,
            FORCE: q_kpa * volume / height / 1000,
            CELL: radial_kpa + back_kpa,
        }
        water: dict[str, Floats | float] = {PORE: back_kpa + excess, VOLUME: (start_mm3 - volume) / 1000}
        programme.add(stage, kind, len(height), columns | ({} if test == "triaxial_uu" else water))

    for stage, radial_kpa in enumerate((first_kpa, 2 * first_kpa, 4 * first_kpa), 1):
        if stage > 1 and test != "triaxial_uu":
            done, strain = 1 - np.exp(-np.linspace(0, 6, 12)), generator.uniform(0.005, 0.02)
            heights, volumes = height_mm * (1 - done * strain / 3), volume_mm3 * (1 - done * strain)
            add(stage, "consolidation", heights, volumes, deviator_kpa, radial_kpa, radial_kpa / 2 * (1 - done))
            height_mm, volume_mm3 = heights[-1], volumes[-1]
        progress = np.linspace(0, 1.05 if stage < 3 else 2.5, rows if stage < 3 else 2 * rows)
        strains = progress * generator.uniform(0.02, 0.04)
        excess_share = generator.uniform(0.1, 0.4) if test == "triaxial_cu" else 0
        peak_kpa = 2 * (c_kpa * (1 - sine**2) ** 0.5 + radial_kpa * (1 - excess_share) * sine) / (1 - sine)
        q_kpa = deviator_kpa + (peak_kpa - deviator_kpa) * _mobilised(progress)
        shrinkage = (
            0.006 * (1 - np.exp(-4 * progress)) - 0.25 * strains * np.tanh(progress)
            if test == "triaxial_cd"
            else 0 * strains
        )
        heights, volumes = height_mm * (1 - strains), volume_mm3 * (1 - shrinkage)
        excess_kpa = radial_kpa * excess_share * (1 - (1 - progress.clip(max=1)) ** 2)
        add(stage, "shear", heights, volumes, q_kpa, radial_kpa, excess_kpa)
        height_mm, volume_mm3, deviator_kpa = heights[-1], volumes[-1], q_kpa[-1]
        if unloads and stage < 3:
            share = np.linspace(0, 1, 8)[1:]
            heights = height_mm * (1 + 0.004 * share)
            add(stage, "unloading", heights, volume_mm3, deviator_kpa * (1 - share), radial_kpa, excess_kpa[-1])
            height_mm, deviator_kpa = heights[-1], 0.0
        programme.stresses_kpa.append(radial_kpa + back_kpa)
        programme.strengths_kpa.append(peak_kpa)
    return programme


def multi_stage_box(
    generator: np.random.Generator, phi_deg: float, c_kpa: float, *, rows: int = 60, unloads: bool = True
) -> Programme:
    programme, first_kpa = Programme(), float(generator.choice((25, 50, 100)))
    slide_mm = vertical_mm = shear_kpa = 0.0

    def add(
        stage: int, kind: str, slide: Floats, tau_kpa: Floats | float, normal_kpa: float, vertical: Floats | float
    ) -> None:
        programme.add(
            stage,
            kind,
            len(slide),
            {SLIDE: slide, SHEAR: tau_kpa * WIDTH_MM**2 / 1000, NORMAL: normal_kpa, VERTICAL: vertical},
        )

    for stage, normal_kpa in enumerate((first_kpa, 2 * first_kpa, 4 * first_kpa), 1):
        if stage > 1:
            settled = vertical_mm - 0.15 * (1 - np.exp(-np.linspace(0, 6, 12)))
            add(stage, "consolidation", np.full(12, slide_mm), shear_kpa, normal_kpa, settled)
            vertical_mm = settled[-1]
        progress = np.linspace(0, 1.05 if stage < 3 else 2.5, rows if stage < 3 else 2 * rows)
        moved_mm, peak_kpa = progress * generator.uniform(1.5, 2.5), c_kpa + normal_kpa * tan(radians(phi_deg))
        tau_kpa = shear_kpa + (peak_kpa - shear_kpa) * _mobilised(progress)
        vertical = vertical_mm - 0.04 * (1 - np.exp(-4 * progress)) + 0.08 * moved_mm * np.tanh(progress)
        add(stage, "shear", slide_mm + moved_mm, tau_kpa, normal_kpa, vertical)
        slide_mm, vertical_mm, shear_kpa = slide_mm + moved_mm[-1], vertical[-1], tau_kpa[-1]
        if unloads and stage < 3:
            share = np.linspace(0, 1, 8)[1:]
            add(stage, "unloading", slide_mm - 0.2 * share, shear_kpa * (1 - share), normal_kpa, vertical_mm)
            slide_mm, shear_kpa = slide_mm - 0.2, 0.0
        programme.stresses_kpa.append(normal_kpa)
        programme.strengths_kpa.append(peak_kpa)
    return programme


def reversed_box(
    generator: np.random.Generator,
    normal_kpa: float,
    peak_kpa: float,
    residual_kpa: float,
    *,
    traverses: int = 5,
    rows: int = 60,
) -> Programme:
    """Forward traverses are `shear`, and the returns between them are `unloading`."""
    programme, length_mm = Programme(stresses_kpa=[normal_kpa]), generator.uniform(7, 11)
    moved_mm, gone_mm, start_kpa = np.linspace(0, length_mm, rows), 0.0, 0.0
    for stage in range(1, traverses + 1):
        for kind in ("shear", "unloading")[: 1 if stage == traverses else 2]:
            softened = np.exp(-(((gone_mm + moved_mm - 2).clip(0) / 7) ** 1.3))
            strength_kpa = residual_kpa + (peak_kpa - residual_kpa) * softened
            if gone_mm:
                strength_kpa *= 1 + 0.15 * np.exp(-(((moved_mm - 1) / 0.8) ** 2))
            sign, mobilised = 1 if kind == "shear" else -1, _mobilised((moved_mm / (0.8 if gone_mm else 2)).clip(max=1))
            tau_kpa = start_kpa + (sign * strength_kpa - start_kpa) * mobilised
            columns: dict[str, Floats | float] = {
                SLIDE: moved_mm if sign > 0 else length_mm - moved_mm,
                SHEAR: tau_kpa * WIDTH_MM**2 / 1000,
                NORMAL: normal_kpa,
                VERTICAL: -0.3 * (1 - np.exp(-(gone_mm + moved_mm) / 10)),
            }
            programme.add(stage, kind, rows, columns)
            gone_mm += length_mm
    programme.strengths_kpa = [peak_kpa, residual_kpa]
    return programme


def with_loops(
    columns: Columns, strains_pct: tuple[float, ...], modulus_kpa: float, *, down_to: float = 0.05
) -> Columns:
    """A drained log of strain, q and volumetric strain, unloaded and reloaded at these strains.

    Each loop has some hysteresis, and leaves the specimen 0.1 % smaller.
    """
    strain, deviator, volume = list(columns)[:3]
    for at_pct in sorted(strains_pct, reverse=True):
        row = int(np.argmax(columns[strain] >= at_pct))
        top_kpa, unloaded = (
            columns[deviator][row],
            (1 - down_to) * np.r_[np.linspace(0, 1, 11)[1:], np.linspace(1, 0, 11)[1:]],
        )
        width = 0.3 * unloaded * (1 - down_to - unloaded) * np.repeat([-1, 1], 10)
        compaction = np.linspace(0, 0.1, 20)
        loop = {name: np.full(20, values[row]) for name, values in columns.items()} | {
            strain: columns[strain][row] - 100 * top_kpa * (unloaded + width) / modulus_kpa,
            deviator: top_kpa * (1 - unloaded),
            volume: columns[volume][row] + compaction,
        }
        after = {name: values[row + 1 :] + 0.1 * (name == volume) for name, values in columns.items()}
        columns = {name: np.r_[values[: row + 1], loop[name], after[name]] for name, values in columns.items()}
    return columns
