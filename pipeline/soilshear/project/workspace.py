"""Making a workspace, finding it, and reading its settings."""

import json
import os
import shutil
from pathlib import Path

from soilshear.model.findings import InputError, WorkspaceError
from soilshear.model.settings import Settings
from soilshear.model.strict import Strict
from soilshear.project.dvc.data import require_pulled
from soilshear.project.dvc.files import attach, dvc_files
from soilshear.project.graph import PACKAGE, PARAMS, PROFILES, RAW_DATA
from soilshear.project.relation_folder import restore_folder
from soilshear.readers.configuration import load_model
from soilshear.storage.files import write_text

_TEMPLATES = {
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


def create(root: Path, *, example: bool = False) -> list[str]:
    """Write whatever a workspace lacks; gives the files that were there and were left alone."""
    kept = []
    (root / RAW_DATA).mkdir(parents=True, exist_ok=True)
    for name, text in {**dvc_files(), PARAMS: params_yaml(), **_TEMPLATES}.items():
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


def workspace_root(directory: Path) -> Path:
    """`resolve` would turn a mapped drive on Windows into a UNC path, in which cmd.exe cannot run a stage."""
    return Path(os.path.abspath(directory))  # noqa: PTH100


def require_workspace(root: Path) -> None:
    require_pulled(root)
    for name in ("dvc.yaml", PARAMS, RAW_DATA):
        if not (root / name).exists():
            raise WorkspaceError(f"{root} is not a whole workspace: {name} is missing. Run `soilshear init` there.")
