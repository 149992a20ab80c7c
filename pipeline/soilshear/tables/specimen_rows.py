"""Specimens, their results and their materials as table rows, and back."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace

from soilshear.model.certificate_items import CertificateItems
from soilshear.model.findings import Finding
from soilshear.model.material import Material
from soilshear.model.record import TestRecord
from soilshear.model.results import (
    Dilation,
    End,
    Extremes,
    Failure,
    Friction,
    Processing,
    ShearResult,
    Softening,
    SpecimenResult,
    Start,
    StatePoint,
    Timing,
    Travel,
)
from soilshear.model.specimen import (
    AgsLabels,
    AppliedStresses,
    ClientIdentifiers,
    Decisions,
    Geometry,
    Reported,
    Source,
    Specimen,
    StageDetails,
    State,
)
from soilshear.tables.columns import Row, selected
from soilshear.tables.flat_rows import filled, flat, is_yes, yes_or_no
from soilshear.tables.paper_columns import PRINTED
from soilshear.tables.sheets import MATERIALS_SHEET

_PRINTED = [column.name for column in PRINTED]
_RESIDUAL = ("tau_residual_kpa", "normal_stress_residual_kpa", "residual_reached")
_OF_SPECIMEN = ("start_deviator_kpa", "consolidation_type", "shear_direction", "drainage_boundaries")
_PROPERTIES = [column.name for column in MATERIALS_SHEET[1:]]


def _present(row: Row) -> Row:
    return {name: value for name, value in row.items() if value is not None}


def specimen_row(specimen: Specimen) -> Row:
    """Without the `printed` values, which the results keep in a table of their own."""
    row = {
        "specimen": specimen.name,
        "series": specimen.series,
        "material": specimen.material,
        "set": specimen.set,
        "test": specimen.test,
        "origin": specimen.origin,
        "stage_of": specimen.stage_of,
    }
    for details in (
        specimen.source,
        specimen.geometry,
        specimen.applied,
        specimen.state,
        specimen.client,
        specimen.items,
        specimen.ags,
        specimen.decisions,
        specimen.reported,
    ):
        row |= vars(details)
    return _present(row)


def specimen_from(row: Row) -> Specimen:
    return filled(
        Specimen,
        row,
        name=row["specimen"],
        source=filled(Source, row),
        geometry=filled(Geometry, row),
        applied=filled(AppliedStresses, row),
        state=filled(State, row),
        client=filled(ClientIdentifiers, row),
        items=filled(CertificateItems, row),
        ags=filled(AgsLabels, row),
        decisions=filled(Decisions, row),
        reported=filled(Reported, row),
        printed=selected(row, _PRINTED),
        stages=tuple(map(_stage_details_from, json.loads(row["stage_details"]))) if "stage_details" in row else (),
    )


def _stage_details_row(stage: StageDetails) -> Row:
    own = {"stage": stage.number, "source_file": stage.source_file}
    return _present(own | vars(stage.applied) | vars(stage.geometry) | vars(stage.decisions))


def _stage_details_from(row: Row) -> StageDetails:
    return StageDetails(
        number=row["stage"],
        source_file=row.get("source_file"),
        applied=filled(AppliedStresses, row),
        geometry=filled(Geometry, row),
        decisions=filled(Decisions, row),
    )


def shear_row(shear: ShearResult) -> Row:
    """The published columns of one shear stage."""
    row = vars(shear.start) | vars(shear.processing) | vars(shear.timing) | vars(shear.softening)
    row |= vars(shear.state_point)
    for prefix, values in (
        ("failure", shear.failure),
        ("phi_peak", shear.friction),
        ("psi_max", shear.dilation),
        ("end", shear.end),
    ):
        row |= vars(values)
        row[f"{prefix}_displacement_mm"], row[f"{prefix}_strain_pct"] = values.at.displacement_mm, values.at.strain_pct
    del row["at"], row["mobilised_deg"]
    row |= {f"phi_{strain_pct:g}pct_deg": angle for strain_pct, angle in shear.friction.mobilised_deg.items()}
    row["phi_peak_is_highest"] = yes_or_no(shear.friction.phi_peak_is_highest)
    row["steady_state"] = yes_or_no(shear.end.steady_state)
    row["residual_reached"] = yes_or_no(shear.end.residual_reached)
    return _present(row)


def stage_row(shear: ShearResult) -> Row:
    """All that is known of one shear stage."""
    return {"stage": shear.stage} | shear_row(shear) | flat(shear.extremes)


def shear_from(row: Row) -> ShearResult:
    def travel(prefix: str) -> Travel:
        return Travel(displacement_mm=row.get(f"{prefix}_displacement_mm"), strain_pct=row.get(f"{prefix}_strain_pct"))

    mobilised_deg = {
        float(name.removeprefix("phi_").removesuffix("pct_deg")): angle
        for name, angle in row.items()
        if name.endswith("pct_deg")
    }
    is_highest = is_yes(row.get("phi_peak_is_highest"))
    return ShearResult(
        stage=row.get("stage", 1),
        start=filled(Start, row),
        processing=filled(Processing, row),
        failure=filled(Failure, row, at=travel("failure")),
        friction=filled(
            Friction, row, at=travel("phi_peak"), mobilised_deg=mobilised_deg, phi_peak_is_highest=is_highest
        ),
        dilation=filled(Dilation, row, at=travel("psi_max")),
        end=filled(
            End,
            row,
            at=travel("end"),
            steady_state=is_yes(row.get("steady_state")),
            residual_reached=is_yes(row.get("residual_reached")),
        ),
        timing=filled(Timing, row),
        softening=filled(Softening, row),
        state_point=filled(StatePoint, row),
        extremes=filled(Extremes, row),
    )


def record_row(record: TestRecord) -> Row:
    """Without the log and the findings."""
    specimen = record.specimen
    given = shear_row(record.given) if record.given else {}
    given.pop("stage_kind", None)
    stages = json.dumps([_stage_details_row(stage) for stage in specimen.stages]) if specimen.stages else None
    staging = _present({"stage_details": stages, "stage_order": specimen.stage_order})
    return specimen_row(specimen) | dict(specimen.printed) | given | staging


def record_from(row: Row, findings: Iterable[Finding] = ()) -> TestRecord:
    given = shear_from(row) if row["kind"] == "result" else None
    return TestRecord(specimen=specimen_from(row), given=given, findings=tuple(findings))


def result_row(result: SpecimenResult) -> Row:
    """A row of results/specimens.csv. What was measured takes the place of what was stated."""
    row = specimen_row(result.specimen) | flat(result.state) | shear_row(result.shear)
    residuals = [shear for shear in result.shears[1:] if shear.end.tau_residual_kpa is not None]
    if residuals:
        row |= selected(shear_row(residuals[0]), _RESIDUAL)
    return row | {"status": result.status, "stages": len(result.shears)}


def published_stage_rows(result: SpecimenResult) -> list[Row]:
    """The specimen's rows of results/stages.csv."""
    rows = []
    for shear in result.shears:
        own = result.specimen.at_stage(shear.stage)
        file = own.stage_details(shear.stage).source_file or own.source.source_file
        row = {"specimen": own.name, "stage": shear.stage, "status": result.stage_status(shear), "source_file": file}
        is_stated = shear.stage == 1 or own.states_stress_of(shear.stage)
        rows.append(
            (flat(own.applied, without=_OF_SPECIMEN) if is_stated else {})
            | flat(own.decisions)
            | row
            | shear_row(shear)
        )
    return rows


def result_from(row: Row, findings: Iterable[Finding], stage_rows: Sequence[Row] = ()) -> SpecimenResult:
    specimen = specimen_from(row)
    if len(stage_rows) > 1:
        specimen = replace(specimen, stages=tuple(map(_stage_details_from, stage_rows)))
        shears = tuple(map(shear_from, stage_rows))
    else:
        shears = () if row.get("stages") == 0 else (shear_from(row),)
    return SpecimenResult(specimen=specimen, state=specimen.state, shears=shears, findings=tuple(findings))


def material_row(material: Material) -> Row:
    place = {"series": material.series, "source_file": material.source_file, "source_line": material.source_line}
    return {"material": material.name, **material.properties, "origin": material.origin, **place}


def material_from(row: Row) -> Material:
    is_excluded = row.get("status") == "excluded"
    return filled(Material, row, name=row["material"], properties=selected(row, _PROPERTIES), is_excluded=is_excluded)
