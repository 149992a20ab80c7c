"""Specimen details wherever a laboratory writes them, and what is asked when they cannot be taken."""

from math import atan, degrees

import numpy as np
import openpyxl
import pytest

import soilshear
from logs import channels, codes, renamed, rows, text
from real_series import BRAZIL_CU, GERMAN, ITALIAN
from soilshear.model.findings import InputError
from soilshear.readers.file_names import stress_in
from soilshear.readers.table.grid import Grid
from soilshear.readers.table.headers import parse_header
from soilshear.readers.table.labels import detail_named
from soilshear.readers.table.stated_test import stated_tests
from workspaces import Lab, real

TRAVEL = np.linspace(0, 8, 41).round(2)
SHAPE = np.where(TRAVEL < 2, TRAVEL - TRAVEL**2 / 4, 0.85 + 0.15 * np.exp(-((TRAVEL - 2) ** 2))).round(4)
PHI_DEG = degrees(atan(0.8))


def box(normal_kpa=100):
    """On a 60 mm square, τ peaks at 0.8 σ."""
    return {"Horizontal displacement (mm)": TRAVEL, "Shear force (N)": (0.8 * normal_kpa * 3.6 * SHAPE).round(2)}


def drained():
    """φ is 30° under an effective confinement of 100 kPa."""
    return {"εa (%)": 2 * TRAVEL, "q (kPa)": (200 * SHAPE).round(2), "εv (%)": (TRAVEL * (1 - TRAVEL / 2) / 8).round(4)}


def reduce(folder, content, name="log.csv", series_yaml="", part=None, **details):
    path = folder / name
    if isinstance(content, str):
        path.write_text(content, encoding="utf-8")
    else:
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, cells in content.items():
            sheet = book.create_sheet(title)
            for row in cells:
                sheet.append(row)
        book.save(path)
    (folder / "series.yaml").write_text(series_yaml, encoding="utf-8")
    return soilshear.reduce_log(soilshear.read_log(path, part=part, **details))


def warnings(reduction):
    return {finding.code for finding in reduction.findings if finding.severity == "warning"}


def beside(columns, *notes):
    lines = text(columns).splitlines()
    return "".join(f"{line},,{note}\n" for line, note in zip(lines, [*notes, *[""] * len(lines)], strict=False))


def to_the_left(columns, *notes):
    lines = text(columns).splitlines()
    return "".join(f"{note},,{line}\n" for line, note in zip(lines, [*notes, *[","] * len(lines)], strict=False))


LABELS = {
    "height_mm": "Ho [mm] | H0 (mm) | InitialHeight_mm | Specimen initial height | Height H0 (mm) | Altura do CP (cm)",
    "diameter_mm": "Do [mm] | Ø | Dia. (mm) | Sample diameter before consolidation | Diámetro inicial",
    "consolidated_height_mm": "Hc (mm) | H end cons. [mm] | Post-consolidation height | Height before shear (mm)",
    "void_ratio": """Post consolidation void ratio | Void ratio at start of shear | ec
        | Void ratio (after consolidation) | Porenzahl nach Konsolidation | Void ratio | PreShearVoidRatio""",
    "initial_void_ratio": "e0 [-] | Initial void ratio | Void ratio e0 | Void ratio (initial) | Initiale Porenzahl",
    "normal_stress_kpa": "σn | σ'v (kPa) | NormalStress_kPa | Presión normal (kg/cm2) | Target normal stress (kPa)",
    "normal_load_n": "Normal load (N) | Vertical load (kg) | Carga normal",
    "cell_pressure_kpa": "σ3 | Cell Pressure | Total confining pressure",
    "bare_confining_kpa": "Conf. press. (psi)",
    "effective_confining_kpa": "σ'3c | Eff. consol. stress | Effektive Konsolidationsspannung | σ3' (kPa)",
    "wet_mass_g": "initial weight [g] | Massa Úmida (g) | Feuchtmasse",
    None: """Final height | Final void ratio | Void ratio (final) | Void ratio at failure | Maximum void ratio | emax
        | Height end sat. | Ring height | Height of solids | D50 (mm) | Final water content | final weight [g] | N | CP
        | Trockenmasse mit Behälter | Preconsolidation pressure | Normal stress at failure | Depth
        | Effective preconsolidation stress | Consolidation pressure | Settlement (mm)""",
}


