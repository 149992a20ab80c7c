"""Which specimens share an envelope, and whether they should."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.grouping import grouped
from soilshear.model.results import SpecimenResult
from soilshear.model.settings import ValidateSettings
from soilshear.model.specimen import Specimen
from soilshear.strength.densities import DENSITY_PER_COMPACTION, mixed_densities
from soilshear.strength.levels import levels

_STAGE_NAME = re.compile(r"(.*)(?<![a-z])(?:stage|pass|traverse|reversal|stufe|etapa|estagio)[ _-]?\d+", re.IGNORECASE)


def with_set_names(results: Sequence[SpecimenResult], limits: ValidateSettings) -> list[SpecimenResult]:
    """Where no set is named, it is one series, material, test and nominal density."""
    unnamed = [result for result in results if not result.specimen.set and result.specimen.source.kind != "unread"]
    named = {}
    for key, members in grouped(unnamed, lambda result: result.set_key).items():
        states, tolerance_pct = [member.state for member in members], limits.density_tolerance_pct
        by_density = _level_names("Dr", [each.nominal_relative_density_pct for each in states], tolerance_pct)
        by_compaction = _level_names(
            "RC", [each.relative_compaction_pct for each in states], tolerance_pct / DENSITY_PER_COMPACTION
        )
        for member, density, compaction in zip(members, by_density, by_compaction, strict=True):
            name = density or compaction or "all"
            name += ", extension" if key.direction == "extension" else ""
            named[member.specimen.name] = replace(member, specimen=replace(member.specimen, set=name))
    return [named.get(result.specimen.name, result) for result in results]


def _level_names(symbol: str, stated_pct: Sequence[float | None], tolerance_pct: float) -> list[str]:
    nominal = levels((value for value in stated_pct if value is not None), distance=tolerance_pct)
    return ["" if value is None else f"{symbol} {nominal[value]:.0f} %" for value in stated_pct]


def kept_apart(results: Sequence[SpecimenResult]) -> list[SpecimenResult]:
    """Each AGS4 file names a set after its sample. Where two files' types or conditions differ, those join it."""
    received = [each for each in results if each.specimen.ags.ags_group and each.specimen.set == each.specimen.material]
    renamed: dict[str, Specimen] = {}
    for key, members in grouped(received, lambda result: result.set_key).items():
        specimens = [member.specimen for member in members]
        if len({each.source.source_file for each in specimens}) > 1 and len(set(map(_ags_labels, specimens))) > 1:
            renamed |= {each.name: replace(each, set=", ".join([key.set, *_ags_labels(each)])) for each in specimens}
    return [
        replace(result, specimen=renamed[result.specimen.name]) if result.specimen.name in renamed else result
        for result in results
    ]


def _ags_labels(specimen: Specimen) -> tuple[str, ...]:
    return tuple(filter(None, [(specimen.ags.ags_type or "").upper(), (specimen.ags.ags_condition or "").lower()]))


def check_set(usable: Sequence[SpecimenResult], limits: ValidateSettings) -> list[Finding]:
    return [*_mixed_densities(usable, limits), *_logs_and_results(usable), *_named_as_stages(usable)]


def _named_as_stages(usable: Sequence[SpecimenResult]) -> Iterator[Finding]:
    """Reduced apart, a later stage has too small an area, and a later traverse passes for a peak."""
    logs = [each.specimen for each in usable if each.specimen.source.kind == "log" and not each.specimen.stage_of]
    named = [(found[1].casefold(), specimen) for specimen in logs if (found := _STAGE_NAME.match(specimen.name))]
    for group in grouped(named, lambda pair: pair[0]).values():
        for _, specimen in group[1:]:
            message = (
                f"By its name, this is a later stage or traverse of {group[0][1].name}, but it was reduced as a fresh "
                "specimen. In specimens.csv, give the files of one specimen the same `stage_of`, or each fresh "
                "specimen its own."
            )
            yield Finding("warning", codes.MULTI_STAGE, message).about_specimen(specimen)


def _logs_and_results(usable: Sequence[SpecimenResult]) -> Iterator[Finding]:
    """A summary sheet beside its logs would count each specimen twice."""
    rows = [member.specimen for member in usable if member.specimen.source.kind == "result"]
    if rows and len(rows) < len(usable):
        key = usable[0].set_key
        message = (
            f"Set `{key.set}` of {key.material} holds {len(rows)} rows of reduced results beside "
            f"{len(usable) - len(rows)} logs. If they sum up those logs, each specimen counts twice: leave them out "
            "with `ignore` or `read.sheets` in series.yaml."
        )
        yield Finding("warning", codes.LOGS_AND_RESULTS, message).about_group(key, rows[0])


def _mixed_densities(usable: Sequence[SpecimenResult], limits: ValidateSettings) -> Iterator[Finding]:
    if densities := mixed_densities(usable, limits):
        key = usable[0].set_key
        message = (
            f"Set `{key.set}` of {key.material} mixes densities ({densities}), so its envelope describes none of "
            "them. Name each specimen's `set` or `relative_density_pct` in specimens.csv."
        )
        yield Finding("warning", codes.MIXED_DENSITIES, message).about_group(key, usable[0].specimen)
