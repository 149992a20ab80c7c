"""Columns that identify and check each other. Each question is answered, and must lead to the true angle."""

import numpy as np
import pytest
from pytest import approx

from answers import answered, first_answers
from logs import BOX, CYLINDER, DISPLACEMENT, FORCE, RISE, box, codes, drained, reduced, text, undrained
from soilshear import InputError

STRAIN, DEVIATOR, PORE = CU = undrained()
Q_KPA, U_KPA = CU[DEVIATOR], CU[PORE]
RADIAL_KPA = 400 - U_KPA
CU_ANGLE_DEG = 31.27
TRAVEL = {STRAIN: CU[STRAIN]}
LOG = box()
CONTACT_SHARE = 1 - LOG[DISPLACEMENT] / 60


def doubts(reduction):
    return [finding for finding in reduction.findings if finding.severity != "note"]


@pytest.mark.parametrize(
    ("columns", "facts"),
    [
        pytest.param(
            {"q (kPa)": Q_KPA / 2, "p' (kPa)": RADIAL_KPA + Q_KPA / 2, PORE: U_KPA}, CYLINDER, id="MIT's p and q"
        ),
        pytest.param({DEVIATOR: Q_KPA, PORE: U_KPA, "p' (kPa)": RADIAL_KPA + Q_KPA / 2}, CYLINDER, id="p is s"),
        pytest.param({"t (kPa)": Q_KPA / 2, "s' (kPa)": RADIAL_KPA + Q_KPA / 2}, {}, id="t and s"),
        pytest.param({"σ1' (kPa)": RADIAL_KPA + Q_KPA, "σ3' (kPa)": RADIAL_KPA}, {}, id="principal"),
        pytest.param({DEVIATOR: Q_KPA, PORE: U_KPA - 300}, CYLINDER, id="excess called total"),
        pytest.param({DEVIATOR: Q_KPA, "Excess pore pressure (kPa)": U_KPA}, CYLINDER, id="total called excess"),
        pytest.param({DEVIATOR: -Q_KPA, PORE: U_KPA}, CYLINDER, id="negative load"),
        pytest.param({"Axial stress (kPa)": Q_KPA, PORE: U_KPA}, CYLINDER, id="deviator called axial"),
        pytest.param({DEVIATOR: Q_KPA, "Kanal 7 (kPa)": U_KPA}, CYLINDER, id="unnamed pore pressure"),
        pytest.param({DEVIATOR: Q_KPA, PORE: U_KPA, "Volume change (cm3)": 0 * U_KPA}, CYLINDER, id="still volume"),
        pytest.param({DEVIATOR: Q_KPA, PORE: U_KPA, "p'": RADIAL_KPA + Q_KPA / 3}, CYLINDER, id="spare with no unit"),
        pytest.param({DEVIATOR: Q_KPA, PORE: U_KPA, "q (MPa)": Q_KPA / 1000}, CYLINDER, id="twins that agree"),
    ],
)
def test_stresses_that_bear_each_other_out_need_no_answer(tmp_path, columns, facts):
    found = reduced(tmp_path, TRAVEL | columns, facts)
    assert found.values["test"] == "triaxial_cu"
    assert found.values["phi_peak_deg"] == approx(CU_ANGLE_DEG, abs=0.1)
    assert doubts(found) == []


def test_a_departure_from_a_header_is_noted(tmp_path):
    found = reduced(tmp_path, CU | {"p' (kPa)": RADIAL_KPA + Q_KPA / 2}, CYLINDER)
    assert "(σ1′ + σ3′)/2" in next(each.message for each in found.findings if each.code == "identified_column")


def test_compression_written_as_negative(tmp_path):
    columns = {STRAIN: -CU[STRAIN], "σ1' (kPa)": -(RADIAL_KPA + Q_KPA), "σ3' (kPa)": -RADIAL_KPA}
    found = reduced(tmp_path, columns, {})
    assert (found.values["direction"], found.values["phi_peak_deg"]) == ("compression", approx(CU_ANGLE_DEG, abs=0.1))


