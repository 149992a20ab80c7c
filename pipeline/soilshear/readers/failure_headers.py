"""The headers of a table of failure points: a channel's name, with a word that says when it was read."""

import re
from dataclasses import dataclass
from functools import lru_cache

from soilshear.model.channels import ApparatusName
from soilshear.model.units import dimension_of
from soilshear.readers import names
from soilshear.readers.table.headers import Header, parse_header, recognise

_MOMENTS = {
    "residual": r"residual[ei]?|residu[oa]|r[ée]siduelle|res|rest",
    "end": r"ultimate|ult|final[ei]?|end|critical state|critical|cv|post peak",
    "peak": r"peak|max|m[aá]xim[aou]m?|maximale?|massim[ao]|failure|fail|pico|picco|pic|rot+ura|ruptur[ae]|falla|bruch",
    "start": r"initial[e]?|inicial|iniziale|start|consolidation|before shear",
}
_JOINING = r"\b(?:at|of test|of shear|beim?|en|na|a la|à la|alla|a)\b"
# Symbols with a subscript: τf, qmax, σ1f, σ'3f, Δuf, τr, σ'c.
_SYMBOL = r"^((?:[τσεqpuδΔ∆]|tau|sigma|eps|delta|du)[ 'u13a]*?)"
_SUBSCRIPTS = (
    (rf"{_SYMBOL} ?(?:f|max|peak)('?)$", "peak"),
    (r"^(τ|tau) ?p()$", "peak"),
    (r"^(τ|tau) ?(?:r|res)()$", "residual"),
    (r"^(τ|tau) ?(?:ult|cv|cs)()$", "end"),
    (r"^((?:σ|sigma|u)[ '3]*?) ?[c0]('?)$", "start"),
)
_OTHER_NAMES = {
    "shear_box": {"shear strength": "shear_stress", "scherfestigkeit": "shear_stress"},
    "triaxial": {
        "undrained shear strength": "su",
        "undrained strength": "su",
        "shear strength": "su",
        "su": "su",
        "cu": "su",
        "unconfined compressive strength": "qu",
        "unconfined compression strength": "qu",
        "unconfined strength": "qu",
        "ucs": "qu",
        "qu": "qu",
        "q u": "qu",
        "compressive strength": "deviator_stress",
    },
}
_UNSAID_OR_PEAK = {
    "normal_stress": "normal_stress_kpa",
    "normal_force": "normal_load_n",
    "shear_stress": "tau_peak_kpa",
    "shear_force": "shear_load_peak_n",
    "shear_displacement": "failure_displacement_mm",
    "axial_displacement": "failure_displacement_mm",
    "axial_strain": "failure_strain_pct",
    "deviator_stress": "q_peak_kpa",
    "su": "su_kpa",
    "qu": "qu_kpa",
    "axial_force": "deviator_load_peak_n",
    "axial_stress": "axial_stress_failure_kpa",
    "axial_effective_stress": "axial_effective_stress_failure_kpa",
    "cell_pressure": "cell_pressure_kpa",
    "back_pressure": "back_pressure_kpa",
    "pore_pressure": "pore_pressure_failure_kpa",
    "excess_pore_pressure": "excess_pore_pressure_failure_kpa",
}
COLUMN_OF: dict[str | None, dict[str, str]] = {
    None: _UNSAID_OR_PEAK | {"radial_effective_stress": "radial_effective_stress_kpa", "void_ratio": "void_ratio"},
    "peak": _UNSAID_OR_PEAK
    | {"radial_effective_stress": "radial_stress_failure_kpa", "mean_effective_stress": "p_failure_kpa"},
    "end": {
        "shear_stress": "tau_end_kpa",
        "shear_force": "shear_load_end_n",
        "deviator_stress": "q_end_kpa",
        "mean_effective_stress": "p_end_kpa",
    },
    "residual": {"shear_stress": "tau_residual_kpa", "shear_force": "shear_load_residual_n"},
    "start": {
        "normal_stress": "normal_stress_kpa",
        "cell_pressure": "cell_pressure_kpa",
        "radial_effective_stress": "confining_stress_kpa",
        "mean_effective_stress": "confining_stress_kpa",
        "pore_pressure": "pore_start_kpa",
    },
}
"""By the moment and the channel."""
_CONSOLIDATION = re.compile(
    r"(effective )?consolidation (pressure|stress)|effective (confining|cell) (pressure|stress)"
)


@dataclass(frozen=True)
class PointHeader:
    """`moment` is None where the header would fit a log as well."""

    channel: str
    moment: str | None

    @property
    def column(self) -> str | None:
        return COLUMN_OF[self.moment].get(self.channel)


@lru_cache(maxsize=4096)
def recognise_point(header: Header, apparatus: ApparatusName) -> PointHeader | None:
    name, moment = _without_moment(header)
    is_stress = dimension_of(header.unit) in ("stress", None)
    if apparatus == "triaxial" and is_stress and _CONSOLIDATION.fullmatch(" ".join(header.name)):
        return PointHeader("radial_effective_stress", "start")
    if is_stress and (channel := _OTHER_NAMES[apparatus].get(" ".join(names.words(name)))):
        return PointHeader(channel, moment or "peak")
    named = recognise(parse_header(name, header.unit or ""), apparatus)
    return PointHeader(named[0], moment) if named else None


def _without_moment(header: Header) -> tuple[str, str | None]:
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})", " ", header.text)
    if header.unit:
        name = re.sub(rf"(?:[(\[]\s*{re.escape(header.unit)}\s*[)\]]|{re.escape(header.unit)}$)", " ", name)
    name = " ".join(re.sub(r"[_,.\[\]]|(?<=[a-z])-(?=[a-z]{4})", " ", re.sub("[′’]", "'", name)).split())
    for moment, words in _MOMENTS.items():
        rest, count = re.subn(rf"(?i)\(?\b(?:{words})\b\)?", " ", name)
        if count:
            return " ".join(re.sub(f"(?i){_JOINING}" if len(rest) > 12 else r"(?i)\bat\b", " ", rest).split()), moment
    for pattern, moment in _SUBSCRIPTS:
        if found := re.fullmatch(pattern, name, re.IGNORECASE):
            symbol = found[1] + found[2]
            # σ′c is σ3′ before shear.
            return re.sub(r"(?i)^(σ|sigma)(?=[ ']*$)", r"\g<1>3", symbol) if moment == "start" else symbol, moment
    return name, None
