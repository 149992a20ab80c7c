"""`soilshear certificate [DIR] [--series NAME] [--out DIR]`."""

import argparse
import sys
from pathlib import Path

from soilshear.model.findings import WorkspaceError
from soilshear.project.certificates import Certificates, file_name
from soilshear.project.graph import RAW_DATA, REPORT
from soilshear.project.runner import exclusive
from soilshear.project.workspace import require_workspace, workspace_root
from soilshear.storage.files import replacing

_FOLDER = "processed/certificates"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("directory", type=Path, nargs="?", default=Path())
    parser.add_argument("--series", metavar="NAME", help="only the sets of this series")
    parser.add_argument("--out", type=Path, metavar="DIR", help=f"where to write them, in place of {_FOLDER}")


def run(arguments: argparse.Namespace) -> int:
    """Exit 1 if a file could not be written. A draft is no failure."""
    root = workspace_root(arguments.directory)
    require_workspace(root)
    folder: Path = arguments.out or root / _FOLDER
    if any(folder.resolve().is_relative_to((root / name).resolve()) for name in (RAW_DATA, REPORT)):
        raise WorkspaceError(f"{folder} belongs to the pipeline. Give another folder as --out.")
    unwritten = 0
    with exclusive(root, "run"):
        certificates = Certificates(root)
        keys = certificates.sets(arguments.series)
        for key in keys:
            path, reasons = folder / file_name(key), certificates.draft_reasons(key)
            try:
                with replacing(path) as partial:
                    partial.write_bytes(certificates.pdf(key))
                print(f"{path}{': DRAFT, since ' + '; '.join(reasons) if reasons else ''}")
            except PermissionError:
                print(f"soilshear: {path} cannot be written. Close it if it is open, and try again.", file=sys.stderr)
                unwritten += 1
    if not keys:
        print("There is no set of this laboratory's tests to certify. `soilshear check` lists any rejected files.")
    return int(bool(unwritten))
