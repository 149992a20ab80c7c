"""Strength parameters from raw direct shear and triaxial logs.

The names in `__all__` are the public interface; docs/python.md shows them in use. Every other
module is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from soilshear.version import __version__

if TYPE_CHECKING:
    from soilshear import mechanics
    from soilshear.api.envelopes import fit_envelope
    from soilshear.api.logs import Reduction, SpecimenLog, read_log, reduce_log
    from soilshear.api.relations import predict, relations
    from soilshear.model.findings import Finding, InputError

__all__ = [
    "Finding",
    "InputError",
    "Reduction",
    "SpecimenLog",
    "__version__",
    "fit_envelope",
    "mechanics",
    "predict",
    "read_log",
    "reduce_log",
    "relations",
]
_MODULES = {
    "model.findings": ("Finding", "InputError"),
    "api.logs": ("Reduction", "SpecimenLog", "read_log", "reduce_log"),
    "api.envelopes": ("fit_envelope",),
    "api.relations": ("predict", "relations"),
}


def __getattr__(name: str) -> Any:
    # On first use, so that a stage does not pay for imports it has no need of.
    if name == "mechanics":
        return import_module("soilshear.mechanics")
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"soilshear.{module}"), name)
    raise AttributeError(f"module 'soilshear' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
