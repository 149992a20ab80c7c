"""A sheet for each specimen."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from soilshear.methods.catalogue import METHODS
from soilshear.model.curve import Curve
from soilshear.model.results import ShearResult, SpecimenResult
from soilshear.outputs.report.figures.consolidation import consolidation_chart
from soilshear.outputs.report.figures.specimen import CurveDetails, specimen_chart
from soilshear.outputs.report.figures.stages import StageCurve, stages_chart
from soilshear.outputs.report.figures.store import Figures
from soilshear.outputs.report.site import Site, specimen_address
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


def write_specimen_pages(site: Site, results: Results, figures: Figures, curves: Pack) -> None:
    for name, result in results.specimens.items():
        entries = results.curves.get(name, {})
        own = {stage: curve_from_bytes(curves.read(entry)) for stage, entry in entries.items()}
        has_stages = len(own) > 1
        site.page(
            specimen_address(name),
            "specimen.html",
            result=result,
            method=METHODS.get(result.set_key.test),
            sections=value_sections(result),
            findings=results.specimen_findings[name],
            decisions=results.specimen_decisions[name],
            figure=_first_figure(result, entries, figures),
            stages_figure=_stages_figure(result, entries, figures) if has_stages else None,
            stages=stage_table(result, own) if has_stages else None,
            consolidation_figures={
                stage: figures.add(consolidation_chart, result.specimen.origin, curves=[entries[stage]])
                for stage, curve in own.items()
                if curve.consolidation and len(curve.consolidation.time_min) > 1
            },
            readings=_readings(result, own),
        )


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
