"""One specimen's columns to its channels."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from soilshear.model.channels import LOAD, NORMAL, TRAVEL, Channels, Integers, first_of
from soilshear.model.findings import InputError
from soilshear.readers.identities import box, cylinder_area, movements, sizes, units
from soilshear.readers.identities.columns import Table
from soilshear.readers.identities.derived import derive_stresses
from soilshear.readers.identities.stresses import identify_stresses
from soilshear.readers.identities.twins import choose_among_twins
from soilshear.signal.stages import first_stage_rows

_MOST_ROWS = 120
"""Enough to show a curve's shape, however long the log."""


def identify(table: Table, shear_rows: Callable[[Channels], slice], *, only_mapped: bool) -> list[str]:
    """Settle each column's channel, unit and sign. `shear_rows` finds the shear stage. Says what was derived."""
    table.take_sample(_sampled_rows(table, shear_rows))
    choose_among_twins(table)
    units.settle_movement_units(table)
    if not only_mapped:
        is_travel_named = table.column_of(*TRAVEL[table.apparatus]) is not None
        movements.find_travel(table)
        if not is_travel_named:
            table.take_sample(_sampled_rows(table, shear_rows))
        (_box if table.apparatus == "shear_box" else _cell)(table)
    units.release_redundant(table)
    how = _derive(table, may_use_force=table.apparatus == "triaxial" and not only_mapped)
    table.findings += units.unit_findings(table)
    for column in table.columns:
        if column.channel in units.ONLY_CHECKS and not column.source.mapped:
            column.channel = None
    return how


def _derive(table: Table, *, may_use_force: bool) -> list[str]:
    nominal = cylinder_area.find_nominal_stress(table) if may_use_force else None
    if nominal and cylinder_area.stands_alone(table, nominal):
        nominal.stress.channel, nominal.force.channel = None, "axial_force"
    how = derive_stresses(table)
    if nominal:
        cylinder_area.use_the_force(table, nominal)
    return how


def _box(table: Table) -> None:
    sizes.box_size(table)
    box.find_box_loads(table)
    movements.find_volume(table)
    box.put_on_one_area(table)


def _cell(table: Table) -> None:
    sizes.cylinder_size(table)
    movements.find_ram_force(table)
    movements.find_volume(table)
    identify_stresses(table)
    movements.volume_from_radial_strain(table)


def channels_of(table: Table) -> Channels:
    return {column.channel: column.values for column in table.columns if column.channel} | table.derived


def _sampled_rows(table: Table, shear_rows: Callable[[Channels], slice]) -> Integers:
    """Evenly through the shear stage, as far as the headers at face value show where that is."""
    rows = np.arange(len(table.columns[0].readings))
    channels: Channels = {}
    for column in table.columns:
        if column.channel and np.isfinite(column.values).any():
            channels.setdefault(column.channel, column.values)
    for stand_in in ("half_deviator_stress", "axial_effective_stress"):
        if stand_in in channels and channels.keys().isdisjoint(("axial_force", "axial_stress")):
            channels.setdefault("deviator_stress", channels[stand_in] - channels.get("radial_effective_stress", 0))
    with suppress(InputError):
        rows = rows[shear_rows(channels)]
    rows = rows[_first_stage(table, {name: values[rows] for name, values in channels.items()})]
    if len(rows) > 1 and _is_dummy(table, rows[0]):
        rows = rows[1:]
    return np.asarray(rows[np.linspace(0, len(rows) - 1, min(len(rows), _MOST_ROWS)).round().astype(int)])


def _first_stage(table: Table, channels: Channels) -> slice:
    """The identities take the confinement as held, which it is only within a stage."""
    travel, load = first_of(channels, TRAVEL[table.apparatus]), first_of(channels, LOAD[table.apparatus])
    held = first_of(channels, (*NORMAL, "cell_pressure"))
    if travel is None or load is None:
        return slice(None)
    return first_stage_rows(table.apparatus == "shear_box", travel, load, held)


def _is_dummy(table: Table, row: int) -> bool:
    """Some loggers write zeros before their first reading, even for the pressures that are already applied."""
    pressures = [column.values for column in table.columns if column.dimension == "stress"]
    is_applied = any(abs(values[row + 1]) > 0.8 * abs(values[-1]) > 0 for values in pressures)
    return is_applied and not any(values[row] for values in pressures)
