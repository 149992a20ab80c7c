"""The registry, the source and the tests name the same codes."""

import ast
import re

import pytest

from soilshear.model import codes
from workspaces import CHECKOUT

CONSTANTS = {name: code for name, code in vars(codes).items() if isinstance(code, str) and code in codes.MEANINGS}


@pytest.fixture(scope="module")
def source():
    return "\n".join(path.read_text(encoding="utf-8") for path in (CHECKOUT / "pipeline").rglob("*.py"))


def expected_strings(node):
    """The strings in a test's code, but for those that it only says are absent."""
    if isinstance(node, ast.Compare) and isinstance(node.ops[0], ast.NotIn | ast.NotEq):
        return
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not):
        return
    if isinstance(node, ast.Constant):
        yield node.value
    for child in ast.iter_child_nodes(node):
        yield from expected_strings(child)


def test_every_code_is_used_in_the_source(source):
    used = {CONSTANTS.get(name) for name in re.findall(r"\bcodes\.([A-Z0-9_]+)\b", source)}
    assert codes.MEANINGS.keys() - used == set()


def test_every_severity_written_beside_a_code_is_registered(source):
    written = re.findall(r'"(error|warning|note)",\s*codes\.([A-Z0-9_]+)\b', source)
    written += [("error", name) for name in re.findall(r"InputError\(\s*codes\.([A-Z0-9_]+)\b", source)]
    assert written
    assert {
        (name, level) for level, name in written if level not in codes.MEANINGS[CONSTANTS[name]].severities
    } == set()


def test_every_code_is_expected_by_some_test():
    """This reads the tests and does not run them: it catches a new code that has no test at all."""
    expected = set()
    for path in (CHECKOUT / "tests").rglob("test_*.py"):
        expected.update(expected_strings(ast.parse(path.read_text(encoding="utf-8"))))
    assert codes.MEANINGS.keys() - expected == set()
