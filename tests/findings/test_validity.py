"""Invented series whose shape, cohesion or void ratio decides what may be trusted, and each message's remedy."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from logs import BOX, DISPLACEMENT, box, text
from workspaces import Lab

SERIES = Path(__file__).parent / "invented_series"
SHEET, STRESS = "specimens.csv", "Shear stress (kPa)"
CEMENTED_SHEET = pd.read_csv(SERIES / "cemented_soil" / SHEET)
WEIGHED = BOX | {"height_mm": 25, "dry_mass_g": 150, "gs": 2.65}
UU = "specimen,test,cell_pressure_kpa,su_kpa"
pytestmark = pytest.mark.slow


def sheet(**columns):
    return {SHEET: pd.DataFrame(columns).to_csv(index=False)}


def one_log(columns=None, **details):
    return {"t.csv": text(columns or box())} | sheet(file=["t.csv"], **BOX | details)


def hyperbola(end_mm):
    """At 1 mm it has reached 40 kPa of its 80."""
    travel = np.linspace(0, end_mm, 40)
    return {DISPLACEMENT: travel, STRESS: 80 * travel / (1 + travel)}


def with_load_times(factor, *names):
    logs = {name: pd.read_csv(SERIES / "cemented_soil" / name) for name in names}
    return {name: log.assign(**{STRESS: factor * log[STRESS]}).to_csv(index=False) for name, log in logs.items()}


def with_cells(series, file, **cells):
    table = pd.read_csv(SERIES / series / SHEET)
    added = {name: table.file.map({file: value}) for name, value in cells.items()}
    return {SHEET: table.assign(**added).to_csv(index=False)}


def results(*lines):
    return {"results.csv": "\n".join(lines) + "\n"}


SAND = {f"t{stress}.csv": text(box(stress, 10, stress)) for stress in (50, 100, 200)}
SAND_SHEET = {"file": [*SAND, "short.csv"], "normal_stress_kpa": [50, 100, 200, 100], "width_mm": 60}
# For each name: the series that it starts from, if any, and the files that are put over it.
VARIANTS = {
    "jam_reviewed": ("jammed_box", with_cells("jammed_box", "d_jammed.csv", failure_at=1.2, failure_reason="Yielded")),
    "limit_excluded": ("load_cell_at_its_limit", sheet(file=["t400.csv"], exclude="Load cell too small")),
    "limit_lowered": (
        "stopped_below_limit",
        {
            "series.yaml": (SERIES / "stopped_below_limit/series.yaml")
            .read_text(encoding="utf-8")
            .replace("max_stress_to_limit", "limit, limit_strain_pct: 5")
        },
    ),
    "stopped": (None, SAND | {"short.csv": text(hyperbola(1))} | sheet(**SAND_SHEET)),
    "stopped_reviewed": (None, one_log(hyperbola(1.2), failure_at=1, failure_reason="Serviceability")),
    "stopped_whole": (None, one_log()),
    "cemented_one_in_newtons": ("cemented_soil", with_load_times(1000, "b.csv")),
    "cemented_all_in_newtons": ("cemented_soil", with_load_times(1000, *CEMENTED_SHEET.file)),
    "cemented_alone": (None, with_load_times(1, "a.csv") | {SHEET: CEMENTED_SHEET[:1].to_csv(index=False)}),
    "weighed": (None, one_log(**WEIGHED)),
    "weighed_and_stated": (None, one_log(**WEIGHED, void_ratio=0.59)),
    "settled": (None, one_log(**WEIGHED, void_ratio=0.40)),
    "settled_and_measured": (None, one_log(**WEIGHED, void_ratio=0.40, consolidated_height_mm=22)),
    "too_dense": (None, one_log(void_ratio=0.07)),
    "too_loose": (None, one_log(void_ratio=7)),
    "peat": (None, one_log(void_ratio=7, gs=1.5)),
    "wet_clay": (None, one_log(void_ratio=4, gs=2.7, water_content_pct=145)),
    "flat_uu": (None, results(UU, "a,triaxial_uu,100,58", "b,triaxial_uu,200,63", "c,triaxial_uu,400,61")),
    "uu_by_sample": (
        "sloping_uu",
        sheet(file="results.csv", part=["a", "b", "c"], set=["shallow", "middle", "deep"]),
    ),
    "unsaturated_uu": ("sloping_uu", sheet(file=["results.csv"], void_ratio=0.7, gs=2.7, water_content_pct=14)),
}


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("validity"))
    shutil.copytree(SERIES, lab.raw_data, dirs_exist_ok=True)
    for name, (start, files) in VARIANTS.items():
        if start:
            shutil.copytree(SERIES / start, lab.raw_data / name)
        for file, content in files.items():
            lab.write(f"{name}/{file}", content)
    return lab.run()


def specimens(lab, start):
    table = lab.table("specimens")
    return table[table.specimen.str.startswith(start if "/" in start else f"{start}/")]


def found(lab, start, *severities):
    """Every variant repeats its series' readings, which is not what is tested here."""
    table = lab.findings()
    table = table[table.source_file.str.startswith(start if "/" in start else f"{start}/")]
    return set(table.code[table.severity.isin(severities or ("warning", "error"))]) - {"duplicate"}


