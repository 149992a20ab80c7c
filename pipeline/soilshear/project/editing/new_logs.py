"""Adding a file to a series: byte for byte, and never over one that is there."""

import filecmp
import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Literal

from soilshear.model.settings import IngestSettings
from soilshear.project.editing.stored import EditError, inside, written_aside
from soilshear.project.graph import RAW_DATA
from soilshear.project.raw_data import is_clutter
from soilshear.project.runner import exclusive
from soilshear.readers.decoding import too_large
from soilshear.readers.description import same_name

_NOT_ON_WINDOWS = re.compile(r'[<>:"\\|?*\x00-\x1f]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)', re.IGNORECASE)
_READ_BY_DVC = re.compile(r"^dvc\.(yaml|lock)$|\.dvc$", re.IGNORECASE)
_LONGEST_NAME_BYTES = 200


@dataclass(frozen=True)
class Added:
    """`series` is the folder's name as it stands in raw_data."""

    outcome: Literal["added", "present", "passed_over", "refused"]
    message: str
    series: str = ""


def add_log(root: Path, series: str, name: str, content: IO[bytes], size_bytes: int, limits: IngestSettings) -> Added:
    """`name` may have folders in it, parted by forward slashes."""
    if any(is_clutter(part) for part in name.split("/") if part.strip(".")):
        return Added("passed_over", "Not added: a system file, a lock file or a README.")
    if size_bytes > limits.max_file_mb * 1e6:
        cause = f"The file has {size_bytes / 1e6:,.0f} MB, more than {limits.max_file_mb:g}"
        return Added("refused", too_large(cause, "max_file_mb").finding.message)
    try:
        folders = series.split("/")
        for part in [*folders, *name.split("/")]:
            check_name(part)
        parts = _as_on_disk(root / RAW_DATA, [*folders, *name.split("/")])
        outcome = _store(root, _in_raw_data(root, parts), content, size_bytes)
    except EditError as error:
        return Added("refused", str(error))
    except OSError as error:
        return Added("refused", f"The file cannot be stored ({error.strerror}). Check its name and the free space.")
    message = "Added." if outcome == "added" else "Already there, with the same content."
    return Added(outcome, message, "/".join(parts[: len(folders)]))


def check_name(name: str) -> None:
    """A workspace is often shared, so a name must do on every system."""
    if not name.strip():
        raise EditError("A name is empty. Type one.")
    if _NOT_ON_WINDOWS.search(name) or "/" in name or len(name.encode(errors="replace")) > _LONGEST_NAME_BYTES:
        raise EditError(
            f'`{name[:60]}` cannot be a name on every system. Choose a short one without < > : " / \\ | ? * '
            "and with no dot at its end."
        )
    if is_clutter(name) or _READ_BY_DVC.search(name):
        raise EditError(f"`{name}` is a name that the pipeline passes over or keeps for itself. Choose another.")


def _as_on_disk(folder: Path, parts: list[str]) -> list[str]:
    """Names that differ only in letter case are one file on Windows and macOS."""
    found = []
    for part in parts:
        present = [each.name for each in folder.iterdir()] if folder.is_dir() else []
        alike = (each for each in present if same_name(each) == same_name(part))
        found.append(part if part in present else next(alike, part))
        folder = folder / found[-1]
    return found


def _in_raw_data(root: Path, parts: list[str]) -> Path:
    path = inside(root, "/".join([RAW_DATA, *parts]))
    if not path.parent.resolve().is_relative_to((root / RAW_DATA).resolve()):
        raise EditError(f"`{'/'.join(parts[:-1])}` is a link to a folder outside {RAW_DATA}. Choose another series.")
    return path


def _store(root: Path, path: Path, content: IO[bytes], size_bytes: int) -> Literal["added", "present"]:
    with written_aside(path) as partial:
        with partial.open("wb") as file:
            shutil.copyfileobj(content, file)
        if partial.stat().st_size != size_bytes:
            raise EditError("The file did not arrive whole. Add it again.")
        with exclusive(root, "edit"):
            if not os.path.lexists(path):
                partial.rename(path)
                return "added"
        if path.is_file() and filecmp.cmp(path, partial, shallow=False):
            return "present"
    raise EditError(
        f"The series already has a different file called `{path.name}`, which was kept. "
        "Rename the new one, or add it to another series."
    )
