"""The folder configs/relations, and making sure that DVC sees a change in it."""

import io
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError

from soilshear.project.graph import RELATIONS, STAGES
from soilshear.storage.files import write_text

_README = (
    "Save a relation of your own here as `NAME.yaml`, with the keys `title`, `test`, `response`, `formula` and\n"
    "`coefficients`. It is then fitted like a paper's, and `soilshear predict NAME` evaluates it.\n\n"
    "Keep this folder even if you have no relation, since DVC expects it.\n"
    "In a workspace made by soilshear 0.1.0, use `soilshear run` once. Until then `dvc repro` sees no change here.\n"
)
UNWATCHED = (
    f"No stage lists {RELATIONS}, so plain `dvc repro` does not notice when a relation there is added, edited "
    "or removed. Use `soilshear run` once, which adds the folder to dvc.yaml."
)
# With the ending that Notepad adds, so that such a file is refused and not overlooked.
_ENDINGS = (".yaml", ".yml", ".yaml.txt", ".yml.txt")


def relation_paths(root: Path) -> list[Path]:
    found = (path for path in (root / RELATIONS).glob("*") if path.name.lower().endswith(_ENDINGS))
    return sorted((path for path in found if not path.name.startswith((".", "~"))), key=lambda path: path.name)


def restore_folder(root: Path) -> None:
    """Git keeps no empty folder, and DVC does not start a stage whose input is absent."""
    if not (root / RELATIONS).exists():
        write_text(root / RELATIONS / "README.md", _README)


def is_unwatched(root: Path) -> bool:
    """Whether there are relations that DVC knows nothing of, as with the dvc.yaml of release 0.1.0."""
    return bool(relation_paths(root) and _unwatched_inputs(_pipeline(root)))


def watch(root: Path) -> bool:
    """Add the folder to the stages that read it, where dvc.yaml lacks it. All else in that file is kept."""
    pipeline = _pipeline(root)
    if not (lacking := _unwatched_inputs(pipeline)):
        return False
    for inputs in lacking:
        inputs.insert(0, RELATIONS)
    text = io.StringIO()
    _editor().dump(pipeline, text)
    write_text(root / "dvc.yaml", text.getvalue())
    return True


def _editor() -> YAML:
    editor = YAML()
    editor.preserve_quotes, editor.width = True, 4096
    return editor


def _pipeline(root: Path) -> Any:
    """None if dvc.yaml cannot be read, which DVC itself reports."""
    try:
        return _editor().load((root / "dvc.yaml").read_text(encoding="utf-8"))
    except (OSError, UnicodeError, YAMLError):
        return None


def _unwatched_inputs(pipeline: Any) -> list[list[str]]:
    """The `deps` of each stage that reads the folder and does not list it."""
    try:
        inputs = [pipeline["stages"][name]["deps"] for name, stage in STAGES.items() if RELATIONS in stage.reads]
    except (KeyError, TypeError):
        return []
    return [each for each in inputs if isinstance(each, list) and RELATIONS not in each]
