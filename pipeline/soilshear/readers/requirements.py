"""Which test a log is from, and what must be stated before it can be reduced."""

import csv
import io
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np

from soilshear.methods.back_pressure import is_back_pressure_open
from soilshear.methods.catalogue import METHODS
from soilshear.methods.unconfined import under_pressure
from soilshear.model import codes
from soilshear.model.channels import LOAD, PORE, TRAVEL, Channel, Channels, first_of
from soilshear.model.findings import Finding, InputError
from soilshear.model.log import Log
from soilshear.model.questions import Answer, Question
from soilshear.model.specimen import Specimen
from soilshear.readers.table.stated_test import is_named_unconfined
from soilshear.signal.stages import first_stage_rows

STILL_VOLUME: dict[Channel, float] = {"volumetric_strain": 0.1, "volume_change": 100, "void_ratio": 0.002}
"""With the drainage closed, a volume reading drifts by less: in per cent, in mm³, and as a ratio."""
_LEAST_PORE_CHANGE_KPA = 2
"""With the drainage open, the pore pressure moves by less."""
_EARLY_STRAIN_SHARE = 0.07
"""Of a test's strain. No first stage is shorter."""
_DRAINED = Answer("triaxial_cd", "drained, though no change of volume was logged")
_UNDRAINED = Answer("triaxial_cu", "undrained, with a pore pressure that did not respond")
_UNCONFINED = Answer("unconfined", "no cell pressure is logged or stated")
_TOTAL = Answer("triaxial_uu", "no drainage or pore pressure is logged")


def likely_test(log: Log) -> str | None:
    """The test that the channels point to; None where they leave it open."""
    if log.apparatus == "shear_box":
        return "direct_shear"
    channels = log.shears[0].channels
    volumes = [np.ptp(channels[name]) > still for name, still in STILL_VOLUME.items() if name in channels]
    if any(volumes) and not _drains_only_between_stages(channels):
        return "triaxial_cd"
    pressure = first_of(channels, (*PORE, "radial_effective_stress"))
    if pressure is None and {"mean_effective_stress", "deviator_stress"} <= channels.keys():
        pressure = channels["mean_effective_stress"] - channels["deviator_stress"] / 3
    if pressure is not None and np.ptp(pressure) > _LEAST_PORE_CHANGE_KPA:
        return "triaxial_cu"
    # A volume that never moves shows no drainage.
    return "triaxial_uu" if pressure is None else None


def _drains_only_between_stages(channels: Channels) -> bool:
    """A multi-stage undrained test changes its volume too, but not while its load first rises."""
    travel, load = first_of(channels, TRAVEL["triaxial"]), first_of(channels, LOAD["triaxial"])
    pressure = first_of(channels, (*PORE, "radial_effective_stress"))
    if travel is None or load is None or pressure is None or np.ptp(pressure) <= _LEAST_PORE_CHANGE_KPA:
        return False
    early = np.maximum.accumulate(np.abs(travel - travel[0])) <= _EARLY_STRAIN_SHARE * np.ptp(travel)
    if stop := first_stage_rows(False, travel, load, channels.get("cell_pressure")).stop:
        early = np.arange(len(travel)) < 0.7 * stop
    is_still = all(
        np.ptp(channels[name][early]) < min(still, 0.1 * np.ptp(channels[name]))
        for name, still in STILL_VOLUME.items()
        if name in channels
    )
    return bool(is_still and np.ptp(pressure[early]) > _LEAST_PORE_CHANGE_KPA)


