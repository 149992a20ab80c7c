"""The published tables, read back into the records that the report works on."""

import pytest

from real_series import add_all
from soilshear.project.stages import validate
from soilshear.tables.csv_files import read_table, write_table
from soilshear.tables.project_rows import project_from, project_rows


def _assert_round_trip(lab, monkeypatch, copy):
    analysed = []
    monkeypatch.setattr(validate, "project_rows", lambda project: analysed.append(project) or project_rows(project))
    lab.run()
    (original,) = analysed
    rows = project_rows(original)

    # Unrounded, the fits and the review come back as the same records.
    cells = {
        table: [{name: value for name, value in row.items() if value not in (None, "")} for row in own]
        for table, own in rows.items()
    }
    restored = project_from(cells)
    for name in ("envelopes", "envelope_points", "critical_state", "models", "decisions", "findings"):
        assert getattr(restored, name) == getattr(original, name)
    for found, expected in zip(restored.specimens, original.specimens, strict=True):
        assert (found.set_key, found.status) == (expected.set_key, expected.status)
        assert set(found.findings) == set(expected.findings)

    # From the files, the records give the same files again.
    for table, own in project_rows(project_from({table: read_table(lab.root, table) for table in rows})).items():
        write_table(copy, table, own)
        assert (copy / table.path).read_bytes() == (lab.root / table.path).read_bytes(), table.path
    return original


@pytest.mark.slow
def test_a_reviewed_workspace_comes_back_from_its_tables(lab, monkeypatch, tmp_path):
    tests = [(50, 14), (100, 9), (200, 4), (400, 3)]
    lab.add_boxes(tests=tests, exclude=["", "", "", "Gravel"], failure_at=["", 3, "", ""], b_value=[1, 1, 0.5, 1])
    lab.add_boxes("pair", tests[:2]).write("sand/empty.csv", "")
    project = _assert_round_trip(lab.add_example("simulated_triaxial_cu"), monkeypatch, tmp_path / "copy")
    assert {result.status for result in project.specimens} == {"ok", "warning", "excluded"}
    assert {decision.decision for decision in project.decisions} == {"exclude", "move_failure"}
    assert {each.finding.subject for each in project.findings} >= {"file", "specimen", "set"}


@pytest.mark.slow
def test_the_real_files_come_back_from_their_tables(lab, monkeypatch, tmp_path):
    project = _assert_round_trip(add_all(lab), monkeypatch, tmp_path / "copy")
    assert {envelope.state for envelope in project.envelopes} == {"peak", "end", "residual", "total"}
