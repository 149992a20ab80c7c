"""`predict`, from Python and from the command line."""

import json

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from soilshear import predict, relations
from soilshear.apps.cli.main import main
from workspaces import CHECKOUT, command

MIXTURE = {"relative_density_pct": 70, "normal_stress_kpa": 200, "phi_cv_sand_deg": 33}
MIXTURE |= {"e_min_sand": 0.58, "e_min_mixture": 0.5}


def test_a_mixture_from_its_sand():
    found = predict("hamidi2009:7-11", MIXTURE)
    assert found.value == approx(33 + 200**0.65 * 0.08 + 5 * (5 * 0.7 - 1 - (4.5 - 0.006 * 200) * 0.08))
    assert (found.quantity, found.low, found.origin, found.warnings) == ("phi_peak_deg", None, None, ())


def test_field_scale_strength_from_a_gradation_carries_a_warning():
    inputs = {"dmax_mm": 600, "gradation_e": 0.02, "gradation_n": 0.4}
    phi, c = (predict(f"scale_effect2022:11:{name}:rockfill", inputs) for name in ("phi", "c"))
    area = phi.inputs["gradation_area"]
    assert area == approx(0.686, abs=0.0025)
    assert phi.value == approx(2.148 * np.log(600) + 15.357 / (1 - 1.52 * area + 1.075 * area**2))
    assert c.value == approx(14.778 * np.log(600) + (1 + 1412.21 * area) / (3.656 + 4.583 * area))
    assert phi.warnings == ("dmax_mm = 600 is outside the paper's range (largest particle size 20 to 60 mm).",)


def test_wus_peak_angle_from_void_ratios():
    # Sample A1 of Table 4.2, which reached 47.53°.
    found = predict("wu1985:4.33", {"fines_pct": 12, "void_ratio": 0.375, "e_critical": 0.47, "e_min": 0.304})
    assert found.inputs["percent_dilatation_pct"] == approx(57.23, abs=0.005)
    assert found.value == approx(47.53, abs=1)


def test_critical_strength_from_the_fines_content():
    found = predict("bensoula2015:4.2", {"fines_pct": 20, "void_ratio": 0.569})
    assert (found.quantity, found.value) == ("s_ucr_kpa", approx(100 * (0.29 - 0.165 * 0.823), abs=0.02))


def test_a_refit_gives_the_textbook_prediction_interval(example):
    points = example.points("yousefpour:10")
    line = stats.linregress(points.x, points.measured)
    spread = np.sqrt((points.residual**2).sum() / 10)
    reach = stats.t.ppf(0.975, 10) * np.hypot(spread * np.sqrt(1 + 1 / 12), line.stderr * (9 - points.x.mean()))
    expected = line.intercept + 9 * line.slope
    found = predict("yousefpour:10", {"psi_max_deg": 9}, refit=example.lab.root)
    assert (found.low, found.value, found.high) == approx((expected - reach, expected, expected + reach), rel=1e-5)
    assert (found.origin, found.warnings) == ("published", ())


def test_a_simulated_refit_says_so(example):
    found = predict("hamidi2009:7-11", MIXTURE, refit=example.lab.root)
    assert found.low < predict("hamidi2009:7-11", MIXTURE).value < found.high
    assert found.origin == "simulated"
    assert "simulated data" in found.warnings[-1]


def test_one_of_several_refits_must_be_chosen(example):
    with pytest.raises(ValueError, match=r"(?s)has 4 refits.*Babolsar sand \+ 10 % silt"):
        predict("yousefpour:1", {"psi_max_deg": 20}, refit=example.lab.root)
    found = predict("yousefpour:1", {"psi_max_deg": 20}, refit=example.lab.root, group="Babolsar sand")
    assert found.value == approx(20 * 0.682, abs=0.01)
    assert found.warnings == ("psi_max_deg = 20 is outside the refitted data (6.3 to 13.2).",)


