"""A file's first rows, with what each column was taken to be."""

from dataclasses import dataclass
from itertools import islice

from soilshear.model.channels import APPARATUS_CHANNELS, DIMENSIONS, ApparatusName, Channel
from soilshear.model.table_use import ColumnUse, TableUse
from soilshear.model.units import FACTORS, factor
from soilshear.readers.table.grid import Grid
from soilshear.readers.table.numbers import Cell, as_text
from soilshear.readers.table.starter import MEANINGS

_READINGS, _LINES, _LONGEST_CELL, _MOST_COLUMNS = 4, 14, 60, 80
_SAME_AS_ANOTHER = ("pct", "percent", "-", "mm/mm", "in/in", "inch", "inches", "lb", "lbs", "kips", "kp", "sec", "cc")
UNITS = {
    dimension: [unit for unit in FACTORS[dimension] if unit not in _SAME_AS_ANOTHER]
    for dimension in ("length", "strain", "force", "stress", "volume", "area", "time")
}


@dataclass(frozen=True)
class ShownColumn:
    """`reference` is what `from` must say to mean it. `readings` are its first few, then its last."""

    number: int
    header: str
    reference: int | str
    readings: list[str]
    use: ColumnUse | None
    unit: str
    header_unit: str
    is_label: bool


def shown_columns(grid: Grid, table: TableUse, *, has_several_specimens: bool) -> list[ShownColumn]:
    rows = [cells for _, cells in grid.rows(table.first_line) if any(map(as_text, cells[:2]))]
    rows = rows[:_READINGS] + rows[_READINGS:][-1:]
    uses, columns = {use.index: use for use in table.columns}, []
    for index, header in enumerate(table.headers[:_MOST_COLUMNS]):
        readings = [_short(row[index]) if index < len(row) else "" for row in rows]
        # Specimens side by side repeat their headers, and one answer is meant for them all.
        is_clear = header and not header.isdecimal() and (has_several_specimens or table.headers.count(header) == 1)
        use, written = uses.get(index), _listed(table.header_units[index], None)
        if header or any(readings):
            unit = _listed(use.unit, use.channel) if use else written
            reference = header if is_clear else index + 1
            columns.append(
                ShownColumn(index + 1, header, reference, readings, use, unit, written, index in table.labels)
            )
    return columns


def first_lines(grid: Grid, table: TableUse | None) -> list[tuple[int, list[str]]]:
    """From the top of the file to its first readings, or as near to them as there is room for."""
    last = table.first_line + _READINGS if table else None
    rows = list(islice(grid.filled_rows(last), None if table else _LINES))[-3 * _LINES :]
    return [(line, [_short(cell) for cell in cells[:_MOST_COLUMNS]]) for line, cells in rows]


def meanings(apparatus: ApparatusName | None) -> dict[str, dict[Channel, str]]:
    """The channels to choose from, by apparatus."""
    return {
        name.replace("_", " ").capitalize(): {channel: _meaning(channel) for channel in channels}
        for name, channels in sorted(APPARATUS_CHANNELS.items(), key=lambda pair: pair[0] != apparatus)
    }


def _meaning(channel: Channel) -> str:
    return channel.replace("_", " ") + (f", {MEANINGS[channel]}" if channel in MEANINGS else "")


def _listed(unit: str | None, channel: Channel | None) -> str:
    """The unit as the list spells it, if it is there."""
    for dimension in [DIMENSIONS[channel]] if channel else UNITS:
        if scale := factor(unit or "", dimension):
            alike = [each for each in UNITS.get(dimension, []) if FACTORS[dimension][each] == scale]
            return unit if unit and unit in alike else next(iter(alike), unit or "")
    return ""


def _short(cell: Cell) -> str:
    return f"{cell:.6g}" if isinstance(cell, float) else as_text(cell)[:_LONGEST_CELL]