def line(lab, series):
    envelope = lab.envelope(series=series)
    return envelope.n, envelope.c_kpa, envelope.phi_deg


def test_the_first_confining_stress_is_never_a_spike(lab):
    assert specimens(lab, "first_reading_high").confining_stress_kpa.item() == approx(100)


def test_a_jammed_test_enters_no_fit_until_a_reviewer_names_its_failure(lab):
    assert found(lab, "jammed_box", "error") == {"jammed"}
    assert line(lab, "jammed_box") == (3, approx(0, abs=1.5), approx(35, abs=0.3))
    reviewed = specimens(lab, "jam_reviewed/d_jammed")
    assert (reviewed.status.item(), reviewed.tau_peak_kpa.item()) == ("warning", approx(132.5))


def test_a_load_cell_at_its_limit_is_doubted_and_can_be_excluded(lab):
    assert "transducer_limit" in found(lab, "load_cell_at_its_limit/t400")
    assert not found(lab, "load_cell_at_its_limit/t200")
    assert specimens(lab, "load_cell_at_its_limit/t400").steady_state.item() == "no"
    assert line(lab, "limit_excluded") == (2, approx(0, abs=1), approx(36, abs=0.2))


def test_slack_is_taken_out_and_stated(lab):
    seated, slack = specimens(lab, "slack_before_contact").sort_values("specimen").itertuples()
    assert (np.isnan(seated.slack), slack.slack) == (True, approx(0.9, abs=0.05))
    assert (seated.phi_1pct_deg, slack.phi_1pct_deg) == approx((24.6, 24.6), abs=0.5)
    # The seated specimen has the same curve at twice the stress.
    assert slack.e50_kpa == approx(seated.e50_kpa / 2, rel=0.02)
    assert "slack" in found(lab, "slack_before_contact/slack", "note")


def test_copied_rows_are_no_steady_state(lab):
    assert "copied_rows" in found(lab, "padded_tail")
    assert list(specimens(lab, "padded_tail").steady_state) == ["no"] * 3
    assert list(specimens(lab, "padded_tail").end_displacement_mm) == approx([3.4] * 3, abs=0.21)


def test_a_test_that_never_failed_enters_no_fit(lab):
    assert found(lab, "stopped", "error") == {"never_failed"}
    assert line(lab, "stopped") == (3, approx(0, abs=2), approx(40, abs=0.7))
    assert not found(lab, "stopped_whole")
    assert not found(lab, "stopped_reviewed", "error")
    assert specimens(lab, "stopped_reviewed").tau_peak_kpa.item() == approx(40, abs=0.1)


def test_a_test_that_stops_short_of_its_limit_is_doubted(lab):
    assert found(lab, "stopped_below_limit") == {"peak_at_end"}
    assert not found(lab, "limit_lowered")


def test_cemented_soil_is_admitted_by_its_envelope(lab):
    assert line(lab, "cemented_soil") == (4, approx(600, abs=3), approx(40, abs=0.3))
    assert "cohesive" in found(lab, "cemented_soil", "note")
    assert found(lab, "cemented_alone", "error") == {"implausible"}


def test_newtons_typed_for_kilonewtons_are_still_caught(lab):
    assert list(specimens(lab, "cemented_all_in_newtons").status) == ["excluded"] * 4
    assert specimens(lab, "cemented_one_in_newtons/b").status.item() == "excluded"
    assert line(lab, "cemented_one_in_newtons") == (3, approx(600, abs=3), approx(40, abs=0.3))


def test_a_stated_void_ratio_is_checked_against_the_weighed_one(lab):
    assert found(lab, "two_void_ratios") == found(lab, "settled") == {"void_ratio_mismatch"}
    for series, void_ratio in (("weighed", 0.59), ("weighed_and_stated", 0.59), ("settled_and_measured", 0.40)):
        assert not found(lab, series)
        assert specimens(lab, series).void_ratio.item() == approx(void_ratio, abs=0.005)


def test_a_void_ratio_is_checked_against_what_any_soil_can_have(lab):
    assert found(lab, "too_dense") == found(lab, "too_loose") == {"void_ratio_range"}
    assert not found(lab, "peat") | found(lab, "wet_clay")


def test_a_uu_envelope_lies_flat_unless_the_soil_holds_air(lab):
    assert "sloping_uu" in found(lab, "sloping_uu", "warning")
    assert "sloping_uu" in found(lab, "unsaturated_uu", "note")
    assert not found(lab, "flat_uu") | found(lab, "unsaturated_uu") | found(lab, "uu_by_sample")


def test_a_cohesion_that_rounds_to_zero_needs_no_warning(lab):
    _, c_kpa, phi_deg = line(lab, "tiny_negative_cohesion")
    assert -0.05 < c_kpa < 0
    assert phi_deg == approx(35, abs=0.1)
    assert not found(lab, "tiny_negative_cohesion")
