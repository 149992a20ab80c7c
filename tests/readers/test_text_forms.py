"""Text as people save it gives the clean file's channels, or a message that names the cause."""

import numpy as np
import pytest

from logs import DISPLACEMENT, FORCE, RISE, assert_same_channels, box, channels, parts, refusal, renamed, text

LOG = box(normal_kpa=600)
CLEAN = text(LOG)
LINES = CLEAN.splitlines(keepends=True)
EXPECTED = {"shear_displacement": LOG[DISPLACEMENT], "shear_force": LOG[FORCE], "vertical_displacement": LOG[RISE]}
BY_NUMBER = """read:
  columns:
    shear_displacement: {from: 1, unit: mm}
    shear_force: {from: 2, unit: N}
    vertical_displacement: {from: 3, unit: mm}
"""


def comma(value):
    return str(value).replace(".", ",")


def grouped(thousands, decimal):
    return lambda value: f"{value:,.4f}".translate(str.maketrans({",": thousands, ".": decimal}))


FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "cp1252": ("Prüfung – 20 °C\n" + CLEAN).encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "semicolons": text(LOG, ";"),
    "semicolons and decimal commas": text(LOG, ";", comma),
    "quoted decimal commas": text(LOG, ",", comma),
    "tabs and decimal commas": text(LOG, "\t", comma),
    "spaces": text(LOG, " "),
    "spaces and decimal commas": text(LOG, " ", comma),
    "spaces under an unquoted header": " ".join(LOG) + "\n" + "".join(LINES[1:]).replace(",", "   "),
    "thousands commas": text(LOG, ",", grouped(",", ".")),
    "thousands points": text(LOG, ";", grouped(".", ",")),
    "thousands spaces": text(LOG, ";", grouped("\u00a0", ",")),
    "exponents": text(LOG, ";", lambda value: comma(f"{value:.9E}")),
    "minus sign": CLEAN.replace("-", "−"),
    "capitals and stray spaces": CLEAN.upper().replace(",", " , "),
    "blank rows": "\n\n" + CLEAN.replace("\n", "\n,,\n", 40).replace("\n", "\n\n", 5),
    "title and footer": "Shear box, job 12\nOperator: A\n\n" + CLEAN + "\nEnd of test, signed\n",
    "summary rows": CLEAN + "Total,99999,3\nMean,5,0.1\n",
    "comments": "# made by the logger\n" + "".join([*LINES[:9], "# paused\n", *LINES[9:]]),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "leading separators": "".join("," + line for line in LINES),
    "repeated header": "".join([*LINES[:50], LINES[0], *LINES[50:]]),
    "units row": "Horizontal displacement,Shear force,Vertical displacement\nmm,N,[mm]\n" + "".join(LINES[1:]),
    "dashes under the header": "".join([LINES[0], "mm,-,-\n", "-----,-----,-----\n", *LINES[1:]]),
    "a column of clock times": text({"Clock": ["12:00:01"] * 120} | LOG),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_saved_form_reads_as_the_clean_file(form):
    (part,) = parts(FORMS[form])
    assert_same_channels(part.log.shears[0].channels, EXPECTED)
    assert all(finding.severity == "note" for finding in part.findings)


@pytest.mark.parametrize(
    "headers",
    [
        ("Scherweg [mm]", "Scherkraft [N]", "Vertikalweg [mm]"),
        ("Desplazamiento horizontal (mm)", "Fuerza de corte (N)", "Desplazamiento vertical (mm)"),
        ("Deslocamento horizontal (mm)", "Força cisalhante (N)", "Deslocamento vertical (mm)"),
        ("Déplacement horizontal (mm)", "Effort de cisaillement (N)", "Deplacement vertical (mm)"),
        ("Spostamento orizzontale (mm)", "Forza di taglio (N)", "Spostamento verticale (mm)"),
        ("shear_displacement_mm", "shear_force_n", "vertical_displacement_mm"),
        ("Horiz. disp. / mm", "Shear load in N", "Displacement vertical, mm"),
    ],
)
def test_common_names_need_no_mapping(headers):
    assert_same_channels(channels(text(renamed(LOG, *headers))), EXPECTED)


