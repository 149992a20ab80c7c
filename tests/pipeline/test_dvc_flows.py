"""DVC as researchers use it. DVC is slow to start, so the flows begin from copies of one finished run."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from math import radians, tan
from pathlib import PureWindowsPath

import pytest
import yaml

from soilshear.apps.cli.main import main
from soilshear.model.findings import WorkspaceError
from soilshear.project.dvc.commands import require_drive_letter
from soilshear.project.dvc.files import dvc_yaml
from soilshear.project.dvc.renewal import renew
from soilshear.project.graph import PLOT_POINTS, STAGES
from soilshear.project.workspace import workspace_root
from workspaces import CHECKOUT, Lab, assert_same_files, command, git, required

METRICS = "processed/metrics/parameters.json"
WORKSPACE = "chapter 3/lab"
PHI = "envelopes.measured/sand/sand/all/direct_shear/peak.phi_deg"
FIRST_WORKSPACE = CHECKOUT / "tests/compatibility/release_0_1_0/workspace"


def _dvc(root, *arguments):
    """Plain DVC in an activated environment, with nothing prepared by soilshear."""
    environment = os.environ | {"PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]}
    for role in ("AUTHOR", "COMMITTER"):
        environment |= {f"GIT_{role}_NAME": "Test", f"GIT_{role}_EMAIL": "test@example.invalid"}
    words = [sys.executable, "-m", "dvc", *map(str, arguments)]
    done = subprocess.run(words, cwd=root, env=environment, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def _commit(root):
    git(root, "add", "--all")
    git(root, "commit", "--message", "Results")


def _existing(root):
    """A Lab that leaves the folder as it finds it."""
    lab = Lab.__new__(Lab)
    lab.root, lab.raw_data = root, root / "raw_data"
    return lab


def _clone(lab, folder):
    git(lab.root.parents[1], "clone", ".", folder)
    return _existing(folder / WORKSPACE)


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    """A workspace two folders down in a git repository, run and committed."""
    required(shutil.which("git"), "git")
    thesis = tmp_path_factory.mktemp("thesis")
    git(thesis, "init")
    lab = Lab(thesis / WORKSPACE).add_boxes(tests=((50, 14), (100, 10), (200, 6)))
    _dvc(lab.root, "repro")
    _commit(lab.root)
    return lab


@pytest.fixture
def copy(issued, tmp_path):
    return _existing(shutil.copytree(issued.root.parents[1], tmp_path / "thesis") / WORKSPACE)


@pytest.fixture(scope="module")
def experiment(issued, tmp_path_factory):
    """The same workspace after an experiment on one setting."""
    lab = _existing(shutil.copytree(issued.root.parents[1], tmp_path_factory.mktemp("tried") / "thesis") / WORKSPACE)
    _dvc(lab.root, "exp", "run", "--name", "area", "-S", "configs/params.yaml:smooth.area_correction=true")
    return lab


@pytest.mark.slow
def test_the_diffs_work_inside_a_larger_repository(issued, experiment):
    settings = json.loads(_dvc(experiment.root, "params", "diff", "--json"))["configs/params.yaml"]
    assert {name: (row["old"], row["new"]) for name, row in settings.items()} == {
        "smooth.area_correction": (False, True)
    }
    moved = json.loads(_dvc(experiment.root, "metrics", "diff", "--json"))[METRICS][PHI]
    assert moved["diff"] != 0
    assert [moved["old"], moved["new"]] == pytest.approx(
        [lab.envelope().phi_deg for lab in (issued, experiment)], abs=0.006
    )


@pytest.mark.slow
def test_an_experiment_is_recorded_with_the_results_of_its_setting(experiment):
    assert_same_files(experiment.outputs(), experiment.cold_outputs())
    rows = json.loads(_dvc(experiment.root, "exp", "diff", "HEAD", "area", "--json"))
    assert rows["metrics"][METRICS][PHI]["new"] == pytest.approx(experiment.envelope().phi_deg, abs=0.006)


@pytest.mark.slow
def test_an_experiment_in_a_copy_leaves_the_workspace_alone(copy, experiment):
    before = copy.outputs()
    _dvc(copy.root, "exp", "run", "--temp", "--name", "area", "-S", "configs/params.yaml:smooth.area_correction=true")
    assert_same_files(copy.outputs(), before)
    rows = json.loads(_dvc(copy.root, "exp", "diff", "HEAD", "area", "--json"))
    assert rows["metrics"][METRICS][PHI]["new"] == pytest.approx(experiment.envelope().phi_deg, abs=0.006)


@pytest.mark.slow
def test_the_plots_compare_two_revisions(issued, experiment, tmp_path):
    shown = json.loads(_dvc(experiment.root, "plots", "diff", "--json", "--out", tmp_path))
    assert not shown.get("errors")
    assert set(shown["data"]) == {"angles", "dilatancy", "envelopes"}
    (chart,) = shown["data"]["angles"]
    points = chart["content"]["data"]["values"]
    angles = {each["rev"]: float(each["y"]) for each in points if each["label"].startswith("φ, sand/all")}
    expected = {"HEAD": issued.envelope().phi_deg, "workspace": experiment.envelope().phi_deg}
    assert angles == pytest.approx(expected, abs=0.006)


@pytest.mark.slow
def test_the_plotted_points_are_the_results(issued):
    points, specimens = issued.table(PLOT_POINTS.removeprefix("processed/").removesuffix(".csv")), issued.specimens()
    strength, dilatancy, line = (points[points.kind == kind] for kind in ("strength", "dilatancy", "envelope"))
    assert list(strength.x) == [50, 100, 200]
    assert list(strength.y) == pytest.approx(list(specimens.tau_peak_kpa), abs=0.006)
    assert sorted(dilatancy.x) == pytest.approx(sorted(specimens.psi_max_deg), abs=0.006)
    assert sorted(dilatancy.y) == pytest.approx(sorted(specimens.phi_peak_deg), abs=0.006)
    fit = issued.envelope()
    assert list(line.y) == pytest.approx([fit.c_kpa + x * tan(radians(fit.phi_deg)) for x in (50, 200)], abs=0.01)


@pytest.mark.slow
def test_a_clone_passes_the_check_after_plain_dvc_repro(issued, tmp_path):
    clone = _clone(issued, tmp_path / "clone")
    assert re.findall(r"Running stage '(\w+)'", _dvc(clone.root, "repro")) == list(STAGES)
    assert_same_files(clone.outputs(), issued.outputs())
    git(clone.root, "diff", "--exit-code")
    checked = command("check", clone.root)
    assert (checked.returncode, "PASSED" in checked.stdout) == (0, True), checked.stdout + checked.stderr


@pytest.mark.slow
@pytest.mark.parametrize("cache_type", ["copy", "symlink"])
def test_a_series_is_pushed_and_pulled(copy, tmp_path, cache_type, capsys):
    expected = copy.outputs()
    _dvc(copy.root, "config", "cache.type", cache_type)
    git(copy.root, "rm", "-r", "--cached", "raw_data/sand")
    _dvc(copy.root, "add", "raw_data/sand")
    _dvc(copy.root, "remote", "add", "--default", "store", tmp_path / "store")
    _dvc(copy.root, "push")
    _commit(copy.root)

    clone = _clone(copy, tmp_path / "clone")
    assert main(["run", str(clone.root)]) == 2
    assert "Run `dvc pull`" in capsys.readouterr().err
    _dvc(clone.root, "pull")
    log = clone.raw_data / "sand/t1.csv"
    assert log.is_symlink() == (cache_type == "symlink")
    assert main(["run", str(clone.root)]) == 0
    assert_same_files(clone.outputs(), expected)
    assert main(["check", str(clone.root)]) == 0
    # The stress is in the sheet beside the link, not beside the cached file.
    assert main(["inspect", str(log)]) == 0


def test_a_link_to_a_file_that_the_cache_lacks_asks_for_a_pull(lab):
    (lab.add_boxes().raw_data / "sand/t4.csv").symlink_to(lab.root / ".dvc/cache/files/md5/ab" / ("0" * 30))
    (finding,) = lab.run().findings(severity="error").itertuples()
    assert (finding.source_file, "dvc pull" in finding.message) == ("sand/t4.csv", True)


@pytest.mark.slow
def test_a_repository_that_ignores_the_workspace_does_not_stop_it(tmp_path):
    git(tmp_path, "init")
    (tmp_path / ".gitignore").write_text("/lab/\n")
    assert "Running stage 'ingest'" in _dvc(Lab(tmp_path / "lab").root, "repro", "ingest")


def test_the_working_folder_keeps_the_name_it_was_given(tmp_path):
    """A link stands in for a mapped drive, which `resolve` follows in the same way."""
    (tmp_path / "share").mkdir()
    (tmp_path / "drive").symlink_to(tmp_path / "share")
    assert workspace_root(tmp_path / "drive/other/../lab") == tmp_path / "drive/lab"


def test_a_folder_without_a_drive_letter_is_refused_with_the_remedy():
    require_drive_letter(PureWindowsPath("Z:/lab"))
    with pytest.raises(WorkspaceError, match="pushd"):
        require_drive_letter(PureWindowsPath("//server/share/lab"))


def test_the_files_of_release_0_1_0_are_renewed_to_those_of_today(lab):
    config = (lab.root / ".dvc/config").read_bytes()
    shutil.copyfile(FIRST_WORKSPACE / "dvc.yaml.stored", lab.root / "dvc.yaml")
    shutil.copyfile(FIRST_WORKSPACE / "dot-dvc/config", lab.root / ".dvc/config")
    assert "configs/relations" in renew(lab.root)
    found = yaml.safe_load((lab.root / "dvc.yaml").read_bytes())
    assert found == yaml.safe_load(dvc_yaml())
    assert (lab.root / ".dvc/config").read_bytes() == config
    assert not renew(lab.root)


def test_an_edited_pipeline_is_renewed_and_loses_nothing(lab):
    stages, plots = (FIRST_WORKSPACE / "dvc.yaml.stored").read_text(encoding="utf-8").split("plots:\n")
    stages = "# Ours\n" + stages.replace("stages:\n", "stages:\n  ours:\n    cmd: 'echo done'  # last\n", 1)
    path = lab.root / "dvc.yaml"
    path.write_text(f"{stages}plots:\n{plots.replace('x: psi_max_deg', 'x: void_ratio')}", encoding="utf-8")
    assert renew(lab.root)
    found = path.read_text(encoding="utf-8")
    assert found.count("configs/relations") == 2
    remaining = iter(found.splitlines())
    assert all(line in remaining for line in [*stages.splitlines(), "    x: void_ratio", "- angles:"])


@pytest.mark.parametrize("text", ["", "stages: [", "stages:\n  validate: 3\n", dvc_yaml()], ids=range(4))
def test_a_pipeline_that_is_broken_or_up_to_date_is_left_alone(lab, text):
    (lab.root / "dvc.yaml").write_text(text, encoding="utf-8")
    assert not renew(lab.root)
    assert (lab.root / "dvc.yaml").read_text(encoding="utf-8") == text
