"""The known column names of names.yaml, and the rule by which two names are the same."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

import yaml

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
_PRIMES = re.compile(r"['′’]")


@cache
def known() -> dict[str, Any]:
    text = files("soilshear.readers").joinpath("names.yaml").read_text(encoding="utf-8")
    names: dict[str, Any] = yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    return names


@lru_cache(maxsize=8192)
def words(text: str) -> tuple[str, ...]:
    """Lower-case words and numbers, without accents or punctuation."""
    plain = _PRIMES.sub(" effective ", _ELISIONS.sub("", text.casefold()))
    plain = "".join(_SYMBOLS.get(letter, letter) for letter in unicodedata.normalize("NFKD", plain))
    plain = "".join(letter for letter in plain if not unicodedata.combining(letter))
    return tuple(re.findall(r"[^\W\d_]+|\d+", plain))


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
