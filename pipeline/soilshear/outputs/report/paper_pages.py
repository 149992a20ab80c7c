"""A page for each paper. Where a relation was fitted to many data sets, the rest follow on further pages."""

from collections import Counter

from soilshear.outputs.report.figures.fits import SHOWN, equation, fit_chart, interval_chart
from soilshear.outputs.report.figures.store import Figures
from soilshear.outputs.report.results import Results
from soilshear.outputs.report.site import Site, address, continued
from soilshear.tables.columns import Row, indexed, selected
from soilshear.tables.fit_tables import COEFFICIENTS, EQUATIONS, OUT_OF_SCOPE, PREDICTIONS, RELATIONS

_ORIGIN_ORDER = ("published", "measured", "simulated")
_FIRST_DATA_SETS, _DATA_SETS_A_PAGE, _MOST_INTERVALS = 10, 25, 50


def write_paper_pages(site: Site, results: Results, figures: Figures) -> list[Row]:
    """Gives each paper with its verdicts counted by origin."""
    fits = indexed(results.rows[RELATIONS], "relation")
    coefficients = indexed(results.rows[COEFFICIENTS], "relation", "dataset")
    predictions = indexed(results.rows[PREDICTIONS], "relation", "dataset")
    out_of_scope = indexed(results.rows[OUT_OF_SCOPE], "paper")
    by_paper = indexed(results.rows[COEFFICIENTS], "paper")
    papers = []
    for (paper,), equations in indexed(results.rows[EQUATIONS], "paper").items():
        relations = []
        for row in equations:
            name = row["relation"]
            data_sets = [
                _data_set(row, own, coefficients[name, data_set], predictions[name, data_set], figures)
                for (data_set,), own in indexed(fits[name,], "dataset").items()
            ]
            data_sets.sort(key=lambda entry: (not entry["figure"], _ORIGIN_ORDER.index(entry["origin"])))
            relation = row | {
                "anchor": address("", name)[1:-5],
                "figure": figures.add(equation, row["formula"]),
                "verdicts": _verdicts([found for entry in data_sets for found in entry["coefficients"]]),
            }
            starts = range(_FIRST_DATA_SETS, len(data_sets), _DATA_SETS_A_PAGE)
            pager: Row = {"first": address("papers", name), "number": 0, "count": len(starts)}
            for number, start in enumerate(starts, 1):
                part = _part(data_sets[start : start + _DATA_SETS_A_PAGE], figures) | {
                    "pager": pager | {"number": number}
                }
                site.page(continued(pager["first"], number), "relation.html", relation=relation | part)
            relations.append(relation | _part(data_sets[:_FIRST_DATA_SETS], figures) | {"pager": pager})
        verdicts = _verdicts(by_paper[paper,])
        papers.append({"paper": paper, "citation": equations[0]["citation"], "verdicts": verdicts})
        needs = indexed(out_of_scope[paper,], "equations", "needs")
        site.page(f"papers/{paper}.html", "paper.html", relations=relations, needs=needs, **papers[-1])
    return papers


def _verdicts(coefficients: list[Row]) -> dict[str, Counter[str]]:
    by_origin = indexed(coefficients, "origin")
    return {
        origin: Counter(row["verdict"] for row in by_origin[origin,]) for origin in _ORIGIN_ORDER if by_origin[origin,]
    }


def _data_set(relation: Row, fits: list[Row], coefficients: list[Row], points: list[Row], figures: Figures) -> Row:
    drawn = [selected(row, SHOWN) for row in points if row["used"] == "yes" and row.keys() & {"published", "refit"}]
    labels = relation["output_label"], relation.get("x_label", "")
    return selected(fits[0], ("dataset", "origin", "relation")) | {
        "anchor": address("", relation["relation"], fits[0]["dataset"])[1:-5],
        "fits": fits,
        "coefficients": coefficients,
        "points": points,
        "figure": drawn and figures.add(fit_chart, *labels, drawn),
    }


def _part(data_sets: list[Row], figures: Figures) -> Row:
    """Some of a relation's data sets, with one interval plot for each origin, since origins are never mixed."""
    refitted = [
        row | {"name": row.get("group") or row["dataset"]}
        for entry in data_sets
        for row in entry["coefficients"]
        if "refit" in row
    ]
    plots = []
    for rows in indexed(refitted, "origin").values():
        fits = list(indexed(rows, "dataset", "group").values())
        if len({fit[0]["name"] for fit in fits}) < len(fits):
            fits = [[row | {"name": f"{row['dataset']}, {row['name']}"} for row in fit] for fit in fits]
        for start in range(0, len(fits), _MOST_INTERVALS):
            plots.append(figures.add(interval_chart, [row for fit in fits[start:][:_MOST_INTERVALS] for row in fit]))
    return {"data_sets": data_sets, "interval_figures": plots}
