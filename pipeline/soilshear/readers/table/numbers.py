"""Numbers as people and machines write them: decimal commas, thousands marks, stray spaces."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from math import isfinite, nan

import numpy as np

from soilshear.model.channels import Floats

Cell = str | float
"""A workbook's numeric cells are floats; everything else is text."""

_PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_LOOKS_NUMERIC = re.compile(
    r"\s*[+\-−]?[.,]?[0-9](?:[0-9]|[.,](?=[0-9])|['’ \u00a0\u202f](?=[0-9]{3}))*\.?(?:[eE][+-]?[0-9]+)?\s*%?\s*"
)
_GROUPED = {
    decimal: re.compile(rf"[+-]?[1-9][0-9]{{0,2}}(?:[{other}'’\s][0-9]{{3}})+(?:[{decimal}][0-9]*)?")
    for decimal, other in (".,", ",.")
}
# A mark that cannot be a thousands mark: not followed by just three digits, or after 0 or four digits.
_IS_DECIMAL = {
    mark: re.compile(
        rf"[{mark}](?:[0-9]{{1,2}}(?![0-9])|[0-9]{{4}}|[0-9]{{3}}[eE])"
        rf"|(?:(?<![0-9])0?|[0-9]{{4}}|[{other}'’ \u00a0\u202f][0-9]{{3}})[{mark}][0-9]"
    )
    for mark, other in (".,", ",.")
}
_INVISIBLE = str.maketrans("\u00a0\u202f", "  ", "\u200b\u00ad")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，＋－", "0123456789.,+-")
_MISSING = frozenset(["", "-", "--", "---", "–", "—", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "?"])
# As spreadsheets write them in any language: #REF!, #DIV/0!, #¿NOMBRE?, #BEZUG!, #N/A, #NV, Err:502.
_ERROR = re.compile(r"#[¡¿]?[^\W\da-z][^\sa-z#!?]{1,15}[!?]|#N/?[ABDV]|#Н/Д|#GETTING_DATA|Err:\d{3}")


def is_error(cell: Cell) -> bool:
    """Whether a formula failed here."""
    return isinstance(cell, str) and _ERROR.fullmatch(cell.strip()) is not None


def _usual_form(text: str) -> str:
    """Full-width digits as plain ones, and the minus sign of `0.25-` in front."""
    text = (text if text.isascii() else text.translate(_FULL_WIDTH)).strip()
    return f"-{text[:-1]}" if text.endswith("-") else text


def looks_numeric(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return True
    return (
        len(cell) < 64 and (_LOOKS_NUMERIC.fullmatch(cell) or _LOOKS_NUMERIC.fullmatch(_usual_form(cell))) is not None
    )


def is_reading(cell: Cell) -> bool:
    """A number, or the error that stands where one should."""
    return looks_numeric(cell) or is_error(cell)


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in _MISSING


def as_text(cell: Cell) -> str:
    """A cell as a person sees it: a workbook's 7.0 is 7."""
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    return cell.strip() if cell.isascii() else unicodedata.normalize("NFC", cell).translate(_INVISIBLE).strip()


def decimal_mark(cells: Iterable[Cell], delimiter: str | None) -> str | None:
    """The decimal mark that the cells show; None if numbers like 1,234 could be read both ways."""
    marked = "\n".join(
        _usual_form(cell)
        for cell in cells
        if isinstance(cell, str) and ("," in cell or "." in cell) and looks_numeric(cell)
    )
    points, commas = (len(_IS_DECIMAL[mark].findall(marked)) for mark in ".,")
    if points or commas:
        # The rarer mark then fails to parse, and is reported where it stands.
        return "." if points >= commas else ","
    # Semicolons are what spreadsheets write where the point marks thousands.
    return None if "," in marked or (marked and delimiter == ";") else "."


def to_number(cell: Cell, decimal: str | None, *, percent: bool = False) -> float:
    """The cell's value; NaN if it is not a finite number, or is ambiguous without a decimal mark."""
    if not isinstance(cell, str):
        return cell if isfinite(cell) else nan
    text = _usual_form(as_text(cell).replace("−", "-"))
    if percent:
        text = text.removesuffix("%").rstrip()
    if decimal is None:
        decimal = decimal_mark([text], ";")
        if decimal is None:
            return nan
    other = "," if decimal == "." else "."
    if _GROUPED[decimal].fullmatch(text):
        text = re.sub(rf"[{other}'’\s]", "", text)
    if other in text or len(text) > 64:
        return nan
    text = text.replace(",", ".")
    value = float(text) if _PLAIN.fullmatch(text) else nan
    return value if isfinite(value) else nan


def to_numbers(cells: Sequence[Cell], decimal: str, *, percent: bool = False) -> Floats:
    # Most columns are clean, and numpy converts those many times faster.
    with suppress(TypeError, ValueError):
        joined = "\n".join(cells)  # type: ignore[arg-type]
        if "_" not in joined and ("," if decimal == "." else ".") not in joined:
            values = np.array(joined.replace(",", ".").split("\n"), dtype=float)
            if len(values) == len(cells):
                return np.where(np.isfinite(values), values, nan)
    return np.array([to_number(cell, decimal, percent=percent) for cell in cells], dtype=float)
