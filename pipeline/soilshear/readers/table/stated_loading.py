"""What a file says in words of how a triaxial specimen was loaded: in extension, or after anisotropic consolidation."""

import re
from collections.abc import Sequence

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.questions import Answer, Question
from soilshear.readers import names
from soilshear.readers.part import Part
from soilshear.readers.table.grid import Grid, NumberedRow
from soilshear.readers.table.headers import Header
from soilshear.readers.vocabulary import rules

_LONGEST_TEXT = 200


def _says(text: str, *kinds: str) -> bool:
    """Whether the text holds a word of any of these kinds."""
    patterns = rules()["stated_test"] | rules()["stated_loading"]
    said = " ".join(names.words(names.humps_apart(text[:_LONGEST_TEXT])))
    return any(re.search(rf"\b(?:{'|'.join(patterns[kind])})\b", said) for kind in kinds)


def _texts(grid: Grid, rows: Sequence[NumberedRow]) -> list[str]:
    """Each cell with the next, which may be its value. A denial or a sign convention says nothing of the test."""
    texts = []
    for row in rows:
        cells = [cell for cell in grid.text_cells(row) if cell]
        texts += [" ".join(cells[start : start + 2]) for start in range(max(len(cells) - 1, 1))]
    return [text for text in texts if not _says(text, "beside_the_point")]


def lines_on_loading(grid: Grid, rows: Sequence[NumberedRow]) -> list[str]:
    kinds = ("extension", "extension_code", "compression", "anisotropic", "isotropic")
    return [text for text in _texts(grid, rows) if _says(text, *kinds)]


def add_stated_loading(part: Part, texts: Sequence[str], headers: Sequence[Header]) -> None:
    """A title or a test type says it plainly. One header only hints: some frames call any travel `extension`."""
    kinds = [kind for kind in ("anisotropic", "isotropic") if any(_says(text, kind) for text in texts)]
    if kinds:
        part.details.setdefault("consolidation_type", kinds[0])
    mentions = [text for text in texts if _says(text, "extension", "extension_code")]
    on_test = [
        text for text in texts if _says(text, "about_the_test", "triaxial", "drained", "undrained", "extension_code")
    ]
    is_compression = any(_says(text, "compression") for text in on_test)
    stretched = [header.text for header in headers if _says(header.text, "extension")]
    pulled = [header.text for header in headers if _says(header.text, "tensile")]
    columns = [text for text in stretched + pulled if not _says(text, "beside_the_point", "compression")]
    plain = [text for text in mentions if text in on_test]
    if not is_compression and (plain or (stretched and pulled and len(set(columns)) > 1)):
        part.details.setdefault("shear_direction", "extension")
        part.how.append(f"extension, since the file says `{(plain or columns)[0][:80]}`")
    elif hints := plain if is_compression else mentions + columns:
        part.doubts.setdefault("shear_direction", _extension_doubt(hints[0]))


def doubt_from_name(name: str) -> Finding | None:
    """A name may hold a laboratory's own code, so it only hints."""
    return _extension_doubt(name) if _says(name, "extension", "extension_code", "extension_in_name") else None


def _extension_doubt(text: str) -> Finding:
    message = (
        f"`{text[:80]}` suggests an extension test, but the load is positive, so it was reduced as compression. In "
        "extension φ would be far higher. Give shear_direction, `extension` or `compression`, in specimens.csv or "
        "under `specimen` in series.yaml."
    )
    answers = (Answer("extension", f"the file says `{text[:80]}`"), Answer("compression", "the load is positive"))
    question = Question("specimen.shear_direction", "Was the specimen sheared in extension or compression?", answers)
    return Finding("warning", codes.EXTENSION, message).asking(question)
