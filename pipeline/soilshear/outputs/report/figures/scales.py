"""The limits and ticks of a panel's axes. This imports matplotlib, so only the drawing may import it."""

from dataclasses import dataclass
from functools import cache, lru_cache
from math import ceil, floor, log10

import numpy as np
from matplotlib.ticker import LogLocator, MaxNLocator, MultipleLocator

from soilshear.model.channels import Floats
from soilshear.outputs.report.figures.chart import Panel, Trace

_X_TICK_INCHES, _Y_TICK_INCHES = 0.5, 0.27
"""The least distance between ticks."""
_MARGIN = 0.04
"""Room around the data, as a share of their range."""
_LEAST_DECADES = 0.4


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
        per_inch = max((x_high - x_low) / width_inches, (y_high - y_low) / height_inches)
        x_high, y_high = x_low + per_inch * width_inches, y_low + per_inch * height_inches
        step = _step(x_low, x_high, width_inches / _X_TICK_INCHES)
        return _linear(x_low, x_high, step), _linear(y_low, y_high, step)
    x = _logarithmic(x_low, x_high) if panel.log_x else _rounded(x_low, x_high, width_inches / _X_TICK_INCHES)
    if count := len(panel.rows):
        return x, Scale(0.4 - count, 0.6, tuple(range(0, -count, -1)), tuple(panel.rows))
    return x, _rounded(y_low, y_high, height_inches / _Y_TICK_INCHES)


def _limits(arrays: list[Floats], with_zero: bool) -> tuple[float, float]:
    values = np.concatenate([*arrays, [0.0] if with_zero else []])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0, 1)
    is_constant = high - low <= 1e-6 * max(abs(high), 1e-6)
    margin = _MARGIN * ((abs(high) or 1) if is_constant else high - low)
    # An axis from zero starts there, unless more than noise lies below.
    starts_at_zero = with_zero and -low < 0.3 * margin
    return 0 if starts_at_zero else low - margin, high + margin


@cache
def _locator(most_steps: int) -> MaxNLocator:
    return MaxNLocator(most_steps, steps=[1, 2, 5, 10])


def _step(low: float, high: float, most_steps: float) -> float:
    first, second, *_ = _locator(round(most_steps)).tick_values(low, high)
    # Without the subtraction's rounding error, so that equal axes compare as equal.
    return float(f"{second - first:.1g}")


def _rounded(low: float, high: float, most_steps: float) -> Scale:
    """Widened to half a step, so that like specimens get like axes."""
    step = _step(low, high, most_steps)
    half = step / 2
    return _linear(floor(low / half) * half, ceil(high / half) * half, step)


@lru_cache(1024)
def _linear(low: float, high: float, step: float) -> Scale:
    slack = 1e-9 * step
    ticks = MultipleLocator(step).tick_values(low, high)
    places = tuple(float(tick) for tick in ticks if low - slack <= tick <= high + slack)
    decimals = max(-floor(log10(step) + 1e-9), 0)
    pattern = f"z.{decimals}f" if decimals < 6 and step < 1e6 else "z.3g"
    return Scale(low, high, places, tuple(f"{place:{pattern}}".replace("-", "−") for place in places))


def _logarithmic(low: float, high: float) -> Scale:
    decades, middle = high - low, (low + high) / 2
    digits = (1, 2, 3, 4, 6) if decades < 1 else (1, 2, 5) if decades < 3 else (1,)
    low, high = min(low, middle - _LEAST_DECADES / 2), max(high, middle + _LEAST_DECADES / 2)
    ticks = LogLocator(subs=digits, numticks=10).tick_values(10**low, 10**high)
    values = [float(tick) for tick in ticks if low <= log10(tick) <= high]
    return Scale(low, high, tuple(map(log10, values)), tuple(f"{value:g}" for value in values))
