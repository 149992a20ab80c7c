from functools import cache

import pytest

from papers.other_soils import add_all
from workspaces import Lab


class Fits:
    """Runs a workspace as far as the refit, and reads processed/fits."""

    def __init__(self, lab):
        self.lab = lab.run(until="refit")
        self._table = cache(lambda name: lab.table(f"fits/{name}"))

    def rows(self, table, relation=None, **columns):
        found = self._table(table)
        for name, value in (columns | ({"relation": relation} if relation else {})).items():
            found = found[found[name] == value]
        assert len(found), f"no row of {table} for {relation} {columns}"
        return found

    def coefficients(self, relation, **columns):
        found = self.rows("coefficients", relation, **columns).set_index("coefficient")
        assert found.index.is_unique, f"several fits of {relation}"
        return found

    def summary(self, relation, **columns):
        (row,) = self.rows("relations", relation, **columns).itertuples()
        return row

    def points(self, relation, **columns):
        """The used points, with a column for each input."""
        used = self.rows("predictions", relation, used="yes", **columns)
        inputs = [dict(pair.split("=") for pair in text.split("; ")) for text in used.inputs]
        return used.assign(**{name: [float(each[name]) for each in inputs] for name in inputs[0]})

    def derived(self, paper, equation, **columns):
        found = self.rows("derived", paper=paper, **columns)
        found = found[found.equation.astype(str) == equation]
        return found.assign(error=found.value - found.printed)


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    """The example data, run once. Tests only read it."""
    return Fits(Lab(tmp_path_factory.mktemp("papers") / "example", example=True))


@pytest.fixture(scope="session")
def other_soils(tmp_path_factory):
    """Every paper's programme on another soil, run once. Tests only read it."""
    return Fits(add_all(Lab(tmp_path_factory.mktemp("papers") / "other")))


@pytest.fixture
def refit():
    return Fits
