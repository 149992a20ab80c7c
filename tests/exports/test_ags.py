"""results.ags, against python-ags4's checker and read back."""

import pytest
from pytest import approx

from ags_files import exported
from real_series import add_all
from workspaces import Lab


def _assert_reads_back(lab, folder, least):
    client = Lab(folder)
    client.write("received/results.ags", (lab.root / "processed/report/results.ags").read_bytes())
    assert client.run().findings(severity="error").empty
    envelopes = client.table("envelopes").query("state == 'peak'").dropna(subset="phi_deg")
    assert len(envelopes) >= least
    for _, found in envelopes.iterrows():
        own = lab.envelope(**found[["material", "set", "test", "origin"]])
        assert (found.n, found.phi_deg, found.c_kpa) == (
            own.n,
            approx(own.phi_deg, abs=0.1),
            approx(own.c_kpa, abs=0.25),
        )
        assert [found.reported_c_kpa, found.reported_phi_deg] == approx([own.c_kpa, own.phi_deg], abs=0.051)


@pytest.mark.slow
def test_the_example(lab, tmp_path):
    for name in ("simulated_shear_box", "simulated_triaxial_cd", "simulated_triaxial_cu"):
        lab.add_example(name)
    groups = exported(lab.set("report", issue_date="2030-01-31", client="A client"))
    assert (len(groups["SHBT"]), len(groups["TRET"])) == (9, 13)
    assert {"SHBT_PSIM", "TRET_PSIM", "SHBG_PHCV", "TREG_PHCV"} <= {row["DICT_HDNG"] for row in groups["DICT"]}
    assert float(groups["SHBG"][0]["SHBG_PHCV"]) == approx(32, abs=0.3)
    assert all("SIMULATED" in row["SHBG_REM"] for row in groups["SHBG"])
    assert (groups["TRAN"][0]["TRAN_DATE"], groups["TRAN"][0]["TRAN_RECV"]) == ("2030-01-31", "A client")
    _assert_reads_back(lab, tmp_path / "client", 7)


@pytest.mark.slow
def test_the_real_files(lab, tmp_path):
    add_all(lab).write("karlsruhe_undrained/series.yaml", "specimen: {location_id: K, sample_top_m: 1}")
    assert {"SHBT", "TRET", "TRIT"} <= exported(lab).keys()
    _assert_reads_back(lab, tmp_path / "client", 12)


@pytest.mark.parametrize(("depth", "written"), [("1,5", "1.50"), ("1.505", "1.505")])
@pytest.mark.slow
def test_identifiers_are_untouched_and_text_stays_on_its_line(lab, tmp_path, depth, written):
    identifiers = {"location_id": '=BH "1", é', "sample_ref": "007", "sample_type": "B+XX", "sample_id": "1E3"}
    groups = exported(lab.add_boxes(sample_top_m=depth, material='Dune "砂",\nwashed', **identifiers))
    assert list(groups["SAMP"][0].values()) == ['=BH "1", é', written, "007", "B+XX", "1E3"]
    assert groups["SHBG"][0]["SHBG_MATL"] == 'Dune "[U+7802]", washed'
    assert len(groups["SHBT"]) == 3


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"location_id": ["A", "A", ""]}, "location_id and sample_top_m are needed"),
        ({"location_id": ["A", "A", "孔1"]}, "outside Latin-1"),
        ({"sample_top_m": ["1", "1", "deep"]}, "not a depth"),
        ({"sample_top_m": ["1", "1", "2"], "sample_id": "S1"}, "another sample"),
        ({"set": ["a", "a", "b"]}, "another set"),
    ],
)
@pytest.mark.slow
def test_a_specimen_without_usable_identifiers_is_left_out_with_a_note(lab, columns, words):
    groups = exported(lab.add_boxes(**{"location_id": "A", "sample_top_m": "1"} | columns))
    assert [row["SHBT_NORM"] for row in groups["SHBT"]] == ["50.0", "100.0"]
    (message,) = lab.findings("left_out_of_ags", "note").message
    assert words in message
    assert words in (lab.root / "processed/report/index.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_with_no_identifiers_none_is_invented(lab):
    assert exported(lab.add_boxes()).keys() == {"PROJ", "TRAN", "TYPE", "UNIT"}


@pytest.mark.slow
def test_the_file_shows_the_state_of_the_review_and_keeps_test_numbers(lab):
    lab.add_boxes(location_id="A", sample_top_m=1, test_ref=["3", "1", "2"], b_value=0.5)
    groups = exported(lab.set("report", issue_date="2030-01-31"))
    assert [row["SHBT_TESN"] for row in groups["SHBT"]] == ["3", "1", "2"]
    assert "low b value" in groups["SHBG"][0]["SHBG_REM"]
    assert groups["TRAN"][0]["TRAN_STAT"] == "Issued"
    lab.write("sand/t4.csv", "")
    assert exported(lab)["TRAN"][0]["TRAN_STAT"] == "Draft"