@pytest.mark.parametrize(
    ("relation", "inputs", "warning"),
    [
        ("hamidi2009:7-11", MIXTURE | {"gravel_pct": 80}, "gravel content 0 to 60 %"),
        ("hamidi2009:7-11", MIXTURE | {"relative_density_pct": 0.7}, "relative density 35 to 85 %"),
        ("bensoula2015:4.2", {"fines_pct": 40, "void_ratio": 0.586}, "fines content 0 to 30 %"),
        ("yousefpour:10", {"psi_max_deg": 30}, "psi_max_deg = 30 is outside"),
        ("bolton1986:2-3:triaxial", {"relative_density_pct": 100, "p_failure_kpa": 20, "phi_cv_deg": 33}, "0 to 4"),
        ("scale_effect2022:11:c:gravel", {"dmax_mm": 30, "gradation_area": 1.1}, "Do not use this result"),
        ("scale_effect2022:11:phi:gravel", {"dmax_mm": 30, "gradation_e": -3, "gradation_n": 0.2}, "gradation_e = -3"),
    ],
)
def test_warnings(relation, inputs, warning):
    assert warning in " ".join(predict(relation, inputs).warnings)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("wu1958:4.33 fines_pct=1", "The nearest are wu1985:4.33"),
        ("scale_effect2022:9 dmax_mm=10", "Use one of: scale_effect2022:9:c, scale_effect2022:9:phi"),
        ("bensoula2015:4.2 fines=20", "Did you mean `fines_pct`?"),
        ("bensoula2015:4.2 fines_pct=20", "to work it out void_ratio"),
        ("bensoula2015:4.2 equivalent_void_ratio=0.8 void_ratio=0.6", "void_ratio would have no effect"),
        ("wu1985:4.24 fines_pct=120", "must be from 0 to 100"),
        ("wu1985:4.24 fines_pct=nan", "is impossible"),
        ("wu1985:4.24 fines_pct=1,5", "is not NAME=NUMBER"),
        ("wu1985:4.24 fines_pct=1 fines_pct=2", "given twice"),
        ("wu1985:3.11 relative_density_pct=50 min_density_pcf=120 max_density_pcf=100", "must be below"),
        ("bensoula2015:1.1 void_ratio=0.6 fines_pct=100", "is not defined for these inputs"),
        ("yousefpour:1 psi_max_deg=10", "prints no coefficients"),
        ("yousefpour:4 dilation_rate=1 --refit", "never refitted"),
        ("yousefpour:10 psi_max_deg=5 --group A", "Ask for a refit too"),
        ("yousefpour:10 psi_max_deg=5 --refit --workspace absent", "holds no refits"),
        ("yousefpour:10 psi_max_deg=5 --refit --dataset other", "no refit of that data set"),
        ("wu1985:4.23 fines_pct=10 --refit", "needs at least 6 points"),
    ],
)
def test_bad_requests_say_what_is_wrong(example, monkeypatch, capsys, words, message):
    monkeypatch.chdir(example.lab.root)
    assert main(["predict", *words.split()]) == 2
    printed = capsys.readouterr()
    assert message in printed.err
    assert not printed.out


def test_no_arguments_list_every_relation_with_its_inputs():
    done = command("predict")
    assert done.returncode == 0
    assert {each.name for each in relations()} <= set(done.stdout.split())
    assert "phi_peak_deg from psi_max_deg, phi_cv_deg" in done.stdout


def test_a_relation_alone_is_described(capsys):
    assert main(["predict", "hamidi2009:7-11"]) == 0
    printed = capsys.readouterr().out
    assert all(text in printed for text in (*MIXTURE, "k1 = 4.5", "150 to 450 kPa", "Alizadeh"))


def test_the_answer_goes_to_stdout_and_a_warning_to_stderr(capsys):
    assert main(["predict", "yousefpour:10", "psi_max_deg=30"]) == 0
    printed = capsys.readouterr()
    assert printed.out.startswith("phi_gain_deg = 11\n")
    assert printed.err.startswith("warning: psi_max_deg = 30")


@pytest.mark.parametrize("place", [0, 1, 2])
def test_options_may_stand_anywhere(example, capsys, place):
    words = ["yousefpour:10", "psi_max_deg=9"]
    words[place:place] = ["--refit", "--json", "--workspace", str(example.lab.root)]
    assert main(["predict", *words]) == 0
    expected = predict("yousefpour:10", {"psi_max_deg": 9}, refit=example.lab.root)
    assert json.loads(capsys.readouterr().out) == vars(expected) | {"warnings": []}


def test_a_refit_older_than_the_data_is_flagged(lab, capsys):
    lab.add_example("yousefpour").run(until="refit").write("new/log.csv", "1,2\n")
    assert main(["predict", "yousefpour:10", "psi_max_deg=9", "--refit", "--workspace", str(lab.root)]) == 0
    assert "raw_data has changed since the refit" in capsys.readouterr().err


def test_the_manual_names_every_relation():
    page = (CHECKOUT / "docs" / "relations.md").read_text(encoding="utf-8")
    assert [each.name for each in relations() if f"`{each.name.partition(':')[2]}`" not in page] == []
