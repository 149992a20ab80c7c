"""A relation on its paper's axes: the points, the published curve, and the refitted curve with its band."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from soilshear.model.channels import Floats
from soilshear.outputs.report.figures.chart import BLUE, GREY, INK, ORANGE, Chart, Panel, line, points, share_axes
from soilshear.outputs.report.figures.fits import capitalised
from soilshear.tables.columns import Row

# How far a curve, and a band, may widen the axes, as a multiple of the points' own range.
_CURVE_REACH, _BAND_REACH = 3, 0.5
# Points that hardly differ count as having this range, as a share of their size.
_LEAST_RANGE = 0.05
# A curve is cut off this far outside its panel, since browsers misdraw huge coordinates.
_FAR = 100
# The characters that fit above or below a panel, three to a row.
_NARROW_TITLE, _NARROW_LABEL = 24, 32


@dataclass(frozen=True)
class _Reach:
    """The range of the points in a chart."""

    low: float
    high: float

    def clipped(self, values: Floats, times: float) -> Floats:
        room = times * max(self.high - self.low, _LEAST_RANGE * max(abs(self.low), abs(self.high)))
        return values.clip(self.low - room, self.high + room)


def _numbers(row: Row, column: str) -> Floats:
    return np.array(row[column].split("; ") if column in row else [], dtype=float)


def relation_chart(rows: list[Row]) -> Chart:
    """One panel for each row of curves.csv. Each row has a `name` for its fit, which may be empty."""
    shown = np.concatenate([_numbers(row, name) for row in rows for name in ("measured", "moved")])
    reach = _Reach(np.nanmin(shown), np.nanmax(shown))
    panels = [_panel(row, reach) for row in rows]
    share_axes(panels)
    fits_narrow = all(
        len(each.title + each.conditions) <= _NARROW_TITLE and len(each.x_label) <= _NARROW_LABEL for each in panels
    )
    columns = min(len(panels), 3 if fits_narrow and len(panels) != 4 else 2)
    height = 2.5 if len(panels) == 1 else 2 if len(panels) == columns else 1.45
    return Chart(panels, rows[0]["origin"], columns, height)


def _outlines(x: Floats, low: Floats, high: Floats) -> Iterator[tuple[Floats, Floats]]:
    """A band has gaps where the points leave the curve open."""
    for is_known, run in groupby(range(len(low)), lambda index: bool(np.isfinite(high[index] - low[index]))):
        if is_known and len(along := list(run)) > 1:
            yield np.r_[x[along], x[along[::-1]]], np.r_[low[along], high[along[::-1]]]


def _panel(row: Row, reach: _Reach) -> Panel:
    labels = capitalised(row["x_label"]), capitalised(row["y_label"]), row["name"]
    panel = Panel(*labels, log_x=row["logarithmic"] == "yes", conditions=row.get("held", ""))
    x = _numbers(row, "x")
    for prefix, colour, label in (("", BLUE, "95 % band"), ("published_", ORANGE, "published range")):
        for outline_x, outline_y in _outlines(x, _numbers(row, f"{prefix}low"), _numbers(row, f"{prefix}high")):
            panel.add(outline_x, reach.clipped(outline_y, _FAR), line(colour), label, band=True, guide=True)
            panel.include(outline_x, reach.clipped(outline_y, _BAND_REACH))
    for name, style in (("refit", line(BLUE)), ("published", line(ORANGE, "--"))):
        if name in row:
            y = _numbers(row, name)
            # Points at one value of the input give a curve of no length.
            mark = {} if np.ptp(x) else {"marker": "_", "markersize": 24}
            panel.add(x, reach.clipped(y, _FAR), style | mark, f"{name} curve".replace("refit", "refitted"), guide=True)
            panel.include(x, reach.clipped(y, _CURVE_REACH))
    point_x, measured = _numbers(row, "point_x"), _numbers(row, "measured")
    if "moved" in row:
        panel.add(point_x, measured, points(GREY, size=3.5, hollow=True), "as measured")
        panel.add(point_x, _numbers(row, "moved"), points(INK, size=3.5), "moved")
    else:
        panel.add(point_x, measured, points(INK, size=4), "data")
    left_out = _numbers(row, "left_out_x"), _numbers(row, "left_out_measured")
    panel.add(*left_out, points("#707070", "x"), "out of range, not fitted")
    return panel
