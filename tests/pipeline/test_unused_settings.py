"""No setting is silently ignored, and one cause is one finding."""

import pytest

from logs import BOX_YAML, box, drained, text
from machine_files import ele_ds7
from workspaces import Lab

TRIAXIAL_YAML = "specimen: {diameter_mm: 50, height_mm: 100, cell_pressure_kpa: 400, back_pressure_kpa: 300}\n"
POINTS = "specimen,normal_stress_kpa,tau_peak_kpa\na,50,40\nb,100,80\nc,200,160\n"


def boxes(series_yaml, **more):
    return {"a.csv": text(box(seed=1)), "b.csv": text(box(seed=2)), "series.yaml": BOX_YAML + series_yaml} | more


def sheet(content):
    return boxes("") | {"specimens.csv": content}


def triaxial(series_yaml):
    return {"a.csv": text(drained()), "series.yaml": TRIAXIAL_YAML + series_yaml}


def machine(series_yaml):
    return {"a.tst": ele_ds7(), "series.yaml": series_yaml}


# The files; then the severity of their one finding on a setting, and a word of its message.
SERIES = {
    "sheets of a text": (boxes("read: {sheets: Data}"), "warning", "read.sheets"),
    "gdslab": (boxes("read: {consolidated_size: stages}"), "warning", "GDSLAB"),
    "results mapping": (boxes("read: {columns: {tau_peak_kpa: Peak}}"), "warning", "read.columns.tau_peak_kpa"),
    "area": (triaxial("read: {area_corrected: true}"), "warning", "read.area_corrected"),
    "machine": (
        machine("read: {last_line: 9, columns: {shear_force: {factor: 2}}}"),
        "warning",
        "`read.columns`, `read.l",
    ),
    "machine and table": (boxes("read: {last_line: 200}") | {"c.tst": ele_ds7()}, "note", "c.tst"),
    "results": ({"r.csv": POINTS, "series.yaml": "read: {split_by: specimen}"}, "warning", "read.split_by"),
    "files": (boxes("files: {a: {specimen: {cell_pressure_kpa: 50}}}"), "warning", "under `a`"),
    "ignored files": (boxes("ignore: b.csv\nfiles: {b: {material: X}}"), "warning", "`b` under `files`"),
    "ignore": (boxes("ignore: notes*"), "note", "notes*"),
    "outranked": (sheet("file,width_mm\na,61\nb,61\n"), "note", "specimen.width_mm"),
    "column": (sheet("file,back_pressure_kpa\na,200\nb,200\n"), "warning", "2, 3"),
    "wet mass": (sheet("file,wet_mass_g\na,150\n"), "warning", "water_content_pct"),
    "reason": (sheet("file,failure_reason\na,first peak\n"), "warning", "failure_at"),
    "ignored row": (boxes("ignore: b.csv") | {"specimens.csv": "file,set\nb,x\n"}, "note", "b.csv"),
    "material": (boxes("material: S") | {"materials.csv": "material,gs\nS,2.6\nSnad,2.7\n"}, "note", "Snad"),
    "membrane": (boxes("settings: {smooth: {membrane_thickness_mm: 0.3}}"), "warning", "no triaxial log"),
    "modulus": (triaxial("settings: {smooth: {membrane_modulus_kpa: 900}}"), "warning", "`membrane_thickness_mm` is 0"),
    "limit": (triaxial("settings: {extract: {limit_strain_pct: 5}}"), "warning", "failure_criterion"),
    "no log": ({"r.csv": POINTS, "series.yaml": "settings: {smooth: {area_correction: true}}"}, "warning", "no log"),
    "paper": (boxes("paper: bolton"), "warning", "bolton1986"),
}
SOUND = {
    "limit": triaxial("settings: {extract: {limit_strain_pct: 5, failure_criterion: limit}}"),
    "modulus": triaxial("settings: {smooth: {membrane_modulus_kpa: 900, membrane_thickness_mm: 0.3}}"),
    "wet mass": sheet("file,wet_mass_g,water_content_pct\na,150,5\n"),
    "defaults": boxes("read: {area_corrected: false, consolidated_size: machine, decimal: '.'}"),
    "results": {"r.csv": POINTS, "series.yaml": "read: {last_line: 3}"},
}


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("lab"))
    series = {name: case[0] for name, case in SERIES.items()} | {f"sound {name}": each for name, each in SOUND.items()}
    for name, files in series.items():
        for file, content in files.items():
            lab.write(f"{name}/{file}", content)
    return lab.run()


def on_settings(lab, start):
    found = lab.findings()
    return found[found.code.isin(["setting_unused", "missing_file"]) & found.source_file.str.startswith(start)]


@pytest.mark.parametrize("name", SERIES)
def test_a_setting_that_does_nothing_is_reported_once(lab, name):
    found = on_settings(lab, f"{name}/")
    assert list(found.severity) == [SERIES[name][1]]
    assert SERIES[name][2] in found.message.iloc[0]


def test_settings_that_take_effect_are_not_reported(lab):
    assert list(on_settings(lab, "sound ").message) == []
    assert lab.envelope(series="sound results").n == 2


def test_params_and_profiles(tmp_path):
    lab = Lab(tmp_path).set("smooth", filter_coverage_pct=50)
    columns = "columns: {shear_displacement: {from: Aa, unit: mm}, shear_force: {from: Bb, unit: N}}"
    (lab.root / "configs/profiles/rig.yaml").write_text(f"read: {{encoding: cp1251, {columns}}}")
    (lab.root / "configs/profiles/spare.yaml").write_text("match: [Yy, Zz]")
    lab.write("s/a.csv", text(dict(zip(("Aa", "Bb"), box().values(), strict=False))))
    lab.write("s/series.yaml", BOX_YAML)
    found = on_settings(lab.run("report"), "configs/")
    assert dict(zip(found.source_file, found.severity, strict=True)) == {
        "configs/profiles/rig.yaml": "warning",
        "configs/profiles/spare.yaml": "note",
        "configs/params.yaml": "note",
    }
    lab.write("s/series.yaml", BOX_YAML + "read: {profile: rig}")
    assert list(on_settings(lab.run(), "configs/profiles/rig").message) == []
