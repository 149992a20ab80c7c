"""results.ags: failure points and envelopes under the client's identifiers."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from soilshear.checks.ags_selection import DEPTHS, IDENTIFIERS, client_key, depth_m
from soilshear.methods.catalogue import METHODS
from soilshear.model.report_settings import ReportSettings
from soilshear.model.specimen import ClientIdentifiers
from soilshear.model.wording import CRITERIA
from soilshear.outputs.exports.ags_format import Group, Heading, ags_text
from soilshear.outputs.exports.ags_headings import GENERAL, TESTS
from soilshear.tables.columns import Row, indexed, key_of
from soilshear.tables.flat_rows import filled
from soilshear.tables.results import MATERIAL_KEY, SET_KEY
from soilshear.version import __version__

_KEY_HEADINGS = {
    "LOCA_ID": "ID",
    "SAMP_TOP": "2DP",
    "SAMP_REF": "X",
    "SAMP_TYPE": "PA",
    "SAMP_ID": "ID",
    "SPEC_REF": "X",
    "SPEC_DPTH": "2DP",
}
_UNSTATED = "Not stated"
_REPORTED = {"reported_c_kpa": "c", "reported_phi_deg": "phi"}
_ENVELOPE_REMARKS = {
    "negative_cohesion": "The cohesion is negative: do not use this friction angle with c = 0.",
    "unreliable": "The points give no reliable envelope.",
    "wide_interval": "The 95 % interval of the friction angle reaches zero.",
    "no_interval": "The envelope rests on two points.",
    "one_stress_level": "One stress level, so no free fit.",
}


def results_ags(
    specimens: Sequence[Row],
    envelopes: Sequence[Row],
    critical_state: Sequence[Row],
    warnings: Mapping[tuple[str, ...], Sequence[Row]],
    omitted: Mapping[str, str],
    errors: int,
    settings: ReportSettings,
) -> str:
    """`warnings` are the open findings of each set, and `errors` counts those that block acceptance."""
    included = [row for row in specimens if row["status"] != "excluded" and row["specimen"] not in omitted]
    of_sets = _set_values(included, envelopes, critical_state, warnings)
    numbers = _test_numbers(included)
    rows = [
        row | _specimen_values(row) | of_sets[key_of(row, SET_KEY)] | {"number": numbers[row["specimen"]]}
        for row in included
    ]
    keys = _key_headings(rows)
    groups = [
        Group("LOCA", keys[:1], _distinct(rows, keys[:1])),
        Group("SAMP", keys[:5], _distinct(rows, keys[:5])),
    ]
    for name, headings in GENERAL.items():
        own = [row for row in rows if METHODS[row["test"]].ags_group == name]
        groups += [
            Group(name, [*keys, *headings], _distinct(own, keys)),
            Group(TESTS[name][0].name[:4], [*keys, *TESTS[name]], own),
        ]
    return ags_text(_project(rows, len(omitted), errors, settings), groups)


def _test_numbers(rows: Sequence[Row]) -> dict[str, str]:
    """The client's `test_ref`, where it tells apart the tests that share all other identifiers; else a count."""
    alike = defaultdict(list)
    for row in rows:
        alike[METHODS[row["test"]].ags_group, *client_key(filled(ClientIdentifiers, row))].append(row)
    numbers: dict[str, str] = {}
    for tests in alike.values():
        distinct = len({row["test_ref"] for row in tests if "test_ref" in row}) == len(tests)
        numbers |= {row["specimen"]: row["test_ref"] if distinct else str(count) for count, row in enumerate(tests, 1)}
    return numbers


def _distinct(rows: Sequence[Row], keys: Sequence[Heading]) -> list[Row]:
    return list({tuple(heading.field(row) for heading in keys): row for row in rows}.values())


def _key_headings(rows: Sequence[Row]) -> list[Heading]:
    """Turns depths into numbers. They get two decimal places, unless that would round one."""
    headings = []
    for (name, kind), source in zip(_KEY_HEADINGS.items(), IDENTIFIERS, strict=True):
        if source in DEPTHS:
            depths = [(row, depth_m(row[source])) for row in rows if source in row]
            kind = kind if all(round(depth, 2) == depth for _, depth in depths) else "U"
            for row, depth in depths:
                row[source] = depth if kind != "U" else f"{depth:.2f}" if round(depth, 2) == depth else str(depth)
        headings.append(Heading(name, source, kind, "m" if source in DEPTHS else ""))
    return headings


