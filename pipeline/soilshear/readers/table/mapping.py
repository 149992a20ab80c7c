"""Which column of a header is which channel: by a mapping, a profile or plain names."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeVar, cast

from soilshear.model import codes
from soilshear.model.channels import DIMENSIONS, LOAD, ROLES, TRAVEL, ApparatusName, Channel, Role
from soilshear.model.findings import InputError
from soilshear.model.questions import Answer, Question
from soilshear.model.units import dimension_of
from soilshear.readers import names
from soilshear.readers.series import ColumnMapping, Profile, ReadOptions
from soilshear.readers.table.headers import Header, recognise, recognise_row

Found = TypeVar("Found")
APPARATUS: tuple[ApparatusName, ...] = ("shear_box", "triaxial")
LOAD_COLUMNS: dict[ApparatusName, Role] = {
    "shear_box": LOAD["shear_box"],
    "triaxial": (*LOAD["triaxial"], "half_deviator_stress", "axial_effective_stress"),
}
"""The columns that give the load, outright or together with others."""


@dataclass(frozen=True)
class Source:
    """A channel's column, counted from 0. `mapped` tells a stated column from a recognised one.

    `remarks` say what the other columns showed about it.
    """

    index: int
    header: Header
    mapping: ColumnMapping
    positive: str | None
    mapped: bool
    remarks: tuple[str, ...] = ()

    @property
    def unit(self) -> str | None:
        return self.mapping.unit or self.header.unit or self.mapping.default_unit


@dataclass
class Block:
    """The columns of one specimen, or of several stacked in one table.

    `twins` are further columns whose headers name one of the channels. `set_aside` are ruled out by settings.
    """

    apparatus: ApparatusName
    sources: dict[Channel, Source]
    name: str = ""
    stage_index: int | None = None
    split_index: int | None = None
    span: slice = field(default_factory=lambda: slice(None))
    time: Source | None = None
    twins: list[tuple[Channel, Source]] = field(default_factory=list)
    set_aside: frozenset[int] = frozenset()

    @property
    def label_indices(self) -> list[int]:
        return [index for index in (self.stage_index, self.split_index) if index is not None]


def matching_profile(headers: Sequence[Header], profiles: dict[str, Profile]) -> str | None:
    """The profile that names the most of these headers and no other. A lab's own come first."""
    matches = {}
    for name, profile in profiles.items():
        mapped = [mapping.source for mapping in profile.read.columns.values()]
        wanted = profile.match or [source for source in mapped if isinstance(source, str)]
        if len(wanted) >= 2 and all(columns_called(headers, text) for text in wanted):
            matches[name] = (name.startswith("configs/"), len(wanted))
    best = [name for name, rank in matches.items() if rank == max(matches.values())]
    if len(best) > 1:
        raise InputError(
            codes.AMBIGUOUS_LAYOUT,
            f"The profiles {' and '.join(best)} both fit this header. Name one as `read.profile` in series.yaml.",
        )
    return best[0] if best else None


def columns_called(headers: Sequence[Header], reference: int | str) -> list[int]:
    """The columns that a mapping's `from` fits: by number, by the very text, or by the name less its unit."""
    if isinstance(reference, int):
        return [reference - 1] if reference <= len(headers) else []
    exact = [index for index, header in enumerate(headers) if header.text == reference.strip()]
    if not exact and reference.strip().isdecimal() and int(reference):
        return columns_called(headers, int(reference))
    return exact or [index for index, header in enumerate(headers) if header.is_called(reference)]


def _required(headers: Sequence[Header], reference: int | str, setting: str) -> list[int]:
    found = columns_called(headers, reference)
    if not found:
        present = ", ".join(f"`{header.text}`" for header in headers[:30] if header.text) or len(headers)
        raise InputError(
            codes.MISSING_COLUMN,
            f"There is no column `{reference}`, which `read.{setting}` asks for. The columns are: {present}. "
            "Correct the mapping, or list the file under `ignore` in series.yaml.",
        )
    return found


