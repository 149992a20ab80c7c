"""Writes docs/findings.md from the registry of finding codes. `make example` runs it."""

import sys
from pathlib import Path

from soilshear.model.codes import MEANINGS
from soilshear.model.grouping import grouped

_INTRODUCTION = """\
<!-- Written by `make example` from pipeline/soilshear/model/codes.py. Edit that file, not this page. -->

# Finding codes

A finding is one observation about a file, a specimen, a shear stage, a set or a material. Its message gives the cause
and the remedy, and its code is what [an acceptance](reviewing.md#decisions) quotes.

| Severity | Meaning |
|---|---|
| error | The file or specimen enters no fit, and `soilshear check` fails |
| warning | The result is used, but someone should look at it |
| note | Something was assumed, corrected or left empty |

The rules below give the default thresholds. Some of them are [settings](../configs/params.yaml).
"""


def findings_page() -> str:
    lines = [_INTRODUCTION]
    for topic, entries in grouped(MEANINGS.items(), lambda entry: entry[1].topic).items():
        lines += [f"## {topic}", "", "| Code | Severity | Rule |", "|---|---|---|"]
        lines += [f"| `{code}` | {' or '.join(meaning.severities)} | {meaning.rule} |" for code, meaning in entries]
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(findings_page(), encoding="utf-8", newline="\n")
