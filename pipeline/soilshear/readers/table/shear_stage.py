"""Finding the shear stage in a log, and what the stages before it did to the specimen."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from soilshear.model import codes
from soilshear.model.channels import EFFECTIVE, LOAD, TRAVEL, ApparatusName, Channels, Floats, first_of
from soilshear.model.findings import InputError
from soilshear.readers import names
from soilshear.signal.noise import rolling_median

_LEAST_B_CHECK_KPA = 10
_LEAST_WORK_SHARE, _LEAST_LOAD_SHARE = 0.004, 0.05
"""Of the main stage. The first stage of a multi-stage test does more; docking the ram does less."""


@dataclass
class Stages:
    """Rows of the shear stage and of the consolidation before it."""

    shear: slice
    consolidation: slice | None = None
    b_value: float | None = None


def find_stages(
    apparatus: ApparatusName, channels: Channels, labels: list[str] | None, shear_labels: tuple[str, ...]
) -> Stages:
    travel, load = first_of(channels, TRAVEL[apparatus]), first_of(channels, LOAD[apparatus])
    if travel is None or load is None:
        raise InputError(codes.EMPTY_COLUMN, "The displacement or the load column holds no numbers. Check the export.")
    runs = _runs(labels or [])
    if not shear_labels and len(runs) < 2:
        start = _unlabelled_start(apparatus, channels, travel, load)
        return Stages(slice(start, None), slice(0, start + 1) if start else None)
    shearing = _shear_runs(runs, channels, travel, load, shear_labels)
    before = runs[: shearing[0]]
    stages = Stages(slice(runs[shearing[0]][1].start, runs[shearing[-1]][1].stop))
    # Water that enters during saturation replaces air, so only later stages change the size.
    first = 0
    for number, (label, rows) in enumerate(before):
        b_value = _b_value(channels, rows)
        if b_value is not None and not names.starts_with_any(label, "consolidation_stage"):
            stages.b_value, first = b_value, number + 1
        elif names.starts_with_any(label, "saturation_stage") or _back_pressure_rises(channels, rows):
            first = number + 1
    # One label may cover a stage's consolidation and its shear.
    own = runs[shearing[0]][1]
    head = {name: values[own] for name, values in channels.items()}
    start = own.start + (_unlabelled_start(apparatus, head, travel[own], load[own]) if len(shearing) > 1 else 0)
    if before[first:] or start > own.start:
        first_row = before[first][1].start if before[first:] else own.start
        # Under one label, the first reading of shear is also the last of consolidation.
        stages.consolidation = slice(first_row, start + 1 if start > own.start else start)
        stages.shear = slice(start, stages.shear.stop)
    return stages


def _runs(labels: list[str]) -> list[tuple[str, slice]]:
    runs, start = [], 0
    for label, rows in groupby(labels):
        stop = start + sum(1 for _ in rows)
        runs.append((label, slice(start, stop)))
        start = stop
    return runs


def _span(values: Floats) -> float:
    finite = values[np.isfinite(values)]
    return float(np.ptp(finite)) if len(finite) else 0.0


def change(values: Floats) -> float:
    """Last reading less first."""
    finite = values[np.isfinite(values)]
    return float(finite[-1] - finite[0]) if len(finite) else 0.0


def _shear_runs(
    runs: list[tuple[str, slice]],
    channels: Channels,
    travel: Floats,
    load: Floats,
    wanted: tuple[str, ...],
) -> list[int]:
    if wanted:
        keys = {names.words(label) for label in wanted}
        found = [number for number, (label, _) in enumerate(runs) if names.words(label) in keys]
    else:
        found = [number for number, (label, _) in enumerate(runs) if names.starts_with_any(label, "shear_stage")]
    if not found and not wanted:
        # Stages that are only numbered: shear is where the specimen is driven and the load responds.
        work = [_span(travel[rows]) * _span(load[rows]) for _, rows in runs]
        main = int(np.argmax(work))
        found = [
            number
            for number, (_, rows) in enumerate(runs)
            if work[main] > 0
            and _span(travel[rows]) > 0.05 * _span(travel[runs[main][1]])
            and (number >= main or _loaded_by_ram(channels, rows, load, work[number] / work[main]))
        ]
    if not found:
        present = ", ".join(dict.fromkeys(f"`{label}`" for label, _ in runs[:20]))
        raise InputError(
            codes.NO_SHEAR_STAGE,
            f"No shear stage was found among the stages {present}. If the test was sheared, name the stage as "
            "`read.shear_stage: {column: ..., value: ...}` in series.yaml.",
        )
    return found


def _loaded_by_ram(channels: Channels, rows: slice, load: Floats, share_of_work: float) -> bool:
    """Tell an earlier shear stage from anisotropic consolidation, in which the confinement rises with the load."""
    pressure = first_of(channels, ("cell_pressure", "normal_stress"))
    rise = np.nan_to_num(np.abs(load[rows] - load[rows][0]))
    loading = slice(int(np.argmax(rise > 0.2 * rise.max())), int(np.argmax(rise)) + 1)
    confined_more = pressure is not None and change(pressure[rows][loading]) > 0.05 * _span(pressure) > 0.5
    return (
        share_of_work > _LEAST_WORK_SHARE and _span(load[rows]) > _LEAST_LOAD_SHARE * _span(load) and not confined_more
    )


def _b_value(channels: Channels, rows: slice) -> float | None:
    """Skempton's B, if this stage raised the cell pressure with the drainage closed."""
    if not {"cell_pressure", "pore_pressure"} <= channels.keys():
        return None
    volume = first_of(channels, ("volume_change", "volumetric_strain"))
    closed = volume is not None and _span(volume[rows]) <= 0.002 * _span(volume)
    cell_kpa, pore_kpa = change(channels["cell_pressure"][rows]), change(channels["pore_pressure"][rows])
    if closed and cell_kpa >= _LEAST_B_CHECK_KPA and 0.1 < pore_kpa / cell_kpa < 1.1:
        return round(pore_kpa / cell_kpa, 3)
    return None


