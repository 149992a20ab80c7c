"""A workspace's results as the tables of processed/results."""

from soilshear.model.estimate import Estimate
from soilshear.model.fits import CriticalEstimate, EnvelopeFit, EnvelopePoint, MohrCoulomb
from soilshear.model.project import ProjectResult
from soilshear.tables import results as tables
from soilshear.tables.columns import Row, Table
from soilshear.tables.finding_rows import reviewed_row
from soilshear.tables.flat_rows import flat, yes_or_no
from soilshear.tables.specimen_rows import material_row, result_row


def project_rows(project: ProjectResult) -> dict[Table, list[Row]]:
    specimens = [result.specimen for result in project.specimens]
    return {
        tables.SPECIMENS: [result_row(result) for result in project.specimens],
        tables.MATERIALS: [
            material_row(material) | {"status": "excluded" if material.is_excluded else "ok"}
            for material in project.materials
        ],
        tables.PRINTED_VALUES: [
            {"specimen": specimen.name, **specimen.printed} for specimen in specimens if specimen.printed
        ],
        tables.ENVELOPES: [_envelope_row(envelope) for envelope in project.envelopes],
        tables.ENVELOPE_POINTS: [_point_row(point) for point in project.envelope_points],
        tables.CRITICAL_STATE: [_critical_row(estimate) for estimate in project.critical_state],
        tables.CRITICAL_POINTS: [
            _critical_key(estimate) | flat(point) for estimate in project.critical_state for point in estimate.points
        ],
        tables.DECISIONS: [flat(decision) for decision in project.decisions],
        tables.FINDINGS: [reviewed_row(finding) for finding in project.findings],
    }


def _interval(estimate: Estimate | None, value: str, low: str, high: str) -> Row:
    if estimate is None:
        return {}
    if estimate.low is None:
        return {value: estimate.value}
    return {value: estimate.value, low: estimate.low, high: estimate.high}


def mohr_coulomb_row(model: MohrCoulomb) -> Row:
    estimates = {
        "c_kpa": model.c_kpa,
        "phi_deg": model.phi_deg,
        "phi_origin_deg": model.phi_origin_deg,
        "su_mean_kpa": model.su_mean_kpa,
    }
    row = flat(model, without=("line", *estimates)) | (flat(model.line) if model.line else {})
    for name, estimate in estimates.items():
        row |= _interval(estimate, name, f"{name}_low", f"{name}_high")
    return row


def _envelope_row(envelope: EnvelopeFit) -> Row:
    return envelope.key._asdict() | flat(envelope, without=("key", "model")) | mohr_coulomb_row(envelope.model)


def _point_row(point: EnvelopePoint) -> Row:
    return point.key._asdict() | flat(point, without=("key",)) | {"used": yes_or_no(point.used)}


def _critical_key(estimate: CriticalEstimate) -> Row:
    own = {"stress_level_kpa": estimate.stress_level_kpa, "quantity": estimate.quantity, "method": estimate.method}
    return estimate.key._asdict() | own


def _critical_row(estimate: CriticalEstimate) -> Row:
    return (
        _critical_key(estimate)
        | {"n": estimate.n, "status": estimate.status, "reason": estimate.reason}
        | _interval(estimate.estimate, "value", "low", "high")
        | _interval(estimate.slope, "slope", "slope_low", "slope_high")
    )
