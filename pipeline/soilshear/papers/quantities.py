"""The inputs and outputs of relations, with those that several papers use."""

from dataclasses import dataclass
from math import inf


@dataclass(frozen=True)
class Quantity:
    """An input or output. No soil has a value outside `low` to `high`."""

    name: str
    meaning: str
    unit: str = ""
    low: float = -inf
    high: float = inf
    default: float | None = None
    per_degree: float | None = None
    """For an output that is no angle: the change in it that is worth 1° of φ, by which its errors are judged."""

    @property
    def label(self) -> str:
        return f"{self.meaning} ({self.unit})" if self.unit else self.meaning


PHI_PEAK = Quantity("phi_peak_deg", "peak friction angle", "°", 0, 90)
PHI_CV = Quantity("phi_cv_deg", "constant-volume friction angle", "°", 0, 60)
PSI_MAX = Quantity("psi_max_deg", "largest dilation angle", "°", -45, 45)
DILATANCY_GAIN = Quantity("phi_gain_deg", "peak less constant-volume angle", "°", -45, 60)
RELATIVE_DENSITY = Quantity("relative_density_pct", "relative density", "%", -50, 150)
VOID_RATIO = Quantity("void_ratio", "void ratio", "", 0.05, 25)
E_MIN = Quantity("e_min", "minimum void ratio", "", 0.05, 10)
E_MAX = Quantity("e_max", "maximum void ratio", "", 0.05, 10)
NORMAL_STRESS = Quantity("normal_stress_kpa", "normal stress", "kPa", 0.5, 100_000)
CONFINING_STRESS = Quantity("confining_stress_kpa", "effective confining stress", "kPa", 0.5, 100_000)
FINES = Quantity("fines_pct", "fines content", "%", 0, 100)
GRAVEL = Quantity("gravel_pct", "gravel content", "%", 0, 100)
DMAX = Quantity("dmax_mm", "largest particle size", "mm", 0.001, 5000)
