"""Starting DVC as a command, and what it needs around it to run the stages."""

import json
import os
import re
import subprocess
import sys
import sysconfig
import time
from pathlib import Path, PurePath

from soilshear.model.findings import WorkspaceError
from soilshear.project.dvc.data import POINTER_SUFFIX
from soilshear.project.dvc.files import INSTALLED, attach
from soilshear.project.runner import WAITING


def require_drive_letter(root: PurePath) -> None:
    """DVC starts each stage through cmd.exe on Windows, which leaves a UNC folder for the Windows folder."""
    if root.drive.startswith("\\\\"):
        raise WorkspaceError(
            f"Windows cannot run the stages in {root}, which has no drive letter. Map a drive to {root.drive}, or type "
            f'`pushd "{root}"` in the Command Prompt, and run from there.'
        )


def stale_stages(root: Path) -> list[str]:
    attach(root)
    status = dvc(root, "status", "--json", capture=True)
    if status.returncode:
        raise WorkspaceError(f"DVC cannot tell the workspace's state: {status.stderr.strip()}")
    # The alias alone changes after the first run in a clone of a 0.1.0 workspace. A real upgrade changes
    # software.txt too, which `attach` has just written.
    only_alias = [{"changed deps": {INSTALLED: "modified"}}]
    # A pointer is listed when DVC's cache lacks its data, which moves no result.
    return [
        name
        for name, changes in json.loads(status.stdout).items()
        if changes != only_alias and not name.endswith(POINTER_SUFFIX)
    ]


def await_other_dvc(root: Path) -> None:
    """DVC refuses to start beside another DVC, and takes a killed one for alive until the system reaps it."""
    claims = root / ".dvc/tmp/rwlock"
    held = claims.read_text(encoding="utf-8", errors="replace") if claims.exists() else ""
    for number in set(re.findall(r'"pid": (\d+)', held)):
        if _is_dvc(int(number)):
            print(WAITING, file=sys.stderr)
        while _is_dvc(int(number)):
            time.sleep(0.2)
    # Claims that are still there once their processes have ended are a killed run's.
    if held != "{}" and claims.exists() and claims.read_text(encoding="utf-8", errors="replace") == held:
        claims.unlink()


def _is_dvc(process_id: int) -> bool:
    import psutil

    try:
        process = psutil.Process(process_id)
        return process.status() != psutil.STATUS_ZOMBIE and "dvc" in " ".join(process.cmdline())
    except psutil.Error:
        return False


def dvc_environment() -> dict[str, str]:
    """With these variables a stage finds this environment's commands, whether or not it is activated."""
    scripts = [
        sysconfig.get_path("scripts"),
        sysconfig.get_path("scripts", sysconfig.get_preferred_scheme("user")),
    ]
    path = os.pathsep.join([scripts[0], os.environ.get("PATH", os.defpath), scripts[1]])
    return {"PATH": path, "DVC_NO_ANALYTICS": "1"}


def dvc(root: Path, *arguments: str, capture: bool = False) -> subprocess.CompletedProcess[str]:
    await_other_dvc(root)
    return subprocess.run(
        [sys.executable, "-m", "dvc", *arguments],
        cwd=root,
        env=os.environ | dvc_environment(),
        capture_output=capture,
        text=True,
        errors="replace",
        check=False,
    )
