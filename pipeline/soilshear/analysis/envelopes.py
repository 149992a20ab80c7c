"""The envelopes of one set: at peak, at the end, residual, and in total stress."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import radians, tan

import numpy as np

from soilshear.analysis.sets import about_set
from soilshear.model.findings import Finding
from soilshear.model.settings import ValidateSettings
from soilshear.strength.levels import levels
from soilshear.strength.mohr_coulomb import Envelope, fit_envelope
from soilshear.strength.regression import Estimate, mean, outlying
from soilshear.tables.columns import Row
from soilshear.tables.results import SET_KEY

Point = tuple[float, float]
_REPORTED = {"peak": "reported", "residual": "reported_residual"}
_REPORTED_TOLERANCE = {"phi_deg": 1, "c_kpa": 2}


@dataclass
class SetEnvelopes:
    rows: list[Row] = field(default_factory=list)
    points: list[Row] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def points_of(row: Row) -> dict[str, Point]:
    """By state: (σ, τ) for the shear box, (s, t) for the triaxial test."""
    if row["test"] == "direct_shear":
        normal_kpa = row.get("normal_stress_kpa")
        pairs = {
            "peak": (normal_kpa, row.get("tau_peak_kpa")),
            "end": (row.get("normal_stress_end_kpa", normal_kpa), row.get("tau_end_kpa")),
            "residual": (normal_kpa, row.get("tau_residual_kpa")),
        }
        return {state: (x, y) for state, (x, y) in pairs.items() if x is not None and y is not None}
    radial_end_kpa = row["p_end_kpa"] - row["q_end_kpa"] / 3 if {"p_end_kpa", "q_end_kpa"} <= row.keys() else None
    pairs = {
        "peak": (row.get("radial_stress_failure_kpa"), row.get("q_peak_kpa")),
        "end": (radial_end_kpa, row.get("q_end_kpa")),
    }
    # In extension the axial stress less the back pressure can be negative, which no envelope describes.
    if row["test"] == "triaxial_uu" or (row["test"] == "triaxial_cu" and row.get("direction") != "extension"):
        pairs["total"] = row.get("confining_stress_kpa"), row.get("q_peak_kpa")
    return {state: circle(x, q) for state, (x, q) in pairs.items() if x is not None and q is not None}


def circle(radial_kpa: float, deviator_kpa: float) -> Point:
    """Centre and radius of Mohr's circle."""
    return radial_kpa + deviator_kpa / 2, abs(deviator_kpa) / 2


def fit_points(rows: Sequence[Row], points: Sequence[Point], limits: ValidateSettings) -> Envelope:
    normal_kpa, shear_kpa = np.array(points).T
    starts_kpa = [row.get("start_stress_kpa", point[0]) for row, point in zip(rows, points, strict=True)]
    stress_levels = set(levels(starts_kpa, share=limits.stress_level_tolerance_pct / 100).values())
    free = len(stress_levels) > 1 and bool(np.ptp(normal_kpa) > 1e-6)
    return fit_envelope(normal_kpa, shear_kpa, triaxial=rows[0]["test"] != "direct_shear", free=free)


def fit_set(rows: Sequence[Row], limits: ValidateSettings) -> SetEnvelopes:
    """Excluded specimens are listed among the points, and enter no fit."""
    found = SetEnvelopes()
    points = [points_of(row) for row in rows]
    for state in ("peak", "end", "residual", "total"):
        key = {name: rows[0].get(name) for name in SET_KEY} | {"state": state}
        having = [(row, point[state]) for row, point in zip(rows, points, strict=True) if state in point]
        for row, (normal_kpa, shear_kpa) in having:
            used = "no" if row["status"] == "excluded" else "yes"
            found.points.append(
                key
                | {
                    "specimen": row["specimen"],
                    "normal_kpa": normal_kpa,
                    "shear_kpa": shear_kpa,
                    "used": used,
                }
            )
        members = [row for row, _ in having if row["status"] != "excluded"]
        if not members:
            continue
        used_points = [point for row, point in having if row["status"] != "excluded"]
        envelope = fit_points(members, used_points, limits)
        row = key | envelope_columns(envelope, used_points, state) | _reported(members, state)
        if state in ("peak", "total"):
            row["failure_criterion"] = " ".join(
                sorted({member.get("failure_criterion", "") for member in members})
            ).strip()
        found.rows.append(_as_undrained_strength(row, used_points) if row["test"] == "triaxial_uu" else row)
        if state in ("peak", "residual"):
            found.findings += [about_set(finding, members) for finding in _judge(row)]
            found.findings += _influential(envelope, members, used_points, state, limits)
    return found


def _interval_columns(name: str, estimate: Estimate | None) -> Row:
    if estimate is None:
        return {}
    return {name: estimate.value, f"{name}_low": estimate.low, f"{name}_high": estimate.high}


