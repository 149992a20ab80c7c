"""A set's envelope, on equal axes."""

from collections.abc import Mapping, Sequence
from math import ceil, radians, sin, tan

import numpy as np

from soilshear.mechanics.curved_envelope import power_law_kpa
from soilshear.methods.catalogue import METHODS
from soilshear.model.curve import Curve
from soilshear.model.fits import EnvelopeFit, EnvelopePoint, MohrCoulomb
from soilshear.model.results import StrengthState
from soilshear.outputs.report.figures.chart import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    Chart,
    Note,
    Panel,
    Style,
    line,
    nth_line,
    points,
)
from soilshear.outputs.report.text import fixed

_COLOUR_AND_MARKER = {"peak": (BLUE, "o"), "total": (BLUE, "o"), "end": (GREEN, "^"), "residual": (ORANGE, "s")}
_THROUGH_ORIGIN = line(INK, "--", 0.9)
_Fits = Mapping[StrengthState, EnvelopeFit]
_Names = Mapping[tuple[str, int], str]
"""By specimen and stage, in the order of the set's curves."""
_MOST_NAMED, _MOST_LABELLED = 10, 6
_LABEL_HEIGHT = 0.75
"""As a share of the radius, which keeps a label clear of the envelope."""


def envelope_chart(
    envelopes: list[EnvelopeFit],
    set_points: list[EnvelopePoint],
    power_law: tuple[float, float] | None,
    names: _Names,
    *curves: Curve,
) -> Chart:
    """`power_law` is a and b of the curve to draw beside the peak's straight line."""
    fits = {envelope.state: envelope for envelope in envelopes}
    if METHODS[set_points[0].key.test].apparatus.name == "shear_box":
        chart = _shear_box_chart(fits, set_points)
    else:
        chart = _triaxial_chart(fits, set_points, names, curves)
    if power_law:
        _add_power_law(chart.panels[0], *power_law)
    return chart


def _add_power_law(panel: Panel, a: float, b: float) -> None:
    # Closer together at low stress, where the curve bends most.
    normal_kpa = _reach_kpa(panel) * np.linspace(0, 1, 40) ** 2
    style, label = line(PURPLE, (0, (5, 1.5)), 1.3), f"power law: a {a:.3f}, b {b:.3f}"
    panel.add(normal_kpa, power_law_kpa(normal_kpa, a, b), style, label, guide=True)


def _reach_kpa(panel: Panel) -> float:
    return max((float(trace.x.max()) for trace in panel.traces if not trace.guide), default=1)


def _shear_box_chart(fits: _Fits, set_points: list[EnvelopePoint]) -> Chart:
    """τ on σ."""
    panel = Panel("Normal stress σ (kPa)", "Shear stress τ (kPa)", zero="xy", equal=True)
    states: tuple[StrengthState, ...] = ("peak", "end", "residual")
    for state in states:
        _add_points(panel, state, set_points)
        if state in fits:
            _add_fit(panel, state, fits[state].model)
    if "peak" in fits:
        _add_other_lines(panel, fits["peak"])
    if "residual" in fits and (through_origin := fits["residual"].model.phi_origin_deg):
        label = f"residual through the origin: φ {through_origin.value:.1f}°"
        _add_line(panel, 0, through_origin.value, line(ORANGE, "--", 0.9), label)
    return Chart([panel], set_points[0].key.origin, columns=1, panel_height_inches=3.4)


def _triaxial_chart(fits: _Fits, set_points: list[EnvelopePoint], names: _Names, curves: Sequence[Curve]) -> Chart:
    """Mohr's circles, then t on s with the stress paths. In total stress only where there is no effective one."""
    key, states = set_points[0].key, {point.state for point in set_points}
    is_total = "total" in states and "peak" not in states
    state: StrengthState = "total" if is_total else "peak"
    prime, title = ("", "Mohr's circles, total stress") if is_total else ("′", "Mohr's circles, effective stress")

    circles = Panel(f"Normal stress σ{prime} (kPa)", "Shear stress τ (kPa)", title, zero="xy", equal=True)
    _add_circles(circles, [point for point in set_points if point.state == state], names, prime)

    if state in fits and (mean_kpa := fits[state].model.su_mean_kpa):
        _add_line(circles, mean_kpa.value, 0, line(INK), f"mean undrained strength {mean_kpa.value:.1f} kPa")
    if not METHODS[key.test].is_confined:
        return Chart([circles], key.origin, columns=1, panel_height_inches=2.7)

    s_label = f"s{prime} = (σ{prime}_1 + σ{prime}_3)/2 (kPa)"
    paths = Panel(s_label, "t = |q|/2 (kPa)", "The fit of t on s", zero="xy", equal=True)
    sign = -1 if key.direction == "extension" else 1
    for curve in () if is_total else curves:
        centre_kpa = curve.normal_kpa + sign * curve.shear_kpa / 2
        paths.add_curve(centre_kpa, np.abs(curve.shear_kpa) / 2, line(GREY, width=0.8), "stress path")
    _add_points(paths, state, set_points)

    if state in fits:
        model = fits[state].model
        if model.c_kpa and model.phi_deg:
            _add_line(
                circles,
                model.c_kpa.value,
                model.phi_deg.value,
                line(GREY if is_total else INK),
                _fit_label("envelope", model),
            )
        _add_other_lines(circles, fits[state])
        _add_fit(paths, state, model)
        if model.phi_origin_deg:
            s_kpa = np.array([0, 1.1 * model.stress_max_kpa])
            paths.add(s_kpa, s_kpa * sin(radians(model.phi_origin_deg.value)), _THROUGH_ORIGIN, guide=True)
    return Chart([circles, paths], key.origin, columns=1, panel_height_inches=2.7)


