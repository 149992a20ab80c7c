"""A specimen that is there twice would count twice in a fit."""

from collections.abc import Iterator, Sequence

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.grouping import grouped
from soilshear.model.results import SpecimenResult
from soilshear.model.specimen import Specimen


def check_duplicates(results: Sequence[SpecimenResult]) -> Iterator[Finding]:
    """The copy with the longer file name is the one flagged."""
    specimens = [result.specimen for result in results]
    counted = [
        specimen for specimen in specimens if specimen.source.kind != "unread" and not specimen.decisions.exclude
    ]
    counted.sort(key=lambda specimen: (len(specimen.source.source_file), specimen.name))
    for first, *copies in grouped(counted, _content).values():
        originals = {_place_in_fits(first): first}
        for copy in copies:
            twin = originals.setdefault(_place_in_fits(copy), copy)
            cause = f"has the same readings as {first.name}" if twin is copy else f"is the same file as {twin.name}"
            message = f"This {cause}. Remove or exclude one of them."
            yield Finding("warning" if twin is copy else "error", codes.DUPLICATE, message).about_specimen(copy)


def _content(specimen: Specimen) -> tuple[str | None, ...]:
    source = specimen.source
    return (source.readings_sha256,) if source.readings_sha256 else (source.source_sha256, source.part)


def _place_in_fits(specimen: Specimen) -> tuple[str | None, ...]:
    return specimen.source.source_sha256, specimen.source.part, specimen.material, specimen.origin
