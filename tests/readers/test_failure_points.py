"""Tables of failure points or failure loads, under a laboratory's own headers or mapped."""

from math import pi

import numpy as np
import pytest
from pytest import approx

from logs import box, parts, refusal, rows, text
from workspaces import Lab

BOX, CD, CU, UU = (f"test: {test}\n" for test in ("direct_shear", "triaxial_cd", "triaxial_cu", "triaxial_uu"))
SIGMA = np.array([50.0, 100, 200])
TAU, RESIDUAL = SIGMA * np.tan(np.radians(38)), SIGMA * np.tan(np.radians(25))
# φ′ is 30° where σ1′ is three times σ3′. Consolidated at twice that σ3′, the total angle is 19.47°.
Q, CONSOLIDATION, BACK = 2 * SIGMA, 2 * SIGMA, np.full(3, 300.0)
SIZE = "specimen: {width_mm: 60}\n"
PEAK_38, PEAK_30 = {"peak": 38}, {"peak": 30}
BOTH = {"peak": 30, "total": 19.47}

# The columns, series.yaml, and each envelope's angle.
TABLES = {
    "plain": ({"Specimen": [1, 2, 3], "Normal stress (kPa)": SIGMA, "Shear stress (kPa)": TAU}, "", PEAK_38),
    "symbols": (
        {"Test": [1, 2, 3], "σn (kPa)": SIGMA, "τf (kPa)": TAU, "τr (kPa)": RESIDUAL},
        "",
        PEAK_38 | {"residual": 25},
    ),
    "units": ({"sigma_n_MPa": SIGMA / 1000, "Max. shear stress [kg/cm2]": TAU / 98.0665}, "", PEAK_38),
    "strength": ({"Normal stress (kPa)": SIGMA, "Shear strength (kPa)": TAU}, "", PEAK_38),
    "spanish": ({"Esfuerzo normal (kPa)": SIGMA, "Esfuerzo cortante máximo (kPa)": TAU}, "", PEAK_38),
    "with displacements": (
        {"Normal stress (kPa)": SIGMA, "Shear stress (kPa)": TAU, "Horizontal displacement (mm)": [2, 2.5, 3]},
        "",
        PEAK_38,
    ),
    "residual beside our own": (
        {"Normal stress (kPa)": SIGMA, "Peak shear stress (kPa)": TAU, "Residual shear stress (kPa)": RESIDUAL},
        "",
        PEAK_38 | {"residual": 25},
    ),
    "loads": (
        {"Normal load (N)": 3.6 * SIGMA, "Ultimate shear load (N)": 3.6 * RESIDUAL, "Peak shear load (N)": 3.6 * TAU},
        SIZE,
        PEAK_38 | {"end": 25},
    ),
    "round box": (
        {"Normal stress (kPa)": SIGMA, "Shear force at failure (kN)": TAU * pi * 0.025**2},
        "specimen: {diameter_mm: 50}",
        PEAK_38,
    ),
    "drained": ({"Cell pressure (kPa)": SIGMA, "Deviator stress at failure (kPa)": Q}, CD, PEAK_30),
    "drained under back pressure": (
        {"Cell pressure (kPa)": SIGMA + BACK, "Pore pressure (kPa)": BACK, "qf (kPa)": Q},
        CD,
        PEAK_30,
    ),
    "principal": ({"σ3 (kPa)": SIGMA, "σ1 (kPa)": 3 * SIGMA}, CD, PEAK_30),
    "principal effective": ({"σ'3 (kPa)": SIGMA, "σ'1 (kPa)": 3 * SIGMA}, CU, PEAK_30),
    "subscripts": ({"σ'c (kPa)": CONSOLIDATION, "σ'3f (kPa)": SIGMA, "σ'1f (kPa)": 3 * SIGMA}, CU, BOTH),
    "invariants": ({"p' at failure (kPa)": SIGMA + Q / 3, "q at failure (kPa)": Q}, CU, PEAK_30),
    "total pore pressure": (
        {
            "Cell pressure (kPa)": CONSOLIDATION + BACK,
            "Back pressure (kPa)": BACK,
            "Peak deviator stress (kPa)": Q,
            "Pore pressure at failure (kPa)": BACK + SIGMA,
        },
        CU,
        BOTH,
    ),
    "excess pore pressure": (
        {"Effective confining pressure (kPa)": CONSOLIDATION, "qmax (kPa)": Q, "Δuf (kPa)": SIGMA},
        CU,
        BOTH,
    ),
    "undrained load": (
        {
            "Cell pressure (kPa)": SIGMA,
            "Axial load at failure (N)": Q * pi * 0.625 / 0.9,
            "Axial strain at failure (%)": [10] * 3,
        },
        f"{UU}specimen: {{diameter_mm: 50}}",
        {"total": 30},
    ),
    "mapped": (
        {"specimen_id": ["A", "A", "B"], "s_net_kPa": SIGMA, "qq": Q / 1000},
        CD + "read: {columns: {q_peak_kpa: {from: qq, unit: MPa}, confining_stress_kpa: s_net_kPa}}",
        PEAK_30,
    ),
    "mapped by numbers in quotation marks": (
        {"a": SIGMA, "b": TAU},
        "read: {columns: {normal_stress_kpa: {from: '1', unit: kPa}, tau_peak_kpa: {from: '2', unit: kPa}}}",
        PEAK_38,
    ),
    "mapped as channels": (
        {"Weights": 3.6 * SIGMA, "Ring": 3.6 * TAU / 1.5 + 7},
        SIZE
        + "read: {columns: {normal_force: {from: 1, unit: N}, "
        + "shear_force: {from: Ring, unit: N, factor: 1.5, zero: 7}}}",
        PEAK_38,
    ),
}
# The columns, series.yaml, the finding, and series.yaml as the finding advises.
ASKED = {
    "no size": (TABLES["loads"][0], "", "missing_value", SIZE, 38),
    "no units": (
        {"Normal stress": SIGMA, "Shear stress": TAU},
        "",
        "missing_unit",
        "read: {columns: {normal_stress_kpa: {unit: kPa}, tau_peak_kpa: {unit: kPa}}}",
        38,
    ),
    "two peaks": (
        {"Normal stress (kPa)": SIGMA, "τf (kPa)": TAU, "τmax (kPa)": 1.1 * TAU},
        "",
        "ambiguous_column",
        "read: {columns: {tau_peak_kpa: {from: 2}}}",
        38,
    ),
    "ultimate alone": (
        {"Normal stress (kPa)": SIGMA, "Ultimate shear stress (kPa)": TAU},
        "",
        "column_unused",
        "read: {columns: {tau_peak_kpa: Ultimate shear stress}}",
        38,
    ),
    "when": (
        {"σ3' (kPa)": SIGMA, "qf (kPa)": Q},
        CU,
        "missing_value",
        CU + "read: {columns: {radial_stress_failure_kpa: 1}}",
        30,
    ),
    "no cell pressure": (
        {"Consolidation pressure (kPa)": CONSOLIDATION, "qf (kPa)": Q, "uf (kPa)": BACK + SIGMA},
        CU,
        "missing_value",
        CU + "specimen: {back_pressure_kpa: 300}",
        30,
    ),
    "unknown pressure": (
        {"Cell pressure (kPa)": SIGMA + BACK, "qf (kPa)": Q, "Back line B (kPa)": BACK},
        CD,
        "column_unused",
        CD + "read: {columns: {back_pressure_kpa: Back line B}}",
        30,
    ),
    "misspelt mapping": (
        {"a_kPa": SIGMA, "b_kPa": TAU},
        "read: {columns: {normal_stress_kpa: a_kPa, tau_peak_kpa: c_kPa}}",
        "missing_column",
        "read: {columns: {normal_stress_kpa: a_kPa, tau_peak_kpa: b_kPa}}",
        38,
    ),
}


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("lab"))
    series = {name: table[:2] for name, table in (TABLES | ASKED).items()}
    series |= {f"{name} answered": (table[0], table[3]) for name, table in ASKED.items()}
    for name, (columns, series_yaml) in series.items():
        lab.write(f"{name}/points.csv", text(columns) + "\n" * len(name) + f"# {name}\n")
        lab.write(f"{name}/series.yaml", series_yaml)
    return lab.run()


