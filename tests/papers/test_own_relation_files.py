"""A researcher's own relation: what its file may hold, and how it is fitted."""

import numpy as np
import pytest
from pytest import approx

from own_relations import EXAMPLE, changed, write_relation
from soilshear.model.refit_settings import RefitSettings
from soilshear.papers.data_set import data_sets
from soilshear.papers.own.formula import Formula
from soilshear.papers.refitting import refit_papers
from soilshear.project.relation_files import read_relations

GRID = [(void_ratio, stress_kpa) for void_ratio in (0.6, 0.7, 0.8, 0.9) for stress_kpa in (50.0, 100.0, 400.0)]


def _specimens(angle_deg, material="Sand", **columns):
    common = {"series": "own", "origin": "measured", "test": "triaxial_cd", "material": material} | columns
    return [
        common
        | {"specimen": f"{material} {number}", "void_ratio": void_ratio, "confining_stress_kpa": stress_kpa}
        | {"phi_peak_deg": float(angle_deg(void_ratio, stress_kpa))}
        for number, (void_ratio, stress_kpa) in enumerate(GRID)
    ]


def _plane(void_ratio, stress_kpa):
    return 60 - 30 * void_ratio - 2 * np.log10(stress_kpa / 100)


def _refits(root, content, specimens, materials=()):
    write_relation(root, "mine", content)
    own = read_relations(root)
    assert own.errors == {}
    materials = [{"series": "own", "origin": "measured"} | row for row in materials]
    found = data_sets(specimens=specimens, materials=materials, printed=[], settings=RefitSettings())
    (result,) = refit_papers(own.papers, found)
    return result.refits


def _values(refit):
    return [each.estimate.value for each in refit.judgements]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + 2 * x ^ 2", 19),
        ("-x ** 2", -9),
        ("2 × x − 1", 5),
        ("1 / 2 * x", 1.5),
        ("x ^ -1", 1 / 3),
        ("ln(exp(x)) + log10(100)", 5),
        ("degrees(atan(tan(radians(10 * x))))", 30),
        ("max(x, 4) - min(x, pi)", 1),
        ("lambda * x", 6),
    ],
)
def test_arithmetic(text, expected):
    assert Formula(text)({"x": np.array([3.0]), "lambda": 2.0}) == approx([expected])


@pytest.mark.parametrize(
    "text",
    [
        "open('{marker}', 'w')",
        "__import__('pathlib').Path('{marker}').touch()",
        "void_ratio.tofile('{marker}')",
        "void_ratio[0]",
        "[x for x in void_ratio]",
        "(1 if void_ratio else 2)",
        "(void_ratio > 1)",
        "(x := 1)",
        "'text'",
        "True",
        "2j",
        "9 ** 9 ** 9",
        "1 / 0",
        "-" * 400 + "1",
        "(" * 230 + "1" + ")" * 230,
        "1 + " * 200 + "1",
    ],
    ids=lambda text: text[:24],
)
def test_anything_but_arithmetic_is_refused_and_not_run(tmp_path, text):
    marker = tmp_path / "ran"
    write_relation(tmp_path, "mine", changed(formula="a + b + c * void_ratio + " + text.format(marker=marker)))
    error = read_relations(tmp_path).errors["mine"]
    assert (error.code, error.line) == ("bad_relation", 4)
    assert not marker.exists()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (EXAMPLE.replace("* void_ratio", "* void_raito"), "Did you mean `void_ratio`?"),
        (EXAMPLE.replace("stress_kpa", "stress"), "Did you mean `confining_stress_kpa`?"),
        (EXAMPLE.replace("* void_ratio", "* fines"), "Did you mean `fines_pct`?"),
        (changed(response="phi_peak"), "Did you mean `phi_peak_deg`?"),
        (changed(response="material"), "holds text"),
        (changed(test="triaxal_cd"), "Did you mean `triaxial_cd`?"),
        (changed(test=None), "test: is missing"),
        (EXAMPLE.replace("formula:", "fromula:"), "`formula`"),
        (EXAMPLE.replace("log10", "log"), "Write log10 or ln"),
        (EXAMPLE.replace("formula:", "formula: phi ="), "only the right-hand side"),
        (EXAMPLE.replace("/ 100", "/ 100,5"), "Check the commas"),
        (changed(formula="a + b + c * tan(psi_max_deg)"), "tan(radians(psi_max_deg))"),
        (changed(formula="a + b + c * phi_peak_deg"), "predict itself"),
        (changed(formula="a + b + c"), "uses no column"),
        (changed(formula="a + b * void_ratio"), "`c` is not in the formula"),
        (changed(coefficients={"a": 1, "b": 2}), "add `c: null`"),
        (changed(coefficients={"a": 1, "b": 2, "c": "much"}), "coefficients"),
        (changed(coefficients={"a": 1, "b": 2, "c": float("nan")}), "coefficients"),
        (changed(ranges={"void_ratio": [1, 0.5]}), "lower limit first"),
        (changed(response="e_min"), "one value for a material"),
        (EXAMPLE.replace("}", ""), "not valid YAML"),
        ("", "response"),
        ("- a list", "key"),
        (b"\x00\xff\xfe\x01", "not plain text"),
    ],
    ids=lambda each: str(each)[-24:],
)
def test_a_faulty_file_is_explained_and_spares_the_others(tmp_path, content, said):
    write_relation(tmp_path, "bad", content)
    write_relation(tmp_path, "good", EXAMPLE)
    own = read_relations(tmp_path)
    error = own.errors["bad"]
    assert (error.severity, error.code, error.source_file) == ("error", "bad_relation", "configs/relations/bad.yaml")
    assert said in error.message
    assert [paper.name for paper in own.papers] == ["good"]


