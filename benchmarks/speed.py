"""Time and memory of `soilshear run` and `dvc repro`, against the plain script and the imports in the same run."""

import filecmp
import shutil
import subprocess
import sys
from pathlib import Path
from statistics import median_low

from archive import SERIES_SIZE, add_log, write_archive
from plain_script import read_only, reduce_all
from preview import preview_seconds
from soilshear.project.dvc.commands import stale_stages
from soilshear.project.graph import STAGES
from soilshear.project.workspace import create
from timing import Run, seconds, timed

_RUN, _REPRO = ("soilshear", "run"), ("dvc", "repro")
_IMPORTS = "import pandas, pandera.pandas, statsmodels.api, matplotlib.pyplot"
_REPEATS = 3
"""A short time is the median of this many."""
_MOST_MIB = 1024


def report_speed(folder: Path, logs: int, large: int) -> None:
    print(f"| Seconds | {' | '.join(STAGES)} | total | peak MiB |\n|---|{'--:|' * (len(STAGES) + 2)}")
    root, twin = _workspace(folder / "run", logs), folder / "repro"
    shutil.copytree(root, twin)
    cold = _shown(f"{logs:,} logs, cold", timed(root, *_RUN))
    _shown(f"{logs:,} logs, unchanged", timed(root, *_RUN))
    imports, runs = [], []
    for number in range(_REPEATS):
        imports.append(seconds(lambda: subprocess.run([sys.executable, "-c", _IMPORTS], check=True)))
        runs.append(timed(_with_log(root, number), *_RUN))
    added = _shown(f"{logs:,} logs, one file added", _middle(runs))

    cold_repro = _shown(f"`dvc repro`, {logs:,} logs, cold", timed(twin, *_REPRO))
    unchanged = _shown("`dvc repro`, unchanged", _middle([timed(twin, *_REPRO) for _ in range(_REPEATS)]))
    script = seconds(lambda: reduce_all(twin / "raw_data", folder))
    floor = min(seconds(lambda: read_only(twin / "raw_data")) for _ in range(_REPEATS))
    for number in range(_REPEATS - 1):
        _with_log(twin, number)
    timed(twin, *_REPRO)
    _shown("`dvc repro`, one file added", timed(_with_log(twin, _REPEATS - 1), *_REPRO))
    _require_same(root, twin)

    ratios = [
        (f"One file added to {logs:,} logs, against the imports", added.seconds, median_low(imports), 2),
        (f"{logs:,} logs, cold, against the script", cold.seconds, script, 0.25),
        ("The same by `dvc repro`", cold_repro.seconds, script, 0.25),
        ("Ingest to validate, cold, against the floor", sum(list(cold.stages.values())[:4]), floor, None),
        ("`dvc repro`, unchanged, against an empty DVC project", unchanged.seconds, _empty_project(folder), None),
    ]
    if large:
        root = _workspace(folder / "large", large)
        large_cold = _shown(f"{large:,} logs, cold", timed(root, *_RUN))
        large_added = _shown(f"{large:,} logs, one file added", timed(_with_log(root, 0), *_RUN))
        ratios += [
            (f"{large:,} logs, cold, against {logs:,}", large_cold.seconds, cold.seconds, None),
            (f"One file added to {large:,} logs, against {logs:,}", large_added.seconds, added.seconds, 2),
            ("Its peak memory, against 1 GiB (in MiB)", large_added.peak_mib, _MOST_MIB, 1),
        ]
        shutil.rmtree(root)
    ratios.append(("The page's preview of one log, against the script", *preview_seconds(folder / "page"), 1))
    print("\n| Seconds | soilshear | other | ratio | target |\n|---|--:|--:|--:|---|")
    for name, ours, other, most in ratios:
        target = f"{most:g}, {'met' if ours <= most * other else '**missed**'}" if most else ""
        print(f"| {name} | {ours:.4g} | {other:.4g} | {ours / other:.2f} | {target} |")


def _workspace(root: Path, logs: int) -> Path:
    create(root)
    write_archive(root / "raw_data", logs)
    return root


def _with_log(root: Path, number: int) -> Path:
    add_log(root / "raw_data/series000", 0, SERIES_SIZE + number)
    return root


def _middle(runs: list[Run]) -> Run:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def _shown(name: str, run: Run) -> Run:
    cells = " | ".join(f"{run.stages[stage]:.1f}" for stage in STAGES)
    print(f"| {name} | {cells} | {run.seconds:.1f} | {run.peak_mib:.0f} |", flush=True)
    return run


def _require_same(root: Path, twin: Path) -> None:
    """A quick run counts only if DVC cannot tell it from its own."""
    names = {path.relative_to(top) for top in (root, twin) for path in top.glob("processed/**/*") if path.is_file()}
    _, different, missing = filecmp.cmpfiles(root, twin, [*names, "dvc.lock"], shallow=False)
    if faults := [*different, *missing, *stale_stages(root)]:
        raise SystemExit(f"`soilshear run` and `dvc repro` disagree on {faults[:5]}")


def _empty_project(folder: Path) -> float:
    root = folder / "empty"
    (root / ".dvc").mkdir(parents=True)
    (root / ".dvc/config").write_text("[core]\n  no_scm = true\n  analytics = false\n  check_update = false\n")
    (root / "dvc.yaml").write_text("stages: {}\n")
    return _middle([timed(root, *_REPRO) for _ in range(_REPEATS)]).seconds
