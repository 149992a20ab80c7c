"""Work spread over all cores, in order, with a progress bar on a terminal."""

import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

from soilshear.model.findings import WorkspaceError

Result = TypeVar("Result")

KILLED = "A worker process was killed, perhaps for lack of memory. Set SOILSHEAR_JOBS=1."
_DRAWING = "soilshear.outputs.report.figures.drawing"
"""Is imported only to draw."""
_WORTH_WORKERS_S = {"fork": 0.25, "spawn": 1.0}
"""Less work than this is done in the calling process, since starting workers would take about as long."""
_LONG_WORK_S = 60
"""For more work than this, workers are spawned. They then hold no copy of a large archive's results."""
_BATCH_S = 0.1
"""Long enough that sending a batch costs little, and short enough that the workers finish together."""
_BATCHES_PER_WORKER = 3
"""Only so many are under way at once, so memory does not grow with the archive."""
_MOST_WORKERS = 8
"""Beyond this the calling process, which stores every result, cannot keep up."""


def parallel_map(
    function: Callable[..., Result],
    tasks: Iterable[tuple[Any, ...]],
    count: int,
    label: str,
    estimate_s: float,
) -> Iterator[Result]:
    """`function(*task)` for each task. Workers may be spawned, so it must be importable by name.

    `estimate_s` is a rough time for all tasks on one core. SOILSHEAR_JOBS, if set, fixes the
    number of processes.
    """
    jobs = processes_for(estimate_s)
    if min(jobs, count) < 2:
        results: Iterator[Result] = (function(*task) for task in tasks)
    else:
        batch_size = max(min(int(count * _BATCH_S / estimate_s), count // jobs), 1)
        method = "spawn" if estimate_s > _LONG_WORK_S else start_method()
        results = _in_workers(function, iter(tasks), min(jobs, count), batch_size, method)
    if count and sys.stderr.isatty():
        from tqdm import tqdm

        results = iter(tqdm(results, label, count, leave=False))
    return results


def processes_for(estimate_s: float) -> int:
    stated = os.environ.get("SOILSHEAR_JOBS", "")
    if stated.isdecimal() and int(stated) > 0:
        return int(stated)
    return _cores() if estimate_s > _WORTH_WORKERS_S[start_method()] else 1


def _cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, _MOST_WORKERS)


def start_method() -> str:
    """Forking saves each worker its imports, but is safe only on Linux and without other threads.

    Nor is it safe once a figure has been drawn, since the workers would share the position in each open font file.
    """
    is_safe = sys.platform == "linux" and threading.active_count() == 1 and _DRAWING not in sys.modules
    return "fork" if is_safe else "spawn"


def _in_workers(
    function: Callable[..., Result], tasks: Iterator[tuple[Any, ...]], jobs: int, batch_size: int, method: str
) -> Iterator[Result]:
    # Not joblib: its default workers start afresh, which makes a stage of 400 logs take half as long again, and they
    # outlive a killed run.
    from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
    from multiprocessing import get_context

    pool = ProcessPoolExecutor(jobs, get_context(method), _end_with_parent)
    pending: deque[Future[list[Result]]] = deque()
    try:
        while (batch := list(islice(tasks, batch_size))) or pending:
            if batch:
                pending.append(pool.submit(_work, function, batch))
            if not batch or len(pending) > _BATCHES_PER_WORKER * jobs:
                yield from pending.popleft().result()
    except BrokenExecutor:
        raise WorkspaceError(KILLED) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _work(function: Callable[..., Result], batch: list[tuple[Any, ...]]) -> list[Result]:
    return [function(*task) for task in batch]


def _end_with_parent() -> None:
    """A worker that outlived a killed run would wait for ever, and hold the workspace's lock."""
    from multiprocessing import parent_process

    def wait() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()
