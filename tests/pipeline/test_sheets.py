"""specimens.csv, materials.csv, series.yaml and profiles, as people type them."""

import io
import re

import openpyxl
import pytest
from pytest import approx

from logs import BOX_YAML, box, renamed, text

SHEET = "file,material,normal_stress_kpa,width_mm,void_ratio,sample_id\nt1.csv,Sablé,100.5,60,0.65,007\n"
MATERIALS = "material,e_min,e_max\nSablé,0.5,0.8\n"
FORMS = {
    "bom": lambda sheet: sheet.encode("utf-8-sig"),
    "utf-16 with tabs": lambda sheet: sheet.replace(",", "\t").encode("utf-16"),
    "cp1252 and CRLF": lambda sheet: sheet.replace("\n", "\r\n").encode("cp1252"),
    "CR": lambda sheet: sheet.replace("\n", "\r"),
    "decimal commas": lambda sheet: re.sub(r"(\d)\.(\d)", r"\1,\2", sheet.replace(",", ";")),
    "capitals and spaces": lambda sheet: (sheet.split()[0].upper() + "\n" + sheet.split()[1]).replace(",", " , "),
    "title, blanks, footer": lambda sheet: "Job 12\n\n" + sheet.replace("\n", ",,\n\n") + "Checked\n",
    "repeated header": lambda sheet: sheet + sheet.split()[0],
}


@pytest.fixture
def one_log(lab):
    lab.write("sand/t1.csv", text(box()))
    return lab


def _assert_described(lab):
    row = lab.run().specimens().loc["t1"]
    assert (row.status, row.material, row.normal_stress_kpa) == ("ok", "Sablé", 100.5)
    assert (row.sample_id, row.relative_density_pct) == ("007", approx(50))


@pytest.mark.parametrize("form", FORMS)
def test_saved_forms_of_both_sheets(one_log, form):
    one_log.write("sand/specimens.csv", FORMS[form](SHEET))
    one_log.write("sand/materials.csv", FORMS[form](MATERIALS))
    _assert_described(one_log)


def test_the_sheet_as_a_workbook(one_log):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(SHEET.split()[0].split(","))
    book.active.append(["t1.csv", "Sablé", 100.5, 60, 0.65, "007"])
    book.save(content)
    one_log.write("sand/specimens.xlsx", content.getvalue())
    one_log.write("sand/materials.csv", MATERIALS)
    _assert_described(one_log)


def test_the_row_that_the_message_asks_for_is_enough(one_log):
    (message,) = one_log.run().findings("missing_value").message
    header, row = re.findall(r"`([^`]+)`", message)
    one_log.write(
        "sand/specimens.csv", f"{header}\n{row}".replace("<normal_stress_kpa>", "100").replace("<width_mm>", "60")
    )
    assert one_log.run().specimens().phi_peak_deg["t1"] == approx(40, abs=0.3)


@pytest.mark.parametrize(
    ("sheet", "code", "line", "words"),
    [
        ("file,normal_stress_kpa\nt1.csv,lots\n", "bad_value", 2, "normal_stress_kpa"),
        ("file,normal_stress_kpa\nt1.csv,-5\n", "bad_value", 2, "normal_stress_kpa"),
        ("file,set\nt1.csv,a\nt1.csv,b\n", "duplicate_row", 3, "set"),
        ("file,set\nt9.csv,a\n", "missing_file", 2, "t9.csv"),
        ("file,set\n../../configs/params.yaml,a\n", "outside_raw_data", 2, "params.yaml"),
        ("file,set\n/etc/hostname,a\n", "outside_raw_data", 2, "hostname"),
        ("name,set\nt1.csv,a\n", "bad_header", 1, "`file`"),
    ],
)
def test_a_fault_in_the_sheet_is_named_with_its_line(one_log, sheet, code, line, words):
    one_log.write("sand/series.yaml", BOX_YAML)
    one_log.write("sand/specimens.csv", sheet)
    (finding,) = one_log.run().findings(code, "error").itertuples()
    assert (finding.source_file, finding.line) == ("sand/specimens.csv", line)
    assert words in finding.message


