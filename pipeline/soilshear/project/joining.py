"""Files with one value of `stage_of`, joined as the stages of one specimen."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from soilshear.model import codes
from soilshear.model.certificate_items import CertificateItems, joined_items
from soilshear.model.grouping import grouped
from soilshear.model.log import joined_log
from soilshear.model.record import TestRecord
from soilshear.model.specimen import Decisions, Geometry, StageDetails


def joined_specimens(records: Sequence[TestRecord], has_logs: Sequence[bool]) -> Iterator[tuple[TestRecord, list[int]]]:
    """Each specimen, with the positions of the records that are its stages."""
    for group in _stage_groups(records):
        yield joined([records[each] for each in group], [has_logs[each] for each in group]), group


def _stage_groups(records: Sequence[TestRecord]) -> list[list[int]]:
    """The positions of each specimen's records, in the order of their rows in specimens.csv."""

    def key(position: int) -> tuple[str, str] | int:
        specimen = records[position].specimen
        return (specimen.series, specimen.stage_of.casefold()) if specimen.stage_of else position

    groups = grouped(range(len(records)), key).values()
    return [sorted(group, key=lambda position: records[position].specimen.stage_order or 0) for group in groups]


def is_needed(record: TestRecord, *, has_log: bool) -> bool:
    """An unreadable file that a reviewer has excluded does not hold up the other stages."""
    return has_log or not record.specimen.decisions.exclude


def joined(records: Sequence[TestRecord], has_logs: Sequence[bool]) -> TestRecord:
    """The first file describes the specimen. Each gives its own stage's stresses and decisions."""
    first = records[0].specimen
    if len(records) == 1:
        return records[0]
    stages = tuple(
        StageDetails(
            number=number,
            source_file=each.source.source_file if has_log else None,
            applied=each.applied,
            geometry=Geometry() if number == 1 else _changes(each.geometry, first.geometry),
            decisions=each.decisions,
        )
        for number, (each, has_log) in enumerate(zip((each.specimen for each in records), has_logs, strict=True), 1)
    )
    items = CertificateItems(**joined_items([vars(record.specimen.items) for record in records]))
    specimen = replace(
        first, name=f"{first.series}/{first.stage_of}", stages=stages, decisions=Decisions(), items=items
    )
    findings = tuple(
        replace(finding, specimen=specimen.name, stage=number)
        for number, record in enumerate(records, 1)
        for finding in record.findings
        # Reconsolidation at the head of a later file looks like drainage.
        if number == 1 or finding.severity == "error" or finding.code not in (codes.WRONG_TEST, codes.ASSUMED_TEST)
    )
    logs = [record.log for record in records if record.log]
    is_whole = logs and all(record.log or not is_needed(record, has_log=False) for record in records)
    return TestRecord(
        specimen=specimen, log=joined_log(logs) if is_whole else None, findings=findings, how=records[0].how
    )


def _changes(own: Geometry, first: Geometry) -> Geometry:
    """A size that merely repeats the first file's is not this stage's."""
    return Geometry(**{name: value for name, value in vars(own).items() if value != getattr(first, name)})
