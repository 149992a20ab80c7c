"""Each paper's programme, away from the paper's exact conditions."""

import numpy as np
import pytest
from pytest import approx

import logs
from papers.other_soils import HAMIDI_EXPONENT, WU_ULTIMATE_SHARE, add_bensoula, add_series
from soilshear import predict


@pytest.mark.parametrize(("peak", "ultimate"), [("4.33", "4.24"), ("4.34", "4.25")])
def test_wu_is_fitted_in_his_order_at_another_stress(other_soils, peak, ultimate):
    found, first = (other_soils.coefficients(f"wu1985:{each}").refit for each in (peak, ultimate))
    assert found[first.index].to_dict() == first.to_dict()
    assert found["a"] == approx(40 * WU_ULTIMATE_SHARE, abs=0.5)
    assert set(other_soils.points(f"wu1985:{peak}").in_range) == {"no"}
    fit = other_soils.summary(f"wu1985:{peak}")
    assert (fit.group[-7:], fit.curve_verdict, fit.rmse_refit < 0.1) == ("100 kPa", "differs", True)


def test_hamidi_from_two_densities_carries_the_refitted_exponent(other_soils):
    exponent = other_soils.coefficients("hamidi2009:7-8").refit["exponent"]
    assert exponent == approx(HAMIDI_EXPONENT, abs=0.02)
    found = other_soils.coefficients("hamidi2009:7-11").refit.to_dict()
    assert found == approx({"exponent": exponent, "k_density": 4, "k0": 0.5, "k1": 3, "k2": 0.004}, rel=0.15)
    assert found["exponent"] == exponent
    assert other_soils.coefficients("hamidi2009:9").refit["b0"] == approx(0.7, abs=0.02)


@pytest.mark.parametrize(("threshold_pct", "used", "outside"), [(20, 4, 0), (40, 8, 2)])
def test_bensoula_is_fitted_up_to_the_stated_threshold(lab, refit, threshold_pct, used, outside):
    fits = refit(add_bensoula(lab, np.random.default_rng(0), threshold_pct))
    assert fits.coefficients("bensoula2015:4.2").refit["slope"] == approx(-0.3, abs=0.03)
    assert len(fits.points("bensoula2015:4.2")) == used
    assert set(fits.rows("predictions", used="no").reason) == {f"outside fines content 0 to {threshold_pct} %"}
    found = predict("bensoula2015:4.2", {"fines_pct": 35, "void_ratio": 0.6}, refit=lab.root)
    assert ("above the threshold" in " ".join(found.warnings)) == (not outside)


def test_yousefpour_beyond_30_per_cent_of_fines_is_fitted_and_marked(other_soils):
    assert other_soils.coefficients("yousefpour:1").refit["b"] == approx(0.7, abs=0.02)
    assert set(other_soils.points("yousefpour:10").in_range) == {"no"}


def test_b_rests_on_the_logs_own_steady_angles(lab, refit):
    lab.add_boxes("silt", [(120, psi) for psi in (4, 8, 12, 16)])
    lab.write("silt/materials.csv", "material,fines_pct,fines_type\nsilt,20,silt\n")
    fits, tests = refit(lab), lab.table("specimens")
    assert set(tests.steady_state) == {"yes"}
    assert list(fits.points("yousefpour:1").measured) == approx(list(tests.phi_peak_deg - tests.phi_end_deg), abs=1e-3)


def test_a_b_that_is_only_the_slope_of_the_line_is_not_compared_with_the_paper(lab, refit):
    results = [{"normal_stress_kpa": 120, "psi_max_deg": psi, "phi_peak_deg": 31 + 0.5 * psi} for psi in (3, 7, 11, 15)]
    add_series(lab, "own", "direct_shear", [{"material": "own", "fines_pct": 30, "fines_type": "silt"}], results)
    fit = refit(lab).summary("yousefpour:1")
    assert fit.curve_verdict == "no_published_value"
    assert "only the slope of that line" in fit.note


BOX = {"normal_stress_kpa": 100, "phi_peak_deg": 36}
DRAINED = {"confining_stress_kpa": 100, "phi_peak_deg": 36}
UNDRAINED = {"confining_stress_kpa": 100, "s_ucr_kpa": 20}
SILTY = {"host_material": "Sand", "fines_pct": 20}


