"""A typed formula: checked to be arithmetic alone, and evaluated on arrays by simpleeval. It is never run as code.

Time and memory are bounded because a formula is short, has no loops, and works in floating point, in which
9 ** 9 ** 9 overflows at once.
"""

import ast
import re
import warnings
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any

import numpy as np
from simpleeval import SimpleEval

from soilshear.model.findings import suggestion
from soilshear.model.wording import counted
from soilshear.papers.relation import Array

FUNCTIONS: dict[str, np.ufunc] = {
    "ln": np.log,
    "log10": np.log10,
    "exp": np.exp,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "min": np.minimum,
    "max": np.maximum,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "tanh": np.tanh,
    "radians": np.radians,
    "degrees": np.degrees,
}
CONSTANTS = {"pi": np.pi}
_OPERATORS: dict[type[ast.AST], Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}
# Several times the longest equation of the papers.
_MOST_CHARACTERS, _MOST_TERMS = 500, 150
# A value beyond this counts as infinite, so that a sum of squares cannot overflow.
_LARGEST = 1e100
_AS_PRINTED = str.maketrans({"^": "**", "−": "-", "×": "*", "·": "*"})
# λ is a usual name in soil mechanics, but the parser reserves the word.
_LAMBDA_STAND_IN = "_lambda_"
_ALLOWED = f"Use numbers, columns, coefficients, + - * / ^, round brackets, and {', '.join(FUNCTIONS)}."


class Formula:
    """Raises ValueError, with the cause and a remedy, for anything but arithmetic."""

    def __init__(self, text: str) -> None:
        self.tree = _parsed(text)
        self.names = _names(self.tree)
        """Columns and coefficients, in the order written."""
        for part in _parts(self.tree):
            _check(part)
        for part in reversed(list(_parts(self.tree))):
            if not _names(part) and np.isnan(_evaluated(part, {})):
                raise ValueError(f"`{_written(part)}` is not defined, or is too large. Correct the numbers.")

    def __call__(self, values: Mapping[str, Any]) -> Array:
        """The formula for these values of its names, which broadcast. NaN where it is not defined."""
        return _evaluated(self.tree, values)

    def is_linear_in(self, names: Collection[str]) -> bool:
        return _is_linear(self.tree, set(names))

    def divisors(self, values: Mapping[str, Any], containing: Collection[str]) -> Iterator[Array]:
        """The value of each divisor that holds one of these names."""
        for part in _parts(self.tree):
            match part:
                case ast.BinOp(op=ast.Div(), right=divisor) if set(_names(divisor)) & set(containing):
                    yield _evaluated(divisor, values)


