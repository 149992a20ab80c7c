"""Read a log and reduce it, with the same steps as the pipeline."""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ValidationError

from soilshear.model.channels import DIMENSIONS
from soilshear.model.curve import Curve
from soilshear.model.findings import Finding, InputError, suggestion
from soilshear.model.settings import ExtractSettings, Settings, SmoothSettings
from soilshear.model.strict import explain
from soilshear.project.single_file import ReadSpecimen, read_one, reduce_one
from soilshear.readers.typed_values import typed_value
from soilshear.tables.columns import by_name
from soilshear.tables.results import EXTRACTED
from soilshear.tables.sheets import FACTS

_SUFFIXES = {"length": "_mm", "volume": "_mm3", "force": "_n", "stress": "_kpa", "strain": "_pct"}


@dataclass(frozen=True)
class SpecimenLog:
    """One specimen's readings during shear, indexed by their line in the file."""

    name: str
    test: str
    readings: pd.DataFrame = field(repr=False)
    findings: tuple[Finding, ...]
    _specimen: ReadSpecimen = field(repr=False)
    _settings: Settings = field(repr=False)


@dataclass(frozen=True)
class Reduction:
    """`values` has the columns of processed/results/specimens.csv that could be had."""

    values: dict[str, Any]
    curve: pd.DataFrame = field(repr=False)
    findings: tuple[Finding, ...]


def read_log(path: str | PathLike[str], *, part: str | None = None, **facts: str | float) -> SpecimenLog:
    """Read one specimen's log, using any series.yaml and sheets beside the file.

    `part` picks a specimen where the file holds several. `facts` are columns of specimens.csv, such
    as `normal_stress_kpa=100`. Raises InputError for a file that the pipeline would not read.
    """
    columns = by_name(FACTS)
    for name in facts.keys() - columns.keys():
        raise ValueError(f"`{name}` is not a column of specimens.csv. {suggestion(name, columns)}")
    stated = {name: typed_value(columns[name], value, None, ".") for name, value in facts.items()}
    read = read_one(Path(path), {name: value for name, value in stated.items() if value is not None})
    chosen = [specimen for specimen in read.specimens if part in (None, specimen.part.name)]
    _raise_errors([*read.findings, *(chosen[0] if len(chosen) == 1 else read).findings])
    if len(chosen) != 1:
        names = ", ".join(repr(specimen.part.name) for specimen in read.specimens)
        raise ValueError(f"{path} holds the parts {names}. Pick one with `part`.")
    specimen, log = chosen[0], chosen[0].part.log
    if log is None:
        raise ValueError(f"{path} holds reduced results, not readings. Run it through a workspace instead.")
    channels = {name + _SUFFIXES.get(DIMENSIONS[name], ""): values for name, values in log.channels.items()}
    readings = pd.DataFrame(channels, index=pd.Index(log.lines, name="line"))
    row = specimen.row
    return SpecimenLog(row["specimen"], row["test"], readings, tuple(specimen.findings), specimen, read.settings)


def reduce_log(log: SpecimenLog, **settings: Any) -> Reduction:
    """Smooth a log and extract its values.

    `settings` are keys of the `smooth` and `extract` sections of params.yaml. Raises InputError for a
    specimen that the QA rules reject.
    """
    sections = {"smooth": SmoothSettings.model_fields, "extract": ExtractSettings.model_fields}
    known = [key for keys in sections.values() for key in keys]
    for key in settings.keys() - set(known):
        raise ValueError(f"`{key}` is not a setting. {suggestion(key, known)}")
    changes = {name: {key: settings[key] for key in keys if key in settings} for name, keys in sections.items()}
    try:
        row, curve, findings = reduce_one(log._specimen, log._settings.overridden(changes))
    except ValidationError as error:
        raise ValueError(explain(error)) from None
    _raise_errors(findings)
    assert curve is not None
    public = set(EXTRACTED.names)
    values = {name: v for name, v in row.items() if v is not None and (name in public or name.endswith("pct_deg"))}
    return Reduction(values, _curve_frame(curve, row), tuple(findings))


def _raise_errors(findings: list[Finding]) -> None:
    for finding in findings:
        if finding.severity == "error":
            raise InputError(finding.code, finding.message, finding.line, finding.source_file)


def _curve_frame(curve: Curve, row: dict[str, Any]) -> pd.DataFrame:
    sign = -1 if row.get("direction") == "extension" else 1
    if row["test"] == "direct_shear":
        names = ("shear_displacement_mm", "shear_stress_kpa", "normal_stress_kpa", "rise_mm")
    else:
        names = ("axial_strain_pct", "deviator_stress_kpa", "radial_stress_kpa", "dilation_pct")
    columns = dict(
        zip(
            names,
            (sign * curve.travel, sign * curve.shear_kpa, curve.normal_kpa, curve.dilation),
            strict=True,
        )
    )
    columns["excess_pore_pressure_kpa"] = curve.excess_pore_kpa
    if curve.rate_travel is not None and curve.dilation_rate is not None:
        columns["dilation_rate"] = np.interp(curve.travel, curve.rate_travel, curve.dilation_rate, np.nan, np.nan)
    present = {name: values for name, values in columns.items() if values is not None}
    return pd.DataFrame(present, index=pd.Index(curve.lines, name="line"))
