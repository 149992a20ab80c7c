"""The AGS 4.1.1 headings that results go under, in the order of the standard's dictionary.

Stresses have one decimal place where the dictionary suggests none, so that an envelope at low
stress can be recomputed from the file. Rates have enough places for the slowest tests.
"""

from soilshear.outputs.exports.ags_format import Heading


def _item(name: str, source: str = "", kind: str = "X", unit: str = "") -> Heading:
    """Written where there is a value. One with no `source` only ever holds what another AGS4 file gave."""
    return Heading(name, source or name, kind, unit, is_optional=True)


_OF_SPECIMEN = [_item("SPEC_DESC", "description"), _item("SPEC_PREP", "preparation")]
SAMPLE = [_item("SAMP_DTIM", "sampled_on", "DT", "yyyy-mm-dd"), _item("SAMP_TECH", "sampling_method")]


def _of_laboratory(group: str) -> list[Heading]:
    return [
        _item(f"{group}_LAB", "laboratory"),
        _item(f"{group}_CRED", "accreditation"),
        _item("TEST_STAT"),
        _item("SPEC_BASE", "", "2DP", "m"),
        _item(f"{group}_DEV", "departures"),
    ]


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
        *_OF_SPECIMEN,
        Heading("SHBG_TYPE", "type", "PA"),
        Heading("SHBG_COND", "condition", "PA"),
        _item("SHBG_CONS", "condition_in_words"),
        Heading("SHBG_PCOH", "c_kpa", "1DP", "kPa"),
        Heading("SHBG_PHI", "phi_deg", "1DP", "deg"),
        Heading("SHBG_RCOH", "residual_c_kpa", "1DP", "kPa"),
        Heading("SHBG_RPHI", "residual_phi_deg", "1DP", "deg"),
        _item("SHBG_ENCA"),
        Heading("SHBG_REM", "set_remark"),
        Heading("SHBG_METH", "method"),
        *_of_laboratory("SHBG"),
        *_effective("SHBG"),
    ],
    "TREG": [
        *_OF_SPECIMEN,
        Heading("TREG_TYPE", "type", "PA"),
        Heading("TREG_COND", "condition", "PA"),
        Heading("TREG_COH", "c_kpa", "1DP", "kPa"),
        Heading("TREG_PHI", "phi_deg", "1DP", "deg"),
        Heading("TREG_FCR", "criterion"),
        Heading("TREG_REM", "set_remark"),
        Heading("TREG_METH", "method"),
        *_of_laboratory("TREG"),
        *_effective("TREG"),
    ],
    "TRIG": [
        *_OF_SPECIMEN,
        Heading("TRIG_TYPE", "type", "PA"),
        Heading("TRIG_COND", "condition", "PA"),
        Heading("TRIG_REM", "set_remark"),
        _item("TRIG_METH", "method"),
        *_of_laboratory("TRIG"),
        *_of_set("TRIG"),
    ],
}

