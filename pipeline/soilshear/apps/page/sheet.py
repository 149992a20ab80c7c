"""The specimens and materials sheets as grids, and the items that head a certificate."""

import json
from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from soilshear.apps.page.certificate_form import checked, form_fields, stored_texts, typed_in
from soilshear.apps.page.context import named_series, workspace
from soilshear.apps.page.sheet_grid import KeyedSheet
from soilshear.apps.page.sheet_paste import pasted
from soilshear.apps.page.sheet_rows import grid_of
from soilshear.project.editing.report_section import with_report_settings
from soilshear.project.editing.stored import EditConflictError, EditError, read_stored, require_unchanged, save
from soilshear.project.graph import PARAMS
from soilshear.project.in_memory.series_reader import SeriesReader
from soilshear.project.workspace import load_settings

routes = Blueprint("sheet", __name__)
_CONFLICT = (
    "{} was changed elsewhere after this page was opened, so nothing was saved. "
    "That change is now shown together with yours. Check them, then save again."
)
Reply = tuple[dict[str, Any], int]


@routes.get("/sheet")
def show() -> str:
    sheet = _sheet()
    return render_template(
        "sheet.html",
        series=sheet.reader.name,
        kind=sheet.kind,
        grid=grid_of(sheet),
        reason=sheet.file.reason,
        origin=sheet.reader.series.folder.config.origin,
        on_sheets=[finding for finding in sheet.reader.series.findings if finding.severity != "note"],
        saved=request.args.get("saved"),
    )


@routes.post("/sheet")
def save_grid() -> Reply:
    """The page is not left unless all was saved, so what was typed stays in it."""
    sheet = _sheet()
    stored = sheet.file.stored
    try:
        require_unchanged(stored, request.form["stamp"])
        if sheet.file.reason:
            raise EditError(sheet.file.reason)
        if problems := sheet.apply(json.loads(request.form["changes"])):
            count = sum(map(len, problems.values()))
            cause = "a value needs" if count == 1 else f"{count} values need"
            return {"message": f"Nothing was saved, since {cause} correcting.", "problems": problems}, 400
        if (content := sheet.file.content()) != (stored.content or b""):
            save(workspace(), stored.name, content, stored.stamp)
    except EditConflictError:
        return {"message": _CONFLICT.format(stored.name), "grid": grid_of(_sheet())}, 409
    except EditError as error:
        return {"message": str(error)}, 400
    return {"next": url_for("sheet.show", series=sheet.reader.name, kind=sheet.kind, saved=stored.name)}, 200


@routes.post("/sheet/paste")
def paste() -> Reply:
    keys, start, columns = json.loads(request.form["place"])
    try:
        changes, remarks = pasted(_sheet(), request.form["text"], keys, start, columns)
    except EditError as error:
        return {"message": str(error)}, 400
    return {"changes": changes, "message": " ".join(remarks)}, 200


@routes.get("/sheet/certificate")
def certificate() -> str:
    return _certificate({}, {}, "")


@routes.post("/sheet/certificate")
def save_certificate() -> Response | tuple[str, int]:
    series, stored, typed = named_series()[0], read_stored(workspace(), PARAMS), typed_in(request.form)
    settings = load_settings(workspace()).report
    values, problems = checked(settings, typed)
    try:
        require_unchanged(stored, request.form["stamp"])
        if problems:
            raise EditError("Nothing was saved. Correct the marked values.")
        if values:
            save(workspace(), PARAMS, with_report_settings(stored, values), stored.stamp)
    except EditConflictError:
        for name, text in stored_texts(settings).items():
            if name in typed and text.split() != request.form.get(f"stored:{name}", "").split():
                problems[name] = f"Changed elsewhere to `{text}`. Saving again keeps yours."
        return _certificate(typed, problems, _CONFLICT.format(PARAMS)), 409
    except EditError as error:
        return _certificate(typed, problems, str(error)), 400
    if "next" in request.form:
        return redirect(url_for("run.show", series=series), 303)
    return redirect(url_for("sheet.certificate", series=series, saved=PARAMS if values else None), 303)


def _certificate(typed: dict[str, str], problems: dict[str, str], message: str) -> str:
    return render_template(
        "certificate.html",
        series=named_series()[0],
        kind="certificate",
        stamp=read_stored(workspace(), PARAMS).stamp,
        fields=form_fields(load_settings(workspace()).report, typed, problems),
        message=message,
        saved=request.args.get("saved"),
    )


def _sheet() -> KeyedSheet:
    kind = "materials" if request.args.get("kind") == "materials" else "specimens"
    return KeyedSheet(SeriesReader(workspace(), *named_series()), kind)
