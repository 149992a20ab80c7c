"""The report's figures folder, which is also their cache.

A figure's file is named by a digest of all that it shows and of the code that draws it, and ends
with its own checksum. So only new or damaged figures are drawn.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from soilshear.outputs.report.figures.chart import Chart
from soilshear.storage.arrays import curve_from_bytes
from soilshear.storage.files import digest
from soilshear.storage.packs import Pack
from soilshear.storage.parallel import parallel_map
from soilshear.storage.seals import is_sealed, sealed

Describer = Callable[..., Chart | str]
"""Gives a chart, or an equation in mathtext."""
_SECONDS_PER_FIGURE = 0.01


@dataclass(frozen=True)
class _Request:
    describe: Describer
    arguments: tuple[Any, ...]
    curves: Sequence[str]


class Figures:
    def __init__(self, folder: Path, curves: Pack, code_version: str) -> None:
        self._folder, self._curves, self._code_version = folder, curves, code_version
        self._wanted: dict[str, _Request] = {}
        self.addresses: set[str] = set()

    def add(self, describe: Describer, *arguments: Any, curves: Sequence[str] = ()) -> str:
        """The address of `describe(*arguments, *curves)`.

        The arguments are records and plain values, whose `repr` holds all of them. That of an array does not.
        """
        key = digest(self._code_version, repr(arguments), curves)[:20]
        address = f"figures/{describe.__name__.removesuffix('_chart')}-{key}.svg"
        if address not in self.addresses and not is_sealed(self._folder / address):
            self._wanted[address] = _Request(describe, arguments, curves)
        self.addresses.add(address)
        return address

    def draw(self) -> Iterator[tuple[str, bytes]]:
        """Each figure that the folder lacks."""
        tasks = (
            (request.describe, request.arguments, [self._curves.read(name) for name in request.curves])
            for request in self._wanted.values()
        )
        count = len(self._wanted)
        return zip(self._wanted, parallel_map(_draw, tasks, count, "figures", count * _SECONDS_PER_FIGURE), strict=True)


def _draw(describe: Describer, arguments: tuple[Any, ...], curves: list[bytes]) -> bytes:
    # Here, so that a run with nothing to draw does not wait for matplotlib.
    from soilshear.outputs.report.figures.drawing import chart_svg, equation_svg

    described = describe(*arguments, *map(curve_from_bytes, curves))
    svg = (equation_svg(described) if isinstance(described, str) else chart_svg(described)).encode()
    return sealed(svg)
