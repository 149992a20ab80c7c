"""The charts of `dvc plots`, as Vega-Lite templates. DVC's own would put every material and origin in one cloud."""

import json
from typing import Any

from soilshear.project.graph import PLOT_POINTS

Chart = dict[str, Any]

_REVISION = {"field": "rev", "type": "nominal", "title": "Revision"}
# Shapes tell revisions apart where their points coincide.
_BY_REVISION = {"color": _REVISION, "shape": _REVISION | {"legend": None}}
_TOOLTIP = [{"field": name} for name in ("label", "rev", "x", "y", "low", "high")]
_PANEL = {"width": 250, "height": 190}


def plot_definitions() -> list[Chart]:
    """The `plots` of dvc.yaml."""
    return [{name: {"template": f"soilshear-{name}", "x": "x", "y": {PLOT_POINTS: "y"}}} for name in _charts()]


def plot_templates() -> dict[str, str]:
    """Each template's path in a workspace, and its text."""
    common = {"$schema": "https://vega.github.io/schema/vega-lite/v5.json", "data": {"values": "<DVC_METRIC_DATA>"}}
    return {
        f".dvc/plots/soilshear-{name}.json": json.dumps(common | chart, indent=1) + "\n"
        for name, chart in _charts().items()
    }


def _charts() -> dict[str, Chart]:
    return {"angles": _angles(), "dilatancy": _dilatancy(), "envelopes": _envelopes()}


def _angles() -> Chart:
    """Each revision has its own line within a row, so that a small shift shows."""
    title = "Friction angle (°)"
    rows = {"y": {"field": "label", "title": None, "axis": {"labelLimit": 260}}, "yOffset": {"field": "rev"}}
    interval = {"x": _axis("low", title), "x2": {"field": "high"}, "color": _REVISION}
    layers = [
        {"mark": "rule", "transform": [{"filter": "datum.low != null"}], "encoding": interval},
        _points(x=_axis("y", title)),
    ]
    chart = {"width": 300, "height": {"step": 12}, "encoding": rows, "layer": layers}
    return _panels("Peak φ of each set and the adopted φ_cv, with 95 % intervals", ["angle"], chart, columns=2)


def _dilatancy() -> Chart:
    axes = {"x": _axis("x", "ψ_max (°)", from_zero=True), "y": _axis("y", "φ_peak (°)")}
    return _panels("Peak friction angle against dilation angle", ["dilatancy"], _PANEL | _points(**axes))


def _envelopes() -> Chart:
    axes = {
        "x": _axis("x", "σ in a shear box, s in a triaxial cell (kPa)", from_zero=True),
        "y": _axis("y", "τ or t (kPa)", from_zero=True),
    }
    lines = {
        "mark": {"type": "line", "strokeWidth": 1},
        "transform": [{"filter": "datum.kind == 'envelope'"}],
        "encoding": {"color": _REVISION, "detail": {"field": "label"}},
    }
    points = _points() | {"transform": [{"filter": "datum.kind == 'strength'"}]}
    chart = _PANEL | {"encoding": axes, "layer": [lines, points]}
    return _panels("Peak strengths, and each set's envelope", ["strength", "envelope"], chart)


def _points(**axes: Chart) -> Chart:
    return {"mark": {"type": "point", "size": 45}, "encoding": axes | _BY_REVISION | {"tooltip": _TOOLTIP}}


def _axis(field: str, title: str, *, from_zero: bool = False) -> Chart:
    scale, ticks = {"zero": from_zero}, {"tickCount": 5}
    return {"field": field, "type": "quantitative", "title": title, "scale": scale, "axis": ticks}


def _panels(title: str, kinds: list[str], chart: Chart, columns: int = 4) -> Chart:
    """One panel for each material, test and origin."""
    # DVC passes every cell of a CSV file as text.
    numbers = [{"calculate": f"toNumber(datum.{name})", "as": name} for name in ("x", "y", "low", "high")]
    header = {"labelExpr": "split(datum.value, ' | ')", "labelFontSize": 12, "labelFontWeight": "bold"}
    return {
        "title": {"text": title, "fontSize": 16},
        "transform": [{"filter": {"field": "kind", "oneOf": kinds}}, *numbers],
        "facet": {"field": "panel", "title": None, "header": header},
        "columns": columns,
        "spec": chart,
        "resolve": {"scale": {"x": "independent", "y": "independent"}},
    }
