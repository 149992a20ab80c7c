"""The fitting routine against independent ones, and the verdicts."""

from dataclasses import astuple, replace

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from soilshear.papers.accuracy import check_claim
from soilshear.papers.catalogue import PAPERS, RELATIONS
from soilshear.papers.fitting import NoFitError, curve, fit
from soilshear.papers.relation import Claim, Coefficient
from soilshear.papers.uncertainty import SharedError
from soilshear.papers.verdicts import judge

LINE, SHARE = RELATIONS["yousefpour:10"], RELATIONS["yousefpour:1"]
X = np.linspace(2, 16, 8)
NOISE = np.random.default_rng(0).normal(size=8)


def test_a_line_agrees_with_the_textbook():
    y = 0.3 * X + 2 + 0.2 * NOISE
    found, expected = fit(LINE, X[None], y), stats.linregress(X, y)
    assert found.solution.values == approx([expected.slope, expected.intercept])
    assert found.solution.half_width(np.array([1, 0])) == approx(stats.t.ppf(0.975, 6) * expected.stderr)
    without = [np.polyfit(np.delete(X, index), np.delete(y, index), 1) for index in range(8)]
    assert found.leave_one_out == approx([y[i] - np.polyval(line, X[i]) for i, line in enumerate(without)])
    moved = [((np.polyval(line, X) - np.polyval(found.solution.values, X)) ** 2).sum() for line in without]
    assert found.cooks_distance == approx(np.array(moved) / (2 * found.solution.residual_deviation**2))


def test_a_curve_agrees_with_curve_fit():
    relation, sizes = RELATIONS["wu1985:4.1"], np.geomspace(0.1, 40, 8)
    y = relation.function(sizes, *relation.published) + 0.3 * NOISE
    found = fit(relation, sizes[None], y, exact_leave_one_out_points=8)
    values, covariance = optimize.curve_fit(relation.function, sizes, y, relation.published)
    assert found.solution.values == approx(values, rel=1e-4)
    assert found.solution.root @ found.solution.root.T == approx(covariance, rel=1e-3)
    without_first = optimize.curve_fit(relation.function, sizes[1:], y[1:], values)[0]
    assert found.leave_one_out[0] == approx(y[0] - relation.function(sizes[0], *without_first), rel=1e-3)


def test_as_many_points_as_coefficients_give_no_fit():
    with pytest.raises(NoFitError, match="needs at least 3 points for 2 coefficients, and has 2"):
        fit(LINE, X[None, :2], X[:2])


@pytest.mark.parametrize("freedom", [1, 5])
def test_a_shared_phi_cv_brings_its_error_and_its_freedom(freedom):
    error = SharedError("sand", 0.5, freedom, from_these_points=False)
    solution = fit(SHARE, X[None], 0.8 * X, shared_errors=[error] * 8).solution
    shift = fit(SHARE, X[None], 0.8 * X + 0.5).solution.values[0] - 0.8
    assert solution.half_width(np.ones(1)) == approx(stats.t.ppf(0.975, freedom) * shift)


@pytest.mark.parametrize(
    ("coefficient", "scatter", "verdict"),
    [
        (Coefficient("slope", 0.3), 0.1, "consistent"),
        (Coefficient("slope", 0.3), 0, "consistent"),
        (Coefficient("slope", 0.5), 0.1, "differs"),
        (Coefficient("slope", 0.45, span=(0.3, 0.6)), 0.1, "consistent"),
        (Coefficient("slope", 0.3), 5, "not_identifiable"),
        (Coefficient("slope", 0.3, precision=0.001), 0.1, "not_identifiable"),
        (Coefficient("slope"), 0.1, "no_published_value"),
    ],
)
def test_verdicts(coefficient, scatter, verdict):
    assert judge(coefficient, 0, fit(LINE, X[None], 0.3 * X + 2 + scatter * NOISE), 1).verdict == verdict


