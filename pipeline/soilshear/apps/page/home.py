"""The first screen: the workspace's series, and adding tests to one."""

from dataclasses import asdict

from flask import Blueprint, Response, jsonify, render_template, request

from soilshear.apps.page.context import all_series, workspace
from soilshear.project.editing.new_logs import add_log
from soilshear.project.raw_data import sheet_kind
from soilshear.project.workspace import load_settings

routes = Blueprint("home", __name__)


@routes.get("/")
def show() -> str:
    counts = {name: sum(not sheet_kind(file) for file in files) for name, files in all_series().items()}
    largest_mb = load_settings(workspace()).ingest.max_file_mb
    return render_template("home.html", counts=counts, chosen=request.args.get("series", ""), largest_mb=largest_mb)


@routes.post("/add")
def add() -> Response:
    """One file, as the request's whole body, so that nothing can alter its bytes."""
    limits = load_settings(workspace()).ingest
    # `add_log` applies the limit before it reads anything, and says how to raise it.
    request.max_content_length = (request.content_length or 0) + 1
    series, name = request.args["series"].strip(), request.args["name"]
    return jsonify(asdict(add_log(workspace(), series, name, request.stream, request.content_length or 0, limits)))
