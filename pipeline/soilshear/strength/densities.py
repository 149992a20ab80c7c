"""Whether a set's specimens are of one density."""

from collections.abc import Iterable

from soilshear.model.results import SpecimenResult
from soilshear.model.settings import ValidateSettings

DENSITY_PER_COMPACTION = 5
"""One point of relative compaction is about five of relative density, since the loosest sand is at about 80 %."""


def mixed_densities(members: Iterable[SpecimenResult], limits: ValidateSettings) -> str | None:
    """Their range in words, if it is too wide for one set."""
    states, spread = [member.state for member in members], limits.max_void_ratio_spread
    # The first measure that two specimens have. Consolidation itself makes the void ratios of one set differ.
    for given, most, wording in (
        (
            [each.relative_density_pct for each in states],
            limits.max_density_spread_pct,
            "relative density {:.0f} to {:.0f} %",
        ),
        (
            [each.relative_compaction_pct for each in states],
            limits.max_density_spread_pct / DENSITY_PER_COMPACTION,
            "relative compaction {:.0f} to {:.0f} %",
        ),
        ([each.initial_void_ratio for each in states], spread, "void ratio as placed {:.2f} to {:.2f}"),
        ([each.void_ratio for each in states], spread, "void ratio {:.2f} to {:.2f}"),
    ):
        values = [value for value in given if value is not None]
        if len(values) >= 2:
            return wording.format(min(values), max(values)) if max(values) - min(values) > most else None
    return None
