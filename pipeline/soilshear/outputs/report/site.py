"""The report's folder: addresses, templates, and writing only what changed."""

import hashlib
import os
import re
import unicodedata
from functools import cache
from pathlib import Path
from typing import Any, ClassVar
from urllib.parse import quote

from jinja2 import BytecodeCache, Environment, PackageLoader, StrictUndefined
from jinja2.bccache import Bucket
from markupsafe import Markup

from soilshear.methods.catalogue import METHODS
from soilshear.model.findings import Finding
from soilshear.model.specimen import MaterialKey, SetKey
from soilshear.model.wording import CRITERIA
from soilshear.outputs.report import paging, text
from soilshear.outputs.report.summaries import causes, specimen_columns
from soilshear.outputs.results import has_set
from soilshear.storage.files import replacing
from soilshear.tables.columns import Row

INDEX = "index.html"
_LOCK_FILES = ("~$", ".~lock.")
"""Excel and LibreOffice keep one beside a workbook that they have open."""


def file_stem(*names: str) -> str:
    """Readable, plain ASCII, and distinct even where letter case is ignored."""
    plain = unicodedata.normalize("NFKD", " ".join(names)).encode("ascii", "ignore").decode().lower()
    slug = "-".join(re.findall(r"[a-z0-9]+", plain))[:48]
    return f"{slug}-{hashlib.sha256(ascii(names).encode()).hexdigest()[:10]}"


@cache
def address(folder: str, *names: str) -> str:
    return f"{folder}/{file_stem(*names)}.html"


def specimen_address(name: str) -> str:
    return address("specimens", name)


def set_address(key: SetKey) -> str:
    return address("sets", *key)


def material_address(key: SetKey | MaterialKey) -> str:
    return address("materials", key.material, key.origin)


def series_address(name: str) -> str:
    return address("series", name)


def findings_address(finding: Finding) -> str:
    return f"findings/{finding.severity}-{finding.code}.html"


def raw_address(source_file: str) -> str:
    return f"../../raw_data/{quote(source_file)}"


def is_own(equation: Row) -> bool:
    """A researcher's own relation is alone in its file, whose name it has, and has no equation number."""
    return bool(equation["relation"] == equation["paper"])


def continued(first: str, number: int) -> str:
    """The address of a list's page, counted from 1."""
    return first if number == 1 else first.replace(".html", f"-page-{number}.html")


class _CompiledTemplates(BytecodeCache):
    """Shared by all sites of a process."""

    by_key: ClassVar[dict[str, bytes]] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        if bucket.key in self.by_key:
            bucket.bytecode_from_string(self.by_key[bucket.key])

    def dump_bytecode(self, bucket: Bucket) -> None:
        self.by_key[bucket.key] = bucket.bytecode_to_string()


class Site:
    def __init__(self, folder: Path, **shared: Any) -> None:
        self.folder, self.shared = folder, shared
        self.addresses: set[str] = set()
        self._templates = Environment(
            loader=PackageLoader("soilshear.outputs.report"),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
            bytecode_cache=_CompiledTemplates(),
        )
        addresses = (specimen_address, set_address, material_address, series_address, findings_address, raw_address)
        helpers = (*addresses, causes, continued, has_set, is_own, specimen_columns)
        self._templates.globals |= {helper.__name__: helper for helper in helpers} | shared
        self._templates.globals |= {"text": text, "CRITERIA": CRITERIA, "METHODS": METHODS}

    def compile_templates(self) -> None:
        for name in self._templates.list_templates(["html", "css"]):
            self._templates.get_template(name)

    def page(self, at: str, template: str, **values: Any) -> None:
        self.write_page(at, self.rendered(at, template, **values))

    def rendered(self, at: str, template: str, **values: Any) -> bytes:
        page = self._templates.get_template(template).render(root="../" * at.count("/"), **values)
        return page.encode("utf-8", "backslashreplace")

    def fragment(self, template: str, **values: Any) -> Markup:
        """Part of a page, for a caller that must know its size."""
        return Markup(self._templates.get_template(template).render(**values))

    def write_page(self, at: str, page: bytes) -> None:
        """On as many pages as it takes."""
        if len(page) <= paging.LARGEST_PAGE_BYTES or not at.endswith(".html"):
            self.write(at, page)
            return
        head, parts, foot = paging.cut_up(page)
        for number, part in enumerate(parts, 1):
            links = self.rendered(at, "pager.html", pager={"first": at, "number": number, "count": len(parts)})
            self.write(continued(at, number), head + links + part + links + foot)

    def write(self, at: str, content: bytes) -> None:
        """A file that is already right is left alone, so that DVC need not hash it again."""
        path = self.folder / at
        self.addresses.add(at)
        if not path.is_file() or path.read_bytes() != content:
            with replacing(path) as partial:
                partial.write_bytes(content)

    def remove_all_but(self, kept: set[str]) -> None:
        for folder, _, names in os.walk(self.folder, topdown=False):
            prefix = "" if folder == str(self.folder) else f"{Path(folder).relative_to(self.folder).as_posix()}/"
            unwanted = [name for name in names if prefix + name not in kept and not name.startswith(_LOCK_FILES)]
            for name in unwanted:
                Path(folder, name).unlink()
            if prefix and not any(Path(folder).iterdir()):
                Path(folder).rmdir()
