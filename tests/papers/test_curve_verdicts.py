"""Whether the published relation describes a soil: the rules one by one, and their rates on simulated soils."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from papers.verdict_trials import rates, refit_of
from soilshear.model.refit_settings import RefitSettings
from soilshear.papers.catalogue import RELATIONS
from soilshear.papers.relation import Coefficient, coefficients
from soilshear.papers.uncertainty import SharedError
from soilshear.tables.fit_tables import CURVE_VERDICTS
from soilshear.tables.verdict_wording import answer, qualifier
from soilshear.tables.verdict_wording import evidence as evidence_in_words

LINE, SHARE = RELATIONS["yousefpour:10"], RELATIONS["bolton1986:1"]
PSI = np.linspace(2, 18, 9)
GAIN = 0.3 * PSI + 2
PHI_CV = np.full(9, 32.0)
NOISE = np.array([1, -1, -1, 1, 0, 1, -1, -1, 1])


def verdicts(found):
    return [(each.verdict, each.caveat) for each in found.judgements]


def test_a_true_relation_is_consistent():
    found = refit_of(LINE, PSI, GAIN + 0.3 * NOISE).curve
    assert (found.verdict, found.caveat, found.systematic_error) == ("consistent", None, None)


def test_an_offset_differs_and_is_measured():
    found = refit_of(LINE, PSI, GAIN + 3 + 0.3 * NOISE)
    assert (found.curve.verdict, found.curve.systematic_error) == ("differs", approx(3, abs=0.05))
    assert verdicts(found) == [("consistent", None), ("differs", None)]


def test_a_certain_but_small_difference_is_said_not_to_matter():
    found = refit_of(LINE, PSI, GAIN + 0.4 + 0.02 * NOISE)
    assert (found.curve.verdict, found.curve.caveat) == ("consistent", "negligible")
    assert verdicts(found)[1] == ("differs", "negligible")


def test_the_tolerance_is_a_setting():
    strict = RefitSettings(curve_tolerance_deg=0.25)
    assert refit_of(LINE, PSI, GAIN + 0.4 + 0.02 * NOISE, settings=strict).curve.verdict == "differs"


def test_a_difference_that_rests_on_one_point_names_it():
    psi = np.r_[np.linspace(2, 8, 8), 25]
    found = refit_of(LINE, psi, 0.3 * psi + 2 + 0.1 * NOISE + 7 * (psi == 25))
    assert (found.curve.verdict, found.curve.caveat) == ("inconclusive", "single_point")
    assert verdicts(found)[0] == ("differs", "single_point")
    assert "t9" in found.curve.reason
    assert "t9" in found.judgements[0].reason


def test_an_outlier_does_not_excuse_a_curve_that_misses_the_other_points_too():
    found = refit_of(LINE, PSI, GAIN + 2.5 + 0.1 * NOISE + 6 * (PSI == 10)).curve
    assert (found.verdict, found.caveat) == ("differs", None)


def test_a_form_that_is_worse_than_the_mean_is_never_consistent():
    psi = np.linspace(9, 11, 9)
    found = refit_of(SHARE, [psi, PHI_CV], 40 - 0.1 * (psi - 10))
    assert found.refit_errors.r_squared < 0
    assert (found.curve.verdict, verdicts(found)) == ("inconclusive", [("poor_fit", None)])


def test_errors_that_no_refit_mends_are_a_poor_fit():
    assert refit_of(LINE, PSI, GAIN + 5 * NOISE).curve.verdict == "poor_fit"


@pytest.mark.parametrize(("scatter", "verdict"), [(0.3, "no_published_value"), (3, "poor_fit")])
def test_a_relation_without_published_values_is_judged_by_its_refit(scatter, verdict):
    unpublished = replace(LINE, coefficients=coefficients(slope=None, intercept=None))
    assert refit_of(unpublished, PSI, GAIN + scatter * NOISE).curve.verdict == verdict


@pytest.mark.parametrize(("count", "verdict"), [(2, "insufficient_data"), (3, "inconclusive"), (9, "consistent")])
def test_few_points_confirm_nothing(count, verdict):
    assert refit_of(LINE, PSI[:count], (GAIN + NOISE)[:count]).curve.verdict == verdict


@pytest.mark.parametrize(("offset", "verdict"), [(0, "consistent"), (5, "differs")])
def test_a_curve_is_judged_where_the_points_are_too_few_for_a_refit(offset, verdict):
    relation, fines_pct = RELATIONS["wu1985:4.24"], np.array([2, 10, 30, 60])
    found = refit_of(relation, fines_pct, relation.function(fines_pct, *relation.published) + offset + 0.1 * NOISE[:4])
    assert (found.fitted, found.curve.verdict) == (None, verdict)


@pytest.mark.parametrize(("b", "verdict"), [(0.41, "consistent"), (0.79, "consistent"), (1.1, "differs")])
def test_any_curve_in_a_published_range_will_do(b, verdict):
    ranged = (Coefficient("b", 0.6, span=(0.4, 0.8)),)
    assert refit_of(SHARE, [PSI, PHI_CV], 32 + b * PSI + 0.1 * NOISE, published=ranged).curve.verdict == verdict


@pytest.mark.parametrize(("standard_error", "verdict"), [(0.05, "differs"), (1, "inconclusive")])
def test_the_error_of_a_shared_phi_cv_is_not_held_against_the_curve(standard_error, verdict):
    shared = SharedError("sand", standard_error, 7, from_these_points=False)
    found = refit_of(SHARE, [PSI, PHI_CV], 34 + 0.8 * PSI + 0.1 * NOISE, shared_error=shared)
    assert found.curve.verdict == verdict


def test_points_outside_the_range_are_counted_in_the_reason():
    void_ratio = np.linspace(0.7, 1.3, 7)
    found = refit_of("bensoula2015:4.2", void_ratio, 0.29 - 0.165 * void_ratio).curve
    assert found.verdict == "consistent"
    assert "Outside the paper's range: 3 of the 7 points" in found.reason


@pytest.mark.parametrize(
    ("origin", "paper", "evidence", "words"),
    [
        ("published", "yousefpour", "reproduction", "no independent confirmation"),
        ("published", "another2020", "new_data", "an independent test"),
        ("measured", "", "new_data", "an independent test"),
        ("simulated", "yousefpour", "simulation", "no evidence about the paper"),
    ],
)
def test_reproducing_a_paper_is_told_from_confirming_it(origin, paper, evidence, words):
    found = refit_of(LINE, PSI, GAIN + 0.3 * NOISE, origin=origin, paper=paper)
    assert found.evidence == evidence
    assert words in evidence_in_words({"curve_verdict": found.curve.verdict, "evidence": found.evidence})


def test_every_verdict_has_its_own_words():
    assert len({answer(verdict) for verdict in CURVE_VERDICTS}) == len(CURVE_VERDICTS)
    assert qualifier({"caveat": "single_point"}) == "difference rests on one point"
    assert qualifier({"loose": "no"}) == ""


def test_the_tables_give_every_fit_its_verdict(example):
    fits = example.rows("relations")
    assert set(fits.curve_verdict) <= set(CURVE_VERDICTS)
    assert (example.rows("relations", curve_verdict="consistent").r_squared_published > 0).all()
    found = example.summary("bensoula2015:4.2", dataset="bensoula2015")
    assert (found.curve_verdict, found.evidence) == ("consistent", "reproduction")
    assert set(example.coefficients("wu1985:4.6").caveat) == {"negligible"}
    assert example.rows("coefficients", verdict="insufficient_data").refit.isna().all()
    assert example.rows("coefficients", verdict="no_published_value").published.isna().all()


# Each limit lies four or more standard errors from the rate in docs/relations.md, so that any seed meets it.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("count", "scatter", "error", "least", "most"),
    [
        (9, 0.5, 0, ("passed", 0.95), ("rejected", 0.02)),
        (9, 1, 0, ("passed", 0.65), ("rejected", 0.08)),
        (9, 0.5, 2, ("rejected", 0.5), ("passed", 0.02)),
        (4, 1, 2, ("rejected", 0.02), ("passed", 0.03)),
    ],
)
def test_the_rates_on_simulated_soils(count, scatter, error, least, most):
    found = rates(count, scatter, error, trials=240, seed=1)
    assert found[least[0]] >= least[1]
    assert found[most[0]] <= most[1]
