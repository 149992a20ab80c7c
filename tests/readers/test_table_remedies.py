"""Each doubt about a table of results, a sheet or a workbook offers a remedy, which leads to the right angle."""

import io

import numpy as np
import openpyxl
import pytest
from pytest import approx

from ags_files import ags, specimen
from logs import parts, rows, text
from soilshear.model.settings import IngestSettings
from soilshear.readers.series_folder import read_sheet
from soilshear.tables.sheets import ACCEPTED_SHEET
from workspaces import Lab

CD, CU, UU = (f"test: triaxial_{test}\n" for test in ("cd", "cu", "uu"))
SIZE = "specimen: {width_mm: 60}\n"
NORMAL, PEAK = "Normal stress (kPa)", "Peak shear stress (kPa)"
# Every remedy leads to 30°.
SIGMA = np.array([50.0, 100, 200])
TAU, Q = (SIGMA * np.tan(np.radians(30))).round(3), 2 * SIGMA
POINTS = {NORMAL: SIGMA, PEAK: TAU}
LOADS = {NORMAL: SIGMA, "Peak shear load (N)": 3.6 * TAU}
TWO_SOILS = {NORMAL: [*SIGMA, *SIGMA], PEAK: [*TAU, *1.2 * TAU]}
MANY = np.arange(100.0, 220, 20)
SCATTERED = {"Day": list("A" * 6 + "B" * 6), NORMAL: [*MANY, *MANY], PEAK: [*0.592 * MANY, *0.5627 * MANY]}
INVARIANTS = {"p'f (kPa)": 2 * SIGMA, "qf (kPa)": SIGMA}
AXIAL = {"Cell pressure (kPa)": SIGMA, "Axial load at failure (N)": Q * np.pi * 0.625 / 0.9}
SHEET = "file,width_mm\npoints.csv,60\n"
BOX_AGS = ags(specimen("SHBG", NORM=list(SIGMA), PEAK=list(TAU), RES=list(TAU / 2)))


def workbook(*tables):
    book = openpyxl.Workbook()
    for number, table in enumerate(tables):
        sheet = book.create_sheet(f"S{number}")
        for row in rows(table):
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def table(columns, series_yaml="", **more):
    return {"points.csv": columns if isinstance(columns, str) else text(columns), "series.yaml": series_yaml} | more


def mapped(columns, before=""):
    return {"series.yaml": f"{before}read: {{columns: {{{columns}}}}}"}


def sheet(content, name="specimens.csv"):
    return table(LOADS) | {name: content}


