"""A summary page for each paper, which leads to a page for each of its relations."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from soilshear.model.grouping import grouped
from soilshear.model.project import SeriesSummary
from soilshear.outputs.report.family_pages import FamilyLink
from soilshear.outputs.report.figures.store import Figures
from soilshear.outputs.report.relation_pages import ORIGIN_ORDER, RelationRows, relation_address, write_relation_pages
from soilshear.outputs.report.site import Site
from soilshear.tables.columns import Row, Table, indexed
from soilshear.tables.fit_tables import COEFFICIENTS, CURVES, EQUATIONS, OUT_OF_SCOPE, PREDICTIONS, RELATIONS

_VerdictCounts = dict[str, Counter[str]]
"""For each origin, how many fits have each verdict on their curve."""


@dataclass(frozen=True)
class PaperSummary:
    """A paper's line in the report's overview."""

    paper: str
    authors: str
    citation: str
    verdicts: _VerdictCounts


@dataclass(frozen=True)
class _RelationSummary:
    """`variant` is what tells it from the others on its line, such as "series A"."""

    declared: Row
    address: str
    variant: str
    verdicts: _VerdictCounts


def write_paper_pages(
    site: Site, fit_tables: Mapping[Table, list[Row]], families: Sequence[FamilyLink], figures: Figures
) -> list[PaperSummary]:
    tables = [indexed(fit_tables[table], "relation") for table in (RELATIONS, COEFFICIENTS, PREDICTIONS, CURVES)]
    fits, fits_of_paper = tables[0], indexed(fit_tables[RELATIONS], "paper")
    out_of_scope = indexed(fit_tables[OUT_OF_SCOPE], "paper")
    points = indexed(fit_tables[PREDICTIONS], "paper")
    summaries = []
    for (paper,), equations in indexed(fit_tables[EQUATIONS], "paper").items():
        for declared in equations:
            rows = RelationRows(*(table[declared["relation"],] for table in tables))
            write_relation_pages(site, declared, rows, figures)
        first = equations[0]
        summary = PaperSummary(paper, first["authors"], first["citation"], _count_verdicts(fits_of_paper[paper,]))
        site.page(
            f"papers/{paper}.html",
            "paper.html",
            lines=_lines([each for each in equations if fits[each["relation"],]], fits),
            unfitted=[(each, relation_address(each)) for each in equations if not fits[each["relation"],]],
            families=_families_in(points[paper,], families),
            needs=indexed(out_of_scope[paper,], "equations", "needs"),
            **vars(summary),
        )
        summaries.append(summary)
    # Papers that the laboratory's own data bear on come first.
    return sorted(summaries, key=lambda summary: "measured" not in summary.verdicts)


def series_titles(series: Iterable[SeriesSummary], fit_tables: Mapping[Table, list[Row]]) -> dict[str, str]:
    """A paper's table goes by its authors' names, followed by whatever else its folder's name says."""
    authors = {row["paper"]: row["authors"] for row in fit_tables[EQUATIONS]}
    return {
        each.series: f"{authors[each.paper]}, {each.series.removeprefix(each.paper).strip('_- ')}".removesuffix(", ")
        for each in series
        if each.origin == "published" and each.paper and each.paper in authors
    }


def _families_in(points: list[Row], families: Sequence[FamilyLink]) -> list[FamilyLink]:
    """Those of which several materials are among a paper's points."""
    fitted = {(point.get("material"), point["origin"]) for point in points}
    return [each for each in families if sum((name, each.origin) in fitted for name in each.materials) > 1]


def _count_verdicts(fits: list[Row]) -> _VerdictCounts:
    by_origin = indexed(fits, "origin")
    return {
        origin: Counter(fit["curve_verdict"] for fit in by_origin[origin,])
        for origin in ORIGIN_ORDER
        if by_origin[origin,]
    }


def _lines(equations: Sequence[Row], fits: Mapping[tuple[str, ...], list[Row]]) -> dict[str, list[_RelationSummary]]:
    """The summary's lines by title. Relations whose titles differ only after the last comma share one.

    Not if they have several fits from one origin, whose counts would run into each other.
    """

    def stem_of(declared: Row) -> str:
        own = fits[declared["relation"],]
        title: str = declared["title"]
        return title.rsplit(", ", 1)[0] if len(own) == len(indexed(own, "origin")) else title

    lines = {}
    for stem, alike in grouped(equations, stem_of).items():
        title = stem if len(alike) > 1 else alike[0]["title"]
        lines[title] = [
            _RelationSummary(
                declared,
                relation_address(declared),
                declared["title"].removeprefix(title).removeprefix(", "),
                _count_verdicts(fits[declared["relation"],]),
            )
            for declared in alike
        ]
    return lines
