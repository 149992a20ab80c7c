"""The table of a specimen's stages or traverses, by which each point is traced to its file and line."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from soilshear.model.curve import RESIDUAL_SHARE, Curve
from soilshear.model.results import ShearResult, SpecimenResult, Status
from soilshear.outputs.report.text import NONE, fixed


@dataclass(frozen=True)
class StageLine:
    """`point` says what the stage gives, and at which lines of its file."""

    number: int
    status: Status
    values: list[str]
    source_file: str
    lines: str
    point: str
    reason: str | None


@dataclass(frozen=True)
class StageTable:
    headings: list[str]
    lines: list[StageLine]


_Value = Callable[[ShearResult], float | None]


def _of_peak(value: _Value) -> _Value:
    """The highest stress of a later traverse is no peak of the soil."""
    return lambda shear: None if shear.start.stage_kind == "traverse" else value(shear)


def _of_traverse(value: _Value) -> _Value:
    return lambda shear: value(shear) if shear.start.stage_kind == "traverse" else None


def _mpa(kpa: float | None) -> float | None:
    return None if kpa is None else kpa / 1000


def _of_cylinder(value: _Value) -> _Value:
    return lambda shear: value(shear) if shear.start.direction else None


_COLUMNS: tuple[tuple[str, int, _Value], ...] = (
    ("Stress at start (kPa)", 1, lambda shear: shear.start.start_stress_kpa),
    ("Height (mm)", 2, _of_cylinder(lambda shear: shear.start.shear_height_mm)),
    ("Area (mm²)", 0, _of_cylinder(lambda shear: shear.start.shear_area_mm2)),
    ("u at failure (mm)", 2, _of_peak(lambda shear: shear.failure.at.displacement_mm)),
    ("ε_a at failure (%)", 2, lambda shear: shear.failure.at.strain_pct),
    ("σ (kPa)", 1, _of_peak(lambda shear: shear.failure.normal_stress_kpa)),
    ("σ′_3 (kPa)", 1, lambda shear: shear.failure.radial_stress_failure_kpa),
    ("q_peak (kPa)", 1, lambda shear: shear.failure.q_peak_kpa),
    ("τ_peak (kPa)", 1, _of_peak(lambda shear: shear.failure.tau_peak_kpa)),
    ("Secant φ (°)", 1, _of_peak(lambda shear: shear.failure.phi_failure_deg)),
    ("E_50 (MPa)", 1, lambda shear: _mpa(shear.failure.e50_kpa)),
    ("E_ur (MPa)", 1, lambda shear: _mpa(shear.processing.e_ur_kpa)),
    ("τ, last quarter (kPa)", 1, _of_traverse(lambda shear: shear.end.tau_end_kpa)),
    ("φ, last quarter (°)", 1, _of_traverse(lambda shear: shear.end.phi_end_deg)),
)


def stage_table(result: SpecimenResult, curves: Mapping[int, Curve]) -> StageTable:
    """Without the columns in which no stage has a value. `curves` are by stage."""
    columns = [column for column in _COLUMNS if any(column[2](shear) is not None for shear in result.shears)]
    lines = []
    for shear in result.shears:
        own, curve = result.specimen.stage_details(shear.stage), curves[shear.stage]
        lines.append(
            StageLine(
                number=shear.stage,
                status=result.stage_status(shear),
                values=[fixed(value(shear), places) for _, places, value in columns],
                source_file=own.source_file or result.specimen.source.source_file,
                lines=f"{curve.lines[0]}–{curve.lines[-1]}",
                point=_point(shear, curve),
                reason=own.decisions.exclude,
            )
        )
    return StageTable([heading for heading, _, _ in columns], lines)


def _point(shear: ShearResult, curve: Curve) -> str:
    if shear.start.stage_kind != "traverse":
        return NONE if shear.failure.failure_line is None else f"failure, line {shear.failure.failure_line}"
    late = curve.lines[curve.travel >= (1 - RESIDUAL_SHARE) * curve.travel[-1]]
    name = {True: "residual", False: "no residual reached", None: "last quarter"}[shear.end.residual_reached]
    return f"{name}, lines {late[0]}–{late[-1]}"
