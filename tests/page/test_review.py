"""Reviewing on the page: what is shown before saving is what the next run gives."""

import html
import re

import numpy as np
import pytest
from pytest import approx

from logs import box, text
from pages import Client, browser_at, fields, served
from real_series import BRAZIL_CU
from soilshear.project.in_memory import pooled
from soilshear.project.in_memory.pooled import analyse_series
from soilshear.tables import results as tables
from soilshear.tables.csv_files import read_table
from soilshear.tables.project_rows import project_rows
from workspaces import CHECKOUT, Lab, tree

SIGNED = {"reviewer": "QA", "reason": "Seen on the rig"}
STAGED = "simulated_multi_stage"
THREE_STAGES = f"{STAGED}/three_stages"


@pytest.fixture
def lab(tmp_path):
    """One material in two series, under two spellings, and an unrelated one."""
    lab = Lab(tmp_path).add_boxes("sand", ((50, 12), (100, 9), (200, 8), (400, 5)), material="river  sand")
    lab.add_boxes("earlier", ((60, 2), (110, 15), (210, 4)), material="River sand")
    return lab.add_boxes("other", ((70, 3), (120, 6)), material="Gravel")


def _send(lab, path, screen, save=False, **changes):
    return Client(lab.root).post(path, fields(screen, **changes, **({"save": "yes"} if save else {})))


def _specimen_path(name, stage=1):
    return f"/review/specimen?series={name.split('/')[0]}&specimen={name.replace('#', '%23')}&stage={stage}"


def _preview(lab, name, stage=1, **changes):
    path = _specimen_path(name, stage)
    return _send(lab, path, Client(lab.root).get(path), **SIGNED | changes)


def _decide(lab, name, stage=1, **changes):
    """Gives the screen that showed the effect."""
    shown = _preview(lab, name, stage, **changes)
    saved = _send(lab, _specimen_path(name, stage), shown, save=True)
    assert saved.status_code == 303, _alert(saved)
    return shown


def _links(lab, series, start):
    screen = Client(lab.root).get("/review", series=series).text
    return [html.unescape(each) for each in re.findall(rf'href="/token(/review/{start}[^"]*)"', screen)]


def _follow(lab, path, **changes):
    shown = Client(lab.root).get(path)
    saved = _send(lab, path, shown, save=True, **changes)
    assert saved.status_code == 303, _alert(saved)
    return shown


def _alert(screen):
    found = re.search('role="alert">(.*?)</p>', screen.text, re.DOTALL)
    return html.unescape(found[1]) if found else ""


def _shown(page, quantity):
    """The numbers before and after, from the first row of that name."""
    row = re.search(rf"<tr><td>{re.escape(quantity)}</td>(.*?)</td>(.*?)</td>", page)
    return [re.findall(r"-?\d+\.\d+", cell.replace("−", "-")) for cell in row.groups()]


def _parameters(page):
    return list(zip(*(_shown(page, name) for name in ("c (kPa)", "φ (°)", "φ<sub>cv</sub> (°)")), strict=True))


def _stored(lab, series):
    envelope, critical = lab.envelope(series=series), lab.table("critical_state")
    adopted = critical.query("material == @envelope.material and quantity == 'phi_cv_deg' and adopted == 'yes'")
    columns = [envelope[[name, f"{name}_low", f"{name}_high"]] for name in ("c_kpa", "phi_deg")]
    columns.append(adopted[["value", "low", "high"]].to_numpy().ravel())
    return tuple([f"{value:z.2f}" for value in column if not np.isnan(value)] for column in columns)


@pytest.mark.parametrize("decision", [{"choice": "move", "at": "4,5"}, {"choice": "exclude"}])
def test_the_effect_shown_is_what_a_run_gives_and_so_is_that_of_withdrawing(lab, decision):
    original, first = tree(lab.raw_data), _stored(lab.run(), "sand")
    _preview(lab, "sand/t2", **decision)
    assert tree(lab.raw_data) == original

    before, after = _parameters(_decide(lab, "sand/t2", **decision).text)
    assert (before, after) == (first, _stored(lab.run(), "sand"))
    assert all(was != now for was, now in zip(before, after, strict=True))
    assert lab.table("decisions")[["reviewer", "reason"]].to_dict("records") == [SIGNED]

    (link,) = _links(lab, "sand", "withdraw")
    assert _parameters(_follow(lab, link).text) == [after, first]
    assert _stored(lab.run(), "sand") == first and lab.table("decisions").empty


