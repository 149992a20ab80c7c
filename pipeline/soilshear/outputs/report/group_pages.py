"""A page for each set, material and series."""

from collections.abc import Sequence

from soilshear.outputs.report.figures.envelope import envelope_chart
from soilshear.outputs.report.figures.material import friction_chart, steady_state_chart, void_ratio_chart
from soilshear.outputs.report.figures.specimen import SHOWN, overlay_chart
from soilshear.outputs.report.figures.store import Figures
from soilshear.outputs.report.results import Results
from soilshear.outputs.report.site import Site, material_address, series_address, set_address
from soilshear.outputs.report.text import short_name
from soilshear.tables import results as tables
from soilshear.tables.columns import Row, indexed, key_of, selected
from soilshear.tables.results import MATERIAL_KEY, SET_KEY

_MOST_CURVES = 30
_CONSTRUCTIONS = (
    (friction_chart, ("phi_cv_deg",), "φ_cv is the intercept of φ_peak on ψ_max; the other methods check it."),
    (void_ratio_chart, ("e_critical",), "The critical void ratio at each stress level, where each line meets zero."),
    (steady_state_chart, ("M", "gamma"), "The critical state line, q = M p′ and e = Γ − λ ln p′, with p′ in kPa."),
)


def write_group_pages(site: Site, results: Results, figures: Figures) -> None:
    for key, rows in results.sets.items():
        decisions = [decision for row in rows for decision in results.decisions[row["specimen"],]]
        values = _set_figures(rows, results, figures) | {"findings": results.set_findings[key], "decisions": decisions}
        site.pages(set_address(rows[0]), "set.html", rows, first=rows[0], envelopes=results.envelopes[key], **values)
    described = indexed(results.rows[tables.MATERIALS], "material", "origin")
    for key, rows in results.materials.items():
        site.page(
            material_address(rows[0]),
            "material.html",
            first=rows[0],
            described=described[key][:1],
            tests=[test | _material_figures(test["key"], results, figures) for test in headline(rows, results)],
        )
    by_series = indexed(results.specimens.values(), "series")
    for name, series in results.series.items():
        site.pages(series_address(name), "series.html", by_series[name,], series=series)


def headline(specimens: Sequence[Row], results: Results) -> list[Row]:
    """By material and kind of test: φ_cv, and each set's main envelope."""
    tests = []
    for key, rows in indexed(specimens, *MATERIAL_KEY).items():
        sets = []
        for set_key, members in indexed(rows, *SET_KEY).items():
            fits = {row["state"]: row for row in results.envelopes[set_key]}
            main = fits.get("peak") or fits.get("total") or selected(members[0], SET_KEY) | {"n": 0}
            warnings = [row for row in results.set_warnings[set_key] if row["code"] != main.get("status")]
            sets.append(main | {"warnings": len(warnings)})
        critical = results.critical[key]
        overall = [row for row in critical if row["method"] == "phi_psi" and "stress_level_kpa" not in row]
        tests.append(
            {"key": key, "first": rows[0], "specimens": rows, "sets": sets, "critical": critical, "phi_cv": overall}
        )
    return tests


def _set_figures(rows: list[Row], results: Results, figures: Figures) -> Row:
    logged = sorted((row for row in rows if row["specimen"] in results.curves), key=lambda row: row["start_stress_kpa"])
    shown = logged[:: -(-len(logged) // _MOST_CURVES) or 1]
    curves = [results.curves[row["specimen"]] for row in shown]
    described = [
        selected(row, SHOWN)
        | {"name": short_name(row), "level": float(f"{row['start_stress_kpa']:.2g}")}
        | {"status": "excluded" if row["status"] == "excluded" else "used"}
        for row in shown
    ]
    key = key_of(rows[0], SET_KEY)
    points = results.envelope_points[key]
    paths = [
        curve
        for row, curve in zip(shown, curves, strict=True)
        if row["status"] != "excluded" and row["test"] != "direct_shear"
    ]
    return {
        "envelope_figure": points and figures.add(envelope_chart, results.envelopes[key], points, curves=paths),
        "curves_figure": shown and figures.add(overlay_chart, described, curves=curves),
        "curves_shown": (len(shown), len(logged)),
    }


def _material_figures(key: tuple[str, ...], results: Results, figures: Figures) -> Row:
    made = []
    for describe, quantities, caption in _CONSTRUCTIONS:
        rows = [row for row in results.critical[key] if row["quantity"] in quantities]
        points = [row for row in results.critical_points[key] if row["quantity"] in quantities]
        if any("value" in row for row in rows) or any("x" in row for row in points):
            made.append((figures.add(describe, rows, points), caption))
    return {"figures": made}
