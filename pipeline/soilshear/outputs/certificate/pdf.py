"""A certificate as a PDF, by Typst. The text goes in as JSON, so none of it is ever read as markup."""

import json
import tempfile
from dataclasses import asdict, dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path

import matplotlib as mpl
import typst

from soilshear.outputs.certificate.document import Certificate
from soilshear.outputs.report.figures.drawing import chart_svg


@dataclass(frozen=True)
class Logo:
    """`suffix` tells its format."""

    content: bytes
    suffix: str


def pdf_of(certificate: Certificate, logo: Logo | None) -> bytes:
    """The same certificate gives the same bytes."""
    charts = {"envelope": certificate.envelope, "curves": certificate.curves}
    pictures = {name: (f"{name}.svg", chart_svg(chart).encode()) for name, chart in charts.items() if chart}
    pictures |= {"logo": (f"logo{logo.suffix}", logo.content)} if logo else {}
    data = asdict(certificate.wording) | {"pictures": {name: file for name, (file, _) in pictures.items()}}
    layout = files(__package__).joinpath("certificate.typ").read_bytes()
    return _compiled(
        layout, dict(pictures.values()) | {"data.json": json.dumps(data, ensure_ascii=False).encode(errors="replace")}
    )


def is_drawable(logo: Logo) -> bool:
    try:
        _compiled(f'#image("logo{logo.suffix}")'.encode(), {f"logo{logo.suffix}": logo.content})
    except (typst.TypstError, RuntimeError):
        return False
    return True


def _compiled(layout: bytes, inputs: dict[str, bytes]) -> bytes:
    # Typst can read nothing outside this folder.
    with tempfile.TemporaryDirectory() as folder:
        for name, content in (inputs | {"main.typ": layout}).items():
            Path(folder, name).write_bytes(content)
        pdf = typst.compile(str(Path(folder, "main.typ")), root=folder, font_paths=_fonts())
    assert isinstance(pdf, bytes)
    return pdf


@cache
def _fonts() -> typst.Fonts:
    """matplotlib's DejaVu Sans is on every machine. The system's fonts serve for scripts that it lacks."""
    return typst.Fonts(font_paths=[str(Path(mpl.get_data_path(), "fonts/ttf"))])
