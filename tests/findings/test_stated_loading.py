"""What a file states of the direction of shear and of consolidation, followed to the true friction angle."""

import numpy as np
import pytest

from answers import answered
from soilshear import read_log, reduce_log
from workspaces import Lab

PHI_DEG = 30
STRAIN = np.linspace(0, 0.15, 151)
MOBILISED = 1 - (1 - np.minimum(STRAIN / 0.08, 1)) ** 2.5
EXCESS_KPA = 30 * (1 - np.exp(-STRAIN / 0.015))
RADIAL_KPA = 100 - EXCESS_KPA
AREA_MM2 = np.pi * 25**2
SIZE = "Diameter (mm),50\nHeight (mm),100\nSettlement after consolidation (mm),0\n"
PRESSURES = {"Cell pressure (kPa)": 400 + 0 * STRAIN, "Pore pressure (kPa)": 300 + EXCESS_KPA}
PULL_KPA = RADIAL_KPA * 2 / 3 * MOBILISED
EXTENSION = {"Axial strain (%)": 100 * STRAIN, "Deviator stress (kPa)": PULL_KPA} | PRESSURES
ANISOTROPIC_KPA = RADIAL_KPA * (0.6 + 1.4 * MOBILISED)
ZEROED = EXTENSION | {"Deviator stress (kPa)": ANISOTROPIC_KPA - 60}
FORCE_N = ANISOTROPIC_KPA * AREA_MM2 / (1 - STRAIN) / 1000
DRAINED = {"Axial strain (%)": 100 * STRAIN, "q (kPa)": 200 * MOBILISED, "Volumetric strain (%)": MOBILISED}


def reduced(folder, above, columns, series_yaml="", name="log.csv"):
    rows = [",".join(f"{value:.6g}" for value in row) for row in zip(*columns.values(), strict=True)]
    (folder / name).write_text("\n".join([*above.splitlines(), ",".join(columns), *rows, ""]), encoding="utf-8")
    (folder / "series.yaml").write_text(series_yaml, encoding="utf-8")
    return reduce_log(read_log(folder / name))


def warnings(reduction):
    return [finding for finding in reduction.findings if finding.severity != "note"]


def assert_true_angle(reduction):
    assert reduction.values["phi_peak_deg"] == pytest.approx(PHI_DEG, abs=0.2)
    assert warnings(reduction) == []


def answer(reduction, code, value):
    (warning,) = warnings(reduction)
    assert warning.code == code
    return answered("", (warning.questions[0].setting, value))


@pytest.mark.parametrize(
    "above", ["Test type,CIUE", "Undrained triaxial extension", "Loading direction,Extension", "Prova di estensione"]
)
def test_extension_that_is_stated_plainly(tmp_path, above):
    assert_true_angle(reduced(tmp_path, above, EXTENSION))


def test_extension_with_a_mean_stress(tmp_path):
    columns = {"Axial strain (%)": 100 * STRAIN, "q (kPa)": PULL_KPA, "p' (kPa)": RADIAL_KPA - PULL_KPA / 3}
    assert_true_angle(reduced(tmp_path, "Test type,CIUE", columns))


def test_extension_in_both_headers(tmp_path):
    columns = {"Axial extension (mm)": 100 * STRAIN, "Tensile load (N)": PULL_KPA * AREA_MM2 / (1 + STRAIN) / 1000}
    assert_true_angle(reduced(tmp_path, SIZE, columns | PRESSURES))


@pytest.mark.parametrize(("above", "name"), [("", "bh1_ext.csv"), ("Test type,Compression/extension", "log.csv")])
def test_a_hint_of_extension_is_asked(tmp_path, above, name):
    asked = reduced(tmp_path, above, EXTENSION, name=name)
    assert_true_angle(reduced(tmp_path, above, EXTENSION, answer(asked, "extension", "extension"), name))
    assert warnings(reduced(tmp_path, above, EXTENSION, answer(asked, "extension", "compression"), name)) == []


@pytest.mark.parametrize("above", ["Extension test,No", "File extension,csv", "Triaxial test: extension is negative"])
def test_other_mentions_leave_compression_alone(tmp_path, above):
    assert_true_angle(reduced(tmp_path, above, EXTENSION | {"Deviator stress (kPa)": 2 * RADIAL_KPA * MOBILISED}))


