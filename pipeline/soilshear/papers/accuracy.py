"""How closely a curve follows the measurements, and whether a paper's claim of accuracy holds on them."""

from dataclasses import dataclass

import numpy as np

from soilshear.model.wording import with_unit
from soilshear.papers.relation import Array, Claim

# Measurements whose variation is below this share of their sum of squares differ only by rounding.
_CONSTANT_SHARE = 1e-20
# Papers print their limits rounded, so a result that rounds to the limit meets it.
_R_SQUARED_DECIMALS = 3
_FEWEST_ERROR_DECIMALS = 2


@dataclass(frozen=True)
class Errors:
    """Of a curve on some points, in the unit of its output. `r_squared` is None if the measurements do not vary."""

    rmse: float
    largest: float
    r_squared: float | None


@dataclass(frozen=True)
class ClaimCheck:
    """A claim's own measure on some points, in words. `holds` is None if they cannot decide it."""

    measured: str
    holds: bool | None


def root_mean_square(errors: Array) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def r_squared(measured: Array, predicted: Array) -> float | None:
    """R² about the mean, also for a line through the origin. None if the measurements do not vary."""
    spread = float(((measured - measured.mean()) ** 2).sum())
    if spread <= _CONSTANT_SHARE * float((measured**2).sum()):
        return None
    return 1 - float(((measured - predicted) ** 2).sum()) / spread


def errors_of(measured: Array, predicted: Array) -> Errors:
    residuals = measured - predicted
    return Errors(root_mean_square(residuals), float(np.abs(residuals).max()), r_squared(measured, predicted))


def check_claim(claim: Claim, measured: Array, predicted: Array, unit: str) -> ClaimCheck:
    if claim.measure == "r_squared":
        found = r_squared(measured, predicted)
        if found is None:
            return ClaimCheck("R² undefined", None)
        return ClaimCheck(f"R² {found:.{_R_SQUARED_DECIMALS}f}", round(found, _R_SQUARED_DECIMALS) >= claim.limit)

    errors = np.abs(measured - predicted)
    if claim.measure == "percent":
        if (measured == 0).any():
            return ClaimCheck("relative error undefined", None)
        errors, unit = 100 * errors / np.abs(measured), "%"
    printed_decimals = len(f"{claim.limit:g}".partition(".")[2])
    beyond = int((errors.round(max(printed_decimals, _FEWEST_ERROR_DECIMALS)) > claim.limit).sum())
    largest, limit = with_unit(f"{errors.max():.3g}", unit), with_unit(f"{claim.limit:g}", unit)
    text = f"largest error {largest}, {beyond} of {len(errors)} beyond {limit}"
    excused = 0 < beyond <= claim.exceptions
    return ClaimCheck(text, None if excused else beyond == 0)
