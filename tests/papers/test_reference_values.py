"""Values worked out from the papers' tables independently of this project, to their printed digits."""

import numpy as np
import pytest
from pytest import approx

from real_series import KARLSRUHE_MATERIALS
from soilshear import predict
from soilshear.papers.catalogue import RELATIONS
from soilshear.papers.published.scale_effect2022.equations import gradation_area


def value(relation, **inputs):
    return predict(relation, inputs).value


def test_bolton_on_the_karlsruhe_logs(lab, refit):
    lab.add_real("karlsruhe_drained").write("karlsruhe_drained/materials.csv", KARLSRUHE_MATERIALS)
    found = refit(lab).coefficients("bolton1986:2-3:triaxial", origin="measured")
    # The reference holds φ_cv at a rounded 33.0°; 0.05° of it moves R by 0.017.
    assert found.refit.to_dict() == approx({"Q": 9.97, "R": 0.81}, abs=0.02)
    assert set(found.n) == {25}
    assert set(found.verdict) == {"consistent"}


@pytest.mark.parametrize(
    ("relation", "published"),
    [
        ("bolton1986:1", (0.8,)),
        ("bolton1986:2", (10, 1)),
        ("hamidi2009:7-8", (0.65,)),
        ("hamidi2009:9", (0.8, 3, 0.003)),
        ("hamidi2009:10-11", (5, 1, 4.5, 0.006)),
        ("yousefpour:10", (0.3, 2)),
        ("bensoula2015:4.2", (-0.165, 0.290)),
        ("bensoula2015:4.4", (0.0537, 0.1506)),
        ("scale_effect2022:11:c:gravel", (14.506, -6.11, 0.572, -0.518)),
        ("scale_effect2022:11:phi:gravel", (4.937, 26.991, -1.830, 2.352)),
    ],
)
def test_published_coefficients(relation, published):
    assert RELATIONS[relation].published == published


@pytest.mark.parametrize(("variant", "factor"), [("triaxial", 3), ("plane_strain", 5)])
def test_bolton_takes_the_density_as_a_fraction(variant, factor):
    found = value(f"bolton1986:2-3:{variant}", relative_density_pct=80, p_failure_kpa=np.e**5, phi_cv_deg=33)
    assert found == approx(33 + factor * (0.8 * (10 - 5) - 1))


def test_the_void_ratio_term_has_opposite_signs_in_hamidi_4_and_11():
    state = {"relative_density_pct": 60, "e_min_drop": 0.1}
    assert value("hamidi2009:4", **state) == approx(2 + 0.43)
    assert value("hamidi2009:10-11", **state, normal_stress_kpa=250, phi_cv_deg=30) == approx(30 + 5 * (2 - 0.3))


@pytest.mark.parametrize(
    ("relation", "inputs", "expected"),
    [
        ("hamidi2009:5", {"dilation_rate": 1}, 45),
        ("hamidi2009:9", {"psi_max_deg": 10, "e_min_drop": 0.1, "normal_stress_kpa": 300, "phi_cv_deg": 30}, 35.9),
        ("yousefpour:4", {"dilation_rate": 0.6}, 2),
        ("yousefpour:6", {"psi_max_deg": 10, "e_min_uncemented": 0.5, "e_min_cemented": 0.4}, 1.2),
        ("yousefpour:7", {"dry_unit_weight_kn_m3": 16, "min_unit_weight_kn_m3": 12, "max_unit_weight_kn_m3": 18}, 75),
        ("yousefpour:8", {"dry_unit_weight_kn_m3": 16, "max_unit_weight_kn_m3": 20}, 80),
        ("wu1985:3.3", {"length_mm": 4, "width_mm": 2, "thickness_mm": 1}, 8),
        ("wu1985:3.11", {"relative_density_pct": 75, "min_density_pcf": 90, "max_density_pcf": 135}, 120),
        ("wu1985:4.21", {"phi_peak_deg": 45, "phi_ultimate_deg": 36}, 0.25),
        ("wu1985:4.29", {"sigma1_kpa": 300, "sigma3_kpa": 100}, 30),
        ("wu1985:4.35", {"phi_peak_deg": 45, "phi_ultimate_deg": 36}, 9),
        ("scale_effect2022:1:passing", {"size_mm": 10, "dmax_mm": 40, "gradation_e": 0.4, "gradation_n": 0.5}, 62.5),
        ("scale_effect2022:2-5:sigma", {"normal_force_n": 8000, "weight_above_n": 1000, "area_mm2": 90_000}, 100),
        ("scale_effect2022:2-5:tau", {"shear_force_n": 4600, "frame_friction_n": 100, "area_mm2": 90_000}, 50),
        ("scale_effect2022:8", {"normal_stress_kpa": 100, "c_kpa": 10, "phi_deg": 45}, 110),
        ("bensoula2015:1.1", {"void_ratio": 0.6, "fines_pct": 20}, 1),
    ],
)
def test_definitions_on_round_numbers(relation, inputs, expected):
    assert value(relation, **inputs) == approx(expected)


