"""What a reviewer meets first, and long lists: their size, filter and order."""

import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from logs import box, text
from pages import browser_at, served
from workspaces import Lab

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """Twelve sound logs, twenty that lack their stress, and a paper's table."""
    lab = Lab(tmp_path_factory.mktemp("overview")).add_example("bensoula2015")
    lab.add_boxes(tests=[(stress, psi) for stress in (50, 100, 200) for psi in (2, 6, 10, 14)])
    for number in range(20):
        lab.write(f"unlabelled/t{number}.csv", text(box(seed=100 + number)))
    return lab.run("report")


def _read(lab, pattern):
    return min((lab.root / "processed/report").glob(pattern)).read_text("utf-8")


def test_the_overview_leads_with_a_picture_of_the_laboratorys_parameters(site):
    first_section = _read(site, "index.html").split("<h2")[1]
    assert first_section.index("<img") < first_section.index("<table")
    assert "published" not in first_section
    envelope, phi_cv = site.envelope(material="sand"), site.critical("phi_cv_deg", "phi_psi", material="sand")
    assert f"<b>{envelope.phi_deg:.1f}</b>" in first_section
    assert f"{phi_cv.value:.1f}" in first_section
    drawn = "".join(ElementTree.fromstring(_read(site, re.search(r'src="(.*?)"', first_section)[1])).itertext())
    assert f"c = {envelope.c_kpa:.1f} kPa" in drawn
    assert "adopted φ" in drawn


def test_one_cause_in_twenty_files_is_one_row_that_leads_to_them_all(site):
    errors = _read(site, "index.html").split('<h2 id="errors">')[1].split("<h2")[0]
    assert errors.count("<tr") == 1
    listed = _read(site, re.search(r'href="([^"]+)"><b>The same cause in 19 more', errors)[1])
    assert all(f"unlabelled/t{number}.csv" in listed for number in range(20))


def test_a_papers_table_goes_by_its_authors_names(site):
    for path in (site.root / "processed/report").rglob("*.html"):
        words = re.sub(r"<style>.*?</style>|<code>.*?</code>|<[^>]+>", " ", path.read_text("utf-8"))
        # A file's path is still its path.
        assert not re.search("bensoula2015(?!/)", words), path.name


def test_a_normal_stress_that_was_typed_in_has_no_panel(site):
    drawn = _read(site, re.search(r"figures/specimen-[^\"]+", _read(site, "specimens/sand-t1-*"))[0])
    assert "Shear stress" in drawn
    assert "Normal stress" not in drawn
    assert "Mean effective stress" not in drawn


def _filter_and_sort(page):
    page.get_by_role("link", name="Specimens", exact=True).click()
    page.get_by_role("link", name="sand", exact=True).click()

    def stresses():
        return [float(cell) for cell in page.locator("tbody tr:visible td:nth-child(3)").all_inner_texts()]

    for is_descending in (False, True):
        page.get_by_role("button", name="σ (kPa)").click()
        assert stresses() == sorted([50, 100, 200] * 4, reverse=is_descending)
    page.get_by_role("searchbox").fill("T1 200.0")
    assert stresses() == [200] * 3
    assert page.get_by_role("status").inner_text().startswith("3 of 12 rows")


def test_a_list_is_filtered_and_sorted_from_a_file_and_is_whole_without_the_script(site):
    with browser_at((site.root / "processed/report").as_uri()) as page:
        page.goto((site.root / "processed/report/index.html").as_uri())
        _filter_and_sort(page)
        plain = page.context.browser.new_page(java_script_enabled=False)
        plain.goto(page.url)
        assert (plain.locator("tbody tr:visible").count(), plain.locator("input, button").count()) == (12, 0)


def test_a_list_is_filtered_and_sorted_under_the_local_pages_policy(site):
    with served(site.root) as address, browser_at(address) as page:
        page.goto(f"{address.rstrip('/')}/processed/report/index.html")
        _filter_and_sort(page)


class _Nesting(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.open = []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        if tag not in ("meta", "link", "br", "img"):
            self.open.append(tag)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag


def test_no_page_is_large_with_thousands_of_specimens_sets_findings_and_decisions(lab):
    rows = [
        f"s{n},{'one set' if n < 1500 else f'set {n}'},{50 + n % 3 * 100},{40 + n % 3 * 70},{'tilted' * (n % 4 == 0)}"
        for n in range(2400)
    ]
    lab.write("many/results.csv", "\n".join(["specimen,set,normal_stress_kpa,tau_peak_kpa,exclude", *rows]))
    lab.write("many/series.yaml", "test: direct_shear\n")
    for number in range(1200):
        lab.write(f"empty/{'a long name ' * 4}{number}.csv", "")
    report = lab.run("report").root / "processed/report"
    assert max(path.stat().st_size for path in report.rglob("*.html")) < 250_000
    continued = {path.relative_to(report).parts[0] for path in report.rglob("*-page-2.html")}
    assert continued >= {"findings", "materials", "series", "sets", "parameters-page-2.html", "provenance-page-2.html"}
    for path in report.rglob("*-page-*.html"):
        assert _Nesting(path.read_text("utf-8")).open == []
    pages = [path.read_text("utf-8") for path in report.glob("series/many-*")]
    assert all("<h1>" in page and "<thead>" in page for page in pages)
    listed = [name for page in pages for name in re.findall(r'href="\.\./(specimens/[^"]+)', page)]
    assert len(listed) == len(set(listed)) == 2400
    linked = {name for page in pages for name in re.findall(r'href="\.\./(series/[^"]+)', page)}
    assert {report / name for name in linked} == set(report.glob("series/many-*"))
