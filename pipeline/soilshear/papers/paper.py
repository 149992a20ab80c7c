"""What one paper's module offers."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from soilshear.papers.data_set import DataSet
from soilshear.papers.points import Value
from soilshear.papers.relation import Relation


@dataclass(frozen=True)
class Derived:
    """A quantity that a paper defines, for a material or one of its specimens."""

    equation: str
    quantity: str
    value: Value
    material: str
    specimen: str = ""
    printed: float | None = None


@dataclass(frozen=True)
class Paper:
    name: str
    citation: str
    relations: tuple[Relation, ...]
    derived: Callable[[DataSet], Iterable[Derived]] | None = None
    authors: str = ""
    """What the report calls the paper, such as "Bolton (1986)". Without it, the report uses `name`."""
