"""Tests on one sample that arrive in several AGS4 files."""

from collections.abc import Sequence
from dataclasses import replace

from soilshear.model.grouping import grouped
from soilshear.model.results import SpecimenResult
from soilshear.model.specimen import Specimen


def kept_apart(results: Sequence[SpecimenResult]) -> list[SpecimenResult]:
    """Each file names a set after its sample. Where their types or conditions differ, those join the name."""
    received = [each for each in results if each.specimen.ags.ags_group and each.specimen.set == each.specimen.material]
    renamed: dict[str, Specimen] = {}
    for key, members in grouped(received, lambda result: result.set_key).items():
        specimens = [member.specimen for member in members]
        if len({each.source.source_file for each in specimens}) > 1 and len(set(map(_labels, specimens))) > 1:
            renamed |= {each.name: replace(each, set=", ".join([key.set, *_labels(each)])) for each in specimens}
    return [
        replace(result, specimen=renamed[result.specimen.name]) if result.specimen.name in renamed else result
        for result in results
    ]


def _labels(specimen: Specimen) -> tuple[str, ...]:
    return tuple(filter(None, [(specimen.ags.ags_type or "").upper(), (specimen.ags.ags_condition or "").lower()]))
