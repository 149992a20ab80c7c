"""Formulas in headers, a box's strains, sizes in words and other scripts, each followed to the true value."""

import numpy as np
import pytest

from logs import channels, parts, reduced, refusal, text
from soilshear.readers.table.grid import Grid
from soilshear.readers.table.headers import parse_header, recognise
from soilshear.readers.table.starter import starter

TRAVEL = np.linspace(0, 8, 81)
SHAPE = np.where(TRAVEL < 2, TRAVEL - TRAVEL**2 / 4, 0.85 + 0.15 * np.exp(-((TRAVEL - 2) ** 2)))
STRAIN, Q, RISE = 2 * TRAVEL, 200 * SHAPE, TRAVEL * (TRAVEL - 2) / 50
BOX = {"Horizontal displacement (mm)": TRAVEL, "Shear force (N)": 288 * SHAPE}
STRAINS = {"Shear strain (%)": TRAVEL / 0.6, "Shear stress (kPa)": 80 * SHAPE, "Vertical strain (%)": RISE / 0.25}
SIZE = "Width (mm),60\nHeight (mm),25\nNormal stress (kPa),100\n"


@pytest.mark.parametrize(
    ("header", "channel"),
    [
        ("q = (σ1-σ3)/2 (kPa)", "half_deviator_stress"),
        ("q = ½(σ1 − σ3) [kPa]", "half_deviator_stress"),
        ("Shear stress (σ1-σ3)/2 (kPa)", "half_deviator_stress"),
        ("t = σ1-σ3 (kPa)", "deviator_stress"),
        ("Deviator stress (σ1-σ3) (kPa)", "deviator_stress"),
        ("p' = (σ1'+σ3')/2 (kPa)", "centre_effective_stress"),
        ("p = 0.5*(s1+s3) (kPa)", "centre_stress"),
        ("p' = (σ'1 + 2σ'3)/3 (kPa)", "mean_effective_stress"),
        ("Target q = σ1-σ3 (kPa)", None),
        ("q = (σ1-σ3)/3 (kPa)", None),
        ("Load Input (N)", "axial_force"),
        ("Back Volume Input (cm3)", "volume_change"),
    ],
)
def test_header(header, channel):
    assert (recognise(parse_header(header), "triaxial") or [None])[0] == channel


def test_the_formula_wins_over_the_letter():
    found = channels(text({"εa (%)": STRAIN, "p' = (σ1'+σ3')/2 (kPa)": 100 + Q / 2, "q = (σ1-σ3)/2 (kPa)": Q / 2}))
    assert found["deviator_stress"] == pytest.approx(Q)
    assert found["radial_effective_stress"] == pytest.approx(100)


def test_the_template_gives_formulas_and_whole_numbers():
    lines = [f"{row:.7e},{row * 1e-4:.7e},{row * 10:.7e}" for row in range(1, 30)]
    preview, questions = starter([Grid(lines, ",")], "triaxial")
    offered = {answer.value.split(":")[0][1:]: answer.evidence for each in questions for answer in each.answers}
    assert "1.0000000e-04" in preview[2]
    assert offered["half_deviator_stress"].startswith("(σ1 − σ3)/2")
    assert {"cell_pressure", "mean_effective_stress", "centre_effective_stress"} <= offered.keys()


def test_a_box_in_strains():
    (part,) = parts("Test type,Direct shear\n" + SIZE + text(STRAINS))
    assert not part.findings
    assert part.log.shears[0].channels["shear_displacement"] == pytest.approx(TRAVEL)
    assert part.log.shears[0].channels["vertical_displacement"] == pytest.approx(RISE)


def test_shear_strain_could_be_simple_shear(tmp_path):
    def asked(series_yaml):
        findings = reduced(tmp_path, SIZE + text(STRAINS), {}, series_yaml).findings
        return any("simple shear" in finding.message for finding in findings)

    assert asked("")
    assert not asked("test: direct_shear")
    assert refusal("ASTM D6528\n" + SIZE + text(STRAINS)).code == "other_test"


def test_a_vertical_strain_without_a_height_holds_nothing_up():
    assert channels(text(BOX | {"Vertical strain (%)": RISE})).keys() == {"shear_displacement", "shear_force"}


@pytest.mark.parametrize(
    ("above", "expected"),
    [
        ("Shape,Circular\nBox size (mm),63.5", {"diameter_mm": 63.5}),
        ("Box size (mm),63.5", {}),
        ("Area (in2),4.909", {"diameter_mm": 63.5}),
        ("Area (cm2),36", {"width_mm": 60}),
        ("Area (cm2),33", {}),
        ("Size of box,6 cm x 6 cm", {"width_mm": 60}),
        ("Specimen size (mm),100 x 60 x 25", {"length_mm": 100, "width_mm": 60, "height_mm": 25}),
        ("Specimen size (mm),63.5 x 25", {}),
        ("Normal stress during shear (kPa),100", {"normal_stress_kpa": 100}),
    ],
)
def test_a_box_in_words(above, expected):
    (part,) = parts(f"{above}\n{text(BOX)}")
    assert part.cover_details | part.details == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("standard", "test"), [("D2850", "uu"), ("D 4767-11", "cu"), ("D7181", "cd")])
def test_a_cylinder_by_its_standard_and_length(standard, test):
    (part,) = parts(f"ASTM {standard}\nDia (cm),3.8\nLength (cm),7.6\n" + text({"εa (%)": STRAIN, "q (kPa)": Q}))
    assert part.stated_test == f"triaxial_{test}"
    assert part.details == pytest.approx({"diameter_mm": 38, "height_mm": 76})


@pytest.mark.parametrize("sign", [1, -1])
def test_volume_from_radial_strain(sign):
    log = {"εa (%)": STRAIN, "εr (%)": sign * (RISE + STRAIN) / 2, "q (kPa)": Q}
    assert channels(text(log | {"σ3' (kPa)": 100 + 0 * Q}))["volumetric_strain"] == pytest.approx(RISE)
    assert "volumetric_strain" not in channels(text(log | {"σ3' (kPa)": 100 - Q / 4}))


def test_an_unnamed_q_that_the_other_stresses_bear_out(tmp_path):
    pore = 5 * TRAVEL
    log = {"εa (%)": STRAIN, "Kanal 3 (kPa)": Q, "Δu (kPa)": pore, "σ3 (kPa)": 100 + 0 * Q}
    reduction = reduced(tmp_path, log | {"p' (kPa)": 100 + Q / 3 - pore}, {})
    assert reduction.values["q_peak_kpa"] == pytest.approx(200, rel=0.02)


@pytest.mark.parametrize(("word", "encoding"), [("Девиатор", "cp1251"), ("主应力差", "gb18030"), ("主応力差", "cp932")])
def test_garbled_headers_offer_their_encoding(word, encoding):
    content = text({f"{word}1 (%)": STRAIN, f"{word} (kPa)": Q}).encode(encoding)
    (question,) = refusal(content).questions
    assert encoding in [answer.value for answer in question.answers if word in answer.evidence]
    columns = f"{{axial_strain: {{from: 1}}, deviator_stress: {{from: {word} (kPa)}}}}"
    assert channels(content, f"read: {{encoding: {encoding}, columns: {columns}}}")["deviator_stress"] == pytest.approx(
        Q
    )
