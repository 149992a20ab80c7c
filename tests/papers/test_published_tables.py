"""The papers' tables are kept as printed, and general rules find their faults."""

import pandas as pd
import pytest

from workspaces import CHECKOUT

TRANSCRIPTS = CHECKOUT.parent / "shared" / "papers" / "tables"
WU_COLUMNS = {"sigma3_psi": "confining_stress_psi", "initial_dr_pct": "initial_relative_density_pct"}
WU_COLUMNS |= {"strain_at_peak_pct": "failure_strain_pct", "percent_dilatation": "percent_dilatation_pct"}
GRADATION_COLUMNS = {"n": "gradation_n", "e": "gradation_e", "S": "gradation_area"}
# Transcript: its series, its table of results if any, and the columns whose names differ.
TABLES = {
    "wu1985_triaxial": ("wu1985", "triaxial", WU_COLUMNS),
    "wu1985_samples": (
        "wu1985",
        None,
        {f"e_cr_{psi}psi": f"e_critical_at_{psi}psi" for psi in (5, 25, 50)}
        | {f"phi_u_{psi}psi_deg": f"phi_ultimate_at_{psi}psi_deg" for psi in (5, 25, 50)},
    ),
    "yousefpour_table6": ("yousefpour", "table6", {}),
    "yousefpour_unit_weights": (
        "yousefpour",
        None,
        {f"{end}_dry_unit_weight_kn_m3": f"{end}_unit_weight_kn_m3" for end in ("min", "max")},
    ),
    "scale_effect2022_gradations": (
        "scale_effect2022_gravel",
        None,
        GRADATION_COLUMNS | {"dr": "prepared_relative_density_pct", "density_g_cm3": "prepared_density_g_cm3"},
    ),
    "scale_effect2022_rockfill": (
        "scale_effect2022_rockfill",
        "table4",
        GRADATION_COLUMNS | {"c_kpa": "reported_c_kpa", "phi_deg": "reported_phi_deg"},
    ),
    "bensoula2015_table2": (
        "bensoula2015",
        "table2",
        {"e_star": "equivalent_void_ratio", "dr_star_pct": "equivalent_relative_density_pct", "M": "m_steady"}
        | {"phi_s_deg": "phi_steady_deg", "q_cr_kpa": "q_steady_kpa", "su_ratio": "s_ucr_ratio"},
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_raw_data_equals_the_transcript(name):
    if not TRANSCRIPTS.exists():
        pytest.skip("the transcripts of the papers' tables are not at ../shared/papers/tables")
    series, results, renamed = TABLES[name]
    expected = pd.read_csv(TRANSCRIPTS / f"{name}.csv").rename(columns=renamed | {"dr_pct": "relative_density_pct"})
    ours = pd.read_csv(CHECKOUT / "raw_data" / series / "materials.csv")
    if results:
        ours = pd.read_csv(CHECKOUT / "raw_data" / series / f"{results}.csv").merge(ours, on="material", how="left")
    if series == "wu1985":
        sample = expected.pop("series").replace("AB", "") + expected.pop("sample").astype(str)
        expected["material"] = "Wu " + sample.str.replace(r".100", "100", regex=True) + " " + expected.material
        if results:
            assert list(ours.specimen.str[1:4]) == list(expected.pop("table").astype(str))
    if series == "scale_effect2022_gravel":
        expected["material"] = "Sandy gravel " + expected.pop("sample")
        expected["prepared_relative_density_pct"] *= 100
    pd.testing.assert_frame_equal(ours[expected.columns], expected, check_dtype=False, rtol=1e-12)


def test_the_example_has_no_error_and_cites_every_published_series(example):
    assert example.lab.findings(severity="error").empty
    published = example.lab.table("ingest/series").query("origin == 'published'")
    assert set(published.paper) == {"yousefpour", "wu1985", "scale_effect2022", "bensoula2015"}
    assert published.citation.notna().all()


@pytest.mark.parametrize(
    ("code", "rows"),
    [
        ("dilatation_mismatch", {"T4.5-A1-natural-01", *(f"T4.6-A5-crushed-0{n}" for n in range(1, 9))}),
        ("density_outside_limits", {"T4.5-A1-mixed-01"}),
        ("density_mismatch", {"T4.5-A1-natural-01", "T4.5-A1-natural-02", "T4.2-A4-crushed-01"}),
        ("angle_above_peak", {"T4.3-B5-crushed-01"}),
        ("steady_state_mismatch", {"Fc00-Dr15", "Fc00-Dr55"}),
    ],
)
def test_the_known_faults_are_found_and_no_others(example, code, rows):
    assert set(example.lab.findings(code).specimen.str.split("#").str[1]) == rows


def test_a_faulty_value_stays_as_printed_and_its_cause_is_named(example):
    name = "wu1985/triaxial#T4.6-A5-crushed-01"
    assert example.lab.table("printed").set_index("specimen").percent_dilatation_pct[name] == -65.74
    assert example.lab.findings("dilatation_mismatch").message.str.contains("divided by e_min").sum() == 8


def test_the_same_rules_find_the_same_faults_in_a_laboratory_table(lab):
    lab.write("own/series.yaml", "test: triaxial_cd\nmaterial: Pit sand\n")
    lab.write(
        "own/materials.csv",
        "material,e_min,e_max,min_density_g_cm3,max_density_g_cm3,e_critical_at_5psi\nPit sand,0.5,0.9,1.4,1.8,0.7\n",
    )
    lab.write(
        "own/results.csv",
        "specimen,confining_stress_kpa,phi_peak_deg,phi_6pct_deg,void_ratio,relative_density_pct,"
        "initial_density_g_cm3,percent_dilatation_pct,q_peak_kpa\n"
        "sound,35,40,39,0.6,75,1.68,50,126\n"
        "angle_above_peak,35,40,41,0.6,75,1.68,50,126\n"
        "density_mismatch,35,40,39,0.6,65,1.68,50,126\n"
        "density_outside_limits,35,40,39,0.6,75,1.3,50,126\n"
        "dilatation_mismatch,35,40,39,0.6,75,1.68,20,126\n",
    )
    found = lab.run().findings(severity="warning").dropna(subset="specimen")
    assert list(found.specimen.str.split("#").str[1]) == list(found.code)
    assert len(found) == 4


@pytest.mark.parametrize(
    ("columns", "cells", "severity", "code"),
    [
        ("min_density_g_cm3,max_density_g_cm3", "1.8,1.4", "error", "limits_reversed"),
        ("sieve_passing", "20: 60; 10: 70", "error", "bad_sieve_list"),
        ("sieve_passing", "20 60", "error", "bad_sieve_list"),
        ("host_material", "Nowhere sand", "warning", "unknown_host"),
        ("gs,e_min,max_density_g_cm3", "2.7,0.6,1.8", "warning", "void_ratio_mismatch"),
        ("gradation_e,gradation_n,gradation_area", "0.6,1,0.6", "warning", "gradation_mismatch"),
    ],
)
def test_faults_in_materials(lab, columns, cells, severity, code):
    lab.write("own/materials.csv", f"material,{columns}\nPit sand,{cells}\n")
    found = lab.run().findings(code, severity)
    assert list(zip(found.source_file, found.line, strict=True)) == [("own/materials.csv", 2)]
