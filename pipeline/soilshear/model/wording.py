"""How criteria and counts are put to people, in the report, exports and commands."""

CRITERIA = {
    "max_stress": "Highest shear or deviator stress",
    "max_stress_ratio": "Highest stress ratio",
    "limit": "At the set displacement or strain limit",
    "max_stress_to_limit": "Highest stress up to the set limit",
    "reviewer": "Chosen by the reviewer",
}
ENVELOPE_REMARKS = {
    "negative_cohesion": "The cohesion is negative: do not use this friction angle with c = 0.",
    "unreliable": "The points give no reliable envelope.",
    "wide_interval": "The 95 % interval of the friction angle reaches zero.",
    "no_interval": "The envelope rests on two points.",
    "one_stress_level": "One stress level, so no free fit.",
}


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def with_unit(number: str, unit: str) -> str:
    """Degrees take no space before them."""
    return number + unit if unit in ("", "°") else f"{number} {unit}"
