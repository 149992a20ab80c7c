"""The stresses that a file states for consolidation, as a cell pressure and a deviator stress at the start of shear."""

from math import isclose

from soilshear.model import codes
from soilshear.model.channels import EFFECTIVE
from soilshear.model.findings import Finding
from soilshear.model.log import Log
from soilshear.model.questions import Answer, Question
from soilshear.readers.table.labels import (
    AXIAL_CONSOLIDATION,
    BARE_CONFINEMENT,
    EFFECTIVE_AXIAL_CONSOLIDATION,
    EFFECTIVE_CONFINEMENT,
    K0,
    RADIAL_CONSOLIDATION,
)
from soilshear.tables.columns import Row

_SAME_STRESS = 0.03
"""Stresses that differ by less than this share are one, rounded or measured."""
_LEAST_BACK_KPA = 2
"""Less is a transducer's drift."""


def first_readings(log: Log | None) -> dict[str, float]:
    return {name: float(values[0]) for name, values in log.shears[0].channels.items() if len(values)} if log else {}


def _back_kpa(details: Row, first: dict[str, float]) -> float | None:
    return first.get("pore_pressure") or first.get("back_pressure") or details.get("back_pressure_kpa")


def _same(one_kpa: float | None, other_kpa: float | None) -> bool:
    return one_kpa is not None and other_kpa is not None and isclose(one_kpa, other_kpa, rel_tol=_SAME_STRESS)


def with_bare_confinement(details: Row, log: Log | None, meaning: str | None) -> tuple[Row, list[Finding]]:
    """A `Confining pressure` may be the cell pressure or what is left of it above the back pressure.

    `meaning` is the series' answer, `total` or `effective`.
    """
    given, first = dict(details), first_readings(log)
    stated_kpa = given.pop(BARE_CONFINEMENT, None)
    if stated_kpa is None or "cell_pressure_kpa" in given:
        return given, []
    back_kpa = _back_kpa(given, first) or 0
    as_total = given | {"cell_pressure_kpa": stated_kpa}
    as_effective = given | {"cell_pressure_kpa": stated_kpa + back_kpa}
    if meaning == "effective" and not back_kpa:
        return {EFFECTIVE_CONFINEMENT: stated_kpa} | given, []
    if meaning:
        return as_effective if meaning == "effective" else as_total, []
    if (
        back_kpa < _LEAST_BACK_KPA
        or given.get("test") in ("triaxial_uu", "unconfined")
        or (log and log.apparatus != "triaxial")
    ):
        return as_total, []
    if "cell_pressure" in first:
        return as_effective if abs(first["cell_pressure"] - stated_kpa) > back_kpa / 2 else as_total, []
    if EFFECTIVE_CONFINEMENT in given:
        return as_effective if _same(given[EFFECTIVE_CONFINEMENT], stated_kpa) else as_total, []
    is_effective = back_kpa >= stated_kpa
    if log is None or not first.keys().isdisjoint(EFFECTIVE):
        return as_effective if is_effective else as_total, []
    cause = f"The confining pressure of {stated_kpa:g} kPa was taken as"
    if is_effective:
        message = f"{cause} effective, since a cell pressure cannot be below the back pressure of {back_kpa:.4g} kPa."
        return as_effective, [Finding("note", codes.ASSUMED_CONFINEMENT, message)]
    message = (
        f"{cause} the cell pressure, which leaves σ3′ = {stated_kpa - back_kpa:.4g} kPa above the back pressure. If "
        "it is the effective stress, φ is lower. In series.yaml, set `read.confining_pressure` to `total` or "
        "`effective`; or give cell_pressure_kpa in specimens.csv."
    )
    answers = (
        Answer("total", f"σ3′ is {stated_kpa - back_kpa:.4g} kPa"),
        Answer("effective", f"the cell pressure is {stated_kpa + back_kpa:.4g} kPa"),
    )
    question = Question("read.confining_pressure", "Is the stated confining pressure total or effective?", answers)
    return as_total, [Finding("warning", codes.ASSUMED_CONFINEMENT, message).asking(question)]


def is_answered_by(bare_kpa: float, details: Row, log: Log | None) -> bool:
    """Whether a series' cell pressure is one of the two that the file's confining pressure could mean."""
    back_kpa = _back_kpa(details, first_readings(log)) or 0
    return any(_same(details.get("cell_pressure_kpa"), bare_kpa + added_kpa) for added_kpa in (0, back_kpa))


def with_start_deviator(details: Row, log: Log) -> Row:
    """q = σ_a − σ_r after consolidation, where the stated stresses or K0 = σ_r′/σ_a′ give it beyond doubt."""
    given, first = dict(details), first_readings(log)
    effective_axial_kpa, axial_kpa, radial_kpa, k0 = (
        given.pop(name, None) for name in (EFFECTIVE_AXIAL_CONSOLIDATION, AXIAL_CONSOLIDATION, RADIAL_CONSOLIDATION, K0)
    )
    if log.apparatus != "triaxial":
        return {name: value for name, value in given.items() if name != "start_deviator_kpa"}
    if "start_deviator_kpa" in given:
        return given
    back_kpa, cell_kpa = _back_kpa(given, first) or 0, first.get("cell_pressure", given.get("cell_pressure_kpa"))
    logged_kpa = first.get("radial_effective_stress", None if cell_kpa is None else cell_kpa - back_kpa)
    effective_radial_kpa = given.get(EFFECTIVE_CONFINEMENT, logged_kpa)
    kind = given.get("consolidation_type")
    # An axial stress that is not called effective must be so if it fits K0, or is below the back pressure.
    if axial_kpa and (not back_kpa or axial_kpa <= back_kpa or _same(axial_kpa * (k0 or 0), effective_radial_kpa)):
        effective_axial_kpa = effective_axial_kpa or axial_kpa
    if axial_kpa and radial_kpa:
        pair = axial_kpa, radial_kpa
    elif effective_axial_kpa and (effective_radial_kpa or k0):
        pair = effective_axial_kpa, effective_radial_kpa or k0 * effective_axial_kpa
    elif k0 and effective_radial_kpa and kind == "anisotropic":
        pair = effective_radial_kpa / k0, effective_radial_kpa
    else:
        # K0 alone may be that of the ground, so it only raises the question.
        is_uneven = axial_kpa and not (_same(axial_kpa, cell_kpa) or _same(axial_kpa, effective_radial_kpa))
        is_hinted = is_uneven or (k0 and not _same(k0, 1))
        return {"consolidation_type": "anisotropic"} | given if is_hinted else given
    if _same(*pair):
        return given | ({"start_deviator_kpa": 0.0} if kind == "anisotropic" else {})
    # The stated stresses contradict the test's name, so neither is trusted.
    if kind == "isotropic":
        return given | {"consolidation_type": "anisotropic"}
    return given | {"start_deviator_kpa": pair[0] - pair[1]}
