"""Multi-stage tests, simulated with noise in each form, and two real ones."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from answers import answered, first_answers
from logs import text
from programme_files import MULTI_STAGE_FORMS, reduced, without, write_multi_stage, zeroed
from soilshear import InputError, read_log, reduce_log
from soilshear.simulation.programmes import AXIAL, CELL, STAGE, multi_stage_box, multi_stage_triaxial
from soilshear.strength.mohr_coulomb import fit_mohr_coulomb
from workspaces import Lab

TESTS = ("triaxial_cd", "triaxial_cu", "triaxial_uu", "direct_shear")
PHI_DEG, C_KPA = 30, 8


def programme_of(test, generator, **options):
    if test == "direct_shear":
        return multi_stage_box(generator, PHI_DEG, C_KPA, **options)
    return multi_stage_triaxial(generator, test, *((0, 80) if test == "triaxial_uu" else (PHI_DEG, C_KPA)), **options)


def written(folder, test="triaxial_cu", form="stage column", seed=0, **options):
    generator = np.random.default_rng(seed)
    programme = programme_of(test, generator, **options)
    return write_multi_stage(folder, programme, generator, test, form), programme


def add_rows(folder, *rows):
    sheet = pd.concat([pd.read_csv(folder / "specimens.csv"), pd.DataFrame(rows).assign(file="t.csv")])
    sheet.to_csv(folder / "specimens.csv", index=False)


def doubts(reduction):
    return [finding for finding in reduction.findings if finding.severity != "note"]


@pytest.mark.parametrize("form", MULTI_STAGE_FORMS)
@pytest.mark.parametrize("test", TESTS)
def test_each_form_gives_the_true_strengths(tmp_path, test, form):
    for seed, (rows, unloads) in enumerate([(60, True), (25, form == "sheet alone"), (200, True)]):
        path, programme = written(tmp_path / str(seed), test, form, seed, rows=rows, unloads=unloads)
        found = reduced(path)
        stages = found.stages
        assert list(stages.get("q_peak_kpa", stages.tau_peak_kpa)) == approx(programme.strengths_kpa, rel=0.01)
        assert {finding.code for finding in doubts(found)} <= ({"multi_stage"} if form == "zeroed record" else set())
        if test != "triaxial_uu":
            is_box = test == "direct_shear"
            normal_kpa = stages.normal_stress_kpa if is_box else stages.radial_stress_failure_kpa + stages.tau_peak_kpa
            fit = fit_mohr_coulomb(normal_kpa.values, stages.tau_peak_kpa.values, triaxial=not is_box, free=True)
            assert fit.phi_deg.value == approx(PHI_DEG, abs=0.3)


def test_reconsolidation_does_not_make_an_undrained_test_drained(tmp_path):
    path, _ = written(tmp_path)
    pd.read_csv(tmp_path / "specimens.csv").drop(columns="test").to_csv(tmp_path / "specimens.csv", index=False)
    assert reduced(path).values["test"] == "triaxial_cu"


def test_a_confinement_that_is_not_logged_is_asked_for_by_stage(tmp_path):
    path, programme = written(tmp_path, "triaxial_cd")
    pd.read_csv(path).drop(columns=[CELL, "Pore pressure (kPa)"]).to_csv(path, index=False)
    add_rows(tmp_path, {"cell_pressure_kpa": programme.stresses_kpa[0]})
    with pytest.raises(InputError, match="one row for each `stage`"):
        reduced(path)
    add_rows(tmp_path, *({"stage": n, "cell_pressure_kpa": kpa} for n, kpa in enumerate(programme.stresses_kpa, 1)))
    assert list(reduced(path).stages.q_peak_kpa) == approx(programme.strengths_kpa, rel=0.01)
    add_rows(tmp_path, {"stage": 4, "cell_pressure_kpa": 900})
    with pytest.raises(InputError) as caught:
        reduced(path)
    assert caught.value.finding.code == "missing_stage"


def test_tests_written_one_below_the_other_are_asked_about(tmp_path):
    generator = np.random.default_rng(0)
    programme = programme_of("direct_shear", generator)
    (path := tmp_path / "t.csv").write_text(text(without(zeroed(programme.logged(generator, ("shear",))), STAGE)))
    (tmp_path / "series.yaml").write_text(settings := "specimen: {width_mm: 60}")
    asked = doubts(reduced(path))
    (tmp_path / "series.yaml").write_text(first_answers(asked, settings))
    assert (reduced(path).values["stages"], doubts(reduced(path))) == (3, [])
    (tmp_path / "series.yaml").write_text(answered(settings, ("read.one_specimen", "false")))
    last = reduce_log(read_log(path, part="3")).values
    assert (last["stages"], last["tau_peak_kpa"]) == (1, approx(programme.strengths_kpa[2], rel=0.01))


def test_splitting_by_the_stage_column_is_asked_about(tmp_path):
    path, programme = written(tmp_path, form="shear rows")
    (tmp_path / "series.yaml").write_text("read: {split_by: Stage}")
    assert "multi_stage" in {finding.code for finding in read_log(path, part="2").findings}
    (tmp_path / "series.yaml").unlink()
    assert list(reduced(path).stages.q_peak_kpa) == approx(programme.strengths_kpa, rel=0.01)


@pytest.mark.parametrize(
    ("kept", "code", "status"), [(0.5, "stage_stopped_early", "warning"), (0.25, "never_failed", "excluded")]
)
def test_a_stage_that_was_stopped_too_soon(tmp_path, kept, code, status):
    path, _ = written(tmp_path, "triaxial_cd", "shear rows", rows=200)
    log = pd.read_csv(path)
    log[(log[STAGE] != 1) | (log[AXIAL] < kept * log[AXIAL][199])].to_csv(path, index=False)
    found = reduced(path)
    assert [(finding.code, finding.stage) for finding in doubts(found)] == [(code, 1)]
    assert list(found.stages.status) == [status, "ok", "ok"]


def test_a_stage_that_went_past_its_peak(tmp_path):
    path, _ = written(tmp_path, "direct_shear", "shear rows")
    log = pd.read_csv(path)
    log.loc[45:59, "Shear force (N)"] *= np.linspace(1, 0.85, 15)
    log.to_csv(path, index=False)
    assert [(finding.code, finding.stage) for finding in doubts(reduced(path))] == [("stage_past_peak", 1)]


def test_a_limit_counts_from_the_start_of_the_test(tmp_path):
    path, _ = written(tmp_path)
    stages = reduced(path, failure_criterion="limit", limit_strain_pct=9).stages
    assert list(stages.failure_criterion) == ["max_stress", "max_stress", "limit"]
    assert stages.travel_before[3] + stages.failure_strain_pct[3] == approx(9)


@pytest.mark.slow
def test_a_reviewer_decides_on_one_stage(tmp_path):
    lab = Lab(tmp_path)
    for seed, series in enumerate(("whole", "decided")):
        written(lab.raw_data / series, seed=seed)
    written(lab.raw_data / "files", form="zeroed files")
    add_rows(
        lab.raw_data / "decided",
        {"stage": 1, "exclude": "Leak"},
        {"stage": 3, "failure_at": 1, "failure_reason": "Why"},
    )
    lab.run()
    for series in ("whole", "files"):
        assert list(lab.envelope(series=series)[["n", "c_kpa", "phi_deg"]]) == approx([3, C_KPA, PHI_DEG], abs=0.6)
    stages = lab.table("stages").set_index(["specimen", "stage"])
    assert list(stages.loc["files/t"].source_file) == [f"files/t{number}.csv" for number in (1, 2, 3)]
    assert list(stages.loc["decided/t"].status) == ["excluded", "ok", "ok"]
    assert stages.failure_strain_pct["decided/t", 3] == approx(1)
    assert lab.envelope(series="decided").n == 2
    decisions = lab.table("decisions")
    assert list(decisions.detail) == ["stage 1", "stage 3, failure at 1 % strain"]
    assert decisions.phi_before_deg[1] == approx(PHI_DEG, abs=0.3) and decisions.phi_after_deg[1] < PHI_DEG - 2
    assert lab.table("critical_state").empty


@pytest.mark.slow
def test_tang(tmp_path):
    cell_kpa = {"F_37_ST_81.csv": (20.7, 20.7, 41.4, 62.1), "F_38_ST_30.csv": (48.3, 48.3, 96.5)}
    sheet = "file,set,stage,cell_pressure_kpa,exclude\n" + "".join(
        f"{file},{file},{stage},{each},{'Suction rose after it' if stage == 1 else ''}\n"
        for file, stresses in cell_kpa.items()
        for stage, each in enumerate(stresses, 1)
    )
    lab = Lab(tmp_path).add_real("tang_multi_stage", "test: triaxial_cd\nspecimen: {back_pressure_kpa: 0}", sheet).run()
    assert list(lab.table("stages").q_peak_kpa) == approx([154.3, 165.0, 199.0, 236.5, 135.4, 196.3, 316.5], rel=0.01)
    assert list(lab.table("envelopes").query("state == 'peak'").n) == [3, 2]
    assert set(lab.findings(severity="error").accepted) <= {"excluded: Suction rose after it"}


@pytest.mark.parametrize("unloads", [True, False])
def test_an_undrained_test_that_logs_only_its_effective_stress(tmp_path, unloads):
    path, programme = written(tmp_path, form="record", unloads=unloads)
    log = pd.read_csv(path)
    log.assign(**{"Sigma 3' (kPa)": log.pop(CELL) - log.pop("Pore pressure (kPa)")}).to_csv(path, index=False)
    assert list(reduced(path).stages.q_peak_kpa) == approx(programme.strengths_kpa, rel=0.01)


def test_a_reconsolidation_that_is_not_logged_is_weighed(tmp_path):
    path, _ = written(tmp_path, form="shear rows")
    pd.read_csv(path).drop(columns="Volume change (cm3)").to_csv(path, index=False)
    assumed = reduced(path)
    assert [finding.stage for finding in assumed.findings if finding.code == "assumed_size"] == [2, 3]
    add_rows(tmp_path, {"stage": 2, "drained_volume_mm3": 5900}, {"stage": 3, "drained_volume_mm3": 0})
    stated = reduced(path)
    assert "assumed_size" not in {finding.code for finding in stated.findings}
    assert stated.stages.q_peak_kpa[2] == approx(assumed.stages.q_peak_kpa[2] / 0.97, rel=0.001)
