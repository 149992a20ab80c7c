"""φ_cv and the critical void ratio on simulated programmes whose true values are known."""

import json

import numpy as np
import pytest
from pytest import approx

from soilshear.simulation.logs import drained_triaxial_log, undrained_triaxial_log, write_log
from soilshear.strength.mohr_coulomb import fit_mohr_coulomb

_TABLE = "specimen,material,confining_stress_kpa,void_ratio,psi_max_deg,phi_peak_deg,phi_end_deg\n"
_E_CRITICAL = 0.70
_METHODS = ("zero_dilation", "zero_strength_difference")


def add_boxes(lab, tests, *, phi_cv_deg=26, cohesion_kpa=0, end_shift_deg=0, travel_mm=14):
    """A log for each (σ, e). ψ_max is 100° (0.70 − e), and the cohesion is lost after the peak."""
    generator, x = np.random.default_rng(1), np.linspace(0, travel_mm, 280)
    bump = np.exp(-(((x - 2.5) / 1.5) ** 2))
    sheet = "file,material,normal_stress_kpa,void_ratio\n"
    (lab.raw_data / "box").mkdir()
    for number, (normal_kpa, void_ratio) in enumerate(tests):
        psi_deg = max(100 * (_E_CRITICAL - void_ratio), 0)
        angle_deg = phi_cv_deg + 0.8 * psi_deg * bump + end_shift_deg * (1 - bump) * (x > 2.5)
        shear_kpa = (normal_kpa * np.tan(np.radians(angle_deg)) + cohesion_kpa * bump) * (1 - np.exp(-x / 0.3))
        rise_mm = np.cumsum(np.tan(np.radians(psi_deg)) * bump - 0.1 * np.exp(-x / 0.4)) * x[1]
        columns = {
            "Horizontal displacement (mm)": x,
            "Shear stress (kPa)": shear_kpa + generator.normal(0, 0.05, len(x)),
            "Vertical displacement (mm; dilation positive)": rise_mm + generator.normal(0, 0.001, len(x)),
        }
        write_log(lab.raw_data / f"box/t{number}.csv", columns)
        sheet += f"t{number}.csv,Soil,{normal_kpa},{void_ratio}\n"
    lab.write("box/specimens.csv", sheet)
    lab.write("box/series.yaml", "origin: simulated\nspecimen: {width_mm: 100, height_mm: 30}\n")
    return lab


def add_triaxials(lab, test, logs):
    sheet = "file,material,cell_pressure_kpa,back_pressure_kpa\n"
    (lab.raw_data / test).mkdir()
    for number, (stress_kpa, log) in enumerate(logs):
        write_log(lab.raw_data / f"{test}/t{number}.csv", log)
        sheet += f"t{number}.csv,Soil,{stress_kpa + 300},300\n"
    lab.write(f"{test}/specimens.csv", sheet)
    lab.write(
        f"{test}/series.yaml", f"origin: simulated\ntest: {test}\nspecimen: {{diameter_mm: 50, height_mm: 100}}\n"
    )


def add_undrained(lab, m):
    generator = np.random.default_rng(2)
    logs = [(kpa, undrained_triaxial_log(generator, kpa, kpa * 0.7, m=m)) for kpa in (100, 200, 400)]
    add_triaxials(lab, "triaxial_cu", logs)


def add_drained(lab):
    generator = np.random.default_rng(3)
    tests = ((100, 3), (200, 7), (100, 11), (200, 15))
    add_triaxials(lab, "triaxial_cd", [(kpa, drained_triaxial_log(generator, kpa, psi)) for kpa, psi in tests])


def adopted(lab, quantity="phi_cv_deg"):
    return list(lab.table("critical_state").query("quantity == @quantity and adopted == 'yes'").itertuples())


def warned(lab):
    return sorted(code for code in lab.findings(severity="warning").code if "phi_cv" in code)


def grid(stresses_kpa=(90, 120, 150), void_ratios=(0.66, 0.63, 0.60, 0.57)):
    return [(stress_kpa, void_ratio) for stress_kpa in stresses_kpa for void_ratio in void_ratios]


