"""Findings: what a run has to say about its inputs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import islice
from typing import Any, Literal

Severity = Literal["error", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")


@dataclass(frozen=True)
class Finding:
    """One observation. The message gives the cause, then the remedy.

    An error keeps its specimen out of every regression; a warning asks for a look; a note
    records something that was assumed or left empty.
    """

    severity: Severity
    code: str
    message: str
    line: int | None = None
    source_file: str = ""
    specimen: str = ""

    @classmethod
    def from_row(cls, row: Mapping[str, Any]) -> "Finding":
        return cls(**{name: row[name] for name in cls.__dataclass_fields__ if name in row})

    def about(self, source_file: str, specimen: str = "") -> "Finding":
        return replace(self, source_file=source_file, specimen=specimen)

    def __str__(self) -> str:
        part = self.specimen.partition("#")[2]
        place = f"{self.source_file} ({part})" if part else self.source_file
        if self.line is not None:
            place = f"{place}, line {self.line}" if place else f"line {self.line}"
        return f"{self.severity} [{self.code}] {place + ': ' if place else ''}{self.message}"


class InputError(ValueError):
    """An input that cannot be used. The pipeline records it as a finding and goes on."""

    def __init__(self, code: str, message: str, line: int | None = None, source_file: str = "") -> None:
        super().__init__(code, message, line, source_file)
        self.finding = Finding("error", code, message, line, source_file)

    def __str__(self) -> str:
        return str(self.finding)


class WorkspaceError(Exception):
    """A workspace or its configuration is broken, so no run can start."""


def first_few(items: Iterable[object], most: int) -> str:
    """For a message: the first items, and a sign that there are more."""
    shown = [str(item) for item in islice(items, most + 1)]
    return ", ".join(shown[:most] + ["…"] * (len(shown) > most))


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else all of them."""
    choices = sorted(known)
    nearest = get_close_matches(word.lower(), choices, n=1)
    return f"Did you mean `{nearest[0]}`?" if nearest else f"Use one of: {', '.join(choices)}."
