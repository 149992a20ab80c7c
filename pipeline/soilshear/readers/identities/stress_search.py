"""The readings of a triaxial log's stress columns that satisfy the identities, the likeliest first."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from soilshear.mechanics import triaxial
from soilshear.model.channels import Floats
from soilshear.readers.identities import shapes
from soilshear.readers.identities.columns import Column
from soilshear.readers.identities.stress_algebra import (
    FORMS,
    PORE,
    RADIAL,
    Claim,
    Q,
    agrees,
    is_predicted,
    solved,
    start_terms,
    starts_at,
    stays_constant,
)
from soilshear.readers.identities.stress_meanings import CLOSE, Meaning

_MOST_STEPS = 20_000
"""Bounds the time that a table with dozens of unnamed stresses takes."""
_IMPOSSIBLE, _NO_LOAD, _NO_CONFINEMENT, _UNUSUAL_ANGLE, _UNFOUNDED = 4.0, 4.0, 0.5, 0.3, 4.0
"""What each objection adds to a reading's cost, on the scale of `stress_meanings`."""
_USUAL_ANGLES_DEG = (17, 50)
_LEAST_AXIAL_SHARE = 0.3
"""Consolidation cannot leave the axial stress below this share of the radial one: the soil would have failed."""
_SLACK_KPA = 5.0
ANGLE_THAT_MATTERS_DEG, STRESS_SHARE_THAT_MATTERS = 0.5, 0.03
_RANK: dict[str | None, int] = {channel: rank for rank, channel in enumerate([*FORMS, "axial_force"])}


@dataclass(frozen=True)
class Reading:
    """One meaning for each column, statement and assumption. `direction` is −1 in extension."""

    meanings: tuple[Meaning, ...]
    direction: int
    count: int
    cost: float = 0.0

    @cached_property
    def claims(self) -> list[Claim]:
        """What was measured comes before what was stated, and that before what is assumed."""
        measured = sorted((each for each in self.meanings if each.channel), key=lambda each: _RANK[each.channel])
        others = [each for each in reversed(self.meanings) if not each.channel]
        return [meaning.claim for meaning in (*measured, *others) if meaning.claim]

    @cached_property
    def deviator_kpa(self) -> Floats | None:
        return solved(self.claims, Q)

    @cached_property
    def radial_kpa(self) -> Floats | None:
        """Effective, with no pore pressure where none is known."""
        return solved([*self.claims, stays_constant(PORE, self.count), starts_at(PORE, 0, self.count)], RADIAL)

    @cached_property
    def phi_deg(self) -> float | None:
        if self.deviator_kpa is None or self.radial_kpa is None:
            return None
        return shapes.typical(np.nan_to_num(triaxial.friction_angle_deg(self.deviator_kpa, self.radial_kpa), nan=90))

    def meaning_of(self, column: Column) -> Meaning:
        return next(meaning for meaning in self.meanings if meaning.column is column)

    def without(self, meaning: Meaning) -> "Reading":
        return replace(self, meanings=tuple(other for other in self.meanings if other is not meaning))

    def bears_out(self, meaning: Meaning) -> bool:
        return meaning.claim is not None and is_predicted(meaning.claim, self.without(meaning).claims)

    def differs_from(self, other: "Reading") -> bool:
        """By enough to matter: in the friction angle, in q, or in whether there is either."""
        ours_kpa, theirs_kpa = self.deviator_kpa, other.deviator_kpa
        if ours_kpa is None or theirs_kpa is None:
            return ours_kpa is not theirs_kpa or _radial_differs(self, other)
        if shapes.typical(ours_kpa - theirs_kpa) > STRESS_SHARE_THAT_MATTERS * shapes.typical(ours_kpa):
            return True
        if self.phi_deg is None or other.phi_deg is None:
            return self.phi_deg != other.phi_deg
        return abs(self.phi_deg - other.phi_deg) > ANGLE_THAT_MATTERS_DEG


def _radial_differs(ours: Reading, theirs: Reading) -> bool:
    if ours.radial_kpa is None or theirs.radial_kpa is None:
        return ours.radial_kpa is not theirs.radial_kpa
    gap_kpa = shapes.typical(ours.radial_kpa - theirs.radial_kpa)
    return gap_kpa > STRESS_SHARE_THAT_MATTERS * shapes.typical(ours.radial_kpa)


def likeliest(searches: Sequence[tuple[Reading, list[list[Meaning]]]], *, has_force: bool) -> list[Reading]:
    """The best reading and its rivals. Each search starts from an empty reading, and takes its witnesses in turn."""
    found: list[Reading] = []
    best, steps = np.inf, 0

    def extend(start: Reading, witnesses: list[list[Meaning]], chosen: tuple[Meaning, ...], cost: float) -> None:
        nonlocal best, steps
        if len(chosen) == len(witnesses):
            reading = replace(start, meanings=chosen)
            found.append(replace(reading, cost=cost + _objections(reading, has_force)))
            best = min(best, found[-1].cost)
            return
        claims = [meaning.claim for meaning in chosen if meaning.claim]
        for meaning in witnesses[len(chosen)]:
            steps += 1
            if cost + meaning.cost >= best + CLOSE or (steps > _MOST_STEPS and found):
                return
            if meaning.claim is None or agrees(meaning.claim, claims):
                extend(start, witnesses, (*chosen, meaning), cost + meaning.cost)

    for start, witnesses in searches:
        extend(start, witnesses, (), start.cost)
    return sorted((reading for reading in found if reading.cost < best + CLOSE), key=lambda reading: reading.cost)


def _objections(reading: Reading, has_force: bool) -> float:
    """What speaks against a reading as a whole."""
    cost = _NO_LOAD if reading.deviator_kpa is None and not has_force else 0.0
    if reading.radial_kpa is None:
        cost += _NO_CONFINEMENT
    labelled = [(meaning, meaning.column) for meaning in reading.meanings if meaning.column and meaning.claim]
    if reading.phi_deg is not None and any(column.named is None for _, column in labelled):
        cost += 0 if _USUAL_ANGLES_DEG[0] <= reading.phi_deg <= _USUAL_ANGLES_DEG[1] else _UNUSUAL_ANGLE
    for meaning, column in labelled:
        # Any constant can be made to fit by supposing a back pressure that nothing shows.
        if column.named == "cell_pressure" and meaning.channel != "cell_pressure" and shapes.is_still(column.sample):
            cost += 0 if reading.bears_out(meaning) else _UNFOUNDED
    has_pore_column = any(meaning.channel == "pore_pressure" and column.named for meaning, column in labelled)
    return cost if _is_possible(reading, may_have_suction=has_pore_column) else cost + _IMPOSSIBLE


def _is_possible(reading: Reading, *, may_have_suction: bool) -> bool:
    """Soil carries no tension."""
    pore_kpa = sum(times * claim.start_kpa for times, claim in start_terms(reading.claims, PORE) or [])
    if pore_kpa < -2 * _SLACK_KPA and not may_have_suction:
        return False
    radial_kpa, deviator_kpa = reading.radial_kpa, reading.deviator_kpa
    if radial_kpa is None or deviator_kpa is None:
        return True
    if radial_kpa[0] + deviator_kpa[0] < _LEAST_AXIAL_SHARE * radial_kpa[0] - _SLACK_KPA:
        return False
    minor_kpa = np.minimum(radial_kpa, radial_kpa + deviator_kpa)
    return bool(np.mean(minor_kpa < -_SLACK_KPA * (reading.direction > 0)) < 0.1)
