"""Duncan–Chang and Hardening Soil: real tests, known hyperbolas, and what the tests do not give."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from logs import text
from programme_files import write_multi_stage
from soilshear.mechanics import hyperbola
from soilshear.simulation.programmes import multi_stage_triaxial, with_loops
from soilshear.strength.hardening_soil import fit_modulus
from workspaces import real

STRAIN, DEVIATOR, VOLUME = "Axial strain (%)", "Deviator stress (kPa)", "Volumetric strain (%)"


def _model(lab, name):
    table = lab.table("models")
    return table[table.model == name].set_index("parameter")


def _add_hyperbolas(lab, c_kpa=0, loops=False, start_share=0, stresses_kpa=(50, 100, 200, 400), **columns):
    """Simulated: φ 34°, E50_ref 30 MPa, m 0.6, R_f 0.85 and E_ur,ref 120 MPa, with no volume reading."""
    strain_pct = 15 * np.linspace(0, 1, 400) ** 1.5
    for radial_kpa in stresses_kpa:
        factor = hyperbola.stress_level(radial_kpa, c_kpa, 34) ** 0.6
        failure_kpa = hyperbola.failure_deviator_kpa(radial_kpa, c_kpa, 34)
        deviator_kpa = hyperbola.deviator_kpa(strain_pct, 60_000 * factor / 1.15, failure_kpa, 0.85)
        deviator_kpa = start_share * failure_kpa + (1 - start_share) * deviator_kpa - 0.001 * strain_pct * radial_kpa
        log = {STRAIN: strain_pct, DEVIATOR: deviator_kpa, VOLUME: 0 * strain_pct}
        log = with_loops(log, (1.5,), 120_000 * factor) if loops else log
        lab.write(f"sand/t{radial_kpa}.csv", text({STRAIN: log[STRAIN], DEVIATOR: log[DEVIATOR]}))
    sheet = {"file": [f"t{each}.csv" for each in stresses_kpa], "cell_pressure_kpa": stresses_kpa}
    sheet |= {"back_pressure_kpa": 0, "test": "triaxial_cd"} | columns
    lab.write("sand/specimens.csv", pd.DataFrame(sheet).to_csv(index=False))
    return lab


def test_dense_karlsruhe_sand(lab):
    for number in range(21, 26):
        lab.write(f"dense/TMD{number}.dat", real(f"karlsruhe_drained/TMD{number}.dat").read_bytes())
    found = lab.run().specimens()
    assert list(found.strain_50_pct) == approx([0.563, 0.616, 0.703, 0.745, 0.816], abs=0.002)
    assert list(found.strain_70_pct) == approx([1.153, 1.253, 1.361, 1.427, 1.526], abs=0.002)
    assert list(found.strain_95_pct) == approx([3.396, 3.534, 3.621, 3.767, 4.042], abs=0.002)
    duncan, hardening, power = (_model(lab, name) for name in ("duncan_chang", "hardening_soil", "power_law"))
    assert list(duncan.value[["K", "n", "r_f", "phi0_deg"]]) == approx([560, 0.798, 0.836, 42.24], rel=0.002)
    assert list(hardening.value[["e50_ref_kpa", "m", "c_kpa"]]) == approx([32_850, 0.784, 0], rel=0.002)
    assert hardening.value["psi_deg"] == approx(found.psi_max_deg.mean())
    assert (list(power.value), power.curvature["b"]) == (approx([0.919, 0.976], abs=0.001), "not_established")
    assert set(lab.table("models").query("model != 'norsand'").status) == {"ok"}
    assert "e_ur_ref_kpa" not in hardening.index

    e50_kpa = (50 * found.q_peak_kpa / found.strain_50_pct).to_numpy()
    reference_kpa, m = fit_modulus(found.radial_stress_failure_kpa.to_numpy(), e50_kpa, 11.4, 40.5)
    assert (reference_kpa.value, m.value) == approx((32_250, 0.866), rel=0.002)


@pytest.mark.parametrize("c_kpa", [0, 20])
def test_known_parameters_come_back(lab, c_kpa):
    found = _model(_add_hyperbolas(lab, c_kpa, loops=True).run(), "hardening_soil")
    expected = {"phi_deg": 34, "e50_ref_kpa": 30_000, "m": 0.6, "r_f": 0.85, "e_ur_ref_kpa": 120_000}
    assert dict(found.value[list(expected)]) == approx(expected, rel=0.03)
    assert found.value["c_kpa"] == approx(c_kpa, abs=1)
    assert np.isnan(found.value["psi_deg"]) and "volume change" in found.reason["psi_deg"]


def test_mixed_densities_give_nothing_until_the_sets_are_named(lab):
    void_ratios = [0.6, 0.6, 0.8, 0.8]
    models = _add_hyperbolas(lab, void_ratio=void_ratios).run().table("models").query("model != 'norsand'")
    assert models.value.isna().all() and models.reason.str.contains("mixes densities").all()
    found = _model(_add_hyperbolas(lab, void_ratio=void_ratios, set=list("aabb")).run(), "hardening_soil").loc["m"]
    assert (list(found.value), set(found.status)) == (approx([0.6, 0.6], abs=0.03), {"no_interval"})


@pytest.mark.parametrize(
    ("options", "reason"), [({"start_share": 0.3}, "start near q = 0"), ({"stresses_kpa": (100,)}, "two stress levels")]
)
def test_a_stiffness_that_the_tests_do_not_give_stays_empty(lab, options, reason):
    found = _add_hyperbolas(lab, **options).run().table("models").set_index("parameter")
    found = found.loc[["e50_ref_kpa", "m", "K", "n"]]
    assert found.value.isna().all() and found.reason.str.contains(reason).all()


def test_a_multi_stage_specimen_gives_an_envelope_but_no_stress_exponent(lab):
    programme = multi_stage_triaxial(np.random.default_rng(1), "triaxial_cd", 30, 10)
    folder = lab.raw_data / "clay"
    folder.mkdir()
    write_multi_stage(folder, programme, np.random.default_rng(1), "triaxial_cd", "record")
    found = _model(lab.run(), "duncan_chang")
    assert (found.n["phi0_deg"], found.status["phi0_deg"], found.n["K"]) == (3, "ok", 1)
    assert np.isnan(found.value["K"]) and "reloading" in found.reason["K"]


@pytest.mark.slow
def test_the_page_and_the_workbook_show_the_models(lab):
    report = _add_hyperbolas(lab).run("report").root / "processed/report"
    (page,) = (path.read_text(encoding="utf-8") for path in report.glob("sets/*.html"))
    assert "Hardening Soil" in page and "figures/hyperbolas-" in page and "needs an unload–reload loop" in page
    sheet = pd.read_excel(report / "results.xlsx", "Models", engine="calamine")
    assert list(sheet.value) == approx(list(lab.table("models").value), nan_ok=True)
