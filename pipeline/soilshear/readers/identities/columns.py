"""A specimen's numeric columns, and what has been made of each so far."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from soilshear.model import codes
from soilshear.model.channels import DIMENSIONS, ApparatusName, Channel, Channels, Floats, Integers
from soilshear.model.findings import Finding, InputError
from soilshear.model.log import AreaCorrected
from soilshear.model.questions import Answer, Question
from soilshear.model.units import factor
from soilshear.readers.identities import shapes
from soilshear.readers.table.calibration import convert
from soilshear.readers.table.mapping import Source
from soilshear.tables.columns import Row

_MOST_HINTS = 3
"""A header that suggests more channels than this says little about which it is."""
_MEASURED = ("stress", "force", "length", "strain", "volume", "area")


@dataclass(eq=False)
class Column:
    """`named` is the channel that the header or a mapping gives it, and `channel` the one it is used as.

    `values` are in the canonical unit of `dimension`. Without a usable unit they are as written, `dimension` is
    None and `fault` says why. `shear` is a sample of them from the shear stage, or None if too many are blank.
    """

    source: Source
    readings: Floats
    named: Channel | None
    hints: frozenset[str] = frozenset()
    channel: Channel | None = None
    dimension: str | None = None
    fault: InputError | None = None
    values: Floats = field(init=False)
    shear: Floats | None = None
    sampled_rows: Integers = field(init=False)
    assumed_unit: Answer | None = None
    reference: int | str = ""
    """What a mapping's `from` must say to mean this column and no other."""
    evidence: str = ""

    def __post_init__(self) -> None:
        self.values = self.readings
        unit = self.source.unit or ""
        dimensions = [DIMENSIONS[self.named]] if self.named else [name for name in _MEASURED if factor(unit, name)]
        try:
            if dimensions:
                self.values = convert(self.named or "", dimensions[0], self.readings, self.source)
                self.dimension = dimensions[0]
        except InputError as error:
            self.fault = error

    @property
    def title(self) -> str:
        return f"`{self.source.header.text or self.source.index + 1}`"

    @property
    def sample(self) -> Floats:
        assert self.shear is not None
        return self.shear

    def suggests(self, channel: Channel) -> bool:
        return channel in self.hints and len(self.hints) <= _MOST_HINTS

    def rescale(self, scale: float, reason: str = "") -> None:
        self.values = scale * self.values
        self.shear = None if self.shear is None else scale * self.shear
        self.source = replace(self.source, remarks=(*self.source.remarks, reason) if reason else self.source.remarks)

    def give_unit(self, unit: str, dimension: str, reason: str = "") -> None:
        self.source = replace(self.source, mapping=self.source.mapping.model_copy(update={"default_unit": unit}))
        values = convert(self.named or "", dimension, self.readings, self.source)
        self.shear = None if self.shear is None else values[self.sampled_rows]
        self.values, self.dimension, self.fault = values, dimension, None
        self.rescale(1, reason)

    def state_sign(self, sign: int, reason: str) -> None:
        """`sign` is 1 if the volume reading grows with dilation."""
        self.rescale(sign, reason)
        self.source = replace(self.source, positive="dilation" if sign > 0 else "contraction")

    @property
    def scale(self) -> float:
        """What its unit multiplied the readings by."""
        return factor(self.source.unit or "", self.dimension) or 1 if self.dimension else 1

    def as_ratio(self) -> None:
        self.rescale(1 / self.scale)
        self.dimension = "ratio"

    def mapping(self, **keys: Any) -> dict[str, Any]:
        return {"from": self.reference} | keys


@dataclass
class Table:
    """`known` is what the file, the sheets and series.yaml say of the specimen; `found` is what the columns add.

    `derived` are channels that no one column holds, calculated from several. `lacking` are the specimen
    details without which a column cannot be converted.
    """

    apparatus: ApparatusName
    columns: list[Column]
    known: Row
    line: int
    found: Row = field(default_factory=dict)
    derived: Channels = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    lacking: list[str] = field(default_factory=list)
    area_corrected: AreaCorrected = False

    def detail(self, *names: str) -> float | None:
        """The first of these that is given."""
        details = self.known | self.found
        return next((float(details[name]) for name in names if details.get(name) is not None), None)

    def column_of(self, *channels: Channel) -> Column | None:
        """The column of the first of these channels that has readings in shear."""
        used = {column.channel: column for column in self.columns if column.shear is not None}
        return next((used[channel] for channel in channels if channel in used), None)

    def measured(self, *channels: Channel) -> Column | None:
        """The same, among the columns whose unit is known."""
        columns = (self.column_of(channel) for channel in channels)
        return next((column for column in columns if column and column.dimension), None)

    def unnamed(self, *dimensions: str | None) -> list[Column]:
        return [
            column
            for column in self.columns
            if not (column.named or column.channel) and column.dimension in dimensions and column.shear is not None
        ]

    def take_sample(self, rows: Integers) -> None:
        """Keep the rows in which every column that is read throughout has a number."""
        whole = np.ones(len(rows), dtype=bool)
        samples = {}
        for column in self.columns:
            values = column.values[rows]
            is_read = np.isfinite(values)
            if is_read.mean() > 0.5:
                samples[column], whole = values, whole & is_read
            elif np.isfinite(column.values).sum() == 1:
                samples[column] = np.full(len(rows), np.nanmax(column.values))
        for column in self.columns:
            column.shear = samples[column][whole] if column in samples and whole.sum() >= 5 else None
            column.sampled_rows = rows[whole]

    def adopt(self, column: Column, channel: Channel, evidence: str, *, is_proven: bool = False) -> None:
        """Use a column that no header names. Unless an identity or its header bears that out, ask."""
        column.channel, column.evidence = channel, evidence
        message = f"Column {column.title} was taken as {channel}, since {evidence}."
        others = [each for each in self.unnamed(column.dimension) if each.suggests(channel)]
        is_alone = all(shapes.proportion(each.sample, column.sample) for each in others)
        if is_proven or (column.suggests(channel) and is_alone):
            self.findings.append(Finding("note", codes.IDENTIFIED_COLUMN, message, self.line))
            return
        answer = mapping_answer({channel: column.mapping()}, evidence)
        remedy = f"If that is right, confirm it in series.yaml: `read: {{columns: {answer.value}}}`. {OR_ELSE}"
        question = Question("read.columns", f"What does column {column.title} hold?", (answer,), is_supported=True)
        self.findings.append(
            Finding("warning", codes.ASSUMED_COLUMN, f"{message} {remedy}", self.line).asking(question)
        )


OR_ELSE = "Otherwise map it as what it is, or list it under `read.unused_columns`."


def mapping_answer(mappings: dict[Channel, dict[str, Any]], evidence: str) -> Answer:
    """An answer for `read.columns`."""
    return Answer(flow_yaml(mappings), evidence)


def flow_yaml(value: Any) -> str:
    """YAML on one line, with text quoted so that a header may hold any sign."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {flow_yaml(item)}" for key, item in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False)


def listed(columns: Iterable[Column]) -> str:
    *others, last = (column.title for column in columns)
    return f"{', '.join(others)} and {last}" if others else last
