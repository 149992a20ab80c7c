"""The results of a workspace, split into the data sets that are refitted separately."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from soilshear.model.grouping import grouped
from soilshear.model.refit_settings import RefitSettings
from soilshear.model.units import WATER_UNIT_WEIGHT_KN_M3
from soilshear.papers.points import Missing, Value, cell, derive, first_known, missing
from soilshear.papers.result_rows import Link, linked_groups, merged_materials, specimen_as_fitted, tidied
from soilshear.papers.uncertainty import SharedError
from soilshear.strength.levels import levels
from soilshear.strength.regression import student_t
from soilshear.tables.columns import Row, indexed

_Result = TypeVar("_Result")
_MOST_SERIES_NAMED = 3


@dataclass(eq=False)
class DataSet:
    """Series of one origin that share a material, a host material or a family.

    The rows are those of the tables in processed/results, without their empty cells. A specimen's
    row also holds its values from printed.csv. `paper` is set for a paper's own table, or for a
    simulation of its test programme.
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
        if len(self.series) <= _MOST_SERIES_NAMED:
            return " + ".join(self.series)
        return f"{self.series[0]} + {len(self.series) - 1} more series"

    def once(self, function: Callable[["DataSet"], _Result]) -> _Result:
        """`function` of this data set, worked out once for all the relations that use it."""
        if function not in self._remembered:
            self._remembered[function] = function(self)
        return self._remembered[function]  # type: ignore[return-value]

    def tested(self, *tests: str) -> list[Row]:
        """The specimens of these test methods. Extension tests are left out, since no relation covers them."""
        return [
            row
            for row in self.specimens
            if row.get("test") in tests and row.get("material") and row.get("direction") != "extension"
        ]

    def material(self, name: str) -> Row:
        """A material's row of materials.csv, which is empty if it has none."""
        return self.materials.get(name, {})

    def stated(self, material: str, column: str, role: str = "") -> Value:
        """A number from materials.csv. `role`, such as "the host sand", names the material in a message."""
        row, called = self.material(material), f"{role} {material}".strip()
        if row.get("status") == "excluded":
            return missing(f"a row for {called} in materials.csv that has no error")
        if column in row.get("disputed", ()):
            return missing(f"one {column} for {called}, whose rows in materials.csv disagree")
        return cell(row, column, f"{column} of {called} in materials.csv")

    def void_ratio_limit(self, material: str, column: str, role: str = "") -> Value:
        """`e_min` or `e_max`: as stated, or else e = G_s ρ_w/ρ_d − 1 from the limiting dry density."""
        # The densest state has the smallest void ratio.
        limit = "max" if column == "e_min" else "min"
        unit_weight_kn_m3 = self.stated(material, f"{limit}_unit_weight_kn_m3")
        density_g_cm3 = first_known(
            self.stated(material, f"{limit}_density_g_cm3"),
            derive(lambda weight: weight / WATER_UNIT_WEIGHT_KN_M3, unit_weight_kn_m3),
        )
        from_density = derive(lambda gs, dry: gs / dry - 1, self.stated(material, "gs"), density_g_cm3)
        return first_known(self.stated(material, column, role), from_density)

    def same_stress(self, first_kpa: float, second_kpa: float) -> bool:
        return abs(first_kpa - second_kpa) <= self.settings.stress_tolerance_pct / 100 * first_kpa

    def nominal_stresses(self, stresses_kpa: Iterable[float]) -> dict[float, float]:
        """For each stress, the median of those near it."""
        return levels(stresses_kpa, share=self.settings.stress_tolerance_pct / 100)

    def stress_levels(self, rows: Iterable[Row], column: str) -> dict[str, float]:
        """Each specimen's nominal stress: the median of its material's stresses in `column` that are near its own."""
        stressed = (row for row in rows if row.get(column) is not None)
        found: dict[str, float] = {}
        for members in grouped(stressed, lambda row: row["material"]).values():
            level = self.nominal_stresses(row[column] for row in members)
            found |= {row["specimen"]: level[row[column]] for row in members}
        return found

    @cached_property
    def _critical_index(self) -> dict[tuple[str, ...], list[Row]]:
        rows = (row for row in self.critical_state if row.get("direction") != "extension")
        return indexed(rows, "material", "test", "quantity", "method")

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
        """φ_cv as stated in materials.csv, or else the φ–ψ intercept, or the steady ends if they were adopted."""
        stated = self.stated(material, "phi_cv_deg")
        if not isinstance(stated, Missing):
            return stated, None
        row = self.critical(material, test, "phi_cv_deg", "phi_psi", stress_kpa)
        ends = self.critical(material, test, "phi_cv_deg", "end_of_test")
        # The mean over all stresses cannot stand for the angle at one of them.
        if stress_kpa is None and ends.get("adopted") == "yes" and ends.get("status") == "ok":
            row = ends
        if row.get("status") == "ok" and row.get("value") is not None:
            return row["value"], _shared_error(row)
        called = f"{role} {material}".strip()
        where = "" if stress_kpa is None else " at each normal stress"
        cause = " (the φ–ψ intercept is unreliable)" if row.get("status") == "unreliable" else ""
        need = f"φ_cv of {called}{where}{cause}: tests at several densities, or phi_cv_deg in materials.csv"
        return missing(need), None

    def specimen_phi_cv(self, row: Row, stress_kpa: float | None = None) -> tuple[Value, SharedError | None]:
        """φ_cv from the specimen's own row of a reduced table, or else that of its material."""
        if row.get("phi_cv_deg") is not None:
            return row["phi_cv_deg"], None
        return self.phi_cv(row["material"], row["test"], stress_kpa)

    def steady_angle(self, material: str, test: str) -> tuple[Value, SharedError | None]:
        """The mean angle of the material's tests that end in a steady state, which owes nothing to their peaks."""
        row = self.critical(material, test, "phi_cv_deg", "end_of_test")
        if row.get("status") == "ok" and row.get("value") is not None:
            return row["value"], _shared_error(row)
        need = "tests that end in a steady state (in a table, that angle as phi_cv_deg)"
        return missing(f"φ_cv of {material}: {need}, or phi_cv_deg in materials.csv"), None


