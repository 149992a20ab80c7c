"""Residual strength from a reversed shear box."""

import numpy as np
import pytest
from pytest import approx

import machine_files
from logs import BOX, codes, text
from logs import reduced as reduced_columns
from programme_files import REVERSAL_FORMS, reduced, write_reversal
from soilshear import InputError
from soilshear.simulation.programmes import NORMAL, SLIDE, reversed_box
from workspaces import Lab

STRESS = "Shear stress (kPa)"
TRAVEL_MM = np.linspace(0, 10, 51)
EXAMPLE = {
    50: (34.0, 18.2, 14.6, 13.1, 12.8, 12.7),
    100: (58.0, 33.5, 26.9, 24.0, 23.4, 23.3),
    200: (105.0, 62.0, 50.1, 44.9, 43.6, 43.4),
}
"""By normal stress: the peak, and the end of each traverse."""


def traverses(peak_kpa, *ends_kpa):
    first = np.interp(TRAVEL_MM, [0, 1, 2, 6, 10], [0, 0.8 * peak_kpa, peak_kpa, ends_kpa[0], ends_kpa[0]])
    later = [np.interp(TRAVEL_MM, [0, 1, 3, 10], [0, 1.15 * end, end, end]) for end in ends_kpa[1:]]
    noise_kpa = np.random.default_rng(0).normal(0, 0.01, len(ends_kpa) * len(TRAVEL_MM))
    return {SLIDE: np.tile(TRAVEL_MM, len(ends_kpa)), STRESS: np.concatenate([first, *later]) + noise_kpa}


@pytest.mark.parametrize("form", REVERSAL_FORMS)
def test_each_form_gives_the_peak_and_the_residual(tmp_path, form):
    for seed, rows in enumerate((60, 25, 200)):
        generator = np.random.default_rng(seed)
        found = reduced(
            write_reversal(tmp_path / str(seed), reversed_box(generator, 100, 56, 22, rows=rows), generator, form)
        )
        values = found.values
        assert (values["stages"], values["residual_reached"], values["status"]) == (5, "yes", "ok")
        assert [values["tau_peak_kpa"], values["tau_residual_kpa"]] == approx([56, 22], rel=0.01)


@pytest.mark.slow
def test_the_worked_example(tmp_path):
    lab = Lab(tmp_path)
    for series, count in (("five", 5), ("three", 3)):
        for normal_kpa, stresses_kpa in EXAMPLE.items():
            columns = traverses(*stresses_kpa[: count + 1]) | {NORMAL: np.full(count * len(TRAVEL_MM), normal_kpa)}
            lab.write(f"{series}/{normal_kpa}.csv", text(columns))
    residual = lab.run().envelope("residual", series="five")
    assert list(residual[["phi_origin_deg", "phi_deg", "c_kpa"]]) == approx([12.51, 11.54, 2.65], abs=0.02)
    last = lab.table("stages").query("stage == 5").sort_values("normal_stress_kpa")
    assert list(last.phi_end_deg) == approx([14.25, 13.12, 12.24], abs=0.02)
    assert lab.envelope(series="five").n == 3
    reached = lab.table("specimens").groupby("series").residual_reached.agg(set)
    assert dict(reached) == {"five": {"yes"}, "three": {"no"}}
    assert len(lab.findings("residual_not_reached")) == 3


def test_a_box_that_has_been_reversed_gives_only_residuals_at_later_stresses(tmp_path):
    columns = traverses(58, 33, 24, 23.5, 47.5, 47) | {NORMAL: np.repeat([100, 100, 100, 200, 200], len(TRAVEL_MM))}
    stages = reduced_columns(tmp_path, columns, {"width_mm": 60}).stages
    assert list(stages.stage_kind) == ["first_traverse"] + ["traverse"] * 4
    assert stages.tau_residual_kpa.dropna().to_dict() == approx({3: 23.5, 5: 47}, abs=0.05)


def test_a_stronger_traverse_is_no_reversal(tmp_path):
    with pytest.raises(InputError, match="normal stress seems to have been raised"):
        reduced_columns(tmp_path, traverses(58, 55, 110))
    (tmp_path / "specimens.csv").write_text("file,stage,normal_stress_kpa\nlog.csv,1,100\nlog.csv,2,200\n")
    assert list(reduced_columns(tmp_path, traverses(58, 55, 110), {"width_mm": 60}).stages.stage_kind) == [
        "interim",
        "last",
    ]


@pytest.mark.parametrize("amplitude_mm", [0.3, 1.2])
def test_a_cyclic_test_is_rejected(tmp_path, amplitude_mm):
    phase = np.linspace(0, 20 * np.pi, 600)
    with pytest.raises(InputError, match="cyclic") as caught:
        reduced_columns(
            tmp_path,
            {SLIDE: amplitude_mm * np.sin(phase), STRESS: 50 * np.tanh(2 * np.sin(phase + 0.6) - 1.1 * np.exp(-phase))},
        )
    assert caught.value.finding.code == "multi_reversal"


def test_a_reading_that_drops_out_starts_no_traverse(tmp_path):
    columns = traverses(58, 40)
    columns[STRESS][30] = 0
    assert reduced_columns(tmp_path, columns, BOX).values["stages"] == 1


def test_the_sections_of_a_ds7_file_are_traverses(tmp_path):
    (tmp_path / "t.ini").write_text(machine_files.ele_ds7([slice(None)] * 2))
    found = reduced(tmp_path / "t.ini")
    assert list(found.stages.stage_kind) == ["first_traverse", "traverse"]
    assert "residual_not_reached" not in codes(found)


@pytest.mark.slow
def test_traverses_that_were_split_into_files_are_asked_about(tmp_path):
    lab, generator = Lab(tmp_path), np.random.default_rng(0)
    write_reversal(lab.raw_data / "clay", reversed_box(generator, 100, 56, 22), generator, "files", name="pass")
    joined = (lab.raw_data / "clay/specimens.csv").read_text()
    lab.write("clay/specimens.csv", joined.replace(",pass,", ",,"))
    assert len(lab.run().findings("multi_stage", "warning")) == 4
    lab.write("clay/specimens.csv", joined)
    assert lab.run().findings(severity="warning").empty
    assert list(lab.specimens().loc["pass", ["tau_peak_kpa", "tau_residual_kpa"]]) == approx([56, 22], rel=0.01)


@pytest.mark.parametrize("signs", [(1, -1, 1, -1), (1, 1, 1, 1)])
def test_backlash_on_a_cumulative_displacement_is_no_part_of_a_traverse(tmp_path, signs):
    shape = np.interp(TRAVEL_MM, [0, 0.2, 1, 9.4, 9.8, 10], [0, 0, 1, 1, 0, 0])
    stress_kpa = np.concatenate([sign * each * shape for sign, each in zip(signs, (40, 25, 25, 25), strict=True)])
    stress_kpa += np.random.default_rng(0).normal(0, 0.05, len(stress_kpa))
    values = reduced_columns(tmp_path, {SLIDE: 0.2 * np.arange(len(stress_kpa)), STRESS: stress_kpa}).values
    assert (values["stages"], values["tau_residual_kpa"]) == (signs.count(1), approx(25, rel=0.01))


def test_a_pause_does_not_split_a_traverse(tmp_path):
    columns = traverses(58, 33, 24, 23.5)
    columns = {
        name: np.insert(values, 90, values[89] * share)
        for (name, values), share in zip(columns.items(), (1, 0.75), strict=True)
    }
    assert reduced_columns(tmp_path, columns).values["stages"] == 3
