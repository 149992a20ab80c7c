"""The parameters of curved envelopes and of constitutive models. docs/models.md explains them."""

from dataclasses import dataclass
from typing import Literal

from soilshear.model.estimate import Estimate
from soilshear.model.specimen import MaterialKey, SetKey

ModelName = Literal["power_law", "duncan_chang", "hardening_soil", "norsand"]
ParameterStatus = Literal["ok", "no_interval", "unreliable", "insufficient_data"]
Curvature = Literal["established", "or_cohesion", "not_established"]


@dataclass(frozen=True, kw_only=True)
class ModelParameter:
    """One parameter of one model, for a set or for a whole material.

    `estimate` is None where the tests do not give it, and `reason` then says what is missing.
    """

    key: SetKey | MaterialKey
    model: ModelName
    parameter: str
    n: int
    status: ParameterStatus = "insufficient_data"
    estimate: Estimate | None = None
    reason: str | None = None
    curvature: Curvature | None = None
    """On the power law's exponent only."""
