"""Consolidation times, c_v and the rate of shear. The curves are simulated, except GDSLAB's and Brasília's."""

import numpy as np
import pytest

from consolidation_curves import ROOT_TIMES_MIN, box_log, random_step, settlement
from logs import codes, reduced, text
from soilshear import read_log, reduce_log
from soilshear.signal.consolidation import interpret, thinned
from workspaces import real

BOX = {"width_mm": 60, "height_mm": 20}
TIME = "Time (min)"


def values_of(folder, columns, **details):
    return reduced(folder, columns, BOX | details).values


def test_the_constructions_give_terzaghis_times(tmp_path):
    time_min = np.array([0, 0.25, 1, 2.25, 4, 6.25, 9, 16, 25, 36, 49, 64, 120, 240, 1440])
    settlement_um = np.array([0, 114, 178, 241, 305, 369, 433, 556, 661, 740, 792, 822, 848, 850, 850])
    reduction = reduced(tmp_path, box_log(time_min, settlement_um / 1000), BOX)
    values = reduction.values
    assert values["t50_min"] == pytest.approx(9.8, abs=0.15)
    assert 41.1 <= values["t90_min"] <= 41.8
    assert values["t100_min"] == pytest.approx(39.3, abs=0.3)
    assert values["required_time_min"] == pytest.approx(492, rel=0.02)
    assert values["cv_m2_year"] == pytest.approx(1.05, rel=0.05)
    assert values["shear_rate_mm_min"] == pytest.approx(0.004)
    assert values["time_to_failure_min"] == pytest.approx(750, rel=0.02)
    assert not [finding for finding in reduction.findings if finding.severity != "note"]


def test_a_fast_test_is_warned_of_and_the_advised_rate_passes(tmp_path):
    (finding,) = (
        each for each in reduced(tmp_path, box_log(rate_mm_min=0.5), BOX).findings if each.code == "shear_rate"
    )
    assert finding.severity == "warning"
    assert "in 6 min" in finding.message
    assert "0.0061 mm/min or less" in finding.message
    assert "shear_rate" not in codes(reduced(tmp_path, box_log(rate_mm_min=0.0061), BOX))


def test_a_wait_before_the_motor_starts_does_not_hide_a_fast_test(tmp_path):
    columns = box_log(rate_mm_min=0.5)
    columns[TIME][len(ROOT_TIMES_MIN) + 1 :] += 900
    assert values_of(tmp_path, columns)["time_to_failure_min"] == pytest.approx(6, rel=0.05)


def test_the_factor_is_a_setting_and_the_page_shows_the_constructions(lab):
    lab.write("clay/a.csv", text(box_log(rate_mm_min=0.01)))
    lab.write("clay/series.yaml", "origin: simulated\nspecimen: {width_mm: 60, height_mm: 20}\n")
    assert len(lab.run().findings("shear_rate")) == 1
    assert lab.set("validate", failure_time_factor_box=25).run("report").findings("shear_rate").empty
    assert lab.table("stages").required_time_min[0] == pytest.approx(245, rel=0.02)
    (figure,) = (lab.root / "processed/report/figures").glob("consolidation-*.svg")
    (page,) = (path for path in lab.root.rglob("*.html") if figure.name in path.read_text(encoding="utf-8"))
    assert "Levelled off (line 2)" in page.read_text(encoding="utf-8")


@pytest.mark.parametrize(("end_min", "has_t50"), [(25, False), (49, True)])
def test_a_consolidation_that_was_cut_short_is_warned_of(tmp_path, end_min, has_t50):
    reduction = reduced(tmp_path, box_log(ROOT_TIMES_MIN[end_min >= ROOT_TIMES_MIN], rate_mm_min=0.5), BOX)
    assert {"consolidation_unfinished", "shear_rate"} <= codes(reduction)
    if has_t50:
        assert reduction.values["t50_min"] == pytest.approx(9.84, rel=0.05)
    else:
        assert "t50_min" not in reduction.values
        assert 4 < reduction.values["t50_at_least_min"] < 9.84


def test_sand_has_no_t50_and_no_warning(tmp_path):
    settlement_mm = 0.4 * (ROOT_TIMES_MIN > 0) + 0.03 * np.log10(1 + ROOT_TIMES_MIN / 0.05)
    reduction = reduced(tmp_path, box_log(settlement_mm=settlement_mm, rate_mm_min=1), BOX)
    assert reduction.values["consolidation_curve"] == "too_quick"
    assert "t50_min" not in reduction.values
    assert not codes(reduction) & {"shear_rate", "consolidation_unfinished"}


@pytest.mark.parametrize("is_restarted", [False, True])
@pytest.mark.parametrize("first_row", [0, 1])
def test_the_last_load_step_is_used(tmp_path, is_restarted, first_row):
    first_mm, last_min = settlement(ROOT_TIMES_MIN, 2), ROOT_TIMES_MIN[first_row:]
    time_min = np.r_[ROOT_TIMES_MIN, last_min + (0 if is_restarted else 1440)]
    normal_kpa = np.r_[np.full(len(first_mm), 50), np.full(len(last_min) + 41, 100)]
    columns = box_log(time_min, np.r_[first_mm, first_mm[-1] + settlement(last_min, 20, 0.4)])
    values = values_of(tmp_path, columns | {"Normal stress (kPa)": normal_kpa})
    assert values["t50_min"] == pytest.approx(20, rel=0.03)