@pytest.mark.parametrize(
    ("label", "detail"), [(label.strip(), detail) for detail, listed in LABELS.items() for label in listed.split("|")]
)
def test_a_label_names_its_detail_or_none(label, detail):
    assert detail_named(parse_header(label)) == detail


@pytest.mark.parametrize(
    "content",
    [
        "σn = 100 kPa\nWidth 60 mm\n" + text(box()),
        '"Width = 6 cm; Normal stress = 0.1 MPa"\n' + text(box()),
        "Normal stress,kPa,100\nWidth,[mm],60\n" + text(box()),
        "Normal stress (kPa),Width (mm)\n100,60\n\n" + text(box()),
        "Normal load (N),360\nWidth (mm),60\n" + text(box()),
        "Box size,60 x 60 mm\nNormal stress,σn,100,kPa\n" + text(box()),
        "Specimen dimensions (cm): 6x6x2\nNormal stress,100 kPa\n" + text(box()),
        to_the_left(box(), ",", "Normal stress (kPa),100", "Width (mm),60"),
        "Hanger mass (kg),3.671\nLever ratio,10:1\nWidth (mm),60\n" + text(box()),
        "Width (mm),60\nHanger mass: 7.342 kg\nLever ratio: 1:5\n" + text(box()),
        beside(box(), "", "Normal stress = 100 kPa", "Width: 60 mm"),
        beside(box(), "Normal stress (kPa),100", "Width (mm),60"),
        beside(box(), "", "", "Normal stress,100,kPa", "Width,60,mm"),
        text(box()) + "\nNormal stress (kPa),100\nWidth (mm),60\nAfter test\nWidth (mm),61\n",
        text(box() | {"Normal stress (kPa)": [100] * 41, "Box width (mm)": [60] * 41}),
    ],
    ids=lambda content: "",
)
def test_details_are_found_around_the_table(tmp_path, content):
    reduction = reduce(tmp_path, content)
    assert reduction.values["phi_peak_deg"] == pytest.approx(PHI_DEG, abs=0.3)
    assert not warnings(reduction)


def test_a_stroke_with_the_cell_pressure_in_a_side_cell(tmp_path):
    content = beside({"Force (N)": 300 * SHAPE, "Stroke (mm)": TRAVEL}, "", "Cell Pressure = 100 kPa")
    values = reduce(tmp_path, content, diameter_mm=37.5, height_mm=75).values
    assert values["cell_pressure_kpa"] == 100
    assert values["q_peak_kpa"] == pytest.approx(300 / 1.1045 * (1 - 2 / 75), rel=0.02)


LOGS = {f"Test {number}": rows(box(stress)) for number, stress in enumerate((50, 100, 200), 1)}


@pytest.mark.parametrize(
    "cover",
    [
        [["Width", 60, "mm"], ["Normal stress", 50, 100, 200, "kPa"]],
        [["Width (mm)", 60], [None, "Test 3", "Test 1", "Test 2"], ["Normal stress (kPa)", 200, 50, 100]],
        [["Width (mm)", 60], [None, "Test 3", "Test 1", "Test 2", "Unit"], ["Normal stress", 200, 50, 100, "kPa"]],
        [["Specimen", "σn (kPa)", "Width (mm)"], ["Test 2", 100, 60], ["Test 3", 200, 60], ["Test 1", 50, 60]],
        [["Specimen", "σn", "Width"], [None, "kPa", "mm"], [3, 200, 60], [2, 100, 60], [1, 50, 60]],
    ],
)
def test_a_cover_sheet_gives_each_specimen_its_own_value(tmp_path, cover):
    for part in LOGS:
        reduction = reduce(tmp_path, {"Cover": cover} | LOGS, "set.xlsx", part=part)
        assert reduction.values["phi_peak_deg"] == pytest.approx(PHI_DEG, abs=0.3)


