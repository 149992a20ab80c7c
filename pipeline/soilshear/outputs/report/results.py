"""The result tables, indexed as the pages need them."""

from collections.abc import Mapping

from soilshear.checks.ags_selection import left_out
from soilshear.tables import results as tables
from soilshear.tables.columns import Row, Table, indexed
from soilshear.tables.results import MATERIAL_KEY, SET_KEY
from soilshear.tables.specimen_rows import result_from

ORIGIN_ORDER = ("measured", "simulated", "published")


class Results:
    def __init__(self, rows: Mapping[Table, list[Row]]) -> None:
        self.rows = rows
        self.specimens = {row["specimen"]: row for row in rows[tables.SPECIMENS]}
        self.curves = {row["specimen"]: row["curve"] for row in rows[tables.SMOOTHED]}
        self.series = {row["series"]: row for row in rows[tables.SERIES]}
        self.readable = {row["source_file"] for row in rows[tables.INPUTS] if "sha256" in row}
        self.findings = indexed(rows[tables.FINDINGS], "specimen")
        self.decisions = indexed(rows[tables.DECISIONS], "specimen")
        self.not_in_ags = left_out(
            [result_from(row, ()) for row in rows[tables.SPECIMENS] if row["status"] != "excluded"]
        )
        placed = [row for row in rows[tables.SPECIMENS] if has_set(row)]
        placed.sort(key=lambda row: (ORIGIN_ORDER.index(row["origin"]), row["material"], row["test"], row["set"]))
        self.sets = indexed(placed, *SET_KEY)
        self._of_sets = indexed((row for row in rows[tables.FINDINGS] if row["subject"] == "set"), *SET_KEY)
        self.set_findings = {key: self._bearing_on(key, members) for key, members in self.sets.items()}
        self.set_warnings = {
            key: [row for row in found if row["severity"] == "warning" and "accepted" not in row]
            for key, found in self.set_findings.items()
        }
        self.errors = [row for row in rows[tables.FINDINGS] if row["severity"] == "error" and "accepted" not in row]
        self.materials = indexed(placed, "material", "origin")
        self.envelopes = indexed(rows[tables.ENVELOPES], *SET_KEY)
        self.envelope_points = indexed(rows[tables.ENVELOPE_POINTS], *SET_KEY)
        self.critical = indexed(rows[tables.CRITICAL_STATE], *MATERIAL_KEY)
        self.critical_points = indexed(rows[tables.CRITICAL_POINTS], *MATERIAL_KEY)

    def _bearing_on(self, key: tuple[str, ...], members: list[Row]) -> list[Row]:
        """A set's own findings, then its specimens' faults."""
        return self._of_sets[key] + [
            row for member in members for row in self.findings[member["specimen"],] if row["severity"] != "note"
        ]


def has_set(row: Row) -> bool:
    """Whether a specimen was read far enough to have a set's and a material's page."""
    return "set" in row and "test" in row
