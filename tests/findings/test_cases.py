"""For each code, a small series that raises it, and the same series put right as the message advises.

The faulty series share one workspace and the sound ones another, so the pipeline runs only twice.
"""

import io
from dataclasses import dataclass

import numpy as np
import openpyxl
import pandas as pd
import pytest

from logs import BOX, CYLINDER, DISPLACEMENT, FORCE, RISE, box, drained, renamed, rows, text
from machine_files import ele_ds7, gdslab
from soilshear.model.codes import MEANINGS
from workspaces import Lab

LOG, CD = box(), drained()
TRAVEL, LOAD = list(CD)[:2]
SHEET = "specimens.csv"


@dataclass
class Case:
    """`remedy` replaces files of the series; None removes one."""

    code: str
    severity: str
    subject: str
    file: str
    line: int | None
    files: dict
    remedy: dict

    @property
    def series(self):
        return f"{self.code}-{self.severity}-{self.subject}-{self.line or 0}"


def sheet(details=BOX, file="log.csv", **more):
    return {SHEET: pd.DataFrame([{"file": file} | details | more]).to_csv(index=False)}


def log(columns=LOG, details=BOX, **more):
    return {"log.csv": text(columns)} | sheet(details, **more)


def read(options):
    return {"series.yaml": f"read: {options}\n"}


def results(*lines, header="specimen,normal_stress_kpa,tau_peak_kpa"):
    return {"results.csv": "".join(f"{line}\n" for line in (header, *lines))}


def materials(*lines):
    return {"materials.csv": "".join(f"{line}\n" for line in ("material,e_min,e_max", *lines))}


def workbook(**sheets):
    book, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    for name, columns in sheets.items():
        page = book.create_sheet(name)
        for row in rows(columns):
            page.append(row)
    book.save(content)
    return {"log.xlsx": content.getvalue()} | sheet(file="log.xlsx")


def boxes(*psi_max_deg):
    files = {f"t{n}.csv": text(box(100, psi_deg, seed=n)) for n, psi_deg in enumerate(psi_max_deg, 1)}
    return files | {"series.yaml": f"specimen: {BOX}\n"}


def after_consolidation(settlement_mm):
    """Twenty readings of settlement, with no label, before the box moves."""
    before = {DISPLACEMENT: np.zeros(20), FORCE: np.zeros(20), RISE: np.linspace(0, -settlement_mm, 20)}
    shear = LOG | {RISE: LOG[RISE] - settlement_mm}
    return {name: np.r_[before[name], shear[name]] for name in LOG}


def with_unloading_loop():
    """After 150 readings the load is taken off, and put back."""
    share = np.r_[np.linspace(0.9, 0.1, 9), np.linspace(0.2, 1, 9)]
    loop = {name: np.full(len(share), values[149]) for name, values in CD.items()}
    loop |= {TRAVEL: loop[TRAVEL] - 0.3 * (1 - share), LOAD: loop[LOAD] * share}
    return {name: np.insert(values, 150, loop[name]) for name, values in CD.items()}


PEAK_LINE = 34
BLANK = [""] * 120
POINTS = ("a,50,40", "b,100,75", "c,200,145")
NAMED = sheet(material="Grès")[SHEET]
STAGED = {"Stage": ["Rest"] * 5 + ["Shear"] * 115} | LOG
STRESSES = {DISPLACEMENT: LOG[DISPLACEMENT], "Shear stress (kPa)": LOG[FORCE] / 3.6}
CORRECTED = {"series.yaml": "settings: {smooth: {area_correction: true}}\n"}
WEIGHED = CYLINDER | {"dry_mass_g": 310, "gs": 2.65}
TWICE = box(seed=99)
REWEIGHED = ele_ds7().replace("Particle Density", "Final Specimen Weight (Dry)=130.0\nParticle Density")
# Two of the laboratory's own profiles, which name the same columns.
PROFILES = ("old_rig", "new_rig")
PROFILE = "read: {columns: {shear_displacement: {source: Ch A, unit: mm}, shear_force: {source: Ch B, unit: N}}}\n"

