"""What release 0.1.0 wrote and documented keeps working.

release_0_1_0/ holds a workspace of simulated logs as that release left it, with its caches, and the tables and the
script's output that it gave. Never write them again with a later release. A later release may add columns, rows and
findings, and may reword its sentences.
"""

import csv
import json
import math
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy as np
import pytest
import yaml
from pytest import approx

import soilshear
from workspaces import Lab, assert_same_files, command, tree

RELEASE = Path(__file__).parent / "release_0_1_0"
COLUMNS = yaml.safe_load((RELEASE / "columns.yaml").read_text(encoding="utf-8"))
FLAGS = yaml.safe_load((RELEASE / "flags.yaml").read_text(encoding="utf-8"))
REFITTED = ("bolton1986:1", "psi_max_deg=9", "phi_cv_deg=32", "--refit", "--dataset", "box")
GROUP = ("--group", "Simulated sand, direct_shear")

_SET = "series material set test state"
_STATE = "material test stress_level_kpa quantity method"
_FIT = "relation dataset group"
# For each table, the columns that identify a row, and those whose wording is free.
TABLES = {
    "results/specimens": ("specimen", ""),
    "results/materials": ("material", ""),
    "results/envelopes": (_SET, ""),
    "results/envelope_points": (f"{_SET} specimen", ""),
    "results/critical_state": (_STATE, "reason"),
    "results/critical_points": (f"{_STATE} specimen", ""),
    "results/findings": ("code source_file", "message"),
    "results/decisions": ("decision source_file", "detail"),
    "fits/equations": ("relation", ""),
    "fits/coefficients": (f"{_FIT} coefficient", "reason"),
    "fits/relations": (_FIT, "claim missing note"),
    "fits/predictions": (f"{_FIT} point", "reason"),
    "fits/solutions": (_FIT, "solution"),
    "fits/derived": ("paper equation dataset material specimen quantity", ""),
    "fits/out_of_scope": ("paper dataset", "equations needs"),
}


def _unpack(root):
    """Files that git or DVC would act on are stored under other names."""
    for name, content in tree(RELEASE / "workspace").items():
        path = root / name.replace("dot-", ".").removesuffix(".stored")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    return root


@pytest.fixture
def stored(tmp_path):
    return _unpack(tmp_path / "lab")


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    return Lab(_unpack(tmp_path_factory.mktemp("lab"))).run("refit")


def _rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def _same(old, new):
    try:
        return old == new or math.isclose(float(old), float(new), rel_tol=1e-6, abs_tol=1e-9)
    except ValueError:
        return False


def _is_corrected(table, old, new, name):
    """What the changelog lists as corrected."""
    if table in ("results/envelopes", "results/critical_state") and old[name] and new[name]:
        change = float(new[name]) - float(old[name]) if name.endswith(("low", "high")) else 0
        return change < 0 if name.endswith("low") else change > 0  # An interval may only widen.
    if table == "results/critical_points":
        return (old["method"], name) == ("zero_strength_difference", "x")
    # These two took φ_cv from the very line that they were refitting.
    is_circular = old.get("relation", "").startswith(("bolton1986:1", "bolton1986:2-3"))
    return is_circular and table != "fits/equations" and name not in ("observed", "n")


def _differences(root, table):
    key, wording = (names.split() for names in TABLES[table])
    old_rows, new_rows = _rows(RELEASE / f"tables/{table}.csv"), _rows(root / f"processed/{table}.csv")
    assert old_rows
    for old in old_rows:
        where = [table, *(old[name] for name in key)]
        matches = [new for new in new_rows if all(_same(old[name], new[name]) for name in key)]
        if not matches:
            yield f"{where}: the row is gone"
        for new in matches:
            for name in old.keys() - wording:
                if not _same(old[name], new[name]) and not _is_corrected(table, old, new, name):
                    yield f"{where}: {name} was {old[name]!r} and is {new[name]!r}"


def _assert_up_to_date(root):
    assert [difference for table in TABLES for difference in _differences(root, table)] == []
    assert_same_files(tree(root / "raw_data"), tree(RELEASE / "workspace/raw_data"))
    assert (root / "configs/params.yaml").read_bytes() == (RELEASE / "workspace/configs/params.yaml").read_bytes()
    assert "Simulated tests" in (root / "processed/report/index.html").read_text(encoding="utf-8")
    _succeeded(command("check", root))


def _succeeded(done):
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def _python(*arguments, **options):
    words = [sys.executable, *map(str, arguments)]
    return _succeeded(subprocess.run(words, capture_output=True, encoding="utf-8", check=False, **options))


@pytest.mark.parametrize("table", TABLES)
def test_the_tables_keep_their_values(finished, table):
    assert list(_differences(finished.root, table)) == []


