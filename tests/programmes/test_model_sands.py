"""Critical-state values that are marked `ok`, against sands integrated from NorSand and from Li & Dafalias' model."""

import numpy as np
import pytest
from pytest import approx

from sand_models import SANDS, ModelSand, add_box, add_triaxial
from workspaces import Lab

pytestmark = pytest.mark.slow

NINE = [(mean_kpa, state, True) for mean_kpa in (50, 150, 400) for state in (-0.18, -0.1, -0.03)]
FLAT = ModelSand("norsand", 0.7, 0.004, 1.25, 4, 0.3)


def add(lab, name, sand, tests, **options):
    generator = np.random.default_rng(0)
    for number, test in enumerate(tests):
        add_triaxial(lab, f"{name}/t{number}", sand, generator, test, **options)


def one_density(sand, stresses_kpa):
    return [(kpa, sand.e_100 - 0.15 - sand.critical_void_ratio(kpa), True) for kpa in stresses_kpa]


@pytest.fixture(scope="module")
def sands(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("model_sands"))
    for name, sand in SANDS.items():
        add(lab, name, sand, NINE, scatter=0.002, band=True)
    add(lab, "flat", FLAT, NINE, scatter=0)
    add(lab, "far", SANDS["curved"], one_density(SANDS["curved"], (50, 100, 200, 600)), band=True)
    banded = [(kpa, -0.12, True) for kpa in (50, 100, 200, 400)]
    add(lab, "banded", SANDS["fine"], banded, scatter=0, band=True)
    add(lab, "exact", SANDS["crushable"], [(kpa, 0.02, False) for kpa in (100, 200, 400)], scatter=0)
    generator, sheet = np.random.default_rng(0), "file,normal_stress_kpa,void_ratio\n"
    for number, state in enumerate((-0.22, -0.15, -0.08, 0.1)):
        sheet += (
            f"t{number}.csv,100,{add_box(lab, f'box/t{number}', SANDS['fine'], generator, 100, state, scatter=0)}\n"
        )
    lab.write("box/specimens.csv", sheet)
    return lab.run()


def row(lab, material, quantity, method="state_dilatancy", level=None):
    return lab.critical(quantity, method, level, material=material)


@pytest.mark.parametrize("name", SANDS)
def test_nine_drained_tests_give_the_line_in_spite_of_shear_bands(sands, name):
    sand, line, m = SANDS[name], row(sands, name, "gamma"), row(sands, name, "M")
    assert (line.status, m.status, m.value) == ("ok", "ok", approx(sand.m, abs=0.04))
    for mean_kpa in (120, 600):
        assert line.value + line.slope * np.log(mean_kpa) == approx(sand.critical_void_ratio(mean_kpa), abs=0.02)


def test_a_flat_line_is_placed_although_its_slope_is_not_shown(sands):
    assert (row(sands, "flat", "gamma").status, row(sands, "flat", "lambda").status) == ("ok", "unreliable")


def test_steady_ends_after_a_shear_band_give_no_sound_line(sands):
    line = row(sands, "banded", "gamma", "steady_state")
    assert line.value + line.slope * np.log(300) < SANDS["fine"].critical_void_ratio(300) - 0.04
    assert line.status == "unreliable"
    assert "shear band" in line.reason


def test_a_tables_steady_ends_after_dilation_give_m_but_no_line(lab):
    header = "specimen,confining_stress_kpa,phi_peak_deg,psi_max_deg,steady_state,"
    header += "m_steady,p_end_kpa,q_end_kpa,void_ratio_end\n"
    rows = (f"t{p},{p * 7 / 12},38,12,yes,1.25,{p},{1.25 * p},{0.9 - 0.02 * np.log(p)}\n" for p in (100, 200, 400, 800))
    lab.write("table/series.yaml", "origin: simulated\ntest: triaxial_cd\n")
    lab.write("table/results.csv", header + "".join(rows))
    assert [row(lab.run(), "table", name).status for name in ("M", "gamma")] == ["ok", "insufficient_data"]


@pytest.mark.parametrize("method", ["state_dilatancy", "steady_state"])
def test_three_tests_that_agree_exactly_claim_no_more_than_a_void_ratio_can(sands, method):
    slope = row(sands, "exact", "lambda", method)
    assert slope.low < SANDS["crushable"].slope < slope.high
    assert slope.high - slope.low > 0.02


def test_steady_ends_lead_where_the_intercept_is_carried_far(sands):
    intercept, ends = (row(sands, "far", "phi_cv_deg", method) for method in ("phi_psi", "end_of_test"))
    assert intercept.low < SANDS["curved"].phi_cv_deg < intercept.high
    assert (ends.adopted, ends.value) == ("yes", approx(SANDS["curved"].phi_cv_deg, abs=0.5))
    assert "fixed only to" in ends.reason


def test_a_shear_box_gives_the_critical_void_ratio(sands):
    fit = row(sands, "box", "e_critical", "zero_dilation", 100)
    assert (fit.status, fit.n) == ("ok", 3)
    assert fit.low < SANDS["fine"].e_100 < fit.high
