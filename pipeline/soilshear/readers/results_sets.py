"""Whether the rows of a table of results are several tests, which one envelope would average."""

from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from soilshear.model import codes
from soilshear.model.findings import Finding, first_few
from soilshear.model.grouping import grouped
from soilshear.model.questions import Answer, Question
from soilshear.readers.results_shape import CONFINEMENTS, STRENGTHS
from soilshear.readers.sheets import Record

_LEAST_WEIGHTY_SHARE = 0.02
"""Points that lie this share of their strength off an envelope are about 0.5° from it."""
_ONE_SET = "If they are one test, set `specimen: {set: NAME}`."


def mixed_sets(rows: Sequence[Record], labels: Sequence[str]) -> list[Finding]:
    """`labels` are the headers of the columns that could tell one test from another."""
    axes = [next((name for name in rows[0].values if name in kind), "") for kind in (CONFINEMENTS, STRENGTHS)]
    points = [row for row in rows if all(name in row.values for name in axes)]
    for together in grouped(points, lambda row: (row.values.get("material"), row.values.get("test"))).values():
        for label in labels:
            if _parts_the_points(together, keys := [row.cells.get(label, "") for row in together], *axes):
                message = (
                    f"The rows were fitted as one set, but their strength differs with `{label}` "
                    f"({first_few(filter(None, dict.fromkeys(keys)), 4)}). In series.yaml, fit them apart with "
                    f"`read: {{columns: {{set: {label!r}}}}}`. {_ONE_SET}"
                )
                answer = Answer(repr(label), "The strength differs with this column.")
                question = Question("read.columns.set.from", "Which column names the sets?", (answer,))
                return [Finding("warning", codes.MIXED_SETS, message, together[0].line).asking(question)]
        if _parts_the_points(together, starts := list(_block_starts(together)), *axes):
            message = (
                f"The rows were fitted as one set, but the blocks at lines {first_few(dict.fromkeys(starts), 4)} "
                f"differ in strength. To fit them apart, give each row's `set` in specimens.csv. {_ONE_SET}"
            )
            return [Finding("warning", codes.MIXED_SETS, message, together[0].line)]
    return []


def _block_starts(rows: Sequence[Record]) -> Iterator[int]:
    """A title, a repeated header or an empty row starts a new block."""
    start = previous = -1
    for row in rows:
        start, previous = start if row.line == previous + 1 else row.line, row.line
        yield start


def _parts_the_points(rows: Sequence[Record], keys: Sequence[Hashable], stress: str, strength: str) -> bool:
    """Whether two or more groups could each have an envelope, and one of them lies off the common line."""
    stresses, strengths = (np.array([row.values[name] for row in rows]) for name in (stress, strength))
    groups = [each for each in grouped(range(len(rows)), keys.__getitem__).values() if np.ptp(stresses[each])]
    if len(groups) < 2:
        return False
    offsets = strengths - np.polyval(np.polyfit(stresses, strengths, 1), stresses)
    return any(abs(offsets[each].sum()) > _LEAST_WEIGHTY_SHARE * abs(strengths[each].sum()) for each in groups)
