"""A series' files by layout: which are ready, and which have questions."""

from collections import Counter
from dataclasses import dataclass

from flask import Blueprint, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from soilshear.apps.page.context import named_series, workspace
from soilshear.apps.page.preview import OF_ONE_SPECIMEN
from soilshear.apps.page.remedies import ON_COLUMNS, screen_for
from soilshear.model import codes
from soilshear.model.causes import by_cause
from soilshear.model.findings import Finding
from soilshear.project.editing.answers import with_ignored
from soilshear.project.editing.stored import read_stored, require_unchanged, save
from soilshear.project.in_memory.layouts import FileState, by_layout
from soilshear.project.in_memory.series_reader import SeriesReader, in_workspace, sheet_name

routes = Blueprint("files", __name__)
_NO_LOG = (codes.NO_READINGS, codes.OTHER_TEST, codes.EMPTY_FILE)


@dataclass(frozen=True)
class _Group:
    """`first` is the file that most needs a look. `causes` leave out notes."""

    files: list[str]
    first: str
    statuses: Counter[str]
    causes: list[list[Finding]]
    has_questions: bool
    needs_the_sheet: bool
    holds_no_log: bool


@routes.get("/files")
def show() -> str:
    name, files = named_series()
    reader = SeriesReader(workspace(), name, files)
    on_sheets = [finding for finding in reader.series.findings if finding.severity != "note"]
    return render_template(
        "files.html",
        series=name,
        groups=[] if reader.series.folder.blocked else [_group(each, on_sheets) for each in by_layout(reader)],
        on_sheets=on_sheets,
        ignored=[file for file in files if reader.series.role(file) == "ignored"],
        config=reader.series.folder.config,
        stamp=read_stored(workspace(), in_workspace(name, sheet_name(files, "series"))).stamp,
        saved=request.args.get("saved"),
    )


@routes.post("/files/ignore")
def ignore() -> Response:
    name, files = named_series()
    stored = read_stored(workspace(), in_workspace(name, sheet_name(files, "series")))
    require_unchanged(stored, request.form["stamp"])
    config = SeriesReader(workspace(), name, files).series.folder.config
    added = [file for file in request.form.getlist("add") if file in files]
    save(workspace(), stored.name, with_ignored(stored, config, added, request.form.getlist("remove")), stored.stamp)
    return redirect(url_for("files.show", series=name, saved=stored.name), 303)


def _group(states: list[FileState], on_sheets: list[Finding]) -> _Group:
    def open_findings(state: FileState) -> list[Finding]:
        return [finding for finding in state.findings if finding.severity != "note" and finding not in on_sheets]

    def asks(state: FileState) -> bool:
        return any(
            finding.code in ON_COLUMNS or any(each.setting not in OF_ONE_SPECIMEN for each in finding.questions)
            for finding in open_findings(state)
        )

    findings = sorted((each for state in states for each in open_findings(state)), key=lambda each: each.severity)
    return _Group(
        files=[state.name for state in states],
        first=max(states, key=asks).name,
        statuses=Counter(status for state in states for status in state.statuses),
        causes=by_cause(findings),
        has_questions=any(map(asks, states)),
        needs_the_sheet=any(each.severity == "error" and screen_for(each) == "sheet" for each in findings),
        holds_no_log=all(any(finding.code in _NO_LOG for finding in state.findings) for state in states),
    )
