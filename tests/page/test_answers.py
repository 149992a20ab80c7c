"""Answering questions on the page, and what that leaves in series.yaml and the profiles."""

import codecs
import html
import re

import pandas as pd
import pytest
import yaml
from pytest import approx

from logs import box, text
from pages import Client, fields
from soilshear.apps.page.answer_form import typed_setting
from soilshear.project.editing.stored import Stored
from soilshear.project.editing.yaml_file import edited_yaml
from workspaces import Lab, real, tree

STRESSES_KPA = (50, 100, 200)
MAPPING = {
    "meaning__1": "shear_displacement",
    "unit__1": "mm",
    "meaning__2": "shear_force",
    "unit__2": "N",
    "factor__2": "2,5",
    "meaning__3": "normal_stress",
    "unit__3": "kPa",
}


def _dial_log(normal_kpa, headers=("K1", "K2", "K3")):
    """No header says anything, and the load is in divisions of 2.5 N."""
    log = box(normal_kpa, seed=normal_kpa)
    travel, force = (
        next(values for name, values in log.items() if word in name.lower()) for word in ("horiz", "force")
    )
    return text(dict(zip(headers, (travel, force / 2.5, 0 * force + normal_kpa), strict=True)))


@pytest.fixture
def lab(tmp_path):
    lab = Lab(tmp_path)
    for stress in STRESSES_KPA:
        lab.write(f"sand/run{stress}.csv", _dial_log(stress))
    return lab


def _screen(lab, file="run50.csv", series="sand"):
    return Client(lab.root).get("/answers", series=series, file=file)


def _send(lab, screen, series="sand", path="/answers", **changes):
    return Client(lab.root).post(path, fields(screen, **changes), series=series)


def _button(screen, words):
    return html.unescape(re.search(rf'name="answer" value="([^"]*)"[^>]*{words}', screen.text)[1])


def _answer_all(lab, **more):
    mapped = _send(lab, _screen(lab), **MAPPING)
    assert "typed:specimen.width_mm" in mapped.text
    return _send(lab, mapped, **{"typed__specimen.width_mm": "60"}, save="yes", **more)


def test_one_answer_serves_every_file_of_the_layout_and_later_ones(lab):
    assert _answer_all(lab).status_code == 303
    lab.write("sand/run400.csv", _dial_log(400))
    assert list(lab.run().specimens().phi_peak_deg) == approx([40] * 4, abs=0.5)


def test_the_preview_shows_the_pipeline_s_result_and_saves_nothing(lab):
    lab.write("sand/series.yaml", "specimen: {width_mm: 60}\n")
    before = tree(lab.raw_data)
    shown = _send(lab, _screen(lab), path="/answers/preview", **MAPPING)
    assert tree(lab.raw_data) == before
    _send(lab, shown, save="yes")
    assert f">{lab.run().specimens().tau_peak_kpa['run50']:.1f}<" in shown.text
    assert "data:image/svg+xml" in shown.text


def test_saving_an_untouched_form_writes_nothing(tmp_path):
    lab = Lab(tmp_path).add_boxes().add_real("german_workbooks")
    before = tree(lab.raw_data)
    for series, file in (("sand", "t1.csv"), ("german_workbooks", "Triax-CU_01.xlsx")):
        assert _send(lab, _screen(lab, file, series), series, save="yes").status_code == 303
    assert tree(lab.raw_data) == before


def test_an_answer_can_be_taken_back(lab):
    _answer_all(lab)
    screen = _screen(lab)
    _send(lab, _send(lab, screen, answer=_button(screen, "Take back width")), save="yes")
    assert "width_mm" in lab.run().findings(severity="error").message.iloc[0]


def test_two_columns_can_change_places(lab):
    wrong = {"meaning__2": "normal_stress", "unit__2": "kPa", "meaning__3": "shear_force", "unit__3": "N"}
    _send(lab, _screen(lab), **MAPPING | wrong | {"factor__2": ""}, save="yes")
    _answer_all(lab)
    assert list(lab.run().specimens().phi_peak_deg) == approx([40] * 3, abs=0.5)


