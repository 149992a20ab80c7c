"""Read a log and reduce it, with the same steps as the pipeline."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ValidationError

from soilshear.model.channels import DIMENSIONS
from soilshear.model.findings import Finding, InputError, suggestion
from soilshear.model.log import Stage
from soilshear.model.material import Material
from soilshear.model.record import TestRecord
from soilshear.model.results import ShearCurve
from soilshear.model.settings import ExtractSettings, Settings, SmoothSettings
from soilshear.model.strict import explain
from soilshear.project.single_file import read_bytes, read_path
from soilshear.readers.typed_values import typed_value
from soilshear.reduction.steps import reduce_specimen
from soilshear.tables.columns import Row, by_name
from soilshear.tables.sheets import DETAILS
from soilshear.tables.specimen_rows import published_stage_rows, result_row

_SUFFIXES = {"length": "_mm", "volume": "_mm3", "force": "_n", "stress": "_kpa", "strain": "_pct"}
_CURVE_COLUMNS = {
    "shear_box": ("shear_displacement_mm", "shear_stress_kpa", "normal_stress_kpa", "rise_mm"),
    "triaxial": ("axial_strain_pct", "deviator_stress_kpa", "radial_stress_kpa", "dilation_pct"),
}


@dataclass(frozen=True)
class SpecimenLog:
    """One specimen's readings during shear, indexed by their line in the file."""

    name: str
    test: str
    readings: pd.DataFrame = field(repr=False)
    findings: tuple[Finding, ...]
    _record: TestRecord = field(repr=False)
    _material: Material | None = field(repr=False)
    _settings: Settings = field(repr=False)


@dataclass(frozen=True)
class Reduction:
    """`values` has the available columns of processed/results/specimens.csv, and `stages` the rows of stages.csv."""

    values: dict[str, Any]
    curve: pd.DataFrame = field(repr=False)
    findings: tuple[Finding, ...]
    stages: pd.DataFrame = field(default_factory=pd.DataFrame, repr=False)


def read_log(
    path: str | PathLike[str] | pd.DataFrame, *, part: str | None = None, **details: str | float
) -> SpecimenLog:
    """Read one specimen's log from a file, using any series.yaml and sheets beside it, or from a DataFrame.

    A DataFrame's column names are read as a file's headers are, so they carry the units. `part` picks a
    specimen where there are several. `details` are columns of specimens.csv, such as `normal_stress_kpa=100`.
    Raises InputError for a log that the pipeline would not read.
    """
    stated = _stated(details)
    if isinstance(path, pd.DataFrame):
        name, file = "The DataFrame", read_bytes("DataFrame", _as_csv(path), stated)
    else:
        name, file = str(path), read_path(Path(path), stated)
    _raise_errors(file.findings)
    chosen = [record for part_name, record in file.records.items() if part in (None, part_name)]
    if len(chosen) != 1:
        raise ValueError(f"{name} holds the parts {', '.join(map(repr, file.records))}. Pick one with `part`.")
    record, specimen = chosen[0], chosen[0].specimen
    _raise_errors(record.findings if record.log is None else ())
    if record.log is None or specimen.test is None:
        raise ValueError(f"{name} holds reduced results, not readings. Run it through a workspace instead.")
    readings = pd.concat(map(_readings_frame, record.log.shears))
    material = file.materials.of(specimen)
    return SpecimenLog(specimen.name, specimen.test, readings, record.findings, record, material, file.settings)


def reduce_log(log: SpecimenLog, **settings: Any) -> Reduction:
    """Smooth a log and extract its values.

    `settings` are keys of the `smooth` and `extract` sections of params.yaml. Raises InputError for a
    specimen that the QA rules reject.
    """
    reduced = reduce_specimen(log._record, log._material, _overridden(log._settings, settings))
    _raise_errors(reduced.result.rejections)
    assert log._record.log is not None
    curve = pd.concat(_curve_frame(shear, log._record.log.apparatus) for shear in reduced.curves)
    stages = pd.DataFrame(published_stage_rows(reduced.result)).set_index("stage")
    return Reduction(result_row(reduced.result), curve, reduced.result.findings, stages)


def _stated(details: dict[str, str | float]) -> Row:
    columns = by_name(DETAILS)
    for name in details:
        if name not in columns:
            raise ValueError(f"`{name}` is not a column of specimens.csv. {suggestion(name, columns)}")
    values = {name: typed_value(columns[name], value, None, ".") for name, value in details.items()}
    return {name: value for name, value in values.items() if value is not None}


def _as_csv(frame: pd.DataFrame) -> bytes:
    """With every digit. A named index, such as the time, is a column like any other."""
    return frame.to_csv(index=any(frame.index.names), lineterminator="\n").encode()


def _overridden(settings: Settings, changes: dict[str, Any]) -> Settings:
    sections = {"smooth": SmoothSettings.model_fields, "extract": ExtractSettings.model_fields}
    known = [key for keys in sections.values() for key in keys]
    for key in changes:
        if key not in known:
            raise ValueError(f"`{key}` is not a setting. {suggestion(key, known)}")
    try:
        return settings.overridden(
            {name: {key: changes[key] for key in keys if key in changes} for name, keys in sections.items()}
        )
    except ValidationError as error:
        raise ValueError(explain(error)) from None


def _raise_errors(findings: Iterable[Finding]) -> None:
    for finding in findings:
        if finding.severity == "error":
            raise InputError.of(finding)


def _readings_frame(stage: Stage) -> pd.DataFrame:
    columns = {name + _SUFFIXES.get(DIMENSIONS[name], ""): values for name, values in stage.channels.items()}
    time = {} if stage.time_s is None else {"time_s": stage.time_s}
    return pd.DataFrame(columns | time, index=pd.Index(stage.lines, name="line"))


def _curve_frame(shear: ShearCurve, apparatus: str) -> pd.DataFrame:
    curve, sign = shear.curve, shear.start.sign
    arrays = (sign * curve.travel, sign * curve.shear_kpa, curve.normal_kpa, curve.dilation)
    columns = dict(zip(_CURVE_COLUMNS[apparatus], arrays, strict=True))
    columns["excess_pore_pressure_kpa"] = curve.excess_pore_kpa
    if curve.rate_travel is not None and curve.dilation_rate is not None:
        columns["dilation_rate"] = np.interp(curve.travel, curve.rate_travel, curve.dilation_rate, np.nan, np.nan)
    if shear.start.stage_kind != "single":
        columns["stage"] = np.full(len(curve.lines), shear.stage)
    present = {name: values for name, values in columns.items() if values is not None}
    return pd.DataFrame(present, index=pd.Index(curve.lines, name="line"))
