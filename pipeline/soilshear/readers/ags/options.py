"""`read.ags` in series.yaml: the answers to what an AGS4 file leaves open."""

from typing import Literal

from pydantic import Field, field_validator

from soilshear.model.ags_codes import STANDARD_CODES, type_by_code
from soilshear.model.strict import Strict

RadialStress = Literal["cell_pressure", "consolidation", "excess_pore_pressure"]


class AgsOptions(Strict):
    """`types` gives the standard code that one of the file's TREG_TYPE codes stands for."""

    types: dict[str, str] = Field(default_factory=dict)
    radial_stress: RadialStress | None = None
    undrained_strength: Literal["deviator", "cu"] | None = None
    residual_stress: Literal["applied", "peak"] | None = None

    @field_validator("types")
    @classmethod
    def _check_types(cls, given: dict[str, str]) -> dict[str, str]:
        for code in given.values():
            if type_by_code(code) is None:
                raise ValueError(f"`{code}` is no type of test. Use one of: {', '.join(STANDARD_CODES['TREG_TYPE'])}.")
        return {own.strip().upper(): code for own, code in given.items()}
