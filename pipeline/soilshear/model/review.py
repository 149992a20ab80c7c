"""A reviewer's acceptances and decisions."""

from dataclasses import dataclass
from typing import Literal

from soilshear.model.findings import Finding


@dataclass(frozen=True, kw_only=True)
class Acceptance:
    """A row of accepted.csv, with where it stands. `file` is under raw_data."""

    file: str
    code: str
    sha256: str
    reason: str
    series: str
    source_file: str
    source_line: int
    part: str | None = None
    reviewer: str | None = None


@dataclass(frozen=True)
class ReviewedFinding:
    """`sha256` is what an acceptance must quote, and `accepted` is the reviewer's reason."""

    finding: Finding
    sha256: str | None = None
    accepted: str | None = None


@dataclass(frozen=True, kw_only=True)
class Decision:
    """With the envelope of the specimen's set before and after this one decision."""

    decision: Literal["exclude", "move_failure", "accept"]
    status: Literal["applied", "lapsed"] = "applied"
    source_file: str | None = None
    specimen: str | None = None
    detail: str | None = None
    reason: str | None = None
    reviewer: str | None = None
    series: str | None = None
    material: str | None = None
    set: str | None = None
    test: str | None = None
    c_before_kpa: float | None = None
    c_after_kpa: float | None = None
    phi_before_deg: float | None = None
    phi_after_deg: float | None = None
