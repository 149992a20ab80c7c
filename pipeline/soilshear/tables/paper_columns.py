"""Inputs that only the papers' relations need. docs/relations.md explains them."""

from soilshear.tables.columns import Column, number, text

# The cell pressures of the tests in Wu (1985).
WU_PRESSURES_PSI = (5, 25, 50)

MATERIAL_EXTRAS: tuple[Column, ...] = (
    # Materials made from one soil, which a relation across materials may pool.
    text("family"),
    text("particle_shape", "crushed", "natural", "mixed"),
    number("phi_cv_deg", 0, 60),
    number("repose_deg", 0, 60),
    number("min_density_g_cm3", 0.05, 5),
    number("max_density_g_cm3", 0.05, 5),
    number("min_unit_weight_kn_m3", 0.5, 50),
    number("max_unit_weight_kn_m3", 0.5, 50),
    number("prepared_density_g_cm3", 0.05, 5),
    number("prepared_relative_density_pct", -50, 150),
    *(number(f"e_critical_at_{psi}psi", 0.05, 10) for psi in WU_PRESSURES_PSI),
    *(number(f"phi_ultimate_at_{psi}psi_deg", 1, 60) for psi in WU_PRESSURES_PSI),
    # Lists of `sieve size in mm: value`, such as "40: 100; 20: 74; 10: 51".
    text("sieve_passing"),
    text("sieve_angularity"),
    text("sieve_sphericity"),
    number("gradation_e", -20, 0.999),
    number("gradation_n", 0.01, 10),
    number("gradation_area", 0.001, 5),
    number("gradation_size_ratio", 1.01, 10_000),
    number("fractal_dimension", 0, 3),
    number("fines_d50_mm", 0.00001, 0.075),
    number("fines_size_ratio", 0.0001, 0.99),
    number("threshold_fines_pct", 1, 100),
)
"""Further columns of materials.csv."""

PRINTED: tuple[Column, ...] = (
    number("phi_cv_deg", 0, 60),
    number("initial_density_g_cm3", 0.05, 5),
    number("initial_relative_density_pct", -50, 150),
    number("percent_dilatation_pct", -1000, 1000),
    number("equivalent_void_ratio", 0.05, 25),
    number("equivalent_relative_density_pct", -1000, 1000),
    number("p_steady_kpa", 0, 100_000),
    number("s_ucr_ratio", 0, 100),
)
"""Columns that a table of reduced results may hold beside the pipeline's own.

They are kept as given, in processed/results/printed.csv.
"""
