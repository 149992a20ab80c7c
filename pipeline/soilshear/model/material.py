"""Materials, as materials.csv describes them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from soilshear.model.grouping import grouped
from soilshear.model.specimen import Origin, Specimen
from soilshear.model.units import WATER_UNIT_WEIGHT_KN_M3


@dataclass(frozen=True, kw_only=True)
class Material:
    """One row. `properties` holds all its columns by name, since the papers' relations ask for them so."""

    name: str
    series: str
    origin: Origin
    source_file: str
    source_line: int
    gs: float | None = None
    e_min: float | None = None
    e_max: float | None = None
    dmax_mm: float | None = None
    properties: Mapping[str, float | str] = field(default_factory=dict)
    is_excluded: bool = False

    @property
    def void_ratio_limits(self) -> tuple[float, float] | None:
        if self.e_min is None or self.e_max is None or self.e_min >= self.e_max:
            return None
        return self.e_min, self.e_max

    @property
    def max_density_g_cm3(self) -> float | None:
        """The maximum dry density, which may be stated as a unit weight."""
        if density_g_cm3 := self.properties.get("max_density_g_cm3"):
            return float(density_g_cm3)
        return float(self.properties.get("max_unit_weight_kn_m3", 0)) / WATER_UNIT_WEIGHT_KN_M3 or None


class Materials:
    def __init__(self, materials: Iterable[Material] = ()) -> None:
        self.all = list(materials)
        self._by_name = grouped(self.all, lambda material: (material.name.casefold(), material.origin))

    def of(self, specimen: Specimen) -> Material | None:
        """The series' own description, else the first from another series of the same origin."""
        described = self._by_name.get((specimen.material.casefold(), specimen.origin), [])
        own = [material for material in described if material.series == specimen.series]
        return next(iter(own or described), None)