def test_yousefpour_clayey_sand(example):
    found = example.coefficients("yousefpour:10")
    slope, intercept = found.loc["slope"], found.loc["intercept"]
    assert slope.refit == approx(0.3130, abs=5e-5)
    assert (slope.low, slope.high) == approx((0.246, 0.380), abs=5e-4)
    assert intercept.refit == approx(1.861, abs=5e-4)
    assert (intercept.low, intercept.high) == approx((1.37, 2.35), abs=5e-3)
    assert list(found.n) == [12, 12]
    assert set(found.verdict) == {"consistent"}


def test_yousefpour_silty_sand_gives_neither_range_of_the_text(example):
    found = example.rows("coefficients", "yousefpour:1").sort_values("group")
    assert list(found.refit) == approx([0.682, 1.004, 0.651, 0.314], abs=5e-4)
    assert set(found.n) == {4}
    clean, *_, siltiest = found.itertuples()
    assert (clean.published_low, clean.published_high) == (0.8, 0.9)
    assert "outside the published range" in clean.reason
    assert (siltiest.published_low, siltiest.published_high, siltiest.verdict) == (0.4, 0.6, "differs")


def test_yousefpour_phi_cv_is_no_intercept(example):
    printed = example.lab.table("printed")
    clean = printed[printed.specimen.str.contains("#sand-")].phi_cv_deg
    assert (clean.iloc[0], clean.iloc[-1]) == (14.75, 35.25)
    found = example.lab.critical("phi_cv_deg", "phi_psi", material="Babolsar sand")
    assert found.value == approx(-1.04, abs=5e-3)
    assert found.slope == approx(3.4, abs=5e-2)
    assert found.status == "unreliable"


def test_wu_has_138_dry_and_40_moist_results(example):
    specimens = example.lab.table("specimens").query("series == 'wu1985'")
    assert (specimens.water_content_pct > 0).value_counts().to_dict() == {False: 138, True: 40}
    assert len(example.points("wu1985:section-4.12")) == 40


def test_every_model_of_wu_is_judged_on_its_table(example):
    spans = [(1, 6), (9, 14), (16, 20), (22, 27), (30, 34), (36, 44)]
    for number in (number for first, last in spans for number in range(first, last + 1)):
        assert example.rows("relations", f"wu1985:4.{number}", dataset="wu1985").rmse_published.notna().any()


def test_wu_sample_100_is_in_both_series(example):
    for equation in ("4.24", "4.25"):
        assert "Wu 100 crushed" in set(example.points(f"wu1985:{equation}").material)


def test_wu_critical_void_ratios(example):
    found = example.rows("coefficients", "wu1985:4.21:e_critical", coefficient="e_critical")
    found = found[found.group.str.endswith("34.5 kPa")].set_index("group")
    assert len(found) == 14
    assert (found.refit - found.published).abs().max(skipna=False) <= 0.031
    for sample, expected in {"A1": 0.459, "A5": 0.603, "B1": 0.595, "B6": 0.714}.items():
        assert found.refit[f"Wu {sample} crushed, 34.5 kPa"] == approx(expected, abs=5e-4)


