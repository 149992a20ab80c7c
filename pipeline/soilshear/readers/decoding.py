"""Bytes to lines of text, however they were saved."""

import codecs
import re
from contextlib import suppress

from soilshear.model import codes
from soilshear.model.findings import Finding, InputError
from soilshear.model.questions import Answer, Question
from soilshear.model.settings import IngestSettings

LEGACY_ENCODINGS = ("cp1252", "latin-1")
_OTHER_SCRIPTS = {
    "cp1251": "Cyrillic",
    "gb18030": "simplified Chinese",
    "cp932": "Japanese",
    "cp950": "traditional Chinese",
    "cp949": "Korean",
    "cp1253": "Greek",
}
_GARBLED = re.compile(r"[^\x00-\x7f]{3}")
"""No language of western Europe has three accented letters in a row."""
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def decode(content: bytes, stated: str | None = None) -> tuple[str, str]:
    """The text, with every line end as a line feed, and the name of its encoding."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    known = marked or stated or _unmarked_utf16(content)
    for encoding in [known] if known else ["utf-8", *LEGACY_ENCODINGS]:
        try:
            text = content.decode(encoding) if known or encoding != "utf-8" else _mostly_utf8(content)
            break
        except (ValueError, LookupError):
            continue
    else:
        raise InputError(
            codes.UNREADABLE_FILE,
            f"The file is not valid {known} text: it is damaged, cut short or in another encoding. "
            "Copy it again, or set `read.encoding` in series.yaml.",
        )
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError(
            codes.UNREADABLE_FILE,
            "The file holds binary data, so it is damaged or not a log. Export it again as text or as a "
            "workbook, or list it under `ignore` in series.yaml.",
            text.count("\n", 0, text.index("\0")) + 1,
        )
    # Joined files repeat the byte-order mark; old loggers end with Ctrl-Z.
    return text.replace("\ufeff", "").rstrip("\x1a"), encoding


def _mostly_utf8(content: bytes) -> str:
    """UTF-8, even if an edit in another program has left a stray byte in it."""
    text = content.decode("utf-8", "replace")
    stray = text.count("\ufffd")
    if stray and 3 * stray > len(text) - len(text.encode("ascii", "ignore")):
        return content.decode("utf-8")
    return text


def encoding_note(content: bytes) -> list[Finding]:
    """For files that people type, whose names matter: an unmarked code page can only be assumed."""
    encoding = decode(content)[1]
    message = f"The file is not UTF-8, so it was read as {encoding}. If names look wrong, save it as UTF-8."
    return [Finding("note", codes.ASSUMED_ENCODING, message)] if encoding in LEGACY_ENCODINGS else []


def encoding_question(line: str) -> Question | None:
    """For a line of another script that was read as western European: how it reads in each likely code page."""
    answers = {}
    for legacy in LEGACY_ENCODINGS if _GARBLED.search(line) else ():
        for encoding, script in _OTHER_SCRIPTS.items():
            with suppress(UnicodeError):
                shown = " ".join(line.encode(legacy).decode(encoding).split())[:60]
                answers[encoding] = Answer(encoding, f"{script}: {shown}")
    return (
        Question("read.encoding", "In which encoding is the header right?", tuple(answers.values()))
        if answers
        else None
    )


def _unmarked_utf16(content: bytes) -> str | None:
    start = content[:400]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes) and start.count(0) < 0.6 * len(start):
            return encoding
    return None


def split_lines(text: str, limits: IngestSettings) -> list[str]:
    if not text or text.isspace():
        raise InputError(codes.EMPTY_FILE, "The file is empty. Copy it again from the machine, or remove it.")
    if text.count("\n") > limits.max_rows:
        raise too_large(f"The file has more than {limits.max_rows:,} rows", "max_rows")
    return text.split("\n")


def too_large(cause: str, setting: str) -> InputError:
    return InputError(
        codes.TOO_LARGE, f"{cause}. Export less of it, or raise `ingest.{setting}` in configs/params.yaml."
    )
