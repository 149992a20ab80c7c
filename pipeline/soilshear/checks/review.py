"""A reviewer's decisions: accepted findings, and what exclusions and moved failure points did."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace

from soilshear.methods.catalogue import METHODS
from soilshear.model import codes
from soilshear.model.findings import Finding, has_error
from soilshear.model.grouping import grouped
from soilshear.model.project import InputFile
from soilshear.model.results import SpecimenResult
from soilshear.model.review import Acceptance, Decision, ReviewedFinding
from soilshear.model.settings import ValidateSettings
from soilshear.model.specimen import Specimen
from soilshear.strength.envelopes import SetPoint, all_points, fit_points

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
            decisions.append(replace(_on(specimens[name], decision), source_file=acceptance.file) if name else decision)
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


def _on(specimen: Specimen, decision: Decision) -> Decision:
    return replace(
        decision,
        source_file=specimen.source.source_file,
        specimen=specimen.name,
        series=specimen.series,
        material=specimen.material,
        set=specimen.set,
        test=specimen.test,
    )


def set_decisions(members: Sequence[SpecimenResult], limits: ValidateSettings) -> list[Decision]:
    """Each exclusion and moved failure point in a set, with the envelope before and after that one decision."""
    decided = [(member, stage) for member in members for stage in _decided_stages(member)]
    if not decided:
        return []
    method = METHODS.get(members[0].set_key.test)
    points = all_points(members, "peak" if method.is_effective else "total") if method else []
    used = [each for each in points if each.is_used]
    c_after_kpa, phi_after_deg = _parameters(used, limits)
    decisions = []
    for member, stage in decided:
        chosen = member.specimen.decisions if stage is None else member.specimen.at_stage(stage).decisions
        own = [each for each in points if each.result is member and stage in (None, each.shear.stage)]
        place = [f"stage {stage}"] if stage and len(member.shears) > 1 else []
        if chosen.exclude:
            decision = Decision(decision="exclude", reason=chosen.exclude, detail=", ".join(place) or None)
            could_be_used = not has_error(each for each in member.findings if stage in (None, each.stage or stage))
            before = used + own * could_be_used
        else:
            place.append(f"failure at {chosen.failure_at:g} {method.apparatus.travel_unit if method else ''}")
            decision = Decision(decision="move_failure", reason=chosen.failure_reason, detail=", ".join(place))
            before = [_by_criterion(each) if any(each is one for one in own) else each for each in used]
        c_before_kpa, phi_before_deg = _parameters(before, limits)
        decisions.append(
            replace(
                _on(member.specimen, decision),
                reviewer=chosen.reviewer,
                c_before_kpa=c_before_kpa,
                phi_before_deg=phi_before_deg,
                c_after_kpa=c_after_kpa,
                phi_after_deg=phi_after_deg,
            )
        )
    return decisions


def _decided_stages(member: SpecimenResult) -> list[int | None]:
    """None stands for the whole specimen."""
    if member.specimen.decisions.exclude:
        return [None]
    excluded = {each.number for each in member.specimen.stages if each.decisions.exclude}
    moved = {shear.stage for shear in member.shears if shear.failure.failure_criterion == "reviewer"}
    return [*sorted(excluded | moved)]


def _by_criterion(moved: SetPoint) -> SetPoint:
    """The point as it was before a reviewer moved it."""
    normal_kpa, shear_kpa = moved.shear.failure.automatic_normal_kpa, moved.shear.failure.automatic_shear_kpa
    if normal_kpa is None or shear_kpa is None:
        return moved
    return replace(
        moved, point=replace(moved.point, normal_kpa=normal_kpa, shear_kpa=moved.shear.start.sign * shear_kpa)
    )


def _parameters(points: Sequence[SetPoint], limits: ValidateSettings) -> tuple[float | None, float | None]:
    model = fit_points(points, limits) if points else None
    if model is None or model.c_kpa is None or model.phi_deg is None:
        return None, None
    return model.c_kpa.value, model.phi_deg.value
