"""Workspaces for tests: fill raw_data, run stages in this process, read the results."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd
import pytest
import yaml

from logs import box, text
from soilshear.project.dvc.commands import dvc
from soilshear.project.graph import STAGES
from soilshear.project.runner import run_stage
from soilshear.project.workspace import create

CHECKOUT = Path(__file__).parents[1]
REAL = CHECKOUT.parent / "shared" / "real"
_TEXT = dict.fromkeys(("specimen", "set", "material", "part", "series", "sample_id", "location_id"), str)


def real(name):
    """A folder or file of real laboratory data, which is not part of the project."""
    if not (REAL / name).exists():
        _missing(f"the real laboratory files are not at ../shared/real/{name}")
    return REAL / name


def command(*arguments, **options):
    """The soilshear command in a process of its own."""
    words = [sys.executable, "-m", "soilshear", *map(str, arguments)]
    return subprocess.run(words, capture_output=True, text=True, encoding="utf-8", check=False, **options)


def git(folder, *arguments):
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    done = subprocess.run(["git", *identity, *arguments], cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr


class Lab:
    def __init__(self, root, example=False):
        self.root = Path(root)
        create(self.root, example=example)
        self.raw_data = self.root / "raw_data"

    def write(self, name, content):
        """Put text or bytes at raw_data/name."""
        path = self.raw_data / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def add_real(self, name, series_yaml=None, specimens_csv=None):
        for source in real(name).iterdir():
            self.write(f"{name}/{source.name}", source.read_bytes())
        for file, content in (("series.yaml", series_yaml), ("specimens.csv", specimens_csv)):
            if content:
                self.write(f"{name}/{file}", content)
        return self

    def add_example(self, name):
        shutil.copytree(CHECKOUT / "raw_data" / name, self.raw_data / name)
        return self

    def add_boxes(self, series="sand", tests=((50, 10), (100, 10), (200, 10)), **columns):
        """Logs t1.csv, t2.csv, … for each (σ, ψ_max), with a value or a list of values for further columns."""
        sheet = {"file": [], "normal_stress_kpa": [stress for stress, _ in tests], "width_mm": 60}
        for number, (normal_kpa, psi_max_deg) in enumerate(tests, 1):
            sheet["file"].append(self.write(f"{series}/t{number}.csv", text(box(normal_kpa, psi_max_deg, number))).name)
        self.write(f"{series}/specimens.csv", pd.DataFrame(sheet | columns).to_csv(index=False))
        return self

    def set(self, section, **keys):
        path = self.root / "configs/params.yaml"
        params = yaml.safe_load(path.read_text(encoding="utf-8"))
        params[section].update(keys)
        path.write_text(yaml.safe_dump(params), encoding="utf-8")
        return self

    def run(self, until="validate"):
        for name in list(STAGES)[: list(STAGES).index(until) + 1]:
            run_stage(self.root, name)
        return self

    def dvc(self, *arguments):
        done = dvc(self.root, *arguments, capture=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def table(self, name):
        """processed/<name>.csv; a name alone is one of the results."""
        return pd.read_csv(self.root / "processed" / f"{name if '/' in name else 'results/' + name}.csv", dtype=_TEXT)

    def specimens(self):
        """By the specimen's name within its series."""
        table = self.table("specimens")
        return table.set_index(table.specimen.str.split("/", n=1).str[-1].rename("name"))

    def findings(self, code=None, severity=None):
        table = self.table("findings")
        return table[((table.code == code) | (code is None)) & ((table.severity == severity) | (severity is None))]

    def envelope(self, state="peak", **columns):
        return _one(self.table("envelopes"), state=state, **columns)

    def critical(self, quantity, method, level=None, **columns):
        table = self.table("critical_state")
        at_level = table.stress_level_kpa.isna() if level is None else (table.stress_level_kpa / level - 1).abs() < 0.05
        return _one(table[at_level], quantity=quantity, method=method, **columns)

    def outputs(self):
        """Every file under processed/, with its bytes."""
        return tree(self.root / "processed")

    def cold_outputs(self, until="report"):
        """What the same inputs give in a new workspace."""
        with tempfile.TemporaryDirectory() as folder:
            for name in ("raw_data", "configs"):
                shutil.copytree(self.root / name, Path(folder, name))
            return Lab(folder).run(until).outputs()


def _one(table, **columns):
    for name, value in columns.items():
        table = table[table[name] == value]
    assert len(table) == 1, f"{len(table)} rows for {columns}"
    return table.iloc[0]


def required(found, what):
    if not found:
        _missing(f"{what} is not installed")
    return found


def _missing(reason):
    """Skip the test, except in CI, which must provide every tool and file."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def tree(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def assert_same_files(found, expected):
    assert sorted(name for name in found.keys() | expected.keys() if found.get(name) != expected.get(name)) == []
