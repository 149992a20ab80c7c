"""What lets one formula serve a single value and a whole curve."""

from typing import TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from soilshear.model.channels import Floats

Values = TypeVar("Values", float, Floats, Floats | float)
"""A float or an array. A formula returns the kind that it was given."""


def same_kind(_given: Values, result: ArrayLike) -> Values:
    """The result, with numpy's scalar turned into a plain float. `_given` tells the type checker which kind it is."""
    return cast(Values, float(cast(float, result)) if np.ndim(result) == 0 else result)
