"""Work spread over all cores, in order, with a progress bar on a terminal."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any, TypeVar

Result = TypeVar("Result")

_TASKS_IN_MEMORY = 256
_WORTH_WORKERS_S = 1.5
"""Starting workers costs about this much, so less work than this is done in the calling process."""


def parallel_map(
    function: Callable[..., Result],
    tasks: Iterable[tuple[Any, ...]],
    count: int,
    label: str,
    estimate_s: float,
) -> Iterator[Result]:
    """`function(*task)` for each task. Workers are spawned, so it must be importable by name.

    `estimate_s` is a rough time for all tasks on one core. SOILSHEAR_JOBS, if set, fixes the
    number of processes.
    """
    stated = os.environ.get("SOILSHEAR_JOBS", "")
    jobs = int(stated) if stated.isdecimal() and int(stated) else -1 if estimate_s > _WORTH_WORKERS_S else 1
    results = (function(*task) for task in tasks) if jobs == 1 or count < 2 else _in_workers(function, tasks, jobs)
    if count and sys.stderr.isatty():
        from tqdm import tqdm

        results = iter(tqdm(results, label, count, unit=" files", leave=False))
    return results


def _in_workers(function: Callable[..., Result], tasks: Iterable[tuple[Any, ...]], jobs: int) -> Iterator[Result]:
    from joblib import Parallel, delayed

    pending = iter(tasks)
    with Parallel(jobs, return_as="generator", max_nbytes=None) as parallel:
        # In batches, since joblib would otherwise keep every result that is not yet wanted.
        for first in pending:
            batch = list(chain([first], islice(pending, _TASKS_IN_MEMORY - 1)))
            yield from parallel(delayed(function)(*task) for task in batch)
