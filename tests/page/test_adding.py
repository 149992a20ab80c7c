"""Adding files on the page."""

import pytest

from pages import Client
from workspaces import Lab, tree


@pytest.fixture
def lab(tmp_path):
    return Lab(tmp_path)


def test_a_file_is_stored_byte_for_byte(lab):
    content = bytes(range(256)) + b"\r\n\n\r"
    assert Client(lab.root).add("Argile é", "day 1/砂 #1.dat", content)["outcome"] == "added"
    assert tree(lab.raw_data) == {"Argile é/day 1/砂 #1.dat": content}


@pytest.mark.parametrize(("series", "name"), [("sand", "t1.csv"), ("Sand", "T1.CSV")])
def test_a_file_that_is_there_is_never_replaced(lab, series, name):
    lab.write("sand/t1.csv", b"first")
    client = Client(lab.root)
    assert client.add(series, name, b"first")["outcome"] == "present"
    assert "Rename the new one" in client.add(series, name, b"other")["message"]
    assert client.add(series, "t2.csv", b"other")["series"] == "sand"
    assert tree(lab.raw_data) == {"sand/t1.csv": b"first", "sand/t2.csv": b"other"}


@pytest.mark.parametrize(
    ("series", "name"),
    [
        *(("s", name) for name in ("../a.csv", "/a.csv", "..\\a.csv", "C:a.csv", "con.csv", "a\0.csv", "a" * 300)),
        *(("s", name) for name in ("dvc.yaml", "a.dvc", ".dvcignore", ".git/config", "~$book.xlsx")),
        *((series, "a.csv") for series in ("", "..", "../configs", ".hidden", "/tmp")),
    ],
)
def test_a_name_that_could_do_harm_stores_nothing(lab, series, name):
    before = tree(lab.root)
    assert Client(lab.root).add(series, name, b"1")["outcome"] in ("refused", "passed_over")
    assert tree(lab.root) == before


def test_a_linked_folder_takes_no_file(tmp_path):
    lab = Lab(tmp_path / "lab")
    (tmp_path / "elsewhere").mkdir()
    (lab.raw_data / "s").symlink_to(tmp_path / "elsewhere")
    assert "outside the workspace" in Client(lab.root).add("s", "a.csv", b"1")["message"]
    assert tree(tmp_path / "elsewhere") == {}


def test_a_file_over_the_limit_is_refused_until_the_limit_is_raised(lab):
    client, content = Client(lab.set("ingest", max_file_mb=1).root), b"1" * 1_500_000
    assert "ingest.max_file_mb" in client.add("s", "a.csv", content)["message"]
    assert tree(lab.raw_data) == {}
    lab.set("ingest", max_file_mb=2)
    assert client.add("s", "a.csv", content)["outcome"] == "added"


def test_a_linked_folder_does_not_lead_to_the_workspace_s_own_files(lab):
    try:
        (lab.raw_data / "sand").symlink_to(lab.root / "configs", target_is_directory=True)
    except OSError:
        pytest.skip("this user may not make links")
    before = tree(lab.root / "configs")
    assert "outside raw_data" in Client(lab.root).add("sand", "relations/t1.yaml", b"first")["message"]
    assert tree(lab.root / "configs") == before
