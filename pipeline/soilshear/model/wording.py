"""How criteria and counts are put to people, in the report, exports and commands."""

CRITERIA = {
    "max_stress": "Highest shear or deviator stress",
    "max_stress_ratio": "Highest stress ratio",
    "limit": "At the set displacement or strain limit",
    "max_stress_to_limit": "Highest stress up to the set limit",
    "reviewer": "Chosen by the reviewer",
}


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"
