"""Which specimens an AGS4 file can hold under the client's own identifiers."""

import re
from collections import defaultdict
from collections.abc import Sequence

from soilshear.model.findings import Finding
from soilshear.tables.columns import Row
from soilshear.tables.results import SET_KEY
from soilshear.tables.sheets import CLIENT_IDENTIFIERS

IDENTIFIERS = tuple(column.name for column in CLIENT_IDENTIFIERS)
DEPTHS = ("sample_top_m", "specimen_depth_m")
GENERAL_GROUPS = {"direct_shear": "SHBG", "triaxial_cd": "TREG", "triaxial_cu": "TREG", "triaxial_uu": "TRIG"}
UNWRITABLE = re.compile(r"[^\x20-\x7e\xa0-\xff]")
_DEPTH = re.compile(r"-?(\d+[.,]?\d*|[.,]\d+)")


def depth_m(text: str) -> float:
    return float(text.replace(",", "."))


def client_key(row: Row) -> tuple[str | float, ...]:
    """The sample's five identifiers, then the specimen's two."""
    return tuple(depth_m(row[name]) if name in DEPTHS and name in row else row.get(name, "") for name in IDENTIFIERS)


def left_out(specimens: Sequence[Row]) -> dict[str, str]:
    """The reason, by specimen, for each usable one that the file cannot hold."""
    reasons = {}
    samples: dict[str, tuple[str | float, ...]] = {}
    sets: dict[tuple[str | float, ...], list[str | None]] = {}
    for row in specimens:
        if row["status"] == "excluded":
            continue
        if reason := _own_fault(row):
            reasons[row["specimen"]] = reason
            continue
        key, own_set = client_key(row), [row.get(name) for name in SET_KEY]
        if "sample_id" in row and samples.setdefault(row["sample_id"], key[:5]) != key[:5]:
            reasons[row["specimen"]] = "sample_id is also that of another sample; correct it in specimens.csv"
        elif sets.setdefault((GENERAL_GROUPS[row["test"]], *key), own_set) != own_set:
            reasons[row["specimen"]] = (
                "the identifiers are also those of a specimen in another set; give each a specimen_ref in specimens.csv"
            )
    return reasons


def _own_fault(row: Row) -> str | None:
    if "location_id" not in row or "sample_top_m" not in row:
        return "location_id and sample_top_m are needed; give the client's in specimens.csv"
    for name in IDENTIFIERS:
        if UNWRITABLE.search(row.get(name, "")):
            return f"{name} has a line break or a character outside Latin-1, which AGS4 cannot hold; agree on another"
        if name in DEPTHS and not _DEPTH.fullmatch(row.get(name, "0")):
            return f"{name} is not a depth in metres; correct it in specimens.csv"
    if row.get("tau_peak_kpa") is None:
        return "there is no failure point to report"
    if GENERAL_GROUPS[row["test"]] == "TREG" and row.get("radial_stress_failure_kpa") is None:
        return "the effective stress at failure is unknown; give the pore pressure"
    return None


def left_out_notes(specimens: Sequence[Row]) -> list[Finding]:
    """One note for each series and reason."""
    reasons = left_out(specimens)
    groups = defaultdict(list)
    for row in specimens:
        if row["specimen"] in reasons and row["origin"] != "published":
            groups[row["series"], reasons[row["specimen"]]].append(row)
    return [
        Finding(
            "note", "left_out_of_ags", f"{len(rows)} specimen(s) of {series} are not in results.ags: {reason}."
        ).about(rows[0]["source_file"])
        for (series, reason), rows in groups.items()
    ]
