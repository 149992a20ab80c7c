import io
import zipfile

import openpyxl
import pandas as pd
import pytest

from logs import FORCE, assert_same_channels, box, channels, parts, refusal, rows, text

LOG = box()
EXPECTED = channels(text(LOG))


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, cells in sheets.items():
        sheet = book.create_sheet(name)
        for row in cells:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def test_title_block_units_row_and_offset_table():
    header = [[None, "Horizontal displacement", "Shear force", "Vertical displacement"], [None, "[mm]", "N", "mm"]]
    title = [["Shear box"], [], ["Normal stress", 100, "kPa"], []]
    (part,) = parts(xlsx(Data=[*title, *header, *([None, *row] for row in rows(LOG)[1:])]))
    assert_same_channels(part.log.shears[0].channels, EXPECTED)
    assert (part.details, part.line) == ({"normal_stress_kpa": 100}, 7)


def test_ods():
    content = io.BytesIO()
    pd.DataFrame(LOG).to_excel(content, engine="odf", index=False)
    assert_same_channels(channels(content.getvalue()), EXPECTED)


def test_numbers_stored_as_text_beside_real_ones():
    cells = [[row[0], str(row[1]).replace(".", ","), row[2]] for row in rows(LOG)]
    assert_same_channels(channels(xlsx(Data=cells)), EXPECTED)


def test_each_sheet_is_a_specimen_and_a_bad_one_leaves_the_others():
    broken = [[cell.replace("(N)", "") for cell in rows(LOG)[0]], *rows(LOG)[1:]]
    found = parts(xlsx(Cover=[["Job", 12]], A=rows(LOG), B=broken, C=rows(LOG)))
    assert [(part.name, part.kind) for part in found] == [("A", "log"), ("B", "unread"), ("C", "log")]
    assert "`Cover`" in found[0].findings[0].message


def test_values_from_cells_and_labels():
    content = xlsx(Cover=[["Stress", 0.05, 0.1, "MPa"], ["Box", 6]], Test1=rows(LOG), Test2=rows(LOG), Spare=rows(LOG))
    mapping = """read:
      sheets: "test*"
      values:
        normal_stress_kpa: {sheet: Cover, label: Stress}
        width_mm: {sheet: Cover, cell: B2, unit: cm}
    """
    assert [part.details for part in parts(content, mapping)] == [
        {"normal_stress_kpa": 50, "width_mm": 60},
        {"normal_stress_kpa": 100, "width_mm": 60},
    ]
    assert parts(content, mapping.replace("B2", "Z9"))[0].findings[0].code == "header_value"
    assert "`Spare`" in refusal(content, "read: {sheets: Run}").message


def test_a_spreadsheet_error_is_reported_with_its_row():
    cells = rows(LOG)
    cells[40][list(LOG).index(FORCE)] = "#DIV/0!"
    (finding,) = parts(xlsx(Data=cells))[0].findings
    assert (finding.code, finding.line) == ("error_cell", 41)


def test_a_cut_workbook_is_refused():
    assert refusal(xlsx(Data=rows(LOG))[:3000]).code == "unreadable_file"


def test_a_workbook_that_unpacks_too_far_is_refused():
    content = io.BytesIO(xlsx(Data=rows(LOG)))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/filler.xml", bytes(3_000_000))
    assert "max_unpacked_mb" in refusal(content.getvalue(), max_unpacked_mb=2).message


@pytest.mark.parametrize("cell", ["XFD1048576", "AZZ3"])
def test_a_stray_far_cell_is_refused_without_filling_memory(cell):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active[cell] = 1
    content = io.BytesIO()
    book.save(content)
    assert refusal(content.getvalue()).code == "too_large"
