"""A sheet for each specimen."""

from dataclasses import dataclass

import numpy as np

from soilshear.methods.catalogue import METHODS
from soilshear.model.curve import Curve
from soilshear.model.results import ShearResult, SpecimenResult
from soilshear.outputs.report.figures.specimen import CurveDetails, specimen_chart
from soilshear.outputs.report.figures.store import Figures
from soilshear.outputs.report.site import Site, specimen_address
from soilshear.outputs.report.specimen_values import value_sections
from soilshear.outputs.results import Results
from soilshear.storage.arrays import curve_from_bytes
from soilshear.storage.packs import Pack

_READINGS_AROUND = 2


@dataclass(frozen=True)
class _Reading:
    """One row of a log, in the units of `Curve` but with the signs of extension restored."""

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
        curve = results.curves.get(name)
        site.page(
            specimen_address(name),
            "specimen.html",
            result=result,
            method=METHODS.get(result.set_key.test),
            sections=value_sections(result),
            findings=results.specimen_findings[name],
            decisions=results.specimen_decisions[name],
            figure=figures.add(specimen_chart, CurveDetails.of(result), curves=[curve]) if curve else None,
            readings=_readings(result, curve, curves),
        )


def _readings(result: SpecimenResult, entry: str | None, curves: Pack) -> list[_Reading]:
    """The log's rows around the failure point."""
    if entry is None or result.shear.failure.failure_line is None:
        return []
    curve, sign = curve_from_bytes(curves.read(entry)), result.shear.start.sign
    middle = _failure_index(result.shear, curve)
    return [
        _Reading(
            at_failure=index == middle,
            number=index + 1,
            line=int(curve.lines[index]),
            travel=sign * curve.travel[index],
            raw_kpa=sign * curve.shear_raw_kpa[index],
            shear_kpa=sign * curve.shear_kpa[index],
            normal_kpa=curve.normal_kpa[index],
            dilation=None if curve.dilation_raw is None else curve.dilation_raw[index],
        )
        for index in range(max(middle - _READINGS_AROUND, 0), min(middle + _READINGS_AROUND + 1, len(curve.lines)))
    ]


def _failure_index(shear: ShearResult, curve: Curve) -> int:
    """The line alone does not tell, since some formats hold a whole channel on one line."""
    distance = np.abs(curve.travel - (shear.failure.at.size or 0))
    return int(np.where(curve.lines == shear.failure.failure_line, distance, np.inf).argmin())
