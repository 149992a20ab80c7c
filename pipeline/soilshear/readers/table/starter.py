"""What to ask of a table whose displacement or load was not recognised."""

import json
from collections.abc import Sequence

from soilshear.model.channels import DIMENSIONS, EFFECTIVE, NORMAL, PORE, TRAVEL, VOLUME, ApparatusName, Role
from soilshear.model.questions import Answer, Question
from soilshear.model.table_use import TableUse
from soilshear.model.units import FACTORS, dimension_of
from soilshear.readers.dispatch import matches
from soilshear.readers.table.formulas import FORMULAS
from soilshear.readers.table.grid import Grid
from soilshear.readers.table.headers import Header, recognise_row
from soilshear.readers.table.layout import Candidate, Request
from soilshear.readers.table.mapping import APPARATUS, LOAD_COLUMNS, sources_so_far
from soilshear.readers.table.numbers import as_text
from soilshear.readers.table.specimen_columns import column_use
from soilshear.readers.workbook_sheets import main_table, shear_sheets

_WANTED: dict[ApparatusName, dict[str, Role]] = {
    "shear_box": {
        "shear displacement": TRAVEL["shear_box"],
        "shear load": LOAD_COLUMNS["shear_box"],
        "normal load, if it is logged": NORMAL,
        "vertical movement, if it is logged": VOLUME[:1],
    },
    "triaxial": {
        "axial movement": TRAVEL["triaxial"],
        "axial load": LOAD_COLUMNS["triaxial"],
        "confinement, if it is logged": ("cell_pressure", *EFFECTIVE, "centre_effective_stress"),
        "pore pressure, if it is logged": PORE,
        "change of volume, if it is logged": VOLUME[1:],
    },
}
MEANINGS = FORMULAS | {
    "axial_force": "the deviator load",
    "axial_stress": "σ1",
    "axial_effective_stress": "σ1′",
    "cell_pressure": "σ3",
    "radial_effective_stress": "σ3′",
    "pore_pressure": "u",
    "excess_pore_pressure": "Δu",
}
_MOST_COLUMNS = 60
_LONGEST_CELL = 30
"""Room for a number in full precision, with its exponent."""


def starter(grids: list[Grid], hint: ApparatusName | None) -> tuple[list[str], list[Question]]:
    """A line on each column, and a question for each role that no header fills.

    Recognised columns are left unmapped, so that they are still checked against the others.
    """
    sheets = shear_sheets(grids)
    table = main_table(sheets[0]) if sheets else None
    if table is None:
        return [], []
    questions = []
    if len(grids) > 1:
        chosen = Answer(
            json.dumps([sheet.name for sheet in sheets], ensure_ascii=False), "the readings advance steadily"
        )
        questions.append(Question("read.sheets", "Which sheets hold the shear?", (chosen,), is_supported=True))
    for apparatus in [hint] if hint else _likely_apparatus(table.headers):
        named = {found[0] for found in recognise_row(table.headers, apparatus) if found}
        for meaning, role in _WANTED[apparatus].items():
            if named.isdisjoint(role):
                text = f"In a {apparatus.replace('_', ' ')} test, which column is the {meaning}?"
                questions.append(Question("read.columns", text, _to_complete(role)))
    return _column_lines(table), questions


def guessed_use(grids: Sequence[Grid], request: Request) -> TableUse | None:
    """The likeliest table of a file that could not be read, with what its headers and the mapping say of it."""
    patterns = request.options.sheets
    named = [grid for grid in grids if any(matches(grid.name, pattern) for pattern in patterns)]
    sheets = shear_sheets(named or grids)
    table = main_table(sheets[0]) if sheets else None
    if table is None:
        return None
    apparatus = request.hint or _likely_apparatus(table.headers)[0]
    uses = [
        column_use(channel, channel, source)
        for channel, source in sources_so_far(table.headers, request.options, apparatus)
    ]
    return TableUse(sheets[0].name, table.first_line, table.texts, table.units, apparatus, tuple(uses))


def _likely_apparatus(headers: list[Header]) -> list[ApparatusName]:
    """Both, unless the headers favour one."""
    counts = {name: sum(map(bool, recognise_row(headers, name))) for name in APPARATUS}
    counts["triaxial"] += any(dimension_of(header.unit) == "volume" for header in headers)
    return [name for name, count in counts.items() if count == max(counts.values())]


def _to_complete(role: Role) -> tuple[Answer, ...]:
    return tuple(
        Answer(
            f"{{{channel}: {{from: COLUMN, unit: UNIT}}}}",
            (f"{MEANINGS[channel]}, in a unit " if channel in MEANINGS else "")
            + "such as "
            + ", ".join(f'"{unit}"' for unit in list(FACTORS[DIMENSIONS[channel]])[:4]),
        )
        for channel in role
    )


def _column_lines(table: Candidate) -> list[str]:
    lines = [f"The table's columns, from line {table.line}. `from` is a header or its number."]
    for index, header in enumerate(table.headers[:_MOST_COLUMNS]):
        values = ", ".join(as_text(row[index])[:_LONGEST_CELL] for row in table.sample[:3] if index < len(row))
        lines.append(f"  {index + 1}: {header.text or '(no header)'}   [{values}]")
    return lines
