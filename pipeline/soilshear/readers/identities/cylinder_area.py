"""A deviator stress that the machine left on the specimen's initial area."""

from math import pi, sqrt

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.readers.identities import shapes
from soilshear.readers.identities.columns import Table
from soilshear.readers.identities.stress_meanings import axial_strain_pct

_LEAST_STRAIN_PCT = 3.0
"""Below this, the area has grown too little for the two to be told apart."""
_SAME_RATIO = 0.25
"""A stress on the current area loses about the axial strain on its force. This loses less than this share of that."""


def prefer_force_to_nominal_stress(table: Table) -> None:
    """Where q keeps in step with the ram's force, the force is used, so that the area is corrected."""
    stress, strain_pct = table.measured("deviator_stress"), axial_strain_pct(table)
    forces = [each for each in (table.measured("axial_force"), *table.unnamed("force")) if each]
    if stress is None or stress.source.mapped or strain_pct is None or not forces:
        return
    force = max(forces, key=lambda each: abs(shapes.correlation(each.sample, stress.sample)))
    loaded = abs(stress.sample) > 0.5 * shapes.typical(stress.sample)
    areas_mm2, strain_pct = 1000 * force.sample[loaded] / stress.sample[loaded], strain_pct[loaded]
    if len(areas_mm2) < 5 or strain_pct[-1] - strain_pct[0] < _LEAST_STRAIN_PCT:
        return
    area_mm2 = float(areas_mm2.mean())
    growth_pct = 100 * shapes.typical(areas_mm2 / area_mm2 - 1)
    if not growth_pct < _SAME_RATIO * shapes.typical(strain_pct - strain_pct.mean()):
        return
    if mean := table.measured("mean_effective_stress"):
        if not table.measured("radial_effective_stress"):
            table.derived.setdefault("radial_effective_stress", mean.values - stress.values / 3)
        mean.channel = None
    if table.detail("consolidated_diameter_mm", "diameter_mm") is None:
        table.found["diameter_mm"] = sqrt(4 * abs(area_mm2) / pi)
    if area_mm2 < 0:
        force.rescale(-1, "sign reversed")
    stress.channel, force.channel = None, "axial_force"
    message = f"{stress.title} is {force.title} over a constant area, so the force was used, with the area corrected."
    table.findings.append(Finding("note", codes.IDENTIFIED_COLUMN, message, table.line))
