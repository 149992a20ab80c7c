"""A fit as its paper draws it: the points, the published curve, the refitted curve and its 95 % band.

A curve has one input across the page, so the others must be held. Where the tests were run at a
few levels of those, such as three stresses, each level has a panel, with the points as measured.
Otherwise each input has a panel with the others at their medians, and each point is also shown
moved to those medians along the fitted surface, which keeps its residual (a partial residual plot).
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

from soilshear.papers import axes
from soilshear.papers.coefficient import published_values
from soilshear.papers.fitting import Solution, curve, jacobian
from soilshear.papers.group_refit import GroupRefit
from soilshear.papers.relation import Array, Relation

# More levels than this, or fewer points to a level on average, are easier to read as one panel per input.
_MOST_LEVELS, _LEAST_POINTS_A_LEVEL = 9, 2
# Values are one level within this share of their size, as a controlled stress scatters about its target.
_SCATTER = 0.02
# Or within this share of both their size and the input's whole range.
_NEAR = 0.06
# Places along a curve. A straight line needs them only for its band.
_PLACES, _PLACES_IF_STRAIGHT = 61, 16
# A positive input that spans this ratio is drawn on a logarithmic axis, unless it is in per cent.
_LOGARITHMIC_RATIO = 50


@dataclass(frozen=True, kw_only=True)
class CurvePanel:
    """Curves are NaN where they are undefined. `moved` is None where the points were measured at the `held` values."""

    x_label: str
    y_label: str
    logarithmic: bool
    held: str
    x: Array
    published: Array | None
    published_low: Array | None
    published_high: Array | None
    refit: Array | None
    low: Array | None
    high: Array | None
    point_x: Array
    measured: Array
    moved: Array | None
    left_out_x: Array
    left_out_measured: Array


@dataclass(frozen=True)
class _Plot:
    """A fit's points, with one row of `inputs` per input. `base` is the row of the angle that is taken off.

    Where the paper gives a coefficient as a range, `extremes` are the sets of coefficients at its ends.
    """

    relation: Relation
    published: tuple[float, ...] | None
    extremes: list[tuple[float, ...]]
    solution: Solution | None
    inputs: Array
    measured: Array
    used: NDArray[np.bool_]
    base: int | None

    @property
    def best_values(self) -> Array | None:
        if self.solution:
            return self.solution.values
        return None if self.published is None else np.array(self.published)


def curve_panels(refit: GroupRefit) -> list[CurvePanel]:
    """Nothing if the fit has no usable point, or neither a published nor a refitted curve."""
    plot = _plot(refit)
    if plot is None or plot.best_values is None:
        return []
    names = [quantity.name for quantity in plot.relation.inputs]
    first = names.index(plot.relation.against.name) if plot.relation.against else 0
    rows = [first, *(row for row in range(len(names)) if row not in (first, plot.base))]
    varying = [row for row in rows if _levels(plot.inputs[row, plot.used]).any()] or [first]
    others = [row for row in rows if row != varying[0]]

    levels = np.array([_levels(plot.inputs[row]) for row in others] or [np.zeros(len(plot.used))]).T
    tested = np.unique(levels[plot.used], axis=0)
    if len(tested) == 1 or len(tested) <= min(_MOST_LEVELS, plot.used.sum() / _LEAST_POINTS_A_LEVEL):
        return [_panel(plot, varying[0], (levels == level).all(axis=1), move=False) for level in tested]
    return [_panel(plot, row, plot.used, move=True) for row in varying]


def _plot(refit: GroupRefit) -> _Plot | None:
    """Points outside the paper's range are shown with the others. Excluded specimens are not."""
    relation = refit.relation
    names = [quantity.name for quantity in (*relation.inputs, relation.output)]
    shown = [each for each in refit.points if not each.point.left_out and each.point.known.keys() >= set(names)]
    used = np.array([not each.left_out for each in shown], dtype=bool)
    if not used.any():
        return None
    table = np.array([[each.point.known[name] for each in shown] for name in names])
    declared = [each.coefficient for each in refit.judgements]
    published, extremes = published_values(declared), []
    if published is not None and any(each.span for each in declared):
        extremes = list(product(*(each.span or (value,) for each, value in zip(declared, published, strict=True))))
    solution = refit.fitted.solution if refit.fitted else None
    values = solution.values if solution else published
    base = None if values is None else _base_row(relation, table[:-1, used], np.array(values))
    return _Plot(relation, published, extremes, solution, table[:-1], table[-1], used, base)


