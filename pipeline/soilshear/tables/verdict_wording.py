"""The verdicts of processed/fits in words, for whatever shows them."""

from soilshear.tables.columns import Row

_ANSWERS = {
    "consistent": "The published relation describes these tests",
    "differs": "The published relation does not describe these tests",
    "poor_fit": "The relation's form does not follow these tests",
    "inconclusive": "These tests neither bear out nor refute the published relation",
    "no_published_value": "The relation's form follows these tests, but there is no published curve to compare with",
    "insufficient_data": "There are too few usable tests for a verdict",
}
_EVIDENCE = {
    "reproduction": "These are the paper's own data, so this checks its arithmetic and is no independent confirmation.",
    "new_data": "These are not the paper's own data, so this is an independent test.",
    "simulation": "These data are simulated, so this is no evidence about the paper.",
}
_CAVEATS = {"negligible": "difference too small to matter", "single_point": "difference rests on one point"}


def answer(verdict: str) -> str:
    """Whether the published relation describes the soil, from a `curve_verdict`."""
    return f"{_ANSWERS[verdict]}."


def evidence(fit: Row) -> str:
    """What a comparison with the published curve shows. Empty where none was made."""
    compared = fit["curve_verdict"] not in ("insufficient_data", "no_published_value")
    return _EVIDENCE.get(fit.get("evidence", ""), "") if compared else ""


def qualifier(row: Row) -> str:
    """For a row of relations.csv or coefficients.csv: a few words to put in brackets after its verdict, or none."""
    return "wide interval" if row.get("loose") == "yes" else _CAVEATS.get(row.get("caveat", ""), "")
