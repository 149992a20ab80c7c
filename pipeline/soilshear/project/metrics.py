"""The headline results for `dvc metrics`, rounded so that a diff shows what moved and not the last digits."""

from collections import Counter
from typing import Any

from soilshear.model.fits import MohrCoulomb
from soilshear.model.project import ProjectResult


def parameter_metrics(project: ProjectResult) -> dict[str, Any]:
    envelopes, critical, adopted = {}, {}, {}
    for envelope in project.envelopes:
        key = envelope.key
        # A published table's single points would only fill the file.
        if envelope.model.phi_deg or key.origin != "published":
            label = _label(key.direction, key.origin, key.series, key.material, key.set, key.test, envelope.state)
            envelopes[label] = _parameters(envelope.model)
    for fit in project.critical_state:
        if fit.estimate:
            label = _label(fit.key.direction, fit.key.origin, fit.key.material, fit.key.test, fit.quantity, fit.method)
            label += "" if fit.stress_level_kpa is None else f"/{fit.stress_level_kpa:g} kPa"
            label += "" if fit.status == "ok" else "/unreliable"
            critical[label] = float(f"{fit.estimate.value:.4g}")
            if fit.adopted:
                adopted[label.replace(f"/{fit.quantity}/{fit.method}", f"/{fit.quantity}")] = critical[label]
    statuses = Counter(result.status for result in project.specimens)
    return {"specimens": statuses, "envelopes": envelopes, "critical": critical, "adopted": adopted}


def _label(direction: str, *names: str) -> str:
    return "/".join(names) + ("/extension" if direction == "extension" else "")


def _parameters(model: MohrCoulomb) -> dict[str, float]:
    estimates = {
        "c_kpa": model.c_kpa,
        "phi_deg": model.phi_deg,
        "phi_origin_deg": model.phi_origin_deg,
        "su_mean_kpa": model.su_mean_kpa,
    }
    return {"n": model.n} | {name: round(estimate.value, 2) for name, estimate in estimates.items() if estimate}
