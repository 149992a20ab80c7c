"""A workspace's certificates, from its last results."""

from pathlib import Path

from soilshear.model.findings import WorkspaceError, suggestion
from soilshear.model.specimen import SetKey
from soilshear.outputs.certificate.contents import certificate_of, draft_reasons, report_number
from soilshear.outputs.certificate.pdf import Logo, is_drawable, pdf_of
from soilshear.outputs.report.site import file_stem
from soilshear.project.freshness import staleness
from soilshear.project.graph import PARAMS
from soilshear.project.stored_results import stored_results
from soilshear.project.workspace import load_settings
from soilshear.storage.packs import Pack
from soilshear.tables import results as tables

_LARGEST_LOGO_BYTES = 10_000_000


class Certificates:
    """Hold the workspace's `run` lock meanwhile, so that no run changes the results under it."""

    def __init__(self, root: Path) -> None:
        self._root, self._settings = root, load_settings(root).report
        self._results, self._staleness = stored_results(root), staleness(root)
        self._logo = _logo(root, self._settings.logo)

    def sets(self, series: str | None = None) -> list[SetKey]:
        """A paper's table is no laboratory's work, so it is left out unless its series is named."""
        if series is None:
            return [key for key in self._results.sets if key.origin != "published"]
        if series not in self._results.series:
            advice = suggestion(series, self._results.series) if self._results.series else ""
            raise WorkspaceError(f"The last run had no series `{series}`. {advice}")
        return [key for key in self._results.sets if key.series == series]

    def number(self, key: SetKey) -> str:
        return report_number(key, self._results, self._settings)

    def draft_reasons(self, key: SetKey) -> list[str]:
        return draft_reasons(key, self._results, self._staleness)

    def pdf(self, key: SetKey) -> bytes:
        with Pack(self._root / tables.CURVES_PACK) as curves:
            return pdf_of(certificate_of(key, self._results, curves, self._settings, self._staleness), self._logo)


def file_name(key: SetKey) -> str:
    return f"{file_stem(key.series, key.set, key.test, key.material, key.origin, key.direction)}.pdf"


def _logo(root: Path, name: str) -> Logo | None:
    if not name:
        return None
    path, setting = root / name, f"`report.logo` in {PARAMS}"
    if not path.resolve().is_relative_to(root.resolve()) or not path.is_file():
        raise WorkspaceError(
            f"{setting}: the workspace has no file {name}. Copy the logo into it, and give its path there."
        )
    logo = Logo(path.read_bytes(), path.suffix.lower()) if path.stat().st_size <= _LARGEST_LOGO_BYTES else None
    if logo is None or not is_drawable(logo):
        raise WorkspaceError(
            f"{setting}: {name} is not a PNG, JPEG or SVG picture of up to 10 MB. Save it again as one."
        )
    return logo
