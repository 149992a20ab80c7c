"""φ_cv, the critical void ratio and the critical state line of one material in one kind of test."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import log

import numpy as np

from soilshear.analysis.sets import about_set
from soilshear.model.channels import apparatus_of
from soilshear.model.findings import Finding
from soilshear.model.settings import ValidateSettings
from soilshear.strength import regression
from soilshear.strength.levels import levels
from soilshear.strength.regression import Estimate
from soilshear.tables.columns import Row
from soilshear.tables.results import MATERIAL_KEY, without_off_peak_angle

_LEAST_POINTS = 3
_SOIL_PHI_CV_DEG = (5, 55)
_SCATTERED = "the points scatter so much that the interval reaches zero"
_THEORY_BIAS = {
    "shear_box": "Taylor's angle may lie some degrees to either side of φ_cv",
    "triaxial": "Rowe's angle at the peak tends to lie below φ_cv in dense soil",
}
_Points = list[tuple[Row, float | None, float]]


@dataclass
class CriticalState:
    """Fits a material's usable specimens on construction."""

    specimens: Sequence[Row]
    limits: ValidateSettings
    rows: list[Row] = field(default_factory=list)
    points: list[Row] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.specimens = [without_off_peak_angle(row) for row in self.specimens]
        self._phi_psi(self.specimens, None)
        self._cross_checks()
        stressed = [row for row in self.specimens if row.get("start_stress_kpa", 0) > 0]
        level_of = levels(
            (row["start_stress_kpa"] for row in stressed), share=self.limits.stress_level_tolerance_pct / 100
        )
        by_level: dict[float, list[Row]] = {}
        for row in stressed:
            by_level.setdefault(float(f"{level_of[row['start_stress_kpa']]:.3g}"), []).append(row)
        for level_kpa, rows in sorted(by_level.items()):
            self._phi_psi(rows, level_kpa)
            self._void_ratio(rows, level_kpa)
        self._steady_state()

    def _add(self, quantity: str, method: str, points: _Points, level_kpa: float | None = None) -> Row:
        """A row with its points, as yet with too few of them to have a value."""
        key = {name: self.specimens[0].get(name) for name in MATERIAL_KEY}
        key |= {"stress_level_kpa": level_kpa, "quantity": quantity, "method": method}
        self.points += [key | {"specimen": row["specimen"], "x": x, "y": y} for row, x, y in points]
        reason = f"needs {_LEAST_POINTS} specimens or more"
        self.rows.append(key | {"n": len(points), "status": "insufficient_data", "reason": reason})
        return self.rows[-1]

    def _line(self, row: Row, points: _Points) -> tuple[regression.Fit, float] | None:
        """Give the row the line's intercept and slope; returns the fit and the range of x."""
        x, y = np.array([point[1:] for point in points], dtype=float).reshape(-1, 2).T
        if len(x) < _LEAST_POINTS:
            return None
        if np.ptp(x) < 1e-6:
            row["reason"] = "needs specimens that differ"
            return None
        fit = regression.line(x, y)
        slope = fit.estimate(1)
        _settle(row, fit.estimate(0))
        row |= {"slope": slope.value, "slope_low": slope.low, "slope_high": slope.high}
        return fit, float(np.ptp(x))

    def _phi_psi(self, rows: Sequence[Row], level_kpa: float | None) -> None:
        points: _Points = [
            (row, row["psi_max_deg"], row["phi_peak_deg"])
            for row in rows
            if {"psi_max_deg", "phi_peak_deg"} <= row.keys()
        ]
        if not points:
            return
        row = self._add("phi_cv_deg", "phi_psi", points, level_kpa)
        if not (found := self._line(row, points)):
            return
        fit, range_deg = found
        if range_deg < self.limits.min_psi_range_deg:
            _doubt(row, f"ψ_max spans only {range_deg:.1f}°")
        elif not self.limits.min_dilatancy_slope <= row["slope"] <= self.limits.max_dilatancy_slope:
            _doubt(row, f"the slope of φ on ψ is {row['slope']:.2f}, which no soil has")
        elif not _SOIL_PHI_CV_DEG[0] <= row["value"] <= _SOIL_PHI_CV_DEG[1]:
            _doubt(row, f"the intercept is {row['value']:.1f}°, which no soil has")
        elif row["low"] <= 0:
            _doubt(row, _SCATTERED)
        if level_kpa is None:
            self._report_phi_psi(row, points, fit)

    def _report_phi_psi(self, row: Row, points: _Points, fit: regression.Fit) -> None:
        if row["status"] == "unreliable":
            message = (
                f"φ_cv of {row['material']} from the φ–ψ regression is unreliable: {row['reason']}. Test a wider "
                "range of densities; the cross-checks are only a guide."
            )
            self.findings.append(about_set(Finding("warning", "unreliable_phi_cv", message), self.specimens))
            return
        offsets_deg = regression.outlying(np.array([x for _, x, _ in points], dtype=float), fit)
        for (specimen, _, _), offset_deg in zip(points, offsets_deg, strict=True):
            if abs(offset_deg) > self.limits.max_influence_deg:
                message = (
                    f"φ_peak lies {offset_deg:+.1f}° off the φ–ψ line of the other specimens of {row['material']}, "
                    "and pulls φ_cv. Check it; exclude it only for a cause."
                )
                finding = Finding("warning", "influential_point", message, specimen.get("failure_line"))
                self.findings.append(finding.about(specimen["source_file"], specimen["specimen"]))

    def _cross_checks(self) -> None:
        ends = [row for row in self.specimens if "phi_end_deg" in row]
        steady = [row for row in ends if row.get("steady_state") == "yes"]
        for method, name, rows in (
            ("end_of_test", "phi_end_deg", steady if len(steady) >= _LEAST_POINTS else ends),
            ("stress_dilatancy", "phi_stress_dilatancy_deg", self.specimens),
        ):
            points: _Points = [(row, None, row[name]) for row in rows if name in row]
            if not points:
                continue
            row = self._add("phi_cv_deg", method, points)
            if len(points) >= _LEAST_POINTS:
                _settle(row, regression.mean(np.array([y for _, _, y in points])))
                if rows is ends:
                    _doubt(row, f"{len(ends) - len(steady)} of {len(ends)} tests end before a steady state")
                elif method == "stress_dilatancy":
                    self._qualify_stress_dilatancy(row, points)

    def _qualify_stress_dilatancy(self, row: Row, points: _Points) -> None:
        row["reason"] = "a check only: " + _THEORY_BIAS[apparatus_of(row["test"])]
        if np.mean([angle - specimen.get("phi_peak_deg", angle) for specimen, _, angle in points]) > 1:
            _doubt(row, "it lies above the peak angles, since the specimens still contract there")

    def _void_ratio(self, rows: Sequence[Row], level_kpa: float) -> None:
        rows = [row for row in rows if "void_ratio" in row and row["test"] in ("direct_shear", "triaxial_cd")]
        by_dilation: _Points = [(row, row["psi_max_deg"], row["void_ratio"]) for row in rows if "psi_max_deg" in row]
        by_strength: _Points = [
            (row, row["phi_peak_deg"] - row["phi_end_deg"], row["void_ratio"])
            for row in rows
            if {"phi_peak_deg", "phi_end_deg"} <= row.keys()
        ]
        # φ_peak − φ_cv is about half of ψ_max, so half the range is as good.
        for method, points, least_deg in (
            ("zero_dilation", by_dilation, self.limits.min_psi_range_deg),
            ("zero_strength_difference", by_strength, self.limits.min_psi_range_deg / 2),
        ):
            if not points:
                continue
            row = self._add("e_critical", method, points, level_kpa)
            if not (found := self._line(row, points)):
                continue
            if found[1] < least_deg:
                _doubt(row, f"the angles span only {found[1]:.1f}°")
            elif row["slope"] >= 0:
                _doubt(row, "denser specimens are not the stronger or more dilative ones")
            elif row["low"] <= 0:
                _doubt(row, _SCATTERED)

    def _steady_state(self) -> None:
        """e = Γ − λ ln p′ (p′ in kPa) and q = M p′, from the triaxial tests that reached it."""
        ended = [row for row in self.specimens if row.get("p_end_kpa", 0) > 0 and "q_end_kpa" in row]
        if not ended:
            return
        steady = [row for row in ended if "m_steady" in row]
        ratios: _Points = [(row, row["p_end_kpa"], abs(row["q_end_kpa"])) for row in steady]
        states: _Points = [
            (row, log(row["p_end_kpa"]), row["void_ratio_end"]) for row in steady if "void_ratio_end" in row
        ]
        ratio, gamma = self._add("M", "steady_state", ratios), self._add("gamma", "steady_state", states)
        slope = self._add("lambda", "steady_state", [])
        for row in (ratio, gamma, slope):
            row["reason"] += " at a steady state" + ("" if row is ratio else ", with void ratios")
        slope["n"] = len(states)
        if len(ratios) >= _LEAST_POINTS:
            _settle(ratio, regression.through_origin(*np.array([point[1:] for point in ratios], dtype=float).T))
        if found := self._line(gamma, states):
            _settle(slope, Estimate(-gamma["slope"], -gamma["slope_high"], -gamma["slope_low"]))
            for row in (gamma, slope):
                if found[1] < log(2):
                    _doubt(row, "p′ spans less than a factor of 2")
                elif slope["low"] <= 0:
                    _doubt(row, "the void ratio is not shown to fall with p′")


def _settle(row: Row, estimate: Estimate) -> None:
    row |= {
        "value": estimate.value,
        "low": estimate.low,
        "high": estimate.high,
        "status": "ok",
        "reason": None,
    }


def _doubt(row: Row, reason: str) -> None:
    row |= {"status": "unreliable", "reason": reason}
