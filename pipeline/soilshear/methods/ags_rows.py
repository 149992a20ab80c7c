"""Which of a specimen's shear stages make a row of an AGS4 file."""

from dataclasses import dataclass

from soilshear.methods.shear_box import ONE_STRESS_SHARE
from soilshear.model.results import ShearResult, SpecimenResult


@dataclass(frozen=True)
class AgsStage:
    """The stages that give a row its peak and its residual, and the forward traverses made up to that residual."""

    peak: ShearResult | None
    residual: ShearResult | None
    traverses: int | None = None

    @property
    def shear(self) -> ShearResult:
        shear = self.peak or self.residual
        assert shear is not None
        return shear


def ags_stages(result: SpecimenResult) -> list[AgsStage]:
    """One for each stress, without the stages that give no point."""
    rows: list[AgsStage] = []
    traverses = 0
    for shear in result.shears:
        kind = shear.start.stage_kind
        traverses += kind in ("first_traverse", "traverse")
        peak = shear if kind != "traverse" and shear.failure.tau_peak_kpa is not None else None
        residual = shear if shear.end.tau_residual_kpa is not None else None
        if result.lacks_stage(shear.stage) or not (peak or residual):
            continue
        if kind != "traverse":
            rows.append(AgsStage(peak, residual))
        elif rows and rows[-1].residual is None and _at_one_stress(rows[-1].shear, shear):
            rows[-1] = AgsStage(rows[-1].peak, residual, traverses)
        else:
            rows.append(AgsStage(None, residual, traverses))
    return rows


def is_in_stages(result: SpecimenResult) -> bool:
    """A multi-stage test, or a reversed box that gave residuals under several stresses."""
    return result.is_multi_stage or (len(result.shears) > 1 and len(ags_stages(result)) > 1)


def _at_one_stress(first: ShearResult, second: ShearResult) -> bool:
    first_kpa, second_kpa = first.start.start_stress_kpa or 0, second.start.start_stress_kpa or 0
    return abs(second_kpa - first_kpa) <= ONE_STRESS_SHARE * first_kpa
