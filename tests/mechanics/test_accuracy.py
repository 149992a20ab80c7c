"""ψ_max and φ_cv on simulated logs with noise, two skips and two spikes each."""

from itertools import cycle

import numpy as np
import pytest

from logs import BOX, DISPLACEMENT, FORCE, RISE, box, reduced, renamed
from soilshear.simulation.logs import SHAPES


@pytest.mark.parametrize(("rows", "count"), [(30, 150), (400, 150), (20_000, 15)])
def test_dilation_and_critical_angle(tmp_path, rows, count):
    # At 30 rows these seeds do better than the benchmark's larger sample: see docs/performance.md.
    truths = np.linspace(2, 21, count)
    found = [
        reduced(tmp_path, box(100, psi_deg, seed, rows=rows, shape=shape, faults=2)).values
        for seed, (psi_deg, shape) in enumerate(zip(truths, cycle(SHAPES)))
    ]
    psi_deg, phi_deg = (np.array([values[name] for values in found]) for name in ("psi_max_deg", "phi_peak_deg"))
    assert np.mean(np.abs(psi_deg - truths) <= 0.5) >= 0.95
    assert np.polyfit(psi_deg, phi_deg, 1)[1] == pytest.approx(32, abs=0.3)


@pytest.mark.parametrize("seed", range(8))
def test_rounded_uneven_readings_that_step_backwards_with_an_unstated_sign(tmp_path, seed):
    generator = np.random.default_rng(seed)
    dense = renamed(box(100, 12, seed, rows=1200, faults=2), DISPLACEMENT, FORCE, "Vertical displacement (mm)")
    kept = np.r_[0, np.sort(generator.choice(np.arange(1, 1200), 450, replace=False))]
    travel, force, rise = (values[kept] for values in dense.values())
    log = dict(zip(dense, (travel + generator.normal(0, 0.005, 451), force, -rise.round(2)), strict=True))
    assert reduced(tmp_path, log, BOX).values["psi_max_deg"] == pytest.approx(12, abs=0.8)


def test_what_was_mended_is_recorded_with_its_line(tmp_path):
    log = box(rows=400)
    log[RISE][100:] += 0.1
    log[RISE][250] -= 0.1
    (finding,) = (finding for finding in reduced(tmp_path, log).findings if finding.code == "mended")
    assert "1 spike(s) and 1 skip(s) were mended (lines 102, 252)" in finding.message


@pytest.mark.parametrize(("rows", "severity"), [(30, "warning"), (400, "note")])
def test_mending_among_few_readings_is_a_warning(tmp_path, rows, severity):
    log = box(rows=rows)
    log[RISE][rows // 2 :] += 0.15
    assert [finding.severity for finding in reduced(tmp_path, log).findings if finding.code == "mended"] == [severity]


@pytest.mark.parametrize(("rows", "places", "noise_mm"), [(400, 1, 0), (5000, 2, 0), (20_000, 4, 0.002)])
def test_travel_that_is_logged_more_finely_than_its_gauge_resolves(tmp_path, rows, places, noise_mm):
    for seed in range(6):
        log = box(100, 12, seed, rows=rows, faults=2)
        log[DISPLACEMENT] = (log[DISPLACEMENT] + np.random.default_rng(seed).normal(0, noise_mm, rows)).round(places)
        assert reduced(tmp_path, log).values["psi_max_deg"] == pytest.approx(12, abs=0.6)


def test_dense_readings_that_are_all_coarsely_rounded(tmp_path):
    for seed in range(12):
        log = {name: values.round(2) for name, values in box(100, 12, seed, rows=20_000, faults=2).items()}
        assert reduced(tmp_path, log).values["psi_max_deg"] == pytest.approx(12, abs=0.5)


def test_a_box_that_moves_in_jerks_has_no_skips(tmp_path):
    log = {name: np.repeat(values, 4) for name, values in box(100, 20, rows=200).items()}
    values = reduced(tmp_path, log).values
    assert (values["skips_mended"], values["psi_max_deg"]) == (0, pytest.approx(20, abs=0.5))