@pytest.mark.parametrize(
    ("stresses", "sheets"),
    [
        ([["Normal stress (kPa)", 50]], LOGS),
        ([["Normal stress (kPa)", 50, 100]], LOGS),
        ([["Normal stress (kPa)", 50, 100, 200]], dict(reversed(LOGS.items()))),
        ([["Specimen", "A", "B", "C"], ["Normal stress (kPa)", 50, None, 200]], LOGS),
    ],
)
def test_a_cover_sheet_that_leaves_the_specimen_open_is_not_used(tmp_path, stresses, sheets):
    book = {"Cover": [["Width (mm)", 60], *stresses]} | sheets
    with pytest.raises(InputError, match="normal_stress_kpa must be given"):
        reduce(tmp_path, book, "set.xlsx", part="Test 3")
    reduction = reduce(tmp_path, book, "set.xlsx", part="Test 3", normal_stress_kpa=200)
    assert reduction.values["phi_peak_deg"] == pytest.approx(PHI_DEG, abs=0.3)
    assert not warnings(reduction)


@pytest.mark.parametrize(
    "lines",
    [
        "Hanger mass (kg),3.671\n",
        "Normal load (kg),3.671\nLever ratio,10\n",
        "Normal load (kg),31.7\nHanger weight (kg),5\n",
        "Hanger mass (kg),2\nAdded weights (kg),1.671\nLever ratio,10\n",
    ],
)
def test_a_load_whose_lever_or_hanger_is_open_is_asked_for(tmp_path, lines):
    with pytest.raises(InputError, match="normal_stress_kpa must be given"):
        reduce(tmp_path, lines + text(box()), width_mm=60)
    reduction = reduce(tmp_path, lines + text(box()), width_mm=60, normal_load_n=360)
    assert reduction.values["phi_peak_deg"] == pytest.approx(PHI_DEG, abs=0.3)
    assert not warnings(reduction)


@pytest.mark.parametrize("label", ["Post consolidation void ratio", "Initial void ratio"])
def test_a_void_ratio_is_read(tmp_path, label):
    reduction = reduce(tmp_path, f"{label},0.59\n" + text(box()), width_mm=60, normal_stress_kpa=100)
    assert reduction.values["void_ratio"] == pytest.approx(0.59)


def test_a_symbol_in_its_own_cell_belongs_to_its_label(tmp_path):
    lines = "Final void ratio,e,0.7\nFinal height,H,19,mm\nInitial height,H,20,mm\nSpecific gravity,Gs,2.7\n"
    values = reduce(tmp_path, lines + text(box()), width_mm=60, normal_stress_kpa=100).values
    assert (values.get("void_ratio"), values["height_mm"], values["gs"]) == (None, 20, 2.7)


@pytest.mark.parametrize(
    "lines",
    [
        "Back pressure (kPa),about 300",
        "Back pressure,300 kPa (constant)",
        "Back pressure (kPa),#REF!",
        "BP,300-305",
        "BP at the base (kPa),300",
        "u0 (kPa),300",
        "Saturation pressure (kPa),300",
        "Saturation\nBack pressure (kPa),300",
    ],
)
def test_a_back_pressure_that_is_not_understood_is_asked_for(tmp_path, lines):
    content = f"Cell pressure (kPa),400\n{lines}\n" + text(drained())
    (doubt,) = (finding for finding in reduce(tmp_path, content).findings if finding.code == "header_value")
    assert (doubt.severity, doubt.questions[0].setting) == ("warning", "specimen.back_pressure_kpa")
    answered = reduce(tmp_path, content, back_pressure_kpa=300)
    assert answered.values["phi_peak_deg"] == pytest.approx(30, abs=0.3)
    assert "header_value" not in codes(answered)


def test_a_void_ratio_that_is_not_understood_is_asked_for(tmp_path):
    content, stated = "Void ratio by freezing,0.59\n" + text(box()), {"width_mm": 60, "normal_stress_kpa": 100}
    (doubt,) = (finding for finding in reduce(tmp_path, content, **stated).findings if finding.severity == "warning")
    assert (doubt.line, doubt.questions[0].setting) == (1, "specimen.void_ratio")
    assert not warnings(reduce(tmp_path, content, void_ratio=0.59, **stated))


