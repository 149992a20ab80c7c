"""The AGS4 group and type under which a specimen is exported."""

import json
from dataclasses import dataclass

from soilshear.methods.ags_rows import is_in_stages
from soilshear.methods.catalogue import method_of
from soilshear.methods.method import first_given
from soilshear.methods.shear_box import LARGEST_SMALL_BOX_MM
from soilshear.model.ags_codes import MULTI_STAGE, TriaxialType, triaxial_type
from soilshear.model.results import SpecimenResult
from soilshear.model.specimen import Geometry, Specimen

_IN_EXTENSION = {"CD": "CIDE", "CU": "CIUE"}
_IN_STAGES = {"CD": "CDM", "CU": "CUM", "UU": "UUM"}


@dataclass(frozen=True)
class Listing:
    """`kind` is what the type of a received TREG row means, if that is known."""

    group: str
    type: str | None
    kind: TriaxialType | None = None


def own_abbreviations(specimen: Specimen) -> dict[tuple[str, str], str]:
    """The descriptions that came with the specimen, by heading and code."""
    return {(heading, code): text for heading, code, text in json.loads(specimen.ags.ags_abbreviations or "[]")}


def listing_of(result: SpecimenResult) -> Listing:
    """As the specimen came, unless its test has since been corrected to one that its type does not describe."""
    specimen, direction = result.specimen, result.shear.start.direction
    method, group, code = method_of(specimen), specimen.ags.ags_group, specimen.ags.ags_type
    if group == "TREG" and method.apparatus.name == "triaxial":
        described = own_abbreviations(specimen)
        description = " ".join(described.get(("TREG_TYPE", each), "") for each in (code or "").split("+"))
        kind = triaxial_type(code or "", description)
        if kind is None or kind.allows(specimen.test, direction):
            return Listing(group, code, kind)
    elif group == method.ags_group:
        return Listing(method.ags_group, code)
    code = method.ags_type or _box_type(specimen.geometry)
    code = _IN_EXTENSION.get(code or "", code) if direction == "extension" else code
    if is_in_stages(result):
        code = _IN_STAGES.get(code or "") or "+".join(filter(None, [code, *MULTI_STAGE]))
    return Listing(method.ags_group, code)


def _box_type(geometry: Geometry) -> str | None:
    size_mm = first_given(geometry.width_mm, geometry.diameter_mm)
    if size_mm is None:
        return None
    return "SMALL SBOX" if size_mm <= LARGEST_SMALL_BOX_MM else "LARGE SBOX"
