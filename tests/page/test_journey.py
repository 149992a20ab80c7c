"""From an empty workspace to a reviewed envelope, in Chromium and with no YAML typed."""

import re

import pytest
from pytest import approx

from logs import box, text
from pages import browser_at, served
from workspaces import Lab, real, tree

pytestmark = pytest.mark.slow


def _drop(page, *paths):
    """As from a file manager, through the browser's own dragging."""
    place, session = page.locator("#drop").bounding_box(), page.context.new_cdp_session(page)
    data = {"items": [], "files": [str(path.resolve()) for path in paths], "dragOperationsMask": 1}
    for kind in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": kind, "x": place["x"] + 9, "y": place["y"] + 9, "data": data})
    page.get_by_text("to add:").wait_for()


def _run(page):
    """c and φ of the first set, as the page shows them."""
    page.get_by_role("navigation", name="Steps").get_by_role("link", name="Run").click()
    with page.expect_navigation():
        page.get_by_role("button", name="Run").click()
    page.get_by_text("The results are up to date").wait_for()
    return [float(each.replace("−", "-")) for each in page.locator("#results td.number b").all_inner_texts()[:2]]


def test_brazil_cu_reaches_its_author_s_envelope_and_dvc_agrees_with_a_review(tmp_path):
    with served(tmp_path / "lab") as address, browser_at(address) as page:
        _drop(page, real("brazil_cu"))
        page.get_by_role("button", name="Add to the series").click()
        page.locator(".card", has_text="moldagem").get_by_role("button", name="Set aside").click()
        page.get_by_text("These stay in the series' folder").wait_for()
        page.get_by_role("link", name="Answer the questions").click()
        page.get_by_role("button", name="axial strain, unit: fraction").click()
        page.get_by_role("button", name="Take back axial strain").wait_for()
        page.get_by_role("button", name="back pressure").click()
        page.get_by_text("None are open").wait_for()
        page.get_by_role("button", name="Save for 4 files").click()
        page.get_by_text("Saved in").wait_for()
        assert _run(page) == approx([9.4, 38.6], abs=0.11)

        with page.expect_popup() as opened:
            page.get_by_role("link", name="Open the report").click()
        assert "38.6" in opened.value.inner_text("main")

        page.get_by_role("link", name="Review").click()
        page.locator("#specimens a").last.click()
        tick = page.locator("#curve text", has_text=re.compile("^5$")).first.bounding_box()
        page.mouse.click(tick["x"] + tick["width"] / 2, tick["y"] - 100)
        page.locator("#curve .proposed").wait_for()
        effect = page.inner_text("#effect")
        page.get_by_label("Your name").fill("QA")
        page.get_by_label("Reason").fill("The client's limit")
        page.get_by_role("button", name="Save").click()
        page.get_by_text(re.compile(r"Failure at [45]")).wait_for()

    lab = Lab(tmp_path / "lab")
    assert tree(real("brazil_cu")).items() <= tree(lab.raw_data / "brazil_cu").items()
    lab.dvc("repro")
    envelope = lab.envelope()
    assert envelope.phi_deg != approx(38.6, abs=0.3)
    assert all(f"{value:.2f}".replace("-", "−") in effect for value in (envelope.c_kpa, envelope.phi_deg))


def test_the_curves_follow_the_columns_as_they_are_chosen_from_the_keyboard(tmp_path):
    travel_mm, force_n, _ = box(100).values()
    (tmp_path / "a.csv").write_text(text({"K1": travel_mm, "K2": force_n / 2.5}))
    lab = Lab(tmp_path / "lab")
    lab.write("sand/series.yaml", "specimen: {width_mm: 60, normal_stress_kpa: 100}\n")
    with served(lab.root) as address, browser_at(address) as page:
        _drop(page, tmp_path / "a.csv")
        page.keyboard.type("sand\n")
        page.get_by_role("link", name="Answer the questions").press("Enter")
        page.get_by_label("Meaning of K1").focus()
        for typed in ("shear d", "m", "", "", "shear f", "N", "", "2.5"):
            page.keyboard.type(typed)
            page.keyboard.press("Tab")
        page.locator("#preview td", has_text=re.compile(r"^(39\.[5-9]|40\.[0-5])$")).wait_for()
        page.get_by_role("button", name="Save").press("Enter")
        page.get_by_text("1 ready").wait_for()
    assert lab.run().specimens().phi_peak_deg["a"] == approx(40, abs=0.5)