def test_wu_slopes_of_4_30(example):
    expected = {"A1": 0.549, "A2": 0.424, "A3": 0.435, "A4": 0.537, "A5": 0.553}
    expected |= {"B1": 0.311, "B4": 0.510, "B5": 0.562, "B6": 0.594, "100": 0.385}
    slopes = example.rows("coefficients", "wu1985:4.30").set_index("group").refit
    assert {sample: slopes[f"Wu {sample} crushed, 34.5 kPa"] for sample in expected} == approx(expected, abs=5e-4)


def test_wu_4_24_keeps_its_claim_though_no_coefficient_is_identifiable(example):
    found = example.summary("wu1985:4.24")
    assert found.max_error_published == approx(0.44, abs=5e-3)
    assert found.claim_holds == "yes"
    assert set(example.coefficients("wu1985:4.24").verdict) == {"not_identifiable"}


@pytest.mark.parametrize(("equation", "rmse", "beyond"), [("4.33", 1.34, 4), ("4.34", 1.17, 2)])
def test_wu_peak_angle(example, equation, rmse, beyond):
    found = example.summary(f"wu1985:{equation}")
    assert found.rmse_published == approx(rmse, abs=5e-3)
    assert f"{beyond} of 25 beyond 2°" in found.claim_measured
    assert (found.n, found.claim_holds) == (25, "no")


def rmse(errors):
    return np.sqrt(np.mean(errors**2))


def test_wu_4_16_needs_the_exponential_over_all_three_terms(example):
    assert example.summary("wu1985:4.16").rmse_published == approx(0.007, abs=5e-4)
    points = example.points("wu1985:4.16")
    density, fines = points.initial_relative_density_pct / 100, points.fines_pct / 100
    first, others = -3.9 * density**2.73, -2.225 * fines + 1.3 * fines * density**-0.11
    as_printed = 4.53 / points.cu**0.28 * fines * (1 - density) * (np.exp(first) + others)
    assert rmse(points.measured - as_printed) == approx(0.027, abs=5e-4)


def test_wu_4_18_needs_a_positive_exponent(example):
    assert example.summary("wu1985:4.18").rmse_published == approx(0.0025, abs=5e-5)
    points, relation = example.points("wu1985:4.18"), RELATIONS["wu1985:4.18"]
    terms = [-1.63 if term == 1.63 else term for term in relation.published]
    as_printed = relation.function(points.initial_relative_density_pct, points.fines_pct, points.cu, *terms)
    # 0.06545 here, which gives the reference's 0.066 only if rounded twice.
    assert rmse(points.measured - as_printed) == approx(0.066, abs=1e-3)


@pytest.mark.parametrize(("equation", "count", "tolerance"), [("4.7", 20, 0.005), ("4.8", 20, 0.005), ("3.7", 8, 0.02)])
def test_wu_material_properties_follow_from_the_definitions(example, equation, count, tolerance):
    assert list(example.derived("wu1985", equation).error) == approx([0] * count, abs=tolerance)


def test_wu_percent_dilatation_agrees_but_for_the_faulty_rows(example):
    found = example.derived("wu1985", "4.28", dataset="wu1985")
    off = found[found.error.abs() > 2].specimen
    assert off.str.contains("T4.6-A5|T4.5-A1-natural-01").all()
    assert (len(off), len(found)) == (9, 153)


def test_wu_parallel_gradations_give_the_next_sample(example):
    found = example.derived("wu1985", "3.1").set_index("material").value
    assert [found[f"Wu A{n} crushed"] for n in (1, 2, 3, 4)] == approx([17.9, 26.1, 35.5, 47.7], abs=0.05)


def test_wu_sphericity_is_averaged_over_the_coarse_part(example):
    found = example.derived("wu1985", "3.6").set_index("material").value
    assert found["Wu A5 crushed"] == approx((19.20 * 4.25 + 19.03 * 4.24 + 14.08 * 3.70) / 52.31, abs=1e-4)


