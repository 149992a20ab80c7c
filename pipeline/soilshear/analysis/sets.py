"""Which specimens share an envelope."""

from collections.abc import Iterable, Iterator, Sequence

from soilshear.model.findings import Finding
from soilshear.model.settings import ValidateSettings
from soilshear.strength.levels import levels
from soilshear.tables.columns import Row, indexed


def grouped(rows: Iterable[Row], names: Sequence[str]) -> list[list[Row]]:
    """Rows that agree in the named columns, in the order of those columns' values."""
    groups = indexed(rows, *names)
    return [groups[key] for key in sorted(groups)]


def name_sets(rows: Sequence[Row], limits: ValidateSettings) -> None:
    """Where no set is named, it is one series, material, test and nominal density."""
    unnamed = [row for row in rows if "set" not in row and row["kind"] != "unread"]
    for group in grouped(unnamed, ("series", "material", "test", "direction")):
        stated = [row.get("nominal_relative_density_pct") for row in group]
        nominal = levels((value for value in stated if value is not None), distance=limits.density_tolerance_pct)
        for row, value in zip(group, stated, strict=True):
            name = "all" if value is None else f"Dr {nominal[value]:.0f} %"
            row["set"] = f"{name}, extension" if row.get("direction") == "extension" else name


def about_set(finding: Finding, rows: Sequence[Row]) -> Finding:
    """A finding on a group stands with the group's first file."""
    return finding.about(rows[0]["source_file"])


def check_kinds(rows: Sequence[Row]) -> Iterator[Finding]:
    """A summary sheet beside its logs would count each specimen twice."""
    results = [row for row in rows if row["kind"] == "result"]
    if results and len(results) < len(rows):
        message = (
            f"Set `{rows[0]['set']}` of {rows[0]['material']} holds {len(results)} rows of reduced results beside "
            f"{len(rows) - len(results)} logs. If they sum up those logs, each specimen counts twice: leave them out "
            "with `ignore` or `read.sheets` in series.yaml."
        )
        yield about_set(Finding("warning", "logs_and_results", message), results)


def check_density_spread(rows: Sequence[Row], limits: ValidateSettings) -> Iterator[Finding]:
    # As placed, where known: consolidation itself makes the void ratios of one set differ.
    measures = (
        ("relative_density_pct", limits.max_density_spread_pct, "relative density {:.0f} to {:.0f} %"),
        ("initial_void_ratio", limits.max_void_ratio_spread, "void ratio as placed {:.2f} to {:.2f}"),
        ("void_ratio", limits.max_void_ratio_spread, "void ratio {:.2f} to {:.2f}"),
    )
    for name, most, wording in measures:
        values = [row[name] for row in rows if name in row]
        if len(values) < 2:
            continue
        if max(values) - min(values) > most:
            message = (
                f"Set `{rows[0]['set']}` of {rows[0]['material']} mixes densities "
                f"({wording.format(min(values), max(values))}), so its envelope describes none of them. Name each "
                "specimen's `set` or `relative_density_pct` in specimens.csv."
            )
            yield about_set(Finding("warning", "mixed_densities", message), rows)
        return