def _back_pressure_rises(channels: Channels, rows: slice) -> bool:
    pressure = first_of(channels, ("back_pressure", "pore_pressure"))
    return pressure is not None and change(pressure[rows]) > 2 * _LEAST_B_CHECK_KPA


def _unlabelled_start(apparatus: ApparatusName, channels: Channels, travel: Floats, load: Floats) -> int:
    """Where shear starts in a log with no stage column: 0 unless a consolidation plainly comes first."""
    if "axial_stress" in channels and load is channels["axial_stress"]:
        load = load - channels.get("cell_pressure", 0)
    read = np.flatnonzero(np.isfinite(travel) & np.isfinite(load))
    if len(read) < 5:
        return 0
    travel, load = np.abs(travel[read] - travel[read[0]]), np.abs(load[read] - load[read[0]])
    # Medians of three, so that a spike neither starts the shear nor sets the scale.
    load[1:-1] = rolling_median(load, 3)[1:-1]
    loaded = int(np.argmax(load > 0.2 * load.max()))
    idle = np.flatnonzero(load[: loaded + 1] <= 0.01 * load.max())
    start = int(idle[-1])
    # The first stage of a multi-stage test may be far weaker than the last.
    while load[:start].max(initial=0) > _LEAST_LOAD_SHARE * load.max() and travel[:start].max() > 0.05 * travel.max():
        loaded = int(np.argmax(load > 0.2 * load[:start].max()))
        start = int(np.flatnonzero(load[: loaded + 1] <= 0.01 * load[:start].max())[-1])
    if apparatus == "shear_box":
        start = _last_at_rest(travel, start)
        consolidated = start > 0
    else:
        pressure = first_of(channels, ("cell_pressure", *EFFECTIVE))
        pressed = pressure is not None and _span(pressure[: read[start] + 1]) > 0.1 * abs(pressure[read[start]])
        volume = first_of(channels, ("volumetric_strain", "volume_change"))
        drained = volume is not None and _span(volume[: read[start] + 1]) > 0.05 * _span(volume)
        consolidated = start >= 2 and (pressed or drained)
    return int(read[start] if consolidated else read[0] if read[0] > 1 else 0)


def _last_at_rest(travel: Floats, last_idle: int) -> int:
    """The last row before the box moves, if it stood for several rows; slack taken up in motion is shear."""
    step = travel.max() / len(travel)
    at_rest = np.flatnonzero(travel[: last_idle + 1] <= max(0.0005 * travel.max(), 0.1 * step))
    start = int(at_rest[-1])
    return start if start >= 2 and travel[start] < 0.3 * step * start else 0
