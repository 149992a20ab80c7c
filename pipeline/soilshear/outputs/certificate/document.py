"""All that a certificate says, as plain text. `certificate.typ` only lays it out.

In a label, what follows an underscore is set as a subscript. Only labels are never a user's words.
"""

from dataclasses import dataclass

from soilshear.outputs.report.figures.chart import Chart

Pairs = list[tuple[str, str]]
"""Labels with their values."""


@dataclass(frozen=True)
class Line:
    """A row of a table. One with no cells is a heading."""

    label: str
    cells: tuple[str, ...] = ()


@dataclass(frozen=True)
class Grid:
    """`headings` are labels, one for each cell of a line."""

    headings: tuple[str, ...]
    lines: list[Line]


@dataclass(frozen=True, kw_only=True)
class Wording:
    """`marks` stand on every page. `notices` say why."""

    title: str
    number: str
    laboratory: str
    laboratory_address: str
    accreditation: str
    marks: list[str]
    notices: list[str]
    job: Pairs
    sample: Pairs
    parameters: Grid
    on_parameters: list[str]
    specimens: Grid
    method: Pairs
    remarks: list[tuple[str, list[str]]]
    sources: list[tuple[str, str]]
    people: Pairs
    statement: str
    software: str


@dataclass(frozen=True)
class Certificate:
    wording: Wording
    envelope: Chart | None
    curves: Chart | None


def given(pairs: dict[str, str | None]) -> Pairs:
    return [(label, value) for label, value in pairs.items() if value]