@pytest.mark.parametrize(
    ("header", "sign"),
    [
        ("Settlement (mm)", -1),
        ("Vertical displacement (mm, compression +)", -1),
        ("Vertical displacement [mm] (+ve up)", 1),
        ("Vertical displacement (mm) (negative = dilation)", -1),
        ("Hebung [mm]", 1),
    ],
)
def test_a_header_can_state_the_sign(header, sign):
    (part,) = parts(text(renamed(LOG, DISPLACEMENT, FORCE, header)))
    assert part.log.sign_stated
    np.testing.assert_array_equal(part.log.shears[0].channels["vertical_displacement"], sign * LOG[RISE])


@pytest.mark.parametrize("title", ["", "Job 12\n", "u,F,v\n"])
def test_columns_by_number(title):
    assert_same_channels(channels(title + "".join(LINES[1:]), BY_NUMBER), EXPECTED)


def test_lines_are_those_of_the_file():
    (part,) = parts("title\n\n" + "".join([*LINES[:3], "\n", *LINES[3:]]))
    assert list(part.log.shears[0].lines[:3]) == [4, 5, 7]


def test_a_damaged_row_is_left_out_with_its_line():
    (part,) = parts("".join([*LINES[:30], "2.9,12x.4,0.1\n", *LINES[31:]]))
    (finding,) = part.findings
    assert (finding.severity, finding.line, len(part.log.shears[0].lines)) == ("warning", 31, 119)
    assert "12x.4" in finding.message


@pytest.mark.parametrize(
    ("content", "code", "line"),
    [
        ("", "empty_file", None),
        (LINES[0], "no_readings", None),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "unreadable_file", 3),
        (CLEAN.encode("utf-16")[:-1], "unreadable_file", None),
        ("".join(LINES[:60]) + "6.05,12", "truncated_file", 61),
        ("".join(LINES[:60]) + "6.0", "truncated_file", 61),
        (LINES[0] + "".join(LINES[1:]).replace(".", ","), "ragged_table", 1),
        (CLEAN.replace("(N)", ""), "missing_unit", 1),
        (CLEAN.replace("(N)", "(stone)"), "missing_unit", 1),
        ("".join([LINES[0], "mm,kN,mm\n", *LINES[1:]]), "missing_unit", 1),
        (CLEAN.replace("(N)", "(div)"), "missing_calibration", 1),
        (CLEAN.replace(FORCE, "Channel 2"), "unknown_layout", 1),
        ("".join(LINES[1:]), "unknown_layout", 1),
        (text(LOG | {"Horizontal force (kN)": LOG[FORCE]}), "ambiguous_column", 1),
        ("".join([*LINES[:50], LINES[0].replace("(N)", "(kN)"), *LINES[50:]]), "second_table", 51),
        ("".join([*LINES[:50], '"', *LINES[50:]]), "unreadable_file", 51),
        (CLEAN.replace("5\n", "S\n"), "unreadable_rows", None),
        (f"{DISPLACEMENT};{FORCE}\n" + "".join(f"{n};{n},250\n" for n in range(1, 9)), "ambiguous_number", 2),
        ("Displacement (mm),Load (N)\n0,0\n1,5\n2,6\n", "unknown_test", 1),
    ],
)
def test_what_cannot_be_read_is_refused_by_cause(content, code, line):
    finding = refusal(content)
    assert finding.code == code
    assert line is None or finding.line == line


def test_a_stated_decimal_mark_settles_ambiguous_numbers():
    content = f"{DISPLACEMENT};{FORCE}\n" + "".join(f"{n};{n},250\n" for n in range(1, 9))
    assert channels(content, 'read: {decimal: ","}')["shear_force"][0] == 1.25
    assert channels(content, 'read: {decimal: "."}')["shear_force"][0] == 1250


