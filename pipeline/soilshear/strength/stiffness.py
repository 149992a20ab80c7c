"""What the Duncan–Chang and Hardening Soil models share: the curves that count, R_f, and the stress exponent."""

import numpy as np

from soilshear.mechanics import hyperbola
from soilshear.model import codes
from soilshear.model.channels import Floats
from soilshear.model.estimate import Estimate
from soilshear.model.parameters import ModelName, ModelParameter
from soilshear.strength import regression
from soilshear.strength.envelopes import SetPoint
from soilshear.strength.set_fit import PeakSet, Rows

_LOWEST_RATIO = 0.5
"""Soils have R_f from about 0.5 to 1. A lower one means a nearly straight curve, or one that starts with bedding."""
_LOWEST_EXPONENT, _HIGHEST_EXPONENT = -0.1, 1.2
"""Soils lie from 0 to 1, and scatter adds a little on either side."""
_WIDEST_EXPONENT_INTERVAL = 1
"""As wide as the range of all soils."""
NEEDS_CURVES = (
    "it needs logs of first loading to failure that start near q = 0 and have a reading before half the strength"
)


def is_drained_compression(tests: PeakSet) -> bool:
    return tests.envelope.key.test == "triaxial_cd" and tests.envelope.key.direction != "extension"


def first_loadings(tests: PeakSet) -> list[SetPoint]:
    """A later stage is a reloading. A first stage that stopped early has not shown the strength that E50 refers to."""
    return [
        each
        for each in tests.peaks
        if each.shear.stage == 1
        and each.point.normal_kpa > 0
        and not any(found.code == codes.STAGE_STOPPED_EARLY and found.stage == 1 for found in each.result.findings)
    ]


def hyperbolas(tests: PeakSet) -> tuple[Floats, Floats, Floats]:
    """σ3′, E_i and R_f of each curve that gives them."""
    found = [
        (each.point.normal_kpa, *hyperbola.through_two_points(each.point.shear_kpa, early_pct, late_pct))
        for each in first_loadings(tests)
        if (early_pct := each.shear.failure.strain_70_pct)
        and (late_pct := each.shear.failure.strain_95_pct)
        and late_pct > early_pct
    ]
    radial_kpa, initial_kpa, ratios = np.array(found).reshape(-1, 3).T
    return radial_kpa, initial_kpa, ratios


def failure_ratio(tests: PeakSet, model: ModelName) -> list[ModelParameter]:
    _, _, ratios = hyperbolas(tests)
    rows = Rows(tests, model, len(ratios))
    if not len(ratios):
        return rows.missing(NEEDS_CURVES, "r_f")
    mean = regression.mean(ratios)
    is_hyperbolic = ratios.min() >= _LOWEST_RATIO and mean.value <= 1
    doubt = f"the curves are not hyperbolas: their R_f is {ratios.min():.2f} to {ratios.max():.2f}"
    return [rows.given("r_f", mean, doubt=None if is_hyperbolic else doubt)]


def lack_of_levels(tests: PeakSet, radial_kpa: Floats) -> str | None:
    if not len(radial_kpa):
        return NEEDS_CURVES
    if tests.level_count(radial_kpa) > 1:
        return None
    later = "; a later stage is a reloading" if tests.is_staged else ""
    return f"it needs the stiffness of first loading at two stress levels or more{later}"


def exponent_doubt(exponent: Estimate) -> str | None:
    if not _LOWEST_EXPONENT <= exponent.value <= _HIGHEST_EXPONENT:
        return f"the stress exponent is {exponent.value:.2f}, where soils have 0 to 1"
    if 2 * exponent.half_width > _WIDEST_EXPONENT_INTERVAL:
        return "the moduli scatter too much to fix the stress exponent; test more specimens"
    return None
