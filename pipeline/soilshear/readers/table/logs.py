"""The specimens in a table of readings, side by side or one below the other, each with its stated details."""

from collections.abc import Sequence

import numpy as np

from soilshear.model import codes
from soilshear.model.channels import TRAVEL, Integers, first_of
from soilshear.model.findings import Finding, InputError
from soilshear.model.questions import Answer, Question
from soilshear.model.settings import IngestSettings
from soilshear.readers import names
from soilshear.readers.configuration import built_in_profiles
from soilshear.readers.other_tests import other_test_error
from soilshear.readers.part import Part
from soilshear.readers.series import ReadOptions
from soilshear.readers.table.body import Body, read_body
from soilshear.readers.table.grid import Grid
from soilshear.readers.table.header_block import mapped_details
from soilshear.readers.table.layout import Layout
from soilshear.readers.table.mapping import Block
from soilshear.readers.table.specimen_log import read_specimen
from soilshear.readers.table.stated_details import (
    add_other_details,
    ask_about_shear_strain,
    details_above,
    note_other_test,
)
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
            read_specimen(part, grid.name, rows, body, block, layout, limits)
        except InputError as error:
            part.findings.append(error.finding)
    return parts


def _ask_whether_stages(parts: list[Part], layout: Layout) -> None:
    """Splitting by a stage column makes each stage a specimen of the original size, with a peak of its own."""
    block = layout.blocks[0]
    if len(parts) < 2 or block.split_index is None or block.split_index != block.stage_index:
        return
    if layout.options.one_specimen is False:
        return
    message = (
        "`read.split_by` makes each stage a specimen of its own, which is wrong for a multi-stage or reversal test. "
        "For such a test, remove it from series.yaml. If each stage had a fresh specimen, set "
        "`read.one_specimen: false`."
    )
    question = Question("read.one_specimen", "Is this one specimen?", (Answer("false", "each had a fresh specimen"),))
    for part in parts[1:]:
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


def _refuse_look_alike(grid: Grid, layout: Layout) -> None:
    if layout.profile:
        return
    for row in [*layout.table.above, *layout.table.header_rows]:
        if test := names.other_test(" ".join(grid.text_cells(row))[:2000], "look_alikes"):
            raise other_test_error(test, row[0])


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


def _place(grid: Grid, layout: Layout, body: Body) -> str:
    place = f"sheet `{grid.name}`" if grid.delimiter is None else f"delimiter {grid.delimiter!r}"
    header = f"header on line {layout.table.line}" if layout.table.header_rows else "no header"
    return f"{place}, decimal mark {body.decimal!r}, {header}"
