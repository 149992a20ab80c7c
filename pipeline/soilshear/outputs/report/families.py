"""Families of materials, and the runs within each along which one property changes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from soilshear.model.grouping import grouped
from soilshear.tables.columns import Row

# Soils that share only a series may be unrelated, and any two of those would make a trend.
_LEAST_VALUES_IN_A_SERIES = 3
# For each property that a run may follow: the columns that must stay the same along it, with their wording.
_KEPT_ALIKE = {
    "fines_pct": {"fines_type": "{}", "particle_shape": "{}", "cu": "C_u {:g}"},
    "gravel_pct": {"particle_shape": "{}", "dmax_mm": "d_max {:g} mm"},
    "dmax_mm": {"particle_shape": "{}", "gradation_area": "S {:g}"},
}


@dataclass(frozen=True)
class Run:
    """Materials, by name, with their value in `column`. `alike` is what they have in common, such as "silt"."""

    column: str
    alike: tuple[str, ...]
    values: dict[str, float]


@dataclass(frozen=True)
class Family:
    """Materials with one `family` or host. If they name neither, `is_series` is set and `name` is their series."""

    name: str
    origin: str
    is_series: bool
    runs: list[Run]


def families(materials: Sequence[Row]) -> list[Family]:
    """`materials` are rows of materials.csv."""
    # A host needs no row of its own.
    hosts = {
        (row["host_material"], row["origin"]): {"material": row["host_material"], "origin": row["origin"]}
        for row in materials
        if "host_material" in row
    }
    described = hosts | {(row["material"], row["origin"]): row for row in materials}

    def family_of(row: Row) -> tuple[str, str, bool]:
        origin = row["origin"]
        host = row["material"] if (row["material"], origin) in hosts else row.get("host_material")
        name = row.get("family") or described.get((host, origin), {}).get("family") or host
        return name or row["series"], origin, not name

    found = []
    for (name, origin, is_series), members in grouped(described.values(), family_of).items():
        own_hosts = {row["material"] for row in members if (row["material"], origin) in hosts}
        least = _LEAST_VALUES_IN_A_SERIES if is_series else 2
        runs = [run for column in ("fines_pct", "gravel_pct") for run in _runs(members, own_hosts, column, least)]
        # Fines or gravel move d_max with them, so its own effect shows only where they do not change.
        if runs := runs or list(_runs(members, set(), "dmax_mm", least)):
            found.append(Family(name, origin, is_series, runs))
    return found


def _runs(members: Sequence[Row], hosts: set[str], column: str, least: int) -> Iterator[Run]:
    """A host starts every run, with none of what is added unless it states some."""
    values = {row["material"]: row.get(column, 0) for row in members if column in row or row["material"] in hosts}
    branches: dict[tuple[str, ...], list[Row]] = {(): [row for row in members if row["material"] in values]}
    for other, wording in _KEPT_ALIKE[column].items():
        branches = {
            (*alike, *(wording.format(each) for each in shared)): part
            for alike, rows in branches.items()
            for shared, part in _split(rows, hosts, other)
        }
    for alike, rows in branches.items():
        own = {row["material"]: values[row["material"]] for row in rows}
        if len(set(own.values())) >= least:
            yield Run(column, alike, own)


def _split(rows: list[Row], hosts: set[str], column: str) -> list[tuple[tuple[str | float, ...], list[Row]]]:
    """The rows by their value in `column`. Hosts, and those with no value, go into every part."""
    stating = [row for row in rows if column in row and row[column] != "none" and row["material"] not in hosts]
    parts = grouped(stating, lambda row: row[column])
    # A number that most materials have a value of their own for changes along the run, and does not divide it.
    if not parts or (not isinstance(stating[0][column], str) and 2 * len(parts) > len(stating)):
        return [((), rows)]
    named = {row["material"] for row in stating}
    common = [row for row in rows if row["material"] not in named]
    return [((value,), common + part) for value, part in parts.items()]
