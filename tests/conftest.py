import os

import pytest

from workspaces import Lab

# One thread a process, as the command sets it; tests run in several processes.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture
def lab(tmp_path):
    """An empty workspace."""
    return Lab(tmp_path / "lab")
