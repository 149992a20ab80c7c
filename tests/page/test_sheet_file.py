"""Editing a sheet, checked by the reader that a run uses."""

import codecs
import csv
import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from soilshear.model.settings import IngestSettings
from soilshear.project.editing import sheet_file
from soilshear.project.editing.sheet_file import SheetFile
from soilshear.project.editing.stored import EditError, Stored
from soilshear.readers.series_folder import read_sheet
from soilshear.tables.sheets import SPECIMENS_SHEET


def opened(content):
    return SheetFile.of(Stored("specimens.csv", content), SPECIMENS_SHEET, IngestSettings())


def read(content):
    rows = read_sheet(content, SPECIMENS_SHEET, IngestSettings()).rows
    assert [row.errors for row in rows] == [[]] * len(rows)
    return [row.values for row in rows]


NUMBERS = st.integers(10_000, 2_000_000).map(lambda thousandths: thousandths / 1000)
TEXTS = st.text("abé ,;\"'|=-1", max_size=6).map(lambda text: f"{text}x".strip())
CHANGES = st.one_of(
    st.tuples(st.sampled_from(["normal_stress_kpa", "width_mm", "height_mm"]), NUMBERS | st.none()),
    st.tuples(st.sampled_from(["set", "exclude"]), TEXTS | st.none()),
    st.tuples(st.sampled_from(["add", "remove"]), NUMBERS),
)
ENCODINGS = [(b"", "utf-8"), (codecs.BOM_UTF8, "utf-8"), (b"", "cp1252"), (codecs.BOM_UTF16_BE, "utf-16-be")]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    delimiter=st.sampled_from(",;\t|"),
    decimal=st.sampled_from(".,"),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(ENCODINGS),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    has_units_row=st.booleans(),
    has_last_end=st.booleans(),
    rows=st.lists(st.tuples(NUMBERS, NUMBERS, TEXTS), max_size=4),
    changes=st.lists(st.tuples(st.integers(0, 9), CHANGES), max_size=5),
)
def test_changes_are_read_back_and_all_else_stays(
    delimiter, decimal, newline, encoding, quoting, has_units_row, has_last_end, rows, changes
):
    def line(*cells):
        written = io.StringIO()
        texts = [f"{cell:.6f}".replace(".", decimal) if isinstance(cell, float) else cell for cell in cells]
        csv.writer(written, delimiter=delimiter, quoting=quoting).writerow(texts)
        return written.getvalue().removesuffix("\r\n")

    header = ["Datei", "Prüfer", "Normal stress (MPa)", "Width (cm)", "set"]
    head = ["Série 4", "", line(*header)]
    if has_units_row:
        head[2:] = [line(*header[:2], "Normal stress", "Width", "set"), line("", "", "MPa", "[cm]", "")]
    typed, meant = {}, []
    for number, (stress, width, name) in enumerate(rows):
        typed[f"{number}.csv"] = line(f"{number}.csv", f"two{newline}lines", stress / 1000, width / 10, name)
        meant.append({"file": f"{number}.csv", "normal_stress_kpa": stress, "width_mm": width, "set": name})
    text = newline.join([*head, "# checked", *typed.values()]) + newline * has_last_end
    sheet = opened(encoding[0] + text.encode(encoding[1]))

    for number, (position, (name, value)) in enumerate(changes):
        as_typed = f"{value:.4f}".replace(".", ".,"[position % 2]) if isinstance(value, float) else value or ""
        if name == "add":
            sheet.add({"file": f"new {number}.csv", "width_mm": as_typed})
            meant.append({"file": f"new {number}.csv", "width_mm": value})
        elif meant:
            position %= len(meant)
            typed.pop(meant[position]["file"], None)
            if name == "remove":
                sheet.remove(sheet.rows[position])
                del meant[position]
            else:
                sheet.set(sheet.rows[position], name, as_typed)
                meant[position] = {key: each for key, each in (meant[position] | {name: value}).items() if each}

    content = sheet.content()
    assert read(content) == [pytest.approx(row) for row in meant if len(row) > 1]
    assert content.startswith(encoding[0] + newline.join(head[:3]).encode(encoding[1]))
    after = content.removeprefix(encoding[0]).decode(encoding[1]) + newline
    assert all(newline + kept + newline in after for kept in [*head[3:], "# checked", *typed.values()])
    assert after.count(f"two{newline}lines") == sum(not row["file"].startswith("new") for row in meant)
    assert not {"\r", "\n"} & set(after.replace(newline, ""))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ('file, gs ,note\na, 2.6 ,"x, y"\n', 'file, gs ,note\na, 2.75,"x, y"\nb,2.5,\n'),
        ("file;gs\na;3\nMean;3\n", "file;gs\na;2,75\nb;2,5\nMean;3\n"),
        ("file   gs\na      2.6\n", "file   gs\na      2.75\nb 2.5\n"),
        ("file,set\na,x\nfile,set\n\x1a", "file,set,gs\na,x,2.75\nb,,2.5\nfile,set,gs\n\x1a"),
        ("file\na", "file,gs\na,2.75\nb,2.5"),
    ],
)
def test_the_sheets_own_manner_is_followed(before, after, monkeypatch):
    monkeypatch.setattr(sheet_file, "local_delimiter", lambda: ",")
    sheet = opened(before.encode())
    sheet.set(sheet.rows[0], "gs", "2.75")
    sheet.add({"file": "b", "gs": "2,5"})
    assert sheet.content().decode() == after


