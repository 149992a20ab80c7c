"""results.xlsx, and the CSV tables in a spreadsheet."""

import os
import re
from contextlib import contextmanager
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from soilshear.apps.cli.main import main
from soilshear.outputs.report.text import MODEL_NAMES
from soilshear.project.runner import run_stage
from soilshear.tables import results as tables
from soilshear.tables.csv_files import read_table
from workspaces import assert_same_files, command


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


@pytest.mark.slow
def test_numbers_are_shown_as_in_the_report(lab):
    report = lab.add_example("simulated_triaxial_cd").run("report").root / "processed/report"
    book = openpyxl.load_workbook(report / "results.xlsx")
    sheets = {
        sheet.title: [dict(zip((cell.value for cell in sheet[1]), row, strict=True)) for row in sheet.iter_rows(2)]
        for sheet in book
    }
    cells = [cell for rows in sheets.values() for row in rows for cell in row.values() if type(cell.value) is float]
    assert "General" not in {cell.number_format for cell in cells}

    def shown(cell):
        return f"{cell.value:z.{len(cell.number_format.partition('.')[2])}f}".replace("-", "−")

    pages = "".join(path.read_text("utf-8") for path in [*report.glob("materials/*"), *report.glob("sets/*")])
    sheets["Models"] = [row for row in sheets["Models"] if row["model"].value in MODEL_NAMES]
    for name, columns in (
        ("Critical state", ("value", "low", "high")),
        ("Models", ("value", "low", "high")),
        ("Envelopes", ("phi_deg", "phi_deg_low", "phi_deg_high")),
    ):
        estimates = [[shown(row[each]) for each in columns] for row in sheets[name] if row[columns[1]].value]
        assert estimates
        for value, low, high in estimates:
            assert f'<b>{value}</b> <span class="interval">[{low}, {high}]' in pages


@contextmanager
def _open_in_excel(workbook):
    """As on Windows: neither the workbook nor Excel's file beside it can be replaced or deleted."""
    owner = workbook.with_name(f"~${workbook.name}")
    owner.write_text("a reviewer")

    def refusing(function):
        def call(*paths, **options):
            if Path(paths[-1]).name in (workbook.name, owner.name):
                raise PermissionError(13, "Access is denied", str(paths[-1]))
            return function(*paths, **options)

        return call

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SOILSHEAR_JOBS", "1")
        for name in ("replace", "unlink"):
            patch.setattr(os, name, refusing(getattr(os, name)))
        yield
    owner.unlink()


@pytest.mark.slow
def test_an_open_workbook_costs_only_itself_until_the_next_run(lab, capsys, monkeypatch):
    root, workbook = str(lab.add_boxes().root), lab.root / "processed/report/results.xlsx"
    assert command("run", root).returncode == 0
    with _open_in_excel(workbook):
        run_stage(lab.root, "report")
        assert main(["check", root]) == 0
        lab.add_boxes("second", [(60, 8), (120, 8), (240, 8)])
        assert main(["run", root]) == 0
        assert "results.xlsx is out of date" in capsys.readouterr().out
        assert re.search("second.*It is out of date", workbook.with_name("index.html").read_text("utf-8"), re.DOTALL)
        monkeypatch.chdir(root)
        assert main(["stage", "report"]) == 2
    checked = command("check", root)
    assert (checked.returncode, "results.xlsx is out of date" in checked.stdout) == (1, True)
    assert "out of date" not in command("run", root).stdout
    assert command("check", root).returncode == 0
    assert_same_files(lab.outputs(), lab.cold_outputs())
