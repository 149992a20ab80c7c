"""The sheets as grids, and the certificate's form."""

import json
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
import yaml

from logs import box, text
from pages import Client, browser_at, fields, served
from programme_files import reduced, write_multi_stage
from soilshear.apps.page.sheet_columns import label_of
from soilshear.apps.page.sheet_grid import RowKey
from soilshear.model.report_settings import ReportSettings
from soilshear.simulation.programmes import CELL, multi_stage_triaxial
from soilshear.tables.sheets import DETAILS, MATERIALS_SHEET
from workspaces import Lab, tree

SHEET = "# Prüfung\r\nDatei;Normal stress (MPa);Prüfer\r\nt1;0,05;JB\r\n".encode("cp1252")


@pytest.fixture
def lab(tmp_path):
    lab = Lab(tmp_path)
    for number, normal_kpa in ((1, 50), (2, 100), (10, 200)):
        lab.write(f"sand/t{number}.csv", text(box(normal_kpa, seed=number)))
    lab.write("sand/series.yaml", "origin: simulated\nspecimen: {width_mm: 60}\n")
    lab.write("sand/specimens.csv", SHEET)
    return lab


def key(*identity):
    return str(RowKey(*identity))


def grid(lab, kind="specimens"):
    page = Client(lab.root).get("/sheet", series="sand", kind=kind).text
    return json.loads(re.search(r'id="grid-data">(.*?)</script>', page)[1])


def save(lab, changes, kind="specimens", stamp=None):
    form = {"stamp": stamp or grid(lab, kind)["stamp"], "changes": json.dumps(changes)}
    return Client(lab.root).post("/sheet", form, series="sand", kind=kind)


def paste(lab, block, start=0, columns=("normal_stress_kpa", "dry_mass_g")):
    place = [[row["key"] for row in grid(lab)["rows"]], start, columns]
    return Client(lab.root).post("/sheet/paste", {"text": block, "place": json.dumps(place)}, series="sand").json


def stored(lab, name="specimens.csv"):
    return (lab.raw_data / "sand" / name).read_bytes()


def test_each_specimen_has_a_row_with_what_is_typed_known_and_missing(lab):
    shown = grid(lab)
    assert [row["key"] for row in shown["rows"]] == [key("t1.csv"), key("t2.csv"), key("t10.csv")]
    first, second, _ = shown["rows"]
    assert (first["cells"], first["marks"]) == ({"normal_stress_kpa": "50"}, {})
    assert (second["known"]["width_mm"], second["marks"]["normal_stress_kpa"][0]) == ("60", "missing")
    assert [column["name"] for column in shown["columns"]] == [column.name for column in DETAILS]
    at_first = {column["label"] for column in shown["columns"] if column["is_first"]}
    assert "Normal stress (kPa)" in at_first
    assert "Back pressure (kPa)" not in at_first


def test_every_column_has_a_label_of_its_own():
    for columns in (DETAILS, MATERIALS_SHEET):
        assert len({label_of(column.name) for column in columns}) == len(columns)
    assert (label_of("sample_top_m"), label_of("gradation_n")) == ("Depth to top of sample (m)", "Gradation n")


@pytest.mark.slow
def test_what_is_saved_is_what_a_run_uses(lab):
    changes = {key("t2.csv"): {"normal_stress_kpa": "100", "set": "A"}, key("t10.csv"): {"normal_stress_kpa": "2 bar"}}
    assert save(lab, changes).status_code == 200
    assert stored(lab) == SHEET.replace(b"fer\r", b"fer;set\r") + b"t2.csv;0,1;;A\r\nt10.csv;0,2;;\r\n"
    assert lab.run().specimens().normal_stress_kpa.to_dict() == {"t1": 50, "t2": 100, "t10": 200}
    assert not any(row["marks"] for row in grid(lab)["rows"])


def test_an_emptied_row_goes_unless_it_holds_something_unknown(lab):
    lab.write("sand/specimens.csv", SHEET + b"gone.csv;0,1;\r\n")
    assert grid(lab)["rows"][-1]["note"] == "no such log"
    save(lab, {key(name): {"normal_stress_kpa": ""} for name in ("t1.csv", "gone.csv")})
    assert stored(lab) == SHEET.replace(b"0,05", b"")


