"""The `report` section of configs/params.yaml."""

from datetime import date
from pathlib import PureWindowsPath

from pydantic import Field, field_validator

from soilshear.model.strict import Strict


class ReportSettings(Strict):
    title: str = Field("Shear strength report", description="Shown at the top of every page")
    project_id: str = Field("", description="The client's project identifier")
    laboratory: str = Field("", description="Who issues the results")
    client: str = Field("", description="Who receives them")
    issue_date: date | None = Field(None, description="YYYY-MM-DD; without it results.ags is marked as a draft")
    laboratory_address: str = Field("", description="The laboratory's address")
    test_location: str = Field("", description="Where the tests were done, if not at that address")
    accreditation: str = Field("", description="The laboratory's own statement, such as its body and number")
    logo: str = Field("", description="A PNG, JPEG or SVG file's path within the workspace, such as configs/logo.png")
    client_address: str = Field("", description="The client's address or contact details")
    report_number: str = Field("", description="For specimens that have no `report_number` of their own")
    statement: str = Field("The results apply only to the items tested.", description="Printed on each certificate")

    @field_validator("logo")
    @classmethod
    def _check_logo(cls, given: str) -> str:
        # A Windows path knows both kinds of slash, and drives.
        path = PureWindowsPath(given)
        if path.anchor or ".." in path.parts:
            raise ValueError("must lie within the workspace. Copy the file to configs/, and give configs/ITS_NAME.")
        if given and path.suffix.lower() not in (".png", ".jpg", ".jpeg", ".svg"):
            raise ValueError("must be a PNG, JPEG or SVG file. Save the picture as one of those.")
        return path.as_posix() if given else ""

    @property
    def issue(self) -> dict[str, str]:
        """What is set of who issues the results, to whom and when, by its label."""
        values = self.project_id, self.client, self.laboratory, self.issue_date
        labels = "Project", "Client", "Laboratory", "Issued"
        return {label: str(value) for label, value in zip(labels, values, strict=True) if value}
