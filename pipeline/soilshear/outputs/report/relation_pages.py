"""A relation's page: its fits, with the laboratory's own data first. A long one goes on to further pages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from markupsafe import Markup

from soilshear.outputs.report.figures.fits import SHOWN, equation, fit_chart, interval_chart, shortened
from soilshear.outputs.report.figures.relation import relation_chart
from soilshear.outputs.report.figures.store import Figures
from soilshear.outputs.report.site import Site, address, continued
from soilshear.outputs.report.text import natural_order
from soilshear.tables import verdict_wording
from soilshear.tables.columns import Row, indexed, selected

ORIGIN_ORDER = ("measured", "simulated", "published")
# Well under 250 kB with the page's own heading, and about as much as anyone scrolls through.
_BYTES_A_PAGE = 100_000
_FITS_A_SECTION = 24
_POINTS_A_TABLE = 100
_PANELS_A_CHART = 6


@dataclass(frozen=True)
class RelationRows:
    """The rows of the fit tables that belong to a relation, or to some of its fits."""

    fits: list[Row]
    coefficients: list[Row]
    points: list[Row]
    panels: list[Row]


@dataclass(frozen=True)
class _Section:
    """Some or all of the fits to one data set. `tables` holds their points, a table's worth at a time."""

    dataset: str
    origin: str
    anchor: str
    fits: list[Row]
    evidence: list[str]
    coefficients: list[Row]
    tables: list[list[Row]]
    curve_figures: list[tuple[str, str]]
    interval_figure: str | None
    residual_figure: str | None


def relation_address(declared: Row) -> str:
    return address("relations", declared["relation"])


def write_relation_pages(site: Site, declared: Row, rows: RelationRows, figures: Figures) -> None:
    sections = [_section(declared, part, figures) for part in _parts(rows)]
    blocks = [
        site.fragment("fit.html", root="../", relation=declared, section=section, wording=verdict_wording)
        for section in sections
    ]
    # The rest of a long list of points comes last, so that it pushes no fit to a far page.
    blocks += [
        site.fragment("fit_points.html", root="../", section=section, points=table, number=number)
        for section in sections
        for number, table in enumerate(section.tables[1:], 2)
    ]
    first, pages = relation_address(declared), _paged(blocks)
    for number, shown in enumerate(pages, 1):
        site.page(
            continued(first, number),
            "relation.html",
            relation=declared,
            equation=figures.add(equation, declared["formula"]),
            blocks=shown,
            pager={"first": first, "number": number, "count": len(pages)},
        )


def _batches(rows: Sequence[Row], size: int) -> list[list[Row]]:
    return [list(rows[start : start + size]) for start in range(0, len(rows), size)]


def _parts(rows: RelationRows) -> Iterator[RelationRows]:
    """By data set. Those that lack what the relation needs come after those that have something to show."""
    points = sorted(rows.points, key=lambda point: natural_order(point["point"]))
    tables = [indexed(table, "dataset", "group") for table in (rows.coefficients, points, rows.panels)]
    in_order = sorted(rows.fits, key=lambda fit: (natural_order(fit["dataset"]), natural_order(fit.get("group", ""))))
    data_sets = sorted(
        indexed(in_order, "dataset").values(),
        key=lambda fits: (not any(fit["n"] for fit in fits), ORIGIN_ORDER.index(fits[0]["origin"])),
    )
    for fits in chain.from_iterable(_batches(each, _FITS_A_SECTION) for each in data_sets):
        keys = indexed(fits, "dataset", "group")
        yield RelationRows(fits, *([row for key in keys for row in table[key]] for table in tables))


def _section(declared: Row, rows: RelationRows, figures: Figures) -> _Section:
    first = rows.fits[0]
    name = address("", first["dataset"], first.get("group", ""))
    used = [row for row in rows.points if row["used"] == "yes" and ("published" in row or "refit" in row)]
    residuals = declared["output_label"], declared.get("x_label", ""), [selected(row, SHOWN) for row in used]
    refitted = [row | {"name": row.get("group", "")} for row in rows.coefficients if "refit" in row]
    groups = [fit.get("group", "") for fit in rows.fits]
    titles = dict(zip(groups, shortened(groups) if len(groups) > 1 else [""], strict=True))
    panels = [row | {"name": titles[row.get("group", "")]} for row in rows.panels]
    # One fit's intervals are plain from its table.
    several = len(indexed(refitted, "group")) > 1
    return _Section(
        dataset=first["dataset"],
        origin=first["origin"],
        anchor=name.removeprefix("/").removesuffix(".html"),
        fits=rows.fits,
        evidence=sorted(set(map(verdict_wording.evidence, rows.fits)) - {""}),
        coefficients=rows.coefficients,
        tables=_batches(rows.points, _POINTS_A_TABLE),
        curve_figures=[(figures.add(relation_chart, each), _caption(each)) for each in _charts(panels)],
        interval_figure=figures.add(interval_chart, refitted) if several else None,
        residual_figure=figures.add(fit_chart, *residuals) if used else None,
    )


def _charts(panels: list[Row]) -> list[list[Row]]:
    """Fits of one panel each share charts. A fit with several panels has its own."""
    by_fit = indexed(panels, "group").values()
    alone = [each[0] for each in by_fit if len(each) == 1]
    return [*(each for each in by_fit if len(each) > 1), *_batches(alone, _PANELS_A_CHART)]


def _caption(panels: list[Row]) -> str:
    sentences = []
    if any("moved" in row for row in panels):
        along = "refitted" if "refit" in panels[0] else "published"
        sentences.append(
            "Each panel holds the other inputs at the medians that are written above it. The filled points were "
            f"moved to those values along the {along} relation, so each keeps its distance from that curve."
        )
    elif any("held" in row for row in panels):
        sentences.append("The curves are drawn for the values above each panel, at which its points were tested.")
    if any("low" in row for row in panels):
        sentences.append("The blue band is the 95 % confidence band of the refitted curve; single tests scatter more.")
    if not any("published" in row for row in panels):
        sentences.append("There is no published curve for these data.")
    if not any("refit" in row for row in panels):
        sentences.append("These points give no refit.")
    return " ".join(sentences)


def _paged(blocks: list[Markup]) -> list[list[Markup]]:
    pages: list[list[Markup]] = [[]]
    filled = 0
    for block in blocks:
        size = len(block.encode("utf-8", "backslashreplace"))
        if filled and filled + size > _BYTES_A_PAGE:
            pages.append([])
            filled = 0
        pages[-1].append(block)
        filled += size
    return pages
