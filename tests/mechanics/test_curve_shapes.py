"""How often the rules on a curve's shape miss a fault, or doubt a sound simulated log."""

import numpy as np
import pytest
from scipy.stats import binom

import curve_shapes as shapes
from curve_shapes import TESTS, simulated
from logs import BOX, DISPLACEMENT, FORCE, RISE, box, codes, reduced

FIRST_SEED, COUNT = 0, 60
"""Any other seed must do as well."""
FLAT = {"transducer_limit", "copied_rows"}
NORMAL, SHEAR = "Normal stress (kPa)", "Shear stress (kPa)"


def found(log, columns):
    return {finding.code for finding in log.reduced(columns).findings}


def assert_rare(events, rate):
    assert sum(events) <= binom.isf(0.001, len(events), rate)


@pytest.mark.slow
def test_sound_logs_are_seldom_doubted():
    logs = map(simulated, range(FIRST_SEED, FIRST_SEED + 3 * COUNT))
    assert_rare([bool(found(log, log.columns()) & {*FLAT, "jammed", "never_failed", "slack"}) for log in logs], 0.005)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("fault", "tests", "expected", "miss_rate"),
    [
        (shapes.jammed, TESTS, {"jammed"}, 0.12),
        (shapes.stopped, TESTS, {"never_failed", "aborted"}, 0.09),
        (shapes.clipped, TESTS, FLAT, 0.13),
        (shapes.clipped_before_area_correction, TESTS[1:], FLAT, 0.16),
        (shapes.padded, TESTS, FLAT, 0.12),
        (shapes.with_slack, TESTS, {"slack"}, 0.07),
    ],
)
def test_a_fault_is_named(fault, tests, expected, miss_rate):
    """The rates are those of docs/performance.md."""
    logs = [simulated(seed, test=tests[seed % len(tests)]) for seed in range(FIRST_SEED, FIRST_SEED + COUNT)]
    assert_rare([not found(log, fault(log)) & expected for log in logs], miss_rate)


def on_contact_area(columns):
    share = 1 - columns[DISPLACEMENT] / 60
    return {DISPLACEMENT: columns[DISPLACEMENT], SHEAR: columns[FORCE] / 3.6 / share, NORMAL: 100 / share}


def doubts(reduction):
    return {finding.code for finding in reduction.findings if finding.severity != "note"}


@pytest.mark.parametrize("area_correction", [False, True])
def test_stresses_on_the_contact_area_are_no_drift_and_are_not_corrected_twice(tmp_path, area_correction):
    travel = np.linspace(0, 10, 51)
    columns = on_contact_area({DISPLACEMENT: travel, FORCE: 216 * (1 - np.exp(-travel) + 0.004 * np.sin(travel / 4))})
    reduction = reduced(tmp_path, columns, area_correction=area_correction)
    assert not doubts(reduction)
    assert reduction.values["corrections"] == "area, by the machine"
    assert reduction.values["normal_stress_kpa"] == pytest.approx(120)


def test_a_normal_stress_that_rises_otherwise_is_a_drift(tmp_path):
    columns = on_contact_area(box())
    assert "stress_drift" in codes(reduced(tmp_path, columns | {NORMAL: np.linspace(100, 112, 120)}))


def test_a_corrected_normal_stress_beside_a_nominal_shear_stress_gives_no_wrong_angle(tmp_path):
    force_n = box()[FORCE]
    reduction = reduced(tmp_path, on_contact_area(box()) | {SHEAR: force_n / 3.6, FORCE: force_n})
    assert "mixed_areas" in codes(reduction)
    assert reduction.values["phi_peak_deg"] == pytest.approx(40, abs=0.3)


@pytest.mark.parametrize(
    ("nominal_kpa", "criterion"),
    [((68, 68, 68), "max_stress"), ((68, 68, 68), "max_stress_to_limit"), ((68, 68, 55), "max_stress")],
    ids=["at the end", "at the limit", "before the end"],
)
def test_a_failure_point_that_the_area_correction_moves_past_the_peak_is_doubted(tmp_path, nominal_kpa, criterion):
    travel = np.linspace(0, 12, 121)
    shear_kpa = np.interp(travel, [0, 1, 2.5, 6, 9, 12], [0, 60, 73, *nominal_kpa])
    columns = {DISPLACEMENT: travel, FORCE: 3.6 * shear_kpa, RISE: 0.2 * np.tanh((travel - 2.5) / 1.5)}
    columns[FORCE] += np.random.default_rng(0).normal(0, 0.2, len(travel))
    reduction = reduced(tmp_path, columns, BOX, area_correction=True, failure_criterion=criterion)
    assert reduction.values["phi_peak_deg"] - reduction.values["phi_failure_deg"] > 1.5
    assert doubts(reduction) == {"peak_at_end"}
    assert not doubts(reduced(tmp_path, columns, BOX, area_correction=True, failure_criterion="max_stress_ratio"))


def test_a_peak_that_the_shrinking_area_hides_is_found_by_the_stress_ratio(tmp_path):
    columns = on_contact_area(box(100, 4))
    assert doubts(reduced(tmp_path, columns, BOX)) == {"peak_at_end"}
    remedied = reduced(tmp_path, columns, BOX, failure_criterion="max_stress_ratio")
    assert not doubts(remedied)
    assert remedied.values["phi_failure_deg"] == pytest.approx(32 + 0.8 * 4, abs=0.3)