def find_blocks(
    headers: Sequence[Header],
    options: ReadOptions,
    hint: ApparatusName | None,
    *,
    by_units: bool = False,
    stated: ApparatusName | None = None,
) -> list[Block]:
    """The specimens' columns in this header; none if it lacks a displacement or a load.

    With `by_units`, a column that is not named will do for either if its unit fits. `stated` is the apparatus
    that the file names, which only columns named for the other one can overrule.
    """
    if options.side_by_side:
        return [
            Block(block.apparatus, block.sources, name, block.stage_index, time=block.time)
            for name in options.side_by_side
            for block in find_blocks(headers, options.of_specimen(name), hint)
        ]
    readings = {apparatus: _assign(headers, options, apparatus) for apparatus in APPARATUS}
    complete = {
        apparatus: found
        for apparatus, found in readings.items()
        if (found.keys() & TRAVEL[apparatus] and found.keys() & LOAD_COLUMNS[apparatus])
        or (by_units and not options.only_mapped and _has_fitting_units(headers, found))
    }
    if stated and (by_units or stated in complete):
        complete = {name: found for name, found in complete.items() if name == stated}
    if not complete:
        return []
    best = [name for name, found in complete.items() if len(found) == max(map(len, complete.values()))]
    if by_units and hint in complete:
        best = [name for name in complete if name == hint]
    if len(best) > 1 and hint is None:
        answers = (Answer("direct_shear", "a shear box"), Answer("triaxial_uu", "a triaxial cell, in total stress"))
        raise InputError(
            codes.UNKNOWN_TEST, "The columns fit both a shear box and a triaxial test. Set `test` in series.yaml."
        ).asking(Question("test", "Which test is this?", answers))
    apparatus = hint if hint is not None and hint in best else best[0]
    blocks = _blocks(apparatus, complete[apparatus], headers, options)
    for block in blocks:
        block.set_aside = _set_aside(headers, options, apparatus)
    return blocks


def _has_fitting_units(headers: Sequence[Header], found: dict[str, list[Source]]) -> bool:
    """One channel at least must be named, since any table may hold a length and a force."""
    named = {dimension for channel, dimension in DIMENSIONS.items() if channel in found} - {"time"}
    dimensions = named | {dimension_of(header.unit) for header in headers}
    return bool(named and dimensions & {"length", "strain"} and dimensions & {"force", "stress"})


def _unused(headers: Sequence[Header], options: ReadOptions) -> set[int]:
    return {index for reference in options.unused_columns for index in columns_called(headers, reference)}


def _set_aside(headers: Sequence[Header], options: ReadOptions, apparatus: ApparatusName) -> frozenset[int]:
    """Listed as unused, or named as a channel for which the settings choose another column."""
    chosen = {
        str(channel)
        for channel, mapping in options.columns.items()
        if mapping.source or mapping.zero or mapping.factor or mapping.calibration
    }
    settled, named = _with_stand_ins(chosen), [recognise(header, apparatus) for header in headers]
    return frozenset(
        _unused(headers, options) | {index for index, each in enumerate(named) if each and each[0] in settled}
    )


def idle_settings(headers: Sequence[Header], blocks: Sequence[Block], options: ReadOptions) -> list[str]:
    """The settings about columns that apply to none of this table's."""
    channels = {channel for block in blocks for channel in block.sources} | {"time"}
    return [
        *(f"read.columns.{name}" for name in options.columns if name not in channels),
        *(f"read.unused_columns: {each}" for each in options.unused_columns if not columns_called(headers, each)),
    ]


def _assign(headers: Sequence[Header], options: ReadOptions, apparatus: ApparatusName) -> dict[str, list[Source]]:
    found: dict[str, list[Source]] = defaultdict(list)
    for channel, mapping in options.columns.items():
        if mapping.source is None:
            continue
        for index in _required(headers, mapping.source, f"columns.{channel}"):
            header = headers[index]
            named = recognise(header, apparatus)
            positive = mapping.positive or header.positive or (named[1] if named else None)
            found[channel].append(Source(index, header, mapping, positive, mapped=True))
    _refuse_shared_column(found)
    if options.only_mapped:
        return found
    taken = {source.index for sources in found.values() for source in sources} | _unused(headers, options)
    # What a person mapped must not lose to a recognised column that could stand in for it.
    settled = _with_stand_ins(set(found))
    for index, (header, named) in enumerate(zip(headers, recognise_row(headers, apparatus), strict=True)):
        if named and index not in taken and named[0] not in settled:
            mapping = options.columns.get(cast(Channel, named[0]), ColumnMapping())
            found[named[0]].append(Source(index, header, mapping, mapping.positive or named[1], mapped=False))
    # Nor must a column that a person calibrated.
    for channel, mapping in options.columns.items():
        if channel in found and (mapping.zero or mapping.factor or mapping.calibration):
            for other in _with_stand_ins({channel}) - options.columns.keys():
                found.pop(other, None)
    return found


