"""Headers that no list holds, read from their parts: words in six languages, symbols and the unit's dimension."""

from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

import yaml

from soilshear.model.channels import DIMENSIONS, ApparatusName, Channel

Meanings = frozenset[str]
_SHORTEST_ABBREVIATION = 4
"""Three letters begin too many words; the usual ones, such as `vol`, are listed."""
_LONGEST_WORD = 40


def packaged_yaml(file: str) -> dict[str, Any]:
    """A list of words beside this module. Every value stays text, so that `no` and `on` are words too."""
    text = files("soilshear.readers").joinpath(file).read_text(encoding="utf-8")
    loaded: dict[str, Any] = yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    return loaded


@cache
def rules() -> dict[str, Any]:
    return packaged_yaml("vocabulary.yaml")


@cache
def _dictionary() -> dict[str, Meanings]:
    """Each word, and each beginning that can mean only one thing."""
    whole = {word: frozenset(meaning.split()) for meaning, words in rules()["words"].items() for word in words}
    beginnings: dict[str, set[Meanings]] = {}
    for word, meanings in whole.items():
        for end in range(_SHORTEST_ABBREVIATION, len(word)) if meanings else ():
            beginnings.setdefault(word[:end], set()).add(meanings)
    return {start: found.pop() for start, found in beginnings.items() if len(found) == 1} | whole


@lru_cache(maxsize=8192)
def _joined(word: str) -> Meanings | None:
    """`porenwasserdruck` or `axialstrain`, parted into known words, the longest first."""
    if word in _dictionary():
        return _dictionary()[word]
    for cut in range(min(len(word), _LONGEST_WORD) - 2, 1, -1):
        first = _dictionary().get(word[:cut])
        # `de` and `in` begin too many words to be parted from them.
        if first is not None and (first or cut > 2) and (rest := _joined(word[cut:])) is not None:
            return first | rest
    return None


def _word_meanings(word: str, apparatus: ApparatusName) -> Meanings | None:
    letters = rules()["letters"][apparatus]
    if word in letters:
        return frozenset([letters[word]])
    if (found := _joined(word)) is not None:
        return found
    for letter, rest in ((word[0], word[1:]), (word[-1], word[:-1])):
        if letter in letters and len(rest) >= _SHORTEST_ABBREVIATION and (found := _joined(rest)):
            return found | {letters[letter]}
    return None


def meanings_of(words: Sequence[str], apparatus: ApparatusName) -> Meanings | None:
    """None unless every word is understood."""
    each = [_word_meanings(word, apparatus) for word in words]
    return None if None in each else frozenset().union(*filter(None, each))


@cache
def _channels(apparatus: ApparatusName) -> dict[tuple[Meanings, str], Channel]:
    return {
        (frozenset(phrase.split()), DIMENSIONS[channel]): channel
        for channel, phrases in rules()["channels"][apparatus].items()
        for phrase in phrases
    }


def by_words(words: Sequence[str], dimension: str | None, apparatus: ApparatusName) -> Channel | None:
    """`dimension` is the unit's. It chooses between a vertical displacement, force and stress."""
    meanings = meanings_of(words, apparatus)
    if not meanings or max(map(len, words)) == 1:
        return None
    quantities = rules()["quantities"]
    if meanings & {"strain", "deformation"} or dimension == "strain":
        # Here `volume` says which strain.
        quantities = {name: dimensions for name, dimensions in quantities.items() if name != "volume"}
    named = [name for name in quantities if name in meanings]
    qualifiers = meanings - set(named)
    if dimension is None:
        # A bare `deformation` may be a length or a strain.
        if not qualifiers or not named or named == ["deformation"]:
            return None
        dimension = quantities[named[-1]][0]
    # A shear box's `Normal load (kPa)` is a stress; a triaxial cell's `Axial load (kPa)` could be either of two.
    is_load_as_stress = apparatus == "shear_box" and named == ["force"] and dimension == "stress"
    if not is_load_as_stress and any(dimension not in quantities[name] for name in named):
        return None
    if dimension == "stress" and "effective" not in qualifiers:
        qualifiers -= {"total"}
    return _channels(apparatus).get((qualifiers, dimension))


@cache
def _symbols(apparatus: ApparatusName) -> dict[tuple[str, str], Channel]:
    symbols = {}
    for channel, spellings in rules()["symbols"][apparatus].items():
        for spelling in spellings:
            symbols[spelling, DIMENSIONS[channel]] = channel
            for letter, typed in rules()["typed_as"].items():
                if spelling.startswith(letter):
                    symbols |= {(other + spelling[len(letter) :], DIMENSIONS[channel]): channel for other in typed}
    return symbols


def by_symbol(symbol: str, dimension: str | None, apparatus: ApparatusName) -> Channel | None:
    """Without a unit, only a Greek letter with its subscript is plain enough."""
    if dimension is None:
        dimension = "stress" if symbol.startswith("sig") else "strain" if symbol.startswith("eps") else ""
    return _symbols(apparatus).get((symbol, dimension))
