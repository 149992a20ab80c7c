"""What a reader finds in a file, before the sheets are consulted."""

from dataclasses import dataclass, field

from soilshear.model.findings import Finding
from soilshear.model.log import Log
from soilshear.model.specimen import Kind
from soilshear.model.table_use import TableUse
from soilshear.tables.columns import Row


@dataclass
class Part:
    """What a file holds of one specimen: a log, reduced results, or the reason it has neither.

    `details` are what the file itself states, as a row of specimens.csv or of a table of results
    would. `how` says how it was read, for `soilshear inspect`. `on_dry_mass` are findings on the
    dry mass that follows from `details`, which hold only if that mass is used. `cover_details` are from another
    sheet. `doubts` are about a detail that could not be taken, and hold only if nothing else gives it.
    `draft` is a log that cannot be used yet, kept so that all it lacks is asked for at once; `lacking` are details
    that its columns need.
    `stated_test` is the kind of triaxial test that a title or a label names.
    """

    name: str = ""
    kind: Kind = "unread"
    layout: str = ""
    line: int | None = None
    details: Row = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    how: list[str] = field(default_factory=list)
    log: Log | None = None
    cover_details: Row = field(default_factory=dict)
    stated_test: str | None = None
    doubts: dict[str, Finding] = field(default_factory=dict)
    draft: Log | None = None
    lacking: list[str] = field(default_factory=list)
    on_dry_mass: list[Finding] = field(default_factory=list)
    table: TableUse | None = None
    on_set: list[Finding] = field(default_factory=list)
    """Findings that hold only if no `set` is given."""
