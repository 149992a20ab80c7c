"""Each paper's programme on a simulated soil that has other constants, coefficients and stresses than the paper's."""

from itertools import product

import numpy as np
import pandas as pd

from soilshear import predict
from soilshear.papers.catalogue import RELATIONS

FINES_SIZE_RATIO, THRESHOLD_PCT, GRADATION_SIZE_RATIO = 0.3, 40, 20
WU_ULTIMATE_SHARE, HAMIDI_EXPONENT = 0.9, 0.5


def add_series(lab, name, test, materials, results):
    lab.write(f"{name}/series.yaml", f"origin: simulated\ntest: {test}\n")
    lab.write(f"{name}/materials.csv", pd.DataFrame(materials).to_csv(index=False))
    lab.write(f"{name}/results.csv", pd.DataFrame(results).to_csv(index=False))
    return lab


def add_bensoula(lab, random, threshold_pct=THRESHOLD_PCT):
    """S_ucr/σ_c = 0.6 − 0.3 e* at 200 kPa, up to the threshold."""
    constants = {"fines_size_ratio": FINES_SIZE_RATIO, "threshold_fines_pct": threshold_pct}
    materials, results = [{"material": "Silt 0", "fines_pct": 0, "e_min": 0.5, "e_max": 0.9}], []
    for fines in (15, 25, 35, 45):
        mixture = {"material": f"Silt {fines}", "host_material": "Silt 0", "fines_pct": fines, "fines_type": "silt"}
        materials.append(mixture | constants)
    for fines, void_ratio in product((0, 15, 25, 35, 45), (0.55, 0.65)):
        e_star = predict("bensoula2015:1.2", {"fines_pct": fines, "void_ratio": void_ratio} | constants).value
        ratio = 0.6 - 0.3 * e_star if fines <= threshold_pct else 0.5
        row = {"material": f"Silt {fines}", "confining_stress_kpa": 200, "void_ratio": void_ratio}
        results.append(row | {"s_ucr_kpa": 200 * ratio + random.normal(0, 0.3)})
    return add_series(lab, "bensoula", "triaxial_cu", materials, results)


def add_hamidi(lab, random, densities=(40, 80)):
    """b0 = 0.7, b1 = 2, b2 = 0.002; k_density = 4, k0 = 0.5, k1 = 3, k2 = 0.004; beyond the paper's stresses."""
    drops = {0: 0, 20: 0.04, 40: 0.08, 60: 0.12}
    materials = [
        {"material": f"Mix {pct}", "host_material": "Mix 0" if pct else "", "gravel_pct": pct, "e_min": 0.6 - drop}
        for pct, drop in drops.items()
    ]
    results = []
    for (pct, drop), stress, density in product(drops.items(), (100, 300, 600), densities):
        gain = 5 * (4 * density / 100 - 0.5 - (3 - 0.004 * stress) * drop)
        row = {"material": f"Mix {pct}", "normal_stress_kpa": stress, "relative_density_pct": density}
        row["psi_max_deg"] = gain / (0.7 - (2 - 0.002 * stress) * drop)
        results.append(row | {"phi_peak_deg": 31 + stress**HAMIDI_EXPONENT * drop + gain + random.normal(0, 0.02)})
    return add_series(lab, "hamidi", "direct_shear", materials, results)


def add_yousefpour(lab, random):
    """φ_max = φ_cv + 0.7 ψ. φ_cv rises with ψ, so the slope of φ_max on ψ is 0.9."""
    materials = [{"material": kind, "fines_type": kind, "fines_pct": 35} for kind in ("silt", "clay")]
    results = [
        {"material": kind, "normal_stress_kpa": 200, "psi_max_deg": psi}
        | {"phi_cv_deg": 30 + 0.2 * psi, "phi_peak_deg": 30 + 0.9 * psi + random.normal(0, 0.05)}
        for kind, psi in product(("silt", "clay"), (3, 6, 9, 12))
    ]
    return add_series(lab, "yousefpour", "direct_shear", materials, results)


def add_scale_effect(lab, random, test):
    materials, results = [], []
    for dmax, (e, n) in product((10, 20, 40), ((0.6, 1), (0.3, 0.8), (0.2, 0.5), (-0.2, 0.4), (0.7, 0.5), (0, 1.2))):
        gradation = {"gradation_e": e or 0.05, "gradation_n": n, "gradation_size_ratio": GRADATION_SIZE_RATIO}
        area = predict("scale_effect2022:6-7", gradation).value
        name = f"{test} {dmax} {e} {n}"
        sizes = (dmax / 2, dmax / 4, dmax / 8, dmax / 16)
        passing = (100 / ((1 - e) * (dmax / size) ** n + e) + random.normal(0, 0.1) for size in sizes)
        sieves = "; ".join(f"{size}: {pct:.2f}" for size, pct in zip(sizes, passing, strict=True))
        materials.append({"material": name, "dmax_mm": dmax, "sieve_passing": sieves} | gradation)
        c_kpa = 5 * np.log(dmax) + (1 + 30 * area) / (0.3 + 0.4 * area) + random.normal(0, 0.05)
        phi_deg = 2 * np.log(dmax) + 28 / (1 - 0.6 * area + 0.45 * area**2) + random.normal(0, 0.05)
        results.append({"material": name, "reported_c_kpa": c_kpa, "reported_phi_deg": phi_deg})
    return add_series(lab, f"scale_{test}", test, materials, results)


def wu_curve(equation, *inputs):
    return RELATIONS[f"wu1985:{equation}"](*inputs)


def add_wu(lab, random, series):
    """At 100 kPa, with 0.9 of Wu's φ_u and void ratios 0.1 above his."""
    cu, limits, critical, ultimate, slope = {
        "A": (30, ("4.9", "4.10"), "4.22", "4.24", "4.31"),
        "B": (12, ("4.11", "4.12"), "4.23", "4.25", "4.32"),
    }[series]
    materials, results = [], []
    for fines in (2, 5, 9, 14, 20, 27, 35, 45, 58, 72, 90):
        e_min, e_max, e_critical = (
            wu_curve(each, fines) + 0.1 + random.normal(0, 0.001) for each in (*limits, critical)
        )
        ultimate_deg = WU_ULTIMATE_SHARE * wu_curve(ultimate, fines) + random.normal(0, 0.03)
        name = f"{series} {fines}"
        row = {"material": name, "family": series, "fines_pct": fines, "cu": cu, "e_min": e_min, "e_max": e_max}
        materials.append(row | {"phi_cv_deg": ultimate_deg})
        for dilatation in (0.2, 0.45, 0.7, 0.9):
            peak_deg = ultimate_deg * (1 + wu_curve(slope, fines) * dilatation) + random.normal(0, 0.03)
            row = {"material": name, "confining_stress_kpa": 100, "phi_peak_deg": peak_deg}
            results.append(row | {"void_ratio": e_critical - dilatation * (e_critical - e_min)})
    return add_series(lab, f"wu_{series}", "triaxial_cd", materials, results)


def add_all(lab, seed=0):
    random = np.random.default_rng(seed)
    for add in (add_bensoula, add_hamidi, add_yousefpour):
        add(lab, random)
    for test in ("direct_shear", "triaxial_cd"):
        add_scale_effect(lab, random, test)
    for series in "AB":
        add_wu(lab, random, series)
    return lab
