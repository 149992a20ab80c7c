"""A specimen's void ratio and relative density, and what follows by identity from reduced results."""

from collections import defaultdict
from collections.abc import Sequence
from math import radians, tan

from soilshear.analysis.size import plan_area_mm2
from soilshear.mechanics import phases, shear_box, triaxial
from soilshear.model.findings import Finding
from soilshear.tables.columns import Row


class Materials:
    """A series' own description of a material, else the first from another series of the same origin."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self._rows: dict[tuple[str, str], list[Row]] = defaultdict(list)
        for row in rows:
            self._rows[row["material"].casefold(), row["origin"]].append(row)

    def of(self, specimen: Row) -> Row:
        rows = self._rows.get((specimen.get("material", "").casefold(), specimen["origin"]), [])
        return next((row for row in rows if row["series"] == specimen["series"]), rows[0] if rows else {})


def add_state(row: Row, material: Row) -> list[Finding]:
    """`void_ratio` is at the start of shear: from the log, else as stated, else from mass or density."""
    if "gs" in material:
        row.setdefault("gs", material["gs"])
    stated_density_pct = row.get("relative_density_pct")
    if stated_density_pct is not None:
        row["nominal_relative_density_pct"] = stated_density_pct
    limits = (material["e_min"], material["e_max"]) if material.get("e_min", 99) < material.get("e_max", 0) else None
    weighed = _weighed_void_ratio(row)
    findings = []
    logged, stated = row.get("start_void_ratio"), row.get("void_ratio")
    if logged is not None and stated is not None and abs(logged - stated) > 0.01:
        message = f"void_ratio is stated as {stated:g}, which was used, but the log starts at {logged:.3f}."
        findings.append(Finding("warning", "sources_disagree", f"{message} Check which is right."))
    void_ratio = next((value for value in (stated, logged, weighed) if value is not None), None)
    if _size_is_as_placed(row) and (row["test"] != "direct_shear" or (weighed is not None and void_ratio is weighed)):
        message = (
            "No consolidation is recorded, so the size as placed stands for that at the start of shear, also in a "
            "weighed void ratio. Else give consolidated_height_mm (and consolidated_diameter_mm) in specimens.csv."
        )
        findings.append(Finding("note", "assumed_size", message))
    if void_ratio is None and limits and stated_density_pct is not None:
        void_ratio = phases.void_ratio_at(stated_density_pct, *limits)
    if void_ratio is None:
        if row["kind"] == "log":
            message = "No void ratio: give void_ratio, or dry_mass_g with the dimensions and gs, in specimens.csv."
            findings.append(Finding("note", "left_empty", message))
        return findings
    row["void_ratio"] = void_ratio
    if limits and (row["kind"] == "log" or stated_density_pct is None):
        row["relative_density_pct"] = phases.relative_density_pct(void_ratio, *limits)
    _add_end_void_ratio(row)
    return findings


def _size_is_as_placed(row: Row) -> bool:
    stated = row["test"] == "triaxial_uu" or "consolidated_height_mm" in row
    return not stated and "shear_height_mm" in row and abs(row["shear_height_mm"] - row["height_mm"]) < 1e-6


def _weighed_void_ratio(row: Row) -> float | None:
    if "dry_mass_g" not in row and {"wet_mass_g", "water_content_pct"} <= row.keys():
        row["dry_mass_g"] = row["wet_mass_g"] / (1 + row["water_content_pct"] / 100)
    area_mm2 = plan_area_mm2(row)
    if not (area_mm2 and {"dry_mass_g", "height_mm"} <= row.keys()):
        return None
    volume_mm3 = area_mm2 * row["height_mm"]
    row.setdefault("dry_density_g_cm3", 1000 * row["dry_mass_g"] / volume_mm3)
    if "gs" not in row:
        return None
    row.setdefault("initial_void_ratio", phases.void_ratio(row["dry_density_g_cm3"], row["gs"]))
    sheared_mm3 = row.get("shear_area_mm2", area_mm2) * row.get("shear_height_mm", row["height_mm"])
    return float((1 + row["initial_void_ratio"]) * sheared_mm3 / volume_mm3 - 1)


def _add_end_void_ratio(row: Row) -> None:
    size = row.get("shear_height_mm") if row["test"] == "direct_shear" else 100
    if row["kind"] == "log" and row["test"] == "triaxial_cu":
        row["void_ratio_end"] = row["void_ratio"]
    elif size and "end_dilation" in row:
        row["void_ratio_end"] = (1 + row["void_ratio"]) * (1 + row["end_dilation"] / size) - 1


def complete_result(row: Row) -> None:
    """Fill in what the given values determine. Nothing that was given is changed."""
    if row["test"] == "direct_shear":
        _complete_shear_box(row)
        return
    if "cell_pressure_kpa" in row:
        back_kpa = 0 if row["test"] == "triaxial_uu" else row.get("back_pressure_kpa", 0)
        row.setdefault("confining_stress_kpa", row["cell_pressure_kpa"] - back_kpa)
    if "confining_stress_kpa" in row:
        row["start_stress_kpa"] = row["confining_stress_kpa"]
        excess_kpa = 0 if row["test"] == "triaxial_cd" else row.get("excess_pore_pressure_failure_kpa")
        if excess_kpa is not None and row["test"] != "triaxial_uu":
            row.setdefault("radial_stress_failure_kpa", row["confining_stress_kpa"] - excess_kpa)
    radial_kpa = row.get("radial_stress_failure_kpa")
    if (half_kpa := row.get("su_kpa", row.get("tau_peak_kpa"))) is not None:
        row.setdefault("q_peak_kpa", 2 * half_kpa)
    if radial_kpa is not None and row.get("phi_peak_deg", 90) < 89:
        row.setdefault("q_peak_kpa", triaxial.deviator_at_angle_kpa(row["phi_peak_deg"], radial_kpa))
    deviator_kpa = row.get("q_peak_kpa")
    row["direction"] = "extension" if (deviator_kpa or 0) < 0 else "compression"
    if deviator_kpa is None:
        return
    row.setdefault("tau_peak_kpa", abs(deviator_kpa) / 2)
    if row["test"] != "triaxial_cd":
        row.setdefault("su_kpa", abs(deviator_kpa) / 2)
    if radial_kpa is not None and radial_kpa > 0:
        row.setdefault("p_failure_kpa", radial_kpa + deviator_kpa / 3)
        row.setdefault("phi_peak_deg", float(triaxial.friction_angle_deg(deviator_kpa, radial_kpa)))


def _complete_shear_box(row: Row) -> None:
    if "normal_stress_kpa" not in row:
        return
    normal_kpa = row["start_stress_kpa"] = row["normal_stress_kpa"]
    for state in ("peak", "end"):
        stress, angle = f"tau_{state}_kpa", f"phi_{state}_deg"
        if stress in row:
            row.setdefault(angle, float(shear_box.friction_angle_deg(row[stress], normal_kpa)))
        elif row.get(angle, 90) < 89:
            row[stress] = normal_kpa * tan(radians(row[angle]))
