"""φ_cv where a material was sheared at only two densities under each stress.

The line of φ_max on ψ_max through two tests has an intercept, but no scatter to give it an error, so
critical_state.csv leaves it empty. Here the scatter comes from the material's tests at all its stresses.
"""

import numpy as np

from soilshear.model.grouping import grouped
from soilshear.model.settings import ValidateSettings
from soilshear.papers.data_set import DataSet
from soilshear.papers.points import Missing, Value
from soilshear.papers.relation import Array
from soilshear.papers.uncertainty import SharedError

# A pair must pass the default checks of any φ–ψ line.
_LIMITS = ValidateSettings()


def phi_cv(data: DataSet, material: str, stress_kpa: float | None, role: str = "") -> tuple[Value, SharedError | None]:
    """As `DataSet.phi_cv`, or else the intercept of the material's two tests at this stress."""
    known = data.phi_cv(material, "direct_shear", stress_kpa, role)
    if isinstance(known[0], Missing) and stress_kpa is not None:
        for level_kpa, intercept in data.once(_intercepts).get(material, {}).items():
            if data.same_stress(level_kpa, stress_kpa):
                return intercept
    return known


def _intercepts(data: DataSet) -> dict[str, dict[float, tuple[float, SharedError]]]:
    rows = [
        row
        for row in data.tested("direct_shear")
        if row.get("status") != "excluded" and {"normal_stress_kpa", "psi_max_deg", "phi_peak_deg"} <= row.keys()
    ]
    level = data.stress_levels(rows, "normal_stress_kpa")
    found = {}
    for material, own in grouped(rows, lambda row: str(row["material"])).items():
        # Cohesion, say, spoils the line through all the tests, and each pair with it.
        if data.critical(material, "direct_shear", "phi_cv_deg", "phi_psi").get("status") == "ok":
            angles = {
                level_kpa: np.array([[row["psi_max_deg"], row["phi_peak_deg"]] for row in tests])
                for level_kpa, tests in grouped(own, lambda row: level[row["specimen"]]).items()
            }
            found[material] = _of_material(material, angles)
    return found


def _of_material(material: str, angles: dict[float, Array]) -> dict[float, tuple[float, SharedError]]:
    """`angles` holds, for each stress, a row of ψ_max and φ_max for each test."""
    # The scatter about parallel lines, one for each stress. A real change of slope with stress only widens it.
    psi, phi = np.vstack([tests - tests.mean(axis=0) for tests in angles.values()]).T
    freedom = len(psi) - len(angles) - 1
    if freedom < 1 or not psi.any():
        return {}
    deviation = np.sqrt(((phi - psi * (psi @ phi) / (psi @ psi)) ** 2).sum() / freedom)
    found = {}
    for level_kpa, tests in angles.items():
        if len(tests) != 2 or (span := np.ptp(tests[:, 0])) < _LIMITS.min_psi_range_deg:
            continue
        slope, intercept = np.polyfit(tests[:, 0], tests[:, 1], 1)
        if _LIMITS.min_dilatancy_slope <= slope <= _LIMITS.max_dilatancy_slope:
            error = float(deviation * np.linalg.norm(tests[:, 0]) / span)
            found[level_kpa] = float(intercept), SharedError(f"{material}|{level_kpa}", error, freedom)
    return found
