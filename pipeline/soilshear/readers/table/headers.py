"""A header's text taken apart: name, unit and the sign it states."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from soilshear.model.channels import DERIVED, DIMENSIONS, VOLUME, ApparatusName
from soilshear.model.units import conversion, dimension_of, factor, is_unit
from soilshear.readers import names, vocabulary
from soilshear.readers.table.formulas import spelled_out

Named = tuple[str, str | None]
"""A channel, and the sign that its header states."""
_DIMENSIONS: dict[str, str] = {str(channel): dimension for channel, dimension in DIMENSIONS.items()}
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_BEFORE_UNIT = re.compile(r"\s+(?:in|en|em)\s+|[\s_,/]+|(?=%)|(?<=\w)[.:-]")
_JOINED_UNIT = re.compile(r"(?:(?<=[a-z]{3})N|(?<=[^\W_])(?i:[km]pa|psi|kn|kgf|lbf|mm3?|cm3|pct|percent))$")
_SUBSCRIPTED = re.compile(r"(?i)(?:sig(?:ma)?|tau|eps(?:ilon)?|delta|[στεδ∆d])['′’]?[\s_.-]+[a-z]")
_OPERATORS = re.compile(r"([-+/])")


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
        name, unit = _without_suffix(name)
    if unit is None and remarks:
        unit = remarks.pop()
    name_words = names.words(" ".join([name, *remarks]))
    return Header(text, name_words, names.words(bare), unit, positive)


def _without_suffix(name: str) -> tuple[str, str | None]:
    """`Load_kN`, `Load in kN` or `LoadN` as its name and its unit. The n of `sigma_n` is no unit."""
    if _SUBSCRIPTED.fullmatch(name):
        return name, None
    for gap in _BEFORE_UNIT.finditer(name):
        if gap.start() and is_unit(name[gap.end() :]):
            return name[: gap.start()], name[gap.end() :]
    joined = _JOINED_UNIT.search(name)
    if joined is None or _SUBSCRIPTED.fullmatch(f"{name[: joined.start()]} {joined[0]}"):
        return name, None
    return name[: joined.start()], joined[0]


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


def recognise_row(headers: Sequence[Header], apparatus: ApparatusName) -> list[Named | None]:
    """Each header's channel, seen beside the others. A doubtful reading gives way, so that it blocks nothing."""
    row = [recognise(header, apparatus) for header in headers]
    if apparatus == "shear_box":
        row = _with_box_strains(headers, _in_a_shear_box(headers, row))
    for channel in {named[0] for named in row if named}:
        rivals = [index for index, named in enumerate(row) if named and named[0] == channel]
        kept = _preferred([headers[index] for index in rivals], channel, apparatus)
        for index in rivals:
            row[index] = row[index] if headers[index] in kept else None
    return row


def _preferred(rivals: list[Header], channel: str, apparatus: ApparatusName) -> list[Header]:
    if channel in DERIVED:
        return rivals if len(rivals) == 1 and dimension_of(rivals[0].unit) else []
    if listed := [header for header in rivals if _listed(header, apparatus)]:
        # A bare `Load` is no surer than a `ShearLoad` beside it, so that is left to be asked.
        return rivals if all(_is_bare(header, apparatus) for header in listed) else listed
    is_one_name = len({header.name for header in rivals}) == 1
    return [header for header in rivals if header == rivals[0]] if is_one_name else []


def _is_bare(header: Header, apparatus: ApparatusName) -> bool:
    """Whether it names a quantity but no direction."""
    meanings = vocabulary.meanings_of(header.name, apparatus)
    return meanings is not None and bool(meanings) and meanings <= {"force", "displacement", "deformation"}


def _in_a_shear_box(headers: Sequence[Header], row: list[Named | None]) -> list[Named | None]:
    """`ΔH` beside a shear displacement is the change in height. A `Stroke` needs a column that only a box has."""
    heights = [_symbol(header) in ("dh", "deltah") and "δ" not in header.text for header in headers]
    others = {named[0] for named, is_height in zip(row, heights, strict=True) if named and not is_height}
    is_box = any(named and not recognise(header, "triaxial") for header, named in zip(headers, row, strict=True))
    settled = list(row)
    for index, header in enumerate(headers):
        if row[index] and heights[index] and "shear_displacement" in others:
            settled[index] = "vertical_displacement", header.positive
        elif not is_box and _is_bare(header, "shear_box") and not _listed(header, "shear_box"):
            settled[index] = None
    return settled


