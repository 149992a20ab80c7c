"""Known formats need no configuration."""

import numpy as np
import pytest

import machine_files
from logs import codes, parts, refusal, undrained
from soilshear import read_log, reduce_log

Q_PEAK_KPA = undrained()["Deviator stress (kPa)"].max()


@pytest.fixture
def reduce(tmp_path):
    def reduce(content, series_yaml="", **settings):
        (tmp_path / "log").write_bytes(content.encode() if isinstance(content, str) else content)
        (tmp_path / "series.yaml").write_text(series_yaml)
        return reduce_log(read_log(tmp_path / "log"), **settings)

    return reduce


def test_ele_ds7(reduce):
    values = reduce(machine_files.ele_ds7()).values
    assert values["phi_peak_deg"] == pytest.approx(40, abs=0.2)
    assert values["psi_max_deg"] == pytest.approx(10, abs=0.5)
    assert values["void_ratio"] == pytest.approx(2.65 * 90 / 150 - 1)


def test_ele_ds7_false_start_is_dropped_but_a_second_pass_is_refused(reduce):
    restarted = reduce(machine_files.ele_ds7([slice(3), slice(None)]))
    assert "restarted" in codes(restarted)
    assert restarted.values["readings"] == 60


def test_ele_ds7_cut_short_or_of_another_test():
    assert refusal(machine_files.ele_ds7()[:-200]).code == "truncated_file"
    assert (
        "One-dimensional consolidation"
        in refusal(machine_files.ele_ds7(test_type="One-dimensional consolidation")).message
    )


@pytest.mark.parametrize(("shape", "size"), [("Quadrado", "width_mm"), ("Cilindrico", "diameter_mm")])
def test_brasilia_is_never_corrected_for_area_twice(reduce, shape, size):
    values = reduce(machine_files.brasilia(shape), area_correction=True).values
    assert (values[size], values["normal_stress_kpa"], values["shear_height_mm"]) == (60, 100, 20)
    assert values["psi_max_deg"] == pytest.approx(10, abs=0.5)


@pytest.mark.parametrize("form", [{}, {"rezeroed": False}, {"units": False}])
@pytest.mark.parametrize("size", ["machine", "stages"])
def test_gdslab(reduce, form, size):
    reduction = reduce(machine_files.gdslab(**form), f"read: {{consolidated_size: {size}}}")
    values = reduction.values
    assert (values["test"], values["b_value"]) == ("triaxial_cu", 0.96)
    assert values["q_peak_kpa"] == pytest.approx(Q_PEAK_KPA, rel=1e-4)
    assert values["shear_height_mm"] == pytest.approx(99, rel=1e-4)
    assert values["confining_stress_kpa"] == pytest.approx(100, abs=0.5)
    assert not codes(reduction) & {"consolidated_size", "machine_disagrees"}


@pytest.mark.parametrize("rezeroed", [True, False])
def test_gdslab_keeps_the_load_of_anisotropic_consolidation(rezeroed):
    (part,) = parts(machine_files.gdslab(rezeroed=rezeroed, anisotropic_kn=0.05))
    assert part.log.shears[0].channels["axial_force"][0] == pytest.approx(50, abs=1)


def test_gdslab_area_that_contradicts_the_stages_is_flagged_and_can_be_overruled(reduce):
    content = machine_files.gdslab(area_error=0.94)
    assert any("-6.0 %" in finding.message for finding in reduce(content).findings)
    values = reduce(content, "read: {consolidated_size: stages}").values
    assert values["q_peak_kpa"] == pytest.approx(Q_PEAK_KPA, rel=1e-4)


def test_ags4_envelopes_are_recomputed_beside_the_reported_ones(lab):
    lab.write("job/results.ags", b"\xef\xbb\xbf" + machine_files.ags4().encode())
    lab.run()
    peak = lab.envelope(test="direct_shear")
    assert (peak.c_kpa, peak.phi_deg) == pytest.approx((10, np.degrees(np.arctan(0.6))))
    assert (peak.reported_c_kpa, peak.reported_phi_deg) == (0, 34)
    assert lab.envelope("residual").phi_deg == pytest.approx(np.degrees(np.arctan(0.4)))
    assert lab.envelope(test="triaxial_cu").phi_deg == pytest.approx(30)
    assert {"reported_differs", "no_failure_points"} <= set(lab.findings().code)
    assert set(lab.table("specimens").location_id) == {"007"}


def test_ags3_and_a_cut_ags4_file_get_one_message_each():
    assert refusal('"**PROJ"\n"*PROJ_ID"\n"1"\n').code == "ags3"
    assert refusal(machine_files.ags4()[:-30]).code == "unreadable_file"
