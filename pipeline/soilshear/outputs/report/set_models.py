"""What a set's page shows of its curved envelope and its constitutive models."""

from collections.abc import Sequence
from dataclasses import dataclass

from soilshear.model.grouping import grouped
from soilshear.model.parameters import ModelName, ModelParameter
from soilshear.model.results import SpecimenResult
from soilshear.model.specimen import SetKey
from soilshear.outputs.report.figures.hyperbolas import Loading, can_be_drawn, hyperbolas_chart
from soilshear.outputs.report.figures.store import Figures
from soilshear.outputs.results import Results

PARAMETER_LABELS = {
    "a": ("a", 3),
    "b": ("b", 3),
    "phi0_deg": ("φ_0 (°)", 1),
    "delta_phi_deg": ("Δφ (°)", 1),
    "K": ("K", 0),
    "n": ("n", 2),
    "r_f": ("R_f", 2),
    "c_kpa": ("c (kPa)", 1),
    "phi_deg": ("φ (°)", 1),
    "p_ref_kpa": ("p_ref (kPa)", 0),
    "e50_ref_kpa": ("E_50 ref (kPa)", 0),
    "m": ("m", 2),
    "e_ur_ref_kpa": ("E_ur ref (kPa)", 0),
    "psi_deg": ("ψ (°)", 1),
}
"""Each parameter's symbol and decimal places."""


@dataclass(frozen=True)
class ModelLine:
    """One parameter with its value, or all those of a model that are missing for one reason."""

    label: str
    places: int
    parameter: ModelParameter


def model_lines(parameters: Sequence[ModelParameter]) -> dict[ModelName, list[ModelLine]]:
    lines = {}
    for model, own in grouped(parameters, lambda each: each.model).items():
        missing = grouped((each for each in own if each.estimate is None), lambda each: each.reason)
        lines[model] = [ModelLine(*PARAMETER_LABELS[each.parameter], each) for each in own if each.estimate] + [
            ModelLine(", ".join(PARAMETER_LABELS[each.parameter][0].split()[0] for each in alike), 0, alike[0])
            for alike in missing.values()
        ]
    return lines


def _values(parameters: Sequence[ModelParameter], model: ModelName) -> dict[str, float]:
    return {each.parameter: each.estimate.value for each in parameters if each.model == model and each.estimate}


def curved_envelope(parameters: Sequence[ModelParameter]) -> tuple[float, float] | None:
    """a and b of the power law, where the secant angle is shown to fall."""
    if not any(each.curvature in ("established", "or_cohesion") for each in parameters):
        return None
    values = _values(parameters, "power_law")
    return values["a"], values["b"]


def hyperbolas_figure(key: SetKey, shown: Sequence[SpecimenResult], results: Results, figures: Figures) -> str | None:
    parameters = results.models[key]
    values = {each.model: _values(parameters, each.model) for each in parameters}
    models = {model: own for model, own in values.items() if can_be_drawn(model, own)}
    loadings = {
        results.curves[each.specimen.name][each.shear.stage]: Loading(radial_kpa, strain_pct)
        for each in shown
        if each.stage_status(each.shear) != "excluded"
        and each.shear.failure.strain_95_pct
        and (radial_kpa := each.shear.failure.radial_stress_failure_kpa or 0) > 0
        and (strain_pct := each.shear.failure.at.strain_pct)
    }
    if not (models and loadings):
        return None
    return figures.add(hyperbolas_chart, models, list(loadings.values()), key.origin, curves=list(loadings))
