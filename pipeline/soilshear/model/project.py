"""A whole workspace: what went in, and all that came of it."""

from dataclasses import dataclass
from typing import Literal

from soilshear.model.fits import CriticalEstimate, EnvelopeFit, EnvelopePoint
from soilshear.model.material import Material
from soilshear.model.parameters import ModelParameter
from soilshear.model.results import SpecimenResult
from soilshear.model.review import Decision, ReviewedFinding
from soilshear.model.specimen import Origin

FileRole = Literal["data", "sheet", "ignored"]


@dataclass(frozen=True, kw_only=True)
class InputFile:
    """`sha256` is None for a file that was refused unread."""

    source_file: str
    role: FileRole
    sha256: str | None = None
    bytes: int = 0


@dataclass(frozen=True, kw_only=True)
class SeriesSummary:
    """`settings` are the series' changes to params.yaml, as JSON."""

    series: str
    origin: Origin
    citation: str | None = None
    paper: str | None = None
    settings: str | None = None


@dataclass(frozen=True, kw_only=True)
class ProjectResult:
    """`findings` are all of them, the specimens' own too, errors first."""

    specimens: list[SpecimenResult]
    materials: list[Material]
    envelopes: list[EnvelopeFit]
    envelope_points: list[EnvelopePoint]
    critical_state: list[CriticalEstimate]
    models: list[ModelParameter]
    decisions: list[Decision]
    findings: list[ReviewedFinding]
