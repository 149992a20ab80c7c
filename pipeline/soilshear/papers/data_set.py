"""The results of a workspace, split into the data sets that are refitted apart."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from soilshear.model.refit_settings import RefitSettings
from soilshear.papers.points import Missing, Value, cell, derive, first_known, missing
from soilshear.papers.uncertainty import SharedError, student_t
from soilshear.strength.levels import levels
from soilshear.tables.columns import Row
from soilshear.tables.results import without_off_peak_angle

_Result = TypeVar("_Result")
_WATER_UNIT_WEIGHT_KN_M3 = 9.81


@dataclass(eq=False)
class DataSet:
    """Series of one origin that share a material, a host material or a family.

    A specimen's row also holds its printed values. `paper` is set for a paper's own table,
    or a simulation of its programme.
    """

    series: tuple[str, ...]
    origin: str
    settings: RefitSettings
    paper: str = ""
    specimens: list[Row] = field(default_factory=list)
    materials: dict[str, Row] = field(default_factory=dict)
    envelopes: list[Row] = field(default_factory=list)
    critical_state: list[Row] = field(default_factory=list)
    _remembered: dict[Hashable, object] = field(default_factory=dict)

    @property
    def name(self) -> str:
        if len(self.series) <= 3:
            return " + ".join(self.series)
        return f"{self.series[0]} + {len(self.series) - 1} more series"

    def once(self, function: Callable[["DataSet"], _Result]) -> _Result:
        """`function` of this data set, worked out once for all the relations that use it."""
        if function not in self._remembered:
            self._remembered[function] = function(self)
        return self._remembered[function]  # type: ignore[return-value]

    def tested(self, *tests: str) -> list[Row]:
        """Specimens of these tests. No relation here is for extension."""
        return [
            row
            for row in self.specimens
            if row.get("test") in tests and row.get("material") and row.get("direction") != "extension"
        ]

    def material(self, name: str) -> Row:
        return self.materials.get(name, {})

    def stated(self, material: str, column: str, role: str = "") -> Value:
        """A number from materials.csv. `role` says what the material is to the relation."""
        row, called = self.material(material), f"{role} {material}".strip()
        if row.get("status") == "excluded":
            return missing(f"a row for {called} in materials.csv that has no error")
        if column in row.get("disputed", ()):
            return missing(f"one {column} for {called}, whose rows in materials.csv disagree")
        return cell(row, column, f"{column} of {called} in materials.csv")

    def void_ratio_limit(self, material: str, column: str, role: str = "") -> Value:
        """`e_min` or `e_max`: as stated, or from the limiting density and G_s."""
        end = "max" if column == "e_min" else "min"
        density = first_known(
            self.stated(material, f"{end}_density_g_cm3"),
            derive(lambda w: w / _WATER_UNIT_WEIGHT_KN_M3, self.stated(material, f"{end}_unit_weight_kn_m3")),
        )
        from_density = derive(lambda gs, dry: gs / dry - 1, self.stated(material, "gs"), density)
        return first_known(self.stated(material, column, role), from_density)

    def same_stress(self, first_kpa: float, second_kpa: float) -> bool:
        return abs(first_kpa - second_kpa) <= self.settings.stress_tolerance_pct / 100 * first_kpa

    def stress_levels(self, rows: Iterable[Row], column: str) -> dict[str, float]:
        """Each specimen's stress level among those of its material."""
        by_material: dict[str, list[Row]] = defaultdict(list)
        for row in rows:
            if row.get(column) is not None:
                by_material[row["material"]].append(row)
        found: dict[str, float] = {}
        for members in by_material.values():
            level = levels((row[column] for row in members), share=self.settings.stress_tolerance_pct / 100)
            found |= {row["specimen"]: level[row[column]] for row in members}
        return found

    @cached_property
    def _critical_index(self) -> dict[tuple[str, ...], list[Row]]:
        index: dict[tuple[str, ...], list[Row]] = defaultdict(list)
        for row in self.critical_state:
            if row.get("direction") != "extension":
                index[row["material"], row["test"], row["quantity"], row["method"]].append(row)
        return index

    def critical(self, material: str, test: str, quantity: str, method: str, stress_kpa: float | None = None) -> Row:
        """The critical-state row at a stress or, without one, over all levels. Empty if there is none."""
        rows = self._critical_index.get((material, test, quantity, method), [])
        if stress_kpa is None:
            return next((row for row in rows if row.get("stress_level_kpa") is None), {})
        near = [
            row
            for row in rows
            if row.get("stress_level_kpa") is not None and self.same_stress(row["stress_level_kpa"], stress_kpa)
        ]
        return min(near, key=lambda row: abs(row["stress_level_kpa"] - stress_kpa), default={})

    def phi_cv(
        self, material: str, test: str, stress_kpa: float | None = None, role: str = ""
    ) -> tuple[Value, SharedError | None]:
        """φ_cv as stated in materials.csv, or else the φ–ψ intercept with its uncertainty."""
        stated = self.stated(material, "phi_cv_deg")
        if not isinstance(stated, Missing):
            return stated, None
        row = self.critical(material, test, "phi_cv_deg", "phi_psi", stress_kpa)
        if row.get("status") == "ok" and row.get("value") is not None:
            return row["value"], _shared_error(row)
        where = "" if stress_kpa is None else " at each normal stress"
        cause = " (the φ–ψ intercept is unreliable)" if row.get("status") == "unreliable" else ""
        return missing(
            f"φ_cv of {f'{role} {material}'.strip()}{where}{cause}: "
            "tests at several densities, or phi_cv_deg in materials.csv"
        ), None

    def specimen_phi_cv(self, row: Row, stress_kpa: float | None = None) -> tuple[Value, SharedError | None]:
        """The same, unless the specimen's table gives its own."""
        if row.get("phi_cv_deg") is not None:
            return row["phi_cv_deg"], None
        return self.phi_cv(row["material"], row["test"], stress_kpa)


