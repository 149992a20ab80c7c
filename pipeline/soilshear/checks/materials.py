"""Rules on materials.csv: a material described wrongly, twice or not at all."""

from collections.abc import Iterator, Sequence

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.material import Material, Materials
from soilshear.model.results import SpecimenResult


def check_descriptions(results: Sequence[SpecimenResult], materials: Materials) -> Iterator[Finding]:
    """A material that a series' own materials.csv lacks is most likely misspelt."""
    sheets = {material.series: material.source_file for material in materials.all}
    lacking = {
        (specimen.series, specimen.material)
        for specimen in (result.specimen for result in results)
        if specimen.series in sheets and specimen.source.kind == "log" and not materials.of(specimen)
    }
    for series, name in sorted(lacking):
        message = f"There is no row for `{name}`, the material of some specimens. Add one, or correct the name."
        yield Finding("warning", codes.MATERIAL_NOT_DESCRIBED, message, None, sheets[series])


def check_materials(materials: Sequence[Material]) -> Iterator[Finding]:
    first: dict[tuple[str, str], Material] = {}
    for material in materials:
        place = material.source_line, material.source_file
        if material.e_min and material.e_max and material.e_min >= material.e_max:
            message = f"e_min ({material.e_min:g}) is not below e_max ({material.e_max:g}). Swap or correct them."
            yield Finding("error", codes.VOID_RATIO_LIMITS, message, *place)
        other = first.setdefault((material.name.casefold(), material.origin), material)
        differing = [name for name, value in material.properties.items() if other.properties.get(name, value) != value]
        if differing:
            message = (
                f"`{material.name}` has another {', '.join(differing)} in {other.source_file}, line "
                f"{other.source_line}, and specimens of one name are pooled. Make them agree, or rename one."
            )
            in_one_series = other.series == material.series
            yield Finding("error" if in_one_series else "warning", codes.MATERIALS_DISAGREE, message, *place)
