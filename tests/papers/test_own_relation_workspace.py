"""A researcher's own relation in a workspace: the run, the report, `predict` and staleness."""

import json
import re
import shutil

import numpy as np
import pytest
from pytest import approx

import soilshear
from own_relations import changed, write_relation
from soilshear.apps.cli.main import main
from soilshear.project.freshness import staleness
from workspaces import CHECKOUT, Lab

pytestmark = pytest.mark.slow

LINE = {"test": "direct_shear", "formula": "a + b * psi_max_deg", "title": "Peak <angle> from $ dilation"}
STATED = changed(**LINE, coefficients={"a": 20, "b": 0.5}, ranges={"psi_max_deg": [0, 15]})
OPEN = changed(**LINE, coefficients={"a": 20, "b": None})
MISSPELT = STATED.replace("* psi_max_deg", "* psi_mx_deg")
TESTS = ((50, 4), (100, 8), (200, 12), (100, 16), (50, 10))


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("own")).add_boxes(tests=TESTS)
    for name, content in {"stated": STATED, "open": OPEN, "misspelt": MISSPELT}.items():
        write_relation(lab.root, name, content)
    return lab.run("report")


def _line(lab):
    """Intercept and slope."""
    return np.polyfit(lab.specimens().psi_max_deg, lab.specimens().phi_peak_deg, 1)[::-1]


def test_it_is_fitted_and_judged_as_a_paper(finished):
    assert list(finished.table("fits/coefficients").query("paper == 'stated'").refit) == approx(_line(finished), 1e-5)
    verdicts = finished.table("fits/relations").set_index("paper").curve_verdict
    assert (verdicts["stated"], verdicts["open"]) == ("differs", "no_published_value")


def test_a_faulty_file_is_a_finding_in_the_report(finished):
    (error,) = finished.findings(severity="error").itertuples()
    assert (error.code, error.source_file, error.line) == ("bad_relation", "configs/relations/misspelt.yaml", 4)
    assert "Did you mean `psi_max_deg`?" in error.message
    pages = (finished.root / "processed/report").rglob("*.html")
    assert any("psi_mx_deg" in page.read_text(encoding="utf-8") for page in pages)


def test_it_has_a_page_with_figures(finished):
    (path,) = finished.root.glob("processed/report/relations/stated-*.html")
    page = path.read_text(encoding="utf-8")
    assert "Peak &lt;angle&gt; from $ dilation" in page
    figures = [name for name in re.findall(r'src="([^"]+\.svg)"', page) if "equation-" not in name]
    assert figures
    assert all((path.parent / name).exists() for name in figures)


def test_predict_in_python(finished, monkeypatch):
    a, b = _line(finished)
    stated = soilshear.predict("stated", {"psi_max_deg": 20}, workspace=finished.root)
    assert stated.value == approx(30)
    assert "outside" in stated.warnings[0]
    refitted = soilshear.predict("open", {"psi_max_deg": 10}, refit=finished.root)
    assert refitted.low < refitted.value == approx(a + 10 * b) and refitted.value < refitted.high
    assert [each.name for each in soilshear.relations(finished.root)][-2:] == ["open", "stated"]
    with pytest.raises(ValueError, match="There is no relation `stated`"):
        soilshear.predict("stated", {"psi_max_deg": 10})
    monkeypatch.chdir(finished.root)
    with pytest.raises(ValueError, match="open has no value for b"):
        soilshear.predict("open", {"psi_max_deg": 10})
    with pytest.raises(ValueError, match="Did you mean `psi_max_deg`"):
        soilshear.predict("misspelt", {"psi_max_deg": 10})


def test_predict_as_a_command(finished, monkeypatch, capsys):
    assert main(["predict", "stated", "psi_max_deg=10", "--workspace", str(finished.root)]) == 0
    assert "phi_peak_deg = 25\n" in capsys.readouterr().out
    monkeypatch.chdir(finished.root)
    assert main(["predict", "open", "psi_max_deg=0", "--refit", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["value"] == approx(_line(finished)[0])
    assert main(["predict", "stated"]) == 0
    assert "configs/relations/stated.yaml" in capsys.readouterr().out
    assert main(["predict"]) == 0
    listing = capsys.readouterr()
    assert "\nstated " in listing.out
    assert "misspelt.yaml" in listing.err
    assert main(["predict", "misspelt", "psi_max_deg=10"]) == 2


def test_a_refit_is_never_used_with_another_formula(finished, tmp_path):
    root = shutil.copytree(finished.root, tmp_path / "copy")
    write_relation(root, "stated", STATED.replace("a + b", "a - b"))
    write_relation(root, "new", STATED)
    for name, cause in {"stated": "has changed", "new": "was added"}.items():
        with pytest.raises(ValueError, match=cause):
            soilshear.predict(name, {"psi_max_deg": 10}, refit=root)


def test_a_refit_outlasts_a_change_of_line_ends(finished, tmp_path):
    root = shutil.copytree(finished.root, tmp_path / "clone")
    write_relation(root, "stated", STATED.replace("\n", "\r\n"))
    assert soilshear.predict("stated", {"psi_max_deg": 0}, refit=root).value == approx(_line(finished)[0])


def _fitted(lab):
    return "mine" in set(lab.table("fits/coefficients").paper)


def test_adding_changing_or_removing_a_file_makes_the_results_stale(lab):
    lab.add_boxes(tests=TESTS)
    shutil.rmtree(lab.root / "configs/relations")
    lab.dvc("repro")
    assert staleness(lab.root) is None
    path = write_relation(lab.root, "mine", STATED)
    assert "refit" in staleness(lab.root)
    lab.dvc("repro")
    assert _fitted(lab)
    assert staleness(lab.root) is None
    path.write_text(OPEN)
    assert "refit" in staleness(lab.root)
    shutil.rmtree(path.parent)
    assert "refit" in staleness(lab.root)
    assert main(["run", str(lab.root)]) == 0
    assert not _fitted(lab)


def _first_pipeline():
    return (CHECKOUT / "tests/compatibility/release_0_1_0/workspace/dvc.yaml.stored").read_text(encoding="utf-8")


def test_with_the_pipeline_of_release_0_1_0(lab):
    lab.add_boxes(tests=TESTS)
    (lab.root / "dvc.yaml").write_text(_first_pipeline(), encoding="utf-8")
    shutil.rmtree(lab.root / "configs/relations")
    path = write_relation(lab.root, "mine", STATED)
    lab.dvc("repro")
    assert _fitted(lab)
    assert len(lab.findings("relations_not_watched")) == 1
    assert "configs/relations" in staleness(lab.root)
    path.unlink()
    assert "configs/relations" in staleness(lab.root)

    assert main(["run", str(lab.root)]) == 0
    assert not _fitted(lab)
    assert staleness(lab.root) is None
    path.write_text(STATED)
    assert "refit" in json.loads(lab.dvc("status", "--json"))
