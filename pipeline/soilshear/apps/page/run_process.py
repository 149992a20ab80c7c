"""`soilshear run` in a process of its own, which outlives any one request."""

import os
import subprocess
import sys
import threading
from dataclasses import dataclass, field
from pathlib import Path

from soilshear.project.graph import STAGES


@dataclass
class Run:
    """`exit_code` is None until the last line is in."""

    lines: list[str] = field(default_factory=list)
    exit_code: int | None = None

    @property
    def stages_reached(self) -> int:
        first_words = {line.split()[0].rstrip(":").lower() for line in self.lines if not line[0].isspace()}
        return max((number for number, name in enumerate(STAGES, 1) if name in first_words), default=0)


class Runs:
    """A workspace's runs from the page, one at a time."""

    def __init__(self) -> None:
        self.latest: Run | None = None
        self._starting = threading.Lock()

    @property
    def is_running(self) -> bool:
        return self.latest is not None and self.latest.exit_code is None

    def start(self, root: Path) -> None:
        """Does nothing while a run is under way."""
        with self._starting:
            if self.is_running:
                return
            process = subprocess.Popen(
                [sys.executable, "-m", "soilshear", "run", str(root)],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                env=os.environ | {"PYTHONIOENCODING": "utf-8", "PYTHONUNBUFFERED": "1"},
                encoding="utf-8",
                errors="replace",
            )
            self.latest = Run()
            threading.Thread(target=_follow, args=(process, self.latest), daemon=True).start()


def _follow(process: "subprocess.Popen[str]", run: Run) -> None:
    with process:
        for line in process.stdout or ():
            if line.strip():
                run.lines.append(line.rstrip())
    run.exit_code = process.returncode
