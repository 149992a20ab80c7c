"""A void ratio against the specimen's weighing, and against what any soil can have."""

from collections.abc import Iterator

from soilshear.checks.case import Case
from soilshear.methods.method import first_given
from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.specimen import State

_VOLUME_TOLERANCE = 0.02
"""Of 1 + e. Half a millimetre on the height of a shear box specimen is as much."""
_UNRECORDED_CONSOLIDATION = 0.1
"""Of the volume. Only a soft soil loses more, and its consolidated size is then needed anyway."""
_DENSEST = 0.15
"""The densest tills and well-graded gravels have about this void ratio."""
_LOOSEST = 3
"""Only peat and a few very wet clays are looser, and their G_s or water content shows it."""
_ORGANIC_GS = 2.3
_LEAST_WET_SATURATION = 0.7


def saturation_of(state: State) -> float | None:
    """S = w G_s/e, as prepared."""
    void_ratio = first_given(state.initial_void_ratio, state.void_ratio)
    if state.water_content_pct is None or not state.gs or not void_ratio:
        return None
    return state.water_content_pct / 100 * state.gs / void_ratio


def against_weighing(case: Case) -> Iterator[Finding]:
    state, geometry, start = case.state, case.specimen.geometry, case.shear.start
    given = first_given(case.specimen.state.void_ratio, start.start_void_ratio)
    area_mm2, height_mm = geometry.plan_area_mm2, geometry.height_mm
    if given is None or not (state.dry_mass_g and state.gs and area_mm2 and height_mm):
        return
    volume_mm3 = (start.shear_area_mm2 or area_mm2) * (start.shear_height_mm or height_mm)
    weighed = volume_mm3 / (1000 * state.dry_mass_g / state.gs) - 1
    is_as_prepared = abs(volume_mm3 / (area_mm2 * height_mm) - 1) < 1e-6
    may_have_shrunk = is_as_prepared and case.method is not None and case.method.is_consolidated
    change = (1 + given) / (1 + weighed) - 1
    if -(_UNRECORDED_CONSOLIDATION if may_have_shrunk else _VOLUME_TOLERANCE) <= change <= _VOLUME_TOLERANCE:
        return
    message = (
        f"The void ratio is given as {given:.3g}, which was used, but the dry mass, G_s and size give {weighed:.3f} at "
        "the start of shear. Correct the one that is wrong in specimens.csv, or leave void_ratio empty."
    )
    if may_have_shrunk and change < 0:
        message += " If consolidation explains it, give consolidated_height_mm."
    yield Finding("warning", codes.VOID_RATIO_MISMATCH, message)


def against_any_soil(case: Case) -> Iterator[Finding]:
    state, material = case.state, case.material
    # A material's own limits are the closer check.
    if state.void_ratio is None or state.void_ratio <= 0 or (material and material.void_ratio_limits):
        return
    is_explained = (state.gs or _ORGANIC_GS) < _ORGANIC_GS or (saturation_of(state) or 0) > _LEAST_WET_SATURATION
    if state.void_ratio < _DENSEST:
        cause = "denser than any soil"
    elif state.void_ratio > _LOOSEST and not is_explained:
        cause = "looser than any soil but peat or a very wet clay, which gs or water_content_pct would show"
    else:
        return
    message = f"The void ratio {state.void_ratio:.3g} is {cause}. Check it, or the mass and size that it comes from."
    yield Finding("warning", codes.VOID_RATIO_RANGE, message)
