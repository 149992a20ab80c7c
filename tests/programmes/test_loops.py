"""Unload–reload loops at constant confinement."""

import numpy as np
import pytest
from pytest import approx

from logs import BOX, DISPLACEMENT, FORCE, box, codes, reduced
from soilshear import InputError
from soilshear.simulation.programmes import with_loops

STRAIN, DEVIATOR, VOLUME = "Axial strain (%)", "Deviator stress (kPa)", "Volumetric strain (%; contraction positive)"
DETAILS = {"cell_pressure_kpa": 100, "back_pressure_kpa": 0}
MODULUS_KPA = 90_000


def drained(rows):
    strain_pct = np.linspace(0, 15, rows)
    deviator_kpa = 250 * strain_pct / (0.5 + strain_pct) + 110 * strain_pct / 4 * np.exp(1 - strain_pct / 4)
    volume_pct = 0.5 * (1 - np.exp(-strain_pct)) - 3 * (1 + np.tanh((strain_pct - 5) / 5) - 0.238)
    return {STRAIN: strain_pct, DEVIATOR: deviator_kpa, VOLUME: volume_pct}


def noisy(columns, seed):
    generator = np.random.default_rng(seed)
    sizes = dict(zip(columns, (0.001, 0.3, 0.002), strict=True))
    return {name: (values + generator.normal(0, sizes[name], len(values))).round(4) for name, values in columns.items()}


@pytest.mark.parametrize("rows", [80, 400, 3000])
@pytest.mark.parametrize(
    ("strains_pct", "down_to"), [((2,), 0.05), ((1, 2, 3, 5, 8), 0), ((1, 3, 4.5), 0.5), (tuple(range(1, 14)), 0.1)]
)
def test_loops_disturb_neither_the_peak_nor_the_dilation(tmp_path, rows, strains_pct, down_to):
    plain = reduced(tmp_path, noisy(drained(rows), 0), DETAILS).values
    found = reduced(tmp_path, noisy(with_loops(drained(rows), strains_pct, MODULUS_KPA, down_to=down_to), 1), DETAILS)
    values = found.values
    assert (values["loops"], values["stages"], values["status"]) == (len(strains_pct), 1, "ok")
    assert values["phi_peak_deg"] == approx(plain["phi_peak_deg"], abs=0.1)
    assert values["psi_max_deg"] == approx(plain["psi_max_deg"], abs=0.3)
    assert values["e_ur_kpa"] == approx(MODULUS_KPA, rel=0.04)
    assert "reloaded" in codes(found)


def test_a_box_is_unloaded_too(tmp_path):
    log = box()
    columns = with_loops(
        {DISPLACEMENT: log[DISPLACEMENT], FORCE: log[FORCE], "Temperature (C)": 20 + 0 * log[FORCE]}, (1, 4), 100_000
    )
    values = reduced(tmp_path, columns, BOX).values
    assert (values["loops"], values["stages"], values["phi_peak_deg"]) == (2, 1, approx(40, abs=0.2))


@pytest.mark.parametrize("least_share", [0, -1])
def test_a_cyclic_test_is_rejected(tmp_path, least_share):
    phase = np.linspace(0, 40 * np.pi, 1200)
    deviator_kpa = 80 * (np.sin(phase) if least_share else (1 - np.cos(phase)) / 2)
    with pytest.raises(InputError, match="cyclic"):
        reduced(
            tmp_path, {STRAIN: deviator_kpa / 300 + phase / 30, DEVIATOR: deviator_kpa, VOLUME: phase / 200}, DETAILS
        )