def sources_so_far(
    headers: Sequence[Header], options: ReadOptions, apparatus: ApparatusName
) -> list[tuple[Channel, Source]]:
    """The columns that are named or mapped, even if they make no log yet."""
    present = {
        name: each for name, each in options.columns.items() if not each.source or columns_called(headers, each.source)
    }
    try:
        found = _assign(headers, options.model_copy(update={"columns": present}), apparatus)
    except InputError:
        return []
    return [(channel, source) for channel in DIMENSIONS for source in found.get(channel, [])]


def _with_stand_ins(channels: set[str]) -> set[str]:
    return channels.union(*(role for role in ROLES if channels.intersection(role)))


def _refuse_shared_column(found: dict[str, list[Source]]) -> None:
    owners: dict[int, str] = {}
    for channel, sources in found.items():
        for source in sources:
            if (owner := owners.setdefault(source.index, channel)) != channel:
                message = f"Column {source.index + 1} is mapped as both {owner} and {channel}."
                raise InputError(codes.AMBIGUOUS_COLUMN, f"{message} Correct one `from` under `read.columns`.")


def _blocks(
    apparatus: ApparatusName, found: dict[str, list[Source]], headers: Sequence[Header], options: ReadOptions
) -> list[Block]:
    labels = {role: [source.index for source in found.pop(role, [])] for role in ("stage", "specimen")}
    if options.shear_stage:
        labels["stage"] = _required(headers, options.shear_stage.column, "shear_stage.column")
    if options.split_by:
        labels["specimen"] = _required(headers, options.split_by, "split_by")
    times = found.pop("time", None) or _time_columns(headers, apparatus)
    count = _specimen_count(found, apparatus)
    twins = []
    for channel, sources in found.items():
        columns = " and ".join(f"{source.index + 1} (`{source.header.text}`)" for source in sources)
        if count == 1 and not sources[0].mapped:
            twins += [(cast(Channel, channel), source) for source in sources[1:]]
        elif len(sources) not in (1, count) or len({source.header.name for source in sources}) > 1:
            raise _ambiguous(channel, columns)
    blocks = [
        Block(
            apparatus,
            {cast(Channel, channel): sources[number % len(sources)] for channel, sources in found.items()},
            str(number + 1) if count > 1 else "",
            stage_index=_of_specimen(labels["stage"], number),
            split_index=_of_specimen(labels["specimen"], number),
            time=_of_specimen(times, number),
            twins=twins,
        )
        for number in range(count)
    ]
    if count > 1:
        repeated = [sources for sources in found.values() if len(sources) == count]
        ends = [max(sources[number].index for sources in repeated) + 1 for number in range(count)]
        for block, start, end in zip(blocks, [0, *ends], ends, strict=False):
            block.span = slice(start, end)
    return blocks


def _specimen_count(found: dict[str, list[Source]], apparatus: ApparatusName) -> int:
    """Specimens side by side repeat one set of headers, units and all. A load that repeats alone is one specimen's."""
    loads = [found[channel] for channel in LOAD_COLUMNS[apparatus] if channel in found]
    repeats = [
        len(sources) for sources in loads if len({(each.header.name, each.header.unit) for each in sources}) == 1
    ]
    others_repeat = any(len(sources) > 1 for name, sources in found.items() if name not in LOAD_COLUMNS[apparatus])
    return max(repeats, default=1) if others_repeat else 1


def _of_specimen(columns: Sequence[Found], number: int) -> Found | None:
    """Its own, or one that the specimens share."""
    return columns[number % len(columns)] if columns else None


def _time_columns(headers: Sequence[Header], apparatus: ApparatusName) -> list[Source]:
    """No strength rests on the time, so it is kept even under `only_mapped`."""
    return [
        Source(index, header, ColumnMapping(), None, mapped=False)
        for index, header in enumerate(headers)
        if recognise(header, apparatus) == ("time", None)
    ]


def _ambiguous(channel: str, columns: str) -> InputError:
    return InputError(
        codes.AMBIGUOUS_COLUMN,
        f"Columns {columns} could each be {channel}. Name the right one in series.yaml: "
        f"`read: {{columns: {{{channel}: {{from: COLUMN_NUMBER}}}}}}`, or use `read.side_by_side`.",
    )


def is_corrected(header: Header) -> bool:
    return bool(names.word_list("corrected") & set(header.name))
