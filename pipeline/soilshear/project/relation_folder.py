"""The folder configs/relations, and whether DVC sees a change in it."""

from pathlib import Path

import yaml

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
    if not relation_paths(root):
        return False
    try:
        stages = yaml.safe_load((root / "dvc.yaml").read_text(encoding="utf-8"))["stages"]
        return any(RELATIONS not in stages[name]["deps"] for name, stage in STAGES.items() if RELATIONS in stage.reads)
    except (OSError, UnicodeError, yaml.YAMLError, KeyError, TypeError):
        # DVC itself reports a dvc.yaml that cannot be read.
        return False
