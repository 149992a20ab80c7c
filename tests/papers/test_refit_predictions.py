"""A refit predicts the points that it was fitted on, from their raw inputs and without being told its constants."""

import pytest
from pytest import approx

from papers.other_soils import FINES_SIZE_RATIO, GRADATION_SIZE_RATIO, THRESHOLD_PCT
from soilshear import predict
from soilshear.papers.catalogue import RELATIONS
from soilshear.papers.prediction_inputs import direct_inputs

REFITTED = [name for name, relation in RELATIONS.items() if relation.scope]


def numbers(table, column, name):
    rows = table[table[column] == name].select_dtypes("number")
    return rows.iloc[0].dropna().to_dict() if len(rows) else {}


def known_of(point, materials, specimens):
    """What the laboratory knows of a point: its material's and host's rows, its specimen's row, and its inputs."""
    known = numbers(materials, "material", point.material)
    host = materials.set_index("material").host_material.dropna().get(point.material, point.material)
    sand = numbers(materials, "material", host)
    known |= {f"{limit}_sand": sand[limit] for limit in ("e_min", "e_max") if limit in sand}
    known |= {"e_min_mixture": known["e_min"]} if "e_min" in known else {}
    known |= numbers(specimens, "specimen", point.point)
    return known | {name: float(value) for name, value in (pair.split("=") for pair in point.inputs.split("; "))}


def rawest(relation, known):
    """The inputs furthest back along the steps, without any constant. None if something is not known."""
    given = {}
    for quantity in direct_inputs(relation):
        step = next((each for each in relation.steps if each.output.name == quantity.name), None)
        # A step with a refit of its own gives an estimate of the input, and not the input itself.
        exact = step and not step.scope and relation.output not in step.inputs
        if exact and (earlier := rawest(step, known)):
            given |= earlier
        elif quantity.default is None:
            if quantity.name not in known:
                return None
            given[quantity.name] = known[quantity.name]
    return given


def misses(fits, name):
    """For some points of each data set: how far the prediction is from the fitted value, in half-intervals."""
    relation, lab = RELATIONS[name], fits.lab
    materials, specimens = lab.table("materials"), lab.table("specimens")
    used = fits.rows("predictions", used="yes").dropna(subset="refit").fillna({"group": ""})
    for dataset, points in used[used.relation == name].groupby("dataset"):
        for point in points.iloc[sorted({0, len(points) // 2, len(points) - 1})].itertuples():
            known = known_of(point, materials, specimens)
            found = predict(name, rawest(relation, known), refit=lab.root, dataset=dataset, group=point.group)
            fitted = point.refit * (known[relation.per[0].name] if relation.per else 1)
            # The tables hold six digits, which is coarser than the interval of an exact fit.
            yield abs(found.value - fitted) / max(found.high - found.value, 1e-4 * abs(fitted))


@pytest.mark.slow
@pytest.mark.parametrize("name", REFITTED)
def test_every_refit_predicts_its_own_points(example, other_soils, name):
    found = [*misses(example, name), *misses(other_soils, name)]
    assert found, "no test programme refits this relation"
    # Values that a paper prints rounded, such as e*, are fitted as printed and predicted unrounded.
    assert max(found) < 0.1


@pytest.mark.parametrize(
    ("name", "inputs", "constants"),
    [
        (
            "bensoula2015:4.2",
            {"fines_pct": 25, "void_ratio": 0.6},
            {"fines_size_ratio": FINES_SIZE_RATIO, "threshold_fines_pct": THRESHOLD_PCT, "confining_stress_kpa": 200},
        ),
        (
            "scale_effect2022:11:phi:rockfill",
            {"dmax_mm": 20, "gradation_e": 0.3, "gradation_n": 0.8},
            {"gradation_size_ratio": GRADATION_SIZE_RATIO},
        ),
    ],
)
def test_the_constants_are_the_soils_own(other_soils, name, inputs, constants):
    found = predict(name, inputs, refit=other_soils.lab.root)
    assert {each: found.inputs[each] for each in constants} == approx(constants)


def test_wus_limits_come_from_the_refits_on_the_same_soils(other_soils):
    point = other_soils.points("wu1985:4.34").query("material == 'B 20'").iloc[1]
    void_ratio = other_soils.lab.table("specimens").set_index("specimen").void_ratio[point.point]
    found = predict("wu1985:4.34", {"fines_pct": 20, "void_ratio": void_ratio}, refit=other_soils.lab.root)
    assert found.low < point.measured < found.high < found.low + 2
    assert "e_critical by eq. 4.23" in found.source
