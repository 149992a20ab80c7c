"""The stress of a test, where only its file's or sheet's name gives it."""

import re
from math import isclose
from posixpath import basename, splitext

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.log import Log
from soilshear.model.questions import Answer, Question
from soilshear.model.units import factor
from soilshear.readers.open_details import is_supplied
from soilshear.tables.columns import Row

_SAME_STRESS = 0.05
"""A name holds a round number, such as 100 for 98.1 kPa."""
_STRESS = re.compile(r"(?i)(?<![\d.,])(\d{1,6}(?:[.,p]\d{1,2})?)[ _-]?(kpa|mpa|psi|psf|ksf|tsf|bar)(?![a-z])")
_SPLIT_NUMBER = re.compile(r"(?i)(?<![a-z\d])\d+[_-]\d[ _-]?[a-z]{3}|(?<!\d)0[_-]\d+[ _-]?(mpa|bar|ksf|tsf)")


def stress_in(name: str) -> float | None:
    """In kPa, if the name holds one stress and no other: `DS_100kPa`. `12_5kPa` could be 5 or 12.5."""
    found = {(number, unit.casefold()) for number, unit in _STRESS.findall(name)}
    if len(found) != 1 or _SPLIT_NUMBER.search(name):
        return None
    ((number, unit),) = found
    return float(re.sub("(?i)[,p]", ".", number)) * (factor(unit, "stress") or 0) or None


def stress_from_name(
    file: str, part_name: str, log: Log, details: Row, own: Row, is_confirmed: bool | None
) -> tuple[Row, list[Finding]]:
    """`own` are the details stated for this very specimen, and not for all of its series."""
    detail = "normal_stress_kpa" if log.apparatus == "shear_box" else "cell_pressure_kpa"
    name = part_name if stress_in(part_name) else splitext(basename(file))[0]
    stress_kpa = stress_in(name)
    if stress_kpa is None or is_confirmed is False or is_supplied(detail, own, log):
        return {}, []
    # With water pressure in the specimen, the name could give the total stress or the effective one.
    has_water = details.get("back_pressure_kpa") or log.shears[0].channels.keys() & {"back_pressure", "pore_pressure"}
    if log.apparatus == "triaxial" and has_water:
        return {}, []
    if is_confirmed:
        return {detail: stress_kpa}, []
    if not is_supplied(detail, details, log):
        return {detail: stress_kpa}, [_unconfirmed(detail, name, stress_kpa, stress_kpa)]
    if isclose(details.get(detail, stress_kpa), stress_kpa, rel_tol=_SAME_STRESS):
        return {}, []
    return {}, [_unconfirmed(detail, name, stress_kpa, details[detail])]


def _unconfirmed(detail: str, name: str, stress_kpa: float, used_kpa: float) -> Finding:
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
