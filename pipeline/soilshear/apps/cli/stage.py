"""`soilshear stage NAME`."""

import argparse
import gc
from pathlib import Path

from soilshear.project.graph import STAGES
from soilshear.project.runner import import_for_good, run_stage


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", choices=STAGES)


def run(arguments: argparse.Namespace) -> int:
    import_for_good(f"soilshear.project.stages.{arguments.name}")
    print(f"{arguments.name}: {run_stage(Path.cwd(), arguments.name)}")
    gc.freeze()
    return 0
