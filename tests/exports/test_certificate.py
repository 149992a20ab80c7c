"""The PDF certificates: their numbers, their marks, and users' text."""

import io
import re

import numpy as np
import pytest
from pypdf import PdfReader

from logs import text
from pages import Client
from soilshear.apps.cli.main import main
from soilshear.model.findings import WorkspaceError
from soilshear.project import certificates
from soilshear.project.certificates import Certificates, file_name
from workspaces import Lab, command

ITEMS = {
    "description": "Simulated brown sand",
    "condition": "Remoulded",
    "received_on": "2024-03-04",
    "tested_on": "2024-03-11",
    "departures": "Sheared in the dry",
    "tested_by": "Technician",
    "checked_by": "Engineer",
    "approved_by": "Manager",
}
JOB = {
    "laboratory": "Test laboratory",
    "laboratory_address": "Address of the laboratory",
    "accreditation": "The laboratory's own statement",
    "client": "Test client",
    "client_address": "Address of the client",
    "project_id": "P-17",
    "issue_date": "2024-03-15",
    "logo": "configs/logo.svg",
}
LOGO = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 90 60"><path d="M5 55A40 40 0 0 1 85 55Z" fill="#07b"/></svg>'
)
pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def fresh(monkeypatch):
    """These stages run without DVC, which would call them all stale."""
    monkeypatch.setattr(certificates, "staleness", lambda root: None)


def _boxes(lab, series="sand", **items):
    state = {
        "height_mm": 25,
        "dry_mass_g": 148,
        "water_content_pct": 9.5,
        "gs": 2.65,
        "settlement_mm": 0.3,
        "set_rate_mm_min": 0.5,
    }
    return lab.add_boxes(series, ((50, 12), (100, 11), (200, 10)), **state | ITEMS | items)


def _with_job(lab):
    (lab.root / JOB["logo"]).write_text(LOGO)
    return lab.set("report", **JOB)


def add_uu(lab):
    strain_pct = np.linspace(0, 16, 80)
    rows = [
        "file,test,cell_pressure_kpa,diameter_mm,height_mm,wet_mass_g,water_content_pct,final_water_content_pct,failure_mode"
    ]
    for cell_kpa, su_kpa in ((100, 61), (200, 64), (400, 62)):
        q_kpa = 2 * su_kpa * (0.3 * np.tanh(strain_pct) + 0.7 * np.tanh(strain_pct / 3)) * (1 - (strain_pct / 60) ** 2)
        columns = {"Time (min)": strain_pct, "Axial strain (%)": strain_pct, "Deviator stress (kPa)": q_kpa}
        lab.write(f"uu/uu{cell_kpa}.csv", text({name: values.round(3) for name, values in columns.items()}))
        rows.append(f"uu{cell_kpa}.csv,triaxial_uu,{cell_kpa},38,76,172.4,24.1,24.0,Barrelling")
    lab.write("uu/specimens.csv", "\n".join(rows))
    return lab


def four_kinds(root):
    lab = add_uu(_boxes(Lab(root))).add_example("simulated_reversals").add_example("simulated_multi_stage")
    return _with_job(lab).run("refit")


@pytest.fixture(scope="module")
def kinds(tmp_path_factory):
    return four_kinds(tmp_path_factory.mktemp("certificates"))


def _pdf(lab, series="sand"):
    made = Certificates(lab.root)
    (key,) = made.sets(series)
    return made.pdf(key)


def _pages(pdf):
    pages = PdfReader(io.BytesIO(pdf)).pages
    return [" ".join(page.extract_text().replace("\u200b", "").replace("−", "-").split()) for page in pages]


def _words(lab, series="sand"):
    return " ".join(_pages(_pdf(lab, series)))


def _numbers(values, places=1):
    return " ".join(f"{value:z.{places}f}" for value in values)


@pytest.mark.parametrize("series", ["sand", "simulated_reversals", "simulated_multi_stage", "uu"])
def test_two_or_three_a4_pages_each_with_its_number(kinds, series):
    pdf = _pdf(kinds, series)
    pages = _pages(pdf)
    assert len(pages) in (2, 3)
    assert {(round(page.mediabox.width), round(page.mediabox.height)) for page in PdfReader(io.BytesIO(pdf)).pages} == {
        (595, 842)
    }
    for number, page in enumerate(pages, 1):
        assert re.search(r"Report P-17-[0-9A-F]{6}", page)
        assert f"Page {number} of {len(pages)}" in page
        assert ("SIMULATED" in page, "DRAFT" in page) == (series.startswith("simulated"), series != "sand")
    assert "End of report" in pages[-1]
    assert (JOB["accreditation"] in pages[0]) == (not series.startswith("simulated"))
    assert not re.search("complian|conform|in accordance", " ".join(pages), re.IGNORECASE)
    assert pdf == _pdf(kinds, series)


@pytest.mark.parametrize(
    ("series", "state"),
    [
        ("sand", "peak"),
        ("simulated_reversals", "residual"),
        ("simulated_multi_stage", "peak"),
    ],
)
def test_the_parameters_are_the_table_s(kinds, series, state):
    row = kinds.envelope(state, series=series)
    shown = " ".join(
        f"{row[name]:z.1f} [{row[f'{name}_low']:z.1f}, {row[f'{name}_high']:z.1f}]" for name in ("c_kpa", "phi_deg")
    )
    assert shown in _words(kinds, series)


