"""Which specimens an AGS4 file can hold under the client's own identifiers."""

import re
from collections.abc import Sequence

from soilshear.methods.ags_listing import listing_of
from soilshear.methods.ags_rows import ags_stages
from soilshear.methods.catalogue import method_of
from soilshear.model import codes
from soilshear.model.ags_codes import TriaxialType
from soilshear.model.findings import Finding
from soilshear.model.grouping import grouped
from soilshear.model.results import SpecimenResult
from soilshear.model.specimen import ClientIdentifiers, SetKey
from soilshear.tables.sheets import CLIENT_IDENTIFIERS

IDENTIFIERS = tuple(column.name for column in CLIENT_IDENTIFIERS)
DEPTHS = ("sample_top_m", "specimen_depth_m")
UNWRITABLE = re.compile(r"[^\x20-\x7e\xa0-\xff]")
_DEPTH = re.compile(r"-?(\d+[.,]?\d*|[.,]\d+)")
ClientKey = tuple[str | float, ...]


def depth_m(text: str) -> float:
    return float(text.replace(",", "."))


def _texts(client: ClientIdentifiers) -> dict[str, str]:
    return {name: getattr(client, name) or "" for name in IDENTIFIERS}


def client_key(client: ClientIdentifiers) -> ClientKey:
    """The sample's five identifiers, then the specimen's two."""
    return tuple(depth_m(text) if name in DEPTHS and text else text for name, text in _texts(client).items())


def left_out(results: Sequence[SpecimenResult]) -> dict[str, str]:
    """The reason, by specimen, for each usable one that the file cannot hold."""
    reasons = {}
    samples: dict[str, ClientKey] = {}
    sets: dict[ClientKey, SetKey] = {}
    meanings: dict[str, TriaxialType] = {}
    for result in results:
        specimen = result.specimen
        if not result.is_usable:
            continue
        if reason := _own_fault(result):
            reasons[specimen.name] = reason
            continue
        key, sample_id = client_key(specimen.client), specimen.client.sample_id
        listing = listing_of(result)
        if sample_id and samples.setdefault(sample_id, key[:5]) != key[:5]:
            reasons[specimen.name] = "sample_id is also that of another sample; correct it in specimens.csv"
        elif listing.kind and meanings.setdefault(listing.type or "", listing.kind) != listing.kind:
            reasons[specimen.name] = "another file uses its TREG_TYPE for another kind of test; agree on the codes"
        elif sets.setdefault((listing.group, *key), result.set_key) != result.set_key:
            reasons[specimen.name] = (
                "the identifiers are also those of a specimen in another set; give each a specimen_ref in specimens.csv"
            )
    return reasons


def _own_fault(result: SpecimenResult) -> str | None:
    client, stages = result.specimen.client, ags_stages(result)
    if not (client.location_id and client.sample_top_m):
        return "location_id and sample_top_m are needed; give the client's in specimens.csv"
    for name, text in _texts(client).items():
        if UNWRITABLE.search(text):
            return f"{name} has a line break or a character outside Latin-1, which AGS4 cannot hold; agree on another"
        if name in DEPTHS and text and not _DEPTH.fullmatch(text.strip()):
            return f"{name} is not a depth in metres; correct it in specimens.csv"
    if not stages:
        return "there is no failure point to report"
    radials_kpa = [stage.shear.failure.radial_stress_failure_kpa for stage in stages]
    if method_of(result.specimen).ags_group == "TREG" and None in radials_kpa:
        return "the effective stress at failure is unknown; give the pore pressure"
    return None


def left_out_notes(results: Sequence[SpecimenResult]) -> list[Finding]:
    """One note for each series and reason."""
    reasons = left_out(results)
    specimens = [result.specimen for result in results]
    noted = [specimen for specimen in specimens if specimen.name in reasons and specimen.origin != "published"]
    findings = []
    for (series, reason), members in grouped(noted, lambda specimen: (specimen.series, reasons[specimen.name])).items():
        message = f"{len(members)} specimen(s) of {series} are not in results.ags: {reason}."
        findings.append(Finding("note", codes.LEFT_OUT_OF_AGS, message, None, members[0].source.source_file))
    return findings
