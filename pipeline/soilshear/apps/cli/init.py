"""`soilshear init DIR [--example]`."""

import argparse
from pathlib import Path

from soilshear.project.graph import RAW_DATA
from soilshear.project.workspace import create, workspace_root


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("directory", type=Path, nargs="?", default=Path())
    parser.add_argument("--example", action="store_true", help="add simulated logs and the papers' tables")


def run(arguments: argparse.Namespace) -> int:
    root = workspace_root(arguments.directory)
    kept = create(root, example=arguments.example)
    if kept:
        print(f"Left as they were: {', '.join(kept)}")
    print(f"The workspace {root} is ready.")
    print(
        f'Put each series of tests in its own folder under {RAW_DATA}, then run: soilshear run "{arguments.directory}"'
    )
    return 0
