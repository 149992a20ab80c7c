"""A question as data: the setting that answers it, the candidate answers, and the evidence for each."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Answer:
    """`value` is YAML, as it would be typed after the setting's key."""

    value: str
    evidence: str


@dataclass(frozen=True)
class Question:
    """`setting` is a key of series.yaml, such as `read.columns.axial_strain.unit`.

    One under `specimen` can also be answered specimen by specimen, in that column of specimens.csv.
    `answers` has the likeliest first, and is empty where only the laboratory can know.
    `is_supported` says that the evidence favours the first answer, so that it may be proposed.
    """

    setting: str
    text: str
    answers: tuple[Answer, ...] = ()
    is_supported: bool = False
