"""A series' certificates: whether each can be issued, and its PDF."""

import io

from flask import Blueprint, Response, abort, render_template, request, send_file

from soilshear.apps.page.context import DRAWING, named_series, workspace
from soilshear.model.findings import WorkspaceError
from soilshear.project.certificates import Certificates, file_name
from soilshear.project.raw_data import series_name
from soilshear.project.runner import exclusive

routes = Blueprint("certificates", __name__)


@routes.get("/certificates")
def show() -> str:
    series, sets, problem = named_series()[0], [], ""
    with exclusive(workspace(), "run"):
        try:
            certificates = Certificates(workspace())
            for key in certificates.sets(series_name(series)):
                sets.append((key, file_name(key), certificates.number(key), certificates.draft_reasons(key)))
        except WorkspaceError as error:
            problem = str(error)
    return render_template("certificates.html", series=series, sets=sets, problem=problem)


@routes.get("/certificate")
def download() -> Response:
    series, name = named_series()[0], request.args.get("name", "")
    with exclusive(workspace(), "run"), DRAWING:
        certificates = Certificates(workspace())
        keys = {file_name(key): key for key in certificates.sets(series_name(series))}
        if name not in keys:
            abort(404, "The last run has no such set. Open the list of certificates again.")
        return send_file(io.BytesIO(certificates.pdf(keys[name])), "application/pdf", True, name)