def test_parts_and_stages_have_rows(lab):
    logs = [box(normal_kpa, seed=normal_kpa) for normal_kpa in (50, 100)]
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, log in zip("AB", logs, strict=True):
        sheet = book.create_sheet(name)
        for row in [list(log), *zip(*log.values(), strict=True)]:
            sheet.append(row)
    book.save(lab.raw_data / "sand/both.xlsx")
    save(
        lab, {key("both.xlsx", "B"): {"normal_stress_kpa": "100"}, key("t1.csv", "", "2"): {"normal_stress_kpa": "99"}}
    )
    rows = {row["key"]: row for row in grid(lab)["rows"]}
    assert list(rows)[:4] == [key("both.xlsx", "A"), key("both.xlsx", "B"), key("t1.csv"), key("t1.csv", "", "2")]
    assert [list(row["marks"]) for row in rows.values()][:2] == [["normal_stress_kpa"], []]


def test_the_specimens_row_and_a_row_for_each_later_stage_state_a_multi_stage_test(tmp_path):
    lab, generator = Lab(tmp_path), np.random.default_rng(0)
    programme = multi_stage_triaxial(generator, "triaxial_cd", 30, 8)
    path = write_multi_stage(lab.raw_data / "sand", programme, generator, "triaxial_cd", "stage column")
    keys = [row["key"] for row in grid(lab)["rows"]]
    assert keys == [key("t.csv"), key("t.csv", "", "2"), key("t.csv", "", "3")]
    pd.read_csv(path).drop(columns=[CELL, "Pore pressure (kPa)"]).to_csv(path, index=False)
    save(lab, {row: {"cell_pressure_kpa": str(kpa)} for row, kpa in zip(keys, programme.stresses_kpa, strict=True)})
    assert list(reduced(path).stages.q_peak_kpa) == pytest.approx(programme.strengths_kpa, rel=0.01)


def test_bad_values_are_all_named_and_nothing_is_saved(lab):
    changes = {key("t1.csv"): {"gs": "26", "set": "A"}, key("t2.csv"): {"test": "shear"}, key("no.csv"): {"gs": "2"}}
    problems = save(lab, changes).json["problems"]
    assert [list(cells) for cells in problems.values()] == [["gs"], ["gs"], ["test"]]
    assert problems[key("t1.csv")]["gs"].startswith("Specific gravity is 26, outside 1 to 6")
    assert stored(lab) == SHEET


def test_a_workbook_sheet_is_shown_and_left_alone(lab):
    (lab.raw_data / "sand/specimens.csv").unlink()
    book = openpyxl.Workbook()
    book.active.append(["file", "gs"])
    book.active.append(["t1.csv", 2.65])
    book.save(lab.raw_data / "sand/specimens.xlsx")
    before = tree(lab.raw_data)
    assert grid(lab)["rows"][0]["cells"] == {"gs": "2.65"}
    assert "is a workbook" in save(lab, {key("t1.csv"): {"gs": "2.7"}}).json["message"]
    assert tree(lab.raw_data) == before


def test_a_materials_limits_are_saved_and_another_series_row_is_pointed_out(lab):
    lab.write("other/series.yaml", "origin: simulated\n")
    lab.write("other/materials.csv", "material,gs\nSand,2.6\n")
    assert "other/materials.csv" in grid(lab, "materials")["rows"][0]["note"]
    save(lab, {key("sand"): {"e_min": "0,55", "e_max": "0.9"}}, "materials")
    (cells,) = (row["cells"] for row in grid(lab, "materials")["rows"])
    assert {name: float(cell.replace(",", ".")) for name, cell in cells.items()} == {"e_min": 0.55, "e_max": 0.9}


def test_a_block_goes_to_the_cursor_with_its_own_decimal_mark(lab):
    assert paste(lab, "100\t1.234,5\r\n200\t1.234\r\n", start=1)["changes"] == {
        key("t2.csv"): {"normal_stress_kpa": "100", "dry_mass_g": "1.234,5"},
        key("t10.csv"): {"normal_stress_kpa": "200", "dry_mass_g": "1234"},
    }


def test_a_block_with_a_header_goes_by_names_and_units(lab):
    reply = paste(lab, "Specific gravity\tFile\tHeight (cm)\tBy\n2,650\tT10\t2,5\tJB\n2,7\tt7\t2\tJB\n")
    assert reply["changes"] == {key("t10.csv"): {"gs": "2.65", "height_mm": "25"}}
    assert re.findall("`(.*?)`", reply["message"]) == ["By", "t7"]


@pytest.mark.parametrize(
    ("block", "cause"),
    [
        ("1\n2\n3\n4\n", "4 rows"),
        ("1\t2\t3\n", "3 columns"),
        ("file\theight\nt1\t2\n", "no unit"),
        ("file\tgs\nt1\t2\nt1.csv\t3\n", "two rows"),
    ],
)
def test_a_block_that_does_not_fit_is_refused_whole(lab, block, cause):
    reply = paste(lab, block)
    assert cause in reply["message"]
    assert "changes" not in reply


