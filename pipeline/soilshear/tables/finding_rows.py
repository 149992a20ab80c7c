"""Findings as table rows, and back."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

from soilshear.model.findings import Finding
from soilshear.model.questions import Answer, Question
from soilshear.model.review import ReviewedFinding
from soilshear.model.specimen import MaterialKey, SetKey
from soilshear.tables.columns import Row, Table
from soilshear.tables.csv_files import read_table, write_table
from soilshear.tables.flat_rows import filled, flat, material_key_from, set_key_from


def finding_row(finding: Finding) -> Row:
    group = {} if finding.group is None else finding.group._asdict()
    row = flat(finding, without=("group", "questions")) | {"subject": finding.subject} | group
    if finding.questions:
        row["questions"] = json.dumps([asdict(question) for question in finding.questions], ensure_ascii=False)
    return row


def finding_from(row: Row) -> Finding:
    group: SetKey | MaterialKey | None = None
    if row["subject"] == "set":
        group = set_key_from(row)
    elif row["subject"] == "material":
        group = material_key_from(row)
    questions = tuple(
        Question(**asked | {"answers": tuple(Answer(**answer) for answer in asked["answers"])})
        for asked in json.loads(row.get("questions", "[]"))
    )
    return filled(Finding, row, group=group, questions=questions)


def reviewed_row(reviewed: ReviewedFinding) -> Row:
    return finding_row(reviewed.finding) | flat(reviewed, without=("finding",))


def reviewed_from(row: Row) -> ReviewedFinding:
    return filled(ReviewedFinding, row, finding=finding_from(row))


def write_findings(root: Path, table: Table, findings: Iterable[Finding]) -> None:
    write_table(root, table, [finding_row(finding) for finding in findings])


def read_findings(root: Path, table: Table) -> list[Finding]:
    return [finding_from(row) for row in read_table(root, table)]
