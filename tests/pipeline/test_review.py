"""The reviewer's decisions."""

import hashlib

import pytest
from pytest import approx

from workspaces import command

TESTS = [(50, 10), (100, 10), (200, 18), (400, 10)]


def _parameters(row, suffix=""):
    return approx([row[f"c{suffix}_kpa"], row[f"phi{suffix}_deg"]])


@pytest.mark.parametrize(
    ("columns", "decision", "count"),
    [
        ({"exclude": ["", "", "A stone in the shear plane", ""]}, "exclude", 3),
        (
            {"failure_at": ["", "", 10, ""], "failure_reason": ["", "", "A stone in the shear plane", ""]},
            "move_failure",
            4,
        ),
    ],
)
@pytest.mark.slow
def test_a_decision_is_shown_with_its_effect(lab, columns, decision, count):
    before = lab.add_boxes(tests=TESTS).run().envelope()
    after = lab.add_boxes(tests=TESTS, **columns).run("report").envelope()
    (_, row), *others = lab.table("decisions").iterrows()
    assert (row.decision, row.specimen, after.n, others) == (decision, "sand/t3", count, [])
    assert [before.c_kpa, before.phi_deg] == _parameters(row, "_before")
    assert [after.c_kpa, after.phi_deg] == _parameters(row, "_after")
    assert abs(after.c_kpa - before.c_kpa) > 2
    overview = (lab.root / "processed/report/index.html").read_text(encoding="utf-8")
    assert "A stone in the shear plane" in overview
    assert f"{before.phi_deg:.1f} → <b>{after.phi_deg:.1f}</b>" in overview


@pytest.mark.slow
def test_an_acceptance_opens_the_gate_until_its_file_changes(lab):
    def check():
        assert command("run", lab.root).returncode == 0
        return command("check", lab.root)

    lab.add_boxes().write("sand/t4.csv", b"\n")
    refused = check()
    assert refused.returncode == 1
    assert f"t4.csv,empty_file,{hashlib.sha256(bytes([10])).hexdigest()},<why>" in refused.stdout
    lab.write("sand/accepted.csv", refused.stdout.split("such as:\n")[1].split("\n\n")[0].replace("<why>", "Power cut"))
    accepted = check()
    assert (accepted.returncode, "accepted: Power cut" in accepted.stdout) == (0, True)
    lab.write("sand/t4.csv", b"\n\n")
    lab.run()
    assert lab.findings("empty_file").accepted.isna().all()
    assert len(lab.findings("acceptance_lapsed")) == 1
    assert list(lab.table("decisions").status) == ["lapsed"]


def test_an_angle_at_a_moved_failure_point_is_not_paired_with_the_largest_dilation(lab):
    tests = [(100, 4), (100, 10), (100, 14), (100, 20)]
    lab.add_boxes(tests=tests, failure_at=["", "", "", 0.8], failure_reason="A stone").run()
    phi_cv = lab.critical("phi_cv_deg", "phi_psi")
    assert (phi_cv.n, phi_cv.value, lab.envelope().n) == (3, approx(32, abs=0.5), 4)
    assert list(lab.findings("off_peak").specimen) == ["sand/t4"]


def test_accepting_a_finding_on_a_fit_lapses_when_another_file_moves_it(lab):
    tests = [(50, 3), (100, 8), (200, 14), (400, 20)]
    (_, row), *_ = lab.add_boxes(tests=tests).run().findings("negative_cohesion").iterrows()
    lab.write("sand/accepted.csv", f"file,code,sha256,reason\nt1.csv,negative_cohesion,{row.sha256[:8]},Known\n")
    assert list(lab.run().findings("negative_cohesion").accepted) == ["Known"]
    lab.add_boxes(tests=tests, exclude=["", "", "", "Tilted"]).run()
    assert lab.findings("negative_cohesion").accepted.isna().all()
    assert len(lab.findings("acceptance_lapsed")) == 1
