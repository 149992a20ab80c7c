"""A workspace's results, indexed as the pages and exports need them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from soilshear.checks.ags_selection import left_out
from soilshear.methods.catalogue import METHODS
from soilshear.model.ags_codes import is_multi_stage_type
from soilshear.model.codes import Severity
from soilshear.model.fits import CriticalEstimate, EnvelopeFit
from soilshear.model.grouping import grouped
from soilshear.model.project import InputFile, ProjectResult, SeriesSummary
from soilshear.model.results import SpecimenResult, StrengthState
from soilshear.model.review import ReviewedFinding
from soilshear.model.specimen import MaterialKey, SetKey
from soilshear.strength.adoption import in_apparatus

_ORIGIN_ORDER = ("measured", "simulated", "published")


class Results:
    """`curves` names each logged specimen's entries in the pack of curves, by stage."""

    def __init__(
        self,
        project: ProjectResult,
        series: Sequence[SeriesSummary],
        inputs: Sequence[InputFile],
        curves: Mapping[str, Mapping[int, str]],
    ) -> None:
        self.project, self.inputs, self.curves = project, inputs, curves
        self.series = {each.series: each for each in series}
        self.readable = {file.source_file for file in inputs if file.sha256}
        self.hashes = {file.source_file: file.sha256 for file in inputs}
        self.specimens = {result.specimen.name: result for result in project.specimens}
        self.not_in_ags = left_out(project.specimens)
        self.errors = still_open(project.findings, "error")

        in_sets = sorted(filter(has_set, project.specimens), key=_page_order)
        self.by_series = grouped(project.specimens, lambda result: result.specimen.series)
        self.sets = grouped(in_sets, lambda result: result.set_key)
        self.materials = grouped(in_sets, lambda result: (result.specimen.material, result.specimen.origin))

        self.envelopes = grouped(project.envelopes, lambda envelope: envelope.key)
        self.envelope_points = grouped(project.envelope_points, lambda point: point.key)
        self.critical = grouped(project.critical_state, lambda estimate: estimate.key)
        self.models = grouped(project.models, lambda parameter: parameter.key)
        self._adopted_angles = {
            in_apparatus(fit.key): fit for fit in project.critical_state if fit.adopted and fit.quantity == "phi_cv_deg"
        }
        self.specimen_decisions = grouped(project.decisions, lambda decision: decision.specimen)
        self.specimen_findings = grouped(project.findings, lambda reviewed: reviewed.finding.specimen)
        self.group_findings = grouped(project.findings, lambda reviewed: reviewed.finding.group)

    def envelope(self, key: SetKey, state: StrengthState) -> EnvelopeFit | None:
        return next((envelope for envelope in self.envelopes[key] if envelope.state == state), None)

    def dependence(self, envelope: EnvelopeFit) -> str | None:
        """A sentence, if some of the envelope's points are stages of one specimen."""
        key = envelope.key
        counts = Counter(
            each.specimen for each in self.envelope_points[key] if each.used and each.state == envelope.state
        )
        labels = {name: self.specimens[name].specimen.ags for name in counts}
        staged = sum(
            count
            for name, count in counts.items()
            if count > 1 or is_multi_stage_type(labels[name].ags_type, labels[name].ags_abbreviations)
        )
        if staged < 2:
            return None
        share = f"All {staged} points" if staged == counts.total() else f"{staged} of the {counts.total()} points"
        return f"{share} are stages of a specimen that was sheared more than once, and so are not independent."

    def unreached(self, key: SetKey) -> set[tuple[str, int]]:
        """The specimen and stage of each residual point in use that is only a last value."""
        return {
            (member.specimen.name, shear.stage)
            for member in self.sets[key]
            for shear in member.shears
            if shear.end.residual_reached is False and member.stage_status(shear) != "excluded"
        }

    def phi_cv(self, key: MaterialKey) -> CriticalEstimate | None:
        """The one adopted for the material in this apparatus. Tests in total stress have none."""
        return self._adopted_angles.get(in_apparatus(key)) if METHODS[key.test].is_effective else None

    def set_findings(self, key: SetKey) -> list[ReviewedFinding]:
        """A set's own findings, then its specimens' errors and warnings."""
        of_specimens = (each for member in self.sets[key] for each in self.specimen_findings[member.specimen.name])
        return self.group_findings[key] + [each for each in of_specimens if each.finding.severity != "note"]

    def set_warnings(self, key: SetKey) -> list[ReviewedFinding]:
        return still_open(self.set_findings(key), "warning")


def still_open(findings: Iterable[ReviewedFinding], severity: Severity) -> list[ReviewedFinding]:
    """Those of this severity that no reviewer has accepted."""
    return [each for each in findings if each.finding.severity == severity and each.accepted is None]


def has_set(result: SpecimenResult) -> bool:
    """Whether a specimen was read far enough to have a set's and a material's page."""
    return bool(result.specimen.set and result.specimen.test)


def _page_order(result: SpecimenResult) -> tuple[int, str, str, str]:
    key = result.set_key
    return _ORIGIN_ORDER.index(key.origin), key.material, key.test, key.set
