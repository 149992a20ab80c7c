"""One specimen's rows of a table to its log: the columns identified, and the rows cut into stages."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from soilshear.model import codes
from soilshear.model.channels import TRAVEL, VOLUME, Channels, Floats, Integers, first_of
from soilshear.model.findings import Finding, has_error
from soilshear.model.log import Log, Stage
from soilshear.model.settings import IngestSettings
from soilshear.readers import gdslab
from soilshear.readers.identities.columns import Table
from soilshear.readers.identities.identify import channels_of, identify
from soilshear.readers.part import Part
from soilshear.readers.table.body import Body
from soilshear.readers.table.gaps import damage_findings, fill_gaps
from soilshear.readers.table.layout import Layout
from soilshear.readers.table.mapping import Block, is_corrected
from soilshear.readers.table.shear_stage import Stages, change, find_stages
from soilshear.readers.table.specimen_columns import column_findings, how_read, specimen_columns, table_use
from soilshear.readers.table.times import numeric_time, stamped_time


def read_specimen(
    part: Part, sheet: str, rows: Integers, body: Body, block: Block, layout: Layout, limits: IngestSettings
) -> None:
    options, known = layout.options, layout.request.known
    labels = None if block.stage_index is None else [body.labels[block.stage_index][row] for row in rows]

    def stages_of(channels: Channels) -> Stages:
        return find_stages(block.apparatus, channels, labels, options.shear_stage.value if options.shear_stage else ())

    columns = Table(
        block.apparatus,
        specimen_columns(body, rows, block, layout),
        known(sheet, part) if known else part.details,
        layout.table.line,
        area_corrected=options.area_corrected,
    )
    derived = identify(columns, lambda channels: stages_of(channels).shear, only_mapped=options.only_mapped)
    part.details |= columns.found
    part.findings += columns.findings + column_findings(columns, block, layout)
    part.how += how_read(columns, derived, block, layout)
    part.table = table_use(columns, sheet, block, layout)
    part.lacking = columns.lacking
    table = _all_readings(columns, rows, body, block, layout)
    if labels:
        table.labels = np.cumsum([0, *(label != before for before, label in pairwise(labels))])
    if has_error(columns.findings) or columns.lacking:
        part.draft = Log(block.apparatus, [table.rows(np.all(np.isfinite([*table.channels.values()]), axis=0))])
        return
    _attach_log(part, table, stages_of(table.channels), columns, body, block, layout, limits)


def _all_readings(columns: Table, rows: Integers, body: Body, block: Block, layout: Layout) -> Stage:
    """A specimen's rows as one stage, to be cut into its stages."""
    stage, headers = Stage("shear", body.lines[rows], channels_of(columns)), layout.table.headers
    used = {column.source.index for column in columns.columns if column.channel}
    named = {source.index: body.values[channel] for channel, source in block.sources.items()}
    spare = {index: values[rows] for index, values in body.others.items() if index not in used}
    if timed := numeric_time(spare, headers, block.time):
        used.add(timed[0])
        stage.time_s = timed[1]
    elif body.stamps:
        stamps = {index: [cells[row] for row in rows] for index, cells in body.stamps.items()}
        stage.time_s = stamped_time(stamps, headers)
    for index, values in sorted((named | body.others).items()):
        if index not in used:
            title = headers[index].text if index < len(headers) else ""
            title = title if title and title not in stage.unused else f"{title} (column {index + 1})"
            stage.unused[title] = values[rows]
    return stage


def _attach_log(
    part: Part,
    table: Stage,
    found: Stages,
    columns: Table,
    body: Body,
    block: Block,
    layout: Layout,
    limits: IngestSettings,
) -> None:
    shear = table.rows(found.shear)
    travel = first_of(shear.channels, TRAVEL[block.apparatus])
    assert travel is not None
    part.findings += fill_gaps(shear.channels, travel, shear.lines, body, limits)
    whole = np.all([np.isfinite(values) for values in shear.channels.values()], axis=0)
    part.findings += damage_findings(shear.lines, whole, shear.channels, body, limits)
    if found.consolidation and block.stage_index is None:
        message = "The rows above this line were taken as consolidation, since shear has not started in them."
        part.findings.append(Finding("note", codes.SHEAR_START, message, int(shear.lines[0])))
    shear = shear.rows(whole)
    if shear.labels is not None and len(shear.labels) and not np.ptp(shear.labels):
        shear.labels = None
    sources = {column.channel: column.source for column in columns.columns}
    volume = next((sources[channel] for channel in VOLUME if channel in sources), None)
    sign_stated = volume is not None and volume.positive is not None
    log = Log(
        block.apparatus,
        [*_before_shear(table, found, sign_stated), shear],
        sign_stated=sign_stated,
        is_one_specimen=bool(layout.options.one_specimen),
        area_corrected=columns.area_corrected
        or ("shear_stress" in sources and is_corrected(sources["shear_stress"].header)),
    )
    if found.b_value is not None:
        part.details.setdefault("b_value", found.b_value)
    if gdslab.is_gdslab(block):
        before = table.rows(slice(found.shear.start)).channels
        gdslab.finish(part, shear, log.consolidation_before(shear), before, layout.options)
    part.how.append(f"shear: {len(shear.lines)} readings, lines {shear.lines[0]} to {shear.lines[-1]}")
    part.kind, part.log, part.line = "log", log, int(shear.lines[0])


def _before_shear(table: Stage, found: Stages, sign_stated: bool) -> list[Stage]:
    stages = []
    if saturated := (found.consolidation or found.shear).start:
        stages.append(replace(table.rows(slice(saturated)), kind="saturation"))
    if found.consolidation:
        stages.append(_consolidation(table.rows(found.consolidation), sign_stated))
    return stages


def _consolidation(readings: Stage, sign_stated: bool) -> Stage:
    def shrinkage(values: Floats) -> float:
        # Without a stated sign, consolidation is taken to shrink the specimen.
        return -change(values) if sign_stated else abs(change(values))

    stage, channels = replace(readings, kind="consolidation"), readings.channels
    if "vertical_displacement" in channels:
        stage.settlement_mm = shrinkage(channels["vertical_displacement"])
    elif "axial_displacement" in channels:
        # A ram that is not in contact records nothing.
        stage.settlement_mm = abs(change(channels["axial_displacement"])) or None
    if "volume_change" in channels:
        stage.drained_mm3 = shrinkage(channels["volume_change"])
    return stage