MENDED_SHEET = {"specimens.csv": SHEET}
# The files, the finding, words of its remedy, and the files that following it changes.
CASES = {
    "two soils": (
        table({"Soil": list("AAABBB")} | TWO_SOILS),
        "mixed_sets",
        "read: {columns: {set: 'Soil'}}",
        mapped("set: 'Soil'"),
    ),
    "two samples": (
        table({"Sample": list("AAABBB"), "σn (kPa)": TWO_SOILS[NORMAL], "τf (kPa)": TWO_SOILS[PEAK]}),
        "mixed_sets",
        "set: 'Sample'",
        mapped("set: 'Sample'"),
    ),
    "one set after all": (
        table(SCATTERED),
        "mixed_sets",
        "specimen: {set: NAME}",
        {"series.yaml": "specimen: {set: A}"},
    ),
    "two blocks": (
        table(text(POINTS) + text(POINTS | {PEAK: 1.2 * TAU})),
        "mixed_sets",
        "`set` in specimens.csv",
        {"specimens.csv": "file,part,set\n" + "".join(f"points,{n},{s}\n" for n, s in enumerate("AAABBB", 1))},
    ),
    "second header": (
        table(text(POINTS) + text({NORMAL: SIGMA, "Residual shear stress (kPa)": TAU / 2})),
        "bad_header",
        "a file of its own",
        table(POINTS) | {"residual.csv": text({NORMAL: SIGMA, "Residual shear stress (kPa)": TAU / 2})},
    ),
    "second units": (
        table(text(POINTS) + "psi,psi\n29,16.743\n"),
        "bad_header",
        "one header",
        table(text(POINTS) + "199.95,115.44\n"),
    ),
    "a column for each specimen": (
        table(f"Specimen,1,2,3\n{NORMAL},50,100,200\n{PEAK},28.868,57.735,115.47\n"),
        "unknown_layout",
        "paste it transposed",
        {"rows.csv": text(POINTS), "series.yaml": "ignore: points.csv"},
    ),
    "s and t": (
        table(INVARIANTS, CD),
        "column_unused",
        "{s_failure_kpa: 1, t_peak_kpa: 2}",
        mapped("s_failure_kpa: 1, t_peak_kpa: 2", CD),
    ),
    "s for p": (
        table({"σ'3f (kPa)": SIGMA, "p'f (kPa)": 2 * SIGMA, "qf (kPa)": Q}, CU),
        "sources_disagree",
        "`s_failure_kpa`",
        mapped("s_failure_kpa: 2", CU),
    ),
    "t for q": (
        table({"σ3 (kPa)": SIGMA, "σ1 (kPa)": 3 * SIGMA, "qf (kPa)": SIGMA}, CD),
        "sources_disagree",
        "`t_peak_kpa`",
        mapped("t_peak_kpa: 3", CD),
    ),
    "excess": (
        table({"Cell pressure (kPa)": Q + 300, "Back pressure (kPa)": [300] * 3, "qf (kPa)": Q, "uf (kPa)": SIGMA}, CU),
        "sources_disagree",
        "`excess_pore_pressure_failure_kpa`",
        mapped("excess_pore_pressure_failure_kpa: 4", CU),
    ),
    "area": (
        table({NORMAL: SIGMA, "Peak shear load (N)": 3.3 * TAU, "Contact (cm2)": [33] * 3}, SIZE),
        "column_unused",
        "area_mm2: 3",
        mapped("area_mm2: 3", SIZE),
    ),
    "another area": (
        table(LOADS | {"Contact (cm2)": [33] * 3}, SIZE),
        "column_unused",
        "read.only_mapped: true",
        {"series.yaml": SIZE + "read: {only_mapped: true, columns: {normal_stress_kpa: 1, shear_load_peak_n: 2}}"},
    ),
    "another pressure": (
        table({"Cell pressure (kPa)": SIGMA, "qf (kPa)": Q, "Back line B (kPa)": [300] * 3}, CD),
        "column_unused",
        "read.only_mapped: true",
        {"series.yaml": CD + "read: {only_mapped: true, columns: {cell_pressure_kpa: 1, q_peak_kpa: 2}}"},
    ),
    "load against stress": (
        table(LOADS | POINTS, "specimen: {width_mm: 100}"),
        "sources_disagree",
        "the box's size",
        {"series.yaml": SIZE},
    ),
    "residual title": (
        table("Peak and residual tests\n" + text({NORMAL: SIGMA, "Shear stress (kPa)": TAU})),
        "column_unused",
        "`tau_peak_kpa` to confirm",
        mapped("tau_peak_kpa: 2"),
    ),
    "changed places": (
        {"a.ags": ags(specimen("SHBG", NORM=list(SIGMA), RES=list(TAU), PEAK=list(TAU / 2)))},
        "sources_disagree",
        "a corrected file",
        {"a.ags": BOX_AGS},
    ),
    "factor for a channel": (
        table({"normal_stress_kpa": SIGMA, "tau_peak_kpa": TAU / 2}) | mapped("shear_stress: {factor: 2}"),
        "setting_unused",
        "call it `tau_peak_kpa`",
        mapped("tau_peak_kpa: {factor: 2}"),
    ),
    "mapping that fits nothing": (
        table(POINTS | {PEAK: TAU / 2, "Checked (kPa)": TAU}) | mapped("tau_peak_kpa: Chekced"),
        "setting_unused",
        "its `from`",
        mapped("tau_peak_kpa: 3"),
    ),
    "mapped twice": (
        table(POINTS) | mapped("normal_stress_kpa: 1, tau_peak_kpa: 1"),
        "ambiguous_column",
        "Correct one `from`",
        mapped("normal_stress_kpa: 1, tau_peak_kpa: 2"),
    ),
    "repeated name": (
        table({"specimen": list("aab")} | POINTS),
        "duplicate_specimen",
        "its own",
        table({"specimen": list("abc")} | POINTS),
    ),
    "no cell pressure": (
        table({"confining_stress_kpa": SIGMA, "σ1 (kPa)": 3 * SIGMA}, CD),
        "missing_value",
        "cell_pressure_kpa",
        mapped("cell_pressure_kpa: 1", CD),
    ),
    "drained load": (
        table(AXIAL, CD),
        "missing_value",
        "area_mm2",
        table(AXIAL | {"area_mm2": [np.pi * 625 / 0.9] * 3}, CD),
    ),
    "sheet without header": (sheet("points.csv,60\n"), "bad_header", "Add one", MENDED_SHEET),
    "misspelt column": (sheet(SHEET.replace("width", "widht")), "bad_header", "`width_mm`", MENDED_SHEET),
    "column without unit": (sheet(SHEET.replace("_mm", "")), "bad_header", "Call it `width_mm`", MENDED_SHEET),
    "column twice": (sheet("file,width_mm,Width (cm)\npoints.csv,60,6\n"), "bad_header", "Remove one", MENDED_SHEET),
    "split value": (
        sheet("file,width_mm\npoints.csv,60,0\n"),
        "bad_value",
        "quotation marks",
        {"specimens.csv": 'file,width_mm\npoints.csv,"60,0"\n'},
    ),
    "error cell": (sheet(SHEET.replace("60", "#REF!")), "error_cell", "type the value", MENDED_SHEET),
    "second sheet of specimens": (
        sheet(
            workbook({"file": ["points.csv"], "gs": [2.6]}, {"file": ["points.csv"], "width_mm": [60]}),
            "specimens.xlsx",
        ),
        "sheet_unused",
        "Move them to `S0`",
        {"specimens.xlsx": workbook({"file": ["points.csv"], "gs": [2.6], "width_mm": [60]})},
    ),
    "cut workbook": (
        {"points.xlsx": workbook(POINTS)[:900]},
        "unreadable_file",
        "Save it again",
        {"points.xlsx": workbook(POINTS)},
    ),
    "misspelt sheet": (
        {"points.xlsx": workbook({"Specimen": list("abc")} | POINTS), "series.yaml": "read: {sheets: S9}"},
        "missing_sheet",
        "`S0`",
        {"series.yaml": "read: {sheets: S0}"},
    ),
    "AGS4 without results": (
        table(POINTS) | {"a.ags": ags({"LOCA": [{"LOCA_ID": "BH1"}]})},
        "no_failure_points",
        "`ignore`",
        {"series.yaml": "ignore: a.ags"},
    ),
    "idle setting": (
        table(POINTS, "read: {sheets: Data}"),
        "setting_unused",
        "remove it",
        {"series.yaml": ""},
    ),
}
MORE = {
    "fractions": {
        "points.xlsx": workbook(AXIAL | {"Axial strain at failure (%)": [0.1] * 3}),
        "series.yaml": UU + "specimen: {diameter_mm: 50}",
    },
    "invariants": table(INVARIANTS, CD) | mapped("p_failure_kpa: 1", CD),
    "residual": table("Residual tests\n" + text({NORMAL: SIGMA, "Shear stress (kPa)": TAU}))
    | mapped("tau_residual_kpa: 2"),
    "alike": table(SCATTERED | {PEAK: [*0.583 * MANY, *0.572 * MANY], "Test": range(1, 13)}),
}


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("lab"))
    series = {name: case[0] for name, case in CASES.items()} | MORE
    series |= {f"{name} mended": case[0] | case[3] for name, case in CASES.items()}
    for number, (name, files) in enumerate(series.items()):
        for file, content in files.items():
            # Blank lines keep the files from being copies of each other.
            lab.write(f"{name}/{file}", content + "\n" * number if isinstance(content, str) else content)
    return lab.run()


