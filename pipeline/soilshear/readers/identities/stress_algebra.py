"""Every stress in a triaxial log is a q + b σ3 + c u, so any three independent ones determine the rest."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from soilshear.model.channels import Channel, Floats
from soilshear.readers.identities import shapes

Form = tuple[float, float, float]
"""The multiples of q, σ3 and u."""
FORMS: dict[Channel, Form] = {
    "deviator_stress": (1, 0, 0),
    "radial_effective_stress": (0, 1, -1),
    "mean_effective_stress": (1 / 3, 1, -1),
    "cell_pressure": (0, 1, 0),
    "pore_pressure": (0, 0, 1),
    "excess_pore_pressure": (0, 0, 1),
    "back_pressure": (0, 0, 1),
    "axial_stress": (1, 1, 0),
    "half_deviator_stress": (1 / 2, 0, 0),
    "axial_effective_stress": (1, 1, -1),
    "centre_effective_stress": (1 / 2, 1, -1),
    "centre_stress": (1 / 2, 1, 0),
    "mean_stress": (1 / 3, 1, 0),
}
"""The most direct measures first."""
Q, RADIAL, CELL, PORE = (
    FORMS[channel] for channel in ("deviator_stress", "radial_effective_stress", "cell_pressure", "pore_pressure")
)
_NOTHING: Form = (0, 0, 0)
_CHANGE_SHARE, _CHANGE_KPA = 0.03, 1.5
"""A membrane correction and drift stay within these. Mistaking s for p leaves a sixth of q, five times as much."""
_START_SHARE, _START_KPA = 0.015, 2.5
"""Two transducers, or one and its target, agree this well on a pressure that is held."""


@dataclass(frozen=True, eq=False)
class Claim:
    """That a form changes so during shear, and that one starts at this value. None claims nothing."""

    change: Form | None
    start: Form | None
    changes_kpa: Floats
    start_kpa: float
    noise_kpa: float = 0.0
    span_kpa: float = 0.0


def column_claim(channel: Channel, values_kpa: Floats, noise_kpa: float, span_kpa: float) -> Claim:
    """An excess pore pressure starts from nothing. The back pressure may be shut off once shear begins."""
    change = None if channel == "back_pressure" else FORMS[channel]
    start = _NOTHING if channel == "excess_pore_pressure" else FORMS[channel]
    return Claim(change, start, values_kpa - values_kpa[0], float(values_kpa[0]), noise_kpa, span_kpa)


def stays_constant(form: Form, count: int) -> Claim:
    return Claim(form, None, np.zeros(count), 0.0)


def starts_at(form: Form, start_kpa: float, count: int) -> Claim:
    return Claim(None, form, np.zeros(count), start_kpa)


@lru_cache(maxsize=65536)
def weights(forms: tuple[Form | None, ...], wanted: Form | None) -> tuple[tuple[int, float], ...] | None:
    """Which of the forms add up to the wanted one, and how many times each. The earliest that suffice are used."""
    if wanted is None:
        return None
    chosen: list[int] = []
    for position, form in enumerate(forms):
        if form and np.linalg.matrix_rank(np.array([*(forms[each] for each in chosen), form])) > len(chosen):
            chosen.append(position)
    matrix = np.array([forms[position] for position in chosen], dtype=float).reshape(-1, 3).T
    times = np.linalg.lstsq(matrix, np.array(wanted, dtype=float))[0]
    if not np.allclose(matrix @ times, wanted):
        return None
    return tuple(
        (position, round(float(each), 9)) for position, each in zip(chosen, times, strict=True) if abs(each) > 1e-9
    )


def change_terms(claims: Sequence[Claim], form: Form | None) -> list[tuple[float, Claim]] | None:
    found = weights(tuple(claim.change for claim in claims), form)
    return None if found is None else [(times, claims[position]) for position, times in found]


def start_terms(claims: Sequence[Claim], form: Form | None) -> list[tuple[float, Claim]] | None:
    found = weights(tuple(claim.start for claim in claims), form)
    return None if found is None else [(times, claims[position]) for position, times in found]


def agrees(claim: Claim, others: Sequence[Claim]) -> bool:
    """Whether the claim matches whatever the others predict of it."""
    if (terms := start_terms(others, claim.start)) is not None:
        gap_kpa = claim.start_kpa - sum(times * other.start_kpa for times, other in terms)
        level_kpa = max(abs(times * each.start_kpa) for times, each in [(1.0, claim), *terms])
        if abs(gap_kpa) > _START_SHARE * level_kpa + _START_KPA + _noise_kpa(claim, terms):
            return False
    if (terms := change_terms(others, claim.change)) is not None:
        gaps_kpa = claim.changes_kpa - sum(times * other.changes_kpa for times, other in terms)
        span_kpa = max(abs(times) * each.span_kpa for times, each in [(1.0, claim), *terms])
        return shapes.typical(gaps_kpa) <= _CHANGE_SHARE * span_kpa + _CHANGE_KPA + _noise_kpa(claim, terms)
    return True


def _noise_kpa(claim: Claim, terms: list[tuple[float, Claim]]) -> float:
    """Three standard deviations of the gap."""
    return float(3 * (claim.noise_kpa**2 + sum((times * other.noise_kpa) ** 2 for times, other in terms)) ** 0.5)


def is_predicted(claim: Claim, others: Sequence[Claim]) -> bool:
    """Whether the others foretell something of this claim that could have turned out otherwise."""
    if claim.span_kpa > 3 * (_CHANGE_KPA + claim.noise_kpa) and change_terms(others, claim.change) is not None:
        return True
    return abs(claim.start_kpa) > 3 * _START_KPA and start_terms(others, claim.start) is not None


def solved(claims: Sequence[Claim], form: Form) -> Floats | None:
    """The form's values through the shear stage, by the earliest claims that give them."""
    changes, start = change_terms(claims, form), start_terms(claims, form)
    if changes is None or start is None:
        return None
    start_kpa = sum(times * claim.start_kpa for times, claim in start)
    return np.asarray(start_kpa + sum(times * claim.changes_kpa for times, claim in changes))
