"""What a decision does to a series' parameters and findings."""

from dataclasses import dataclass

from markupsafe import Markup

from soilshear.model.fits import CriticalEstimate, EnvelopeFit
from soilshear.model.review import ReviewedFinding
from soilshear.model.specimen import MaterialKey
from soilshear.outputs.report import text
from soilshear.outputs.results import Results, has_set
from soilshear.project.editing.acceptances import open_findings
from soilshear.project.in_memory.pooled import Pooled

_STATES = {"peak": "", "total": ", total stress", "residual": ", residual", "end": ", end of test"}
_PLACES = 2
_Table = dict[str, dict[str, Markup]]


@dataclass(frozen=True)
class Change:
    quantity: str
    before: Markup
    after: Markup


@dataclass(frozen=True)
class Effect:
    """`changes` are by the name of the envelope or material."""

    changes: dict[str, list[Change]]
    opened: list[ReviewedFinding]
    closed: list[ReviewedFinding]

    @property
    def moves_a_value(self) -> bool:
        return any(each.before != each.after for changes in self.changes.values() for each in changes)


def effect_of(before: Pooled, after: Pooled, specimen: str | None) -> Effect:
    """The specimen's own envelope and φ_cv, and any other of the series' that changes."""
    (old, own), (new, _) = _parameters(before, specimen), _parameters(after, specimen)
    changes, absent = {}, Markup(text.NONE)
    for subject in old | new:
        was, now = old.get(subject, {}), new.get(subject, {})
        if subject in own or was != now:
            changes[subject] = [Change(name, was.get(name, absent), now.get(name, absent)) for name in was | now]
    return Effect(changes, _only_in(after, before), _only_in(before, after))


def _only_in(pooled: Pooled, other: Pooled) -> list[ReviewedFinding]:
    def identity(each: ReviewedFinding) -> tuple[object, ...]:
        finding = each.finding
        return finding.code, finding.source_file, finding.specimen, finding.stage, finding.group

    others = {identity(each) for group in open_findings(other).values() for each in group}
    return [each for group in open_findings(pooled).values() for each in group if identity(each) not in others]


def _parameters(pooled: Pooled, specimen: str | None) -> tuple[_Table, set[str]]:
    """With the names of those that are the specimen's own."""
    results, table, own = Results(pooled.project, (), (), {}), _Table(), set[str]()
    members = [each for each in pooled.specimens.values() if has_set(each)]
    chosen = next((each for each in members if each.specimen.name == specimen), None)
    for key in dict.fromkeys(each.set_key for each in members):
        for envelope in results.envelopes[key]:
            subject = f"Set “{key.set}” of {key.material}, {text.method_name(key)}{_STATES[envelope.state]}"
            table[subject] = _of_envelope(envelope)
            if chosen and chosen.set_key == key and envelope.state != "end":
                own.add(subject)
    for material in dict.fromkeys(each.material_key for each in members):
        subject, fit = _material_name(material), results.phi_cv(material)
        table[subject] = _of_critical_state(fit)
        if chosen and chosen.material_key == material:
            own.add(subject)
    return table, own


def _material_name(key: MaterialKey) -> str:
    return f"{key.material} in all series, {text.method_name(key)}"


def _of_envelope(envelope: EnvelopeFit) -> dict[str, Markup]:
    model = envelope.model
    estimates = {"c (kPa)": model.c_kpa, "φ (°)": model.phi_deg}
    estimates |= {"s_u (kPa)": model.su_mean_kpa} if model.su_mean_kpa else {"φ with c = 0 (°)": model.phi_origin_deg}
    shown = {name: text.interval(estimate, _PLACES) for name, estimate in estimates.items()}
    return shown | {"Points": Markup("{}, {}").format(model.n, text.words(model.status))}


def _of_critical_state(fit: CriticalEstimate | None) -> dict[str, Markup]:
    if fit is None or fit.estimate is None:
        return {"φ_cv (°)": Markup(text.NONE)}
    value = text.interval(fit.estimate, _PLACES)
    if fit.status != "ok":
        value += Markup('<br><span class="tag {}">{}</span>').format(fit.status, text.words(fit.status))
    return {"φ_cv (°)": value, "Method": text.message(text.critical_name(fit))}
