"""Simulated soils with a known answer, for the rates of the curve verdicts. Run it for the table in the manual."""

from collections import Counter

import numpy as np

from soilshear.model.refit_settings import RefitSettings
from soilshear.papers.catalogue import RELATIONS
from soilshear.papers.data_set import DataSet
from soilshear.papers.group_refit import refit_groups
from soilshear.papers.points import Point

# A line, a line through the origin, a curve, and a ratio whose scatter grows with it; each with its inputs' spans.
PROGRAMMES = {
    "yousefpour:10": [(0, 20)],
    "bolton1986:1": [(2, 18), (32, 33)],
    "hamidi2009:7-8": [(0.02, 0.2), (150, 450), (32, 33)],
    "bensoula2015:4.2": [(0.66, 1.06)],
}
SHAPES = {
    "offset": lambda position: np.ones_like(position),
    "tilt": lambda position: position,
    "bend": lambda position: position**2 - np.mean(position**2),
}


def refit_of(relation, inputs, measured, *, origin="measured", paper="", settings=None, **of_points):
    relation = RELATIONS.get(relation, relation)
    names = [quantity.name for quantity in (*relation.inputs, relation.output)]
    points = [
        Point(f"t{number}", "sand", "", dict(zip(names, map(float, row), strict=True)), **of_points)
        for number, row in enumerate(np.vstack([inputs, measured]).T, 1)
    ]
    (found,) = refit_groups(relation, DataSet(("lab",), origin, settings or RefitSettings(), paper), points)
    return found


def rates(count, scatter, error, trials, seed=0):
    """The share of each verdict. `scatter` (standard deviation) and the curve's `error` (RMS) are in tolerances."""
    random, found = np.random.default_rng(seed), Counter()
    settings = RefitSettings(exact_leave_one_out_points=0)
    for trial in range(trials):
        name, spans = list(PROGRAMMES.items())[trial % len(PROGRAMMES)]
        relation, position = RELATIONS[name], np.linspace(-1, 1, count)
        inputs = np.array([np.linspace(*spans[0], count), *(random.uniform(*span, count) for span in spans[1:])])
        published = relation.function(*inputs, *relation.published)
        tolerance = 1 if relation.output.unit == "°" else 0.05 * published
        shape = list(SHAPES.values())[trial % len(SHAPES)](position)
        shape *= random.choice([-1, 1]) / np.sqrt(np.mean(shape**2))
        measured = published + tolerance * (error * shape + scatter * random.normal(size=count))
        found[refit_of(relation, inputs, measured, settings=settings).curve.verdict] += 1
    passed, rejected = found["consistent"] / trials, (found["differs"] + found["poor_fit"]) / trials
    return {"passed": passed, "rejected": rejected}


if __name__ == "__main__":
    for count, scatter in ((4, 0.5), (4, 1), (9, 0.5), (9, 1), (9, 2), (25, 1)):
        shares = [rates(count, scatter, error, 480) for error in (0, 2, 3)]
        cells = [f"{100 * each['passed']:.0f} / {100 * each['rejected']:.0f}" for each in shares]
        print(f"| {count} | {scatter:g}° | {' | '.join(cells)} |", flush=True)
