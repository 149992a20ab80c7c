"""One set's certificate, from the results and the report's settings."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import replace

from soilshear.methods.catalogue import METHODS
from soilshear.model.report_settings import ReportSettings
from soilshear.model.results import SpecimenResult
from soilshear.model.specimen import SetKey
from soilshear.model.wording import CRITERIA, counted
from soilshear.outputs.certificate.document import Certificate, Pairs, Wording, given
from soilshear.outputs.certificate.parameters import certified_envelopes, parameters_grid, remarks_on_parameters
from soilshear.outputs.certificate.remarks import remarks, standing_errors, stated
from soilshear.outputs.certificate.specimens import specimens_grid
from soilshear.outputs.report.figures.chart import Chart
from soilshear.outputs.report.figures.envelope import envelope_chart
from soilshear.outputs.report.figures.specimen import OverlaidCurve, overlay_chart
from soilshear.outputs.report.set_curves import by_stress, circle_names, logged_stages, spread_over_stresses
from soilshear.outputs.results import Results
from soilshear.outputs.state_items import is_own_test
from soilshear.storage.arrays import curve_from_bytes
from soilshear.storage.packs import Pack
from soilshear.version import __version__

_NOT_STATED = "Not stated"
_ORIGINS = {
    "simulated": "SIMULATED data: no soil was tested. Do not use these values for design.",
    "published": "PUBLISHED data: these values are from a publication, and were not measured by this laboratory.",
}
_FINGERPRINT_DIGITS = 16


def draft_reasons(key: SetKey, results: Results, staleness: str | None) -> list[str]:
    """Why the certificate cannot be issued yet; none if it can."""
    errors, usable = standing_errors(key, results), _usable(key, results)
    unapproved = [member for member in usable if not member.specimen.items.approved_by]
    reasons = [
        f"the results are out of date: {staleness}" if staleness else "",
        f"the series has {counted(len(errors), 'open error')}, such as in {errors[0].place}" if errors else "",
        "no specimen gives a point of strength" if not certified_envelopes(key, results) else "",
        "nobody has approved it" if unapproved and len(unapproved) == len(usable) else "",
        f"nobody has approved {counted(len(unapproved), 'specimen')}" if 0 < len(unapproved) < len(usable) else "",
    ]
    return list(filter(None, reasons))


def report_number(key: SetKey, results: Results, settings: ReportSettings) -> str:
    """The set's own number, if it has one to itself. Otherwise a code for the set follows, which never changes."""

    def own_numbers(each: SetKey) -> list[str]:
        return sorted({member.specimen.items.report_number or "" for member in results.sets[each]} - {""})

    own = own_numbers(key)
    if len(own) == 1 and not any(own[0] in own_numbers(other) for other in results.sets if other != key):
        return own[0]
    code = hashlib.sha256(ascii(tuple(key)).encode()).hexdigest()[:6].upper()
    return "-".join(filter(None, (own[0] if own else settings.report_number or settings.project_id, code)))


def certificate_of(
    key: SetKey, results: Results, curves: Pack, settings: ReportSettings, staleness: str | None
) -> Certificate:
    members, usable = results.sets[key], _usable(key, results)
    reasons, shown = draft_reasons(key, results, staleness), usable or members
    is_own = all(is_own_test(member.specimen) for member in shown)
    notices = [f"DRAFT, not for issue: {'; '.join(reasons)}." if reasons else "", _ORIGINS.get(key.origin, "")]
    marks = ["DRAFT"] if reasons else []
    if key.origin in _ORIGINS:
        marks.append(key.origin.upper())
    wording = Wording(
        title=_title(key, shown),
        number=report_number(key, results, settings),
        laboratory=settings.laboratory or "Laboratory not stated",
        laboratory_address=settings.laboratory_address,
        # The laboratory's accreditation covers only what it measured.
        accreditation=settings.accreditation if is_own else "",
        marks=marks,
        notices=list(filter(None, notices)),
        job=_job(key, shown, results, settings),
        sample=_sample(key, shown),
        parameters=parameters_grid(key, results),
        on_parameters=remarks_on_parameters(key, results),
        specimens=specimens_grid(usable),
        method=_method(key, shown),
        remarks=remarks(key, results),
        sources=_sources(key, results),
        people=[(f"{role} by", _item(shown, f"{role.lower()}_by") or "") for role in ("Tested", "Checked", "Approved")],
        statement=settings.statement,
        software=f"Calculated with soilshear {__version__}",
    )
    return Certificate(wording, *_charts(key, results, curves))


def _title(key: SetKey, members: Sequence[SpecimenResult]) -> str:
    stages = "multi-stage " if any(each.is_multi_stage for each in members) else ""
    direction = " in extension" if key.direction == "extension" else ""
    reversals = ", with reversals" if any(map(_is_reversed, members)) else ""
    return f"Certificate: {stages}{METHODS[key.test].title}{direction}{reversals}"


def _is_reversed(member: SpecimenResult) -> bool:
    return member.shear.start.stage_kind == "first_traverse"


def _usable(key: SetKey, results: Results) -> list[SpecimenResult]:
    return by_stress(member for member in results.sets[key] if member.is_usable)


def _is_from_elsewhere(member: SpecimenResult) -> bool:
    return bool(member.specimen.items.source_laboratory or member.specimen.ags.ags_group)


def _listed(members: Sequence[SpecimenResult], value: Callable[[SpecimenResult], str | None]) -> str | None:
    return "; ".join(stated(members, value)) or None


