"""Changing the `report` section of configs/params.yaml, and no other."""

from collections.abc import Mapping
from typing import Any

from ruamel.yaml.scalarstring import DoubleQuotedScalarString

from soilshear.model.settings import Settings
from soilshear.project.editing.stored import EditError, Stored
from soilshear.project.editing.yaml_file import edited_yaml
from soilshear.readers.configuration import load_model


def with_report_settings(stored: Stored, changes: Mapping[str, Any]) -> bytes:
    def change(document: Any) -> None:
        if document.get("report") is None:
            document["report"] = {}
        for name, value in changes.items():
            # Unquoted, a client called No or a project 007 would not stay text.
            document["report"][name] = DoubleQuotedScalarString(value) if isinstance(value, str) else value

    content = edited_yaml(stored, change)
    before, after = (
        load_model(each, Settings).model_dump(exclude={"report"}) for each in (stored.content or b"", content)
    )
    if before != after:
        raise EditError(f"Saving would change another section of {stored.name}. Change `report` in an editor.")
    return content
