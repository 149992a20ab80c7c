"""Programmes on the model sands, and how far their `ok` values are from the truth. Run: python tests/sand_trials.py."""

import re
import tempfile
from collections import defaultdict
from itertools import product

import numpy as np

from sand_models import SANDS, add_box, add_triaxial
from workspaces import Lab

PROGRAMMES = {
    "4 tests": [(50, -0.15, True), (100, -0.05, True), (200, -0.15, True), (400, -0.05, True)],
    "6 tests": list(product((50, 150, 400), (-0.15, -0.03), [True])),
    "9 tests": list(product((50, 150, 400), (-0.18, -0.1, -0.03), [True])),
    "12 tests": [*product((50, 150, 400), (-0.18, -0.1, -0.03), [True]), *product((100, 200, 400), [0.02], [False])],
}
CONDITIONS = list(product((15, 25), (0.003, 0.01)))  # last strain in per cent, and the error of a void ratio


def simulate(lab):
    generator = np.random.default_rng(1)
    for (name, sand), (number, (strain_pct, scatter)) in product(SANDS.items(), enumerate(CONDITIONS)):
        for count, (programme, tests) in enumerate(PROGRAMMES.items()):
            for index, test in enumerate(tests):
                file = f"{name}-{number}-{programme}/t{index}"
                add_triaxial(lab, file, sand, generator, test, strain_pct, scatter, band=(number + count) % 2)
        series, sheet = f"{name}-{number}-box", "file,normal_stress_kpa,void_ratio\n"
        for index, (normal_kpa, state) in enumerate(product((50, 200), (-0.2, -0.12, -0.05))):
            void_ratio = add_box(lab, f"{series}/t{index}", sand, generator, normal_kpa, state, scatter=scatter)
            sheet += f"t{index}.csv,{normal_kpa},{void_ratio}\n"
        lab.write(f"{series}/specimens.csv", sheet)


def report(table):
    errors, held, lines = defaultdict(list), defaultdict(list), defaultdict(int)
    for row in table[(table.status == "ok") & (table.adopted == "yes")].itertuples():
        name, _, programme = row.material.split("-")
        sand = SANDS[name]
        truths = {"M": sand.m, "chi": sand.chi, "phi_cv_deg": sand.phi_cv_deg}
        truths |= {} if sand.power else {"lambda": sand.slope}
        if row.quantity == "gamma":
            ends_kpa = map(float, re.search(r"(\d+) to (\d+) kPa", row.reason.replace(",", "")).groups())
            errors["line"].append(
                max(abs(row.value + row.slope * np.log(kpa) - sand.critical_void_ratio(kpa)) for kpa in ends_kpa)
            )
            lines[programme] += 1
        elif row.quantity in truths:
            label = row.quantity + (", shear box" if programme == "box" else "")
            errors[label].append(abs(row.value - truths[row.quantity]))
            held[label].append(row.low <= truths[row.quantity] <= row.high)
    print("| Value | Marked `ok` | Interval holds the truth | Largest error |\n|---|--:|--:|--:|")
    for label, found in errors.items():
        print(f"| {label} | {len(found)} | {sum(held[label]) if held[label] else ''} | {max(found):.3f} |")
    print(f"Lines marked ok, of {len(SANDS) * len(CONDITIONS)} each:", dict(lines))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        lab = Lab(folder)
        simulate(lab)
        report(lab.run().table("critical_state"))