def test_phi_cv_pools_other_series_as_they_stand_and_unrelated_ones_are_not_read(lab, monkeypatch):
    def counted():
        project = analyse_series(lab.root, "sand").project
        return max(fit.n for fit in project.critical_state if fit.key.material == "River sand")

    assert counted() == 7
    lab.run()
    read, data_files = [], pooled.data_files
    monkeypatch.setattr(pooled, "data_files", lambda *given: read.append(given[1].prefix) or data_files(*given))
    assert counted() == 7 and set(read) == {"sand/", "earlier/"}
    lab.add_boxes("other", ((70, 3), (120, 6)), material="River Sand")
    assert counted() == 9


@pytest.mark.slow
def test_every_example_series_has_the_pipelines_fits_and_open_findings(tmp_path):
    lab = Lab(tmp_path)
    names = sorted(folder.name for folder in (CHECKOUT / "raw_data").iterdir() if folder.is_dir())
    for name in names:
        lab.add_example(name)
    lab.run()
    stored = {table: read_table(lab.root, table) for table in project_rows(analyse_series(lab.root, names[0]).project)}
    for name in names:
        found = project_rows(analyse_series(lab.root, name).project)
        (fits, findings), (stored_fits, stored_findings) = _own(found, name), _own(stored, name)
        assert findings == stored_findings
        assert fits == approx(stored_fits, rel=1e-5, abs=1e-4), name


def _own(rows, series):
    materials = {row["material"] for row in rows[tables.SPECIMENS] if row["series"] == series}
    fits = [row for row in rows[tables.ENVELOPES] if row["series"] == series]
    fits += [row for row in rows[tables.CRITICAL_STATE] if row["material"] in materials and row["adopted"] == "yes"]
    findings = [row for row in rows[tables.FINDINGS] if row.get("source_file", "").startswith(f"{series}/")]
    return (
        [row[name] for row in fits for name in ("c_kpa", "phi_deg", "value", "low") if name in row],
        [(row["source_file"], row["code"], row["sha256"]) for row in findings if row["severity"] != "note"],
    )


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"reviewer": " "}, "Give your name and the reason"),
        ({"reason": ""}, "Give your name and the reason"),
        ({"at": "3"}, "not the effect that was shown"),
        ({"choice": "exclude"}, "not the effect that was shown"),
        ({"at": "90"}, "The curve ends at"),
        ({"at": "soon"}, "soon"),
        ({"at": ""}, "Click the curve"),
    ],
)
def test_what_is_unsigned_unseen_or_off_the_curve_is_not_saved(lab, changes, cause):
    original, shown = tree(lab.raw_data), _preview(lab, "sand/t2", choice="move", at="4")
    assert cause in _alert(_send(lab, _specimen_path("sand/t2"), shown, save=True, **changes))
    assert tree(lab.raw_data) == original


def test_an_edit_made_elsewhere_is_never_overwritten_and_never_changes_the_effect_unseen(lab):
    shown = _preview(lab, "sand/t2", choice="exclude")
    lab.write("earlier/t1.csv", text(box(60, 7, 5)))
    assert "not the effect that was shown" in _alert(_send(lab, _specimen_path("sand/t2"), shown, save=True))

    shown = _preview(lab, "sand/t2", choice="exclude")
    sheet = lab.raw_data / "sand/specimens.csv"
    sheet.write_bytes(edited := sheet.read_bytes() + b"# checked\n")
    assert _send(lab, _specimen_path("sand/t2"), shown, save=True).status_code == 409
    assert sheet.read_bytes() == edited


