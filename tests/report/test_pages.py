"""The report in a browser, and what its files hold."""

import re
import shutil
from html.parser import HTMLParser
from urllib.parse import unquote, urldefrag
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import sync_playwright

from logs import BOX_YAML, box, text
from real_series import add_all
from soilshear.model.grouping import grouped
from soilshear.outputs.report import relation_pages
from soilshear.outputs.report.figures.chart import Chart, Panel, line
from soilshear.outputs.report.figures.drawing import chart_svg
from soilshear.outputs.report.figures.scales import scales
from workspaces import Lab, required

HOSTILE = '=1+1 <script>alert("x")</script> $\\frac{a$ & 砂'
_SCRIPT = '<script src="lists.js" defer></script>'


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """The example data, with a measured series whose every name is awkward."""
    lab = Lab(tmp_path_factory.mktemp("report") / "a b é", example=True)
    tests = [(50, 14), (100, 9), (200, 4), (400, 3)]
    lab.add_boxes("odd #1 100%", tests, material=HOSTILE, set=HOSTILE, exclude=["", "", "", HOSTILE])
    lab.write("odd #1 100%/<b>$x$ CON?.csv", "")
    lab.write("odd too/$\\frac{a$ <b>&砂.csv", text(box(seed=50)))
    lab.write("odd too/series.yaml", BOX_YAML)
    return lab.set("report", title=HOSTILE).run("report").root / "processed/report"


