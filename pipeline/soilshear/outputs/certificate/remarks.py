"""What qualifies a certificate's results: departures, reviewers' decisions, and findings that still stand."""

from collections.abc import Callable, Iterable, Sequence

from soilshear.model.findings import Finding, first_few
from soilshear.model.grouping import grouped
from soilshear.model.results import SpecimenResult
from soilshear.model.review import Decision
from soilshear.model.specimen import SetKey
from soilshear.outputs.report.text import fixed, sentence, short_name
from soilshear.outputs.results import Results

_MOST_NAMED = 8
_DECIDED = {"exclude": "Excluded", "move_failure": "Failure point moved", "accept": "Finding accepted"}


def stated(members: Sequence[SpecimenResult], value: Callable[[SpecimenResult], str | None]) -> list[str]:
    """Each different statement once, with its specimens unless it holds for all."""
    groups = grouped(members, value)
    return [text if len(groups) == 1 else f"{text} ({_names(own)})" for text, own in groups.items() if text]


def standing_errors(key: SetKey, results: Results) -> list[Finding]:
    """A file of the series that could not be read may belong to the set, so its error counts too."""
    folders = sorted(results.series, key=len, reverse=True)

    def series_of(finding: Finding) -> str | None:
        if finding.specimen in results.specimens:
            return results.specimens[finding.specimen].specimen.series
        return next((name for name in folders if finding.source_file.startswith(f"{name}/")), None)

    return [each.finding for each in results.errors if series_of(each.finding) in (key.series, None)]


def remarks(key: SetKey, results: Results) -> list[tuple[str, list[str]]]:
    """By heading."""
    members = results.sets[key]
    warnings = grouped((each.finding for each in results.set_warnings(key)), lambda finding: finding.code)
    rejected = [member for member in members if member.rejections and not member.specimen.decisions.exclude]
    sections = {
        "Departures": stated(members, lambda each: each.specimen.items.departures) or ["None stated."],
        "Reviewers' decisions": [_decided(each, results) for each in _decisions(key, results)] or ["None."],
        "Rejected specimens": [f"{short_name(each.specimen)}: {_cause(each.rejections[0])}" for each in rejected],
        "Warnings": [_warned(findings, results) for findings in warnings.values()],
    }
    return [(heading, lines) for heading, lines in sections.items() if lines]


def _decisions(key: SetKey, results: Results) -> list[Decision]:
    names = {member.specimen.name for member in results.sets[key]}
    own = key.series, key.material, key.set, key.test
    return [
        each
        for each in results.project.decisions
        if each.status == "applied"
        and (each.specimen in names if each.specimen else (each.series, each.material, each.set, each.test) == own)
    ]


def _decided(decision: Decision, results: Results) -> str:
    result = results.specimens.get(decision.specimen or "")
    what = ", ".join(filter(None, (short_name(result.specimen) if result else None, decision.detail)))
    parts = [f"{_DECIDED[decision.decision]}: {what}.", sentence(decision.reason or "No reason was given")]
    if decision.reviewer:
        parts.append(f"By {decision.reviewer.removesuffix('.')}.")
    if decision.decision != "accept" and decision.phi_before_deg is not None:
        parts.append(
            f"Without this, c would be {fixed(decision.c_before_kpa)} kPa and φ {fixed(decision.phi_before_deg)}°."
        )
    return " ".join(parts)


def _cause(finding: Finding) -> str:
    """A message's first sentence gives the cause. The rest tells the laboratory what to do."""
    return finding.message.replace("`", "").split(". ")[0].removesuffix(".") + "."


def _warned(findings: Sequence[Finding], results: Results) -> str:
    """One cause in several specimens is given once, with the first one's numbers."""
    members = [results.specimens[each.specimen] for each in findings if each.specimen in results.specimens]
    if not members:
        return " ".join(dict.fromkeys(map(_cause, findings)))
    others = [member for member in members if member is not members[0]]
    return f"{_names(members[:1])}: {_cause(findings[0])}" + (f" Likewise in {_names(others)}." if others else "")


def _names(members: Iterable[SpecimenResult]) -> str:
    return first_few(dict.fromkeys(short_name(member.specimen) for member in members), _MOST_NAMED)