def test_a_row_never_credits_one_reviewer_with_the_decision_of_another(lab):
    _decide(lab, "sand/t2", choice="move", at="4")
    assert "a decision by QA" in _alert(_preview(lab, "sand/t2", choice="exclude", reviewer="Second"))
    _decide(lab, "sand/t2", choice="move", at="5", reviewer="Second")
    _decide(lab, "sand/t2", choice="exclude", reviewer="Second")
    _follow(lab, *[link for link in _links(lab, "sand", "withdraw") if "exclude" in link])
    assert lab.run().table("decisions")[["detail", "reviewer"]].to_numpy().tolist() == [["failure at 5 mm", "Second"]]


@pytest.mark.parametrize(
    "content",
    [
        "Reviewer,Checker\nWidth (mm),60\nNormal stress (kPa),100\n\n" + text(box()),
        "specimen,normal_stress_kpa,tau_peak_kpa,reviewer\nA,50,40,Checker\n",
    ],
    ids=["log", "results"],
)
def test_a_reviewer_whom_a_file_names_is_not_credited_with_a_decision_in_the_sheet(tmp_path, content):
    lab = Lab(tmp_path)
    lab.write("sand/t.csv", content)
    lab.write("sand/specimens.csv", "file,exclude\nt.csv,Tilted\n")
    assert lab.run().table("decisions").reviewer.isna().tolist() == [True]
    lab.write("sand/specimens.csv", "file,exclude,reviewer\nt.csv,Tilted,QA\n")
    assert lab.run().table("decisions").reviewer.tolist() == ["QA"] and lab.findings("sources_disagree").empty


def test_a_decision_for_all_specimens_can_be_overruled_for_one_but_not_withdrawn(lab):
    lab.write("sand/series.yaml", "specimen: {failure_at: 4, failure_reason: The client's limit}\n")
    _decide(lab, "sand/t1", choice="move", at="3")
    _follow(lab, _links(lab, "sand", "withdraw")[0])
    assert lab.run().table("specimens").set_index("specimen").failure_displacement_mm["sand/t1"] == approx(4)
    screen = Client(lab.root).get(_links(lab, "sand", "withdraw")[0])
    assert "Change it where it stands" in _alert(screen) and "Withdraw it" not in screen.text


@pytest.mark.parametrize("stage", [1, 2, 3])
@pytest.mark.parametrize("decision", [{"choice": "move", "at": "1.2"}, {"choice": "exclude_stage"}])
def test_a_decision_on_one_stage_leaves_the_others(tmp_path, stage, decision):
    lab = Lab(tmp_path).add_example(STAGED)
    first, lines = lab.run().table("stages"), (lab.raw_data / STAGED / "specimens.csv").read_text().count("\n")
    shown = _decide(lab, THREE_STAGES, stage, **decision)
    stages = lab.run().table("stages").set_index("stage")
    assert _parameters(shown.text)[1] == _stored(lab, STAGED)
    assert stages.q_peak_kpa.drop(stage).tolist() == first.set_index("stage").q_peak_kpa.drop(stage).tolist()
    if "at" in decision:
        assert stages.failure_strain_pct[stage] == approx(1.2)
    else:
        assert list(stages.index[stages.status == "excluded"]) == [stage]
    assert lab.table("decisions").reviewer.tolist() == ["QA"]

    _follow(lab, *_links(lab, STAGED, "withdraw"))
    assert lab.run().table("stages").equals(first)
    assert (lab.raw_data / STAGED / "specimens.csv").read_text().count("\n") == lines


def test_stages_in_files_of_their_own_are_decided_in_their_own_rows(tmp_path):
    lab = Lab(tmp_path).add_boxes(stage_of="one")
    _decide(lab, "sand/one", 2, choice="exclude_stage")
    _decide(lab, "sand/one", 3, choice="move", at="1.5")
    stages = lab.run().table("stages")
    assert (stages.status == "excluded").tolist() == [False, True, False]
    assert stages.failure_displacement_mm[2] == approx(1.5)
    _decide(lab, "sand/one", choice="exclude", reason="Wrong sample")
    assert lab.run().specimens().status.tolist() == ["excluded"]
    assert lab.table("stages").exclude.tolist() == ["Wrong sample", SIGNED["reason"], "Wrong sample"]


