"""Running one stage, and keeping two runs apart."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from filelock import FileLock, Timeout

from soilshear.project.dvc_files import attach
from soilshear.project.workspace import load_settings

WAITING = "Waiting for another run in this workspace to finish…"


@contextmanager
def exclusive(root: Path, name: str) -> Iterator[None]:
    """Wait for any other process that holds this lock. The system frees it if that one is killed."""
    (root / ".dvc/tmp").mkdir(parents=True, exist_ok=True)
    lock = FileLock(root / f".dvc/tmp/soilshear-{name}.lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        print(WAITING, file=sys.stderr)
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def run_stage(root: Path, name: str) -> str:
    """Gives a few words on what the stage made."""
    with exclusive(root, "stage"):
        if name == "ingest" and (root / "dvc.yaml").exists():
            attach(root)
        return str(import_module(f"soilshear.project.stages.{name}").run(root, load_settings(root)))
