"""A sheet for each specimen."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from soilshear.methods.catalogue import METHODS
from soilshear.model.curve import Curve
from soilshear.model.project import SeriesSummary
from soilshear.model.results import ShearResult, SpecimenResult
from soilshear.model.specimen import Specimen
from soilshear.outputs.report.cached_pages import CachedPages
from soilshear.outputs.report.figures.consolidation import consolidation_chart
from soilshear.outputs.report.figures.specimen import CurveDetails, specimen_chart
from soilshear.outputs.report.figures.stages import StageCurve, stages_chart
from soilshear.outputs.report.figures.store import Figures
from soilshear.outputs.report.site import specimen_address
from soilshear.outputs.report.specimen_values import value_sections
from soilshear.outputs.report.stage_table import stage_table
from soilshear.outputs.results import Results
from soilshear.storage.arrays import curve_from_bytes
from soilshear.storage.packs import Pack

_READINGS_AROUND = 2


@dataclass(frozen=True)
class _Reading:
    """One row of a log, in the units of `Curve` but with the signs of extension restored."""

    stage: int
    at_failure: bool
    number: int
    line: int
    travel: float
    raw_kpa: float
    shear_kpa: float
    normal_kpa: float
    dilation: float | None


@dataclass(frozen=True)
class _OwnResults:
    """What the specimen's templates know as `results`: the part of `Results` that concerns it."""

    series: dict[str, SeriesSummary]
    specimens: dict[str, SpecimenResult]
    hashes: dict[str, str | None]
    readable: list[str]
    not_in_ags: dict[str, str]

    @classmethod
    def of(cls, specimen: Specimen, results: Results) -> Self:
        name = specimen.name
        named = [specimen.source.source_file, *(stage.source_file for stage in specimen.stages)]
        named += [decision.source_file for decision in results.specimen_decisions[name]]
        files = [file for file in named if file and file in results.hashes]
        return cls(
            series={specimen.series: results.series[specimen.series]},
            specimens={name: results.specimens[name]},
            hashes={file: results.hashes[file] for file in files},
            readable=[file for file in files if file in results.readable],
            not_in_ags={name: results.not_in_ags[name]} if name in results.not_in_ags else {},
        )


def write_specimen_pages(pages: CachedPages, results: Results, figures: Figures, curves: Pack) -> None:
    for name, result in results.specimens.items():
        entries = results.curves.get(name, {})
        values = {
            "results": _OwnResults.of(result.specimen, results),
            "findings": results.specimen_findings[name],
            "decisions": results.specimen_decisions[name],
            "figure": _first_figure(result, entries, figures),
            "stages_figure": _stages_figure(result, entries, figures) if len(entries) > 1 else None,
            "consolidation_figures": _consolidation_figures(result, entries, figures, curves),
        }
        pages.page(
            specimen_address(name), "specimen.html", _completed, name, values, [*entries], curves=[*entries.values()]
        )


def _completed(name: str, values: dict[str, Any], stages: list[int], *curves: Curve) -> dict[str, Any]:
    """With the values that are worked out only if the page has to be rendered."""
    result, own = values["results"].specimens[name], dict(zip(stages, curves, strict=True))
    return values | {
        "result": result,
        "method": METHODS.get(result.set_key.test),
        "sections": value_sections(result),
        "stages": stage_table(result, own) if len(own) > 1 else None,
        "readings": _readings(result, own),
    }


def _consolidation_figures(
    result: SpecimenResult, entries: Mapping[int, str], figures: Figures, curves: Pack
) -> dict[int, str]:
    timed = [shear.stage for shear in result.shears if shear.timing.consolidation_curve and shear.stage in entries]
    return {
        stage: figures.add(consolidation_chart, result.specimen.origin, curves=[entries[stage]])
        for stage in timed
        if (step := curve_from_bytes(curves.read(entries[stage])).consolidation) and len(set(step.change)) > 1
    }


def _first_figure(result: SpecimenResult, entries: Mapping[int, str], figures: Figures) -> str | None:
    """The only shear, or the first traverse. The first stage of several is no whole test."""
    if not entries or (result.is_multi_stage and len(entries) > 1):
        return None
    return figures.add(specimen_chart, CurveDetails.of(result, result.shear), curves=[entries[result.shear.stage]])


def _stages_figure(result: SpecimenResult, entries: Mapping[int, str], figures: Figures) -> str:
    stages = [StageCurve.of(result, shear) for shear in result.shears]
    return figures.add(stages_chart, stages, curves=[entries[stage.number] for stage in stages])


def _readings(result: SpecimenResult, curves: Mapping[int, Curve]) -> list[_Reading]:
    """The log's rows around the failure point, or the row of each stage's."""
    return [
        reading
        for shear in result.shears
        if shear.stage in curves and shear.failure.failure_line is not None and shear.start.stage_kind != "traverse"
        for reading in _near_failure(shear, curves[shear.stage], 0 if result.is_multi_stage else _READINGS_AROUND)
    ]


def _near_failure(shear: ShearResult, curve: Curve, around: int) -> list[_Reading]:
    middle, sign = _failure_index(shear, curve), shear.start.sign
    return [
        _Reading(
            stage=shear.stage,
            at_failure=index == middle,
            number=index + 1,
            line=int(curve.lines[index]),
            travel=sign * curve.travel[index],
            raw_kpa=sign * curve.shear_raw_kpa[index],
            shear_kpa=sign * curve.shear_kpa[index],
            normal_kpa=curve.normal_kpa[index],
            dilation=None if curve.dilation_raw is None else curve.dilation_raw[index],
        )
        for index in range(max(middle - around, 0), min(middle + around + 1, len(curve.lines)))
    ]


def _failure_index(shear: ShearResult, curve: Curve) -> int:
    """The line alone does not tell, since some formats hold a whole channel on one line."""
    distance = np.abs(curve.travel - (shear.failure.at.size or 0))
    return int(np.where(curve.lines == shear.failure.failure_line, distance, np.inf).argmin())
