"""Speed, memory, accuracy and foreign layouts on simulated logs, printed as the tables of docs/performance.md."""

import argparse
import os
import platform
import tempfile
from pathlib import Path

from accuracy import report_accuracy
from layouts import report_layouts
from speed import report_speed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--logs", type=int, default=1000, help="a multiple of 20")
    parser.add_argument("--large", type=int, default=10_000, help="logs in the large archive; 0 skips it")
    parser.add_argument("--only", choices=("speed", "accuracy", "layouts"))
    arguments = parser.parse_args()
    print(f"Simulated logs. Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores.\n")
    with tempfile.TemporaryDirectory() as folder:
        # First, since workers cannot be forked once the page's preview has drawn a figure in this process.
        if arguments.only in (None, "accuracy"):
            report_accuracy(Path(folder))
            print()
        if arguments.only in (None, "layouts"):
            report_layouts()
            print()
        if arguments.only in (None, "speed"):
            report_speed(Path(folder), arguments.logs, arguments.large)


if __name__ == "__main__":
    main()
