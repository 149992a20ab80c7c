"""results.xlsx, and the CSV tables in a spreadsheet."""

import openpyxl
import pandas as pd
import pytest

from soilshear.tables import results as tables
from soilshear.tables.csv_files import read_table


@pytest.mark.slow
def test_the_workbook_holds_the_tables(lab):
    path = lab.add_example("simulated_shear_box").run("report").root / "processed/report/results.xlsx"
    for sheet, table in (("Specimens", "specimens"), ("Envelopes", "envelopes"), ("Coefficients", "fits/coefficients")):
        expected, found = lab.table(table), pd.read_excel(path, sheet, engine="calamine")
        assert list(found.columns) == list(expected.columns)
        assert set(found.origin) == {"simulated"}
        numbers = expected.select_dtypes("number").columns
        pd.testing.assert_frame_equal(found[numbers].astype(float), expected[numbers].astype(float))


@pytest.mark.parametrize("name", ["=1+1", "@SUM(A1)", "-2+3", "'=quoted", "<r>rich</r>"])
@pytest.mark.slow
def test_users_text_is_never_a_formula(lab, name):
    lab.add_boxes(material=name, sample_id="007").run("report")
    header, first, *_ = openpyxl.load_workbook(lab.root / "processed/report/results.xlsx")["Specimens"].iter_rows()
    cells = {title.value: cell for title, cell in zip(header, first, strict=True)}
    assert (cells["material"].value.strip(), cells["material"].data_type, cells["sample_id"].value) == (
        name,
        "s",
        "007",
    )
    assert lab.table("envelopes").material[0][0] not in "=@-+"
    assert read_table(lab.root, tables.ENVELOPES)[0]["material"] == name
