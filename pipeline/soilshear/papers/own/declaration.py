"""The keys of a relation's file, and the relation that they declare. docs/adding-a-paper.md explains them."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from pydantic import field_validator

from soilshear.model.findings import suggestion
from soilshear.model.strict import Strict
from soilshear.papers.data_set import DataSet
from soilshear.papers.own import columns
from soilshear.papers.own.equation import Equation
from soilshear.papers.own.formula import CONSTANTS, FUNCTIONS, Formula
from soilshear.papers.own.typesetting import mathtext
from soilshear.papers.points import Point, Value, label, needs_of, specimen_point
from soilshear.papers.relation import Quantity, Range, Relation, Scope, coefficients
from soilshear.tables.sheets import TESTS

# More than a laboratory's tests could determine. It also bounds the time of a fit.
_MOST_COEFFICIENTS = 12
_LARGEST_COEFFICIENT = 1e30
_COEFFICIENT_NAME = re.compile(r"[A-Za-zΑ-Ωα-ω][A-Za-zΑ-Ωα-ω0-9_]*")
_LISTED_IN = "docs/outputs.md lists the columns of the results, and docs/formats.md those of materials.csv."


class RelationFile(Strict):
    version: Literal[1] = 1
    title: str | None = None
    citation: str | None = None
    test: tuple[str, ...] = ()
    response: str
    formula: str
    coefficients: dict[str, float | None]
    start: dict[str, float] = {}  # noqa: RUF012 (pydantic copies a default)
    ranges: dict[str, tuple[float, float]] = {}  # noqa: RUF012
    group_by: Literal["material", "set", "none"] | None = None

    @field_validator("test", mode="before")
    @classmethod
    def _one_or_several(cls, given: Any) -> Any:
        return [given] if isinstance(given, str) else given or []


class RelationError(ValueError):
    """A fault under one key of a relation's file. The message gives the key, the cause and a remedy."""

    def __init__(self, key: str, cause: str) -> None:
        super().__init__(f"{key}: {cause}")
        self.key = key


@dataclass(frozen=True, eq=False)
class OwnRelation(Relation):
    """The only equation of its file, so the file's name is enough to call it by."""

    @property
    def name(self) -> str:
        return self.paper

    @property
    def why_unpublished(self) -> str:
        unset = ", ".join(each.name for each in self.coefficients if each.published is None)
        return f"{self.name} has no value for {unset}. Use a refit (--refit), or state the value in its file."


def declare(name: str, file: RelationFile) -> OwnRelation:
    """Raises RelationError for the first fault in `file`."""
    try:
        formula = Formula(file.formula)
    except ValueError as error:
        raise RelationError("formula", str(error)) from None
    output = _quantity("response", file.response)
    _check_coefficient_names(file)
    used = [each for each in formula.names if each not in file.coefficients]
    inputs = tuple(_quantity("formula", each, file.coefficients) for each in used)
    _check_use_of_names(file, formula, used)
    _check_tests(file, used)

    stated = {each: value for each, value in file.coefficients.items() if value is not None}
    equation = Equation(formula, tuple(used), tuple(file.coefficients), stated | file.start)
    if file.response in columns.OF_MATERIALS:
        scope = Scope(f"materials with {file.response} in materials.csv", partial(_material_points, file, equation))
    else:
        scope = Scope(f"{' or '.join(file.test)} tests", partial(_specimen_points, file, equation))
    return OwnRelation(
        paper=name,
        equation="1",
        title=file.title or name,
        formula=mathtext(file.response, formula),
        function=equation,
        output=output,
        inputs=inputs,
        coefficients=coefficients(**file.coefficients),
        linear=equation.is_linear,
        guess=None if equation.is_linear else equation.guess,
        has_pole=equation.has_pole,
        scope=scope,
        ranges=tuple(_ranges(file, inputs)),
        note=(
            "The “published” values are those under `coefficients` in the relation's file. "
            "A test of them is independent only if they were not fitted to the same specimens."
            if stated
            else ""
        ),
    )


def _quantity(key: str, name: str, declared: Mapping[str, object] | None = None) -> Quantity:
    """`declared` are the coefficients, where the name could be one."""
    if column := columns.number_column(name):
        return columns.quantity_of(column)
    if name in columns.TEXTS:
        raise RelationError(key, f"`{name}` holds text. Use a column of numbers. {_LISTED_IN}")
    known = [*columns.NUMBERS, *(declared or ())]
    # The usual slips are a wrong letter, and a name without its unit.
    begun = sorted((each for each in known if each.startswith(f"{name.lower()}_")), key=len)
    nearest = suggestion(name, known)
    if not nearest.startswith("Did you mean"):
        nearest = f"Did you mean `{begun[0]}`?" if begun and len(name) > 1 else _LISTED_IN
    if declared is None:
        raise RelationError(key, f"`{name}` is not a column. {nearest}")
    cause = f"`{name}` is neither a column nor a coefficient."
    raise RelationError(key, f"{cause} {nearest} If it is to be fitted, add `{name}: null` to `coefficients`.")


