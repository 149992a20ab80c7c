"""Simulated programmes written in each of the forms that laboratories use."""

import numpy as np
import pandas as pd

from logs import text
from soilshear import read_log, reduce_log
from soilshear.simulation.programmes import AXIAL, BACK_KPA, CELL, NORMAL, SLIDE, STAGE, VERTICAL, VOLUME

CYLINDER = {"diameter_mm": 50, "height_mm": 100, "settlement_mm": 0}
BOX = {"width_mm": 60, "height_mm": 20}
MULTI_STAGE_FORMS = (
    "record",
    "stage column",
    "shear rows",
    "zeroed",
    "zeroed record",
    "by sheet",
    "sheet alone",
    "files",
    "zeroed files",
)
REVERSAL_FORMS = ("continuous", "cumulative", "forward", "forward cumulative", "numbered", "files")


def without(columns, *names):
    return {name: values for name, values in columns.items() if name not in names}


def zeroed(columns):
    """Each stage's gauges read from zero."""
    firsts = np.searchsorted(columns[STAGE], columns[STAGE])
    gauges = [name for name in (AXIAL, VOLUME, SLIDE, VERTICAL) if name in columns]
    return columns | {name: (columns[name] - columns[name][firsts]).round(4) for name in gauges}


def by_stage(columns):
    return [
        {name: values[columns[STAGE] == stage] for name, values in without(columns, STAGE).items()}
        for stage in np.unique(columns[STAGE])
    ]


def write(folder, files, rows):
    folder.mkdir(parents=True, exist_ok=True)
    for name, columns in files.items():
        whole = {STAGE: columns[STAGE].astype(int)} if STAGE in columns else {}
        (folder / name).write_text(text(columns | whole), encoding="utf-8")
    sheet = folder / "specimens.csv"
    earlier = [pd.read_csv(sheet)] if sheet.exists() else []
    pd.concat([*earlier, pd.DataFrame(rows)]).to_csv(sheet, index=False)
    return folder / next(iter(files))


def write_multi_stage(folder, programme, generator, test, form):
    is_box = test == "direct_shear"
    details = (BOX if is_box else CYLINDER | {"back_pressure_kpa": 0 if test == "triaxial_uu" else BACK_KPA}) | {
        "test": test
    }
    columns = programme.logged(
        generator, ("shear",) if form == "shear rows" else ("shear", "unloading", "consolidation")
    )
    columns = zeroed(columns) if "zeroed" in form else columns
    stress = "normal_stress_kpa" if is_box else "cell_pressure_kpa"
    if "files" in form:
        files = {f"t{number}.csv": each for number, each in enumerate(by_stage(columns), 1)}
        return write(
            folder,
            files,
            [{"file": name, "stage_of": "t"} | (details if name == "t1.csv" else {"test": test}) for name in files],
        )
    rows = [{"file": "t.csv"} | details]
    if "sheet" in form:
        columns = without(columns, CELL, NORMAL)
        rows += [
            {"file": "t.csv", "stage": number, stress: each} for number, each in enumerate(programme.stresses_kpa, 1)
        ]
    return write(
        folder,
        {"t.csv": without(columns, STAGE) if form in ("record", "zeroed record", "sheet alone") else columns},
        rows,
    )


def write_reversal(folder, programme, generator, form, name="t"):
    has_returns = form in ("continuous", "cumulative")
    columns = without(programme.logged(generator, ("shear", "unloading") if has_returns else ("shear",)), NORMAL)
    if "cumulative" in form:
        steps = np.abs(np.diff(columns[SLIDE], prepend=0))
        columns[SLIDE] = np.cumsum(np.where(steps > 2, 0, steps)).round(4)
    details = BOX | {"normal_stress_kpa": programme.stresses_kpa[0]}
    if form == "files":
        files = {f"{name}_{number}.csv": each for number, each in enumerate(by_stage(columns), 1)}
        return write(folder, files, [{"file": file, "stage_of": name} | details for file in files])
    return write(
        folder,
        {f"{name}.csv": columns if form == "numbered" else without(columns, STAGE)},
        [{"file": f"{name}.csv"} | details],
    )


def reduced(path, **settings):
    return reduce_log(read_log(path), **settings)