def _add_circles(panel: Panel, set_points: list[EnvelopePoint], names: _Names, prime: str) -> None:
    """Each is labelled with its minor principal stress. The legend names a few, and sums up many."""
    places = {place: number for number, place in enumerate(names)}
    specimens = list(dict.fromkeys(specimen for specimen, _ in names))
    angles = np.linspace(0, np.pi, 61)
    for point in sorted(set_points, key=lambda point: places[point.specimen, point.stage]):
        centre_kpa, radius_kpa = point.normal_kpa, point.shear_kpa
        minor, major = (f"{centre_kpa + sign * radius_kpa:z.0f}" for sign in (-1, 1))
        style, label = line(BLUE, width=0.5), f"a circle at failure, with its σ3{prime} in kPa"
        if not point.used:
            style, label = line(GREY, ":", 0.8), "excluded test"
        elif len(set_points) <= _MOST_NAMED:
            number = specimens.index(point.specimen) if len(specimens) > 1 else set_points.index(point)
            style = nth_line(number) | {"linewidth": 0.9}
            label = f"{names[point.specimen, point.stage]}: σ3{prime} {minor}, σ1{prime} {major} kPa"
        panel.add(centre_kpa + radius_kpa * np.cos(angles), radius_kpa * np.sin(angles), style, label)
        if point.used:
            panel.notes.append(Note(centre_kpa, _LABEL_HEIGHT * radius_kpa, f"σ3{prime} {minor}", style["color"]))
    if len(set_points) > _MOST_NAMED:
        highest_first = sorted(panel.notes, key=lambda note: -note.y)
        panel.notes = highest_first[:: ceil(len(highest_first) / _MOST_LABELLED) or 1]


def _fit_label(state: str, model: MohrCoulomb) -> str:
    if model.c_kpa and model.phi_deg:
        return f"{state}: c {fixed(model.c_kpa.value)} kPa, φ {fixed(model.phi_deg.value)}°"
    return f"{state}: fit"


def _add_points(panel: Panel, state: StrengthState, set_points: list[EnvelopePoint]) -> None:
    def add(used: bool, style: Style, label: str) -> None:
        own = [point for point in set_points if point.state == state and point.used == used]
        panel.add([point.normal_kpa for point in own], [point.shear_kpa for point in own], style, label)

    colour, marker = _COLOUR_AND_MARKER[state]
    if state == "end":
        add(True, points(colour, marker, hollow=True), "end of test")
    else:
        add(True, points(colour, marker), state)
        add(False, points(INK, "x", 6), "excluded")


def _add_fit(panel: Panel, state: StrengthState, model: MohrCoulomb) -> None:
    """The line is full over the tested stresses and dotted below them. That of the peaks has its confidence band."""
    fitted = model.line
    if fitted is None:
        return
    colour, _ = _COLOUR_AND_MARKER[state]
    is_peak = state in ("peak", "total")
    normal_kpa = np.linspace(model.stress_min_kpa, model.stress_max_kpa, 25)
    shear_kpa = fitted.intercept_kpa + fitted.slope * normal_kpa
    style = line(colour) if is_peak else line(colour, "-.", 0.9)
    panel.add(normal_kpa[[0, -1]], shear_kpa[[0, -1]], style, _fit_label(state, model))
    panel.add([0, normal_kpa[0]], [fitted.intercept_kpa, shear_kpa[0]], line(colour, ":", 0.9), guide=True)
    if is_peak and fitted.band_at_mean_kpa is not None and fitted.slope_half_width is not None:
        half_kpa = np.hypot(fitted.band_at_mean_kpa, fitted.slope_half_width * (normal_kpa - fitted.stress_mean_kpa))
        upper_kpa, lower_kpa = shear_kpa + half_kpa, shear_kpa - half_kpa
        outline = np.r_[normal_kpa, normal_kpa[::-1]], np.r_[upper_kpa, lower_kpa[::-1]]
        # A very wide band runs off the axes, so that the points stay readable.
        is_very_wide = half_kpa.max() > shear_kpa.max() / 3
        panel.add(*outline, line(colour), "95 % confidence band", band=True, guide=is_very_wide)


def _add_other_lines(panel: Panel, envelope: EnvelopeFit) -> None:
    """The fit through the origin, and the envelope that the file's owner reported."""
    if through_origin := envelope.model.phi_origin_deg:
        label = f"through the origin: φ {through_origin.value:.1f}°"
        _add_line(panel, 0, through_origin.value, _THROUGH_ORIGIN, label)
    if envelope.reported_phi_deg is not None:
        c_kpa, phi_deg = envelope.reported_c_kpa or 0, envelope.reported_phi_deg
        label = f"as reported: c {c_kpa:g} kPa, φ {phi_deg:g}°"
        _add_line(panel, c_kpa, phi_deg, line(ORANGE, (0, (1, 1)), 1.6), label)


def _add_line(panel: Panel, c_kpa: float, phi_deg: float, style: Style, label: str) -> None:
    reach_kpa = _reach_kpa(panel)
    panel.add([0, reach_kpa], [c_kpa, c_kpa + reach_kpa * tan(radians(phi_deg))], style, label, guide=True)
