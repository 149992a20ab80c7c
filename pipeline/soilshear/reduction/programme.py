"""A log's programme: one shear, several stages under rising confinement, or a box's forward traverses."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from soilshear.methods.catalogue import method_of
from soilshear.methods.shear_box import ONE_STRESS_SHARE
from soilshear.model import codes
from soilshear.model.channels import LOAD, NORMAL, TRAVEL, Floats, first_of
from soilshear.model.findings import Finding, InputError
from soilshear.model.log import Log, Stage
from soilshear.model.questions import Answer, Question
from soilshear.model.results import StageKind
from soilshear.model.specimen import Specimen
from soilshear.reduction.confinement import held_kpa, logs_confinement, mean_effective_kpa, stage_step_kpa
from soilshear.signal.stages import (
    LEAST_READINGS,
    Record,
    direction_of,
    labelled_rows,
    loading_row,
    reloaded_rows,
    stage_rows,
)

_STRONGER_SHARE = 0.1
"""A traverse cannot be this much stronger than the one before it under the same normal stress."""
_LEAST_TRAVERSE_MM, _MOST_TRAVERSES = 3.0, 30
"""Shorter traverses, or more of them, are the cycles of a cyclic test."""
BY_STAGE = "In specimens.csv, give the file one row for each `stage` (1, 2, …) with that stage's {}."


@dataclass(frozen=True)
class PlannedStage:
    """`specimen` has this stage's stresses and decisions. `lead_in` is what was logged since the last shear."""

    number: int
    specimen: Specimen
    stage: Stage
    lead_in: Stage | None
    kind: StageKind = "single"


def plan(specimen: Specimen, log: Log) -> tuple[list[PlannedStage], list[Finding]]:
    """Raises InputError where the stages, or their stresses, are not clear."""
    if len(log.shears) > 1:
        planned, findings = _as_given(specimen, log)
    else:
        planned, findings = _from_record(specimen, log)
    if len(planned) == 1:
        return planned, findings
    planned = [_with_own_stress(each, log) for each in planned]
    kinds = _kinds(planned, log)
    planned = [replace(each, kind=kind) for each, kind in zip(planned, kinds, strict=True)]
    _refuse_cycles(planned)
    return planned, findings


def _record_of(specimen: Specimen, log: Log, stage: Stage) -> Record:
    travel, load = first_of(stage.channels, TRAVEL[log.apparatus]), loading_channel(log, stage)
    assert travel is not None
    return Record(
        is_box=log.apparatus == "shear_box",
        travel=direction_of(travel) * (travel - travel[0]),
        load=direction_of(load) * load,
        confinement_kpa=held_kpa(specimen, stage),
        mean_kpa=mean_effective_kpa(specimen, stage),
        step_kpa=stage_step_kpa(specimen, stage),
    )


def loading_channel(log: Log, stage: Stage) -> Floats:
    load = first_of(stage.channels, LOAD[log.apparatus])
    assert load is not None
    return load - stage.channels.get("cell_pressure", load[0]) if load is stage.channels.get("axial_stress") else load


def _from_record(specimen: Specimen, log: Log) -> tuple[list[PlannedStage], list[Finding]]:
    (whole,) = log.shears
    record, wanted = _record_of(specimen, log, whole), max((each.number for each in specimen.stages), default=0)
    runs = stage_rows(record)
    if len(runs) < wanted or (len(runs) == 1 and not wanted):
        runs = _hidden_stages(specimen, whole, record, runs, wanted)
    if len(runs) < wanted or (
        len(runs) > wanted > 1 and not record.is_box and not logs_confinement(whole, is_effective=True)
    ):
        message = (
            f"specimens.csv has rows up to stage {wanted}, but the log shows {len(runs)} shear stage(s). Correct the "
            "rows, or name the log's stage column as `read.shear_stage: {column: ...}` in series.yaml."
        )
        raise InputError(codes.MISSING_STAGE, message, int(whole.lines[0]))
    if len(runs) == 1:
        stage = whole if runs[0] == slice(0, len(whole.lines)) else whole.rows(runs[0])
        return [PlannedStage(1, specimen.at_stage(1), stage, log.consolidation_before(whole))], _left_out(whole, stage)
    lead_ins = [log.consolidation_before(whole)] + [
        replace(whole.rows(slice(before.stop - 1, run.start + 1)), kind="consolidation")
        for before, run in pairwise(runs)
    ]
    planned = [
        PlannedStage(number, specimen.at_stage(number), whole.rows(run), lead_in)
        for number, (run, lead_in) in enumerate(zip(runs, lead_ins, strict=True), 1)
    ]
    return planned, _could_be_several_specimens(specimen, log, record, runs)


