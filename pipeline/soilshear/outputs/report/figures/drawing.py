"""Charts and equations as SVG, by matplotlib.

Axes and lettering take matplotlib several times longer than data. So a chart is layered: each panel's frame is written
as SVG directly, a legend is drawn once a process, and only the data for every chart.
"""

import io
import re
import warnings
from collections.abc import Sequence
from functools import cache, lru_cache
from html import escape
from math import ceil
from typing import NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch, Polygon
from matplotlib.text import Text
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D, Bbox, BboxTransform

from soilshear.outputs.report.figures.chart import INK, Chart, Panel, Style
from soilshear.outputs.report.figures.scales import Scale, across, scales
from soilshear.outputs.report.text import SUBSCRIPT

# In points, from the lower left corner.
_WIDTH, _LEFT, _RIGHT, _BELOW, _LINE, _CHARACTER = 520, 45, 12, 32, 12, 4.8
_LONGEST_LABEL = 56
# The y label's own height, and the gap that it keeps from the axis beside the numbers' width.
_LABEL_HEIGHT, _LABEL_GAP, _DIGIT = 14, 9, 5.1
_BAND_OPACITY = 0.16
_HALO = {"facecolor": "white", "edgecolor": "none", "pad": 0.6, "alpha": 0.85}
_STYLE = {
    "font.size": 8,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "soilshear",
}
_FONT = "font-size: 8px; font-family: 'DejaVu Sans', 'Verdana', 'Arial', sans-serif"
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))
# These mark a subscript until the SVG is written; mathtext would take longer than the whole figure.
_OPEN, _CLOSE = "\u2045", "\u2046"
_NOT_FOR_LABELS = re.compile(f"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff{_OPEN}{_CLOSE}]")
_FrozenStyle = tuple[tuple[str, object], ...]

# From matplotlib's defaults, so that a user's matplotlibrc changes no figure.
mpl.rcdefaults()
mpl.rcParams.update(_STYLE)  # type: ignore[arg-type]


class _Box(NamedTuple):
    """A panel's axes within its cell, in points."""

    left: float
    bottom: float
    width: float
    height: float


def chart_svg(chart: Chart) -> str:
    """From the top: the stamp of the data's origin, a grid of cells with one panel each, and the legend."""
    legend, legend_height = _legend(_legend_entries(chart))
    above = _LINE + (5 if any(panel.title or panel.conditions for panel in chart.panels) else -6)
    below = _BELOW if any(panel.x_label for panel in chart.panels) else _BELOW / 2
    axes_height = 72 * chart.panel_height_inches
    cell_width, cell_height = _WIDTH / chart.columns, above + axes_height + below
    height = _LINE + ceil(len(chart.panels) / chart.columns) * cell_height + legend_height
    layers = [_placed(_stamp(chart.origin), 0, 0), _placed(legend, 0, height - legend_height)]
    data: list[Artist] = []
    for number, panel in enumerate(chart.panels):
        row, column = divmod(number, chart.columns)
        cell_left, cell_top = column * cell_width, _LINE + row * cell_height
        box, x, y = _fitted(panel, _Box(_LEFT, below, cell_width - _LEFT - _RIGHT, axes_height))
        frame = _frame(cell_height, box, x, y, panel.x_label, panel.y_label)
        layers.append(_placed(frame, cell_left, cell_top))
        # SVG measures down from the top, and matplotlib up from the bottom.
        place = Bbox.from_bounds(*box).translated(cell_left, height - cell_top - cell_height)
        limits = Bbox([[x.low, y.low], [x.high, y.high]])
        data += _data(panel, limits, place) + _notes(panel, limits, place)
        if title := ", ".join(filter(None, (_plain(panel.title), _subscripted(panel.conditions)))):
            data.append(Text(place.x0, place.y1 + 5, title, weight="bold"))
    return _document(_WIDTH, height, [*layers, _layer(_WIDTH, height, data)])


