"""The programme of Hamidi et al. (2009) as simulated logs, made from its eq. 7 to 11.

The paper gives its void ratios only in figures, so those here are ours, as is the sand's φ_cv.
"""

from itertools import product
from pathlib import Path

import numpy as np

from soilshear.papers.published import hamidi2009
from soilshear.simulation.logs import shear_box_log, write_log, write_sheet
from soilshear.tables.columns import Row

_SAND = "Simulated beach sand"
_SAND_LIMITS = (0.58, 0.84)
# The paper finds that φ_cv falls with stress in every mixture; by eq. 7 the sand's must fall this fast.
_SAND_PHI_CV_DEG = {150: 36.5, 300: 33.8, 450: 31.8}
_E_MIN_DROP = {
    (12.5, 20): 0.035,
    (12.5, 40): 0.07,
    (12.5, 60): 0.095,
    (25.4, 20): 0.045,
    (25.4, 40): 0.085,
    (25.4, 60): 0.115,
}
"""By gravel size in mm and gravel content in per cent."""
_DENSITIES_PCT = (35, 60, 85)
_SCATTER_DEG = 0.1
# shear_box_log gives 12 mm of shear displacement in a 60 mm box; the paper's box is 300 mm wide.
_DISPLACEMENT_SCALE, _FORCE_SCALE = 3.75, (300 / 60) ** 2

_SERIES = """\
# Simulated, by `python -m soilshear.simulation.example raw_data`. No soil was tested.
# The logs were made from the paper's eq. 7 to 11. Refitting them shows that the pipeline recovers
# those coefficients, and is no evidence about the paper.
origin: simulated
paper: hamidi2009
test: direct_shear
citation: Simulated after the programme of Hamidi, Alizadeh and Soleimani (2009)
specimen: {width_mm: 300, length_mm: 300, height_mm: 170}
"""


def _material(name: str, host: str, gravel_pct: int, dmax_mm: float, drop: float) -> Row:
    e_min, e_max = (round(limit - drop, 3) for limit in _SAND_LIMITS)
    return {
        "material": name,
        "host_material": host,
        "gravel_pct": gravel_pct,
        "dmax_mm": dmax_mm,
        "e_min": e_min,
        "e_max": e_max,
    }


def _write_test(path: Path, generator: np.random.Generator, drop: float, density_pct: int, stress_kpa: int) -> None:
    phi_cv_deg = hamidi2009.CONSTANT_VOLUME(drop, stress_kpa, _SAND_PHI_CV_DEG[stress_kpa])
    # With φ_cv = 0, eq. 10 gives φ_max − φ_cv. With ψ_max = 1° as well, eq. 9 gives its factor b.
    gain_deg = hamidi2009.DENSITY(density_pct, drop, stress_kpa, 0)
    share = hamidi2009.DILATION(1, drop, stress_kpa, 0)
    log = shear_box_log(
        generator,
        stress_kpa,
        gain_deg / share,
        phi_cv_deg=phi_cv_deg + generator.normal(0, _SCATTER_DEG),
        slope=share,
        rows=360,
        shape="long_tail",
        faults=1,
    )
    write_log(
        path,
        {name: values * (_FORCE_SCALE if "force" in name else _DISPLACEMENT_SCALE) for name, values in log.items()},
    )


def write(folder: Path) -> None:
    """One series: the sand and six mixtures, each at three densities and three stresses."""
    folder.mkdir(parents=True, exist_ok=True)
    generator = np.random.default_rng(2009)
    materials = {"sand": _material(_SAND, "", 0, 1.2, 0)} | {
        f"gravel{size_mm:.0f}mm_{pct}pct": _material(
            f"{_SAND} + {pct} % gravel to {size_mm} mm", _SAND, pct, size_mm, drop
        )
        for (size_mm, pct), drop in _E_MIN_DROP.items()
    }
    specimens = []
    for (stem, material), density_pct, stress_kpa in product(materials.items(), _DENSITIES_PCT, _SAND_PHI_CV_DEG):
        name = f"{stem}_dr{density_pct}_{stress_kpa}kpa.csv"
        e_min, e_max = material["e_min"], material["e_max"]
        _write_test(folder / name, generator, _SAND_LIMITS[0] - e_min, density_pct, stress_kpa)
        specimens.append(
            {
                "file": name,
                "material": material["material"],
                "normal_stress_kpa": stress_kpa,
                "relative_density_pct": density_pct,
                "void_ratio": round(e_max - density_pct / 100 * (e_max - e_min), 4),
            }
        )
    (folder / "series.yaml").write_bytes(_SERIES.encode())
    write_sheet(folder / "materials.csv", list(materials.values()))
    write_sheet(folder / "specimens.csv", specimens)