def doubts(lab, series):
    findings = lab.findings()
    return findings[findings.source_file.str.startswith(f"{series}/") & (findings.severity != "note")]


@pytest.mark.parametrize("name", TABLES)
def test_a_table_gives_its_envelopes(lab, name):
    # A UU envelope that slopes is doubted, whatever it was read from.
    assert name == "undrained load" or list(doubts(lab, name).message) == []
    for state, phi_deg in TABLES[name][2].items():
        envelope = lab.envelope(state, series=name)
        assert (envelope.n, envelope.c_kpa, envelope.phi_deg) == approx((3, 0, phi_deg), abs=0.01)


@pytest.mark.parametrize("name", ASKED)
def test_what_a_table_leaves_open_is_asked_and_the_answer_is_used(lab, name):
    code, phi_deg = ASKED[name][2], ASKED[name][4]
    assert code in set(doubts(lab, name).code)
    assert list(doubts(lab, f"{name} answered").message) == []
    assert lab.envelope(series=f"{name} answered").phi_deg == approx(phi_deg, abs=0.01)


def test_a_units_row_and_decimal_commas():
    found = parts("Job 12\nSample;Normal stress;Max shear stress\n;kPa;kPa\nA;50;41,5\nA;100;72,5\nB;200;134\n")
    assert [(part.name, part.details["tau_peak_kpa"]) for part in found] == [("A/1", 41.5), ("A/2", 72.5), ("B", 134)]


@pytest.mark.parametrize("readings", [8, 120])
@pytest.mark.parametrize("load", ["Shear stress (kPa)", "Max shear stress (kPa)"])
def test_a_log_whose_displacement_is_not_known_is_not_taken_for_points(readings, load):
    travel, force, _ = (values[:readings] for values in box().values())
    columns = {"Zz": travel, "Normal stress (kPa)": 100 + np.sin(travel), load: force / 3.6}
    assert refusal(text(columns)).severity == "error"


def test_a_summary_above_an_unknown_log_is_not_taken_for_points():
    readings = "".join(f"{row[0]},{row[1]}\n" for row in rows(box())[1:])
    assert refusal(f"Normal stress (kPa),Max shear stress (kPa)\n100,84\nAa,Bb\n{readings}").severity == "error"


def test_a_short_log_with_a_column_named_as_a_result_stays_a_log():
    strain_pct = np.linspace(0.5, 15, 30)
    deviator_kpa = 200 * strain_pct / (1 + strain_pct)
    columns = {"Axial strain (%)": strain_pct, "q (kPa)": deviator_kpa, "su (kPa)": deviator_kpa / 2}
    columns |= {"Cell pressure (kPa)": [400] * 30, "Pore pressure (kPa)": 300 + strain_pct}
    assert [part.kind for part in parts(text(columns))] == ["log"]
