"""What kind of test a specimen of TREG is."""

import json
from collections.abc import Mapping, Sequence

from soilshear.model import codes
from soilshear.model.ags_codes import TriaxialType, triaxial_type, type_by_code, type_by_description
from soilshear.model.findings import Finding
from soilshear.model.questions import Answer, Question
from soilshear.readers.ags.options import AgsOptions

_LEAST_PORE_CHANGE_KPA = 5
"""With the drainage open, pore pressures that are rounded to 1 kPa differ by less between start and failure."""
_MEANINGS = {
    "CD": "drained compression",
    "CU": "undrained compression",
    "CIDE": "drained extension",
    "CIUE": "undrained extension",
    "UUP": "unconsolidated undrained",
}


def settled_type(
    code: str, description: str, stages_kpa: Sequence[Mapping[str, float]], options: AgsOptions
) -> tuple[TriaxialType, list[Finding]]:
    """`stages_kpa` holds the stresses of each of the specimen's rows, by heading."""
    if answered := type_by_code(options.types.get(code.upper(), "")):
        return answered, []
    known = triaxial_type(code, description)
    if known is None:
        return _by_pore_pressure(code, stages_kpa)
    described = type_by_description(description)
    if described and not described.allows(known.test, known.direction or "compression"):
        cause = f"TREG_TYPE `{code}` was read as the standard defines it, but ABBR describes it as `{description}`."
        return known, [_asking(Finding("warning", codes.UNCLEAR_TYPE, cause), code, _code_of(described))]
    if known.direction == "compression" and any(stage.get("TRET_DEVF", 0) < 0 for stage in stages_kpa):
        cause = f"TREG_TYPE `{code}` is compression, and was read so, but TRET_DEVF is negative as in extension."
        extension = _code_of(TriaxialType(known.test, "extension"))
        return known, [_asking(Finding("warning", codes.UNCLEAR_TYPE, cause), code, extension)]
    return known, []


def _by_pore_pressure(code: str, stages_kpa: Sequence[Mapping[str, float]]) -> tuple[TriaxialType, list[Finding]]:
    changes_kpa = [change for stage in stages_kpa if (change := _pore_change_kpa(stage)) is not None]
    is_drained = all(abs(change) < _LEAST_PORE_CHANGE_KPA for change in changes_kpa)
    is_drained &= bool(changes_kpa) or not any("TRET_PWPF" in stage for stage in stages_kpa)
    likely = TriaxialType("triaxial_cd" if is_drained else "triaxial_cu")
    cause = f"TREG_TYPE `{code}` is not standard, and ABBR does not explain it" if code else "TREG_TYPE is not given"
    if not all("TRET_PWPF" in stage for stage in stages_kpa):
        finding = Finding("error", codes.UNCLEAR_TYPE, f"{cause}, so without TRET_PWPF σ3′ at failure is unknown.")
    else:
        # With the pore pressure at failure, φ′ is the same drained or not. But an unknown code may mean extension.
        taken = f"{cause}, so the test was taken as {'drained' if is_drained else 'undrained'} from its pore pressures."
        finding = Finding("warning" if code else "note", codes.UNCLEAR_TYPE, taken)
    return likely, [_asking(finding, code, _code_of(likely))]


def _pore_change_kpa(stage: Mapping[str, float]) -> float | None:
    start_kpa = stage.get("TRET_PWPI", stage.get("TRET_BACK"))
    if start_kpa is None and {"TRET_CELL", "TRET_CONP"} <= stage.keys():
        start_kpa = stage["TRET_CELL"] - stage["TRET_CONP"]
    return None if start_kpa is None or "TRET_PWPF" not in stage else stage["TRET_PWPF"] - start_kpa


def _code_of(kind: TriaxialType) -> str:
    if kind.test == "triaxial_uu":
        return "UUP"
    drainage = "D" if kind.test == "triaxial_cd" else "U"
    return f"CI{drainage}E" if kind.direction == "extension" else f"C{drainage}"


def _asking(finding: Finding, code: str, likeliest: str) -> Finding:
    # CD and CU leave the direction to the deviator's sign, so compression is answered by a code that states it.
    stated = {"CD": "CIDC", "CU": "CIUC"}
    answers = tuple(
        Answer(f"{{{json.dumps(code, ensure_ascii=False)}: {stated.get(each, each)}}}", _MEANINGS[each])
        for each in dict.fromkeys([likeliest, *_MEANINGS])
    )
    question = Question("read.ags.types", f"What kind of test is TREG_TYPE `{code}`?", answers)
    remedy = f"Give the standard code in series.yaml, such as `read.ags.types: {answers[0].value}`."
    return Finding(finding.severity, finding.code, f"{finding.message} {remedy}").asking(question)
