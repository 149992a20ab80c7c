"""The `report` section of configs/params.yaml."""

from pydantic import Field

from soilshear.vocabulary.strict import Strict


class ReportSettings(Strict):
    title: str = Field("Shear strength report", description="Shown at the top of every page")
