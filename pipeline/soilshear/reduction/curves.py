"""From one shear stage's readings to its despiked and smoothed curves."""

from dataclasses import replace

import numpy as np

from soilshear.methods.catalogue import method_of
from soilshear.methods.contact_area import machine_contact_share
from soilshear.methods.method import Shearing, Stresses
from soilshear.model import codes
from soilshear.model.channels import Channel, Floats
from soilshear.model.curve import Curve
from soilshear.model.findings import Finding, InputError
from soilshear.model.results import Direction, Processing, ShearCurve, Start
from soilshear.model.settings import SmoothSettings
from soilshear.reduction.consolidation import consolidation_of
from soilshear.reduction.monotonic import refuse_stress_step
from soilshear.reduction.reading_quality import corrected_readings, load_at_start, noisy_stresses
from soilshear.reduction.timing import elapsed_min
from soilshear.reduction.true_readings import transducer_limits, without_copied_rows, without_slack
from soilshear.reduction.volume import volume_curve
from soilshear.signal.despiking import despike
from soilshear.signal.smoothing import average_dense, usable_window

_STRESS_WINDOW = 0.05
"""In mm or % strain: short enough to leave the sharpest peak alone."""


def shear_curve(shearing: Shearing, stage: int, settings: SmoothSettings) -> tuple[ShearCurve, list[Finding]]:
    """Raises InputError for readings that cannot be right."""
    _check_travel(shearing)
    # A residual strength is flat by nature.
    is_traverse = shearing.kind == "traverse"
    shearing, on_copies = (shearing, []) if is_traverse else without_copied_rows(shearing)
    if machine_contact_share(shearing) is not None:
        shearing = replace(shearing, log=replace(shearing.log, area_corrected=True))
    stresses, sigmas = _stresses(shearing, None, settings), settings.outlier_sigmas
    readings = len(shearing.travel)
    shearing, slack, on_slack = without_slack(shearing, stresses, sigmas) if shearing.is_first else (shearing, 0, [])
    if slack:
        stresses = _stresses(shearing, None, settings)
    travel, lines = shearing.travel, shearing.stage.lines

    def cleaned(values: Floats) -> Floats:
        # The first reading is the state after consolidation, however fast the pore pressure then moves.
        return average_dense(travel, despike(values, sigmas, keep_first=True).values, _STRESS_WINDOW)

    apparatus = method_of(shearing.specimen).apparatus
    window = usable_window(travel, apparatus.window(shearing.specimen.geometry, settings))
    # The stresses show the volume reading's sign, and a cylinder's area then depends on its volume.
    volume = volume_curve(shearing, stresses, window, sigmas)
    if volume and volume.sign != "unclear" and apparatus.name == "triaxial":
        stresses = _stresses(shearing, volume.smoothed, settings)
    on_limits = [] if is_traverse else list(transducer_limits(shearing, volume.raw if volume else None))
    shear = despike(stresses.shear_kpa, sigmas)
    curve = Curve(
        lines=lines,
        travel=travel,
        shear_raw_kpa=stresses.shear_kpa,
        shear_kpa=average_dense(travel, shear.values, _STRESS_WINDOW),
        normal_kpa=cleaned(stresses.normal_kpa),
        shear_spikes=shear.spikes,
        time_min=elapsed_min(shearing.stage.time_s),
        consolidation=consolidation_of(shearing),
        correction_kpa=stresses.correction_kpa,
        membrane_kpa=stresses.membrane_kpa,
        filter_kpa=stresses.filter_kpa,
        excess_pore_kpa=None if stresses.excess_pore_kpa is None else cleaned(stresses.excess_pore_kpa),
    )
    spikes, offsets = shear.spikes, np.zeros_like(shear.spikes)
    if volume:
        curve, spikes, offsets = volume.added_to(curve), spikes | volume.spikes, volume.offsets
    start_kpa = float(curve.normal_kpa[0])
    constant_kpa = cleaned(stresses.constant_kpa) if stresses.constant_kpa is not None and start_kpa > 0 else None
    processing = Processing(
        volume_sign=volume.sign if volume else "no_channel",
        corrections="; ".join(stresses.corrections),
        window=window,
        readings=len(travel),
        spikes_mended=int(spikes.sum()),
        skips_mended=int(offsets.sum()),
        stress_drift_pct=None if constant_kpa is None else _drift_pct(shearing, constant_kpa, start_kpa),
        slack=slack or None,
        transducer_limit_line=on_limits[0].line if on_limits else None,
    )
    findings = [
        *on_copies,
        *on_slack,
        *on_limits,
        *(volume.findings if volume else []),
        *stresses.findings,
        *(load_at_start(shearing, shear.values) if shearing.is_first else []),
        *noisy_stresses(curve),
        *corrected_readings(lines, spikes, offsets, readings - len(travel)),
    ]
    return ShearCurve(stage=stage, curve=curve, start=_start(shearing, start_kpa), processing=processing), findings


def _check_travel(shearing: Shearing) -> None:
    apparatus, travel = method_of(shearing.specimen).apparatus, shearing.travel
    limit = apparatus.longest_travel(shearing.specimen.geometry)
    if travel[-1] > limit:
        raise InputError(
            codes.UNIT_SLIP,
            f"{apparatus.travel_name} reaches {travel[-1]:.4g} {apparatus.unit}, more than the specimen allows. Check "
            "its dimensions, and the column's unit (per cent or a fraction; mm or divisions) under `read.columns` in "
            "series.yaml.",
            int(shearing.stage.lines[np.argmax(travel > limit)]),
        )


def _stresses(shearing: Shearing, dilation: Floats | None, settings: SmoothSettings) -> Stresses:
    """With the shear stress signed so that it grows."""
    stresses, sign = method_of(shearing.specimen).stresses(shearing, dilation, settings), shearing.load_sign
    correction_kpa = None if stresses.correction_kpa is None else sign * stresses.correction_kpa
    return replace(stresses, shear_kpa=sign * stresses.shear_kpa, correction_kpa=correction_kpa)


def _drift_pct(shearing: Shearing, constant_kpa: Floats, start_kpa: float) -> float:
    refuse_stress_step(shearing, constant_kpa, start_kpa)
    # It is then the load that the machine holds.
    if (share := machine_contact_share(shearing)) is not None:
        constant_kpa = constant_kpa * share
    return float(100 * np.abs(constant_kpa - np.median(constant_kpa)).max() / start_kpa)


def _start(shearing: Shearing, stress_kpa: float) -> Start:
    def first_reading(channel: Channel) -> float | None:
        values = shearing.stage.channels.get(channel)
        return None if values is None else float(values[0])

    direction: Direction = "extension" if shearing.load_sign < 0 else "compression"
    return Start(
        stage_kind=shearing.kind,
        travel_before=None if shearing.kind == "single" else shearing.earlier.travel,
        volume_share=None if shearing.kind == "single" else shearing.earlier.volume_share,
        direction=direction if shearing.log.apparatus == "triaxial" else None,
        start_stress_kpa=stress_kpa,
        start_cell_pressure_kpa=first_reading("cell_pressure"),
        start_void_ratio=first_reading("void_ratio"),
        shear_height_mm=shearing.size.height_mm,
        shear_area_mm2=shearing.size.area_mm2,
    )
