"""A refitted curve in the form that solutions.csv keeps, so that it can be used for predictions later."""

import json
from dataclasses import dataclass
from typing import Self

import numpy as np

from soilshear.papers.fitting import Solution
from soilshear.papers.relation import Array

_ARRAYS = ("values", "scale", "root", "free", "shared_freedom")


@dataclass(frozen=True)
class FitSource:
    """The data behind one fit: a data set, its origin, and the group within it (empty for all of it)."""

    dataset: str
    origin: str
    group: str


@dataclass(frozen=True)
class FittedCurve:
    """`spans` has one row per input, with its lowest and highest value among the fitted points."""

    source: FitSource
    solution: Solution
    spans: Array

    def to_json(self) -> str:
        content = {name: getattr(self.solution, name).tolist() for name in _ARRAYS}
        content |= {"residual_deviation": self.solution.residual_deviation, "freedom": self.solution.freedom}
        content["spans"] = self.spans.tolist()
        return json.dumps(content, separators=(",", ":"))

    @classmethod
    def from_json(cls, source: FitSource, text: str) -> Self:
        content = json.loads(text)
        arrays = {name: np.array(content[name], dtype=float) for name in _ARRAYS}
        solution = Solution(**arrays, residual_deviation=content["residual_deviation"], freedom=content["freedom"])
        return cls(source, solution, np.array(content["spans"], dtype=float))
