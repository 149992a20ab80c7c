"""What was made of a table's columns, so that a person can check it."""

from dataclasses import dataclass

from soilshear.model.channels import ApparatusName, Channel


@dataclass(frozen=True)
class ColumnUse:
    """`index` counts from 0. `positive` is `dilation` or `contraction`, where the sign is known from the start."""

    index: int
    channel: Channel
    unit: str | None
    positive: str | None
    zero: float
    factor: float | None
    is_named_by_header: bool
    evidence: str


@dataclass(frozen=True)
class TableUse:
    """`labels` are the columns that part stages or specimens. `apparatus` is None if the table was not understood."""

    sheet: str
    first_line: int
    headers: tuple[str, ...]
    header_units: tuple[str, ...]
    apparatus: ApparatusName | None = None
    columns: tuple[ColumnUse, ...] = ()
    labels: tuple[int, ...] = ()
