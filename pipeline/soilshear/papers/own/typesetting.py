"""A formula as Matplotlib mathtext, for the report. It stays on one line, since deep nesting defeats that parser."""

import ast

from soilshear.papers.own.formula import Formula

_SUM, _PRODUCT, _POWER, _WHOLE = range(4)
"""How tightly an operation binds."""
_SIGNS: dict[type[ast.operator], tuple[str, int]] = {
    ast.Add: (" + ", _SUM),
    ast.Sub: (" - ", _SUM),
    ast.Mult: (r" \cdot ", _PRODUCT),
    ast.Div: (r"\,/\,", _PRODUCT),
}


def mathtext(response: str, formula: Formula) -> str:
    return f"{_name(response)} = {_typeset(formula.tree, _SUM, raised=False)}"


def _name(name: str) -> str:
    if name in ("pi", "lambda"):
        return rf"\{name} "
    return name if len(name) == 1 else r"\mathrm{" + name.replace("_", r"\_") + "}"


def _typeset(node: ast.expr, at_least: int, *, raised: bool) -> str:
    """In brackets if it binds less tightly than `at_least`. `raised` is true within an exponent."""

    def part(child: ast.expr, at_least: int = _SUM) -> str:
        return _typeset(child, at_least, raised=raised)

    match node:
        case ast.BinOp(left, ast.Pow(), right) if raised:
            text, binding = rf"\mathrm{{power}}({part(left)},\ {part(right)})", _WHOLE
        case ast.BinOp(left, ast.Pow(), right):
            text, binding = f"{part(left, _WHOLE)}^{{{_typeset(right, _SUM, raised=True)}}}", _POWER
        case ast.BinOp(left, operator, right):
            sign, binding = _SIGNS[type(operator)]
            text = part(left, binding) + sign + part(right, binding + 1)
        case ast.UnaryOp(operator, operand):
            text, binding = ("{-}" if isinstance(operator, ast.USub) else "{+}") + part(operand, _PRODUCT), _SUM
        case ast.Call(ast.Name(name), arguments):
            text, binding = _name(name) + "(" + r",\ ".join(map(part, arguments)) + ")", _WHOLE
        case ast.Name(name):
            text, binding = _name(name), _WHOLE
        case _:
            text, binding = r"\mathrm{" + ast.unparse(node).removesuffix(".0").replace("-", "{-}") + "}", _WHOLE
    return text if binding >= at_least else f"({text})"
