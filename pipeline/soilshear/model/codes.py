"""Every finding's code. The table in docs/findings.md is written from this registry.

A code is part of the interface: accepted.csv quotes it. Add codes, but never rename or remove one.
"""

from dataclasses import dataclass
from typing import Literal, NewType

Code = NewType("Code", str)
Severity = Literal["error", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")


@dataclass(frozen=True)
class Meaning:
    """`rule` gives the default thresholds."""

    topic: str
    rule: str
    severities: tuple[Severity, ...]


MEANINGS: dict[Code, Meaning] = {}


@dataclass(frozen=True)
class _Topic:
    title: str

    def __call__(self, code: str, rule: str, *severities: Severity) -> Code:
        MEANINGS[Code(code)] = Meaning(self.title, rule, severities)
        return Code(code)


_files = _Topic("Files, sheets and settings")
NOT_DATA = _files("not_data", "A document or picture was ignored", "note")
OUTSIDE_RAW_DATA = _files("outside_raw_data", "A link or a `file` entry leads out of `raw_data`", "error")
UNREADABLE_FILE = _files("unreadable_file", "The file is damaged, binary, locked, or lacks read permission", "error")
EMPTY_FILE = _files("empty_file", "The file holds no readings", "error")
TRUNCATED_FILE = _files(
    "truncated_file",
    "The file ends in the middle of a row or a section, or an ELE DS7 file has no shear stage",
    "error",
)
TOO_LARGE = _files("too_large", "The file exceeds a limit under `ingest`, or has an overlong line", "error")
INTERNAL_ERROR = _files("internal_error", "soilshear itself failed on the file", "error")
ASSUMED_ENCODING = _files("assumed_encoding", "A sheet is not UTF-8, so its code page was assumed", "note")
BAD_CONFIG = _files("bad_config", "series.yaml or a profile is not valid", "error")
BAD_RELATION = _files(
    "bad_relation", "A file in `configs/relations` is not a valid relation, and is not fitted", "error"
)
RELATIONS_NOT_WATCHED = _files(
    "relations_not_watched", "`configs/relations` holds a relation, but dvc.yaml does not list that folder", "warning"
)
BAD_HEADER = _files(
    "bad_header", "A sheet's header is missing, misspelt, repeated or in a unit that does not fit", "error"
)
BAD_VALUE = _files(
    "bad_value",
    "A cell is not a number or known word, is out of range, or must be filled; a note for a descriptive AGS4 field",
    "error",
    "note",
)
DUPLICATE_SHEET = _files("duplicate_sheet", "Two files would serve as the same sheet", "error")
DUPLICATE_ROW = _files("duplicate_row", "Two rows of specimens.csv give one specimen different values", "error")
DUPLICATE_SPECIMEN = _files("duplicate_specimen", "Two rows of a table of results have one identifier", "error")
SERIES_BLOCKED = _files(
    "series_blocked", "The file was not read, because its series.yaml or specimens.csv has an error", "error"
)
MISSING_FILE = _files(
    "missing_file",
    "A sheet's row names no file, or fits several; a warning for a pattern under `files` that matches none, "
    "and a note for one under `ignore`",
    "error",
    "warning",
    "note",
)
MISSING_PART = _files("missing_part", "A row of specimens.csv names a part that its file does not have", "error")
MISSING_SHEET = _files(
    "missing_sheet",
    "`read.sheets` matches no sheet of the workbook; a warning if only some of its names match none",
    "error",
    "warning",
)
SHEET_UNUSED = _files(
    "sheet_unused",
    "A sheet that is hidden or holds no shear readings was ignored; a warning for a second sheet of specimens or "
    "materials",
    "warning",
    "note",
)
SETTING_UNUSED = _files(
    "setting_unused",
    "A setting or a sheet's value cannot take effect; a note where that is likely to be meant",
    "warning",
    "note",
)
ERROR_CELL = _files(
    "error_cell",
    "A cell that is needed holds a spreadsheet error such as #REF!; a warning for an xlsb file, which hides them",
    "error",
    "warning",
)

_reading = _Topic("Reading a log")
NO_READINGS = _reading("no_readings", "The file holds no table of numbers", "error")
OTHER_TEST = _reading(
    "other_test",
    "The file is from another kind of test; a warning if only its name suggests that",
    "error",
    "warning",
)
UNKNOWN_LAYOUT = _reading("unknown_layout", "No displacement and load columns were recognised", "error")
AMBIGUOUS_LAYOUT = _reading("ambiguous_layout", "Two profiles fit the header equally well", "error")
AMBIGUOUS_COLUMN = _reading(
    "ambiguous_column",
    "Two columns that differ could be one channel, the stresses can be read in two equally likely ways, one column "
    "is mapped twice, or `read.split_by` changes on most rows",
    "error",
)
AMBIGUOUS_NUMBER = _reading("ambiguous_number", "A mark could be a decimal or a thousands mark", "error")
MISSING_COLUMN = _reading("missing_column", "A mapped column, or one that the test needs, is absent", "error")
EMPTY_COLUMN = _reading("empty_column", "A needed column holds no numbers", "error")
COLUMN_UNUSED = _reading(
    "column_unused", "A column was not used; a warning if a table of results may need it", "warning", "note"
)
SETTING_UNUSED = _reading("setting_unused", "A setting has no effect on the file", "warning", "note")
IDENTIFIED_COLUMN = _reading(
    "identified_column", "A column's meaning or sign was told from the other columns, which bear it out", "note"
)
ASSUMED_COLUMN = _reading(
    "assumed_column", "A column's meaning was told from its readings, and nothing rules out another", "warning"
)
ASSUMED_UNIT = _reading(
    "assumed_unit", "A strain with no unit was taken as per cent or a fraction by its size", "warning"
)
MIXED_SETS = _reading(
    "mixed_sets", "A table of results seems to hold several tests, which differ in strength, as one set", "warning"
)
MISSING_UNIT = _reading("missing_unit", "A column has no unit, or one that does not fit", "error")
UNIT_CONFLICT = _reading(
    "unit_conflict",
    "A mapping contradicts the header's unit, or calibrates a column that already has a unit",
    "warning",
)
MISSING_CALIBRATION = _reading("missing_calibration", "A column is in dial divisions and has no calibration", "error")
OUTSIDE_CALIBRATION = _reading("outside_calibration", "Readings lie outside the calibration table", "error")
RAGGED_TABLE = _reading("ragged_table", "The header and the readings have different numbers of columns", "error")
SECOND_TABLE = _reading("second_table", "Another table starts below the first", "error")
UNREADABLE_ROWS = _reading(
    "unreadable_rows", "Rows are damaged; an error above `max_unreadable_rows_pct`", "error", "warning"
)
INTERPOLATED = _reading("interpolated", "Blank cells of a volume reading were interpolated", "warning")
FOOTER = _reading("footer", "Text below the table, or a summary row, was ignored", "note")
HEADER_VALUE = _reading(
    "header_value",
    "A specimen detail in the file cannot be used; an error if `read.values` requires it, a note for a dry density",
    "error",
    "warning",
    "note",
)
STRESS_FROM_NAME = _reading(
    "stress_from_name",
    "A stress was taken from a file's or sheet's name, or series.yaml contradicts that name",
    "warning",
)
NO_SHEAR_STAGE = _reading("no_shear_stage", "None of the log's stages is a shear stage", "error")
SHEAR_START = _reading("shear_start", "The first rows were taken as consolidation", "note")
UNKNOWN_TEST = _reading("unknown_test", "The kind of test is neither stated nor evident", "error")
ASSUMED_TEST = _reading(
    "assumed_test", "A triaxial log with no pore pressure or volume change was taken as UU", "warning"
)
WRONG_TEST = _reading(
    "wrong_test",
    "`test` names the wrong apparatus for the columns; a warning if only the drainage seems wrong",
    "error",
    "warning",
)
MISSING_VALUE = _reading("missing_value", "A stress or dimension that the test needs is not given", "error")
SOURCES_DISAGREE = _reading(
    "sources_disagree",
    "Two sources give one specimen detail differently, such as a stated stress more than 10 % off the measured one; "
    "an error if those two differ about 16-fold or more, or if a box has both a width and a diameter",
    "error",
    "warning",
)
RESTARTED = _reading("restarted", "ELE DS7: shear was restarted, and only the last start was used", "warning")
ASSUMED_DRY = _reading("assumed_dry", "ELE DS7: a water content of 0 was taken at face value", "note")
LOAD_ZERO = _reading("load_zero", "GDSLAB: the load was referred to the first reading of the test", "note")
MACHINE_DISAGREES = _reading(
    "machine_disagrees", "GDSLAB: its deviator stress differs from load over area by more than 2 %", "warning"
)
CONSOLIDATED_SIZE = _reading(
    "consolidated_size", "GDSLAB: its area differs from the consolidation stage's by more than 2 %", "warning"
)
AGS3 = _reading("ags3", "The file is AGS3, not AGS4", "error")
NO_FAILURE_POINTS = _reading(
    "no_failure_points", "An AGS4 file has no shear test rows; a note if only one sample has none", "error", "note"
)
UNCLEAR_TYPE = _reading(
    "unclear_type",
    "AGS4: TREG_TYPE is empty, unknown, or at odds with ABBR or the deviator's sign; an error if σ3′ depends on it",
    "error",
    "warning",
    "note",
)
CONFLICTING_HEADINGS = _reading(
    "conflicting_headings", "AGS4: a row can be read in two ways that differ by over 0.5° in φ or 5 % in s_u", "warning"
)
PASSED_OVER = _reading("passed_over", "AGS4: a repeated row, or a 0 that stands for no value, was left out", "note")

_curve = _Topic("The curve")
ABORTED = _curve("aborted", "Shear has fewer than 5 readings, or ends before 0.5 mm or 0.5 % strain", "error")
JAMMED = _curve(
    "jammed",
    "The load rises while the displacement stands still, or climbs by over 15 % and ever faster after the soil has "
    "yielded; a warning if the failure point lies before that",
    "error",
    "warning",
)
COPIED_ROWS = _curve(
    "copied_rows", "The last rows repeat one reading against the log's own noise or trend, and were left out", "warning"
)
TRANSDUCER_LIMIT = _curve(
    "transducer_limit",
    "A load, pore pressure or volume reading is flat at its extreme, against its own noise or trend",
    "warning",
)
SLACK = _curve("slack", "Displacement or strain before the load starts to rise was taken out", "note")
REVERSE_ORDER = _curve("reverse_order", "The newest reading comes first", "error")
MULTI_REVERSAL = _curve(
    "multi_reversal", "A shear box test is cyclic: its traverses are under 3 mm, or over 30", "error"
)
MULTI_STAGE = _curve(
    "multi_stage",
    "The test is cyclic, or seems to have stages whose stresses or limits are not clear; a warning where the stages "
    "could be separate specimens, or separate specimens could be stages",
    "error",
    "warning",
)
MISSING_STAGE = _curve("missing_stage", "specimens.csv names a stage that the log does not show", "error")
STAGE_STOPPED_EARLY = _curve(
    "stage_stopped_early", "A stage ended while a fifth or more of its strength was still to come", "warning"
)
STAGE_PAST_PEAK = _curve("stage_past_peak", "A stage lost over 5 % of its peak before the next began", "warning")
RESIDUAL_NOT_REACHED = _curve("residual_not_reached", "The last two traverses differ by more than 3 %", "warning")
RELOADED = _curve("reloaded", "Unload–reload loops were left out of the curve", "note")
NOT_SHEARING = _curve("not_shearing", "Readings of standstill or unloading were left out", "note")
UNCLEAR_SIGN = _curve("unclear_sign", "The deviator stress falls while the axial strain grows", "error")
AXIAL_SIGN = _curve("axial_sign", "The axial reading was taken as negative in compression", "note")
EXTENSION = _curve(
    "extension",
    "The test was reduced as an extension test; a warning if it could be either that or compression",
    "warning",
    "note",
)
UNIT_SLIP = _curve(
    "unit_slip",
    "A displacement or volume change is more than the specimen allows, or two channels of one quantity differ "
    "2.5-fold; a warning for a volume reading that hardly moves, or a sheet's percentages that look like fractions",
    "error",
    "warning",
)
CHANNELS_DISAGREE = _curve(
    "channels_disagree",
    "Two estimates of σ3′ differ by more than 10 % of q plus 3 kPa; a warning if an unknown cell pressure could "
    "explain it, or if a stress and its force over the area differ by a factor of 1.3",
    "error",
    "warning",
)
MIXED_AREAS = _curve(
    "mixed_areas",
    "One stress is on the contact area and the other is not; a note where both could be put on one area",
    "warning",
    "note",
)
ASSUMED_INITIAL_AREA = _curve(
    "assumed_initial_area", "The file's stresses were taken as on the initial area, and corrected", "note"
)
ASSUMED_NO_BACK_PRESSURE = _curve(
    "assumed_no_back_pressure",
    "No back pressure is given, so the cell pressure was taken as effective; "
    "only a note where 50 kPa would make φ exceed 55°",
    "warning",
    "note",
)
ASSUMED_SIZE = _curve(
    "assumed_size",
    "No consolidation is recorded, so the size as prepared stands for that at the start of shear; a warning if a "
    "plausible consolidation would move q or a weighed void ratio by more than 3 %",
    "warning",
    "note",
)
ZEROED_LOAD = _curve(
    "zeroed_load",
    "The load starts at zero after anisotropic consolidation; a note if the stated deviator stress was added",
    "warning",
    "note",
)
ASSUMED_CONFINEMENT = _curve(
    "assumed_confinement",
    "A stated confining pressure could be total or effective; a note if it can only be effective",
    "warning",
    "note",
)
LOAD_AT_START = _curve(
    "load_at_start",
    "Shear starts with over 1.8 % (box) or 3 % (cell) of the highest load, which is kept; a note for a channel of q",
    "warning",
    "note",
)
NO_PORE_RESPONSE = _curve("no_pore_response", "In a CU test the pore pressure moves by less than 1 % of q", "warning")
NOISY = _curve(
    "noisy", "In a log of more than 80 readings, a smoothed stress still scatters by more than 1.5 %", "warning"
)
MENDED = _curve(
    "mended",
    "Spikes or offsets were corrected; a warning if there are many, or among 80 readings or fewer",
    "warning",
    "note",
)
SIGN_INFERRED = _curve("sign_inferred", "The sign of the volume reading was inferred from the curve", "note")
SIGN_UNCLEAR = _curve("sign_unclear", "The sign of the volume reading is unknown, so there is no ψ", "warning")
SIGN_CONTRADICTED = _curve(
    "sign_contradicted", "The curve contradicts the stated sign of the volume reading", "warning"
)

_values = _Topic("One specimen's values")
FAILURE_BEYOND_END = _values(
    "failure_beyond_end", "The prescribed failure point lies beyond the end of the test", "error"
)
NEVER_FAILED = _values(
    "never_failed",
    "The test stops before 10 % strain with a slope of over half its secant, or before 5 % with over a fifth",
    "error",
)
UNDRAINED_SOFTENING = _values(
    "undrained_softening",
    "In a CU test q falls by over 5 % from a first peak, and p′ with it, so the highest q is not the strength against "
    "flow. A warning if q rises again or loses half of the peak, and otherwise a note",
    "warning",
    "note",
)
PEAK_AT_END = _values(
    "peak_at_end",
    "The maximum lies in the last 1 % of the test, or the load is still rising at an end before 20 % strain. Where τ "
    "rises only with the normal stress, wherever its maximum lies, a note if the angle has fallen by 0.5° from its "
    "peak, and a warning from 1°",
    "warning",
    "note",
)
LONE_PEAK = _values("lone_peak", "The peak is more than 12 % above both neighbouring readings", "warning")
OFF_PEAK = _values(
    "off_peak", "φ_peak is at a prescribed failure point, more than 1° below the curve's own peak", "note"
)
LEFT_EMPTY = _values("left_empty", "A value is not available, for the reason given", "note")
OUT_OF_RANGE = _values("out_of_range", "A calculated value is outside the range that its column allows", "error")
IMPLAUSIBLE = _values(
    "implausible",
    "φ_peak is outside 3 to 75°, the consolidation stress outside 2 to 20,000 kPa, or s_u outside 1 to 5,000 kPa; "
    "almost no effective stress is left at failure; the axial stress or pore pressure starts far below the cell or "
    "back pressure; or consolidation leaves a height or area outside 0.4 to 1.5 times that as prepared",
    "error",
)
LOW_FRICTION_ANGLE = _values("low_friction_angle", "φ_peak is below 10°", "warning")
HIGH_FRICTION_ANGLE = _values("high_friction_angle", "φ_peak is above 60°", "warning")
COHESIVE = _values(
    "cohesive",
    "φ_peak is above 60° but is admitted, since three or more specimens of its set lie within 15 % of an envelope "
    "with a cohesion and a φ of 10 to 60°",
    "note",
)
NEGATIVE_EFFECTIVE_STRESS = _values(
    "negative_effective_stress",
    "The effective stress falls to zero or below; an error if that leaves no angle",
    "error",
    "warning",
)
PSI_FAR_FROM_PEAK = _values(
    "psi_far_from_peak", "A ψ_max of 3° or more lies more than 35 % of the test from the peak", "warning"
)
STRESS_DRIFT = _values("stress_drift", "The normal stress or cell pressure moves by more than 5 %", "warning")
LOW_B_VALUE = _values("low_b_value", "The B-value is below 0.95", "warning")
CONSOLIDATION_UNFINISHED = _values(
    "consolidation_unfinished", "The consolidation had not levelled off when its readings end", "warning"
)
SHEAR_RATE = _values("shear_rate", "Failure was reached sooner than the consolidation's t50 allows", "warning")
SPECIMEN_TOO_SMALL = _values(
    "specimen_too_small", "A shear box is narrower than 10 d_max, or a triaxial specimen than 6 d_max", "warning"
)
SLENDERNESS = _values("slenderness", "A triaxial specimen's H/D is outside 2 to 2.5", "warning")
LARGE_SETTLEMENT = _values(
    "large_settlement", "The specimen settled by more than 20 % of its height before shear", "warning"
)
VOID_RATIO_RANGE = _values(
    "void_ratio_range",
    "The void ratio is outside e_min to e_max; without them, below 0.15, or above 3 in a soil not shown to be organic "
    "or wet",
    "warning",
)
DUPLICATE = _values(
    "duplicate",
    "The same file is there twice for one material and origin; a warning for any other copy of the same readings",
    "error",
    "warning",
)

_tables = _Topic("Materials and tables of results")
NO_FAILURE_POINT = _tables(
    "no_failure_point",
    "A row of results gives no strength with its stress, or a CU row only a total one; a note in a published table",
    "warning",
    "note",
)
MATERIAL_NOT_DESCRIBED = _tables(
    "material_not_described", "The series' materials.csv has no row for a specimen's material", "warning"
)
MATERIALS_DISAGREE = _tables(
    "materials_disagree", "Two rows describe one material differently; an error within one series", "error", "warning"
)
UNKNOWN_HOST = _tables("unknown_host", "`host_material` has no row of its own", "warning")
RELATION_INPUT = _tables("relation_input", "A material lacks a column that a paper's relation needs", "note")
VOID_RATIO_LIMITS = _tables("void_ratio_limits", "e_min is not below e_max", "error")
LIMITS_REVERSED = _tables("limits_reversed", "A minimum density or unit weight is not below the maximum", "error")
BAD_SIEVE_LIST = _tables("bad_sieve_list", "A list of sieve sizes cannot be read", "error")
DENSITY_OUTSIDE_LIMITS = _tables("density_outside_limits", "A density lies outside the material's limits", "warning")
DENSITY_MISMATCH = _tables(
    "density_mismatch",
    "A relative density differs from that of the density or void ratio by more than 2 points",
    "warning",
)
VOID_RATIO_MISMATCH = _tables(
    "void_ratio_mismatch",
    "A void ratio differs by more than 0.01 from what other columns give, or by more than 2 % of 1 + e from the "
    "weighed one (10 % if unrecorded consolidation could explain it)",
    "warning",
)
GRADATION_MISMATCH = _tables(
    "gradation_mismatch", "`gradation_area` does not follow from the gradation's parameters", "warning"
)
ANGLE_ABOVE_PEAK = _tables("angle_above_peak", "A mobilised or final angle is above the peak angle", "warning")
ANGLE_MISMATCH = _tables(
    "angle_mismatch", "φ_peak differs by more than 0.6° from what the row's stresses give", "warning"
)
DILATATION_MISMATCH = _tables(
    "dilatation_mismatch", "A per cent dilatation does not follow from the void ratios", "warning"
)
STEADY_STATE_MISMATCH = _tables(
    "steady_state_mismatch", "M, φ_s or S_ucr does not follow from the steady-state stresses", "warning"
)

_fits = _Topic("Sets and fits")
MIXED_DENSITIES = _fits("mixed_densities", "A set spans more than 20 points of D_r, or 0.1 in void ratio", "warning")
LOGS_AND_RESULTS = _fits(
    "logs_and_results",
    "A set holds both logs and reduced results, as when a summary sheet lies beside its logs",
    "warning",
)
FEW_POINTS = _fits("few_points", "An envelope has only two points, or one stress level", "note")
NEGATIVE_COHESION = _fits(
    "negative_cohesion", "The fitted c is negative by more than 0.05 kPa, or 0.5 % of the mean strength", "warning"
)
SLOPING_UU = _fits(
    "sloping_uu",
    "A UU envelope slopes by 3° or more, and by a quarter of the mean s_u; a note if the soil is shown to be "
    "unsaturated",
    "warning",
    "note",
)
WIDE_INTERVAL = _fits("wide_interval", "The interval of an envelope's φ reaches zero", "warning")
UNRELIABLE_ENVELOPE = _fits("unreliable_envelope", "The envelope has a slope that no soil has", "warning")
REPORTED_DIFFERS = _fits(
    "reported_differs", "The reported φ or c differs from the fitted one by more than 1° or 2 kPa", "warning"
)
CURVED_ENVELOPE = _fits(
    "curved_envelope", "The power law's b is below 1, and a straight line with a cohesion does not fit either", "note"
)
CURVED_OR_COHESIVE = _fits(
    "curved_or_cohesive", "The power law's b is below 1, but a real cohesion would explain that as well", "note"
)
INFLUENTIAL_POINT = _fits(
    "influential_point",
    "Among four or more points of an envelope or a φ–ψ line, one is a statistical outlier and lies more than 2° "
    "off the line through the others",
    "warning",
)
UNRELIABLE_PHI_CV = _fits(
    "unreliable_phi_cv",
    "The φ–ψ regression does not fix φ_cv; a note if there are only three tests, or they dilate alike",
    "warning",
    "note",
)
PHI_CV_DISAGREES = _fits(
    "phi_cv_disagrees",
    "Two sound estimates of φ_cv from one apparatus differ by more than 1°, and by more than their intervals allow",
    "warning",
)

_review = _Topic("Review and export")
EXCLUDED = _review("excluded", "A reviewer excluded the specimen", "note")
MISSING_REASON = _review("missing_reason", "A failure point was moved with no reason given", "warning")
NO_CURVE = _review("no_curve", "`failure_at` is given for a row of results", "warning")
ACCEPTANCE_LAPSED = _review(
    "acceptance_lapsed", "The file or fit has changed since its finding was accepted", "warning"
)
ACCEPTANCE_UNUSED = _review("acceptance_unused", "A row of accepted.csv matches no finding", "note")
LEFT_OUT_OF_AGS = _review("left_out_of_ags", "A specimen lacks what results.ags needs", "note")
