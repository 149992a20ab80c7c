"""QA rules for one specimen. Each rule yields findings; thresholds come from params.yaml."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from soilshear.model.findings import Finding
from soilshear.model.settings import ValidateSettings
from soilshear.tables.columns import Row

_UNITS = "Check the units of the load (N or kN) and of the stresses, and the specimen's dimensions."
_UNDRAINED_STRENGTH_KPA = (1, 5000)
_HIGHEST_STRESS_KPA = 20_000
_LOWEST_STRESS_KPA = 2
_LARGE_SETTLEMENT = 0.2
_NO_FAILURE_POINT_NEEDED = {"q_steady_kpa", "s_ucr_kpa", "reported_phi_deg"}


@dataclass(frozen=True)
class Case:
    """A specimen's row, with its material's and its curve's extreme rows."""

    row: Row
    material: Row
    extremes: Sequence[Row]
    limits: ValidateSettings


def check_specimen(case: Case) -> Iterator[Finding]:
    for rule in (
        _saturation,
        _size,
        _drift,
        _effective_stress,
        _density,
        _dilation,
        _travel,
        _strength,
        _completeness,
        _review,
    ):
        yield from rule(case)


def _saturation(case: Case) -> Iterator[Finding]:
    b_value, least = case.row.get("b_value"), case.limits.min_b_value
    if b_value is not None and b_value < least:
        message = (
            f"The B-value is {b_value:.2f}, below {least:g}: the specimen may not be saturated, which distorts pore "
            "pressure and volume change. Check the saturation record."
        )
        yield Finding("warning", "low_b_value", message)


def _size(case: Case) -> Iterator[Finding]:
    row, limits = case.row, case.limits
    is_box = row.get("test") == "direct_shear"
    across_mm, particle_mm = row.get("diameter_mm") or row.get("width_mm"), case.material.get("dmax_mm")
    least = limits.min_box_to_particle if is_box else limits.min_diameter_to_particle
    if across_mm and particle_mm and across_mm < least * particle_mm:
        message = (
            f"The specimen is {across_mm / particle_mm:.1f} times as wide as its largest particle ({particle_mm:g} "
            f"mm), less than {least:g}, which tends to raise the strength. Use a larger specimen."
        )
        yield Finding("warning", "specimen_too_small", message)
    settled = 1 - row["shear_height_mm"] / row["height_mm"] if {"shear_height_mm", "height_mm"} <= row.keys() else 0
    if settled > _LARGE_SETTLEMENT:
        message = (
            f"The specimen settled by {100 * settled:.0f} % of its height before shear, which its void ratio "
            "reflects. If the gauge was reset meanwhile, give consolidated_height_mm in specimens.csv."
        )
        yield Finding("warning", "large_settlement", message)
    if "test" in row and not is_box and across_mm and "height_mm" in row:
        slenderness = row["height_mm"] / across_mm
        if not limits.min_height_to_diameter <= round(slenderness, 1) <= limits.max_height_to_diameter:
            message = (
                f"Height over diameter is {slenderness:.2f}, outside {limits.min_height_to_diameter:g} to "
                f"{limits.max_height_to_diameter:g}, so end restraint or buckling may matter. Check the dimensions."
            )
            yield Finding("warning", "slenderness", message)


def _drift(case: Case) -> Iterator[Finding]:
    drift_pct = case.row.get("stress_drift_pct", 0)
    if drift_pct > case.limits.max_stress_drift_pct:
        stress = "normal stress" if case.row["test"] == "direct_shear" else "confining pressure"
        message = (
            f"The {stress} drifts by {drift_pct:.1f} % of the consolidation stress during shear. The measured "
            "values were used. Check the pressure control and the drainage."
        )
        yield Finding("warning", "stress_drift", message)


def _effective_stress(case: Case) -> Iterator[Finding]:
    row = case.row
    if row.get("test") == "triaxial_uu":
        return
    # In extension the axial stress is the lesser one.
    lesser = [
        (
            point["normal_kpa"] - (point["shear_kpa"] if row.get("direction") == "extension" else 0),
            point["line"],
        )
        for point in case.extremes
        if {"normal_kpa", "shear_kpa"} <= point.keys()
    ]
    lowest_kpa, line = min(lesser, default=(row.get("radial_stress_failure_kpa", 1), None))
    if lowest_kpa <= 0:
        no_angle = "phi_peak_deg" not in row
        message = (
            f"The effective stress falls to {lowest_kpa:.1f} kPa"
            f"{', so no friction angle can be given' if no_angle else ', though not at failure'}. Check the zeros "
            "of the cell and pore pressure transducers, the back pressure, and the membrane for a leak."
        )
        yield Finding("error" if no_angle else "warning", "negative_effective_stress", message, line)
    elif row["kind"] == "log" and "tau_peak_kpa" in row and "phi_peak_deg" not in row:
        message = f"Almost no effective stress is left at failure, so no friction angle can be given. {_UNITS}"
        yield Finding("error", "implausible", message, row.get("failure_line"))


