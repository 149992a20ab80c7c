"""A log in a table: delimited text or a sheet, by plain headers, a mapping or a profile."""

from collections.abc import Sequence

import numpy as np

from soilshear.model.channels import TRAVEL, VOLUME, Floats, Integers, Log, Part, first_of
from soilshear.model.findings import Finding, InputError
from soilshear.model.settings import IngestSettings
from soilshear.readers import gdslab, names
from soilshear.readers.configuration import built_in_profiles
from soilshear.readers.table.body import Body, read_body
from soilshear.readers.table.calibration import describe, to_channels
from soilshear.readers.table.gaps import damage_findings, fill_gaps
from soilshear.readers.table.grid import Grid
from soilshear.readers.table.header_block import labelled_facts, mapped_facts
from soilshear.readers.table.layout import Layout
from soilshear.readers.table.mapping import Block, says_corrected
from soilshear.readers.table.shear_stage import change, find_stages


def read_table_logs(
    grid: Grid, layout: Layout, workbook: Sequence[Grid], first_ordinal: int, limits: IngestSettings
) -> list[Part]:
    """One part a specimen. A fault in one specimen's rows leaves the others readable."""
    _refuse_look_alike(grid, layout)
    parts: list[Part] = []
    for block in layout.blocks:
        body = read_body(grid, layout, block)
        channels, findings = to_channels(body.values, block.sources, layout.table.line)
        for name, rows in _specimen_rows(body, block).items():
            part = Part(
                "/".join(filter(None, (block.name, name))),
                layout=layout.profile or "table",
                line=int(body.lines[rows[0]]),
                findings=[*body.findings, *findings],
                how=_how(grid, layout, block, body),
            )
            try:
                # A built-in layout names the values that can be trusted.
                if not (layout.options.only_mapped and layout.profile in built_in_profiles()):
                    part.facts, warnings = labelled_facts(grid, layout.table.above, block.span, body.decimal)
                    part.findings += warnings
                ordinal = first_ordinal + len(parts)
                part.facts |= mapped_facts(layout.options.values, grid, workbook, ordinal, body.decimal)
                own = {channel: values[rows] for channel, values in channels.items()}
                _attach_log(part, own, rows, body, block, layout, limits)
            except InputError as error:
                part.findings.append(error.finding)
            parts.append(part)
    return parts


def _refuse_look_alike(grid: Grid, layout: Layout) -> None:
    if layout.profile:
        return
    for row in [*layout.table.above, *layout.table.header_rows]:
        if test := names.other_test(" ".join(grid.text_cells(row))[:2000], "look_alikes"):
            raise other_test_error(test, row[0])


def other_test_error(test: str, line: int | None) -> InputError:
    return InputError(
        "other_test",
        f"The file appears to be from {test}; only monotonic direct shear and triaxial tests can be reduced. "
        "Move it out of raw_data, or list it under `ignore` in series.yaml.",
        line,
    )


def _specimen_rows(body: Body, block: Block) -> dict[str, Integers]:
    if block.split_index is None:
        return {"": np.arange(len(body.lines))}
    rows: dict[str, list[int]] = {}
    for row, label in enumerate(body.labels[block.split_index]):
        rows.setdefault(label, []).append(row)
    if len(rows) > max(1, len(body.lines) / 2):
        raise InputError(
            "ambiguous_column",
            f"Column {block.split_index + 1} should name the specimen, but changes on nearly every row. "
            "Correct `read.split_by`, or set `read.only_mapped: true` and map the columns, in series.yaml.",
        )
    return {label: np.array(numbers) for label, numbers in rows.items()}


def _attach_log(
    part: Part,
    channels: dict[str, Floats],
    rows: Integers,
    body: Body,
    block: Block,
    layout: Layout,
    limits: IngestSettings,
) -> None:
    stage = layout.options.shear_stage
    labels = None if block.stage_index is None else [body.labels[block.stage_index][row] for row in rows]
    stages = find_stages(block.apparatus, channels, labels, stage.value if stage else ())
    lines = body.lines[rows][stages.shear]
    shear = {channel: values[stages.shear] for channel, values in channels.items()}
    travel = first_of(shear, TRAVEL[block.apparatus])
    assert travel is not None
    part.findings += fill_gaps(shear, travel, lines, body, limits)
    whole = np.all([np.isfinite(values) for values in shear.values()], axis=0)
    part.findings += damage_findings(lines, whole, shear, body, limits)
    volume = next((block.sources[channel] for channel in VOLUME if channel in channels), None)
    log = Log(
        block.apparatus,
        lines[whole],
        {channel: values[whole] for channel, values in shear.items()},
        sign_stated=volume is not None and volume.positive is not None,
        area_corrected=layout.options.area_corrected or says_corrected(block),
    )
    if stages.b_value is not None:
        part.facts.setdefault("b_value", stages.b_value)
    if stages.consolidation is not None:
        _record_consolidation(log, {name: values[stages.consolidation] for name, values in channels.items()})
        if labels is None:
            message = "The rows above this line were taken as consolidation, since shear has not started in them."
            part.findings.append(Finding("note", "shear_start", message, int(lines[0])))
    if layout.profile == "gdslab":
        before = {name: values[: stages.shear.start] for name, values in channels.items()}
        gdslab.finish(part, log, before, layout.options)
    part.how.append(f"shear: {len(log.lines)} readings, lines {log.lines[0]} to {log.lines[-1]}")
    part.kind, part.log, part.line = "log", log, int(log.lines[0])


def _record_consolidation(log: Log, channels: dict[str, Floats]) -> None:
    def shrinkage(values: Floats) -> float:
        # Without a stated sign, consolidation is taken to shrink the specimen.
        return -change(values) if log.sign_stated else abs(change(values))

    if "vertical_displacement" in channels:
        log.settlement_mm = shrinkage(channels["vertical_displacement"])
    elif "axial_displacement" in channels:
        # A ram that is not in contact records nothing.
        log.settlement_mm = abs(change(channels["axial_displacement"])) or None
    if "volume_change" in channels:
        log.drained_mm3 = shrinkage(channels["volume_change"])


def _how(grid: Grid, layout: Layout, block: Block, body: Body) -> list[str]:
    place = f"sheet `{grid.name}`" if grid.delimiter is None else f"delimiter {grid.delimiter!r}"
    header = f"header on line {layout.table.line}" if layout.table.header_rows else "no header"
    used = {source.index for other in layout.blocks for source in other.sources.values()}
    used.update(block.label_indices)
    unused = [
        f"`{header.text}`" for index, header in enumerate(layout.table.headers) if header.text and index not in used
    ]
    return [
        f"{place}, decimal mark {body.decimal!r}, {header}",
        *(describe(channel, source) for channel, source in block.sources.items()),
        *([f"columns not used: {', '.join(unused)}"] if unused else []),
    ]
