"""Bringing the DVC files of an earlier release up to date, and keeping what the user has added to them."""

import io
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError

from soilshear.project.dvc.files import ALIAS_URL, SOFTWARE, dvc_paths, uses_installed_release
from soilshear.project.dvc.plot_templates import plot_definitions
from soilshear.project.graph import STAGES
from soilshear.storage.files import write_text

_EARLIER_PLOTS = (
    {"processed/results/envelope_points.csv": {"template": "scatter", "x": "normal_kpa", "y": "shear_kpa"}},
    {"processed/results/specimens.csv": {"template": "scatter", "x": "psi_max_deg", "y": "phi_peak_deg"}},
)


def renew(root: Path) -> list[str]:
    """Gives what dvc.yaml has gained. A file that cannot be read is left for DVC to report."""
    _renew_alias(root)
    editor = YAML()
    editor.preserve_quotes, editor.width = True, 4096
    try:
        pipeline = editor.load((root / "dvc.yaml").read_text(encoding="utf-8"))
        gained = [*_add_paths(pipeline["stages"]), *_replace_plots(pipeline.get("plots") or [])]
    except (UnicodeError, YAMLError, AttributeError, KeyError, TypeError):
        return []
    if gained:
        text = io.StringIO()
        editor.dump(pipeline, text)
        write_text(root / "dvc.yaml", text.getvalue())
    return list(dict.fromkeys(gained))


def _renew_alias(root: Path) -> None:
    config, earlier = root / ".dvc/config", f"url = ../{SOFTWARE}".encode()
    if uses_installed_release(root) and config.exists() and earlier in (content := config.read_bytes()):
        config.write_bytes(content.replace(earlier, f"url = {ALIAS_URL}".encode()))


def _add_paths(stages: Any) -> list[str]:
    """What a stage reads or plots, and dvc.yaml does not list."""
    added = []
    for stage in (each for each in STAGES.values() if each.name in stages):
        inputs, outputs = stages[stage.name]["deps"], stages[stage.name]["outs"]
        for place, path in enumerate(dvc_paths(stage.reads)):
            if path not in inputs:
                inputs.insert(place, path)
                added.append(path)
        if stage.plotted and not any(stage.plotted in each for each in outputs):
            outputs.append({stage.plotted: {"cache": False}})
            added.append(stage.plotted)
    return added


def _replace_plots(plots: Any) -> list[str]:
    """A chart that the user has edited stays, and one that they have removed does not come back."""
    earlier = [each for each in _EARLIER_PLOTS if each in plots]
    if not earlier:
        return []
    for each in earlier:
        plots.remove(each)
    plots.extend([each for each in plot_definitions() if each not in plots])
    return ["new charts"]
