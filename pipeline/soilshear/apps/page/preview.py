"""What one file gives with the answers so far: its curves, its results and what is still asked."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

from soilshear.apps.page.context import chart_address
from soilshear.apps.page.remedies import asked
from soilshear.model import codes
from soilshear.model.causes import by_cause
from soilshear.model.findings import Finding
from soilshear.model.results import SpecimenResult
from soilshear.outputs.report.figures.chart import Chart
from soilshear.outputs.report.figures.specimen import CurveDetails, OverlaidCurve, overlay_chart, specimen_chart
from soilshear.outputs.report.summaries import SpecimenColumn, specimen_columns
from soilshear.project.editing.answers import Edit, edits_of
from soilshear.project.in_memory.series_reader import ReducedFile
from soilshear.readers.table.grid import Grid
from soilshear.readers.table.starter import starter
from soilshear.tables.sheets import BY_STAGE, STATE

_MOST_SPECIMENS = 12
OF_ONE_SPECIMEN = {f"specimen.{name}" for name in (*BY_STAGE, *(each.name for each in STATE), "start_deviator_kpa")} - {
    "specimen.back_pressure_kpa",
    "specimen.gs",
}
"""These differ from specimen to specimen, so one number must not be typed for all the files."""
_WORDS = {"from": "column", "positive": "positive in", "test": "kind of test", "own_layout": "own layout"}


@dataclass(frozen=True)
class Choice:
    """`edits` is JSON, for a button's value."""

    words: str
    evidence: str
    edits: str


@dataclass(frozen=True)
class ShownQuestion:
    setting: str
    text: str
    finding: Finding
    choices: list[Choice]
    is_supported: bool
    is_for_the_sheet: bool

    @property
    def takes_a_value(self) -> bool:
        return not self.is_for_the_sheet and (self.setting.startswith("specimen.") or not self.choices)


@dataclass(frozen=True)
class Preview:
    """`causes` are the findings that ask no question."""

    figure: str | None
    results: list[SpecimenResult]
    columns: list[SpecimenColumn]
    causes: list[list[Finding]]
    is_simulated: bool


def preview_of(reduced: ReducedFile) -> Preview:
    results = [each.result for each in reduced.specimens]
    chart = _chart(reduced)
    order = ("error", "warning", "note")
    findings = sorted(
        (each for each in reduced.findings if not each.questions), key=lambda each: order.index(each.severity)
    )
    return Preview(
        figure=chart_address(chart) if chart else None,
        results=results[:_MOST_SPECIMENS],
        columns=specimen_columns(results),
        causes=by_cause(findings),
        is_simulated=any(result.specimen.origin == "simulated" for result in results),
    )


def _chart(reduced: ReducedFile) -> Chart | None:
    stages = [
        (each.result, shear, curve.curve)
        for each in reduced.specimens[:_MOST_SPECIMENS]
        for shear, curve in zip(each.result.shears, each.curves, strict=False)
    ]
    if len(stages) == 1:
        result, shear, curve = stages[0]
        return specimen_chart(CurveDetails.of(result, shear), curve)
    labels = [OverlaidCurve.of(result, shear) for result, shear, _ in stages]
    return overlay_chart(labels, *(curve for *_, curve in stages)) if stages else None


def open_questions(files: Sequence[ReducedFile], grids: Sequence[Grid]) -> list[ShownQuestion]:
    """Each once, however many specimens ask it. `grids` are the first file's."""
    reduced = files[0]
    raised = [(finding, question) for file in files for finding in file.findings for question in finding.questions]
    unread = next((finding for finding in reduced.findings if finding.code == codes.UNKNOWN_LAYOUT), None)
    if unread and not reduced.file.request.options.sheets:
        raised += [(unread, each) for each in starter(list(grids), None)[1] if each.setting == "read.sheets"]
    shown: dict[tuple[str, str], ShownQuestion] = {}
    for finding, question in raised:
        answers = [(edits_of(question, answer), answer.evidence) for answer in question.answers]
        choices = [Choice("; ".join(map(spoken, edits)), evidence, json.dumps(edits)) for edits, evidence in answers]
        for_sheet = question.setting in OF_ONE_SPECIMEN
        shown.setdefault(
            (question.setting, question.text),
            ShownQuestion(question.setting, asked(question), finding, choices, question.is_supported, for_sheet),
        )
    return list(shown.values())


def spoken(edit: Edit) -> str:
    """A setting in words: `read.columns.axial_strain.unit` and `%` become "axial strain, unit: %"."""
    keys = [key for key in edit.keys if key not in ("read", "columns", "specimen")]
    values = edit.value if isinstance(edit.value, list) else [edit.value]
    words = (("yes" if each else "no") if isinstance(each, bool) else str(each) for each in values)
    return ", ".join(_WORDS.get(key, key.replace("_", " ")) for key in keys) + ": " + ", ".join(words)
