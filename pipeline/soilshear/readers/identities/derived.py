"""q, σ3 and σ3′ from columns that give them only in combination, such as t, s′, σ1′ and p."""

import numpy as np

from soilshear.model.channels import LOAD, Channel, Floats
from soilshear.readers.identities.columns import Column, Table, listed
from soilshear.readers.identities.stress_algebra import (
    CELL,
    FORMS,
    PORE,
    Claim,
    Q,
    change_terms,
    column_claim,
    start_terms,
    starts_at,
)
from soilshear.readers.identities.stress_meanings import held_pressures

INDIRECT: tuple[Channel, ...] = (
    "half_deviator_stress",
    "axial_effective_stress",
    "centre_effective_stress",
    "centre_stress",
    "mean_stress",
)
_WANTED: tuple[Channel, ...] = ("deviator_stress", "cell_pressure", "radial_effective_stress")


def derive_stresses(table: Table) -> list[str]:
    """Replace the indirect channels by those that the methods use. Says how each was found."""
    columns = [column for channel in FORMS if (column := table.measured(channel))]
    if not any(column.channel in INDIRECT for column in columns):
        return []
    count = len(columns[0].values)
    owners = {_whole_claim(column): column for column in columns}
    stated = [(CELL, table.detail("cell_pressure_kpa")), (PORE, table.detail("back_pressure_kpa"))]
    given = [*owners, *(starts_at(form, stated_kpa, count) for form, stated_kpa in stated if stated_kpa is not None)]
    held = held_pressures(table, count)
    how = []
    for channel in _WANTED:
        # A measured force is better than a q that rests on assumptions.
        has_force = channel == "deviator_stress" and table.measured("axial_force") is not None
        claims = list(owners) if has_force else [*given, *held, starts_at(Q, 0, count)]
        changes, start = change_terms(claims, FORMS[channel]), start_terms(claims, FORMS[channel])
        if changes is None or start is None:
            continue
        sources = list(dict.fromkeys(owners[claim] for _, claim in changes + start if claim in owners))
        is_only_load = channel == "deviator_stress" and not table.measured(*LOAD["triaxial"])
        if is_only_load or any(column.channel in INDIRECT for column in sources):
            table.derived[channel] = _total(changes, start, count)
            how.append(f"{channel}: calculated from {listed(sources)}")
    for column in columns:
        if column.channel in INDIRECT:
            column.channel = None
    return how


def _whole_claim(column: Column) -> Claim:
    """For all rows of the table, with changes counted from the start of shear."""
    assert column.channel is not None
    forms = column_claim(column.channel, column.sample, 0, 0)
    return Claim(forms.change, forms.start, column.values - forms.start_kpa, forms.start_kpa)


def _total(changes: list[tuple[float, Claim]], start: list[tuple[float, Claim]], count: int) -> Floats:
    start_kpa = np.full(count, sum(times * claim.start_kpa for times, claim in start), dtype=float)
    return np.asarray(start_kpa + sum(times * claim.changes_kpa for times, claim in changes))
