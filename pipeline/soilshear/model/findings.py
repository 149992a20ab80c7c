"""Findings: what a run has to say about its inputs."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import islice
from typing import Literal

from soilshear.model import codes
from soilshear.model.codes import Code, Severity
from soilshear.model.questions import Question
from soilshear.model.specimen import MaterialKey, SetKey, Specimen

Subject = Literal["file", "specimen", "stage", "set", "material"]


@dataclass(frozen=True)
class Finding:
    """One observation. The message gives the cause, then the remedy.

    An error keeps its specimen out of every regression; a warning asks for a look; a note
    records something that was assumed or left empty. `part` names the specimen within its file.
    `group` is the set or material whose fit the finding is about; `source_file` is then its first file.
    """

    severity: Severity
    code: Code
    message: str
    line: int | None = None
    source_file: str = ""
    specimen: str = ""
    part: str = ""
    stage: int | None = None
    group: SetKey | MaterialKey | None = None
    questions: tuple[Question, ...] = ()

    def asking(self, *questions: Question) -> "Finding":
        return replace(self, questions=questions)

    @property
    def subject(self) -> Subject:
        if self.group is not None:
            return "set" if isinstance(self.group, SetKey) else "material"
        if self.stage is not None:
            return "stage"
        return "specimen" if self.specimen else "file"

    def about_file(self, source_file: str) -> "Finding":
        return replace(self, source_file=source_file)

    def about_specimen(self, specimen: Specimen) -> "Finding":
        """A finding that already names a file, such as the specimen's sheet, keeps it."""
        source = specimen.source
        own_file = None if self.stage is None else specimen.stage_details(self.stage).source_file
        file = self.source_file or own_file or source.source_file
        return replace(self, source_file=file, specimen=specimen.name, part=source.part or "")

    def about_group(self, group: SetKey | MaterialKey, first: Specimen) -> "Finding":
        return replace(self, source_file=first.source.source_file, group=group)

    @property
    def place(self) -> str:
        places = [
            f"{self.source_file} ({self.part})" if self.part else self.source_file,
            "" if self.stage is None else f"stage {self.stage}",
            "" if self.line is None else f"line {self.line}",
        ]
        return ", ".join(filter(None, places))

    def __str__(self) -> str:
        return f"{self.severity} [{self.code}] {self.place + ': ' if self.place else ''}{self.message}"


def has_error(findings: Iterable[Finding]) -> bool:
    return any(finding.severity == "error" for finding in findings)


class InputError(ValueError):
    """An input that cannot be used. The pipeline records it as a finding and goes on."""

    def __init__(self, code: Code, message: str, line: int | None = None, source_file: str = "") -> None:
        super().__init__(code, message, line, source_file)
        self.finding = Finding("error", code, message, line, source_file)

    @classmethod
    def of(cls, finding: Finding) -> "InputError":
        error = cls(finding.code, finding.message, finding.line, finding.source_file)
        error.finding = finding
        return error

    def asking(self, *questions: Question) -> "InputError":
        return InputError.of(self.finding.asking(*questions))

    def __str__(self) -> str:
        return str(self.finding)


def finding_for(error: Exception) -> Finding:
    """One file must never stop the others, even where the fault is soilshear's own."""
    if isinstance(error, InputError):
        return error.finding
    message = (
        f"soilshear failed on this file ({type(error).__name__}: {str(error)[:200]}). Check that it is a whole "
        "log; if it is, report the fault with the file."
    )
    return Finding("error", codes.INTERNAL_ERROR, message)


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
