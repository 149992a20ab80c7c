"""Typed configuration in which a misspelt key is an error that suggests the right one."""

from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from soilshear.model.findings import suggestion


class Strict(BaseModel):
    model_config = ConfigDict(
        frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True, defer_build=True, populate_by_name=True
    )

    @model_validator(mode="before")
    @classmethod
    def _only_known_keys(cls, given: Any) -> Any:
        if given is None:
            return {}
        if isinstance(given, dict):
            keys = [field.alias or name for name, field in cls.model_fields.items()]
            for key in given:
                if key not in keys and key not in cls.model_fields:
                    raise ValueError(f"`{key}` is not a setting. {suggestion(str(key), keys)}")
        return given

    def overridden(self, changes: dict[str, Any]) -> Self:
        """A checked copy in which `changes` replace keys, at any depth."""
        return self.model_validate(_merged(self.model_dump(by_alias=True, exclude_unset=True), changes))


def _merged(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        both = isinstance(value, dict) and isinstance(base.get(key), dict)
        merged[key] = _merged(base[key], value) if both else value
    return merged


def explain(error: ValidationError) -> str:
    """Pydantic's complaints as sentences that name each key."""
    sentences = []
    for problem in error.errors():
        key = ".".join(str(part) for part in problem["loc"] if "[" not in str(part))
        if problem["type"] == "value_error":
            cause = problem["msg"].removeprefix("Value error, ")
        elif problem["type"] == "missing":
            cause = "is missing. Add it."
        elif problem["type"] in ("model_type", "dict_type"):
            cause = "should hold `key: value` lines. Check the indentation."
        else:
            cause = f"{problem['msg']}, not {str(problem['input'])[:60]!r}."
        sentences.append(f"{key}: {cause}" if key else cause)
    return " ".join(dict.fromkeys(sentences[:5]))
