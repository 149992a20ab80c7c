"""`soilshear stage NAME`."""

import argparse
import gc
from pathlib import Path

from soilshear.model.findings import WorkspaceError
from soilshear.project import open_workbook
from soilshear.project.graph import STAGES
from soilshear.project.runner import import_for_good, run_stage


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", choices=STAGES)


def run(arguments: argparse.Namespace) -> int:
    import_for_good(f"soilshear.project.stages.{arguments.name}")
    print(f"{arguments.name}: {run_stage(Path.cwd(), arguments.name)}")
    if arguments.name == "report" and open_workbook.is_outdated(Path.cwd()):
        # Only a failure keeps plain `dvc repro` from recording the stage as done, and never trying again.
        raise WorkspaceError(open_workbook.OUTDATED)
    gc.freeze()
    return 0
