"""A page for each set, material and series."""

from collections.abc import Sequence
from math import asin, atan2, degrees

from soilshear.methods.catalogue import METHODS
from soilshear.model.fits import STATE_DILATANCY, CriticalEstimate, EnvelopePoint
from soilshear.model.grouping import grouped
from soilshear.model.results import SpecimenResult
from soilshear.model.specimen import SetKey
from soilshear.outputs.report.figures.envelope import envelope_chart
from soilshear.outputs.report.figures.material import friction_chart, steady_state_chart, void_ratio_chart
from soilshear.outputs.report.figures.specimen import OverlaidCurve, overlay_chart
from soilshear.outputs.report.figures.store import Figures
from soilshear.outputs.report.set_curves import circle_names, logged_stages, spread_over_stresses
from soilshear.outputs.report.set_models import curved_envelope, hyperbolas_figure, model_lines
from soilshear.outputs.report.site import Site, material_address, series_address, set_address
from soilshear.outputs.report.state_line_section import state_line_sections
from soilshear.outputs.report.summaries import material_summaries
from soilshear.outputs.results import Results

_CONSTRUCTIONS = (
    (friction_chart, ("phi_cv_deg",), "φ_cv as the intercept of φ_peak on ψ_max, and by each method."),
    (void_ratio_chart, ("e_critical",), "The critical void ratio at each stress level, where each line meets zero."),
    (steady_state_chart, ("M", "gamma"), "A cross-check of the critical state line, from the steady ends alone."),
)


def write_group_pages(site: Site, results: Results, figures: Figures) -> None:
    for key in results.sets:
        _write_set_page(site, key, results, figures)
    descriptions = grouped(results.project.materials, lambda material: (material.name, material.origin))
    for (name, origin), members in results.materials.items():
        summaries = material_summaries(members, results)
        site.page(
            material_address(summaries[0].key),
            "material.html",
            key=summaries[0].key,
            material=next(iter(descriptions[name, origin]), None),
            summaries=summaries,
            state_lines=state_line_sections(members, results, figures),
            figures={each.key: _critical_figures(results.critical[each.key], figures) for each in summaries},
        )
    for name, series in results.series.items():
        site.page(series_address(name), "series.html", rows=results.by_series[name], series=series)


def _write_set_page(site: Site, key: SetKey, results: Results, figures: Figures) -> None:
    members = results.sets[key]
    logged = [member for member in members if member.specimen.name in results.curves]
    shown = spread_over_stresses(members, results)
    site.page(
        set_address(key),
        "set.html",
        rows=members,
        key=key,
        envelopes=results.envelopes[key],
        findings=results.set_findings(key),
        decisions=[decision for member in members for decision in results.specimen_decisions[member.specimen.name]],
        envelope_figure=_envelope_figure(key, shown, results, figures),
        models=model_lines(results.models[key]),
        hyperbolas_figure=hyperbolas_figure(key, shown, results, figures),
        curves_figure=_curves_figure(shown, results, figures),
        points=[(point, _secant_deg(point)) for point in _listed_points(key, results)],
        is_cumulative=any(len(member.shears) > 1 for member in shown),
        curves_shown=len(shown),
        curves_logged=len(logged),
    )


def _listed_points(key: SetKey, results: Results) -> list[EnvelopePoint]:
    """Those that the table of specimens does not show: residuals, and the points of multi-stage tests."""
    return [
        point
        for point in results.envelope_points[key]
        if point.state == "residual" or (point.state != "end" and results.specimens[point.specimen].is_multi_stage)
    ]


def _secant_deg(point: EnvelopePoint) -> float | None:
    if METHODS[point.key.test].apparatus.name == "shear_box":
        return degrees(atan2(point.shear_kpa, point.normal_kpa))
    has_angle = point.state != "total" and 0 <= point.shear_kpa < point.normal_kpa
    return degrees(asin(point.shear_kpa / point.normal_kpa)) if has_angle else None


def _envelope_figure(key: SetKey, shown: Sequence[SpecimenResult], results: Results, figures: Figures) -> str | None:
    points = results.envelope_points[key]
    if not points:
        return None
    has_stress_paths = METHODS[key.test].apparatus.name != "shear_box"
    paths = [
        curve
        for each, shear, curve in logged_stages(shown, results)
        if has_stress_paths and each.stage_status(shear) != "excluded"
    ]
    power_law = curved_envelope(results.models[key])
    return figures.add(
        envelope_chart, results.envelopes[key], points, power_law, circle_names(key, results), curves=paths
    )


def _curves_figure(shown: Sequence[SpecimenResult], results: Results, figures: Figures) -> str | None:
    if not shown:
        return None
    stages = logged_stages(shown, results)
    overlaid = [OverlaidCurve.of(each, shear) for each, shear, _ in stages]
    return figures.add(overlay_chart, overlaid, curves=[curve for _, _, curve in stages])


def _critical_figures(estimates: Sequence[CriticalEstimate], figures: Figures) -> list[tuple[str, str]]:
    """The address and caption of each construction that has something to show."""
    made = []
    for chart, quantities, caption in _CONSTRUCTIONS:
        own = [each for each in estimates if each.quantity in quantities and each.method != STATE_DILATANCY]
        if any(each.estimate for each in own) or any(point.x is not None for each in own for point in each.points):
            made.append((figures.add(chart, own), caption))
    return made
