"""Running stages: one by itself, or all through DVC."""

import os
import re
import subprocess
import sys
import sysconfig
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from filelock import FileLock, Timeout

from soilshear.project.workspace import attach, load_settings

_WAITING = "Waiting for another run in this workspace to finish…"


@contextmanager
def exclusive(root: Path, name: str) -> Iterator[None]:
    """Wait for any other process that holds this lock. The system frees it if that one is killed."""
    (root / ".dvc/tmp").mkdir(parents=True, exist_ok=True)
    lock = FileLock(root / f".dvc/tmp/soilshear-{name}.lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        print(_WAITING, file=sys.stderr)
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def run_stage(root: Path, name: str) -> None:
    with exclusive(root, "stage"):
        if name == "ingest" and (root / "dvc.yaml").exists():
            attach(root)
        import_module(f"soilshear.project.stages.{name}").run(root, load_settings(root))


def _await_other_dvc(root: Path) -> None:
    """DVC refuses to start beside another DVC, and takes a killed one for alive until the system reaps it."""
    claims = root / ".dvc/tmp/rwlock"
    held = claims.read_text(encoding="utf-8", errors="replace") if claims.exists() else ""
    for number in set(re.findall(r'"pid": (\d+)', held)):
        if _is_dvc(int(number)):
            print(_WAITING, file=sys.stderr)
        while _is_dvc(int(number)):
            time.sleep(0.2)
    if claims.exists() and claims.read_text(encoding="utf-8", errors="replace") == held != "{}":
        claims.unlink()


def _is_dvc(process_id: int) -> bool:
    import psutil

    try:
        process = psutil.Process(process_id)
        return process.status() != psutil.STATUS_ZOMBIE and "dvc" in " ".join(process.cmdline())
    except psutil.Error:
        return False


def dvc(root: Path, *arguments: str, capture: bool = False) -> subprocess.CompletedProcess[str]:
    """This environment's DVC, whose stages find this environment's soilshear whether or not it is activated."""
    _await_other_dvc(root)
    scripts = [
        sysconfig.get_path("scripts"),
        sysconfig.get_path("scripts", sysconfig.get_preferred_scheme("user")),
    ]
    path = os.pathsep.join([scripts[0], os.environ.get("PATH", os.defpath), scripts[1]])
    return subprocess.run(
        [sys.executable, "-m", "dvc", *arguments],
        cwd=root,
        env=os.environ | {"PATH": path, "DVC_NO_ANALYTICS": "1"},
        capture_output=capture,
        text=True,
        errors="replace",
        check=False,
    )
