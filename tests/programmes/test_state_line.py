"""The critical state line from every triaxial test, on simulated sands with a known line and on Karlsruhe fine sand."""

import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from simulated_sand import Sand, add_sand
from workspaces import Lab

SAND = Sand()
DENSITIES = [(mean_kpa, state) for mean_kpa in (50, 150, 450) for state in (-0.15, -0.08, -0.02)]
LOOSE = [(300, 0.1), (300, 0.08), (400, 0.06), (400, 0.04), (500, 0.02)]
LIQUEFIED_KPA = (12, 30, 70, 150)


def liquefied(end_kpa, wobble_kpa):
    """A log taken by hand, on M = 1.25 and e = 0.87 − 0.02 ln p′, whose last readings of q scatter."""
    strain = np.array([0, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1, 1.4, 1.9, 2.6, 5, 7, 9.5, 12, 15, 18])
    mean_kpa = end_kpa + (500 - end_kpa) * np.exp(-strain / 0.9)
    deviator_kpa = 1.25 * mean_kpa * (1 - np.exp(-strain / 0.7))
    radial_kpa = mean_kpa - deviator_kpa / 3
    deviator_kpa[-3:] += wobble_kpa
    radial_kpa[-3:] += np.array(wobble_kpa) / 2
    columns = {"Axial strain (%)": strain, "Deviator stress (kPa)": deviator_kpa}
    columns |= {"Effective confining stress (kPa)": radial_kpa, "Void ratio": 0.87 - 0.02 * np.log(end_kpa)}
    return pd.DataFrame(columns).round(4).to_csv(index=False)


@pytest.fixture(scope="module")
def sands(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("sands"))
    add_sand(lab, "drained", SAND, DENSITIES)
    add_sand(lab, "undrained", SAND, undrained=LOOSE)
    add_sand(lab, "mixed", SAND, [*DENSITIES, (200, 0.06)], [*LOOSE, (200, -0.05)], noise=0.5)
    add_sand(lab, "four", Sand(0.87, 0.02, chi=6), [(100, 0.01), (400, 0.01)], [(300, 0.04), (300, 0.015)])
    add_sand(lab, "few", SAND, DENSITIES[::4])
    add_sand(lab, "one_density", SAND, [(50, -0.16), (100, -0.14), (200, -0.115), (400, -0.095), (800, -0.07)])
    add_sand(lab, "alike", SAND, [(mean_kpa, -0.15) for mean_kpa in (55, 110, 220, 440)])
    add_sand(lab, "one_stress", SAND, [(100, state) for state in (-0.16, -0.12, -0.08, -0.05, -0.02)])
    add_sand(
        lab, "no_voids", SAND, [(60, -0.15), (120, -0.11), (240, -0.07), (480, -0.04), (90, -0.02)], void_ratios=False
    )
    add_sand(lab, "stopped", SAND, [(70, -0.15), (140, -0.1), (280, -0.05)], strain_pct=3)
    add_sand(lab, "bent", Sand(bend=0.025), [(p, state) for p in (20, 60, 180, 540, 1200) for state in (-0.1, -0.02)])
    for name in ("liquefied", "falling"):
        lab.write(f"{name}/series.yaml", "origin: simulated\n")
    for end_kpa in LIQUEFIED_KPA:
        lab.write(f"liquefied/t{end_kpa}.csv", liquefied(end_kpa, [-2, 0, 2.5]))
    lab.write("falling/t.csv", liquefied(30, [-3, -6, -9]))
    return lab.run()


def fitted(lab, material):
    table = lab.table("critical_state")
    return table[(table.material == material) & (table.method == "state_dilatancy")].set_index("quantity")


def specimens(lab, material):
    table = lab.specimens()
    return table[table.material == material]


def line_at(rows, mean_kpa):
    return list(rows.value["gamma"] - rows.value["lambda"] * np.log(mean_kpa))


@pytest.mark.parametrize(
    ("name", "test"), [("drained", "triaxial_cd"), ("undrained", "triaxial_cu"), ("mixed", "triaxial")]
)
def test_a_known_line_is_recovered(sands, name, test):
    rows = fitted(sands, name)
    assert set(rows.test) == {test}
    line = rows.loc[["gamma", "lambda", "M"]]
    assert (set(line.status), set(line.adopted)) == ({"ok"}, {"yes"})
    assert line_at(rows, [100, 300]) == approx([SAND.critical_void_ratio(p) for p in (100, 300)], abs=0.006)
    assert rows.value["M"] == approx(SAND.m, abs=0.015)
    if name == "undrained":
        assert set(rows.status[["chi", "N"]]) == {"insufficient_data"}
    else:
        assert list(rows.value[["chi", "N"]]) == approx([SAND.chi, SAND.n], rel=0.1)


def test_two_drained_and_two_undrained_tests_give_one_line(sands):
    rows = fitted(sands, "four")
    assert tuple(rows.loc["gamma", ["test", "n", "status", "adopted"]]) == ("triaxial", 4, "ok", "yes")
    assert rows.value["gamma"] == approx(0.87, abs=0.01)
    assert rows.value["lambda"] == approx(0.02, abs=0.002)


