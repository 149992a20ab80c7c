"""The `report` section of configs/params.yaml."""

from datetime import date

from pydantic import Field

from soilshear.model.strict import Strict


class ReportSettings(Strict):
    title: str = Field("Shear strength report", description="Shown at the top of every page")
    project_id: str = Field("", description="The client's project identifier")
    laboratory: str = Field("", description="Who issues the results")
    client: str = Field("", description="Who receives them")
    issue_date: date | None = Field(None, description="YYYY-MM-DD; without it results.ags is marked as a draft")

    @property
    def issue(self) -> dict[str, str]:
        """What is set of who issues the results, to whom and when, by its label."""
        values = self.project_id, self.client, self.laboratory, self.issue_date
        labels = "Project", "Client", "Laboratory", "Issued"
        return {label: str(value) for label, value in zip(labels, values, strict=True) if value}
