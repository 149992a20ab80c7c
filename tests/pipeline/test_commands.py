"""The commands, and the pipeline as DVC sees it."""

import json
import re
from datetime import date

import pytest

from logs import BOX_YAML, box, renamed, text
from soilshear.apps.cli.main import main
from soilshear.project.graph import STAGES
from workspaces import assert_same_files, command, git


def _stages_run(lab):
    return re.findall(r"Running stage '(\w+)'", lab.dvc("repro"))


@pytest.mark.slow
def test_dvc_reruns_what_a_change_reaches_and_no_more(lab):
    git(lab.add_boxes().root, "init")
    assert _stages_run(lab) == list(STAGES)
    assert_same_files(lab.outputs(), lab.cold_outputs())
    assert _stages_run(lab) == []
    git(lab.root, "add", "--all")
    git(lab.root, "commit", "--message", "First results")
    assert _stages_run(lab.set("report", title="Dam")) == ["report"]
    assert _stages_run(lab.set("report", issue_date=date(2030, 1, 31))) == ["report"]
    assert "Issued: 2030-01-31" in (lab.root / "processed/report/index.html").read_text(encoding="utf-8")
    assert "stale" in command("check", lab.set("smooth", area_correction=True).root).stdout
    assert _stages_run(lab) == list(STAGES)[1:]
    moved = json.loads(lab.dvc("metrics", "diff", "--json"))["processed/metrics/parameters.json"]
    assert any(name.endswith("peak.phi_deg") or name.endswith("peak.c_kpa") for name in moved)
    assert lab.dvc("plots", "show").strip().endswith("index.html")


@pytest.mark.slow
def test_run_summarises_and_check_gates(lab):
    assert command("check", lab.root).returncode == 1
    empty = command("run", lab.root, env={"PATH": ""})
    assert (empty.returncode, "no logs yet" in empty.stdout) == (0, True), empty.stderr
    lab.add_boxes().write("sand/empty.csv", "")
    done = command("run", cwd=lab.root)
    assert done.returncode == 0
    assert "3 specimens reduced (0 warned), 1 rejected." in done.stdout
    assert done.stdout.strip().endswith("index.html")
    checked = command("check", lab.root)
    assert (checked.returncode, "error [empty_file] sand/empty.csv" in checked.stdout) == (1, True)
    (lab.raw_data / "sand/empty.csv").unlink()
    assert "stale" in command("check", lab.root).stdout


def test_init_never_overwrites(lab, capsys):
    params = lab.set("smooth", window_mm=2).root / "configs/params.yaml"
    own, before = lab.write("simulated_shear_box/own.csv", "mine"), params.read_bytes()
    assert main(["init", str(lab.root), "--example"]) == 0
    assert params.read_bytes() == before
    assert list(own.parent.iterdir()) == [own]
    assert (lab.raw_data / "wu1985/series.yaml").exists()
    assert "Left as they were" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("window_mm:", "windw_mm:", "Did you mean `window_mm`"),
        ("window_mm: 1.5", "window_mm: -1", "smooth.window_mm"),
        ("smooth:", "smoth:", "Did you mean `smooth`"),
        ("version: 1", "version: 2", "version"),
    ],
)
def test_a_broken_setting_exits_with_2(lab, capsys, old, new, words):
    params = lab.root / "configs/params.yaml"
    params.write_text(params.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    assert main(["run", str(lab.root)]) == 2
    assert re.search(rf"params.yaml, line \d+: .*{re.escape(words)}", capsys.readouterr().err)


def test_a_folder_that_is_no_workspace_exits_with_2(tmp_path, capsys):
    assert main(["run", str(tmp_path)]) == 2
    assert "soilshear init" in capsys.readouterr().err


def test_inspect_shows_how_a_file_is_read(lab, capsys):
    lab.write("sand/series.yaml", BOX_YAML)
    assert main(["inspect", str(lab.write("sand/t.csv", text(box(), ";").encode("utf-16")))]) == 0
    shown = capsys.readouterr().out
    for words in ("utf-16", "shear_force", "sign stated", "psi_max_deg"):
        assert words in shown.lower()


def test_inspect_offers_a_series_yaml_for_an_unknown_layout(lab, capsys):
    assert main(["inspect", str(lab.write("sand/t.csv", text(renamed(box(), "CH1", "CH2", "CH3"))))]) == 1
    starter = capsys.readouterr().out.partition("complete it:")[2]
    assert all(words in starter for words in ("read:", "columns:", "CH1", "CH3"))