@pytest.mark.parametrize(
    "lines",
    [
        "σ'3 (kPa),100\n",
        "CP,400,kPa\nBP,300,kPa\n",
        "CP_kPa,400\nu_b (kPa),300\n",
        "PresiónDeCámara (kPa),400\ncontrapresión (kPa),300\n",
        "effectiveconsolidationstress (kPa),100\n",
        "Effective confining stress (kPa),100\nCell pressure (kPa),400\n",
        "Effective confining stress (kPa),100\nBack pressure (kPa),300\n",
        "Saturation\nCell pressure (kPa),310\nShear\nCell pressure (kPa),400\nBack pressure (kPa),300\n",
    ],
)
def test_the_confinement_follows_from_what_is_stated(tmp_path, lines):
    assert reduce(tmp_path, lines + text(drained())).values["phi_peak_deg"] == pytest.approx(30, abs=0.3)


@pytest.mark.parametrize(
    ("name", "stress_kpa"),
    [
        ("DS_100kPa", 100),
        ("sand 12.5 kPa run 2", 12.5),
        ("T1_50KPA", 50),
        ("B_0p2MPa", 200),
        ("clay-10psi", 68.95),
        ("DS_12_5kPa", None),
        ("DS_0_25MPa", None),
        ("100kPa_OC400kPa", None),
        ("DS_100", None),
        ("2 barrels", None),
    ],
)
def test_a_name_gives_one_plain_stress_or_none(name, stress_kpa):
    assert stress_in(name) == pytest.approx(stress_kpa, abs=0.01)


@pytest.mark.parametrize(
    ("series_yaml", "details", "expected"),
    [
        ("", {}, {"stress_from_name"}),
        ("read: {stress_from_name: true}", {}, set()),
        ("", {"normal_stress_kpa": 200}, set()),
        ("read: {stress_from_name: true}\nspecimen: {normal_stress_kpa: 150}", {}, set()),
    ],
)
def test_a_stress_in_the_name_is_used_and_asked_about_until_confirmed(tmp_path, series_yaml, details, expected):
    reduction = reduce(tmp_path, text(box(200)), "DS_200kPa.csv", series_yaml, width_mm=60, **details)
    assert reduction.values["phi_peak_deg"] == pytest.approx(PHI_DEG, abs=0.3)
    assert warnings(reduction) == expected


def test_a_name_that_contradicts_the_series_is_asked_about(tmp_path):
    series_yaml, name = "specimen: {normal_stress_kpa: 100, width_mm: 60}\n", "OC_400kPa.csv"
    assert warnings(reduce(tmp_path, text(box()), name, series_yaml)) == {"stress_from_name"}
    assert not warnings(reduce(tmp_path, text(box()), name, series_yaml + "read: {stress_from_name: false}"))


def test_a_name_is_not_used_where_it_could_be_total_or_effective(tmp_path):
    with pytest.raises(InputError, match="cell_pressure_kpa"):
        reduce(tmp_path, text(drained()), "CD_100kPa.csv", back_pressure_kpa=300)


def test_simple_shear_in_a_name_is_a_warning_until_the_specimen_is_vouched_for(tmp_path):
    stated = {"series_yaml": "test: direct_shear", "width_mm": 60, "normal_stress_kpa": 100}
    assert warnings(reduce(tmp_path, text(box()), "DSS200.csv", **stated)) == {"other_test"}
    assert "other_test" not in codes(reduce(tmp_path, text(box()), "DSS200.csv", test="direct_shear", **stated))


@pytest.mark.parametrize("title", ["ID do ensaio,DSS200\n", "Ensaio de cisalhamento simples\n"])
def test_simple_shear_in_a_title_is_refused_until_the_specimen_is_vouched_for(tmp_path, title):
    stated = {"series_yaml": "test: direct_shear", "width_mm": 60, "normal_stress_kpa": 100}
    with pytest.raises(InputError, match="simple shear"):
        reduce(tmp_path, title + text(box()), **stated)
    assert "other_test" not in codes(reduce(tmp_path, title + text(box()), test="direct_shear", **stated))


def test_the_italian_workbook_needs_no_settings():
    values = soilshear.reduce_log(soilshear.read_log(real("italian_xls/Tx_0193_Mod_CIU.xls"))).values
    assert values["q_peak_kpa"] == pytest.approx(290, rel=0.01)
    assert (values["height_mm"], values["diameter_mm"]) == pytest.approx((76.2, 38.1))
    assert values["void_ratio"] == pytest.approx(1.903 * 80971 / 86875 - 1, abs=0.005)


