"""The page's screens, put together behind the guard."""

import mimetypes
from pathlib import Path

from flask import Flask, Response, render_template
from jinja2 import ChoiceLoader, PackageLoader, StrictUndefined
from werkzeug.exceptions import HTTPException

from soilshear.apps.page import answers, certificates, files, home, method, remedies, review, run, sheet, stored_files
from soilshear.apps.page.guard import HEADERS, Guard
from soilshear.model.findings import InputError, WorkspaceError
from soilshear.outputs.report import text
from soilshear.project.editing.stored import EditConflictError, EditError
from soilshear.version import __version__

_SCREENS = (
    home,
    files,
    answers,
    sheet,
    method,
    run,
    review,
    certificates,
    stored_files,
)
_STEPS = (
    ("files.show", "Files and questions"),
    ("sheet.show", "Specimen sheet"),
    ("run.show", "Run"),
    ("review.show", "Review"),
    ("certificates.show", "Certificates"),
)
"""The screens of a series, in the order in which they are used."""
_LARGEST_FORM_BYTES = 20_000_000


def create_application(root: Path, token: str) -> Flask:
    # Windows' registry may call a script plain text, which a browser then refuses to run.
    mimetypes.add_type("text/javascript", ".js")
    application = Flask(__name__)
    application.config.update(
        WORKSPACE=root, MAX_CONTENT_LENGTH=_LARGEST_FORM_BYTES, MAX_FORM_MEMORY_SIZE=_LARGEST_FORM_BYTES
    )
    application.jinja_options = {
        "loader": ChoiceLoader([PackageLoader("soilshear.apps.page"), PackageLoader("soilshear.outputs.report")]),
        "undefined": StrictUndefined,
        "trim_blocks": True,
        "lstrip_blocks": True,
    }
    application.jinja_env.globals |= {"text": text, "version": __version__, "title": root.name, "issue": {}}
    application.jinja_env.globals |= {"STEPS": _STEPS, "remedies": remedies}
    for screen in _SCREENS:
        application.register_blueprint(screen.routes)
    for kind in (HTTPException, EditError, InputError, WorkspaceError, OSError):
        application.register_error_handler(kind, _refusal)
    application.after_request(_with_headers)
    application.wsgi_app = Guard(application.wsgi_app, token)  # type: ignore[method-assign]
    return application


def _with_headers(response: Response) -> Response:
    for name, value in HEADERS.items():
        response.headers.setdefault(name, value)
    return response


def _refusal(error: Exception) -> tuple[str, int]:
    message, status = str(error), 409 if isinstance(error, EditConflictError) else 400
    if isinstance(error, HTTPException):
        message, status = error.description or error.name, error.code or 500
    elif isinstance(error, OSError):
        message = f"{error}. Check the permissions and the free space, and close the file if it is open."
    return render_template("refusal.html", message=message), status
