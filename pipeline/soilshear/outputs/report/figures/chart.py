"""A figure described as plain data."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import ceil
from typing import Any

import numpy as np

from soilshear.model.channels import Floats
from soilshear.model.estimate import Estimate

Style = dict[str, Any]
"""Properties of a matplotlib line."""

# Okabe and Ito's colours. Each also has its own marker and dashes, for a grey printer.
BLUE, ORANGE, GREEN, INK, GREY = "#0072b2", "#d55e00", "#009e73", "#1a1a1a", "#a0a0a0"
PURPLE = "#cc79a7"
_COLOURS = (BLUE, ORANGE, GREEN, INK, PURPLE, "#e69f00", "#56b4e9")
_MARKERS = "os^Dv"
_DASHES = ("-", "--", "-.", ":", (0, (7, 1.5, 1, 1.5, 1, 1.5)))
_STRETCHES = 160


def line(colour: str = INK, dashes: Any = "-", width: float = 1.3) -> Style:
    return {"color": colour, "linestyle": dashes, "linewidth": width}


def points(colour: str = INK, marker: str = "o", size: float = 5, *, hollow: bool = False) -> Style:
    face = "none" if hollow else colour
    return {"color": colour, "linestyle": "none", "marker": marker, "markersize": size, "markerfacecolor": face}


def nth_line(number: int) -> Style:
    return line(_COLOURS[number % len(_COLOURS)], _DASHES[number % len(_DASHES)])


def nth_points(number: int) -> Style:
    return points(_COLOURS[number % len(_COLOURS)], _MARKERS[number % len(_MARKERS)])


@dataclass
class Trace:
    """A line or points. With `band` it is an outline to fill. With `guide` it does not widen the axes."""

    x: Floats
    y: Floats
    style: Style
    label: str
    band: bool
    guide: bool


@dataclass(frozen=True)
class Note:
    """A few characters, centred on a point. One that would cover an earlier one is left out."""

    x: float
    y: float
    text: str
    colour: str


@dataclass
class Panel:
    """In axis labels, `φ_cv` is set with a subscript. `rows` names y = 0, -1, -2, … in place of numbers."""

    x_label: str
    y_label: str = ""
    title: str = ""
    zero: str = ""
    """The axes that include zero: "x", "y" or "xy"."""
    equal: bool = False
    log_x: bool = False
    rows: Sequence[str] = ()
    conditions: str = ""
    """Follows the title. It is set with subscripts, which a title is not, since that may hold a user's names."""
    traces: list[Trace] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    def add(self, x: Any, y: Any, style: Style, label: str = "", *, band: bool = False, guide: bool = False) -> None:
        xs, ys = (np.atleast_1d(np.asarray(values, dtype=float)) for values in (x, y))
        if len(xs):
            self.traces.append(Trace(xs, ys, style, label, band, guide))

    def include(self, x: Any, y: Any) -> None:
        """Widen the axes to hold these values, and draw nothing."""
        self.add(x, y, {"visible": False})

    def add_curve(self, x: Floats, y: Floats, style: Style, label: str = "") -> None:
        """A long curve keeps the lowest and highest reading of each stretch, so no spike is lost."""
        if len(x) > 3 * _STRETCHES:
            size = ceil(len(y) / _STRETCHES)
            stretches = np.pad(y, (0, -len(y) % size), mode="edge").reshape(-1, size)
            starts = size * np.arange(len(stretches))
            lowest, highest = starts + stretches.argmin(axis=1), starts + stretches.argmax(axis=1)
            kept = np.zeros(len(y), bool)
            kept[[0, -1]] = kept[lowest] = kept[highest] = True
            x, y = x[kept], y[kept]
        self.add(x, y, style, label)

    def add_estimate(self, row: int, estimate: Estimate, style: Style, label: str = "") -> None:
        """A point with its interval, on one of the named `rows`."""
        if estimate.low is not None and estimate.high is not None:
            bar = line(style["color"]) | {"marker": "|", "markersize": 6}
            self.add([estimate.low, estimate.high], [-row, -row], bar)
        self.add(estimate.value, -row, style, label)


def share_axes(panels: Sequence[Panel]) -> None:
    """Give panels with the same label on an axis the same range on it."""
    traces = [(panel, trace) for panel in panels for trace in panel.traces if not trace.guide]
    for panel in panels:
        x = np.concatenate([trace.x for other, trace in traces if other.x_label == panel.x_label])
        y = np.concatenate([trace.y for other, trace in traces if other.y_label == panel.y_label])
        panel.include([np.nanmin(x), np.nanmax(x)], [np.nanmin(y), np.nanmax(y)])


@dataclass
class Chart:
    """Panels in rows of `columns`, over one legend. `origin` is stamped on it."""

    panels: Sequence[Panel]
    origin: str
    columns: int = 2
    panel_height_inches: float = 2.1
    has_symbols_in_legend: bool = False
