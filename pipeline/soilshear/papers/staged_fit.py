"""A fit in the paper's own order: the leading coefficients come from an earlier fit, and only the rest are sought."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from soilshear.papers.fitting import Fit, NoFitError, Solution, fit, jacobian
from soilshear.papers.relation import Array, Relation
from soilshear.papers.uncertainty import SharedError


def fit_after(
    earlier: Fit,
    relation: Relation,
    inputs: Array,
    measured: Array,
    *,
    shared_errors: Sequence[SharedError | None] = (),
    exact_leave_one_out_points: int = 0,
) -> Fit:
    """The result holds all the coefficients. Its leave-one-out errors keep the earlier ones as they are."""
    held, count = earlier.solution.values, len(relation.inputs)

    def with_held(*arguments: Array) -> Array:
        return relation.function(*arguments[:count], *held, *arguments[count:])

    is_linear = bool(relation.first and relation.first.leaves_linear)
    rest = replace(
        relation, function=with_held, coefficients=relation.coefficients[len(held) :], linear=is_linear, first=None
    )
    later = fit(
        rest, inputs, measured, shared_errors=shared_errors, exact_leave_one_out_points=exact_leave_one_out_points
    )
    stages = (earlier, later)

    def tolerates(index: int, value: float) -> bool:
        stage, own_index = (earlier, index) if index < len(held) else (later, index - len(held))
        return bool(stage.tolerates and stage.tolerates(own_index, value))

    drift = None
    if any(stage.drift is not None for stage in stages):
        drift = np.concatenate([0 * each.solution.values if each.drift is None else each.drift for each in stages])
    solution = _joined(relation, inputs, earlier.solution, later.solution)
    return replace(later, solution=solution, drift=drift, tolerates=tolerates)


def _joined(relation: Relation, inputs: Array, earlier: Solution, later: Solution) -> Solution:
    """An error of the earlier coefficients moves the later ones too, so it enters as a shared error."""
    size = len(earlier.values)
    values, scale = np.r_[earlier.values, later.values], np.r_[earlier.scale, later.scale]
    slopes = jacobian(relation, inputs, values, scale) * scale
    if not np.isfinite(slopes).all():
        raise NoFitError("needs points around which the equation is defined")
    # In units of `scale`: how all the coefficients move when one of the earlier ones does.
    determined = slopes[:, size:] - slopes[:, size:] @ later.free @ later.free.T
    left, strengths, right = np.linalg.svd(determined, full_matrices=False)
    rank = len(later.values) - later.free.shape[1]
    response = -(right[:rank].T / strengths[:rank]) @ left[:, :rank].T @ slopes[:, :size]
    follows = np.vstack([np.eye(size), response])

    def below_zeros(columns: Array) -> Array:
        return np.vstack([np.zeros((size, columns.shape[1])), columns])

    carried = scale[:, None] * (follows @ (earlier.root / earlier.scale[:, None]))
    own_columns = earlier.root.shape[1] - len(earlier.shared_freedom)
    free = np.hstack([follows @ earlier.free, below_zeros(later.free)])
    return replace(
        later,
        values=values,
        scale=scale,
        root=np.hstack([below_zeros(later.root), carried]),
        free=np.linalg.qr(free)[0] if free.size else free,
        shared_freedom=np.r_[later.shared_freedom, [earlier.freedom] * own_columns, earlier.shared_freedom],
    )