def test_gradation_areas(example):
    gravel = example.derived("scale_effect2022", "6-7", dataset="scale_effect2022_gravel")
    assert list(gravel.error) == approx([0] * 24, abs=0.0005)
    rockfill = example.derived("scale_effect2022", "6-7", dataset="scale_effect2022_rockfill")
    assert len(rockfill) == 9
    assert rockfill.error.abs().max() == approx(0.002, abs=5e-4)
    table = example.lab.table("materials").query("series == 'scale_effect2022_rockfill'")
    assert (table.gradation_area - gradation_area(table.gradation_e, table.gradation_n, 8)).min() > 0.02


def test_rockfill_friction_comes_from_all_nine_rows(example):
    found = example.coefficients("scale_effect2022:11:phi:rockfill")
    assert list(found.refit) == approx([2.148, 15.357, -1.520, 1.075], abs=5e-4)
    summary = example.summary("scale_effect2022:11:phi:rockfill")
    assert summary.r_squared == approx(0.805, abs=5e-4)
    assert "R² 0.893" in summary.claim
    assert (summary.n, summary.claim_holds) == (9, "no")


def test_rockfill_cohesion_identifies_only_the_size_term(example):
    found = example.coefficients("scale_effect2022:11:c:rockfill")
    assert found.refit["a1"] == approx(14.778, abs=5e-4)
    assert list(found.verdict) == ["consistent"] + ["not_identifiable"] * 3
    assert found.refit.iloc[1:].isna().all()
    summary = example.summary("scale_effect2022:11:c:rockfill")
    assert summary.r_squared == approx(0.857, abs=5e-4)
    assert "R² 0.867" in summary.claim


def test_a_claim_without_printed_coefficients_is_measured_on_the_refit(example):
    found = example.summary("scale_effect2022:9:phi", group="triaxial_cd, S 0.686")
    line = np.poly1d(np.polyfit(np.log([60, 40, 20]), [41.41, 41.14, 40.1], 1))
    assert f"refit: largest error {100 * (41.14 - line(np.log(40))) / 41.14:.3g} %" in found.claim_measured


def test_the_sandy_gravel_cannot_be_refitted(example):
    found = example.coefficients("scale_effect2022:11:phi:gravel", dataset="scale_effect2022_gravel")
    assert set(found.verdict) == {"insufficient_data"}
    assert found.reason.str.contains("needs c and φ").all()


@pytest.mark.parametrize(("equation", "expected"), [("4.2", [-0.1651, 0.2899]), ("4.4", [0.0536, 0.1506])])
def test_bensoula_on_the_eight_rows_in_range(example, equation, expected):
    found = example.coefficients(f"bensoula2015:{equation}")
    assert list(found.refit) == approx(expected, abs=5e-5)
    assert list(found.n) == [8, 8]
    assert set(found.verdict) == {"consistent"}


def test_bensoula_on_all_ten_rows_would_be_flatter(example):
    points = example.rows("predictions", "bensoula2015:4.2")
    assert list(points[points.used == "no"].reason) == ["outside fines content 0 to 30 %"] * 2
    assert np.polyfit(points.x, points.measured, 1)[0] == approx(-0.112, abs=5e-4)


# 0.001 of e* is 0.3 % of the clean sand's range.
@pytest.mark.parametrize(("equation", "tolerance"), [("1.2", 0.001), ("4.3", 0.3), ("3.3", 0.005)])
def test_bensoula_table_2_follows_from_the_definitions(example, equation, tolerance):
    assert list(example.derived("bensoula2015", equation).error) == approx([0] * 10, abs=tolerance)


def test_bensoula_text_disagrees_with_table_2(example):
    shortfall = -example.derived("bensoula2015", "3.4").error / 100
    assert shortfall.max() == approx(0.003, abs=5e-4)
    assert shortfall.abs().max() == shortfall.max()
    ratios = example.derived("bensoula2015", "3.2")
    assert list(ratios.value) == approx([0.59, 0.61], abs=5e-3)
    assert list(ratios.printed) == [0.84, 0.84]
