"""Which rows of an AGS4 file are one test, and so share an envelope."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace

from soilshear.model.grouping import grouped
from soilshear.readers.ags.groups import DataRow
from soilshear.readers.ags.values import REPORTED, comparable

SAMPLE = ("LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID")
SPECIMEN = (*SAMPLE, "SPEC_REF", "SPEC_DPTH")
_APPLIED = ("SHBT_NORM", "TRET_CONP", "TRET_CELL", "TRIT_CELL")
Key = tuple[str | float, ...]


@dataclass(frozen=True)
class Tested:
    """One specimen's rows of results, with what its general group (SHBG, TREG or TRIG) says of it.

    `envelope` is the general row that gives the laboratory's c and φ, and `header` a row without stresses that
    describes the specimen of a multi-stage test. `of_sample` are all the general rows of its sample.
    """

    group: str
    rows: Sequence[DataRow]
    general: DataRow | None
    type: str
    condition: str
    envelope: DataRow | None
    header: DataRow | None = None
    of_sample: Sequence[DataRow] = ()

    @property
    def is_whole_test(self) -> bool:
        """Whether it has points at several stresses, and so an envelope of its own."""
        return len({tuple(comparable(row.text(heading)) for heading in _APPLIED) for row in self.rows}) > 1

    def general_text(self, suffix: str) -> str:
        return self.general.text(f"{self.group}_{suffix}") if self.general else ""


def key_of(row: DataRow, headings: Sequence[str]) -> Key:
    return tuple(
        comparable(row.text(each)) if each in ("SAMP_TOP", "SPEC_DPTH") else row.text(each) for each in headings
    )


def sample_label(row: DataRow) -> str:
    location, top_m, *references = (row.text(heading) for heading in SAMPLE)
    return " ".join(filter(None, [location, f"{top_m} m" if top_m else "", *references]))


def specimens_of_sample(group: str, rows: Sequence[DataRow], generals: Sequence[DataRow]) -> list[Tested]:
    """Laboratories repeat the general row for each specimen, fill it in for the first alone, or give only one."""
    return [
        _tested(group, own_rows, next((row for row in generals if key_of(row, SPECIMEN) == key), None), generals)
        for key, own_rows in grouped(rows, lambda row: key_of(row, SPECIMEN)).items()
    ]


def _tested(group: str, rows: Sequence[DataRow], own: DataRow | None, generals: Sequence[DataRow]) -> Tested:
    type_heading, condition_heading = f"{group}_TYPE", f"{group}_COND"
    code, condition = (own.text(type_heading), own.text(condition_heading)) if own else ("", "")
    tested = Tested(group, rows, own, code, condition, own if _reported(own) else None, of_sample=generals)
    if tested.general_text("SET") or (own and tested.is_whole_test):
        return tested
    if not code:
        code = _sole(row.text(type_heading) for row in generals)
        condition = condition or _sole(row.text(condition_heading) for row in generals)
    envelopes = {
        _reported(row): row
        for row in generals
        if _reported(row) and row.text(type_heading) in ("", code) and row.text(condition_heading) in ("", condition)
    }
    shared = next(iter(envelopes.values())) if len(envelopes) == 1 else None
    return replace(tested, type=code, condition=condition, envelope=tested.envelope or shared)


def _sole(texts: Iterable[str]) -> str:
    given = set(texts) - {""}
    return given.pop() if len(given) == 1 else ""


def _reported(row: DataRow | None) -> Key:
    values = tuple(comparable(row.text(heading)) for heading in REPORTED) if row else ()
    return values if any(isinstance(value, float) and value != 0 for value in values) else ()


def set_names(specimens: Sequence[Tested], tests: Sequence[str]) -> list[str]:
    """Each specimen's set, given its `test`: the sample's label, and what tells its sets of one test apart."""
    keys = [(test, sample_label(each.rows[0]), _set_key(each)) for each, test in zip(specimens, tests, strict=True)]
    members = grouped(zip(keys, specimens, strict=True), lambda pair: pair[0])
    names: dict[Hashable, str] = {}
    for (_, label), rivals in grouped(members, lambda key: key[:2]).items():
        endings = _endings([[specimen for _, specimen in members[key]] for key in rivals])
        names |= {key: ", ".join(filter(None, [label, ending])) for key, ending in zip(rivals, endings, strict=True)}
    # MATL and SET are headings that soilshear's own export defines.
    return [each.general_text("SET") or names[key] for each, key in zip(specimens, keys, strict=True)]


def _set_key(specimen: Tested) -> Hashable:
    """Specimens at one stress each are a set if their sample, type, condition and reported envelope agree."""
    first = specimen.rows[0]
    if specimen.is_whole_test:
        return specimen.group, key_of(first, SPECIMEN)
    # SHBG_CONS says how the specimen was prepared. It may differ within a set that the laboratory fitted as one.
    prepared = _reported(specimen.envelope) or specimen.general_text("CONS").casefold()
    return specimen.group, key_of(first, SAMPLE), specimen.type.upper(), specimen.condition.upper(), prepared


def _endings(sets: Sequence[Sequence[Tested]]) -> list[str]:
    """For each set its type and condition where those differ, then its specimens if that is not enough."""
    types, conditions = {each[0].type for each in sets}, {each[0].condition for each in sets}
    words = [
        [each[0].type if len(types) > 1 else "", each[0].condition.lower() if len(conditions) > 1 else ""]
        for each in sets
    ]
    for more in (_specimen_words, lambda members: f"line {members[0].rows[0].line}"):
        counts = Counter(map(tuple, words))
        words = [
            [*own, more(members)] if counts[tuple(own)] > 1 else own for own, members in zip(words, sets, strict=True)
        ]
    return [", ".join(filter(None, own)) for own in words]


def _specimen_words(members: Sequence[Tested]) -> str:
    rows = [member.rows[0] for member in members]
    return "specimen " + " + ".join(sorted(row.text("SPEC_REF") or f"at {row.text('SPEC_DPTH')} m" for row in rows))