def reliable(critical_row: Row, need: str) -> Value:
    """The value of a row of critical_state.csv, if its status is `ok`."""
    return cell(critical_row, "value", need) if critical_row.get("status") == "ok" else missing(need)


def _shared_error(angle: Row) -> SharedError:
    """The standard error of φ_cv, recovered from its 95 % interval: a line has n − 2 freedoms, and a mean n − 1."""
    freedom = max(angle["n"] - (1 if angle["method"] == "end_of_test" else 2), 1)
    half_width = (angle.get("high", 0) - angle.get("low", 0)) / 2
    key = f"{angle['material']}|{angle.get('stress_level_kpa')}"
    # The ends of the tests are further measurements, so their mean takes no freedom from the peaks.
    return SharedError(key, half_width / student_t(freedom), freedom, angle["method"] != "end_of_test")


def data_sets(
    *,
    specimens: Sequence[Row],
    materials: Sequence[Row],
    printed: Sequence[Row],
    settings: RefitSettings,
    series: Sequence[Row] = (),
    stages: Sequence[Row] = (),
    envelopes: Sequence[Row] = (),
    critical_state: Sequence[Row] = (),
) -> list[DataSet]:
    """Share the rows of the tables of these names among their data sets, which are returned in order of name."""
    materials, specimens, envelopes, critical_state = tidied(materials, specimens, envelopes, critical_state)
    paper_of = {row["series"]: row.get("paper", "") for row in series if row["origin"] != "measured"}

    found: list[DataSet] = []
    owner: dict[Link, DataSet] = {}
    for links in linked_groups([*specimens, *materials, *envelopes]):
        (origin,) = {origin for origin, _, _ in links}
        names = tuple(sorted(name for _, kind, name in links if kind == "series"))
        papers = {paper_of.get(name, "") for name in names}
        found.append(DataSet(names, origin, settings, paper=papers.pop() if len(papers) == 1 else ""))
        owner |= dict.fromkeys(links, found[-1])

    as_printed = {row["specimen"]: row for row in printed}
    first_stages = {row["specimen"]: row for row in reversed(stages)}
    for row in sorted(specimens, key=lambda row: row["specimen"]):
        whole = specimen_as_fitted(row, as_printed.get(row["specimen"], {}), first_stages.get(row["specimen"], {}))
        owner[row["origin"], "series", row["series"]].specimens.append(whole)
    for (origin, name), row in sorted(merged_materials(materials).items()):
        owner[origin, "material", name].materials[name] = row
    for row in envelopes:
        owner[row["origin"], "series", row["series"]].envelopes.append(row)
    for row in critical_state:
        if data := owner.get((row["origin"], "material", row["material"])):
            data.critical_state.append(row)
    return sorted(found, key=lambda data: (data.name, data.origin))
