"""Headers that spell out a triaxial stress, such as `q = (σ1-σ3)/2`. Laboratories differ on the letters."""

import re

from soilshear.model.channels import Channel

FORMULAS: dict[Channel, str] = {
    "deviator_stress": "σ1 − σ3",
    "half_deviator_stress": "(σ1 − σ3)/2",
    "mean_stress": "(σ1 + 2σ3)/3",
    "mean_effective_stress": "(σ1′ + 2σ3′)/3",
    "centre_stress": "(σ1 + σ3)/2",
    "centre_effective_stress": "(σ1′ + σ3′)/2",
}
_PRIMES = re.compile("[′’´`ʹ]")
_AXIAL, _RADIAL = (rf"(?:σ|sigma|sig|s)'?_?[{subscripts}]'?" for subscripts in ("1av", "3rh"))


def _share(terms: str, divisor: int, *factors: str) -> str:
    before = "|".join([f"1/{divisor}", rf"\(1/{divisor}\)", *factors])
    return rf"\({terms}\)'?/{divisor}|(?:{before})\({terms}\)'?"


_PATTERNS: dict[Channel, str] = {
    "half_deviator_stress": _share(f"{_AXIAL}-{_RADIAL}", 2, "½", "0[.,]5"),
    "deviator_stress": rf"{_AXIAL}-{_RADIAL}|\({_AXIAL}-{_RADIAL}\)",
    "centre_stress": _share(rf"{_AXIAL}\+{_RADIAL}", 2, "½", "0[.,]5"),
    "mean_stress": _share(rf"{_AXIAL}\+2{_RADIAL}", 3, "⅓"),
}
_EFFECTIVE: dict[Channel, Channel] = {
    "centre_stress": "centre_effective_stress",
    "mean_stress": "mean_effective_stress",
}


def spelled_out(text: str) -> tuple[str, Channel] | None:
    """What stands before the formula that ends a header without its unit, and the channel that the formula gives."""
    plain = re.sub(r"[\s*×·]|\(\s*\)|\[\s*\]", "", _PRIMES.sub("'", re.sub("[−–]", "-", text.casefold())))
    for channel, pattern in _PATTERNS.items():
        found = re.fullmatch(rf"(?P<label>[^=/(]*?)[=:,]?(?:{pattern}|[(\[](?:{pattern})[)\]]),?", plain)
        if found:
            is_effective = "'" in plain or "eff" in found["label"]
            return found["label"], _EFFECTIVE.get(channel, channel) if is_effective else channel
    return None