def envelope_columns(envelope: Envelope, points: Sequence[Point], state: str) -> Row:
    normal_kpa, shear_kpa = np.array(points).T
    row = {
        "n": envelope.n,
        "stress_min_kpa": normal_kpa.min(),
        "stress_max_kpa": normal_kpa.max(),
        **_interval_columns("phi_origin_deg", envelope.phi_origin_deg),
        **_interval_columns("c_kpa", envelope.c_kpa),
        **_interval_columns("phi_deg", envelope.phi_deg),
    }
    line = envelope.line
    if line is None:
        return row | {"status": "one_stress_level"}
    if envelope.c_kpa is None or envelope.phi_deg is None or (envelope.phi_deg.value < 0 and state != "total"):
        status = "unreliable"
    elif envelope.c_kpa.value < -1e-6 * shear_kpa.max():
        status = "negative_cohesion"
    elif state != "total" and envelope.phi_deg.low is not None and envelope.phi_deg.low <= 0:
        status = "wide_interval"
    else:
        status = "ok" if envelope.n > 2 else "no_interval"
    scatter = float(np.var(shear_kpa)) * envelope.n
    return row | {
        "status": status,
        "r_squared": 1 - line.residuals @ line.residuals / scatter if scatter and envelope.n > 2 else None,
        "intercept_kpa": line.coefficients[0],
        "slope": line.coefficients[1],
        "stress_mean_kpa": normal_kpa.mean(),
        "band_at_mean_kpa": line.half_width(1, normal_kpa.mean()),
        "slope_half_width": line.half_width(0, 1),
    }


def _as_undrained_strength(row: Row, points: Sequence[Point]) -> Row:
    """A UU envelope lies flat, so the mean s_u stands in place of a line through the origin."""
    kept = {name: value for name, value in row.items() if not name.startswith("phi_origin")}
    return kept | _interval_columns("su_mean_kpa", mean(np.array(points)[:, 1]))


def _reported(members: Sequence[Row], state: str) -> Row:
    """The owner's envelope, where the set's rows agree on one."""
    reported = {}
    for name in _REPORTED_TOLERANCE:
        values = {row.get(f"{_REPORTED.get(state)}_{name}") for row in members} - {None}
        if len(values) == 1:
            reported[f"reported_{name}"] = values.pop()
    return reported


def _judge(row: Row) -> Iterator[Finding]:
    subject = f"The {row['state']} envelope of set `{row['set']}` of {row['material']}"
    if row["status"] == "negative_cohesion":
        message = (
            f"{subject} has a negative cohesion ({row['c_kpa']:.1f} kPa), so its φ of {row['phi_deg']:.1f}° must not "
            f"be used with c = 0. Use the fit through the origin ({row['phi_origin_deg']:.1f}°)."
        )
        if row["test"] == "triaxial_cu" and row.get("failure_criterion") == "max_stress":
            message += " If q peaks before the friction is mobilised, set `failure_criterion: max_stress_ratio`."
        yield Finding("warning", "negative_cohesion", message)
    elif row["status"] == "wide_interval":
        message = (
            f"{subject} is not fixed by its points: φ is {row['phi_deg']:.1f}°, but its interval reaches zero. Check "
            "each specimen's stress, and test more of them."
        )
        yield Finding("warning", "wide_interval", message)
    elif row["status"] == "unreliable":
        message = f"{subject} has a slope of {row['slope']:.2f}, which no soil has. Check that its specimens are alike."
        yield Finding("warning", "unreliable_envelope", message)
    # A published table is not a test programme that anyone can extend.
    elif row["status"] != "ok" and row["origin"] != "published":
        lack = (
            "one stress level, so no free fit" if row["status"] == "one_stress_level" else "two points, so no interval"
        )
        yield Finding("note", "few_points", f"{subject} has {lack}. Test three stress levels or more.")
    differing = [
        f"{name} {row[f'reported_{name}']:g} against {row[name]:.1f}"
        for name, tolerance in _REPORTED_TOLERANCE.items()
        if name in row and abs(row.get(f"reported_{name}", row[name]) - row[name]) > tolerance
    ]
    if differing:
        message = f"{subject} was reported otherwise than least squares gives it ({', '.join(differing)})."
        yield Finding("warning", "reported_differs", f"{message} Ask how the line was drawn.")


def _influential(
    envelope: Envelope, members: Sequence[Row], points: Sequence[Point], state: str, limits: ValidateSettings
) -> Iterator[Finding]:
    if envelope.line is None:
        return
    normal_kpa = np.array(points)[:, 0]
    for row, offset_kpa in zip(members, outlying(normal_kpa, envelope.line), strict=True):
        # As an angle at the set's mean stress, so that a small offset at low stress does not count.
        if abs(offset_kpa) > tan(radians(limits.max_influence_deg)) * normal_kpa.mean():
            message = (
                f"This point lies {abs(offset_kpa):.1f} kPa {'above' if offset_kpa > 0 else 'below'} the {state} "
                f"envelope of the rest of set `{row['set']}`, and pulls the fit. Check it; exclude it only for a cause."
            )
            finding = Finding("warning", "influential_point", message, row.get("failure_line"))
            yield finding.about(row["source_file"], row["specimen"])
