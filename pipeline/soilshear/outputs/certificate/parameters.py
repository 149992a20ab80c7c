"""The certificate's table of strength parameters, and what must be said beside it."""

from soilshear.methods.catalogue import METHODS
from soilshear.model.estimate import Estimate
from soilshear.model.fits import EnvelopeFit
from soilshear.model.specimen import SetKey
from soilshear.model.wording import ENVELOPE_REMARKS
from soilshear.outputs.certificate.document import Grid, Line
from soilshear.outputs.report.text import critical_name, fixed, interval
from soilshear.outputs.results import Results

_STATES = {"peak": "Peak", "total": "Peak", "residual": "Residual"}


def parameters_grid(key: SetKey, results: Results) -> Grid:
    method, envelopes = METHODS[key.test], certified_envelopes(key, results)
    if not method.is_effective:
        return _undrained_grid(envelopes)
    lines = []
    for envelope in envelopes:
        model, is_sound = envelope.model, envelope.model.status != "unreliable"
        estimates = (model.c_kpa, model.phi_deg) if is_sound else (None, None)
        cells = str(model.n), _stress_range(envelope), *map(_with_interval, (*estimates, model.phi_origin_deg))
        lines.append(Line(_STATES[envelope.state], cells))
    stress = "σ′" if method.apparatus.name == "shear_box" else "s′"
    return Grid(("Points", f"Range of {stress} (kPa)", "c′ (kPa)", "φ′ (°)", "φ′ for c′ = 0 (°)"), lines)


def _undrained_grid(envelopes: list[EnvelopeFit]) -> Grid:
    """Saturated soil has φ_u = 0, so the mean leads. A free fit follows among the remarks."""
    lines = [
        Line("Undrained, for φ_u = 0", (str(each.model.n), _with_interval(each.model.su_mean_kpa)))
        for each in envelopes
    ]
    return Grid(("Points", "Mean undrained strength s_u (kPa)"), lines)


def remarks_on_parameters(key: SetKey, results: Results) -> list[str]:
    envelopes = certified_envelopes(key, results)
    if not envelopes:
        return ["No specimen of this set gives a usable point."]
    remarks = [remark for envelope in envelopes for remark in _remarks(envelope, results)]
    if results.unreached(key):
        remarks.append("A residual was not reached in every specimen, so the true residual strength may be lower.")
    names = {member.specimen.name for member in results.sets[key]}
    phi_cv = results.phi_cv(results.sets[key][0].material_key)
    # A certificate speaks only of its own specimens.
    if phi_cv and phi_cv.status == "ok" and phi_cv.points and {point.specimen for point in phi_cv.points} <= names:
        remarks.append(
            f"Constant-volume friction angle, by {critical_name(phi_cv)}: {_with_interval(phi_cv.estimate)}°."
        )
    if any(each.model.phi_deg for each in envelopes) and METHODS[key.test].is_effective:
        remarks.append(
            "The envelopes are fitted by least squares, and hold only over the range of stress that was tested."
        )
    return [*dict.fromkeys(remarks), "Brackets hold 95 % confidence intervals, from the scatter of the points alone."]


def _remarks(envelope: EnvelopeFit, results: Results) -> list[str]:
    model, method = envelope.model, METHODS[envelope.key.test]
    remarks = [results.dependence(envelope) or ""]
    if method.is_effective and model.status in ENVELOPE_REMARKS:
        remarks.append(f"{ENVELOPE_REMARKS[model.status].removesuffix('.')} ({envelope.state}).")
    if not method.is_effective and model.c_kpa and model.phi_deg and model.status != "unreliable":
        c_kpa, phi_deg = _with_interval(model.c_kpa), _with_interval(model.phi_deg)
        remarks.append(f"A free fit in total stress gives a cohesion of {c_kpa} kPa and an angle of {phi_deg}°.")
    if envelope.reported_phi_deg is not None:
        cohesion = "" if envelope.reported_c_kpa is None else f"c {envelope.reported_c_kpa:g} kPa and "
        remarks.append(f"{_STATES[envelope.state]}: the source reported {cohesion}φ {envelope.reported_phi_deg:g}°.")
    return list(filter(None, remarks))


def certified_envelopes(key: SetKey, results: Results) -> list[EnvelopeFit]:
    """A CU test's envelope in total stress depends on its back pressure and path, so it is not certified."""
    states = ("peak", "residual") if METHODS[key.test].is_effective else ("total",)
    return [envelope for envelope in results.envelopes[key] if envelope.state in states]


def _stress_range(envelope: EnvelopeFit) -> str:
    return " to ".join(
        dict.fromkeys(fixed(each, 0) for each in (envelope.model.stress_min_kpa, envelope.model.stress_max_kpa))
    )


def _with_interval(estimate: Estimate | None) -> str:
    return interval(estimate).striptags()