def test_one_test_s_zero_reaches_neither_the_other_files_nor_the_profile(lab):
    readings = pd.read_csv(lab.raw_data / "sand/run50.csv")
    lab.write("sand/run50.csv", readings.assign(K2=readings.K2 + 12).to_csv(index=False))
    _answer_all(lab)
    assert list(lab.run().findings("load_at_start").source_file) == ["sand/run50.csv"]
    assert "alone=yes" in _screen(lab).text
    alone = Client(lab.root).get("/answers", series="sand", file="run50.csv", alone="yes")
    assert _send(lab, alone, zero__2="12", profile="Old box", save="yes").status_code == 303
    assert list(lab.run().specimens().phi_peak_deg) == approx([40] * 3, abs=0.5)
    assert lab.findings("load_at_start").empty
    assert "zero" not in (lab.root / "configs/profiles/Old box.yaml").read_text()


def test_a_typed_label_keeps_its_leading_zero():
    assert list(map(typed_setting, ("01", "0", "0,5", "10"))) == ["01", 0, 0.5, 10]


def test_a_later_layout_can_leave_the_earlier_answers_aside(lab):
    _answer_all(lab)
    lab.write("sand/run7.csv", text(box(100)))
    screen = _screen(lab, "run7.csv")
    assert "This layout is different" in screen.text
    _send(lab, screen, answer='[[["own_layout"], true]]', save="yes")
    lab.write("sand/specimens.csv", "file,normal_stress_kpa\nrun7.csv,100\n")
    assert list(lab.run().specimens().phi_peak_deg) == approx([40] * 4, abs=0.5)


def test_a_profile_reads_the_machine_s_files_in_another_series(lab):
    assert _answer_all(lab, profile="Old box").status_code == 303
    lab.write("clay/a.csv", _dial_log(300))
    lab.write("clay/series.yaml", "specimen: {width_mm: 60}\n")
    assert lab.run().specimens().phi_peak_deg["a"] == approx(40, abs=0.5)
    assert "specimen" not in yaml.safe_load((lab.root / "configs/profiles/Old box.yaml").read_text())
    assert "already a profile" in _send(lab, _screen(lab), save="yes", profile="old BOX").text


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"typed__specimen.width_mm": "wide"}, "width_mm"),
        ({"typed__specimen.width_mm": "1,200"}, "decimal or thousands"),
        ({"answer": '[[["origin"], "published"]]'}, "not a setting about a file"),
        ({"profile": "../../dvc"}, "cannot be a name"),
    ],
)
def test_a_refused_answer_saves_nothing_and_keeps_the_earlier_ones(lab, changes, cause):
    before = tree(lab.raw_data) | tree(lab.root / "configs")
    refused = _send(lab, _send(lab, _screen(lab), **MAPPING), save="yes", **changes)
    assert (refused.status_code, cause in refused.text) == (400, True)
    assert fields(refused)["meaning:2"] == "shear_force"
    assert tree(lab.raw_data) | tree(lab.root / "configs") == before


def test_an_edit_made_meanwhile_is_kept(lab):
    screen = _screen(lab)
    path = lab.write("sand/series.yaml", "material: Dune sand\n")
    refused = _send(lab, screen, save="yes", **MAPPING)
    assert (refused.status_code, "changed elsewhere" in refused.text) == (409, True)
    assert path.read_text() == "material: Dune sand\n"


@pytest.mark.parametrize(
    ("encoding", "mark"), [("cp1252", b""), ("utf-8", codecs.BOM_UTF8), ("utf-16-le", b"\xff\xfe")]
)
def test_comments_values_encoding_and_line_ends_are_kept(lab, encoding, mark):
    typed = "# Séries\r\nmaterial: 'Sablé'   # dense\r\nspecimen:\r\n    sample_ref: 007\r\n    sample_id: 1.10\r\n"
    path = lab.write("sand/series.yaml", mark + typed.encode(encoding))
    _answer_all(lab)
    assert path.read_bytes().startswith(mark + (typed + "files:\r\n").encode(encoding))