def test_the_most_specific_source_wins_and_a_disagreement_is_found(lab):
    lab.write("sand/series.yaml", "specimen: {width_mm: 60, normal_stress_kpa: 90}")
    lab.write("sand/plain.csv", text(box(seed=1)))
    for seed, name in enumerate(("headed", "typed")):
        lab.write(f"sand/{name}.csv", "Normal stress (kPa),100\n" + text(box(seed=seed + 2)))
    lab.write("sand/specimens.csv", "file,normal_stress_kpa\ntyped.csv,110\n")
    assert dict(lab.run().specimens().normal_stress_kpa) == {"plain": 90, "headed": 100, "typed": 110}
    assert list(lab.findings("sources_disagree").specimen) == ["sand/typed"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("materail: Sand", "Did you mean `material`"),
        ("read: {columns: {shear_forse: 2}}", "Did you mean `shear_force`"),
        ("test: !!python/object/apply:os.getcwd []", "not valid YAML"),
        ("read:\n\tsheets: a", "not valid YAML"),
    ],
)
def test_a_broken_series_yaml_stops_its_own_series_alone(lab, content, words):
    lab.add_boxes("good").add_boxes("bad", [(80, 5)]).write("bad/series.yaml", content)
    assert lab.run().table("specimens").groupby("series").status.agg(set).to_dict() == {
        "bad": {"excluded"},
        "good": {"ok"},
    }
    (finding,) = lab.findings("bad_config").itertuples()
    assert finding.source_file == "bad/series.yaml"
    assert words in finding.message


def test_bad_files_are_findings_and_clutter_is_passed_over(lab):
    lab.add_boxes()
    bad = {"empty.csv": b"", "binary.csv": bytes(range(256)) * 9, "cut.csv": text(box(seed=9)).rpartition(",")[0]}
    for name, content in (bad | dict.fromkeys(("~$book.xlsx", ".DS_Store", "README.txt"), b"\0\1")).items():
        lab.write(f"sand/{name}", content)
    (lab.raw_data / "sand/outside.csv").symlink_to(lab.root / "dvc.yaml")
    assert set(lab.run().findings(severity="error").source_file) == {f"sand/{name}" for name in (*bad, "outside.csv")}
    assert lab.envelope().n == 3


def test_a_profile_is_recognised_in_every_series(lab):
    (lab.root / "configs/profiles/old_rig.yaml").write_text(
        "specimen: {width_mm: 60}\nread:\n  columns:\n"
        "    shear_displacement: {from: LVDT-A, unit: mm}\n    shear_force: {from: CH2, unit: N}\n"
        "    vertical_displacement: {from: LVDT-B, unit: mm, positive: dilation}\n"
    )
    for seed, series in enumerate(("first", "second")):
        lab.write(f"{series}/t.csv", text(renamed(box(seed=seed), "LVDT-A", "CH2", "LVDT-B")))
        lab.write(f"{series}/specimens.csv", "file,normal_stress_kpa\nt.csv,100\n")
    found = lab.run().specimens()
    assert set(found.layout) == {"configs/profiles/old_rig.yaml"}
    assert list(found.psi_max_deg) == approx([10, 10], abs=0.5)


def test_the_row_asked_for_follows_the_sheet_that_is_there(one_log):
    one_log.write("sand/specimens.csv", "Width (cm),file,Notes\n6,t1.csv,dry\n")
    (message,) = one_log.run().findings("missing_value").message
    header, row = re.findall(r"`([^`]+)`", message)
    assert (header, row) == ("Width (cm),file,Notes,normal_stress_kpa", "6,t1.csv,dry,<normal_stress_kpa>")


def test_a_rows_width_keeps_a_square_default_square(one_log):
    one_log.write("sand/series.yaml", "specimen: {width_mm: 100, length_mm: 100}")
    one_log.write("sand/specimens.csv", SHEET)
    assert one_log.run().specimens().shear_area_mm2["t1"] == 3600


@pytest.mark.parametrize(
    ("name", "content", "code"),
    [
        ("series.yaml", "files: {tset*: {material: Clay}}", "missing_file"),
        ("series.yaml", "read: {columns: {shear_force: {factor: 1.1}}}", "unit_conflict"),
        ("results.csv", "specimen,normal_stress_kpa,tau_peak_kpa\nt1,50,42\n", "logs_and_results"),
        ("specimens.csv", "file,width_mm,normal_stress_kpa\nt1,60,100\nt2,60,50\nt3,60,110\n", "wide_interval"),
        ("specimens.csv", "file,relative_density_pct\nt1,0.8\n", "unit_slip"),
    ],
)
def test_a_slip_beside_the_logs_is_a_warning(lab, name, content, code):
    assert lab.add_boxes(tests=[(50, 18), (100, 10), (200, 4)]).run().findings(code).empty
    lab.write(f"sand/{name}", content)
    assert not lab.run().findings(code, "warning").empty
