"""What a reviewer's exclusions and moved failure points did to each envelope."""

from collections.abc import Sequence
from dataclasses import replace

from soilshear.methods.catalogue import METHODS
from soilshear.model.findings import has_error
from soilshear.model.results import SpecimenResult
from soilshear.model.review import Decision
from soilshear.model.settings import ValidateSettings
from soilshear.model.specimen import Specimen
from soilshear.strength.envelopes import SetPoint, all_points, fit_points


def decision_on(specimen: Specimen, decision: Decision) -> Decision:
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
            before = used + own if could_be_used else used
        else:
            place.append(f"failure at {chosen.failure_at:g} {method.apparatus.travel_unit if method else ''}")
            decision = Decision(decision="move_failure", reason=chosen.failure_reason, detail=", ".join(place))
            before = [_by_criterion(each) if any(each is one for one in own) else each for each in used]
        c_before_kpa, phi_before_deg = _parameters(before, limits)
        decisions.append(
            replace(
                decision_on(member.specimen, decision),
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