def _fitted(panel: Panel, box: _Box) -> tuple[_Box, Scale, Scale]:
    """The axes, moved right until the numbers or names beside them have room, with their scales."""
    while True:
        x, y = scales(panel, box.width / 72, box.height / 72)
        if panel.rows:
            left = 8 + _CHARACTER * max(len(_plain(name)) for name in panel.rows)
        else:
            digits = max((len(label) + (label.count("−") - label.count(".")) / 2 for label in y.labels), default=0)
            left = _LABEL_HEIGHT + _LABEL_GAP + _DIGIT * digits
        if left <= box.left:
            return box, x, y
        box = box._replace(left=left, width=box.left + box.width - left)


def _legend_entries(chart: Chart) -> tuple[tuple[str, _FrozenStyle], ...]:
    """Each label once, in a form that a cache can hold. A band is shown as a broad, pale line."""
    worded = _subscripted if chart.has_symbols_in_legend else _plain
    styles = {
        worded(trace.label): trace.style | {"linewidth": 7, "alpha": _BAND_OPACITY} if trace.band else trace.style
        for panel in chart.panels
        for trace in panel.traces
        if trace.label
    }
    return tuple((label, tuple(style.items())) for label, style in styles.items())


def equation_svg(formula: str) -> str:
    with mpl.rc_context({"text.parse_math": True}):
        path = TextPath((0, 0), formula.replace(r"\frac", r"\dfrac"), size=13)
    (left, bottom), (right, top) = np.min(path.vertices, axis=0), np.max(path.vertices, axis=0)
    letters = PathPatch(path, color=INK, linewidth=0, transform=Affine2D().translate(2 - left, 2 - bottom))
    size = ceil(right - left + 4), ceil(top - bottom + 4)
    return _document(*size, [_layer(*size, [letters])])


def _data(panel: Panel, limits: Bbox, place: Bbox) -> list[Artist]:
    shared: Style = {"transform": BboxTransform(limits, place), "clip_box": place}
    return [
        Polygon(
            np.c_[across(panel, trace), trace.y], color=trace.style["color"], alpha=_BAND_OPACITY, linewidth=0, **shared
        )
        if trace.band
        else Line2D(across(panel, trace), trace.y, **trace.style, **shared)
        for trace in panel.traces
    ]


def _notes(panel: Panel, limits: Bbox, place: Bbox) -> list[Artist]:
    texts: list[Artist] = []
    taken: list[Bbox] = []
    for note in panel.notes:
        across_pt, up_pt = BboxTransform(limits, place).transform((note.x, note.y))
        width_pt = _DIGIT * len(note.text) + 4
        room = Bbox.from_bounds(across_pt - width_pt / 2, up_pt - _LINE / 2, width_pt, _LINE)
        if room.y0 >= place.y0 and room.x0 >= place.x0 and not any(room.overlaps(other) for other in taken):
            taken.append(room)
            texts.append(Text(across_pt, up_pt - 3, _plain(note.text), color=note.colour, ha="center", bbox=_HALO))
    return texts


def _frame(cell_height: float, box: _Box, x: Scale, y: Scale, x_label: str, y_label: str) -> str:
    """The grid, border, numbers and labels, measured from the cell's upper left corner."""
    left, right, bottom = box.left, box.left + box.width, cell_height - box.bottom
    top = bottom - box.height
    columns = [left + box.width * (place - x.low) / (x.high - x.low) for place in x.places]
    rows = [bottom - box.height * (place - y.low) / (y.high - y.low) for place in y.places]
    grid = [f"M {at:g} {top:g} V {bottom:g}" for at in columns] + [f"M {left:g} {at:g} H {right:g}" for at in rows]
    return "".join(
        [
            _path(" ".join(grid), "#e2e2e2", 0.5),
            _path(f"M {left:g} {top:g} H {right:g} V {bottom:g} H {left:g} z", "#000000", 0.6),
            *(_text(_plain(label), at, bottom + 11.6) for at, label in zip(columns, x.labels, strict=True)),
            *(_text(_plain(label), left - 3.5, at + 3, "end") for at, label in zip(rows, y.labels, strict=True)),
            _text(_subscripted(x_label), (left + right) / 2, bottom + 24),
            _text(_subscripted(y_label), _LABEL_HEIGHT - 2, (top + bottom) / 2, turn_deg=-90),
        ]
    )


