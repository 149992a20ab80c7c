"""One cause in many files as one message."""

import re
from collections.abc import Iterable, Sequence

from soilshear.model.findings import Finding, first_few
from soilshear.model.grouping import grouped

_MOST_FILES = 6
_NUMBER = re.compile(r"[-−]?\d+(?:[.,]\d+)?")


def by_cause(findings: Iterable[Finding]) -> list[list[Finding]]:
    """In the order of each cause's first finding."""
    return list(grouped(findings, cause_of).values())


def cause_of(finding: Finding) -> tuple[object, ...]:
    """Findings share a cause if they ask the same questions, or if they differ only in numbers and the file's name."""
    if finding.questions:
        return finding.severity, finding.code, *((question.setting, question.text) for question in finding.questions)
    file = finding.source_file.rpartition("/")[2]
    return finding.severity, finding.code, _NUMBER.sub("", finding.message.replace(file, ""))


def as_one(group: Sequence[Finding]) -> str:
    """The first finding in full, and where the others are."""
    first, *others = group
    if not others:
        return str(first)
    return f"{first}\n    The same in {len(others)} more: {first_few((each.place for each in others), _MOST_FILES)}"
