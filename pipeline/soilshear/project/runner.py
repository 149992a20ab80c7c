"""Running one stage, and keeping two runs apart."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from math import inf
from pathlib import Path

from filelock import FileLock, Timeout

from soilshear.project.dvc.files import attach
from soilshear.project.workspace import load_settings
from soilshear.storage.second_process import SecondProcess

WAITING = "Waiting for another run in this workspace to finish…"
FITTING_STAGES = ("validate", "refit")
"""Their libraries take about as long to import as the other stages take to add a file to a thousand."""
_STATISTICS = "statsmodels.stats.outliers_influence"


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


def fitting_process() -> SecondProcess:
    """A process for the stages that fit, which imports their libraries while this one runs the earlier stages."""
    second = SecondProcess(inf)
    if second.is_separate:
        second.start(import_for_good, *(f"soilshear.project.stages.{name}" for name in FITTING_STAGES), _STATISTICS)
    return second


def prepare_report() -> None:
    """What the report can do ahead, while the fits are made."""
    import_for_good("soilshear.project.stages.report")
    import_module("soilshear.project.stages.report").prepare()


def import_for_good(*modules: str) -> None:
    """The libraries' objects last as long as the process. Not scanning them saves a fifth of a short stage."""
    gc.disable()
    for module in modules:
        import_module(module)
    gc.freeze()
    gc.set_threshold(200_000)
    gc.enable()


def run_stage(root: Path, name: str) -> str:
    """Gives a few words on what the stage made."""
    with exclusive(root, "stage"):
        if name == "ingest" and (root / "dvc.yaml").exists():
            attach(root)
        return str(import_module(f"soilshear.project.stages.{name}").run(root, load_settings(root)))