def test_the_specimens_values_are_the_tables(kinds):
    specimens, stages = kinds.specimens(), kinds.table("stages")
    boxes, uu = specimens.query("series == 'sand'"), specimens.query("series == 'uu'")
    words = _words(kinds)
    assert f"Shear stress τ (kPa) {_numbers(boxes.tau_peak_kpa)}" in words
    assert f"Void ratio {_numbers(boxes.initial_void_ratio, 3)}" in words
    assert "as set (mm/min) 0.50 0.50 0.50" in words
    assert f"Void ratio {_numbers(boxes.void_ratio, 3)}" in words
    assert all(item in words for item in [*ITEMS.values(), *(value for value in JOB.values() if value != JOB["logo"])])

    residuals = specimens.query("series == 'simulated_reversals'").tau_residual_kpa
    assert f"(kPa) {_numbers(residuals)} Residual reached" in _words(kinds, "simulated_reversals")
    staged = stages[stages.specimen.str.startswith("simulated_multi_stage")]
    words = _words(kinds, "simulated_multi_stage")
    assert f"Deviator stress q (kPa) {_numbers(staged.q_peak_kpa)}" in words
    assert "not independent" in words
    words = _words(kinds, "uu")
    assert f"(kPa) {_numbers(uu.su_kpa)}" in words
    assert f"3 {kinds.envelope('total', series='uu').su_mean_kpa:.1f} [" in words


def test_an_error_in_its_own_series_makes_a_draft_and_one_in_another_does_not(lab):
    _boxes(_boxes(lab), "other").write("other/broken.csv", "")
    lab.run("refit")
    assert "DRAFT" not in _words(lab)
    assert "1 open error, such as in other/broken.csv" in _words(lab, "other")


def test_one_unapproved_specimen_makes_a_draft(lab):
    assert "nobody has approved 1 specimen" in _words(_boxes(lab, approved_by=["Manager", "", "Manager"]).run("refit"))


def test_a_set_with_no_point_of_strength_is_a_draft_even_if_approved(lab):
    _boxes(lab, exclude="The cap tilted")
    assert "DRAFT, not for issue: no specimen gives a point of strength" in _words(lab.run("refit"))


def test_decisions_are_listed_and_an_excluded_specimen_has_no_column(lab):
    words = _words(_boxes(lab, exclude=["", "The cap tilted", ""], reviewer=["", "QA", ""]).run("refit"))
    assert "Excluded: t2. The cap tilted. By QA." in words
    assert "Specimen t1 t3" in words


def test_users_text_is_never_markup(lab):
    typed = '#read("/etc/hostname") *bold* $x_1$ <a> @b \\ // #{1+1} = "q"'
    _boxes(lab, description=typed, set=typed, approved_by=typed).set(
        "report", client=typed, laboratory=typed, statement=typed
    )
    assert _words(lab.run("refit")).replace(" ", "").count(typed.replace(" ", "")) >= 6


def test_sets_that_share_a_stated_number_are_told_apart(lab):
    made = Certificates(
        _boxes(_boxes(_boxes(lab, report_number="R1"), "b", report_number="R1"), "c", report_number="R2")
        .run("refit")
        .root
    )
    numbers = sorted(map(made.number, made.sets()))
    assert (len(set(numbers)), numbers[0][:3], numbers[2]) == (3, "R1-", "R2")


def test_a_large_set_still_takes_three_pages(lab):
    pages = _pages(_pdf(lab.add_real("karlsruhe_drained").run("refit"), "karlsruhe_drained"))
    assert len(pages) <= 3
    assert all(f"{q_kpa:.1f}" in " ".join(pages) for q_kpa in lab.specimens().q_peak_kpa)


def test_another_laboratory_s_results_never_carry_this_one_s_accreditation(lab):
    made = Certificates(_with_job(lab.add_real("bgs_ags4")).run("refit").root)
    for key in made.sets():
        words = " ".join(_pages(made.pdf(key)))
        assert ("provided by" in words, JOB["accreditation"] in words) == (True, False)


@pytest.mark.parametrize("content", [None, "not a picture"])
def test_a_bad_logo_is_an_error_with_a_remedy(lab, content):
    _boxes(lab).set("report", logo=JOB["logo"]).run("refit")
    if content:
        (lab.root / JOB["logo"]).write_text(content)
    with pytest.raises(WorkspaceError, match=r"report\.logo.*configs/logo\.svg"):
        Certificates(lab.root)
    assert PdfReader(io.BytesIO(_pdf(_with_job(lab)))).pages


def test_the_command_refuses_an_unknown_series_and_the_pipeline_s_folders(kinds, capsys):
    assert main(["certificate", str(kinds.root), "--series", "snad"]) == 2
    assert main(["certificate", str(kinds.root), "--out", str(kinds.raw_data / "pdf")]) == 2
    assert re.search("(?s)Did you mean `sand`.*another folder", capsys.readouterr().err)


def test_the_page_gives_the_same_pdf(kinds):
    (key,) = Certificates(kinds.root).sets("sand")
    assert file_name(key) in Client(kinds.root).get("/certificates", series="sand").text
    assert Client(kinds.root).get("/certificate", series="sand", name=file_name(key)).data == _pdf(kinds)


def test_the_command_marks_stale_results_as_a_draft(lab, tmp_path):
    def written():
        assert command("certificate", lab.root, "--out", tmp_path / "out").returncode == 0
        (path,) = (tmp_path / "out").iterdir()
        return " ".join(_pages(path.read_bytes()))

    assert "soilshear run" in command("certificate", _boxes(lab).root).stderr
    assert command("run", lab.root).returncode == 0
    assert "DRAFT" not in written()
    lab.set("extract", limit_displacement_mm=5)
    assert "DRAFT, not for issue: the results are out of date" in written()