@pytest.mark.parametrize("span", [None, (0.29, 0.31)])
@pytest.mark.parametrize(("half_width", "loose"), [(0.14, False), (0.16, True)])
def test_agreement_within_more_than_half_the_value_is_loose(span, half_width, loose):
    scatter = NOISE - np.polyval(np.polyfit(X, NOISE, 1), X)
    scatter *= half_width / (stats.t.ppf(0.975, 6) * stats.linregress(X, scatter).stderr)
    found = judge(Coefficient("slope", 0.3, span), 0, fit(LINE, X[None], 0.35 * X + scatter), 1)
    assert (found.verdict, found.loose) == ("consistent", loose)


def test_the_table_marks_loose_agreement_in_its_own_column(example):
    found = example.rows("coefficients")
    consistent = found[found.verdict == "consistent"]
    share = (consistent.high - consistent.low) / 2 / consistent.published.abs()
    assert list(consistent.loose) == ["yes" if each > 0.5 else "no" for each in share]
    assert set(consistent.loose) == {"yes", "no"}
    assert not found[found.verdict != "consistent"].loose.isin(["yes", "no"]).any()


def test_one_value_of_the_input_identifies_no_slope():
    found = judge(LINE.coefficients[0], 0, fit(LINE, np.full((1, 8), 10.0), 5 + 0.1 * NOISE), 1)
    assert found.verdict == "not_identifiable"
    assert found.estimate is None


def test_a_curve_differs_only_if_the_other_coefficients_cannot_make_up_for_it(example):
    found = example.coefficients("wu1985:4.1").loc["b"]
    assert found.published > found.high
    assert found.verdict == "not_identifiable"
    assert set(example.coefficients("wu1985:4.6").verdict) == {"differs"}


def test_no_huge_interval_is_consistent(example):
    found = example.rows("coefficients", verdict="consistent")
    assert ((found.high - found.low) / 2 <= found.published.abs()).all()


def test_an_outlier_at_the_end_is_named_as_influential(lab, refit):
    lab.write("own/series.yaml", "test: direct_shear\n")
    rows = "".join(f"t{psi},{psi},{32 + 0.8 * psi + 6 * (psi == 20)},32\n" for psi in (2, 4, 6, 8, 10, 20))
    lab.write("own/results.csv", "specimen,psi_max_deg,phi_peak_deg,phi_cv_deg\n" + rows)
    found = refit(lab).summary("bolton1986:1")
    assert found.influential == "own/results#t20"
    assert (found.max_error_published, found.rmse_published) == approx((6, 6**0.5), rel=1e-5)
    assert found.rmse_refit < found.rmse_published < found.rmse_leave_one_out


@pytest.mark.parametrize(
    ("claim", "holds"),
    [
        (Claim("", 3), True),
        (Claim("", 2), False),
        (Claim("", 2, exceptions=1), None),
        (Claim("", 9, "percent"), False),
        (Claim("", 0.95, "r_squared"), True),
        (Claim("", 0.96, "r_squared"), False),
    ],
)
def test_claims(claim, holds):
    assert check_claim(claim, np.array([10.0, 20, 30]), np.array([10.0, 20, 33]), "°").holds is holds


def test_every_source_has_coefficients(example):
    assert set(example.rows("coefficients").paper) == {paper.name for paper in PAPERS}
    assert len(RELATIONS) == sum(len(paper.relations) for paper in PAPERS)


@pytest.mark.parametrize("name", [name for name, relation in RELATIONS.items() if relation.linear])
def test_a_relation_declared_linear_is_linear(name):
    relation, generator = RELATIONS[name], np.random.default_rng(0)
    inputs = generator.uniform(10, 30, (len(relation.inputs), 5))
    first, second = generator.normal(size=(2, len(relation.coefficients)))
    at_first, between, at_second = curve(relation, inputs, np.array([first, (first + second) / 2, second]))
    assert between == approx((at_first + at_second) / 2)


def test_a_line_fitted_as_a_curve_gets_the_same_inference():
    y = 0.3 * X + 2 + 0.2 * NOISE
    as_line, as_curve = (fit(replace(LINE, linear=linear), X[None], y) for linear in (True, False))
    for index, coefficient in enumerate((Coefficient("slope", 0.5), Coefficient("intercept", 2))):
        found, expected = (judge(coefficient, index, each, 1) for each in (as_curve, as_line))
        assert found.verdict == expected.verdict
        assert astuple(found.estimate) == approx(astuple(expected.estimate), rel=1e-5)
