"""The rows of processed/results made ready for the refits: tidied, merged, and linked by their materials."""

from collections.abc import Iterable, Sequence

from soilshear.model.ags_codes import is_multi_stage_type
from soilshear.tables.columns import Row

# What a series can be linked by: an origin, a kind ("series", "material" or "family") and a name.
Link = tuple[str, str, str]


def specimen_as_fitted(specimen: Row, printed: Row, first_stage: Row) -> Row:
    """With its printed values, and excluded unless it is a whole test."""
    row = printed | specimen | _exclusion(specimen, first_stage)
    if row.get("phi_peak_is_highest") == "no":
        # An angle at a prescribed failure point does not go with the curve's ψ_max, so it enters no fit of angles.
        row.pop("phi_peak_deg", None)
    return row


def _exclusion(specimen: Row, first_stage: Row) -> Row:
    """A specimen's row describes its first stage, which the relations would take for a whole test."""
    if specimen.get("status") == "excluded":
        return {}
    is_received = is_multi_stage_type(specimen.get("ags_type"), specimen.get("ags_abbreviations"))
    if is_received or specimen.get("stage_kind") == "interim":
        return {"status": "excluded", "exclude": "a stage of a multi-stage test is not a whole test"}
    if first_stage.get("status") == "excluded":
        return {"status": "excluded", "exclude": first_stage.get("exclude")}
    return {}


def tidied(*tables: Sequence[Row]) -> list[list[Row]]:
    """The tables without empty cells. Material names that differ only in case take the first spelling met."""
    spelling: dict[tuple[str, str], str] = {}

    def tidy(row: Row) -> Row:
        filled = {name: value for name, value in row.items() if value is not None and value != ""}
        for column in ("material", "host_material"):
            if name := filled.get(column):
                filled[column] = spelling.setdefault((row["origin"], name.casefold()), name)
        return filled

    return [[tidy(row) for row in rows] for rows in tables]


def linked_groups(rows: Iterable[Row]) -> list[set[Link]]:
    """Each row links its series to its material, host material and family. A group is all that is so connected."""
    # Imported here because scipy is slow to load, and `soilshear predict` does not need it.
    from scipy.cluster.hierarchy import DisjointSet

    groups = DisjointSet()
    for row in rows:
        series = (row["origin"], "series", row.get("series", ""))
        groups.add(series)
        for column, kind in (("material", "material"), ("host_material", "material"), ("family", "family")):
            if column in row:
                link = (row["origin"], kind, row[column])
                groups.add(link)
                groups.merge(series, link)
    return list(groups.subsets())


def merged_materials(materials: Iterable[Row]) -> dict[tuple[str, str], Row]:
    """One row for each origin and material, from its rows in several series.

    An error in any of them excludes the material. `disputed` names the columns in which they differ.
    """
    merged: dict[tuple[str, str], Row] = {}
    for row in materials:
        known = merged.setdefault((row["origin"], row["material"]), {"disputed": set()})
        for name, value in row.items():
            if name not in known:
                known[name] = value
            elif known[name] != value:
                known["disputed"].add(name)
        if row.get("status") == "excluded":
            known["status"] = "excluded"
    return merged
