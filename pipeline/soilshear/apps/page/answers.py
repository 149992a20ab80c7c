"""The questions about one layout of file, with the curves and results that the answers so far give."""

import json
from dataclasses import dataclass
from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from soilshear.apps.page import first_rows
from soilshear.apps.page.answer_form import earlier_edits, edits_in
from soilshear.apps.page.context import named_series, workspace
from soilshear.apps.page.preview import open_questions, preview_of, spoken
from soilshear.methods.catalogue import METHODS
from soilshear.model.findings import InputError
from soilshear.project.editing.answers import Edit, answers_in, scope_for, with_answers
from soilshear.project.editing.profiles import new_profile, profile_headers
from soilshear.project.editing.stored import EditError, Stored, read_stored, save
from soilshear.project.in_memory.layouts import by_layout, grids_in, table_of
from soilshear.project.in_memory.series_reader import SeriesReader, in_workspace, sheet_name
from soilshear.project.raw_data import load_profiles
from soilshear.readers.dispatch import matches
from soilshear.readers.failure_columns import RESULT_COLUMNS
from soilshear.readers.series_folder import read_series_yaml

routes = Blueprint("answers", __name__)
_MOST_ASKING = 5
_OF_RESULTS = ["specimen", "set", *(name for name in RESULT_COLUMNS if name.endswith(("_kpa", "_n", "_mm2")))]
"""The columns on which a table's strengths depend. Its other details can be typed in the specimen sheet."""
_CONFLICT = (
    "{} was changed elsewhere after this page was opened. That change is now shown together with your answers, "
    "which count where the two differ: check them, then save again."
)


@dataclass(frozen=True)
class _Draft:
    """`alike` are the files of the layout, and `scope` is where in series.yaml their answers go.

    `asking` has one of them for each different set of questions, so that all are asked at once.
    """

    series: str
    files: list[str]
    file: str
    stored: Stored
    alike: list[str]
    asking: list[str]
    scope: list[str]

    def content(self, edits: list[Edit]) -> bytes:
        content = with_answers(self.stored, self.scope, edits)
        try:
            read_series_yaml(content, load_profiles(workspace()))
        except InputError as error:
            raise EditError(f"That answer cannot be used: {error.finding.message}") from None
        return content

    def reader(self, edits: list[Edit]) -> SeriesReader:
        return SeriesReader(
            workspace(), self.series, self.files, {sheet_name(self.files, "series"): self.content(edits)}
        )


@routes.get("/answers")
def show() -> str:
    return _screen(_draft(), [])


@routes.post("/answers/preview")
def preview() -> str:
    return _screen(_draft(), edits_in(request.form, with_typed=False))


@routes.post("/answers")
def answer() -> Response | str | tuple[str, int]:
    """A refused answer comes back with the earlier ones still in the form."""
    draft, edits = _draft(), earlier_edits(request.form)
    # Every screen that comes back has the present stamp, so each must tell of a conflict.
    conflict = "" if draft.stored.stamp == request.form["stamp"] else _CONFLICT.format(draft.stored.name)
    try:
        newer = edits_in(request.form, with_typed=True)
        draft.content(newer)
        edits = newer
        if conflict:
            return _screen(draft, edits, conflict), 409
        return _save(draft, edits) if "save" in request.form else _screen(draft, edits)
    except EditError as error:
        return _screen(draft, edits, f"{conflict} {error}".strip()), 409 if conflict else 400


def _save(draft: _Draft, edits: list[Edit]) -> Response:
    profile = None
    if name := request.form.get("profile", "").strip():
        reader = draft.reader(edits)
        profile = new_profile(reader, draft.file, table_of(reader, reader.reduce(draft.file)), name)
    written = []
    if (content := draft.content(edits)) != (draft.stored.content or b""):
        save(workspace(), draft.stored.name, content, draft.stored.stamp)
        written.append(draft.stored.name)
    if profile and profile.content:
        save(workspace(), profile.name, profile.content, Stored(profile.name, None).stamp)
        written.append(profile.name)
    return redirect(url_for("files.show", series=draft.series, saved=" and ".join(written) or None), 303)


def _draft() -> _Draft:
    series, files = named_series()
    stored = read_stored(workspace(), in_workspace(series, sheet_name(files, "series")))
    file = request.values.get("file", "")
    if request.method == "POST" and file in files and stored.stamp == request.form["stamp"]:
        alike, asking = ([each for each in request.form.getlist(name) if each in files] for name in ("alike", "asking"))
        return _Draft(series, files, file, stored, alike, asking, request.form.getlist("scope"))
    reader = SeriesReader(workspace(), series, files)
    if file not in reader.data_files:
        abort(404, f"The series has no file `{file}` to read. It may have been moved, or set aside as no log.")
    states = next(states for states in by_layout(reader) if any(state.name == file for state in states))
    if "alone" in request.args:
        states = [state for state in states if state.name == file]
    alike = [state.name for state in states]
    by_questions = {state.questions: state.name for state in sorted(states, key=lambda state: state.name == file)}
    asking = [name for questions, name in by_questions.items() if questions][:_MOST_ASKING]
    scope = scope_for(alike, reader.data_files, reader.series.folder.config)
    return _Draft(series, files, file, stored, alike, asking, scope)


def _screen(draft: _Draft, edits: list[Edit], problem: str = "") -> str:
    reader = draft.reader(edits)
    reduced = reader.reduce(draft.file)
    table, grids, options = table_of(reader, reduced), grids_in(reader, reduced), reduced.file.request.options
    grid = next((each for each in grids if table and each.name == table.sheet), grids[0] if grids else None)
    answers = answers_in(reader.series.folder.config, draft.scope)
    stated: dict[str, Any] = {".".join(edit.keys): edit.value for edit in answers}
    records = list(reduced.file.records.values())
    has_results = any(record.specimen.source.kind == "result" for record in records)
    columns = []
    if grid and table and not has_results:
        columns = first_rows.shown_columns(grid, table, has_several_specimens=len(records) > 1)
    sheets = [each.name for each in grids] if len(grids) > 1 else []
    return render_template(
        "answers.html",
        series=draft.series,
        draft=draft,
        edits=json.dumps(edits),
        is_changed=draft.content(edits) != (draft.stored.content or b""),
        problem=problem,
        questions=open_questions(
            [reduced, *(reader.reduce(each) for each in draft.asking if each != draft.file)], grids
        ),
        preview=preview_of(reduced),
        answers=[(spoken(edit), json.dumps([Edit(edit.keys, None)])) for edit in answers],
        stated=stated,
        inherits=bool(draft.scope) and reader.series.folder.has_shared_reading(draft.file, draft.scope),
        columns=columns,
        result_columns=_OF_RESULTS if grid and has_results else [],
        meanings=first_rows.meanings(table.apparatus if table else None),
        units=first_rows.UNITS,
        unused=json.dumps(options.unused_columns),
        lines=first_rows.first_lines(grid, table) if grid else [],
        sheet=grid.name if grid else "",
        sheets=sheets,
        chosen_sheets=[name for name in sheets if any(matches(name, pattern) for pattern in options.sheets)],
        tests=[(name, method.label) for name, method in METHODS.items()],
        can_be_a_profile=len(profile_headers(table)) >= 2,
        read_as=records[0].specimen.test,
    )
