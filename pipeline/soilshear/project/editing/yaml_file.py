"""Changing a YAML file's values, with its comments, order, encoding and line ends kept."""

import io
import re
from collections.abc import Callable
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError

from soilshear.project.editing.stored import EditError, Stored
from soilshear.project.editing.text_form import TextForm

_LIST_ITEM = re.compile(r"^( *)\S.*:\s*(?:#.*)?\n\1( *)- ", re.MULTILINE)
_NESTED_KEY = re.compile(r"^( +)[^\s#-]", re.MULTILINE)


def edited_yaml(stored: Stored, change: Callable[[Any], None]) -> bytes:
    """`change` is given the file's mapping, to alter in place."""
    form = TextForm.of(stored)
    text = re.sub(r"\r\n?", "\n", form.text)
    editor = _editor_like(text)
    try:
        document = editor.load(text)
    except YAMLError:
        raise EditError(f"{stored.name} is not valid YAML. Correct it in an editor first.") from None
    # A file of comments alone loads as nothing.
    comments = "".join(f"{line}\n" for line in text.splitlines() if "#" in line) if document is None else ""
    document = editor.map() if document is None else document
    if not isinstance(document, dict):
        raise EditError(f"{stored.name} does not hold settings. Correct it in an editor first.")
    change(document)
    written = io.StringIO()
    if document:
        editor.dump(document, written)
    kept = _with_lost_comments(text, comments + written.getvalue())
    return form.encoded(kept.replace("\n", form.newline))


def _editor_like(text: str) -> YAML:
    editor = YAML()
    editor.width, editor.preserve_quotes = 4096, True
    item, nested = _LIST_ITEM.search(text), _NESTED_KEY.search(text)
    offset = len(item[2]) if item else 2
    editor.indent(mapping=len(nested[1]) if nested else 2, sequence=offset + 2, offset=offset)
    editor.representer.add_representer(
        type(None), lambda representer, _: representer.represent_scalar("tag:yaml.org,2002:null", "null")
    )
    return editor


def _with_lost_comments(before: str, after: str) -> str:
    """A comment belongs to the key above it, and would go when that key is removed."""
    # A `#` after an odd number of quotation marks is within a text.
    comments = re.findall(r"""^(?:[^#"'\n]|"[^"\n]*"|'[^'\n]*')*?(?:^|[ \t])(#.*)""", before, re.MULTILINE)
    lost = [comment.rstrip() for comment in comments if comment.rstrip() not in after]
    return after + "".join(f"{comment}\n" for comment in lost)
