"""The `refit` section of configs/params.yaml."""

from pydantic import Field

from soilshear.vocabulary.strict import Strict


class RefitSettings(Strict):
    confidence: float = Field(0.95, gt=0, lt=1, description="Level of the intervals")
