"""A consolidation's readings, with the root-time and the log-time construction."""

import numpy as np

from soilshear.model.consolidation import TAYLOR_RATIO, Consolidation, Construction
from soilshear.model.curve import Curve
from soilshear.outputs.report.figures.chart import BLUE, GREEN, GREY, INK, ORANGE, Chart, Panel, line, points

_QUANTITIES = {"mm": "Vertical movement", "%": "Volume change", "cm³": "Volume change"}
_SHOWN_T90 = 6
"""On √t, a longer tail would squeeze the construction into a corner."""


def consolidation_chart(origin: str, curve: Curve) -> Chart:
    """The change is drawn downwards, as laboratories plot it."""
    step = curve.consolidation
    assert step is not None
    label, found = f"{_QUANTITIES[step.unit]} ({step.unit})", step.construction
    root = Panel("√t (√min)", label, "Root time", zero="xy")
    log = Panel("t (min)", label, "Log time", zero="y", log_x=True)
    shown = step.time_min <= (_SHOWN_T90 * found.t90_min if found and found.t90_min else np.inf)
    root.add(np.sqrt(step.time_min[shown]), -step.change[shown], points(INK, size=2.5), "Readings")
    log.add(step.time_min, -step.change, points(INK, size=2.5))
    if found:
        _root_time(root, found)
        _log_time(log, step, found)
    return Chart([root, log], origin)


def _root_time(panel: Panel, found: Construction) -> None:
    root_100 = found.t100_min**0.5
    panel.add([0, root_100], [-found.zero, -found.final], line(BLUE, width=1), "Early line and tangents")
    if found.t90_min is None:
        return
    roots = np.array([0, 1, 1.1]) * found.t90_min**0.5
    flatter = -found.zero - found.root_slope / TAYLOR_RATIO * roots
    panel.add(roots, flatter, line(ORANGE, "--", 1), "1.15 × √t")
    panel.add([0, roots[1] * _SHOWN_T90], [-found.final] * 2, line(GREY, ":", 1), guide=True)
    panel.add(roots[1], flatter[1], points(ORANGE, "s", 7, hollow=True), "t90")
    panel.add(root_100, -found.final, points(BLUE, "D", 6, hollow=True), "t100")


def _log_time(panel: Panel, step: Consolidation, found: Construction) -> None:
    if found.t90_min is None:
        return
    for level, label in ((found.zero, "0 and 100 %"), (found.primary_end, "")):
        panel.add(step.time_min[[0, -1]], [-level, -level], line(GREY, "-.", 1), label)
    if found.primary_end_min and found.steep_slope is not None and found.late_slope is not None:
        for slope, ends_min in (
            (found.steep_slope, [found.t50_min / 2, 1.2 * found.primary_end_min]),
            (found.late_slope, [found.primary_end_min / 2, step.time_min[-1]]),
        ):
            levels = found.primary_end + slope * np.log10(np.divide(ends_min, found.primary_end_min))
            panel.add(ends_min, -levels, line(BLUE, width=1))
    panel.add(found.t50_min, -(found.zero + found.primary_end) / 2, points(GREEN, "o", 7, hollow=True), "t50")
