"""Undrained tests that soften: real ones, and simulated ones with noise."""

import numpy as np
import pytest
from pytest import approx

from logs import CYLINDER, codes, reduced, text, undrained

CU = CYLINDER | {"test": "triaxial_cu"}
STRAIN, DEVIATOR, PORE = "Axial strain (%)", "Deviator stress (kPa)", "Pore pressure (kPa)"


def stresses(strain_pct, least_kpa):
    """q and p′. p′ falls from 100 kPa towards `least_kpa`, and rises from 6 % strain; q/p′ rises to 1.25."""
    mean_kpa = (
        least_kpa
        + (100 - least_kpa) * np.exp(-strain_pct / 1.2)
        + 150 * (1 - np.exp(-(((strain_pct - 6).clip(0) / 9) ** 2)))
    )
    return 1.25 * mean_kpa * (1 - np.exp(-strain_pct / 0.6)), mean_kpa


def log(least_kpa, rows=250, noise_kpa=0.0, seed=0, change=lambda strain_pct: 0):
    """`change` is added to q at a constant p′."""
    strain_pct, generator = np.linspace(0, 20, rows), np.random.default_rng(seed)
    deviator_kpa, mean_kpa = stresses(strain_pct, least_kpa)
    deviator_kpa += change(strain_pct)
    noise = generator.normal(0, noise_kpa, (2, rows))
    return {
        STRAIN: strain_pct,
        DEVIATOR: deviator_kpa + noise[0],
        PORE: 400 + deviator_kpa / 3 - mean_kpa + noise[1] / 2,
    }


def truth(least_kpa):
    strain_pct = np.linspace(0, 20, 4000)
    deviator_kpa, _ = stresses(strain_pct, least_kpa)
    return deviator_kpa[strain_pct < 3].max(), deviator_kpa[strain_pct > 3].min()


def test_the_karlsruhe_tests(lab):
    found = lab.add_real("karlsruhe_undrained").run().specimens()
    expected = {
        "TMU-AP1": (35.0, 63.3, 0.26, 13.2, 0.62),
        "TMU-MT4": (141.6, 197.3, 0.66, 15.7, 0.89),
        "TMU-MT1": (56.5, 64.2, 0.51, 2.3, 0.96),
        "TMU7": (-33.3, 70.9, -0.17, -25.3, 0.24),
    }
    for name, (peak_kpa, mean_kpa, strain_pct, least_kpa, brittleness) in expected.items():
        row = found.loc[name]
        assert (row.q_first_peak_kpa, row.q_minimum_kpa) == approx((peak_kpa, least_kpa), abs=0.3), name
        assert row.p_first_peak_kpa == approx(mean_kpa, rel=0.05), name
        assert row.first_peak_strain_pct == approx(strain_pct, rel=0.15), name
        assert row.brittleness == approx(brittleness, abs=0.01), name
        assert 0.75 * abs(least_kpa) / 2 < row.s_ucr_kpa < 0.95 * abs(least_kpa) / 2, name
    assert list(found.minimum_strain_pct[["TMU-AP1", "TMU-MT4", "TMU7"]]) == approx([3.3, 19.5, -1.0], rel=0.15)
    dilating = found.loc["TMU-MT2"]
    assert (dilating.brittleness, dilating.p_phase_transformation_kpa) == approx((0, 82.7), abs=0.2)
    assert dilating[["q_first_peak_kpa", "q_minimum_kpa"]].isna().all()
    assert np.isnan(found.p_phase_transformation_kpa["TMU-MT1"])
    warned = lab.findings("undrained_softening", "warning")
    assert set(warned.specimen.str.split("/").str[1]) == set(expected)
    assert warned.message.str.contains("not the strength against flow").all()
    assert not lab.findings("peak_at_end").query("specimen.str.contains('AP1')").message.str.contains("no peak").any()


@pytest.mark.parametrize(("rows", "noise_kpa"), [(41, 0.3), (250, 1), (2000, 2)])
def test_a_dip_is_found_in_noise_and_none_is_invented(tmp_path, rows, noise_kpa):
    peak_kpa, least_kpa = truth(25)
    for seed in range(5):
        values = reduced(tmp_path, log(25, rows, noise_kpa, seed), CU).values
        assert values["q_first_peak_kpa"] == approx(peak_kpa, abs=3)
        assert values["q_minimum_kpa"] == approx(least_kpa, abs=2)
        assert values["s_ucr_kpa"] == approx(least_kpa / 2 * np.cos(np.radians(31.15)), abs=1.2)
        hardening = reduced(tmp_path, log(80, rows, noise_kpa, seed), CU)
        assert hardening.values["brittleness"] == 0
        assert "undrained_softening" not in codes(hardening)


def test_a_pause_in_which_q_relaxes_is_no_first_peak(tmp_path):
    paused = reduced(tmp_path, log(80, change=lambda strain_pct: -15 * (np.abs(strain_pct - 4) < 0.4)), CU)
    assert paused.values["brittleness"] == 0


@pytest.mark.parametrize("least_kpa", [25, 80])
def test_a_loop_changes_nothing(tmp_path, least_kpa):
    plain = log(least_kpa, 500)
    row, share = 60, np.r_[np.linspace(0, 0.9, 12), np.linspace(0.9, 0, 12)]
    lost_kpa = share * plain[DEVIATOR][row]
    moves = {STRAIN: 0.15 * share, DEVIATOR: lost_kpa, PORE: lost_kpa / 3}
    looped = {name: np.insert(values, row + 1, values[row] - moves[name]) for name, values in plain.items()}
    expected, found = (reduced(tmp_path, each, CU).values for each in (plain, looped))
    assert found["loops"] == 1
    assert found["brittleness"] == approx(expected["brittleness"], abs=0.01)


def test_a_shear_band_is_brittle_but_is_no_flow(tmp_path):
    banded = reduced(tmp_path, log(80, change=lambda strain_pct: -30 * (strain_pct - 16).clip(0, 3)), CU)
    assert banded.values["brittleness"] > 0.1
    assert "undrained_softening" not in codes(banded)


def test_a_fall_to_a_steady_state_keeps_its_strength(tmp_path):
    values = reduced(tmp_path, undrained(), CU).values
    assert (values["s_ucr_at"], values["q_minimum_kpa"]) == ("steady_state", approx(75, abs=0.5))


def test_a_test_stopped_while_it_falls_gives_no_strength(tmp_path):
    stopped = reduced(tmp_path, {name: values[:36] for name, values in log(25).items()}, CU)
    assert stopped.values.get("s_ucr_kpa") is None
    assert any("gives no S_ucr" in finding.message for finding in stopped.findings)


def test_the_sheet_shows_the_minimum(lab):
    lab.write("sand/t.csv", text(log(25)))
    lab.write(
        "sand/series.yaml",
        "origin: simulated\ntest: triaxial_cu\nspecimen: {cell_pressure_kpa: 400, back_pressure_kpa: 300}",
    )
    pages = (lab.run("report").root / "processed/report").rglob("*.html")
    assert any("Axial strain at the minimum" in page.read_text(encoding="utf-8") for page in pages)
