"""What each stress column of a triaxial log could mean, and how unlikely each meaning is.

The costs only rank readings that all satisfy the identities. A header at face value costs nothing.
"""

from dataclasses import dataclass

import numpy as np

from soilshear.mechanics import phases, triaxial
from soilshear.model.channels import TRAVEL, Channel, Floats
from soilshear.readers.identities import shapes
from soilshear.readers.identities.columns import Column, Table
from soilshear.readers.identities.stress_algebra import (
    CELL,
    FORMS,
    PORE,
    Claim,
    Q,
    column_claim,
    starts_at,
    stays_constant,
)
from soilshear.readers.requirements import STILL_VOLUME

CLOSE = 1.5
"""A reading that costs less than this more than the best one is its rival."""
_OTHER_USES: dict[Channel, dict[Channel, float]] = {
    "deviator_stress": {"half_deviator_stress": 2},
    "half_deviator_stress": {"deviator_stress": 2},
    "axial_stress": {"axial_effective_stress": 2, "deviator_stress": 2},
    "cell_pressure": {"radial_effective_stress": 2},
    "mean_stress": {"mean_effective_stress": 0.5, "centre_stress": 2, "centre_effective_stress": 2},
    "mean_effective_stress": {"centre_effective_stress": CLOSE},
    "centre_stress": {"centre_effective_stress": 0.5, "mean_stress": 2, "mean_effective_stress": 2},
    "centre_effective_stress": {"mean_effective_stress": 2},
    "pore_pressure": {"excess_pore_pressure": 2},
    "excess_pore_pressure": {"pore_pressure": 2},
}
"""What else laboratories mean by each name."""
_SYMBOLS: dict[tuple[str, ...], dict[Channel, float]] = {
    ("q",): {"deviator_stress": 0, "half_deviator_stress": CLOSE},
    ("p",): {"mean_effective_stress": 0, "mean_stress": 0, "centre_effective_stress": 1, "centre_stress": 1},
}
"""Cambridge and MIT use the same letters for different stresses."""
_UNNAMED: dict[Channel, float] = dict.fromkeys(FORMS, 1.0) | {
    "radial_effective_stress": 1.2,
    "mean_effective_stress": 1.2,
    "axial_effective_stress": 1.4,
    "mean_stress": 1.4,
    "half_deviator_stress": 1.5,
    "centre_effective_stress": 1.5,
    "centre_stress": 1.5,
}
"""By how often logs hold each."""
_SUGGESTED, _NOT_SUGGESTED = 0.5, 1.5
"""An unnamed column's cost is multiplied by the first where its header hints at the meaning, and raised by the second
where it hints at another."""
_UNEXPLAINED = 3.5
"""The cost of leaving an unnamed column out."""
_WRONG_SIZE, _WRONG_STATEMENT, _WRONG_COLUMN, _IDLE_BACK_PRESSURE = 2.5, 5.5, 8.0, 4.0
"""The cost of disbelieving the ram's force, a stated pressure, a named column and a back pressure column."""
_ANISOTROPIC, _NOT_HELD = 1.5, 4.6
"""The cost of a q that does not start at zero, and of a pressure that the machine did not hold."""
_AREA_SHARE = 0.04
"""As noise: a force over an area that ignores the change of volume is within three times this share of q."""
_LEAST_STRESS_KPA = 5.0
_MULTIPLE_SHARE = 0.02
"""A column within this share of a multiple of q is another form of q."""
DEVIATORS: tuple[Channel, ...] = ("deviator_stress", "half_deviator_stress", "axial_force")


@dataclass(frozen=True, eq=False)
class Meaning:
    """One way to take a column, a stated pressure or an assumption. With no claim, it is set aside."""

    cost: float
    claim: Claim | None
    column: Column | None = None
    channel: Channel | None = None
    sign: int = 1


def witnesses(table: Table, columns: list[Column], direction: int, count: int) -> list[list[Meaning]]:
    """For each assumption, statement and column, its meanings, the likeliest first. `direction` is −1 in extension."""
    found = [_unless(stays_constant(CELL, count), _NOT_HELD), _unless(starts_at(Q, 0, count), _ANISOTROPIC)]
    if is_drained(table):
        found.append(_unless(stays_constant(PORE, count), _NOT_HELD))
    for name, form in (("cell_pressure_kpa", CELL), ("back_pressure_kpa", PORE)):
        if (stated_kpa := table.detail(name)) is not None:
            found.append(_unless(starts_at(form, stated_kpa, count), _WRONG_STATEMENT))
    convention = sign_convention(columns)
    force = _force_meanings(table, direction)
    found += [_column_meanings(table, column, direction, convention) for column in columns if column.named]
    found += [force] if force else []
    return found + [_column_meanings(table, column, direction, convention) for column in columns if not column.named]


def _unless(claim: Claim, cost: float) -> list[Meaning]:
    return [Meaning(0, claim), Meaning(cost, None)]


def is_drained(table: Table) -> bool:
    volumes = [(table.column_of(channel), still) for channel, still in STILL_VOLUME.items()]
    moves = any(column and (not column.dimension or shapes.span(column.sample) > still) for column, still in volumes)
    return table.known["test"] == "triaxial_cd" if "test" in table.known else moves