@pytest.mark.parametrize(
    ("names", "said"),
    [
        (["wu1985"], "published paper's name"),
        (["my peak"], "no spaces"),
        (["mine.yaml.txt"], "Rename it to mine.yaml."),
        (["mine.yaml", "mine.yml"], "same name"),
    ],
)
def test_a_name_that_cannot_be_used(tmp_path, names, said):
    for name in names:
        write_relation(tmp_path, name, EXAMPLE)
    own = read_relations(tmp_path)
    assert own.papers == ()
    assert [said in error.message for error in own.errors.values()] == [True] * len(names)


@pytest.mark.parametrize(("a", "verdict"), [(60, "consistent"), (65, "differs"), (None, "no_published_value")])
def test_the_stated_values_are_judged(tmp_path, a, verdict):
    (refit,) = _refits(tmp_path, changed(coefficients={"a": a, "b": 30, "c": 2}), _specimens(_plane))
    assert _values(refit) == approx([60, 30, 2])
    assert (refit.judgements[0].verdict, refit.curve.verdict) == (verdict, verdict)


@pytest.mark.parametrize(
    ("formula", "truth"),
    [
        ("a * void_ratio ^ b * (confining_stress_kpa / 100) ^ c", [33, -0.6, -0.04]),
        ("a + b * exp(-confining_stress_kpa / c) / void_ratio", [31, 8, 180]),
        ("a + b / (c + confining_stress_kpa)", [30, 900, 60]),
    ],
)
def test_a_curved_form_needs_no_starting_values(tmp_path, formula, truth):
    def angle_deg(void_ratio, stress_kpa):
        known = {"void_ratio": void_ratio, "confining_stress_kpa": stress_kpa}
        return Formula(formula)(known | dict(zip("abc", map(float, truth), strict=True)))

    (refit,) = _refits(tmp_path, changed(formula=formula, coefficients=dict.fromkeys("abc")), _specimens(angle_deg))
    assert _values(refit) == approx(truth, rel=1e-4)


def test_a_specimen_that_the_formula_cannot_take_is_left_out_with_its_reason(tmp_path):
    specimens = _specimens(_plane)
    specimens[0]["confining_stress_kpa"] = 0.0
    del specimens[1]["void_ratio"]
    (refit,) = _refits(tmp_path, EXAMPLE, specimens)
    assert _values(refit) == approx([60, 30, 2])
    assert refit.missing == "the formula is not defined for its values (1 point); needs void_ratio (1 point)"


def test_materials_are_fitted_apart_unless_the_formula_compares_them(tmp_path):
    fines_pct = {"Clean": 0.0, "Silty": 20.0}
    specimens = _specimens(_plane, "Clean") + _specimens(lambda *state: _plane(*state) - 4, "Silty")
    materials = [{"material": name, "fines_pct": value} for name, value in fines_pct.items()]
    apart = _refits(tmp_path, EXAMPLE, specimens, materials)
    assert {each.source.group: _values(each)[0] for each in apart} == approx({"Clean": 60, "Silty": 56})
    formula = "a - b * void_ratio - 2 * log10(confining_stress_kpa / 100) - c * fines_pct"
    (together,) = _refits(tmp_path, changed(formula=formula), specimens, materials)
    assert _values(together) == approx([60, 30, 0.2])


def test_a_relation_between_material_properties_has_a_point_for_each_material(tmp_path):
    materials = [
        {"material": f"M{fines}", "fines_pct": fines, "e_min": 0.6 - 0.005 * fines} for fines in (0.0, 10.0, 30.0)
    ]
    specimens = [row for each in materials for row in _specimens(_plane, each["material"])]
    content = "response: e_min\nformula: a - b * fines_pct\ncoefficients: {a: null, b: null}\n"
    (refit,) = _refits(tmp_path, content, specimens, materials)
    assert (refit.n_used, _values(refit)) == (3, approx([0.6, 0.005]))
