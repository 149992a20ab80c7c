"""A sheet for each specimen."""

import re

import numpy as np

from soilshear.model.curve import Curve
from soilshear.outputs.report.figures.specimen import SHOWN, sign_of, specimen_chart, travel_at
from soilshear.outputs.report.figures.store import Figures
from soilshear.outputs.report.results import Results
from soilshear.outputs.report.site import Site, specimen_address
from soilshear.outputs.report.text import quantity, symbols
from soilshear.storage.arrays import curve_from_bytes
from soilshear.storage.packs import Pack
from soilshear.tables.columns import Row, selected
from soilshear.tables.results import MOBILISED_ANGLE

_READINGS_AROUND = 2
_SECTIONS = {
    "Dimensions and state": {
        "width_mm": "Width",
        "length_mm": "Length",
        "diameter_mm": "Diameter",
        "height_mm": "Height",
        "shear_height_mm": "Height at start of shear",
        "shear_area_mm2": "Area at start of shear",
        "dry_mass_g": "Dry mass",
        "water_content_pct": "Water content",
        "dry_density_g_cm3": "Dry density",
        "gs": "Specific gravity G_s",
        "initial_void_ratio": "Void ratio as placed",
        "void_ratio": "Void ratio before shear",
        "relative_density_pct": "Relative density D_r",
        "b_value": "B-value",
        "cell_pressure_kpa": "Cell pressure",
        "start_cell_pressure_kpa": "Cell pressure, as logged",
        "back_pressure_kpa": "Back pressure",
        "confining_stress_kpa": "Confining stress",
    },
    "Failure": {
        "normal_stress_kpa": "Normal stress σ",
        "q_peak_kpa": "Deviator stress q_peak",
        "tau_peak_kpa": "Shear stress τ_peak",
        "phi_failure_deg": "Mobilised angle",
        "failure_displacement_mm": "Displacement",
        "failure_strain_pct": "Axial strain",
        "radial_stress_failure_kpa": "Radial effective stress",
        "p_failure_kpa": "Mean effective stress p′",
        "excess_pore_pressure_failure_kpa": "Excess pore pressure",
        "su_kpa": "Undrained strength s_u",
        "e50_kpa": "Secant modulus E_50",
    },
    "Angles": {
        "phi_peak_deg": "Friction angle φ_peak",
        "phi_peak_displacement_mm": "Displacement at φ_peak",
        "phi_peak_strain_pct": "Axial strain at φ_peak",
        "psi_max_deg": "Dilation angle ψ_max",
        "psi_max_displacement_mm": "Displacement at ψ_max",
        "psi_max_strain_pct": "Axial strain at ψ_max",
        "phi_stress_dilatancy_deg": "Stress–dilatancy angle",
    },
    "End of test": {
        "end_displacement_mm": "Displacement",
        "end_strain_pct": "Axial strain",
        "tau_end_kpa": "Shear stress",
        "tau_residual_kpa": "Residual shear stress",
        "q_end_kpa": "Deviator stress",
        "p_end_kpa": "Mean effective stress p′",
        "phi_end_deg": "Friction angle φ_end",
        "void_ratio_end": "Void ratio",
        "steady_state": "At a steady state",
        "m_steady": "Stress ratio M",
        "s_ucr_kpa": "Critical strength S_ucr",
    },
    "Client's identifiers": {
        "location_id": "Location",
        "sample_top_m": "Top of sample (m)",
        "sample_ref": "Sample reference",
        "sample_type": "Sample type",
        "sample_id": "Sample identifier",
        "specimen_ref": "Specimen reference",
        "specimen_depth_m": "Specimen depth (m)",
    },
}
_LABELS = {title: {name: symbols(label) for name, label in labels.items()} for title, labels in _SECTIONS.items()}


def write_specimen_pages(site: Site, results: Results, figures: Figures, curves: Pack) -> None:
    for name, row in results.specimens.items():
        curve = results.curves.get(name)
        site.page(
            specimen_address(name),
            "specimen.html",
            row=row,
            sections=_sections(row),
            figure=curve and figures.add(specimen_chart, selected(row, SHOWN), curves=[curve]),
            readings=_readings(row, curve_from_bytes(curves.read(curve))) if curve and "failure_line" in row else [],
        )


def _sections(row: Row) -> dict[str, list[tuple[str, str]]]:
    sections = {
        title: [(label, quantity(row, name)) for name, label in labels.items() if name in row]
        for title, labels in _LABELS.items()
    }
    strains_pct = sorted(float(name[4:-7]) for name in row if re.fullmatch(MOBILISED_ANGLE, name))
    sections["Angles"] += [
        (symbols(f"φ at {strain:g} % strain"), quantity(row, f"phi_{strain:g}pct_deg")) for strain in strains_pct
    ]
    return {title: list(lines) for title, lines in sections.items() if lines}


def _readings(row: Row, curve: Curve) -> list[Row]:
    """The log's rows around the failure point, in the report's units."""
    # By travel too, since some formats hold a whole channel on one line.
    distance = np.abs(curve.travel - (travel_at(row, "failure") or 0))
    middle, sign = int(np.where(curve.lines == row["failure_line"], distance, np.inf).argmin()), sign_of(row)
    return [
        {
            "at_failure": index == middle,
            "number": index + 1,
            "line": int(curve.lines[index]),
            "travel": sign * curve.travel[index],
            "raw_kpa": sign * curve.shear_raw_kpa[index],
            "shear_kpa": sign * curve.shear_kpa[index],
            "normal_kpa": curve.normal_kpa[index],
            "dilation": None if curve.dilation_raw is None else curve.dilation_raw[index],
        }
        for index in range(max(middle - _READINGS_AROUND, 0), min(middle + _READINGS_AROUND + 1, len(curve.lines)))
    ]
