"""Only the page's own user gets in, and no request reaches outside the workspace."""

import socket
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest

from pages import HOST, TOKEN, Client, served
from soilshear.project.editing.stored import EditError, save
from workspaces import Lab, command, tree


@pytest.fixture
def lab(tmp_path):
    (tmp_path / "secret.txt").write_text("secret")
    return Lab(tmp_path / "lab").add_boxes()


@pytest.mark.parametrize(
    "path", ["/", "/wrong/", "/toke/", "/tokenx/", "/é/", "/static/page.js", "/raw_data/sand/t1.csv"]
)
def test_a_request_without_the_token_is_refused(lab, path):
    response = Client(lab.root).plain.get(path, base_url=f"http://{HOST}")
    assert (response.status_code, TOKEN in response.text) == (403, False)


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Host": "localhost:8000", "Origin": "http://localhost:8000"}, 200),
        ({"Host": "other.invalid:8000"}, 403),
        ({"Origin": "http://other.invalid"}, 403),
        ({"Origin": "http://127.0.0.1:8001"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_another_host_or_origin_can_add_nothing(lab, headers, status):
    environ = {f"HTTP_{name.upper()}": value for name, value in headers.items()}
    response = Client(lab.root).open("/add?series=s&name=a.csv", "POST", data=b"1", environ_overrides=environ)
    assert (response.status_code, (lab.raw_data / "s/a.csv").exists()) == (status, status == 200)


@pytest.mark.parametrize(
    "path",
    [
        "/raw_data/../../secret.txt",
        "/raw_data/..%2f..%2fsecret.txt",
        "/raw_data/../configs/params.yaml",
        "/raw_data/sand/link.csv",
        "/raw_data/linked/secret.txt",
        "/processed/report/../../../secret.txt",
        "/files?series=..",
        "/answers?series=sand&file=../../../secret.txt",
    ],
)
def test_no_path_leads_outside(lab, path):
    (lab.raw_data / "sand/link.csv").symlink_to(lab.root.parent / "secret.txt")
    (lab.raw_data / "linked").symlink_to(lab.root.parent)
    assert Client(lab.root).open(path).status_code in (400, 404)


def test_a_linked_file_shows_none_of_its_rows(lab):
    (lab.raw_data / "sand/link.csv").symlink_to(lab.root.parent / "secret.txt")
    shown = Client(lab.root).get("/answers", series="sand", file="link.csv").text
    assert "outside raw_data" in shown
    assert "secret" not in shown


@pytest.mark.parametrize("name", ["dvc.yaml", "raw_data/sand/t1.csv", "configs/relations/a.yaml", "../series.yaml"])
def test_only_sheets_and_settings_can_be_saved(lab, name):
    before = tree(lab.root.parent)
    with pytest.raises(EditError, match=r"not changed here|outside"):
        save(lab.root, name, b"x", "absent")
    assert tree(lab.root.parent) == before


def test_a_raw_file_is_a_download_and_never_a_page(lab):
    lab.write("sand/page.html", "<script>alert(1)</script>")
    response = Client(lab.root).get("/raw_data/sand/page.html")
    assert (response.mimetype, response.headers["X-Content-Type-Options"]) == ("application/octet-stream", "nosniff")
    assert response.headers["Content-Disposition"].startswith("attachment")


def test_names_and_cells_stay_text(lab):
    markup = '<img src=x onerror="alert(1)">'
    lab.write(f"{markup}/{markup}.csv", f"{markup},b\n1,2\n3,4\n5,6\n")
    client = Client(lab.root)
    for shown in (
        client.get("/"),
        client.get("/files", series=markup, saved=markup),
        client.get("/answers", series=markup, file=f"{markup}.csv"),
        client.get("/files", series=f"{markup}!"),
    ):
        assert "&lt;img src=x" in shown.text
        assert "<img src=x" not in shown.text


@pytest.mark.slow
def test_the_server_makes_a_new_workspace_and_listens_on_loopback_only(tmp_path):
    opener = build_opener(ProxyHandler({}))
    with served(tmp_path / "new") as address, served(tmp_path / "new") as other:
        assert "Add tests" in opener.open(address).read().decode()
        assert urlsplit(address).path != urlsplit(other).path
        with pytest.raises(HTTPError, match="403"):
            opener.open(f"http://{urlsplit(address).netloc}{urlsplit(other).path}")
        sockets = [each for child in psutil.Process().children() for each in child.net_connections()]
        assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}


@pytest.mark.slow
def test_a_taken_port_is_an_error_with_a_remedy(lab):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = command("serve", lab.root, "--port", taken.getsockname()[1], "--no-browser", timeout=120)
    assert (done.returncode, "Leave out --port" in done.stderr) == (2, True)
