"""The findings that a reviewer has accepted, and the acceptances that have lapsed."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace

from soilshear.checks.review import decision_on
from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.grouping import grouped
from soilshear.model.project import InputFile
from soilshear.model.results import SpecimenResult
from soilshear.model.review import Acceptance, Decision, ReviewedFinding
from soilshear.model.specimen import Specimen

_LEAST_DIGEST_CHARACTERS = 8
"""A shorter start of a hash could fit a changed file by chance."""


def apply_acceptances(
    findings: Sequence[Finding],
    acceptances: Sequence[Acceptance],
    results: Sequence[SpecimenResult],
    inputs: Sequence[InputFile],
) -> tuple[list[ReviewedFinding], list[Decision]]:
    """Each finding once, errors first, with the reason that it was accepted if it was."""
    specimens = {result.specimen.name: result.specimen for result in results}
    file_hashes = {file.source_file: file.sha256 or "" for file in inputs}
    hashes = {finding: _hash_to_quote(finding, file_hashes) for finding in findings}
    # An excluded specimen is in no result, so its faults need nothing more.
    reasons = {
        finding: f"excluded: {reason}"
        for finding in hashes
        if finding.severity != "note"
        and finding.specimen
        and (reason := _reason_to_exclude(specimens[finding.specimen], finding.stage))
    }
    by_place = grouped(hashes, lambda finding: (finding.source_file, str(finding.code)))
    on_acceptances, decisions = [], []
    for acceptance in acceptances:
        code, quoted = acceptance.code.lower(), acceptance.sha256.lower()
        matched = [finding for finding in by_place[acceptance.file, code] if acceptance.part in (None, finding.part)]
        is_long_enough = len(quoted) >= _LEAST_DIGEST_CHARACTERS
        holding = [finding for finding in matched if is_long_enough and hashes[finding].startswith(quoted)]
        reasons |= dict.fromkeys(holding, acceptance.reason)
        if not holding:
            on_acceptances.append(_idle_acceptance(acceptance, matched, hashes))
        decision = Decision(
            decision="accept",
            status="applied" if holding else "lapsed",
            source_file=acceptance.file,
            detail=code,
            reason=acceptance.reason,
            reviewer=acceptance.reviewer,
        )
        for name in dict.fromkeys(finding.specimen for finding in matched):
            decisions.append(
                replace(decision_on(specimens[name], decision), source_file=acceptance.file) if name else decision
            )
    reviewed = [ReviewedFinding(finding, sha256 or None, reasons.get(finding)) for finding, sha256 in hashes.items()]
    return sorted([*reviewed, *map(ReviewedFinding, on_acceptances)], key=_order), decisions


def _reason_to_exclude(specimen: Specimen, stage: int | None) -> str | None:
    return (specimen if stage is None else specimen.at_stage(stage)).decisions.exclude


def _hash_to_quote(finding: Finding, file_hashes: dict[str, str]) -> str:
    """A finding on a fit depends on many files, but its message quotes the fit's numbers."""
    if finding.group is not None and finding.severity != "note":
        return hashlib.sha256(finding.message.encode()).hexdigest()
    return file_hashes.get(finding.source_file, "")


def _idle_acceptance(acceptance: Acceptance, matched: Sequence[Finding], hashes: dict[Finding, str]) -> Finding:
    code, place = acceptance.code.lower(), (acceptance.source_line, acceptance.source_file)
    if not matched:
        message = f"{acceptance.file} has no finding `{code}` to accept. Correct the code, or remove the row."
        return Finding("note", codes.ACCEPTANCE_UNUSED, message, *place)
    message = (
        f"The acceptance of `{code}` has lapsed: {'the fit' if matched[0].group else acceptance.file} is not the one "
        f"that was reviewed. Review it again and put its sha256, {hashes[matched[0]]}, in the row."
    )
    return Finding("warning", codes.ACCEPTANCE_LAPSED, message, *place)


def _order(reviewed: ReviewedFinding) -> tuple[int, str, str, str, int, str]:
    finding = reviewed.finding
    severity = codes.SEVERITIES.index(finding.severity)
    return severity, finding.source_file, finding.specimen, finding.code, finding.line or 0, finding.message