def add_table(lab, rows):
    lab.write("table/series.yaml", "origin: simulated\ntest: triaxial_cd\n")
    lab.write("table/results.csv", _TABLE + "".join(f"e{row[0]},Soil,100,{','.join(map(str, row))}\n" for row in rows))
    return lab


DENSE = [(0.52, 18, 42, 33), (0.58, 12, 39, 33), (0.64, 6, 36, 33)]
LOOSE = [(0.76, 0, 33, 33), (0.82, 0, 33, 33), (0.88, 0, 33, 33)]


def test_loose_specimens_stay_out_of_the_line_and_are_listed(lab):
    add_table(lab, DENSE + LOOSE).run()
    for method in _METHODS:
        fit = lab.critical("e_critical", method, 100)
        assert (fit.value, fit.n, fit.status) == (approx(0.70, abs=0.001), 3, "ok")
        assert [f"e{row[0]}" in fit.reason for row in DENSE + LOOSE] == [False] * 3 + [True] * 3
    assert [fit.method for fit in adopted(lab, "e_critical")] == ["zero_dilation"]


def test_wus_method_needs_no_volume_change(lab):
    fit = (
        add_table(lab, [(e, "", *angles) for e, _, *angles in DENSE + LOOSE])
        .run()
        .critical("e_critical", _METHODS[1], 100)
    )
    assert (fit.value, fit.n, fit.status, fit.adopted) == (approx(0.70, abs=0.001), 3, "ok", "yes")


def test_wus_method_is_unreliable_without_an_ultimate_angle(lab):
    add_table(lab, [(0.52, "", 42, 37), (0.58, "", 39, 35.5), (0.64, "", 36.5, 34)]).run()
    fit = lab.critical("e_critical", _METHODS[1], 100)
    assert fit.status == "unreliable"
    assert "ultimate angle" in fit.reason


def test_a_dense_specimen_that_does_not_dilate_casts_doubt(lab):
    assert (
        add_table(lab, [*DENSE, (0.6, 0, 33, 33)]).run().critical("e_critical", _METHODS[0], 100).status == "unreliable"
    )


def test_an_intercept_is_unreliable_unless_its_slope_is_shown_to_be_positive(lab):
    fit = add_table(lab, [(0.5, 14, 40, 33), (0.55, 10, 35, 33), (0.6, 6, 38, 33), (0.65, 2, 34, 33)]).run()
    assert fit.critical("phi_cv_deg", "phi_psi").reason.startswith("φ is not shown to rise")


@pytest.mark.parametrize("travel_mm", [14, 4], ids=["to a steady state", "stopped early"])
def test_logs_of_loose_and_dense_specimens(lab, travel_mm):
    add_boxes(lab, grid([100], (0.52, 0.56, 0.6, 0.65, 0.75, 0.85)), phi_cv_deg=33, travel_mm=travel_mm).run()
    for method in _METHODS:
        fit = lab.critical("e_critical", method, 100)
        assert (fit.value, fit.n, fit.status) == (approx(_E_CRITICAL, abs=0.01), 4, "ok")
    (phi_cv,) = adopted(lab)
    assert (phi_cv.method, phi_cv.value, phi_cv.status) == ("phi_psi", approx(33, abs=0.3), "ok")
    assert warned(lab) == []


def test_a_cohesive_soil_leads_with_its_steady_ends_everywhere(lab):
    add_boxes(lab, grid(), cohesion_kpa=12).run("report")
    (phi_cv,) = adopted(lab)
    assert (phi_cv.method, phi_cv.value, phi_cv.status) == ("end_of_test", approx(26, abs=0.1), "ok")
    assert "cohesion" in phi_cv.reason
    assert warned(lab) == ["unreliable_phi_cv"]
    sound = lab.table("critical_state").query("status == 'ok' and method != 'stress_dilatancy'")
    assert set(sound.method) == {"end_of_test", "zero_dilation"}
    overview = (lab.root / "processed/report/index.html").read_text(encoding="utf-8")
    assert "(°) <b>26.0" in overview
    assert "shows cohesion" in overview
    metrics = [json.loads(path.read_text(encoding="utf-8")) for path in (lab.root / "processed/metrics").glob("*.json")]
    (leading,) = (each["adopted"] for each in metrics if "adopted" in each)
    assert leading["simulated/Soil/direct_shear/phi_cv_deg"] == approx(26, abs=0.1)


