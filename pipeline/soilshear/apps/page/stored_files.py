"""The report and the raw logs, at their paths in the workspace so that the report's links hold."""

from importlib.resources import files

from flask import Blueprint, Response, abort, send_file

from soilshear.apps.page.context import workspace
from soilshear.project.editing.stored import inside
from soilshear.project.graph import RAW_DATA, REPORT
from soilshear.project.raw_data import check_readable
from soilshear.project.workspace import load_settings

routes = Blueprint("stored_files", __name__)
# Stated, since on Windows the types come from the registry, where they are often wrong.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


@routes.get("/style.css")
def style() -> Response:
    return Response(files("soilshear.outputs.report").joinpath("templates/style.css").read_bytes(), mimetype="text/css")


@routes.get(f"/{REPORT}/<path:name>")
def report(name: str) -> Response:
    path = inside(workspace(), f"{REPORT}/{name}")
    if not path.is_file() or not path.resolve().is_relative_to(workspace().resolve()):
        abort(404, "The report has no such page. Run the pipeline, then open the report again.")
    return send_file(path, _TYPES.get(path.suffix))


@routes.get(f"/{RAW_DATA}/<path:name>")
def raw_file(name: str) -> Response:
    """As a download, since a file from outside must never become a page of this site."""
    path = inside(workspace(), f"{RAW_DATA}/{name}")
    check_readable(path, workspace() / RAW_DATA, load_settings(workspace()).ingest)
    return send_file(path, "application/octet-stream", as_attachment=True)