# fmt: off
FILES = [
    Case("not_data", "note", "file", "photo.jpg", None, log() | {"photo.jpg": b"\xff\xd8"}, {"photo.jpg": None}),
    Case("assumed_encoding", "note", "file", SHEET, None, log() | {SHEET: NAMED.encode("cp1252")}, {SHEET: NAMED}),
    Case("duplicate_sheet", "error", "file", SHEET, None, log() | {"specimens.xlsx": b""}, {"specimens.xlsx": None}),
    Case("duplicate_specimen", "error", "specimen", "results.csv", 2, results("a,50,40", "a,100,75"), results(*POINTS)),
    Case("series_blocked", "error", "specimen", "log.csv", None, log() | read("["), read("{}")),
    Case("missing_part", "error", "file", SHEET, 2,
         workbook(A=LOG, B=TWICE | {FORCE: TWICE[FORCE] * 1.1}) | sheet(file="log.xlsx", part="C"),
         sheet(file="log.xlsx")),
    Case("missing_sheet", "error", "specimen", "log.xlsx", None,
         workbook(A=LOG) | read("{sheets: [B]}"), read("{sheets: [A]}")),
    Case("missing_sheet", "warning", "specimen", "log.xlsx", None,
         workbook(A=LOG) | read("{sheets: [A, B]}"), read("{sheets: [A]}")),
    Case("sheet_unused", "note", "specimen", "log.xlsx", None,
         workbook(A=LOG, Notes={"Remarks": ["Dry sand"]}), workbook(A=LOG)),
]
READING = [
    Case("ambiguous_layout", "error", "specimen", "log.csv", 1,
         log(renamed(LOG, "Ch A", "Ch B", "Ch C")), read("{profile: new_rig}")),
    Case("missing_column", "error", "specimen", "log.csv", 1,
         log() | read("{columns: {shear_force: Load}}"), read("{columns: {shear_force: Shear force}}")),
    Case("missing_column", "error", "specimen", "log.csv", None,
         log({TRAVEL: CD[TRAVEL], LOAD: CD[LOAD]}, CYLINDER, test="triaxial_cu"),
         sheet(CYLINDER, test="triaxial_uu")),
    Case("empty_column", "error", "specimen", "log.csv", 1,
         log(LOG | {RISE: BLANK}) | read("{columns: {vertical_displacement: 3}}"), log()),
    Case("column_unused", "note", "specimen", "log.csv", 1, log(LOG | {RISE: BLANK}), log()),
    Case("column_unused", "note", "file", SHEET, 1, log(weather="Rain"), sheet()),
    Case("interpolated", "warning", "specimen", "log.csv", 3,
         log(LOG | {RISE: ["" if row % 2 else str(mm) for row, mm in enumerate(LOG[RISE])]}), log()),
    Case("footer", "note", "specimen", "log.csv", 122, log() | {"log.csv": text(LOG) + "End of test\n"}, log()),
    Case("footer", "note", "specimen", "results.csv", 5, results(*POINTS, "Average,117,87"), results(*POINTS)),
    Case("no_shear_stage", "error", "specimen", "log.csv", None,
         log(STAGED) | read("{shear_stage: {column: Stage, value: Loading}}"),
         read("{shear_stage: {column: Stage, value: Shear}}")),
    Case("shear_start", "note", "specimen", "log.csv", 22, log(after_consolidation(0.5)), log()),
    Case("assumed_dry", "note", "specimen", "log.tst", None,
         {"log.tst": ele_ds7()}, sheet({"water_content_pct": 12}, "log.tst")),
    Case("sources_disagree", "warning", "specimen", "log.tst", 8,
         {"log.tst": REWEIGHED}, sheet({"dry_mass_g": 130}, "log.tst")),
    Case("load_zero", "note", "specimen", "log.gds", 11, {"log.gds": gdslab(rezeroed=False)}, {"log.gds": gdslab()}),
    Case("machine_disagrees", "warning", "specimen", "log.gds", 11,
         {"log.gds": gdslab(anisotropic_kn=0.05)}, {"log.gds": gdslab()}),
    Case("consolidated_size", "warning", "specimen", "log.gds", 11,
         {"log.gds": gdslab(area_error=1.05)}, read("{consolidated_size: stages}")),
]
CURVE = [
    Case("extension", "warning", "specimen", "log.csv", 1,
         log({TRAVEL: -CD[TRAVEL], LOAD: -CD[LOAD] / 5}, CYLINDER, test="triaxial_uu"),
         read("{columns: {axial_displacement: {factor: -1}, axial_force: {factor: -1}}}")),
    Case("reloaded", "note", "specimen", "log.csv", 151, log(with_unloading_loop(), CYLINDER), log(CD, CYLINDER)),
    Case("not_shearing", "note", "specimen", "log.csv", 122,
         log({name: np.r_[values, np.full(20, values[-1])] for name, values in LOG.items()}), log()),
    Case("axial_sign", "note", "specimen", "log.csv", 2, log(CD | {TRAVEL: -CD[TRAVEL]}, CYLINDER), log(CD, CYLINDER)),
    Case("assumed_initial_area", "note", "specimen", "log.csv", None,
         log(STRESSES) | CORRECTED, {"series.yaml": CORRECTED["series.yaml"] + "read: {area_corrected: true}\n"}),
    Case("assumed_no_back_pressure", "warning", "specimen", "log.csv", None,
         log(CD, CYLINDER, cell_pressure_kpa=100, back_pressure_kpa=None), sheet(CYLINDER)),
    Case("assumed_size", "warning", "specimen", "log.csv", None,
         log(CD, WEIGHED), sheet(WEIGHED, consolidated_height_mm=99)),
]
VALUES = [
    Case("failure_beyond_end", "error", "specimen", "log.csv", 121,
         log(failure_at=50, failure_reason="Serviceability"), sheet(failure_at=2, failure_reason="Serviceability")),
    Case("left_empty", "note", "specimen", "log.csv", None, log(), sheet(void_ratio=0.6)),
    Case("out_of_range", "error", "specimen", "log.csv", PEAK_LINE,
         log(height_mm=25, gs=2.65, dry_mass_g=1500), sheet(height_mm=25, gs=2.65, dry_mass_g=150)),
    Case("high_friction_angle", "warning", "specimen", "log.csv", PEAK_LINE, log(normal_stress_kpa=40), sheet()),
    Case("large_settlement", "warning", "specimen", "log.csv", 22,
         log(after_consolidation(6), height_mm=25), sheet(height_mm=25, consolidated_height_mm=24.5)),
    Case("duplicate", "error", "specimen", "log copy.csv", None,
         {"log.csv": text(TWICE), "log copy.csv": text(TWICE)} | boxes(), {"log copy.csv": None}),
    Case("duplicate", "warning", "specimen", "log copy.csv", None,
         {"log.csv": text(box(seed=98)), "log copy.csv": text(box(seed=98), ";")} | boxes(),
         sheet({"exclude": "A second export"}, "log copy.csv")),
]
TABLES = [
    Case("no_failure_point", "warning", "specimen", "results.csv", 3, results("a,50,40", "b,100,"), results(*POINTS)),
    Case("no_failure_point", "note", "specimen", "results.csv", 3,
         results("a,50,40", "b,100,") | {"series.yaml": "origin: published\n"}, results(*POINTS)),
    Case("material_not_described", "warning", "file", "materials.csv", None,
         log(material="Dune snad") | materials("Dune sand,0.5,0.9"), sheet(material="Dune sand")),
    Case("materials_disagree", "error", "file", "materials.csv", 3,
         materials("Grit,0.5,0.9", "Grit,0.5,0.8"), materials("Grit,0.5,0.9", "Fine grit,0.5,0.8")),
    Case("materials_disagree", "warning", "file", "materials.csv", 2,
         materials("Grit,0.4,0.9"), materials("Coarse grit,0.4,0.9")),
    Case("void_ratio_limits", "error", "file", "materials.csv", 2,
         materials("Silt,0.9,0.5"), materials("Silt,0.5,0.9")),
    Case("angle_mismatch", "warning", "specimen", "results.csv", 2,
         results("a,100,100,40", header="specimen,normal_stress_kpa,tau_peak_kpa,phi_peak_deg"),
         results("a,100,100,40", header="specimen,normal_stress_kpa,tau_peak_kpa,reported_phi_deg")),
]
FITS = [
    Case("few_points", "note", "set", "results.csv", None, results(*POINTS[:2]), results(*POINTS)),
    Case("unreliable_envelope", "warning", "set", "results.csv", None,
         results("a,50,80", "b,100,70", "c,200,51"), results(*POINTS)),
    Case("unreliable_phi_cv", "note", "material", "t1.csv", None, boxes(10, 10.2, 10.4, 10.6), boxes(3, 7, 11, 15)),
]
REVIEW = [
    Case("excluded", "note", "specimen", "log.csv", 2, log(exclude="The box leaked"), sheet()),
    Case("missing_reason", "warning", "specimen", "log.csv", 2,
         log(failure_at=2), sheet(failure_at=2, failure_reason="Serviceability")),
    Case("no_curve", "warning", "specimen", "results.csv", 2,
         results(*POINTS) | sheet({"part": "a", "failure_at": 2}, "results.csv"), {SHEET: None}),
    Case("acceptance_unused", "note", "file", "accepted.csv", 2,
         log() | {"accepted.csv": "file,code,sha256,reason,reviewer\nlog.csv,noisy,3f9a1c07,Seen,QA\n"},
         {"accepted.csv": None}),
]
# fmt: on
CASES = [*FILES, *READING, *CURVE, *VALUES, *TABLES, *FITS, *REVIEW]
each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case.series)
pytestmark = pytest.mark.slow


