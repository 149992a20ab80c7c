"""Hamidi's programme, from simulated logs to eq. 7 to 11."""

import pandas as pd
import pytest
from pytest import approx

from soilshear.simulation import hamidi
from workspaces import CHECKOUT


def test_the_example_logs_are_what_the_generator_writes(tmp_path):
    hamidi.write(tmp_path)
    kept = CHECKOUT / "raw_data" / "simulated_hamidi2009"
    assert {path.name for path in kept.iterdir()} == {path.name for path in tmp_path.iterdir()}
    assert (kept / "series.yaml").read_bytes() == (tmp_path / "series.yaml").read_bytes()
    for path in tmp_path.glob("*.csv"):
        # Another platform may round the last digit the other way.
        pd.testing.assert_frame_equal(pd.read_csv(kept / path.name), pd.read_csv(path), rtol=0, atol=1.5e-4)
    assert sum(path.stat().st_size for path in kept.iterdir()) < 1e6


@pytest.mark.parametrize(
    ("equation", "count", "made_from"),
    [
        ("7-8", 18, {"exponent": (0.65, 0.02)}),
        ("9", 63, {"b0": (0.8, 0.02), "b1": (3, 0.3), "b2": (0.003, 0.0006)}),
        ("10-11", 63, {"k_density": (5, 0.1), "k0": (1, 0.06), "k1": (4.5, 0.7), "k2": (0.006, 0.002)}),
    ],
)
def test_the_refit_recovers_the_coefficients(example, equation, count, made_from):
    found = example.coefficients(f"hamidi2009:{equation}")
    assert found.refit.to_dict() == {name: approx(value, abs=within) for name, (value, within) in made_from.items()}
    assert set(found.verdict) == {"consistent"}
    assert set(found.n) == {count}


def test_the_whole_chain_predicts_the_mixtures_from_their_sand(example):
    found = example.summary("hamidi2009:7-11")
    assert found.max_error_published < 1
    assert found.claim_holds == "yes"
    assert "differs" not in set(example.coefficients("hamidi2009:7-11").verdict)


def test_b_is_fitted_for_each_mixture_and_stress(example):
    found = example.rows("coefficients", "hamidi2009:6")
    assert len(found) == 7 * 3
    assert list(found.refit) == approx(list(found.published), abs=0.04)


def test_every_row_says_simulated(example):
    for table in ("coefficients", "relations", "predictions", "derived", "solutions"):
        assert set(example.rows(table, paper="hamidi2009").origin) == {"simulated"}
    assert example.rows("relations", origin="simulated").note.str.contains("no evidence about the paper").all()