def doubts(lab, series):
    findings = lab.findings()
    return findings[findings.source_file.str.startswith(f"{series}/") & (findings.severity != "note")]


@pytest.mark.parametrize("name", CASES)
def test_the_remedy_leads_to_the_right_angle(lab, name):
    _, code, remedy, _ = CASES[name]
    found = doubts(lab, name)
    assert remedy in " ".join(found[found.code == code].message), list(found.message)
    assert list(doubts(lab, f"{name} mended").message) == []
    envelopes = lab.table("envelopes").query(f"series == '{name} mended' and state == 'peak'")
    assert envelopes.sort_values("set").phi_deg.iloc[0] == approx(30, abs=0.02)


def test_strains_that_a_workbook_shows_as_percentages_are_doubted(lab):
    assert "unit_slip" in set(doubts(lab, "fractions").code)


def test_invariants_can_be_confirmed(lab):
    assert "column_unused" not in set(doubts(lab, "invariants").code)
    assert lab.envelope(series="invariants").phi_deg == approx(np.degrees(np.arcsin(3 / 13)), abs=0.01)


def test_a_table_of_residuals_can_be_mapped_as_that(lab):
    assert lab.envelope("residual", series="residual").phi_deg == approx(30, abs=0.01)


def test_numbered_tests_of_one_strength_raise_no_doubt(lab):
    assert list(doubts(lab, "alike").message) == []
    assert lab.envelope(series="alike").n == 12


def test_a_header_and_its_units_may_be_repeated():
    head = "Normal stress,Max shear stress\nkPa,kPa\n"
    found = parts(f"{head}50,30\n100,60\n{head}200,120\n")
    assert [(part.details["tau_peak_kpa"], part.findings) for part in found] == [(30, []), (60, []), (120, [])]


def test_an_answer_for_a_test_that_the_file_lacks_is_noted():
    first = parts(BOX_AGS, "read: {ags: {types: {T7: CU}, radial_stress: consolidation, residual_stress: peak}}")[0]
    (note,) = first.findings
    assert note.message.endswith("`read.ags.types.T7`, `read.ags.radial_stress`.")


@pytest.mark.parametrize("separator", [", ", " , "])
def test_spaces_around_a_sheet_s_commas_are_padding(separator):
    lines = [("file", "code", "sha256", "reason"), ("a.csv", "footer", "0012", "Checked by hand")]
    content = "".join(separator.join(line) + "\n" for line in lines).encode()
    (row,) = read_sheet(content, ACCEPTED_SHEET, IngestSettings()).rows
    assert (row.values, row.errors) == (dict(zip(*lines, strict=True)), [])
