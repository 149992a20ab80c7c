"""A log's time in seconds: from elapsed time in any unit, from hh:mm:ss, or from clock stamps and dates."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date
from math import nan

import numpy as np

from soilshear.model.channels import Floats
from soilshear.readers import names
from soilshear.readers.table.headers import Header
from soilshear.readers.table.mapping import Source
from soilshear.readers.table.numbers import Cell

_DAY_S = 86_400
_SECONDS_IN = {
    word: seconds
    for seconds, words in (
        (0.001, "ms msec millisecond milliseconds"),
        (1, "s sec secs second seconds sek sekunden seg segundos secondes secondi"),
        (60, "min mins minute minutes minuten minutos minuti"),
        (3600, "h hr hrs hour hours std stunden horas heures ore"),
        (_DAY_S, "d day days tage dias jours giorni"),
    )
    for word in words.split()
}
_ELAPSED_WORDS = frozenset(["elapsed", "duration", "dauer", "since", "stage", "etapa", "runtime"])
_CLOCK_WORDS = frozenset(["date", "datum", "fecha", "data", "datetime", "timestamp", "clock", "uhrzeit", "hora"])
_TIME_WORDS = frozenset(["t", "time", "zeit", "tiempo", "tempo", "temps", "elapsed", "duration", "dauer", "runtime"])
_OTHER_WORDS = frozenset(["root", "sqrt", "sqr", "raiz", "wurzel", "log", "interval", "delta", "remaining", "left"])
_SERIAL_DAYS, _UNIX_SECONDS = (30_000, 70_000), (6e8, 4e9)
"""A spreadsheet's dates and a computer's, from about 1985 to 2095."""
_STAMP = re.compile(
    r"\s*(?:(?P<date>\d{1,4}[-/.](?:\d\d?|[a-z]{3})[-/.]\d{1,4})[T,\s]*"
    r"|(?P<days>\d+)(?: days?,? |d ?|[.:](?=\d+:\d+:)))?"
    r"(?:(?P<hours>\d+):(?P<minutes>\d\d)(?::(?P<seconds>\d\d))?(?P<fraction>[.,]\d+)?"
    r"\s*(?P<half>[ap])?(?:\.?m\.?)?(?:Z|[+-]\d\d:?\d\d)?)?\s*",
    re.IGNORECASE,
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_LEAST_MIDNIGHT_FALL_S = 3700
"""A clock that goes back by less was corrected, or left summer time."""


def is_stamp(cell: Cell) -> bool:
    """Whether a cell is a date, a time with colons, or both."""
    found = _STAMP.fullmatch(cell) if isinstance(cell, str) else None
    return found is not None and bool(found["date"] or found["hours"])


def numeric_time(
    numbers: Mapping[int, Floats], headers: Sequence[Header], named: Source | None
) -> tuple[int, Floats] | None:
    """The column that holds the time as a number, and its seconds. Without a unit, only a date can be known."""
    for index in sorted(numbers, key=lambda index: (named is None or index != named.index, index)):
        if index >= len(headers):
            continue
        header, values = headers[index], numbers[index]
        own = named if named and named.index == index else None
        said = set(names.words(names.humps_apart(header.text)))
        if not own and (said.isdisjoint(_TIME_WORDS | _CLOCK_WORDS) or said & _OTHER_WORDS or "√" in header.text):
            continue
        unit = (own.unit if own else header.unit) or (header.whole[-1] if header.whole else "")
        if seconds := _SECONDS_IN.get(unit.casefold().rstrip(".")):
            return index, seconds * values
        read = values[np.isfinite(values)]
        for (low, high), seconds in ((_SERIAL_DAYS, _DAY_S), (_UNIX_SECONDS, 1)):
            is_date = len(read) and low < read.min() and read.max() < high
            if is_date and 0 < seconds * np.median(np.diff(read, prepend=read[0])) < _DAY_S / 2:
                return index, seconds * (values - read[0])
    return None


def stamped_time(columns: Mapping[int, Sequence[Cell]], headers: Sequence[Header]) -> Floats | None:
    """From the first column of times. Its date may be in the same cells, or in a column of its own."""
    parsed = {index: [_STAMP.fullmatch(str(cell)) for cell in cells] for index, cells in columns.items()}
    index = next((index for index, stamps in parsed.items() if any(each and each["hours"] for each in stamps)), None)
    if index is None:
        return None
    header = headers[index].text.casefold() + f" {headers[index].unit}".casefold() if index < len(headers) else ""
    said = set(names.words(header))
    is_elapsed = not said.isdisjoint(_ELAPSED_WORDS)
    dated = (stamps for stamps in (parsed[index], *parsed.values()) if any(each and each["date"] for each in stamps))
    dates = None if is_elapsed else next(dated, None)
    # 12:30 is read only where something says whether it starts with hours or with minutes.
    short_unit_s = 60 if dates or "h:m" in header or said & _CLOCK_WORDS else 1 if "m:s" in header else nan
    time_s: Floats = np.array([_seconds(stamp, short_unit_s) for stamp in parsed[index]])
    is_read = np.isfinite(time_s)
    if not is_read.any():
        return None
    if dates and (days := _days([stamp["date"] if stamp else None for stamp in dates])) is not None:
        time_s += _DAY_S * days
    elif is_elapsed or time_s[is_read][0] < 60 or np.nanmax(time_s) > _DAY_S:
        return time_s
    if not dates or np.nanmax(time_s) < _DAY_S:
        time_s[is_read] += _DAY_S * np.cumsum(np.diff(time_s[is_read], prepend=0) < -_LEAST_MIDNIGHT_FALL_S)
    return time_s - float(time_s[is_read][0])


def _seconds(stamp: re.Match[str] | None, short_unit_s: float) -> float:
    if stamp is None or not stamp["hours"]:
        # A spreadsheet leaves the time out at midnight.
        return 0 if stamp and stamp["date"] else nan
    hours, fraction = int(stamp["hours"]), float((stamp["fraction"] or "0").replace(",", "."))
    if stamp["half"]:
        hours, short_unit_s = hours % 12 + 12 * (stamp["half"].lower() == "p"), 60
    minutes = 60 * hours + int(stamp["minutes"])
    if stamp["seconds"] is None:
        return (minutes + fraction) * (1 if stamp["fraction"] else short_unit_s)
    return _DAY_S * int(stamp["days"] or 0) + 60 * minutes + int(stamp["seconds"]) + fraction


def _days(dates: Sequence[str | None]) -> Floats | None:
    """Since the first date. Of the orders of day, month and year, the one that gives the shortest test is taken."""
    texts = [text for text in dict.fromkeys(dates) if text]
    fields = [re.split("[-/.]", text.lower()) for text in texts]
    orders = []
    for order in ((0, 1, 2), (2, 1, 0), (2, 0, 1)):
        with suppress(ValueError):
            numbers = [[_MONTHS.index(each) + 1 if each.isalpha() else int(each) for each in row] for row in fields]
            orders.append([date(*(row[place] for place in order)).toordinal() for row in numbers])
    if not orders:
        return None
    shortest = min(orders, key=lambda days: max(days) - min(days))
    by_text = {text: day - shortest[0] for text, day in zip(texts, shortest, strict=True)}
    # A date may be written only where it changes.
    day = 0
    return np.array([day := by_text.get(text or "", day) for text in dates], dtype=float)
