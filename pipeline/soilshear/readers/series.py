"""series.yaml, and the mapping from a table's columns to channels that it shares with profiles."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from soilshear.model.channels import DIMENSIONS, VOLUME, Channel
from soilshear.model.findings import suggestion
from soilshear.model.log import AreaCorrected
from soilshear.model.specimen import Origin
from soilshear.model.strict import Strict
from soilshear.readers.ags.options import AgsOptions
from soilshear.readers.failure_columns import RESULT_COLUMNS
from soilshear.tables.sheets import DETAILS, TESTS

Texts = Annotated[tuple[str, ...], BeforeValidator(lambda given: given if isinstance(given, list | tuple) else [given])]
ColumnReference = Annotated[int, Field(ge=1, strict=True)] | str


def _check_keys(given: dict[str, Any], known: list[str], what: str) -> None:
    for key in given:
        if key not in known:
            raise ValueError(f"`{key}` is not {what}. {suggestion(key, known)}")


class ColumnMapping(Strict):
    """Where a channel is, and how its numbers become values: (reading − zero) × factor, in `unit`."""

    source: ColumnReference | None = Field(None, alias="from")
    unit: str | None = None
    default_unit: str | None = None
    positive: Literal["contraction", "dilation"] | None = None
    zero: float = 0
    factor: float | None = None
    calibration: tuple[tuple[float, float], ...] = ()

    @model_validator(mode="after")
    def _check_calibration(self) -> Self:
        readings = [reading for reading, _ in self.calibration]
        if self.factor == 0:
            raise ValueError("`factor` is 0. Give the value of one division.")
        if self.calibration and self.factor is not None:
            raise ValueError("has both `factor` and `calibration`. Keep one.")
        if len(readings) == 1 or any(after <= before for before, after in pairwise(readings)):
            raise ValueError("`calibration` needs two or more [reading, value] pairs, readings rising.")
        return self


def _check_columns(given: Any) -> Any:
    if not isinstance(given, dict):
        return {} if given is None else given
    for key in map(str, given):
        if key not in DIMENSIONS:
            # A name that ends in a unit was meant for a table of results.
            known = RESULT_COLUMNS if key.endswith(("_kpa", "_deg", "_n")) and key not in RESULT_COLUMNS else DIMENSIONS
            raise ValueError(f"`{key}` is not a channel. {suggestion(key, known)}")
    for channel, mapping in given.items():
        if isinstance(mapping, dict) and mapping.get("positive") and channel not in VOLUME:
            raise ValueError(f"`positive` is for {', '.join(VOLUME)}. To turn {channel} round, use `factor: -1`.")
    return {
        channel: {"from": mapping} if isinstance(mapping, str | int) else mapping for channel, mapping in given.items()
    }


Columns = Annotated[dict[Channel, ColumnMapping], BeforeValidator(_check_columns)]


class ShearStage(Strict):
    column: ColumnReference
    value: Texts = ()


class HeaderValue(Strict):
    """A specimen detail taken from the header block: from a cell such as B4, or from beside a label."""

    cell: str | None = Field(None, pattern=r"^[A-Za-z]{1,3}[1-9][0-9]{0,6}$")
    label: str | None = None
    sheet: str | None = None
    unit: str | None = None
    when: dict[str, str] = Field(default_factory=dict)
    optional: bool = False

    @model_validator(mode="after")
    def _check_place(self) -> Self:
        if (self.cell is None) == (self.label is None):
            raise ValueError("needs either `cell` or `label`.")
        return self


class ReadOptions(Strict):
    profile: str | None = None
    encoding: str | None = None
    delimiter: Literal[",", ";", "|", "\t", "tab", "space"] | None = None
    decimal: Literal[".", ","] | None = None
    sheets: Texts = ()
    last_line: int | None = Field(None, ge=1)
    split_by: ColumnReference | None = None
    shear_stage: ShearStage | None = None
    columns: Columns = Field(default_factory=dict)
    result_columns: dict[str, ColumnMapping] = Field(default_factory=dict)
    """The entries of `columns` that name a column of a table of results, and no channel."""
    side_by_side: dict[str, Columns] = Field(default_factory=dict)
    only_mapped: bool = False
    one_specimen: bool | None = None
    unused_columns: tuple[ColumnReference, ...] = ()
    area_corrected: AreaCorrected = False
    stress_from_name: bool | None = None
    confining_pressure: Literal["total", "effective"] | None = None
    consolidated_size: Literal["machine", "stages"] = "machine"
    values: dict[str, HeaderValue] = Field(default_factory=dict)
    ags: AgsOptions = Field(default_factory=lambda: AgsOptions())

    @model_validator(mode="before")
    @classmethod
    def _set_results_apart(cls, given: Any) -> Any:
        columns = given.get("columns") if isinstance(given, dict) else None
        if not isinstance(columns, dict):
            return given
        results = {
            name: {"from": mapping} if isinstance(mapping, str | int) else mapping
            for name, mapping in columns.items()
            if name in RESULT_COLUMNS and name not in DIMENSIONS
        }
        channels = {name: mapping for name, mapping in columns.items() if name not in results}
        return given | {"columns": channels, "result_columns": results} if results else given

    @field_validator("result_columns")
    @classmethod
    def _check_results(cls, given: dict[str, ColumnMapping]) -> dict[str, ColumnMapping]:
        _check_keys(given, list(RESULT_COLUMNS), "a column of results")
        if any(mapping.positive for mapping in given.values()):
            raise ValueError(f"`positive` is for {', '.join(VOLUME)}. To turn a column round, use `factor: -1`.")
        return given

    @field_validator("values")
    @classmethod
    def _check_values(cls, given: dict[str, HeaderValue]) -> dict[str, HeaderValue]:
        _check_keys(given, [column.name for column in DETAILS], "a column of specimens.csv")
        return given

    def of_specimen(self, name: str) -> Self:
        """For one of the specimens side by side: its own columns, with what `columns` says for them all."""
        own = {
            channel: mapping.model_dump(by_alias=True, exclude_unset=True)
            for channel, mapping in self.side_by_side[name].items()
        }
        return self.overridden({"columns": own}).model_copy(update={"side_by_side": {}, "only_mapped": True})

    def overridden_by(self, other: Self) -> Self:
        """With the keys that were typed for `other`, and not its defaults."""
        return self.overridden(other.model_dump(by_alias=True, exclude_unset=True))

    def overridden(self, changes: dict[str, Any]) -> Self:
        """A column's new `factor` or `calibration` replaces the earlier one of either."""
        columns = {
            channel: {"factor": None, "calibration": ()} | mapping
            if {"factor", "calibration"} & set(mapping)
            else mapping
            for channel, mapping in changes.get("columns", {}).items()
        }
        return super().overridden(changes | {"columns": columns})