def check_log(specimen: Specimen, log: Log, typed: dict[str, str]) -> tuple[Specimen, list[Finding]]:
    """The specimen with its test settled, and what its log still lacks. `typed` is its row of specimens.csv."""
    likely, findings = likely_test(log), []
    test = specimen.test or likely
    if test is None:
        message = (
            "Neither the volume nor the pore pressure is seen to change, so the channels do not tell whether the "
            "test was drained. Set `test` in series.yaml."
        )
        question = Question("test", "Was the drainage open?", (_DRAINED, _UNDRAINED))
        return specimen, [Finding("error", codes.UNKNOWN_TEST, message).asking(question)]
    has_no_cell = not specimen.applied.cell_pressure_kpa and "cell_pressure" not in log.shears[0].channels
    file_name = PurePosixPath(specimen.source.source_file).stem
    if specimen.test is None and likely == "triaxial_uu" and has_no_cell and is_named_unconfined(file_name):
        test = "unconfined"
    elif specimen.test is None and likely == "triaxial_uu":
        message = (
            "No column shows a change of pore pressure or of volume, so the test was taken as "
            "unconsolidated undrained and gives no effective angle. In series.yaml, map such a column, or set "
            "`test` to confirm this."
        )
        message += " If there was no cell, set `test: unconfined`." if has_no_cell else ""
        answers = (_TOTAL, _DRAINED, _UNCONFINED) if has_no_cell else (_TOTAL, _DRAINED)
        question = Question("test", "Which test is this?", answers)
        findings.append(Finding("warning", codes.ASSUMED_TEST, message).asking(question))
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
            findings.append(_ask_for(missing + _also_wanted(specimen, log), typed))
    except InputError as error:
        findings.append(error.finding)
    return specimen, findings


def check_draft(specimen: Specimen, draft: Log, lacking: list[str], typed: dict[str, str]) -> list[Finding]:
    """What a log that cannot be read yet will lack, so that one round of answers is enough."""
    missing = list(lacking)
    with suppress(InputError, ValueError):
        specimen = replace(specimen, test=specimen.test or likely_test(draft) or "triaxial_cd")
        method = METHODS[specimen.test or ""]
        if method.apparatus.name == draft.apparatus:
            missing += method.missing(specimen, draft.shears[0].channels.keys()) + _also_wanted(specimen, draft)
    return [_ask_for(list(dict.fromkeys(missing)), typed)] if missing else []


def _also_wanted(specimen: Specimen, log: Log) -> list[str]:
    """What would be the next question."""
    is_effective = log.apparatus == "triaxial" and METHODS[specimen.test or ""].is_effective
    return ["back_pressure_kpa"] if is_effective and is_back_pressure_open(specimen, log.shears[0].channels) else []


def _ask_for(missing: list[str], typed: dict[str, str]) -> Finding:
    cells = typed | {name: f"<{name}>" for name in missing}
    rows = io.StringIO()
    csv.writer(rows, lineterminator="\n").writerows([cells, cells.values()])
    header, row = rows.getvalue().splitlines()[:2]
    remarks = " (for a round box, diameter_mm; for an oblong one, length_mm too)" if "width_mm" in missing else ""
    remarks += " (back_pressure_kpa is 0 if there was none)" if "back_pressure_kpa" in missing else ""
    has_row = any(text for name, text in typed.items() if name not in ("file", "part"))
    return Finding(
        "error",
        codes.MISSING_VALUE,
        f"{' and '.join(missing)} must be given{remarks}. In specimens.csv beside the file, under the header "
        f"`{header}`, {'complete its row to' if has_row else 'add the row'} `{row}` with the numbers filled in.",
    ).asking(*(Question(f"specimen.{name}", f"What is {name}?") for name in missing))


def check_result(specimen: Specimen) -> tuple[Specimen, list[Finding]]:
    """The same for a row of reduced results. Only a shear box has a normal stress."""
    if specimen.test:
        return specimen, under_pressure(specimen.applied.cell_pressure_kpa) if specimen.test == "unconfined" else []
    if specimen.applied.normal_stress_kpa is not None:
        return replace(specimen, test="direct_shear"), []
    return specimen, [Finding("error", codes.UNKNOWN_TEST, "The row's test is not stated. Set `test` in series.yaml.")]
