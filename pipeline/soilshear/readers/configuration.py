"""YAML files as checked models: params.yaml, series.yaml and profiles."""

import re
import unicodedata
from functools import cache
from importlib.resources import files
from typing import Any, ClassVar, TypeVar

import yaml
from pydantic import ValidationError

from soilshear.model import codes
from soilshear.model.findings import InputError
from soilshear.model.strict import Strict, explain
from soilshear.readers.decoding import decode
from soilshear.readers.series import Profile

Model = TypeVar("Model", bound=Strict)
_LARGEST_BYTES = 500_000
_MOST_VALUES = 100_000


class _Loader(yaml.SafeLoader):
    """Safe YAML in which `007`, `1.10`, `no` and dates stay as typed; the models convert numbers."""

    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}  # type: ignore[misc]

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        keys = [key.value for key, _ in node.value if isinstance(key, yaml.ScalarNode)]
        if len(set(keys)) < len(keys):
            repeated = next(key for key, _ in reversed(node.value) if keys.count(key.value) > 1)
            raise yaml.MarkedYAMLError(problem=f"`{repeated.value}` is given twice", problem_mark=repeated.start_mark)
        return super().construct_mapping(node, deep)


for _tag, _pattern in (("null", r"(~|null|)$"), ("int", r"(0|-?[1-9][0-9]{0,17})$"), ("merge", "<<$")):
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(_pattern), None)


def load_model(content: bytes, model: type[Model]) -> Model:
    if len(content) > _LARGEST_BYTES:
        raise InputError(codes.BAD_CONFIG, f"The file is larger than {_LARGEST_BYTES:,} bytes. Shorten it.")
    text = unicodedata.normalize("NFC", decode(content)[0]).replace("\u00a0", " ")
    try:
        given = yaml.load(text, _Loader)
        _check_size(given)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        remedy = "Indent with spaces, and put text that holds % * : # or brackets in quotation marks."
        raise InputError(codes.BAD_CONFIG, f"This is not valid YAML: {error.problem}. {remedy}", line) from None
    except (yaml.YAMLError, RecursionError, ValueError, KeyError, AttributeError):
        raise InputError(codes.BAD_CONFIG, "This is not plain YAML, or is nested too deeply. Retype it.") from None
    try:
        return model.model_validate(given)
    except ValidationError as error:
        message = explain(error)
        raise InputError(codes.BAD_CONFIG, message, _line_of(message, text)) from None


def _check_size(given: Any) -> None:
    """Aliases can make a few lines stand for billions of values."""
    pending = [given]
    for _ in range(_MOST_VALUES):
        if not pending:
            return
        value = pending.pop()
        if isinstance(value, dict | list):
            pending += value.values() if isinstance(value, dict) else value
        if len(pending) > _MOST_VALUES:
            break
    raise ValueError


def _line_of(message: str, text: str) -> int | None:
    """The line of the first key that the message names."""
    named = re.search(r"`([^`]+)` is not|(\w+): (?!`)", message)
    found = named and re.search(rf"\b{re.escape(named[1] or named[2])}\s*:", text)
    return text.count("\n", 0, found.start()) + 1 if found else None


@cache
def built_in_profiles() -> dict[str, Profile]:
    layouts = sorted(files("soilshear.readers").joinpath("layouts").iterdir(), key=lambda path: path.name)
    return {path.name.removesuffix(".yaml"): load_model(path.read_bytes(), Profile) for path in layouts}
