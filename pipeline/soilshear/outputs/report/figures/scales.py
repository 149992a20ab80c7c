"""The limits and ticks of a panel's axes."""

from dataclasses import dataclass
from math import ceil, floor, log10

import numpy as np

from soilshear.model.channels import Floats
from soilshear.outputs.report.figures.chart import Panel, Trace

_TICK_SPACING_INCHES = {"x": 0.5, "y": 0.27}


@dataclass(frozen=True)
class Scale:
    """On a logarithmic axis, limits and places are logarithms."""

    low: float
    high: float
    places: tuple[float, ...]
    labels: tuple[str, ...]


def across(panel: Panel, trace: Trace) -> Floats:
    return np.log10(trace.x.clip(1e-9)) if panel.log_x else trace.x


def scales(panel: Panel, width_inches: float, height_inches: float) -> tuple[Scale, Scale]:
    shown = [trace for trace in panel.traces if not trace.guide]
    x_low, x_high = _limits([across(panel, trace) for trace in shown], "x" in panel.zero)
    y_low, y_high = _limits([trace.y for trace in shown], "y" in panel.zero)
    if panel.equal:
        an_inch = max((x_high - x_low) / width_inches, (y_high - y_low) / height_inches)
        step = _step(an_inch * _TICK_SPACING_INCHES["x"])
        return _scale(x_low, x_low + an_inch * width_inches, step), _scale(y_low, y_low + an_inch * height_inches, step)
    x = _logarithmic(x_low, x_high) if panel.log_x else _rounded(x_low, x_high, width_inches, "x")
    if count := len(panel.rows):
        return x, Scale(0.4 - count, 0.6, tuple(range(0, -count, -1)), tuple(panel.rows))
    return x, _rounded(y_low, y_high, height_inches, "y")


def _limits(arrays: list[Floats], with_zero: bool) -> tuple[float, float]:
    values = np.concatenate([*arrays, np.zeros(int(with_zero))])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0, 1)
    margin = 0.04 * (high - low if high - low > 1e-6 * max(abs(high), 1e-6) else abs(high) or 1)
    # An axis from zero starts there, unless more than noise lies below.
    return 0 if with_zero and -low < 0.3 * margin else low - margin, high + margin


def _step(least: float) -> float:
    power = 10.0 ** floor(log10(least))
    return next(digit * power for digit in (1, 2, 5, 10) if digit * power >= least * (1 - 1e-9))


def _rounded(low: float, high: float, inches: float, axis: str) -> Scale:
    """Widened to half a step, so that like specimens get like axes."""
    step = _step((high - low) * _TICK_SPACING_INCHES[axis] / inches)
    return _scale(floor(2 * low / step) * step / 2, ceil(2 * high / step) * step / 2, step)


def _scale(low: float, high: float, step: float) -> Scale:
    places = tuple(step * number for number in range(ceil(low / step - 1e-9), floor(high / step + 1e-9) + 1))
    decimals = max(-floor(log10(step) + 1e-9), 0)
    pattern = f"z.{decimals}f" if decimals < 6 and step < 1e6 else "z.3g"
    return Scale(low, high, places, tuple(f"{place:{pattern}}".replace("-", "−") for place in places))


def _logarithmic(low: float, high: float) -> Scale:
    digits = (1, 2, 3, 4, 5, 7) if high - low < 1 else (1, 2, 5) if high - low < 3 else (1,)
    low, high = min(low, (low + high) / 2 - 0.2), max(high, (low + high) / 2 + 0.2)
    values = [digit * 10.0**power for power in range(floor(low), ceil(high)) for digit in digits]
    values = [value for value in values if low <= log10(value) <= high]
    return Scale(low, high, tuple(map(log10, values)), tuple(f"{value:g}" for value in values))