def test_one_part_of_a_file_is_excluded_in_a_series_that_had_no_sheet(tmp_path):
    lab = Lab(tmp_path)
    lab.write("sand/all.csv", "specimen,normal_stress_kpa,tau_peak_kpa\nA,50,40\nB,100,71\nC,200,150\nD,400,270\n")
    _decide(lab, "sand/all#C", choice="exclude")
    assert (lab.run().specimens().status == "excluded").tolist() == [False, False, True, False]
    _follow(lab, *_links(lab, "sand", "withdraw"))
    assert "excluded" not in lab.run().specimens().status.tolist()


def test_findings_on_files_and_fits_are_accepted_lapse_and_are_withdrawn(tmp_path):
    lab = Lab(tmp_path).add_boxes(tests=((50, 0.5), (100, 6), (200, 16)))
    lab.write("sand/empty.csv", "")

    def still_open():
        findings = lab.run().findings()
        return findings[(findings.severity != "note") & findings.accepted.isna()]

    first = still_open()
    assert {"set", "specimen"} <= set(first.subject)
    for link in _links(lab, "sand", "accept"):
        assert "No c, φ or φ<sub>cv</sub> changes" in _follow(lab, link, **SIGNED).text
    assert still_open().empty and set(lab.table("decisions").reviewer) == {"QA"}

    lab.write("sand/empty.csv", "\n")
    assert "lapsed" in Client(lab.root).get("/review", series="sand").text
    (link,) = _links(lab, "sand", "accept")
    shown = Client(lab.root).get(link)
    lab.write("sand/empty.csv", "\n\n")
    assert "has changed since" in _alert(_send(lab, link, shown, save=True, **SIGNED))
    _follow(lab, *_links(lab, "sand", "accept"), **SIGNED)
    assert still_open().empty

    for link in _links(lab, "sand", "withdraw-acceptance"):
        assert "Findings that this opens" in _follow(lab, link).text
    assert still_open().code.tolist() == first.code.tolist()


@pytest.mark.slow
def test_a_name_and_a_reason_stay_text_on_the_page_and_in_the_report(lab):
    _decide(lab, "sand/t2", choice="exclude", reviewer="<i>Ünal</i>", reason='=1+1, "<script>"')
    assert read_table(lab.run("report").root, tables.DECISIONS)[0]["reason"] == '=1+1, "<script>"'
    client = Client(lab.root)
    for path in ("/review?series=sand", _specimen_path("sand/t2"), "/processed/report/decisions.html"):
        page = client.get(path).get_data(as_text=True)
        assert "&lt;i&gt;Ünal" in page and "<i>" not in page and "<script>" not in page


@pytest.mark.slow
def test_in_a_browser_a_click_and_the_keyboard_decide_and_dvc_repro_agrees(tmp_path):
    lab = Lab(tmp_path).add_real("brazil_cu", BRAZIL_CU)
    with served(lab.root) as address, browser_at(address) as page:
        page.get_by_role("link", name="Review").click()
        page.locator("#specimens a").first.click()
        tick = page.locator("#curve text", has_text=re.compile("^10$")).first.bounding_box()
        page.mouse.click(tick["x"] + tick["width"] / 2, tick["y"] - 100)
        page.locator("#curve .proposed").wait_for()
        assert float(page.locator("#at").input_value()) == approx(10, abs=0.1)

        page.locator("#at").fill("2.5")
        page.keyboard.press("Tab")
        page.get_by_text(re.compile(r"After: .* at 2\.50")).wait_for()
        before, after = _parameters(page.locator("#effect").inner_html())
        page.get_by_label("Your name").fill("QA")
        page.get_by_label("Reason").fill("The client's limit")
        page.get_by_role("button", name="Save").press("Enter")
        page.get_by_text("Failure at 2.5 %").wait_for()
    lab.dvc("repro")
    assert after == _stored(lab, "brazil_cu") != before
