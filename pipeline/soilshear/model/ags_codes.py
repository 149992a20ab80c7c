"""The abbreviations of AGS 4.1.1 that shear tests use, and what a triaxial test's type says about it."""

import json
import re
from dataclasses import dataclass

from soilshear.model.results import Direction

_CONDITIONS = {"REMOULDED": "Remoulded", "UNDISTURBED": "Undisturbed"}
STANDARD_CODES = {
    "DICT_TYPE": {"HEADING": "Flag to indicate definition is a HEADING"},
    "DICT_STAT": {"OTHER": "Other field"},
    "SAMP_TYPE": {
        "B": "Bulk disturbed sample",
        "BLK": "Block sample",
        "C": "Core sample",
        "D": "Small disturbed sample",
        "LB": "Large bulk disturbed sample (for earthworks testing)",
        "P": "Piston sample",
        "U": "Undisturbed sample - open drive",
        "UT": "Thin wall open drive tube sampler",
    },
    "SHBG_COND": _CONDITIONS,
    "SHBG_TYPE": {
        "LARGE RSHEAR": "Large Ring shear",
        "LARGE SBOX": "Large Shearbox",
        "SMALL RSHEAR": "Small Ring shear",
        "SMALL SBOX": "Small Shearbox",
    },
    "TREG_COND": _CONDITIONS,
    "TREG_TYPE": {
        "CADC": "Anisotropically consolidated drained compression with pwp measurement",
        "CADE": "Anisotropically consolidated drained extension with pwp measurement",
        "CAUC": "Anisotropically consolidated undrained compression with pwp measurement",
        "CAUE": "Anisotropically consolidated undrained extension with pwp measurement",
        "CD": "Consolidated drained (single stage)",
        "CDM": "Consolidated drained (multi-stage)",
        "CIDC": "Isotropically consolidated drained compression with pwp measurement",
        "CIDE": "Isotropically consolidated drained extension with pwp measurement",
        "CIUC": "Isotropically consolidated undrained compression with pwp measurement",
        "CIUCM": "Isotropically consolidated undrained compression with pwp measurement (multi-stage)",
        "CU": "Consolidated undrained with pwp measurement (single stage)",
        "CUM": "Consolidated undrained with pwp measurement (multi-stage)",
        "UUP": "Unconsolidated undrained with pwp measurement",
    },
    "TRET_MODE": {"Brittle": "Brittle"},
    "TRIT_MODE": {"Brittle": "Brittle"},
    "TRIG_COND": _CONDITIONS,
    "TRIG_TYPE": {
        "UNC": "Unconfined Compressive test",
        "UU": "Unconsolidated quick undrained (single stage)",
        "UUM": "Unconsolidated quick undrained (multi-stage)",
    },
}
"""By heading, with the standard's own descriptions."""

UNDRAINED_EXTENSION = {"CIUE": "Isotropically consolidated undrained extension with pwp measurement"}
"""The standard has no code for this test, so it is formed as the others are."""

MULTI_STAGE = {"MULTI": "Multi-stage: one specimen sheared under each stress in turn"}
"""Joined to the type of a test for which the standard has no multi-stage code, such as a shear box's."""

_MULTI_STAGE = re.compile(r"^(C(I|A|K[0O])?[DU][CE]?|UU)M$|MULTI", re.IGNORECASE)
_LETTERS = re.compile(r"C(?P<consolidation>I|A|K[0O])?(?P<drainage>[DU])(?P<direction>[CE])?M?(?:[ _-]*MULTI.*)?")
_DIRECTIONS: dict[str, Direction] = {"C": "compression", "E": "extension"}


@dataclass(frozen=True)
class TriaxialType:
    """`direction` is None where the type leaves it to the sign of the deviator stress."""

    test: str
    direction: Direction | None = None
    is_anisotropic: bool = False

    def allows(self, test: str | None, direction: Direction | None) -> bool:
        return test == self.test and (self.direction is None or direction in (None, self.direction))


def is_multi_stage_type(code: str | None, abbreviations: str | None) -> bool:
    """By a received test's type, or by the file's description of it. `abbreviations` is as in `AgsLabels`."""
    if not code:
        return False
    types = ("SHBG_TYPE", "TREG_TYPE", "TRIG_TYPE")
    described = [text for heading, _, text in json.loads(abbreviations or "[]") if heading in types]
    return any(_MULTI_STAGE.search(text.strip()) for text in (*code.split("+"), *described))


def type_by_code(code: str) -> TriaxialType | None:
    """Of a standard TREG_TYPE, or one that is formed in the same way, such as CIU or CK0UE."""
    code = code.strip().upper()
    if code in ("UUP", "UU", "UUM"):
        return TriaxialType("triaxial_uu")
    if not (letters := _LETTERS.fullmatch(code)):
        return None
    test = "triaxial_cd" if letters["drainage"] == "D" else "triaxial_cu"
    return TriaxialType(test, _DIRECTIONS.get(letters["direction"]), letters["consolidation"] not in (None, "I"))


def type_by_description(description: str) -> TriaxialType | None:
    words = set(re.findall(r"[a-z0]+", re.sub(r"\bun[- ]", "un", description.lower())))
    if ("drained" in words) == ("undrained" in words):
        return None
    test = "triaxial_cd" if "drained" in words else "triaxial_uu" if "unconsolidated" in words else "triaxial_cu"
    directions = [direction for direction in _DIRECTIONS.values() if direction in words]
    is_anisotropic = not words.isdisjoint(("anisotropic", "anisotropically", "k0", "ko"))
    return TriaxialType(test, directions[0] if len(directions) == 1 else None, is_anisotropic)


def triaxial_type(code: str, description: str) -> TriaxialType | None:
    """The standard defines its own codes. For any other, the file's description comes before the code's letters."""
    if "+" in code:
        # Codes are joined so, and each adds to the meaning.
        description = " ".join([description, *(STANDARD_CODES["TREG_TYPE"].get(each, "") for each in code.split("+"))])
    lettered, described = type_by_code(code), type_by_description(description)
    if described is None or code.strip().upper() in STANDARD_CODES["TREG_TYPE"]:
        return lettered
    if lettered is None:
        return described
    direction = described.direction or lettered.direction
    return TriaxialType(described.test, direction, described.is_anisotropic or lettered.is_anisotropic)
