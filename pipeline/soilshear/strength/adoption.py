"""Which of the estimates of one quantity the report leads with."""

from collections.abc import Sequence
from dataclasses import replace

from soilshear.methods.catalogue import METHODS
from soilshear.model.fits import CriticalEstimate
from soilshear.model.grouping import grouped

_PREFERENCE = (
    "state_dilatancy",
    "steady_state",
    "phi_psi",
    "end_of_test",
    "stress_dilatancy",
    "zero_dilation",
    "zero_strength_difference",
)
"""Among the sound estimates of one quantity, the earlier method is adopted."""


def with_adoption(estimates: Sequence[CriticalEstimate]) -> list[CriticalEstimate]:
    """Marks one estimate for each material, apparatus and quantity, and for each stress level of `e_critical`.

    One that comes marked already was chosen for its soil, and yields only to a sounder one or to another so chosen.
    """
    rivals = grouped(filter(_can_lead, estimates), _subject)
    adopted = {id(min(each, key=_rank)) for each in rivals.values()}
    return [replace(estimate, adopted=id(estimate) in adopted) for estimate in estimates]


def _can_lead(fit: CriticalEstimate) -> bool:
    return fit.estimate is not None and (fit.stress_level_kpa is None or fit.quantity == "e_critical")


def _subject(fit: CriticalEstimate) -> tuple[object, ...]:
    key = fit.key
    # Pooled tests go by the name of their apparatus.
    apparatus = METHODS[key.test].apparatus.name if key.test in METHODS else key.test
    return key.material, key.origin, key.direction, apparatus, fit.quantity, fit.stress_level_kpa


def _rank(fit: CriticalEstimate) -> tuple[bool, bool, int, int]:
    return fit.status != "ok", not fit.adopted, _PREFERENCE.index(fit.method), -fit.n
