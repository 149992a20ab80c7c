"""The manual's example of a new paper, from its module to its verdicts."""

import re

from pytest import approx

from soilshear.model.refit_settings import RefitSettings
from soilshear.papers.data_set import data_sets
from soilshear.papers.prediction import predict
from soilshear.papers.refitting import refit_papers
from workspaces import CHECKOUT


def test_the_manuals_module_is_refitted_and_predicts():
    page = (CHECKOUT / "docs" / "adding-a-paper.md").read_text(encoding="utf-8")
    module = {}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], module)
    common = {"series": "own", "origin": "measured", "test": "direct_shear", "material": "Sand"}
    specimens = [
        common | {"specimen": f"t{density}", "relative_density_pct": density, "phi_peak_deg": 28 + 0.2 * density}
        for density in (40, 55, 70, 85)
    ]
    specimens.append(common | {"specimen": "unweighed", "phi_peak_deg": 40})
    found = data_sets(specimens=specimens, materials=[], printed=[], settings=RefitSettings())

    (result,) = refit_papers([module["PAPER"]], found)
    (refit,) = result.refits
    assert [each.estimate.value for each in refit.judgements] == approx([28, 0.2])
    assert [each.verdict for each in refit.judgements] == ["consistent", "differs"]
    assert refit.missing == "needs relative_density_pct (1 point)"
    assert refit.published_errors.largest == approx(0.05 * 85)
    assert refit.claims_hold is False
    assert predict(module["PEAK"], {"relative_density_pct": 60}).value == approx(37)
    assert predict(module["PEAK"], {"relative_density_pct": 60}, refit.fitted).value == approx(40)
