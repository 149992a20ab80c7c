"""`soilshear stage NAME`."""

import argparse
from pathlib import Path

from soilshear.stages.graph import STAGES
from soilshear.stages.runner import run_stage


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", choices=STAGES)


def run(arguments: argparse.Namespace) -> int:
    run_stage(Path.cwd(), arguments.name)
    return 0
