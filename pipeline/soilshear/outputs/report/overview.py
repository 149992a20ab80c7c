"""The overview, the lists that it shortens, and the provenance."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from soilshear.model.codes import SEVERITIES
from soilshear.model.grouping import grouped
from soilshear.model.results import SpecimenResult
from soilshear.model.review import ReviewedFinding
from soilshear.model.settings import Settings
from soilshear.outputs.report.family_pages import FamilyLink
from soilshear.outputs.report.figures.adopted import adopted_chart, values_by_axis
from soilshear.outputs.report.figures.store import Figures
from soilshear.outputs.report.paper_pages import PaperSummary
from soilshear.outputs.report.relation_pages import ORIGIN_ORDER
from soilshear.outputs.report.site import INDEX, Site, findings_address
from soilshear.outputs.report.summaries import MaterialSummary, material_summaries
from soilshear.outputs.results import Results, still_open

_MOST_SETS = 40


@dataclass(frozen=True)
class Lead:
    """The parameters of one origin, with which the overview opens. The page of parameters has the `unshown` too."""

    origin: str
    summaries: list[MaterialSummary]
    figures: list[str]
    unshown: int


def leads(results: Results, figures: Figures) -> list[Lead]:
    """The papers' tables lead only where there is nothing else."""
    by_origin = grouped(_parameters(results), lambda summary: summary.key.origin)
    found = []
    for origin in [origin for origin in by_origin if origin != "published"] or list(by_origin):
        shown, room = [], _MOST_SETS
        for summary in by_origin[origin]:
            if room > 0:
                shown.append(replace(summary, sets=summary.sets[:room]))
            room -= len(summary.sets)
        drawn = [figures.add(adopted_chart, axis, values, origin) for axis, values in values_by_axis(shown).items()]
        found.append(Lead(origin, shown, drawn, unshown=max(-room, 0)))
    return found


def write_lists(site: Site, results: Results, settings: Settings, software: dict[str, str]) -> None:
    for alike in _findings_by_kind(results):
        site.page(findings_address(alike[0].finding), "findings.html", rows=alike)
    site.page("parameters.html", "parameters.html", rows=_parameters(results))
    site.page("decisions.html", "decisions.html", rows=results.project.decisions)
    own_first = sorted(results.series.values(), key=lambda summary: ORIGIN_ORDER.index(summary.origin))
    series = [(summary, _counts(results.by_series[summary.series])) for summary in own_first]
    site.page("series.html", "all_series.html", rows=series)
    site.page("lists.js", "lists.js")
    sections = {
        name: keys for name, keys in settings.model_dump(mode="json", by_alias=True).items() if name != "version"
    }
    site.page(
        "provenance.html",
        "provenance.html",
        rows=results.inputs,
        software=software,
        sections=sections,
        defaults=Settings().model_dump(mode="json", by_alias=True),
    )


def write_overview(
    site: Site,
    results: Results,
    opening: list[Lead],
    papers: list[PaperSummary],
    families: list[FamilyLink],
    *,
    is_workbook_outdated: bool,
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
        leads=opening,
        decisions=project.decisions,
        papers=papers,
        is_workbook_outdated=is_workbook_outdated,
        families=families,
        in_ags=sum(result.is_usable for result in project.specimens) - len(results.not_in_ags),
        not_in_ags=Counter(results.not_in_ags.values()),
    )


def _findings_by_kind(results: Results) -> list[list[ReviewedFinding]]:
    """Within a severity, those on the papers' tables come last."""
    published = tuple(f"{name}/" for name, series in results.series.items() if series.origin == "published")
    findings = sorted(
        results.project.findings,
        key=lambda each: (SEVERITIES.index(each.finding.severity), each.finding.source_file.startswith(published)),
    )
    return list(grouped(findings, lambda each: (each.finding.severity, each.finding.code)).values())


def _parameters(results: Results) -> list[MaterialSummary]:
    return [summary for members in results.materials.values() for summary in material_summaries(members, results)]


def _counts(specimens: Iterable[SpecimenResult]) -> Counter[str]:
    return Counter("by_reviewer" if result.specimen.decisions.exclude else result.status for result in specimens)
