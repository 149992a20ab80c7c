"""A page for each paper. Where a relation was fitted to many data sets, the rest follow on further pages."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from soilshear.outputs.report.figures.fits import SHOWN, equation, fit_chart, interval_chart
from soilshear.outputs.report.figures.store import Figures
from soilshear.outputs.report.site import Site, address, continued
from soilshear.tables.columns import Row, Table, indexed, selected
from soilshear.tables.fit_tables import COEFFICIENTS, EQUATIONS, OUT_OF_SCOPE, PREDICTIONS, RELATIONS

_ORIGIN_ORDER = ("published", "measured", "simulated")
_DATA_SETS_ON_PAPER_PAGE = 10
_DATA_SETS_PER_FURTHER_PAGE = 25
_FITS_PER_INTERVAL_CHART = 50

_VerdictCounts = dict[str, Counter[str]]
"""For each origin, how many coefficients have each verdict."""


@dataclass(frozen=True)
class PaperSummary:
    """A paper's line in the report's overview."""

    paper: str
    citation: str
    verdicts: _VerdictCounts


@dataclass(frozen=True)
class _DataSetSection:
    """One relation on one data set: its rows of the fit tables, and its chart if it has points to draw."""

    dataset: str
    origin: str
    anchor: str
    fits: list[Row]
    coefficients: list[Row]
    points: list[Row]
    figure: str | None


@dataclass(frozen=True)
class _RelationSection:
    """A relation (`declared` is its row of equations.csv) with the data sets that one page shows."""

    declared: Row
    anchor: str
    figure: str
    verdicts: _VerdictCounts
    data_sets: list[_DataSetSection]
    interval_figures: list[str]
    pager: dict[str, str | int]


def write_paper_pages(site: Site, fit_tables: Mapping[Table, list[Row]], figures: Figures) -> list[PaperSummary]:
    fits = indexed(fit_tables[RELATIONS], "relation")
    coefficients = indexed(fit_tables[COEFFICIENTS], "relation", "dataset")
    predictions = indexed(fit_tables[PREDICTIONS], "relation", "dataset")
    out_of_scope = indexed(fit_tables[OUT_OF_SCOPE], "paper")
    coefficients_of_paper = indexed(fit_tables[COEFFICIENTS], "paper")
    summaries = []
    for (paper,), equations in indexed(fit_tables[EQUATIONS], "paper").items():
        sections = []
        for declared in equations:
            name = declared["relation"]
            data_sets = [
                _data_set_section(declared, own, coefficients[name, dataset], predictions[name, dataset], figures)
                for (dataset,), own in indexed(fits[name,], "dataset").items()
            ]
            first, *further = _relation_sections(declared, data_sets, figures)
            sections.append(first)
            for number, section in enumerate(further, 1):
                site.page(continued(address("papers", name), number), "relation.html", section=section)
        summary = PaperSummary(paper, equations[0]["citation"], _count_verdicts(coefficients_of_paper[paper,]))
        needs = indexed(out_of_scope[paper,], "equations", "needs")
        site.page(f"papers/{paper}.html", "paper.html", sections=sections, needs=needs, **vars(summary))
        summaries.append(summary)
    return summaries


def _anchor(*names: str) -> str:
    return address("", *names).removeprefix("/").removesuffix(".html")


def _count_verdicts(coefficients: list[Row]) -> _VerdictCounts:
    by_origin = indexed(coefficients, "origin")
    return {
        origin: Counter(row["verdict"] for row in by_origin[origin,]) for origin in _ORIGIN_ORDER if by_origin[origin,]
    }


def _data_set_section(
    declared: Row, fits: list[Row], coefficients: list[Row], points: list[Row], figures: Figures
) -> _DataSetSection:
    drawn = [selected(row, SHOWN) for row in points if row["used"] == "yes" and ("published" in row or "refit" in row)]
    figure = figures.add(fit_chart, declared["output_label"], declared.get("x_label", ""), drawn) if drawn else None
    dataset, origin = fits[0]["dataset"], fits[0]["origin"]
    return _DataSetSection(dataset, origin, _anchor(declared["relation"], dataset), fits, coefficients, points, figure)


def _relation_sections(declared: Row, data_sets: list[_DataSetSection], figures: Figures) -> list[_RelationSection]:
    """The section for the paper's page, and then one for each further page. Data sets with a chart come first."""
    data_sets = sorted(data_sets, key=lambda each: (each.figure is None, _ORIGIN_ORDER.index(each.origin)))
    starts = range(_DATA_SETS_ON_PAPER_PAGE, len(data_sets), _DATA_SETS_PER_FURTHER_PAGE)
    further = [data_sets[start : start + _DATA_SETS_PER_FURTHER_PAGE] for start in starts]
    verdicts = _count_verdicts([row for each in data_sets for row in each.coefficients])
    return [
        _RelationSection(
            declared=declared,
            anchor=_anchor(declared["relation"]),
            figure=figures.add(equation, declared["formula"]),
            verdicts=verdicts,
            data_sets=shown,
            interval_figures=_interval_figures(shown, figures),
            pager={"first": address("papers", declared["relation"]), "number": number, "count": len(further)},
        )
        for number, shown in enumerate([data_sets[:_DATA_SETS_ON_PAPER_PAGE], *further])
    ]


def _interval_figures(data_sets: list[_DataSetSection], figures: Figures) -> list[str]:
    """Charts of the refitted coefficients. Origins are never mixed, so each has its own."""
    refitted = [
        row | {"name": row.get("group") or row["dataset"]}
        for each in data_sets
        for row in each.coefficients
        if "refit" in row
    ]
    charts = []
    for rows in indexed(refitted, "origin").values():
        fits = list(indexed(rows, "dataset", "group").values())
        if len({fit[0]["name"] for fit in fits}) < len(fits):
            # Groups of different data sets share a name, so the data set must tell them apart.
            fits = [[row | {"name": f"{row['dataset']}, {row['name']}"} for row in fit] for fit in fits]
        for start in range(0, len(fits), _FITS_PER_INTERVAL_CHART):
            shown = fits[start : start + _FITS_PER_INTERVAL_CHART]
            charts.append(figures.add(interval_chart, [row for fit in shown for row in fit]))
    return charts
