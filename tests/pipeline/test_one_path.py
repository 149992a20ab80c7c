"""The stages, `inspect` and the Python interface reduce a log alike, through one set of records."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import machine_files
import soilshear
from logs import BOX, CYLINDER, box, drained, parts, reduced, text, undrained
from soilshear.apps.cli.main import main
from soilshear.methods.catalogue import METHODS
from soilshear.methods.triaxial_uu import UnconsolidatedTriaxial
from soilshear.project.graph import PACKAGE
from soilshear.storage.arrays import log_from_bytes, log_to_bytes

WEIGHED_BOX = BOX | {"height_mm": 25, "gs": 2.65, "dry_mass_g": 145}


def _add(lab, columns, details):
    lab.write("soil/specimens.csv", pd.DataFrame([{"file": "log.csv"} | details]).to_csv(index=False))
    return lab.write("soil/log.csv", columns if isinstance(columns, bytes) else text(columns))


@pytest.mark.parametrize(
    ("columns", "details"),
    [(box(faults=2), WEIGHED_BOX), (drained(), CYLINDER), (undrained(), CYLINDER | {"failure_at": 5})],
    ids=["shear box", "drained", "undrained"],
)
def test_python_gives_the_pipelines_values_and_findings(lab, columns, details):
    reduction = soilshear.reduce_log(soilshear.read_log(_add(lab, columns, details)))
    published = lab.run().specimens().loc["log"].dropna().drop("set")
    assert {name: value for name, value in reduction.values.items() if value != ""} == {
        name: value if isinstance(value, str) else pytest.approx(value) for name, value in published.items()
    }
    findings = lab.findings()
    assert sorted(finding.message for finding in reduction.findings) == sorted(
        findings[findings.subject == "specimen"].message
    )


def test_a_mistyped_dry_mass_is_rejected_everywhere(lab, capsys):
    path = _add(lab, box(), WEIGHED_BOX | {"dry_mass_g": 1450})
    (published,) = lab.run().findings(severity="error").itertuples()
    assert published.code == "out_of_range"
    assert lab.specimens().void_ratio.isna().all()
    with pytest.raises(soilshear.InputError) as raised:
        soilshear.reduce_log(soilshear.read_log(path))
    assert raised.value.finding.message == published.message
    assert main(["inspect", str(path)]) == 1
    assert published.message in capsys.readouterr().out


@pytest.mark.parametrize("name", ["gdslab.yaml", "our cell.yaml"])
def test_a_copy_of_a_built_in_profile_changes_nothing(lab, name):
    path = lab.write("soil/log.gds", machine_files.gdslab(area_error=0.94, rezeroed=False))
    before = soilshear.reduce_log(soilshear.read_log(path))
    (lab.root / "configs/profiles" / name).write_bytes((PACKAGE / "readers/layouts/gdslab.yaml").read_bytes())
    after = soilshear.reduce_log(soilshear.read_log(path))
    assert after.values == before.values | {"layout": f"configs/profiles/{name}"}
    assert after.findings == before.findings


def test_a_dataframe_is_reduced_as_its_file_is(tmp_path):
    from_file = reduced(tmp_path, box(faults=2), BOX)
    frame = pd.DataFrame(box(faults=2))
    for given in (frame, frame.set_index(frame.columns[0])):
        from_frame = soilshear.reduce_log(soilshear.read_log(given, **BOX))
        assert from_frame.values["psi_max_deg"] == from_file.values["psi_max_deg"]
        pd.testing.assert_frame_equal(from_frame.curve, from_file.curve)


def test_readings_that_were_edited_in_a_notebook_can_be_read_again():
    log = soilshear.read_log(pd.DataFrame(box()), **BOX)
    halved = log.readings.assign(shear_force_n=log.readings.shear_force_n / 2)
    before, after = (soilshear.reduce_log(each).values for each in (log, soilshear.read_log(halved, **BOX)))
    assert after["tau_peak_kpa"] == pytest.approx(before["tau_peak_kpa"] / 2)


@pytest.mark.parametrize("delimiter", [",", ";"])
def test_time_and_unused_columns_are_kept(delimiter):
    columns = {"Time (min)": np.arange(120) / 2} | box() | {"Temperature": np.full(120, 21.5)}
    (part,) = parts(text(columns, delimiter, lambda value: str(value).replace(".", "," if delimiter == ";" else ".")))
    (shear,) = part.log.stages
    np.testing.assert_array_equal(shear.time_s, 30 * np.arange(120))
    assert {title: set(values) for title, values in shear.unused.items()} == {"Temperature": {21.5}}


def test_the_stages_before_shear_are_kept_also_in_the_cache():
    (part,) = parts(machine_files.gdslab())
    log = log_from_bytes(log_to_bytes(part.log))
    assert [(stage.kind, stage.lines[0]) for stage in log.stages] == [
        ("saturation", 5),
        ("consolidation", 9),
        ("shear", 11),
    ]
    assert (log.stages[1].settlement_mm, log.stages[1].drained_mm3) == (1, 5000)
    for stored, read in zip(log.stages, part.log.stages, strict=True):
        np.testing.assert_equal(vars(stored), vars(read))


class _Doubled(UnconsolidatedTriaxial):
    name = "doubled"
    label = "doubled UU"

    def stresses(self, shearing, dilation, settings):
        stresses = super().stresses(shearing, dilation, settings)
        return replace(stresses, shear_kpa=2 * stresses.shear_kpa)


@pytest.mark.slow
def test_a_new_method_needs_only_its_module_and_its_registration(lab, monkeypatch):
    # A spawned worker would not know of the method.
    monkeypatch.setenv("SOILSHEAR_JOBS", "1")
    monkeypatch.setitem(METHODS, _Doubled.name, _Doubled())
    for test, start_kpa in (("triaxial_uu", 100), ("doubled", 100.001)):
        lab.write(f"{test}/{test}.csv", text(undrained(start_kpa)))
        lab.write(f"{test}/series.yaml", f"test: {test}\nspecimen: {{cell_pressure_kpa: 400}}")
    specimens = lab.run("report").specimens()
    assert specimens.su_kpa["doubled"] == pytest.approx(2 * specimens.su_kpa["triaxial_uu"], rel=1e-3)
    assert lab.envelope("total", test="doubled").su_mean_kpa == pytest.approx(specimens.su_kpa["doubled"])
    assert "doubled UU" in (lab.root / "processed/report/index.html").read_text(encoding="utf-8")
