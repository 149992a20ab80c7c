"""The tables that the refit stage writes. docs/relations.md explains the verdicts.

A fit is one relation on one group of one data set: `relation`, `dataset` and `group` join the
tables. Rows come in the order of EQUATIONS, then by data set and group. Lists are joined by "; ".
"""

from typing import Literal, get_args

from soilshear.tables.columns import Table, integer, number, text, yes_no
from soilshear.tables.sheets import ORIGINS

Verdict = Literal["consistent", "differs", "not_identifiable", "insufficient_data", "no_published_value", "poor_fit"]
VERDICTS = get_args(Verdict)
CurveVerdict = Literal["consistent", "differs", "poor_fit", "inconclusive", "no_published_value", "insufficient_data"]
CURVE_VERDICTS = get_args(CurveVerdict)
# Of a difference from the paper: it is too small to matter, or it rests on one point.
Caveat = Literal["negligible", "single_point"]
# What the data are to the paper: its own, independent of it, or simulated.
Evidence = Literal["reproduction", "new_data", "simulation"]

_PAPER = text("paper", required=True)
# The paper's own number, such as 4.33 or 10-11. Several relations may share one.
_EQUATION = text("equation", required=True)
# Unique, and what `soilshear predict` takes, such as scale_effect2022:11:phi:rockfill.
_RELATION = text("relation", required=True)
# A series, or several that share materials ("a + b").
_DATASET = text("dataset", required=True)
_ORIGIN = text("origin", *ORIGINS, required=True)
# `group` is the part of the data set, such as one material at one stress; empty for all of it.
_FIT = (_PAPER, _EQUATION, _DATASET, _ORIGIN, text("group"))
_FIT_KEY = ("relation", "dataset", "group")
_CAVEAT = text("caveat", *get_args(Caveat))
_EVIDENCE = text("evidence", *get_args(Evidence))

EQUATIONS = Table(
    "processed/fits/equations.csv",
    (
        _PAPER,
        _EQUATION,
        _RELATION,
        text("citation", required=True),
        text("title", required=True),
        # Matplotlib mathtext, dollar signs included. Coefficients stand in it by name.
        text("formula", required=True),
        # `evaluate`: a definition, or quoted from others. It has no fits.
        text("use", "refit", "evaluate", required=True),
        # What the equation gives: a name, and an axis label with the unit.
        text("output", required=True),
        text("output_label", required=True),
        # The axis label of `x` in PREDICTIONS.
        text("x_label"),
        # "name: meaning (unit)" for each input, and "name = value" for each published coefficient.
        text("inputs"),
        text("published"),
        # Where the paper found it to hold, and the data that a refit takes.
        text("range"),
        text("scope"),
        text("claim"),
        # How a misprint or an unclear passage was read.
        text("reading"),
        text("note"),
        # What the report calls the paper.
        text("authors", required=True),
    ),
    unique=("relation",),
)
"""Every declared relation, whatever the workspace holds."""

COEFFICIENTS = Table(
    "processed/fits/coefficients.csv",
    (
        *_FIT,
        text("coefficient", required=True),
        # Empty where the paper prints no value; the middle where it gives a range.
        number("published"),
        # Empty where the data do not determine it. `low` and `high` are its 95 % interval.
        number("refit"),
        number("low"),
        number("high"),
        integer("n", required=True),
        text("verdict", *VERDICTS, required=True),
        number("standard_error", 0),
        # Filled only where the paper gives a range.
        number("published_low"),
        number("published_high"),
        text("reason", required=True),
        _RELATION,
        # For a `consistent` verdict: whether the interval is so wide that the agreement says little.
        yes_no("loose"),
        _CAVEAT,
        _EVIDENCE,
    ),
    unique=(*_FIT_KEY, "coefficient"),
)

