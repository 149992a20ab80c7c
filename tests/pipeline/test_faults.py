"""Interrupted runs. The next run gives the clean result, and nothing half made passes as finished."""

import os
import shutil
import signal
import subprocess
import sys
import time

import psutil
import pytest

from logs import box, text
from soilshear.project.graph import STAGES
from workspaces import Lab, assert_same_files, command, tree

pytestmark = pytest.mark.slow
resource = pytest.importorskip("resource", reason="needs POSIX signals and limits")

# Loaded as Python starts: kills the run as one stage is about to put a file in place.
_KILLER = """
import os, signal, sys
import traceback
writes = []
def is_in_stage():
    return any(frame.filename.endswith("stages/{stage}.py") for frame in traceback.extract_stack())
def watch(event, arguments):
    if event == "os.rename" and "processed" in str(arguments[1]) and is_in_stage():
        writes.append(arguments)
        if len(writes) == 2:
            os.killpg(0, signal.SIGKILL)
sys.addaudithook(watch)
"""


def _change(lab):
    lab.write("sand/t2.csv", text(box(100, 17, 5)))
    return lab


@pytest.fixture(scope="module")
def states(tmp_path_factory):
    """A finished workspace, and the clean outputs once one of its logs has changed."""
    folder = tmp_path_factory.mktemp("faults")
    before = Lab(folder / "before").add_boxes()
    before.dvc("repro")
    return before.root, _change(Lab(folder / "after").add_boxes()).run("report").outputs()


@pytest.fixture
def lab(states, tmp_path):
    return _change(Lab(shutil.copytree(states[0], tmp_path / "lab")))


def _assert_recovers(lab, states):
    done = command("run", lab.root)
    assert done.returncode == 0, done.stdout + done.stderr
    assert_same_files(lab.outputs(), states[1])
    assert_same_files(tree(lab.raw_data), tree(states[0].parent / "after/raw_data"))


@pytest.mark.parametrize("stage", STAGES)
def test_killed_in_a_stage(lab, states, tmp_path, stage):
    (tmp_path / "sitecustomize.py").write_text(_KILLER.format(stage=stage))
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    killed = command("run", lab.root, env=os.environ | {"PYTHONPATH": path}, start_new_session=True)
    assert killed.returncode == -signal.SIGKILL
    assert list(lab.root.glob("processed/**/*.partial"))
    assert (lab.root / "processed/report/index.html").exists() == (stage != "report")
    checked = command("check", lab.root)
    assert (checked.returncode, "stale" in checked.stdout) == (1, True), checked.stderr
    _assert_recovers(lab, states)


def test_killed_while_the_lock_file_is_written(lab, states, tmp_path):
    killer = (
        "import os, signal, sys\n"
        "def watch(event, arguments):\n"
        "    if event == 'open' and 'dvc.lock' in str(arguments[0]) and 'w' in str(arguments[1]):\n"
        "        os.close(os.open(arguments[0], os.O_CREAT | os.O_TRUNC))\n"
        "        os.killpg(0, signal.SIGKILL)\n"
        "sys.addaudithook(watch)\n"
    )
    (tmp_path / "sitecustomize.py").write_text(killer)
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    before = (lab.root / "dvc.lock").read_bytes()
    killed = command("run", lab.root, env=os.environ | {"PYTHONPATH": path}, start_new_session=True)
    assert (killed.returncode, (lab.root / "dvc.lock").read_bytes()) == (-signal.SIGKILL, before)
    _assert_recovers(lab, states)


def test_a_write_that_fails(lab, states):
    # As on a full disk: DVC's own files fit, and a pack of the longer log does not.
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1_000_000, 1_000_000))

    lab.write("sand/t2.csv", text(box(100, 17, rows=20_000)))
    failed = command("run", lab.root, preexec_fn=limit)
    assert failed.returncode == 2
    assert "File too large" in failed.stderr
    assert "Traceback" not in failed.stderr
    assert not list(lab.root.glob("processed/**/*.partial"))
    assert command("check", lab.root).returncode == 1
    _assert_recovers(_change(lab), states)


def test_a_damaged_cache_and_a_damaged_table(lab, states):
    for path in (*lab.root.glob("processed/cache/*"), lab.root / "processed/results/envelopes.csv"):
        path.write_bytes(path.read_bytes()[:200])
    _assert_recovers(lab, states)


def test_two_runs_at_once(lab, states):
    words = [sys.executable, "-m", "soilshear", "run", str(lab.root)]
    runs = [subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) for _ in range(2)]
    errors = "".join(run.communicate()[1] for run in runs)
    assert [run.returncode for run in runs] == [0, 0], errors
    assert "Waiting for another run" in errors
    assert_same_files(lab.outputs(), states[1])


def test_workers_end_with_a_killed_parent():
    script = (
        "import time; from soilshear.storage.parallel import parallel_map\n"
        "for _ in parallel_map(time.sleep, [(0.1,)] * 9999, 9999, '', 999): print(flush=True)"
    )
    environment = os.environ | {"SOILSHEAR_JOBS": "2"}
    with psutil.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, env=environment) as parent:
        parent.stdout.readline()
        workers = parent.children()
        parent.kill()
        assert len(workers) >= 2
        for _ in range(600):
            if not any(map(_is_alive, workers)):
                return
            time.sleep(0.1)
    pytest.fail("a worker outlived its parent")


def _is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
