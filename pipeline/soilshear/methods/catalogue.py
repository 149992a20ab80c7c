"""The test methods. To add one, write its module and list it here."""

from soilshear.methods import direct_shear, triaxial_cd, triaxial_cu, triaxial_uu, unconfined
from soilshear.methods.method import Method
from soilshear.model.specimen import Specimen

_LISTED: tuple[Method, ...] = (
    direct_shear.DirectShear(),
    triaxial_cd.DrainedTriaxial(),
    triaxial_cu.UndrainedTriaxial(),
    triaxial_uu.UnconsolidatedTriaxial(),
    unconfined.UnconfinedCompression(),
)
METHODS = {method.name: method for method in _LISTED}


def method_of(specimen: Specimen) -> Method:
    """For a specimen whose test is known, as it is for any that has a log or results."""
    return METHODS[specimen.test or ""]
