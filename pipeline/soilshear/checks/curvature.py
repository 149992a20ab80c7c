"""Findings on an envelope whose secant angle falls with stress."""

from collections.abc import Iterator, Sequence

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.fits import EnvelopeFit
from soilshear.model.parameters import ModelParameter
from soilshear.model.specimen import Specimen


def check_curvature(envelope: EnvelopeFit, parameters: Sequence[ModelParameter], first: Specimen) -> Iterator[Finding]:
    """Notes, since a curved envelope is no fault of the tests."""
    exponent = next((each for each in parameters if each.curvature in ("established", "or_cohesion")), None)
    key, c_kpa = envelope.key, envelope.model.c_kpa
    if exponent is None or exponent.estimate is None or c_kpa is None or c_kpa.value <= 0:
        return
    subject, b = f"set `{key.set}` of {key.material}", f"power law, b = {exponent.estimate.value:.2f}"
    if exponent.curvature == "established":
        message = (
            f"The peak envelope of {subject} is curved ({b}). The straight line's c of {c_kpa.value:.1f} kPa is not "
            "a strength at zero stress, and the line overstates the strength outside the tested stresses."
        )
        yield Finding("note", codes.CURVED_ENVELOPE, message).about_group(key, first)
    else:
        message = (
            f"The secant angle of {subject} falls with stress ({b}). These tests cannot tell a curved envelope from a "
            f"real cohesion of {c_kpa.value:.1f} kPa. An uncemented sand or gravel has none: do not rely on c below "
            "the tested stresses without a test there."
        )
        yield Finding("note", codes.CURVED_OR_COHESIVE, message).about_group(key, first)
