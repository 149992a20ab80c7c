"""A table of results that were reduced elsewhere, with one row per specimen.

Its headers are soilshear's own column names, those of failure points in plain words, or whatever is mapped.
"""

from collections import Counter
from collections.abc import Sequence

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.readers import names
from soilshear.readers.failure_columns import RESULT_COLUMNS
from soilshear.readers.part import Part
from soilshear.readers.results_doubts import unchecked_invariants
from soilshear.readers.results_layout import ResultsLayout, find_results
from soilshear.readers.results_sets import mixed_sets
from soilshear.readers.results_shape import BOX_CONFINEMENTS
from soilshear.readers.sheets import Record, indices_by_name, read_table
from soilshear.readers.table.grid import Grid
from soilshear.readers.table.layout import Request
from soilshear.readers.table.numbers import as_text
from soilshear.tables.sheets import ITEM_NAMES

LAYOUT = "reduced results"
_SUMMARY = "This row sums up the others, and was passed over. If it is a specimen, give it another label."
_LONGEST_LABEL_WORDS = 6


def read_results(grids: Sequence[Grid], request: Request, only_line: int | None = None) -> list[Part]:
    """The table's specimens; none if it is not such a table. `only_line` is where its header must be."""
    layout = find_results(grids, request, only_line)
    if layout is None:
        return []
    records = read_table(layout.table, RESULT_COLUMNS, request.options)
    # A row with no number is a footer or a remark.
    rows = [row for row in records.rows if row.errors or _has_number(row)]
    summaries = _summary_lines(rows, _labels(layout))
    rows = [row for row in rows if row.line not in summaries]
    passed_over = [Finding("note", codes.FOOTER, _SUMMARY, line) for line in summaries]
    parts = [
        Part(name, "result", LAYOUT, record.line, record.values, record.errors)
        for name, record in zip(_names(rows, layout), rows, strict=True)
    ]
    is_box = not BOX_CONFINEMENTS.isdisjoint(indices_by_name(layout.table.matched))
    for part in parts:
        # A row whose normal stress cannot be read is a shear box test all the same.
        if part.findings and is_box:
            part.details.setdefault("test", "direct_shear")
    if parts:
        parts[0].findings += records.notes + passed_over + layout.findings + unchecked_invariants(layout.table, rows)
        parts[0].on_set = mixed_sets(rows, _labels(layout))
        parts[0].how = layout.how
    return parts


def _has_number(row: Record) -> bool:
    return any(isinstance(value, float) for name, value in row.values.items() if name not in ITEM_NAMES)


def _is_summary(label: str) -> bool:
    """`Mean (n = 3)` and `Valor medio` are. `Arena media` and `Max 2` are not."""
    said = names.words(label)
    if len(said) <= _LONGEST_LABEL_WORDS and not names.word_list("summary_anywhere").isdisjoint(said):
        return True
    rest = [word for word in said if word not in names.word_list("summary_filler")]
    rest = [word for word in rest if not word.isdigit()] if len(rest) < len(said) else rest
    return len(rest) == 1 and rest[0] in names.word_list("summary_row") | names.word_list("summary_alone")


def _summary_lines(rows: Sequence[Record], labels: Sequence[str]) -> list[int]:
    """A word that most rows share describes the specimens, and so does one in a remark beside a specimen's name."""
    lines = set()
    for label in labels:
        marked = [row for row in rows if _is_summary(row.cells.get(label, ""))]
        if len(marked) < len(rows) and 2 * len(marked) <= len(rows) + 1:
            lines |= {
                row.line
                for row in marked
                if row.values.get("specimen") in (None, row.cells[label]) and not _is_class(row, rows, label)
            }
    return sorted(lines)


def _is_class(row: Record, rows: Sequence[Record], label: str) -> bool:
    """`Media` is also a density, in a column whose other entries repeat too."""
    entries = Counter(other.cells.get(label, "") for other in rows)
    is_plain = not names.word_list("summary_anywhere").isdisjoint(names.words(row.cells[label]))
    others_repeat = all(count > 1 for text, count in entries.items() if text)
    return not is_plain and others_repeat and "" not in entries


def _labels(layout: ResultsLayout) -> list[str]:
    """The headers of the columns that are text, or that no result uses."""
    texts = list(map(as_text, layout.table.header[1]))
    matched = layout.table.matched
    used = {texts[index] for index, match in matched.items() if match.column.kind != "text" and not match.is_item}
    return [text for text in texts if text and text not in used]


def _names(rows: Sequence[Record], layout: ResultsLayout) -> list[str]:
    given = [record.values.pop("specimen", None) for record in rows]
    repeats, seen, found = Counter(given), Counter[str](), []
    for count, (name, record) in enumerate(zip(given, rows, strict=True), 1):
        if name is not None and repeats[name] > 1 and layout.is_own:
            message = f"The identifier `{name}` is used by {repeats[name]} rows. Give each row its own."
            record.errors.append(Finding("error", codes.DUPLICATE_SPECIMEN, message, record.line))
        elif name is not None and repeats[name] > 1:
            # A laboratory's own table names the specimen again for each of its stages.
            seen[name] += 1
            found.append(f"{name}/{seen[name]}")
            continue
        found.append(name or str(count))
    return found
