"""The overview, the lists that it shortens, and the provenance."""

from collections import Counter
from collections.abc import Iterable

from soilshear.model.grouping import grouped
from soilshear.model.results import SpecimenResult
from soilshear.model.review import ReviewedFinding
from soilshear.model.settings import Settings
from soilshear.outputs.report.family_pages import FamilyLink
from soilshear.outputs.report.paper_pages import PaperSummary
from soilshear.outputs.report.site import INDEX, Site, findings_address
from soilshear.outputs.report.summaries import MaterialSummary, material_summaries
from soilshear.outputs.results import Results, still_open


def write_lists(site: Site, results: Results, settings: Settings, software: dict[str, str]) -> None:
    for alike in _findings_by_kind(results):
        site.pages(findings_address(alike[0].finding), "findings.html", alike, total=len(alike))
    site.pages("parameters.html", "parameters.html", _parameters(results))
    site.pages("decisions.html", "decisions.html", results.project.decisions)
    series = [(summary, _counts(results.by_series[name])) for name, summary in results.series.items()]
    site.pages("series.html", "all_series.html", series)
    sections = {
        name: keys for name, keys in settings.model_dump(mode="json", by_alias=True).items() if name != "version"
    }
    site.pages(
        "provenance.html",
        "provenance.html",
        results.inputs,
        software=software,
        sections=sections,
        defaults=Settings().model_dump(mode="json", by_alias=True),
    )


def write_overview(
    site: Site, results: Results, papers: list[PaperSummary], families: list[FamilyLink], *, is_workbook_outdated: bool
) -> None:
    project = results.project
    by_origin = grouped(project.specimens, lambda result: result.specimen.origin)
    site.page(
        INDEX,
        "overview.html",
        counts={origin: _counts(members) for origin, members in by_origin.items()},
        errors=results.errors,
        warnings=len(still_open(project.findings, "warning")),
        kinds=_findings_by_kind(results),
        parameters=_parameters(results),
        decisions=project.decisions,
        papers=papers,
        is_workbook_outdated=is_workbook_outdated,
        families=families,
        in_ags=sum(result.is_usable for result in project.specimens) - len(results.not_in_ags),
        not_in_ags=Counter(results.not_in_ags.values()),
    )


def _findings_by_kind(results: Results) -> list[list[ReviewedFinding]]:
    return list(grouped(results.project.findings, lambda each: (each.finding.severity, each.finding.code)).values())


def _parameters(results: Results) -> list[MaterialSummary]:
    return [summary for members in results.materials.values() for summary in material_summaries(members, results)]


def _counts(specimens: Iterable[SpecimenResult]) -> Counter[str]:
    return Counter("by_reviewer" if result.specimen.decisions.exclude else result.status for result in specimens)
