"""Which files may be written, and saving one only if it is still as it was read."""

import hashlib
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from soilshear.project.dvc.data import is_cache_link
from soilshear.project.graph import PARAMS, PROFILES, RAW_DATA
from soilshear.project.raw_data import sheet_kind
from soilshear.project.runner import exclusive


class EditError(ValueError):
    """Nothing was written. The message gives the cause, then the remedy."""


class EditConflictError(EditError):
    """The file was changed elsewhere after it was read."""


@dataclass(frozen=True)
class Stored:
    """`name` is the path within the workspace, with forward slashes. `content` is None if there is no such file."""

    name: str
    content: bytes | None

    @property
    def stamp(self) -> str:
        """A form carries this, to show which state of the file its changes were made to."""
        return "absent" if self.content is None else hashlib.sha256(self.content).hexdigest()


def inside(root: Path, name: str) -> Path:
    """The path of a file whose folder is within the workspace, even once links are followed."""
    relative = PurePosixPath(name)
    is_plain = not relative.is_absolute() and ".." not in relative.parts and not {"\\", "\0"} & set(name)
    path = root.joinpath(*relative.parts)
    if not (is_plain and relative.parts and path.parent.resolve().is_relative_to(root.resolve())):
        raise EditError(f"`{name}` lies outside the workspace. Copy the file or folder into it instead.")
    return path


def read_stored(root: Path, name: str) -> Stored:
    path = inside(root, name)
    if path.is_symlink() and not is_cache_link(path) and not path.resolve().is_relative_to(root.resolve()):
        raise EditError(f"{name} is a link to somewhere outside the workspace. Replace it by a copy of that file.")
    return Stored(name, path.read_bytes() if path.exists() else None)


def save(root: Path, name: str, content: bytes, stamp: str) -> None:
    """Replace a sheet, a series.yaml, a profile or the settings, whole or not at all."""
    path = inside(root, name)
    if not _is_editable(PurePosixPath(name)):
        raise EditError(f"{name} is not a sheet, a series.yaml, a profile or the settings, so it is not changed here.")
    with exclusive(root, "edit"), written_aside(path) as partial:
        partial.write_bytes(content)
        # As late as possible, since another program knows nothing of the lock.
        require_unchanged(read_stored(root, name), stamp)
        try:
            if path.exists() and not path.is_symlink():
                shutil.copymode(path, partial)
            partial.replace(path)
        except PermissionError:
            message = f"{name} cannot be written. If it is open in Excel, close it there, then save again."
            raise EditError(message) from None


def require_unchanged(stored: Stored, stamp: str) -> None:
    if stored.stamp != stamp:
        raise EditConflictError(
            f"{stored.name} was changed elsewhere after this page was opened, so nothing was saved. "
            "Open the page again to see that change, then repeat yours."
        )


@contextmanager
def written_aside(path: Path) -> Iterator[Path]:
    """A name beside `path`, whose leading dot keeps a run from taking it for a log."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        yield partial
    finally:
        if os.path.lexists(partial):
            partial.unlink()


def _is_editable(name: PurePosixPath) -> bool:
    is_sheet = name.parts[0] == RAW_DATA and sheet_kind(name.name) is not None
    is_profile = name.parent == PurePosixPath(PROFILES) and name.suffix == ".yaml"
    return is_sheet or is_profile or name == PurePosixPath(PARAMS)
