"""A log in a table: delimited text or a sheet, by plain headers, a mapping or a profile."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from soilshear.model import codes
from soilshear.model.channels import TRAVEL, VOLUME, Channels, Floats, Integers, first_of
from soilshear.model.findings import Finding, InputError, has_error
from soilshear.model.log import Log, Stage
from soilshear.model.questions import Answer, Question
from soilshear.model.settings import IngestSettings
from soilshear.readers import gdslab, names
from soilshear.readers.configuration import built_in_profiles
from soilshear.readers.identities.columns import Table
from soilshear.readers.identities.identify import channels_of, identify
from soilshear.readers.part import Part
from soilshear.readers.series import ReadOptions
from soilshear.readers.table.body import Body, read_body
from soilshear.readers.table.gaps import damage_findings, fill_gaps
from soilshear.readers.table.grid import Grid
from soilshear.readers.table.header_block import mapped_details
from soilshear.readers.table.layout import Layout
from soilshear.readers.table.mapping import Block, is_corrected
from soilshear.readers.table.shear_stage import Stages, change, find_stages
from soilshear.readers.table.specimen_columns import column_findings, how_read, specimen_columns, table_use
from soilshear.readers.table.stated_details import (
    add_other_details,
    ask_about_shear_strain,
    details_above,
    note_other_test,
)
from soilshear.readers.table.times import numeric_time, stamped_time
from soilshear.signal.stages import runs_between_resets


def read_table_logs(
    grid: Grid, layout: Layout, workbook: Sequence[Grid], first_ordinal: int, limits: IngestSettings
) -> list[Part]:
    """One part per specimen. A fault in one specimen's rows leaves the others readable."""
    _refuse_look_alike(grid, layout)
    found: list[tuple[Part, Integers, Body, Block]] = []
    for block in layout.blocks:
        body = read_body(grid, layout, block)
        for name, rows in _specimen_rows(body, block, layout.options).items():
            part = Part(
                "/".join(filter(None, (block.name, name))),
                layout=layout.profile or "table",
                line=int(body.lines[rows[0]]),
                findings=list(body.findings),
                how=[_place(grid, layout, body)],
            )
            if not _names_its_values(layout):
                part.details, part.doubts = details_above(grid, layout, block.span, body.decimal)
            found.append((part, rows, body, block))
    parts = [part for part, *_ in found]
    if not _names_its_values(layout):
        spans = [_line_span(rows, body) for _, rows, body, _ in found]
        add_other_details(parts, spans, grid, layout, workbook, body.decimal)
    note_other_test(parts, grid, layout)
    _ask_whether_stages(parts, layout)
    ask_about_shear_strain(parts, grid, layout)
    for ordinal, (part, rows, body, block) in enumerate(found, first_ordinal):
        try:
            part.details |= mapped_details(layout.options.values, grid, workbook, ordinal, body.decimal)
            _read_specimen(part, grid.name, rows, body, block, layout, limits)
        except InputError as error:
            part.findings.append(error.finding)
    return parts


def _ask_whether_stages(parts: list[Part], layout: Layout) -> None:
    """Splitting by a stage column makes each stage a specimen of the original size, with a peak of its own."""
    block = layout.blocks[0]
    if len(parts) < 2 or block.split_index is None or block.split_index != block.stage_index:
        return
    message = (
        "`read.split_by` makes each stage a specimen of its own, which is wrong for a multi-stage or reversal test. "
        "For such a test, remove it from series.yaml. If each stage had a fresh specimen, set "
        "`read.one_specimen: false`."
    )
    question = Question("read.one_specimen", "Is this one specimen?", (Answer("false", "each had a fresh specimen"),))
    for part in parts[1:] if layout.options.one_specimen is not False else []:
        part.doubts["stage_of"] = Finding("warning", codes.MULTI_STAGE, message, part.line).asking(question)


def _line_span(rows: Integers, body: Body) -> tuple[int, int]:
    """The lines of a specimen's first and last readings. A note below them fills fewer columns."""
    filled = np.sum([np.isfinite(values[rows]) for values in body.values.values()], axis=0)
    lines = body.lines[rows][filled >= np.median(filled)]
    return int(body.lines[rows[0]]), int(lines[-1])


def _names_its_values(layout: Layout) -> bool:
    """A machine's own layout, or a copy of it under any name, says which values in its header can be trusted."""
    options = layout.options
    return options.only_mapped and any(
        profile.read.only_mapped and _sources(profile.read).items() <= _sources(options).items()
        for profile in built_in_profiles().values()
    )


def _sources(options: ReadOptions) -> dict[str, int | str | None]:
    return {channel: mapping.source for channel, mapping in options.columns.items()}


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


def _refuse_look_alike(grid: Grid, layout: Layout) -> None:
    if layout.profile:
        return
    for row in [*layout.table.above, *layout.table.header_rows]:
        if test := names.other_test(" ".join(grid.text_cells(row))[:2000], "look_alikes"):
            raise other_test_error(test, row[0])


def other_test_error(test: str, line: int | None) -> InputError:
    return InputError(
        codes.OTHER_TEST,
        f"The file appears to be from {test}; only monotonic direct shear and triaxial tests can be reduced. "
        "Move it out of raw_data, or list it under `ignore` in series.yaml.",
        line,
    )


def _specimen_rows(body: Body, block: Block, options: ReadOptions) -> dict[str, Integers]:
    if block.split_index is None and options.one_specimen is False:
        travel = first_of(body.values, TRAVEL[block.apparatus])
        runs = [slice(None)] if travel is None else runs_between_resets(np.abs(np.nan_to_num(travel)))
        return {
            str(number) if len(runs) > 1 else "": np.arange(len(body.lines))[run] for number, run in enumerate(runs, 1)
        }
    if block.split_index is None:
        return {"": np.arange(len(body.lines))}
    rows: dict[str, list[int]] = {}
    for row, label in enumerate(body.labels[block.split_index]):
        rows.setdefault(label, []).append(row)
    if len(rows) > max(1, len(body.lines) / 2):
        raise InputError(
            codes.AMBIGUOUS_COLUMN,
            f"Column {block.split_index + 1} should name the specimen, but changes on nearly every row. "
            "Correct `read.split_by`, or set `read.only_mapped: true` and map the columns, in series.yaml.",
        )
    return {label: np.array(numbers) for label, numbers in rows.items()}


def _read_specimen(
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


def _place(grid: Grid, layout: Layout, body: Body) -> str:
    place = f"sheet `{grid.name}`" if grid.delimiter is None else f"delimiter {grid.delimiter!r}"
    header = f"header on line {layout.table.line}" if layout.table.header_rows else "no header"
    return f"{place}, decimal mark {body.decimal!r}, {header}"
