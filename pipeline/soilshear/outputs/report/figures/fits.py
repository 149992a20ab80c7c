"""A fit's coefficients and residuals."""

import re

import numpy as np

from soilshear.outputs.report.figures.chart import BLUE, GREY, INK, ORANGE, Chart, Panel, line, points
from soilshear.tables.columns import Row, indexed

SHOWN = ("origin", "used", "influential", "x", "measured", "published", "refit", "residual", "residual_published")
"""The columns of a prediction that its chart uses."""
_PUBLISHED, _REFIT = points(ORANGE, "s", hollow=True), points(BLUE, size=4)
# An interval that reaches beyond this many times the largest coefficient runs off its panel.
_WIDEST = 5
_LONG_NAME = 36


def equation(formula: str) -> str:
    """A figure that is described by text alone is drawn as an equation."""
    return formula


def _shared_start(names: list[str]) -> int:
    """The length of the whole words that all names start with."""
    spaces = [found.start() for found in re.finditer("[ ,]", names[0])]
    return max((end for end in spaces if all(name.startswith(names[0][:end]) for name in names)), default=0)


def shortened(names: list[str]) -> list[str]:
    """Long names are cut in the middle when they are drawn, so words that all of them start with go first."""
    shared = _shared_start(names) if max(map(len, names)) > _LONG_NAME else 0
    return [f"… {name[shared:].lstrip(', ')}".strip() if shared else name for name in names]


def interval_chart(coefficients: list[Row]) -> Chart:
    """One panel per coefficient, with one line per fit. Each of the `coefficients` has the `name` of its fit."""
    names = list(dict.fromkeys(row["name"] for row in coefficients))
    labels = shortened(names)
    panels = []
    for (coefficient,), rows in indexed(coefficients, "coefficient").items():
        panel = Panel("", title=coefficient, rows=labels if len(names) > 1 else [""])
        values = [row[name] for row in rows for name in ("published", "refit") if name in row]
        reach = _WIDEST * max(map(abs, values), default=1)
        for row in rows:
            place = -names.index(row["name"])
            if "published_low" in row:
                ends = [row["published_low"], row["published_high"]]
                panel.add(ends, [place] * 2, line(ORANGE, width=7) | {"alpha": 0.3, "solid_capstyle": "butt"})
            if "published" in row:
                panel.add(row["published"], place, _PUBLISHED | {"markersize": 7}, "published")
            if "low" in row:
                # A huge interval runs off the panel, so that the others stay readable.
                ends = [row["low"], row["high"]]
                style = line(BLUE) | {"marker": "|", "markersize": 6}
                panel.add(ends, [place] * 2, style, "95 % interval", guide=max(map(abs, ends)) > reach)
            if "refit" in row:
                panel.add(row["refit"], place, _REFIT, "refit")
        panels.append(panel)
    columns = 1 if len(names) > 1 else min(len(panels), 3)
    return Chart(panels, coefficients[0]["origin"], columns, panel_height_inches=0.12 + 0.17 * len(names))


def _unit_of(label: str) -> str:
    """The bracket that ends a label such as "normal stress (kPa)", with the space before it."""
    return label[label.rfind(" (") :] if label.endswith(")") else ""


def capitalised(label: str) -> str:
    """With a capital if it starts with a word. A symbol, such as e_min or d50, keeps its case."""
    return label[0].upper() + label[1:] if re.match("[a-z]{3}", label) else label


def fit_chart(output_label: str, x_label: str, predictions: list[Row]) -> Chart:
    """Measured against predicted, and the residuals."""
    unit = _unit_of(output_label)
    agreement = Panel(f"Predicted{unit}", f"Measured{unit}")
    residuals = Panel(capitalised(x_label), f"Measured − predicted{unit}", zero="y")

    def add(rows: list[Row], curve: str, residual: str, style: dict[str, object], label: str) -> None:
        rows = [row for row in rows if {curve, "measured"} <= row.keys()]
        agreement.add([row[curve] for row in rows], [row["measured"] for row in rows], style, label)
        residuals.add([row.get("x", np.nan) for row in rows], [row.get(residual, np.nan) for row in rows], style)

    used = [row for row in predictions if row["used"] == "yes"]
    add(used, "published", "residual_published", _PUBLISHED, "published curve")
    add(used, "refit", "residual", _REFIT, "refit")
    influential = [row for row in used if row.get("influential") == "yes"]
    add(influential, "refit", "residual", points(INK, size=10, hollow=True), "influential")
    if agreement.traces:
        values = np.concatenate([np.r_[trace.x, trace.y] for trace in agreement.traces])
        agreement.add([values.min(), values.max()], [values.min(), values.max()], line(GREY, width=0.8) | {"zorder": 1})
        residuals.add([-1e6, 1e6], [0, 0], line(GREY, width=0.8) | {"zorder": 1}, guide=True)
    return Chart([agreement, residuals], predictions[0]["origin"], panel_height_inches=1.7)