def _parsed(text: str) -> ast.expr:
    if len(text) > _MOST_CHARACTERS:
        raise ValueError(f"It is longer than {_MOST_CHARACTERS} characters. Shorten it.")
    plain = re.sub(r"\blambda\b", _LAMBDA_STAND_IN, " ".join(text.translate(_AS_PRINTED).split()))
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(plain, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        if "=" in text:
            raise ValueError("It holds `=`. Write only the right-hand side; `response` is the left.") from None
        raise ValueError(
            f"`{text}` cannot be read as arithmetic. Close every bracket, and write each product with *, as in 2 * a."
        ) from None
    terms = [node for node in ast.walk(tree) if isinstance(node, ast.expr)]
    if len(terms) > _MOST_TERMS:
        raise ValueError(f"It has more than {_MOST_TERMS} numbers, names and operations. Shorten it.")
    for term in terms:
        if isinstance(term, ast.Name) and term.id == _LAMBDA_STAND_IN:
            term.id = "lambda"
        elif isinstance(term, ast.Constant) and type(term.value) is int:
            term.value = float(min(term.value, 10 * int(_LARGEST)))
    return tree


def _parts(node: ast.expr) -> Iterator[ast.expr]:
    """The node and all that it is worked out from, left to right. A function's name is not a part."""
    yield node
    for child in node.args if isinstance(node, ast.Call) else ast.iter_child_nodes(node):
        if isinstance(child, ast.expr):
            yield from _parts(child)


def _names(node: ast.expr) -> tuple[str, ...]:
    found = (part.id for part in _parts(node) if isinstance(part, ast.Name))
    return tuple(dict.fromkeys(name for name in found if name not in CONSTANTS))


def _written(node: ast.expr) -> str:
    return re.sub(r"(?<=\d)\.0\b", "", ast.unparse(node))


def _check(node: ast.expr) -> None:
    match node:
        case ast.Name(id=name) if name in FUNCTIONS:
            raise ValueError(f"`{name}` is a function. Put its argument in brackets, as in {name}(void_ratio).")
        case ast.Name() | ast.Constant(value=float()):
            pass
        case ast.BinOp(op=operator) | ast.UnaryOp(op=operator) if type(operator) in _OPERATORS:
            pass
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
            _check_call(name, arguments)
        case ast.Tuple():
            raise ValueError("It has a comma outside min( ) or max( ). Write decimals with a point, as in 0.5.")
        case _:
            raise ValueError(f"`{_written(node)}` is not arithmetic. {_ALLOWED}")


def _check_call(name: str, arguments: list[ast.expr]) -> None:
    if name == "log":
        raise ValueError("`log` could be to base 10 or to base e. Write log10 or ln.")
    if name not in FUNCTIONS:
        raise ValueError(f"`{name}` is not a function. {suggestion(name, FUNCTIONS)} A product needs *: a * (b + c).")
    if len(arguments) != (count := FUNCTIONS[name].nin):
        raise ValueError(f"`{name}` takes {counted(count, 'value')}, and has {len(arguments)}. Check the commas.")
    if name in ("sin", "cos", "tan") and (angle := _angle_in_degrees(arguments[0])):
        raise ValueError(f"`{name}` takes radians, and `{angle}` is in degrees. Write {name}(radians({angle})).")


def _angle_in_degrees(node: ast.expr) -> str | None:
    """A column in degrees that neither `radians` nor a factor such as pi / 180 converts."""
    match node:
        case ast.Name(id=name) if name.endswith("_deg"):
            return name
        case ast.UnaryOp(operand=operand):
            return _angle_in_degrees(operand)
        case ast.BinOp(left=left, right=right) if not any(map(_converts_angles, _parts(node))):
            return _angle_in_degrees(left) or _angle_in_degrees(right)
    return None


def _converts_angles(node: ast.expr) -> bool:
    """Whether it is a number that turns degrees into radians: 180, 360, 57.3 or 0.01745, to three digits."""
    factors = (180, 360, np.degrees(1), np.radians(1))
    match node:
        case ast.Constant(value=float(value)):
            return bool(np.isclose(value, factors, rtol=0.005).any())
    return False


def _evaluated(node: ast.expr, values: Mapping[str, Any]) -> Array:
    evaluator = SimpleEval(_OPERATORS, FUNCTIONS, {**values, **CONSTANTS})
    with np.errstate(all="ignore"):
        result = evaluator.eval("", node)
        return np.where(np.abs(result) < _LARGEST, result, np.nan)


def _is_linear(node: ast.expr, names: set[str]) -> bool:
    def is_free(part: ast.expr) -> bool:
        return names.isdisjoint(_names(part))

    match node:
        case ast.Name():
            return True
        case ast.UnaryOp(operand=operand):
            return _is_linear(operand, names)
        case ast.BinOp(left, ast.Add() | ast.Sub(), right):
            return _is_linear(left, names) and _is_linear(right, names)
        case ast.BinOp(left, ast.Mult(), right) if is_free(left):
            return _is_linear(right, names)
        case ast.BinOp(left, ast.Mult() | ast.Div(), right) if is_free(right):
            return _is_linear(left, names)
    return is_free(node)
