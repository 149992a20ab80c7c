"""Pages that are rendered only when something that they are made from has changed.

Such a page is a function of its arguments, its curves, the site's shared values and the code. It ends with a checksum
of all these and of its own text. Its template cannot reach the whole `results`, so nothing else can change it.
"""

import io
import pickle
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from soilshear.outputs.report.site import Site
from soilshear.storage.arrays import curve_from_bytes
from soilshear.storage.packs import Pack
from soilshear.storage.seals import is_sealed, sealed


class CachedPages:
    def __init__(self, site: Site, curves: Pack, code_version: str) -> None:
        shared = {name: value for name, value in site.shared.items() if name != "results"}
        self._site, self._curves = site, curves
        self._without_results = Site(site.folder, **shared)
        self._common = _as_bytes(code_version, shared)

    def page(
        self, at: str, template: str, describe: Callable[..., Mapping[str, Any]], *arguments: Any, curves: Sequence[str]
    ) -> None:
        """The template with the values of `describe(*arguments, *curves)`.

        The arguments hold no set, since the order of one differs from run to run.
        """
        made_from = self._common + _as_bytes(at, template, describe, arguments, curves)
        if is_sealed(self._site.folder / at, made_from):
            self._site.addresses.add(at)
        else:
            values = describe(*arguments, *(curve_from_bytes(self._curves.read(name)) for name in curves))
            self._site.write_page(at, sealed(self._without_results.rendered(at, template, **values), made_from))


def _as_bytes(*values: Any) -> bytes:
    """Unlike `repr`, a pickle leaves nothing out. These bytes are only hashed, and never loaded."""
    file = io.BytesIO()
    pickler = pickle.Pickler(file, protocol=4)
    # Equal values must give equal bytes, whether or not they are one object.
    pickler.fast = True
    pickler.dump(values)
    return file.getvalue()
