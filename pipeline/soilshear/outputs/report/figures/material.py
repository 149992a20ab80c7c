"""The constructions behind a material's critical state. Each takes its rows of that table, and their points."""

import numpy as np

from soilshear.outputs.report.figures.chart import BLUE, INK, ORANGE, Chart, Panel, line, nth_line, nth_points, points
from soilshear.outputs.report.text import critical_name, level_name
from soilshear.tables.columns import Row

_MOST_LEVELS = 10
_INTERCEPT = points(INK, "*", 10)


def _points_of(row: Row, critical_points: list[Row]) -> tuple[np.ndarray, np.ndarray]:
    same = ("quantity", "method", "stress_level_kpa")
    own = [point for point in critical_points if all(point.get(name) == row.get(name) for name in same)]
    return np.array([point.get("x", np.nan) for point in own]), np.array([point["y"] for point in own])


def _add_regression(panel: Panel, row: Row, x: np.ndarray, style: dict[str, object], label: str = "") -> None:
    """The line, carried to x = 0."""
    if "value" in row and len(x):
        ends = np.array([min(x.min(), 0), max(x.max(), 0)])
        panel.add(ends, row["value"] + row["slope"] * ends, style, label)


def friction_chart(rows: list[Row], critical_points: list[Row]) -> Chart:
    """φ_peak on ψ_max, and the methods for φ_cv side by side."""
    regression = Panel("Largest dilation angle ψ_max (°)", "Peak friction angle φ_peak (°)", zero="x")
    overall = [row for row in rows if "stress_level_kpa" not in row]
    levels = [row for row in rows if "stress_level_kpa" in row]
    for row in overall:
        if row["method"] != "phi_psi":
            continue
        x, y = _points_of(row, critical_points)
        if not 0 < len(levels) <= _MOST_LEVELS:
            levels = []
            regression.add(x, y, points(BLUE), "specimens")
        for number, level in enumerate(levels):
            regression.add(*_points_of(level, critical_points), nth_points(number), level_name(level))
        if "value" in row:
            label = f"φ = {row['value']:z.1f}° + {row['slope']:z.2f} ψ"
            _add_regression(regression, row, x, line(INK), label + ("" if row["status"] == "ok" else " (unreliable)"))
            regression.add(0, row["value"], _INTERCEPT | {"clip_on": False})
    compared = [row for row in (*overall, *levels) if "value" in row]
    methods = Panel("φ_cv (°) with its 95 % interval", rows=[critical_name(row, short=True) for row in compared])
    for number, row in enumerate(compared):
        sound = row["status"] == "ok"
        style = points(BLUE) if sound else points(ORANGE, "s", hollow=True)
        methods.add_interval(number, row["value"], row.get("low"), row.get("high"), style)
        methods.add(row["value"], -number, style, "" if sound else "unreliable")
    panels = [panel for panel in (regression, methods) if panel.traces]
    return Chart(panels, rows[0]["origin"], panel_height_inches=2.3)


def void_ratio_chart(rows: list[Row], critical_points: list[Row]) -> Chart:
    panels = {
        "zero_dilation": Panel("ψ_max (°)", "Void ratio before shear", "To zero dilation", "x"),
        "zero_strength_difference": Panel("φ_peak − φ_end (°)", "Void ratio before shear", "To zero difference", "x"),
    }
    levels = sorted({row["stress_level_kpa"] for row in rows})
    for row in rows:
        panel, number = panels[row["method"]], levels.index(row["stress_level_kpa"])
        x, y = _points_of(row, critical_points)
        panel.add(x, y, nth_points(number), level_name(row) if len(levels) <= _MOST_LEVELS else "")
        _add_regression(panel, row, x, nth_line(number) | {"linewidth": 0.9})
    for method, panel in panels.items():
        values = [row["value"] for row in rows if row["method"] == method and "value" in row]
        panel.add([0] * len(values), values, _INTERCEPT | {"markersize": 7, "clip_on": False}, "critical void ratio")
    return Chart([panel for panel in panels.values() if panel.traces], rows[0]["origin"])


def steady_state_chart(rows: list[Row], critical_points: list[Row]) -> Chart:
    stress = "Mean effective stress p′ (kPa)"
    strength = Panel(stress, "Deviator stress |q| (kPa)", zero="xy")
    state = Panel(stress, "Void ratio", log_x=True)
    for row in rows:
        x, y = _points_of(row, critical_points)
        if row["quantity"] == "M":
            strength.add(x, y, points(BLUE), "at a steady state")
            if "value" in row:
                strength.add([0, x.max()], [0, row["value"] * x.max()], line(INK), f"M = {row['value']:.2f}")
        elif row["quantity"] == "gamma":
            state.add(np.exp(x), y, points(BLUE))
            if "value" in row:
                ends = np.array([x.min(), x.max()])
                label = f"Γ = {row['value']:.3f}, λ = {-row['slope']:z.3f}"
                state.add(np.exp(ends), row["value"] + row["slope"] * ends, line(ORANGE, "--"), label)
    return Chart([panel for panel in (strength, state) if panel.traces], rows[0]["origin"])
