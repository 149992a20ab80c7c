"""The tables that pass from ingest to validate, and the results. docs/outputs.md explains the columns."""

from collections import ChainMap
from typing import Any, get_args

from soilshear.methods.catalogue import METHODS
from soilshear.model.codes import MEANINGS, SEVERITIES
from soilshear.model.consolidation import Shape
from soilshear.model.findings import Subject
from soilshear.model.fits import POOLED_TEST, CriticalStatus, EnvelopeStatus
from soilshear.model.parameters import Curvature, ModelName, ParameterStatus
from soilshear.model.project import FileRole
from soilshear.model.results import Direction, StageKind, Status, StrengthState, VolumeSign
from soilshear.model.specimen import Kind, SetKey
from soilshear.tables.columns import Table, integer, number, one_of, text, yes_no
from soilshear.tables.paper_columns import PRINTED
from soilshear.tables.sheets import (
    ACCEPTED_SHEET,
    DETAILS,
    MATERIALS_SHEET,
    MAX_STRESS_KPA,
    ORIGINS,
    PLACE,
    REVIEW,
    STATE,
    STRESSES,
    TESTS,
)

MOBILISED_ANGLE = r"phi_(?:\d+\.?\d*|\.\d+)pct_deg"
"""The angle mobilised at a strain chosen in the settings, such as phi_6pct_deg."""


_SPECIMEN = text("specimen", required=True)
_ORIGIN = text("origin", *ORIGINS, required=True)
_DIRECTION = text("direction", *get_args(Direction))
_IDENTITY = (
    _SPECIMEN,
    text("series", required=True),
    text("material"),
    text("set"),
    one_of("test", TESTS),
    _ORIGIN,
)
_SOURCE = (
    text("source_file", required=True),
    text("source_sha256"),
    text("part"),
    integer("source_line"),
    text("layout"),
    text("kind", *get_args(Kind)),
    text("readings_sha256"),
)

_AS_PREPARED = (number("initial_void_ratio", 0.05, 25), number("dry_density_g_cm3", 0.05, 5))
STRENGTH = (
    number("normal_stress_kpa", 0.5, MAX_STRESS_KPA),
    number("confining_stress_kpa", 0, MAX_STRESS_KPA),
    number("tau_peak_kpa", 0, MAX_STRESS_KPA),
    number("q_peak_kpa", -MAX_STRESS_KPA, MAX_STRESS_KPA),
    number("phi_peak_deg", 0, 90),
    number("psi_max_deg", -45, 45),
    number("phi_end_deg", -90, 90),
    number("phi_1pct_deg", -90, 90),
    number("phi_6pct_deg", -90, 90),
    number("failure_displacement_mm", 0, 1000),
    number("failure_strain_pct", -60, 60),
    number("radial_stress_failure_kpa", -MAX_STRESS_KPA, MAX_STRESS_KPA),
    number("p_failure_kpa", -MAX_STRESS_KPA, MAX_STRESS_KPA),
    number("pore_start_kpa", -MAX_STRESS_KPA, MAX_STRESS_KPA),
    number("excess_pore_pressure_failure_kpa", -MAX_STRESS_KPA, MAX_STRESS_KPA),
    number("tau_end_kpa", -MAX_STRESS_KPA, MAX_STRESS_KPA),
    number("q_end_kpa", -MAX_STRESS_KPA, MAX_STRESS_KPA),
    number("p_end_kpa", -MAX_STRESS_KPA, MAX_STRESS_KPA),
    number("void_ratio_end", 0.05, 25),
    number("tau_residual_kpa", 0, MAX_STRESS_KPA),
    number("e50_kpa", 0),
    number("su_kpa", 0, MAX_STRESS_KPA),
    number("qu_kpa", 0, MAX_STRESS_KPA),
    number("m_steady", 0, 3),
    number("phi_steady_deg", 0, 90),
    number("q_steady_kpa", -MAX_STRESS_KPA, MAX_STRESS_KPA),
    number("s_ucr_kpa", 0, MAX_STRESS_KPA),
    *_AS_PREPARED,
    # The envelope that the file's owner reported for the specimen's set.
    number("reported_c_kpa", -1000, MAX_STRESS_KPA),
    number("reported_phi_deg", 0, 90),
    number("reported_residual_c_kpa", -1000, MAX_STRESS_KPA),
    number("reported_residual_phi_deg", 0, 90),
)
"""Results per specimen: extracted from a log, or given in a table of reduced results."""

