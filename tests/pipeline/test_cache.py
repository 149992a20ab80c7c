"""A cached run gives the bytes of a cold one, and computes only what changed."""

import os
import shutil
import zipfile
from types import SimpleNamespace

import pytest
from jinja2 import UndefinedError

from logs import box, text
from soilshear.outputs.report.cached_pages import CachedPages
from soilshear.outputs.report.figures import store
from soilshear.outputs.report.site import Site, specimen_address
from soilshear.project.stages import extract, ingest, smooth
from soilshear.storage import parallel
from workspaces import Lab, assert_same_files

SERIES_YAML = "specimen: {width_mm: 60, normal_stress_kpa: 100}"
LIMITS = "material,e_min,e_max\na,0.5,0.9\n"


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("cache") / "lab").add_boxes().add_example("simulated_triaxial_cu")
    lab.write("sand/series.yaml", SERIES_YAML)
    return lab.run("report")


@pytest.fixture
def lab(finished, tmp_path):
    return Lab(shutil.copytree(finished.root, tmp_path / "copy"))


def _damage(lab):
    paths = [*lab.root.glob("processed/cache/*"), *sorted(lab.root.glob("processed/report/[fs]*/*"))[::9]]
    for number, path in enumerate(paths):
        content = path.read_bytes()
        middle = len(content) // 2
        path.write_bytes(content[:middle] + (b"damage" + content[middle + 6 :] if number % 3 else b""))


CHANGES = {
    "edit": lambda lab: lab.write("sand/t1.csv", text(box(50, 15))),
    "add": lambda lab: lab.write("sand/t0.csv", text(box(100, 4))),
    "rename": lambda lab: (lab.raw_data / "simulated_triaxial_cu").rename(lab.raw_data / "a"),
    "remove": lambda lab: shutil.rmtree(lab.raw_data / "sand"),
    "sheet": lambda lab: lab.add_boxes(width_mm=63, set=["a", "b", "b"]),
    "title": lambda lab: lab.set("report", title="Dam"),
    "citation": lambda lab: lab.write("sand/series.yaml", SERIES_YAML + "\ncitation: Our report 12"),
    "a neighbour's duplicate": lambda lab: lab.write("other/t1.csv", (lab.raw_data / "sand/t1.csv").read_bytes()),
    "material": lambda lab: lab.add_boxes(material="a", void_ratio=0.7).run().write("sand/materials.csv", LIMITS),
    "criterion": lambda lab: lab.set("extract", failure_criterion="limit"),
    "review": lambda lab: lab.add_boxes(exclude=["", "Leaked", ""]),
    "settings": lambda lab: lab.set("smooth", window_mm=2).set("extract", failure_criterion="limit"),
    "damaged cache": _damage,
    "deleted cache": lambda lab: shutil.rmtree(lab.root / "processed/cache"),
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.slow
def test_a_cached_run_equals_a_cold_one(lab, change):
    CHANGES[change](lab)
    assert_same_files(lab.run("report").outputs(), lab.cold_outputs())


def test_only_the_added_file_is_computed(lab, monkeypatch):
    calls = []
    monkeypatch.setenv("SOILSHEAR_JOBS", "1")
    for module, name in ((ingest, "_read"), (smooth, "_smooth"), (extract, "_extract"), (store, "_draw")):
        original = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *given, f=original: calls.append((f.__name__, given[0])) or f(*given))
    CHANGES["add"](lab)
    lab.run("report")
    assert [name for name, _ in calls if name != "_draw"] == ["_read", "_smooth", "_extract"]
    drawn = [describe.__name__ for name, describe in calls if name == "_draw"]
    assert (drawn.count("specimen_chart"), drawn.count("envelope_chart"), drawn.count("equation")) == (1, 1, 0)


def test_only_the_added_specimen_has_its_page_rendered(lab, monkeypatch):
    rendered, original = [], Site.rendered
    monkeypatch.setattr(
        Site, "rendered", lambda site, at, *given, **values: rendered.append(at) or original(site, at, *given, **values)
    )
    lab.write("clay/series.yaml", SERIES_YAML)
    lab.write("clay/t0.csv", text(box(100, 4)))
    lab.run("report")
    assert [at for at in rendered if at.startswith("specimens/")] == [specimen_address("clay/t0")]


def test_a_cached_page_cannot_show_what_its_checksum_leaves_out(tmp_path):
    site = Site(tmp_path, results=SimpleNamespace(series={}), title="", issue={}, version="")
    values = {"rows": [], "pager": {"count": 1, "number": 1}, "software": {}, "sections": {}, "defaults": {}}
    site.page("whole.html", "provenance.html", **values)
    with pytest.raises(UndefinedError, match="results"):
        CachedPages(site, None, "").page("cached.html", "provenance.html", dict, values, curves=[])


def test_the_cache_holds_only_the_present_inputs(lab):
    CHANGES["remove"](lab)
    lab.run()
    with zipfile.ZipFile(lab.root / "processed/cache/curves.zip") as pack:
        assert len(pack.namelist()) == 2 * len(lab.specimens())


@pytest.mark.parametrize("method", ["spawn", *(["fork"] if hasattr(os, "fork") else [])])
@pytest.mark.filterwarnings("ignore:.*multi-threaded")
@pytest.mark.slow
def test_workers_give_the_same_bytes(finished, monkeypatch, method):
    monkeypatch.setenv("SOILSHEAR_JOBS", "2")
    monkeypatch.setattr(parallel, "start_method", lambda: method)
    assert_same_files(finished.cold_outputs(), finished.outputs())


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_on_a_terminal_only(monkeypatch, capsys, terminal):
    monkeypatch.setattr("sys.stderr.isatty", lambda: terminal)
    assert list(parallel.parallel_map(abs, [(-1,), (-2,)], 2, "counting", 0.001)) == [1, 2]
    assert ("counting" in capsys.readouterr().err) == terminal