def reliable(critical_row: Row, need: str) -> Value:
    return cell(critical_row, "value", need) if critical_row.get("status") == "ok" else missing(need)


def _shared_error(intercept: Row) -> SharedError:
    """Back from the 95 % interval of a straight line's intercept."""
    freedom = max(intercept["n"] - 2, 1)
    half_width = (intercept.get("high", 0) - intercept.get("low", 0)) / 2
    key = f"{intercept['material']}|{intercept.get('stress_level_kpa')}"
    return SharedError(key, half_width / student_t(freedom), freedom)


def merged_materials(materials: Iterable[Row]) -> dict[tuple[str, str], Row]:
    """One row for each origin and material. An error in any of its rows excludes it.

    `disputed` names the columns in which its rows differ.
    """
    merged: dict[tuple[str, str], Row] = {}
    for row in materials:
        known = merged.setdefault((row["origin"], row["material"]), {})
        disputed = {name for name, value in row.items() if known.setdefault(name, value) != value}
        known["disputed"] = known.get("disputed", set()) | disputed
        if row.get("status") == "excluded":
            known["status"] = "excluded"
    return merged


def _spelt_alike(row: Row, spelling: dict[tuple[str, str], str]) -> Row:
    """The row without its empty cells, and with one spelling for names that differ only in case."""
    row = {name: value for name, value in row.items() if value is not None and value != ""}
    for column in ("material", "host_material"):
        if column in row:
            row[column] = spelling.setdefault((row["origin"], row[column].casefold()), row[column])
    return row


def data_sets(
    *,
    specimens: Sequence[Row],
    materials: Sequence[Row],
    printed: Sequence[Row],
    settings: RefitSettings,
    series: Sequence[Row] = (),
    envelopes: Sequence[Row] = (),
    critical_state: Sequence[Row] = (),
) -> list[DataSet]:
    """The data sets, by name, from the tables of the same names."""
    from scipy.cluster.hierarchy import DisjointSet

    spelling: dict[tuple[str, str], str] = {}
    materials, specimens, envelopes, critical_state = (
        [_spelt_alike(row, spelling) for row in rows] for rows in (materials, specimens, envelopes, critical_state)
    )
    links = DisjointSet()
    for row in (*specimens, *materials, *envelopes):
        links.add(home := (row["origin"], "series", row.get("series", "")))
        for kind, column in (("material", "material"), ("material", "host_material"), ("family", "family")):
            if row.get(column):
                links.add(node := (row["origin"], kind, row[column]))
                links.merge(home, node)

    papers = {row["series"]: row.get("paper", "") for row in series if row["origin"] != "measured"}
    owners: dict[Hashable, DataSet] = {}
    for nodes in links.subsets():
        names = tuple(sorted(name for _, kind, name in nodes if kind == "series"))
        own = {papers.get(name, "") for name in names}
        found = DataSet(names, next(iter(nodes))[0], settings, own.pop() if len(own) == 1 else "")
        owners |= dict.fromkeys(nodes, found)

    as_printed = {row["specimen"]: row for row in printed}
    for row in sorted(map(without_off_peak_angle, specimens), key=lambda row: row["specimen"]):
        owners[row["origin"], "series", row["series"]].specimens.append(as_printed.get(row["specimen"], {}) | row)
    for (origin, name), row in sorted(merged_materials(materials).items()):
        owners[origin, "material", name].materials[name] = row
    for row in envelopes:
        owners[row["origin"], "series", row["series"]].envelopes.append(row)
    for row in critical_state:
        if owner := owners.get((row["origin"], "material", row["material"])):
            owner.critical_state.append(row)
    return sorted(set(owners.values()), key=lambda found: (found.name, found.origin))
