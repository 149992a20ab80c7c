"""The public formulas: their worked examples, their manual, and their values on arrays."""

import doctest
import inspect
import re
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilshear import mechanics
from soilshear.mechanics import mohr_circle, phases, shear_box, triaxial
from workspaces import CHECKOUT

MODULES = [getattr(mechanics, name) for name in mechanics.__all__]
FORMULAS = {f"{module.__name__}.{name}": getattr(module, name) for module in MODULES for name in module.__all__}
PAGE = (CHECKOUT / "docs/mechanics.md").read_text(encoding="utf-8")

# A formula, an array for its first argument, its other arguments, and the results worked out by hand.
ON_ARRAYS = [
    (mohr_circle.centre_kpa, [0, 200, -60], {"radial_kpa": 100}, [100, 200, 70]),
    (mohr_circle.radius_kpa, [0, 200, -60], {}, [0, 100, 30]),
    (mohr_circle.mean_stress_kpa, [0, 300, -60], {"radial_kpa": 100}, [100, 200, 80]),
    (mohr_circle.envelope_angle_deg, [-1.2, 0, 0.5, 1.2], {"triaxial": True}, [-90, 0, 30, 90]),
    (mohr_circle.envelope_angle_deg, [0, 1, 3**0.5], {"triaxial": False}, [0, 45, 60]),
    (mohr_circle.cohesion_kpa, [-4, 0, 8], {"slope": 0.6}, [-5, 0, 10]),
    (phases.void_ratio, [1.35, 1.8], {"gs": 2.7}, [1, 0.5]),
    (phases.relative_density_pct, [1, 0.9, 0.5], {"e_min": 0.5, "e_max": 0.9}, [-25, 0, 100]),
    (phases.void_ratio_at, [0, 50, 100], {"e_min": 0.5, "e_max": 0.9}, [0.9, 0.7, 0.5]),
    (shear_box.contact_share, [-1, 15, 70], {"length_mm": 60, "is_round": False}, [1, 0.75, 0]),
    (shear_box.contact_share, [0, 30, 60], {"length_mm": 60, "is_round": True}, [1, 2 / 3 - 3**0.5 / 2 / np.pi, 0]),
    (shear_box.friction_angle_deg, [0, 100, -100], {"normal_kpa": 100}, [0, 45, -45]),
    (shear_box.dilation_angle_deg, [-1, 0, 3**-0.5], {}, [-45, 0, 30]),
    (shear_box.taylor_angle_deg, [0.2, 1.2], {"rate": 0.2}, [0, 45]),
    (triaxial.membrane_kpa, [0, 5, -5], {"modulus_kpa": 1000, "thickness_mm": 0.5, "diameter_mm": 50}, [0, 2, -2]),
    (
        triaxial.filter_strips_kpa,
        [-1, 1, 2, 20],
        {"load_kn_per_m": 0.2, "coverage_pct": 50, "diameter_mm": 40},
        [0, 5, 10, 10],
    ),
    (triaxial.friction_angle_deg, [0, 600, -200, -300, -400], {"radial_kpa": 300}, [0, 30, 30, 90, 90]),
    (triaxial.deviator_at_angle_kpa, [0, 30], {"radial_kpa": 50}, [0, 100]),
    (triaxial.dilation_angle_deg, [-3, -2 / 3, 0, 2], {}, [-90, -30, 0, 30]),
    (triaxial.dilation_angle_deg, [-2, 0, 2 / 3, 3], {"extension": True}, [-30, 0, 30, 90]),
    (triaxial.steady_strength_kpa, [100, -100], {"phi_deg": 60}, [25, 25]),
]


@pytest.mark.parametrize("name", FORMULAS)
def test_the_worked_example(name):
    formula = FORMULAS[name]
    (example,) = doctest.DocTestFinder().find(formula)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted and not failed


@pytest.mark.parametrize(("formula", "given", "others", "expected"), ON_ARRAYS)
def test_an_array_gives_an_array_and_a_float_a_float(formula, given, others, expected):
    given = np.array(given, dtype=float)
    found = formula(given, **others)
    assert isinstance(found, np.ndarray)
    assert_allclose(found, expected, atol=1e-9)
    for value in (given[-1], float(given[-1])):
        single = formula(value, **others)
        assert type(single) is float
        assert single == pytest.approx(expected[-1], abs=1e-9)


def test_the_current_area_times_the_current_height_is_the_current_volume():
    axial_pct, volumetric_pct = np.array([0.0, 10, 20, -10]), np.array([0.0, 1, -4, 0])
    height_mm = 100 - axial_pct
    volume_mm3 = triaxial.current_area_mm2(2000, axial_pct, volumetric_pct) * height_mm
    assert_allclose(volume_mm3, [200_000, 198_000, 208_000, 200_000])


def test_the_envelope_touches_the_circles_whose_tops_lie_on_the_line():
    centre_kpa = np.array([80.0, 200, 500])
    phi = np.radians(mohr_circle.envelope_angle_deg(0.45, triaxial=True))
    distance_kpa = mohr_circle.cohesion_kpa(12.0, 0.45) * np.cos(phi) + centre_kpa * np.sin(phi)
    assert_allclose(distance_kpa, 12 + 0.45 * centre_kpa)


@pytest.mark.parametrize("slope", [1.0, -1.5, np.array([0.5, 1.1])])
def test_a_slope_that_is_no_sine_has_no_cohesion(slope):
    with pytest.raises(ValueError, match="between −1 and 1"):
        mohr_circle.cohesion_kpa(10.0, slope)


@pytest.mark.parametrize(
    ("settlement_mm", "drained_mm3", "expected"),
    [(None, None, (100, 2000)), (1, None, (99, 1959.6)), (None, 6000, (99, 1959.6)), (0, 6000, (100, 1940))],
)
def test_consolidation_is_isotropic_unless_both_changes_were_measured(settlement_mm, drained_mm3, expected):
    assert phases.consolidated_cylinder(100, 2000, settlement_mm, drained_mm3) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("phi_deg", "rate", "extension", "expected"),
    [(33, 0, False, 33), (30, 2, False, 0), (36.87, 0.25, True, 30), (30, -1, False, None), (30, 1, True, None)],
)
def test_rowes_angle(phi_deg, rate, extension, expected):
    assert triaxial.rowe_angle_deg(phi_deg, rate, extension=extension) == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize("module", MODULES)
def test_every_formula_is_exported_and_in_the_manual(module):
    functions = inspect.getmembers(module, inspect.isfunction)
    own = [name for name, function in functions if function.__module__ == module.__name__ and name[0] != "_"]
    assert sorted(module.__all__) == own
    assert [name for name in own if f"`{name}`" not in PAGE] == []


def test_the_manuals_example():
    names = {}
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], names)
    assert_allclose([*names["secant_deg"], names["phi_deg"], names["c_kpa"]], [35.7, 33.1, 31.6, 30, 11.5], atol=0.05)


def test_the_formulas_come_with_the_package_and_load_no_large_library():
    script = "import sys, soilshear; soilshear.mechanics.triaxial.membrane_kpa; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert {"matplotlib", "pandas", "scipy", "statsmodels"}.isdisjoint(loaded)
