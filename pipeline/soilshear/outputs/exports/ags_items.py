"""The certificate's items in results.ags, and the fields that a test came with in another AGS4 file."""

import json
import re
from contextlib import suppress
from dataclasses import asdict
from datetime import date

from soilshear.model.report_settings import ReportSettings
from soilshear.model.results import ShearResult, SpecimenResult
from soilshear.model.specimen import Specimen
from soilshear.model.units import conversion
from soilshear.outputs.exports.ags_format import Heading
from soilshear.outputs.exports.ags_headings import GENERAL, TESTS
from soilshear.outputs.state_items import StateItems, is_own_test, state_items
from soilshear.tables.columns import Row

_CONDITIONS = {"undisturbed": "UNDISTURBED", "remoulded": "REMOULDED", "remolded": "REMOULDED"}
_NUMBER = re.compile(r"[+-]?(\d{1,9}\.?\d*|\.\d+)([eE][+-]?\d)?")


def with_items(fields: Row, result: SpecimenResult, shear: ShearResult, settings: ReportSettings) -> Row:
    """`fields` are the row's results. What has no heading in the row's groups goes into a remark."""
    specimen, items, derived = result.specimen, result.specimen.items, state_items(result, shear)
    is_own, is_box, rise_mm = is_own_test(specimen), fields["group"] == "SHBG", derived.dilation_failure_mm
    condition, in_words = _condition(specimen)
    # A test from an AGS4 file keeps that file's densities and strains, and gains none.
    row = asdict(items) | ({} if specimen.ags.ags_group else asdict(derived))
    row |= {name: value for name, value in fields.items() if value is not None or name not in row}
    row |= {
        "condition": condition,
        "condition_in_words": in_words if is_box else None,
        "sampled_on": _iso_date(items.sampled_on),
        "laboratory": (settings.laboratory.strip() or None) if is_own else items.source_laboratory,
        "accreditation": (settings.accreditation.strip() or None) if is_own else items.source_accreditation,
        "method": items.source_method or fields["method"],
        "particle_density": _particle_density(result),
        "consolidation": _consolidation(shear, derived),
        "drainage": (specimen.applied.drainage_boundaries or "").replace("_", " ").capitalize() or None,
        "settlement_failure_mm": None if rise_mm is None or fields["tau_peak_kpa"] is None else -rise_mm,
        "general_remark": f"Condition: {in_words}." if in_words and not is_box else None,
    }
    remarks = [
        row["remark"],
        f"Tested by {items.source_laboratory}." if items.source_laboratory else "",
        f"Mode of failure: {items.failure_mode}." if is_box and items.failure_mode else "",
        "" if row["settlement_failure_mm"] is None else "SHBT_PDIN is positive downwards.",
    ]
    return _with_source_fields(row | {"remark": " ".join(filter(None, remarks))}, specimen)


def _condition(specimen: Specimen) -> tuple[str | None, str | None]:
    """The code, and the stated condition if no code says it."""
    stated, received = specimen.items.condition, specimen.ags.ags_condition
    if stated is None or stated == received:
        return received, None
    code = _CONDITIONS.get(stated.lower())
    return (code, None) if code else (received, stated)


def _iso_date(text: str | None) -> str | None:
    """A date in another form could be read in two ways."""
    with suppress(ValueError):
        return text if text and date.fromisoformat(text).isoformat() == text else None
    return None


def _particle_density(result: SpecimenResult) -> str | None:
    if (gs := result.state.gs) is None:
        return None
    return ("#" if result.specimen.items.gs_assumed == "yes" else "") + f"{gs:.{2 if round(gs, 2) == gs else 3}f}"


def _consolidation(shear: ShearResult, derived: StateItems) -> str | None:
    times_min = {"t50": shear.timing.t50_min, "t100": shear.timing.t100_min}
    sentences = [f"{name} = {float(f'{value:.3g}'):g} min." for name, value in times_min.items() if value is not None]
    if derived.is_isotropy_assumed:
        sentences.append("TRET_VOLM is taken as three times TRET_VERT.")
    return " ".join(sentences) or None


def _with_source_fields(row: Row, specimen: Specimen) -> Row:
    """Under each standard heading for which there is no value of ours, what the test came with.

    Its remarks follow ours, and so does a field that its heading's type or unit cannot hold.
    """
    came = json.loads(specimen.ags.ags_fields or "{}")
    for headings, remark in ((GENERAL[row["group"]], "general_remark"), (TESTS[row["group"]], "remark")):
        said = []
        for heading in (each for each in headings if each.name in came and not each.definition):
            text, unit = came[heading.name]
            if heading.name.endswith("_REM"):
                said.append(text)
            elif row.get(heading.source) is None:
                row[heading.source] = _fitted(text, unit, heading)
                if row[heading.source] is None:
                    said.append(f"{heading.name} {text} {unit}".strip())
        if said:
            row[remark] = " ".join(filter(None, [row[remark], f"The source says: {'; '.join(said)}"]))
    return row


def _fitted(text: str, unit: str, heading: Heading) -> str | float | None:
    is_number = heading.type.endswith("DP")
    scale = 1.0 if unit in ("", heading.unit) or not heading.unit else conversion(unit, heading.unit)
    if not is_number and scale == 1:
        return text
    return float(text) * scale if scale and _NUMBER.fullmatch(text) else None
