"""The models that are fitted to each set. To add one, follow `SetModel` and list it in `SET_MODELS`."""

from typing import Protocol

from soilshear.model.parameters import ModelParameter
from soilshear.strength.duncan_chang import duncan_chang
from soilshear.strength.hardening_soil import hardening_soil
from soilshear.strength.power_law import power_law
from soilshear.strength.set_fit import PeakSet


class SetModel(Protocol):
    def __call__(self, tests: PeakSet, /) -> list[ModelParameter]:
        """The model's parameters; none if it is not a model for this kind of test."""


SET_MODELS: tuple[SetModel, ...] = (power_law, duncan_chang, hardening_soil)


def fit_models(tests: PeakSet) -> list[ModelParameter]:
    return [parameter for model in SET_MODELS for parameter in model(tests)]