def _density(case: Case) -> Iterator[Finding]:
    void_ratio, material = case.row.get("void_ratio"), case.material
    if void_ratio is not None and not material.get("e_min", 0) <= round(void_ratio, 3) <= material.get("e_max", 99):
        message = (
            f"The void ratio {void_ratio:.3f} lies outside the material's e_min to e_max "
            f"({material.get('e_min', '?')} to {material.get('e_max', '?')}). Check mass, dimensions and limits."
        )
        yield Finding("warning", "void_ratio_range", message)


def _travel_of(row: Row, prefix: str) -> float | None:
    value = row.get(f"{prefix}_displacement_mm", row.get(f"{prefix}_strain_pct"))
    return None if value is None else abs(value)


def _dilation(case: Case) -> Iterator[Finding]:
    row = case.row
    fastest, failure, end = (_travel_of(row, prefix) for prefix in ("psi_max", "failure", "end"))
    # A loose specimen has neither a sharp peak nor a clear ψ_max to place.
    if fastest is None or failure is None or not end or row["psi_max_deg"] < 3:
        return
    if (
        row["failure_criterion"].startswith("max")
        and abs(fastest - failure) > case.limits.max_psi_offset_pct / 100 * end
    ):
        unit = "mm" if row["test"] == "direct_shear" else "% strain"
        message = (
            f"ψ_max occurs at {fastest:.3g} {unit}, far from the peak at {failure:.3g} {unit}. Look at the dilation "
            "curve for a tilting cap or a skip."
        )
        yield Finding("warning", "psi_far_from_peak", message, row.get("failure_line"))


def _travel(case: Case) -> Iterator[Finding]:
    end, is_box = _travel_of(case.row, "end"), case.row.get("test") == "direct_shear"
    if end is not None and end < (case.limits.min_travel_mm if is_box else case.limits.min_strain_pct):
        message = (
            f"The test ends at {end:.3g} {'mm' if is_box else '% strain'}: it was aborted, or the unit is wrong "
            f"({'inches or metres' if is_box else 'a fraction, not per cent'}). Set the column's `unit` under "
            "`read.columns` in series.yaml, or repeat the test."
        )
        yield Finding("error", "aborted", message, max((point["line"] for point in case.extremes), default=None))


def _strength(case: Case) -> Iterator[Finding]:
    row, limits = case.row, case.limits
    line, phi_deg = row.get("failure_line"), row.get("phi_peak_deg")
    if phi_deg is not None and not limits.min_phi_deg <= phi_deg <= limits.max_phi_deg:
        yield Finding("error", "implausible", f"φ_peak is {phi_deg:.3g}°, which no soil has. {_UNITS}", line)
    elif phi_deg is not None and phi_deg > limits.high_phi_deg:
        message = f"φ_peak is {phi_deg:.1f}°, which only cohesion at low stress would explain. {_UNITS}"
        yield Finding("warning", "high_friction_angle", message, line)
    elif phi_deg is not None and phi_deg < limits.low_phi_deg:
        message = f"φ_peak is only {phi_deg:.1f}°. Check the drainage, and that any back pressure is given. {_UNITS}"
        yield Finding("warning", "low_friction_angle", message, line)
    start_kpa = row.get("start_stress_kpa")
    if row.get("test") == "triaxial_uu":
        if "su_kpa" in row and not _UNDRAINED_STRENGTH_KPA[0] <= row["su_kpa"] <= _UNDRAINED_STRENGTH_KPA[1]:
            yield Finding("error", "implausible", f"s_u is {row['su_kpa']:.3g} kPa, which no soil has. {_UNITS}", line)
    elif start_kpa is not None and not _LOWEST_STRESS_KPA <= start_kpa <= _HIGHEST_STRESS_KPA:
        message = f"The consolidation stress is {start_kpa:.3g} kPa, outside the range of soil testing. {_UNITS}"
        yield Finding("error", "implausible", message)


def _completeness(case: Case) -> Iterator[Finding]:
    row = case.row
    if row["kind"] != "result" or "test" not in row or row.keys() & _NO_FAILURE_POINT_NEEDED:
        return
    stress = {"direct_shear": "normal_stress_kpa", "triaxial_uu": "confining_stress_kpa"}
    if not row.keys() >= {"tau_peak_kpa", stress.get(row["test"], "radial_stress_failure_kpa")}:
        message = "The row gives no failure point (a strength and its stress), so it is in no envelope."
        if row["origin"] == "published":
            yield Finding("note", "no_failure_point", message)
        else:
            yield Finding("warning", "no_failure_point", f"{message} Fill it in.")


def _review(case: Case) -> Iterator[Finding]:
    row = case.row
    if "exclude" in row:
        yield Finding("note", "excluded", f"Excluded in specimens.csv: {row['exclude']}")
    if "failure_at" in row and row["kind"] == "result":
        yield Finding("warning", "no_curve", "`failure_at` has no effect on a reduced result. Remove it.")
    elif "failure_at" in row and "failure_reason" not in row:
        message = "The failure point was moved with no reason given. Add `failure_reason` in specimens.csv."
        yield Finding("warning", "missing_reason", message)
