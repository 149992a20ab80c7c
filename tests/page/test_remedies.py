"""What the page tells a technician to do can be done on the page."""

import ast
import re
from functools import cache

import pytest
from pytest import approx

from logs import box, text
from pages import Client, browser_at, fields, served
from soilshear.apps.page.remedies import _PHRASES, on_the_page
from soilshear.project.graph import PACKAGE
from workspaces import Lab

TRAVEL_MM, FORCE_N, _ = box(100).values()
PLAIN = {"Horizontal displacement (mm)": TRAVEL_MM, "Shear force (N)": FORCE_N}


def _words(response):
    assert response.status_code == 200
    return re.sub(r"<[^>]*>", "", response.text)


@pytest.mark.parametrize(
    ("content", "remedy"),
    [
        (text({"K1": TRAVEL_MM, "K2": FORCE_N}), "Say under Columns"),
        (text({"Horiz dial (div)": TRAVEL_MM * 100, "Proving ring (div)": FORCE_N}), "one division as its factor"),
        (text(PLAIN), "Normal stress (kPa)"),
        ("cleaned the box\n", "set it aside"),
    ],
    ids=["cryptic", "dials", "stress on paper", "notes"],
)
def test_no_screen_sends_the_technician_to_a_file_or_a_terminal(tmp_path, content, remedy):
    Lab(tmp_path).write("sand/a.csv", content)
    for screen in ("/files", "/answers", "/review"):
        words = _words(Client(tmp_path).get(screen, series="sand", file="a.csv"))
        assert remedy in words
        assert not re.findall(r"series\.yaml|specimens\.csv|soilshear inspect|read\.\w|width_mm|stress_kpa", words)


@pytest.mark.parametrize(
    "message",
    [
        "Extend `read.columns.shear_force.calibration` in series.yaml.",
        "Column `width_mm` of raw_data/sand/specimens.csv is empty.",
    ],
)
def test_a_remedy_with_no_field_and_a_file_s_own_words_are_kept(message):
    assert on_the_page(message) == message


def _texts(node):
    """Without docstrings, and with `x` for each value in an f-string."""
    if isinstance(node, ast.JoinedStr):
        yield "".join(part.value if isinstance(part, ast.Constant) else "x" for part in node.values)
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    if not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
        for child in ast.iter_child_nodes(node):
            yield from _texts(child)


@cache
def _sentences():
    """Of the code that makes findings: not the page's own words, nor the descriptions in the table of codes."""
    paths = [path for path in PACKAGE.rglob("*.py") if "page" not in path.relative_to(PACKAGE).parts]
    trees = [ast.parse(path.read_bytes()) for path in paths if path != PACKAGE / "model/codes.py"]
    return [each for tree in trees for said in _texts(tree) for each in re.split(r"(?<=\.) (?=[A-Z])", said)]


@pytest.mark.parametrize("phrase", [phrase for phrase, _ in _PHRASES])
def test_each_phrase_that_is_reworded_still_occurs_in_a_message(phrase):
    assert any(re.search(phrase, sentence) for sentence in _sentences())


def test_a_stress_on_paper_leads_to_the_sheet(tmp_path):
    lab = Lab(tmp_path)
    lab.write("sand/a.csv", text(PLAIN))
    lab.write("sand/series.yaml", "specimen: {width_mm: 60}\n")
    words = _words(Client(tmp_path).get("/files", series="sand"))
    assert ("Fill in the specimen sheet" in words, "Answer the questions" in words) == (True, False)
    assert "rejected" in _words(Client(tmp_path).get("/review", series="sand"))


def test_one_of_several_usable_files_can_be_set_aside(tmp_path):
    lab, client = Lab(tmp_path).add_boxes(), Client(tmp_path)
    assert 'type="checkbox" name="add" value="t1.csv"' in client.get("/files", series="sand").text
    client.post("/files/ignore", {"stamp": _method(lab)["stamp"], "add": "t1.csv"}, series="sand")
    assert "t1" not in lab.run().specimens().index


def _method(lab, **changes):
    form = fields(Client(lab.root).get("/sheet/method", series="sand"))
    for name, value in changes.items():
        form[next(key for key in form if key.endswith(name) and not key.startswith("was:"))] = value
    return form


def _save(lab, form):
    return Client(lab.root).post("/sheet/method", form, series="sand")


def test_the_method_gives_what_the_same_settings_give_when_typed(tmp_path):
    page, typed = Lab(tmp_path / "page").add_boxes(), Lab(tmp_path / "typed").add_boxes()
    path = typed.raw_data / "sand/series.yaml"
    settings = "settings:\n smooth: {area_correction: true}\n"
    settings += " extract: {failure_criterion: limit, limit_displacement_mm: 0.5}\n"
    typed.write("sand/series.yaml", (path.read_text() if path.exists() else "") + settings)
    _save(page, _method(page, failure_criterion="limit", limit_displacement_mm="0,5", area_correction="true"))
    limited = list(page.run().specimens().tau_peak_kpa)
    assert limited == list(typed.run().specimens().tau_peak_kpa)
    _save(page, _method(page, failure_criterion="max_stress"))
    assert all(page.run().specimens().tau_peak_kpa > limited)
    assert "membrane" not in (page.raw_data / "sand/series.yaml").read_text()


def test_a_wrong_or_late_method_saves_nothing_and_keeps_the_typing(tmp_path):
    lab = Lab(tmp_path).add_boxes()
    wrong, late = _save(lab, _method(lab, limit_strain_pct="-3")), _method(lab, limit_strain_pct="20")
    assert (wrong.status_code, "Limit of axial strain (%):" in wrong.text) == (400, True)
    path = lab.write("sand/series.yaml", "settings: {smooth: {membrane_thickness_mm: 0.3}}\n")
    refused = _save(lab, late)
    assert (refused.status_code, path.read_text()) == (409, "settings: {smooth: {membrane_thickness_mm: 0.3}}\n")
    assert "/run" in _save(lab, fields(refused, next="yes")).location
    form = _method(lab)
    assert [
        float(form[name]) for name in ("settings.smooth.membrane_thickness_mm", "settings.extract.limit_strain_pct")
    ] == approx([0.3, 20])


def test_a_wrong_method_does_not_hide_an_edit_made_meanwhile(tmp_path):
    lab = Lab(tmp_path).add_boxes()
    form = _method(lab, limit_strain_pct="-3")
    lab.write("sand/series.yaml", "settings: {extract: {limit_strain_pct: 12}}\n")
    refused = _save(lab, form)
    assert (refused.status_code, "changed elsewhere" in refused.text) == (409, True)
    assert "Changed elsewhere to 12." in refused.text


@pytest.mark.slow
def test_back_and_reload_return_to_the_questions(tmp_path):
    Lab(tmp_path).write("sand/a.csv", text(PLAIN))
    with served(tmp_path) as address, browser_at(address) as page:
        page.goto(f"{address}answers?series=sand&file=a.csv")
        page.get_by_label("Square box").fill("60")
        page.get_by_role("button", name="Use this value").click()
        page.get_by_role("button", name="Take back width").wait_for()
        page.get_by_role("button", name="Save").click()
        page.get_by_text("Saved in").wait_for()
        page.go_back()
        page.reload()
        assert page.get_by_role("button", name="Take back width").is_visible()
