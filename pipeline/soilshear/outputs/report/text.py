"""Numbers and names as the report shows them."""

import re
from dataclasses import dataclass
from functools import lru_cache
from math import floor, log10

from markupsafe import Markup, escape

from soilshear.methods.catalogue import METHODS
from soilshear.model.channels import ApparatusName
from soilshear.model.estimate import Estimate
from soilshear.model.fits import CriticalEstimate
from soilshear.model.specimen import MaterialKey, SetKey, Specimen

SUBSCRIPT = re.compile(r"(?<![A-Za-z0-9_])(d?[A-Za-zα-ωΓΔ]′?)_([A-Za-z0-9]{1,4}%?)(?![A-Za-z0-9_])")
"""A one-letter symbol with a subscript, such as φ_cv."""
_CRITICAL_PLACES = {"phi_cv_deg": 1, "M": 2, "N": 2, "chi": 1}
_QUANTITIES = {"phi_cv_deg": "φ_cv", "e_critical": "e_crit", "gamma": "Γ", "lambda": "λ", "chi": "χ"}
_CRITICAL_METHODS = {
    "phi_psi": "φ–ψ regression",
    "end_of_test": "end of test",
    "zero_dilation": "zero dilation",
    "zero_strength_difference": "zero strength difference",
    "steady_state": "steady state",
    "state_dilatancy": "state and dilatancy",
}
MODEL_NAMES = {"power_law": "Power law", "duncan_chang": "Duncan–Chang", "hardening_soil": "Hardening Soil"}
NONE = "–"


@dataclass(frozen=True)
class CurveLabels:
    """The axes of an apparatus's curves. `unsigned_volume` is for a reading whose sign is unclear."""

    travel: str
    stress: str
    volume: str
    unsigned_volume: str
    rate: str


CURVE_LABELS: dict[ApparatusName, CurveLabels] = {
    "shear_box": CurveLabels(
        travel="Shear displacement u (mm)",
        stress="Shear stress τ (kPa)",
        volume="Vertical displacement v (mm)",
        unsigned_volume="Reading, sign unknown (mm)",
        rate="Dilation rate dv/du",
    ),
    "triaxial": CurveLabels(
        travel="Axial strain ε_a (%)",
        stress="Deviator stress q (kPa)",
        volume="Dilation −ε_v (%)",
        unsigned_volume="Reading, sign unknown (%)",
        rate="Dilation rate −dε_v/|dε_a|",
    ),
}


def fixed(value: float | None, places: int = 1) -> str:
    return NONE if value is None else f"{value:z.{places}f}".replace("-", "−")


def significant(value: float | None, digits: int = 4) -> str:
    if value is None or value == 0:
        return fixed(value, 0)
    if not 1e-4 <= abs(value) < 1e6:
        return f"{value:.{digits - 1}e}".replace("-", "−")
    return fixed(value, places(value, digits))


def places(value: float, digits: int) -> int:
    """The decimal places that show this many significant digits."""
    return max(digits - 1 - floor(log10(abs(value) or 1)), 0)


def as_given(value: float | str | None) -> str:
    return NONE if value is None else value if isinstance(value, str) else f"{value:g}".replace("-", "−")


def quantity(value: float | bool | None, unit: str = "", places: int = 1) -> str | None:
    """Rounded and with its unit, or yes or no."""
    if value is None:
        return None
    if isinstance(value, bool):
        return "yes" if value else "no"
    return fixed(value, places) + (unit if unit in ("", "°") else f"\u00a0{unit}")


def interval(estimate: Estimate | None, places: int = 1) -> Markup:
    if estimate is None:
        return Markup(NONE)
    value = Markup("<b>{}</b>").format(fixed(estimate.value, places))
    if estimate.low is None:
        return value
    low, high = fixed(estimate.low, places), fixed(estimate.high, places)
    return Markup('{} <span class="interval">[{}, {}]</span>').format(value, low, high)


def critical_estimate(fit: CriticalEstimate) -> Markup:
    return interval(fit.estimate, critical_places(fit.quantity))


def critical_places(quantity: str) -> int:
    return _CRITICAL_PLACES.get(quantity, 3)


@lru_cache(1024)
def symbols(text: str) -> Markup:
    """For the project's own wording only: a user's `a_1` is not a symbol."""
    return Markup(SUBSCRIPT.sub(r"\1<sub>\2</sub>", str(message(text))))


def message(text: str) -> Markup:
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def css_string(text: str) -> Markup:
    """Text for a style sheet, in which nothing but letters and digits stands as itself."""
    return Markup('"{}"').format("".join(c if c.isalnum() else f"\\{ord(c):06x}" for c in text))


def words(code: str) -> str:
    return code.replace("_", " ")


def sentence(reason: str) -> str:
    """With a full stop, and with a capital unless it starts with a symbol."""
    start = reason[:1].upper() if re.match("[a-z]{2,} ", reason) else reason[:1]
    return f"{start}{reason[1:].removesuffix('.')}."


def natural_order(name: str) -> list[str | float]:
    """A sort key that puts "50 kPa" before "100 kPa"."""
    parts = re.split(r"([0-9]+(?:\.[0-9]+)?)", name)
    return [float(part) if index % 2 else part for index, part in enumerate(parts)]


def equation_name(equation: str) -> str:
    """Such as "eq. 4.30" or "section 4.12"."""
    return f"eq. {equation}" if equation[0].isdigit() else equation.replace("-", " ")


def short_name(specimen: Specimen) -> str:
    """A specimen's name without its series."""
    return specimen.name.removeprefix(f"{specimen.series}/")


def method_name(key: SetKey | MaterialKey) -> str:
    return METHODS[key.test].label + (" extension" if key.direction == "extension" else "")


def level_name(fit: CriticalEstimate) -> str:
    return "all" if fit.stress_level_kpa is None else f"{fit.stress_level_kpa:g} kPa"


def quantity_name(fit: CriticalEstimate) -> str:
    return _QUANTITIES.get(fit.quantity, fit.quantity) + (" (°)" if fit.quantity.endswith("_deg") else "")


def adoption(fit: CriticalEstimate, shown_with: MaterialKey) -> str:
    """Where an adopted value comes from, and why."""
    tests = "" if fit.key == shown_with else f" ({method_name(fit.key)})"
    return f"By {critical_name(fit)}{tests}: {fit.reason}."


def critical_name(fit: CriticalEstimate, *, short: bool = False) -> str:
    if fit.method == "stress_dilatancy":
        author = "Taylor" if METHODS[fit.key.test].apparatus.name == "shear_box" else "Rowe"
        return author if short else f"{author}'s stress–dilatancy"
    if short and fit.method == "phi_psi":
        return f"φ–ψ, {level_name(fit)}"
    return _CRITICAL_METHODS[fit.method]
