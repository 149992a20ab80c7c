"""No known input makes soilshear itself fail, so the fault is put into each step in turn."""

import pytest

from logs import box, reduced
from soilshear import InputError


@pytest.mark.parametrize(
    "step", ["readers.contents.read_file", "reduction.steps.shear_curves", "reduction.steps.shear_values"]
)
def test_a_fault_of_our_own_becomes_a_finding_on_the_specimen(tmp_path, monkeypatch, step):
    def fail(*_):
        raise ZeroDivisionError("division by zero")

    assert "internal_error" not in {finding.code for finding in reduced(tmp_path, box()).findings}
    monkeypatch.setattr(f"soilshear.{step}", fail)
    with pytest.raises(InputError, match="ZeroDivisionError: division by zero") as raised:
        reduced(tmp_path, box())
    finding = raised.value.finding
    assert (finding.code, finding.severity, finding.subject) == ("internal_error", "error", "specimen")
    assert finding.source_file.endswith("log.csv")
    assert finding.line is None
