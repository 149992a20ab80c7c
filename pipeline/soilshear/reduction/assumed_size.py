"""Weighing the size as prepared, where it stands in for the size after consolidation."""

from math import log2

from soilshear.methods.catalogue import method_of
from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.questions import Answer, Question
from soilshear.model.results import ShearResult
from soilshear.model.specimen import Specimen

_SHARE_THAT_MATTERS = 0.03
"""Of a void ratio, or of q, where it is about 0.5° of φ."""
_BULK_COMPLIANCE = 2.4
"""Isotropic consolidation strains a volume by 3(1 − 2ν) σ′/E. This is that factor at a low ν of 0.1."""
_UNDRAINED_STIFFENING = 2.0
"""An undrained E50 is about this many times the drained one."""
_LARGEST_STRAIN = 0.3
_CAUSE = "No consolidation is recorded, so the size as prepared stands for that at the start of shear."


def weigh_assumed_size(specimen: Specimen, shear: ShearResult, weighed_void_ratio: float | None) -> list[Finding]:
    """A question if a plausible consolidation would move q or the weighed void ratio; otherwise a note."""
    method, geometry = method_of(specimen), specimen.geometry
    is_stated = geometry.consolidated_height_mm or geometry.settlement_mm is not None
    if not method.is_consolidated or is_stated or geometry.drained_volume_mm3 is not None or not geometry.height_mm:
        return []
    is_box = method.apparatus.name == "shear_box"
    is_as_prepared = abs((shear.start.shear_height_mm or 0) - geometry.height_mm) < 1e-6
    # A box's stresses do not depend on its height.
    if not is_as_prepared or (is_box and weighed_void_ratio is None):
        return []
    strain = _box_strain(shear, geometry.height_mm) if is_box else _cell_strain(shear, is_drained=method.is_drained)
    effects = {}
    if weighed_void_ratio and weighed_void_ratio > 0:
        effects["lower the void ratio"] = strain * (1 + weighed_void_ratio) / weighed_void_ratio
    if not is_box and not geometry.consolidated_diameter_mm and "area" in (shear.processing.corrections or ""):
        effects["raise q"] = 2 / 3 * strain
    sizes = "consolidated_height_mm" + ("" if is_box else " and consolidated_diameter_mm")
    changes = "settlement_mm" + ("" if is_box else " or drained_volume_mm3")
    remedy = f"Give {sizes}, or {changes}, in specimens.csv; settlement_mm is 0 if the size did not change."
    large = [f"{effect} by {100 * share:.0f} %" for effect, share in effects.items() if share > _SHARE_THAT_MATTERS]
    if not large:
        return [Finding("note", codes.ASSUMED_SIZE, f"{_CAUSE} {remedy}")]
    effect = (
        f"A soil this compressible may have lost {100 * strain:.1f} % of its volume, which would {' and '.join(large)}."
    )
    answer = Answer("0", "the size was measured after consolidation")
    question = Question("specimen.settlement_mm", "How much did it settle in consolidation, in mm?", (answer,))
    return [Finding("warning", codes.ASSUMED_SIZE, f"{_CAUSE} {effect} {remedy}").asking(question)]


def weigh_reconsolidation(specimen: Specimen, first: ShearResult, later: ShearResult) -> list[Finding]:
    """The same for a later stage, where nothing shows how much drained before it."""
    method, stated = method_of(specimen), specimen.stage_details(later.stage).geometry
    is_open = later.start.volume_share is None and stated.settlement_mm is None and not stated.consolidated_diameter_mm
    is_from_force = method.apparatus.name == "triaxial" and "area" in (later.processing.corrections or "")
    if not (is_open and is_from_force and method.is_consolidated and first.start.start_stress_kpa):
        return []
    # Stiffness grows with stress, so each doubling strains a soil about half as much as its first consolidation.
    doublings = log2(max((later.start.start_stress_kpa or 0) / first.start.start_stress_kpa, 1))
    share = 2 / 3 * doublings * _cell_strain(first, is_drained=method.is_drained) / 2
    message = (
        f"The volume that drained before this stage is not logged, so its q may be too low by about {share:.0%}. Give "
        "drained_volume_mm3 or settlement_mm in the stage's row of specimens.csv."
    )
    return [
        Finding("warning" if share > _SHARE_THAT_MATTERS else "note", codes.ASSUMED_SIZE, message, stage=later.stage)
    ]


def _cell_strain(shear: ShearResult, *, is_drained: bool) -> float:
    """The volumetric strain of consolidation, as a fraction, from the stiffness in shear."""
    stress_kpa, modulus_kpa = shear.start.start_stress_kpa, shear.failure.e50_kpa
    if not stress_kpa or not modulus_kpa:
        return 0.0
    drained_kpa = modulus_kpa if is_drained else modulus_kpa / _UNDRAINED_STIFFENING
    return min(_BULK_COMPLIANCE * stress_kpa / drained_kpa, _LARGEST_STRAIN)


def _box_strain(shear: ShearResult, height_mm: float) -> float:
    """A box gives no stiffness, but a soil that settles in shear has settled about as much under its load."""
    return max(-(shear.extremes.end_dilation or 0), 0) / height_mm