@pytest.mark.parametrize(("file", "height_mm"), [("Triax-CU_01.xlsx", 90), ("Triax-D-dicht_01.xlsx", 119.4)])
def test_the_german_workbooks_take_their_sizes_from_the_cover(file, height_mm):
    log = soilshear.read_log(real(f"german_workbooks/{file}"), part="Versuch02")
    assert soilshear.reduce_log(log).values["height_mm"] == height_mm


def quick():
    """Only a stated test tells what this log is."""
    return {"Axial strain (%)": 2 * TRAVEL, "Deviator stress (kPa)": (200 * SHAPE).round(2)}


@pytest.mark.parametrize(
    "content",
    [
        "Test type,UU\n" + text(quick()),
        "Unconsolidated-undrained triaxial compression\n" + text(quick()),
        "Quick undrained test\n" + text(quick()),
        "Essai non consolidé non drainé\n" + text(quick()),
        "Tipo de ensayo: no consolidado no drenado\n" + text(quick()),
        beside(quick(), "", "Versuchsart,UU"),
        {"Cover": [["Triaxial test UU"], ["Borehole", "B1"]], "Data": rows(quick())},
    ],
    ids=lambda content: "",
)
def test_a_stated_test_is_used(tmp_path, content):
    reduction = reduce(tmp_path, content, "log.csv" if isinstance(content, str) else "log.xlsx", cell_pressure_kpa=100)
    assert reduction.values["su_kpa"] == pytest.approx(100, rel=0.01)
    assert not warnings(reduction)


@pytest.mark.parametrize(
    "lines", ["Cu,3.5\n", "Sample,UU 2\n", "Test type,Undrained\n", "Test type,UU / CU / CD\n", "Undrained strength\n"]
)
def test_words_that_leave_the_test_open_are_not_used(tmp_path, lines):
    assert "assumed_test" in warnings(reduce(tmp_path, lines + text(quick()), cell_pressure_kpa=100))


@pytest.mark.parametrize(
    ("title", "test"),
    [
        ("Test: CIU", "triaxial_cu"),
        ("CK0U triaxial", "triaxial_cu"),
        ("Prova consolidata non drenata", "triaxial_cu"),
        ("Konsolidierter undränierter Versuch", "triaxial_cu"),
        ("Ensaio adensado drenado", "triaxial_cd"),
        ("TestType = Drained", "triaxial_cd"),
        ("Consolidated drained direct shear", "direct_shear"),
    ],
)
def test_a_title_names_its_test(title, test):
    grid = Grid([title], ",")
    assert stated_tests(grid, grid.rows()) == {test}


def test_a_title_tells_the_apparatus_where_the_columns_fit_both(tmp_path):
    content = "Shear box test\n" + text(renamed(box(), "Displacement (mm)", "Load (N)"))
    reduction = reduce(tmp_path, content, width_mm=60, normal_stress_kpa=100)
    assert reduction.values["phi_peak_deg"] == pytest.approx(PHI_DEG, abs=0.3)


def test_a_stated_test_that_contradicts_the_series_is_a_warning_until_the_specimen_has_its_own(tmp_path):
    content, stated = "Test type,UU\n" + text(drained()), {"series_yaml": "test: triaxial_cd", "cell_pressure_kpa": 100}
    assert "sources_disagree" in warnings(reduce(tmp_path, content, **stated))
    assert "sources_disagree" not in warnings(reduce(tmp_path, content, test="triaxial_cd", **stated))


@pytest.mark.parametrize("first_row", [0, 1, 2, 10])
@pytest.mark.parametrize("gap", [",", ",,"])
def test_side_cells_on_a_few_rows_are_no_damage(tmp_path, first_row, gap):
    notes = ["Normal stress (kPa),100", "Width (mm),60", "Height (mm),20", "Gs,2.65", "Depth (m),3.5", "Run,2"]
    lines = text(box()).splitlines()
    for index, note in enumerate(notes, first_row):
        lines[index] += gap + note
    reduction = reduce(tmp_path, "\n".join(lines) + "\n")
    assert reduction.values["phi_peak_deg"] == pytest.approx(PHI_DEG, abs=0.3)
    assert not warnings(reduction)
    with pytest.raises(InputError, match="cut short"):
        reduce(tmp_path, "\n".join(lines) + "\n8.2")


