"""Small simulated files in the layouts of the machines that soilshear knows."""

import numpy as np

from logs import DISPLACEMENT, FORCE, RISE, box, text, undrained

_BOX = box(rows=60)


def ele_ds7(stages=(slice(None),), test_type="Shear Strength by Direct Shear-BS"):
    content = (
        f'[Test Data]\nTest Type="{test_type}"\n\n[Physical Properties]\nSample Height=25.0\nSample Weight=150.0\n'
        "Initial Moisture from Trimmings=0.0\nParticle Density=2.65\n\n[Apparatus Sizes]\nBox Area=3600.0\n\n"
        "[Consolidation Stage]\nStress Applied=100.0\n"
    )
    for number, rows in enumerate(stages):
        content += f"\n[Shearing Stage{number or ''}]\n"
        for key, name in (("Horizontal Displacement", DISPLACEMENT), ("Force", FORCE), ("Vertical Displacement", RISE)):
            content += f'{key}="' + ",".join(f"{value:.6f}" for value in _BOX[name][rows]) + '"\n'
    return content


def brasilia(shape="Quadrado"):
    before = np.zeros(3)
    columns = {
        "Etapa": ["Adensamento"] * 3 + ["Cisalhamento"] * 60,
        "Tensao Normal [kPa]": np.r_[0, np.full(62, 100)],
        "Deslocamento Normal [mm]": np.r_[0, 0.4, 0.5, -_BOX[RISE]],
        "Tensao Cisalhante [kPa]": np.r_[before, _BOX[FORCE] / 3.6],
        "Deslocamento Cisalhante [mm]": np.r_[before, _BOX[DISPLACEMENT]],
        "Area Corrigida [mm2]": 60 * (60 - np.r_[before, _BOX[DISPLACEMENT]]),
    }
    title = f"Formato CP;{shape}\nDimensao Secao [mm];60\nAltura Inicial [mm];20,5\n"
    return title + text(columns, ";", lambda value: f"{value:.6g}".replace(".", ","))


def gdslab(*, rezeroed=True, area_error=1.0, anisotropic_kn=0.0, units=True):
    """Saturation, a B check of 0.96, consolidation by 1 mm and 5,000 mm³, then undrained shear."""
    strain_pct, deviator_kpa, pore_kpa = undrained().values()
    area_mm2 = (np.pi * 25**2 * 100 - 5000) / 99 / (1 - strain_pct / 100)
    load_kn, offset_kn, held = deviator_kpa * area_mm2 / 1e6, -0.02, np.ones(len(strain_pct))
    shear_offset_kn = 0 if rezeroed else offset_kn + anisotropic_kn
    columns = {
        "Stage Number": np.r_[1, 1, 2, 2, 3, 3, 4 * held],
        "Radial Pressure (kPa)": np.r_[5, 305, 305, 400, 400, 400, 400 * held],
        "Back Pressure (kPa)": np.r_[0, 300, 300, 391.2, 300, 300, pore_kpa],
        "Back Volume (mm³)": np.r_[0, 9000, 9000, 9000, 9000, 4000, (0 if rezeroed else 4000) * held],
        "Load Cell (kN)": np.r_[[offset_kn] * 5, offset_kn + anisotropic_kn, load_kn + shear_offset_kn],
        "Pore Pressure (kPa)": np.r_[0, 300, 300, 391.2, 391.2, 300, pore_kpa],
        "Axial Displacement (mm)": np.r_[0, 0, 0, 0, 0, 1, 0.99 * strain_pct + (0 if rezeroed else 1)],
        "Axial Force (kN)": np.r_[np.zeros(6), load_kn + 0.8],
        "Axial Strain (%)": np.r_[np.zeros(6), strain_pct],
        "Deviator Stress (kPa)": np.r_[np.zeros(6), deviator_kpa / area_error],
        "Current Area (mm²)": np.r_[np.full(6, 1963.5), area_mm2 * area_error],
    }
    title = '"Initial Height (mm)","100"\n"Initial Diameter (mm)","50"\n"Specific Gravity (kN/m³):","2,65"\n'
    if not units:
        columns = {name.split(" (")[0]: values for name, values in columns.items()}
        title = "Initial Height,100,,,\nInitial Diameter,50,,,\n"
    return (title + text(columns, ",", lambda value: f"{value:.7g}".replace(".", ","))).encode("latin-1")


def _ags_group(name, headings, units, *rows):
    lines = [["GROUP", name], ["HEADING", *headings], ["UNIT", *units], *(["DATA", *row] for row in rows)]
    return "".join(",".join(f'"{cell}"' for cell in line) + "\r\n" for line in lines) + "\r\n"


def ags4():
    """Shear box points on c = 10 kPa and tan φ = 0.6; CU points on c′ = 0 and φ′ = 30°, out of order."""
    key, units, sample = ["LOCA_ID", "SAMP_TOP", "SAMP_REF"], ["", "m", ""], ["007", "1.50", "1E3"]
    return (
        _ags_group("SHBG", [*key, "SHBG_PCOH", "SHBG_PHI"], [*units, "kPa", "deg"], [*sample, "0", "34.0"])
        + _ags_group(
            "SHBT",
            [*key, "SHBT_TESN", "SHBT_NORM", "SHBT_PEAK", "SHBT_RES", "SHBT_PDEN"],
            [*units, "", "kPa", "kPa", "kPa", ""],
            *([*sample, n, 50 * n, 10 + 30 * n, 20 * n, "#2.65"] for n in (1, 2, 3)),
        )
        + _ags_group("TREG", [*key, "TREG_TYPE"], [*units, ""], [*sample, "CU"], ["BH2", "3.00", "1", "CD"])
        + _ags_group(
            "TRET",
            [*key, "TRET_TESN", "TRET_CELL", "TRET_PWPI", "TRET_PWPF", "TRET_DEVF"],
            [*units, "", "kPa", "kPa", "kPa", "kPa"],
            *([*sample, n, 300 + 100 * n, 300, 300 + 40 * n, 120 * n] for n in (3, 1, 2)),
        )
    )
