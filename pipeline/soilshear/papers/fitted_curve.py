"""A refitted curve in the form that solutions.csv keeps, so that it can be used for predictions later."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from soilshear.papers.fitting import Solution
from soilshear.papers.points import Point
from soilshear.papers.relation import Array, Relation

_ARRAYS = ("values", "scale", "root", "free", "shared_freedom")


@dataclass(frozen=True)
class FitSource:
    """The data behind one fit: a data set, its origin, and the group within it (empty for all of it)."""

    dataset: str
    origin: str
    group: str


@dataclass(frozen=True)
class FittedCurve:
    """`spans` has one row per input, with its lowest and highest value among the fitted points.

    `constants` has the same for the relation's constants and conditions, or () where some point lacks it.
    """

    source: FitSource
    solution: Solution
    spans: Array
    constants: Mapping[str, tuple[float, ...]] = field(default_factory=dict)

    def to_json(self) -> str:
        content = {name: getattr(self.solution, name).tolist() for name in _ARRAYS}
        content |= {"residual_deviation": self.solution.residual_deviation, "freedom": self.solution.freedom}
        content["spans"] = self.spans.tolist()
        content["constants"] = self.constants
        return json.dumps(content, separators=(",", ":"))

    @classmethod
    def from_json(cls, source: FitSource, text: str) -> Self:
        content = json.loads(text)
        arrays = {name: np.array(content[name], dtype=float) for name in _ARRAYS}
        solution = Solution(**arrays, residual_deviation=content["residual_deviation"], freedom=content["freedom"])
        # Release 0.1.0 stored no constants.
        constants = {name: tuple(span) for name, span in content.get("constants", {}).items()}
        return cls(source, solution, np.array(content["spans"], dtype=float), constants)


def constants_of(relation: Relation, points: Sequence[Point]) -> dict[str, tuple[float, ...]]:
    """The span of each constant and of each limited condition, such as the cell pressure, where points depend on it."""
    spans: dict[str, tuple[float, ...]] = {}
    conditions = (limit.quantity.name for limit in relation.ranges if limit.quantity not in relation.inputs)
    for name in (*relation.constants, *conditions):
        if dependent := [point for point in points if name in point.values]:
            known = [point.known[name] for point in dependent if name in point.known]
            spans[name] = (min(known), max(known)) if len(known) == len(dependent) else ()
    return spans
