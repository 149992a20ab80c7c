"""One specimen's rows of a table as columns, each with what its header and the settings say of it."""

from soilshear.model import codes
from soilshear.model.channels import DIMENSIONS, ROLES, Channel, Floats, Integers
from soilshear.model.findings import Finding
from soilshear.model.table_use import ColumnUse, TableUse
from soilshear.readers import names
from soilshear.readers.identities.columns import Column, Table
from soilshear.readers.series import ColumnMapping
from soilshear.readers.table.body import Body
from soilshear.readers.table.calibration import describe, unit_conflict
from soilshear.readers.table.headers import recognise
from soilshear.readers.table.layout import Layout
from soilshear.readers.table.mapping import Block, Source, idle_settings


def specimen_columns(body: Body, rows: Integers, block: Block, layout: Layout) -> list[Column]:
    """In the file's order. Columns that cannot matter, or that the settings rule out, are left out."""
    headers = layout.table.headers
    texts = [header.text for header in headers]

    def column(source: Source, readings: Floats, named: Channel | None, hints: frozenset[str] = frozenset()) -> Column:
        text = source.header.text
        reference = text if text and texts.count(text) == 1 and not text.isdecimal() else source.index + 1
        return Column(source, readings[rows], named, hints, channel=named, reference=reference)

    columns = [column(source, body.values[channel], channel) for channel, source in block.sources.items()]
    columns += [column(twin, body.others[twin.index], name) for name, twin in block.twins if twin.index in body.others]
    taken = {each.source.index for each in columns} | block.set_aside | {block.time.index if block.time else -1}
    if not (layout.options.only_mapped or layout.options.side_by_side):
        for index, readings in body.others.items():
            header = headers[index]
            if index not in taken and not names.is_irrelevant(header):
                named = recognise(header, block.apparatus)
                hints = {named[0]} & DIMENSIONS.keys() if named else names.hints(header, block.apparatus)
                source = Source(index, header, ColumnMapping(), header.positive, mapped=False)
                columns.append(column(source, readings, None, frozenset(hints)))
    return sorted(columns, key=lambda each: each.source.index)


def column_findings(table: Table, block: Block, layout: Layout) -> list[Finding]:
    """On the settings under `read.columns`: those that contradict a header, and those that did nothing."""
    findings = [
        finding
        for column in table.columns
        if column.named and column.channel
        for finding in unit_conflict(column.named, column.source, table.line)
    ]
    used = {column.channel for column in table.columns}
    for setting in idle_settings(layout.table.headers, layout.blocks, layout.options):
        channel = setting.removeprefix("read.columns.")
        # A setting for a quantity that this file lacks altogether is meant for the series' other files.
        matters = channel in used or any(channel in role and used.intersection(role) for role in ROLES)
        remedy = "Name its column with `from`, or remove it." if channel != setting else "Correct or remove it."
        message = f"`{setting}` had no effect, since no header of this file names that column. {remedy}"
        findings.append(Finding("warning" if matters else "note", codes.SETTING_UNUSED, message, table.line))
    return findings


def table_use(table: Table, sheet: str, block: Block, layout: Layout) -> TableUse:
    uses = [
        column_use(column.channel, column.named, column.source, column.evidence)
        for column in table.columns
        if column.channel
    ]
    uses += [column_use("time", "time", block.time)] if block.time else []
    found, labels = layout.table, tuple(block.label_indices)
    return TableUse(sheet, found.first_line, found.texts, found.units, table.apparatus, tuple(uses), labels)


def column_use(channel: Channel, named: Channel | None, source: Source, evidence: str = "") -> ColumnUse:
    if channel != named:
        reason = evidence or "its readings fit the other columns so"
    else:
        reason = "an answer or a profile says so" if source.mapped else "its header says so"
    words = "; ".join([reason, *source.remarks])
    is_named = channel == named and not source.mapped
    sentence, mapping = f"{words[0].upper()}{words[1:]}.", source.mapping
    return ColumnUse(
        source.index, channel, source.unit, source.positive, mapping.zero, mapping.factor, is_named, sentence
    )


def how_read(table: Table, derived: list[str], block: Block, layout: Layout) -> list[str]:
    """For `soilshear inspect` and the specimen's page."""
    used = {column.source.index for column in table.columns if column.channel} | set(block.label_indices)
    used |= {source.index for other in layout.blocks if other is not block for source in other.sources.values()}
    headers = enumerate(layout.table.headers)
    unused = [f"`{header.text}`" for index, header in headers if header.text and index not in used]
    return [
        *(describe(column.channel, column.source) for column in table.columns if column.channel),
        *derived,
        *(f"{name}: {value:.4g}, from the columns" for name, value in table.found.items()),
        *([f"columns not used: {', '.join(unused)}"] if unused else []),
    ]
