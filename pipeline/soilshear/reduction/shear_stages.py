"""A log's shear stages to their curves, each on the size that the stages before it left."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from soilshear.methods.catalogue import method_of
from soilshear.methods.method import Earlier, Shearing, Size
from soilshear.model.channels import VOLUME, first_of
from soilshear.model.findings import Finding, InputError
from soilshear.model.log import Log, Stage
from soilshear.model.results import ShearCurve
from soilshear.model.settings import SmoothSettings
from soilshear.model.specimen import Specimen
from soilshear.reduction.carry import Signs, carried
from soilshear.reduction.curves import shear_curve
from soilshear.reduction.monotonic import Monotonic, monotonic_shear
from soilshear.reduction.programme import PlannedStage, plan
from soilshear.reduction.size import size_at_shear
from soilshear.reduction.unloading import loop_readings

_LEAST_CONSOLIDATION_SHARE = 0.1
"""Of the volume reading's range. A change this large under a rising stress shows which way it shrinks."""


def shear_curves(specimen: Specimen, log: Log, settings: SmoothSettings) -> tuple[list[ShearCurve], list[Finding]]:
    """Raises InputError if the first stage cannot be reduced. A later one that cannot is left out, with an error."""
    planned, findings = plan(specimen, log)
    first = planned[0]
    size = size_at_shear(method_of(specimen).apparatus, first.specimen.geometry, first.lead_in)
    earlier = Earlier()
    shear = monotonic_shear(_shearing(first, log, size, earlier), settings.outlier_sigmas, None)
    curve, found = _curve(first, shear, settings)
    if len(planned) == 1:
        return [curve], findings + found
    curves, signs = [curve], Signs(*shear.signs, _dilation_sign(planned, log, shear, curve))
    findings += [replace(finding, stage=first.number) for finding in found]
    signed_log = replace(log, sign_stated=signs.dilation is not None)
    for before, each in pairwise(planned):
        size, earlier = carried(size, earlier, before, each, signs)
        try:
            shearing = _shearing(replace(each, stage=_with_volume_sign(each, signs)), signed_log, size, earlier)
            curve, found = _curve(each, monotonic_shear(shearing, settings.outlier_sigmas, shear.signs), settings)
            curves.append(curve)
        except InputError as error:
            found = [error.finding]
        # What was said of the first stage holds for the others.
        said = {(finding.code, finding.message) for finding in findings}
        findings += [replace(one, stage=each.number) for one in found if (one.code, one.message) not in said]
    return curves, findings


def _shearing(planned: PlannedStage, log: Log, size: Size, earlier: Earlier) -> Shearing:
    """Its travel and the sign of its load are still to be found."""
    return Shearing(
        specimen=planned.specimen,
        log=log,
        stage=planned.stage,
        size=size,
        travel=np.zeros(0),
        load_sign=1,
        kind=planned.kind,
        earlier=replace(earlier, offset_mm=0) if planned.kind == "traverse" and earlier.offset_mm > 0 else earlier,
        consolidation=planned.lead_in,
    )


def _curve(planned: PlannedStage, shear: Monotonic, settings: SmoothSettings) -> tuple[ShearCurve, list[Finding]]:
    curve, findings = shear_curve(shear.shearing, planned.number, settings)
    if shear.loops:
        loops = loop_readings(shear.whole, shear.loops, settings)
        curve = replace(
            curve,
            curve=replace(
                curve.curve, loop_travel=loops.travel - (curve.processing.slack or 0), loop_shear_kpa=loops.shear_kpa
            ),
            processing=replace(curve.processing, loops=len(shear.loops), e_ur_kpa=loops.e_ur_kpa),
        )
    return curve, shear.findings + findings


def _dilation_sign(planned: list[PlannedStage], log: Log, first: Monotonic, curve: ShearCurve) -> int | None:
    """As stated, as the first stage shows it, or as reconsolidation does."""
    readings = first_of(first.shearing.stage.channels, VOLUME)
    if readings is None or log.sign_stated:
        return None if readings is None else 1
    if curve.processing.volume_sign == "inferred" and curve.curve.dilation_raw is not None:
        return 1 if np.sign(curve.curve.dilation_raw[-1]) == np.sign(readings[-1] - readings[0]) else -1
    lead_ins = [
        first_of(each.lead_in.channels, VOLUME) for each in planned[1:] if each.lead_in and each.kind != "traverse"
    ]
    change = sum(float(values[-1] - values[1]) for values in lead_ins if values is not None and len(values) > 2)
    is_clear = curve.processing.volume_sign == "unclear" and abs(change) > _LEAST_CONSOLIDATION_SHARE * np.ptp(readings)
    return (-1 if change > 0 else 1) if is_clear else None


def _with_volume_sign(planned: PlannedStage, signs: Signs) -> Stage:
    """Dilation positive. A traverse's vertical movement is mostly lost soil, so it is dropped."""
    channels = {
        name: (signs.dilation or 1) * values if name in VOLUME else values
        for name, values in planned.stage.channels.items()
        if name not in VOLUME or planned.kind != "traverse"
    }
    return replace(planned.stage, channels=channels)
