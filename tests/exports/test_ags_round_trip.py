"""What comes in as AGS4 leaves with the same types, identifiers and strengths."""

import pandas as pd
import pytest
from pytest import approx

from ags_files import ags, described, exported, specimen
from workspaces import Lab

pytestmark = pytest.mark.slow

_LABELS = ["location_id", "sample_top_m", "sample_ref", "sample_type", "sample_id", "specimen_ref", "specimen_depth_m"]
_LABELS += ["test_ref", "ags_group", "ags_type", "ags_condition", "test", "direction", "set", "material"]
_NUMBERS = ["normal_stress_kpa", "start_stress_kpa", "normal_stress_residual_kpa", "tau_peak_kpa", "tau_residual_kpa"]
_NUMBERS += ["q_peak_kpa", "su_kpa", "radial_stress_failure_kpa", "axial_start_kpa", "pore_failure_kpa", "phi_peak_deg"]
_START, _CELL = [90, 180, 360], [390, 480, 660]
_UNDRAINED = {"CONP": _START, "CELL": _CELL, "PWPI": 300, "PWPF": [345, 390, 480], "DEVF": _START}
_DRAINED = {"CONP": _START, "CELL": _CELL, "DEVF": [180, 360, 720]}
_RESIDUAL = {"NORM": [100, 200, 400], "RES": [21.3, 42.5, 85]}
_TESTS = [
    ("SHBG", {"TYPE": "SMALL RSHEAR", "RPHI": 12}, _RESIDUAL),
    (
        "SHBG",
        {"TYPE": "DSS", "COND": "SOAKED"},
        _RESIDUAL | {"PEAK": [77, 154, 308], "PVST": [110, 220, 440], "RVST": [125, 250, 500]},
    ),
    ("TREG", {"TYPE": "CUM", "COND": "UNDISTURBED"}, _UNDRAINED),
    ("TREG", {"TYPE": ""}, _UNDRAINED),
    ("TREG", {"TYPE": "CIDE"}, _DRAINED | {"DEVF": [60, 120, 240]}),
    ("TREG", {"TYPE": "CADC"}, _DRAINED | {"CONP": [180, 360, 720], "CVP": [180, 360, 720], "CRP": _START}),
    ("TREG", {"TYPE": "SLOW"}, _DRAINED),
    ("TREG", {"TYPE": "UUP"}, {"CELL": [100, 200], "PWPI": [40, 140], "PWPF": [50, 150], "DEVF": [101, 102]}),
    ("TRIG", {"TYPE": "UNC", "COND": "REMOULDED"}, {"CELL": 0, "DEVF": 120, "TESN": ""}),
    ("TRIG", {"TYPE": "UUM"}, {"CELL": [50, 100], "DEVF": [160, 164], "TESN": ["b", "a"]}),
    ("TRIG", {"TYPE": "UU"}, {"CU": 175}),
]


def _assert_comes_back(lab, folder):
    client = Lab(folder)
    client.write("received/results.ags", (lab.root / "processed/report/results.ags").read_bytes())
    client.run()
    sent, received = (
        pd.read_csv(each.root / "processed/results/specimens.csv", dtype=dict.fromkeys(_LABELS, str))
        .sort_values(_LABELS)
        .reset_index(drop=True)
        for each in (lab, client)
    )
    assert set(sent.status) <= {"ok", "warning"}
    pd.testing.assert_frame_equal(sent[_LABELS], received[_LABELS])
    pd.testing.assert_frame_equal(sent[_NUMBERS], received[_NUMBERS], atol=0.051)
    assert set(client.findings(severity="warning").code) <= set(lab.findings(severity="warning").code)


def test_every_kind_of_test_leaves_as_it_came(lab, tmp_path):
    pieces = [
        specimen(group, general, {"LOCA_ID": "BH1 ", "SAMP_TYPE": "U100", "SPEC_REF": f"0{number}"}, **columns)
        for number, (group, general, columns) in enumerate(_TESTS)
    ]
    own = [("TREG_TYPE", "SLOW", "Drained, in stages"), ("SAMP_TYPE", "U100", "Open drive, 100 mm")]
    lab.write("job/in.ags", ags(*pieces, *(described(*each) for each in own)))
    groups = exported(lab)
    for group in ("SHBG", "TREG", "TRIG"):
        came = [(general["TYPE"], general.get("COND", "")) for name, general, _ in _TESTS if name == group]
        assert [(row[f"{group}_TYPE"], row[f"{group}_COND"]) for row in groups[group]] == came
    assert groups["LOCA"] == [{"LOCA_ID": "BH1 "}]
    assert set(own) <= {tuple(row.values()) for row in groups["ABBR"]}
    assert (groups["SHBG"][0]["SHBG_PHI"], groups["SHBG"][0]["SHBG_RPHI"]) == ("", "12.0")
    assert [groups["SHBT"][3][f"SHBT_{name}"] for name in ("NORM", "PVST", "RVST")] == ["100.0", "110.0", "125.0"]
    _assert_comes_back(lab, tmp_path / "client")


def test_the_real_files_leave_as_they_came(lab, tmp_path):
    exported(lab.add_real("bgs_ags4"))
    assert lab.findings("conflicting_headings").empty
    _assert_comes_back(lab, tmp_path / "client")


def test_a_corrected_type_and_corrected_pressures_leave_corrected(lab):
    excess = _UNDRAINED | {"PWPI": 0, "PWPF": [45, 90, 180]}
    extension = specimen("TREG", {"TYPE": "CIDC"}, {"SPEC_REF": 2}, **_DRAINED | {"DEVF": [60, 120, 240]})
    lab.write("job/in.ags", ags(specimen("TREG", {"TYPE": "CU"}, **excess), extension))
    lab.write("job/series.yaml", "read: {ags: {radial_stress: consolidation, types: {CIDC: CIDE}}}")
    groups = exported(lab)
    assert [(row["TREG_TYPE"], row["TREG_PHI"]) for row in groups["TREG"]] == [("CU", "30.0"), ("CIDE", "30.0")]
    assert [groups["TRET"][0][f"TRET_{name}"] for name in ("CELL", "PWPI", "PWPF")] == ["390.0", "300.0", "345.0"]


def test_one_code_cannot_leave_with_two_meanings(lab):
    for name, columns in (("drained", _DRAINED), ("undrained", _UNDRAINED)):
        test = specimen("TREG", {"TYPE": "T"}, {"LOCA_ID": name}, **columns)
        lab.write(f"job/{name}.ags", ags(test, described("TREG_TYPE", "T", name)))
    assert [row["LOCA_ID"] for row in exported(lab)["TREG"]] == ["drained"]
    assert "another kind of test" in lab.findings("left_out_of_ags").message.iloc[0]


def test_the_normal_stress_is_the_applied_one_under_an_area_correction(lab):
    lab.add_boxes(location_id="A", sample_top_m=1).set("smooth", area_correction=True)
    rows = exported(lab)["SHBT"]
    assert [float(row["SHBT_NORM"]) for row in rows] == [50, 100, 200]
    assert [float(row["SHBT_PVST"]) for row in rows] == approx(list(lab.specimens().normal_stress_kpa), abs=0.051)
    assert float(rows[0]["SHBT_PVST"]) > 51
