"""φ_max, ψ_max, φ_cv and c across a family of materials. Colour is the density, and the marker is the stress."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Literal

from soilshear.model.grouping import grouped
from soilshear.outputs.report.figures.chart import INK, Chart, Panel, Style, line, nth_line, nth_points, points
from soilshear.strength.levels import levels

ACROSS = {
    "fines_pct": ("fines content", "Fines content (%)"),
    "gravel_pct": ("gravel content", "Gravel content (%)"),
    "dmax_mm": ("the largest particle size", "Largest particle size d_max (mm)"),
}
_LABELS = {
    "phi_peak_deg": "φ_max (°)",
    "phi_deg": "φ of the envelope (°)",
    "psi_max_deg": "ψ_max (°)",
    "phi_cv_deg": "φ_cv (°)",
    "phi_ultimate_at_5psi_deg": "φ_u at 5 psi (°)",
    "c_kpa": "c of the envelope (kPa)",
}
# Specimens prepared to one target come within these of each other.
_DENSITY_SCATTER_PCT, _STRESS_SCATTER = 7, 0.1
# There are no more markers than this, and more colours could not be told apart.
_MOST_LEVELS = 5
# The usual classes of relative density, by their upper limits, for tests that were not run at a few targets.
_DENSITY_CLASSES = {35: "below 35", 65: "35 to 65", 85: "65 to 85", float("inf"): "from 85"}
_NO_DENSITY = "#707070"
# An interval is drawn if it is no wider than the range of its panel's values, or than this many ° or kPa.
_ALWAYS_DRAWN = 10


@dataclass(frozen=True)
class Mark:
    """One value of a `quantity`, for a material at `x`. An `adopted` or `stated` φ_cv is the whole material's."""

    quantity: str
    x: float
    y: float
    density_pct: float | None = None
    stress_kpa: float | None = None
    low: float | None = None
    high: float | None = None
    kind: Literal["tested", "adopted", "stated"] = "tested"
    is_doubtful: bool = False


def _by_quantity(marks: Sequence[Mark]) -> dict[str, list[Mark]]:
    """Those that two materials or more have. The envelope's φ stands in where there are no peak angles."""
    found = grouped(marks, lambda mark: mark.quantity)
    shown = {name: found[name] for name in _LABELS if len({mark.x for mark in found[name]}) > 1}
    return {name: own for name, own in shown.items() if name != "phi_deg" or "phi_peak_deg" not in shown}


def has_trend(marks: Sequence[Mark]) -> bool:
    return bool(_by_quantity(marks))


class _Key:
    """The colours and markers of one chart."""

    def __init__(self, marks: Sequence[Mark]) -> None:
        densities = sorted({mark.density_pct for mark in marks if mark.density_pct is not None})
        targets = levels(densities, distance=_DENSITY_SCATTER_PCT)
        self.has_targets = len(set(targets.values())) <= _MOST_LEVELS
        self.densities: dict[float | None, str] = {
            each: f"{targets[each]:.0f}" if self.has_targets else _density_class(each) for each in densities
        }
        stresses = levels(sorted({mark.stress_kpa for mark in marks if mark.stress_kpa}), share=_STRESS_SCATTER)
        self.has_levels = len(set(stresses.values())) <= _MOST_LEVELS
        self.stresses: dict[float | None, str] = {
            each: f"{level:.0f}" for each, level in stresses.items() if self.has_levels
        }
        self.colours = {name: nth_line(n)["color"] for n, name in enumerate(dict.fromkeys(self.densities.values()))}
        self.markers = {name: nth_points(n)["marker"] for n, name in enumerate(dict.fromkeys(self.stresses.values()))}

    def look(self, mark: Mark) -> tuple[str, str]:
        colour = self.colours.get(self.densities.get(mark.density_pct, ""), _NO_DENSITY)
        return colour, self.markers.get(self.stresses.get(mark.stress_kpa, ""), "P" if self.markers else "o")

    def legend(self) -> dict[str, Style]:
        colours = {f"D_r {name} %": line(colour, width=4) for name, colour in self.colours.items()}
        return colours | {f"{name} kPa": points(_NO_DENSITY, marker) for name, marker in self.markers.items()}


def _density_class(density_pct: float) -> str:
    return next(name for limit, name in _DENSITY_CLASSES.items() if density_pct < limit)


def family_chart(column: str, origin: str, marks: list[Mark]) -> Chart:
    shown = _by_quantity(marks)
    key, panels = _Key([mark for own in shown.values() for mark in own]), []
    across = sorted({mark.x for own in shown.values() for mark in own})
    for quantity, own in shown.items():
        panel = Panel(ACROSS[column][1], _LABELS[quantity], log_x=column == "dmax_mm")
        panel.zero = "y" if quantity == "c_kpa" else ""
        panel.include(across, [own[0].y] * len(across))
        for (kind, (colour, marker)), alike in grouped(
            _without_wide_intervals(own), lambda mark: (mark.kind, key.look(mark))
        ).items():
            if kind == "tested":
                _add(panel, alike, colour, marker, joined=key.has_targets and key.has_levels)
            else:
                _add(panel, alike, INK, "*" if kind == "adopted" else "X", joined=True, label=f"{kind} value", size=8)
        panels.append(panel)
    for label, style in key.legend().items():
        panels[0].add(float("nan"), float("nan"), style, label, guide=True)
    return Chart(panels, origin, 3 if len(panels) == 3 else min(len(panels), 2), 1.7, has_symbols_in_legend=True)


def _without_wide_intervals(marks: list[Mark]) -> list[Mark]:
    """A bar that would cross the whole panel looks like a grid line, so its value is marked doubtful instead."""
    values = [mark.y for mark in marks]
    widest = max(max(values) - min(values), _ALWAYS_DRAWN)
    return [
        replace(mark, low=None, high=None, is_doubtful=True)
        if mark.low is not None and mark.high is not None and mark.high - mark.low > widest
        else mark
        for mark in marks
    ]


def _add(
    panel: Panel, marks: list[Mark], colour: str, marker: str, *, joined: bool, label: str = "", size: float = 4
) -> None:
    """Lines join the means of tests at one density and stress."""
    if joined:
        means = {x: fmean(mark.y for mark in own) for x, own in sorted(grouped(marks, lambda mark: mark.x).items())}
        panel.add(list(means), list(means.values()), line(colour, width=0.8))
    for mark in marks:
        if mark.low is not None and mark.high is not None:
            bar = line(colour, width=0.7) | {"marker": "_", "markersize": 5, "alpha": 0.6}
            panel.add([mark.x, mark.x], [mark.low, mark.high], bar)
    for is_doubtful, own in grouped(marks, lambda mark: mark.is_doubtful).items():
        style = points(colour, marker, size, hollow=is_doubtful)
        panel.add([mark.x for mark in own], [mark.y for mark in own], style, label)
