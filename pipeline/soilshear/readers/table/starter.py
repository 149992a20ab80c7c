"""A series.yaml to start from, for a table whose columns were not recognised."""

import json
from typing import cast

from soilshear.model.channels import DIMENSIONS, LOAD, ROLES, TRAVEL, VOLUME, ApparatusName, Channel
from soilshear.model.units import FACTORS, factor, is_unit
from soilshear.readers.table.grid import Grid
from soilshear.readers.table.headers import recognise
from soilshear.readers.table.layout import candidates
from soilshear.readers.table.mapping import APPARATUS
from soilshear.readers.table.numbers import as_text

_WANTED = {
    "shear_box": ("shear_displacement", "shear_force", "vertical_displacement"),
    "triaxial": ("axial_strain", "deviator_stress", "pore_pressure", "volumetric_strain"),
}
_TRIAXIAL_UNITS = ("strain", "volume")


def starter_yaml(grids: list[Grid]) -> str | None:
    """What was recognised is filled in; the rest is left as comments to complete. None without a table."""
    tables = [(grid, table) for grid in grids for table in candidates(grid)]
    if not tables:
        return None
    grid, table = max(tables, key=lambda pair: (len(pair[1].sample), sum(bool(h.text) for h in pair[1].headers)))
    headers = table.headers
    named = {
        apparatus: {
            found[0]: index
            for index, header in enumerate(headers)
            if (found := recognise(header, apparatus)) and any(found[0] in role for role in ROLES)
        }
        for apparatus in APPARATUS
    }
    has_strain = any(factor(header.unit or "", dimension) for header in headers for dimension in _TRIAXIAL_UNITS)
    apparatus: ApparatusName = (
        "triaxial" if len(named["triaxial"]) + has_strain > len(named["shear_box"]) else "shear_box"
    )
    lines = [f"# The table's columns, from line {table.line}:"]
    for index, header in enumerate(headers[:60]):
        values = ", ".join(as_text(row[index])[:12] for row in table.sample[:3] if index < len(row))
        lines.append(f"#   {index + 1}: {header.text or '(no header)'}   [{values}]")
    test = "direct_shear" if apparatus == "shear_box" else "triaxial_cd"
    lines += [f"# test: {test}   # direct_shear, triaxial_cd, triaxial_cu or triaxial_uu", "read:"]
    if grid.delimiter is None:
        lines.append(f"  sheets: {json.dumps(grid.name, ensure_ascii=False)}")
    lines.append("  columns:   # complete the lines that apply and remove their #; `from` is a header or a number")
    for channel, index in named[apparatus].items():
        header = headers[index]
        entry = f"{channel}: {{from: {json.dumps(header.text, ensure_ascii=False)}"
        lines.append(
            f"    {entry}}}" if is_unit(header.unit or "?") else f"    # {entry}, unit: UNIT}}   # {_units(channel)}"
        )
    for channel in _WANTED[apparatus]:
        role = next(role for role in (TRAVEL[apparatus], LOAD[apparatus], *ROLES) if channel in role)
        if not named[apparatus].keys() & role:
            sign = ", positive: dilation" if channel in VOLUME else ""
            others = [other for other in role if other != channel and other not in _WANTED["shear_box"]]
            instead = f"; or map {' or '.join(others)}" if others and channel != "vertical_displacement" else ""
            lines.append(f"    # {channel}: {{from: COLUMN, unit: UNIT{sign}}}   # {_units(channel)}{instead}")
    return "\n".join(lines)


def _units(channel: str) -> str:
    return ", ".join(
        f'"{unit}"' if not unit.isalnum() else unit for unit in list(FACTORS[DIMENSIONS[cast(Channel, channel)]])[:5]
    )
