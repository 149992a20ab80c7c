"""Making a workspace, and keeping its machine-specific DVC settings true."""

import configparser
import io
import json
import posixpath
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml

from soilshear.model.findings import InputError, WorkspaceError
from soilshear.model.settings import Settings
from soilshear.model.strict import Strict
from soilshear.project.graph import PACKAGE, PARAMS, PROFILES, RAW_DATA, STAGES, software_stamp
from soilshear.project.relation_folder import restore_folder
from soilshear.readers.configuration import load_model
from soilshear.storage.files import write_text
from soilshear.tables import results as tables
from soilshear.tables.columns import Table

SOFTWARE = "configs/software.txt"
"""The version and a digest of the code that last ran here."""
_INSTALLED = "remote://soilshear"
"""DVC's alias for the installed version.py: dvc.yaml stays portable, yet an upgrade makes it stale."""
_REMOTE_SECTION = "'remote \"soilshear\"'"

_TEMPLATES = {
    # What works in any copy, with or without git; `attach` then fits config.local to this one.
    ".dvc/config": (
        "[core]\n    analytics = false\n    check_update = false\n    no_scm = true\n"
        f"[{_REMOTE_SECTION}]\n    url = ../{SOFTWARE}\n"
    ),
    ".dvcignore": "__pycache__/\n.DS_Store\nThumbs.db\ndesktop.ini\n~$*\n.~lock.*\n._*\n*.partial\n.venv/\n",
    ".dvc/.gitignore": "/config.local\n/tmp\n/cache\n",
    ".gitattributes": "raw_data/** -text\n*.ags -text\n",
    ".gitignore": "/processed/*\n!/processed/metrics/\n*.partial\n/dvc_plots/\n",
    f"{PROFILES}/README.md": (
        "Save an apparatus's column mapping here as `NAME.yaml`, with the same `test`, `specimen` and `read` keys\n"
        "as series.yaml. It then applies in every series, to each file whose header has the columns it names.\n"
    ),
}


def load_settings(root: Path) -> Settings:
    try:
        return load_model((root / PARAMS).read_bytes(), Settings)
    except OSError as error:
        raise WorkspaceError(f"{root / PARAMS} cannot be read ({error.strerror}). `soilshear init` makes it.") from None
    except InputError as error:
        raise WorkspaceError(str(error.finding.about_file(PARAMS))) from None


def params_yaml() -> str:
    """The default settings, each with its description."""
    lines = [
        "# One section a stage. A key that is left out takes its default; keep the sections.",
        "version: 1",
    ]
    for name, field in Settings.model_fields.items():
        section = getattr(Settings(), name)
        if isinstance(section, Strict):
            lines += ["", f"{field.alias or name}:"]
            for key, value in section.model_dump(mode="json").items():
                plain = (
                    value if isinstance(value, str) and value.isidentifier() else json.dumps(value, ensure_ascii=False)
                )
                lines.append(f"  {key}: {plain}  # {type(section).model_fields[key].description}")
    return "\n".join(lines) + "\n"


def dvc_yaml(source_folder: str | None = None) -> str:
    """The pipeline. Stages depend on their own code if it is in the workspace, else on the installed release."""
    stages: dict[str, Any] = {}
    for name, stage in STAGES.items():
        code = [f"{source_folder}/{item}" for item in stage.all_code] if source_folder else [_INSTALLED, SOFTWARE]
        outs: list[Any] = [{folder: {"cache": False}} for folder in _paths(stage.writes)]
        stages[name] = {
            "cmd": f"soilshear stage {name}",
            "deps": [*_paths(stage.reads), *code],
            "params": [{PARAMS: list(stage.params or [name])}],
            "outs": outs + ([{stage.kept: {"cache": False, "persist": True}}] if stage.kept else []),
        } | ({"metrics": [{stage.metrics: {"cache": False}}]} if stage.metrics else {})
    plots = [
        {tables.ENVELOPE_POINTS.path: {"template": "scatter", "x": "normal_kpa", "y": "shear_kpa"}},
        {tables.SPECIMENS.path: {"template": "scatter", "x": "psi_max_deg", "y": "phi_peak_deg"}},
    ]
    return yaml.safe_dump({"stages": stages, "plots": plots}, sort_keys=False)


def _paths(items: Sequence[Table | str]) -> list[str]:
    """A folder stands for all of a stage's tables: DVC is slow over a long list, and a new table changes nothing."""
    folders = {
        table: posixpath.dirname(table.path)
        for stage in STAGES.values()
        if set(stage.writes) <= set(items)
        for table in stage.writes
    }
    return list(dict.fromkeys(item if isinstance(item, str) else folders.get(item, item.path) for item in items))


def create(root: Path, *, example: bool = False) -> list[str]:
    """Write whatever a workspace lacks; gives the files that were there and were left alone."""
    kept = []
    (root / RAW_DATA).mkdir(parents=True, exist_ok=True)
    for name, text in {"dvc.yaml": dvc_yaml(), PARAMS: params_yaml(), **_TEMPLATES}.items():
        if (root / name).exists():
            kept.append(name)
        else:
            write_text(root / name, text)
    restore_folder(root)
    if example:
        # A wheel carries the example; an editable install finds it in the checkout.
        source = PACKAGE / "example" if (PACKAGE / "example").is_dir() else PACKAGE.parents[1] / RAW_DATA
        for folder in sorted(path for path in source.iterdir() if path.is_dir()):
            if (root / RAW_DATA / folder.name).exists():
                kept.append(f"{RAW_DATA}/{folder.name}")
            else:
                shutil.copytree(folder, root / RAW_DATA / folder.name, copy_function=shutil.copyfile)
    attach(root)
    return kept


def require_workspace(root: Path) -> None:
    for name in ("dvc.yaml", PARAMS, RAW_DATA):
        if not (root / name).exists():
            raise WorkspaceError(f"{root} is not a whole workspace: {name} is missing. Run `soilshear init` there.")


def uses_installed_release(root: Path) -> bool:
    return _INSTALLED.encode() in (root / "dvc.yaml").read_bytes()


def attach(root: Path) -> None:
    """Point DVC at this installation, and tell it whether there is a git repository."""
    path = root / ".dvc/config.local"
    config = configparser.ConfigParser(interpolation=None)
    try:
        config.read(path, encoding="utf-8")
    except (configparser.Error, UnicodeError):
        raise WorkspaceError(f"{path} is damaged. Delete it and run again.") from None
    config.read_dict({"core": {"no_scm": str(not (root / ".git").exists()).lower()}})
    if uses_installed_release(root):
        config.read_dict({_REMOTE_SECTION: {"url": f'"{(PACKAGE / "version.py").as_posix()}"'}})
        _write_if_changed(root / SOFTWARE, software_stamp() + "\n")
    text = io.StringIO()
    config.write(text)
    _write_if_changed(path, text.getvalue())


def _write_if_changed(path: Path, text: str) -> None:
    if not path.exists() or path.read_bytes() != text.encode():
        write_text(path, text)
