"""Logs and curves as bytes: a line of JSON, then their arrays as they lie in memory.

Not numpy's .npy format, whose headers take longer to read than the data.
"""

import io
import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from soilshear.model.consolidation import Consolidation, Construction
from soilshear.model.curve import Curve
from soilshear.model.log import Log, Stage


def _write(file: io.BytesIO, values: Mapping[str, Any]) -> None:
    arrays = {name: value for name, value in values.items() if isinstance(value, np.ndarray)}
    others = {name: value for name, value in values.items() if name not in arrays}
    layout = [(name, array.dtype.str, array.shape) for name, array in arrays.items()]
    file.write(json.dumps([others, layout]).encode() + b"\n")
    for array in arrays.values():
        file.write(array.tobytes())


def _read(file: io.BytesIO) -> dict[str, Any]:
    values, layout = json.loads(file.readline())
    for name, kind, shape in layout:
        values[name] = np.empty(shape, kind)
        file.readinto(values[name])
    return dict(values)


def log_to_bytes(log: Log) -> bytes:
    file = io.BytesIO()
    _write(file, vars(log) | {"stages": len(log.stages)})
    for stage in log.stages:
        _write(file, vars(stage) | {"channels": None, "unused": None})
        _write(file, {str(name): values for name, values in stage.channels.items()})
        _write(file, stage.unused)
    return file.getvalue()


def log_from_bytes(content: bytes) -> Log:
    file = io.BytesIO(content)
    values = _read(file)
    values["stages"] = [_read_stage(file) for _ in range(values["stages"])]
    return Log(**values)


def _read_stage(file: io.BytesIO) -> Stage:
    values = _read(file)
    values["channels"], values["unused"] = _read(file), _read(file)
    return Stage(**values)


def curve_to_bytes(curve: Curve) -> bytes:
    file = io.BytesIO()
    _write(file, vars(curve) | {"consolidation": curve.consolidation is not None})
    if step := curve.consolidation:
        _write(file, vars(step) | {"construction": step.construction and vars(step.construction)})
    return file.getvalue()


def curve_from_bytes(content: bytes) -> Curve:
    file = io.BytesIO(content)
    values = _read(file)
    if values.pop("consolidation", False):
        step = _read(file)
        step["construction"] = step["construction"] and Construction(**step["construction"])
        values["consolidation"] = Consolidation(**step)
    return Curve(**values)
