"""Which test a log is from, and what must be stated before it can be reduced."""

import csv
import io
from dataclasses import replace

import numpy as np

from soilshear.methods.catalogue import METHODS
from soilshear.model import codes
from soilshear.model.channels import PORE, Channel, first_of
from soilshear.model.findings import Finding, InputError
from soilshear.model.log import Log
from soilshear.model.specimen import Specimen

_STILL: dict[Channel, float] = {"volumetric_strain": 0.1, "volume_change": 100, "void_ratio": 0.002}
"""With the drainage closed, a volume reading drifts by less: in per cent, in mm³, and as a ratio."""
_LEAST_PORE_CHANGE_KPA = 2
"""With the drainage open, the pore pressure moves by less."""


def likely_test(log: Log) -> str | None:
    """The test that the channels point to; None where they leave it open."""
    if log.apparatus == "shear_box":
        return "direct_shear"
    channels = log.shears[0].channels
    volumes = [np.ptp(channels[name]) > still for name, still in _STILL.items() if name in channels]
    if any(volumes):
        return "triaxial_cd"
    pressure = first_of(channels, (*PORE, "radial_effective_stress"))
    if pressure is None and {"mean_effective_stress", "deviator_stress"} <= channels.keys():
        pressure = channels["mean_effective_stress"] - channels["deviator_stress"] / 3
    if pressure is not None and np.ptp(pressure) > _LEAST_PORE_CHANGE_KPA:
        return "triaxial_cu"
    return "triaxial_cd" if volumes else "triaxial_uu" if pressure is None else None


def check_log(specimen: Specimen, log: Log, typed: dict[str, str]) -> tuple[Specimen, list[Finding]]:
    """The specimen with its test settled, and what its log still lacks. `typed` is its row of specimens.csv."""
    likely, findings = likely_test(log), []
    test = specimen.test or likely
    if test is None:
        message = "The channels do not tell whether the test was drained. Set `test` in series.yaml."
        return specimen, [Finding("error", codes.UNKNOWN_TEST, message)]
    if specimen.test is None and likely == "triaxial_uu":
        message = (
            "No column of pore pressure or volume change was recognised, so the test was taken as "
            "unconsolidated undrained and gives no effective angle. In series.yaml, map such a column, or set "
            "`test` to confirm this."
        )
        findings.append(Finding("warning", codes.ASSUMED_TEST, message))
    specimen, method = replace(specimen, test=test), METHODS[test]
    if method.apparatus.name != log.apparatus:
        message = f"`test` says {test}, but the columns are a {log.apparatus.replace('_', ' ')}'s. Correct `test`."
        return specimen, [Finding("error", codes.WRONG_TEST, message)]
    evident = METHODS[likely or test]
    if method.is_effective and evident.is_effective and method.is_drained != evident.is_drained:
        message = f"`test` says {test}, but volume and pore pressure behave as in {likely}. Check `test`."
        findings.append(Finding("warning", codes.WRONG_TEST, message))
    try:
        if missing := method.missing(specimen, log.shears[0].channels.keys()):
            findings.append(_ask_for(missing, typed))
    except InputError as error:
        findings.append(error.finding)
    return specimen, findings


def _ask_for(missing: list[str], typed: dict[str, str]) -> Finding:
    cells = typed | {name: f"<{name}>" for name in missing}
    rows = io.StringIO()
    csv.writer(rows, lineterminator="\n").writerows([cells, cells.values()])
    header, row = rows.getvalue().splitlines()[:2]
    round_box = " (for a round box, diameter_mm; for an oblong one, length_mm too)" if "width_mm" in missing else ""
    has_row = any(text for name, text in typed.items() if name not in ("file", "part"))
    return Finding(
        "error",
        codes.MISSING_VALUE,
        f"{' and '.join(missing)} must be given{round_box}. In specimens.csv beside the file, under the header "
        f"`{header}`, {'complete its row to' if has_row else 'add the row'} `{row}` with the numbers filled in.",
    )


def check_result(specimen: Specimen) -> tuple[Specimen, list[Finding]]:
    """The same for a row of reduced results. Only a shear box has a normal stress."""
    if specimen.test:
        return specimen, []
    if specimen.applied.normal_stress_kpa is not None:
        return replace(specimen, test="direct_shear"), []
    return specimen, [Finding("error", codes.UNKNOWN_TEST, "The row's test is not stated. Set `test` in series.yaml.")]
