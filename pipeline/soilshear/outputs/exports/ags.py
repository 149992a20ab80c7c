"""results.ags: failure points and envelopes under the client's identifiers."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from soilshear.checks.ags_selection import DEPTHS, IDENTIFIERS, client_key, depth_m
from soilshear.methods.ags_listing import listing_of, own_abbreviations
from soilshear.methods.ags_rows import AgsStage, ags_stages, is_in_stages
from soilshear.methods.catalogue import METHODS
from soilshear.model.ags_codes import MULTI_STAGE, UNDRAINED_EXTENSION
from soilshear.model.estimate import Estimate
from soilshear.model.fits import EnvelopeFit
from soilshear.model.grouping import grouped
from soilshear.model.report_settings import ReportSettings
from soilshear.model.results import SpecimenResult
from soilshear.model.specimen import SetKey
from soilshear.model.wording import ENVELOPE_REMARKS
from soilshear.outputs.exports.ags_format import Group, Heading, ags_text
from soilshear.outputs.exports.ags_headings import GENERAL, SAMPLE, TESTS
from soilshear.outputs.exports.ags_items import with_items
from soilshear.outputs.exports.ags_tests import stage_fields
from soilshear.outputs.results import Results
from soilshear.tables.columns import Row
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


def results_ags(results: Results, settings: ReportSettings) -> str:
    included = [
        result for name, result in results.specimens.items() if result.is_usable and name not in results.not_in_ags
    ]
    set_fields, numbers = _set_fields(included, results), _test_numbers(included)
    keys, identifiers = _identifier_fields(included)
    # One row serves all four of a specimen's groups: each heading takes its own field from it.
    rows = [
        own
        | with_items(stage_fields(result, stage), result, stage.shear, settings)
        | set_fields[result.set_key]
        | {"number": _row_number(result, stage, numbers)}
        for result, own in zip(included, identifiers, strict=True)
        for stage in ags_stages(result)
    ]
    location, sample = keys[:1], keys[:5]
    groups = [
        Group("LOCA", location, _distinct(rows, location)),
        Group("SAMP", [*sample, *SAMPLE], _distinct(rows, sample, SAMPLE)),
    ]
    for name, headings in GENERAL.items():
        own_rows = [row for row in rows if row["group"] == name]
        tests_name = TESTS[name][0].name.partition("_")[0]
        groups += [
            Group(name, [*keys, *headings], _distinct(own_rows, keys, headings)),
            Group(tests_name, [*keys, *TESTS[name]], own_rows),
        ]
    return ags_text(_project(included, results, settings), groups, _own_codes(included))


def _own_codes(included: Sequence[SpecimenResult]) -> dict[tuple[str, str], str]:
    """Descriptions of the codes that are not the standard's, by heading and code."""
    descriptions = {(f"{each.ags_group}_TYPE", each.ags_type): each.label for each in METHODS.values() if each.ags_type}
    descriptions |= {("TREG_TYPE", code): description for code, description in UNDRAINED_EXTENSION.items()}
    descriptions |= {(f"{group}_TYPE", code): text for group in GENERAL for code, text in MULTI_STAGE.items()}
    for result in included:
        descriptions |= own_abbreviations(result.specimen)
    return descriptions


def _test_numbers(included: Sequence[SpecimenResult]) -> dict[str, str]:
    """The client's `test_ref`, where it tells apart the tests that share all other identifiers; else a count."""
    numbers: dict[str, str] = {}
    for results in grouped(included, lambda each: (listing_of(each).group, client_key(each.specimen.client))).values():
        alike = [result.specimen for result in results]
        # A number that an AGS4 file left empty stays so.
        references = [each.client.test_ref or "" for each in alike if each.client.test_ref or each.ags.ags_group]
        if len(alike) == 1 and is_in_stages(results[0]) and not references:
            references = [""]
        elif len(set(references)) < len(alike):
            references = [str(count) for count in range(1, len(alike) + 1)]
        numbers.update(zip((specimen.name for specimen in alike), references, strict=True))
    return numbers


def _row_number(result: SpecimenResult, stage: AgsStage, numbers: dict[str, str]) -> str:
    """A stage's number follows that of its test, if the test needs one."""
    number = numbers[result.specimen.name]
    if not is_in_stages(result):
        return number
    return "/".join(filter(None, [number, str(stage.shear.stage)]))


def _distinct(rows: Sequence[Row], keys: Sequence[Heading], headings: Sequence[Heading] = ()) -> list[Row]:
    """One row for the specimens that share their identifiers."""
    return [
        _shared(alike, headings) for alike in grouped(rows, lambda row: tuple(key.field(row) for key in keys)).values()
    ]


def _shared(rows: Sequence[Row], headings: Sequence[Heading]) -> Row:
    """Texts that differ are all kept. A laboratory is named only if all the tests are its own."""

    def given(source: str) -> list[Any]:
        return list(dict.fromkeys(row[source] for row in rows if row.get(source) is not None))

    shared = dict(rows[-1])
    for heading in (each for each in headings if each.is_optional):
        values = given(heading.source)
        shared[heading.source] = "; ".join(values) if heading.type == "X" else values[0] if len(values) == 1 else None
    if len({(row["laboratory"], row["accreditation"]) for row in rows}) > 1:
        shared["laboratory"] = shared["accreditation"] = None
    shared["condition"] = "+".join(given("condition"))
    shared["set_remark"] = " ".join(filter(None, [shared["set_remark"], *given("general_remark")]))
    return shared


