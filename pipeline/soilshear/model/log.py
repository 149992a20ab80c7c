"""A specimen's readings, stage by stage."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from soilshear.model.channels import ApparatusName, Channels, Flags, Floats, Integers

AreaCorrected = bool | Literal["shear", "held"]
"""Whether a box's shear stress is on the contact area. A constant normal stress beside it is then either the
nominal one (`shear`), or was `held` on the contact area by the machine."""


@dataclass
class Stage:
    """Readings in mm, mm², mm³, N, kPa and per cent. `lines` gives each one's line in the file.

    `unused` holds the numeric columns that are no channel, as written, by their headers.
    `settlement_mm` and `drained_mm3` are what a consolidation stage took from the specimen.
    `labels` count the values of a stage column, if it changes. `resumes` marks the rows that follow a loop.
    """

    kind: Literal["saturation", "consolidation", "shear"]
    lines: Integers
    channels: Channels
    time_s: Floats | None = None
    unused: dict[str, Floats] = field(default_factory=dict)
    settlement_mm: float | None = None
    drained_mm3: float | None = None
    labels: Integers | None = None
    resumes: Flags | None = None

    def rows(self, kept: Flags | Integers | slice) -> "Stage":
        return replace(
            self,
            lines=self.lines[kept],
            channels={name: values[kept] for name, values in self.channels.items()},
            time_s=None if self.time_s is None else self.time_s[kept],
            labels=None if self.labels is None else self.labels[kept],
            resumes=None if self.resumes is None else self.resumes[kept],
            unused={header: values[kept] for header, values in self.unused.items()},
        )


@dataclass
class Log:
    """Compression is positive, except in the volume channels.

    There dilation is positive if `sign_stated`, and otherwise the sign is the file's own.
    """

    apparatus: ApparatusName
    stages: list[Stage]
    sign_stated: bool = False
    area_corrected: AreaCorrected = False
    is_one_specimen: bool = False

    @property
    def shears(self) -> list[Stage]:
        return [stage for stage in self.stages if stage.kind == "shear"]

    def consolidation_before(self, shear: Stage) -> Stage | None:
        position = next(position for position, stage in enumerate(self.stages) if stage is shear)
        return self.stages[position - 1] if position and self.stages[position - 1].kind == "consolidation" else None


def joined_log(logs: Sequence[Log]) -> Log:
    """The logs of one specimen's stages, in order."""
    stages = [stage for log in logs for stage in log.stages]
    return replace(logs[0], stages=stages, sign_stated=all(log.sign_stated for log in logs))
