"""When the tests do not fix M or the critical state line, whether it is fitted through all or through steady ends."""

from math import log

import numpy as np

from soilshear.model.channels import Floats
from soilshear.model.results import SpecimenResult
from soilshear.strength import regression
from soilshear.strength.critical_fits import LEAST_POINTS

_CLEAR_DILATANCY = 0.1
"""A test that dilates faster lies further from the line than the line's tolerance."""
_LEAST_STRESS_FACTOR = 2
"""Over a narrower range of p′, the line falls by less than the error of a void ratio."""
_LEAST_BANDING_DEG = 2
"""Of ψ_max. A specimen that dilates faster softens by a degree or more, and can form a shear band."""
_VOID_RATIO_TOLERANCE, _RATIO_TOLERANCE = 0.02, 0.05
"""How well the line and M must be fixed: about 5 % of relative density, and 1.2° of φ_cv."""
_LEAST_CHI, _MOST_CHI = 1, 15
"""Well beyond the values of sands and silts."""
_NO_FALL = "the void ratio is not shown to fall with p′"


def may_end_banded(member: SpecimenResult) -> bool:
    """Once a shear band forms, only the band loosens: the test looks steady with its mean void ratio below critical."""
    return (member.shear.dilation.psi_max_deg or 0) > _LEAST_BANDING_DEG


def why_no_fit(design: Floats, dilatancy: Floats, which: str = "") -> str | None:
    """`which` qualifies the tests in the message."""
    return _shortage(design, which) or _one_density(dilatancy)


def _shortage(design: Floats, which: str) -> str | None:
    """Why no fit with an interval can be made."""
    least = max(LEAST_POINTS, design.shape[1] + 1)
    if len(design) < least:
        return f"needs {least} tests or more{which} that pass their greatest dilation or end steady"
    return "needs specimens that differ" if np.linalg.matrix_rank(design, tol=1e-6) < design.shape[1] else None


def _one_density(dilatancy: Floats) -> str | None:
    """A fit would have to be carried more than twice its own length to reach D = 0."""
    if dilatancy.min() < max(2 * np.ptp(dilatancy), _CLEAR_DILATANCY):
        return None
    return "the tests all dilate alike; add specimens that only just dilate"


def _shown_term(design: Floats, term: Floats, y: Floats) -> regression.Fit | None:
    """The fit with one more term, if the points show that term at the 95 % level."""
    wider = np.column_stack([design, term])
    if _shortage(wider, ""):
        return None
    fit = regression.plane(wider, y)
    added = fit.estimate(design.shape[1])
    return fit if added.is_surely_positive or added.is_surely_negative else None


def doubt_on_ratio(uncertainty: float) -> str | None:
    return f"the tests fix M only to ± {uncertainty:.2f}" if uncertainty > _RATIO_TOLERANCE else None


def shows_cohesion(fit: regression.Fit, design: Floats, weighted_ratio: Floats, mean_kpa: Floats) -> bool:
    """Cohesion adds a term in 1/p′ to the stress ratio, which only a range of stresses can show.

    The first column of the design holds the points' weights.
    """
    if mean_kpa.max() < _LEAST_STRESS_FACTOR * mean_kpa.min():
        return False
    cohesive = _shown_term(design, design[:, 0] / mean_kpa, weighted_ratio)
    return bool(cohesive and abs(cohesive.coefficients[0] - fit.coefficients[0]) > _RATIO_TOLERANCE)


def doubt_on_slope(fit: regression.Fit) -> str | None:
    """A flat line can be well placed, although its λ is lost in the scatter."""
    return None if fit.estimate(1).is_surely_positive else _NO_FALL


def doubt_on_line(fit: regression.Fit, design: Floats, void_ratio: Floats) -> str | None:
    """The columns of the design are 1, −ln p′ and, if any test dilates, −D."""
    log_stress, dilates = -design[:, 1], design.shape[1] == 3
    if np.ptp(log_stress) < log(_LEAST_STRESS_FACTOR):
        return f"p′ spans less than a factor of {_LEAST_STRESS_FACTOR}"
    on_line = design.copy()
    on_line[:, 2:] = 0
    ends = on_line[[log_stress.argmin(), log_stress.argmax()]]
    uncertainty = max(fit.half_width(*end) or 0 for end in ends)
    if uncertainty > _VOID_RATIO_TOLERANCE:
        return f"the tests fix the line only to ± {uncertainty:.3f} in void ratio"
    if fit.coefficients[1] <= 0:
        return _NO_FALL
    # Tests that hardly dilate fix the line whatever χ is.
    needs_chi = dilates and -design[:, 2].min() > _CLEAR_DILATANCY
    if needs_chi and not 1 / _MOST_CHI <= fit.coefficients[2] <= 1 / _LEAST_CHI:
        return "dilatancy does not follow the void ratio as it does in a sand"
    if curved := _shown_term(design, log_stress**2, void_ratio):
        bend = np.column_stack([on_line, log_stress**2]) @ curved.coefficients - on_line @ fit.coefficients
        if np.abs(bend).max() > _VOID_RATIO_TOLERANCE:
            return f"the line is curved, and lies up to {np.abs(bend).max():.3f} off a straight one"
    return None