@pytest.mark.parametrize(
    ("delimiter", "text"),
    [(",", 'file,set,gs\r\né.csv," =1+1",2.65\r\n'), (";", 'file;set;gs\r\né.csv;" =1+1";2,65\r\n')],
)
def test_a_new_sheet_is_as_excel_expects(delimiter, text, monkeypatch):
    monkeypatch.setattr(sheet_file, "local_delimiter", lambda: delimiter)
    sheet = opened(None)
    sheet.add({"gs": "2.65", "file": "é.csv", "set": "=1+1"})
    assert sheet.content() == text.encode("utf-8-sig")
    assert read(sheet.content()) == [{"file": "é.csv", "set": "=1+1", "gs": 2.65}]


def test_a_number_stays_clear_when_the_cell_that_showed_the_decimal_mark_goes():
    sheet = opened(b"file;gs\na;2,6\nb;2,650\n")
    sheet.remove(sheet.rows[0])
    assert read(sheet.content()) == [{"file": "b", "gs": 2.65}]


@pytest.mark.parametrize(
    ("content", "name", "text", "cause"),
    [
        (b"file,gs\na,2.6\n", "gs", "26", "outside 1 to 6"),
        (b"file,gs\na,2.6\n", "dry_mass_g", "1,234", "decimal or thousands"),
        (b"file,gs\na,2.6\n", "stage", "1.5", "whole number"),
        (b"file,gs\na,2,6\n", "set", "x", "more values than the header"),
        (b"file,set\n\xe9,x\n", "set", "\u03c6", "cp1252"),
    ],
)
def test_a_refused_change_changes_nothing(content, name, text, cause):
    sheet = opened(content)
    with pytest.raises(EditError, match=cause):
        sheet.set(sheet.rows[0], name, text)
    assert sheet.content() == content


def test_a_row_that_would_be_passed_over_is_refused():
    sheet = opened(b"set,file\nx,a\n")
    sheet.set(sheet.rows[0], "set", "Mean")
    with pytest.raises(EditError, match="`Mean` under set"):
        sheet.content()


def test_a_workbook_is_shown_but_left_alone():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["file", "Width (cm)"])
    book.active.append(["a.csv", 6])
    book.save(content)
    sheet = opened(content.getvalue())
    assert (sheet.is_editable, sheet.rows[0].cells["width_mm"]) == (False, "60")
    with pytest.raises(EditError, match="workbook"):
        sheet.add({"file": "b.csv"})
