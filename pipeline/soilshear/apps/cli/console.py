"""Printing to a console, file or pipe whose encoding lacks the field's symbols, such as cp1252."""

import codecs
import io
import sys
import unicodedata

_SPELT_OUT = "soilshear.spelt_out"
_SIGNS = {
    **dict.fromkeys("′ʹ’", "'"),
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("“”", '"'),
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "±": "+/-",
    "×": "x",
    "·": "*",
    "√": "sqrt",
    "∆": "Delta",
    "λ": "lambda",
    "°": " deg",
    "→": "->",
}


def spell_out_symbols() -> None:
    codecs.register_error(_SPELT_OUT, _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_SPELT_OUT)


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(character: str) -> str:
    if character in _SIGNS:
        return _SIGNS[character]
    # Without accents, and with superscripts and the like as ordinary characters.
    parts = [part for part in unicodedata.normalize("NFKD", character) if not unicodedata.combining(part)]
    if parts != [character]:
        return "".join(map(_in_ascii, parts))
    words = unicodedata.name(character, "").split()
    if words[:1] == ["GREEK"] and "LETTER" in words:
        return words[-1].capitalize() if "CAPITAL" in words else words[-1].lower()
    return character if character.isascii() else "?"
