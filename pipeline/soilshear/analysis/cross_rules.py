"""QA rules across rows: a specimen that is there twice, a material described twice or not at all."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from soilshear.analysis.state import Materials
from soilshear.model.findings import Finding
from soilshear.tables.columns import Row
from soilshear.tables.sheets import MATERIALS_SHEET


def check_duplicates(rows: Sequence[Row]) -> Iterator[Finding]:
    """The same file twice would count twice in a fit; the copy with the longer name is the one flagged."""
    first: dict[tuple[str, ...], list[Row]] = defaultdict(list)
    for row in sorted(rows, key=lambda row: (len(row["source_file"]), row["specimen"])):
        if row["kind"] == "unread" or "exclude" in row:
            continue
        content = (row["readings_sha256"],) if "readings_sha256" in row else (row["source_sha256"], row["part"])
        if earlier := first[content]:
            twin = next((other for other in earlier if _counts_twice(row, other)), None)
            cause = "is the same file as" if twin else "has the same readings as"
            message = f"This {cause} {(twin or earlier[0])['specimen']}. Remove or exclude one of them."
            yield Finding("error" if twin else "warning", "duplicate", message).about(
                row["source_file"], row["specimen"]
            )
        if len(earlier) < 20:
            earlier.append(row)


def _counts_twice(row: Row, other: Row) -> bool:
    return all(row.get(name) == other.get(name) for name in ("source_sha256", "part", "material", "origin"))


def check_descriptions(specimens: Sequence[Row], materials: Sequence[Row], described: Materials) -> Iterator[Finding]:
    """A material that a series' own materials.csv lacks is most likely misspelt."""
    sheets = {row["series"]: row["source_file"] for row in materials}
    lacking = {
        (row["series"], row["material"])
        for row in specimens
        if row["series"] in sheets and row["kind"] == "log" and not described.of(row)
    }
    for series, material in sorted(lacking):
        message = f"There is no row for `{material}`, the material of some specimens. Add one, or correct the name."
        yield Finding("warning", "material_not_described", message, None, sheets[series])


def check_materials(rows: Sequence[Row]) -> Iterator[Finding]:
    first: dict[tuple[str, str], Row] = {}
    for row in rows:
        place = row["source_line"], row["source_file"]
        if row.get("e_min", 0) >= row.get("e_max", 99):
            message = f"e_min ({row['e_min']:g}) is not below e_max ({row['e_max']:g}). Swap or correct them."
            yield Finding("error", "void_ratio_limits", message, *place)
        other = first.setdefault((row["material"].casefold(), row["origin"]), row)
        shared = [column.name for column in MATERIALS_SHEET[1:] if column.name in row and column.name in other]
        if differing := [name for name in shared if row[name] != other[name]]:
            message = (
                f"`{row['material']}` has another {', '.join(differing)} in {other['source_file']}, line "
                f"{other['source_line']}, and specimens of one name are pooled. Make them agree, or rename one."
            )
            yield Finding(
                "error" if other["series"] == row["series"] else "warning",
                "materials_disagree",
                message,
                *place,
            )
