"""Calls in a second process: their results, their errors, and its end."""

import os
import subprocess
import sys

import psutil
import pytest

from soilshear.model.findings import WorkspaceError
from soilshear.storage import second_process
from soilshear.storage.second_process import SecondProcess

pytestmark = pytest.mark.filterwarnings("ignore:.*multi-threaded")


@pytest.fixture(params=["spawn", *(["fork"] if hasattr(os, "fork") else [])])
def second(request, monkeypatch):
    monkeypatch.setenv("SOILSHEAR_JOBS", "2")
    monkeypatch.setattr(second_process, "start_method", lambda: request.param)
    with SecondProcess(1) as second:
        yield second


def test_calls_are_made_elsewhere_until_it_is_closed(second):
    second.start(abs, -1)
    second.start(os.getpid)
    other = second.result()
    assert other not in (1, os.getpid())
    second.close()
    second.start(os.getpid)
    assert (second.result(), psutil.pid_exists(other)) == (os.getpid(), False)


def test_an_error_reaches_the_caller(second):
    second.start(int, "x")
    second.start(int, "1")
    with pytest.raises(ValueError, match="'x'"):
        second.result()


def test_its_death_is_reported_with_a_remedy(second):
    second.start(os._exit, 9)
    with pytest.raises(WorkspaceError, match="SOILSHEAR_JOBS"):
        second.result()


def test_it_ends_when_its_caller_is_killed():
    script = "import os; from soilshear.storage.second_process import *; second = SecondProcess(1); os._exit(0)"
    # Its output is open for as long as either process lives.
    done = subprocess.run(
        [sys.executable, "-c", script], env=os.environ | {"SOILSHEAR_JOBS": "2"}, capture_output=True, timeout=60
    )
    assert (done.returncode, done.stderr) == (0, b"")
