"""Numbers and names as the report shows them."""

import re
from math import floor, log10

from markupsafe import Markup, escape

from soilshear.tables.columns import Row

SUBSCRIPT = re.compile(r"(?<![A-Za-z0-9_])(d?[A-Za-zα-ωΓΔ]′?)_([A-Za-z0-9]{1,4}%?)(?![A-Za-z0-9_])")
"""A one-letter symbol with a subscript, such as φ_cv."""
_PLACES = {"_kpa": 1, "_deg": 1, "_mm": 2, "_mm2": 0, "_pct": 1, "_g": 1, "_g_cm3": 3, "b_value": 2, "gs": 2}
_UNITS = {"_kpa": " kPa", "_deg": "°", "_mm": " mm", "_mm2": " mm²", "_pct": " %", "_g": " g", "_g_cm3": " g/cm³"}
_QUANTITIES = {"phi_cv_deg": "φ_cv", "e_critical": "e_crit", "gamma": "Γ", "lambda": "λ"}
_METHODS = {
    "phi_psi": "φ–ψ regression",
    "end_of_test": "end of test",
    "zero_dilation": "zero dilation",
    "zero_strength_difference": "zero strength difference",
    "steady_state": "steady state",
}
NONE = "–"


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


def quantity(row: Row, name: str) -> str:
    """A cell, rounded and with the unit that its column's name ends in."""
    value = row.get(name)
    if value is None or isinstance(value, str | int):
        return NONE if value is None else str(value)
    if name == "e50_kpa":
        return f"{significant(value / 1000, 3)}\u00a0MPa"
    places = next((places for end, places in _PLACES.items() if name.endswith(end)), 3)
    unit = next((unit for end, unit in _UNITS.items() if name.endswith(end)), "")
    return fixed(value, 2 if name.endswith("strain_pct") else places) + unit.replace(" ", "\u00a0")


def interval(value: float | None, low: float | None, high: float | None, places: int = 1) -> Markup:
    if value is None or low is None:
        return Markup("<b>{}</b>").format(fixed(value, places)) if value is not None else Markup(NONE)
    pattern = Markup('<b>{}</b> <span class="interval">[{}, {}]</span>')
    return pattern.format(*(fixed(number, places) for number in (value, low, high)))


def estimate(row: Row, name: str) -> Markup:
    """An envelope's column with its interval."""
    return interval(row.get(name), row.get(f"{name}_low"), row.get(f"{name}_high"))


def critical_estimate(row: Row) -> Markup:
    return interval(
        row.get("value"), row.get("low"), row.get("high"), {"phi_cv_deg": 1, "M": 2}.get(row["quantity"], 3)
    )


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


def short_name(row: Row) -> str:
    """A specimen's name without its series."""
    return str(row["specimen"]).removeprefix(f"{row['series']}/")


def level_name(row: Row) -> str:
    return f"{row['stress_level_kpa']:g} kPa" if "stress_level_kpa" in row else "all"


def quantity_name(row: Row) -> str:
    return _QUANTITIES.get(row["quantity"], str(row["quantity"])) + (" (°)" if row["quantity"].endswith("_deg") else "")


def critical_name(row: Row, *, short: bool = False) -> str:
    if row["method"] == "stress_dilatancy":
        return ("Taylor" if row["test"] == "direct_shear" else "Rowe") + ("" if short else "'s stress–dilatancy")
    return f"φ–ψ, {level_name(row)}" if short and row["method"] == "phi_psi" else _METHODS[row["method"]]