FROM_AGS = (
    number("start_stress_kpa"),
    number("axial_start_kpa", 0, MAX_STRESS_KPA),
    number("pore_failure_kpa", -MAX_STRESS_KPA, MAX_STRESS_KPA),
    number("normal_stress_residual_kpa", 0.5, MAX_STRESS_KPA),
    text("ags_group", "SHBG", "TREG", "TRIG"),
    text("ags_type"),
    text("ags_condition"),
    text("ags_abbreviations"),
    text("ags_fields"),
)
"""What an AGS4 file gives beyond the columns of a table of reduced results."""

_CURVE_SUMMARY = (
    _DIRECTION,
    number("start_stress_kpa"),
    number("start_cell_pressure_kpa"),
    number("start_void_ratio"),
    number("stress_drift_pct"),
    number("shear_height_mm"),
    number("shear_area_mm2"),
    text("volume_sign", *get_args(VolumeSign)),
    text("corrections"),
    number("window"),
    integer("readings"),
    integer("spikes_mended"),
    integer("skips_mended"),
    number("slack"),
    integer("loops"),
    number("e_ur_kpa", 0),
    text("stage_kind", *get_args(StageKind)),
    number("travel_before"),
    number("volume_share"),
    integer("transducer_limit_line"),
)
SOFTENING = (
    number("q_first_peak_kpa"),
    number("p_first_peak_kpa"),
    number("first_peak_stress_ratio"),
    number("first_peak_strain_pct"),
    number("q_minimum_kpa"),
    number("p_minimum_kpa"),
    number("su_minimum_kpa"),
    number("minimum_strain_pct"),
    number("brittleness", 0, 1),
    number("p_phase_transformation_kpa"),
    number("q_phase_transformation_kpa"),
    number("phase_transformation_strain_pct"),
)
_FROM_CURVE = (
    text("failure_criterion"),
    integer("failure_line"),
    number("correction_at_failure_kpa"),
    number("membrane_at_failure_kpa"),
    number("filter_at_failure_kpa"),
    number("dilation_failure_mm"),
    number("volumetric_strain_failure_pct"),
    number("phi_failure_deg"),
    number("phi_peak_displacement_mm"),
    number("phi_peak_strain_pct"),
    # No where a prescribed failure point took φ_peak away from the curve's own peak.
    yes_no("phi_peak_is_highest"),
    number("psi_max_displacement_mm"),
    number("psi_max_strain_pct"),
    number("end_displacement_mm"),
    number("end_strain_pct"),
    number("normal_stress_end_kpa"),
    yes_no("steady_state"),
    yes_no("residual_reached"),
    number("phi_stress_dilatancy_deg"),
    # The envelope point that the criterion gave before a reviewer moved the failure point.
    number("automatic_normal_kpa"),
    number("automatic_shear_kpa"),
    number("shear_rate_mm_min"),
    number("strain_rate_pct_min"),
    number("time_to_failure_min"),
    number("required_time_min"),
    text("consolidation_curve", *get_args(Shape)),
    integer("consolidation_line"),
    number("t50_min"),
    number("t50_at_least_min"),
    number("t90_min"),
    number("t100_min"),
    number("cv_m2_year"),
    *SOFTENING,
    text("s_ucr_at", "steady_state", "minimum"),
    number("strain_50_pct"),
    number("strain_70_pct"),
    number("strain_95_pct"),
    number("p_start_kpa"),
    number("state_parameter"),
    text("state_point", "greatest_dilation", "steady_state"),
    number("state_strain_pct"),
    number("state_p_kpa"),
    number("state_stress_ratio"),
    number("state_dilatancy"),
    number("state_dilation_pct"),
    number("state_void_ratio"),
)
_FINDING = (
    text("severity", *SEVERITIES, required=True),
    one_of("code", MEANINGS.keys(), required=True),
    text("source_file"),
    integer("line"),
    text("specimen"),
    text("message", required=True),
)
_SUBJECT = (
    text("subject", *get_args(Subject), required=True),
    text("part"),
    integer("stage", 1),
    # Of the set or material that the finding is about.
    *(text(name) for name in SetKey._fields),
    # A list of model.questions.Question, as JSON.
    text("questions"),
)
_MATERIAL = (*MATERIALS_SHEET, _ORIGIN, *PLACE)