@pytest.mark.parametrize(
    ("test", "result", "mixture", "column", "answer"),
    [
        ("direct_shear", BOX, {"fines_pct": 20}, "fines_type", "silt"),
        ("direct_shear", BOX, {"gravel_pct": 30, "e_min": 0.5}, "host_material", "Sand"),
        ("direct_shear", BOX, {"gravel_pct": 30, "host_material": "Sand"}, "e_min", 0.5),
        ("direct_shear", BOX, {"host_material": "Sand", "e_min": 0.5}, "gravel_pct", 30),
        ("triaxial_cu", UNDRAINED, SILTY | {"fines_type": "silt"}, "fines_size_ratio", 0.2),
        ("triaxial_cu", UNDRAINED, SILTY | {"fines_size_ratio": 0.2}, "fines_type", "silt"),
        ("triaxial_cd", DRAINED, {"fines_pct": 20}, "cu", 9),
    ],
)
def test_a_missing_input_is_asked_for_until_it_is_given(lab, test, result, mixture, column, answer):
    def asked(**more):
        materials = [{"material": "Sand", "fines_pct": 0, "e_min": 0.6}, {"material": "Mix"} | mixture | more]
        return add_series(lab, "own", test, materials, [{"material": "Mix"} | result]).run().findings("relation_input")

    (note,) = asked().itertuples()
    assert (note.source_file, note.line, note.severity) == ("own/materials.csv", 3, "note")
    assert column in note.message.partition(". ")[0]
    assert asked(**{column: answer}).empty


def test_the_example_lacks_no_input(example):
    assert example.lab.findings("relation_input").empty


@pytest.mark.parametrize("densest", [{"max_density_g_cm3": 2}, {"max_unit_weight_kn_m3": 19.62}])
def test_relative_compaction_gives_the_void_ratio_and_the_sets(lab, densest):
    results = [BOX | {"relative_compaction_pct": pct} for pct in (90, 90.4, 90, 95)]
    material = {"material": "own", "gs": 2.7, "e_min": 0.35, "e_max": 0.75} | densest
    found = add_series(lab, "own", "direct_shear", [material], results).run().specimens()
    assert list(found.set) == ["RC 90 %"] * 3 + ["RC 95 %"]
    first = found.iloc[0]
    assert (first.dry_density_g_cm3, first.void_ratio, first.relative_density_pct) == approx((1.8, 0.5, 62.5))


def test_a_logs_compaction_needs_the_maximum_density(lab):
    lab.write("own/series.yaml", logs.BOX_YAML)
    lab.write("own/t1.csv", logs.text(logs.box()))
    lab.write("own/specimens.csv", "file,relative_compaction_pct\nt1.csv,90\n")
    assert "max_density_g_cm3" in " ".join(lab.run().findings("left_empty").message)
    lab.write("own/materials.csv", "material,gs,max_density_g_cm3\nown,2.7,2\n")
    assert lab.run().specimens().initial_void_ratio.item() == approx(0.5)
    lab.write("own/materials.csv", "material,gs,max_density_g_cm3\nown,2.7,1.875\n")
    assert lab.run().specimens().initial_void_ratio.item() == approx(0.6)


def test_a_named_set_may_not_mix_compactions(lab):
    results = [BOX | {"set": "fill", "relative_compaction_pct": pct} for pct in (88, 98)]
    add_series(lab, "own", "direct_shear", [{"material": "own"}], results).run()
    assert "relative compaction 88 to 98 %" in lab.findings("mixed_densities").message.item()


def test_the_scale_effect_is_fitted_at_each_compaction(lab, refit):
    materials = [{"material": f"G{dmax}", "dmax_mm": dmax, "gradation_area": 0.5} for dmax in (10, 20, 40)]
    results = [
        {"material": f"G{dmax}", "relative_compaction_pct": pct, "reported_phi_deg": 2 * np.log(dmax) + pct / 3}
        for dmax in (10, 20, 40)
        for pct in (90, 96)
    ]
    fits = refit(add_series(lab, "own", "direct_shear", materials, results))
    assert list(fits.rows("coefficients", "scale_effect2022:9:phi", coefficient="b2").refit) == approx([30, 32])
