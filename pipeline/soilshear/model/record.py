"""What reading gives for one specimen."""

from dataclasses import dataclass

from soilshear.model.findings import Finding
from soilshear.model.log import Log
from soilshear.model.results import ShearResult
from soilshear.model.specimen import Specimen
from soilshear.model.table_use import TableUse


@dataclass(frozen=True, kw_only=True)
class TestRecord:
    """A specimen with its log, or with the results that were `given` for it, or with neither.

    A log that lacks something it needs is not kept; a finding then says why.
    `how` says how the file was read, for `soilshear inspect`, and `table` says it column by column for the page.
    """

    __test__ = False  # Not a class of tests, whatever pytest makes of its name.

    specimen: Specimen
    log: Log | None = None
    given: ShearResult | None = None
    findings: tuple[Finding, ...] = ()
    how: tuple[str, ...] = ()
    table: TableUse | None = None
