"""Travel that the machine made before it touched the specimen."""

import numpy as np

from soilshear.model.channels import Floats

_FITTED_SEATING_LOADS = 5
"""The start of the curve is fitted up to this many times the seating load: about two fifths of the strength."""
_NO_LOAD_SHARE = 0.125
"""Of the seating load, so about 1 % of the strength."""
_LEAST_FITTED_ROWS = 3
"""A hyperbola has three coefficients."""
_LEAST_SLACK_SHARE = 0.15
"""Of the travel that the fitted part takes. Noise and the fit's own error give less."""
_LEAST_FIRST_STEP_SHARE = 0.5
"""Of the first step of travel. Less slack than this leaves no reading to show it."""
_MOST_SLACK_SHARE = 0.5
"""Of the whole test. A load that stays away for longer is no matter of seating."""


def slack_before_contact(travel: Floats, rise: Floats, seating: float) -> float:
    """Where the loading curve, carried back, meets the first reading's load; 0 if that is at the start.

    `rise` is the load less its first reading. Friction and noise stay below `seating`, in the same unit.
    """
    top = int(np.argmax(rise >= min(_FITTED_SEATING_LOADS * seating, rise.max())))
    unloaded = np.flatnonzero(rise[:top] <= seating)
    if not len(unloaded) or not travel[unloaded[-1]] > 0:
        return 0.0
    first = int(unloaded[-1]) + 1
    # A small load that the readings before it did not have is already the specimen's.
    if rise[first - 1] - np.median(rise[: first - 1]) > 2 * _NO_LOAD_SHARE * seating:
        first -= 1
    fitted = slice(first, max(top + 1, first + _LEAST_FITTED_ROWS))
    if len(travel[fitted]) < _LEAST_FITTED_ROWS:
        return 0.0
    slack = _origin(travel[fitted], rise[fitted])
    if slack >= travel[first]:
        slack = float(travel[first - 1])
    # A reading that has no load at all was taken before contact, whatever the fit says.
    slack = max(slack, float(travel[max(int(np.argmax(rise > _NO_LOAD_SHARE * seating)) - 1, 0)]))
    first_step = travel[np.argmax(travel > 0)]
    least = max(_LEAST_SLACK_SHARE * (travel[top] - slack), _LEAST_FIRST_STEP_SHARE * first_step)
    return slack if least < slack < _MOST_SLACK_SHARE * travel[-1] else 0.0


def _origin(travel: Floats, rise: Floats) -> float:
    """Of Kondner's (1963) hyperbola y = (x − x0)/(a + b (x − x0)), which is linear as x = x0 + c1 y + c2 x y."""
    share = rise / rise.max()
    design = np.column_stack([np.ones(len(share)), share, share * (travel - travel[0])])
    return float(np.linalg.lstsq(design, travel, rcond=None)[0][0])
