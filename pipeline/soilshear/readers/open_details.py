"""Which details a log still needs, and the cell or back pressure that an effective confinement supplies."""

from soilshear.model.channels import EFFECTIVE, LOAD, NORMAL, Channel, first_of
from soilshear.model.log import Log
from soilshear.readers.consolidation_stresses import first_readings
from soilshear.readers.table.labels import BARE_CONFINEMENT, EFFECTIVE_CONFINEMENT, K0
from soilshear.tables.columns import Row

_SAME_STRESS = 0.05
"""A measured cell pressure may lie this share below the round number that was stated."""
_LEAST_BACK_PRESSURE_KPA = 50
"""No laboratory saturates under less, and no excess pore pressure starts so high."""
_EFFECTIVE: tuple[Channel, ...] = (*EFFECTIVE, "axial_effective_stress", "centre_effective_stress")
_TOTAL: tuple[Channel, ...] = ("cell_pressure", "mean_stress", "centre_stress")
_NORMAL = ("normal_stress_kpa", "normal_load_n", *NORMAL)
_VOIDS = ("void_ratio", "initial_void_ratio", "dry_mass_g", "relative_density_pct")
_NOT_NEEDED = {
    "shear_box": ("cell_pressure_kpa", "back_pressure_kpa", "start_deviator_kpa", "shear_direction", K0),
    "triaxial": _NORMAL,
}
_SUPPLIED_BY: dict[str, tuple[str, ...]] = {
    "normal_stress_kpa": _NORMAL,
    "normal_load_n": _NORMAL,
    "cell_pressure_kpa": (*_TOTAL, *_EFFECTIVE, BARE_CONFINEMENT),
    BARE_CONFINEMENT: (*_TOTAL, *_EFFECTIVE),
    K0: ("start_deviator_kpa",),
    "back_pressure_kpa": ("back_pressure", *_EFFECTIVE),
    "dry_mass_g": _VOIDS,
    "relative_density_pct": _VOIDS,
    "settlement_mm": ("consolidated_height_mm",),
}
"""The other details and channels that make a detail needless."""


def is_supplied(name: str, details: Row, log: Log) -> bool:
    present = {*details, *log.shears[0].channels}
    is_weighed = name == "void_ratio" and {"dry_mass_g", "gs"} <= present
    if name in _NOT_NEEDED[log.apparatus]:
        return True
    # A load that goes negative shows extension by itself.
    load = first_of(log.shears[0].channels, LOAD[log.apparatus]) if name == "shear_direction" else None
    if load is not None and len(load) and load[len(load) // 2] < load[0]:
        return True
    # A pore pressure that starts above zero includes the back pressure.
    pore_kpa = log.shears[0].channels.get("pore_pressure")
    if name == "back_pressure_kpa" and pore_kpa is not None and any(pore_kpa[:1] > _LEAST_BACK_PRESSURE_KPA):
        return True
    return is_weighed or not present.isdisjoint((name, *_SUPPLIED_BY.get(name, ())))


def unless_logged(cover: Row, log: Log) -> Row:
    """A cover sheet also describes other stages, so what the log measures comes first."""
    has_consolidation = log.consolidation_before(log.shears[0]) is not None
    return {
        name: value
        for name, value in cover.items()
        if not is_supplied(name, {}, log) and not (name == "settlement_mm" and has_consolidation)
    }


def with_effective_confinement(details: Row, log: Log) -> Row:
    """σ3′ before shear is the cell pressure less the back pressure, so it gives whichever of them is missing."""
    given, channels = dict(details), log.shears[0].channels
    effective_kpa = given.pop(EFFECTIVE_CONFINEMENT, None)
    if effective_kpa is None or log.apparatus != "triaxial" or not channels.keys().isdisjoint(_EFFECTIVE):
        return given
    first = first_readings(log)
    cell_kpa = first.get("cell_pressure", given.get("cell_pressure_kpa"))
    back_kpa = given.get("back_pressure_kpa", first.get("back_pressure", first.get("pore_pressure")))
    if cell_kpa is None and channels.keys().isdisjoint(_TOTAL):
        given["cell_pressure_kpa"] = effective_kpa + (back_kpa or 0)
        if back_kpa is None:
            given["back_pressure_kpa"] = 0.0
    elif (
        cell_kpa and not is_supplied("back_pressure_kpa", given, log) and cell_kpa > (1 - _SAME_STRESS) * effective_kpa
    ):
        given["back_pressure_kpa"] = max(cell_kpa - effective_kpa, 0.0)
    return given
