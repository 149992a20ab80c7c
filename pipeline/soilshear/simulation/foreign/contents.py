"""What a laboratory puts in its file: the columns and details, and what it mislabels or leaves out.

A column is mislabelled only where the rest of the file shows it, since no reader could catch it otherwise.
"""

from dataclasses import dataclass, field
from random import Random

from soilshear.simulation.foreign.soil import SimulatedTest

IRRELEVANT = ("row", "time", "temperature", "supply")
SIZES = ("width", "diameter", "height", "consolidated_diameter", "consolidated_height")
_VOLUMES = ("vertical_displacement", "vertical_strain", "volumetric_strain", "volume_change")


@dataclass
class Column:
    """`quantity` is what the column holds, and `heading` is the entry of words.yaml that it is called by."""

    quantity: str
    heading: str
    sign: int = 1
    is_opaque: bool = False
    has_unit: bool = True


@dataclass
class Contents:
    """`details` are keys of the test's facts. `traits` name what is unusual, for grouping failures."""

    columns: dict[str, Column] = field(default_factory=dict)
    details: list[str] = field(default_factory=list)
    states_test: bool = False
    stress_in_name: str | None = None
    is_misleading: bool = False
    traits: list[str] = field(default_factory=list)

    def add(self, *quantities: str) -> None:
        for quantity in quantities:
            self.columns.setdefault(quantity, Column(quantity, quantity))

    def state(self, *details: str) -> None:
        self.details += [detail for detail in details if detail not in self.details]

    def drop(self, *names: str) -> None:
        self.columns = {name: column for name, column in self.columns.items() if name not in names}
        self.details = [detail for detail in self.details if detail not in names]

    def mislabel(self, quantity: str, heading: str, replaces: str) -> None:
        self.columns.pop(replaces, None)
        self.columns[quantity] = Column(quantity, heading)
        self.is_misleading = True


def choose_contents(random: Random, test: SimulatedTest) -> Contents:
    contents = Contents(states_test=random.random() < (0.85 if test.kind == "triaxial_uu" else 0.5))
    is_box = test.kind == "direct_shear"
    (_shear_box if is_box else _triaxial)(random, test, contents)
    contents.add(*(name for name in IRRELEVANT if random.random() < (0.55 if name == "time" else 0.15)))
    draw = random.random()
    if draw < 0.17:
        (_mislabel_box if is_box else _mislabel_triaxial)(random, test, contents)
    elif draw < 0.31:
        _obscure(random, contents)
    elif draw < 0.48:
        _omit(random, test, contents)
    if "pore_pressure" in contents.columns and not test.facts["back_pressure"]:
        # It could be the excess over a back pressure that the file does not mention.
        contents.is_misleading |= "back_pressure" not in (*contents.columns, *contents.details)
    _choose_signs(random, test, contents)
    return contents


def _size(random: Random, test: SimulatedTest) -> list[str]:
    if test.kind in ("triaxial_cd", "triaxial_cu") and random.random() < 0.55:
        return ["consolidated_diameter", "consolidated_height"]
    return [name for name in ("width", "diameter", "height") if name in test.facts]


def _state_size(random: Random, test: SimulatedTest, contents: Contents) -> None:
    if not set(SIZES) & set(contents.details):
        contents.state(*_size(random, test))


def _shear_box(random: Random, test: SimulatedTest, contents: Contents) -> None:
    contents.add("shear_displacement")
    if random.random() < 0.1:
        contents.add("area", "corrected_shear_stress", "corrected_normal_stress")
        contents.traits.append("area-corrected stresses")
    else:
        contents.add(*random.choice((["shear_force"], ["shear_stress"], ["shear_force", "shear_stress"])))
        normal = random.choice(("normal_stress", "normal_stress", "normal_force"))
        (contents.add if random.random() < 0.45 else contents.state)(normal)
        contents.traits.append(normal.replace("_", " "))
        contents.add(*(name for name in ("area", "normal_force") if random.random() < 0.08))
    if random.random() < 0.9:
        contents.add("vertical_strain" if random.random() < 0.12 else "vertical_displacement")
    contents.add(*(name for name in ("shear_ratio", "shear_strain") if random.random() < 0.12))
    needs_size = {"shear_force", "normal_force", "vertical_strain"} & {*contents.columns, *contents.details}
    if needs_size or random.random() < 0.7:
        _state_size(random, test, contents)


def _triaxial(random: Random, test: SimulatedTest, contents: Contents) -> None:
    is_undrained, is_total = test.kind == "triaxial_cu", test.kind == "triaxial_uu"
    conventions = {"loads": 35, "deviator stress": 30, "principal stresses": 8}
    if not is_total:
        conventions |= {"q and p": 12, "s and t": 7, "effective principal stresses": 8}
    convention = random.choices(list(conventions), list(conventions.values()))[0]
    contents.traits.append(convention)
    contents.add("axial_displacement" if convention == "loads" else "axial_strain")
    columns, gives_confinement = {
        "loads": (["axial_force"], False),
        "deviator stress": (["q"], False),
        "principal stresses": (["axial_stress", "cell_pressure"], False),
        "q and p": (["q", "p"], True),
        "s and t": (["s", "t"], True),
        "effective principal stresses": (["axial_effective", "radial_effective"], True),
    }[convention]
    contents.add(*columns)
    if is_undrained:
        contents.add(random.choice(("pore_pressure", "pore_pressure", "excess_pore_pressure")))
    if test.kind == "triaxial_cd":
        contents.add("volume_change" if convention == "loads" or random.random() < 0.2 else "volumetric_strain")
    elif is_undrained and random.random() < 0.2:
        contents.add(random.choice(("volume_change", "volumetric_strain")))
        contents.traits.append("still volume column")
    if not gives_confinement or random.random() < 0.4:
        _confinement(random, test, contents)
    if random.random() < 0.4:
        extras = ["axial_displacement", "axial_strain", "axial_force", "q", "area"]
        extras += [] if is_total else ["radial_effective", "axial_effective", "p", "principal_ratio"]
        extras += ["pore_pressure", "excess_pore_pressure"] if is_undrained else []
        contents.add(*random.sample(extras, random.randint(1, 4)))
        contents.traits.append("redundant columns")
    if {"axial_force", "axial_displacement", "volume_change"} & set(contents.columns) or random.random() < 0.5:
        _state_size(random, test, contents)


