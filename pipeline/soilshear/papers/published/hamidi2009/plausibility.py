"""Whether gravel can lower the minimum void ratio as far as a prediction's inputs say."""

from collections.abc import Mapping

# Above this the grains of gravel touch, and the paper's relations end.
_MOST_GRAVEL_PCT = 60
# Here the b of eq. 9 has fallen to zero at the paper's lowest stress: 0.8/(3 − 0.003·150) is 0.31.
_LARGEST_DROP = 0.3
# Limits are stated to two decimals, and their difference is no better.
_ROUNDING = 0.01


def implausible_drop(values: Mapping[str, float]) -> str:
    """At best, gravel is solid that floats in the densest sand: e_min of the mixture = e_min of the sand·(1 − G)."""
    sand = values.get("e_min_sand")
    drop = values["e_min_drop"] if "e_min_drop" in values else values["e_min_sand"] - values["e_min_mixture"]
    gravel_pct = values.get("gravel_pct", _MOST_GRAVEL_PCT)
    if drop < 0:
        cause = "floating gravel lowers e_min, so the two values may be swapped"
    elif sand is not None and drop > (most := sand * gravel_pct / 100) + _ROUNDING:
        cause = f"{gravel_pct:g} % of gravel can lower an e_min of {sand:g} by {most:.2g} at most"
    elif drop > _LARGEST_DROP + _ROUNDING:
        cause = f"beyond {_LARGEST_DROP:g}, eq. 9 has dilation weaken the soil"
    else:
        return ""
    return f"A drop in e_min of {drop:.3g} is implausible: {cause}. Check e_min of the sand and of the mixture."
