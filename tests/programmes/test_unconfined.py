"""Unconfined compression, from logs, tables of results and AGS4."""

import numpy as np
import pytest
from pytest import approx

from logs import text
from workspaces import Lab

SIZE = "specimen: {diameter_mm: 38, height_mm: 76}\n"
STATED = "test: unconfined\n" + SIZE
STRAIN = np.linspace(0, 0.12, 61)


def stress_kpa(strength_kpa=120):
    return strength_kpa * STRAIN / 0.05 * np.exp(1 - STRAIN / 0.05)


def log(strength_kpa=120, headers=("Axial displacement (mm)", "Axial load (N)"), **more):
    load_n = stress_kpa(strength_kpa) * np.pi * 19**2 / (1 - STRAIN) / 1000
    return text(dict(zip(headers, (76 * STRAIN, load_n), strict=True)) | more)


def doubts(lab):
    return list(lab.findings().query("severity != 'note'").message)


_CASES = {
    "stated": ("a.csv", log(), STATED, "unconfined"),
    "titled": (
        "a.csv",
        "Unconfined Compression Test\n" + log(headers=("Displacement (mm)", "Load (N)")),
        SIZE,
        "unconfined",
    ),
    "labelled": ("a.csv", "Test type,UCS\n" + log(), SIZE, "unconfined"),
    "named": ("BH1_UCS2.csv", log(), SIZE, "unconfined"),
    "stress": (
        "a.csv",
        text({"Axial strain (%)": 100 * STRAIN, "Compressive stress (kPa)": stress_kpa()}),
        STATED,
        "unconfined",
    ),
    "uu_at_zero": (
        "a.csv",
        "Unconfined compression\n" + log(),
        "test: triaxial_uu\nspecimen: {diameter_mm: 38, height_mm: 76, cell_pressure_kpa: 0}",
        "triaxial_uu",
    ),
}


@pytest.mark.parametrize("case", _CASES)
def test_a_log_gives_its_strength(lab, case):
    name, content, series_yaml, test = _CASES[case]
    lab.write(f"clay/{name}", content)
    lab.write("clay/series.yaml", series_yaml)
    row = lab.set("smooth", membrane_thickness_mm=0.3 * (test == "unconfined")).run().specimens().iloc[0]
    assert doubts(lab) == []
    assert (row.test, row.qu_kpa, row.su_kpa) == (test, approx(120, abs=0.1), approx(60, abs=0.1))


@pytest.mark.parametrize(
    ("content", "series_yaml", "remedy", "corrected"),
    [
        (log(), SIZE, "`test: unconfined`", STATED),
        (log(**{"Cell pressure (kPa)": 100 + 0 * STRAIN}), STATED, "`test: triaxial_uu`", "test: triaxial_uu\n" + SIZE),
        (
            text({"Axial strain (%)": -100 * STRAIN, "Deviator stress (kPa)": -stress_kpa()}),
            STATED,
            "`factor: -1`",
            STATED + "read: {columns: {deviator_stress: {factor: -1}, axial_strain: {factor: -1}}}",
        ),
    ],
    ids=["unstated", "confined", "negative"],
)
def test_a_refusal_leads_to_the_answer(lab, content, series_yaml, remedy, corrected):
    lab.write("clay/a.csv", content)
    lab.write("clay/series.yaml", series_yaml)
    assert lab.run().specimens().status.item() == "excluded"
    assert remedy in " ".join(doubts(lab))
    lab.write("clay/series.yaml", corrected)
    assert lab.run().specimens().su_kpa.item() == approx(60, abs=0.1)


@pytest.mark.parametrize(
    "header", ["specimen,qu_kpa", "Sample,qu (kPa)", "Specimen,Unconfined compressive strength (kPa)"]
)
def test_a_table_of_results_gives_a_mean(lab, header):
    lab.write("clay/results.csv", f"{header}\na,100\nb,120\nc,140\n")
    assert list(lab.run().specimens().su_kpa) == [50, 60, 70]
    assert doubts(lab) == []
    assert lab.envelope("total", test="unconfined").su_mean_kpa == approx(60)


def test_strengths_that_disagree_are_doubted(lab):
    lab.write("clay/results.csv", "specimen,qu_kpa,su_kpa\na,100,100\n")
    assert len(lab.run().findings("sources_disagree")) == 1


def test_a_set_has_a_mean_and_no_slope_and_comes_back_from_ags(lab, tmp_path):
    for strength_kpa in (100, 120, 140):
        lab.write(f"clay/{strength_kpa}.csv", log(strength_kpa))
    lab.write("clay/series.yaml", "origin: simulated\n" + STATED)
    lab.write("clay/specimens.csv", "file,location_id,sample_top_m\n100.csv,A,1\n120.csv,A,1\n140.csv,A,1\n")
    envelope = lab.run("report").envelope("total")
    assert (envelope.su_mean_kpa, envelope.status) == (approx(60, abs=0.1), "ok")
    assert envelope[["phi_deg", "c_kpa", "phi_origin_deg"]].isna().all()
    client = Lab(tmp_path / "client")
    client.write("received/results.ags", (lab.root / "processed/report/results.ags").read_bytes())
    received = client.run().specimens()
    assert (set(received.test), set(received.ags_type)) == ({"unconfined"}, {"UNC"})
    assert sorted(received.qu_kpa) == approx([100, 120, 140], abs=0.1)
