"""A set's envelope, on equal axes."""

from math import radians, sin, tan

import numpy as np

from soilshear.model.curve import Curve
from soilshear.outputs.report.figures.chart import BLUE, GREEN, GREY, INK, ORANGE, Chart, Panel, line, points
from soilshear.outputs.report.figures.specimen import sign_of
from soilshear.tables.columns import Row

_STATES = {"peak": (BLUE, "o"), "total": (BLUE, "o"), "end": (GREEN, "^"), "residual": (ORANGE, "s")}


def envelope_chart(envelopes: list[Row], envelope_points: list[Row], *curves: Curve) -> Chart:
    """τ on σ; for triaxial tests Mohr's circles, then t on s′ with the stress paths."""
    first = envelope_points[0]
    fits = {row["state"]: row for row in envelopes}
    states = {row["state"] for row in envelope_points}
    if first["test"] == "direct_shear":
        panels = [Panel("Normal stress σ (kPa)", "Shear stress τ (kPa)", zero="xy", equal=True)]
        for state in ("peak", "end", "residual"):
            _add_fit(panels[0], state, fits.get(state, {}), envelope_points)
        _add_other_lines(panels[0], fits.get("peak", {}))
        return Chart(panels, first["origin"], columns=1, panel_height_inches=3.4)
    state, prime = ("peak", "′") if "peak" in states or "total" not in states else ("total", "")
    kind = "effective" if prime else "total"
    circles = Panel(
        f"Normal stress σ{prime} (kPa)", "Shear stress τ (kPa)", f"Mohr's circles, {kind} stress", "xy", True
    )
    paths = Panel(f"s{prime} = (σ{prime}_1 + σ{prime}_3)/2 (kPa)", "t = |q|/2 (kPa)", "The fit of t on s", "xy", True)
    angles = np.linspace(0, np.pi, 61)
    for row in envelope_points:
        if row["state"] == state:
            style = line(INK, width=0.7) if row["used"] == "yes" else line(GREY, ":", 0.8)
            circles.add(row["normal_kpa"] + row["shear_kpa"] * np.cos(angles), row["shear_kpa"] * np.sin(angles), style)
    fit = fits.get(state, {})
    if "phi_deg" in fit:
        _add_line(circles, fit["c_kpa"], fit["phi_deg"], line(BLUE), "")
    _add_other_lines(circles, fit)
    for curve in curves if prime else ():
        centre_kpa = curve.normal_kpa + sign_of(first) * curve.shear_kpa / 2
        paths.add_curve(centre_kpa, np.abs(curve.shear_kpa) / 2, line(GREY, width=0.8), "stress path")
    _add_fit(paths, state, fit, envelope_points)
    if "phi_origin_deg" in fit:
        reach_kpa = 1.1 * fit["stress_max_kpa"]
        paths.add(
            [0, reach_kpa], [0, reach_kpa * sin(radians(fit["phi_origin_deg"]))], line(INK, "--", 0.9), guide=True
        )
    return Chart([circles, paths], first["origin"], columns=1, panel_height_inches=2.7)


def _add_fit(panel: Panel, state: str, fit: Row, envelope_points: list[Row]) -> None:
    """The line is full over the tested stresses and dotted below them."""
    colour, marker = _STATES[state]
    for used, style, label in (
        ("yes", points(colour, marker, hollow=state == "end"), "end of test" if state == "end" else state),
        ("no", points(INK, "x", 6), "excluded"),
    ):
        own = [row for row in envelope_points if (row["state"], row["used"]) == (state, used)]
        if used == "yes" or state != "end":
            panel.add([row["normal_kpa"] for row in own], [row["shear_kpa"] for row in own], style, label)
    if "slope" not in fit:
        return
    main = state in ("peak", "total")
    normal_kpa = np.linspace(fit["stress_min_kpa"], fit["stress_max_kpa"], 25)
    shear_kpa = fit["intercept_kpa"] + fit["slope"] * normal_kpa
    label = f"c {fit['c_kpa']:z.1f} kPa, φ {fit['phi_deg']:z.1f}°" if "phi_deg" in fit else "fit"
    style = line(colour) if main else line(colour, "-.", 0.9)
    panel.add(normal_kpa[[0, -1]], shear_kpa[[0, -1]], style, f"{state}: {label}")
    panel.add([0, normal_kpa[0]], [fit["intercept_kpa"], shear_kpa[0]], line(colour, ":", 0.9), guide=True)
    if main and "slope_half_width" in fit:
        half_kpa = np.hypot(fit["band_at_mean_kpa"], fit["slope_half_width"] * (normal_kpa - fit["stress_mean_kpa"]))
        outline = np.r_[normal_kpa, normal_kpa[::-1]], np.r_[shear_kpa + half_kpa, (shear_kpa - half_kpa)[::-1]]
        # A very wide band runs off the axes, so that the points stay readable.
        panel.add(*outline, line(colour), "95 % confidence band", band=True, guide=half_kpa.max() > shear_kpa.max() / 3)


def _add_other_lines(panel: Panel, fit: Row) -> None:
    if "phi_origin_deg" in fit:
        label = f"through the origin: φ {fit['phi_origin_deg']:.1f}°"
        _add_line(panel, 0, fit["phi_origin_deg"], line(INK, "--", 0.9), label)
    if "reported_phi_deg" in fit:
        c_kpa, phi_deg = fit.get("reported_c_kpa", 0), fit["reported_phi_deg"]
        _add_line(
            panel, c_kpa, phi_deg, line(ORANGE, (0, (1, 1)), 1.6), f"as reported: c {c_kpa:g} kPa, φ {phi_deg:g}°"
        )


def _add_line(panel: Panel, c_kpa: float, phi_deg: float, style: dict[str, object], label: str) -> None:
    reach_kpa = max((float(trace.x.max()) for trace in panel.traces if not trace.guide), default=1)
    panel.add([0, reach_kpa], [c_kpa, c_kpa + reach_kpa * tan(radians(phi_deg))], style, label, guide=True)
