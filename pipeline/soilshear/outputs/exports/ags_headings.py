"""The AGS 4.1.1 headings that results go under, in the order of the standard's dictionary.

Stresses have one decimal place where the dictionary suggests none, so that an envelope at low
stress can be recomputed from the file. Rates have enough places for the slowest tests.
"""

from soilshear.outputs.exports.ags_format import Heading


def _of_set(group: str) -> list[Heading]:
    return [
        Heading(f"{group}_MATL", "material", definition="Material"),
        Heading(f"{group}_SET", "set", definition="Set of specimens that share one envelope"),
        Heading(f"{group}_ORIG", "origin", definition="Origin of the data: measured, published or simulated"),
    ]


def _effective(group: str) -> list[Heading]:
    critical = (
        "Constant volume friction angle adopted for the material, from the peak and dilation angles or from steady ends"
    )
    return [
        *_of_set(group),
        Heading(f"{group}_PHI0", "phi_origin_deg", "1DP", "deg", "Peak friction angle of the fit through the origin"),
        Heading(f"{group}_PHCV", "phi_cv_deg", "1DP", "deg", critical),
    ]


def _dilation(group: str) -> Heading:
    return Heading(f"{group}_PSIM", "psi_max_deg", "1DP", "deg", "Largest dilation angle")


GENERAL = {
    "SHBG": [
        Heading("SHBG_TYPE", "type", "PA"),
        Heading("SHBG_COND", "condition", "PA"),
        Heading("SHBG_PCOH", "c_kpa", "1DP", "kPa"),
        Heading("SHBG_PHI", "phi_deg", "1DP", "deg"),
        Heading("SHBG_RCOH", "residual_c_kpa", "1DP", "kPa"),
        Heading("SHBG_RPHI", "residual_phi_deg", "1DP", "deg"),
        Heading("SHBG_REM", "set_remark"),
        Heading("SHBG_METH", "method"),
        *_effective("SHBG"),
    ],
    "TREG": [
        Heading("TREG_TYPE", "type", "PA"),
        Heading("TREG_COND", "condition", "PA"),
        Heading("TREG_COH", "c_kpa", "1DP", "kPa"),
        Heading("TREG_PHI", "phi_deg", "1DP", "deg"),
        Heading("TREG_FCR", "criterion"),
        Heading("TREG_REM", "set_remark"),
        Heading("TREG_METH", "method"),
        *_effective("TREG"),
    ],
    "TRIG": [
        Heading("TRIG_TYPE", "type", "PA"),
        Heading("TRIG_COND", "condition", "PA"),
        Heading("TRIG_REM", "set_remark"),
        *_of_set("TRIG"),
    ],
}

TESTS = {
    "SHBG": [
        Heading("SHBT_TESN", "number"),
        Heading("SHBT_DDEN", "dry_density_g_cm3", "2DP", "Mg/m3"),
        Heading("SHBT_NORM", "applied_normal_kpa", "1DP", "kPa"),
        Heading("SHBT_DISP", "peak_rate_mm_min", "5DP", "mm/min"),
        Heading("SHBT_DISR", "residual_rate_mm_min", "5DP", "mm/min"),
        Heading("SHBT_REVS", "traverses", "0DP"),
        Heading("SHBT_PEAK", "tau_peak_kpa", "1DP", "kPa"),
        Heading("SHBT_RES", "tau_residual_kpa", "1DP", "kPa"),
        Heading("SHBT_PDIS", "failure_displacement_mm", "2DP", "mm"),
        Heading("SHBT_RDIS", "residual_displacement_mm", "2DP", "mm"),
        Heading("SHBT_IVR", "initial_void_ratio", "3DP"),
        Heading("SHBT_MCI", "water_content_pct", "X", "%"),
        Heading("SHBT_HGT", "height_mm", "2DP", "mm"),
        Heading("SHBT_CRIT", "criterion"),
        Heading("SHBT_REM", "remark"),
        Heading("SHBT_PVST", "peak_normal_kpa", "1DP", "kPa"),
        Heading("SHBT_RVST", "residual_normal_kpa", "1DP", "kPa"),
        _dilation("SHBT"),
    ],
    "TREG": [
        Heading("TRET_TESN", "number"),
        Heading("TRET_SDIA", "diameter_mm", "2DP", "mm"),
        Heading("TRET_LEN", "height_mm", "2DP", "mm"),
        Heading("TRET_IMC", "water_content_pct", "X", "%"),
        Heading("TRET_DDEN", "dry_density_g_cm3", "2DP", "Mg/m3"),
        Heading("TRET_CONP", "consolidation_kpa", "1DP", "kPa"),
        Heading("TRET_CELL", "cell_kpa", "1DP", "kPa"),
        Heading("TRET_PWPI", "pore_start_kpa", "1DP", "kPa"),
        Heading("TRET_STRR", "strain_rate_pct_hour", "3DP", "%/hr"),
        Heading("TRET_STRN", "failure_strain_pct", "1DP", "%"),
        Heading("TRET_DEVF", "q_peak_kpa", "1DP", "kPa"),
        Heading("TRET_PWPF", "pore_failure_kpa", "1DP", "kPa"),
        Heading("TRET_REM", "remark"),
        Heading("TRET_BVAL", "b_value", "2DP"),
        Heading("TRET_IVR", "initial_void_ratio", "3DP"),
        Heading("TRET_CVP", "axial_start_kpa", "1DP", "kPa"),
        Heading("TRET_CRP", "radial_start_kpa", "1DP", "kPa"),
        Heading("TRET_CU", "su_kpa", "1DP", "kPa"),
        Heading("TRET_E50", "e50_mpa", "2DP", "MPa"),
        _dilation("TRET"),
    ],
    "TRIG": [
        Heading("TRIT_TESN", "number"),
        Heading("TRIT_SDIA", "diameter_mm", "2DP", "mm"),
        Heading("TRIT_SLEN", "height_mm", "2DP", "mm"),
        Heading("TRIT_IMC", "water_content_pct", "X", "%"),
        Heading("TRIT_CELL", "confining_stress_kpa", "1DP", "kPa"),
        Heading("TRIT_DEVF", "q_peak_kpa", "1DP", "kPa"),
        Heading("TRIT_DDEN", "dry_density_g_cm3", "2DP", "Mg/m3"),
        Heading("TRIT_STRN", "failure_strain_pct", "1DP", "%"),
        Heading("TRIT_CU", "su_kpa", "1DP", "kPa"),
        Heading("TRIT_REM", "remark"),
    ],
}
"""By general group: the headings of its group of test results."""
