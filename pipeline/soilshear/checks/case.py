"""What a rule on one specimen is given."""

from soilshear.methods.catalogue import METHODS
from soilshear.model.findings import has_error
from soilshear.model.material import Material
from soilshear.model.results import SpecimenResult
from soilshear.model.settings import ValidateSettings


class Case:
    """`method` is None where the test is unknown."""

    def __init__(self, result: SpecimenResult, material: Material | None, limits: ValidateSettings) -> None:
        self.specimen, self.state, self.shear = result.specimen, result.state, result.shear
        self.is_rejected = has_error(result.findings)
        self.material, self.limits = material, limits
        self.method = METHODS.get(result.specimen.test or "")
        self.is_box = self.method is not None and self.method.apparatus.name == "shear_box"
        self.is_total_stress = self.method is not None and not self.method.is_effective
