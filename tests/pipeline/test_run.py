"""`soilshear run`: what it prints, and that DVC cannot tell it from `dvc repro`."""

import json
import os
import shutil
import subprocess
import sys

import pytest
import yaml

from logs import box, text
from soilshear.project.graph import STAGES
from workspaces import Lab, assert_same_files, command, git

pytestmark = pytest.mark.slow


def _run(lab):
    done = command("run", lab.root)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.splitlines()


def _edit_stages(lab, edit):
    pipeline = yaml.safe_load((lab.root / "dvc.yaml").read_bytes())
    edit(pipeline["stages"])
    (lab.root / "dvc.yaml").write_text(yaml.safe_dump(pipeline, sort_keys=False))


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("run") / "lab").add_boxes(tests=((50, 5), (100, 10), (200, 15), (400, 8)))
    lab.write("sand/series.yaml", "specimen: {width_mm: 60, normal_stress_kpa: 100}")
    git(lab.root, "init")
    return lab, _run(lab)


@pytest.fixture
def lab(finished, tmp_path):
    return Lab(shutil.copytree(finished[0].root, tmp_path / "copy"))


def test_a_line_for_each_stage_then_the_summary(finished, lab):
    lines = finished[1]
    assert [line.split(":")[0] for line in lines[: len(STAGES)]] == list(STAGES)
    assert lines[0] == "ingest: 4 files in 1 series"
    assert lines[len(STAGES)].startswith("4 specimens reduced")
    fitted = (lab.table("fits/relations").status != "insufficient_data").sum()
    assert fitted and lines[-2].startswith(f"Refits: {fitted} made")
    assert not any(word in line for line in lines[:-1] for word in ("git", "dvc"))
    again = _run(lab.set("report", title="Dam"))
    assert [line.endswith("up to date") for line in again[: len(STAGES)]] == [name != "report" for name in STAGES]


def test_an_added_file_gives_the_outputs_and_lock_file_of_dvc_repro(lab, tmp_path):
    lab.write("sand/t0.csv", text(box(100, 4)))
    other = Lab(shutil.copytree(lab.root, tmp_path / "other"))
    _run(lab)
    other.dvc("repro")
    assert json.loads(lab.dvc("status", "--json")) == {}
    assert_same_files(lab.outputs(), other.outputs())
    assert (lab.root / "dvc.lock").read_bytes() == (other.root / "dvc.lock").read_bytes()


def test_a_setting_that_is_edited_during_its_stage_leaves_that_stage_stale(lab):
    script = (
        "import pathlib; from soilshear.apps.cli.main import main; from soilshear.project.stages import report\n"
        "params, run = pathlib.Path('configs/params.yaml'), report.run\n"
        "edit = lambda: params.write_bytes(params.read_bytes().replace(b'Dam', b'Weir'))\n"
        "report.run = lambda *given: (run(*given), edit())[0]\n"
        "main(['run'])"
    )
    subprocess.run([sys.executable, "-c", script], cwd=lab.set("report", title="Dam").root, check=True)
    assert list(json.loads(lab.dvc("status", "--json"))) == ["report"]


def test_one_process_gives_the_same_bytes(finished, lab):
    shutil.rmtree(lab.root / "processed")
    assert command("run", lab.root, env=os.environ | {"SOILSHEAR_JOBS": "1"}).returncode == 0
    assert_same_files(lab.outputs(), finished[0].outputs())


def test_a_users_own_stage_and_command_are_run_by_dvc(lab):
    copy = "import shutil; shutil.copy('processed/results/envelopes.csv', 'ours.csv')"

    def edit(stages):
        stages["ours"] = {"cmd": f'python -c "{copy}"', "deps": ["processed/results"], "outs": ["ours.csv"]}
        stages["refit"]["cmd"] += " && echo refitted > mark.txt"

    _edit_stages(lab, edit)
    lab.write("sand/t0.csv", text(box(100, 4)))
    assert "ours: done" in _run(lab)
    assert (lab.root / "ours.csv").read_bytes() == (lab.root / "processed/results/envelopes.csv").read_bytes()
    assert (lab.root / "mark.txt").exists()
    assert json.loads(lab.dvc("status", "--json")) == {}


@pytest.mark.parametrize(("stage", "words"), [({"cmd": "exit 3"}, "ours"), ({"comand": "x"}, "dvc.yaml")])
def test_a_stage_that_fails_or_cannot_be_read_exits_with_2(lab, stage, words):
    _edit_stages(lab, lambda stages: stages.update(ours=stage))
    done = command("run", lab.root)
    assert (done.returncode, words in done.stderr, "Traceback" in done.stderr) == (2, True, False)


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [("cp1252", "phi' >= 30°, Delta u, sigma3 - 1 m³"), ("ascii", "phi' >= 30 deg, Delta u, sigma3 - 1 m3")],
)
def test_symbols_are_spelt_out_where_the_console_lacks_them(encoding, expected):
    script = "from soilshear.apps.cli.main import main; main(['run', 'φ′ ≥ 30°, Δ u, σ3 − 1 m³'])"
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, check=True)
    assert expected in done.stderr.decode(encoding)
