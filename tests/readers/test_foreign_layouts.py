"""The generator of foreign layouts tells the truth, and soilshear is right on its files or says why not."""

import csv
import io
import runpy
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import openpyxl
import pytest

from soilshear.simulation.foreign.layout import foreign_layout

BENCHMARK = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "layouts.py")))
POUND_N, INCH_MM, GRAVITY = 0.45359237 * 9.80665, 25.4, 9.80665
# Worked out apart from the generator's own table.
UNITS = {
    "kPa kN/m2 kN/m² N mm mm2 mm² mm3 % s °C V": 1,
    "daN cm": 10,
    "bar cm2 - mm/mm": 100,
    "MPa N/mm2 kN cm3 cm³ ml cc": 1000,
    "kgf kg": GRAVITY,
    "kgf/cm2 kg/cm2": 10 * GRAVITY,
    "lbf lb": POUND_N,
    "psi": 1000 * POUND_N / INCH_MM**2,
    "psf": 1000 * POUND_N / (12 * INCH_MM) ** 2,
    "ksf": 1e6 * POUND_N / (12 * INCH_MM) ** 2,
    "in": INCH_MM,
    "in2": INCH_MM**2,
    "in3": INCH_MM**3,
    "min": 60,
}
SIZE_OF = {"": 1} | {unit: size for units, size in UNITS.items() for unit in units.split()}


@pytest.fixture(scope="module")
def layouts():
    return [foreign_layout(seed) for seed in range(200)]


def cells_of(layout):
    if layout.name.endswith(".xlsx"):
        sheet = openpyxl.load_workbook(io.BytesIO(layout.data)).active
        return [["" if cell is None else str(cell) for cell in row] for row in sheet.values]
    try:
        text = layout.data.decode("utf-16" if layout.data.startswith(b"\xff\xfe") else "utf-8-sig")
    except UnicodeDecodeError:
        text = layout.data.decode("cp1252")
    delimiter = next(mark for mark in "\t;," if mark in text.splitlines()[-1])
    return list(csv.reader(text.splitlines(), delimiter=delimiter))


def written_numbers(layout):
    """Each column and detail as the file has it, in mm, N, kPa and per cent."""
    rows = []
    for row in cells_of(layout):
        try:
            rows.append([float(row[index].replace(",", ".")) for index in range(len(layout.columns))])
        except (ValueError, IndexError):
            assert not rows
    numbers = {name: float(text.replace(",", ".")) * SIZE_OF[unit] for name, (text, unit) in layout.details.items()}
    if "kPa" in layout.name:
        stress = "normal_stress" if layout.test == "direct_shear" else "consolidation_stress"
        numbers[stress] = float(layout.name.split("_")[-1].split("kPa")[0])
    for (column, unit), values in zip(layout.columns, np.array(rows).T, strict=True):
        numbers[column.quantity] = column.sign * values * SIZE_OF[unit]
    return SimpleNamespace(**numbers)


def first_of(*routes):
    for route in routes:
        try:
            return route()
        except AttributeError:
            continue
    raise AttributeError("The file lacks what is needed")


def box_angle(n):
    def area():
        return first_of(lambda: n.width**2, lambda: np.pi * n.diameter**2 / 4, lambda: n.area[0])

    def stress(direction):
        return first_of(
            lambda: getattr(n, f"{direction}_force") * 1000 / area(),
            lambda: getattr(n, f"{direction}_stress"),
            lambda: getattr(n, f"corrected_{direction}_stress") * n.area / n.area[0],
        )

    return np.degrees(np.arctan(np.max(stress("shear") / stress("normal"))))