def _check_coefficient_names(file: RelationFile) -> None:
    if not 1 <= len(file.coefficients) <= _MOST_COEFFICIENTS:
        cause = f"There are {len(file.coefficients)}. List from 1 to {_MOST_COEFFICIENTS}, such as {{a: 60, b: null}}."
        raise RelationError("coefficients", cause)
    for name in file.coefficients:
        if not _COEFFICIENT_NAME.fullmatch(name):
            cause = f"`{name}` is not a name. Write each like `a: 60` or `b2: null`, with a space after the colon."
            raise RelationError("coefficients", f"{cause} Write decimals with a point.")
        if columns.number_column(name) or name in FUNCTIONS or name in CONSTANTS:
            cause = f"`{name}` is the name of a column or function. Call it `{name}_fit`, here and in the formula."
            raise RelationError("coefficients", cause)
    for key, values in (("coefficients", file.coefficients), ("start", file.start)):
        for name, value in values.items():
            if name not in file.coefficients:
                raise RelationError(key, f"`{name}` is not a coefficient. {suggestion(name, file.coefficients)}")
            if abs(value or 0) > _LARGEST_COEFFICIENT:
                raise RelationError(key, f"`{name}` is larger than {_LARGEST_COEFFICIENT:g}. Correct it.")


def _check_use_of_names(file: RelationFile, formula: Formula, used: list[str]) -> None:
    if idle := [name for name in file.coefficients if name not in formula.names]:
        raise RelationError("coefficients", f"`{idle[0]}` is not in the formula. Use it there, or remove it.")
    if not used:
        raise RelationError("formula", f"It uses no column, so there is nothing to fit against. Add one. {_LISTED_IN}")
    if file.response in used:
        cause = f"It uses the response, `{file.response}`, which would then predict itself. Solve for the response."
        raise RelationError("formula", cause)


def _check_tests(file: RelationFile, used: list[str]) -> None:
    for test in file.test:
        if test not in TESTS:
            raise RelationError("test", f"`{test}` is not a kind of test. {suggestion(test, TESTS)}")
    if file.response not in columns.OF_MATERIALS:
        if not file.test:
            raise RelationError("test", f"is missing. Add it, as one of: {', '.join(TESTS)}.")
    elif of_specimens := [name for name in used if name not in columns.OF_MATERIALS]:
        raise RelationError(
            "formula",
            f"`{file.response}` has one value for a material, but `{of_specimens[0]}` has one for each specimen. "
            "Use only columns of materials.csv, or a result as the response.",
        )
    elif file.group_by not in (None, "none"):
        raise RelationError("group_by", f"`{file.response}` has one value for a material. Remove `group_by`.")


def _ranges(file: RelationFile, inputs: tuple[Quantity, ...]) -> Iterator[Range]:
    by_name = {quantity.name: quantity for quantity in inputs}
    for name, (low, high) in file.ranges.items():
        if name not in by_name:
            raise RelationError("ranges", f"`{name}` is not a column of the formula. {suggestion(name, by_name)}")
        if low > high:
            raise RelationError("ranges", f"`{name}` runs from {low:g} down to {high:g}. Put the lower limit first.")
        yield Range(by_name[name], low, high)


def _specimen_points(file: RelationFile, equation: Equation, data: DataSet) -> Iterator[Point]:
    # One material cannot show the effect of a material's property.
    group_by = file.group_by or ("material" if columns.OF_MATERIALS.isdisjoint(equation.columns) else "none")
    for row in data.tested(*file.test):
        values = {name: columns.specimen_value(data, row, name) for name in (*equation.columns, file.response)}
        group = {"material": row["material"], "set": label(row["material"], row.get("set", "")), "none": ""}[group_by]
        yield specimen_point(row, group, values, left_out=_why_undefined(equation, values))


def _material_points(file: RelationFile, equation: Equation, data: DataSet) -> Iterator[Point]:
    for material in data.materials:
        values = {name: columns.material_value(data, material, name) for name in (*equation.columns, file.response)}
        yield Point(material, material, "", values, left_out=_why_undefined(equation, values))


def _why_undefined(equation: Equation, values: Mapping[str, Value]) -> str:
    inputs = [values[name] for name in equation.columns]
    if needs_of(inputs) or equation.is_defined(*(each for each in inputs if isinstance(each, float))):
        return ""
    return "the formula is not defined for its values"
