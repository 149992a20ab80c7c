"""A shear box whose machine divides both loads by the shrinking contact area, without saying so."""

import numpy as np

from soilshear.mechanics.shear_box import contact_share
from soilshear.methods.method import Shearing
from soilshear.model.channels import Floats

_LEAST_AREA_LOSS = 0.02
"""A smaller rise in stress cannot be told from a controller's drift, and does no harm."""
_MOST_UNEXPLAINED = 0.2
"""Of the rise that the area would give. A drift that has another cause does not follow it so closely."""
_LOADED_SHARE = 0.3
"""Of the highest force. The ratio of smaller readings is mostly rounding."""
_PARTS = 5
"""The test is compared in this many parts, by their medians, so that noise and spikes do not count."""


def machine_contact_share(shearing: Shearing) -> Floats | None:
    """The contact area over the initial one, if the logged stresses rise just as it shrinks."""
    channels, geometry = shearing.stage.channels, shearing.specimen.geometry
    if not (geometry.box_length_mm and "normal_stress" in channels and "shear_stress" in channels):
        return None
    share = contact_share(shearing.travel, geometry.box_length_mm, is_round=geometry.diameter_mm is not None)
    if not _rises_as_it_shrinks(np.abs(channels["normal_stress"]), share):
        return None
    if "shear_force" in channels:
        force_n = np.abs(channels["shear_force"])
        loaded = force_n > _LOADED_SHARE * force_n.max()
        if not _rises_as_it_shrinks(np.abs(channels["shear_stress"][loaded]) / force_n[loaded], share[loaded]):
            return None
    return share


def _rises_as_it_shrinks(values: Floats, share: Floats) -> bool:
    if len(values) < _PARTS:
        return False
    loads, shares = (np.array([np.median(part) for part in np.array_split(v, _PARTS)]) for v in (values * share, share))
    loss = np.ptp(shares)
    return bool(loss > _LEAST_AREA_LOSS and np.ptp(loads) < _MOST_UNEXPLAINED * loss * loads.mean())
