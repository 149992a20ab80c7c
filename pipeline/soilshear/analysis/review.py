"""A reviewer's decisions: accepted findings, and what exclusions and moved failure points did."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence

from soilshear.analysis.envelopes import Point, circle, fit_points, points_of
from soilshear.model.findings import SEVERITIES, Finding
from soilshear.model.settings import ValidateSettings
from soilshear.tables.columns import Row

_LEAST_DIGEST_CHARACTERS = 8
_ON_FITS = (
    "logs_and_results",
    "mixed_densities",
    "negative_cohesion",
    "reported_differs",
    "unreliable_envelope",
    "unreliable_phi_cv",
    "wide_interval",
)
_SET_COLUMNS = ("source_file", "specimen", "series", "material", "set", "test")


def apply_acceptances(
    findings: Sequence[Finding], acceptances: Sequence[Row], specimens: Sequence[Row], digests: dict[str, str]
) -> tuple[list[Row], list[Row]]:
    """The findings as rows, each with the reason it was accepted if it was, and the decisions."""
    by_specimen = {row["specimen"]: row for row in specimens}
    rows: list[Row] = [dict(vars(finding)) for finding in dict.fromkeys(findings)]
    by_place = defaultdict(list)
    for row in rows:
        by_place[row["source_file"], row["code"]].append(row)
        # A finding on a fit depends on many files, and quotes the fit's numbers.
        own = hashlib.sha256(row["message"].encode()).hexdigest() if row["code"] in _ON_FITS else None
        row["sha256"] = own or digests.get(row["source_file"], "")
        # An excluded specimen is in no result, so its faults need nothing more.
        if row["severity"] != "note" and (reason := by_specimen.get(row["specimen"], {}).get("exclude")):
            row["accepted"] = f"excluded: {reason}"
    decisions = []
    for acceptance in acceptances:
        file, code, digest = acceptance["file"], acceptance["code"].lower(), acceptance["sha256"].lower()
        matched = [
            row
            for row in by_place[file, code]
            if acceptance.get("part") in (None, by_specimen.get(row["specimen"], {}).get("part"))
        ]
        place = acceptance["source_line"], acceptance["source_file"]
        if not matched:
            message = f"{file} has no finding `{code}` to accept. Correct the code, or remove the row."
            rows.append(dict(vars(Finding("note", "acceptance_unused", message, *place))))
            continue
        holds = [row for row in matched if len(digest) >= _LEAST_DIGEST_CHARACTERS and row["sha256"].startswith(digest)]
        if not holds:
            message = (
                f"The acceptance of `{code}` has lapsed: {'the fit' if code in _ON_FITS else file} is not the one that "
                f"was reviewed. Review it again and put its sha256, {matched[0]['sha256']}, in the row."
            )
            rows.append(dict(vars(Finding("warning", "acceptance_lapsed", message, *place))))
        for row in holds:
            row["accepted"] = acceptance["reason"]
        for specimen in dict.fromkeys(row["specimen"] for row in matched):
            decisions.append(
                {name: by_specimen.get(specimen, {}).get(name) for name in _SET_COLUMNS}
                | {
                    "decision": "accept",
                    "status": "applied" if holds else "lapsed",
                    "source_file": file,
                    "detail": code,
                }
                | {name: acceptance.get(name) for name in ("reason", "reviewer")}
            )
    rows.sort(key=_finding_order)
    return rows, decisions


def _finding_order(row: Row) -> tuple[int, str, str, str, int, str]:
    severity = SEVERITIES.index(row["severity"])
    return severity, row["source_file"], row["specimen"], row["code"], row["line"] or 0, row["message"]


def set_decisions(rows: Sequence[Row], faulty: set[str], limits: ValidateSettings) -> list[Row]:
    """Each exclusion and moved failure point in a set, with the envelope before and after that one decision."""
    decided = [row for row in rows if "exclude" in row or row.get("failure_criterion") == "reviewer"]
    if not decided:
        return []
    state = "total" if rows[0].get("test") == "triaxial_uu" else "peak"
    points = {row["specimen"]: point for row in rows if "test" in row and (point := points_of(row).get(state))}
    used = {
        row["specimen"]: points[row["specimen"]]
        for row in rows
        if row["status"] != "excluded" and row["specimen"] in points
    }
    after = _parameters(rows, used, "after", limits)
    decisions = []
    for row in decided:
        name, before = row["specimen"], dict(used)
        if "exclude" in row:
            decision = {"decision": "exclude", "reason": row["exclude"]}
            if name in points and name not in faulty:
                before[name] = points[name]
        else:
            unit = "mm" if row["test"] == "direct_shear" else "% strain"
            detail = f"failure at {row['failure_at']:g} {unit}"
            decision = {"decision": "move_failure", "reason": row.get("failure_reason"), "detail": detail}
            if name in used and "automatic_shear_kpa" in row:
                before[name] = _automatic_point(row)
        decision |= {column: row.get(column) for column in _SET_COLUMNS} | {"status": "applied"}
        decisions.append(decision | _parameters(rows, before, "before", limits) | after)
    return decisions


def _automatic_point(row: Row) -> Point:
    normal_kpa, shear_kpa = row["automatic_normal_kpa"], row["automatic_shear_kpa"]
    if row["test"] == "direct_shear":
        return normal_kpa, shear_kpa
    return circle(normal_kpa, -shear_kpa if row.get("direction") == "extension" else shear_kpa)


def _parameters(rows: Sequence[Row], points: dict[str, Point], when: str, limits: ValidateSettings) -> Row:
    members = [row for row in rows if row["specimen"] in points]
    envelope = fit_points(members, [points[row["specimen"]] for row in members], limits) if members else None
    if envelope is None or envelope.c_kpa is None or envelope.phi_deg is None:
        return {}
    return {f"c_{when}_kpa": envelope.c_kpa.value, f"phi_{when}_deg": envelope.phi_deg.value}
