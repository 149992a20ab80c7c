"""Error cells, merged cells and sheets that are no specimens, in each form of workbook."""

import io
import zipfile

import numpy as np
import openpyxl
import pytest
import xlwt
from pytest import approx

from logs import assert_same_channels, box, channels, parts, refusal, rows, text
from soilshear.model.settings import IngestSettings
from soilshear.readers.series_folder import read_sheet
from soilshear.readers.workbook import read_workbook
from soilshear.readers.workbook_sheets import shear_sheets
from soilshear.tables.sheets import SPECIMENS_SHEET
from workspaces import Lab, real

LOG = box()
EXPECTED = channels(text(LOG))


def xlsx(sheets, hidden=(), merges=()):
    """A merge is a first row, a last row and a column, from 0, on the first sheet."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, cells in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in cells:
            sheet.append(row)
    for first, last, column in merges:
        book.worksheets[0].merge_cells(None, first + 1, column + 1, last + 1, column + 1)
    book.save(content := io.BytesIO())
    return content.getvalue()


def xls(sheets, hidden=(), merges=()):
    book = xlwt.Workbook()
    for name, cells in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        sheet.visibility = int(name in hidden)
        for row, values in enumerate(cells):
            for column, value in enumerate(values):
                if str(value).startswith("#"):
                    sheet.row(row).set_cell_error(column, value.replace("#N/A", "#N/A!"))
                elif value is not None:
                    sheet.write(row, column, value)
    for first, last, column in merges:
        book.get_sheet(0).merge(first, last, column, column)
    book.save(content := io.BytesIO())
    return content.getvalue()


def ods(sheets, hidden=(), merges=()):
    """With errors as LibreOffice writes them: an empty string that shows the error."""

    def cell(value, row, column):
        if any(first < row <= last and column == at for first, last, at in merges):
            return "<table:covered-table-cell/>"
        spans = [f'table:number-rows-spanned="{b - a + 1}"' for a, b, at in merges if (a, at) == (row, column)]
        kind = f'"string" office:string-value="{"" if str(value).startswith("#") else value}"'
        kind = kind if isinstance(value, str) else f'"float" office:value="{value}"'
        start = f"<table:table-cell {''.join(spans)} office:value-type={kind}>"
        return "<table:table-cell/>" if value is None else f"{start}<text:p>{value}</text:p></table:table-cell>"

    tables = "".join(
        f'<table:table table:name="{name}" table:style-name="{"hidden" if name in hidden else "shown"}">'
        + "".join(
            f"<table:table-row>{''.join(cell(v, row, column) for column, v in enumerate(values))}</table:table-row>"
            for row, values in enumerate(cells)
        )
        + "</table:table>"
        for name, cells in sheets.items()
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    style = '<style:style style:name="hidden" style:family="table"><style:table-properties table:display="false"/>'
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>{style}</style:style>"
            f"</office:automatic-styles><office:body><office:spreadsheet>{tables}</office:spreadsheet>"
            "</office:body></office:document-content>",
        )
    return content.getvalue()


def csv(sheets):
    (cells,) = sheets.values()
    return "".join(",".join("" if cell is None else str(cell) for cell in row) + "\n" for row in cells).encode()


BOOKS = pytest.mark.parametrize("form", [xlsx, xls, ods])
FORMS = pytest.mark.parametrize("form", [xlsx, xls, ods, csv])


def with_cells(value, lines, columns, cells=None):
    cells = cells or rows(LOG)
    for line in lines:
        for column in columns:
            cells[line - 1][column] = value
    return cells


@FORMS
def test_an_error_among_the_readings_names_its_cell(form):
    finding = refusal(form({"Data": with_cells("#DIV/0!", [41], [1])}))
    assert (finding.code, finding.line) == ("error_cell", 41)
    assert ("B41" if form is csv else "B41 of sheet `Data`") in finding.message
    emptied = channels(form({"Data": with_cells(None, [41], [1])}))
    assert_same_channels(emptied, {name: np.delete(values, 39) for name, values in EXPECTED.items()})


@FORMS
@pytest.mark.parametrize(("error", "columns"), [("#REF!", [0, 1, 2]), ("#N/A", [0, 1, 2]), ("#VALUE!", [1])])
def test_a_tail_of_errors_asks_where_the_test_ended(form, error, columns):
    content = form({"Data": with_cells(error, range(101, 122), columns)})
    (question,) = refusal(content).questions
    assert (question.setting, question.answers[0].value) == ("read.last_line", "100")
    found = channels(content, "read: {last_line: 100}")
    assert_same_channels(found, {name: values[:99] for name, values in EXPECTED.items()})


@pytest.mark.parametrize("error", ["#REF!", "#BEZUG!", "#¡DIV/0!", "#¿NOMBRE?", "#ЗНАЧ!", "#NV", "Err:502"])
@pytest.mark.parametrize(("lines", "columns"), [(range(2, 12), [0, 1, 2]), (range(2, 122), [2]), ([60], [0])])
def test_errors_in_any_language_and_place(error, lines, columns):
    finding = refusal(csv({"": with_cells(error, lines, columns)}))
    assert (finding.code, finding.line) == ("error_cell", lines[0])


@FORMS
def test_errors_in_columns_that_are_not_used_do_no_harm(form):
    cells = [[number, *row, "#DIV/0!"] for number, row in enumerate(rows(LOG))]
    cells[0][0], cells[0][-1], cells[50][0] = "Row", "Ratio", "#REF!"
    (part,) = parts(form({"Data": cells}))
    assert_same_channels(part.log.shears[0].channels, EXPECTED)
    assert {finding.severity for finding in part.findings} <= {"note"}


def test_a_formula_that_was_never_calculated_is_not_an_empty_cell():
    assert "never calculated" in refusal(xlsx({"Data": with_cells("=B40+1", [41], [1])})).message


@FORMS
@pytest.mark.parametrize("error", ["#REF!", "#N/A"])
def test_an_error_in_a_sheet_of_specimens_is_not_an_empty_cell(form, error):
    cells = [["file", "normal_stress_kpa", "set", "remark"], ["a", 50, "x", error], ["b", error, "x"], ["c", 5, error]]
    found = read_sheet(form({"List": cells}), SPECIMENS_SHEET, IngestSettings()).rows
    assert [[(error.code, error.message[5:7]) for error in row.errors] for row in found] == [
        [],
        [("error_cell", "B3")],
        [("error_cell", "C4")],
    ]


def test_a_default_does_not_take_the_place_of_an_error(tmp_path):
    lab = Lab(tmp_path)
    lab.write("s/series.yaml", "specimen: {width_mm: 60, normal_stress_kpa: 100}")
    lab.write("s/t200.csv", text(box(200)))
    for stress, status in (("#REF!", "excluded"), (200, "ok")):
        lab.write("s/specimens.xlsx", xlsx({"List": [["file", "normal_stress_kpa"], ["t200.csv", stress]]}))
        assert lab.run().specimens().status["t200"] == status
    assert lab.specimens().phi_peak_deg["t200"] == approx(40, abs=0.3)


@BOOKS
def test_a_merged_cell_counts_for_all_its_rows(form):
    cells = [
        ["file", "Normal stress", "material", "exclude"],
        [None, "kPa", None, None],
        ["a", 50, "Dune sand", None],
        ["b", 100, None, "drift"],
        ["c", 200, None, None],
        ["d", 400, "Silt", None],
    ]
    content = form({"List": cells}, merges=[(0, 1, 0), (2, 4, 2), (3, 4, 3)])
    found = [row.values for row in read_sheet(content, SPECIMENS_SHEET, IngestSettings()).rows]
    assert [row["material"] for row in found] == ["Dune sand"] * 3 + ["Silt"]
    assert [row.get("exclude") for row in found] == [None, "drift", "drift", None]


@BOOKS
def test_a_stress_merged_down_each_specimen_of_a_log(form):
    header, *readings = rows(LOG)
    cells = [["Specimen", "Normal stress (kPa)", *header]]
    for name, stress in (("A", 50), ("B", 100)):
        cells += [[name, stress, *readings[0]], *([None, None, *row] for row in readings[1:])]
    found = parts(form({"Data": cells}, merges=[(1, 120, 1), (121, 240, 1)]))
    assert [set(part.log.shears[0].channels["normal_stress"]) for part in found] == [{50}, {100}]


@BOOKS
def test_hidden_sheets_are_no_specimens_unless_named(form):
    content = form({"T1": rows(LOG), "T1 old": rows(LOG), "T2": rows(LOG)}, hidden=["T1 old"])
    for series_yaml in ("", "read: {sheets: T*}"):
        found = parts(content, series_yaml)
        assert [part.name for part in found] == ["T1", "T2"]
        assert [(note.severity, "`T1 old`" in note.message) for note in found[0].findings] == [("note", True)]
    assert [part.name for part in parts(content, "read: {sheets: [T1 old, T2]}")] == ["T1 old", "T2"]


def test_a_log_that_is_only_on_a_hidden_sheet_is_asked_about():
    content = xlsx({"Cover": [["Job", 12]], "Raw": rows(LOG)}, hidden=["Raw"])
    (question,) = refusal(content).questions
    assert_same_channels(channels(content, f"read: {{sheets: {question.answers[0].value}}}"), EXPECTED)


@pytest.mark.parametrize(("hidden", "severity"), [(["Old"], "note"), ([], "warning")])
def test_a_second_sheet_of_specimens_is_reported(hidden, severity):
    content = xlsx({"Now": [["file", "set"], ["a", "new"]], "Old": [["file", "set"], ["a", "old"]]}, hidden)
    records = read_sheet(content, SPECIMENS_SHEET, IngestSettings())
    assert records.rows[0].values["set"] == "new"
    assert [(note.code, note.severity) for note in records.notes] == [("sheet_unused", severity)]


def triaxial_stages(*headers):
    share, strain_pct = np.linspace(0, 1, 200), np.linspace(0, 20, 81)
    cell_kpa = 210 + 140 * share**0.3
    before = [1.2 * share**0.3, cell_kpa, cell_kpa, np.full(200, 200.0)]
    shear = [strain_pct, 350 + 400 * strain_pct / (1 + strain_pct), np.full(81, 350.0), 200 + 2 * strain_pct**0.5]
    return [rows(dict(zip(headers, columns, strict=True))) for columns in (before, shear)]


def test_consolidation_calculation_and_summary_sheets_are_no_specimens():
    before, shear = triaxial_stages("Axial strain (%)", "Axial stress (kPa)", "Cell pressure (kPa)", "PWP (kPa)")
    summary = [["Cell pressure (kPa)", "Peak deviator stress (kPa)"], [350, 381]]
    content = xlsx({"Report": summary, "Consolidation": before, "Consolidated 150": shear, "Calculations": shear})
    (part,) = parts(content)
    assert (part.name, part.kind) == ("Consolidated 150", "log")
    assert "`Report`, `Consolidation`, `Calculations`" in part.findings[-1].message


def test_an_unknown_table_beside_a_log_asks_which_sheets_to_read():
    content = xlsx({"Test": rows(LOG), "Scratch": [["aa", "bb"], *([row, 2.5 * row] for row in range(20))]})
    question = parts(content)[1].findings[0].questions[-1]
    assert_same_channels(channels(content, f"read: {{sheets: {question.answers[0].value}}}"), EXPECTED)


@pytest.mark.parametrize("name", ["Consolidation", "Part 1"])
def test_the_shear_is_found_by_name_or_shape_whatever_its_columns_are_called(name):
    before, shear = triaxial_stages("Ch1", "Ch2", "Ch3", "Ch4")
    content = xlsx({"Cover": [["Job", 12, 13]], name: before, "A": shear, "B": shear[:-5]})
    assert [sheet.name for sheet in shear_sheets(read_workbook(content, IngestSettings()))] == ["A", "B"]


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("italian_xls/Tx_0193_Mod_CIU.xls", ["Data"]),
        ("german_workbooks/Triax-CU_01.xlsx", ["Versuch01", "Versuch02", "Versuch03"]),
        ("german_workbooks/Triax-D-dicht_01.xlsx", ["Versuch01", "Versuch02", "Versuch03"]),
    ],
)
def test_the_shear_is_found_in_real_workbooks(file, expected):
    sheets = read_workbook(real(file).read_bytes(), IngestSettings())
    assert [sheet.name for sheet in shear_sheets(sheets)] == expected


def test_a_form_of_specimen_details_is_called_that():
    finding = refusal(real("brazil_cu/moldagem_cp_1.csv").read_bytes())
    assert "a specimen's details (`Altura (cm)`" in finding.message