def test_the_certificate_changes_only_its_own_lines(lab):
    client, path = Client(lab.root), lab.root / "configs/params.yaml"
    before = path.read_text(encoding="utf-8")
    form = fields(client.get("/sheet/certificate", series="sand"), client="No", issue_date="31.3.", project_id="007")
    assert ReportSettings.model_fields.keys() <= form.keys()
    refused = client.post("/sheet/certificate", form, series="sand")
    assert (refused.status_code, path.read_text(encoding="utf-8")) == (400, before)
    client.post("/sheet/certificate", fields(refused, issue_date="2025-03-31"), series="sand")
    after = path.read_text(encoding="utf-8")
    changed = [new for old, new in zip(before.splitlines(), after.splitlines(), strict=True) if old != new]
    assert yaml.safe_load("\n".join(changed)) == {"project_id": "007", "client": "No", "issue_date": "2025-03-31"}
    assert re.findall("#.*", after) == re.findall("#.*", before)


def test_going_on_from_the_certificate_saves_it(lab):
    screen = Client(lab.root).get("/sheet/certificate", series="sand")
    assert '<button name="next" value="yes">Next: run' in screen.text
    reply = Client(lab.root).post("/sheet/certificate", fields(screen, client="Mine", next="yes"), series="sand")
    assert "/run" in reply.location
    assert yaml.safe_load((lab.root / "configs/params.yaml").read_bytes())["report"]["client"] == "Mine"


def test_the_certificate_keeps_both_sides_of_a_conflict(lab):
    client = Client(lab.root)
    form = fields(client.get("/sheet/certificate", series="sand"), client="Mine")
    lab.set("report", client="Theirs", laboratory="Lab 2")
    refused = client.post("/sheet/certificate", form, series="sand")
    assert (refused.status_code, "<code>Theirs</code>" in refused.text) == (409, True)
    client.post("/sheet/certificate", fields(refused), series="sand")
    report = yaml.safe_load((lab.root / "configs/params.yaml").read_bytes())["report"]
    assert (report["client"], report["laboratory"]) == ("Mine", "Lab 2")


@pytest.mark.slow
def test_the_grid_from_the_keyboard_with_a_slip_and_a_conflict(lab):
    with served(lab.root) as address, browser_at(address) as page:
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        page.goto(f"{address}sheet?series=sand")
        page.set_default_timeout(30_000)
        keys = page.keyboard

        def press(*names):
            for name in names:
                keys.press(name)

        def cell(label, file):
            return page.get_by_label(f"{label} of {file}.csv")

        page.get_by_role("button", name="Next marked cell").press("Enter")
        keys.type("100\n0")
        press("ArrowUp", "ArrowUp", "ArrowRight", "ArrowRight", "ArrowRight")
        keys.type("20")
        press("Control+d", "Control+z")
        assert cell("Height (mm)", "t10").input_value() == ""
        press("Control+d", "Shift+ArrowDown")
        page.get_by_label("Put the selected rows in set").fill("<b>A")
        press("Enter")
        page.evaluate("text => navigator.clipboard.writeText(text)", "file\tgs\r\nt2\t2,65\r\n")
        press("Control+v")
        cell("Specific gravity", "t2").wait_for()

        press("Control+s")
        page.get_by_text("Normal stress is 0, outside").wait_for()
        assert stored(lab) == SHEET
        keys.type("200")
        elsewhere = SHEET + b"t2.csv;0,15;KL\r\n"
        lab.write("sand/specimens.csv", elsewhere)
        press("Control+s")
        page.get_by_text("Changed elsewhere to 150").wait_for()
        assert stored(lab) == elsewhere
        press("Escape", "Enter")
        page.get_by_text("Saved in raw_data/sand/specimens.csv").wait_for()

        page.get_by_role("link", name="Materials").click()
        page.get_by_label("Another material").fill("Silt")
        press("Enter")
        keys.type("2.7")
        with page.expect_navigation():
            page.get_by_role("link", name="Next:").click()
        assert "/sheet" not in page.url
        assert grid(lab, "materials")["rows"][0]["key"] == key("Silt")

    assert stored(lab).decode("cp1252").splitlines()[1:] == [
        "Datei;Normal stress (MPa);Prüfer;set;height_mm;gs",
        "t1;0,05;JB;<b>A;20",
        "t2.csv;0,1;KL;<b>A;20;2,65",
        "t10.csv;0,2;;;20;",
    ]
