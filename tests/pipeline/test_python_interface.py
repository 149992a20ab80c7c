"""The public Python interface, and the examples in its page."""

import re

import pytest
from pytest import approx

import soilshear
from logs import BOX, box, text
from workspaces import CHECKOUT


def test_the_documented_examples_run_and_cover_the_interface(monkeypatch):
    page = (CHECKOUT / "docs/python.md").read_text(encoding="utf-8")
    monkeypatch.chdir(CHECKOUT)
    names = {}
    for example in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(example, names)
    assert names["envelope"]["n"] == 3
    assert [name for name in soilshear.__all__ if name not in page or not hasattr(soilshear, name)] == []


def test_a_notebook_gets_the_numbers_of_the_pipeline(lab):
    table = lab.add_boxes().run().specimens()
    for name, row in table.iterrows():
        values = soilshear.reduce_log(soilshear.read_log(lab.raw_data / f"sand/{name}.csv")).values
        assert [values["phi_peak_deg"], values["psi_max_deg"]] == approx([row.phi_peak_deg, row.psi_max_deg])
    envelope = soilshear.fit_envelope(table.normal_stress_kpa, table.tau_peak_kpa)
    assert envelope["phi_deg_high"] == approx(lab.envelope().phi_deg_high)


def test_mistakes_raise_errors_that_say_what_to_do(lab):
    path = lab.write("sand/t.csv", text(box()))
    with pytest.raises(soilshear.InputError, match="normal_stress_kpa"):
        soilshear.read_log(path)
    with pytest.raises(ValueError, match="Did you mean `width_mm`"):
        soilshear.read_log(path, widht_mm=60)
    with pytest.raises(ValueError, match="Did you mean `window_mm`"):
        soilshear.reduce_log(soilshear.read_log(path, **BOX), window=2)
    with pytest.raises(ValueError, match="equal length"):
        soilshear.fit_envelope([50, 100], [40])
