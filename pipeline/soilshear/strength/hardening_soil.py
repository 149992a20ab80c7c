"""Those parameters of the Hardening Soil model that drained triaxial compression gives."""

import numpy as np

from soilshear.mechanics import hyperbola
from soilshear.model.channels import Floats
from soilshear.model.estimate import Estimate
from soilshear.model.parameters import ModelParameter
from soilshear.strength import regression, stiffness
from soilshear.strength.envelopes import SetPoint
from soilshear.strength.set_fit import PeakSet, Rows, from_logarithm

_MODULUS = ("e50_ref_kpa", "m")
_MOST_STRENGTH_ERROR = 0.1
"""Of q_f, about 2° of φ. A line through the origin that misses a test by more does not describe the set."""


def hardening_soil(tests: PeakSet) -> list[ModelParameter]:
    if not stiffness.is_drained_compression(tests):
        return []
    rows = Rows(tests, "hardening_soil", len(tests.peaks))
    strength = None if tests.obstacle else _strength(tests)
    if strength is None:
        reason = tests.obstacle or "the envelope gives no friction angle"
        return rows.missing(reason, "c_kpa", "phi_deg", *_MODULUS, "r_f", "psi_deg")
    c_kpa, phi_deg = strength
    if c_kpa is None:
        cohesion = rows.given("c_kpa", Estimate(0), remark="taken as zero, since the tests show none", exact=True)
    else:
        cohesion = rows.given("c_kpa", c_kpa, remark="of the straight envelope, for the tested stresses only")
    doubt = "the interval of φ reaches zero" if phi_deg.reaches_zero else None
    return [
        cohesion,
        rows.given("phi_deg", phi_deg, doubt=doubt),
        *_moduli(tests, c_kpa.value if c_kpa else 0, phi_deg.value),
        *stiffness.failure_ratio(tests, "hardening_soil"),
        *_dilation(tests),
    ]


def _strength(tests: PeakSet) -> tuple[Estimate | None, Estimate] | None:
    """c and φ, on which m depends. c is None where the tests are described as well without it."""
    model = tests.envelope.model
    origin_deg = model.phi_origin_deg
    if origin_deg is None or not 0 < origin_deg.value < 90:
        return None
    if model.c_kpa is None or model.phi_deg is None or model.c_kpa.value <= 0 or model.phi_deg.value <= 0:
        return None, origin_deg
    is_needed = any(
        abs(hyperbola.failure_deviator_kpa(each.point.normal_kpa, 0, origin_deg.value) - each.point.shear_kpa)
        > _MOST_STRENGTH_ERROR * each.point.shear_kpa
        for each in tests.peaks
    )
    return (model.c_kpa, model.phi_deg) if model.c_kpa.is_surely_positive or is_needed else (None, origin_deg)


def fit_modulus(radial_kpa: Floats, e50_kpa: Floats, c_kpa: float, phi_deg: float) -> tuple[Estimate, Estimate]:
    """E50_ref and m."""
    fit = regression.line(np.log(hyperbola.stress_level(radial_kpa, c_kpa, phi_deg)), np.log(e50_kpa))
    return from_logarithm(fit.estimate(0)), fit.estimate(1)


def _e50_kpa(peak: SetPoint) -> float | None:
    """The model's curve starts at q = 0, so this secant does too, whereas `e50_kpa` of a log is on the rise of q."""
    failure = peak.shear.failure
    if peak.result.specimen.source.kind == "result":
        return failure.e50_kpa
    return peak.point.shear_kpa / 2 / (failure.strain_50_pct / 100) if failure.strain_50_pct else None


def _moduli(tests: PeakSet, c_kpa: float, phi_deg: float) -> list[ModelParameter]:
    loadings = stiffness.first_loadings(tests)
    secants = [(each.point.normal_kpa, modulus_kpa) for each in loadings if (modulus_kpa := _e50_kpa(each))]
    loops = [(each.point.normal_kpa, loop_kpa) for each in loadings if (loop_kpa := each.shear.processing.e_ur_kpa)]
    radial_kpa, e50_kpa = np.array(secants).reshape(-1, 2).T
    rows, loop_rows = Rows(tests, "hardening_soil", len(secants)), Rows(tests, "hardening_soil", len(loops))
    if lack := stiffness.lack_of_levels(tests, radial_kpa):
        return rows.missing(lack, *_MODULUS) + (loop_rows.missing("it needs m", "e_ur_ref_kpa") if loops else [])
    reference_kpa, m = fit_modulus(radial_kpa, e50_kpa, c_kpa, phi_deg)
    doubt = stiffness.exponent_doubt(m)
    parameters = [
        rows.given("p_ref_kpa", Estimate(hyperbola.REFERENCE_KPA), exact=True),
        rows.given("e50_ref_kpa", reference_kpa, doubt=doubt),
        rows.given("m", m, doubt=doubt),
    ]
    if loops:
        radial_kpa, loop_kpa = np.array(loops).T
        at_reference_kpa = loop_kpa / hyperbola.stress_level(radial_kpa, c_kpa, phi_deg) ** m.value
        mean_kpa = from_logarithm(regression.mean(np.log(at_reference_kpa)))
        remark = "from unload–reload loops, scaled with m; the interval leaves out that of m"
        parameters.append(loop_rows.given("e_ur_ref_kpa", mean_kpa, doubt=doubt, remark=remark))
    return parameters


def _dilation(tests: PeakSet) -> list[ModelParameter]:
    """A stage of a multi-stage test stops before its greatest dilation, or follows an earlier shear."""
    measured = (each.shear.dilation.psi_max_deg for each in tests.peaks if not each.result.is_multi_stage)
    angles_deg = np.array([angle_deg for angle_deg in measured if angle_deg is not None])
    rows = Rows(tests, "hardening_soil", len(angles_deg))
    if not len(angles_deg):
        return rows.missing("it needs the volume change of a single-stage test", "psi_deg")
    mean_deg = regression.mean(angles_deg)
    doubt = "the specimens were still contracting, which a dilation angle does not describe"
    return [rows.given("psi_deg", mean_deg, doubt=doubt if mean_deg.value < 0 else None)]
