"""What the checkout ships: its pipeline, its example data and its packages."""

import json
import os
import shutil
import site
import subprocess
import sys
import sysconfig
from pathlib import Path
from urllib.parse import urljoin

import numpy as np
import pandas as pd
import pytest

from own_relations import EXAMPLE, write_relation
from pages import browser_at, served
from soilshear.project.dvc.files import dvc_yaml
from soilshear.project.dvc.plot_templates import plot_templates
from soilshear.project.graph import PACKAGE, STAGES
from soilshear.project.workspace import params_yaml
from soilshear.simulation import example
from workspaces import CHECKOUT, Lab, assert_same_files, git, real, required, tree


def _call(*words, **options):
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_dvc_yaml_and_params_follow_the_code():
    assert (CHECKOUT / "dvc.yaml").read_text(encoding="utf-8") == dvc_yaml("pipeline/soilshear"), "run `make example`"
    assert (CHECKOUT / "configs/params.yaml").read_text(encoding="utf-8") == params_yaml(), "run `make example`"
    for name, text in plot_templates().items():
        assert (CHECKOUT / name).read_text(encoding="utf-8") == text, "run `make example`"


def test_the_simulated_logs_are_what_their_generator_writes(tmp_path):
    example.write(tmp_path)
    shipped = {name: content for name, content in tree(CHECKOUT / "raw_data").items() if name.startswith("simulated_")}
    assert_same_files(tree(tmp_path), shipped)


@pytest.mark.slow
def test_the_example_gives_the_committed_parameters(tmp_path):
    lab = Lab(tmp_path, example=True).run()
    assert lab.findings(severity="error").empty
    found, committed = (
        json.loads((root / "processed/metrics/parameters.json").read_bytes()) for root in (tmp_path, CHECKOUT)
    )
    assert found["critical"] == pytest.approx(committed["critical"], rel=1e-3)
    assert found["envelopes"] == {name: pytest.approx(row, abs=0.011) for name, row in committed["envelopes"].items()}


@pytest.fixture
def download(tmp_path):
    """The project without .git, as a ZIP download has it."""
    ignored = shutil.ignore_patterns(".git", ".venv*", "processed", ".*_cache", "__pycache__", "config.local", "tmp")
    return shutil.copytree(CHECKOUT, tmp_path / "télé chargé", ignore=ignored)


@pytest.mark.parametrize("source", ["wheel", "git"])
@pytest.mark.slow
def test_installed_outside_the_checkout(download, tmp_path, source):
    if source == "wheel":
        _call(sys.executable, "-m", "build", "--outdir", tmp_path / "dist", download)
        (package,) = (tmp_path / "dist").glob("*.whl")
    else:
        required(shutil.which("git"), "git")
        for words in (["init"], ["add", "--all"], ["commit", "--message", "All"]):
            git(download, *words)
        package = f"git+{download.as_uri()}"
    environment = tmp_path / "mon environnement é"
    _call(sys.executable, "-m", "venv", environment)
    paths = sysconfig.get_paths(vars={"base": environment, "platbase": environment})
    # The dependencies come from this environment, after the new one's own packages.
    Path(paths["purelib"], "dependencies.pth").write_text("\n".join(site.getsitepackages()))
    _call(Path(paths["scripts"], "python"), "-m", "pip", "install", "--no-deps", "--ignore-installed", package)
    shutil.rmtree(download)
    soilshear, root = Path(paths["scripts"], "soilshear"), tmp_path / "essais de l'été"
    bare = {"env": {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}}
    _call(soilshear, "init", "--example", root, **bare)
    assert "0 rejected" in _call(soilshear, "run", root, **bare)
    assert (root / "processed/report/results.xlsx").exists()
    assert "PASSED" in _call(soilshear, "check", root, **bare)
    if source == "wheel":
        _check_an_own_relation_on_real_logs(soilshear, tmp_path / "Karlsruhe", bare)
        _check_the_page(Path(paths["scripts"], "python"), root, bare)
    version = Path(paths["purelib"], "soilshear/version.py")
    version.write_text('__version__ = "99.0"\n')
    stale = json.loads(_call(Path(paths["scripts"], "python"), "-m", "dvc", "status", "--json", cwd=root, **bare))
    assert len(stale) == 6


def _check_the_page(python, root, bare):
    with served(root, python, **bare) as address, browser_at(address) as page:
        missing = []
        page.on("response", lambda response: response.status >= 400 and missing.append(response.url))
        page.reload()
        row = page.get_by_role("row", name="simulated_triaxial_cd")
        for step in [link.get_attribute("href") for link in row.get_by_role("link").all()]:
            page.goto(urljoin(address, step))
            assert "simulated_triaxial_cd" in page.inner_text("main")
        assert missing == []


def _check_an_own_relation_on_real_logs(soilshear, root, bare):
    _call(soilshear, "init", root, **bare)
    shutil.copytree(real("karlsruhe_drained"), root / "raw_data/karlsruhe")
    write_relation(root, "my_peak", EXAMPLE)
    assert "25 specimens reduced" in _call(soilshear, "run", root, **bare)

    tests = pd.read_csv(root / "processed/results/specimens.csv")
    design = np.column_stack([np.ones(25), -tests.void_ratio, -np.log10(tests.confining_stress_kpa / 100)])
    a, b, c = np.linalg.lstsq(design, tests.phi_peak_deg)[0]
    found = pd.read_csv(root / "processed/fits/coefficients.csv").query("paper == 'my_peak'")
    assert list(found.refit) == pytest.approx([a, b, c], rel=1e-5)
    assert list(found.verdict) == ["differs", "consistent", "no_published_value"]
    assert list(root.glob("processed/report/relations/my-peak-*.html"))
    words = ("predict", "my_peak", "void_ratio=0.8", "confining_stress_kpa=1000", "--refit", "--json")
    assert json.loads(_call(soilshear, *words, cwd=root, **bare))["value"] == pytest.approx(a - 0.8 * b - c)


@pytest.mark.slow
def test_make_run_sets_itself_up_without_git(download):
    required(shutil.which("make"), "make")
    # Bytecode is written, as on most machines, and must not make a stage stale.
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "MAKE"))}
    options = {"cwd": download, "env": kept}
    assert "0 rejected" in _call("make", "run", f"PYTHON={sys.executable}", **options)
    papers = {
        line.split(",")[0] for line in (download / "processed/fits/coefficients.csv").read_text("utf-8").splitlines()
    }
    assert len(papers - {"paper"}) == 6
    assert list(download.glob("pipeline/**/__pycache__"))
    assert _call("make", "run", **options).count(": up to date") == len(STAGES)


@pytest.mark.parametrize("stage", STAGES)
@pytest.mark.slow
def test_a_stage_depends_on_all_the_code_that_it_imports(stage):
    listing = f"import sys, soilshear.project.stages.{stage}\n"
    listing += "for module in [*sys.modules.values()]: print(vars(module).get('__file__'))"
    paths = [Path(line) for line in _call(sys.executable, "-c", listing).splitlines()]
    imported = [path for path in paths if path.is_relative_to(PACKAGE) and path.name != "__init__.py"]
    declared = [PACKAGE / item for item in (*STAGES[stage].all_code, "project/graph.py")]
    assert imported
    assert [path for path in imported if not any(map(path.is_relative_to, declared))] == []