def test_a_negative_strain_and_load_ask_for_the_direction(tmp_path):
    columns = {STRAIN: -CU[STRAIN], DEVIATOR: -Q_KPA / 4, "σ3' (kPa)": RADIAL_KPA}
    (doubt,) = [each for each in doubts(reduced(tmp_path, columns, {})) if each.code == "extension"]
    (question,) = doubt.questions
    for answer, direction in zip(question.answers, ("extension", "compression"), strict=True):
        found = reduced(tmp_path, columns, {}, answered("", (question.setting, answer.value)))
        assert found.values["direction"] == direction
        assert "extension" not in {each.code for each in doubts(found)}


@pytest.mark.parametrize(
    ("columns", "facts", "code", "angle_deg"),
    [
        (
            TRAVEL | {DEVIATOR: Q_KPA, "Kanal 7 (kPa)": U_KPA},
            {"cell_pressure_kpa": 400},
            "assumed_column",
            CU_ANGLE_DEG,
        ),
        ({DISPLACEMENT: LOG[DISPLACEMENT], "Kanal 2 (N)": LOG[FORCE]}, BOX, "assumed_column", 40),
        ({"Axial strain": CU[STRAIN] / 100, DEVIATOR: Q_KPA, PORE: U_KPA}, CYLINDER, "assumed_unit", CU_ANGLE_DEG),
        (
            TRAVEL | {DEVIATOR: Q_KPA, "Excess pore pressure (kPa)": U_KPA - 300},
            {"cell_pressure_kpa": 100},
            None,
            CU_ANGLE_DEG,
        ),
        (
            LOG | {"Shear stress (kPa)": LOG[FORCE] / 3.6 / CONTACT_SHARE, "Normal stress (kPa)": np.full(120, 100)},
            {"width_mm": 60},
            "mixed_areas",
            40,
        ),
    ],
)
def test_the_likeliest_answer_ends_the_question(tmp_path, columns, facts, code, angle_deg):
    asked = doubts(reduced(tmp_path, columns, facts))
    assert [finding.code for finding in asked] == ([code] if code else [])
    found = reduced(tmp_path, columns, facts, first_answers(asked))
    assert (found.values["phi_peak_deg"], doubts(found)) == (approx(angle_deg, abs=0.2), [])


def test_an_unstated_back_pressure_is_asked_for(tmp_path):
    columns, facts = TRAVEL | {DEVIATOR: Q_KPA, "Excess pore pressure (kPa)": U_KPA - 300}, {"cell_pressure_kpa": 400}
    (question,) = next(
        each for each in reduced(tmp_path, columns, facts).findings if each.code == "assumed_no_back_pressure"
    ).questions
    found = reduced(tmp_path, columns, facts, answered("", (question.setting, 300)))
    assert (found.values["phi_peak_deg"], doubts(found)) == (approx(CU_ANGLE_DEG, abs=0.1), [])


def test_twins_that_differ_are_asked_about(tmp_path):
    columns = CU | {"Deviator stress (MPa)": Q_KPA / 1500}
    with pytest.raises(InputError, match="could each be deviator_stress") as caught:
        reduced(tmp_path, columns, CYLINDER)
    found = reduced(tmp_path, columns, CYLINDER, first_answers([caught.value.finding]))
    assert (found.values["phi_peak_deg"], doubts(found)) == (approx(CU_ANGLE_DEG, abs=0.1), [])


def test_every_missing_unit_is_asked_for_at_once(tmp_path):
    columns = {"Horizontal displacement": LOG[DISPLACEMENT], "Shear force": LOG[FORCE]}
    with pytest.raises(InputError) as caught:
        reduced(tmp_path, columns)
    settings = [question.setting for question in caught.value.finding.questions]
    found = reduced(tmp_path, columns, BOX, answered("", *zip(settings, ("mm", "N"), strict=True)))
    assert found.values["phi_peak_deg"] == approx(40, abs=0.2)


