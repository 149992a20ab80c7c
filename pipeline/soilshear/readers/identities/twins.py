"""Two columns whose headers name one channel."""

from soilshear.model import codes
from soilshear.model.channels import Channel
from soilshear.model.findings import InputError
from soilshear.model.questions import Question
from soilshear.readers.identities import shapes
from soilshear.readers.identities.columns import Column, Table, listed, mapping_answer
from soilshear.readers.table.mapping import is_corrected

_SAME_SHARE = 0.02
"""Two columns of one quantity in different units agree to this share of it."""
_CORRECTION_SHARE = 0.35
"""A correction for area or for the membrane changes a stress by less."""


def choose_among_twins(table: Table) -> None:
    """Either will do if they agree. A box takes the uncorrected stress and a cell the corrected one."""
    for channel in dict.fromkeys(column.channel for column in table.columns if column.channel):
        twins = [column for column in table.columns if column.channel == channel]
        if len(twins) == 1:
            continue
        usable = [column for column in twins if column.dimension and column.shear is not None] or twins[:1]
        wants_corrected = table.apparatus == "triaxial"
        chosen = max(usable, key=lambda column: is_corrected(column.source.header) == wants_corrected)
        if not all(_agree(chosen, other) for other in usable if other is not chosen):
            raise _ambiguous(channel, usable, table.line)
        for column in twins:
            column.channel = channel if column is chosen else None


def _agree(first: Column, second: Column) -> bool:
    is_correction = is_corrected(first.source.header) != is_corrected(second.source.header)
    gaps, size = first.sample - second.sample, shapes.typical(first.sample)
    if first.dimension != "stress" and first.dimension != "force":
        gaps, size = gaps - gaps[0], shapes.span(first.sample)
    return shapes.typical(gaps) <= (_CORRECTION_SHARE if is_correction else _SAME_SHARE) * size


def _ambiguous(channel: Channel, columns: list[Column], line: int) -> InputError:
    answers = tuple(
        mapping_answer({channel: column.mapping()}, f"{column.title} ends at {column.sample[-1]:.4g}")
        for column in columns
    )
    numbers = " and ".join(str(column.source.index + 1) for column in columns)
    message = (
        f"Columns {numbers} ({listed(columns)}) could each be {channel}, and they differ. Name the right one in "
        f"series.yaml: `read: {{columns: {{{channel}: {{from: COLUMN_NUMBER}}}}}}`, or use `read.side_by_side`."
    )
    question = Question("read.columns", f"Which column is {channel}?", answers)
    return InputError(codes.AMBIGUOUS_COLUMN, message, line).asking(question)