@pytest.mark.parametrize("typed", ["# only a remark\n", "a: 1  # why it's so\n# on b\nb:\n  # inner\n  c: 2\n"])
def test_no_comment_is_lost_with_a_key(typed):
    def change(document):
        for key in list(document):
            del document[key]
        document["d"] = 3

    edited = edited_yaml(Stored("series.yaml", typed.encode()), change).decode()
    assert yaml.safe_load(edited) == {"d": 3}
    assert sorted(re.findall("#.*", edited)) == sorted(re.findall("#.*", typed))


def test_files_are_set_aside_and_read_again(lab):
    lab.write("sand/notes.txt", "cleaned the box\n")
    client = Client(lab.root)
    client.post("/files/ignore", {"stamp": "absent", "add": "notes.txt"}, series="sand")
    assert lab.run().table("ingest/inputs").set_index("source_file").role["sand/notes.txt"] == "ignored"
    stamp = fields(client.get("/files", series="sand"))["stamp"]
    client.post("/files/ignore", {"stamp": stamp, "remove": "notes.txt"}, series="sand")
    assert lab.run().table("ingest/inputs").set_index("source_file").role["sand/notes.txt"] == "data"


@pytest.mark.slow
def test_every_real_file_has_a_screen(tmp_path):
    lab = Lab(tmp_path)
    for folder in (each for each in real("").iterdir() if each.is_dir()):
        files = sorted(each for each in folder.iterdir() if each.is_file() and each.suffix != ".md")
        for path in files[:1] + files[-1:]:
            lab.write(f"{folder.name}/{path.name}", path.read_bytes())
            assert _screen(lab, path.name, folder.name).status_code == 200, path


def test_answers_outlast_an_edit_made_meanwhile(lab):
    screen = _screen(lab)
    lab.write("sand/series.yaml", "specimen: {width_mm: 60}\n")
    assert _send(lab, _send(lab, screen, save="yes", **MAPPING), save="yes").status_code == 303
    assert list(lab.run().specimens().phi_peak_deg) == approx([40] * 3, abs=0.5)


def test_a_round_box_is_given_by_its_diameter(lab):
    mapped = _send(lab, _screen(lab), **MAPPING)
    assert "Round box: diameter" in mapped.text
    same_area = {"typed__specimen.diameter_mm": "67.7"}
    assert "not both" in _send(lab, mapped, **same_area, **{"typed__specimen.width_mm": "60"}, save="yes").text
    _send(lab, mapped, **same_area, save="yes")
    assert list(lab.run().specimens().phi_peak_deg) == approx([40] * 3, abs=0.5)


def test_a_yes_or_no_setting_is_saved_and_shown_again(lab):
    _answer_all(lab, **{"setting__read.only_mapped": "true"})
    assert "only_mapped: true\n" in (lab.raw_data / "sand/series.yaml").read_text()
    assert fields(_screen(lab))["setting:read.only_mapped"] == "true"


def test_a_column_of_a_table_of_results_can_be_named(tmp_path):
    lab = Lab(tmp_path)
    lab.write("sand/a.csv", "Normal stress (kPa),Peak shear stress (kPa),Z\n50,50,30\n100,100,60\n200,200,120\n")
    screen, name = _screen(lab, "a.csv"), "setting:read.columns.tau_residual_kpa"
    assert f"{name}.from" in fields(screen)
    _send(lab, screen, **{f"{name}.from": "Z", f"{name}.unit": "kPa"}, save="yes")
    assert list(lab.run().specimens().tau_residual_kpa) == [30, 60, 120]


def test_a_refused_answer_does_not_hide_an_edit_made_meanwhile(lab):
    mapped = _send(lab, _screen(lab), **MAPPING)
    path = lab.write("sand/series.yaml", "specimen: {width_mm: 100}\n")
    refused = _send(lab, mapped, **{"typed__specimen.width_mm": "wide"}, save="yes")
    assert "changed elsewhere" in refused.text
    assert path.read_text() == "specimen: {width_mm: 100}\n"
