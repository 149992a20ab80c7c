"""Running the pipeline from the page."""

import re
import time

import pytest

from pages import Client, browser_at, served
from soilshear.apps.page.run_process import Run
from workspaces import Lab


def _finished(client, **query):
    while 'data-running="yes"' in (screen := client.get("/run", **query).text):
        time.sleep(0.1)
    return screen


def test_before_any_run_there_are_no_results_with_or_without_a_series(tmp_path):
    client = Client(Lab(tmp_path).add_boxes().root)
    for query in ({}, {"series": "sand"}):
        screen = client.get("/run", **query).text
        assert "no results yet" in screen and "Open the report" not in screen
    assert client.post("/run", {}, series="clay").status_code == 404
    assert client.plain.application.extensions["runs"].latest is None


def test_progress_is_the_last_stage_that_started_a_line():
    assert Run(["Waiting for another run"]).stages_reached == 0
    assert Run(["ingest: 3 files", "smooth   3 logs", "  report of a fault"]).stages_reached == 2


@pytest.mark.slow
def test_a_failed_run_says_so_and_gives_its_cause_as_text(tmp_path):
    lab = Lab(tmp_path).add_boxes()
    (lab.root / "configs/params.yaml").write_text("<b>bold</b>: 1\n", encoding="utf-8")
    client = Client(lab.root)
    client.post("/run", {})
    screen = _finished(client)
    assert "The run failed" in screen and "params.yaml" in screen
    assert "&lt;b&gt;bold" in screen and "<b>bold" not in screen


@pytest.mark.slow
def test_a_second_press_joins_the_run_and_a_later_change_makes_it_out_of_date(tmp_path):
    lab = Lab(tmp_path).add_boxes().add_boxes("other")
    client = Client(lab.root)
    runs = client.plain.application.extensions["runs"]
    client.post("/run", {}, series="sand")
    first = runs.latest
    client.post("/run", {})
    assert runs.latest is first
    screen = _finished(client, series="sand")
    assert "The results are up to date" in screen
    envelope = lab.envelope(series="sand")
    shown = f'<b>{envelope.phi_deg:.1f}</b> <span class="interval">[{envelope.phi_deg_low:.1f}, '
    assert shown in screen and "φ<sub>cv</sub>" in screen
    assert "<b>other</b>" not in screen and "<b>other</b>" in client.get("/run").text

    lab.write("sand/accepted.csv", "file,code,sha256,reason\n")
    assert re.search("out of date.*sand/accepted.csv", client.get("/run", series="sand").text)


@pytest.mark.slow
def test_in_a_browser_the_run_survives_a_reload_and_the_report_opens_beside_the_page(tmp_path):
    lab = Lab(tmp_path).add_boxes()
    with served(lab.root) as address, browser_at(address) as page:
        page.locator("header").get_by_role("link", name="Run").click()
        page.get_by_role("button", name="Run").press("Enter")
        page.get_by_text("Running…").wait_for()
        page.reload()
        page.get_by_text("The results are up to date").wait_for()
        assert "3 specimens reduced" in page.locator("#lines").inner_text()
        with page.expect_popup() as opened:
            page.get_by_role("link", name="Open the report").click()
        assert (
            opened.value.request.get(opened.value.url).body() == (lab.root / "processed/report/index.html").read_bytes()
        )
        assert page.get_by_role("button", name="Run").is_enabled()