TESTS = {
    "SHBG": [
        Heading("SHBT_TESN", "number"),
        _item("SHBT_BDEN", "bulk_density_g_cm3", "2DP", "Mg/m3"),
        Heading("SHBT_DDEN", "dry_density_g_cm3", "2DP", "Mg/m3"),
        Heading("SHBT_NORM", "applied_normal_kpa", "1DP", "kPa"),
        Heading("SHBT_DISP", "peak_rate_mm_min", "5DP", "mm/min"),
        Heading("SHBT_DISR", "residual_rate_mm_min", "5DP", "mm/min"),
        Heading("SHBT_REVS", "traverses", "0DP"),
        Heading("SHBT_PEAK", "tau_peak_kpa", "1DP", "kPa"),
        Heading("SHBT_RES", "tau_residual_kpa", "1DP", "kPa"),
        Heading("SHBT_PDIS", "failure_displacement_mm", "2DP", "mm"),
        Heading("SHBT_RDIS", "residual_displacement_mm", "2DP", "mm"),
        _item("SHBT_PDIN", "settlement_failure_mm", "2DP", "mm"),
        _item("SHBT_RDIN", "", "2DP", "mm"),
        _item("SHBT_PDEN", "particle_density", "XN", "Mg/m3"),
        Heading("SHBT_IVR", "initial_void_ratio", "3DP"),
        Heading("SHBT_MCI", "water_content_pct", "X", "%"),
        _item("SHBT_MCF", "final_water_content_pct", "X", "%"),
        _item("SHBT_DIA1", "", "2DP", "mm"),
        _item("SHBT_DIA2", "", "2DP", "mm"),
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
        _item("TRET_FMC", "final_water_content_pct", "X", "%"),
        _item("TRET_BDEN", "bulk_density_g_cm3", "2DP", "Mg/m3"),
        Heading("TRET_DDEN", "dry_density_g_cm3", "2DP", "Mg/m3"),
        _item("TRET_SAT", "saturation_method"),
        _item("TRET_CONS", "consolidation"),
        Heading("TRET_CONP", "consolidation_kpa", "1DP", "kPa"),
        Heading("TRET_CELL", "cell_kpa", "1DP", "kPa"),
        Heading("TRET_PWPI", "pore_start_kpa", "1DP", "kPa"),
        Heading("TRET_STRR", "strain_rate_pct_hour", "3DP", "%/hr"),
        Heading("TRET_STRN", "failure_strain_pct", "1DP", "%"),
        Heading("TRET_DEVF", "q_peak_kpa", "1DP", "kPa"),
        Heading("TRET_PWPF", "pore_failure_kpa", "1DP", "kPa"),
        _item("TRET_STV", "volumetric_strain_failure_pct", "2DP", "%"),
        _item("TRET_MODE", "failure_mode", "PA"),
        Heading("TRET_REM", "remark"),
        _item("TRET_BACK", "back_kpa", "1DP", "kPa"),
        _item("TRET_VERT", "consolidation_axial_strain_pct", "2DP", "%"),
        _item("TRET_VOLM", "consolidation_volumetric_strain_pct", "2DP", "%"),
        _item("TRET_RATE", "", "3DP", "%/hr"),
        Heading("TRET_BVAL", "b_value", "2DP"),
        _item("TRET_DRN", "drainage"),
        _item("TRET_MEMB", "membrane_at_failure_kpa", "1DP", "kPa"),
        _item("TRET_FILC", "filter_at_failure_kpa", "1DP", "kPa"),
        Heading("TRET_IVR", "initial_void_ratio", "3DP"),
        _item("TRET_SATR", "saturation_pct", "0DP", "%"),
        Heading("TRET_CVP", "axial_start_kpa", "1DP", "kPa"),
        Heading("TRET_CRP", "radial_start_kpa", "1DP", "kPa"),
        _item("TRET_MEAN", "", "1DP", "kPa"),
        Heading("TRET_CU", "su_kpa", "1DP", "kPa"),
        _item("TRET_EP50", "", "2DP", "%"),
        Heading("TRET_E50", "e50_mpa", "2DP", "MPa"),
        _dilation("TRET"),
    ],
    "TRIG": [
        Heading("TRIT_TESN", "number"),
        Heading("TRIT_SDIA", "diameter_mm", "2DP", "mm"),
        Heading("TRIT_SLEN", "height_mm", "2DP", "mm"),
        Heading("TRIT_IMC", "water_content_pct", "X", "%"),
        _item("TRIT_FMC", "final_water_content_pct", "X", "%"),
        Heading("TRIT_CELL", "confining_stress_kpa", "1DP", "kPa"),
        Heading("TRIT_DEVF", "q_peak_kpa", "1DP", "kPa"),
        _item("TRIT_BDEN", "bulk_density_g_cm3", "2DP", "Mg/m3"),
        Heading("TRIT_DDEN", "dry_density_g_cm3", "2DP", "Mg/m3"),
        Heading("TRIT_STRN", "failure_strain_pct", "1DP", "%"),
        Heading("TRIT_CU", "su_kpa", "1DP", "kPa"),
        _item("TRIT_MODE", "failure_mode", "PA"),
        Heading("TRIT_REM", "remark"),
        _item("TRIT_FZWC", "", "X", "%"),
        _item("TRIT_RATE", "strain_rate_pct_min", "3DP", "%/min"),
    ],
}
"""By general group: the headings of its group of test results."""