def _item(members: Sequence[SpecimenResult], name: str) -> str | None:
    return _listed(members, lambda member: getattr(member.specimen.items, name))


def _job(key: SetKey, members: Sequence[SpecimenResult], results: Results, settings: ReportSettings) -> Pairs:
    is_from_elsewhere = any(map(_is_from_elsewhere, members))
    provider = _item(members, "source_laboratory") or "Another provider, whose AGS4 file was used"
    return given(
        {
            "Client": "\n".join(filter(None, (settings.client or _NOT_STATED, settings.client_address))),
            "Project": settings.project_id,
            "Series": key.series,
            "Set": key.set if key.set not in (key.material, "all") else None,
            "Sampled": _item(members, "sampled_on"),
            "Received": _item(members, "received_on") or _NOT_STATED,
            "Tested": _item(members, "tested_on") or _NOT_STATED,
            "Issued": str(settings.issue_date or _NOT_STATED),
            "Place of testing": None if is_from_elsewhere else settings.test_location,
            "Results provided by": provider if is_from_elsewhere else None,
            "Its accreditation": _item(members, "source_accreditation"),
            "Source": results.series[key.series].citation,
        }
    )


def _sample(key: SetKey, members: Sequence[SpecimenResult]) -> Pairs:
    return given(
        {
            "Material": key.material,
            "Description": _item(members, "description") or _NOT_STATED,
            "Condition": _item(members, "condition")
            or _listed(members, lambda each: each.specimen.ags.ags_condition)
            or _NOT_STATED,
            "Location": _listed(members, lambda each: each.specimen.client.location_id),
            "Depth (m)": _listed(members, lambda each: each.specimen.client.sample_top_m),
            "Sample": _listed(members, lambda each: each.specimen.client.sample_ref),
            "Sample type": _listed(members, lambda each: each.specimen.client.sample_type),
            "Sample ID": _listed(members, lambda each: each.specimen.client.sample_id),
            "Sampling": _item(members, "sampling_method"),
            "Preparation": _item(members, "preparation"),
        }
    )


def _method(key: SetKey, members: Sequence[SpecimenResult]) -> Pairs:
    def criteria(member: SpecimenResult) -> str | None:
        stages = (shear for shear in member.shears if shear.start.stage_kind != "traverse")
        names = dict.fromkeys(shear.failure.failure_criterion for shear in stages)
        return ", or ".join(CRITERIA[name].replace("shear or deviator", stress) for name in names if name) or None

    def corrections(member: SpecimenResult) -> str:
        processing = member.shear.processing
        made = processing.corrections.split("; ") if processing.corrections else []
        if processing.slack:
            made.append("seating slack")
        return ", ".join(made).capitalize() or "None made here"

    logged = [member for member in members if member.specimen.source.kind == "log"]
    is_reversed = any(map(_is_reversed, members))
    stress = "shear" if METHODS[key.test].apparatus.name == "shear_box" else "deviator"
    return given(
        {
            "Calculation": METHODS[key.test].standard
            if logged
            else "Fitted to failure points that were reduced elsewhere",
            "Source's method": _item(members, "source_method"),
            "Apparatus": _item(members, "machine"),
            "Saturation": _item(members, "saturation_method"),
            "Drainage": _listed(
                members, lambda each: (each.specimen.applied.drainage_boundaries or "").replace("_", " ")
            ),
            "Failure criterion": _listed(members, criteria) or _NOT_STATED,
            "Residual": "The last quarter of the last forward traverse" if is_reversed else None,
            "Corrections": _listed(logged, corrections),
        }
    )


def _sources(key: SetKey, results: Results) -> list[tuple[str, str]]:
    members = results.sets[key]
    files = {each.specimen.source.source_file for each in members}
    files |= {stage.source_file for each in members for stage in each.specimen.stages if stage.source_file}
    return [
        (file.removeprefix(f"{key.series}/"), (results.hashes.get(file) or "")[:_FINGERPRINT_DIGITS])
        for file in sorted(files)
    ]


def _charts(key: SetKey, results: Results, pack: Pack) -> tuple[Chart | None, Chart | None]:
    """The envelope, and the curves."""
    stages = logged_stages(spread_over_stresses(_usable(key, results), results), results)
    curves = [curve_from_bytes(pack.read(entry)) for *_, entry in stages]
    overlay = (
        overlay_chart([OverlaidCurve.of(result, shear) for result, shear, _ in stages], *curves) if stages else None
    )
    points = [point for point in results.envelope_points[key] if point.state != "end"]
    if not points:
        return None, overlay
    sound = [each for each in results.envelopes[key] if each.state != "end" and each.model.status != "unreliable"]
    paths = [
        curve for (result, shear, _), curve in zip(stages, curves, strict=True) if not result.lacks_stage(shear.stage)
    ]
    chart = envelope_chart(sound, points, None, circle_names(key, results), *paths)
    envelope, *others = chart.panels
    if overlay and others and METHODS[key.test].is_effective and not METHODS[key.test].is_drained:
        paths_panel = replace(
            others[0],
            title="Effective stress paths",
            traces=[replace(each, label="") for each in others[0].traces if not each.band],
        )
        overlay = replace(overlay, panels=[*overlay.panels, paths_panel], panel_height_inches=1.7)
    return replace(chart, panels=[envelope], panel_height_inches=2.5 if others else 2.9), overlay
