"""Which test a log is from, and what must be stated before it can be reduced."""

import csv
import io
from collections.abc import Collection

import numpy as np

from soilshear.model.channels import EFFECTIVE, NORMAL, PORE, Log, apparatus_of, first_of
from soilshear.model.findings import Finding
from soilshear.tables.columns import Row

_STILL = {"volumetric_strain": 0.1, "volume_change": 100, "void_ratio": 0.002}
_LEAST_PORE_CHANGE_KPA = 2


def likely_test(log: Log) -> str | None:
    """The test that the channels point to; None where they leave it open."""
    if log.apparatus == "shear_box":
        return "direct_shear"
    channels = log.channels
    volumes = [np.ptp(channels[name]) > still for name, still in _STILL.items() if name in channels]
    if any(volumes):
        return "triaxial_cd"
    pressure = first_of(channels, (*PORE, "radial_effective_stress"))
    if pressure is None and {"mean_effective_stress", "deviator_stress"} <= channels.keys():
        pressure = channels["mean_effective_stress"] - channels["deviator_stress"] / 3
    if pressure is not None and np.ptp(pressure) > _LEAST_PORE_CHANGE_KPA:
        return "triaxial_cu"
    return "triaxial_cd" if volumes else "triaxial_uu" if pressure is None else None


def check_log(
    facts: Row, apparatus: str, channels: Collection[str], likely: str | None, typed: dict[str, str]
) -> list[Finding]:
    """Settle `facts["test"]`, and report what the log still lacks. `typed` is its row of specimens.csv."""
    findings = []
    if "test" not in facts:
        if likely is None:
            message = "The channels do not tell whether the test was drained. Set `test` in series.yaml."
            return [Finding("error", "unknown_test", message)]
        facts["test"] = likely
        if likely == "triaxial_uu":
            message = (
                "No column of pore pressure or volume change was recognised, so the test was taken as "
                "unconsolidated undrained and gives no effective angle. In series.yaml, map such a column, or set "
                "`test` to confirm this."
            )
            findings.append(Finding("warning", "assumed_test", message))
    test = facts["test"]
    if apparatus_of(test) != apparatus:
        message = f"`test` says {test}, but the columns are a {apparatus.replace('_', ' ')}'s. Correct `test`."
        return [Finding("error", "wrong_test", message)]
    if {test, likely} == {"triaxial_cd", "triaxial_cu"}:
        message = f"`test` says {test}, but volume and pore pressure behave as in {likely}. Check `test`."
        findings.append(Finding("warning", "wrong_test", message))
    if test == "triaxial_cu" and not {*PORE, *EFFECTIVE} & set(channels):
        message = "A CU test needs pore pressure. Map it under `read.columns`, or set `test: triaxial_uu`."
        findings.append(Finding("error", "missing_column", message))
    if test == "direct_shear" and {"width_mm", "diameter_mm"} <= facts.keys():
        message = "The box has both a width and a diameter. Give only the right one in specimens.csv."
        findings.append(Finding("error", "sources_disagree", message))
    if missing := _missing(facts, set(channels)):
        findings.append(_ask_for(missing, typed))
    return findings


def _missing(facts: Row, channels: set[str]) -> list[str]:
    def lacks(*names: str) -> bool:
        return not facts.keys() & names

    def only(channel: str, *stand_ins: str) -> bool:
        return channel in channels and not channels & set(stand_ins)

    if facts["test"] == "direct_shear":
        forces = only("shear_force", "shear_stress") or only("normal_force", "normal_stress")
        needs = {
            "normal_stress_kpa": not channels & set(NORMAL) and lacks("normal_stress_kpa"),
            "width_mm": forces and lacks("width_mm", "diameter_mm"),
        }
    else:
        volume = only("volume_change", "volumetric_strain") and facts["test"] == "triaxial_cd"
        total = only("axial_stress", "deviator_stress", "axial_force") or facts["test"] == "triaxial_uu"
        needs = {
            "cell_pressure_kpa": (total or not channels & set(EFFECTIVE))
            and "cell_pressure" not in channels
            and lacks("cell_pressure_kpa"),
            "diameter_mm": (volume or only("axial_force", "deviator_stress"))
            and lacks("diameter_mm", "consolidated_diameter_mm"),
            "height_mm": (volume or only("axial_displacement", "axial_strain"))
            and lacks("height_mm", "consolidated_height_mm"),
        }
    return [name for name, needed in needs.items() if needed]


def _ask_for(missing: list[str], typed: dict[str, str]) -> Finding:
    cells = typed | {name: f"<{name}>" for name in missing}
    rows = io.StringIO()
    csv.writer(rows, lineterminator="\n").writerows([cells, cells.values()])
    header, row = rows.getvalue().splitlines()[:2]
    round_box = " (for a round box, diameter_mm; for an oblong one, length_mm too)" if "width_mm" in missing else ""
    has_row = any(text for name, text in typed.items() if name not in ("file", "part"))
    return Finding(
        "error",
        "missing_value",
        f"{' and '.join(missing)} must be given{round_box}. In specimens.csv beside the file, under the header "
        f"`{header}`, {'complete its row to' if has_row else 'add the row'} `{row}` with the numbers filled in.",
    )


def check_result(facts: Row) -> list[Finding]:
    """Settle the test of a row of reduced results."""
    if "test" not in facts and "normal_stress_kpa" in facts:
        facts["test"] = "direct_shear"
    if "test" in facts:
        return []
    return [Finding("error", "unknown_test", "The row's test is not stated. Set `test` in series.yaml.")]
