"""Reviewing a series: its findings and decisions, and a screen for each decision that shows its effect first."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from soilshear.apps.page.context import named_series, workspace
from soilshear.apps.page.effect import effect_of
from soilshear.methods.catalogue import METHODS
from soilshear.model.results import SpecimenResult
from soilshear.outputs.report import text
from soilshear.outputs.report.summaries import specimen_columns
from soilshear.project.editing.acceptances import Cover, covered, open_findings, stated_acceptances
from soilshear.project.editing.decisions import Ruling, count_stages, rulings_on, standing
from soilshear.project.editing.proposals import Proposal, Review
from soilshear.project.editing.stored import EditError, require_unchanged, save
from soilshear.project.in_memory.pooled import Pooled, analyse_series
from soilshear.storage.files import digest

routes = Blueprint("review", __name__)
_NO_REASON_YET = "to be given"
"""Lets the effect be seen before the reason is typed."""


@routes.get("/review")
def show() -> str:
    series, _ = named_series()
    pooled = analyse_series(workspace(), series)
    specimens = sorted(pooled.specimens.values(), key=lambda each: text.natural_order(each.specimen.name))
    return render_template(
        "review.html",
        series=series,
        specimens=specimens,
        columns=specimen_columns(specimens),
        saved="saved" in request.args,
        **_lists(pooled),
    )


@routes.route("/review/specimen", methods=["GET", "POST"])
def specimen() -> str | Response:
    """Moving a failure point, or excluding the specimen or a stage."""
    review = _review("specimens")
    result = _specimen(review.before)
    name, count = result.specimen.name, count_stages(result)
    stage = request.args.get("stage", 1, type=int)
    if not 1 <= stage <= count:
        abort(404, f"{name} has no stage {stage}.")
    choice = request.form.get("choice")

    def propose(reason: str, reviewer: str) -> Proposal:
        ruling = Ruling("exclude", name, stage if count > 1 and choice != "exclude" else None, reason, reviewer)
        if choice == "move":
            at = review.sheet().value_of("failure_at", request.form.get("at", ""))
            if not isinstance(at, float) or at <= 0:
                raise EditError("Click the curve, or type the place of the failure point as a number above zero.")
            ruling = replace(ruling, kind="move", failure_at=at)
        elif choice not in ("exclude", "exclude_stage"):
            raise EditError("Choose a decision.")
        return review.decide(ruling)

    shown = _with_curve(review.before, result, stage) | _lists(review.before, name)
    return _screen("review_specimen.html", review, name, propose if request.method == "POST" else None, shown)


@routes.route("/review/accept", methods=["GET", "POST"])
def accept() -> str | Response:
    review, cover = _review("accepted"), _cover()
    findings = covered(review.before, cover)
    name = findings[0].finding.specimen if findings else None
    shown = {"cover": cover, "findings": findings}
    return _screen("review_accept.html", review, name, lambda *signed: review.accept(cover, *signed), shown)


@routes.route("/review/withdraw", methods=["GET", "POST"])
def withdraw() -> str | Response:
    review = _review("specimens")
    result = _specimen(review.before)
    name, stage = result.specimen.name, request.args.get("stage", type=int)
    ruling = Ruling("move" if request.args.get("kind") == "move" else "exclude", name, stage)
    shown = _with_curve(review.before, result, stage or 1) | _lists(review.before)
    shown |= {"rulings": standing(result, ruling), "acceptances": {}}
    return _screen("review_withdraw.html", review, name, lambda *_: review.withdraw(ruling), shown, is_signed=False)


@routes.route("/review/withdraw-acceptance", methods=["GET", "POST"])
def withdraw_acceptance() -> str | Response:
    review, cover = _review("accepted"), _cover()
    shown = _lists(review.before)
    shown |= {"rulings": [], "plot": None}
    shown["acceptances"] = {other: each for other, each in shown["acceptances"].items() if other == cover}

    def propose(*_: str) -> Proposal:
        return review.withdraw_acceptance(cover)

    return _screen("review_withdraw.html", review, None, propose, shown, is_signed=False)


def _screen(
    template: str,
    review: Review,
    specimen: str | None,
    propose: Callable[[str, str], Proposal] | None,
    shown: dict[str, Any],
    *,
    is_signed: bool = True,
) -> str | Response:
    """Saves only the decision whose effect was on the screen, and only if that effect still holds."""
    form, series = request.form, request.args["series"]
    reason, reviewer = (" ".join(form.get(name, "").split()) for name in ("reason", "reviewer"))
    proposal, effect, seal, problem = None, None, "", ""
    try:
        proposal = propose(reason or _NO_REASON_YET, reviewer) if propose else None
    except EditError as error:
        problem = str(error)
    if proposal:
        effect = effect_of(review.before, proposal.after, specimen)
        seal = digest(form.get("choice"), form.get("at"), repr(effect.changes))
    if proposal and "save" in form:
        if is_signed and not (reason and reviewer):
            problem = "Nothing was saved. Give your name and the reason."
        elif form.get("seal") != seal:
            problem = "Nothing was saved yet, since this is not the effect that was shown. Look at it, then save."
        else:
            save(workspace(), review.stored.name, proposal.content, form["stamp"])
            return redirect(url_for("review.show", series=series, saved="yes"), 303)
    return render_template(
        template,
        series=series,
        sheet=review.stored,
        after=proposal.after.specimens.get(specimen or "") if proposal else None,
        effect=effect,
        seal=seal,
        problem=problem,
        is_signed=is_signed,
        **shown,
    )


def _review(kind: str) -> Review:
    review = Review(workspace(), *named_series(), kind)
    if request.method == "POST":
        require_unchanged(review.stored, request.form["stamp"])
    return review


def _specimen(pooled: Pooled) -> SpecimenResult:
    name = request.args["specimen"]
    return pooled.specimens.get(name) or abort(404, f"This series has no specimen `{name}`. Open Review again.")


def _cover() -> Cover:
    return Cover(*(request.args.get(name, "") for name in Cover._fields))


def _with_curve(pooled: Pooled, result: SpecimenResult, stage: int) -> dict[str, Any]:
    from soilshear.apps.page.curve_plot import curve_plot

    curve = next((each for each in pooled.curves(result.specimen.name) if each.stage == stage), None)
    plot = curve_plot(result, curve) if curve else None
    return {"result": result, "stage": stage, "stages": count_stages(result), "plot": plot}


def _lists(pooled: Pooled, specimen: str | None = None) -> dict[str, Any]:
    """The open findings and the decisions of the series, or of one specimen."""
    results = {name: each for name, each in pooled.specimens.items() if specimen in (None, name)}
    acceptances = {cover: (*signed, covered(pooled, cover)) for cover, signed in stated_acceptances(pooled).items()}
    findings = open_findings(pooled)
    if specimen:
        findings = {cover: each for cover, each in findings.items() if each[0].finding.specimen == specimen}
        acceptances = {
            cover: each
            for cover, each in acceptances.items()
            if any(one.finding.specimen == specimen for one in each[2])
        }
    return {
        "results": results,
        "METHODS": METHODS,
        "open_findings": findings,
        "rulings": [ruling for result in results.values() for ruling in rulings_on(result)],
        "acceptances": acceptances,
    }