def _specimen_values(row: Row) -> Row:
    remark = f"From {row['specimen']} ({row['origin']})."
    size_mm = row.get("width_mm", row.get("diameter_mm"))
    box = None if size_mm is None else "SMALL SBOX" if size_mm <= 100 else "LARGE SBOX"
    values = {
        "type": METHODS[row["test"]].ags_type or box,
        "criterion": CRITERIA.get(row.get("failure_criterion", "")),
        "method": METHODS[row["test"]].standard if row["kind"] == "log" else None,
        "e50_mpa": row["e50_kpa"] / 1000 if "e50_kpa" in row else None,
    }
    if METHODS[row["test"]].ags_group == "TREG":
        # Pore pressures are the cell pressure less the effective stresses that the envelope used.
        radial_kpa, start_kpa = row["radial_stress_failure_kpa"], row.get("confining_stress_kpa")
        cell_kpa = row.get("start_cell_pressure_kpa", row.get("cell_pressure_kpa"))
        if cell_kpa is None:
            cell_kpa = row.get("confining_stress_kpa", radial_kpa)
            remark += " Cell and pore pressures are given above the back pressure."
        values |= {
            "cell_kpa": cell_kpa,
            "pore_start_kpa": row.get("pore_start_kpa", None if start_kpa is None else cell_kpa - start_kpa),
            "pore_failure_kpa": cell_kpa - radial_kpa,
        }
    return values | {"remark": remark}


def _set_values(
    included: Sequence[Row],
    envelopes: Sequence[Row],
    critical_state: Sequence[Row],
    warnings: Mapping[tuple[str, ...], Sequence[Row]],
) -> dict[tuple[str, ...], Row]:
    fits = {(key_of(row, SET_KEY), row["state"]): row for row in envelopes}
    phi_cv_deg = {
        key_of(row, MATERIAL_KEY): row["value"]
        for row in critical_state
        if row["method"] == "phi_psi" and row["status"] == "ok" and "stress_level_kpa" not in row
    }
    members = indexed(included, *SET_KEY)
    # The file has no series, so sets that differ in nothing else take its name.
    namesakes = Counter(key[1:] for key in members)
    values = {}
    for key, (first, *others) in members.items():
        peak, residual = (fits.get((key, state), {}) for state in ("peak", "residual"))
        absent = peak.get("n", 0) - 1 - len(others)
        codes = ", ".join(sorted({row["code"].replace("_", " ") for row in warnings[key]}))
        reported = " and ".join(f"{label} {peak[name]:g}" for name, label in _REPORTED.items() if name in peak)
        remarks = [
            "SIMULATED data: no soil was tested." if first["origin"] == "simulated" else "",
            _ENVELOPE_REMARKS.get(peak.get("status", ""), ""),
            "The residual cohesion is negative." if residual.get("status") == "negative_cohesion" else "",
            f"Recomputed by least squares; the source reported {reported}." if reported else "",
            f"Open warnings in the report: {codes}." if codes else "",
            f"The envelope includes {absent} specimen(s) that are not in this file." if absent > 0 else "",
        ]
        values[key] = {
            "set": first["set"] if namesakes[key[1:]] == 1 else f"{first['series']}: {first['set']}",
            "set_remark": " ".join(filter(None, remarks)),
            "phi_origin_deg": peak.get("phi_origin_deg"),
            "phi_cv_deg": phi_cv_deg.get(key_of(first, MATERIAL_KEY)),
        } | {
            prefix + name: fit.get(name)
            for prefix, fit in (("", peak), ("residual_", residual))
            for name in ("c_kpa", "phi_deg")
            if fit.get("status") != "unreliable"
        }
    return values


def _project(rows: Sequence[Row], omitted: int, errors: int, settings: ReportSettings) -> list[Group]:
    remarks = [
        "Holds SIMULATED data." if any(row["origin"] == "simulated" for row in rows) else "",
        f"{omitted} specimen(s) are left out for want of usable identifiers; the report lists them." if omitted else "",
        f"{errors} error(s) in the report block acceptance." if errors else "",
        # The date is required, and the clock would make two runs differ.
        "" if settings.issue_date else "No issue date was set: TRAN_DATE is a placeholder.",
    ]
    transfer = {
        "ISNO": "1",
        "DATE": str(settings.issue_date or "1970-01-01"),
        "PROD": settings.laboratory.strip() or _UNSTATED,
        "STAT": "Issued" if settings.issue_date and not errors else "Draft",
        "DESC": f"Shear strength results calculated by soilshear {__version__}",
        "AGS": "4.1.1",
        "RECV": settings.client.strip() or _UNSTATED,
        "DLIM": "|",
        "RCON": "+",
        "REM": " ".join(filter(None, remarks)),
    }
    headings = [Heading(f"TRAN_{name}", name, *(("DT", "yyyy-mm-dd") if name == "DATE" else ())) for name in transfer]
    project = {"id": settings.project_id.strip() or _UNSTATED, "name": settings.title}
    return [
        Group("PROJ", [Heading("PROJ_ID", "id", "ID"), Heading("PROJ_NAME", "name")], [project]),
        Group("TRAN", headings, [transfer]),
    ]
