"""One specimen from its record to its result, in three steps: smooth, extract and check.

The DVC stages take one step each, for all specimens. `reduce_specimen` takes the same three in memory.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from soilshear.checks.specimen import check_specimen
from soilshear.methods.catalogue import method_of
from soilshear.model.findings import Finding, finding_for
from soilshear.model.log import Log
from soilshear.model.material import Material
from soilshear.model.record import TestRecord
from soilshear.model.results import ShearCurve, ShearResult, SpecimenResult
from soilshear.model.settings import ExtractSettings, Settings, SmoothSettings
from soilshear.model.specimen import Specimen
from soilshear.reduction.assumed_size import weigh_reconsolidation
from soilshear.reduction.residual import with_residuals
from soilshear.reduction.shear_stages import shear_curves
from soilshear.reduction.state import complete_state, with_end_void_ratio
from soilshear.reduction.timing import with_timing
from soilshear.reduction.values import shear_values


@dataclass(frozen=True)
class Reduced:
    result: SpecimenResult
    curves: list[ShearCurve]


def reduce_specimen(record: TestRecord, material: Material | None, settings: Settings) -> Reduced:
    """With every finding that does not need the other specimens."""
    specimen = record.specimen
    curves, smoothing = smooth_specimen(specimen, record.log, settings.smooth) if record.log else ([], [])
    result = extract_specimen(record, curves, material, settings.extract)
    earlier = [*record.findings, *(finding.about_specimen(specimen) for finding in smoothing)]
    result = replace(result, findings=(*earlier, *result.findings))
    return Reduced(check_specimen(result, material, settings.validation), curves)


def smooth_specimen(specimen: Specimen, log: Log, settings: SmoothSettings) -> tuple[list[ShearCurve], list[Finding]]:
    """A curve for each shear stage, or none and an error.

    The outcome is cached, so it depends only on the specimen's test, geometry and applied stresses, also by stage.
    """
    try:
        with np.errstate(all="ignore"):
            return shear_curves(specimen, log, settings)
    except Exception as error:
        return [], [finding_for(error)]


def extract_specimen(
    record: TestRecord, curves: Sequence[ShearCurve], material: Material | None, settings: ExtractSettings
) -> SpecimenResult:
    """The values that the curves give, or that follow from the given ones, with this step's findings alone."""
    specimen = record.specimen
    shears, findings = _values_of(specimen, curves, settings)
    if record.given and specimen.test:
        shears = [method_of(specimen).complete(specimen, record.given)]
    if not shears:
        return SpecimenResult(specimen=specimen, state=specimen.state, shears=(record.given,) if record.given else ())
    state, on_state = complete_state(specimen, shears[0], material)
    on_state += [finding for later in shears[1:] for finding in weigh_reconsolidation(specimen, shears[0], later)]
    return SpecimenResult(
        specimen=specimen,
        state=state,
        shears=tuple(with_end_void_ratio(specimen, shear, state.void_ratio) for shear in shears),
        findings=tuple(finding.about_specimen(specimen) for finding in findings + on_state),
    )


def _values_of(
    specimen: Specimen, curves: Sequence[ShearCurve], settings: ExtractSettings
) -> tuple[list[ShearResult], list[Finding]]:
    shears, findings = [], []
    for curve in curves:
        try:
            with np.errstate(all="ignore"):
                shear, found = shear_values(specimen.at_stage(curve.stage), curve, settings)
                shear = with_timing(specimen, shear, curve)
        except Exception as error:
            shear = ShearResult(stage=curve.stage, start=curve.start, processing=curve.processing)
            found = [finding_for(error)]
        shears.append(shear)
        findings += (
            found if curve.start.stage_kind == "single" else [replace(each, stage=curve.stage) for each in found]
        )
    if any(curve.start.stage_kind == "traverse" for curve in curves):
        shears, on_residual = with_residuals(specimen, shears, curves)
        findings += on_residual
    return shears, findings