def test_noise_at_low_stress_is_no_trend(sands):
    assert set(specimens(sands, "liquefied").steady_state) == {"yes"}
    rows = fitted(sands, "liquefied")
    assert (rows.n["lambda"], rows.status["lambda"], rows.status["M"]) == (4, "ok", "ok")
    assert rows.value["M"] == approx(1.25, abs=0.05)
    assert rows.value["lambda"] == approx(0.02, abs=0.003)
    assert list(specimens(sands, "falling").steady_state) == ["no"]


def test_unfinished_tests_stay_out(sands):
    mixed = specimens(sands, "mixed")
    assert list(mixed.index[mixed.state_point.isna()]) == ["cd9", "cu15"]
    assert specimens(sands, "stopped").state_point.isna().all()


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("few", "needs 4 tests"),
        ("one_density", "fix the line only to"),
        ("alike", "dilate alike"),
        ("one_stress", "less than a factor of 2"),
        ("no_voids", "with void ratios"),
        ("bent", "curved|fix the line only to"),
    ],
)
def test_a_line_that_is_not_fixed_is_not_ok(sands, name, reason):
    rows = fitted(sands, name)
    assert "ok" not in set(rows.status[["gamma", "lambda", "chi"]])
    assert re.search(reason, rows.reason["gamma"])
    assert specimens(sands, name).state_parameter.isna().all()


@pytest.mark.parametrize("name", ["one_stress", "no_voids"])
def test_m_needs_neither_void_ratios_nor_several_stresses(sands, name):
    assert tuple(fitted(sands, name).loc["M", ["value", "status"]]) == (approx(SAND.m, abs=0.01), "ok")


def test_norsand_parameters(sands):
    table = sands.table("models")
    rows = table[(table.material == "mixed") & (table.model == "norsand")].set_index("parameter")
    expected = {"gamma": SAND.gamma, "lambda": SAND.slope, "m_tc": SAND.m, "N": SAND.n, "chi_tc": SAND.chi}
    assert dict(rows.value) == approx(expected, rel=0.1)
    assert (set(rows.test), set(rows.status)) == ({"triaxial"}, {"ok"})


def test_state_parameter(sands):
    assert list(specimens(sands, "drained").state_parameter) == approx([state for _, state in DENSITIES], abs=0.003)


def test_origins_directions_and_stages_are_kept_apart(lab):
    add_sand(lab, "a", SAND, undrained=LOOSE[:3])
    add_sand(lab, "b", SAND, undrained=LOOSE[3:])
    add_sand(lab, "c", SAND, undrained=[(350, 0.05)])
    stretched = pd.read_csv(lab.raw_data / "c/cu0.csv")
    stretched.iloc[:, 2] += 2 * stretched.iloc[:, 1] / 3
    stretched.iloc[:, :2] *= -1
    lab.write("c/cu0.csv", stretched.to_csv(index=False))
    add_sand(lab, "d", SAND, [(100, -0.05), (200, -0.03)], strain_pct=12)
    lab.write("d/specimens.csv", "file,stage_of\ncd0.csv,one\ncd1.csv,one\n")
    for name in "abcd":
        lab.write(f"{name}/series.yaml", f"material: sand\norigin: {'measured' if name == 'b' else 'simulated'}\n")
    rows = fitted(lab.run(), "sand").loc["M"]
    assert list(lab.specimens().stages).count(2) == 1
    assert sorted(zip(rows.origin, rows.direction, rows.n, strict=True)) == [
        ("measured", "compression", 2),
        ("simulated", "compression", 3),
        ("simulated", "extension", 1),
    ]


def test_the_materials_page_shows_the_line(lab):
    add_sand(lab, "sand", SAND, [*DENSITIES[::2], (200, 0.06)], LOOSE[::2]).run("report")
    report = lab.root / "processed/report"
    (page,) = (each.read_text(encoding="utf-8") for each in (report / "materials").iterdir())
    (figure,) = (each.read_text(encoding="utf-8") for each in (report / "figures").glob("state_line-*"))
    assert "measurable p′: cd5." in page
    assert all(words in figure for words in ("SIMULATED", "λ = 0.03", "M = 1.28", "undrained", "Stress ratio and"))


def test_karlsruhe_fine_sand_without_settings(lab):
    rows = fitted(lab.add_real("karlsruhe_drained").run(), "karlsruhe_drained")
    assert (set(rows.status), set(rows.adopted), set(rows.n)) == ({"ok"}, {"yes"}, {25})
    mean_kpa = np.array([100, 200, 400, 800])
    # The sand's published hypoplastic line and M.
    assert line_at(rows, mean_kpa) == approx(list(1.054 * np.exp(-((3 * mean_kpa / 4e6) ** 0.27))), abs=0.015)
    assert rows.value["M"] == approx(1.335, abs=0.03)
    # The same regression by a separate calculation, with slopes over ± 1.5 % of strain.
    assert line_at(rows, mean_kpa) == approx([0.986, 0.966, 0.945, 0.925], abs=0.002)
    assert list(rows.loc["lambda", ["value", "low", "high"]]) == approx([0.029, 0.024, 0.035], abs=0.001)
    assert list(rows.loc["M", ["value", "low", "high"]]) == approx([1.338, 1.318, 1.357], abs=0.004)
    assert list(rows.value[["gamma", "N"]]) == approx([1.121, 0.40], abs=0.005)
    assert rows.value["chi"] == approx(3.5, abs=0.1)
