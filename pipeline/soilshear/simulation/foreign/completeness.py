"""Whether a careful engineer could get a test's strength from its file alone, and with nothing assumed."""

import numpy as np

from soilshear.simulation.foreign.contents import Contents

# Each stress as a sum of q, the effective consolidation stress, the excess pore pressure and the back pressure.
_STRESSES = {
    "q": (1, 0, 0, 0),
    "t": (1 / 2, 0, 0, 0),
    "consolidation_stress": (0, 1, 0, 0),
    "excess_pore_pressure": (0, 0, 1, 0),
    "back_pressure": (0, 0, 0, 1),
    "pore_pressure": (0, 0, 1, 1),
    "cell_pressure": (0, 1, 0, 1),
    "axial_stress": (1, 1, 0, 1),
    "radial_effective": (0, 1, -1, 0),
    "axial_effective": (1, 1, -1, 0),
    "p": (1 / 3, 1, -1, 0),
    "s": (1 / 2, 1, -1, 0),
}


def is_complete(kind: str, contents: Contents) -> bool:
    known = _named(contents)
    if kind == "direct_shear":
        # The only load that rises with the displacement is the shear load, whatever it is called.
        known |= {name for name, column in contents.columns.items() if name == "shear_force" and column.has_unit}
        known |= {contents.stress_in_name or ""}
        return _box_is_known(known)
    # The simulated consolidation is slight, so the size as prepared gives the answer too.
    known |= {f"consolidated_{name}" for name in known & {"diameter", "height"}}
    return _triaxial_is_known(kind, known, contents)


def is_clean(kind: str, contents: Contents) -> bool:
    columns = contents.columns.values()
    if contents.is_misleading or contents.stress_in_name or any(column.is_opaque for column in columns):
        return False
    known = _named(contents)
    if any(_is_volume_without_unit(name, known) for name in contents.columns):
        return False
    if kind == "direct_shear":
        return _box_is_known(known) and bool(known & {"width", "diameter"}) and "shear_displacement" in known
    if kind == "triaxial_uu":
        known |= {f"consolidated_{name}" for name in known & {"diameter", "height"}}
    return not _has_negative_load(contents) and _triaxial_is_known(kind, known, contents)


def _is_volume_without_unit(name: str, known: set[str]) -> bool:
    """A volume reading without its unit leaves the dilation to be guessed."""
    return name.startswith(("vertical", "volum")) and name not in known


def _named(contents: Contents) -> set[str]:
    columns = {name for name, column in contents.columns.items() if column.has_unit and not column.is_opaque}
    return columns | set(contents.details)


def _has_negative_load(contents: Contents) -> bool:
    return any(column.sign < 0 for name, column in contents.columns.items() if name in ("q", "t", "axial_force"))


def _box_is_known(known: set[str]) -> bool:
    has_size = bool(known & {"width", "diameter"})
    has_area = has_size or "area" in known
    if "shear_displacement" not in known and not ("shear_strain" in known and has_size):
        return False
    shear, normal = (
        {form for form in ("{}_stress", "{}_force", "corrected_{}_stress") if form.format(direction) in known}
        for direction in ("shear", "normal")
    )
    return bool(shear and normal and has_area) or bool((shear & normal) - {"{}_force"})


def _triaxial_is_known(kind: str, known: set[str], contents: Contents) -> bool:
    has_size = "consolidated_diameter" in known
    if "axial_strain" not in known and not ("axial_displacement" in known and has_size):
        return False
    has_volume = "volumetric_strain" in known or ("volume_change" in known and has_size)
    has_area = "area" in known or (has_size and (has_volume or kind != "triaxial_cd"))
    stresses = known & set(_STRESSES)
    if "axial_force" in known and has_area:
        stresses.add("q")
    if "pore_pressure" in known:
        stresses.add("back_pressure")  # its first reading
    if kind == "triaxial_cd" and (contents.states_test or known & {"volumetric_strain", "volume_change"}):
        stresses.add("excess_pore_pressure")  # there is none
    # A negative load and strain could be an extension test, unless the other stresses rule that out.
    if _has_negative_load(contents) and not _follows("q", stresses - {"q", "t"}):
        return False
    if kind == "triaxial_uu":
        return contents.states_test and _follows("q", stresses) and _follows("cell_pressure", stresses)
    return _follows("q", stresses) and _follows("radial_effective", stresses)


def _follows(wanted: str, stresses: set[str]) -> bool:
    rows = [(0.0, 0.0, 0.0, 0.0), *(_STRESSES[name] for name in sorted(stresses))]
    return bool(np.linalg.matrix_rank(np.array(rows)) == np.linalg.matrix_rank(np.array([*rows, _STRESSES[wanted]])))
