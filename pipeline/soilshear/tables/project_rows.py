"""A workspace's results as the tables of processed/results, and back."""

from collections.abc import Mapping

from soilshear.model.estimate import Estimate
from soilshear.model.fits import CriticalEstimate, CriticalPoint, EnvelopeFit, EnvelopePoint, FittedLine, MohrCoulomb
from soilshear.model.grouping import grouped
from soilshear.model.parameters import ModelParameter
from soilshear.model.project import ProjectResult
from soilshear.model.review import Decision
from soilshear.tables import results as tables
from soilshear.tables.columns import Row, Table
from soilshear.tables.finding_rows import reviewed_from, reviewed_row
from soilshear.tables.flat_rows import filled, flat, is_yes, material_key_from, set_key_from, yes_or_no
from soilshear.tables.specimen_rows import material_from, material_row, published_stage_rows, result_from, result_row

_ENVELOPE_ESTIMATES = ("c_kpa", "phi_deg", "phi_origin_deg", "su_mean_kpa")


def project_rows(project: ProjectResult) -> dict[Table, list[Row]]:
    specimens = [result.specimen for result in project.specimens]
    return {
        tables.SPECIMENS: [result_row(result) for result in project.specimens],
        tables.STAGES: [row for result in project.specimens for row in published_stage_rows(result)],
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
        tables.MODELS: [_model_row(parameter) for parameter in project.models],
        tables.DECISIONS: [flat(decision) for decision in project.decisions],
        tables.FINDINGS: [reviewed_row(finding) for finding in project.findings],
    }


def _bounds(value: str) -> tuple[str, str]:
    """The columns that hold the interval of this column."""
    return ("low", "high") if value == "value" else (f"{value}_low", f"{value}_high")


def _interval(estimate: Estimate | None, value: str) -> Row:
    if estimate is None:
        return {}
    if estimate.low is None:
        return {value: estimate.value}
    low, high = _bounds(value)
    return {value: estimate.value, low: estimate.low, high: estimate.high}


def mohr_coulomb_row(model: MohrCoulomb) -> Row:
    row = flat(model, without=("line", *_ENVELOPE_ESTIMATES)) | (flat(model.line) if model.line else {})
    for name in _ENVELOPE_ESTIMATES:
        row |= _interval(getattr(model, name), name)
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
        | {"adopted": yes_or_no(estimate.adopted)}
        | _interval(estimate.estimate, "value")
        | _interval(estimate.slope, "slope")
    )


def _model_row(parameter: ModelParameter) -> Row:
    own = flat(parameter, without=("key", "estimate"))
    return parameter.key._asdict() | own | _interval(parameter.estimate, "value")


def project_from(rows: Mapping[Table, list[Row]]) -> ProjectResult:
    """All that the tables publish. A specimen's stated values come back as the measured ones that replaced them."""
    findings = [reviewed_from(row) for row in rows[tables.FINDINGS]]
    own_findings = grouped((each.finding for each in findings), lambda finding: finding.specimen)
    printed = {row["specimen"]: row for row in rows[tables.PRINTED_VALUES]}
    stages = grouped(rows[tables.STAGES], lambda row: row["specimen"])
    critical_points = grouped(rows[tables.CRITICAL_POINTS], _critical_identity)
    return ProjectResult(
        specimens=[
            result_from(row | printed.get(row["specimen"], {}), own_findings[row["specimen"]], stages[row["specimen"]])
            for row in rows[tables.SPECIMENS]
        ],
        materials=[material_from(row) for row in rows[tables.MATERIALS]],
        envelopes=[_envelope_from(row) for row in rows[tables.ENVELOPES]],
        envelope_points=[
            filled(EnvelopePoint, row, key=set_key_from(row), used=is_yes(row["used"]))
            for row in rows[tables.ENVELOPE_POINTS]
        ],
        critical_state=[
            _critical_from(row, critical_points[_critical_identity(row)]) for row in rows[tables.CRITICAL_STATE]
        ],
        models=[_model_from(row) for row in rows[tables.MODELS]],
        decisions=[filled(Decision, row) for row in rows[tables.DECISIONS]],
        findings=findings,
    )


def _estimate_from(row: Row, value: str) -> Estimate | None:
    low, high = _bounds(value)
    return Estimate(row[value], row.get(low), row.get(high)) if value in row else None


def _envelope_from(row: Row) -> EnvelopeFit:
    estimates = {name: _estimate_from(row, name) for name in _ENVELOPE_ESTIMATES}
    line = filled(FittedLine, row) if "slope" in row else None
    return filled(EnvelopeFit, row, key=set_key_from(row), model=filled(MohrCoulomb, row, line=line, **estimates))


def _model_from(row: Row) -> ModelParameter:
    key = set_key_from(row) if row.get("set") else material_key_from(row)
    return filled(ModelParameter, row, key=key, estimate=_estimate_from(row, "value"))


def _critical_identity(row: Row) -> tuple[object, ...]:
    """What an estimate's row shares with those of its points."""
    return tuple(row.get(name) for name in tables.CRITICAL_STATE.unique)


def _critical_from(row: Row, point_rows: list[Row]) -> CriticalEstimate:
    return filled(
        CriticalEstimate,
        row,
        key=material_key_from(row),
        estimate=_estimate_from(row, "value"),
        slope=_estimate_from(row, "slope"),
        adopted=row.get("adopted") == "yes",
        points=tuple(CriticalPoint(point["specimen"], point.get("x"), point["y"]) for point in point_rows),
    )