def run(root, files_of):
    lab = Lab(root)
    (root / "configs/profiles").mkdir(exist_ok=True)
    for name in PROFILES:
        (root / f"configs/profiles/{name}.yaml").write_text(PROFILE, encoding="utf-8")
    for case in CASES:
        for name, content in files_of(case).items():
            if content is not None:
                lab.write(f"{case.series}/{name}", content)
    return lab.run().findings()


@pytest.fixture(scope="module")
def faulty(tmp_path_factory):
    return run(tmp_path_factory.mktemp("faulty"), lambda case: case.files)


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    return run(tmp_path_factory.mktemp("sound"), lambda case: case.files | case.remedy)


def of_series(findings, case):
    return findings[findings.source_file.str.startswith(f"{case.series}/")]


@each_case
def test_the_fault_is_reported_at_its_place(faulty, case):
    found = of_series(faulty, case)
    assert case.code in set(found.code)
    first = found[found.code == case.code].iloc[0]
    line = None if pd.isna(first.line) else first.line
    expected = (case.severity, case.subject, f"{case.series}/{case.file}", case.line)
    assert (first.severity, first.subject, first.source_file, line) == expected


@each_case
def test_the_remedy_clears_the_finding_and_leaves_no_error(sound, case):
    found = of_series(sound, case)
    assert found[(found.code == case.code) | (found.severity == "error")].message.tolist() == []


def test_every_finding_has_a_severity_that_the_registry_lists(faulty, sound):
    raised = {(finding.code, finding.severity) for finding in pd.concat([faulty, sound]).itertuples()}
    assert len(raised) >= len({case.code for case in CASES})
    assert {(code, severity) for code, severity in raised if severity not in MEANINGS[code].severities} == set()