class Described(Strict):
    """What can be said of some files: in series.yaml for all of a series, or under `files` for a few."""

    test: str | None = None
    material: str | None = None
    specimen: dict[str, str | None] = Field(default_factory=dict)
    read: ReadOptions = Field(default_factory=lambda: ReadOptions())

    @field_validator("test")
    @classmethod
    def _check_test(cls, given: str | None) -> str | None:
        if given is not None and given not in TESTS:
            raise ValueError(f"there is no test `{given}`. {suggestion(given, TESTS)}")
        return given

    @field_validator("specimen", mode="before")
    @classmethod
    def _check_specimen(cls, given: Any) -> Any:
        if isinstance(given, dict):
            names = [column.name for column in DETAILS]
            _check_keys({str(key): None for key in given}, names, "a column of specimens.csv")
        return {} if given is None else given


class SomeFiles(Described):
    """With `own_layout`, what the series and earlier patterns say under `read` does not apply to these files."""

    own_layout: bool = False


class Profile(Described):
    """An apparatus's layout, recognised by the header texts in `match` or else those it maps."""

    version: Literal[1] = 1
    match: Texts = ()


class SeriesSettings(Strict):
    """Changes to params.yaml for one series."""

    smooth: dict[str, Any] = Field(default_factory=dict)
    extract: dict[str, Any] = Field(default_factory=dict)


class Series(Described):
    version: Literal[1] = 1
    origin: Origin = "measured"
    citation: str = ""
    paper: str = ""
    ignore: Texts = ()
    files: dict[str, SomeFiles] = Field(default_factory=dict)
    settings: SeriesSettings = Field(default_factory=lambda: SeriesSettings())
