"""What a refit says about a published coefficient, and what the points say about a claim."""

import numpy as np

from soilshear.papers.fitting import Fit
from soilshear.papers.relation import Array, Claim, Coefficient
from soilshear.tables.columns import Row

_SETTLED_SHARE = 0.01
_LOOSE_SHARE = 0.5


def judge(coefficient: Coefficient, index: int, fit: Fit, max_relative_half_width: float) -> Row:
    """The verdict and its reason, with the refit and its interval where they mean something."""
    solution = fit.solution
    gradient = np.eye(len(solution.values))[index]
    error = solution.standard_error(gradient)
    if error is None:
        return _verdict("not_identifiable", "Other values of it fit these points equally well.")
    value, half_width = float(solution.values[index]), solution.half_width(gradient)
    numbers = {"refit": value, "standard_error": error, "low": value - half_width, "high": value + half_width}

    size = abs(coefficient.published or value)
    wide = half_width > (coefficient.precision or max_relative_half_width * size)
    # Such a value is wherever the solver stopped, which differs between machines.
    if fit.drift is not None and (wide or fit.drift[index] > _SETTLED_SHARE * half_width):
        return _verdict("not_identifiable", "It drifts with other coefficients while the fit hardly improves.")
    if coefficient.published is not None:
        low, high = coefficient.span or (coefficient.published, coefficient.published)
        # An exact fit has an interval no wider than rounding.
        reach = half_width + 1e-7 * (size or 1)
        if value + reach < low or value - reach > high:
            if fit.tolerates and fit.tolerates(index, min(max(value, low), high)):
                return numbers | _verdict(
                    "not_identifiable", "The interval misleads: with the others refitted, the published value fits too."
                )
            return numbers | _verdict("differs", "The published value lies outside the 95 % interval.")
    if wide:
        return numbers | _verdict("not_identifiable", f"The interval, ± {half_width:.3g}, is too wide to tell.")
    if coefficient.published is None:
        return numbers | _verdict("insufficient_data", "Refitted, but the paper has no value to compare with.")
    if coefficient.span and not coefficient.span[0] <= value <= coefficient.span[1]:
        return numbers | _verdict(
            "consistent", "The refit lies outside the published range, but its 95 % interval reaches it."
        )
    loose = f" That is loose, at ± {half_width / size:.0%} of it." if size and half_width > _LOOSE_SHARE * size else ""
    return numbers | _verdict("consistent", f"The published value lies inside the 95 % interval.{loose}")


def _verdict(verdict: str, reason: str) -> Row:
    return {"verdict": verdict, "reason": reason}


def r_squared(measured: Array, predicted: Array) -> float | None:
    """About the mean, also for a line through the origin. None if the measurements do not vary."""
    spread = float(((measured - measured.mean()) ** 2).sum())
    if spread <= 1e-20 * float((measured**2).sum()):
        return None
    return 1 - float(((measured - predicted) ** 2).sum()) / spread


def measure_claim(claim: Claim, measured: Array, predicted: Array, unit: str) -> tuple[str, bool | None]:
    """The claim's own measure on these points, in words, and whether it holds."""
    if claim.measure == "r_squared":
        found = r_squared(measured, predicted)
        return ("R² undefined", None) if found is None else (f"R² {found:.3f}", round(found, 3) >= claim.limit)
    errors = np.abs(measured - predicted)
    if claim.measure == "percent":
        if not measured.all():
            return "relative error undefined", None
        errors, unit = 100 * errors / np.abs(measured), "%"
    unit = unit if unit in ("", "°") else f" {unit}"
    # A limit is printed rounded, so an error that rounds to it is within it.
    decimals = max(2, len(f"{claim.limit:g}".partition(".")[2]))
    beyond = int((errors.round(decimals) > claim.limit).sum())
    text = f"largest error {errors.max():.3g}{unit}, {beyond} of {len(errors)} beyond {claim.limit:g}{unit}"
    return text, None if 0 < beyond <= claim.exceptions else beyond == 0
