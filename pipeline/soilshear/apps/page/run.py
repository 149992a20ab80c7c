"""Running the pipeline, its progress, and the parameters that it gave."""

from dataclasses import replace
from typing import Any

from flask import Blueprint, current_app, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from soilshear.apps.page.context import all_series, named_series, workspace
from soilshear.apps.page.run_process import Runs
from soilshear.model.findings import WorkspaceError
from soilshear.model.wording import CRITERIA
from soilshear.outputs.report.site import INDEX, material_address, set_address
from soilshear.outputs.report.summaries import material_summaries
from soilshear.outputs.results import has_set
from soilshear.project import open_workbook
from soilshear.project.freshness import staleness
from soilshear.project.graph import REPORT, STAGES
from soilshear.project.raw_data import series_name
from soilshear.project.runner import exclusive
from soilshear.project.stored_results import stored_results

routes = Blueprint("run", __name__)
routes.record_once(lambda state: state.app.extensions.update(runs=Runs()))
_MOST_MATERIALS = 40


@routes.get("/run")
def show() -> str:
    runs: Runs = current_app.extensions["runs"]
    named = _series_if_named()
    # A copy, since the run goes on while the page is written.
    run = runs.latest and replace(runs.latest, lines=list(runs.latest.lines))
    is_running = run is not None and run.exit_code is None
    outcome = {} if is_running else _outcome(named.get("series"))
    return render_template(
        "run.html", run=run, is_running=is_running, stage_count=len(STAGES), named=named, **named, **outcome
    )


@routes.post("/run")
def start() -> Response:
    named = _series_if_named()
    current_app.extensions["runs"].start(workspace())
    return redirect(url_for("run.show", **named), 303)


def _series_if_named() -> dict[str, Any]:
    return {"series": named_series()[0]} if "series" in request.values else {}


def _outcome(series: str | None) -> dict[str, Any]:
    """What the last whole run left, whether the page or a terminal started it."""
    root = workspace()
    if not (root / REPORT / INDEX).exists():
        return {"results": None}
    with exclusive(root, "run"):
        try:
            results = stored_results(root)
        except WorkspaceError:
            return {"results": None}
        try:
            stale = staleness(root)
        except WorkspaceError as error:
            stale = str(error)
    specimens = results.project.specimens if series is None else results.by_series[series_name(series)]
    summaries = material_summaries(filter(has_set, specimens), results)
    return {
        "results": results,
        "stale": stale,
        "all_series": all_series(),
        "workbook_notice": open_workbook.OUTDATED if open_workbook.is_outdated(root) else None,
        "specimens": specimens,
        "summaries": summaries[:_MOST_MATERIALS],
        "unshown": len(summaries[_MOST_MATERIALS:]),
        "report_folder": f"{request.script_root}/{REPORT}/",
        "set_address": set_address,
        "material_address": material_address,
        "CRITERIA": CRITERIA,
    }
