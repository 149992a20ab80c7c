"""ELE DataSystem 7 shear box files: INI text in which each channel is one quoted list."""

from collections.abc import Sequence
from contextlib import suppress
from math import isnan, sqrt

import numpy as np

from soilshear.mechanics import phases
from soilshear.model import codes
from soilshear.model.channels import Channel, Channels, Floats
from soilshear.model.findings import Finding, InputError
from soilshear.model.log import Log, Stage
from soilshear.readers.other_tests import other_test_error
from soilshear.readers.part import Part
from soilshear.readers.table.numbers import to_number, to_numbers
from soilshear.readers.typed_values import typed_value
from soilshear.tables.columns import Row, by_name
from soilshear.tables.sheets import DETAILS

_Section = dict[str, tuple[int, str]]
_CHANNELS: dict[Channel, str] = {
    "shear_displacement": "horizontal displacement",
    "shear_force": "force",
    "vertical_displacement": "vertical displacement",
}
_DETAILS = {
    "height_mm": ("physical properties", "sample height"),
    "wet_mass_g": ("physical properties", "sample weight"),
    "water_content_pct": ("physical properties", "initial moisture from trimmings"),
    "gs": ("physical properties", "particle density"),
    "normal_stress_kpa": ("consolidation stage", "stress applied"),
}
_FALSE_START = 0.1
"""An earlier shearing stage shorter than this share of the last one is a false start."""


def is_ele_ds7(lines: Sequence[str]) -> bool:
    headings = {line.strip().lower() for line in lines[:200] if "[" in line}
    return bool(headings & {"[test data]", "[apparatus sizes]"})


def read_ele_ds7(lines: Sequence[str]) -> list[Part]:
    sections = _sections(lines)
    type_line, test_type = sections.get("test data", {}).get("test type", (None, "direct shear"))
    if "direct shear" not in test_type.lower():
        raise other_test_error(f"a DS7 test of type {test_type[:80]}", type_line)
    shearing = [section for name, section in sections.items() if name.startswith("shearing stage")]
    if not shearing:
        raise InputError(
            codes.TRUNCATED_FILE,
            "There is no [Shearing Stage]: the test was not sheared, or the file is cut short. "
            "Export it again from DS7.",
            len(lines),
        )
    stages = [_channels(section) for section in shearing]
    travels_mm = [float(np.ptp(stage["shear_displacement"])) for stage in stages]
    # A stage that hardly moved before the next began was a false start.
    kept = [position for position, each in enumerate(travels_mm) if each > _FALSE_START * max(travels_mm)] or [-1]
    line = shearing[kept[0]]["force"][0]
    shears = [
        Stage("shear", np.full(len(stages[position]["shear_force"]), shearing[position]["force"][0]), stages[position])
        for position in kept
    ]
    log = Log("shear_box", [*_consolidation(sections.get("consolidation stage", {})), *shears], sign_stated=True)
    how = ["shear_displacement mm, shear_force N, vertical_displacement mm with dilation positive"]
    part = Part("", "log", "ele_ds7", line, _details(sections), [], how, log)
    if kept[0] > 0:
        message = f"Shear was restarted after {sum(travels_mm[: kept[0]]):.2f} mm; only the last stage was used."
        part.findings.append(
            Finding("warning", codes.RESTARTED, f"{message} Check the specimen was not disturbed.", line)
        )
    part.on_dry_mass = _weighing(part, sections.get("physical properties", {}))
    return [part]


def _consolidation(section: _Section) -> list[Stage]:
    if "vertical displacement" not in section:
        return []
    vertical_mm = _list(section, "vertical displacement")
    lines = np.full(len(vertical_mm), section["vertical displacement"][0])
    stage = Stage("consolidation", lines, {"vertical_displacement": vertical_mm})
    stage.settlement_mm = abs(float(vertical_mm[-1] - vertical_mm[0]))
    # No strength rests on the time, so a list that is missing or damaged is no error.
    with suppress(InputError):
        root_minutes = _list(section, "root time")
        stage.time_s = 60 * root_minutes**2 if len(root_minutes) == len(lines) else None
    return [stage]


def _weighing(part: Part, properties: _Section) -> list[Finding]:
    if not {"wet_mass_g", "water_content_pct"} <= part.details.keys():
        return []
    dry_g = part.details["wet_mass_g"] / (1 + part.details["water_content_pct"] / 100)
    line, text = properties.get("final specimen weight (dry)", (None, ""))
    if (final_g := to_number(text, ".")) > 0 and abs(final_g / dry_g - 1) > 0.05:
        message = f"The void ratio rests on a dry mass of {dry_g:.1f} g, but {final_g:g} g was weighed after the test."
        return [
            Finding("warning", codes.SOURCES_DISAGREE, f"{message} Give the right dry_mass_g in specimens.csv.", line)
        ]
    if part.details["water_content_pct"] == 0:
        message = "The file gives a moisture content of 0, so the void ratio takes the sample weight as dry."
        return [Finding("note", codes.ASSUMED_DRY, f"{message} Else give water_content_pct in specimens.csv.")]
    return []


def _sections(lines: Sequence[str]) -> dict[str, _Section]:
    sections: dict[str, _Section] = {}
    section: _Section = {}
    for number, line in enumerate(map(str.strip, lines), 1):
        if line.startswith("[") and line.endswith("]"):
            name = line[1:-1].strip().lower()
            section = sections.setdefault(name if name not in sections else f"{name} {number}", {})
        elif "=" in line and not line.startswith((";", "#")):
            key, value = line.split("=", 1)
            section[key.strip().lower()] = number, value.strip()
    return sections


def _list(section: _Section, key: str) -> Floats:
    line, text = section.get(key, (max((line for line, _ in section.values()), default=None), ""))
    if not text or text.count('"') == 1:
        message = f"The list `{key}` is missing or cut short, so the file is truncated. Export it again from DS7."
        raise InputError(codes.TRUNCATED_FILE, message, line)
    values = to_numbers(text.strip('"').rstrip(", ").split(","), ".")
    if not (np.abs(values) < 1e12).all() or "." not in text:
        message = f"The list `{key}` holds something other than numbers with decimal points. Export it again."
        raise InputError(codes.UNREADABLE_ROWS, message, line)
    return values


def _channels(section: _Section) -> Channels:
    channels = {channel: _list(section, key) for channel, key in _CHANNELS.items()}
    if len({len(values) for values in channels.values()}) > 1:
        message = "The channels hold different numbers of readings, so the file is damaged. Export it again."
        raise InputError(codes.TRUNCATED_FILE, message, section["force"][0])
    return channels


def _details(sections: dict[str, _Section]) -> Row:
    details: Row = {"test": "direct_shear"}
    texts = {name: sections.get(section, {}).get(key, (0, ""))[1] for name, (section, key) in _DETAILS.items()}
    area_mm2 = to_number(sections.get("apparatus sizes", {}).get("box area", (0, ""))[1], ".")
    if not isnan(area_mm2) and area_mm2 > 0:
        # DS7 keeps only the area: a square box has a side of whole millimetres or half inches.
        side_mm = sqrt(area_mm2)
        square = any(abs(side_mm - step * round(side_mm / step)) < 0.02 for step in (1, 12.7))
        texts |= {"width_mm": str(side_mm)} if square else {"diameter_mm": str(phases.circle_diameter_mm(area_mm2))}
    for name, text in texts.items():
        # DS7 writes 0 for what was not entered; what is needed and missing is asked for later.
        with suppress(ValueError):
            if (value := typed_value(by_name(DETAILS)[name], text, None, ".")) is not None:
                details[name] = value
    return details
