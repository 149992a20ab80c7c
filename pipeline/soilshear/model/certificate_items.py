"""What a certificate says of a specimen beyond its results. No strength depends on any of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any


@dataclass(frozen=True, kw_only=True)
class CertificateItems:
    """Dates are text, as they were typed. `gs_assumed` is yes or no.

    `source_…` are of another provider, whose results these are. `bulk_density_g_cm3` is the stated one.
    `set_rate_mm_min` is the machine's rate of shear, for a log that has no time.
    """

    description: str | None = None
    condition: str | None = None
    preparation: str | None = None
    sampling_method: str | None = None
    sampled_on: str | None = None
    received_on: str | None = None
    tested_on: str | None = None
    machine: str | None = None
    saturation_method: str | None = None
    failure_mode: str | None = None
    departures: str | None = None
    tested_by: str | None = None
    checked_by: str | None = None
    approved_by: str | None = None
    report_number: str | None = None
    gs_assumed: str | None = None
    source_laboratory: str | None = None
    source_accreditation: str | None = None
    source_method: str | None = None
    set_rate_mm_min: float | None = None
    final_water_content_pct: float | None = None
    bulk_density_g_cm3: float | None = None


def joined_items(rows: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """The items that several rows give for one specimen, as its stages may. Texts that differ are all kept."""
    joined = {}
    for name in (field.name for field in fields(CertificateItems)):
        if given := list(dict.fromkeys(row[name] for row in rows if row.get(name) is not None)):
            is_free_text = isinstance(given[0], str) and name != "gs_assumed"
            joined[name] = "; ".join(given) if is_free_text else given[-1 if name.startswith("final") else 0]
    return joined