@pytest.mark.parametrize(
    "stresses",
    [
        {FORCE: LOG[FORCE], "Shear stress (kPa)": LOG[FORCE] / 3.6 / CONTACT_SHARE},
        {"Shear stress (kPa)": LOG[FORCE] / 3.6 / CONTACT_SHARE, "Normal stress (kPa)": 100 / CONTACT_SHARE},
        {FORCE: LOG[FORCE], "Normal stress (kPa)": 100 / CONTACT_SHARE},
        {FORCE: LOG[FORCE], "Corrected area (mm2)": 3600 * CONTACT_SHARE},
    ],
)
def test_a_boxs_stresses_are_put_on_one_area(tmp_path, stresses):
    columns = {DISPLACEMENT: LOG[DISPLACEMENT], RISE: LOG[RISE]} | stresses
    facts = {"normal_stress_kpa": 100} if "Corrected area (mm2)" in stresses else BOX
    assert reduced(tmp_path, columns, facts).values["phi_peak_deg"] == approx(40, abs=0.2)


def test_a_corrected_shear_stress_over_a_constant_normal_stress_is_asked_about(tmp_path):
    columns = {DISPLACEMENT: LOG[DISPLACEMENT], "Corrected shear stress (kPa)": LOG[FORCE] / 3.6 / CONTACT_SHARE}
    columns["Normal stress (kPa)"] = np.full(120, 100)
    asked = doubts(reduced(tmp_path, columns, {"width_mm": 60}))
    assert [finding.code for finding in asked] == ["mixed_areas"]
    found = reduced(tmp_path, columns, BOX, first_answers(asked))
    assert (found.values["phi_peak_deg"], doubts(found)) == (approx(40, abs=0.2), [])


def test_a_deviator_stress_on_the_initial_area_gives_way_to_the_force(tmp_path):
    force_n = Q_KPA * 1963.5 / (1 - CU[STRAIN] / 100) / 1000
    columns = CU | {DEVIATOR: 1000 * force_n / 1963.5, "Axial load (N)": force_n}
    assert reduced(tmp_path, columns, CYLINDER).values["phi_peak_deg"] == approx(CU_ANGLE_DEG, abs=0.1)


def test_vertical_movement_in_per_cent_of_the_height(tmp_path):
    columns = {DISPLACEMENT: LOG[DISPLACEMENT], FORCE: LOG[FORCE], "Vertical displacement (%)": 4 * LOG[RISE]}
    with pytest.raises(InputError, match="height_mm must be given"):
        reduced(tmp_path, columns)
    assert reduced(tmp_path, columns, BOX | {"height_mm": 25}).values["psi_max_deg"] == approx(10, abs=0.3)
    beside = text(columns).replace("\n", ",,Height (mm),25\n", 1)
    assert reduced(tmp_path, beside).values["psi_max_deg"] == approx(10, abs=0.3)


def test_an_unnamed_void_ratio_gives_the_volumes_sign(tmp_path):
    log = drained()
    volume = next(name for name in log if "olum" in name)
    expected = reduced(tmp_path, log, CYLINDER)
    strain_pct = np.asarray(log.pop(volume))
    strain_pct = 10 * strain_pct / np.abs(strain_pct).max() / 3 * np.sign(strain_pct[-1])
    found = reduced(
        tmp_path, log | {"Volumetric strain (%)": -strain_pct, "Kanal 9": 0.7 + 0.017 * strain_pct}, CYLINDER
    )
    assert found.values["void_ratio"] == approx(0.7, abs=0.001)
    assert found.values["psi_max_deg"] > 0 < expected.values["psi_max_deg"]
    assert "sign_inferred" not in codes(found)