def test_last_line_rescues_a_log_whose_logger_stopped():
    assert len(channels("".join(LINES[:60]) + "6.05,12", "read: {last_line: 60}")["shear_force"]) == 59


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("Oedometer test\nLoad (kPa),Settlement (mm)\n25,0.1\n50,0.2\n100,0.4\n", "oedometer"),
        ("Sieve (mm),Percent passing\n2,100\n1,80\n0.5,40\n", "sieve"),
        ("Ring shear test\n" + CLEAN, "ring shear"),
        ("Cyclic shear test\n" + text(LOG), "cyclic"),
    ],
)
def test_another_kind_of_test_is_refused_by_name(content, name):
    finding = refusal(content)
    assert finding.code == "other_test"
    assert name in finding.message


def test_facts_above_the_header_are_read_with_their_units():
    (part,) = parts("Normal stress: 0.2 MPa\nWidth (cm),6\n# height_mm = 25\nOperator,7\n" + CLEAN)
    assert part.details == {"normal_stress_kpa": 200, "width_mm": 60, "height_mm": 25}


def test_dial_readings_follow_their_calibration():
    divisions = text({"Horizontal dial (div)": 500 + LOG[DISPLACEMENT] / 0.01, "Proving ring (div)": LOG[FORCE] / 1.5})
    for ring in ("factor: 1.5", "calibration: [[0, 0], [1000, 1500], [2000, 3000]]"):
        mapping = "read: {columns: {shear_displacement: {zero: 500, factor: 0.01, unit: mm}, "
        found = channels(divisions, mapping + f"shear_force: {{{ring}, unit: N}}}}}}")
        np.testing.assert_allclose(found["shear_displacement"], LOG[DISPLACEMENT], atol=1e-9)
        np.testing.assert_allclose(found["shear_force"][5:], LOG[FORCE][5:])
    short = mapping + "shear_force: {calibration: [[0, 0], [100, 150]], unit: N}}}"
    assert refusal(divisions, short).code == "outside_calibration"


def test_specimens_stacked_in_one_table_keep_their_identifiers_as_text():
    stacked = {"test_ID": ["007"] * 120 + ["1E3"] * 120} | {name: np.tile(values, 2) for name, values in LOG.items()}
    for series_yaml in ("", "read: {split_by: test_ID}"):
        found = parts(text(stacked), series_yaml)
        assert [part.name for part in found] == ["007", "1E3"]
        assert_same_channels(found[1].log.shears[0].channels, EXPECTED)


def test_specimens_side_by_side_may_differ_in_length():
    second = [line.strip() for line in LINES[:81]] + [",,"] * 40
    content = "A,,,,B,,\n" + "".join(f"{left.strip()},,{right}\n" for left, right in zip(LINES, second, strict=True))
    assert [(part.name, len(part.log.shears[0].lines), part.findings) for part in parts(content)] == [
        ("A", 120, []),
        ("B", 80, []),
    ]


def test_side_by_side_columns_can_be_named():
    content = text({DISPLACEMENT: LOG[DISPLACEMENT], "F1 (N)": LOG[FORCE], "F2 (N)": 2 * LOG[FORCE]})
    mapping = "read:\n  columns: {shear_displacement: 1}\n  side_by_side: {A: {shear_force: F1}, B: {shear_force: F2}}"
    first, second = parts(content, mapping)
    assert (first.name, second.name) == ("A", "B")
    np.testing.assert_allclose(
        second.log.shears[0].channels["shear_force"], 2 * first.log.shears[0].channels["shear_force"]
    )


@pytest.mark.parametrize("limit", [{"max_rows": 100}, {"max_columns": 2}])
def test_limits_are_refused_with_their_setting(limit):
    finding = refusal(CLEAN, **limit)
    assert finding.code == "too_large"
    assert next(iter(limit)) in finding.message


@pytest.mark.slow
def test_a_million_rows_are_read():
    content = LINES[0] + "".join(f"{row / 1e5},{row % 977},0\n" for row in range(1_000_000))
    assert len(channels(content)["shear_force"]) == 1_000_000