def _with_box_strains(headers: Sequence[Header], row: list[Named | None]) -> list[Named | None]:
    """A strain stands for a displacement that no column gives, in a table that only a box could have written."""
    in_cell = [recognise(header, "triaxial") for header in headers]
    own = {named[0] for named, other in zip(row, in_cell, strict=True) if named and not other}
    theirs = {other[0] for named, other in zip(row, in_cell, strict=True) if other and not named}
    unnamed = [index for index, named in enumerate(row) if named is None]
    if (
        own.isdisjoint(("shear_displacement", "shear_stress", "shear_force"))
        or theirs - {"axial_strain", "radial_strain"}
        or any(dimension_of(headers[index].unit) == "length" for index in unnamed)
    ):
        return row
    settled, present = list(row), {named[0] for named in row if named}
    for index in unnamed:
        header = headers[index]
        said = vocabulary.meanings_of(header.name, "shear_box") or frozenset()
        if dimension_of(header.unit) == "strain" and len(said) > 1 and said & {"strain", "deformation"}:
            channel = vocabulary.by_words(header.name, "length", "shear_box")
            if channel and channel not in present:
                settled[index] = channel, header.positive if channel in VOLUME else None
    return settled


def _by_formula(header: Header) -> str | None:
    """The formula wins over the letter or name before it, provided that this is a plain one for a stress."""
    found = dimension_of(header.unit) == "stress" and spelled_out("".join(header.text.rsplit(header.unit, 1)))
    if not found:
        return None
    label, channel = found
    titled = parse_header(label, "kPa")
    is_plain = not label or recognise(titled, "triaxial") or recognise(titled, "shear_box")
    return channel if is_plain else None


@lru_cache(maxsize=8192)
def recognise(header: Header, apparatus: ApparatusName) -> Named | None:
    """The channel that a header names, and the sign it states."""
    if apparatus == "triaxial" and (spelled := _by_formula(header)):
        return spelled, None
    listed, dimension = _listed(header, apparatus), dimension_of(header.unit)
    wanted = _DIMENSIONS.get(listed[0]) if listed else None
    if listed and (wanted in (None, "ratio", dimension) or dimension in (None, "divisions")):
        return listed
    channel = _by_rule(header, dimension, apparatus)
    if channel is None:
        apart = names.apart(header.name)
        return listed or (recognise(replace(header, name=apart), apparatus) if apart != header.name else None)
    return channel, header.positive if channel in VOLUME else None


def _by_rule(header: Header, dimension: str | None, apparatus: ApparatusName) -> str | None:
    if header.unit and dimension is None and not _is_formula(header):
        return None
    dimension, symbol = None if dimension == "divisions" else dimension, _symbol(header)
    if found := vocabulary.by_symbol(symbol, dimension, apparatus):
        return found
    # `Shear/normal stress` is a ratio, and neither of the two.
    if re.search("[+/]", symbol) or _is_formula(header):
        return None
    if found := vocabulary.by_words(header.name, dimension, apparatus):
        return found
    # A name and its symbol, in either order, must agree: `Mean effective stress p'`.
    for cut in range(1, len(header.name)):
        for name, letters in ((header.name[:cut], header.name[cut:]), (header.name[cut:], header.name[:cut])):
            found = vocabulary.by_words(name, dimension, apparatus)
            if found and found == vocabulary.by_symbol(_primed("".join(letters)), dimension, apparatus):
                return found
    return None


def _is_formula(header: Header) -> bool:
    return bool(re.search(r"[*×^√]|\d['′’]?\s*[-−–+]\s*[^\W\d]", header.text.replace(header.unit or "?", "")))


def _symbol(header: Header) -> str:
    """`(σ'1 + σ'3)/2 [kPa]` as `sigma1+sigma3/2'`."""
    text = re.sub("[−–]", "-", header.text)
    if header.unit and is_unit(header.unit):
        text = "".join(text.rsplit(header.unit, 1))
    text = _BRACKETS.sub(lambda group: "" if _stated_sign(group[1]) else group[1], text)
    pieces = [piece if piece in "-+/" else "".join(names.words(piece)) for piece in _OPERATORS.split(text)]
    return _primed("".join(pieces).strip("-/"))


def _primed(letters: str) -> str:
    plain = re.sub("effective|eff|prime", "", letters)
    return plain if plain == letters else f"{plain}'"


@lru_cache(maxsize=8192)
def _listed(header: Header, apparatus: ApparatusName) -> Named | None:
    """By a name that names.yaml lists whole."""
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
