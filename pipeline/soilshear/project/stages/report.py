"""Report: pages, figures and exports."""

import platform
from functools import cache
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from soilshear.model.settings import Settings
from soilshear.model.wording import counted
from soilshear.outputs.exports.ags import results_ags
from soilshear.outputs.exports.workbook import WORKBOOK_TABLES, write_workbook
from soilshear.outputs.report.cached_pages import CachedPages
from soilshear.outputs.report.family_pages import write_family_pages
from soilshear.outputs.report.figures.store import Figures
from soilshear.outputs.report.group_pages import write_group_pages
from soilshear.outputs.report.overview import leads, write_lists, write_overview
from soilshear.outputs.report.paper_pages import series_titles, write_paper_pages
from soilshear.outputs.report.site import INDEX, Site
from soilshear.outputs.report.specimen_pages import write_specimen_pages
from soilshear.project.graph import REPORT, code_version
from soilshear.project.open_workbook import NOTICE, WORKBOOK, is_outdated, put_in_place
from soilshear.project.stored_results import reported_rows, results_of
from soilshear.storage.packs import Pack
from soilshear.storage.second_process import SecondProcess
from soilshear.tables import results as tables
from soilshear.tables.csv_files import read_table
from soilshear.version import __version__

_LIBRARIES = ("numpy", "scipy", "pandas", "pandera", "statsmodels", "matplotlib", "python-calamine")
_WORKBOOK_SECONDS_A_BYTE = 5e-7


@cache
def prepare() -> None:
    """Saves `run` the wait for matplotlib and for compiling the templates."""
    for module in ("matplotlib.figure", "matplotlib.backends.backend_svg"):
        import_module(module)
    Site(Path()).compile_templates()


def run(root: Path, settings: Settings) -> str:
    # The overview goes first and comes last, so a report that was cut short cannot be opened as a whole one.
    (root / REPORT / INDEX).unlink(missing_ok=True)
    size = sum((root / table.path).stat().st_size for table in WORKBOOK_TABLES if (root / table.path).exists())
    with SecondProcess(size * _WORKBOOK_SECONDS_A_BYTE) as workbook:
        workbook.start(_write_workbook, root, settings)
        return _write_pages(root, settings, workbook)


def _write_workbook(root: Path, settings: Settings) -> None:
    partial = root / REPORT / f"{WORKBOOK}.partial"
    partial.parent.mkdir(parents=True, exist_ok=True)
    try:
        write_workbook(partial, {table: read_table(root, table) for table in WORKBOOK_TABLES}, settings.report)
        put_in_place(root, partial)
    finally:
        partial.unlink(missing_ok=True)


def _write_pages(root: Path, settings: Settings, workbook: SecondProcess) -> str:
    folder = root / REPORT
    rows = reported_rows(root)
    results = results_of(rows)
    wording = {"title": settings.report.title, "issue": settings.report.issue, "version": __version__}
    site = Site(folder, results=results, series_titles=series_titles(results.series.values(), rows), **wording)
    with Pack(root / tables.CURVES_PACK) as curves:
        figures = Figures(folder, curves, code_version("report", "matplotlib", "numpy"))
        cached = CachedPages(site, curves, code_version("report", "jinja2", "numpy"))
        write_specimen_pages(cached, results, figures, curves)
        write_group_pages(site, results, figures)
        families = write_family_pages(site, rows, figures)
        papers = write_paper_pages(site, rows, families, figures)
        opening = leads(results, figures)
        for address, svg in figures.draw():
            site.write(address, svg)
    software = {"Python": platform.python_version()} | {name: version(name) for name in _LIBRARIES}
    write_lists(site, results, settings, software)
    site.page("style.css", "style.css")
    site.write("results.ags", results_ags(results, settings.report).encode())
    workbook.result()
    site.remove_all_but({*site.addresses, *figures.addresses, WORKBOOK, NOTICE})
    write_overview(site, results, opening, papers, families, is_workbook_outdated=is_outdated(root))
    pages = sum(address.endswith(".html") for address in site.addresses)
    return f"{counted(pages, 'page')}, {counted(len(figures.addresses), 'figure')}"
