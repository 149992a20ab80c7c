"""Names across a workspace: one for each specimen, and one spelling for each material and set."""

import posixpath
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from soilshear.model.material import Material
from soilshear.model.record import TestRecord
from soilshear.model.specimen import Specimen


def names_of_files(source_files: Iterable[str]) -> dict[str, str]:
    """What each file's specimens are called. Two files that differ only in their extension keep it."""
    stems = {file: posixpath.splitext(file)[0] for file in source_files}
    counts = Counter(stems.values())
    return {file: stem if counts[stem] == 1 else file for file, stem in stems.items()}


def with_settled_names(
    materials: Iterable[Material], records: Iterable[TestRecord]
) -> tuple[list[Material], list[TestRecord]]:
    """Both in the order given. A materials sheet's spelling comes before a specimen's."""
    spellings = _Spellings()
    return (
        [spellings.of_material(material) for material in materials],
        [replace(record, specimen=spellings.of_specimen(record.specimen)) for record in _with_unique_names(records)],
    )


def _with_unique_names(records: Iterable[TestRecord]) -> list[TestRecord]:
    """A file called `a#1` may lie beside part 1 of a file called `a`."""
    unique: dict[str, TestRecord] = {}
    for record in records:
        name = record.specimen.name
        while name in unique:
            name += "′"
        if name != record.specimen.name:
            findings = tuple(replace(finding, specimen=name) for finding in record.findings)
            record = replace(record, specimen=replace(record.specimen, name=name), findings=findings)
        unique[name] = record
    return list(unique.values())


class _Spellings:
    """`Dense` and `dense` are one name. The spelling that is met first stands for both."""

    def __init__(self) -> None:
        self._first: dict[tuple[str, str], str] = {}

    def _of(self, name: str, series: str = "") -> str:
        return self._first.setdefault((series, " ".join(name.casefold().split())), name)

    def of_material(self, material: Material) -> Material:
        name, properties = self._of(material.name), dict(material.properties)
        if "host_material" in properties:
            properties["host_material"] = self._of(str(properties["host_material"]))
        return replace(material, name=name, properties=properties)

    def of_specimen(self, specimen: Specimen) -> Specimen:
        set_name = self._of(specimen.set, specimen.series) if specimen.set else None
        return replace(specimen, material=self._of(specimen.material), set=set_name)
