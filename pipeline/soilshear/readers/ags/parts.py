"""An AGS4 file's rows of results as specimens, each with the envelope that the laboratory reported."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace

from soilshear.model import codes
from soilshear.model.ags_codes import STANDARD_CODES, TriaxialType
from soilshear.model.findings import Finding, InputError
from soilshear.model.grouping import grouped
from soilshear.readers.ags import values
from soilshear.readers.ags.effective_stress import effective_stresses
from soilshear.readers.ags.groups import DataRow, read_groups
from soilshear.readers.ags.items import own_fields
from soilshear.readers.ags.options import AgsOptions
from soilshear.readers.ags.sets import SAMPLE, SPECIMEN, Tested, key_of, sample_label, set_names, specimens_of_sample
from soilshear.readers.ags.strengths import box_point, undrained_deviator_kpa
from soilshear.readers.ags.triaxial_types import settled_type
from soilshear.readers.failure_columns import residual_above_peak
from soilshear.readers.part import Part
from soilshear.tables.columns import Row
from soilshear.tables.sheets import CLIENT_IDENTIFIERS, ORIGINS

_RESULTS_OF = {"SHBG": "SHBT", "TREG": "TRET", "TRIG": "TRIT"}
_IDENTIFIERS = dict(zip(SPECIMEN, (column.name for column in CLIENT_IDENTIFIERS), strict=True))
_Abbreviations = Mapping[tuple[str, str], str]
"""The file's descriptions, by heading and code in capitals."""


def read_ags4(lines: Sequence[str], options: AgsOptions) -> list[Part]:
    groups = read_groups(lines, ["ABBR", *_RESULTS_OF, *_RESULTS_OF.values()])
    abbreviations = {
        (row.text("ABBR_HDNG").upper(), row.text("ABBR_CODE").upper()): row.text("ABBR_DESC") for row in groups["ABBR"]
    }
    notes: list[Finding] = []
    specimens = [
        specimen
        for general, results in _RESULTS_OF.items()
        for specimen in _specimens(general, groups[general], _without_copies(groups[results], notes), notes)
    ]
    if not specimens:
        raise InputError(
            codes.NO_FAILURE_POINTS,
            "The AGS4 file has no shear test results (SHBT, TRET or TRIT). Ask the laboratory for them, or list the "
            "file under `ignore` in series.yaml.",
        )
    stages = [_stages(specimen, abbreviations, options) for specimen in specimens]
    for own, name in zip(stages, set_names(specimens, [own[0].details["test"] for own in stages]), strict=True):
        for part in own:
            part.details["set"] = name
    parts = sorted((part for own in stages for part in own), key=lambda part: (part.details["ags_group"], part.line))
    notes += _idle_options(specimens, options)
    parts[0].findings += sorted(notes, key=lambda note: note.line or 0)
    return parts


def _idle_options(specimens: Sequence[Tested], options: AgsOptions) -> list[Finding]:
    """A note, since the answer may be meant for another file of the series."""
    groups = {specimen.group for specimen in specimens}
    types = {specimen.type.upper() for specimen in specimens if specimen.group == "TREG"}
    reach = {"radial_stress": {"TREG"}, "undrained_strength": {"TREG", "TRIG"}, "residual_stress": {"SHBG"}}
    idle = [f"`read.ags.types.{code}`" for code in options.types if code not in types]
    idle += [f"`read.ags.{key}`" for key, needed in reach.items() if getattr(options, key) and not needed & groups]
    message = f"No effect on this file, which has no such test: {', '.join(idle)}."
    return [Finding("note", codes.SETTING_UNUSED, message)] if idle else []


def _without_copies(rows: Sequence[DataRow], notes: list[Finding]) -> list[DataRow]:
    copies = grouped(rows, lambda row: tuple(row.fields.items())).values()
    for first, *others in copies:
        message = f"The row repeats line {first.line} in every field, so it is counted once."
        notes += [Finding("note", codes.PASSED_OVER, message, other.line) for other in others]
    return [first for first, *_ in copies]


def _specimens(group: str, generals: Sequence[DataRow], rows: Sequence[DataRow], notes: list[Finding]) -> list[Tested]:
    """A row with no stresses is no specimen. It may head the stages of one."""
    has_stresses = grouped(rows, lambda row: any(row.text(heading) for heading in values.STRESSES))
    headers = {key_of(row, SPECIMEN): row for row in has_stresses[False]}
    of_sample = grouped(generals, lambda row: key_of(row, SAMPLE))
    tested = grouped(has_stresses[True], lambda row: key_of(row, SAMPLE))
    for sample, listed in grouped([*generals, *has_stresses[False]], lambda row: key_of(row, SAMPLE)).items():
        if sample not in tested:
            message = (
                f"{group} lists {sample_label(listed[0])} with no stresses in {_RESULTS_OF[group]}, so it has no "
                "points to recompute."
            )
            notes.append(Finding("note", codes.NO_FAILURE_POINTS, message, listed[0].line))
    return [
        replace(specimen, header=headers.get(key_of(specimen.rows[0], SPECIMEN)))
        for sample, own_rows in tested.items()
        for specimen in specimens_of_sample(group, own_rows, of_sample[sample])
    ]