def _identifier_fields(included: Sequence[SpecimenResult]) -> tuple[list[Heading], list[Row]]:
    """The key headings, and each specimen's fields under them.

    Depths get two decimal places. Where that would round one, its heading takes the variable format, U.
    """
    rows: list[Row] = [dict(vars(result.specimen.client)) for result in included]
    headings = []
    for (name, kind), source in zip(_KEY_HEADINGS.items(), IDENTIFIERS, strict=True):
        if source not in DEPTHS:
            headings.append(Heading(name, source, kind))
            continue
        depths = [(row, depth_m(row[source])) for row in rows if row[source]]
        is_variable = any(round(depth, 2) != depth for _, depth in depths)
        headings.append(Heading(name, source, "U" if is_variable else kind, "m"))
        for row, depth in depths:
            row[source] = _unrounded(depth) if is_variable else depth
    return headings, rows


def _unrounded(depth: float) -> str:
    return f"{depth:.2f}" if round(depth, 2) == depth else str(depth)


def _set_fields(included: Sequence[SpecimenResult], results: Results) -> dict[SetKey, Row]:
    sets = grouped(included, lambda result: result.set_key)
    # The file has no series, so sets that differ in nothing else take its name.
    namesakes = Counter(key._replace(series="") for key in sets)
    fields = {}
    for key, members in sets.items():
        peak, phi_cv = results.envelope(key, "peak"), results.phi_cv(members[0].material_key)
        c_kpa, phi_deg = _reliable_parameters(peak)
        residual_c_kpa, residual_phi_deg = _reliable_parameters(results.envelope(key, "residual"))
        fields[key] = {
            "material": key.material,
            "origin": key.origin,
            "set": key.set if namesakes[key._replace(series="")] == 1 else f"{key.series}: {key.set}",
            "set_remark": " ".join(_set_remarks(key, members, results)),
            "c_kpa": c_kpa,
            "phi_deg": phi_deg,
            "residual_c_kpa": residual_c_kpa,
            "residual_phi_deg": residual_phi_deg,
            "phi_origin_deg": _value(peak.model.phi_origin_deg) if peak else None,
            "phi_cv_deg": _value(phi_cv.estimate) if phi_cv and phi_cv.status == "ok" else None,
        }
    return fields


def _value(estimate: Estimate | None) -> float | None:
    return estimate.value if estimate else None


def _reliable_parameters(envelope: EnvelopeFit | None) -> tuple[float | None, float | None]:
    """c and φ."""
    if envelope is None or envelope.model.status == "unreliable":
        return None, None
    return _value(envelope.model.c_kpa), _value(envelope.model.phi_deg)


def _set_remarks(key: SetKey, exported: Sequence[SpecimenResult], results: Results) -> list[str]:
    """`exported` are the set's specimens that the file holds."""
    peak, residual = results.envelope(key, "peak"), results.envelope(key, "residual")
    remarks = []
    if key.origin == "simulated":
        remarks.append("SIMULATED data: no soil was tested.")
    if peak and peak.model.status in ENVELOPE_REMARKS:
        remarks.append(ENVELOPE_REMARKS[peak.model.status])
    if residual and residual.model.status == "negative_cohesion":
        remarks.append("The residual cohesion is negative.")
    reported = {"c": peak.reported_c_kpa, "phi": peak.reported_phi_deg} if peak else {}
    reported |= {"residual c": residual.reported_c_kpa, "residual phi": residual.reported_phi_deg} if residual else {}
    if given := [f"{name} {value:g}" for name, value in reported.items() if value is not None]:
        remarks.append(f"Recomputed by least squares; the source reported {' and '.join(given)}.")
    if warnings := sorted({each.finding.code.replace("_", " ") for each in results.set_warnings(key)}):
        remarks.append(f"Open warnings in the report: {', '.join(warnings)}.")
    if dependence := next(filter(None, map(results.dependence, results.envelopes[key])), None):
        remarks.append(dependence)
    fitted = {point.specimen for point in results.envelope_points[key] if point.used and point.state == "peak"}
    if absent := fitted - {result.specimen.name for result in exported}:
        remarks.append(f"The envelope includes {len(absent)} specimen(s) that are not in this file.")
    return remarks


def _project(included: Sequence[SpecimenResult], results: Results, settings: ReportSettings) -> list[Group]:
    omitted, errors = len(results.not_in_ags), len(results.errors)
    remarks = [
        "Holds SIMULATED data." if any(result.specimen.origin == "simulated" for result in included) else "",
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
    date = Heading("TRAN_DATE", "DATE", "DT", "yyyy-mm-dd")
    headings = [date if name == "DATE" else Heading(f"TRAN_{name}", name) for name in transfer]
    project = {"id": settings.project_id.strip() or _UNSTATED, "name": settings.title}
    return [
        Group("PROJ", [Heading("PROJ_ID", "id", "ID"), Heading("PROJ_NAME", "name")], [project]),
        Group("TRAN", headings, [transfer]),
    ]
