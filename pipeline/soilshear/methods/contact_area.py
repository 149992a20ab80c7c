"""A box's two stresses on one area: the initial one, or the contact area that shrinks as the halves slide."""

import numpy as np

from soilshear.mechanics import shear_box
from soilshear.methods.method import Shearing, Stresses, known
from soilshear.model import codes
from soilshear.model.channels import Floats
from soilshear.model.findings import Finding
from soilshear.model.questions import Answer, Question

CORRECTED_GAIN = 1.02
"""A stress that gains this much during the test is on the contact area; rounding gives less."""
_LEAST_CONTACT_SHARE = 0.05
_LEAST_AREA_LOSS = 0.02
"""A smaller rise in stress cannot be told from a controller's drift, and does no harm."""
_MOST_UNEXPLAINED = 0.2
"""Of the rise that the area would give. A drift that has another cause does not follow it so closely."""
_LOADED_SHARE = 0.3
"""Of the highest force. The ratio of smaller readings is mostly rounding."""
_PARTS = 5
"""The test is compared in this many parts, by their medians, so that noise and spikes do not count."""


def put_on_one_area(stresses: Stresses, shearing: Shearing, *, correct: bool) -> None:
    """With `correct`, stresses on the initial area are moved to the contact area."""
    is_corrected = _is_area_corrected(shearing)
    if is_corrected and shearing.log.area_corrected == "shear":
        stresses.shear_kpa = stresses.shear_kpa * _contact_share(shearing)
    elif is_corrected:
        stresses.corrections.append("area, by the machine")
        if shearing.log.area_corrected != "held" and not grows(stresses.normal_kpa):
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
    loaded = np.abs(force_n) > _LOADED_SHARE * np.percentile(np.abs(force_n), 90)
    return grows(np.abs(stress_kpa[loaded] / force_n[loaded]))


def grows(values: Floats) -> bool:
    """From the first third of the readings to the last, as a stress on the contact area does."""
    early, _, late = np.array_split(values, 3)
    return len(late) > 0 and bool(np.median(late) > CORRECTED_GAIN * np.median(early))


def _mixed_areas() -> Finding:
    message = (
        "The shear stress is corrected for area but the normal stress is constant, which overstates φ if that is the "
        "nominal stress. In series.yaml, set `read.area_corrected` to `shear` if the normal load was constant, or "
        "to `held` if the machine held the stress on the contact area."
    )
    answers = (Answer("shear", "the normal load was constant"), Answer("held", "the machine held the stress"))
    question = Question("read.area_corrected", "On which area is the normal stress?", answers)
    return Finding("warning", codes.MIXED_AREAS, message).asking(question)


def machine_contact_share(shearing: Shearing) -> Floats | None:
    """The contact area over the initial one, if the machine divided both loads by it without saying so."""
    channels, geometry = shearing.stage.channels, shearing.specimen.geometry
    if not (geometry.box_length_mm and "normal_stress" in channels and "shear_stress" in channels):
        return None
    share = shear_box.contact_share(shearing.travel, geometry.box_length_mm, is_round=geometry.diameter_mm is not None)
    if not _rises_as_it_shrinks(np.abs(channels["normal_stress"]), share):
        return None
    if "shear_force" in channels:
        force_n = np.abs(channels["shear_force"])
        loaded = force_n > _LOADED_SHARE * force_n.max()
        if not _rises_as_it_shrinks(np.abs(channels["shear_stress"][loaded]) / force_n[loaded], share[loaded]):
            return None
    return share


def _rises_as_it_shrinks(values: Floats, share: Floats) -> bool:
    if len(values) < _PARTS:
        return False
    loads, shares = (np.array([np.median(part) for part in np.array_split(v, _PARTS)]) for v in (values * share, share))
    loss = np.ptp(shares)
    return bool(loss > _LEAST_AREA_LOSS and np.ptp(loads) < _MOST_UNEXPLAINED * loss * loads.mean())
