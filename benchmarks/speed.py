"""Time and memory of `dvc repro`, against the plain script in the same run."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from archive import SERIES_SIZE, add_log, write_archive
from plain_script import read_only, reduce_all
from soilshear.project.graph import STAGES
from soilshear.project.workspace import create

_DVC = [sys.executable, "-m", "dvc"]


@dataclass
class Run:
    """`stages` includes DVC's own work on each; `peak_mib` is over all processes together."""

    seconds: float
    stages: dict[str, float]
    peak_mib: float


def repro(root: Path) -> Run:
    environment = os.environ | {"PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]}
    marks, sizes, start = {}, [0], time.perf_counter()
    with psutil.Popen([*_DVC, "repro"], cwd=root, env=environment, stdout=subprocess.PIPE, text=True) as process:
        threading.Thread(target=_watch, args=(process, sizes), daemon=True).start()
        for line in process.stdout:
            if found := re.match(r"(?:Running stage|Stage) '(\w+)'", line):
                marks[found[1]] = time.perf_counter() if marks else start
    end = time.perf_counter()
    if process.returncode:
        raise SystemExit(f"dvc repro failed in {root}")
    ends = [*marks.values(), end][1:]
    return Run(
        end - start, {name: stop - marks[name] for name, stop in zip(marks, ends, strict=True)}, max(sizes) / 2**20
    )


def _watch(process: psutil.Process, sizes: list[int]) -> None:
    while process.is_running():
        with suppress(psutil.Error):
            sizes.append(sum(member.memory_info().rss for member in [process, *process.children(recursive=True)]))
        time.sleep(0.2)


def _quickest(root: Path) -> Run:
    return min((repro(root) for _ in range(5)), key=lambda run: run.seconds)


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _empty_project(root: Path) -> Run:
    root.mkdir()
    subprocess.run(
        [*_DVC, "init", "--quiet", "--no-scm"], cwd=root, check=True, env=os.environ | {"DVC_NO_ANALYTICS": "1"}
    )
    (root / ".dvc/config").write_text("[core]\n  no_scm = true\n  analytics = false\n  check_update = false\n")
    (root / "dvc.yaml").write_text("stages: {}\n")
    return _quickest(root)


def _workspace(root: Path, logs: int) -> dict[str, Run]:
    create(root)
    write_archive(root / "raw_data", logs)
    runs = {"cold": repro(root), "unchanged": _quickest(root)}
    add_log(root / "raw_data/series000", 0, SERIES_SIZE)
    runs["one file added"] = repro(root)
    for name, run in runs.items():
        cells = " | ".join(f"{run.stages[stage]:.1f}" for stage in STAGES)
        print(f"| {logs:,} logs, {name} | {cells} | {run.seconds:.1f} | {run.peak_mib:.0f} |", flush=True)
    return runs


def report_speed(folder: Path, logs: int, large: int) -> None:
    print(f"| Seconds | {' | '.join(STAGES)} | total | peak MiB |\n|---|{'--:|' * (len(STAGES) + 2)}")
    small, usual = _workspace(folder / "small", SERIES_SIZE), _workspace(folder / "usual", logs)
    empty = _empty_project(folder / "empty")
    raw_data = folder / "usual/raw_data"
    (folder / "figures").mkdir()
    script = _seconds(lambda: reduce_all(raw_data, folder / "figures"))
    floor = min(_seconds(lambda: read_only(raw_data)) for _ in range(3))
    cold, added = usual["cold"], "one file added"
    first_four, at_twenty = (sum(list(run.stages.values())[:4]) for run in (cold, small["cold"]))
    ratios = [
        ("cold, against the script", cold.seconds, script),
        ("ingest to validate, against the floor", first_four, floor),
        ("the same, less what it takes at 20 logs", first_four - at_twenty, floor),
        ("one file added, against the same in 20 logs", usual[added].seconds, small[added].seconds),
        ("unchanged, against an empty DVC project", usual["unchanged"].seconds, empty.seconds),
    ]
    if large:
        shutil.rmtree(folder / "usual")
        largest = _workspace(folder / "large", large)["cold"]
        ratios.append((f"cold at {large:,} logs, against {logs:,}", largest.seconds, cold.seconds))
    print(f"\n| At {logs:,} logs | soilshear (s) | other (s) | ratio |\n|---|--:|--:|--:|")
    for name, ours, other in ratios:
        print(f"| {name} | {ours:.2f} | {other:.2f} | {ours / other:.2f} |")
