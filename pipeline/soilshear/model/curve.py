"""A specimen's stress and dilation curves, despiked and smoothed."""

from dataclasses import dataclass
from typing import TypeVar

from soilshear.model.channels import Flags, Floats, Integers
from soilshear.model.consolidation import Consolidation

_Travel = TypeVar("_Travel", float, Floats)
RESIDUAL_SHARE = 0.25
"""The last part of a traverse, which gives its strength. The small new peak after a reversal is over by then."""


@dataclass(frozen=True)
class Curve:
    """One form for both apparatus. Names without a unit take the apparatus's own:

    | field      | shear box              | triaxial                                      |
    |------------|------------------------|-----------------------------------------------|
    | travel     | shear displacement, mm | axial strain, %                               |
    | shear_kpa  | τ                      | q                                             |
    | normal_kpa | σ                      | radial stress: effective, or total in UU      |
    | dilation   | upward movement, mm    | −ε_v, %                                       |

    In extension, travel and q are stored with their signs turned, so that both grow.
    `shear_raw_kpa` and `dilation_raw` are before despiking and smoothing. `correction_kpa` is what the
    corrections added to `shear_kpa`; `membrane_kpa` and `filter_kpa` are what those two took from it.
    The dilation rate has its own abscissa, `rate_travel`.
    The dilation fields are None without a volume channel; if its sign is unclear, only the rate is.
    The `loop_` fields hold the unload–reload loops, which the other fields leave out, with NaN between them.
    `time_min` counts from the start of shear, and `consolidation` is the last load step before it.
    """

    lines: Integers
    travel: Floats
    shear_raw_kpa: Floats
    shear_kpa: Floats
    normal_kpa: Floats
    shear_spikes: Flags
    correction_kpa: Floats | None = None
    membrane_kpa: Floats | None = None
    filter_kpa: Floats | None = None
    excess_pore_kpa: Floats | None = None
    dilation_raw: Floats | None = None
    dilation: Floats | None = None
    dilation_spikes: Flags | None = None
    dilation_offsets: Flags | None = None
    rate_travel: Floats | None = None
    dilation_rate: Floats | None = None
    loop_travel: Floats | None = None
    loop_shear_kpa: Floats | None = None
    time_min: Floats | None = None
    consolidation: Consolidation | None = None


def cumulative_travel(travel: _Travel, before: float, sign: int, *, is_strain: bool) -> _Travel:
    """From the start of the test, with its sign. A stage's own strain is on the height that the earlier stages left."""
    return sign * (before + travel * (1 - sign * before / 100 if is_strain else 1))
