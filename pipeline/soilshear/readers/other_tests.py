"""Files from tests that are not reduced, such as simple shear, though their columns may be the same."""

from soilshear.model import codes
from soilshear.model.codes import Severity
from soilshear.model.findings import Finding, InputError
from soilshear.readers import names


def other_test_error(test: str, line: int | None) -> InputError:
    return InputError(
        codes.OTHER_TEST,
        f"The file appears to be from {test}; only monotonic direct shear and triaxial tests can be reduced. "
        "Move it out of raw_data, or list it under `ignore` in series.yaml.",
        line,
    )


def other_test_doubt(text: str, severity: Severity, line: int | None = None) -> Finding | None:
    """For words such as `DSS`. In a file's name they may be a laboratory's own code, which calls for a warning."""
    test = names.other_test(names.humps_apart(text), "suggest") or names.other_test(text, "look_alikes")
    if test is None:
        return None
    message = (
        f"`{text.strip()[:80]}` suggests {test}, which this reduction does not suit: its friction angle would be "
        "wrong. List the file under `ignore` in series.yaml; or, if it is an ordinary test, give its `test` in "
        "its row of specimens.csv."
    )
    return Finding(severity, codes.OTHER_TEST, message, line)
