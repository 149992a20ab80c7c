"""ψ_max and φ_cv on simulated logs with noise, two offsets and two spikes each.

Some logs are missed, so a test that allowed none would pass only on lucky seeds. Each test gives the rate of misses
that was measured on other seeds, and allows as many as that rate exceeds in one block of seeds in a thousand. Where
none of n logs was missed, the rate is taken as 3/n, its upper 95 % limit.
"""

from itertools import cycle

import numpy as np
import pytest
from scipy.stats import binom

from logs import BOX, DISPLACEMENT, FORCE, RISE, box, reduced, renamed
from soilshear.simulation.logs import SHAPES

FIRST_SEED = 0
"""Any other must do as well."""
FALSE_ALARM_RATE = 0.001


def seeds(count):
    return range(FIRST_SEED, FIRST_SEED + count)


def assert_few_misses(errors_deg, tolerance_deg, miss_rate):
    misses = np.sum(~(np.abs(errors_deg) <= tolerance_deg))
    assert misses <= binom.isf(FALSE_ALARM_RATE, len(errors_deg), miss_rate)


def psi_errors_deg(folder, logs, true_deg=12):
    return np.array([reduced(folder, log, BOX).values["psi_max_deg"] - true_deg for log in logs])


@pytest.mark.parametrize(
    ("rows", "count", "miss_rate", "phi_cv_tolerance_deg"),
    [
        # 203 of 3,000 missed: 93 % are within 0.5°, and at least 88 % of these 300 must be. The misses also raise
        # φ_cv, by 0.17° on average and by up to 0.5° in a block of 150, so it is not held to 0.3° here.
        pytest.param(30, 300, 0.07, 0.7, marks=pytest.mark.slow),
        # None of 1,500 missed. φ_cv is 0.05° high, with a standard deviation of 0.01° between blocks.
        (400, 150, 0.002, 0.3),
        # None of 300 missed. φ_cv is 0.02° high, with the same standard deviation.
        (20_000, 15, 0.01, 0.3),
    ],
)
@pytest.mark.slow
def test_dilation_and_critical_angle(tmp_path, rows, count, miss_rate, phi_cv_tolerance_deg):
    truths = np.linspace(2, 21, count)
    found = [
        reduced(tmp_path, box(100, psi_deg, seed, rows=rows, shape=shape, faults=2)).values
        for seed, psi_deg, shape in zip(seeds(count), truths, cycle(SHAPES))
    ]
    psi_deg, phi_deg = (np.array([values[name] for values in found]) for name in ("psi_max_deg", "phi_peak_deg"))
    assert_few_misses(psi_deg - truths, 0.5, miss_rate)
    assert np.polyfit(psi_deg, phi_deg, 1)[1] == pytest.approx(32, abs=phi_cv_tolerance_deg)


def test_rounded_uneven_readings_that_step_backwards_with_an_unstated_sign(tmp_path):
    def log(seed):
        generator = np.random.default_rng(seed)
        dense = renamed(box(100, 12, seed, rows=1200, faults=2), DISPLACEMENT, FORCE, "Vertical displacement (mm)")
        kept = np.r_[0, np.sort(generator.choice(np.arange(1, 1200), 450, replace=False))]
        travel, force, rise = (values[kept] for values in dense.values())
        return dict(zip(dense, (travel + generator.normal(0, 0.005, 451), force, -rise.round(2)), strict=True))

    # 1 of 1,200 missed, by 0.9°: an offset that coincides with a spike passes for dilation.
    assert_few_misses(psi_errors_deg(tmp_path, map(log, seeds(100))), 0.8, miss_rate=0.003)


# Missed: 4 of 600, none of 300 and none of 300.
@pytest.mark.parametrize(
    ("rows", "places", "noise_mm", "count"), [(400, 1, 0, 60), (5000, 2, 0, 12), (20_000, 4, 0.002, 12)]
)
def test_travel_that_is_logged_more_finely_than_its_gauge_resolves(tmp_path, rows, places, noise_mm, count):
    def log(seed):
        columns = box(100, 12, seed, rows=rows, faults=2)
        noisy_mm = columns[DISPLACEMENT] + np.random.default_rng(seed).normal(0, noise_mm, rows)
        return columns | {DISPLACEMENT: noisy_mm.round(places)}

    assert_few_misses(psi_errors_deg(tmp_path, map(log, seeds(count))), 0.6, miss_rate=0.01)


def test_dense_readings_that_are_all_coarsely_rounded(tmp_path):
    def log(seed):
        return {name: values.round(2) for name, values in box(100, 12, seed, rows=20_000, faults=2).items()}

    # None of 300 missed.
    assert_few_misses(psi_errors_deg(tmp_path, map(log, seeds(12))), 0.5, miss_rate=0.01)


# Each of the single logs below passed on all of 300 seeds.


def test_what_was_corrected_is_recorded_with_its_line(tmp_path):
    log = box(seed=FIRST_SEED, rows=400)
    log[RISE][100:] += 0.1
    log[RISE][250] -= 0.1
    reduction = reduced(tmp_path, log)
    (finding,) = (finding for finding in reduction.findings if finding.code == "mended")
    assert (reduction.values["spikes_mended"], reduction.values["skips_mended"]) == (1, 1)
    assert "lines 102, 252" in finding.message


@pytest.mark.parametrize(("rows", "severity"), [(30, "warning"), (400, "note")])
def test_a_correction_among_few_readings_is_a_warning(tmp_path, rows, severity):
    log = box(seed=FIRST_SEED, rows=rows)
    log[RISE][rows // 2 :] += 0.15
    assert [finding.severity for finding in reduced(tmp_path, log).findings if finding.code == "mended"] == [severity]


def test_a_box_that_moves_in_jerks_has_no_offsets(tmp_path):
    log = {name: np.repeat(values, 4) for name, values in box(100, 20, FIRST_SEED, rows=200).items()}
    values = reduced(tmp_path, log).values
    assert (values["skips_mended"], values["psi_max_deg"]) == (0, pytest.approx(20, abs=0.5))