INPUTS = Table(
    "processed/ingest/inputs.csv",
    (
        text("source_file", required=True),
        text("sha256"),
        integer("bytes"),
        text("role", *get_args(FileRole)),
    ),
    unique=("source_file",),
)
SERIES = Table(
    "processed/ingest/series.csv",
    (text("series", required=True), _ORIGIN, text("citation"), text("paper"), text("settings")),
    unique=("series",),
)
INGESTED = Table(
    "processed/ingest/specimens.csv",
    (
        *_IDENTITY,
        *_SOURCE,
        *DETAILS,
        *STRENGTH,
        *FROM_AGS,
        *PRINTED,
        # The log's entry in the pack, and a hash of all in it. Stages in files of their own have an entry each.
        text("log"),
        text("log_sha256"),
        # A list of rows, as JSON.
        text("stage_details"),
        integer("stage_order"),
    ),
    unique=("specimen",),
    more_numbers=MOBILISED_ANGLE,
)
INGESTED_MATERIALS = Table("processed/ingest/materials.csv", _MATERIAL)
ACCEPTANCES = Table("processed/ingest/accepted.csv", (*ACCEPTED_SHEET, *PLACE))
INGEST_FINDINGS = Table("processed/ingest/findings.csv", (*_FINDING, *_SUBJECT))
LOGS_PACK = "processed/cache/logs.zip"

_STAGE = (_SPECIMEN, integer("stage", 1, required=True))
SMOOTHED = Table(
    "processed/smooth/specimens.csv",
    (*_STAGE, text("curve"), *_CURVE_SUMMARY),
    unique=("specimen", "stage"),
)
SMOOTH_FINDINGS = Table("processed/smooth/findings.csv", (*_FINDING, *_SUBJECT))
CURVES_PACK = "processed/cache/curves.zip"
VALUES_PACK = "processed/cache/values.zip"

_NOMINAL_DENSITY = number("nominal_relative_density_pct")
EXTRACTED_STATES = Table(
    "processed/extract/states.csv",
    (_SPECIMEN, *STATE, *_AS_PREPARED, _NOMINAL_DENSITY),
    unique=("specimen",),
)
EXTRACTED_STAGES = Table(
    "processed/extract/stages.csv",
    (
        *_STAGE,
        *STRENGTH,
        *_CURVE_SUMMARY,
        *_FROM_CURVE,
        *(column for column in FROM_AGS if column.kind == "number"),
        integer("end_line"),
        number("end_dilation", -100, 100),
        number("least_effective_kpa"),
        integer("least_effective_line"),
        number("largest_stress_kpa", 0, MAX_STRESS_KPA),
    ),
    unique=("specimen", "stage"),
    more_numbers=MOBILISED_ANGLE,
)
EXTRACT_FINDINGS = Table("processed/extract/findings.csv", (*_FINDING, *_SUBJECT))

_PER_SPECIMEN = (
    *STRENGTH,
    *DETAILS,
    *_CURVE_SUMMARY,
    *_FROM_CURVE,
    _NOMINAL_DENSITY,
    *_SOURCE,
    *FROM_AGS,
    integer("stages", 0),
)
_STATUS = text("status", *get_args(Status), required=True)
SPECIMENS = Table(
    "processed/results/specimens.csv",
    (*_IDENTITY, _STATUS, *_PER_SPECIMEN),
    unique=("specimen",),
    more_numbers=MOBILISED_ANGLE,
)
STAGES = Table(
    "processed/results/stages.csv",
    (
        *_STAGE,
        _STATUS,
        *(column for column in STRENGTH if column not in _AS_PREPARED and not column.name.startswith("reported")),
        *_CURVE_SUMMARY,
        *_FROM_CURVE,
        *(column for column in FROM_AGS if column.kind == "number"),
        *(column for column in STRESSES if column.name in ("normal_load_n", "cell_pressure_kpa", "back_pressure_kpa")),
        *REVIEW,
        text("source_file"),
    ),
    unique=("specimen", "stage"),
    more_numbers=MOBILISED_ANGLE,
)
MATERIALS = Table("processed/results/materials.csv", (*_MATERIAL, text("status", "ok", "excluded")))
PRINTED_VALUES = Table("processed/results/printed.csv", (_SPECIMEN, *PRINTED), unique=("specimen",))
FINDINGS = Table("processed/results/findings.csv", (*_FINDING, text("accepted"), text("sha256"), *_SUBJECT))

