"""A series.yaml that answers a file's questions: the present one, with what the evidence supports filled in."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import yaml
from ruamel.yaml import YAML

from soilshear.model.questions import Answer, Question
from soilshear.readers.dispatch import matches
from soilshear.readers.identities.columns import flow_yaml

Keys = tuple[str, ...]
_SECTIONS = {("specimen",), ("read",), ("read", "columns")}
"""These are written as blocks, and anything deeper on one line."""
_PLACEHOLDER = re.compile(r"^( *)open_questions_(\d+):.*$", re.MULTILINE)


def proposed_yaml(present: str, file: str, questions: Iterable[Question], preface: Sequence[str] = ()) -> str:
    """A question that the evidence does not settle is left as comments, one for each answer."""
    editor = YAML()
    editor.width, editor.preserve_quotes = 4096, True
    document = editor.load(present) or editor.map()
    # A setting for this file under `files` would overrule one for the whole series.
    own = [given for pattern, given in (document.get("files") or {}).items() if given and matches(file, str(pattern))]
    root = own[-1] if own else document
    comments: dict[Keys, list[str]] = {}
    for question in dict.fromkeys(questions):
        if question.is_supported:
            for keys, value in _entries(question.setting, yaml.safe_load(question.answers[0].value)):
                _merge(_section(root, keys[:-1]), keys[-1], editor.load(flow_yaml(value)))
        else:
            section, lines = _as_comments(question)
            comments.setdefault(section, []).extend(lines)
    for number, section in enumerate(comments):
        _section(root, section)[f"open_questions_{number}"] = None
    written, blocks = io.StringIO(), list(comments.values())
    editor.dump(document, written)
    text = _PLACEHOLDER.sub(
        lambda found: "\n".join(f"{found[1]}# {line}" for line in blocks[int(found[2])]), written.getvalue()
    )
    return "".join(f"# {line}\n" for line in preface) + text


def _entries(setting: str, value: Any) -> Iterator[tuple[Keys, Any]]:
    """An answer as lines of series.yaml: the keys down to each line, and its value."""
    keys = tuple(setting.split("."))
    while len(keys) > 1 and keys[:-1] not in _SECTIONS:
        keys, value = keys[:-1], {keys[-1]: value}
    if keys in _SECTIONS and isinstance(value, dict):
        for name, inner in value.items():
            yield from _entries(".".join((*keys, name)), inner)
    else:
        yield keys, value


def _section(root: Any, keys: Keys) -> Any:
    for key in keys:
        root[key] = root.get(key) or type(root)()
        root.fa.set_block_style()
        root = root[key]
    root.fa.set_block_style()
    return root


def _merge(section: Any, key: str, value: Any) -> None:
    if isinstance(value, dict) and isinstance(section.get(key), str | int):
        section[key] = type(value)({"from": section[key]})
    if isinstance(value, dict) and isinstance(section.get(key), dict):
        section[key].update(value)
    else:
        section[key] = value


def _as_comments(question: Question) -> tuple[Keys, list[str]]:
    """In the outermost section that its answers touch."""
    answers = question.answers or (Answer("VALUE", "or specimen by specimen, in specimens.csv"),)
    entries = [list(_entries(question.setting, yaml.safe_load(answer.value))) for answer in answers]
    section = min((keys[:-1] for each in entries for keys, _ in each), key=len, default=())
    lines = [question.text]
    for answer, each in zip(answers, entries, strict=True):
        for position, (keys, value) in enumerate(each):
            for key in reversed(keys[len(section) + 1 :]):
                value = {key: value}
            remark = f"   # {answer.evidence}" if answer.evidence and not position else ""
            lines.append(f"{keys[len(section)]}: {_unquoted(flow_yaml(value))}{remark}")
    return section, lines


def _unquoted(text: str) -> str:
    return re.sub(r'"(COLUMN|UNIT|VALUE|[a-z_]{4,})"', r"\1", text)
