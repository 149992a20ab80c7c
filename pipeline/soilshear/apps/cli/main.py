"""Arguments and exit codes. Each command's module is imported only when it runs, to start quickly."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from soilshear.apps.cli.console import spell_out_symbols
from soilshear.model.findings import WorkspaceError
from soilshear.version import __version__

_COMMANDS = {
    "init": "make a workspace for a laboratory's data",
    "serve": "open a workspace's page, to add tests, answer questions, run and review",
    "run": "bring a workspace's results and report up to date",
    "check": "the QA gate: list the findings; exit 1 on an error or stale results",
    "certificate": "write a PDF certificate for each set",
    "inspect": "show how one file is read, and its result",
    "predict": "evaluate a paper's relation",
    "stage": "run one stage in the current folder (what dvc.yaml calls)",
}


def main(argv: Sequence[str] | None = None) -> int:
    given = list(sys.argv[1:] if argv is None else argv)
    # Small matrices gain nothing from threads, and their number must not change a last digit.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    spell_out_symbols()
    parser = argparse.ArgumentParser(prog="soilshear", description="Strength parameters from shear test logs.")
    parser.add_argument("--version", action="version", version=f"soilshear {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, summary in _COMMANDS.items():
        subparser = commands.add_parser(name, help=summary, description=summary)
        if given[:1] == [name]:
            import_module(f"soilshear.apps.cli.{name}").add_arguments(subparser)
    arguments = parser.parse_args(given)
    try:
        return int(import_module(f"soilshear.apps.cli.{arguments.command}").run(arguments))
    except BrokenPipeError:
        return 1
    except (WorkspaceError, ValueError) as error:
        print(f"soilshear: {error}", file=sys.stderr)
    except OSError as error:
        remedy = "Check the path, its permissions and the free space, and close the file if it is open."
        print(f"soilshear: {error}. {remedy}", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 2