@pytest.mark.parametrize("table", COLUMNS)
def test_the_tables_keep_their_columns(finished, table):
    assert set(COLUMNS[table]) - set(finished.table(table).columns) == set()


def test_the_acceptances_stay_applied(finished):
    assert {"low_b_value", "negative_cohesion"} == set(finished.findings().dropna(subset="accepted").code)
    assert list(finished.table("decisions").query("decision == 'accept'").status) == ["applied", "applied"]


@pytest.mark.slow
def test_the_workspace_runs_with_soilshear_run(stored):
    _succeeded(command("run", stored))
    _assert_up_to_date(stored)


@pytest.mark.slow
def test_the_workspace_runs_with_plain_dvc_repro(stored):
    # The release left this file, which names the installation, and an upgrade keeps its path.
    installed = Path(soilshear.__file__).with_name("version.py").as_posix()
    local = f"""[core]\nno_scm = true\n\n['remote "soilshear"']\nurl = "{installed}"\n\n"""
    (stored / ".dvc/config.local").write_text(local, encoding="utf-8")
    activated = os.environ | {"PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]}
    _python("-m", "dvc", "repro", cwd=stored, env=activated)
    _assert_up_to_date(stored)


def _departures(old, new, where=""):
    """Where `new` lacks or changes something in `old`. It may hold more."""
    if isinstance(old, dict) and isinstance(new, dict):
        for name, value in old.items():
            yield from _departures(value, new[name], f"{where}/{name}") if name in new else [f"{where}/{name} is gone"]
    elif not old and where.endswith(("/line", "/specimen")):
        return  # A finding may come to name its line or specimen.
    elif new != (approx(old, rel=1e-6, abs=1e-9) if isinstance(old, float) else old):
        yield f"{where} was {old!r} and is {new!r}"


@pytest.mark.slow
def test_a_script_gives_the_same_answers(finished):
    expected = json.loads((RELEASE / "script.json").read_text(encoding="utf-8"))
    found = json.loads(_python(RELEASE / "script.py", cwd=finished.root))
    # Two corrections of the changelog: a triaxial φ′ has a wider interval, and Bolton's refit another φ_cv.
    for name in ("phi_deg", "phi_origin_deg"):
        assert found["triaxial_envelope"][f"{name}_low"] <= expected["triaxial_envelope"].pop(f"{name}_low")
        assert found["triaxial_envelope"][f"{name}_high"] >= expected["triaxial_envelope"].pop(f"{name}_high")
    low, value, high = (expected["refitted"].pop(name) for name in ("low", "value", "high"))
    assert found["refitted"]["value"] == approx(value, abs=0.05)
    assert found["refitted"]["low"] < (low + high) / 2 < found["refitted"]["high"]
    assert list(_departures(expected, found)) == []


@pytest.mark.slow
def test_predict_reads_the_fits_that_the_release_stored(stored):
    shutil.copytree(RELEASE / "tables", stored / "processed", dirs_exist_ok=True)
    expected = json.loads((RELEASE / "predict.json").read_text(encoding="utf-8"))
    found = json.loads(_succeeded(command("predict", *REFITTED, *GROUP, "--workspace", stored, "--json")))
    assert len(found["warnings"]) >= len(expected.pop("warnings"))
    assert list(_departures(expected, found)) == []


@pytest.mark.slow
@pytest.mark.parametrize("words", FLAGS)
def test_the_commands_keep_their_flags(words):
    shown = _succeeded(command(*words.split()[1:], "--help"))
    assert set(FLAGS[words]) - set(re.findall(r"--[\w-]+", shown)) == set()


@pytest.mark.slow
def test_a_paper_written_for_the_release_is_refitted(finished, tmp_path):
    """The module is kept word for word. Where it goes, and the line that registers it, follow today's manual."""
    package = shutil.copytree(Path(soilshear.__file__).parent, tmp_path / "code/soilshear")
    shutil.copy(RELEASE / "example2030.py", package / "papers/published")
    catalogue = package / "papers/catalogue.py"
    registered = catalogue.read_text(encoding="utf-8").replace("PAPERS = (", 'PAPERS = (_published("example2030"),')
    catalogue.write_text(registered, encoding="utf-8")
    lab = Lab(shutil.copytree(finished.root, tmp_path / "lab"))
    _succeeded(command("stage", "refit", cwd=lab.root, env=os.environ | {"PYTHONPATH": str(package.parent)}))

    boxes = lab.specimens().query("test == 'direct_shear' and status != 'excluded'")
    slope, intercept = np.polyfit(boxes.relative_density_pct, boxes.phi_peak_deg, 1)
    found = lab.table("fits/coefficients").query("paper == 'example2030'").set_index("coefficient")
    assert dict(found.published) == {"a": 28, "b": 0.15}
    assert dict(found.refit) == approx({"a": intercept, "b": slope}, rel=1e-5)
