"""A page for each family of materials: its angles and cohesion against fines, gravel or d_max."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from statistics import median

from soilshear.methods.catalogue import METHODS
from soilshear.outputs.report.families import Run, families
from soilshear.outputs.report.figures.family import ACROSS, Mark, family_chart, has_trend
from soilshear.outputs.report.figures.store import Figures
from soilshear.outputs.report.relation_pages import ORIGIN_ORDER
from soilshear.outputs.report.site import Site, address
from soilshear.tables import results as tables
from soilshear.tables.columns import Row, Table, indexed

_OF_MATERIAL = ("material", "origin", "test")


@dataclass(frozen=True)
class FamilyLink:
    name: str
    origin: str
    address: str
    materials: frozenset[str]


@dataclass(frozen=True)
class _Trend:
    heading: str
    figure: str
    materials: list[str]


class _Values:
    """The results in compression, by material and kind of test."""

    def __init__(self, rows: Mapping[Table, list[Row]]) -> None:
        def in_compression(table: Table) -> Iterator[Row]:
            return (row for row in rows[table] if row.get("direction") != "extension")

        usable = (row for row in in_compression(tables.SPECIMENS) if row["status"] != "excluded")
        self.specimens = indexed(usable, *_OF_MATERIAL)
        self.envelopes = indexed(in_compression(tables.ENVELOPES), *_OF_MATERIAL, "state")
        self.critical = indexed(in_compression(tables.CRITICAL_STATE), *_OF_MATERIAL, "quantity")
        self.printed = {row["specimen"]: row for row in rows[tables.PRINTED_VALUES]}
        self.stated = {(row["material"], row["origin"]): row for row in rows[tables.MATERIALS]}

    def marks(self, key: tuple[str, str, str], x: float) -> Iterator[Mark]:
        specimens = self.specimens[key]
        for row in specimens:
            density = _density_pct(row)
            stress = row.get("confining_stress_kpa", row.get("normal_stress_kpa"))
            given = row | self.printed.get(row["specimen"], {})
            for name in ("phi_peak_deg", "psi_max_deg", "phi_cv_deg"):
                if name in given:
                    yield Mark(name, x, given[name], density, stress)
        if specimens:
            yield from self._critical_angles(key, x)
        for members in indexed(specimens, "series", "set").values():
            yield from self._envelope(key, x, members)

    def _critical_angles(self, key: tuple[str, str, str], x: float) -> Iterator[Mark]:
        stated = self.stated.get(key[:2], {})
        for name in ("phi_cv_deg", "phi_ultimate_at_5psi_deg"):
            if name in stated:
                yield Mark(name, x, stated[name], kind="stated")
        for row in self.critical[*key, "phi_cv_deg"]:
            if row["status"] != "ok" or "value" not in row:
                continue
            if row.get("adopted") == "yes":
                yield Mark("phi_cv_deg", x, row["value"], low=row.get("low"), high=row.get("high"), kind="adopted")
            elif row["method"] == "phi_psi" and "stress_level_kpa" in row:
                yield Mark("phi_cv_deg", x, row["value"], stress_kpa=row["stress_level_kpa"])

    def _envelope(self, key: tuple[str, str, str], x: float, members: list[Row]) -> Iterator[Mark]:
        """A set's fitted c and φ, or else those that were reported for it."""
        densities = [density for row in members if (density := _density_pct(row)) is not None]
        density = median(densities) if densities else None
        own = members[0]["series"], members[0].get("set")
        fitted = next((row for row in self.envelopes[*key, "peak"] if (row["series"], row["set"]) == own), {})
        for name in ("c_kpa", "phi_deg"):
            if name in fitted and fitted["status"] != "unreliable":
                low, high = fitted.get(f"{name}_low"), fitted.get(f"{name}_high")
                yield Mark(name, x, fitted[name], density, low=low, high=high, is_doubtful=fitted["status"] != "ok")
            else:
                reported = {row[f"reported_{name}"] for row in members if f"reported_{name}" in row}
                yield from (Mark(name, x, value, density) for value in sorted(reported))


def _density_pct(specimen: Row) -> float | None:
    density: float | None = specimen.get("nominal_relative_density_pct", specimen.get("relative_density_pct"))
    return density


def write_family_pages(site: Site, rows: Mapping[Table, list[Row]], figures: Figures) -> list[FamilyLink]:
    found = families(rows[tables.MATERIALS])
    if not found:
        return []
    values, links = _Values(rows), []
    for family in found:
        trends = [trend for run in family.runs for trend in _trends(run, family.origin, values, figures)]
        if trends:
            at = address("families", family.name, family.origin, "series" if family.is_series else "")
            site.page(at, "family.html", family=family, trends=trends)
            materials = frozenset(name for trend in trends for name in trend.materials)
            links.append(FamilyLink(family.name, family.origin, at, materials))
    return sorted(links, key=lambda link: ORIGIN_ORDER.index(link.origin))


def _trends(run: Run, origin: str, values: _Values, figures: Figures) -> Iterator[_Trend]:
    """One for each kind of test in effective stress, since apparatuses give different angles."""
    for test, method in METHODS.items():
        marks = {name: list(values.marks((name, origin, test), x)) for name, x in run.values.items()}
        together = [mark for each in marks.values() for mark in each]
        if method.is_effective and has_trend(together):
            heading = f"Against {ACROSS[run.column][0]}: {', '.join((*run.alike, method.label))}"
            tested = sorted((name for name in marks if marks[name]), key=run.values.__getitem__)
            yield _Trend(heading, figures.add(family_chart, run.column, origin, together), tested)
