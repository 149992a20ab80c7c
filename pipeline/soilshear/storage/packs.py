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

    def outcome(self, key: str) -> Outcome | None:
        stored = self.get(key)
        if stored is None:
            return None
        summary, count = json.loads(stored)
        blobs = [blob for number in range(count) if (blob := self.get(f"{key}.{number}")) is not None]
        return (summary, blobs) if len(blobs) == count else None

    def __contains__(self, key: str) -> bool:
        return self._archive is not None and key in self._archive.NameToInfo


def update_pack(path: Path, function: Callable[..., Outcome], tasks: Sequence[Task], label: str) -> dict[str, Any]:
    """Bring a pack up to date with these tasks; gives each key's summary."""
    summaries = {}
    unique = {task.key: task for task in tasks}
    with replacing(path) as partial, Pack(path) as previous, zipfile.ZipFile(partial, "w") as archive:
        for key, (summary, blobs) in _outcomes(previous, function, list(unique.values()), label):
            stored = json.dumps([summary, len(blobs)], sort_keys=True)
            # Through JSON either way, so that a cached run sees what a cold one does.
            summaries[key] = json.loads(stored)[0]
            for name, content in [
                (key, stored.encode()),
                *((f"{key}.{n}", blob) for n, blob in enumerate(blobs)),
            ]:
                entry = zipfile.ZipInfo(name)
                entry.create_system = 3
                archive.writestr(entry, content)
    return summaries


def _outcomes(
    previous: Pack, function: Callable[..., Outcome], tasks: Sequence[Task], label: str
) -> Iterator[tuple[str, Outcome]]:
    new = [task for task in tasks if task.key not in previous]
    arguments = (task.arguments() for task in new)
    computed = parallel_map(function, arguments, len(new), label, sum(task.estimate_s for task in new))
    for task in tasks:
        if task.key in previous:
            yield task.key, previous.outcome(task.key) or function(*task.arguments())
        else:
            yield task.key, next(computed)
    next(computed, None)
