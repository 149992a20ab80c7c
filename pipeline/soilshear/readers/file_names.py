"""What a file's or sheet's name gives away: the stress of its test, or that it is another kind of test."""

import re

from soilshear.model import codes
from soilshear.model.codes import Severity
from soilshear.model.findings import Finding
from soilshear.model.questions import Answer, Question
from soilshear.model.units import factor
from soilshear.readers import names

_STRESS = re.compile(r"(?i)(?<![\d.,])(\d{1,6}(?:[.,p]\d{1,2})?)[ _-]?(kpa|mpa|psi|psf|ksf|tsf|bar)(?![a-z])")
_SPLIT_NUMBER = re.compile(r"(?i)(?<![a-z\d])\d+[_-]\d[ _-]?[a-z]{3}|(?<!\d)0[_-]\d+[ _-]?(mpa|bar|ksf|tsf)")


def stress_in(name: str) -> float | None:
    """In kPa, if the name holds one stress and no other: `DS_100kPa`. `12_5kPa` could be 5 or 12.5."""
    found = {(number, unit.casefold()) for number, unit in _STRESS.findall(name)}
    if len(found) != 1 or _SPLIT_NUMBER.search(name):
        return None
    ((number, unit),) = found
    return float(re.sub("(?i)[,p]", ".", number)) * (factor(unit, "stress") or 0) or None


def unconfirmed_stress(detail: str, name: str, stress_kpa: float, used_kpa: float) -> Finding:
    """`used_kpa` differs where series.yaml gives all its files one stress."""
    if used_kpa == stress_kpa:
        cause = f"{detail} is stated nowhere, so {stress_kpa:g} was taken from the name `{name}`."
        remedy = "To confirm it, set `read.stress_from_name: true` in series.yaml"
    else:
        cause = (
            f"series.yaml gives {detail} as {used_kpa:g}, which was used, but the name `{name}` says {stress_kpa:g}."
        )
        remedy = "In series.yaml, set `read.stress_from_name` to `true` if the name is right and to `false` if not"
    answers = (Answer("true", f"`{name}` holds {stress_kpa:g} kPa"), Answer("false", "the name means something else"))
    question = Question("read.stress_from_name", f"Is the stress in each name its {detail}?", answers)
    message = f"{cause} {remedy}; or give {detail} in specimens.csv."
    return Finding("warning", codes.STRESS_FROM_NAME, message).asking(question)


def other_test_doubt(text: str, severity: Severity, line: int | None = None) -> Finding | None:
    """For words such as `DSS`. In a file's name they may be a laboratory's own code, which calls for a warning."""
    test = names.other_test(names.humps_apart(text), "suggest") or names.other_test(text, "look_alikes")
    if test is None:
        return None
    message = (
        f"`{text.strip()[:80]}` suggests {test}, which this reduction does not suit: its friction angle would be "
        "wrong. List the file under `ignore` in series.yaml; or, if it is an ordinary test, give its `test` in "
        "its row of specimens.csv."
    )
    return Finding(severity, codes.OTHER_TEST, message, line)