_ENVELOPE = (
    text("series", required=True),
    text("material", required=True),
    text("set", required=True),
    one_of("test", TESTS, required=True),
    text("state", *get_args(StrengthState), required=True),
    _ORIGIN,
    _DIRECTION,
)
ENVELOPES = Table(
    "processed/results/envelopes.csv",
    (
        *_ENVELOPE,
        integer("n", required=True),
        *(number(f"c_kpa{end}") for end in ("", "_low", "_high")),
        *(number(f"phi_deg{end}", -90, 90) for end in ("", "_low", "_high")),
        *(number(f"phi_origin_deg{end}", -90, 90) for end in ("", "_low", "_high")),
        *(number(f"su_mean_kpa{end}") for end in ("", "_low", "_high")),
        number("stress_min_kpa"),
        number("stress_max_kpa"),
        text("status", *get_args(EnvelopeStatus)),
        text("failure_criterion"),
        number("r_squared"),
        number("reported_c_kpa"),
        number("reported_phi_deg"),
        # The fitted line, τ on σ or t on s. Its 95 % band at x is
        # hypot(band_at_mean_kpa, slope_half_width * (x - stress_mean_kpa)).
        number("intercept_kpa"),
        number("slope"),
        number("stress_mean_kpa"),
        number("band_at_mean_kpa"),
        number("slope_half_width"),
    ),
    unique=tuple(column.name for column in _ENVELOPE),
)
ENVELOPE_POINTS = Table(
    "processed/results/envelope_points.csv",
    (
        *_ENVELOPE,
        _SPECIMEN,
        number("normal_kpa", required=True),
        number("shear_kpa", required=True),
        yes_no("used", required=True),
        integer("stage", 1, required=True),
    ),
)

_TESTS_OR_POOLED = ChainMap[str, Any]({POOLED_TEST: None}, METHODS).keys()
"""A view, so that a method which is registered later is allowed too."""
_CRITICAL = (
    text("material", required=True),
    one_of("test", _TESTS_OR_POOLED, required=True),
    number("stress_level_kpa", 0),
    text("quantity", required=True),
    text("method", required=True),
    _ORIGIN,
    _DIRECTION,
)
CRITICAL_STATE = Table(
    "processed/results/critical_state.csv",
    (
        *_CRITICAL,
        number("value"),
        number("low"),
        number("high"),
        integer("n", required=True),
        text("status", *get_args(CriticalStatus), required=True),
        number("slope"),
        number("slope_low"),
        number("slope_high"),
        text("reason"),
        yes_no("adopted"),
    ),
    unique=tuple(column.name for column in _CRITICAL),
)
CRITICAL_POINTS = Table(
    "processed/results/critical_points.csv",
    (*_CRITICAL, _SPECIMEN, number("x"), number("y", required=True)),
)
MODELS = Table(
    "processed/results/models.csv",
    (
        # `series` and `set` are empty for a model of the whole material.
        text("series"),
        text("material", required=True),
        text("set"),
        text("test", required=True),
        _ORIGIN,
        _DIRECTION,
        text("model", *get_args(ModelName), required=True),
        text("parameter", required=True),
        number("value"),
        number("low"),
        number("high"),
        integer("n", required=True),
        text("status", *get_args(ParameterStatus), required=True),
        text("reason"),
        text("curvature", *get_args(Curvature)),
    ),
    unique=(*SetKey._fields, "model", "parameter"),
)
DECISIONS = Table(
    "processed/results/decisions.csv",
    (
        text("decision", "exclude", "move_failure", "accept", required=True),
        text("status", "applied", "lapsed", required=True),
        text("source_file"),
        text("specimen"),
        text("detail"),
        text("reason"),
        text("reviewer"),
        text("series"),
        text("material"),
        text("set"),
        one_of("test", TESTS),
        number("c_before_kpa"),
        number("c_after_kpa"),
        number("phi_before_deg"),
        number("phi_after_deg"),
    ),
)
PARAMETER_METRICS = "processed/metrics/parameters.json"
COEFFICIENT_METRICS = "processed/metrics/coefficients.json"