RELATIONS = Table(
    "processed/fits/relations.csv",
    (
        *_FIT,
        _RELATION,
        # `not_identifiable`: a curve was fitted, but the data leave some coefficient open.
        # `insufficient_data`: no refit; the published curve is still judged on any usable points.
        text("status", "fitted", "not_identifiable", "insufficient_data", required=True),
        integer("n", required=True),
        integer("n_left_out", required=True),
        # Errors are in `unit`, that of the relation's output.
        text("unit"),
        number("rmse_published", 0),
        number("max_error_published", 0),
        number("r_squared_published"),
        number("rmse_refit", 0),
        number("max_error_refit", 0),
        number("r_squared"),
        # Each point predicted from the others. Empty if some point cannot be.
        number("rmse_leave_one_out", 0),
        text("leave_one_out", "exact", "linearised"),
        # The `point` of each one whose Cook's distance is above the setting.
        text("influential"),
        # The paper's statement of accuracy, and the same measure for its curve on these points
        # (for the refit, where the paper prints no coefficients).
        text("claim"),
        text("claim_measured"),
        yes_no("claim_holds"),
        # What is missing, or why points were left out.
        text("missing"),
        # To be shown with the fit, such as that its data are simulated.
        text("note"),
        text("series"),
        # Whether the published curve describes these points. verdict_wording.py puts it in words.
        text("curve_verdict", *CURVE_VERDICTS),
        text("curve_reason"),
        _CAVEAT,
        _EVIDENCE,
        # The RMS of the published curve's errors that is not scatter, if any shows, and how much would not matter.
        number("systematic_error", 0),
        number("tolerance", 0),
    ),
    unique=_FIT_KEY,
)
"""One row per fit, also where the data set has the right kind of tests but lacks an input."""

PREDICTIONS = Table(
    "processed/fits/predictions.csv",
    (
        *_FIT,
        _RELATION,
        # A specimen, or a material (with its set, stress or sieve) where a point stands for several.
        text("point", required=True),
        text("material"),
        # The specimens behind the point; empty if it comes from materials.csv alone.
        text("specimens"),
        yes_no("used", required=True),
        text("reason"),
        # "name=value" for each input. `x` is the one to plot against.
        text("inputs"),
        number("x"),
        number("measured"),
        number("published"),
        number("refit"),
        # Measured minus predicted.
        number("residual_published"),
        number("residual"),
        number("residual_leave_one_out"),
        number("cooks_distance", 0),
        yes_no("influential"),
        # Whether the inputs lie where the paper found the relation to hold.
        yes_no("in_range"),
    ),
)
"""The points of every fit that has at least one usable point."""

OUT_OF_SCOPE = Table(
    "processed/fits/out_of_scope.csv",
    (_PAPER, _DATASET, _ORIGIN, text("equations", required=True), text("needs", required=True)),
    unique=("paper", "dataset"),
)
"""One row per paper and data set: the equations for which it holds no data of the right kind."""

DERIVED = Table(
    "processed/fits/derived.csv",
    (
        _PAPER,
        _EQUATION,
        _DATASET,
        _ORIGIN,
        text("material"),
        # Empty for a property of the material.
        text("specimen"),
        text("quantity", required=True),
        number("value", required=True),
        # The same quantity as the table or sheet gave it, if it did.
        number("printed"),
    ),
)
"""Quantities that the papers define, such as percent dilatation or the equivalent void ratio."""

SOLUTIONS = Table(
    "processed/fits/solutions.csv",
    (*_FIT, _RELATION, text("solution", required=True)),
    unique=_FIT_KEY,
)
"""Each fitted curve with its covariance, as JSON, for `soilshear predict`. Not for reading."""

CURVES = Table(
    "processed/fits/curves.csv",
    (
        *_FIT,
        _RELATION,
        text("x_label", required=True),
        text("y_label", required=True),
        yes_no("logarithmic", required=True),
        # The values of the other inputs.
        text("held"),
        # Lists along the curves, with nan where one is undefined. `low` and `high` are the refit's 95 % band.
        *(text(name) for name in ("x", "published", "refit", "low", "high")),
        # Where the paper gives a range for a coefficient, the curves at its ends.
        *(text(name) for name in ("published_low", "published_high")),
        # Lists of the points. `moved` is `measured` at the held values, where the points were tested at others.
        *(text(name) for name in ("point_x", "measured", "moved", "left_out_x", "left_out_measured")),
    ),
)
"""One row per panel of a fit's figure."""

FIT_TABLES = (EQUATIONS, COEFFICIENTS, RELATIONS, PREDICTIONS, OUT_OF_SCOPE, DERIVED, SOLUTIONS, CURVES)