def _base_row(relation: Relation, inputs: Array, values: Array) -> int | None:
    """The row of a φ_cv that the relation simply adds. One with a coefficient of its own is an input like any other."""
    for row, quantity in enumerate(relation.inputs):
        if quantity.name in axes.BASE_ANGLES and len(inputs) > 1 and quantity is not relation.against:
            raised = inputs + (np.arange(len(inputs)) == row)[:, None]
            trials = (values, 1.1 * values + 0.01)
            if all(np.allclose(curve(relation, raised, each), curve(relation, inputs, each) + 1) for each in trials):
                return row
    return None


def _levels(values: Array) -> Array:
    """The number of each value's level, from 0 for the lowest."""
    numbers, whole_range = np.zeros(len(values)), np.ptp(values)
    number, start = 0, values.min()
    for index in np.argsort(values):
        size = abs(values[index])
        if values[index] - start > max(2 * _SCATTER * size, _NEAR * min(size, whole_range)):
            number, start = number + 1, values[index]
        numbers[index] = number
    return numbers


def _panel(plot: _Plot, across: int, members: NDArray[np.bool_], *, move: bool) -> CurvePanel:
    relation, quantity = plot.relation, plot.relation.inputs[across]
    used, left_out = members & plot.used, members & ~plot.used
    held = np.median(plot.inputs[:, used], axis=1)
    point_bases = np.zeros(len(used)) if plot.base is None else plot.inputs[plot.base]
    base = 0 if plot.base is None else held[plot.base]

    def at(x: Array) -> Array:
        inputs = np.repeat(held[:, None], len(x), axis=1)
        inputs[across] = x
        return inputs

    # The curves span all of the fit's points, so that its panels can be compared.
    low, high = plot.inputs[across, plot.used].min(), plot.inputs[across, plot.used].max()
    is_wide = high > _LOGARITHMIC_RATIO * low and quantity.unit != "%"
    logarithmic = bool(plot.inputs[across].min() > 0 and (quantity.name in axes.LOGARITHMIC or is_wide))
    spaced = np.geomspace if logarithmic else np.linspace
    x = spaced(low, high, _PLACES)
    coefficients = (plot.published, plot.solution.values if plot.solution else None)
    if all(each is None or _is_straight(curve(relation, at(x), each)) for each in coefficients):
        x = spaced(low, high, _PLACES_IF_STRAIGHT)
    published, refit = (None if each is None else curve(relation, at(x), each) - base for each in coefficients)

    extremes = [curve(relation, at(x), each) - base for each in plot.extremes]
    band_low = band_high = moved = None
    if plot.solution and refit is not None:
        half_widths = _half_widths(relation, at(x), plot.solution)
        band_low, band_high = refit - half_widths, refit + half_widths
    if move and (values := plot.best_values) is not None:
        residuals = plot.measured[used] - curve(relation, plot.inputs[:, used], values)
        moved = curve(relation, at(plot.inputs[across, used]), values) + residuals - base
    others = [row for row in range(len(held)) if row not in (across, plot.base)]
    return CurvePanel(
        x_label=axes.across_label(quantity),
        y_label=axes.upright_label(relation.output, None if plot.base is None else relation.inputs[plot.base]),
        logarithmic=logarithmic,
        held=", ".join(axes.stated(relation.inputs[row], held[row]) for row in others),
        x=x,
        published=published,
        published_low=np.min(extremes, axis=0) if extremes else None,
        published_high=np.max(extremes, axis=0) if extremes else None,
        refit=refit,
        low=band_low,
        high=band_high,
        point_x=plot.inputs[across, used],
        measured=(plot.measured - point_bases)[used],
        moved=moved,
        left_out_x=plot.inputs[across, left_out],
        left_out_measured=(plot.measured - point_bases)[left_out],
    )


def _is_straight(values: Array) -> bool:
    with np.errstate(all="ignore"):
        return bool(np.allclose(np.diff(values, 2), 0, atol=1e-9))


def _half_widths(relation: Relation, inputs: Array, solution: Solution) -> Array:
    """Half the 95 % confidence band of the curve; NaN where the points leave the curve open."""
    with np.errstate(all="ignore"):
        return np.array(
            [
                solution.half_width(gradient)
                if np.isfinite(gradient).all() and solution.standard_error(gradient) is not None
                else np.nan
                for gradient in jacobian(relation, inputs, solution.values, solution.scale)
            ]
        )
