"""Report: pages, figures and exports."""

from pathlib import Path

from soilshear.stages.graph import REPORT
from soilshear.vocabulary.settings import Settings


def run(root: Path, settings: Settings) -> None:
    (root / REPORT).mkdir(parents=True, exist_ok=True)
