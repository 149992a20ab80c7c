"""The curves of one specimen, and of a set's specimens together."""

from collections.abc import Sequence

import numpy as np

from soilshear.model.curve import Curve
from soilshear.outputs.report.figures.chart import BLUE, GREY, INK, ORANGE, Chart, Panel, line, nth_line, points
from soilshear.tables.columns import Row

SHOWN = (
    "test",
    "origin",
    "direction",
    "part",
    "start_stress_kpa",
    "failure_displacement_mm",
    "failure_strain_pct",
    "psi_max_displacement_mm",
    "psi_max_strain_pct",
    "volume_sign",
)
"""The columns that these charts use; a figure is redrawn only if one of them changes."""
_RAW, _SMOOTHED = line(GREY, width=2.2), line(BLUE, width=1)
_FAILURE, _FASTEST = points(ORANGE, "o", 7), points(INK, "^", 7)
_FEW_READINGS = 60
_MOST_NAMED = 12


def sign_of(row: Row) -> int:
    """Curves hold extension with its signs turned; figures turn them back."""
    return -1 if row.get("direction") == "extension" else 1


def travel_at(row: Row, event: str) -> float | None:
    """Where on the curve `failure` or `psi_max` lies."""
    travel = row.get(f"{event}_displacement_mm", row.get(f"{event}_strain_pct"))
    return None if travel is None else abs(travel)


def _panels(row: Row, curves: Sequence[Curve]) -> tuple[Panel, Panel | None]:
    """Stress, and volume or pore pressure if any was logged."""
    is_box = row["test"] == "direct_shear"
    travel = "Shear displacement u (mm)" if is_box else "Axial strain ε_a (%)"
    stress = Panel(travel, "Shear stress τ (kPa)" if is_box else "Deviator stress q (kPa)", zero="xy")
    if any(curve.dilation is not None for curve in curves):
        if row.get("volume_sign") == "unclear":
            return stress, Panel(travel, f"Reading, sign unknown ({'mm' if is_box else '%'})", zero="x")
        return stress, Panel(travel, "Rise v (mm)" if is_box else "Dilation −ε_v (%)", zero="x")
    if any(curve.excess_pore_kpa is not None for curve in curves):
        return stress, Panel(travel, "Excess pore pressure Δu (kPa)", zero="x")
    return stress, None


def specimen_chart(row: Row, curve: Curve) -> Chart:
    sign, is_box = sign_of(row), row["test"] == "direct_shear"
    travel, shear_kpa = sign * curve.travel, sign * curve.shear_kpa
    stress, second = _panels(row, [curve])
    raw = points(GREY, size=3.5) if len(travel) <= _FEW_READINGS else _RAW
    spike, skip = points(INK, "x"), points(INK, "s", 6, hollow=True)

    def mark(panel: Panel, event: str, along: np.ndarray, x: np.ndarray, y: np.ndarray) -> None:
        if (at := travel_at(row, event)) is not None:
            style, label = (_FAILURE, "failure") if event == "failure" else (_FASTEST, "largest ψ")
            panel.add(np.interp(at, along, x), np.interp(at, along, y), style, label)

    stress.add_curve(travel, sign * curve.shear_raw_kpa, raw, "raw")
    stress.add_curve(travel, shear_kpa, _SMOOTHED, "smoothed")
    stress.add(travel[curve.shear_spikes], sign * curve.shear_raw_kpa[curve.shear_spikes], spike, "spike mended")
    mark(stress, "failure", curve.travel, travel, shear_kpa)
    panels = [stress, *([second] if second else [])]
    if second and curve.dilation is not None and curve.dilation_raw is not None:
        second.add_curve(travel, curve.dilation_raw, raw)
        second.add_curve(travel, curve.dilation, _SMOOTHED)
        for flags, style, name in ((curve.dilation_spikes, spike, "spike"), (curve.dilation_offsets, skip, "skip")):
            second.add(travel[flags], curve.dilation_raw[flags], style, f"{name} mended")
        mark(second, "psi_max", curve.travel, travel, curve.dilation)
    elif second and curve.excess_pore_kpa is not None:
        second.add_curve(travel, curve.excess_pore_kpa, _SMOOTHED)
        mark(second, "failure", curve.travel, travel, curve.excess_pore_kpa)
    if curve.dilation_rate is not None and curve.rate_travel is not None:
        rate = Panel(stress.x_label, "Dilation rate dv/du" if is_box else "Dilation rate −dε_v/|dε_a|", zero="xy")
        rate.add_curve(sign * curve.rate_travel, curve.dilation_rate, _SMOOTHED)
        rate.add(travel[[0, -1]], [0, 0], line(GREY, width=0.8))
        for event in ("failure", "psi_max"):
            mark(rate, event, curve.rate_travel, sign * curve.rate_travel, curve.dilation_rate)
        panels.append(rate)
    if is_box:
        held = Panel(stress.x_label, "Normal stress σ (kPa)", zero="xy")
        held.add_curve(travel, curve.normal_kpa, _SMOOTHED)
        panels.append(held)
    elif row["test"] != "triaxial_uu":
        mean_kpa = curve.normal_kpa + shear_kpa / 3
        path = Panel("Mean effective stress p′ (kPa)", stress.y_label, zero="xy")
        path.add_curve(mean_kpa, shear_kpa, _SMOOTHED)
        mark(path, "failure", curve.travel, mean_kpa, shear_kpa)
        panels.append(path)
    return Chart(panels, row["origin"], panel_height_inches=1.6)


def overlay_chart(rows: list[Row], *curves: Curve) -> Chart:
    """Each row has a `name`, a `status` and the `level` that styles it when there are too many to name."""
    stress, second = _panels(rows[0], curves)
    failures = []
    for number, (row, curve) in enumerate(zip(rows, curves, strict=True)):
        sign = sign_of(row)
        if row["status"] == "excluded":
            style, label = line(GREY, width=0.8), "excluded"
        elif len(rows) <= _MOST_NAMED:
            style, label = nth_line(number), f"{row['name']}, {row['start_stress_kpa']:.0f} kPa"
        else:
            levels = sorted({other["level"] for other in rows})
            style = nth_line(levels.index(row["level"])) | {"linewidth": 0.8}
            label = f"about {row['level']:g} kPa" if len(levels) <= _MOST_NAMED else ""
        stress.add_curve(sign * curve.travel, sign * curve.shear_kpa, style, label)
        if (at := travel_at(row, "failure")) is not None and row["status"] != "excluded":
            failures.append((sign * at, sign * np.interp(at, curve.travel, curve.shear_kpa)))
        volume = any(other.dilation is not None for other in curves)
        values = curve.dilation if volume else curve.excess_pore_kpa
        # A reading of unknown sign would mislead beside those of known sign.
        if second and values is not None and (row["volume_sign"] == "unclear") == (rows[0]["volume_sign"] == "unclear"):
            second.add_curve(sign * curve.travel, values, style)
    stress.add([x for x, _ in failures], [y for _, y in failures], points(INK, size=4), "failure")
    return Chart([stress, *([second] if second else [])], rows[0]["origin"])