def held_pressures(table: Table, count: int) -> list[Claim]:
    """The cell pressure stays constant, and so does the pore pressure of a drained test."""
    return [stays_constant(form, count) for form in ([CELL, PORE] if is_drained(table) else [CELL])]


def sign_convention(columns: list[Column]) -> int:
    """−1 where compression is written as negative, which a normal stress that starts negative gives away."""
    normal = [column for column in columns if column.named is None or FORMS[column.named][1]]
    starts_kpa = [column.sample[0] for column in normal if abs(column.sample[0]) > _LEAST_STRESS_KPA]
    return -1 if starts_kpa and np.median(starts_kpa) < 0 else 1


def _costs(table: Table, column: Column) -> dict[Channel, float]:
    if column.named and column.source.mapped:
        return {column.named: 0}
    if column.named:
        return _SYMBOLS.get(column.source.header.name, {column.named: 0} | _OTHER_USES.get(column.named, {}))
    force, travel = table.column_of("axial_force"), table.column_of(*TRAVEL["triaxial"])
    could_be_load = travel is not None and shapes.is_load(column.sample, travel.sample)
    could_be_load &= force is None or abs(shapes.correlation(column.sample, force.sample)) > 0.8
    load = table.measured("deviator_stress")
    times = shapes.proportion(column.sample, load.sample) if load else None
    if (
        load
        and times
        and shapes.typical(column.sample - times * load.sample) < _MULTIPLE_SHARE * shapes.typical(column.sample)
    ):
        return {channel: _UNNAMED[channel] for channel in DEVIATORS if channel in _UNNAMED}
    is_suggestive = any(column.suggests(channel) for channel in FORMS)
    return {
        channel: _SUGGESTED * cost if column.suggests(channel) else cost + _NOT_SUGGESTED * is_suggestive
        for channel, cost in _UNNAMED.items()
        if (could_be_load or channel not in DEVIATORS)
        and (channel != "back_pressure" or column.suggests(channel))
        and (table.known.get("test") not in ("triaxial_uu", "unconfined") or not FORMS[channel][2])
    }


def _column_meanings(table: Table, column: Column, direction: int, convention: int) -> list[Meaning]:
    values_kpa = column.sample
    noise_kpa, span_kpa = shapes.noise(values_kpa), shapes.span(values_kpa)
    meanings = [
        Meaning(cost + sign_cost, column_claim(channel, sign * values_kpa, noise_kpa, span_kpa), column, channel, sign)
        for channel, cost in _costs(table, column).items()
        for sign, sign_cost in _signs(column, channel, direction, convention).items()
    ]
    aside = _IDLE_BACK_PRESSURE if column.named == "back_pressure" else _WRONG_COLUMN if column.named else _UNEXPLAINED
    return sorted([*meanings, Meaning(aside, None, column)], key=lambda meaning: meaning.cost)


def _signs(column: Column, channel: Channel, direction: int, convention: int) -> dict[int, float]:
    start_kpa = column.sample[0]
    if column.source.mapping.factor is not None:
        return {1: 0}
    if channel in DEVIATORS:
        return {direction * shapes.orientation(column.sample): 0}
    if FORMS[channel][1]:
        return {-1 if start_kpa < 0 else 1: 0} if abs(start_kpa) > _LEAST_STRESS_KPA or column.named else {}
    if abs(start_kpa) > _LEAST_STRESS_KPA:
        # A pore pressure that starts negative is a suction, unless the other stresses are negative too.
        return {convention if start_kpa < 0 else 1: 0}
    return {1: 0, -1: 1 if convention < 0 else 2.5}


def _force_meanings(table: Table, direction: int) -> list[Meaning]:
    """The ram's force over the area is one more estimate of q."""
    force, strain_pct = table.measured("axial_force"), axial_strain_pct(table)
    diameter_mm = table.detail("consolidated_diameter_mm", "diameter_mm")
    if force is None or strain_pct is None or not diameter_mm:
        return []
    (sign,) = _signs(force, "axial_force", direction, 1)
    area_mm2 = triaxial.current_area_mm2(phases.circle_area_mm2(diameter_mm), direction * strain_pct.clip(0, 60), 0)
    deviator_kpa = 1000 * sign * force.sample / area_mm2
    span_kpa = shapes.span(deviator_kpa)
    claim = column_claim("deviator_stress", deviator_kpa, _AREA_SHARE * span_kpa, span_kpa)
    return [Meaning(0, claim, force, "axial_force", sign), Meaning(_WRONG_SIZE, None, force, "axial_force", sign)]


def axial_strain_pct(table: Table) -> Floats | None:
    """Its size since the start of shear."""
    travel, height_mm = table.measured(*TRAVEL["triaxial"]), table.detail("consolidated_height_mm", "height_mm")
    if travel is None:
        return None
    moved: Floats = np.abs(travel.sample - travel.sample[0])
    if travel.channel == "axial_strain":
        return moved
    return 100 * moved / height_mm if height_mm else None
