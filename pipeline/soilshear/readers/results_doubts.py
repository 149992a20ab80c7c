"""What the headers of a table of results leave open."""

from collections.abc import Sequence

from soilshear.model import codes
from soilshear.model.channels import EFFECTIVE, PORE
from soilshear.model.findings import Finding
from soilshear.model.units import conversion
from soilshear.readers import names
from soilshear.readers.failure_headers import PointHeader
from soilshear.readers.sheets import Match
from soilshear.readers.table.headers import Header

_SHIFTING_STRESS = {*PORE, *EFFECTIVE, "back_pressure", "normal_stress", "normal_force"}


def sole_ultimate(matched: dict[int, Match], headers: Sequence[Header], line: int) -> list[Finding]:
    """Some laboratories call the greatest stress ultimate, and others the last."""
    present = {match.column.name for match in matched.values()}
    if present & {"tau_peak_kpa", "shear_load_peak_n", "phi_peak_deg"}:
        return []
    return [
        Finding(
            "warning",
            codes.COLUMN_UNUSED,
            f"`{headers[index].text}` was taken as the end of the test, so there is no peak envelope. In series.yaml, "
            f"map it under `read.columns` as `{name.replace('_end', '_peak')}` if it is the greatest value, or as "
            f"`{name}` to confirm this.",
            line,
        )
        for index, match in matched.items()
        if (name := match.column.name) in ("tau_end_kpa", "shear_load_end_n") and "ultimate" in headers[index].name
        if match.mapping is None
    ]


def unplaced(
    matched: dict[int, Match], points: dict[int, PointHeader], headers: Sequence[Header], line: int
) -> list[Finding]:
    """An unused pressure could change the effective stress, unless the table gives that at failure."""
    present = {match.column.name for match in matched.values()}
    if present & {"radial_stress_failure_kpa", "p_failure_kpa", "phi_peak_deg", "pore_pressure_failure_kpa"}:
        return []
    is_box = bool(present & {"normal_stress_kpa", "normal_load_n"})
    doubtful = [
        f"`{header.text}`"
        for index, header in enumerate(headers)
        if index not in matched
        and conversion(header.unit or "", "kPa")
        and _SHIFTING_STRESS
        & ({points[index].channel} if index in points else set() if is_box else names.hints(header, "triaxial"))
    ]
    if not doubtful:
        return []
    message = (
        f"Not used, though the effective stress may depend on it: {', '.join(doubtful)}. In series.yaml, map it "
        "under `read.columns`, or map the others and set `read.only_mapped: true`."
    )
    return [Finding("warning", codes.COLUMN_UNUSED, message, line)]
