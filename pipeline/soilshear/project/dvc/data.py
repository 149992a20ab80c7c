"""Raw data that `dvc add` keeps: its pointer files, and its links into DVC's cache."""

import os
import re
from pathlib import Path

from soilshear.model.findings import WorkspaceError, first_few
from soilshear.project.graph import RAW_DATA

POINTER_SUFFIX = ".dvc"
"""`dvc add NAME` writes NAME.dvc beside it."""
_CACHED_FILE = re.compile(r"/files/md5/[0-9a-f]{2}/[0-9a-f]{30}$")


def is_cache_link(path: Path) -> bool:
    """What `cache.type symlink` leaves. A shared cache may lie anywhere, so it is known by its files' names."""
    return path.is_symlink() and bool(_CACHED_FILE.search(path.readlink().as_posix()))


def real_place(path: Path) -> Path:
    """The path with its links followed, but not into the cache, where a log has neither name nor sheets."""
    return path.parent.resolve() / path.name if is_cache_link(path) else path.resolve()


def require_pulled(root: Path) -> None:
    """Results from only part of the data must not pass for the whole."""
    pointers = [*root.glob(RAW_DATA + POINTER_SUFFIX), *(root / RAW_DATA).rglob(f"[!.]*{POINTER_SUFFIX}")]
    absent = [each.with_suffix("") for each in pointers if not os.path.lexists(each.with_suffix(""))]
    if names := sorted(path.relative_to(root).as_posix() for path in absent):
        raise WorkspaceError(
            f"DVC keeps {first_few(names, 5)}, but the files are not here. Run `dvc pull` in {root}. "
            f"If they were removed on purpose, delete {names[0]}{POINTER_SUFFIX} too."
        )
