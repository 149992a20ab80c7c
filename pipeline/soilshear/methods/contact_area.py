"""A box's two stresses on one area: the initial one, or the contact area that shrinks as the halves slide."""

import numpy as np

from soilshear.mechanics import shear_box
from soilshear.methods.method import Shearing, Stresses, known
from soilshear.model import codes
from soilshear.model.channels import Floats
from soilshear.model.findings import Finding
from soilshear.model.questions import Answer, Question

_CORRECTED_GAIN = 1.02
"""A stress that gains this much during the test is on the contact area; rounding gives less."""
_LEAST_CONTACT_SHARE = 0.05


def put_on_one_area(stresses: Stresses, shearing: Shearing, *, correct: bool) -> None:
    """With `correct`, stresses on the initial area are moved to the contact area."""
    is_corrected = _is_area_corrected(shearing)
    if is_corrected and shearing.log.area_corrected == "shear":
        stresses.shear_kpa = stresses.shear_kpa * _contact_share(shearing)
    elif is_corrected:
        stresses.corrections.append("area, by the machine")
        if shearing.log.area_corrected != "held" and not _grows(stresses.normal_kpa):
            stresses.findings.append(_mixed_areas())
        return
    if not correct:
        return
    share, nominal_kpa = _contact_share(shearing), stresses.shear_kpa
    stresses.shear_kpa, stresses.normal_kpa = nominal_kpa / share, stresses.normal_kpa / share
    stresses.correction_kpa = stresses.shear_kpa - nominal_kpa
    stresses.corrections.append("area")
    if "shear_stress" in shearing.stage.channels and not is_corrected:
        message = (
            "The file's stresses were taken as on the initial area, and corrected. If the machine did that "
            "already, set `read.area_corrected: true` in series.yaml."
        )
        stresses.findings.append(Finding("note", codes.ASSUMED_INITIAL_AREA, message))


def _contact_share(shearing: Shearing) -> Floats:
    geometry = shearing.specimen.geometry
    length_mm = known(geometry.box_length_mm, "width_mm")
    share = shear_box.contact_share(
        np.abs(shearing.earlier.offset_mm + shearing.travel), length_mm, is_round=geometry.diameter_mm is not None
    )
    return share.clip(_LEAST_CONTACT_SHARE)


def _is_area_corrected(shearing: Shearing) -> bool:
    """As stated, or as shown by a stress that gains on its force."""
    stress_kpa, force_n = shearing.stage.channels.get("shear_stress"), shearing.stage.channels.get("shear_force")
    if stress_kpa is None or force_n is None or shearing.log.area_corrected:
        return stress_kpa is not None and bool(shearing.log.area_corrected)
    loaded = np.abs(force_n) > 0.3 * np.percentile(np.abs(force_n), 90)
    return _grows(np.abs(stress_kpa[loaded] / force_n[loaded]))


def _grows(values: Floats) -> bool:
    early, _, late = np.array_split(values, 3)
    return len(late) > 0 and bool(np.median(late) > _CORRECTED_GAIN * np.median(early))


def _mixed_areas() -> Finding:
    message = (
        "The shear stress is corrected for area but the normal stress is constant, which overstates φ if that is the "
        "nominal stress. In series.yaml, set `read.area_corrected` to `shear` if the normal load was constant, or "
        "to `held` if the machine held the stress on the contact area."
    )
    answers = (Answer("shear", "the normal load was constant"), Answer("held", "the machine held the stress"))
    question = Question("read.area_corrected", "On which area is the normal stress?", answers)
    return Finding("warning", codes.MIXED_AREAS, message).asking(question)
