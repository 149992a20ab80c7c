"""Columns of materials.csv that a paper's relation needs, asked for where the tests look like its programme.

These are notes: the strengths are right without them, and a laboratory may have no wish for a refit.
"""

from collections.abc import Iterator, Sequence

from soilshear.model import codes
from soilshear.model.findings import Finding
from soilshear.model.grouping import grouped
from soilshear.model.material import Material, Materials
from soilshear.model.results import SpecimenResult

# With less fines than this a sand is classed as clean.
_LEAST_FINES_PCT = 5


def check_relation_inputs(results: Sequence[SpecimenResult], materials: Materials) -> Iterator[Finding]:
    specimens = (result.specimen for result in results if result.specimen.origin != "published")
    tested = grouped(specimens, lambda specimen: (specimen.material.casefold(), specimen.origin))
    for own in tested.values():
        if material := materials.of(own[0]):
            alike = [each for each in materials.all if each.origin == material.origin]
            for column, purpose in _lacking(material, {specimen.test for specimen in own}, alike):
                message = f"`{material.name}` has no {column}. {purpose}"
                yield Finding("note", codes.RELATION_INPUT, message, material.source_line, material.source_file)


def _lacking(material: Material, tests: set[str | None], alike: list[Material]) -> Iterator[tuple[str, str]]:
    """Each missing column, with what it is for. `alike` are the materials of the same origin."""
    stated = _stated(material.name, alike)
    host = _stated(str(stated.get("host_material", "")), alike)
    fines_pct, gravel_pct = float(stated.get("fines_pct", 0)), float(stated.get("gravel_pct", 0))
    has_fines = fines_pct >= _LEAST_FINES_PCT or bool(fines_pct and host)
    if host and not {"fines_pct", "gravel_pct"} & stated.keys():
        yield "fines_pct or gravel_pct", "Give what was added to its host sand, for the relations on mixtures."
    if "direct_shear" in tests:
        if has_fines and "fines_type" not in stated:
            yield "fines_type", "Give `silt` or `clay`, which chooses between Yousefpour's eq. 1 and eq. 10."
        if gravel_pct and "host_material" not in stated:
            yield "host_material", "To refit Hamidi's relations, name the sand that the gravel was mixed into."
        if gravel_pct and host:
            for row, column in ((stated, "e_min"), (host, f"e_min for its host sand `{stated['host_material']}`")):
                if not {"e_min", "max_density_g_cm3", "max_unit_weight_kn_m3"} & row.keys():
                    yield column, "Hamidi's relations need it, or the maximum dry density with gs."
    if "triaxial_cu" in tests and fines_pct and host and stated.get("fines_type") != "clay":
        if "fines_type" not in stated:
            yield "fines_type", "Bensoula's relations took its fines for non-plastic silt. Give `silt` or `clay`."
        has_sizes = "fines_d50_mm" in stated and "d10_mm" in host
        if "fines_size_ratio" not in stated | host and not has_sizes:
            yield "fines_size_ratio", "Bensoula's e* needs it, or fines_d50_mm with the host sand's d10_mm."
    if "triaxial_cd" in tests and "cu" not in stated and 0 < fines_pct < 100 and _fines_vary(material, alike):
        yield "cu", "Wu's relations need the coefficient of uniformity, to choose between his series A and B."


def _stated(name: str, alike: list[Material]) -> dict[str, float | str]:
    """A material's columns, from its rows in all series."""
    rows = (each.properties for each in alike if each.name.casefold() == name.casefold())
    return {column: value for row in rows for column, value in row.items()}


def _fines_vary(material: Material, alike: list[Material]) -> bool:
    """Within its family or, if it names none, within its own materials.csv."""
    family = material.properties.get("family")
    members = (
        each for each in alike if each.properties.get("family") == family and (family or each.series == material.series)
    )
    return len({each.properties.get("fines_pct") for each in members} - {None}) > 1
