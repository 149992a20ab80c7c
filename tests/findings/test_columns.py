"""Invented series whose columns mislead, or are hard to tell apart."""

import shutil
from pathlib import Path

import pytest
from pytest import approx

from workspaces import Lab

SERIES = Path(__file__).parent / "invented_series"
ANGLES_DEG = {
    "undrained_with_zero_volume": 31.0,
    "pore_column_unused": 37.9,
    "q_is_half": 34.0,
    "side_by_side_factor": 40.0,
    "side_by_side_units": 40.0,
    "mean_stress": 34.0,
    "spare_column": 37.0,
    "compression_negative": 35.9,
    "repeated_header": 37.9,
    "camel_case": 20.0,
}
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("lab"))
    for name in (*ANGLES_DEG, "back_pressure_unstated", "vertical_in_percent", "no_units", "shear_on_second_sheet"):
        shutil.copytree(SERIES / name, lab.raw_data / name)
    return lab.run()


def specimens(lab, series):
    return lab.table("specimens").query("series == @series")


def doubts(lab, series):
    findings = lab.findings()
    return findings[findings.source_file.str.startswith(f"{series}/") & (findings.severity != "note")]


@pytest.mark.parametrize(("series", "angle_deg"), ANGLES_DEG.items())
def test_the_angle(lab, series, angle_deg):
    found = specimens(lab, series)
    assert list(found.phi_peak_deg) == approx([angle_deg] * max(len(found), 1), abs=0.2)
    assert "excluded" not in set(found.status)


def test_a_volume_that_never_moves_is_no_drainage(lab):
    assert set(specimens(lab, "undrained_with_zero_volume").test) == {"triaxial_cu"}


def test_an_unstated_back_pressure_is_a_question(lab):
    asked = doubts(lab, "back_pressure_unstated").query("code == 'assumed_no_back_pressure'")
    assert asked.source_file.str.contains("t400").any()


def test_vertical_movement_in_per_cent(lab):
    assert list(specimens(lab, "vertical_in_percent").psi_max_deg) == approx([6.0], abs=0.3)


def test_one_message_names_every_column_without_a_unit(lab):
    names = ("Axial strain", "Vol strain", "sigma 1", "sigma 3")
    assert any(all(name in message for name in names) for message in doubts(lab, "no_units").message)


def test_the_sheet_with_the_shear_is_read_or_named(lab):
    is_read = list(specimens(lab, "shear_on_second_sheet").phi_peak_deg) == approx([36.9], abs=0.2)
    assert is_read or doubts(lab, "shear_on_second_sheet").message.str.contains("`Data`").any()
