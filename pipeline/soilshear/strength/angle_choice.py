"""Which estimate of φ_cv suits a soil, among those from one apparatus, and why."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from soilshear.methods.catalogue import METHODS
from soilshear.model.fits import CriticalEstimate
from soilshear.strength.critical_fits import exclude_each_other, remarked
from soilshear.strength.peak_cohesion import LEAST_DISAGREEMENT_DEG

_NAMES = {"phi_psi": "the φ–ψ intercept", "end_of_test": "the steady ends"}
"""Taylor's and Rowe's angles are known to lie some degrees off, so they neither lead nor contradict."""
_LOOSE_INTERCEPT_DEG = 1.5
"""An intercept with a wider half-interval gives way to steady ends that fix φ_cv better."""


def is_candidate(fit: CriticalEstimate) -> bool:
    is_overall = fit.quantity == "phi_cv_deg" and fit.stress_level_kpa is None
    # An extrapolation can land where no friction angle is, and is then not even the best of the unsound.
    return is_overall and fit.method in _NAMES and fit.estimate is not None and 0 < fit.estimate.value < 90


def chosen_angle(rivals: Sequence[CriticalEstimate]) -> tuple[CriticalEstimate, CriticalEstimate]:
    """The one to adopt: as it was, and with the reason."""
    sound = [fit for fit in rivals if fit.status == "ok"]
    if not sound:
        # An end angle was at least measured, where an unsound extrapolation may lie anywhere.
        best = max(rivals, key=lambda fit: (fit.method == "end_of_test", fit.n))
        return best, remarked(best, "no method gives a sound value")
    if pair := disagreement(rivals):
        best, why = pair[0], f"the lower of two sound values that exclude each other, against {described(pair[1])}"
    else:
        best = max(sound, key=lambda fit: (fit.method == "phi_psi", fit.n))
        why = _why(best, [fit for fit in rivals if fit.method != best.method])
        closest = min(sound, key=_half_width_deg)
        is_loose_intercept = best.method == "phi_psi" and _half_width_deg(best) > _LOOSE_INTERCEPT_DEG
        if is_loose_intercept and closest.method == "end_of_test":
            why = f"{closest.n} tests end steady, and the φ–ψ intercept is fixed only to ± {_half_width_deg(best):.1f}°"
            best = closest
    return best, replace(best, reason=why)


def disagreement(rivals: Sequence[CriticalEstimate]) -> tuple[CriticalEstimate, CriticalEstimate] | None:
    """The lower and the higher of two sound estimates that exclude each other."""
    sound = sorted((fit for fit in rivals if fit.status == "ok"), key=_value_deg)
    return next((pair for pair in combinations(sound, 2) if exclude_each_other(*pair, LEAST_DISAGREEMENT_DEG)), None)


def described(fit: CriticalEstimate) -> str:
    return f"{_value_deg(fit):.1f}° from {_NAMES[fit.method]} of the {METHODS[fit.key.test].label} tests"


def _value_deg(fit: CriticalEstimate) -> float:
    assert fit.estimate is not None
    return fit.estimate.value


def _half_width_deg(fit: CriticalEstimate) -> float:
    assert fit.estimate is not None
    return fit.estimate.half_width


def _why(best: CriticalEstimate, others: Sequence[CriticalEstimate]) -> str:
    if best.method == "phi_psi":
        is_confirmed = any(fit.status == "ok" for fit in others)
        return "φ_peak rises with dilation, and " + (
            "the tests that end steady agree" if is_confirmed else "too few tests are known to end steady to check it"
        )
    cause = f"the φ–ψ intercept is unreliable: {others[0].reason}" if others else "there is no φ–ψ line"
    return f"{best.n} tests end steady, and {cause}"