@pytest.mark.parametrize(
    "above",
    [
        "Effective axial consolidation stress (kPa),160\nEffective radial consolidation stress (kPa),100",
        "Vertical consolidation stress (kPa),460\nHorizontal consolidation stress (kPa),400",
        "Vertical consolidation stress (kPa),160\nK0,0.625",
        "Test type,CK0U\nK0,0.625",
        "σ'1c = 160 kPa",
        "Deviator stress after consolidation (kPa),60",
    ],
)
@pytest.mark.parametrize("zero_n", [0, FORCE_N[0]])
def test_stated_consolidation_stresses(tmp_path, above, zero_n):
    columns = {"Axial displacement (mm)": 100 * STRAIN, "Axial load (N)": FORCE_N - zero_n} | PRESSURES
    assert_true_angle(reduced(tmp_path, SIZE + above, columns))


@pytest.mark.parametrize("above", ["Test type,CAU", "K0,0.6", "Anisotropically consolidated triaxial test"])
def test_a_zeroed_load_is_asked(tmp_path, above):
    series_yaml = answer(reduced(tmp_path, above, ZEROED), "zeroed_load", 60)
    assert_true_angle(reduced(tmp_path, above, ZEROED, series_yaml))


def test_a_load_at_the_start_of_a_cau_test_is_expected(tmp_path):
    columns = {"Axial displacement (mm)": 100 * STRAIN, "Axial load (N)": FORCE_N} | PRESSURES
    assert_true_angle(reduced(tmp_path, SIZE + "Test type,CAU", columns))


@pytest.mark.parametrize(
    "above",
    ["Confining pressure: 100 kPa\nBack pressure: 300 kPa", "Cell pressure: 120 kPa\nBack pressure: 20 kPa"],
)
def test_a_pressure_that_can_mean_one_thing(tmp_path, above):
    assert_true_angle(reduced(tmp_path, above, DRAINED))


@pytest.mark.parametrize(("stated_kpa", "meaning"), [(100, "effective"), (120, "total")])
def test_a_confining_pressure_above_the_back_pressure_is_asked(tmp_path, stated_kpa, meaning):
    above = f"Confining pressure: {stated_kpa} kPa\nBack pressure: 20 kPa"
    series_yaml = answer(reduced(tmp_path, above, DRAINED), "assumed_confinement", meaning)
    assert_true_angle(reduced(tmp_path, above, DRAINED, series_yaml))
    assert_true_angle(reduced(tmp_path, above, DRAINED, "specimen: {cell_pressure_kpa: 120}"))


@pytest.mark.parametrize("pore", [{"Δu (kPa)": EXCESS_KPA}, {"u (kPa)": 300 + EXCESS_KPA}])
def test_a_constant_effective_stress_is_that_of_consolidation(tmp_path, pore):
    columns = {"Axial strain (%)": 100 * STRAIN, "q (kPa)": 2 * RADIAL_KPA * MOBILISED, "σ3' (kPa)": 100 + 0 * STRAIN}
    assert_true_angle(reduced(tmp_path, "", columns | pore))


def test_rows_of_results(tmp_path):
    lab = Lab(tmp_path)
    head = "Borehole,Specimen,Normal stress (kPa),Peak shear stress (kPa)\nA,1,50,30\nA,2,100,60\nA,3,200,120\n"
    labels = ["Mean (n = 3)", "Average value", "Durchschnitt", "Valor medio", "Média", "Valeur moyenne", "Somma"]
    for number, label in enumerate(labels):
        lab.write(f"means/{number}.csv", f"{head}A,{label},117,99\n")
    lab.write("bad/a.csv", head + "A,4,300,lost\n")
    total = "specimen,test,confining_stress_kpa,q_peak_kpa\na,triaxial_cu,100,90\nb,triaxial_cu,200,180\n"
    lab.write("cu/a.csv", total + "c,triaxial_cu,300,270\n")
    lab.run()
    assert (lab.specimens().series == "means").sum() == 3 * len(labels)
    found = lab.findings("no_failure_point")
    assert set(found.source_file) == {"cu/a.csv"}
    assert found.message.str.contains("total stress envelope only").all()
    assert lab.envelope("total", series="cu").phi_deg == pytest.approx(np.degrees(np.arcsin(45 / 145)), abs=0.1)