@pytest.mark.parametrize(
    ("headers", "scale"),
    [
        (("δh (mm)", "τ (kPa)", "σn (kPa)"), 1),
        (("H_disp_mm", "Shear_kPa", "Normal_kPa"), 1),
        (("dx [mm]", "tau [kPa]", "sigma [kPa]"), 1),
        (("ShearDeformation_mm", "ShearPress_MPa", "VerticalPress_MPa"), 0.001),
        (("Deformacion Tangencial (mm)", "Esfuerzo de Corte (kg/cm2)", "Esfuerzo Normal (kg/cm2)"), 1 / 98.07),
        (("DéplacementHorizontal (mm)", "ContrainteDeCisaillement (kPa)", "contraintenormale (kPa)"), 1),
    ],
)
def test_a_shear_box_under_headers_as_people_write_them(tmp_path, headers, scale):
    columns = dict(zip(headers, (TRAVEL, 80 * scale * SHAPE, [100 * scale] * 41), strict=True))
    values = reduce(tmp_path, text(columns)).values
    assert (values["phi_peak_deg"], values["tau_peak_kpa"]) == pytest.approx((PHI_DEG, 80), abs=0.3)


def test_an_undrained_test_under_joined_headers(tmp_path):
    q_kpa, excess_kpa = 200 * SHAPE, 300 * SHAPE
    columns = {"StageNumber": [10] * 41, "AxialStrain_pct": 2 * TRAVEL, "q_kPa": q_kpa}
    columns |= {"p_eff_kPa": 400 + q_kpa / 3 - excess_kpa, "PorePressure_kPa": 460 + excess_kpa}
    values = reduce(tmp_path, text(columns)).values
    assert (values["test"], values["phi_peak_deg"]) == ("triaxial_cu", pytest.approx(30, abs=0.3))


@pytest.mark.parametrize(
    "written",
    ["{} mm".format, lambda value: str(value).translate(str.maketrans("0123456789.", "０１２３４５６７８９．"))],
)
def test_readings_may_repeat_their_unit_or_be_full_width(tmp_path, written):
    columns = box() | {"Normal stress (kPa)": [100] * 41, "Horizontal displacement (mm)": list(map(written, TRAVEL))}
    np.testing.assert_allclose(channels(text(columns))["shear_displacement"], TRAVEL)


def test_a_minus_sign_may_follow_its_number():
    rise = ["0", *(f"{travel / 10:.2f}-" for travel in TRAVEL[1:])]
    found = channels(text(box() | {"Vertical displacement (mm; dilation positive)": rise}))
    np.testing.assert_allclose(found["vertical_displacement"], -TRAVEL / 10)


def test_a_reading_in_another_unit_than_its_header_is_refused(tmp_path):
    columns = box() | {"Normal stress (kPa)": [100] * 41, "Shear force (N)": [f"{share} kN" for share in SHAPE]}
    with pytest.raises(InputError):
        reduce(tmp_path, text(columns), width_mm=60)


def test_a_normal_load_in_the_sheet_is_divided_by_the_area(tmp_path):
    lab = Lab(tmp_path)
    lab.write("sand/a.csv", text(box()))
    lab.write("sand/specimens.csv", "file,Normal load (N),width_mm\na.csv,360,60\n")
    assert lab.run().specimens().phi_peak_deg.item() == pytest.approx(PHI_DEG, abs=0.3)


def test_the_real_series_need_only_what_their_files_leave_unsaid(tmp_path):
    mapped, plain = Lab(tmp_path / "mapped"), Lab(tmp_path / "plain")
    for name, series_yaml in {"brazil_cu": BRAZIL_CU, "german_workbooks": GERMAN, "italian_xls": ITALIAN}.items():
        mapped.add_real(name, series_yaml)
        plain.add_real(name, 'read: {columns: {axial_strain: {unit: "-"}}}' if name == "brazil_cu" else None)
    expected, found = (lab.run().specimens().dropna(subset="phi_peak_deg") for lab in (mapped, plain))
    assert len(found) == len(expected) == 13
    np.testing.assert_allclose(found.phi_peak_deg, expected.phi_peak_deg, atol=0.3)
