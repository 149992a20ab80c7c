"""What must change no result: the order of rows, the units, and the stated sign."""

import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from logs import CYLINDER, box, drained, reduced
from workspaces import Lab

SEEDED = settings(max_examples=25, derandomize=True, deadline=None, database=None)
LENGTHS = st.sampled_from([("mm", 1), ("cm", 10), ("m", 1000), ("in", 25.4), ("µm", 0.001)])
FORCES = st.sampled_from([("N", 1), ("kN", 1000), ("kgf", 9.80665), ("lbf", 4.4482216152605)])
VOLUMES = st.sampled_from([("cm3", 1), ("mm3", 0.001), ("ml", 1), ("in3", 16.387064)])
SIGNS = st.sampled_from([("dilation", 1), ("contraction", -1)])
COMPARED = ("tau_peak_kpa", "phi_peak_deg", "psi_max_deg", "phi_end_deg", "failure_line", "skips_mended")


def _assert_same(log, facts, headers, factors):
    converted = {header: values / factor for header, values, factor in zip(headers, log.values(), factors, strict=True)}
    with tempfile.TemporaryDirectory() as folder:
        first, second = (reduced(Path(folder), columns, facts).values for columns in (log, converted))
    assert [second[name] for name in COMPARED] == approx([first[name] for name in COMPARED], rel=1e-6)


@SEEDED
@given(LENGTHS, FORCES, LENGTHS, SIGNS, st.integers(0, 99), st.sampled_from([30, 400]))
def test_shear_box_units_and_sign(travel, force, rise, sign, seed, rows):
    headers = (
        f"Horizontal displacement ({travel[0]})",
        f"Shear force [{force[0]}]",
        f"Vertical displacement ({rise[0]}; {sign[0]} positive)",
    )
    log = box(seed=seed, rows=rows, faults=1)
    _assert_same(log, {"width_mm": 60, "normal_stress_kpa": 100}, headers, (travel[1], force[1], rise[1] * sign[1]))


@SEEDED
@given(LENGTHS, FORCES, VOLUMES, SIGNS, st.integers(0, 99))
def test_triaxial_units_and_sign(travel, force, volume, sign, seed):
    headers = (
        f"Axial displacement ({travel[0]})",
        f"Axial force ({force[0]})",
        f"Volume change ({volume[0]}; {sign[0]} positive)",
    )
    _assert_same(drained(seed=seed), CYLINDER, headers, (travel[1], force[1], volume[1] * sign[1]))


@pytest.mark.slow
@settings(SEEDED, max_examples=4)
@given(st.permutations(range(6)), st.permutations(range(2)))
def test_row_order_of_the_sheets(specimen_order, material_order):
    with tempfile.TemporaryDirectory() as folder:
        tests = [(stress, psi) for psi in (5, 15) for stress in (50, 100, 200)]
        lab = Lab(folder).add_boxes(tests=tests, material=["a", "b"] * 3, relative_density_pct=[40] * 3 + [80] * 3)
        lab.write("sand/materials.csv", "material,e_min,e_max\na,0.5,0.9\nb,0.4,0.8\n")
        before = lab.run("refit").outputs()
        for name, order in (("specimens", specimen_order), ("materials", material_order)):
            header, *rows = (lab.raw_data / f"sand/{name}.csv").read_text().splitlines()
            lab.write(f"sand/{name}.csv", "\n".join([header, *(rows[index] for index in order)]))
        after = lab.run("refit").outputs()
    for name in (
        "results/specimens",
        "results/envelopes",
        "results/critical_state",
        "results/findings",
        "fits/coefficients",
    ):
        assert after[f"{name}.csv"] == before[f"{name}.csv"], name
