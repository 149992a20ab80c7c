"""The curves that a set's model parameters give, over the measured ones."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from soilshear.mechanics import curved_envelope, hyperbola, triaxial
from soilshear.model.curve import Curve
from soilshear.model.parameters import ModelName
from soilshear.outputs.report.figures.chart import BLUE, GREY, Chart, Panel, line
from soilshear.outputs.report.text import CURVE_LABELS, MODEL_NAMES

_BEYOND_FAILURE = 1.25
"""The models do not soften, so little of the curve after failure is shown."""
Values = Mapping[str, float]


@dataclass(frozen=True)
class Loading:
    radial_kpa: float
    failure_strain_pct: float


def _duncan_chang(values: Values, radial_kpa: float) -> tuple[float, float]:
    phi_deg = curved_envelope.duncan_angle_deg(radial_kpa, values["phi0_deg"], values["delta_phi_deg"])
    initial_kpa = hyperbola.initial_modulus_kpa(radial_kpa, values["K"], values["n"])
    return initial_kpa, triaxial.deviator_at_angle_kpa(phi_deg, radial_kpa)


def _hardening_soil(values: Values, radial_kpa: float) -> tuple[float, float]:
    strength = values["c_kpa"], values["phi_deg"]
    e50_kpa = values["e50_ref_kpa"] * hyperbola.stress_level(radial_kpa, *strength) ** values["m"]
    initial_kpa = hyperbola.initial_from_secant_kpa(e50_kpa, values["r_f"])
    return initial_kpa, hyperbola.failure_deviator_kpa(radial_kpa, *strength)


_MODELS: dict[ModelName, tuple[set[str], Callable[[Values, float], tuple[float, float]]]] = {
    "duncan_chang": ({"phi0_deg", "delta_phi_deg", "K", "n", "r_f"}, _duncan_chang),
    "hardening_soil": ({"c_kpa", "phi_deg", "e50_ref_kpa", "m", "r_f"}, _hardening_soil),
}
"""The parameters that each model needs, and its E_i and q_f at a σ3′."""


def can_be_drawn(model: ModelName, values: Values) -> bool:
    return model in _MODELS and _MODELS[model][0] <= values.keys() and values["r_f"] > 0


def hyperbolas_chart(models: Mapping[ModelName, Values], loadings: list[Loading], origin: str, *curves: Curve) -> Chart:
    labels, panels = CURVE_LABELS["triaxial"], []
    last_pct = _BEYOND_FAILURE * max(loading.failure_strain_pct for loading in loadings)
    for model, values in models.items():
        panel = Panel(labels.travel, labels.stress, MODEL_NAMES[model], zero="xy")
        for curve in curves:
            shown = curve.travel <= last_pct
            panel.add_curve(curve.travel[shown], curve.shear_kpa[shown], line(GREY, width=2), "measured")
        for loading, curve in zip(loadings, curves, strict=True):
            # Closer together at small strains, where the curve bends most.
            strain_pct = min(last_pct, curve.travel[-1]) * np.linspace(0, 1, 50) ** 2
            initial_kpa, failure_kpa = _MODELS[model][1](values, loading.radial_kpa)
            deviator_kpa = hyperbola.deviator_kpa(strain_pct, initial_kpa, failure_kpa, values["r_f"])
            panel.add(strain_pct, deviator_kpa, line(BLUE, "--", 1.1), "from the set's parameters")
        panels.append(panel)
    return Chart(panels, origin, panel_height_inches=2.6)
