"""The questions screen's fields as edits to series.yaml.

The server keeps nothing between requests. `edits` carries the answers so far, and each other field has a twin,
`was:NAME`, so that only what the person changed is written.
"""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from werkzeug.datastructures import MultiDict

from soilshear.model.channels import VOLUME
from soilshear.project.editing.answers import Edit
from soilshear.project.editing.stored import EditError

_NUMBER = re.compile(r"-?(0|[1-9]\d*)([.,]\d+)?([eE][-+]?\d+)?")
"""With a leading zero it stays text, since `01` may be a stage's label."""
_UNUSED = ("read", "unused_columns")


def earlier_edits(form: Mapping[str, str]) -> list[Edit]:
    return _loaded(form.get("edits", "[]"))


def edits_in(form: "MultiDict[str, str]", *, with_typed: bool) -> list[Edit]:
    """In the order in which they were made. A typed answer counts once a button is pressed."""
    edits = [*earlier_edits(form), *_column_edits(form)]
    for name, text in form.items():
        kind, _, setting = name.partition(":")
        if (kind == "setting" and _is_changed(form, name)) or (kind == "typed" and with_typed and text.strip()):
            edits.append(Edit(tuple(setting.split(".")), typed_setting(text)))
    if with_typed and all(form.get(f"typed:specimen.{name}", "").strip() for name in ("width_mm", "diameter_mm")):
        raise EditError("Give the width of a square box or the diameter of a round one, not both.")
    if "was:sheets" in form and form.getlist("sheets") != json.loads(form["was:sheets"]):
        edits.append(Edit(("read", "sheets"), form.getlist("sheets") or None))
    return edits + _loaded(form.get("answer", "[]"))


def _loaded(text: str) -> list[Edit]:
    try:
        return [Edit(tuple(map(str, keys)), value) for keys, value in json.loads(text)]
    except (ValueError, TypeError):
        raise EditError("The form is damaged. Open the page again.") from None


def _is_changed(form: Mapping[str, str], name: str) -> bool:
    return form.get(name, "") != form.get(f"was:{name}", "")


def typed_setting(text: str) -> Any:
    return text == "true" if text in ("true", "false") else _typed(text)


def _typed(text: str) -> Any:
    text = text.strip()
    if text.startswith("−"):
        text = text.replace("−", "-")
    if not _NUMBER.fullmatch(text):
        return text or None
    if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text):
        raise EditError(f"`{text}` could be a decimal or thousands. Type it with a point, or with no comma.")
    return int(text) if text.lstrip("-").isdecimal() else float(text.replace(",", "."))


def _column_edits(form: Mapping[str, str]) -> Iterator[Edit]:
    """Old meanings go before new ones are given, so that two columns can change places."""
    numbers = [name.partition(":")[2] for name in form if name.startswith("meaning:")]
    moved = [number for number in numbers if _is_changed(form, f"meaning:{number}")]
    yield from (Edit(("read", "columns", old), None) for each in moved if (old := form[f"was:meaning:{each}"]))
    if dropped := [json.loads(form[f"column:{each}"]) for each in moved if not form[f"meaning:{each}"]]:
        yield Edit(_UNUSED, [*json.loads(form.get("unused", "[]")), *dropped])
    for number in numbers:
        if channel := form[f"meaning:{number}"]:
            yield from _mapping_edits(form, number, channel, is_moved=number in moved)


def _mapping_edits(form: Mapping[str, str], number: str, channel: str, *, is_moved: bool) -> Iterator[Edit]:
    keys = "read", "columns", channel
    changed = [key for key in ("unit", "zero", "factor", "sign") if _is_changed(form, f"{key}:{number}")]
    # A column that its header names is left unmapped, so that the others still check it.
    if is_moved or (changed and f"named:{number}" not in form):
        if is_moved:
            yield Edit(keys, None)
        yield Edit((*keys, "from"), json.loads(form[f"column:{number}"]))
    unit, sign = form.get(f"unit:{number}", ""), form.get(f"sign:{number}", "")
    if "unit" in changed or (is_moved and unit and unit != form.get(f"header_unit:{number}")):
        yield Edit((*keys, "unit"), unit or None)
    if channel in VOLUME and ("sign" in changed or (is_moved and sign)):
        yield Edit((*keys, "positive"), sign or None)
    for key in ("zero", "factor"):
        value = _typed(form.get(f"{key}:{number}", ""))
        if key in changed or (is_moved and value is not None):
            yield Edit((*keys, key), value)
