"""The known column names of names.yaml, and the rule by which two names are the same."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, Protocol

from soilshear.model.channels import DIMENSIONS, ApparatusName
from soilshear.model.units import dimension_of
from soilshear.readers.vocabulary import packaged_yaml, rules

_SYMBOLS = {
    "σ": " sigma ",
    "τ": " tau ",
    "ε": " eps ",
    "δ": " delta ",
    "∆": " delta ",
    "φ": " phi ",
    "ψ": " psi ",
}
_ELISIONS = re.compile(r"\b[dl]['’](?=\w)")
_PRIMES = re.compile(r"['′’´`ʹ]")
_LONGEST_JOINED = 50
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?!(?<=k)(?:Pa|N))(?=[A-Z])")


class Titled(Protocol):
    """A column's header."""

    @property
    def text(self) -> str: ...
    @property
    def name(self) -> tuple[str, ...]: ...
    @property
    def unit(self) -> str | None: ...


@cache
def known() -> dict[str, Any]:
    return packaged_yaml("names.yaml")


@lru_cache(maxsize=8192)
def words(text: str) -> tuple[str, ...]:
    """Lower-case words and numbers, without accents or punctuation."""
    plain = _PRIMES.sub(" effective ", _ELISIONS.sub("", text.casefold()))
    plain = "".join(_SYMBOLS.get(letter, letter) for letter in unicodedata.normalize("NFKD", plain))
    plain = "".join(letter for letter in plain if not unicodedata.combining(letter))
    return tuple(re.findall(r"[^\W\d_]+|\d+", plain))


def humps_apart(text: str) -> str:
    """`InitialHeight` as `Initial Height`. The units kPa and kN stay whole."""
    return _CAMEL_HUMP.sub(" ", text)


@cache
def _known_words() -> frozenset[str]:
    sections = [known()[name] for name in ("same_word", "any_test", "shear_box", "triaxial", "details", "test_label")]
    sections += [rules()[name] for name in ("words", "moments", "stage_words")]
    phrases = [phrase for section in sections for listed in section.values() for phrase in listed]
    return frozenset(word for phrase in phrases for word in words(phrase) if len(word) > 1)


@lru_cache(maxsize=8192)
def _parted(word: str) -> tuple[str, ...] | None:
    if word in _known_words():
        return (word,)
    for cut in range(len(word) - 2, 1, -1):
        if word[:cut] in _known_words() and (rest := _parted(word[cut:])):
            return word[:cut], *rest
    return None


def apart(said: Iterable[str]) -> tuple[str, ...]:
    """`fuerzadecorte` as its three words. A word stays whole unless all of it parts into known ones."""
    return tuple(part for word in said for part in (_parted(word) if len(word) <= _LONGEST_JOINED else None) or [word])


@cache
def _replacements() -> dict[str, str]:
    same = {variant: word for word, variants in known()["same_word"].items() for variant in variants}
    return same | dict.fromkeys(known()["filler"], "")


def key(name_words: Iterable[str]) -> str:
    replaced = (_replacements().get(word, word) for word in name_words)
    return " ".join(sorted(word for word in replaced if word))


@cache
def lookup(section: str) -> dict[str, str]:
    """From the key of each name in a section to what it stands for."""
    return {key(words(name)): meaning for meaning, names in known()[section].items() for name in [meaning, *names]}


@cache
def word_list(section: str) -> frozenset[str]:
    return frozenset(word for name in known()[section] for word in words(name))


def starts_with_any(text: str, section: str) -> bool:
    return any(word.startswith(tuple(word_list(section))) for word in words(text))


def is_summary(first_cell: str) -> bool:
    """Whether a row that starts so is a total or a mean, and no reading or record."""
    said = words(first_cell)
    return len(said) == 1 and said[0] in word_list("summary_row")


def other_test(text: str, section: str) -> str | None:
    """The kind of test that a phrase in the text gives away."""
    padded = f" {' '.join(words(text))} "
    for test, phrases in known()[section].items():
        if any(f" {phrase} " in padded for phrase in phrases):
            return str(test)
    return None


def is_irrelevant(header: Titled) -> bool:
    """Whether the column is of a kind that cannot matter: a temperature, a date, a row number, a speed."""
    kinds, dimension = rules()["irrelevant"], dimension_of(header.unit)
    if (header.unit or "").casefold().replace(" ", "") in kinds["units"] or header.text == "#":
        return True
    # `Temperature-corrected load (N)` does matter.
    if dimension not in (None, "time", "angle") and header.unit != "-":
        return False
    said = set(words(humps_apart(header.text)))
    is_timed = dimension == "time" and not hints(header, None)
    return is_timed or "".join(header.name) in kinds["whole"] or not said.isdisjoint(kinds["words"])


def hints(header: Titled, apparatus: ApparatusName | None) -> frozenset[str]:
    """The channels that a header might loosely stand for, as far as its unit allows."""
    said = set(header.name)
    if len(said) > 1 or header.unit is None:
        said |= set(words(humps_apart(header.text))) - set(words(header.unit or ""))
    found: set[str] = set()
    for hint in rules()["hints"]:
        fits = any(part == word or (len(part) > 2 and part in word) for part in hint["fragments"] for word in said)
        if fits and found.isdisjoint(hint.get("yields_to", ())):
            found.update(hint["channels"])
    dimension = dimension_of(header.unit) if header.unit != "-" else None
    # A subscript, as in `Disp_h`, can pass for a unit of time.
    if dimension == "time" and header.unit in ("h", "H") and "(" not in header.text and "[" not in header.text:
        dimension = None
    return frozenset(
        channel
        for channel, own in DIMENSIONS.items()
        if channel in found
        and (dimension in (None, "divisions", own) or (own, dimension) == ("ratio", "strain"))
        and (apparatus is None or channel in _channels_of(apparatus))
    )


@cache
def _channels_of(apparatus: ApparatusName) -> frozenset[str]:
    return frozenset([*known()["any_test"], *known()[apparatus], *rules()["symbols"][apparatus]])
