"""Which specimen detail a label names, such as `Ho [mm]` or `Void ratio after consolidation`."""

import re
from functools import cache, lru_cache
from typing import Literal

from soilshear.model.units import is_unit
from soilshear.readers import names
from soilshear.readers.table.headers import Header, parse_header, recognise
from soilshear.readers.vocabulary import meanings_of, rules

Moment = Literal["prepared", "saturation", "consolidated", "later"]
EFFECTIVE_CONFINEMENT = "effective_confining_kpa"
BARE_CONFINEMENT = "bare_confining_kpa"
"""A `Confining pressure`, which may be total or effective."""
EFFECTIVE_AXIAL_CONSOLIDATION = "effective_axial_consolidation_kpa"
AXIAL_CONSOLIDATION, RADIAL_CONSOLIDATION, K0 = "axial_consolidation_kpa", "radial_consolidation_kpa", "k0"
_OF_CONSOLIDATION = {
    frozenset({"axial", "effective"}): EFFECTIVE_AXIAL_CONSOLIDATION,
    frozenset({"radial", "effective"}): EFFECTIVE_CONFINEMENT,
    frozenset({"effective"}): EFFECTIVE_CONFINEMENT,
    frozenset({"axial"}): AXIAL_CONSOLIDATION,
    frozenset({"radial"}): RADIAL_CONSOLIDATION,
    frozenset({"deviator"}): "start_deviator_kpa",
}
_AXES = dict.fromkeys(("vertical", "major"), "axial") | dict.fromkeys(("horizontal", "lateral", "minor"), "radial")
_OF_CHANNEL = {
    "normal_stress": "normal_stress_kpa",
    "normal_force": "normal_load_n",
    "cell_pressure": "cell_pressure_kpa",
    "back_pressure": "back_pressure_kpa",
    "radial_effective_stress": EFFECTIVE_CONFINEMENT,
}
STRESSES = frozenset({*_OF_CHANNEL.values(), *_OF_CONSOLIDATION.values(), BARE_CONFINEMENT})
_CONSOLIDATED = {
    "height_mm": "consolidated_height_mm",
    "diameter_mm": "consolidated_diameter_mm",
    "void_ratio": "void_ratio",
    "settlement_mm": "settlement_mm",
}
_LONGEST_TITLE_WORDS = 4


@cache
def _labels() -> dict[str, str]:
    voids = {key: name for key, name in names.lookup("any_test").items() if name == "void_ratio"}
    return voids | names.lookup("details")


def _is_consolidation(word: str) -> bool:
    return word == "cons" or names.starts_with_any(word, "consolidation_stage")


def _moment(said: tuple[str, ...]) -> Moment | None:
    prepared, before, after = (
        any(word in rules()["moments"][kind] for word in said) for kind in ("prepared", "before", "after")
    )
    if any(map(_is_consolidation, said)):
        return "prepared" if before or prepared else "consolidated"
    if any(word == "sat" or word.startswith(("saturation", "saturac", "saturaz", "sattigung")) for word in said):
        return "saturation"
    if before and names.starts_with_any(" ".join(said), "shear_stage"):
        return "consolidated"
    return "later" if after else "prepared" if prepared or before else None


def section_of(title: str) -> Moment | None:
    """When the values under a title such as `Saturation` or `After test` were measured."""
    said = names.words(title)
    return _moment(said) if len(said) <= _LONGEST_TITLE_WORDS else None


def _words(label: Header) -> tuple[str, ...]:
    """With any remark in brackets, which may say when: `Void ratio (final)`."""
    apart = parse_header(names.humps_apart(label.text)) if label.name == label.whole[: len(label.name)] else label
    if label.unit and is_unit(label.unit):
        return names.apart(apart.name if apart.unit == label.unit else label.name)
    return names.apart((*apart.name, *names.words(label.unit or "")))


