"""The columns of the sheets that people type: specimens, materials and accepted findings."""

from typing import get_args

from soilshear.methods.catalogue import METHODS
from soilshear.model.consolidation import Drainage
from soilshear.model.specimen import Origin
from soilshear.tables.columns import integer, number, one_of, text, yes_no
from soilshear.tables.paper_columns import MATERIAL_EXTRAS

TESTS = METHODS.keys()
ORIGINS = get_args(Origin)
MAX_STRESS_KPA = 100_000

SIZE = (
    number("width_mm", 10, 2000),
    number("length_mm", 10, 2000),
    number("diameter_mm", 10, 2000),
    number("height_mm", 3, 4000),
    number("consolidated_height_mm", 3, 4000),
    number("consolidated_diameter_mm", 10, 2000),
    number("settlement_mm", -500, 1000),
    number("drained_volume_mm3", -1e9, 1e9),
)
STATE = (
    number("dry_mass_g", 1, 1e7),
    number("wet_mass_g", 1, 1e7),
    number("water_content_pct", 0, 2000),
    number("gs", 1, 6),
    number("void_ratio", 0.05, 25),
    number("relative_density_pct", -50, 150),
    number("relative_compaction_pct", 30, 130),
    number("b_value", 0, 1.5),
)
STRESSES = (
    number("normal_stress_kpa", 0.5, MAX_STRESS_KPA),
    number("normal_load_n", 1, 1e8),
    number("cell_pressure_kpa", 0, MAX_STRESS_KPA),
    number("back_pressure_kpa", -100, MAX_STRESS_KPA),
)
CLIENT_IDENTIFIERS = (
    text("location_id"),
    text("sample_top_m"),
    text("sample_ref"),
    text("sample_type"),
    text("sample_id"),
    text("specimen_ref"),
    text("specimen_depth_m"),
)
REVIEW = (text("exclude"), number("failure_at", 0, 1000), text("failure_reason"), text("reviewer"))
CERTIFICATE_ITEMS = (
    text("description"),
    text("condition"),
    text("preparation"),
    text("sampling_method"),
    text("sampled_on"),
    text("received_on"),
    text("tested_on"),
    text("machine"),
    text("saturation_method"),
    text("failure_mode"),
    text("departures"),
    text("tested_by"),
    text("checked_by"),
    text("approved_by"),
    text("report_number"),
    yes_no("gs_assumed"),
    text("source_laboratory"),
    text("source_accreditation"),
    text("source_method"),
    number("set_rate_mm_min", 1e-6, 1000),
    number("final_water_content_pct", 0, 2000),
    number("bulk_density_g_cm3", 0.05, 6),
)
ITEM_NAMES = frozenset(column.name for column in CERTIFICATE_ITEMS)
"""No result depends on these, and an older sheet may use the names in its own way, so none can reject a specimen."""

DETAILS = (
    text("material"),
    text("set"),
    one_of("test", TESTS),
    *STRESSES,
    *SIZE,
    *STATE,
    *CLIENT_IDENTIFIERS,
    text("test_ref"),
    number("start_deviator_kpa", -MAX_STRESS_KPA, MAX_STRESS_KPA),
    text("consolidation_type", "isotropic", "anisotropic"),
    text("shear_direction", "compression", "extension"),
    text("drainage_boundaries", *get_args(Drainage)),
    *REVIEW,
    text("stage_of"),
    *CERTIFICATE_ITEMS,
)
"""What can be stated about a specimen: in specimens.csv, in the file's header or in series.yaml."""

SPECIMENS_SHEET = (text("file", required=True), text("part"), integer("stage", 1), *DETAILS)
BY_STAGE = (
    *(column.name for column in REVIEW),
    "normal_stress_kpa",
    "normal_load_n",
    "cell_pressure_kpa",
    "back_pressure_kpa",
    "consolidated_height_mm",
    "consolidated_diameter_mm",
    "settlement_mm",
    "drained_volume_mm3",
)
"""What a row with a `stage` states for that stage alone."""

MATERIALS_SHEET = (
    text("material", required=True),
    number("gs", 1, 6),
    number("e_min", 0.05, 10),
    number("e_max", 0.05, 10),
    text("host_material"),
    number("fines_pct", 0, 100),
    text("fines_type", "none", "silt", "clay"),
    number("gravel_pct", 0, 100),
    number("dmax_mm", 0.001, 2000),
    number("d10_mm", 0.00001, 2000),
    number("d50_mm", 0.0001, 2000),
    number("cu", 1, 10_000),
    number("angularity", 0, 10),
    *MATERIAL_EXTRAS,
)

ACCEPTED_SHEET = (
    text("file", required=True),
    text("part"),
    text("code", required=True),
    text("sha256", required=True),
    text("reason", required=True),
    text("reviewer"),
)

PLACE = (text("series"), text("source_file"), integer("source_line"))
"""Where a row was read."""
