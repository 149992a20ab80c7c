"""Packs: a stage's per-file results in one zip file, which is also that stage's cache.

Entries are named by a digest of content, settings and code, and carry a checksum. A stage copies
the entries it still needs from its previous pack and computes the rest. So the cache holds the
current inputs and nothing else, and a damaged or deleted pack only costs time.
"""

import json
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from soilshear.model.findings import WorkspaceError
from soilshear.storage.files import replacing
from soilshear.storage.parallel import parallel_map

Outcome = tuple[Any, list[bytes]]
"""A task's summary, which JSON can hold, and its blobs. Blob n is stored as `<key>.<n>`."""


@dataclass(frozen=True)
class Task:
    """`arguments` is called only if the result has to be computed."""

    key: str
    arguments: Callable[[], tuple[Any, ...]]
    estimate_s: float


@dataclass(frozen=True)
class _Stored:
    """`head` is the summary and the number of blobs, as JSON."""

    summary: Any
    head: bytes
    blobs: list[bytes]


class Pack:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._archive = None
        with suppress(Exception):  # Any damage means an empty cache.
            self._archive = zipfile.ZipFile(path)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self._archive:
            self._archive.close()

    def get(self, name: str) -> bytes | None:
        if self._archive:
            with suppress(Exception):
                return self._archive.read(name)
        return None

    def read(self, name: str) -> bytes:
        """An entry that an earlier stage's table promises."""
        content = self.get(name)
        if content is None:
            # Removing the pack makes its stage stale, even if DVC did not see the damage.
            self.close()
            self._path.unlink(missing_ok=True)
            raise WorkspaceError(f"{self._path.name} was missing or damaged. Run again to rebuild it.")
        return content

    def stored(self, key: str) -> _Stored | None:
        head = self.get(key)
        if head is None:
            return None
        summary, count = json.loads(head)
        blobs = [blob for number in range(count) if (blob := self.get(f"{key}.{number}")) is not None]
        return _Stored(summary, head, blobs) if len(blobs) == count else None

    def __contains__(self, key: str) -> bool:
        return self._archive is not None and key in self._archive.NameToInfo


def update_pack(path: Path, function: Callable[..., Outcome], tasks: Sequence[Task], label: str) -> dict[str, Any]:
    """Bring a pack up to date with these tasks; gives each key's summary."""
    summaries = {}
    unique = {task.key: task for task in tasks}
    with replacing(path) as partial, Pack(path) as previous, zipfile.ZipFile(partial, "w") as archive:
        for key, stored in _all_stored(previous, function, list(unique.values()), label):
            summaries[key] = stored.summary
            _add(archive, key, stored.head)
            for number, blob in enumerate(stored.blobs):
                _add(archive, f"{key}.{number}", blob)
    return summaries


def _add(archive: zipfile.ZipFile, name: str, content: bytes) -> None:
    """The same bytes at any time and on any system."""
    entry = zipfile.ZipInfo(name)
    entry.create_system = 3
    archive.writestr(entry, content)


def _all_stored(
    previous: Pack, function: Callable[..., Outcome], tasks: Sequence[Task], label: str
) -> Iterator[tuple[str, _Stored]]:
    new = [task for task in tasks if task.key not in previous]
    arguments = (task.arguments() for task in new)
    computed = parallel_map(function, arguments, len(new), label, sum(task.estimate_s for task in new))
    for task in tasks:
        if task.key in previous:
            yield task.key, previous.stored(task.key) or _stored(*function(*task.arguments()))
        else:
            yield task.key, _stored(*next(computed))
    next(computed, None)


def _stored(summary: Any, blobs: list[bytes]) -> _Stored:
    head = json.dumps([summary, len(blobs)], sort_keys=True, default=lambda numpy_scalar: numpy_scalar.item()).encode()
    # Read back from JSON, so that a cold run sees what a cached one does.
    return _Stored(json.loads(head)[0], head, blobs)
