"""Per-sieve values as materials.csv lists them: "40: 100; 20: 74; 10: 51"."""

from itertools import pairwise
from math import isfinite

SIEVE_COLUMNS = ("sieve_passing", "sieve_angularity", "sieve_sphericity")


def parse_sieves(column: str, text: str) -> dict[float, float]:
    """The value at each sieve size in mm, coarsest first. A ValueError says what is wrong."""
    values: dict[float, float] = {}
    for entry in filter(None, map(str.strip, text.split(";"))):
        try:
            size, value = map(float, entry.split(":"))
        except ValueError:
            raise ValueError(f"`{entry[:40]}` is not a sieve size and a value") from None
        if not (isfinite(size) and isfinite(value) and size > 0 and value >= 0):
            raise ValueError(f"`{entry[:40]}` needs a size above 0 and a value of 0 or more")
        if size in values:
            raise ValueError(f"the {size:g} mm sieve is listed twice")
        values[size] = value
    values = dict(sorted(values.items(), reverse=True))
    if column == "sieve_passing":
        for (_, coarser), (size, finer) in pairwise([(0.0, 100.0), *values.items()]):
            if finer > coarser:
                raise ValueError(f"{finer:g} % cannot pass the {size:g} mm sieve, only {coarser:g} % reach it")
    return values


def usable_sieves(column: str, text: str) -> dict[float, float]:
    """The same, or nothing for a faulty list, which validation has reported."""
    try:
        return parse_sieves(column, text)
    except ValueError:
        return {}
