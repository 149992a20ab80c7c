"""`soilshear stage NAME`."""

import argparse
import gc
from importlib import import_module
from pathlib import Path

from soilshear.project.graph import STAGES
from soilshear.project.runner import run_stage


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", choices=STAGES)


def run(arguments: argparse.Namespace) -> int:
    # The libraries' objects last as long as the process. Not scanning them saves a fifth of a short stage.
    gc.disable()
    import_module(f"soilshear.project.stages.{arguments.name}")
    gc.freeze()
    gc.set_threshold(50_000)
    gc.enable()
    print(f"{arguments.name}: {run_stage(Path.cwd(), arguments.name)}")
    gc.freeze()
    return 0