@pytest.mark.parametrize(
    ("drainage", "cv_m2_year", "factor"),
    [(None, None, 34), ("both_ends", 26.3, 34), ("one_end", 105, 34), ("side_and_both_ends", 1.05, 64)],
)
def test_a_cylinders_cv_needs_its_drainage(tmp_path, drainage, cv_m2_year, factor):
    strain_pct, rest = np.linspace(0, 15, 61), np.zeros(len(ROOT_TIMES_MIN))
    columns = {
        "Stage": ["Consolidation"] * len(rest) + ["Shear"] * 61,
        TIME: np.r_[ROOT_TIMES_MIN, strain_pct / 0.005],
        "Axial strain (%)": np.r_[rest, strain_pct],
        "Deviator stress (kPa)": np.r_[rest, 200 * (strain_pct / 6 * np.exp(1 - strain_pct / 6)) ** 0.5],
        "Volume change (cm3; contraction positive)": np.r_[4 * settlement(ROOT_TIMES_MIN), 3.4 + strain_pct / 5],
    }
    details = {"consolidated_height_mm": 100, "consolidated_diameter_mm": 50, "cell_pressure_kpa": 100}
    details |= {"test": "triaxial_cd"} | ({"drainage_boundaries": drainage} if drainage else {})
    values = reduced(tmp_path, columns, details).values
    assert values.get("cv_m2_year") == (cv_m2_year and pytest.approx(cv_m2_year, rel=0.03))
    assert values["required_time_min"] == pytest.approx(factor * 9.84, rel=0.03)
    assert values["shear_rate_mm_min"] == pytest.approx(0.005)


def test_each_stage_has_its_own_consolidation(tmp_path):
    logs = []
    for number, (normal_kpa, t50_min) in enumerate([(50, 4), (100, 10), (200, 25)]):
        log = box_log(settlement_mm=settlement(ROOT_TIMES_MIN, t50_min) + 0.88 * number, normal_kpa=normal_kpa)
        log = {name: np.array(values[:-23]) for name, values in log.items()}
        log["Horizontal displacement (mm)"] += 3.4 * number
        logs.append(log)
    stages = reduced(tmp_path, {name: np.concatenate([log[name] for log in logs]) for name in logs[0]}, BOX).stages
    assert list(stages.t50_min) == pytest.approx([4, 10, 25], rel=0.04)
    assert list(stages.shear_rate_mm_min) == pytest.approx([0.004] * 3)


def test_each_traverse_has_a_rate(tmp_path):
    travel_mm = np.linspace(0, 8, 41)
    columns = {
        "Traverse": np.repeat([1, 2, 3], 41),
        TIME: np.r_[travel_mm / 0.02, 500 + travel_mm / 0.05, 900 + travel_mm / 0.05],
        "Horizontal displacement (mm)": np.tile(travel_mm, 3),
        "Shear stress (kPa)": np.concatenate([level * np.tanh(travel_mm) for level in (50, 30, 29)]),
    }
    stages = reduced(tmp_path, columns, BOX | {"normal_stress_kpa": 100}).stages
    assert list(stages.shear_rate_mm_min) == pytest.approx([0.02, 0.05, 0.05])


def test_t50_is_within_a_tenth_on_noisy_curves_with_bedding_and_creep():
    random, errors = np.random.default_rng(0), []
    for _ in range(300):
        t50_min, time_min, settlement_mm = random_step(random)
        found = interpret(*thinned(time_min, settlement_mm), 0.02).construction
        errors.append(found.t50_min / t50_min - 1 if found else np.inf)
    # Of 2,000 such curves, 0.25 % were further off, and all had a t50.
    assert np.mean(np.abs(errors) > 0.1) < 0.025


def test_creep_alone_seldom_gets_a_t50():
    random, given = np.random.default_rng(0), 0
    for _ in range(200):
        _, time_min, _ = random_step(random)
        settlement_mm = 0.5 * time_min ** random.uniform(0.01, 0.15) + random.normal(0, 0.002, len(time_min))
        given += interpret(*thinned(time_min, settlement_mm), 0.02).construction is not None
    assert given <= 8


def test_gdslab_logs_agree_with_a_separate_calculation(lab):
    stages = lab.add_real("gdslab").run().table("stages")
    # The other calculation takes half of the final volume and fits another part of the curve.
    assert list(stages.t50_min) == pytest.approx([3.6, 33, 161], rel=0.25)
    assert list(stages.t100_min) == pytest.approx([14, 114, 628], rel=0.35)
    assert list(stages.shear_rate_mm_min) == pytest.approx([0.03] * 3, rel=0.02)
    assert list(lab.findings("shear_rate").specimen) == list(stages.specimen[1:])
    assert list(stages.consolidation_curve) == ["complete", "complete", "unfinished"]


def test_real_sand_has_its_rate_and_no_t50():
    values = reduce_log(read_log(real("brasilia_shear_box") / "NT80.csv")).values
    assert values["shear_rate_mm_min"] == pytest.approx(0.5, rel=0.01)
    assert values["consolidation_curve"] == "too_quick"
    assert reduce_log(read_log(real("ele_ds7") / "2_450N.ini")).values["consolidation_curve"] == "too_quick"


def test_a_tables_own_drainage_column_is_not_taken_for_the_boundaries(lab):
    lab.write("own/r.csv", "test,drainage,normal_stress_kpa,tau_peak_kpa\ndirect_shear,drained,50,40\n")
    assert list(lab.run().table("specimens").status) != ["excluded"]
