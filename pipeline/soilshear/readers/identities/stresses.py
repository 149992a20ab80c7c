"""A triaxial log's stress columns: adopting the likeliest reading, and asking where it has a rival."""

from typing import Any

import numpy as np

from soilshear.model import codes
from soilshear.model.channels import LOAD, TRAVEL, Channel
from soilshear.model.findings import Finding
from soilshear.model.questions import Answer, Question
from soilshear.readers.identities import shapes
from soilshear.readers.identities.columns import OR_ELSE, Column, Table, listed, mapping_answer
from soilshear.readers.identities.derived import INDIRECT
from soilshear.readers.identities.stress_algebra import FORMS, RADIAL, change_terms, solved, start_terms
from soilshear.readers.identities.stress_meanings import DEVIATORS, Meaning, is_drained, sign_convention, witnesses
from soilshear.readers.identities.stress_search import Reading, likeliest
from soilshear.readers.table.formulas import FORMULAS
from soilshear.readers.table.labels import EFFECTIVE_CONFINEMENT

_TIE = 0.15
"""Two readings whose costs are this close are equally likely."""
_LEAST_KPA = 3.0
"""An unnamed column that stays below this says nothing about the stresses."""
_MOST_ANSWERS = 4
_LEAST_PORE_SHARE = 0.05
"""Of σ3′. In a drained test the pore pressure wanders by less."""


def identify_stresses(table: Table) -> None:
    travel = table.column_of(*TRAVEL["triaxial"])
    if travel is None:
        return
    _take_nominal_confinement(table)
    stresses = [column for column in table.columns if column.dimension == "stress" and column.shear is not None]
    columns = [
        column
        for column in stresses
        if column.channel or (not column.named and shapes.typical(column.sample) > _LEAST_KPA)
    ]
    count = len(travel.sample)
    searches = [
        (Reading((), direction, count, cost), witnesses(table, columns, direction, count))
        for direction, cost in _directions(table, travel, columns).items()
    ]
    best, *others = likeliest(searches, has_force=table.column_of("axial_force") is not None)
    rivals = [other for other in others if other.differs_from(best) and _disputed(best, other)]
    contradicted = [column for column in columns if _is_contradicted(best.meaning_of(column))]
    if contradicted:
        table.findings += _disagreement(table, contradicted, [best, *rivals])
        return
    needed = _only_needed(best)
    table.findings += _doubts(table, best, needed, rivals, travel)
    _apply(table, needed, columns)
    if best.direction < 0 and sign_convention(columns) < 0 < shapes.orientation(travel.sample):
        travel.rescale(-1, "sign reversed")
    _release_unusable(table, needed)


def _take_nominal_confinement(table: Table) -> None:
    """A σ3′ that repeats one number while the pore pressure moves is the stress of consolidation, and no reading."""
    radial, pore = table.measured("radial_effective_stress"), table.measured("pore_pressure", "excess_pore_pressure")
    if radial is None or pore is None or radial.source.mapped or np.ptp(radial.sample) or radial.sample[0] <= 0:
        return
    cell, stress_kpa = table.measured("cell_pressure"), float(radial.sample[0])
    moved_kpa = shapes.span(pore.sample - (cell.sample if cell else 0))
    if moved_kpa > max(_LEAST_KPA, _LEAST_PORE_SHARE * stress_kpa) and not is_drained(table):
        radial.channel = None
        table.found[EFFECTIVE_CONFINEMENT] = stress_kpa
        message = (
            f"Column {radial.title} stays at {stress_kpa:g} kPa while the pore pressure moves, so it was taken as "
            "the effective stress after consolidation."
        )
        table.findings.append(Finding("note", codes.IDENTIFIED_COLUMN, message, table.line))


def _directions(table: Table, travel: Column, columns: list[Column]) -> dict[int, float]:
    """Compression, or extension, each with its cost. A load that goes negative could be either."""
    load, convention = table.column_of(*DEVIATORS), sign_convention(columns)
    if load is None:
        return {1: 0}
    if load.source.mapping.factor is not None:
        return {shapes.orientation(load.sample): 0}
    if stated := table.known.get("shear_direction"):
        return {-1 if stated == "extension" else 1: 0}
    if convention * shapes.orientation(load.sample) > 0:
        return {1: 0}
    return {-1: 0, 1: 1} if convention * shapes.orientation(travel.sample) < 0 else {1: 0, -1: 1}


def _is_contradicted(meaning: Meaning) -> bool:
    return meaning.claim is None and meaning.column is not None and meaning.column.named not in (None, "back_pressure")


def _disputed(ours: Reading, theirs: Reading) -> list[Column]:
    """The columns that two readings take differently."""
    return [
        one.column
        for one, other in zip(ours.meanings, theirs.meanings, strict=True)
        if one.column and (one.channel, one.sign) != (other.channel, other.sign)
    ]


def _only_needed(reading: Reading) -> Reading:
    """Without the unnamed columns that add nothing to the others."""
    whole = reading
    for meaning in sorted(whole.meanings, key=lambda meaning: -meaning.cost):
        if meaning.column and meaning.column.channel is None:
            lesser = reading.without(meaning)
            knows_as_much = (solved(lesser.claims, RADIAL) is None) == (solved(whole.claims, RADIAL) is None)
            has_load = any(other.channel in (*LOAD["triaxial"], *INDIRECT) for other in lesser.meanings)
            is_only_load = meaning.channel in DEVIATORS and not has_load
            if knows_as_much and not is_only_load and not lesser.differs_from(whole):
                reading = lesser
    return reading