@lru_cache(maxsize=4096)
def detail_named(label: Header, section: Moment | None = None) -> str | None:
    """None also for a value from a moment that does not count, such as the cell pressure in saturation."""
    said = _words(label)
    name = _stress_named(label, said) or _consolidation_stress(said)
    if name == "cell_pressure_kpa" and _is_bare_confinement(said):
        name = BARE_CONFINEMENT
    if name:
        return None if section == "saturation" else name
    name, moment = _plain_detail(label, said)
    if name == "consolidated_void_ratio":
        return "void_ratio"
    if name is None or name == "b_value" or name.startswith("consolidated"):
        return name
    if moment == "consolidated" or (moment is None and section == "consolidated" and name == "settlement_mm"):
        return _CONSOLIDATED.get(name)
    if name == "settlement_mm" or moment in ("saturation", "later"):
        return None
    if moment is None and section == "later" and name not in ("dry_mass_g", "gs"):
        return None
    return "initial_void_ratio" if (name, moment) == ("void_ratio", "prepared") else name


def _stress_named(label: Header, said: tuple[str, ...]) -> str | None:
    # The unit may stand beside the value, so the label is tried with each that it could have.
    text = re.sub(r"(?i)\b(initial|nominal|target|constant|(during|in|for) shear(ing)?)\b", "", label.text)
    # `N = 3` counts something, and `CP 2` is a Portuguese specimen.
    if not label.unit and said in (("n",), ("cp",), ("s", "n")):
        return None
    for header in [label, parse_header(text)] if label.unit else [parse_header(text, unit) for unit in ("N", "kPa")]:
        for apparatus in ("shear_box", "triaxial"):
            named = recognise(header, apparatus)
            if named and named[0] in _OF_CHANNEL:
                return _OF_CHANNEL[named[0]]
    return None


def _is_bare_confinement(said: tuple[str, ...]) -> bool:
    is_total = any(word.startswith(("tot", "cell", "chamber")) for word in said)
    return not is_total and any(word.startswith("conf") for word in said)


def _consolidation_stress(said: tuple[str, ...]) -> str | None:
    """`Effective consolidation stress`. Without `effective`, it could be the cell pressure."""
    rest = [re.sub("^konsolid(ations|ierungs)", "", word) if "konsolid" in word else word for word in said]
    rest = [word for word in rest if word and not _is_consolidation(word)]
    rest = [word for word in rest if word not in ("after", "at", "end", "start", "before", "shear", "shearing")]
    meanings = meanings_of(rest, "triaxial") or frozenset()
    if _moment(said) != "consolidated" or "stress" not in meanings:
        return None
    return _OF_CONSOLIDATION.get(frozenset(_AXES.get(each, each) for each in meanings - {"cell", "stress"}))


def _plain_detail(label: Header, said: tuple[str, ...]) -> tuple[str | None, Moment | None]:
    if name := _symbol(said) or _labels().get(names.key(said)):
        return name, "prepared" if "initial" in said else None
    moments = rules()["moments"]
    rest = tuple(
        word
        for word in said
        if not any(word in listed for listed in moments.values())
        and not (_is_consolidation(word) or word == "sat" or names.starts_with_any(word, "shear_stage"))
    )
    name = _symbol(rest) or _labels().get(names.key(rest))
    # A name and then its symbol, which may say more: `Void ratio e0`.
    for cut in range(1, len(rest)):
        plain = _labels().get(names.key(rest[:cut]))
        symbol = _symbol(rest[cut:]) or _labels().get(names.key(rest[cut:]))
        if name is None and plain and symbol and symbol.endswith(plain):
            name = symbol
    return name or _labels().get(names.key(label.name)), _moment(said)


def _symbol(said: tuple[str, ...]) -> str | None:
    return next((name for name, symbols in rules()["detail_symbols"].items() if "".join(said) in symbols), None)


def mentions_detail(label: Header) -> bool:
    """Whether it is about a detail, at whatever moment."""
    return bool(detail_named(label) or _plain_detail(label, _words(label))[0])


def could_be(label: Header, section: Moment | None) -> str | None:
    """The detail that a label which was not used may hold, where losing it would change a result."""
    said = _words(label)
    if not set(said).isdisjoint(rules()["cannot_matter"]):
        return None
    text = f" {' '.join(said)} "
    name = next((name for name, parts in rules()["could_matter"].items() if any(part in text for part in parts)), None)
    # The back pressure of saturation usually stays on.
    return None if name != "back_pressure_kpa" and {_moment(said), section} & {"saturation", "later"} else name
