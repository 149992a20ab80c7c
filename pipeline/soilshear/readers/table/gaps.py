"""Cells of a log that hold no number: left blank by hand, or damaged."""

import numpy as np

from soilshear.model import codes
from soilshear.model.channels import NORMAL, VOLUME, Channels, Flags, Floats, Integers
from soilshear.model.findings import Finding, InputError, first_few
from soilshear.model.questions import Answer, Question
from soilshear.model.settings import IngestSettings
from soilshear.readers.table.body import LABEL, Body
from soilshear.readers.table.error_cells import error_finding
from soilshear.readers.table.numbers import is_missing

_CONSTANT = (*NORMAL, "cell_pressure", "back_pressure")
_LONGEST_GAP_ROWS = 3


def fill_gaps(channels: Channels, travel: Floats, lines: Integers, body: Body, limits: IngestSettings) -> list[Finding]:
    """Complete a constant stress that was written once, and a volume gauge that was not read on every row."""
    findings = []
    for channel, values in channels.items():
        blank = np.isnan(values)
        if blank.mean() <= limits.max_unreadable_rows_pct / 100 or body.damage.keys() & set(lines.tolist()):
            continue
        read = np.flatnonzero(~blank & np.isfinite(travel))
        if channel in _CONSTANT and read.tolist() == [0]:
            channels[channel] = np.full(len(values), values[0])
        elif channel in VOLUME and len(read) and np.diff(np.r_[-1, read, len(values)]).max() <= _LONGEST_GAP_ROWS + 1:
            moved = np.abs(travel - np.nan_to_num(travel[0]))
            channels[channel] = np.where(blank, np.interp(moved, moved[read], values[read]), values)
            message = f"{channel} is blank on {blank.sum()} of {len(values)} rows, and was interpolated there."
            findings.append(Finding("warning", codes.INTERPOLATED, f"{message} Check its curve.", int(lines[blank][0])))
    return findings


def _refuse_error_cells(lines: Integers, shear: Channels, body: Body) -> None:
    """Among the readings, #N/A marks one that was not taken. After the last, it may hide the end of the test."""
    # Without a stage column, failed rows next to the shear may have belonged to it.
    own = set((lines if body.labels else body.lines).tolist()) if body.errors else set()
    cells = [cell for cell in body.errors if cell.line in own and (cell.quantity in shear or cell.quantity == LABEL)]
    if not cells:
        return
    last_sound = max(own - {cell.line for cell in cells}, default=0)
    cells = [cell for cell in cells if cell.line > last_sound or not is_missing(cell.text)]
    if not cells:
        return
    if not 0 < last_sound < cells[0].line:
        raise InputError.of(error_finding(cells, "empty such cells to have their rows left out"))
    remedy = f"if the test ended on line {last_sound}, set `read.last_line: {last_sound}` in series.yaml"
    answer = Answer(str(last_sound), "Every later row holds an error.")
    question = Question("read.last_line", "On which line did the test end?", (answer,))
    raise InputError.of(error_finding(cells, remedy).asking(question))


def damage_findings(
    lines: Integers, whole: Flags, shear: Channels, body: Body, limits: IngestSettings
) -> list[Finding]:
    _refuse_error_cells(lines, shear, body)
    damaged = np.flatnonzero(~whole)
    if not len(damaged):
        return []
    line = int(lines[damaged[0]])
    empty = next(channel for channel, values in shear.items() if np.isnan(values[damaged[0]]))
    cause = body.damage.get(line, f"{empty} has no value")
    listed = first_few(lines[damaged], 8)
    summary = f"{len(damaged)} of {len(lines)} rows cannot be read (lines {listed}); in the first, {cause}."
    if len(damaged) > limits.max_unreadable_rows_pct / 100 * len(lines):
        remedy = "Correct the rows, copy the file again, or check `read.decimal` and `read.delimiter` in series.yaml."
        raise InputError(codes.UNREADABLE_ROWS, f"{summary} {remedy}", line)
    return [Finding("warning", codes.UNREADABLE_ROWS, f"{summary} They were left out: check the curve there.", line)]
