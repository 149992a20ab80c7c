"""What every screen needs: the workspace, the series and file that a request names, and a way to draw."""

import base64
import threading
from pathlib import Path

from flask import abort, current_app, request

from soilshear.outputs.report.figures.chart import Chart
from soilshear.project.graph import RAW_DATA
from soilshear.project.raw_data import list_series

DRAWING = threading.Lock()
"""matplotlib's figures are shared, and requests come in threads."""


def workspace() -> Path:
    return Path(current_app.config["WORKSPACE"])


def all_series() -> dict[str, list[str]]:
    return list_series(workspace() / RAW_DATA)


def named_series() -> tuple[str, list[str]]:
    """The request's `series`, and its files. Only a name that is found in raw_data is ever used as a path."""
    name = request.values.get("series", "")
    files = all_series().get(name)
    if files is None:
        abort(404, f"There is no series `{name}` in raw_data. It may have been moved or renamed.")
    return name, files


def chart_address(chart: Chart) -> str:
    """For an `img`, in which a figure's labels can never be markup."""
    from soilshear.outputs.report.figures.drawing import chart_svg

    with DRAWING:
        svg = chart_svg(chart)
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