@pytest.fixture
def page(report):
    chromium = required(shutil.which("chromium"), "chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page, problems = browser.new_page(viewport={"width": 1280, "height": 800}), []
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        for event in ("pageerror", "requestfailed", "dialog"):
            page.on(event, problems.append)
        page.on("request", lambda request: request.url.startswith(report.as_uri()) or problems.append(request.url))
        page.goto((report / "index.html").as_uri())
        yield page
        browser.close()
    assert problems == []


def _assert_whole(page):
    page.wait_for_load_state()
    assert page.evaluate("[...document.images].filter(image => !image.naturalWidth).map(image => image.src)") == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url


@pytest.mark.slow
def test_from_the_overview_to_a_coefficient_and_its_readings(page):
    assert "1 error blocks acceptance" in page.inner_text("main")
    page.get_by_role("link", name="Bolton (1986)").click()
    page.locator("table.summary a").first.click()
    _assert_whole(page)
    fit = page.locator("section.simulated", has_text="simulated_shear_box").first
    assert "no evidence about the paper" in fit.inner_text()
    fit.get_by_role("link", name="b", exact=True).first.click()
    fit.get_by_role("link", name="dr45_050kpa").first.click()
    _assert_whole(page)
    assert "SIMULATED data" in page.inner_text("main")
    line_number, _, travel_mm = page.locator("tr.marked td").all_inner_texts()[:3]
    source = page.get_by_role("link", name="dr45_050kpa.csv").evaluate("link => link.href")
    with open(unquote(source.removeprefix("file://")), encoding="utf-8") as file:  # noqa: PTH123
        reading = file.readlines()[int(line_number) - 1]
    assert float(reading.split(",")[0]) == pytest.approx(float(travel_mm), abs=0.001)


@pytest.mark.slow
def test_every_kind_of_page_opens_and_a_sheet_prints_on_one_page(page, report):
    folders = ("families", "findings", "materials", "relations", "series", "sets", "specimens")
    chosen = [*report.glob("*.html"), *report.glob("papers/*"), *report.glob("*/odd-*")]
    for path in chosen + [path for folder in folders for path in sorted((report / folder).iterdir())[::25]]:
        page.goto(path.as_uri())
        _assert_whole(page)
        assert page.inner_text("header b") == HOSTILE
    for pattern in ("simulated-shear-box-*", "simulated-triaxial-cd-*"):
        page.goto(min(report.glob(f"specimens/{pattern}")).as_uri())
        assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 1


class _Links(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.targets, self.anchors = set(), set()
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.anchors |= {value for name, value in attributes if name == "id"}
        self.targets |= {value for name, value in attributes if name in ("href", "src") and value != "data:,"}


def _assert_linked(report):
    """Every link leads somewhere, and every file is led to."""
    pages, reached = {path: _Links(path) for path in report.rglob("*.html")}, set()
    for path, links in pages.items():
        assert re.findall("<script.*?</script>", path.read_text("utf-8").replace("../", "")) == [_SCRIPT]
        for address, anchor in map(urldefrag, links.targets):
            target = (path.parent / unquote(address)).resolve() if address else path
            assert target.is_file(), f"{path.name} links to {address}"
            assert not anchor or anchor in pages[target].anchors
            reached.add(target)
    assert {path for path in report.rglob("*") if path.is_file()} <= reached


@pytest.mark.slow
def test_no_link_is_broken(report):
    _assert_linked(report)


@pytest.mark.slow
def test_the_report_of_the_real_files(lab):
    _assert_linked(add_all(lab).run("report").root / "processed/report")


@pytest.mark.slow
def test_long_relations_go_on_to_further_pages(lab, monkeypatch):
    monkeypatch.setattr(relation_pages, "_BYTES_A_PAGE", 1)
    monkeypatch.setattr(relation_pages, "_POINTS_A_TABLE", 2)
    for number in range(3):
        lab.add_boxes(f"sand{number}", [(50, 18 - number), (100, 10 - number), (200, 5 - number)])
    report = lab.run("report").root / "processed/report"
    assert {path.parent.name for path in report.rglob("*-page-2.html")} == {"relations"}
    _assert_linked(report)


def _figure_texts(report, page):
    addresses = re.findall(r"figures/(?!equation)[^\"]+", page.read_text(encoding="utf-8"))
    return ["".join(ElementTree.parse(report / address).getroot().itertext()) for address in addresses]


@pytest.mark.slow
def test_every_figure_says_where_its_data_come_from(report):
    simulated = [words for page in report.glob("*/simulated-*.html") for words in _figure_texts(report, page)]
    measured = [words for page in report.glob("*/odd-*.html") for words in _figure_texts(report, page)]
    assert {"SIMULATED data" in words for words in simulated} == {True}
    assert {"measured data" in words for words in measured} == {True}


@pytest.mark.slow
def test_users_text_stays_text_in_figures_and_file_names(report):
    assert any(
        r"$\frac{a$ <b>&砂" in words for page in report.glob("sets/odd-*") for words in _figure_texts(report, page)
    )
    assert [path for path in report.rglob("*") if not re.fullmatch(r"[a-z0-9_.-]{1,90}", path.name)] == []


@pytest.mark.slow
def test_equations_are_typeset(report):
    # Letters are outlines, so a formula that was not typeset shows only in its width.
    (address, formula), *_ = re.findall(
        r'src="../(figures/equation[^"]+)" alt="([^"]+)"', min(report.glob("relations/bolton1986-*")).read_text("utf-8")
    )
    assert float(ElementTree.parse(report / address).getroot().get("width").removesuffix("pt")) < 4 * len(formula)


@pytest.mark.slow
def test_a_papers_summary_fits_a_screen_and_no_page_is_large(page, report):
    page.set_viewport_size({"width": 1440, "height": 900})
    for path in report.glob("papers/*"):
        page.goto(path.as_uri())
        assert page.evaluate("document.querySelector('main').getBoundingClientRect().bottom") <= 900, path.name
        assert path.stem not in page.inner_text("h1")
    assert max(path.stat().st_size for path in report.rglob("*.html")) < 250_000


@pytest.mark.slow
def test_own_data_lead_and_a_fit_opens_with_its_verdict(report):
    origins = set()
    for path in report.glob("relations/*"):
        sections = re.findall(r'<section [^>]*class="(\w+)">(.*?)</section>', path.read_text("utf-8"), re.DOTALL)
        drawn = [(origin, body) for origin, body in sections if "figures/relation-" in body]
        order = [origin for origin, _ in drawn]
        assert order == sorted(order, key=["measured", "simulated", "published"].index)
        origins.add(tuple(dict.fromkeys(order)))
        for _, body in drawn:
            assert body.index('<p><span class="tag') < body.index("figures/relation-") < body.index("figures/fit-")
    assert {("measured", "simulated"), ("simulated", "published")} <= origins


# Pairs of texts that come within a pixel of each other sideways, and texts that the figure's edge cuts.
_COLLISIONS = """svg => {
    document.body.innerHTML = svg;
    const edge = document.querySelector('svg').getBoundingClientRect();
    const texts = [...document.querySelectorAll('text')].map(text => [text.textContent, text.getBoundingClientRect()]);
    const touch = (a, b) =>
        a.left < b.right + 1 && b.left < a.right + 1 && a.top < b.bottom - 2 && b.top < a.bottom - 2;
    return texts.flatMap(([words, box], index) => [
        ...texts.slice(0, index).filter(([, other]) => touch(box, other)).map(([other]) => `${other} | ${words}`),
        ...(box.left < edge.left - 1 || box.right > edge.right + 1 ? [`${words} | edge`] : []),
    ]);
}"""


@pytest.mark.slow
def test_no_label_touches_another_or_is_cut(page, report):
    kinds = grouped(sorted(report.glob("figures/*")), lambda path: path.name.rsplit("-", 1)[0])
    drawings = [path.read_text("utf-8") for kind in kinds for path in kinds[kind][: 8 if kind == "specimen" else None]]
    for size in (-0.00012, -0.004, 25_000, -300_000):
        panel = Panel("Axial strain ε_a (%)", "φ_max − φ_cv (°)")
        panel.add([0, 1], [0, size], line())
        drawings.append(chart_svg(Chart([panel, panel], "measured")))
    assert sorted({found for svg in drawings for found in page.evaluate(_COLLISIONS, svg)}) == []


def test_equal_axes_have_one_scale_and_a_thinned_curve_keeps_its_spike():
    panel, values = Panel("", zero="xy", equal=True), np.linspace(0, 70, 50_000)
    values[12_345] = 300
    panel.add_curve(np.linspace(0, 100, 50_000), values, line())
    assert len(panel.traces[0].y) < 500
    x, y = scales(panel, 6, 3)
    assert y.high > 300
    assert (x.high - x.low) / 6 == pytest.approx((y.high - y.low) / 3)
