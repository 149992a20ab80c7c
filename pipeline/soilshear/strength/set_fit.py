"""What every model of a set is fitted to, and how it gives its parameters."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import exp

from soilshear.model.estimate import Estimate
from soilshear.model.fits import EnvelopeFit
from soilshear.model.parameters import ModelName, ModelParameter, ParameterStatus
from soilshear.model.settings import ValidateSettings
from soilshear.strength.densities import mixed_densities
from soilshear.strength.envelopes import SetPoint
from soilshear.strength.levels import stress_level_count


@dataclass(frozen=True)
class PeakSet:
    """A set's usable peak points in effective stress, and the straight envelope through them."""

    peaks: Sequence[SetPoint]
    envelope: EnvelopeFit
    limits: ValidateSettings

    def level_count(self, stresses_kpa: Iterable[float]) -> int:
        return stress_level_count(stresses_kpa, self.limits)

    @property
    def is_staged(self) -> bool:
        return any(each.result.is_multi_stage for each in self.peaks)

    @cached_property
    def obstacle(self) -> str | None:
        """Why no model describes this set, if none does."""
        members = {each.result.specimen.name: each.result for each in self.peaks}
        if densities := mixed_densities(members.values(), self.limits):
            return f"the set mixes densities ({densities}); name each specimen's `set` in specimens.csv"
        return "the envelope has a slope that no soil has" if self.envelope.model.status == "unreliable" else None


@dataclass(frozen=True)
class Rows:
    """Makes the parameters of one model of one set, from `count` points."""

    tests: PeakSet
    model: ModelName
    count: int

    def missing(self, reason: str, *names: str) -> list[ModelParameter]:
        key = self.tests.envelope.key
        return [
            ModelParameter(key=key, model=self.model, parameter=name, n=self.count, reason=reason) for name in names
        ]

    def given(
        self, name: str, estimate: Estimate, *, doubt: str | None = None, remark: str | None = None, exact: bool = False
    ) -> ModelParameter:
        """A `doubt` makes it unreliable. An `exact` value is a convention, and needs no interval."""
        status: ParameterStatus = "no_interval" if estimate.low is None and not exact else "ok"
        return ModelParameter(
            key=self.tests.envelope.key,
            model=self.model,
            parameter=name,
            n=self.count,
            status="unreliable" if doubt else status,
            estimate=estimate,
            reason=doubt or remark,
        )


_LARGEST_LOGARITHM = 700
"""Beyond this a float overflows, as the bound of a very wide interval can."""


def from_logarithm(estimate: Estimate) -> Estimate:
    return estimate.mapped(lambda logarithm: exp(min(logarithm, _LARGEST_LOGARITHM)))