def _confinement(random: Random, test: SimulatedTest, contents: Contents) -> None:
    is_total = test.kind == "triaxial_uu"
    if not is_total and "cell_pressure" not in contents.columns and random.random() < 0.2:
        contents.state("consolidation_stress")
        contents.traits.append("effective consolidation stress")
        return
    (contents.add if random.random() < 0.5 else contents.state)("cell_pressure")
    if is_total or ("pore_pressure" in contents.columns and random.random() < 0.5):
        return
    if random.random() < 0.6:
        contents.state("back_pressure")
    else:
        contents.add(random.choice(("back_pressure", "pore_pressure")))


def _mislabel_box(random: Random, test: SimulatedTest, contents: Contents) -> None:
    if "corrected_shear_stress" not in contents.columns and random.random() < 0.5:
        contents.mislabel("corrected_shear_stress", "shear_stress", replaces="shear_stress")
        contents.add("shear_force")
        _state_size(random, test, contents)
        contents.traits.append("only shear stress corrected")


def _mislabel_triaxial(random: Random, test: SimulatedTest, contents: Contents) -> None:
    faults = ["q is t", "q is nominal"]
    if test.kind != "triaxial_uu":
        faults += ["p is s", "q and p are t and s"]
    if test.kind == "triaxial_cu" and test.facts["back_pressure"]:
        faults += ["pore pressure is excess", "excess pore pressure is total"] * 2
    fault = random.choice(faults)
    contents.traits.append(fault)
    if fault in ("q is t", "q is nominal"):
        contents.mislabel(*(("t", "bare_q") if fault == "q is t" else ("nominal_q", "q")), replaces="q")
        contents.add("axial_force")
        _state_size(random, test, contents)
    elif fault in ("p is s", "q and p are t and s"):
        contents.mislabel("s", "bare_p", replaces="p")
        contents.add("q")
        if fault != "p is s":
            contents.mislabel("t", "bare_q", replaces="q")
        if random.random() < 0.5:
            contents.add("radial_effective")
        else:
            contents.add("cell_pressure", "pore_pressure")
    else:
        held, said = "excess_pore_pressure", "pore_pressure"
        if fault != "pore pressure is excess":
            held, said = said, held
        contents.mislabel(held, said, replaces=said)
        contents.state("cell_pressure", "back_pressure")


def _obscure(random: Random, contents: Contents) -> None:
    columns = [column for column in contents.columns.values() if column.quantity not in IRRELEVANT]
    for column in random.sample(columns, random.choice((1, 1, 2))):
        column.is_opaque = True
        contents.traits.append(f"opaque {column.quantity}")


def _omit(random: Random, test: SimulatedTest, contents: Contents) -> None:
    omissions = ["size", "one unit", "one unit", "all units", "stress", "stress but in the name"]
    if test.kind in ("triaxial_cd", "triaxial_cu"):
        omissions += ["back pressure"] * 3
    omission = random.choice(omissions)
    contents.traits.append(f"no {omission}".replace("no one unit", "a unit missing").replace("no all", "no"))
    if omission == "size":
        contents.drop(*SIZES)
    elif omission == "one unit":
        random.choice(list(contents.columns.values())).has_unit = False
    elif omission == "all units":
        for column in contents.columns.values():
            column.has_unit = False
    elif omission == "back pressure":
        contents.drop("back_pressure", "pore_pressure")
        contents.add(*(["excess_pore_pressure"] if test.kind == "triaxial_cu" else []))
    else:
        contents.drop("normal_stress", "corrected_normal_stress", "normal_force")
        contents.drop("cell_pressure", "consolidation_stress")
        if omission != "stress":
            contents.stress_in_name = "normal_stress" if test.kind == "direct_shear" else "consolidation_stress"


def _choose_signs(random: Random, test: SimulatedTest, contents: Contents) -> None:
    volume_sign = random.choice((1, -1))
    for column in contents.columns.values():
        if column.quantity in _VOLUMES:
            column.sign = volume_sign
        if column.quantity == "vertical_displacement" and random.random() < 0.25:
            column.heading = "heave" if volume_sign > 0 else "settlement"
    draw = random.random()
    if contents.is_misleading or draw > 0.13:
        return
    negative = ["shear_displacement", "shear_strain", "axial_displacement", "axial_strain"]
    if draw < 0.07:
        negative += ["shear_force", "shear_stress", "corrected_shear_stress", "shear_ratio", "axial_force", "q", "t"]
    contents.traits.append("negative load and displacement" if draw < 0.07 else "negative displacement")
    for column in contents.columns.values():
        if column.quantity in negative:
            column.sign = -1
