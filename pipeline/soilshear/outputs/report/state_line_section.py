"""The critical state line on a material's page, which is shared by its drained and undrained tests."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

from soilshear.model.fits import POOLED_TEST, STATE_DILATANCY, CriticalEstimate
from soilshear.model.grouping import grouped
from soilshear.model.results import SpecimenResult
from soilshear.outputs.report.figures.state_line import ShownTest, state_line_chart
from soilshear.outputs.report.figures.store import Figures
from soilshear.outputs.results import Results

_MOST_PATHS = 30


@dataclass(frozen=True)
class StateLineSection:
    """`left_out` are the usable tests that give no point. `paths` of the `logged` tests are drawn."""

    fits: list[CriticalEstimate]
    figure: str | None
    left_out: list[SpecimenResult]
    paths: int
    logged: int


def state_line_sections(
    members: Sequence[SpecimenResult], results: Results, figures: Figures
) -> list[StateLineSection]:
    """One for compression and one for extension, if there are tests for them."""
    sections = []
    for key, own in sorted(grouped(members, lambda each: each.material_key._replace(test=POOLED_TEST)).items()):
        keys = sorted({key, *(each.material_key for each in own)})
        fits = [fit for each in keys for fit in results.critical[each] if fit.method == STATE_DILATANCY]
        if not fits:
            continue
        logged = [each for each in own if each.is_usable and each.shear.state_point.p_start_kpa is not None]
        logged.sort(key=lambda each: each.shear.state_point.p_start_kpa or 0)
        shown = logged[:: max(ceil(len(logged) / _MOST_PATHS), 1)]
        curves = [results.curves[each.specimen.name][each.shear.stage] for each in shown]
        figure = None
        if shown or any(fit.estimate for fit in fits):
            figure = figures.add(state_line_chart, fits, [ShownTest.of(each) for each in shown], curves=curves)
        left_out = [each for each in logged if each.shear.state_point.state_point is None]
        sections.append(StateLineSection(fits, figure, left_out, len(shown), len(logged)))
    return sections