def _path(outline: str, colour: str, width: float) -> str:
    return f'<path d="{outline}" style="fill: none; stroke: {colour}; stroke-width: {width}"/>\n'


def _text(words: str, x: float, y: float, anchor: str = "middle", turn_deg: int = 0) -> str:
    place = f'x="{x:g}" y="{y:g}" transform="rotate({turn_deg} {x:g} {y:g})"'
    shown = _with_subscripts(escape(words, quote=False))
    return f'<text style="{_FONT}; text-anchor: {anchor}" {place}>{shown}</text>\n' if words else ""


@lru_cache(256)
def _legend(entries: tuple[tuple[str, _FrozenStyle], ...]) -> tuple[str, float]:
    """The layer, and its height."""
    places, left, row = [], float(_LEFT), 0
    for label, _ in entries:
        width = 36 + _CHARACTER * len(label)
        if left > _LEFT and left + width > _WIDTH + 10:
            left, row = _LEFT, row + 1
        places.append((left, row))
        left += width
    height = _LINE * (row + 1) + 2
    artists: list[Artist] = []
    for (label, properties), (left, row) in zip(entries, places, strict=True):
        style: Style = dict(properties) | {"solid_capstyle": "butt"}
        along, up = [left + 14] if style["linestyle"] == "none" else [left, left + 20], height - _LINE * (row + 0.5)
        artists += [Line2D(along, [up] * len(along), **style), Text(left + 24, up - 3, label, color=INK)]
    return _layer(_WIDTH, height, artists), height


@cache
def _stamp(origin: str) -> str:
    simulated = origin == "simulated"
    look = {"color": "#8a2d00", "weight": "bold", "size": 9} if simulated else {"color": "#555555"}
    text = Text(_WIDTH - _RIGHT, 2, f"{origin.upper() if simulated else origin} data", horizontalalignment="right")
    text.set(**look)
    return _layer(_WIDTH, _LINE, [text])


def _subscripted(text: str) -> str:
    return SUBSCRIPT.sub(rf"\1{_OPEN}\2{_CLOSE}", text)


def _plain(text: str) -> str:
    text = _NOT_FOR_LABELS.sub(" ", text)
    return text if len(text) <= _LONGEST_LABEL else f"{text[:16]}…{text[17 - _LONGEST_LABEL :]}"


@cache
def _canvas() -> Figure:
    return Figure(dpi=72, frameon=False)


def _with_subscripts(svg: str) -> str:
    return svg.replace(_OPEN, '<tspan baseline-shift="sub" font-size="75%">').replace(_CLOSE, "</tspan>")


def _layer(width: float, height: float, artists: Sequence[Artist]) -> str:
    """Artists that are placed in points."""
    figure = _canvas()
    figure.set_size_inches(width / 72, height / 72)
    for artist in artists:
        artist.set_transform(artist.get_transform())
        figure.add_artist(artist)
    try:
        return _content(figure)
    finally:
        figure.artists.clear()


def _content(figure: Figure) -> str:
    text = io.StringIO()
    with warnings.catch_warnings():
        # The browser sets the text, with fonts of its own.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        FigureCanvasSVG(figure).print_svg(text, metadata=_NO_METADATA)  # type: ignore[no-untyped-call]
    svg = _with_subscripts(text.getvalue())
    # Each layer numbers its groups from 1.
    return re.sub(r'<g id="[\w.]+"', "<g", svg[svg.index("<defs>") : svg.rindex("</svg>")])


def _placed(layer: str, right: float, down: float) -> str:
    return f'<g transform="translate({right:g} {down:g})">{layer}</g>\n'


def _document(width: float, height: float, layers: Sequence[str]) -> str:
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width:g}pt" height="{height:g}pt" viewBox="0 0 {width:g} {height:g}">\n'
        f'<rect width="100%" height="100%" fill="#fff"/>\n{"".join(layers)}</svg>\n'
    )