def _stages(specimen: Tested, abbreviations: _Abbreviations, options: AgsOptions) -> list[Part]:
    parts = [_described_part(specimen, row, abbreviations) for row in specimen.rows]
    stages_kpa = [values.stresses_kpa(row, part.findings) for row, part in zip(specimen.rows, parts, strict=True)]
    kind, on_type = None, list[Finding]()
    if specimen.group == "TREG":
        description = " ".join(abbreviations.get(("TREG_TYPE", code.upper()), "") for code in specimen.type.split("+"))
        kind, on_type = settled_type(specimen.type, description.strip(), stages_kpa, options)
    for part, kpa in zip(parts, stages_kpa, strict=True):
        findings = list(on_type)
        if kind:
            point = _effective_point(kpa, kind, options, findings)
        elif specimen.group == "TRIG":
            point = _total_point(kpa, specimen.type, options, findings)
        else:
            point = {"test": "direct_shear"} | box_point(kpa, options, findings)
            findings += residual_above_peak(point)
        part.details = {name: value for name, value in (part.details | point).items() if value is not None}
        if part.details.get("q_peak_kpa", 0) < 0 and "failure_strain_pct" in part.details:
            part.details["failure_strain_pct"] = -abs(part.details["failure_strain_pct"])
        part.findings += [replace(finding, line=part.line) for finding in findings]
    return parts


def _described_part(specimen: Tested, row: DataRow, abbreviations: _Abbreviations) -> Part:
    """All but the stresses and the set."""
    results, sample = _RESULTS_OF[specimen.group], sample_label(row)
    name = " ".join(filter(None, [sample, results, row.text("SPEC_REF"), row.text(f"{results}_TESN")]))
    part = Part(name, "result", "ags4", row.line)
    for source, headings in (
        (specimen.header, values.OF_SPECIMEN),
        (row, values.OF_SPECIMEN | values.OF_FAILURE),
        (specimen.envelope, values.REPORTED),
    ):
        part.details |= values.described(source, headings, part.findings) if source else {}
    identifiers = _IDENTIFIERS | {f"{results}_TESN": "test_ref"}
    part.details |= {column: row.fields[heading] for heading, column in identifiers.items() if row.text(heading)}
    # MATL and ORIG are headings that soilshear's own export defines.
    part.details["material"] = specimen.general_text("MATL") or sample
    if specimen.general_text("ORIG") in ORIGINS[1:]:
        part.details["origin"] = specimen.general_text("ORIG")
    part.details |= own_fields(specimen, row, part.details)
    part.details |= _labels(specimen, row, part.details.get("failure_mode", ""), abbreviations)
    return part


def _labels(specimen: Tested, row: DataRow, mode: str, abbreviations: _Abbreviations) -> Row:
    used = {
        "SAMP_TYPE": row.fields.get("SAMP_TYPE", ""),
        f"{specimen.group}_TYPE": specimen.type,
        f"{specimen.group}_COND": specimen.condition,
    } | ({} if specimen.group == "SHBG" else {f"{_RESULTS_OF[specimen.group]}_MODE": mode})
    own = [
        (heading, code, description)
        for heading, text in used.items()
        for code in text.split("+")
        if code not in STANDARD_CODES[heading] and (description := abbreviations.get((heading, code.strip().upper())))
    ]
    return {
        "ags_group": specimen.group,
        "ags_type": specimen.type or None,
        "ags_condition": specimen.condition or None,
        "ags_abbreviations": json.dumps(own, ensure_ascii=False) if own else None,
    }


def _total_point(kpa: Mapping[str, float], code: str, options: AgsOptions, findings: list[Finding]) -> Row:
    return {
        "test": "unconfined" if code.upper() == "UNC" and not kpa.get("TRIT_CELL") else "triaxial_uu",
        "cell_pressure_kpa": kpa.get("TRIT_CELL", 0.0 if code.upper() == "UNC" else None),
        "q_peak_kpa": undrained_deviator_kpa(kpa, "TRIT", options, findings),
    }


def _effective_point(kpa: Mapping[str, float], kind: TriaxialType, options: AgsOptions, findings: list[Finding]) -> Row:
    is_drained = kind.test == "triaxial_cd"
    deviator_kpa = kpa.get("TRET_DEVF") if is_drained else undrained_deviator_kpa(kpa, "TRET", options, findings)
    if deviator_kpa is not None and kind.direction:
        # The dictionary gives the deviator stress no sign, so laboratories write either.
        deviator_kpa = abs(deviator_kpa) * (-1 if kind.direction == "extension" else 1)
    point: Row = {
        "test": kind.test,
        "q_peak_kpa": deviator_kpa,
        "cell_pressure_kpa": kpa.get("TRET_CELL"),
        "back_pressure_kpa": kpa.get("TRET_BACK"),
        "pore_start_kpa": kpa.get("TRET_PWPI"),
        "axial_start_kpa": kpa.get("TRET_CVP"),
    }
    if kind.test == "triaxial_uu":
        # Unconsolidated specimens all fail at much the same effective stress, which fixes no envelope.
        return point | {"pore_failure_kpa": kpa.get("TRET_PWPF")}
    return point | effective_stresses(kpa, kind, deviator_kpa, options.radial_stress, findings)
