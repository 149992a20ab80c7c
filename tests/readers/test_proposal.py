"""`soilshear inspect` proposes a series.yaml, and following it gives the true angle."""

import re

import openpyxl
import pytest
import yaml
from pytest import approx

from logs import BOX_YAML, DISPLACEMENT, FORCE, box, renamed, rows, text, undrained
from soilshear import read_log, reduce_log
from soilshear.apps.cli.main import main
from soilshear.model import codes
from soilshear.model.causes import as_one, by_cause
from soilshear.model.findings import Finding

STRAIN, DEVIATOR, PORE = CU = undrained()
LOG = box()


@pytest.fixture
def propose(tmp_path, capsys):
    def proposal(path, present=None):
        if present is not None:
            (tmp_path / "series.yaml").write_text(present, encoding="utf-8")
        main(["inspect", str(path)])
        return capsys.readouterr().out.partition("complete it:\n")[2]

    return proposal


def written(folder, columns):
    (folder / "log.csv").write_text(text(columns), encoding="utf-8")
    return folder / "log.csv"


def uncommented(proposal, key, **blanks):
    line = next(line for line in proposal.splitlines() if line.strip().startswith(f"# {key}"))
    filled = line.replace("# ", "", 1)
    for blank, value in blanks.items():
        filled = filled.replace(blank, str(value))
    return proposal.replace(line, filled)


def angle_deg(path, series_yaml):
    (path.parent / "series.yaml").write_text(series_yaml, encoding="utf-8")
    found = reduce_log(read_log(path))
    assert {finding.severity for finding in found.findings} <= {"note"}
    return found.values["phi_peak_deg"]


def test_a_clean_file_gets_no_proposal(tmp_path, propose):
    assert propose(written(tmp_path, LOG), BOX_YAML) == ""


@pytest.mark.parametrize(
    "present",
    [
        "# Site 4\nspecimen: {cell_pressure_kpa: 400}  # total\n",
        'files:\n  "l*":\n    specimen: {cell_pressure_kpa: 400}\n',
    ],
)
def test_a_supported_answer_joins_the_present_settings(tmp_path, propose, present):
    path = written(tmp_path, renamed(CU, STRAIN, DEVIATOR, "Kanal 7 (kPa)"))
    proposal = propose(path, present)
    assert all(comment in proposal for comment in re.findall("#.*", present))
    assert angle_deg(path, proposal) == approx(31.27, abs=0.1)


def test_what_only_the_laboratory_knows_is_left_open(tmp_path, propose):
    path = written(tmp_path, renamed(LOG, "Horizontal displacement", "Shear force", list(LOG)[2]))
    proposal = propose(path)
    assert not any(yaml.safe_load(proposal)["read"].values())
    for key, value in (("width_mm", 60), ("normal_stress_kpa", 100)):
        proposal = uncommented(proposal, key, VALUE=value)
    for key in ('shear_displacement: {unit: "mm"}', 'shear_force: {unit: "N"}'):
        proposal = uncommented(proposal, key)
    assert angle_deg(path, proposal) == approx(40, abs=0.2)


def test_the_sheet_that_holds_the_shear_is_proposed_and_no_test_is_guessed(tmp_path, propose):
    workbook = openpyxl.Workbook()
    workbook.active.title = "First"
    for minute in range(300):
        workbook.active.append(["CH1", "CH2", "CH4"] if not minute else [minute, 1 - 0.9**minute, 0.5])
    sheet = workbook.create_sheet("Second")
    for row in rows({"CH1": LOG[DISPLACEMENT], "CH3": LOG[FORCE]}):
        sheet.append(row)
    workbook.save(path := tmp_path / "log.xlsx")
    proposal = propose(path, BOX_YAML)
    assert "test" not in yaml.safe_load(proposal) and yaml.safe_load(proposal)["read"]["sheets"] == ["Second"]
    proposal = uncommented(proposal, "shear_displacement", COLUMN="CH1", UNIT="mm")
    assert angle_deg(path, uncommented(proposal, "shear_force", COLUMN=2, UNIT="N")) == approx(40, abs=0.2)


def test_one_cause_in_twenty_files_is_one_message():
    findings = [
        Finding(
            "warning", codes.NOISY, f"The noise in t{number}.csv is {number}.5 kPa.", source_file=f"a/t{number}.csv"
        )
        for number in range(20)
    ]
    same, other = by_cause([*findings, Finding("warning", codes.NOISY, "Another cause.")])
    assert (same, len(other)) == (findings, 1)
    assert "The same in 19 more: a/t1.csv, a/t2.csv" in as_one(same)
