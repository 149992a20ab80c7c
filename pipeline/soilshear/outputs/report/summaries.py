"""What the tables of strength parameters and of specimens show."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from soilshear.model.causes import cause_of
from soilshear.model.fits import CriticalEstimate, EnvelopeFit
from soilshear.model.grouping import grouped
from soilshear.model.results import SpecimenResult
from soilshear.model.review import ReviewedFinding
from soilshear.model.specimen import MaterialKey, SetKey
from soilshear.outputs.results import Results


@dataclass(frozen=True)
class SetSummary:
    """The peak envelope, in effective stress if there is one, or the residual one. `warnings` counts the open ones."""

    key: SetKey
    envelope: EnvelopeFit | None
    warnings: int


@dataclass(frozen=True)
class MaterialSummary:
    """One material in one kind of test."""

    key: MaterialKey
    specimens: list[SpecimenResult]
    sets: list[SetSummary]
    phi_cv: CriticalEstimate | None

    @cached_property
    def has_several_series(self) -> bool:
        return len({each.key.series for each in self.sets}) > 1


def material_summaries(specimens: Iterable[SpecimenResult], results: Results) -> list[MaterialSummary]:
    summaries = []
    for key, members in grouped(specimens, lambda result: result.material_key).items():
        set_keys = dict.fromkeys(member.set_key for member in members)
        sets = [summary for set_key in set_keys for summary in _set_summaries(set_key, results)]
        summaries.append(MaterialSummary(key, members, sets, results.phi_cv(key)))
    return summaries


def _set_summaries(key: SetKey, results: Results) -> list[SetSummary]:
    residual = results.envelope(key, "residual")
    envelope = results.envelope(key, "peak") or results.envelope(key, "total") or residual
    # The envelope's status has a tag of its own, so the warning about it is not counted again.
    status = envelope.model.status if envelope else None
    main = SetSummary(key, envelope, sum(each.finding.code != status for each in results.set_warnings(key)))
    return [main] if residual in (None, envelope) else [main, SetSummary(key, residual, 0)]


def causes(findings: Iterable[ReviewedFinding]) -> list[list[ReviewedFinding]]:
    """One cause in many files together, but apart for each reason that it was accepted with."""
    return list(grouped(findings, lambda each: (each.accepted, cause_of(each.finding))).values())


class SpecimenColumn(NamedTuple):
    heading: str
    places: int
    value: Callable[[SpecimenResult], float | bool | None]


_SPECIMEN_COLUMNS = (
    SpecimenColumn("σ (kPa)", 1, lambda result: result.shear.failure.normal_stress_kpa),
    SpecimenColumn("Confining (kPa)", 1, lambda result: result.shear.start.confining_stress_kpa),
    SpecimenColumn("e", 3, lambda result: result.state.void_ratio),
    SpecimenColumn("D_r (%)", 0, lambda result: result.state.relative_density_pct),
    SpecimenColumn("State parameter", 3, lambda result: result.shear.state_point.state_parameter),
    SpecimenColumn("q_peak (kPa)", 1, lambda result: result.shear.failure.q_peak_kpa),
    SpecimenColumn("τ_peak (kPa)", 1, lambda result: result.shear.failure.tau_peak_kpa),
    SpecimenColumn("φ_peak (°)", 1, lambda result: result.shear.friction.phi_peak_deg),
    SpecimenColumn("ψ_max (°)", 1, lambda result: result.shear.dilation.psi_max_deg),
    SpecimenColumn("φ_end (°)", 1, lambda result: result.shear.end.phi_end_deg),
    SpecimenColumn("Steady state", 0, lambda result: result.shear.end.steady_state),
)


def specimen_columns(specimens: Sequence[SpecimenResult]) -> list[SpecimenColumn]:
    """The columns in which any of these specimens has a value."""
    return [column for column in _SPECIMEN_COLUMNS if any(column.value(each) is not None for each in specimens)]
