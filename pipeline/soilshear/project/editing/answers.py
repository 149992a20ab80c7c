"""Answers about the files of one layout, as changes to their series.yaml."""

import glob
from collections.abc import Iterator, Sequence
from itertools import takewhile
from pathlib import PurePosixPath
from typing import Any, NamedTuple

import yaml

from soilshear.model.questions import Answer, Question
from soilshear.project.editing.stored import EditError, Stored
from soilshear.project.editing.yaml_file import edited_yaml
from soilshear.readers.series import Series
from soilshear.readers.series_folder import fits

WHOLE_SERIES: list[str] = []
"""A scope is the patterns under `files` that answers are written to, or this for the top of the file."""
_ANSWERED = ("test", "specimen", "read", "own_layout")


class Edit(NamedTuple):
    """The keys down to one value. A value of None takes the setting out."""

    keys: tuple[str, ...]
    value: Any


def edits_of(question: Question, answer: Answer) -> list[Edit]:
    return list(leaves(yaml.safe_load(answer.value), tuple(question.setting.split("."))))


def leaves(value: Any, keys: tuple[str, ...] = ()) -> Iterator[Edit]:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from leaves(inner, (*keys, str(key)))
    else:
        yield Edit((*keys, "from") if keys[:-1] == ("read", "columns") else keys, value)


def scope_for(files: Sequence[str], all_files: Sequence[str], config: Series) -> list[str]:
    """Where answers for these files belong: where theirs already stand, or else under a pattern that fits no other."""

    def fits_them_alone(pattern: str) -> bool:
        return {file for file in all_files if fits(file, pattern)} == set(files)

    if stated := [pattern for pattern in config.files if fits_them_alone(pattern)]:
        return stated[-1:]
    if len(files) == len(all_files) and config.read.model_fields_set and not config.files:
        return WHOLE_SERIES
    shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*files, strict=False))
    start = "".join(letters[0] for letters in shared).rstrip("0123456789")
    suffixes = {PurePosixPath(file).suffix for file in files}
    pattern = f"{glob.escape(start)}*{suffixes.pop() if len(suffixes) == 1 else ''}"
    return [pattern] if len(files) > 1 and fits_them_alone(pattern) else list(files)


def with_answers(stored: Stored, scope: Sequence[str], edits: Sequence[Edit]) -> bytes:
    places: Sequence[tuple[str, ...]] = [("files", pattern) for pattern in scope] if scope else [()]

    def change(document: Any) -> None:
        for keys, value in edits:
            if not keys or keys[0] not in _ANSWERED:
                raise EditError(f"`{'.'.join(keys)}` is not a setting about a file. Open the page again.")
            for place in places:
                _release_column(document, place, Edit(keys, value))
                put(document, (*place, *keys), value)

    return edited_yaml(stored, change) if edits else stored.content or b""


def answers_in(config: Series, scope: Sequence[str]) -> list[Edit]:
    described = config.files.get(scope[0]) if scope else config
    stated = described.model_dump(by_alias=True, exclude_unset=True, mode="json") if described else {}
    if results := stated.get("read", {}).pop("result_columns", None):
        stated["read"]["columns"] = stated["read"].get("columns", {}) | results
    return list(leaves({key: value for key, value in stated.items() if key in _ANSWERED}))


def with_ignored(stored: Stored, config: Series, add: Sequence[str] = (), remove: Sequence[str] = ()) -> bytes:
    """By whole names, since a pattern could pass over a later log without a word."""

    def change(document: Any) -> None:
        listed = document["ignore"] if isinstance(document.get("ignore"), list) else list(config.ignore)
        for position in reversed(range(len(listed))):
            if str(listed[position]) in remove:
                del listed[position]
        listed.extend(name for name in add if name not in config.ignore)
        put(document, ("ignore",), listed or None)

    return edited_yaml(stored, change)


def put(section: Any, keys: tuple[str, ...], value: Any) -> None:
    """Set a value, or remove it with any section that this leaves empty."""
    # `7:` is a number to the editor, and text to the reader.
    key = next((present for present in section if str(present) == keys[0]), keys[0])
    if len(keys) > 1:
        if not isinstance(section.get(key), dict):
            # `shear_force: Load` is short for `shear_force: {from: Load}`.
            section[key] = type(section)({} if section.get(key) is None else {"from": section[key]})
        put(section[key], keys[1:], value)
        value = section[key] or None
    if value is None:
        section.pop(key, None)
    elif section.get(key) is not value:
        section[key] = value


def _release_column(document: Any, place: tuple[str, ...], edit: Edit) -> None:
    """A column has one meaning, so a new one ends what was said of it before."""
    read = document
    for key in (*place, "read"):
        read = next((inner for name, inner in read.items() if str(name) == key), None) or {}
    is_mapping = edit.keys[:2] == ("read", "columns") and edit.keys[3:] == ("from",) and edit.value is not None
    is_unused = edit.keys == ("read", "unused_columns") and isinstance(edit.value, list)
    released = [edit.value] if is_mapping else edit.value if is_unused else []
    for channel, mapping in list((read.get("columns") or {}).items()):
        source = mapping.get("from") if isinstance(mapping, dict) else mapping
        if source in released and edit.keys[2:3] != (channel,):
            put(document, (*place, "read", "columns", channel), None)
    if is_mapping and edit.value in (unused := list(read.get("unused_columns") or [])):
        put(document, (*place, "read", "unused_columns"), [each for each in unused if each != edit.value] or None)
