"""Refits on a laboratory's own results."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

import logs

MIXTURES = "material,host_material,gravel_pct,e_min\nSand,,0,{}\nMix 20,Sand,20,0.55\nMix 50,Sand,50,0.48\n"


def add_mixtures(lab, sand_e_min):
    """Exact results of eq. 9 with b0 = 0.7, b1 = 2 and b2 = 0.002, and of eq. 7 with an exponent of 0.5."""
    rows = ["material,normal_stress_kpa,psi_max_deg,phi_peak_deg"]
    for (name, drop), stress, psi in product(
        {"Sand": 0, "Mix 20": 0.05, "Mix 50": 0.12}.items(), (150, 300, 450), (4, 10, 16)
    ):
        rows.append(f"{name},{stress},{psi},{32 + stress**0.5 * drop + (0.7 - (2 - 0.002 * stress) * drop) * psi}")
    lab.write("own/results.csv", "\n".join(rows))
    lab.write("own/series.yaml", "test: direct_shear\n")
    lab.write("own/materials.csv", MIXTURES.format(sand_e_min))
    return lab


def test_a_reduced_table_gives_the_laboratory_its_own_coefficients(lab, refit):
    fits = refit(add_mixtures(lab, 0.6))
    found = fits.coefficients("hamidi2009:9", dataset="own", origin="measured")
    assert found.refit.to_dict() == approx({"b0": 0.7, "b1": 2, "b2": 0.002}, rel=1e-4)
    assert set(found.verdict) == {"differs"}
    assert fits.coefficients("hamidi2009:7-8").refit["exponent"] == approx(0.5, rel=1e-4)
    assert "needs relative density" in fits.summary("hamidi2009:10-11").missing
    assert "CU triaxial tests" in fits.rows("out_of_scope", paper="bensoula2015", dataset="own").needs.item()


def test_a_missing_input_is_named(lab, refit):
    found = refit(add_mixtures(lab, "")).coefficients("hamidi2009:7-8").loc["exponent"]
    assert found.verdict == "insufficient_data"
    assert np.isnan(found.refit)
    assert "needs e_min of the host sand Sand in materials.csv" in found.reason


def test_a_sieve_analysis_gives_the_gradation_and_its_area(lab, refit):
    sieves = "; ".join(f"{size}: {100 / (0.7 * (40 / size) ** 0.8 + 0.3):.3f}" for size in (40, 20, 10, 5, 2, 0.5))
    lab.write("own/materials.csv", f"material,dmax_mm,sieve_passing\nGravel,40,{sieves}\n")
    fits = refit(lab)
    assert fits.coefficients("scale_effect2022:1").refit.to_dict() == approx({"e": 0.3, "n": 0.8}, abs=1e-3)
    # Sample A4-4 of Table 1 has the same e and n.
    assert fits.derived("scale_effect2022", "6-7").value.item() == approx(0.504, abs=5e-4)


def test_envelopes_of_scaled_gravels_give_eq_11(lab, refit):
    materials, results = ["material,dmax_mm,gradation_area"], ["material,normal_stress_kpa,tau_peak_kpa"]
    for dmax, area in product((10, 20, 40), (0.3, 0.45, 0.6, 0.75)):
        c_kpa = 5 * np.log(dmax) + (1 - 3 * area) / (0.6 - 0.4 * area)
        phi_deg = 2 * np.log(dmax) + 25 / (1 - 1.5 * area + 1.8 * area**2)
        materials.append(f"G{dmax}-{area},{dmax},{area}")
        results += [f"G{dmax}-{area},{kpa},{c_kpa + kpa * np.tan(np.radians(phi_deg))}" for kpa in (50, 100, 200)]
    lab.write("own/series.yaml", "test: direct_shear\n")
    lab.write("own/materials.csv", "\n".join(materials))
    lab.write("own/results.csv", "\n".join(results))
    fits = refit(lab)
    assert list(fits.coefficients("scale_effect2022:11:phi:gravel").refit) == approx([2, 25, -1.5, 1.8], rel=1e-3)
    assert list(fits.coefficients("scale_effect2022:11:c:gravel").refit) == approx([5, -3, 0.6, -0.4], rel=1e-3)
    assert list(fits.rows("coefficients", "scale_effect2022:9:phi", coefficient="a2").refit) == approx([2] * 4)
    assert fits.rows("relations", "scale_effect2022:10:phi").rmse_refit.max(skipna=False) < 0.2


def test_undrained_logs_give_bensoulas_line(lab, refit):
    lab.write("own/series.yaml", f"test: triaxial_cu\nspecimen: {logs.CYLINDER}\n")
    lab.write(
        "own/materials.csv",
        "material,host_material,fines_pct,fines_size_ratio,e_min,e_max\nSand,,0,,0.5,0.9\nSilty,Sand,20,0.1,,\n",
    )
    sheet = ["file,material,void_ratio"]
    # At 20 % fines, 69.66 % of them count as void. M = 1.25 turns p′ into S_ucr.
    for index, ((material, idle), void_ratio) in enumerate(product({"Sand": 0, "Silty": 0.1393}.items(), (0.6, 0.75))):
        strength_kpa = 100 * (0.5 - 0.3 * (void_ratio + idle) / (1 - idle))
        steady_kpa = strength_kpa / (1.25 / 2 * np.cos(np.arcsin(3.75 / 7.25)))
        lab.write(f"own/{index}.csv", logs.text(logs.undrained(100, steady_kpa, seed=index)))
        sheet.append(f"{index}.csv,{material},{void_ratio}")
    lab.write("own/specimens.csv", "\n".join(sheet))
    assert list(refit(lab).coefficients("bensoula2015:4.2").refit) == approx([-0.3, 0.5], abs=0.02)


def changed_fits(lab, change):
    """Relation and data set of every row of the fit tables that `change` adds, removes or alters."""

    def rows():
        lab.run(until="refit")
        tables = (
            lab.table(f"fits/{name}").astype(object).fillna("") for name in ("coefficients", "relations", "predictions")
        )
        return {(row.relation, row.dataset, *row) for table in tables for row in table.itertuples(index=False)}

    before = rows()
    change()
    return {row[:2] for row in before ^ rows()}


def add_log(lab, series, psi_max_deg):
    lab.write(f"{series}/series.yaml", logs.BOX_YAML)
    lab.write(f"{series}/psi{psi_max_deg}.csv", logs.text(logs.box(psi_max_deg=psi_max_deg, seed=ord(series[0]))))


@pytest.fixture
def mixed(lab):
    for series, psi_max_deg in product(("north", "south"), (4, 9, 14)):
        add_log(lab, series, psi_max_deg)
    return lab.add_example("yousefpour").add_example("bensoula2015").add_example("scale_effect2022_rockfill")


@pytest.mark.parametrize(
    ("file", "old", "new", "relations"),
    [
        ("yousefpour/table6.csv", "80,24,19.8", "80,25,19.8", {"yousefpour:10"}),
        ("bensoula2015/table2.csv", "0.1811", "0.1822", {"bensoula2015:4.2", "bensoula2015:4.4"}),
    ],
)
def test_one_table_value_changes_its_own_refit_alone(mixed, file, old, new, relations):
    edited = (mixed.raw_data / file).read_text(encoding="utf-8").replace(old, new)
    changed = changed_fits(mixed, lambda: mixed.write(file, edited))
    assert changed == {(relation, file.split("/")[0]) for relation in relations}


def test_one_more_test_changes_its_own_data_set_alone(mixed):
    changed = changed_fits(mixed, lambda: add_log(mixed, "north", 18))
    assert changed == {("bolton1986:1", "north"), ("bolton1986:2-3:plane_strain", "north")}
    assert mixed.table("fits/coefficients").query("coefficient == 'b' and dataset == 'north'").n.item() == 4


def test_series_of_one_material_are_pooled_but_never_across_origins(lab, refit):
    for series, origin in (("a", "measured"), ("b", "measured"), ("c", "simulated")):
        lab.write(f"{series}/series.yaml", f"test: direct_shear\nmaterial: Sand\norigin: {origin}\n")
        lab.write(f"{series}/results.csv", f"psi_max_deg,phi_peak_deg,phi_cv_deg\n5,36,32\n10,40.{ord(series[0])},32")
    found = refit(lab).rows("coefficients", "bolton1986:1")
    assert found[["dataset", "origin", "n"]].to_numpy().tolist() == [["a + b", "measured", 4], ["c", "simulated", 2]]


def test_an_excluded_specimen_is_listed_and_not_fitted(lab, refit):
    lab.write("own/series.yaml", "test: direct_shear\n")
    lab.write("own/results.csv", "psi_max_deg,phi_peak_deg,phi_cv_deg,exclude\n5,36,32,\n10,40,32,\n12,55,32,tilted\n")
    fits = refit(lab)
    assert fits.coefficients("bolton1986:1").refit["b"] == approx(0.8)
    assert fits.rows("predictions", "bolton1986:1", used="no").reason.item() == "excluded: tilted"