def _left_out(whole: Stage, kept: Stage) -> list[Finding]:
    count = len(whole.lines) - len(kept.lines)
    message = f"{count} readings before or after the shear were left out of the curve."
    return [Finding("note", codes.NOT_SHEARING, message, int(kept.lines[-1]))] if count > 1 else []


def _hidden_stages(specimen: Specimen, whole: Stage, record: Record, runs: list[slice], wanted: int) -> list[slice]:
    """Those that only the stage column or the rows of specimens.csv tell from one long stage."""
    labelled = runs if whole.labels is None else labelled_rows(record, whole.labels)
    if not wanted:
        held = record.confinement_kpa
        levels_kpa = [0.0 if held is None else float(np.median(held[run][: LEAST_READINGS * 2])) for run in labelled]
        ends_kpa = [0.0 if held is None else float(np.median(held[run][-LEAST_READINGS:])) for run in labelled]
        steps_kpa = np.abs(np.subtract(levels_kpa[1:], ends_kpa[:-1]))
        return labelled if len(labelled) > 1 and (steps_kpa > record.step_kpa / 3).all() else runs
    return labelled if len(labelled) >= wanted else reloaded_rows(record, runs)


def _could_be_several_specimens(specimen: Specimen, log: Log, record: Record, runs: list[slice]) -> list[Finding]:
    """Tests written one below the other look like stages whose gauge was zeroed each time."""
    (whole,), held = log.shears, record.confinement_kpa
    if log.is_one_specimen or whole.labels is not None or specimen.stages or held is None:
        return []
    rows = [
        run.start
        for before, run in pairwise(runs)
        if record.travel[run.start - 1] > record.travel[before].max() / 2 > 2 * abs(record.travel[run.start])
        and abs(held[run].mean() - held[before].mean()) > record.step_kpa
    ]
    if not rows:
        return []
    message = (
        f"The displacement starts again from zero here, under another stress. The {len(runs)} shears were taken as "
        "stages of one specimen. In series.yaml, set `read.one_specimen` to `true` to confirm that, or to `false` if "
        "each had a fresh specimen."
    )
    answers = (Answer("true", "they are stages of one specimen"), Answer("false", "each had a fresh specimen"))
    question = Question("read.one_specimen", "Is this one specimen?", answers)
    return [Finding("warning", codes.MULTI_STAGE, message, int(whole.lines[rows[0]])).asking(question)]


def _as_given(specimen: Specimen, log: Log) -> tuple[list[PlannedStage], list[Finding]]:
    """Each stage had a file or a section of its own. A box's return traverses are left out."""
    numbers = [each.number for each in specimen.stages if each.source_file] or list(range(1, len(log.shears) + 1))
    planned: list[PlannedStage] = []
    findings = []
    forward = direction_of(loading_channel(log, log.shears[0]))
    for number, given in zip(numbers, log.shears, strict=True):
        stage = given
        own, line = specimen.at_stage(number), int(stage.lines[0])
        if log.apparatus == "shear_box" and direction_of(loading_channel(log, stage)) != forward:
            message = "This traverse runs backwards, so it was left out."
            findings.append(Finding("note", codes.NOT_SHEARING, message, line, stage=number))
            continue
        lead_in, start = log.consolidation_before(stage), 0
        if planned and len(stage.lines) > 2 * LEAST_READINGS:
            start = loading_row(_record_of(own, log, stage), slice(0, len(stage.lines)))
        if start:
            lead_in = lead_in or replace(stage.rows(slice(start + 1)), kind="consolidation")
            stage = stage.rows(slice(start, None))
        first, *others = stage_rows(_record_of(own, log, stage))
        if others:
            message = (
                "Shear starts again here, but with `stage_of` each file must hold one stage. Put all the stages in "
                "one file and remove `stage_of`, or end this one with `read.last_line` in series.yaml."
            )
            raise InputError.of(
                Finding("error", codes.MULTI_STAGE, message, int(stage.lines[others[0].start]), stage=number)
            )
        planned.append(PlannedStage(number, own, stage.rows(first), lead_in))
    return planned, findings


