"""A deviator stress that the machine left on the specimen's initial area."""

from dataclasses import dataclass

import numpy as np

from soilshear.mechanics import phases
from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.readers.identities import shapes
from soilshear.readers.identities.columns import Column, Table
from soilshear.readers.identities.stress_algebra import FORMS, Q, change_terms, column_claim
from soilshear.readers.identities.stress_meanings import axial_strain_pct, held_pressures

_LEAST_STRAIN_PCT = 3.0
"""Below this, the area has grown too little for the two to be told apart."""
_SAME_RATIO = 0.25
"""A stress on the current area loses about the axial strain on its force. This loses less than this share of that."""


@dataclass(frozen=True)
class NominalStress:
    """A deviator stress that is the force over one area. That area is negative if their signs differ."""

    stress: Column
    force: Column
    area_mm2: float


def find_nominal_stress(table: Table) -> NominalStress | None:
    """A q that keeps in step with the ram's force."""
    stress, strain_pct = table.measured("deviator_stress"), axial_strain_pct(table)
    forces = [each for each in (table.measured("axial_force"), *table.unnamed("force")) if each]
    if stress is None or stress.source.mapped or strain_pct is None or not forces:
        return None
    force = max(forces, key=lambda each: abs(shapes.correlation(each.sample, stress.sample)))
    loaded = abs(stress.sample) > 0.5 * shapes.typical(stress.sample)
    areas_mm2, strain_pct = 1000 * force.sample[loaded] / stress.sample[loaded], strain_pct[loaded]
    if len(areas_mm2) < 5 or strain_pct[-1] - strain_pct[0] < _LEAST_STRAIN_PCT:
        return None
    area_mm2 = float(areas_mm2.mean())
    growth_pct = 100 * shapes.typical(areas_mm2 / area_mm2 - 1)
    if not growth_pct < _SAME_RATIO * shapes.typical(strain_pct - strain_pct.mean()):
        return None
    return NominalStress(stress, force, area_mm2)


def stands_alone(table: Table, nominal: NominalStress) -> bool:
    """Whether the other stresses imply a q on the current area, so that they must not be combined with this one."""
    stress, strain_pct = nominal.stress, axial_strain_pct(table)
    others = [column for channel in FORMS if (column := table.measured(channel)) and column is not stress]
    claims = [column_claim(column.channel, column.sample, 0, 0) for column in others if column.channel]
    claims += held_pressures(table, len(stress.sample))
    terms = change_terms(claims, Q)
    if not terms or strain_pct is None:
        return False
    implied_kpa = stress.sample[0] + sum(times * claim.changes_kpa for times, claim in terms)
    corrected_kpa = stress.sample * (1 - np.sign(stress.sample) * strain_pct / 100)
    return shapes.typical(implied_kpa - corrected_kpa) < shapes.typical(implied_kpa - stress.sample)


def use_the_force(table: Table, nominal: NominalStress) -> None:
    """So that the area is corrected. A p′ that was worked out from the nominal q gives σ3′ only together with it."""
    stress, force, area_mm2 = nominal.stress, nominal.force, nominal.area_mm2
    if stress.channel and (mean := table.measured("mean_effective_stress")):
        if not table.measured("radial_effective_stress"):
            table.derived.setdefault("radial_effective_stress", mean.values - stress.values / 3)
        mean.channel = None
    if table.detail("consolidated_diameter_mm", "diameter_mm") is None:
        table.found["diameter_mm"] = phases.circle_diameter_mm(abs(area_mm2))
    if area_mm2 < 0:
        force.rescale(-1, "sign reversed")
    stress.channel, force.channel = None, "axial_force"
    message = f"{stress.title} is {force.title} over a constant area, so the force was used, with the area corrected."
    table.findings.append(Finding("note", codes.IDENTIFIED_COLUMN, message, table.line))
