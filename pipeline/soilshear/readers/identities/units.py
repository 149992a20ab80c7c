"""Named columns without a usable unit: told from the numbers where they allow it, else asked for all at once."""

from soilshear.model import codes
from soilshear.model.channels import DIMENSIONS, ROLES, VOLUME, Channel
from soilshear.model.findings import Finding, InputError
from soilshear.model.questions import Answer, Question
from soilshear.model.units import FACTORS, factor
from soilshear.readers.identities import shapes
from soilshear.readers.identities.columns import Column, Table, flow_yaml, listed
from soilshear.readers.table.headers import recognise

_STAND_INS = (*ROLES, (*VOLUME, "void_ratio"))
ONLY_CHECKS: tuple[Channel, ...] = ("current_area", "current_height", "radial_strain")
"""Columns that bear out the others, and that no method uses."""
_LARGEST_FRACTION, _LEAST_PCT, _LARGEST_PCT = 0.6, 1.0, 60.0
"""A test ends between 1 % and 60 % of axial strain, so a fraction and a percentage cannot be confused."""
_VOLUMETRIC_SHARES = (0.01, 1.0)
"""The volumetric strain of a drained test, as a share of the axial strain."""
_OF_SIZE: dict[Channel, tuple[str, ...]] = {
    "vertical_displacement": ("consolidated_height_mm", "height_mm"),
    "shear_displacement": ("diameter_mm", "length_mm", "width_mm"),
}


def settle_movement_units(table: Table) -> None:
    """Before the stresses, which are checked against the strains."""
    for column in table.columns:
        if column.fault and column.channel in _OF_SIZE and factor(column.source.unit or "", "strain"):
            _as_share_of_size(table, column, _OF_SIZE[column.channel])
    release_redundant(table)
    for column in filter(None, (table.column_of("axial_strain"), table.column_of("volumetric_strain"))):
        if column.fault and not column.source.unit and (answer := _strain_unit(table, column)):
            column.give_unit(answer.value.strip('"'), "strain", answer.evidence)
            column.assumed_unit = answer


def _as_share_of_size(table: Table, column: Column, names: tuple[str, ...]) -> None:
    """A box's displacement in per cent of its height or length."""
    size_mm = table.detail(*names)
    if size_mm is None and _is_optional_strain(column):
        message = f"Column {column.title} is a share of the height. For ψ, give height_mm in specimens.csv."
        column.channel, column.fault = None, InputError(codes.MISSING_VALUE, message)
        return
    if size_mm is None:
        table.lacking.append(names[-1])
    column.give_unit(column.source.unit or "", "strain")
    column.rescale((size_mm or 1) / 100, f"of {size_mm:g} mm" if size_mm else "")
    column.dimension = "length"


def _is_optional_strain(column: Column) -> bool:
    """The strength does not need a `Vertical strain`, so the lack of a height must not hold it up."""
    is_named = column.source.mapped or recognise(column.source.header, "shear_box")
    return column.channel == "vertical_displacement" and not is_named


def release_redundant(table: Table) -> None:
    """A column that cannot be used blocks nothing if another gives the same."""
    for column in table.columns:
        if column.fault and column.channel and not column.source.mapped:
            others = [other for role in _STAND_INS if column.channel in role for other in role]
            is_empty = column.fault.finding.code == codes.EMPTY_COLUMN
            if is_empty or column.channel in ONLY_CHECKS or (table.measured(*others) and not _is_richer(table, column)):
                column.channel = None


def _is_richer(table: Table, column: Column) -> bool:
    """A strain needs no height, so it is kept where the displacement beside it has none."""
    has_height = table.detail("consolidated_height_mm", "height_mm") is not None
    return column.channel == "axial_strain" and not has_height and not column.source.unit


def _strain_unit(table: Table, column: Column) -> Answer | None:
    reach = float(abs(column.sample - column.sample[0]).max())
    if column.channel == "axial_strain":
        is_fraction = reach <= _LARGEST_FRACTION
        if not (is_fraction or _LEAST_PCT <= reach <= _LARGEST_PCT):
            return None
        return Answer(flow_yaml("fraction" if is_fraction else "%"), f"it reaches {reach:.3g}")
    travel = table.measured("axial_strain")
    axial_pct = shapes.span(travel.sample) if travel else 15.0
    for unit in ("fraction", "%"):
        if not reach or _VOLUMETRIC_SHARES[0] < reach * FACTORS["strain"][unit] / axial_pct <= _VOLUMETRIC_SHARES[1]:
            return Answer(flow_yaml(unit), f"it reaches {reach:.3g}")
    return None


def unit_findings(table: Table) -> list[Finding]:
    """One error for all the needed columns that lack a unit, or one warning for those whose unit was assumed."""
    faults = [(column, column.fault.finding) for column in table.columns if column.fault]
    findings = [
        Finding("note", codes.COLUMN_UNUSED, f"Not used: {fault.message}", table.line)
        for column, fault in faults
        if not column.channel
    ]
    needed = [(column, fault) for column, fault in faults if column.channel]
    findings += [
        Finding("error", fault.code, fault.message, table.line)
        for _, fault in needed
        if fault.code != codes.MISSING_UNIT
    ]
    unknown = [column for column, fault in needed if fault.code == codes.MISSING_UNIT]
    assumed = [column for column in table.columns if column.assumed_unit and column.channel]
    questions = [_question(table, column) for column in (*unknown, *assumed)]
    guesses = "; ".join(f"{column.title} as {column.source.unit}" for column in assumed)
    confirmation = flow_yaml({str(column.channel): {"unit": column.source.unit} for column in assumed})
    if unknown:
        causes = " ".join(fault.message for column, fault in needed if column in unknown)
        also = f" Also confirm {guesses}: `read: {{columns: {confirmation}}}`." if assumed else ""
        findings.append(Finding("error", codes.MISSING_UNIT, causes + also, table.line).asking(*questions))
    elif assumed:
        message = (
            f"No unit is given for {listed(assumed)}. From the size of the readings, it was taken as follows: "
            f"{guesses}. Confirm or correct that in series.yaml: `read: {{columns: {confirmation}}}`."
        )
        findings.append(Finding("warning", codes.ASSUMED_UNIT, message, table.line).asking(*questions))
    return findings


def _question(table: Table, column: Column) -> Question:
    assert column.channel is not None
    setting, text = f"read.columns.{column.channel}.unit", f"What is the unit of column {column.title}?"
    if column.assumed_unit:
        return Question(setting, text, (column.assumed_unit,), is_supported=True)
    dimension = DIMENSIONS[column.channel]
    beside = {other.source.unit: other for other in table.columns if other.dimension == dimension and other.channel}
    answers = [Answer(flow_yaml(unit), f"as in {other.title}") for unit, other in beside.items()]
    answers += [Answer(flow_yaml(unit), "") for unit in list(FACTORS[dimension])[:4] if unit not in beside]
    return Question(setting, text, tuple(answers))