def test_a_cohesive_soil_in_short_tests_has_no_sound_angle(lab):
    add_boxes(lab, grid(), cohesion_kpa=12, travel_mm=4).run()
    assert [fit.status for fit in adopted(lab)] == ["unreliable"]
    assert warned(lab) == ["unreliable_phi_cv"]


@pytest.mark.parametrize(
    ("options", "method"), [({"cohesion_kpa": 12}, "end_of_test"), ({"end_shift_deg": 2.5}, "phi_psi")]
)
def test_of_two_sound_angles_that_exclude_each_other_the_lower_is_adopted(lab, options, method):
    add_boxes(lab, grid([100]), **options).run()
    (phi_cv,) = adopted(lab)
    assert (phi_cv.method, phi_cv.value) == (method, approx(26, abs=0.3))
    assert warned(lab) == ["phi_cv_disagrees"]


def test_an_ordinary_set_of_one_density_raises_no_warning(lab):
    add_boxes(lab, grid((50, 100, 200), [0.6])).run()
    assert list(lab.findings("unreliable_phi_cv").severity) == ["note"]
    assert [(fit.method, fit.value) for fit in adopted(lab)] == [("end_of_test", approx(26, abs=0.1))]


def test_undrained_tests_alone_give_their_steady_ends(lab):
    add_undrained(lab, 1.2)
    (phi_cv,) = adopted(lab.run())
    assert (phi_cv.method, phi_cv.value, phi_cv.status) == ("end_of_test", approx(30, abs=0.2), "ok")


@pytest.mark.parametrize(
    ("m", "test", "codes"), [(1.287, "triaxial_cd", []), (1.1, "triaxial_cu", ["phi_cv_disagrees"])]
)
def test_each_apparatus_has_one_angle_and_drained_and_undrained_tests_check_each_other(lab, m, test, codes):
    add_boxes(lab, grid(), phi_cv_deg=35)
    add_drained(lab)
    add_undrained(lab, m)
    assert sorted(fit.test for fit in adopted(lab.run())) == ["direct_shear", test]
    assert warned(lab) == codes


def test_karlsruhe_sand_adopts_the_intercept(lab):
    (phi_cv,) = adopted(lab.add_real("karlsruhe_drained").run())
    assert (phi_cv.method, phi_cv.value, phi_cv.status) == ("phi_psi", approx(33.0, abs=0.05), "ok")
    assert [fit.value for fit in adopted(lab, "e_critical")] == approx([1.000, 0.990, 0.979, 0.977, 0.966], abs=0.002)
    assert warned(lab) == []


def test_the_triaxial_interval_holds_where_scatter_grows_with_stress():
    """The rate is 95 %, and 85 % if all points are taken to scatter alike. The limits are 4 standard errors."""
    generator, cell_kpa, held = np.random.default_rng(0), np.array([50, 100, 200, 400]), []
    for _ in range(500):
        sine = np.sin(np.radians(generator.normal(35, 1, 4)))
        t_kpa = cell_kpa * sine / (1 - sine)
        fit = fit_mohr_coulomb(cell_kpa + t_kpa, t_kpa, triaxial=True, free=True)
        held.append([each.low <= 35 <= each.high for each in (fit.phi_deg, fit.phi_origin_deg)])
    assert list(np.mean(held, axis=0)) == approx([0.95, 0.95], abs=0.04)
    assert fit.phi_deg.value == approx(np.degrees(np.arcsin(np.polyfit(cell_kpa + t_kpa, t_kpa, 1)[0])))


def test_a_table_of_angles_with_no_kind_of_test_stops_nothing(lab):
    add_table(lab, DENSE).write("loose.csv", "specimen,void_ratio,phi_peak_deg,phi_end_deg\nA,0.6,38,33\n")
    assert set(lab.run().findings(severity="error").source_file) == {"loose.csv"}
    assert [fit.value for fit in adopted(lab)] == [approx(33, abs=0.1)]
