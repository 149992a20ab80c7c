"""The time and memory of a command, and of each stage in it."""

import os
import re
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from soilshear.project.dvc.commands import dvc_environment
from soilshear.project.graph import STAGES

_STAGE_ENDS = re.compile(rf"(?:Stage ')?({'|'.join(STAGES)})(?::|' didn't change)")


@dataclass
class Run:
    """`stages` are the times between one stage's line and the next's; `peak_mib` is over all processes together."""

    seconds: float
    stages: dict[str, float]
    peak_mib: float


def timed(root: Path, *words: str) -> Run:
    """`python -m WORDS` in a workspace."""
    stages, sizes = {}, [0]
    start = last = time.perf_counter()
    environment = os.environ | dvc_environment()
    with psutil.Popen([sys.executable, "-m", *words], cwd=root, env=environment, stdout=subprocess.PIPE) as process:
        threading.Thread(target=_watch, args=(process, sizes), daemon=True).start()
        for line in process.stdout:
            if found := _STAGE_ENDS.match(line.decode(errors="replace")):
                now = time.perf_counter()
                stages[found[1]], last = now - last, now
    if process.returncode:
        raise SystemExit(f"{' '.join(words)} failed in {root}")
    return Run(time.perf_counter() - start, stages, max(sizes) / 2**20)


def _watch(process: psutil.Process, sizes: list[int]) -> None:
    while process.is_running():
        with suppress(psutil.Error):
            sizes.append(sum(member.memory_info().rss for member in [process, *process.children(recursive=True)]))
        time.sleep(0.2)


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start
