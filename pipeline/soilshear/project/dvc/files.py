"""What DVC reads in a workspace: dvc.yaml, and the settings that tie it to this machine and its git repository."""

import configparser
import io
import posixpath
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml

from soilshear.model.findings import WorkspaceError
from soilshear.project.dvc.plot_templates import plot_definitions, plot_templates
from soilshear.project.graph import PACKAGE, PARAMS, STAGES, software_stamp
from soilshear.storage.files import write_text
from soilshear.tables.columns import Table

SOFTWARE = "configs/software.txt"
"""The version and a digest of the code that last ran here."""
INSTALLED = "remote://soilshear"
"""DVC's alias for the installed version.py: dvc.yaml stays portable, yet an upgrade makes it stale."""
ALIAS_URL = "soilshear-release"
"""A copy of version.py in .dvc. The alias leads here in a new clone, whose dvc.lock so comes out as the original's."""
_REMOTE_SECTION = "'remote \"soilshear\"'"


def dvc_files() -> dict[str, str]:
    """Each file's text in a new workspace."""
    return {
        "dvc.yaml": dvc_yaml(),
        # What works in any copy, with or without git; `attach` then fits config.local to this one.
        ".dvc/config": (
            "[core]\n    analytics = false\n    check_update = false\n    no_scm = true\n"
            f"[{_REMOTE_SECTION}]\n    url = {ALIAS_URL}\n"
        ),
        ".dvcignore": "__pycache__/\n.DS_Store\nThumbs.db\ndesktop.ini\n~$*\n.~lock.*\n._*\n*.partial\n.venv/\n",
        ".dvc/.gitignore": "/config.local\n/tmp\n/cache\n",
        **plot_templates(),
    }


def dvc_yaml(source_folder: str | None = None) -> str:
    """The pipeline. Stages depend on their own code if it is in the workspace, else on the installed release."""
    stages: dict[str, Any] = {}
    for name, stage in STAGES.items():
        code = [f"{source_folder}/{item}" for item in stage.all_code] if source_folder else [INSTALLED, SOFTWARE]
        outs: list[Any] = [{path: {"cache": False}} for path in [*dvc_paths(stage.writes), stage.plotted] if path]
        stages[name] = {
            "cmd": f"soilshear stage {name}",
            "deps": [*dvc_paths(stage.reads), *code],
            "params": [{PARAMS: list(stage.params or [name])}],
            "outs": outs + ([{stage.kept: {"cache": False, "persist": True}}] if stage.kept else []),
        } | ({"metrics": [{stage.metrics: {"cache": False}}]} if stage.metrics else {})
    return yaml.safe_dump({"stages": stages, "plots": plot_definitions()}, sort_keys=False)


def dvc_paths(items: Sequence[Table | str]) -> list[str]:
    """A folder stands for all of a stage's tables: DVC is slow over a long list, and a new table changes nothing."""
    folders = {
        table: posixpath.dirname(table.path)
        for stage in STAGES.values()
        if set(stage.writes) <= set(items)
        for table in stage.writes
    }
    return list(dict.fromkeys(item if isinstance(item, str) else folders.get(item, item.path) for item in items))


def attach(root: Path) -> None:
    """Point DVC at this installation, and tell it whether there is a git repository."""
    path = root / ".dvc/config.local"
    config = configparser.ConfigParser(interpolation=None)
    try:
        config.read(path, encoding="utf-8")
    except (configparser.Error, UnicodeError):
        raise WorkspaceError(f"{path} is damaged. Delete it and run again.") from None
    config.read_dict({"core": {"no_scm": str(not _is_in_git(root)).lower()}})
    if uses_installed_release(root):
        installed = PACKAGE / "version.py"
        config.read_dict({_REMOTE_SECTION: {"url": f'"{installed.as_posix()}"'}})
        _write_if_changed(root / SOFTWARE, software_stamp() + "\n")
        _write_if_changed(root / ".dvc" / ALIAS_URL, installed.read_bytes().decode())
    text = io.StringIO()
    config.write(text)
    _write_if_changed(path, text.getvalue())


def uses_installed_release(root: Path) -> bool:
    return INSTALLED.encode() in (root / "dvc.yaml").read_bytes()


def _is_in_git(root: Path) -> bool:
    """A repository further up counts unless it ignores the pipeline's files, which DVC would then refuse to run."""
    if (root / ".git").exists():
        return True
    if not any((folder / ".git").exists() for folder in root.resolve().parents):
        return False
    question = ["git", "check-ignore", "--no-index", "dvc.yaml", "dvc.lock"]
    try:
        # 0 is "ignored", and 128 a repository that git cannot use.
        return subprocess.run(question, cwd=root, capture_output=True, check=False).returncode == 1
    except OSError:
        return False


def _write_if_changed(path: Path, text: str) -> None:
    if not path.exists() or path.read_bytes() != text.encode():
        write_text(path, text)
