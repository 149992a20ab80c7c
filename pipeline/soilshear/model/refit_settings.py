"""The `refit` section of configs/params.yaml."""

from pydantic import Field

from soilshear.model.strict import Strict


class RefitSettings(Strict):
    max_relative_half_width: float = Field(
        1,
        gt=0,
        le=1,
        description="A coefficient is not identified if its interval is wider than ± this times its value",
    )
    max_cooks_distance: float = Field(
        1, gt=0, description="A point with a larger Cook's distance is reported as influential"
    )
    exact_leave_one_out_points: int = Field(
        12, ge=0, description="Non-linear fits with more points get a linearised leave-one-out error"
    )
    curve_tolerance_deg: float = Field(
        1, gt=0, description="A systematic error of a published curve up to this angle is too small to matter"
    )
    curve_tolerance_pct: float = Field(
        5, gt=0, lt=100, description="The same for any other quantity, as a percentage of its measured size"
    )
    stress_tolerance_pct: float = Field(
        10, gt=0, lt=50, description="A test this close to a stress level or limit counts as being at it"
    )
