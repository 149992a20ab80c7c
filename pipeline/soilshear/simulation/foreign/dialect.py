"""How one laboratory writes: its words, their spelling, and its units."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from random import Random

import yaml

_LANGUAGES = {"en": 34, "short": 12, "greek": 11, "ascii": 11, "de": 8, "es": 7, "pt": 6, "fr": 6, "it": 5}
_SYMBOLS = ("greek", "ascii")
_SPELLINGS = {"plain": 55, "lower case": 8, "upper case": 7, "CamelCase": 12, "joined": 4, "underscores": 14}
_UNIT_FORMS = {"{} ({})": 34, "{} [{}]": 22, "{}({})": 6, "{}_{}": 10, "{} {}": 4, "{} / {}": 4, "second row": 20}
# Weight, and the choices of unit for each dimension.
_UNIT_SYSTEMS = {
    "SI": (72, "kPa kPa kPa kN/m2 kN/m²", "N kN", "mm", "mm2 cm2 mm²", "cm3 mm3 ml cm³"),
    "large SI": (10, "MPa bar N/mm2", "kN daN", "mm mm cm", "cm2", "cm3 cc"),
    "technical": (8, "kgf/cm2 kg/cm2", "kgf kg", "mm cm", "cm2", "cm3"),
    "US": (10, "psi psi psf ksf", "lbf lb", "in", "in2", "in3 cc"),
}
# Each unit in mm, N, kPa, per cent and seconds.
UNIT_SIZES = {
    **{"kPa": 1, "kN/m2": 1, "kN/m²": 1, "MPa": 1000, "N/mm2": 1000, "bar": 100, "kgf/cm2": 98.0665},
    **{"kg/cm2": 98.0665, "psi": 6.894757, "psf": 0.04788026, "ksf": 47.88026},
    **{"N": 1, "daN": 10, "kN": 1000, "kgf": 9.80665, "kg": 9.80665, "lbf": 4.448222, "lb": 4.448222},
    **{"mm": 1, "cm": 10, "in": 25.4, "mm2": 1, "mm²": 1, "cm2": 100, "in2": 645.16},
    **{"mm3": 1, "cm3": 1000, "cm³": 1000, "ml": 1000, "cc": 1000, "in3": 16387.064},
    **{"%": 1, "-": 100, "mm/mm": 100, "s": 1, "min": 60, "°C": 1, "V": 1, "": 1},
}
_OPAQUE = ("Ch{}", "CH {}", "AI{}", "Sensor {}", "Var{}", "Kanal {}", "Xdcr{}", "Aux {}", "Brelt{}", "Quon {}")


@cache
def _words() -> dict[str, dict[str, str]]:
    words: dict[str, dict[str, str]] = yaml.safe_load(files(__package__).joinpath("words.yaml").read_text("utf-8"))
    return words


def dimension_of(entry: str) -> str:
    return _words()[entry]["is"]


@dataclass(frozen=True)
class Dialect:
    language: str
    spelling: str
    unit_form: str
    unit_system: str
    units: dict[str, str]

    def word(self, random: Random, entry: str) -> str:
        choices = _words()[entry]
        return random.choice(choices.get(self.language, choices["en"]).split("|"))

    def heading(self, random: Random, entry: str) -> str:
        word = self.word(random, entry)
        # A symbol's case is part of its meaning.
        if len(word) <= 3 or "σ" in word:
            return word
        parts = word.replace(".", "").split()
        return {
            "plain": word,
            "lower case": word.lower(),
            "upper case": word.upper(),
            "CamelCase": "".join(part[0].upper() + part[1:] for part in parts),
            "joined": "".join(parts).lower(),
            "underscores": "_".join(parts).lower(),
        }[self.spelling]

    def with_unit(self, word: str, unit: str) -> str:
        form = "{} ({})" if self.unit_form == "second row" else self.unit_form
        if form == "{}_{}":
            unit = {"%": "pct", "-": "fraction"}.get(unit, unit)
        elif unit == "-" and form[-1] == "}":
            unit = "mm/mm"
        return form.format(word, unit) if unit else word


def opaque_heading(random: Random, number: int) -> str:
    return random.choice(_OPAQUE).format(number)


def choose_dialect(random: Random) -> Dialect:
    language, spelling, unit_form = (
        random.choices(list(weights), list(weights.values()))[0] for weights in (_LANGUAGES, _SPELLINGS, _UNIT_FORMS)
    )
    system = random.choices(list(_UNIT_SYSTEMS), [choices[0] for choices in _UNIT_SYSTEMS.values()])[0]
    choices = dict(zip(("stress", "force", "length", "area", "volume"), _UNIT_SYSTEMS[system][1:], strict=True))
    choices |= {"strain": "% % % % % - mm/mm", "time": "s min", "temperature": "°C", "voltage": "V"}
    units = {dimension: random.choice(names.split()) for dimension, names in choices.items()}
    units |= {"ratio": "", "count": ""}
    return Dialect(language, "plain" if language in _SYMBOLS else spelling, unit_form, system, units)
