"""The models that are fitted to each set. To add one, follow `SetModel` and list it in `SET_MODELS`."""

from collections.abc import Sequence
from typing import Protocol

from soilshear.model.fits import EnvelopeFit
from soilshear.model.parameters import ModelParameter
from soilshear.model.settings import ValidateSettings
from soilshear.strength.envelopes import SetPoint


class SetModel(Protocol):
    def __call__(
        self, peaks: Sequence[SetPoint], envelope: EnvelopeFit, limits: ValidateSettings, /
    ) -> list[ModelParameter]:
        """From a set's usable peak points and its straight envelope. Empty if the model is not for such tests."""


SET_MODELS: tuple[SetModel, ...] = ()


def fit_models(peaks: Sequence[SetPoint], envelope: EnvelopeFit, limits: ValidateSettings) -> list[ModelParameter]:
    return [parameter for model in SET_MODELS for parameter in model(peaks, envelope, limits)]