def _apply(table: Table, reading: Reading, columns: list[Column]) -> None:
    taken = {column.channel for column in table.columns if column.dimension == "stress" and column not in columns}
    # Where two columns turn out to be one stress, the one whose header says so is used.
    for meaning in sorted(reading.meanings, key=lambda meaning: meaning.cost):
        column, channel = meaning.column, meaning.channel
        if column is None or channel is None:
            continue
        column.channel = None if channel in taken else channel
        taken.add(channel)
        if meaning.sign < 0:
            column.rescale(-1, "sign reversed")


def _release_unusable(table: Table, reading: Reading) -> None:
    """A stress column with no unit is not needed if the others give that stress, or give q and σ3′."""
    is_complete = reading.deviator_kpa is not None and solved(reading.claims, RADIAL) is not None
    for column in table.columns:
        if column.fault and column.channel in FORMS and not column.source.mapped:
            form = FORMS[column.channel]
            is_given = change_terms(reading.claims, form) is not None and start_terms(reading.claims, form) is not None
            if is_complete or is_given:
                column.channel = None


def _described(meaning: Meaning) -> str:
    assert meaning.column is not None
    if meaning.channel is None:
        return f"{meaning.column.title} left out"
    formula = f", {FORMULAS[meaning.channel]}" if meaning.channel in FORMULAS else ""
    return (
        f"{meaning.column.title} as {meaning.channel}{formula}{', with its sign reversed' if meaning.sign < 0 else ''}"
    )


def _outcome(reading: Reading) -> str:
    return "" if reading.phi_deg is None else f" (φ about {reading.phi_deg:.0f}°)"


def _answer(reading: Reading, columns: list[Column], travel: Column | None = None) -> Answer:
    meanings = [reading.meaning_of(column) for column in columns]
    mappings: dict[Channel, dict[str, Any]] = {
        meaning.channel: column.mapping(**({"factor": meaning.sign} if travel or meaning.sign < 0 else {}))
        for column, meaning in zip(columns, meanings, strict=True)
        if meaning.channel
    }
    if travel and travel.channel and reading.direction < 0 < shapes.orientation(travel.sample):
        mappings[travel.channel] = travel.mapping(factor=-1)
    test = "" if travel is None else "compression, with " if reading.direction > 0 else "extension, with "
    return mapping_answer(mappings, test + "; ".join(map(_described, meanings)) + _outcome(reading))


def _doubts(table: Table, best: Reading, needed: Reading, rivals: list[Reading], travel: Column) -> list[Finding]:
    changed = [
        (meaning, meaning.column)
        for meaning in needed.meanings
        if meaning.column and meaning.channel and (meaning.channel != meaning.column.named or meaning.sign < 0)
    ]
    unproven = [
        column
        for meaning, column in changed
        if meaning.channel and not (column.named or column.suggests(meaning.channel) or best.bears_out(meaning))
    ]
    if rivals or unproven:
        doubted = {*unproven, *(column for rival in rivals for column in _disputed(best, rival))}
        return [_question(table, best, rivals, [column for column in table.columns if column in doubted], travel)]
    if not changed:
        return []
    message = f"The stresses were read with {'; '.join(_described(meaning) for meaning, _ in changed)}."
    return [Finding("note", codes.IDENTIFIED_COLUMN, f"{message} No other likely reading fits them all.", table.line)]


def _question(table: Table, best: Reading, rivals: list[Reading], columns: list[Column], travel: Column) -> Finding:
    is_direction = any(rival.direction != best.direction for rival in rivals)
    answers = [_answer(reading, columns, travel if is_direction else None) for reading in (best, *rivals)]
    first, *others = list({answer.value: answer for answer in answers if answer.value != "{}"}.values()) or answers
    others = others[: _MOST_ANSWERS - 1]
    is_tie = bool(rivals) and rivals[0].cost - best.cost < _TIE
    question = Question("read.columns", f"What is in {listed(columns)}?", (first, *others), is_supported=not is_tie)
    rest = f" It could also be {others[0].evidence}." if others else " No other column bears that out."
    remedy = f"In series.yaml, confirm the first with `read: {{columns: {first.value}}}`"
    remedy += f", or choose the second with `read: {{columns: {others[0].value}}}`." if others else f". {OR_ELSE}"
    if is_tie:
        message = f"The log can be read with {first.evidence}.{rest} {remedy}"
        return Finding("error", codes.AMBIGUOUS_COLUMN, message, table.line).asking(question)
    code = codes.EXTENSION if is_direction else codes.ASSUMED_COLUMN
    message = f"The log was read {'as' if is_direction else 'with'} {first.evidence}.{rest} {remedy}"
    return Finding("warning", code, message, table.line).asking(question)


def _disagreement(table: Table, contradicted: list[Column], readings: list[Reading]) -> list[Finding]:
    """The headers stay at face value. It matters only if leaving out another column would change the result."""
    if len(readings) < 2:
        return []
    suspects = {*contradicted, *(column for rival in readings[1:] for column in _disputed(readings[0], rival))}
    columns = [column for column in table.columns if column in suspects]
    angles_deg = [reading.phi_deg for reading in readings if reading.phi_deg is not None]
    effect = f", and φ is between about {np.min(angles_deg):.0f}° and {np.max(angles_deg):.0f}°" if angles_deg else ""
    message = (
        f"Columns {listed(columns)} cannot all be what their headers say{effect}. Check their units and zeros, "
        "and list the wrong one under `read.unused_columns` in series.yaml."
    )
    answers = tuple(Answer(f"[{column.source.index + 1}]", f"{column.title} is wrong") for column in columns)
    question = Question("read.unused_columns", "Which column is wrong?", answers)
    return [Finding("warning", codes.CHANNELS_DISAGREE, message, table.line).asking(question)]
