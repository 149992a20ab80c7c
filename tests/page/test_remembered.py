"""What the page remembers of a file follows everything that the file's result depends on."""

import pytest
from pytest import approx

from logs import box, text
from soilshear.apps.page.sheet_specimens import described_files
from soilshear.project.in_memory.layouts import by_layout
from soilshear.project.in_memory.series_reader import SeriesReader
from soilshear.project.raw_data import list_series
from workspaces import Lab

NO_LOG = "cleaned the box\n"


def _reader(lab):
    return SeriesReader(lab.root, "sand", list_series(lab.raw_data)["sand"])


def _is_rejected(lab, file):
    """On the list of files, and in the specimen sheet."""
    state = next(state for states in by_layout(_reader(lab)) for state in states if state.name == file)
    return state.statuses == ("excluded",), described_files(_reader(lab))[file][0].has_other_error


def _link(lab, file):
    """Gives the log, which is moved to another series."""
    link = lab.raw_data / "sand" / file
    target = lab.write("other/log.csv", link.read_bytes())
    link.unlink()
    try:
        link.symlink_to(target)
    except OSError:
        pytest.skip("this user may not make links")
    return target


def test_a_change_behind_a_link_is_seen(tmp_path):
    lab = Lab(tmp_path).add_boxes()
    target = _link(lab, "t1.csv")
    assert _is_rejected(lab, "t1.csv") == (False, False)
    target.write_text(NO_LOG)
    assert _is_rejected(lab, "t1.csv") == (True, True)


def test_a_change_to_another_stage_s_file_is_seen(tmp_path):
    lab = Lab(tmp_path).add_boxes(stage_of="one")
    lab.write("sand/t2.csv", NO_LOG)
    assert _is_rejected(lab, "t1.csv")[0]
    lab.write("sand/t2.csv", text(box(100, 10, 2)))
    assert not _is_rejected(lab, "t1.csv")[0]


def test_a_stage_that_is_set_aside_is_left_out_of_a_preview(tmp_path):
    lab = Lab(tmp_path).add_boxes(stage_of="one")
    lab.write("sand/series.yaml", "ignore: [t3.csv]\n")
    (shown,) = _reader(lab).reduce("t1.csv").specimens
    assert len(shown.result.shears) == len(lab.run().table("stages")) == 2


def test_a_change_to_the_material_is_seen(tmp_path):
    lab = Lab(tmp_path).add_boxes(height_mm=20, dry_mass_g=115)
    assert _is_rejected(lab, "t1.csv") == (False, False)
    lab.write("sand/materials.csv", "material,gs\nsand,1.5\n")
    assert lab.run().specimens().status["t1"] == "excluded"
    assert _is_rejected(lab, "t1.csv") == (True, True)


@pytest.mark.parametrize("is_linked", [False, True], ids=["stage_of in two letter cases", "a linked stage"])
def test_a_preview_has_the_stages_that_a_run_joins(tmp_path, is_linked):
    lab = Lab(tmp_path).add_boxes(stage_of="one" if is_linked else ["one", "One", "one"])
    if is_linked:
        _link(lab, "t2.csv")
    (shown,) = _reader(lab).reduce("t1.csv").specimens
    stages = lab.run().table("stages").query("specimen == 'sand/one'")
    assert len(stages) == 3
    assert [shear.failure.tau_peak_kpa for shear in shown.result.shears] == approx(list(stages.tau_peak_kpa))
