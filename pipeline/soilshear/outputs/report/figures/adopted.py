"""The overview's picture: each set's friction angle or undrained strength, and each material's adopted φ_cv."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from soilshear.model.estimate import Estimate
from soilshear.outputs.report import text
from soilshear.outputs.report.figures.chart import BLUE, GREEN, GREY, INK, ORANGE, Chart, Panel, line, points
from soilshear.outputs.report.summaries import MaterialSummary, SetSummary

_KINDS = {
    "peak φ": (BLUE, "o"),
    "residual φ": (GREEN, "v"),
    "φ with c = 0": (BLUE, "D"),
    "adopted φ_cv": (INK, "P"),
    "mean s_u": (BLUE, "s"),
}
_ANGLE, _STRENGTH = "Friction angle (°)", "Undrained strength s_u (kPa)"
_ROW_INCHES = 0.15
_LONGEST_ROW = 50
_ROOM = 0.1
"""Beyond the outermost values, as a share of them. A longer interval runs off the panel."""


class Value(NamedTuple):
    """One row. That of a material's name holds its φ_cv, if any."""

    label: str
    kind: str = ""
    estimate: Estimate | None = None
    is_doubtful: bool = False


def values_by_axis(summaries: Sequence[MaterialSummary]) -> dict[str, list[list[Value]]]:
    """The rows of each material. Like the table, they give no number for a φ_cv that is unreliable."""
    tests = Counter(summary.key.material for summary in summaries)
    axes: dict[str, list[list[Value]]] = {}
    for summary in summaries:
        key, fit = summary.key, summary.phi_cv
        name = key.material + (f", {text.method_name(key)}" if tests[key.material] > 1 else "")
        has_sets = len({each.key for each in summary.sets}) > 1
        values = [value for each in summary.sets if (value := _of_set(each.key.set if has_sets else "", each))]
        strengths = [value for value in values if value.kind == "mean s_u"]
        angles = [value for value in values if value.kind != "mean s_u"]
        if fit and fit.estimate and fit.status == "ok":
            axes.setdefault(_ANGLE, []).append([Value(name, "adopted φ_cv", fit.estimate), *angles])
        elif angles:
            axes.setdefault(_ANGLE, []).append(_under(name, angles))
        if strengths:
            axes.setdefault(_STRENGTH, []).append(_under(name, strengths))
    return dict(sorted(axes.items()))


def _joined(*words: str) -> str:
    return ", ".join(filter(None, words))


def _under(name: str, values: list[Value]) -> list[Value]:
    label = _joined(name, values[0].label)
    if len(values) == 1 and (label == name or len(label) <= _LONGEST_ROW):
        return [values[0]._replace(label=label)]
    return [Value(name), *values]


def _of_set(name: str, summary: SetSummary) -> Value | None:
    """An angle in total stress is left out, since it would be read as an effective one."""
    if summary.envelope is None:
        return None
    state, model = summary.envelope.state, summary.envelope.model
    if state == "total":
        mean = model.su_mean_kpa
        return Value(name, "mean s_u", mean, is_doubtful=mean.low is None) if mean else None
    is_doubtful = model.status != "ok"
    if model.phi_deg and model.c_kpa:
        label = _joined(name, f"c = {text.fixed(model.c_kpa.value)} kPa")
        return Value(label, f"{state} φ", model.phi_deg, is_doubtful)
    kind = "residual φ" if state == "residual" else "φ with c = 0"
    return Value(_joined(name, "c = 0"), kind, model.phi_origin_deg, is_doubtful) if model.phi_origin_deg else None


def adopted_chart(axis: str, materials: list[list[Value]], origin: str) -> Chart:
    values = [value for rows in materials for value in rows]
    panel = Panel(f"{axis} with its 95 % interval", zero="x" * (axis == _STRENGTH), rows=[row.label for row in values])
    for row, (_, kind, estimate, is_doubtful) in enumerate(values):
        if estimate is None:
            continue
        colour, marker = _KINDS[kind]
        style = points(ORANGE if is_doubtful else colour, marker, hollow=is_doubtful)
        if estimate.low is not None:
            bar = line(style["color"]) | {"marker": "|", "markersize": 5}
            panel.add([estimate.low, estimate.high], [-row, -row], bar, guide=True)
        panel.add(estimate.value, -row, style, f"{kind}, in doubt" if is_doubtful else kind)
    centres = [value.estimate.value for value in values if value.estimate]
    panel.include([(1 - _ROOM) * min(centres), (1 + _ROOM) * max(centres)], [0, 0])
    # Rules between the materials, from beyond either end of the axis.
    reach = 10 * max(map(abs, centres)) + 1
    for rows in accumulate(map(len, materials[:-1])):
        panel.add([-reach, reach], [0.5 - rows] * 2, line(GREY, width=0.7), guide=True)
    return Chart([panel], origin, 1, _ROW_INCHES * (len(values) + 1), has_symbols_in_legend=True)