def triaxial_strength(n, test):
    def area():
        diameter = first_of(lambda: n.consolidated_diameter, lambda: n.diameter)
        height = first_of(lambda: n.consolidated_height, lambda: n.height)
        volume = np.pi * diameter**2 / 4 * height
        change = first_of(lambda: n.volume_change, lambda: volume * n.volumetric_strain / 100, lambda: 0)
        return (volume + change) / (
            height - first_of(lambda: n.axial_displacement, lambda: height * n.axial_strain / 100)
        )

    def excess():
        if test == "triaxial_cd":
            return 0
        return first_of(lambda: n.excess_pore_pressure, lambda: n.pore_pressure - n.pore_pressure[0])

    q = first_of(
        lambda: 1000 * n.axial_force / area(),
        lambda: n.q,
        lambda: 2 * n.t,
        lambda: n.axial_effective - n.radial_effective,
        lambda: n.axial_stress - n.cell_pressure,
        lambda: 1000 * n.axial_force / n.area,
        lambda: n.axial_stress - n.axial_stress[0],
    )
    if test == "triaxial_uu":
        return q.max() / 2
    radial = first_of(
        lambda: n.cell_pressure - n.pore_pressure,
        lambda: n.cell_pressure - n.back_pressure - excess(),
        lambda: n.consolidation_stress - excess(),
        lambda: n.p - q / 3,
        lambda: n.s - q / 2,
        lambda: n.radial_effective,
        lambda: n.axial_effective - q,
        lambda: n.axial_stress - q - first_of(lambda: n.pore_pressure, lambda: n.back_pressure + excess()),
    )
    return np.degrees(np.arcsin(np.max(q / (q + 2 * radial))))


def test_the_truth_follows_from_the_written_numbers(layouts):
    for layout in filter(lambda layout: layout.is_complete, layouts):
        numbers = written_numbers(layout)
        found = box_angle(numbers) if layout.test == "direct_shear" else triaxial_strength(numbers, layout.test)
        tolerance = 0.01 * layout.truth if layout.test == "triaxial_uu" else 0.35
        assert found == pytest.approx(layout.truth, abs=tolerance), layout.seed


def test_each_file_says_that_it_is_simulated_and_holds_its_details(layouts):
    for layout in layouts:
        cells = cells_of(layout)
        assert "simulated" in layout.name and "Simulated" in cells[0][0]
        assert all(text in layout.head for text, _ in layout.details.values()), layout.seed


def test_a_seed_always_gives_the_same_bytes(layouts):
    assert [foreign_layout(layout.seed).data for layout in layouts[:40]] == [layout.data for layout in layouts[:40]]
    assert len({layout.data for layout in layouts}) == len(layouts)


def test_the_layouts_range_from_clean_to_incomplete(layouts):
    assert len({layout.test for layout in layouts}) == 4
    grades = {(layout.is_complete, layout.is_clean) for layout in layouts}
    assert grades == {(True, True), (True, False), (False, False)}
    assert not any(layout.is_complete for layout in layouts if "no units" in layout.traits)


@pytest.mark.parametrize(
    ("error_deg", "severity", "code", "is_silent"),
    [
        (0.4, "note", "footer", False),
        (0.6, "note", "assumed_size", True),
        (0.6, "warning", "noisy", True),
        (0.6, "warning", "assumed_size", False),
    ],
)
def test_only_a_warning_that_names_a_cause_excuses_a_wrong_angle(layouts, error_deg, severity, code, is_silent):
    layout = replace(layouts[0], result="phi_peak_deg", truth=35.0)
    outcome = BENCHMARK.Outcome(layout, 35.0 + error_deg, (SimpleNamespace(severity=severity, code=code),))
    assert outcome.is_silently_wrong == is_silent


@pytest.fixture(scope="module")
def outcomes(layouts):
    return [BENCHMARK.reduce_layout(layout) for layout in layouts]


def test_no_layout_crashes(outcomes):
    assert {outcome.layout.seed: outcome.crash for outcome in outcomes if outcome.crash} == {}


def test_no_layout_is_silently_wrong(outcomes):
    assert [outcome.layout.seed for outcome in outcomes if outcome.is_silently_wrong] == []


def test_nine_in_ten_complete_layouts_need_no_settings(outcomes):
    assert np.mean([outcome.is_right for outcome in outcomes if outcome.layout.is_complete]) >= 0.9


def test_no_clean_layout_raises_a_warning(outcomes):
    assert [outcome.layout.seed for outcome in outcomes if outcome.is_needlessly_warned] == []
