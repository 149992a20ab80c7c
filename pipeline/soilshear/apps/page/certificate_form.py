"""The report's settings as a form, with one field for each that ReportSettings declares."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from soilshear.apps.page.sheet_columns import label_of
from soilshear.model.report_settings import ReportSettings


@dataclass(frozen=True)
class FormField:
    """`stored` is the file's value, and `text` the one shown."""

    name: str
    label: str
    hint: str
    choices: list[str]
    stored: str
    text: str
    problem: str


def stored_texts(settings: ReportSettings) -> dict[str, str]:
    return {name: _text(value) for name, value in settings.model_dump(mode="json").items()}


def typed_in(form: Mapping[str, str]) -> dict[str, str]:
    """Only the fields that were changed, so that the others never overwrite an edit made elsewhere."""
    return {
        name: form[name].replace("\r\n", "\n").strip()
        for name in ReportSettings.model_fields
        if name in form and form[name].split() != form.get(f"stored:{name}", "").split()
    }


def checked(settings: ReportSettings, typed: Mapping[str, str]) -> tuple[dict[str, Any], dict[str, str]]:
    """The values to write and the problems, by field. An empty field takes its default."""
    values, problems = {}, {}
    defaults = ReportSettings().model_dump(mode="json")
    for name, text in typed.items():
        try:
            value = json.loads(text) if text and isinstance(defaults[name], list | dict) else text or defaults[name]
            values[name] = settings.overridden({name: value}).model_dump(mode="json")[name]
        except ValidationError as error:
            first = error.errors()[0]
            is_date = first["type"].startswith("date")
            cause = first["msg"].replace("Value error, must", "It must").removeprefix("Value error, ")
            problems[name] = "Write a date as 2025-03-31." if is_date else cause
        except ValueError:
            problems[name] = 'Write a list as ["first", "second"].'
    return values, problems


def form_fields(settings: ReportSettings, typed: Mapping[str, str], problems: Mapping[str, str]) -> list[FormField]:
    stored, schemas = stored_texts(settings), ReportSettings.model_json_schema()["properties"]
    return [
        FormField(
            name=name,
            label=label_of(name),
            hint=declared.description or "",
            choices=["true", "false"] if declared.annotation is bool else list(map(str, schemas[name].get("enum", ()))),
            stored=stored[name],
            text=typed.get(name, stored[name]),
            problem=problems.get(name, ""),
        )
        for name, declared in ReportSettings.model_fields.items()
    ]


def _text(value: object) -> str:
    return "" if value is None else value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
