"""NorSand's critical-state and dilatancy parameters, which are those of the line through every triaxial test."""

from collections.abc import Sequence

from soilshear.model.fits import STATE_DILATANCY, CriticalEstimate
from soilshear.model.parameters import ModelParameter

_NAMES = {"gamma": "gamma", "lambda": "lambda", "M": "m_tc", "N": "N", "chi": "chi_tc"}


def norsand_parameters(estimates: Sequence[CriticalEstimate]) -> list[ModelParameter]:
    """The model is calibrated in compression. These tests give neither its hardening nor its elastic moduli."""
    return [
        ModelParameter(
            key=fit.key,
            model="norsand",
            parameter=_NAMES[fit.quantity],
            n=fit.n,
            status=fit.status,
            estimate=fit.estimate,
            reason=fit.reason,
        )
        for fit in estimates
        if fit.method == STATE_DILATANCY and fit.key.direction != "extension"
    ]
