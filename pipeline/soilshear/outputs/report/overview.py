"""The overview, the lists that it shortens, and the provenance."""

from collections import Counter

from soilshear.model.settings import Settings
from soilshear.outputs.report.group_pages import headline
from soilshear.outputs.report.paper_pages import PaperSummary
from soilshear.outputs.report.results import Results
from soilshear.outputs.report.site import INDEX, Site, findings_address
from soilshear.tables import results as tables
from soilshear.tables.columns import Row, indexed


def write_lists(site: Site, results: Results, settings: Settings, software: dict[str, str]) -> None:
    for rows in indexed(results.rows[tables.FINDINGS], "severity", "code").values():
        site.pages(findings_address(rows[0]), "findings.html", rows, total=len(rows))
    site.pages("parameters.html", "parameters.html", _parameters(results))
    site.pages("decisions.html", "decisions.html", results.rows[tables.DECISIONS])
    site.pages("series.html", "all_series.html", _series(results))
    sections = {
        name: keys for name, keys in settings.model_dump(mode="json", by_alias=True).items() if name != "version"
    }
    site.pages(
        "provenance.html",
        "provenance.html",
        results.rows[tables.INPUTS],
        software=software,
        sections=sections,
        defaults=Settings().model_dump(mode="json", by_alias=True),
    )


def write_overview(site: Site, results: Results, papers: list[PaperSummary]) -> None:
    findings = results.rows[tables.FINDINGS]
    standing = [row for row in findings if "accepted" not in row]
    usable = sum(row["status"] != "excluded" for row in results.specimens.values())
    site.page(
        INDEX,
        "overview.html",
        counts={origin: _counts(rows) for (origin,), rows in indexed(results.specimens.values(), "origin").items()},
        errors=results.errors,
        severities=Counter(row["severity"] for row in standing),
        kinds=list(indexed(findings, "severity", "code").values()),
        parameters=_parameters(results),
        decisions=results.rows[tables.DECISIONS],
        papers=papers,
        in_ags=usable - len(results.not_in_ags),
        not_in_ags=Counter(results.not_in_ags.values()),
    )


def _parameters(results: Results) -> list[Row]:
    return headline([row for rows in results.materials.values() for row in rows], results)


def _counts(specimens: list[Row]) -> Counter[str]:
    return Counter("by_reviewer" if "exclude" in row else row["status"] for row in specimens)


def _series(results: Results) -> list[Row]:
    members = indexed(results.specimens.values(), "series")
    return [row | {"counts": _counts(members[name,])} for name, row in results.series.items()]
