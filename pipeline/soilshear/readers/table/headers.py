"""A header's text taken apart: name, unit and the sign it states."""

import re
from dataclasses import dataclass
from functools import lru_cache

from soilshear.model.channels import VOLUME, ApparatusName
from soilshear.model.units import conversion, factor, is_unit
from soilshear.readers import names

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_BEFORE_UNIT = re.compile(r"\s+(?:in|en|em)\s+|[\s_,/]+|(?=%)")


@dataclass(frozen=True)
class Header:
    """`unit` is as written, known or not. `whole` is all the words, in case a last word only looks like a unit."""

    text: str
    name: tuple[str, ...]
    whole: tuple[str, ...]
    unit: str | None
    positive: str | None

    def is_called(self, wanted: str) -> bool:
        """Whether a mapping's `from` text means this column. It may leave out the unit."""
        other = parse_header(wanted)
        if other.unit is None or self.unit is None:
            return wanted.strip() == self.text or bool(other.whole and other.whole in (self.name, self.whole))
        if is_unit(other.unit) and is_unit(self.unit):
            return other.name == self.name and conversion(other.unit, self.unit) == 1
        return other.name == self.name and (other.unit.casefold() == self.unit.casefold() or other.whole == self.whole)


@lru_cache(maxsize=8192)
def parse_header(text: str, units_cell: str = "") -> Header:
    """Read `Force (N)`, `Force [N]`, `force_n`, `Force / N`, or a name with the cell below it."""
    text = " ".join(text.split())[:200].translate(_WIDE_BRACKETS)
    below = units_cell if not units_cell or _BRACKETS.search(units_cell) else f"({units_cell})"
    name = _BRACKETS.sub(" ", text).strip(" :=")
    unit, remarks, positive = None, [], None
    for group in _BRACKETS.findall(f"{text} {below}"):
        for piece in filter(None, (piece.strip() for piece in re.split("[,;]", group))):
            if is_unit(piece):
                # A units row's dash only fills its cell; two real units that differ settle nothing.
                agrees = unit is None or piece == "-" or conversion(piece, unit) == 1
                unit = (unit or piece) if agrees else f"{unit} or {piece}"
            elif stated := _stated_sign(piece):
                positive = stated
            else:
                remarks.append(piece)
    bare = name
    if unit is None:
        for gap in _BEFORE_UNIT.finditer(name):
            if gap.start() and is_unit(name[gap.end() :]):
                name, unit = name[: gap.start()], name[gap.end() :]
                break
    if unit is None and remarks:
        unit = remarks.pop()
    name_words = names.words(" ".join([name, *remarks]))
    return Header(text, name_words, names.words(bare), unit, positive)


def _stated_sign(text: str) -> str | None:
    """`dilation positive`, `+ve up`, `- = settlement`, `+ dilation / - contraction`."""
    first = re.sub(r"\+(ve)?", " plus ", text.split("/")[0])
    said = set(names.words(re.sub(r"(?<!\w)[-−–](ve)?", " minus ", first)))
    directions = [word for word in ("dilation", "contraction") if said & names.word_list(word)]
    if len(directions) != 1:
        return None
    if said & names.word_list("negative"):
        return "dilation" if directions == ["contraction"] else "contraction"
    return directions[0]


@lru_cache(maxsize=8192)
def recognise(header: Header, apparatus: ApparatusName) -> tuple[str, str | None] | None:
    """The channel that a plain header names, and the sign it states."""
    name = tuple(word for word in header.name if word not in names.word_list("corrected"))
    channel, positive = _channel(name, apparatus), header.positive
    if channel is None:
        # The name itself may state the sign: `Settlement`, `Volume change, dilation positive`.
        sign_words = frozenset().union(*map(names.word_list, ("dilation", "contraction", "positive", "negative")))
        rest = tuple(word for word in name if word not in sign_words and word not in ("is", "ve"))
        positive = positive or _stated_sign(_BRACKETS.sub(" ", header.text))
        channel = _channel(rest or ("vertical",), apparatus) if rest != name and positive else None
        if channel not in VOLUME:
            return None
    # `Axial deformation` and `Volume change` are strains when their unit is.
    if header.unit and factor(header.unit, "strain") is not None:
        channel = {"axial_displacement": "axial_strain", "volume_change": "volumetric_strain"}.get(channel, channel)
    elif header.unit and factor(header.unit, "length") is not None and channel == "axial_strain":
        channel = "axial_displacement"
    return channel, positive if channel in VOLUME else None


def _channel(name: tuple[str, ...], apparatus: ApparatusName) -> str | None:
    known = names.lookup("any_test") | names.lookup(apparatus)
    if found := known.get(names.key(name)):
        return found
    # A name followed by its symbol: `Deviator stress q`.
    for cut in range(1, len(name)):
        found = known.get(names.key(name[:cut]))
        if found and found == known.get(names.key(name[cut:])):
            return found
    return None
