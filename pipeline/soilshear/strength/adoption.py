"""Which of the estimates of one quantity the report leads with."""

from collections.abc import Sequence
from dataclasses import replace

from soilshear.methods.catalogue import METHODS
from soilshear.model.fits import CriticalEstimate
from soilshear.model.grouping import grouped
from soilshear.model.specimen import MaterialKey
from soilshear.strength.angle_choice import chosen_angle, is_candidate

_PREFERENCE = (
    "state_dilatancy",
    "steady_state",
    "zero_dilation",
    "zero_strength_difference",
)
"""Among the sound estimates of one quantity, the earlier method is adopted. φ_cv is chosen to suit the soil."""


def with_adoption(estimates: Sequence[CriticalEstimate]) -> list[CriticalEstimate]:
    """Marks one estimate for each material, apparatus and quantity, and for each stress level of `e_critical`."""
    leading = [min(rivals, key=_rank) for rivals in grouped(filter(_can_lead, estimates), _subject).values()]
    adopted = {id(fit): fit for fit in leading}
    adopted |= {id(fit): explained for fit, explained in map(chosen_angle, angle_rivals(estimates))}
    return [replace(adopted.get(id(fit), fit), adopted=id(fit) in adopted) for fit in estimates]


def angle_rivals(estimates: Sequence[CriticalEstimate]) -> list[list[CriticalEstimate]]:
    """The estimates of φ_cv that could be adopted, for each material and apparatus."""
    return list(grouped(filter(is_candidate, estimates), _subject).values())


def in_apparatus(key: MaterialKey) -> MaterialKey:
    """The key that a material's CD and CU tests share. Pooled tests go by the name of their apparatus already."""
    return key._replace(test=METHODS[key.test].apparatus.name) if key.test in METHODS else key


def _can_lead(fit: CriticalEstimate) -> bool:
    is_whole = fit.stress_level_kpa is None or fit.quantity == "e_critical"
    return is_whole and fit.estimate is not None and fit.quantity != "phi_cv_deg"


def _subject(fit: CriticalEstimate) -> tuple[object, ...]:
    return in_apparatus(fit.key), fit.quantity, fit.stress_level_kpa


def _rank(fit: CriticalEstimate) -> tuple[bool, int, int]:
    return fit.status != "ok", _PREFERENCE.index(fit.method), -fit.n
