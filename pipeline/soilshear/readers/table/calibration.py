"""From a column's numbers to a channel in canonical units and sign."""

import numpy as np

from soilshear.model import codes
from soilshear.model.channels import DIMENSIONS, Channel, Floats
from soilshear.model.findings import Finding, InputError
from soilshear.model.units import FACTORS, factor
from soilshear.readers.table.mapping import Source

_LARGEST_READING = 1e12


def convert(channel: str, dimension: str, readings: Floats, source: Source) -> Floats:
    """Raises InputError for a column that holds no numbers, or lacks a unit or a calibration."""
    mapping, unit = source.mapping, source.unit
    column = f"Column `{source.header.text or source.index + 1}` ({channel})"
    if np.isnan(readings).all():
        raise InputError(codes.EMPTY_COLUMN, f"{column} holds no numbers. Check the export.")
    setting, example = f"read.columns.{channel}", next(iter(FACTORS[dimension]))
    calibrated = mapping.factor is not None or bool(mapping.calibration)
    # A void ratio is a ratio whatever its label says; per cent would fail its range.
    scale = 1.0 if dimension == "ratio" else factor(unit or "", dimension)
    in_divisions = factor(source.header.unit or "", "divisions") is not None
    if in_divisions and not (calibrated and scale):
        raise InputError(
            codes.MISSING_CALIBRATION,
            f"{column} is in dial divisions. Give its calibration in series.yaml: "
            f"`{setting}: {{factor: VALUE_OF_ONE_DIVISION, unit: {example}}}`.",
        )
    if scale is None:
        cause = f"is in `{unit}`, which is not a known unit of {dimension}" if unit else "has no unit"
        raise InputError(
            codes.MISSING_UNIT,
            f"{column} {cause}. Set `{setting}.unit` in series.yaml to one of: {', '.join(FACTORS[dimension])}.",
        )
    values = np.where(np.abs(readings) < _LARGEST_READING, readings, np.nan) - mapping.zero
    if mapping.calibration:
        values = _through_table(values, mapping.calibration, column, setting)
    sign = -1 if source.positive == "contraction" else 1
    return values * ((mapping.factor or 1) * scale * sign)


def _through_table(values: Floats, table: tuple[tuple[float, float], ...], column: str, setting: str) -> Floats:
    readings, loads = np.array(table).T
    margin = 0.02 * (readings[-1] - readings[0])
    if np.nanmin(values) < readings[0] - margin or np.nanmax(values) > readings[-1] + margin:
        raise InputError(
            codes.OUTSIDE_CALIBRATION,
            f"{column} runs from {np.nanmin(values):g} to {np.nanmax(values):g}, outside its calibration "
            f"({readings[0]:g} to {readings[-1]:g}). Extend `{setting}.calibration` in series.yaml.",
        )
    return np.asarray(np.interp(values, readings, loads))


def unit_conflict(channel: Channel, source: Source, line: int) -> list[Finding]:
    mapping, written = source.mapping, factor(source.header.unit or "", DIMENSIONS[channel])
    if written is None:
        return []
    if mapping.calibration or abs(mapping.factor or 1) != 1:
        message = (
            f"Column `{source.header.text}` is already in {source.header.unit}, yet a `factor` or `calibration` was "
            f"applied to it. Check `read.columns.{channel}` in series.yaml or the profile."
        )
        return [Finding("warning", codes.UNIT_CONFLICT, message, line)]
    if not mapping.unit or written == factor(mapping.unit, DIMENSIONS[channel]):
        return []
    message = (
        f"Column `{source.header.text}` says {source.header.unit}, but the mapping says {mapping.unit}, which "
        f"was used. If the header is right, remove `unit` from `read.columns.{channel}`."
    )
    return [Finding("warning", codes.UNIT_CONFLICT, message, line)]


def describe(channel: Channel, source: Source) -> str:
    sign = f", {source.positive} positive" if source.positive else ""
    unit = "-" if DIMENSIONS[channel] == "ratio" else source.unit
    stated = source.mapping.model_dump(include={"zero", "factor", "calibration"}, exclude_defaults=True)
    changes = "".join(f", {key} {value}" for key, value in stated.items())
    changes += "".join(f", {remark}" for remark in source.remarks)
    return f"{channel}: column {source.index + 1} `{source.header.text}`, unit {unit}{sign}{changes}"
