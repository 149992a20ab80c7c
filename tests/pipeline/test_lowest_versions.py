"""The lowest versions that pyproject.toml allows, installed for real."""

import json
import os
import subprocess
import sys
import sysconfig
import tomllib
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from pages import served
from workspaces import CHECKOUT, Lab

METRICS = "processed/metrics/parameters.json"


def _bare():
    return {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}


def _call(*words):
    done = subprocess.run(list(map(str, words)), capture_output=True, encoding="utf-8", env=_bare(), check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.slow
@pytest.mark.skipif(sys.version_info >= (3, 12), reason="the lowest versions have wheels only for the lowest Python")
def test_they_run_the_example_and_give_the_same_parameters(tmp_path):
    allowed = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    assert all(">=" in each for each in allowed)
    lowest = [each.split(",")[0].replace(">=", "==") for each in allowed]
    environment, root = tmp_path / "lowest", tmp_path / "lab"
    _call(sys.executable, "-m", "venv", environment)
    scripts = Path(sysconfig.get_path("scripts", vars={"base": environment}))
    _call(scripts / "python", "-m", "pip", "install", "--no-compile", CHECKOUT, *lowest)

    _call(scripts / "soilshear", "init", "--example", root)
    assert "0 rejected" in _call(scripts / "soilshear", "run", root)
    assert "PASSED" in _call(scripts / "soilshear", "check", root)
    assert ".pdf: DRAFT" in _call(scripts / "soilshear", "certificate", root, "--series", "simulated_multi_stage")
    with served(root, scripts / "python", env=_bare()) as address:
        assert b"Add tests" in build_opener(ProxyHandler({})).open(address).read()
    here = Lab(tmp_path / "here", example=True).run()
    found, expected = (json.loads((each / METRICS).read_bytes()) for each in (root, here.root))
    assert found["critical"] == pytest.approx(expected["critical"], rel=1e-3)
    assert found["envelopes"] == {name: pytest.approx(row, abs=0.011) for name, row in expected["envelopes"].items()}
