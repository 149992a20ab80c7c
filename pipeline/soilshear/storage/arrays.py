"""Logs and curves as bytes: a line of JSON that lists the arrays, then the arrays themselves."""

import json
from dataclasses import fields
from typing import Any

import numpy as np

from soilshear.model.channels import Log
from soilshear.model.curve import Curve


def _to_bytes(values: dict[str, Any]) -> bytes:
    arrays = {name: value for name, value in values.items() if isinstance(value, np.ndarray)}
    others = {name: value for name, value in values.items() if name not in arrays}
    listing = [(name, array.dtype.str, len(array)) for name, array in arrays.items()]
    return b"".join([json.dumps([others, listing]).encode(), b"\n", *(array.tobytes() for array in arrays.values())])


def _from_bytes(content: bytes) -> dict[str, Any]:
    start = content.index(b"\n") + 1
    values, listing = json.loads(content[:start])
    for name, dtype, length in listing:
        values[name] = np.frombuffer(content, dtype, length, start).copy()
        start += values[name].nbytes
    return dict(values)


def log_to_bytes(log: Log) -> bytes:
    return _to_bytes({name: value for name, value in vars(log).items() if name != "channels"} | log.channels)


def log_from_bytes(content: bytes) -> Log:
    values = _from_bytes(content)
    own = {field.name: values.pop(field.name) for field in fields(Log) if field.name != "channels"}
    return Log(channels=values, **own)


def curve_to_bytes(curve: Curve) -> bytes:
    return _to_bytes(vars(curve))


def curve_from_bytes(content: bytes) -> Curve:
    return Curve(**_from_bytes(content))
