"""Which column of a header is which channel: by a mapping, a profile or plain names."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeVar, cast

from soilshear.model import codes
from soilshear.model.channels import DIMENSIONS, LOAD, ROLES, TRAVEL, ApparatusName, Channel
from soilshear.model.findings import InputError
from soilshear.readers import names
from soilshear.readers.series import ColumnMapping, Profile, ReadOptions
from soilshear.readers.table.headers import Header, recognise, recognise_row

Found = TypeVar("Found")
APPARATUS: tuple[ApparatusName, ...] = ("shear_box", "triaxial")


@dataclass(frozen=True)
class Source:
    """A channel's column, counted from 0. `mapped` tells a stated column from a recognised one."""

    index: int
    header: Header
    mapping: ColumnMapping
    positive: str | None
    mapped: bool

    @property
    def unit(self) -> str | None:
        return self.mapping.unit or self.header.unit or self.mapping.default_unit


@dataclass
class Block:
    """The columns of one specimen, or of several stacked in one table."""

    apparatus: ApparatusName
    sources: dict[Channel, Source]
    name: str = ""
    stage_index: int | None = None
    split_index: int | None = None
    span: slice = field(default_factory=lambda: slice(None))
    time: Source | None = None

    @property
    def label_indices(self) -> list[int]:
        return [index for index in (self.stage_index, self.split_index) if index is not None]


def matching_profile(headers: Sequence[Header], profiles: dict[str, Profile]) -> str | None:
    """The profile that names the most of these headers and no other. A lab's own come first."""
    matches = {}
    for name, profile in profiles.items():
        mapped = [mapping.source for mapping in profile.read.columns.values()]
        wanted = profile.match or [source for source in mapped if isinstance(source, str)]
        if len(wanted) >= 2 and all(_find(headers, text) for text in wanted):
            matches[name] = (name.startswith("configs/"), len(wanted))
    best = [name for name, rank in matches.items() if rank == max(matches.values())]
    if len(best) > 1:
        raise InputError(
            codes.AMBIGUOUS_LAYOUT,
            f"The profiles {' and '.join(best)} both fit this header. Name one as `read.profile` in series.yaml.",
        )
    return best[0] if best else None


def _find(headers: Sequence[Header], reference: int | str) -> list[int]:
    if isinstance(reference, int):
        return [reference - 1] if reference <= len(headers) else []
    exact = [index for index, header in enumerate(headers) if header.text == reference.strip()]
    if not exact and reference.strip().isdecimal() and int(reference):
        return _find(headers, int(reference))
    return exact or [index for index, header in enumerate(headers) if header.is_called(reference)]


def _required(headers: Sequence[Header], reference: int | str, setting: str) -> list[int]:
    found = _find(headers, reference)
    if not found:
        present = ", ".join(f"`{header.text}`" for header in headers[:30] if header.text) or len(headers)
        raise InputError(
            codes.MISSING_COLUMN,
            f"There is no column `{reference}`, which `read.{setting}` asks for. The columns are: {present}. "
            "Correct the mapping, or list the file under `ignore` in series.yaml.",
        )
    return found


def find_blocks(headers: Sequence[Header], options: ReadOptions, hint: ApparatusName | None) -> list[Block]:
    """The specimens' columns in this header; none if it lacks a displacement or a load."""
    if options.side_by_side:
        return [
            Block(block.apparatus, block.sources, name, block.stage_index, time=block.time)
            for name, columns in options.side_by_side.items()
            for block in find_blocks(
                headers,
                options.model_copy(
                    update={"columns": options.columns | columns, "side_by_side": {}, "only_mapped": True}
                ),
                hint,
            )
        ]
    readings = {apparatus: _assign(headers, options, apparatus) for apparatus in APPARATUS}
    complete = {
        apparatus: found
        for apparatus, found in readings.items()
        if found.keys() & TRAVEL[apparatus] and found.keys() & LOAD[apparatus]
    }
    if not complete:
        return []
    best = [name for name, found in complete.items() if len(found) == max(map(len, complete.values()))]
    if len(best) > 1 and hint is None:
        raise InputError(
            codes.UNKNOWN_TEST, "The columns fit both a shear box and a triaxial test. Set `test` in series.yaml."
        )
    apparatus = hint if hint is not None and hint in best else best[0]
    return _blocks(apparatus, complete[apparatus], headers, options)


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
    taken = {source.index for sources in found.values() for source in sources}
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
    count = max(len(found.get(channel, [])) for channel in LOAD[apparatus])
    for channel, sources in found.items():
        # Specimens side by side repeat one set of headers.
        if len(sources) not in (1, count) or len({source.header.name for source in sources}) > 1:
            columns = " and ".join(f"{source.index + 1} (`{source.header.text}`)" for source in sources)
            raise _ambiguous(channel, columns)
    if count > 1 and all(len(sources) == 1 for name, sources in found.items() if name not in LOAD[apparatus]):
        raise _ambiguous(next(name for name in LOAD[apparatus] if name in found), "with the same header")
    blocks = [
        Block(
            apparatus,
            {cast(Channel, channel): sources[number % len(sources)] for channel, sources in found.items()},
            str(number + 1) if count > 1 else "",
            stage_index=_of_specimen(labels["stage"], number),
            split_index=_of_specimen(labels["specimen"], number),
            time=_of_specimen(times, number),
        )
        for number in range(count)
    ]
    if count > 1:
        repeated = [sources for sources in found.values() if len(sources) == count]
        ends = [max(sources[number].index for sources in repeated) + 1 for number in range(count)]
        for block, start, end in zip(blocks, [0, *ends], ends, strict=False):
            block.span = slice(start, end)
    return blocks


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


def says_corrected(block: Block) -> bool:
    stresses = [source for channel, source in block.sources.items() if DIMENSIONS[channel] == "stress"]
    return any(names.word_list("corrected") & set(source.header.name) for source in stresses)