def _with_own_stress(planned: PlannedStage, log: Log) -> PlannedStage:
    """A stress that was stated for the specimen is its first stage's. A box keeps it for its traverses."""
    specimen, is_box = planned.specimen, log.apparatus == "shear_box"
    if planned.number == 1 or specimen.states_stress_of(planned.number):
        return planned
    if logs_confinement(planned.stage, is_effective=method_of(specimen).is_effective):
        applied = replace(specimen.applied, normal_stress_kpa=None, normal_load_n=None, cell_pressure_kpa=None)
        needs_cell = not is_box and method_of(specimen).missing(
            replace(specimen, applied=applied), planned.stage.channels.keys()
        )
        if not needs_cell:
            return replace(planned, specimen=replace(specimen, applied=applied))
    if is_box:
        return planned
    message = f"This stage's cell pressure is not logged. {BY_STAGE.format('cell_pressure_kpa')}"
    raise InputError(codes.MISSING_VALUE, message, int(planned.stage.lines[0]))


def _kinds(planned: Sequence[PlannedStage], log: Log) -> list[StageKind]:
    """Once a box has been reversed its peak is gone, under any later stress too."""
    repeats = [log.apparatus == "shear_box" and _repeats(*pair, log) for pair in pairwise(planned)]
    if True not in repeats:
        return ["interim" if position < len(repeats) else "last" for position in range(len(planned))]
    first = repeats.index(True)
    return [
        "interim" if position < first else "traverse" if position > first else "first_traverse"
        for position in range(len(planned))
    ]


def _repeats(before: PlannedStage, after: PlannedStage, log: Log) -> bool:
    """Whether a box is sheared again under the same normal stress."""
    levels = [_normal_level(each) for each in (before, after)]
    if abs(levels[1] - levels[0]) > ONE_STRESS_SHARE * levels[0]:
        return False
    strengths = [np.percentile(np.abs(loading_channel(log, each.stage)), 95) for each in (before, after)]
    is_known = after.specimen.states_stress_of(after.number) or logs_confinement(after.stage, is_effective=True)
    if not is_known and strengths[1] > (1 + _STRONGER_SHARE) * strengths[0]:
        message = (
            f"Shear starts again here and reaches {strengths[1] / strengths[0]:.1f} times the load before, so the "
            f"normal stress seems to have been raised. {BY_STAGE.format('normal_stress_kpa')}"
        )
        raise InputError(codes.MULTI_STAGE, message, int(after.stage.lines[0]))
    return True


def _normal_level(planned: PlannedStage) -> float:
    """In any unit. The least, since a stress on the contact area grows with the displacement."""
    logged, applied = first_of(planned.stage.channels, NORMAL), planned.specimen.applied
    if logged is not None:
        return float(np.percentile(np.abs(logged), 10))
    area_mm2 = planned.specimen.geometry.plan_area_mm2 or 1
    return applied.normal_stress_kpa or 1000 * (applied.normal_load_n or 0) / area_mm2


def _refuse_cycles(planned: Sequence[PlannedStage]) -> None:
    traverses = [each.stage for each in planned if each.kind == "traverse"]
    lengths_mm = [np.ptp(stage.channels["shear_displacement"]) for stage in traverses]
    if traverses and (np.median(lengths_mm) < _LEAST_TRAVERSE_MM or len(traverses) > _MOST_TRAVERSES):
        raise InputError(
            codes.MULTI_REVERSAL,
            f"The box goes back and forth {len(traverses) + 1} times over {np.median(lengths_mm):.2g} mm, so this is a "
            "cyclic test, which is not reduced. List the file under `ignore` in series.yaml.",
            int(traverses[0].lines[0]),
        )
